"""Reads measurements as labs really save them. A silent misread is the worst fault, so doubt is an error.

rows: bytes to rows of cells. cells: a cell to a number. headings: what a column says it is.
data_file and table: rows to tables of numbers. logger: a log's steady stretch.
columns, rig and choose: a table to readings along a fin. nodal: a table to a student's own nodes.
"""
