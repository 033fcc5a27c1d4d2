"""The plain values that a view is made of: text, tables, charts, formulas and drawings."""
