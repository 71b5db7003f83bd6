"""A plan as an Excel workbook or a CSV file."""
