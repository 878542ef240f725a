"""Frozen files from the real tools: none is refuted, unless it is about another model."""

import io
import json
import re
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exactlp import InputError, Problem, read, solve, verify
from exactlp.formats.solutions.files import claim_from_text, read_claim
from exactlp.formats.solutions.native import solution_text
from tests.formats.solutions.test_files import SAVED_AGAIN
from tests.real_tools.drivers import TOOLS
from tests.real_tools.round_trips import trial
from tests.support import CORPUS, ROOT, expected, needs_corpus

ANSWERS = ROOT / "tests" / "data" / "answers"
MISMATCHED, STOPPED = ANSWERS / "mismatched", ANSWERS / "stopped"


def quietly(path):
    return read(path, warn=lambda _: None)


def forms():
    """Each form of answer, with the problem that it answers."""
    for seed in ("198", "143"):
        for folder in sorted(ANSWERS.glob(f"tools/*/{seed}")):
            problem = quietly(min(folder.glob("model.[lm]p*")))
            for answer in sorted(folder.glob("memory.*")):
                yield f"{folder.parent.name}/{seed}/{answer.name}", (problem, answer.read_text())


FORMS = dict(forms())
KNAPSACK = quietly(STOPPED / "knapsack.lp")


@pytest.mark.parametrize("tool", TOOLS)
def test_a_sample_of_each_tools_round_trips(tool):
    counts, failures = trial(tool, ANSWERS / "tools" / tool)
    assert not failures
    assert any(outcome == "exact" for _, outcome in counts)


@pytest.mark.parametrize("case", expected(MISMATCHED), ids=lambda case: case["answer"])
def test_what_a_solver_adds_renames_or_reorders_is_undone(case):
    verdict = verify(quietly(MISMATCHED / case["model"]), MISMATCHED / case["answer"])
    assert (verdict.verdict, verdict.objective) == ("exact", int(case["objective"]))


def test_a_maximum_that_cplex_saved_as_a_minimum_is_explained():
    verdict = verify(quietly(MISMATCHED / "cplex_max.mps"), MISMATCHED / "cplex_max.sol")
    assert (verdict.verdict, verdict.objective) == ("exact", -30)
    assert "costs negated" in verdict.notes[0] and "keeps the sense" in verdict.notes[0]


@pytest.mark.parametrize("form", FORMS)
def test_each_form_is_refuted_for_the_opposite_sense(form):
    problem, text = FORMS[form]
    assert verify(problem, claim_from_text(text, problem)).verdict != "refuted"
    turned = replace(problem, sense="min" if problem.sense == "max" else "max")
    assert verify(turned, claim_from_text(text, turned)).verdict == "refuted"


@pytest.mark.parametrize("way", sorted(SAVED_AGAIN.keys() - {"lower case"}))
def test_each_form_claims_the_same_when_saved_again(way):
    for form, (problem, text) in FORMS.items():
        # Only its spacing shows that a basis is Xpress's, and JSON has one minus sign.
        if form.endswith(".bss") or (way == "pasted" and text.startswith("{")):
            continue
        again = read_claim(io.BytesIO(SAVED_AGAIN[way](text)), problem)
        assert again == claim_from_text(text, problem), form


@pytest.mark.parametrize("form", FORMS)
def test_no_form_is_accused_for_being_cut_short(form):
    problem, text = FORMS[form]
    result, lines = solve(problem), text.splitlines(keepends=True)
    for count in range(len(lines)):
        try:
            claim = claim_from_text("".join(lines[:count]), problem)
            verdict = verify(problem, claim, known=result)
        except InputError:
            continue
        is_excused = verdict.doubts or any("taken as 0" in note for note in verdict.notes)
        assert verdict.verdict != "refuted" or is_excused, count


@settings(max_examples=500)
@given(st.sampled_from(sorted(FORMS)), st.data())
def test_a_damaged_form_gives_a_claim_or_an_input_error(form, data):
    problem, text = FORMS[form]
    pieces = re.split(r"([\s,:]+)", text[:3000])
    words = st.sampled_from([*pieces, "", "\n", "-1", "0", "[]", "{}", "null", "²", '"', "1e400"])
    for _ in range(data.draw(st.integers(1, 3))):
        pieces[data.draw(st.integers(0, len(pieces) - 1))] = data.draw(words)
    try:
        claim_from_text("".join(pieces) + text[3000:], problem).fitted(problem)
    except InputError as error:
        assert error.cause


@pytest.mark.parametrize(
    "form",
    [
        "highs/198/memory.ipm.sol",
        "highs/198/memory.pdlp.sol",
        "gurobi/198/memory.barrier.json",
        "cplex/198/memory.barrier.sol",
    ],
)
def test_values_and_duals_come_without_a_basis(form):
    problem, text = FORMS[form]
    claim = claim_from_text(text, problem)
    assert claim.basis is None and claim.primal and claim.dual


@pytest.mark.parametrize(
    ("name", "status", "objective", "bound", "gap"),
    [
        ("gurobi-gap.json", "optimal", 605, 744, 0.2298),
        ("highs-gap.sol", "optimal", 618, 666, 0.0777),
        ("highs-gap-pretty.sol", "optimal", 618, 666, 0.0777),
        ("highs-limit.sol", "unknown", 618, 666, 0.0777),
        ("cplex-gap.sol", "optimal", 641, None, None),
        ("gurobi-limit.json", "unknown", 605, None, None),
        ("cplex-limit.sol", "unknown", 0, None, None),
        ("cbc-limit.sol", "unknown", 631, None, None),
        ("glpk-limit.sol", "unknown", 624, None, None),
        ("lp_solve-limit.txt", "unknown", 613, None, None),
    ],
)
def test_a_stopped_search_claims_no_more_than_it_says(name, status, objective, bound, gap):
    claim = read_claim(STOPPED / name, KNAPSACK)
    assert (claim.status, claim.objective, claim.bound) == (status, objective, bound)
    assert (claim.gap and round(float(claim.gap), 4)) == gap
    assert verify(KNAPSACK, claim).verdict != "refuted"


