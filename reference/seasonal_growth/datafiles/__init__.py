"""Data files as people save them.

`sources` turns a text file, a workbook or columns in memory into rows of cells. `layout` finds the header, and `table`
picks the columns that `headings` recognises and the rows that `conditions` and `summary_rows` leave. `numbers`, `dates`
and `units` read the cells. `length_at_age`, `tagged_fish` and `frequencies` make samples of them, and `suspects` names
the values that look wrong.
"""
