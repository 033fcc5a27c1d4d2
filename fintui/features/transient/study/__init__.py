"""A fin in time: ρcA ∂T/∂t equals what the steady equations leave over.

`stepping.py` marches any scheme by the θ-method. `exact.py` solves the same problem in another way, to compare with.
"""
