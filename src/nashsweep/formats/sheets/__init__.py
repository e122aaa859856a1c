"""Games laid out in the cells of a spreadsheet or a delimited text file."""
