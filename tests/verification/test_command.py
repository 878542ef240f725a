"""`exactlp verify`, run for real."""

import json

import pytest

from exactlp import check, read
from exactlp.cli import main
from tests.support import CASES, ROOT, WRITTEN_BY, run

MODEL, CLAIM = WRITTEN_BY / "highs.mps", WRITTEN_BY / "highs.sol"
HAIR = CASES / "gap_below_tolerance.lp"
EXAMPLES = [
    ROOT / "examples" / "models" / f"{s}.lp" for s in ("optimal", "infeasible", "unbounded")
]


def test_an_exact_claim():
    done = run("verify", MODEL, CLAIM, "--json")
    record = json.loads(done.stdout)
    keys = [record[key] for key in ("verdict", "claimed_status", "status", "objective")]
    assert (done.returncode, keys) == (0, ["exact", "optimal", "optimal", "290/7"])


def test_a_refuted_claim_names_its_culprit_and_stores_the_truth(tmp_path):
    text = CLAIM.read_text().replace("u 4", "u 4.5")
    done = run("verify", MODEL, "-", "--certificate", tmp_path / "proof.json", input=text)
    assert done.returncode == 1
    assert "column u is 0.5 above its upper bound" in done.stdout
    assert check(tmp_path / "proof.json", read(MODEL)).claim == "optimal"
    assert run("verify", MODEL, "-", "--tolerance", "0.2", input=text).returncode == 0


def test_an_integer_points_feasibility_is_shown_first(capfd):
    model = ROOT / "examples" / "models" / "big_m.lp"
    assert main(["verify", str(model), str(model.with_suffix(".sol")), "--json"]) == 1
    printed = capfd.readouterr()
    assert printed.err.startswith("exactlp: so far: the point is feasible within the tolerance")
    assert "link_north leaks through open_north" in printed.err
    record = json.loads(printed.out)
    assert (record["objective"], record["feasibility"]["extends"]) == ("540", True)


def test_the_margin_is_reported():
    done = run("verify", HAIR, "--solver", "highs", "--json")
    record = json.loads(done.stdout)
    assert (done.returncode, record["status"]) == (1, "infeasible")
    assert record["margin"]["amount"] == "1/100000000000"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([MODEL], "give a model and a claim"),
        ([HAIR, CLAIM], "highs.sol, line 7: the file has 6 columns, but the model has 1"),
        ([MODEL, CLAIM, "--tolerance", "tight"], "tolerance"),
        ([MODEL, CLAIM, "--certificate", WRITTEN_BY / "new.sol"], "another format's"),
        ([MODEL, "missing.sol"], "missing.sol: cannot be read"),
    ],
)
def test_bad_input(arguments, message):
    done = run("verify", *arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr


def test_the_claim_is_never_overwritten(tmp_path):
    (claim := tmp_path / "claim.txt").write_text(CLAIM.read_text())
    assert run("verify", MODEL, claim, "--certificate", claim).returncode == 2
    assert claim.read_text() == CLAIM.read_text()


def test_the_time_limit():
    done = run("verify", MODEL, "--solver", "highs", "--time-limit", "0", "--json")
    assert (done.returncode, json.loads(done.stdout)["status"]) == (3, "limit")


def test_a_batch_stores_certificates_and_a_rerun_uses_them(tmp_path):
    options = ["--solver", "highs", "--json", "--certificate", tmp_path, "--skip-proven"]

    def records(*arguments):
        done = run("verify", *arguments, *options)
        return done, {r["model"]: r for r in map(json.loads, done.stdout.splitlines())}

    done, first = records(*EXAMPLES, HAIR, "missing.lp", "--jobs", "2")
    verdicts = [first[str(model)]["verdict"] for model in (*EXAMPLES, HAIR, "missing.lp")]
    assert (done.returncode, verdicts) == (2, ["exact", "exact", "exact", "refuted", None])
    assert first[str(HAIR)]["repair"] is not None

    (tmp_path / "infeasible.json").write_bytes((tmp_path / "optimal.json").read_bytes())
    done, second = records(EXAMPLES[1], HAIR)
    assert (done.returncode, second[str(HAIR)]["repair"]) == (1, None)
    assert "solving again" in done.stderr
    assert check(tmp_path / "infeasible.json", read(EXAMPLES[1])).claim == "infeasible"


def test_what_solve_writes_is_exact_and_its_basis_option_reads_ours(tmp_path):
    for model in EXAMPLES:
        run("solve", model, "--solution", tmp_path / "own.sol")
        assert run("verify", model, tmp_path / "own.sol").stdout.startswith("Verdict:     exact")
    done = run("solve", MODEL, "--basis", WRITTEN_BY / "highs.bas", "--json")
    assert json.loads(done.stdout)["pivots"] == 0
