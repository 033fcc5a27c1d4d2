"""The exact solution in time, which a run, a fit to a log and the assumptions share."""
