"""Real solvers' answers for the files that we write, whose rows, columns and names are recast."""

import highspy
import pytest
from hypothesis import given, settings

from exactlp import Claim, InputError, Problem, check, read, solve, verify, write
from exactlp.formats.solutions.written import written_forms
from tests.support import run, small_problems
from tests.verification.samples import run_or_skip

PLAIN = Problem.build(
    minimize={"x": -3, "y": -2, "z": 1},
    rows={
        "cap": ({"x": 3, "y": 1}, "<=", 10),
        "mix": ({"x": 1, "y": 7, "z": -1}, "<=", 12),
        "link": ({"y": 1, "z": 1}, ">=", 1),
    },
)
RANGED = {"cap": (2, {"x": 3, "y": 1}, 10)}
MODELS = {
    "one range": PLAIN.changed(rows=RANGED),
    "a range at its lower side": PLAIN.changed(rows={"link": (3, {"y": 1, "z": 1}, 50)}),
    "a range like the objective": PLAIN.changed(rows={"z": (-90, {"x": -3, "y": -2, "z": 1}, 9)}),
    "a free row": PLAIN.changed(rows={"link": (None, {"y": 1, "z": 1}, None)}),
    "no rows": Problem.build(minimize={"x": 1, "y": -1}, bounds={"x": (2, 5), "y": (0, 3)}),
    "everything": Problem.build(
        minimize={"x[1, 2]": -3, "inflow": -2, "größe": 1},
        rows={
            "2nd row": (2, {"x[1, 2]": 3, "inflow": 1}, 10),
            "watch": (None, {"inflow": 1, "größe": 2}, None),
            "a_long_row_name": (-4, {"x[1, 2]": 1, "inflow": 7, "größe": -1}, 12),
            "end": (3, {"inflow": 1, "größe": 1}, 40),
        },
    ),
    "infeasible": PLAIN.changed(rows={**RANGED, "too much": ({"x": 1}, ">=", 4)}),
    "unbounded": PLAIN.changed(rows=RANGED)
    .changed(rows={"no end": ({"w w": 1}, ">=", 0)})
    .changed(costs={"w w": -1}),
}
FORMATS = {"lp": ("m.lp", "--lp"), "mps": ("m.mps", "--freemps"), "fixed-mps": ("m.mps", "--mps")}
COMMANDS = [
    "glpsol {flag} {model} --nopresol -w claim",
    "glpsol {flag} {model} --nopresol -o claim",
    "clp {model} -dualsimplex -solu claim",
    "clp {model} -dualsimplex -printingOptions all -solu claim",
]


def assert_exact(model, claim):
    problem = read(model)
    verdict = verify(problem, claim)
    assert (verdict.verdict, verdict.claimed_status) == ("exact", solve(problem).status), verdict
    check(verdict.certificate, problem)


@pytest.fixture(params=FORMATS)
def format(request):
    return request.param


@pytest.mark.parametrize("name", MODELS)
def test_programs(name, format, tmp_path):
    model, flag = FORMATS[format]
    write(MODELS[name], tmp_path / model, format=format)
    has_optimum = name not in ("infeasible", "unbounded")
    for command in COMMANDS + ["clp {model} -dualsimplex -basisOut claim"] * has_optimum:
        run_or_skip(command.format(flag=flag, model=model), tmp_path)
        assert_exact(tmp_path / model, tmp_path / "claim")


@pytest.mark.parametrize("name", MODELS)
def test_highs(name, format, tmp_path):
    model, claim = tmp_path / FORMATS[format][0], tmp_path / "claim"
    write(MODELS[name], model, format=format)
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(str(model))
    highs.run()
    for style in range(5):
        highs.writeSolution(str(claim), style)
        assert_exact(model, claim)
    if name not in ("infeasible", "unbounded"):
        highs.writeBasis(str(claim))
        assert_exact(model, claim)


def test_convert_then_solve_elsewhere_then_verify_against_either_file(tmp_path):
    write(MODELS["everything"].changed(constant=7), tmp_path / "m.mps")
    assert run("convert", "m.mps", "m.lp", cwd=tmp_path).returncode == 0
    run_or_skip("glpsol --lp m.lp -w claim", tmp_path)
    for model in ("m.lp", "m.mps"):
        done = run("verify", model, "claim", "--certificate", "proof.json", cwd=tmp_path)
        assert (done.returncode, done.stdout.split()[1]) == (0, "exact:"), done.stderr
        check(tmp_path / "proof.json", read(tmp_path / model))


def test_a_false_claim_is_refuted_in_the_names_of_the_model(tmp_path):
    claim = tmp_path / "claim"
    claim.write_text("x_x_1_2 4\nx_inflow 0\nx_gr_e 3\nwatch_value 6\n")
    verdict = verify(MODELS["everything"], claim)
    assert (verdict.verdict, verdict.violations[0].name) == ("refuted", "2nd row")
    claim.write_text("x_x_1_2 4\nx_inflow 0\nstranger 3\n")
    with pytest.raises(InputError, match="line 3: the model has no column named 'stranger'"):
        verify(MODELS["everything"], claim)


@settings(max_examples=60)
@given(small_problems())
def test_the_true_answer_for_each_form_is_exact_for_the_problem(problem):
    for form in written_forms(problem):
        result = solve(form.problem)
        keys = ("objective", "primal", "dual", "reduced_costs", "farkas", "ray")
        claims = [Claim(result.status, **{key: getattr(result, key, None) for key in keys})]
        if result.status == "optimal":
            claims.append(Claim(basis=result.basis))
        for claim in claims:
            assert verify(problem, form.restored(claim)).verdict == "exact"
