"""What the tests of the model readers share."""

from exactlp.formats.models.files import from_text
from tests.support import WRITTEN_BY

SAMPLES = sorted(path for path in WRITTEN_BY.iterdir() if path.suffix in (".lp", ".mps"))


def read(source, warning=None, **switches):
    """The problem, which must come with just this warning."""
    heard = []
    problem = from_text(source, warn=heard.append, **switches)
    assert [bool(warning) and warning in message for message in heard] == (
        [True] if warning else []
    ), heard
    return problem


def quietly(source, **switches):
    """The problem, whatever the warnings."""
    return from_text(source, warn=[].append, **switches)
