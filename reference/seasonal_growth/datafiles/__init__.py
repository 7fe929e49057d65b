"""Data files as people save them.

`sources` turns a text file or workbook into rows of cells, `table` finds the header and picks the columns that
`headings` recognises, `numbers` and `dates` read the cells, and `readers` makes samples of them.
"""
