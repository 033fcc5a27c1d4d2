"""Finds the temperatures in whatever a student's program printed.

`arrays` and `lines` cut the text into blocks of numbers, `variables` makes named vectors of those, and `choosing` picks
T and x among them. Only `spreadsheet` reads with the lab's reader.
"""
