"""The views of a fin in time. `run.py` solves it for them all, and `words.py` has what they all say."""
