"""Cutting planes: found in doubles, and each proven by a lemma."""
