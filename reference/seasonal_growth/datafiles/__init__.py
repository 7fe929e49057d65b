"""These modules read data files as people save them.

`sources` turns a text file, a workbook or columns in memory into rows of cells. `layout` finds the header, and `table`
picks the columns that `headings` recognises and the rows that `conditions` and `summary_rows` leave. `numbers`,
`dates`, with `units` and `length_units` read the cells. `length_at_age`, `tagged_fish` and `frequencies` make samples
of them, with `animals` for those that have several rows. `suspects` names the values that look wrong, and `questions`
gathers all that a reader must ask. `printed` reads a table of any numbers.
"""
