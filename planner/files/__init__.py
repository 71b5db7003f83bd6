"""Reading and writing: cells, workbooks, text files and `.plan` files."""
