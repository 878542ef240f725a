"""Traces, pivoting by hand, worksheets, exercises and a gallery of degenerate problems."""

from exactlp.tableau.options import Options
from exactlp.teach.board import Board
from exactlp.teach.examples import Example, gallery
from exactlp.teach.exercise_sheets import exercises
from exactlp.teach.tracing import Trace, trace
from exactlp.teach.worksheets import worksheet

__all__ = ["Board", "Example", "Options", "Trace", "exercises", "gallery", "trace", "worksheet"]
