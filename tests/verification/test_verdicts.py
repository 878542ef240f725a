"""What makes a claim exact, approximate or refuted."""

import pickle
import re
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings

from exactlp import Basis, Claim, InputError, LimitReached, Problem, check, read, solve, verify
from exactlp.model.basis import AT_LOWER, AT_UPPER, BASIC
from exactlp.verification.judging import judge
from tests.support import CASES, CORPUS, WRITTEN_BY, needs_corpus, small_problems
from tests.verification.samples import culprits, model_for

EDGE = Problem.build(maximize={"x": 1, "y": 1}, rows={"sum": ({"x": 3, "y": 3}, "<=", 1)})
"""Every point between (1/3, 0) and (0, 1/3) is optimal."""
CORNER = Problem.build(
    maximize={"x": 1, "y": 1},
    rows={
        "wide": ({"x": 3}, "<=", 1),
        "tall": ({"y": 3}, "<=", 1),
        "sum": ({"x": 3, "y": 3}, "<=", 2),
    },
)
"""Three rows meet at (1/3, 1/3), which has many bases and many duals."""
CLASH = Problem.build(
    minimize={"x": 1},
    rows={"low": ({"x": 3, "y": -3}, ">=", 2), "high": ({"x": 7, "y": -7}, "<=", 1)},
)
OPEN = Problem.build(maximize={"x": 1}, rows={"tie": ({"x": 1, "y": -3}, "=", 1)})
THIRD = 1 / 3


def nearly_level(tilt):
    costs = {"x": 1, "y": 1 + Fraction(tilt)}
    return Problem.build(maximize=costs, rows={"sum": ({"x": 1, "y": 1}, "<=", 1)})


@pytest.mark.parametrize(
    ("problem", "claim", "expected"),
    [
        (EDGE, {"x": THIRD}, "exact"),
        (EDGE, {"y": THIRD}, "exact"),
        (EDGE, np.array([THIRD, 0.0]), "exact"),
        (EDGE, {"x": "1/6", "y": "1/6"}, "exact"),
        (EDGE, {"x": 1 / 6, "y": 1 / 6}, "approximate"),
        (EDGE, {"x": 0.3}, "refuted"),
        (EDGE, {}, "refuted"),
        (EDGE, Claim(), "exact"),
        (EDGE, Claim(objective="1/3"), "exact"),
        (EDGE, Claim(objective=THIRD), "approximate"),
        (EDGE, Claim(objective=0.33), "refuted"),
        (EDGE, Claim(primal={"x": THIRD}, objective=0.34), "refuted"),
        (EDGE, Claim(dual={"sum": THIRD}), "exact"),
        (EDGE, Claim(dual={"sum": 0.34}), "refuted"),
        (EDGE, Claim(dual={"sum": 0.33}), "refuted"),
        (EDGE, Claim("infeasible or unbounded"), "refuted"),
        (CORNER, [THIRD, THIRD], "exact"),
        (CORNER, Claim(primal=[THIRD, THIRD], dual=[THIRD, THIRD, 0]), "exact"),
        (CORNER, Claim(primal=[THIRD, THIRD], dual=[0, 0, THIRD]), "exact"),
        (CORNER, Claim(primal=[THIRD, THIRD], dual=[1 / 6] * 3), "exact"),
        (CORNER, Claim(primal=[THIRD, THIRD], dual=[THIRD] * 3), "refuted"),
        (CORNER, Claim(dual=[1 / 6] * 3), "approximate"),
        (CORNER, Claim(primal=[THIRD, THIRD], reduced_costs=[0, 0]), "exact"),
        (nearly_level("1e-9"), {"x": 1}, "approximate"),
        (nearly_level("1e-9"), Basis((BASIC, AT_LOWER), (AT_UPPER,)), "approximate"),
        (nearly_level("1e-5"), Basis((BASIC, AT_LOWER), (AT_UPPER,)), "refuted"),
        (CLASH, Claim("infeasible"), "exact"),
        (CLASH, Claim("infeasible_or_unbounded"), "exact"),
        (CLASH, Claim("unbounded"), "refuted"),
        (CLASH, Claim(farkas=[THIRD, -1 / 7]), "exact"),
        (CLASH, Claim(farkas=[1e-20 / 3, -1e-20 / 7]), "exact"),
        (CLASH, Claim(farkas=[-7, 3]), "refuted"),
        (CLASH, Claim(farkas=[1e-20, -1e-20]), "refuted"),
        (CLASH, Claim(farkas=[0, 0]), "refuted"),
        (OPEN, Claim(ray=[1, THIRD]), "exact"),
        (OPEN, Claim(ray=[1, THIRD], primal=[2, THIRD]), "exact"),
        (OPEN, Claim(ray=[3, 1], primal=[0, 0]), "refuted"),
        (OPEN, Claim(ray=[1e-20, 1e-20]), "refuted"),
        (OPEN, Claim(ray=[0, 0]), "refuted"),
        (OPEN, {"x": 1}, "refuted"),
    ],
)
def test_verdicts(problem, claim, expected):
    verdict = verify(problem, claim)
    assert verdict.verdict == expected, str(verdict)
    assert check(verdict.certificate.to_dict(), problem).claim == solve(problem).status


