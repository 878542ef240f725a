"""What real solvers write, for each outcome, with unnamed rows and long names."""

import highspy
import pytest

from exactlp import InputError, read, verify
from tests.verification.samples import run_or_skip

LONG = "a_name_that_is_too_long_for_a_field"
MODELS = {
    "optimal": f"3 x + {LONG} <= 4\n x + 7 {LONG} <= 5\n named: x - y = 0\n x + y <= 9",
    "infeasible": f"3 x + 3 {LONG} <= 4\n 7 x + 7 {LONG} >= 15\n x - y = 0",
    "unbounded": f"3 x - 7 {LONG} <= 4\n x - y = 0",
}
COMMANDS = [
    "glpsol --lp model.lp --nopresol -w claim",
    "glpsol --lp model.lp --nopresol -o claim",
    "glpsol --lp model.lp --interior -w claim",
    "glpsol --lp model.lp --interior -o claim",
    "clp model.lp -dualsimplex -solu claim",
    "clp model.lp -dualsimplex -printingOptions all -solu claim",
    "soplex -x=claim model.lp",
    "soplex -y=claim model.lp",
]


@pytest.fixture(params=MODELS)
def model(request, tmp_path):
    path = tmp_path / "model.lp"
    path.write_text(f"Maximize\n obj: x + {LONG}\nSubject To\n {MODELS[request.param]}\nEnd\n")
    return path, request.param


@pytest.mark.parametrize("command", COMMANDS)
def test_programs(command, model):
    path, status = model
    run_or_skip(command, path.parent)
    claim = path.with_name("claim")
    if "No " in claim.read_text()[:4]:  # SoPlex has a ray for only one of its two files.
        with pytest.raises(InputError, match="nothing to verify"):
            verify(read(path), claim)
        return
    verdict = verify(read(path), claim)
    assert (verdict.verdict, verdict.status) == ("exact", status), str(verdict)


@pytest.mark.parametrize("style", range(5))
def test_highs_styles(style, model):
    path, status = model
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(str(path))
    highs.run()
    highs.writeSolution(str(path.with_name("claim")), style)
    verdict = verify(read(path), path.with_name("claim"))
    assert (verdict.verdict, verdict.claimed_status) == ("exact", status)


@pytest.mark.parametrize("option", ["-w", "-o"])
def test_mathprog_counts_its_objective_as_a_row(option, tmp_path):
    (tmp_path / "model.mod").write_text(
        "var x >= 0; var y >= 0; s.t. first: 3 * x + y <= 4; maximize gain: x + y;\n"
        "s.t. twin: x + y <= 9; s.t. last: x + 7 * y <= 5; end;\n"
    )
    run_or_skip(f"glpsol -m model.mod --wlp model.lp {option} claim", tmp_path)
    assert verify(read(tmp_path / "model.lp"), tmp_path / "claim").verdict == "exact"
