"""A fin in time: ρcA ∂T/∂t equals what the steady equations leave over.

`stepping.py` marches any scheme by the θ-method. `problem.py` puts the exact solution beside it.
"""
