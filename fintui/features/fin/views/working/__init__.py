"""The working that a student hands in: formulas, with this fin's own numbers in the reader's system of units."""
