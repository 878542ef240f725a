"""Traces set as text, LaTeX, HTML and SVG."""
