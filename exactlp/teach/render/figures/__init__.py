"""The drawings on a page."""
