"""Whatever the bytes, reading gives a sound problem or an `InputError` that is safe to print."""

import gzip
import io
import re

from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

import exactlp
from exactlp.formats.models.files import from_text, to_text
from tests.formats.models.reading import SAMPLES
from tests.formats.models.test_mps import FIXED
from tests.formats.models.test_writing import SHORT

NOTED = SHORT.changed(
    rows={"a b": (None, {"1": 2}, None), "c": (2, {}, 1)}, bounds={"x": (1, 0)}, constant=3
)
TEXTS = [FIXED, to_text(NOTED, "lp"), to_text(NOTED, "mps"), *(p.read_text() for p in SAMPLES)]
WORDS = [
    *"+-*/\\:;,.<>=[]()^$%'−≤–\n\r\t \0\x1b\xa0İſ",
    *["", "0", "-1", "1e30", "-1e400", "1e99999", "1/0", "inf", "-inf", "free", "x", "N", "MI"],
    *["\nend\n", "\nbin\n", "\nst\n", "\nbounds\n", "\nRANGES\n", "\nROWS\n", "\nENDATA\n", "BV"],
    *["\nOBJNAME", "\nOBJSENSE", "\n m 'MARKER' 'INTORG'\n", " " * 14, "\n", "\n "],
]


@st.composite
def damaged_models(draw):
    parts = re.findall(r"\s+|\S+", draw(st.sampled_from(TEXTS)))
    for _ in range(draw(st.integers(1, 4))):
        place = draw(st.integers(0, len(parts) - 1))
        word = draw(st.sampled_from(WORDS) | st.sampled_from(parts))
        parts[place : place + draw(st.integers(0, 1))] = [word]
    return "".join(parts).encode()


@settings(max_examples=500)
@given(
    st.one_of(
        damaged_models(),
        st.tuples(
            st.sampled_from([b"", b"min\n", b"ROWS\n", b"\xff\xfe", gzip.compress(b"")[:4]]),
            st.binary() | st.lists(st.sampled_from(WORDS)).map("".join).map(str.encode),
        ).map(b"".join),
    ),
    st.booleans(),
)
def test_any_bytes(data, relax):
    messages = []
    try:
        problem = exactlp.read(io.BytesIO(data), relax=relax, warn=messages.append)
    except exactlp.InputError as error:
        messages.append(str(error))
    else:
        entries = [a for terms in problem.row_terms for a in terms.values()]
        sides = [side for side in problem.lower + problem.upper if side is not None]
        assert all(entries)
        assert {type(v) for v in [*entries, *sides, *problem.costs, problem.offset]} == {mpq}
        for format in ("lp", "mps"):
            assert from_text(to_text(problem, format), warn=messages.append) == problem
    assert all(message.isprintable() for message in messages)
