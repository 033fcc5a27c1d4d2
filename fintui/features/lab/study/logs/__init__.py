"""Studies of a whole log: the fit over time, and Ångström's method."""
