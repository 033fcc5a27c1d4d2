"""Example case files, shipped inside the package as fintui.demos."""
