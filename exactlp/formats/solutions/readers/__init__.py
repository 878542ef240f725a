"""A reader for each solver's files. They take down what a file says, in its own terms."""
