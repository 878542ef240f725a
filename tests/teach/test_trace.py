"""What a trace says, in Python and from the command."""

import json
import os
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactlp
from exactlp.tableau.options import METHODS, RULES, TARGETS
from exactlp.teach import Options, gallery, trace
from exactlp.teach.content.blocks import LAYOUTS
from tests.support import CASES, ROOT, expected, run, small_problems
from tests.teach.support import answer, drawings, flat, hostile_problem, tableaux, wide_problem

BAKERY = ROOT / "examples" / "models" / "optimal.lp"

any_options = st.builds(
    Options,
    rule=st.sampled_from(RULES),
    lexicographic=st.booleans(),
    alpha=st.sampled_from([0, "1/2", 2]),
    target=st.sampled_from(TARGETS),
    dual=st.sampled_from(["never", "always", "auto"]),
)


@settings(max_examples=60)
@given(
    small_problems() | small_problems(max_columns=3),
    st.sampled_from(METHODS),
    any_options,
    st.sampled_from(LAYOUTS),
)
def test_a_trace_follows_the_solver_and_can_be_set_in_every_form(problem, method, options, layout):
    traced = trace(problem, method, options, layout=layout)
    solved = exactlp.solve(problem, method, options=options)
    assert (answer(traced.result), len(traced.steps)) == (answer(solved), solved.pivots)
    for document in (traced.text(), traced.latex(), page := traced.html()):
        assert f"Why it is {solved.status}" in document
        assert not set(document) & set("\x01\x02\x03\x04\x05")
    assert traced.latex().isascii()
    list(map(ElementTree.fromstring, drawings(page)))


@settings(max_examples=80)
@given(small_problems(), st.sampled_from(["chretienne", "composite", "self-dual"]))
def test_every_printed_tableau_is_the_model_rewritten(problem, method):
    for tableau in tableaux(trace(problem, method)):
        at, costs = tableau.pop("at", {}), tableau.pop("z")
        nonbasic = [name for name in costs if name != "value"]
        for moved in [None, *nonbasic]:
            values = {name: at.get(name, 0) + (name == moved) for name in nonbasic}
            values |= {name: row["value"] - row.get(moved, 0) for name, row in tableau.items()}
            total = sum(problem.column(x).cost * values[x] for x in problem.column_names)
            assert total + problem.constant == costs["value"] + costs.get(moved, 0)
            for name in problem.row_names:
                lower, terms, upper = problem.row(name)
                activity = sum(a * values[x] for x, a in terms.items())
                slack = activity - (lower or 0) if upper is None else upper - activity
                assert values[f"s({name})"] == slack


@pytest.mark.parametrize("case", expected(CASES), ids=lambda case: case["file"])
def test_the_cases_end_as_expected(case):
    problem = exactlp.read(CASES / case["file"], warn=lambda _: None)
    for method in METHODS:
        assert f"Why it is {case['status']}" in trace(problem, method).text()


@pytest.mark.parametrize(
    ("name", "method", "options", "words"),
    [
        ("s1", "chretienne", {}, "C⁺ = {s(balance), s(budget)} and C⁻ = {s(protein), s(fibre)}"),
        ("s1", "chretienne", {}, "p is s(protein): raise p from −4 to 0"),
        ("s1", "chretienne", {}, "so policy P2 takes the column that helps the most rows"),
        ("s1", "chretienne", {"alpha": 1}, "a share below α = 1, so policy P1 applies"),
        ("s1", "chretienne", {"target": "least-violated"}, "to 0. It is the least violated"),
        ("s2", "composite", {"epsilon": 1}, "the highest wins: x, with −1"),
        ("s1", "two-phase", {}, "Phase 1: lower w, the sum of the artificial variables, from 5"),
        ("s1", "two-phase", {}, "so phase 1 is over"),
        ("s1", "self-dual", {}, "down to t = 4. Below that s(protein) passes its bound"),
        ("s2", "chretienne", {}, "The largest ratio is that of s(far)"),
        ("both-infeasible", "self-dual", {"dual": "always"}, "the costs are frozen"),
        ("s3", "two-phase", {}, "no column can lower w, and it is still 1"),
        ("s3", "chretienne", {"dual": "always"}, "The dual is unbounded, so the problem itself"),
        ("beale", "chretienne", {}, "shared by s(r1) and s(r2). The tie goes to s(r1), the first"),
        ("beale", "chretienne", {"lexicographic": True}, "s(r2), whose row is lexicographically"),
        ("klee-minty", "chretienne", {"rule": "largest-improvement"}, "step: x₃, with 125"),
        ("klee-minty", "chretienne", {"rule": "steepest-edge"}, "edge: x₃, with 1/2"),
        ("unbounded", "chretienne", {}, "As y rises, nothing blocks it"),
    ],
)
def test_the_reasons_are_given(name, method, options, words):
    assert words in flat(trace(name, method, Options(**options)))


def test_a_bound_flip_is_named():
    problem = exactlp.Problem.build(maximize={"x": 1}, bounds={"x": (0, 9)})
    assert "A bound flip: x goes to 9" in flat(trace(problem))


def test_crossed_sides_need_no_tableau():
    problem = exactlp.Problem.build(maximize={"x": 1, "y": 1}, bounds={"x": (2, 1)})
    traced = trace(problem)
    assert (traced.status, traced.steps) == ("infeasible", ())
    assert "0 ≤ −1" in traced.text()
    assert 'class="conflict"' in traced.html()