def test_a_basis_that_does_not_show_its_vertex_optimal_needs_repair():
    problem = CORNER.changed(costs={"y": 2})
    basis = Basis((BASIC, BASIC), (AT_UPPER, BASIC, AT_UPPER))
    verdict = verify(problem, basis)
    assert (verdict.verdict, verdict.objective_error) == ("approximate", 0)
    assert [(v.kind, v.name) for v in verdict.violations] == [("dual", "wide")]
    assert verdict.repair.pivots == 1
    assert verify(problem, Claim(basis=basis, primal=["1/3", "1/3"])).verdict == "exact"


def test_a_singular_basis_is_never_exact():
    problem = EDGE.changed(rows={"twice": ({"x": 6, "y": 6}, "<=", 2)})
    verdict = verify(problem, Basis((BASIC, BASIC), (AT_UPPER, AT_UPPER)))
    assert verdict.verdict == "approximate"
    assert "singular" in str(verdict)


def test_errors_are_exact_and_the_tolerance_decides():
    problem, claim = nearly_level("1e-9"), {"x": 1}
    assert verify(problem, claim).objective_error == Fraction(-1, 10**9)
    strict = verify(problem, claim, tolerance="1e-10")
    assert (strict.verdict, culprits(strict)) == ("refuted", {"x"})
    assert verify(EDGE, {"x": THIRD}, tolerance=0).verdict == "refuted"
    assert verify(EDGE, {"x": 0.333}, tolerance=0.01).verdict == "exact"


@pytest.mark.parametrize("scale", ["1e-400", "1e-12", "1", "1e12", "1e400"])
def test_the_scale_of_a_row_does_not_matter(scale):
    problem = Problem.build(minimize={"x": 0}, rows={"row": ({"x": scale}, ">=", scale)})
    assert culprits(verify(problem, {"x": 0.999})) == {"row"}
    assert not verify(problem, {"x": 0.9999999}).refuted


def test_cancellation_excuses_rounding_but_not_a_worse_point():
    rows = {"gap": ({"x": 1, "y": -1}, ">=", "1/3")}
    problem = Problem.build(minimize={"x": 1, "y": -1}, rows=rows, bounds={"y": (10**6, 10**6)})
    assert not verify(problem, Claim(primal=[1000000.3, 10**6], digits=8)).refuted
    assert verify(problem, [1000001, 10**6]).refuted


def test_a_model_infeasible_by_a_hair_has_its_margin():
    verdict = verify(read(CASES / "gap_below_tolerance.lp"), solver="highs")
    assert (verdict.verdict, verdict.claimed_status) == ("refuted", "optimal")
    assert (verdict.margin.amount, verdict.margin.is_hair) == (Fraction(1, 10**11), True)
    assert "Rounded data" in str(verdict)