@pytest.mark.parametrize("name", ["gurobi-nothing.json", "highs-nothing.sol", "cbc-nothing.sol"])
def test_a_search_that_found_no_point_leaves_nothing_to_verify(name):
    with pytest.raises(InputError, match="nothing to verify"):
        verify(KNAPSACK, STOPPED / name)


def test_our_own_file_claims_an_optimum_only_within_the_bounds_that_it_states():
    point = {"primal": read_claim(STOPPED / "highs-gap.sol", KNAPSACK).primal}
    bounds = {"lower": Fraction(618), "upper": Fraction(666)}
    for stated, status, gap in ((bounds, "optimal", Fraction(48, 666)), ({}, "unknown", None)):
        text = solution_text(KNAPSACK, "within_gap", None, point, **stated)
        claim = claim_from_text(text, KNAPSACK)
        assert (claim.status, claim.bound, claim.gap) == (status, stated.get("upper"), gap)
        assert verify(KNAPSACK, claim).verdict == "approximate"


def test_a_false_bound_is_refuted():
    text = (STOPPED / "highs-gap.sol").read_text().replace("bound 666", "bound 630")
    assert verify(KNAPSACK, claim_from_text(text, KNAPSACK)).verdict == "refuted"


def test_moseks_json_carries_its_bound_and_gap():
    problem, text = FORMS["mosek/143/memory.jsol"]
    assert claim_from_text(text, problem).bound is None
    document = json.loads(text)
    document["Task/information"]["int32"]["MIO_OBJ_BOUND_DEFINED"] = 1
    document["Task/information"]["double"] |= {"MIO_OBJ_BOUND": 1000, "MIO_OBJ_REL_GAP": 0.25}
    claim = claim_from_text(json.dumps(document), problem)
    assert (claim.bound, claim.gap) == (1000, Fraction(1, 4))


def test_gurobis_json_lists_no_column_for_the_point_zero():
    text = '{"SolutionInfo": {"Status": 10, "ObjVal": 0, "NodeCount": 0, "SolCount": 1}}'
    assert claim_from_text(text, KNAPSACK).primal == {}


def test_an_unknown_column_is_passed_over_only_if_the_answer_holds_without_it():
    problem = Problem.build(maximize={"x": 1, "y": 0}, rows={"r": ({"x": 1, "y": -1}, "=", 0)})
    assert claim_from_text("objective 2\nx 2\ny 2\nz 5", problem).primal == {"x": 2, "y": 2}
    for text in ("x 2\ny 2\nz 5", "objective 7\nx 2\ny 2\nz 5", "objective 2\nx 2\nz 2"):
        with pytest.raises(InputError, match="no column named 'z'"):
            claim_from_text(text, problem)


def test_a_basis_that_suits_two_orders_of_the_columns_is_bad_input():
    folder = ANSWERS / "tools" / "gurobi" / "40"
    with pytest.raises(InputError, match="save the model as MPS"):
        read_claim(folder / "memory.bas", quietly(folder / "model.lp"))


def test_a_basis_is_no_answer_to_an_integer_program():
    with pytest.raises(InputError, match="--relax"):
        claim_from_text("NAME\n XU x0 cap0\nENDATA", KNAPSACK)


@needs_corpus
def test_published_integer_solutions_reach_their_stated_objectives():
    files = sorted((CORPUS.parent / "mip" / "solutions").glob("*.sol"))
    if not files:
        pytest.skip("no public integer models")
    for file in files:
        problem = quietly(next(file.parent.parent.glob(f"*/{file.stem}.mps.gz")))
        claim = read_claim(file, problem)
        total = sum(problem.column(name).cost * x for name, x in claim.primal.items())
        assert float(total + problem.constant) == pytest.approx(float(claim.objective)), file


def test_gurobis_codes_may_have_been_saved_as_floats():
    problem, text = FORMS["gurobi/198/memory.detail.json"]
    again = json.dumps(json.loads(text, parse_int=float))
    assert claim_from_text(again, problem).basis == claim_from_text(text, problem).basis is not None


@pytest.mark.parametrize("spelled", [("G+_1", "G-_1"), ("G+1", "G-1"), ("G+@201", "G-@201")])
def test_names_that_differ_only_in_signs_are_told_apart(spelled):
    problem = Problem.build(minimize={"G+ 1": 1, "G- 1": 1, "...": 1})
    claim = claim_from_text("{} 1\n{} 2\n@_... 3".format(*spelled), problem)
    assert claim.primal == {"G+ 1": 1, "G- 1": 2, "...": 3}


def test_a_name_in_glpks_report_may_look_like_a_number():
    problem, text = FORMS["glpk/143/memory.txt"]
    problem = replace(problem, row_names=("r_1", "r_2", *problem.row_names[2:]))
    text = text.replace("con_q", "001  ").replace("con_d", "...  ")
    assert verify(problem, claim_from_text(text, problem)).verdict == "exact"
