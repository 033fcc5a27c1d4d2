"""Whatever goes beyond one solve."""
