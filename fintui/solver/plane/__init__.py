"""Conduction in two dimensions: along the fin (x), and across it (y). The files mirror those of one dimension."""
