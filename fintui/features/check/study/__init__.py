"""Works out from a student's nodal temperatures which method gave them, or which mistake. Start at `reasoning`.

`layouts` and `readings` put the numbers on the fin. `methods` writes the sound equations, and `mesh` solves them.
`passing` finds that numbers are right. `recognising`, `fitting`, `sweeps` and `locating` find why they are wrong.
"""
