"""Model files. Their readers are trusted code."""
