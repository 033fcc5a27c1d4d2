"""Reads numbers from files: measurements in `data/`, and a program's output in `printouts/`."""
