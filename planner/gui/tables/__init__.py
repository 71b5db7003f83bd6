"""The shop's data as tables that behave like a spreadsheet."""
