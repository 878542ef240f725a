"""Model files: reading them, and writing them so that other solvers can."""
