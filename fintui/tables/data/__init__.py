"""Reads measurements as labs really save them. A silent misread is the worst fault, so doubt is a question.

There are four stages, and each gives a plain result that can be shown and tested alone.

1. `data_file.read_data` gives the tables of numbers, from `rows` or `workbook`, through `finder`.
2. `roles.understand` gives one table with the role of each column, from `headings`, `columns` and `long_form`.
3. `time_axis.time_axis` gives the seconds of each row.
4. `steady.steady_stretches` gives the rows over which a log is steady.

`choose.measured` makes readings along a fin from these, through `along_rows` or `averaged`.
`series.series_of` makes a whole log against time.
"""
