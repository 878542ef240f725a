"""Short feasible points and short dual bounds from a floating-point answer."""
