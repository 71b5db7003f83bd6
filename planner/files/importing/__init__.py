"""From the sheets of any file to a shop's tables: find each table, know its columns, read its values."""
