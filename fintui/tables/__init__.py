"""Reads numbers from files: measurements in `data/`, and a program's output in `printouts/`.

Both take the meaning of a heading or a name from `vocabulary`.
"""
