"""Finds the temperatures in whatever a student's program printed.

`parser` cuts the text into `blocks` of numbers. `variables` makes named vectors of those, and picks T and x among them.
`nodal_values` is the way in. It passes workbooks and CSV files to the reader of lab files.
"""
