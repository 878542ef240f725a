"""The solvers that can be put to the test, and the process in which one runs."""