def test_the_margin_counts_bounds_and_every_conflict():
    rows = {"steep": ({"x": 10**9}, "<=", 10**9)}
    problem = Problem.build(rows=rows, bounds={"x": ("1.00000000001", None)})
    assert verify(problem, {"x": 1}).margin.amount == Fraction(1, 10**11)
    gross = verify(problem.changed(rows={"never": ({"y": 1}, "<=", -5)}), {"x": 1}).margin
    assert (gross.amount, gross.is_hair) == (5 + Fraction(1, 10**11), False)
    crossed = verify(Problem.build(bounds={"x": (3, 1)}), {"x": 1}).margin
    assert (crossed.amount, crossed.is_hair) == (2, False)


def test_a_model_unbounded_by_a_hair_has_its_margin():
    costs = {"x": "1.00000000001", "y": -1}
    problem = Problem.build(maximize=costs, rows={"tie": ({"x": 1, "y": -1}, "<=", 1)})
    verdict = verify(problem, {"x": 1})
    assert (verdict.verdict, verdict.status) == ("refuted", "unbounded")
    assert (verdict.margin.amount, verdict.margin.is_hair) == (Fraction(1, 10**11), True)


@pytest.mark.parametrize(
    ("problem", "claim", "words"),
    [
        (EDGE.changed(sense="min"), {"x": THIRD}, "--maximize"),
        (EDGE.changed(sense="min"), Claim(objective=THIRD), "--maximize"),
        (OPEN, {"x": 1}, "--minimize"),
        (EDGE.changed(constant=5), Claim(objective=THIRD), "constant"),
        (EDGE, Claim(primal={"x": THIRD}, objective=-THIRD), "objective has the opposite sign"),
        (EDGE, Claim(dual={"sum": -THIRD}), "opposite sense|opposite sign"),
        (EDGE, Claim(primal={"x": THIRD}, objective=7), "may have had a constant"),
        (CORNER, [0.333, 0.333], "at most 3 digits"),
        (EDGE, Claim(primal={"x": 0.2}, doubts=["The file is odd."]), "The file is odd."),
    ],
)
def test_whatever_could_clear_the_solver_leads_a_refutation(problem, claim, words):
    verdict = verify(problem, claim)
    assert verdict.refuted and re.search(words, verdict.to_dict()["notes"][0])
    assert str(verdict).split("\n")[1] == f"Doubt:       {verdict.doubts[0]}"


def test_a_plain_fault_and_a_true_claim_have_no_doubts():
    assert not verify(EDGE, {"x": 0.2}).doubts
    assert not verify(EDGE, Claim(objective=7, dual={"sum": 7})).doubts
    verdict = verify(EDGE, Claim(primal={"x": "1/3"}, doubts="Odd.", notes="Read so."))
    assert (verdict.doubts, verdict.notes) == ((), ("Read so.",))


def test_a_solver_is_not_blamed_for_a_fragile_model():
    rows = {"a": ({"x": 1, "y": 3}, "=", 1), "b": ({"x": 0.1, "y": 0.1 * 3}, "=", 0.1)}
    problem = Problem.build(maximize={"y": 1}, rows=rows)
    record = verify(problem, solver="highs").to_dict()
    assert (record["objective"], record["fragile"]["rows"]) == ("0", ["a", "b"])
    assert "hinges on the rounding" in record["notes"][0]
    assert not verify(problem, {"x": 5}).doubts
    assert not verify(problem, Claim(objective=9)).doubts


def test_an_exact_verdict_on_a_point_that_is_off_says_what_was_judged():
    verdict = verify(CORNER, [0.3333335, 0.3333335])
    assert str(verdict).startswith("Verdict:     exact: the vertex that the point identifies")
    assert "The point itself is not exact" in verdict.notes[0]
    assert "vertex" not in str(verify(CORNER, ["1/3", "1/3"]))


