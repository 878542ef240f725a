"""Other solvers' solution and basis files. Nothing in them is trusted."""
