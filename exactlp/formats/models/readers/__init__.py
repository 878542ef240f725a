"""From the text of a model file to a problem. This is trusted code."""