def test_likely_causes_are_suggested():
    lost = verify(replace(model_for(), sense="min"), WRITTEN_BY / "highs.bas")
    assert "--maximize" in str(lost)
    assert "Look first at column b:" in str(
        verify(model_for(), {"a": 12 / 7, "c": 11 / 7, "t": -109 / 7, "u": 4})
    )


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: verify(EDGE, {"z": 1}), "'z', which is no column"),
        (lambda: verify(EDGE, Claim(dual={"x": 1})), "'x', which is no row"),
        (lambda: verify(EDGE, [1, 2, 3]), "has 3 values"),
        (lambda: verify(EDGE, {"x": float("nan")}), "primal at 'x'"),
        (lambda: verify(EDGE, Basis((BASIC,), (AT_UPPER,))), "1 rows and 1 columns"),
        (lambda: verify(EDGE, Basis((BASIC, BASIC), (AT_UPPER,))), "2 basic variables"),
        (lambda: verify(EDGE, Claim("unknown")), "nothing to verify"),
        (lambda: verify(EDGE), "either a claim or a solver"),
        (lambda: verify(EDGE, 3), "not int"),
        (lambda: verify(EDGE, solver="oracle"), "one of highs"),
        (lambda: verify(EDGE, {}, tolerance=-1), "tolerance"),
        (lambda: verify(EDGE, {}, known=solve(CORNER)), "same problem"),
        (lambda: Claim("solved"), "status must be"),
        (lambda: Claim("optimal", ray=[1]), "cannot have a ray"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_the_time_limit_holds():
    with pytest.raises(LimitReached):
        verify(EDGE, solver="highs", time_limit=0)


def test_a_model_that_highs_refuses_still_gets_its_answer():
    problem = Problem.build(maximize={"x": 1}, rows={"row": ({"x": "1e400"}, "<=", "3e400")})
    verdict = verify(problem, solver="highs")
    assert (verdict.verdict, verdict.claimed_status, verdict.objective) == ("refuted", "unknown", 3)


def test_verdicts_pickle_and_show_names_safely():
    problem = Problem.build(minimize={"\x1b[2J": 1})
    verdict = pickle.loads(pickle.dumps(verify(problem, {"\x1b[2J": -1})))
    assert culprits(verdict) == {"\x1b[2J"}
    assert "\x1b" not in str(verdict) + repr(verdict.violations)


def test_judging_gives_violations_as_data():
    found = judge(Claim(primal={"x": 1}), solve(EDGE))
    worst = {v.kind: (v.name, v.amount) for v in found.violations}
    assert found.refuted
    assert worst == {"row": ("sum", 2), "objective": ("sum", Fraction(2, 3))}


@settings(max_examples=250, derandomize=True, deadline=None)
@given(small_problems())
def test_true_answers_are_accepted_and_false_ones_are_not(problem):
    result = solve(problem)
    assert verify(problem, result).verdict == "exact"
    parts = [part for part in ("primal", "dual", "farkas", "ray") if hasattr(result, part)]
    rounded = {part: [float(x) for x in getattr(result, part).values()] for part in parts}
    assert verify(problem, Claim(result.status, **rounded)).verdict == "exact"
    for status in {"optimal", "infeasible", "unbounded"} - {result.status}:
        assert verify(problem, Claim(status)).verdict == "refuted"
    if result.status == "optimal":
        assert verify(problem, result.basis).verdict == "exact"
        assert not judge(Claim(dual=rounded["dual"]), result).refuted
        for name in problem.column_names:
            if problem.column(name).cost:
                assert verify(problem, {**result.primal, name: result.primal[name] + 1}).refuted


def test_a_right_claim_calls_no_float_solver():
    script = """
import sys, exactlp
n = 60
rows = {f"r{i}": ({f"x{i}": 3, f"x{(i + 1) % n}": 1}, "<=", 50 + i % 7) for i in range(n)}
problem = exactlp.Problem.build(maximize={f"x{i}": 1 for i in range(n)}, rows=rows)
verdict = exactlp.verify(problem, exactlp.Basis((1,) * n, (2,) * n))
point = exactlp.verify(problem, {name: float(x) for name, x in verdict.result.primal.items()})
print(verdict.verdict, point.verdict, "highspy" in sys.modules)
"""
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    assert done.stdout.split() == ["exact", "exact", "False"]


@needs_corpus
@pytest.mark.parametrize(
    ("model", "expected"),
    [("netlib/afiro", "exact"), ("netlib/scsd1", "approximate"), ("infeasible/cplex2", "exact")],
)
def test_highs_on_public_models(model, expected):
    problem = read(CORPUS / f"{model}.mps.gz", warn=lambda _: None)
    assert verify(problem, solver="highs").verdict == expected
