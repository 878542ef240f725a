"""The public models: each gets its known status and exact optimum, and a certificate that holds."""

from pathlib import Path

import pytest

import exactlp
from tests.support import CORPUS, digest, expected, needs_corpus

SLOW = {"cre-d", "jendrec1", "ken-13", "pds-20", "slp-tsk", "stocfor3", "truss"}
SLOW |= {"d2q06c", "dfl001", "maros-r7", "pilot87"}
"""These take seconds each. `benchmarks/run.py` compares them with the same answers."""
KNOWN = [
    row
    for row in expected(CORPUS)
    if row["status"] != "unknown" and Path(row["file"]).name.partition(".")[0] not in SLOW
]


@needs_corpus
@pytest.mark.parametrize("row", KNOWN, ids=lambda row: row["file"])
def test_known_answer(row):
    problem = exactlp.read(CORPUS / row["file"], warn=len)
    result = exactlp.solve(problem)
    assert result.status == row["status"]
    if result.status == "optimal":
        assert digest(result.objective) == row["sha256_16"]
    assert exactlp.check(result.certificate.to_dict(), problem).claim == row["status"]