def test_our_symbols_give_way_to_the_models_names():
    problem = exactlp.Problem.build(maximize={"z": 1, "s(z)": 1}, rows={"z": ({"z": 1}, "<=", 1)})
    assert tableaux(trace(problem))[0] == {
        "s(z)'": {"value": 1, "z": 1, "s(z)": 0},
        "Z": {"value": 0, "z": 1, "s(z)": 1},
    }


def test_numbers_of_any_size_are_shown_and_drawn():
    rows = {"far": ({"x": 1, "y": "1e-5000"}, "<=", "1e5000"), "near": ({"x": 1}, ">=", "1e-400")}
    traced = trace(exactlp.Problem.build(maximize={"x": 1, "y": 1}, rows=rows))
    assert traced.result.objective > 10**9999
    for document in (traced.text(), traced.latex(), traced.html()):
        assert "(5001 digits)" in document
        assert len(document) < 100_000


def test_names_cannot_reach_the_terminal_as_control_characters():
    text = trace(hostile_problem()).text()
    assert text.replace("\n", "").isprintable()
    assert r"two\nlines\x1b[31m" in text


def test_a_wide_tableau_is_split_to_fit():
    lines = trace(wide_problem(4, 20), steps=1).text(70).splitlines()
    assert max(map(len, lines)) <= 70
    heads = " ".join(line for line in lines if line.split()[:1] == ["basis"]).split()
    assert {f"product_{j}" for j in range(20)} <= set(heads)


def test_a_big_model_is_refused_or_cut_to_its_first_steps():
    problem = wide_problem(60, 70)
    with pytest.raises(exactlp.LimitReached, match=r"60 rows and 70 columns.*steps=N"):
        trace(problem)
    traced = trace(problem, steps=2)
    assert (traced.status, traced.result, len(traced.steps)) == ("unfinished", None, 2)
    assert traced.text().count("Showing 20 of 60 rows and 12 of 70 columns") == 3
    for step, tableau in zip(traced.steps, tableaux(traced)):
        assert tableau[step.leaving][step.entering] > 0


def test_a_model_too_big_to_hold_is_refused_at_once():
    rows = {f"r{i}": ({f"x{i}": 1}, "<=", 1) for i in range(6000)}
    with pytest.raises(exactlp.LimitReached, match="too big for a stored tableau"):
        trace(exactlp.Problem.build(rows=rows), steps=1)


def test_a_long_run_is_refused():
    with pytest.raises(exactlp.LimitReached, match="steps, too many to trace"):
        trace("klee-minty-50")


@pytest.mark.parametrize(
    "call",
    [
        lambda: trace(3),
        lambda: trace("s1", "engine"),
        lambda: trace("s1", steps=-1),
        lambda: trace("s1", layout="wide"),
        lambda: trace("s1", slacks="<"),
        lambda: trace("s1", options={"rule": "bland"}),
        lambda: trace("s1").save("trace.pdf"),
    ],
)
def test_a_bad_call_is_an_input_error(call):
    with pytest.raises(exactlp.InputError):
        call()


def test_the_command_takes_its_format_from_the_files_name(tmp_path):
    assert run("trace", "s1", "-o", tmp_path / "a.html").returncode == 0
    assert (tmp_path / "a.html").read_text(encoding="utf-8") == trace("s1").html()
    printed = run("trace", "s1", "--format", "latex", "--fragment", "--method", "two-phase")
    assert printed.stdout == trace("s1", "two-phase").latex(standalone=False)


def test_the_command_prints_on_a_terminal_that_has_only_ascii():
    done = run("trace", BAKERY, env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert done.returncode == 0
    assert "C- = {s(orders)}" in flat(done.stdout)
    assert "\\u" not in done.stdout


def test_the_command_gives_json():
    record = json.loads(run("trace", "s1", "--json").stdout)
    assert (record["status"], record["objective"], record["pivots"]) == ("optimal", "17", 3)
    assert record["steps"][0] == {
        "number": 1,
        "entering": "x",
        "leaving": "s(balance)",
        "degenerate": False,
        "ties": [],
        "target": "s(protein)",
        "policy": "P2",
        "exit": "S1",
        "objective": "3",
        "violated": ["s(fibre)"],
    }


def test_a_file_comes_before_the_gallery_and_is_never_overwritten(tmp_path):
    (tmp_path / "beale").write_text(str(gallery("s3")), encoding="utf-8")
    assert (
        json.loads(run("trace", "beale", "--json", cwd=tmp_path).stdout)["status"] == "infeasible"
    )
    assert run("trace", "beale", "-o", "beale", cwd=tmp_path).returncode == 2
    assert (tmp_path / "beale").read_text(encoding="utf-8") == str(gallery("s3"))


@pytest.mark.parametrize(
    ("arguments", "code", "words"),
    [
        (["klee-minty-60"], 3, "too big to trace in full; ask for the first N steps"),
        (["klee-minty-30", "--steps", "100000000", "--time-limit", "0.2"], 3, "time limit"),
        (["beal"], 2, "no such file, nor such a name"),
        (["s1", "--fragment"], 2, "--fragment is for"),
    ],
)
def test_the_command_explains_a_failure_and_writes_nothing(arguments, code, words, tmp_path):
    done = run("trace", *arguments, "--json", "-o", tmp_path / "out.html")
    assert (done.returncode, list(tmp_path.iterdir())) == (code, [])
    assert words in done.stderr
    assert json.loads(done.stdout)["status"] == {2: "error", 3: "limit"}[code]
