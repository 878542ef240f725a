"""The frame around a command's long work: its time limit and its progress line."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager

from exactlp.cli import progress
from exactlp.model.control import Control
from exactlp.parallel import supervisor


@contextmanager
def working(arguments: Namespace, last_words: str = "") -> Iterator[Control]:
    """Run a block under `--time-limit`, showing what `control.report` says on a terminal.

    Put reading and writing inside it. At the limit the block gets `LimitReached`. If it is stuck
    in a C call, the process is ended with exit code 3, and `last_words` is printed as its result.
    """
    limit = arguments.time_limit
    with supervisor.enforced(limit, last_words), progress.shown():
        yield Control(limit, progress.report)
