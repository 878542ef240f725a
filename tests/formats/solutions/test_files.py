"""Each solver's files: read rightly, refuted when changed, and refused when they do not fit."""

import gzip
import io
import re
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exactlp import Claim, InputError, Limits, Problem, solve, verify
from exactlp.formats.solutions.bases import read_basis
from exactlp.formats.solutions.files import claim_from_text, read_claim
from exactlp.formats.solutions.native import solution_text
from tests.support import WRITTEN_BY
from tests.verification.samples import CPLEX, TEXTS, culprits, model_for, verified

SAMPLE = model_for()


@pytest.mark.parametrize("name", TEXTS)
def test_every_sample_is_exact(name):
    verdict = verified(name)
    assert (verdict.verdict, verdict.objective) == ("exact", Fraction(290, 7))
    assert verdict.result.pivots == 0


@pytest.mark.parametrize("name", TEXTS)
def test_any_changed_value_is_refuted(name):
    text, problem = TEXTS[name], model_for(name)
    # The sevenths are the claim's own values; all else is the model's, a count or a remark.
    sevenths = r"^c .*|(-?[0-9]+\.[0-9]*(?:14|28|42|57|71|85)[0-9]*(?:e\+0.)?|-?[0-9]+/70?)"
    places = [found for found in re.finditer(sevenths, text, re.MULTILINE) if found[1]]
    assert places or name.endswith(".bas")
    for found in places:
        value = float(Fraction(found[1]) * Fraction(1001, 1000))
        changed = f"{text[: found.start()]}{value}{text[found.end() :]}"
        assert verify(problem, claim_from_text(changed, problem)).verdict == "refuted", found


@pytest.mark.parametrize(
    ("name", "old", "new", "culprit"),
    [
        ("scip.sol", "   4 \t", "   5 \t", "u"),
        ("glpk.sol", "j 6 l 0", "j 6 l -1", "w"),
        ("clp-all.sol", "-31.142857", "-30", "spare"),
        ("clp.sol", "-1.1428571", "-2", "w"),
        ("soplex-dual-exact.sol", "-5/7", "5/7", "need"),
        ("highs.bas", "band 2", "band 0", "band"),
        ("highs.bas", "u 2", "u 0", "u"),
        ("clp-novalues.bas", "XU t", "XL t", "band"),
        ("qsopt_ex.bas", " UL u\n", "", "u"),
        ("glpk-report.txt", "u            NU", "u            NL", "u"),
    ],
)
def test_the_culprit_is_named(name, old, new, culprit):
    verdict = verified(name, old, new)
    assert verdict.verdict == "refuted"
    assert culprit in culprits(verdict)
    assert verdict.objective == Fraction(290, 7)


@pytest.mark.parametrize(
    ("name", "old", "new", "status"),
    [
        ("highs.sol", "Optimal", "Infeasible", "infeasible"),
        ("highs-sparse.sol", "Optimal", "Unbounded", "unbounded"),
        (
            "highs-pretty.sol",
            "Optimal",
            "Primal infeasible or unbounded",
            "infeasible_or_unbounded",
        ),
        ("glpk.sol", "6 f f", "6 n f", "infeasible"),
        ("glpk.sol", "6 f f", "6 f n", "unbounded"),
        ("glpk-report.txt", "OPTIMAL", "INFEASIBLE (FINAL)", "infeasible"),
        ("clp.sol", "Optimal", "Infeasible", "infeasible"),
        ("qsopt_ex.sol", "OPTIMAL", "UNBOUNDED", "unbounded"),
        ("scip.sol", "objective", "solution status: infeasible\nobjective", "infeasible"),
        ("cplex.sol", '"optimal"', '"infeasible"', "infeasible"),
    ],
)
def test_a_wrong_status_is_refuted(name, old, new, status):
    verdict = verified(name, old, new)
    assert (verdict.verdict, verdict.claimed_status) == ("refuted", status)
    assert verdict.violations[0].kind == "status"


def test_a_stopped_solvers_values_are_judged_as_an_optimum():
    verdict = verified("highs.sol", "Optimal", "Time limit reached")
    assert (verdict.verdict, verdict.claimed_status) == ("exact", "unknown")
    assert "no final status" in str(verdict)


def test_only_six_digit_reports_get_the_looser_tolerance():
    loose = {name for name in TEXTS if verified(name).tolerance == Fraction(1, 10**5)}
    assert loose == {"glpk-report.txt", "highs-pretty.sol"}


SAVED_AGAIN = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "tabs": lambda text: re.sub(" +", "\t", text).encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", "  \n\n")).encode(),
    "no final newline": lambda text: text.rstrip().encode(),
    "pasted": lambda text: re.sub(r" -(?=[0-9])", "\xa0−", text).encode(),
    "lower case": lambda text: text.lower().encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
}


@pytest.mark.parametrize("way", SAVED_AGAIN)
def test_files_saved_in_other_ways_claim_the_same(way):
    for name, text in TEXTS.items():
        problem = model_for(name)
        again = read_claim(io.BytesIO(SAVED_AGAIN[way](text)), problem)
        assert again == claim_from_text(text, problem), name


@pytest.mark.parametrize(
    "text",
    [
        "name,value\nu,4\nt,-1.5",
        '"u";"4"\n"t";"-1.5"',
        "name,value,\nu,4,\n,,\nt,-1.5,",
        'sep=,\nname,value\n" u ",4\nt,-1.5',
        "value;name\n4;u\n-1.5;t",
        ',Variable,Value,Remarks\n0,u,4,\n# mine\n1,t,-1.5,"low, too"',
        "u = 4\nt=-3/2",
        "u ,4\nt =-3/2",
        "# mine\nu: 4\nt: -15e-1",
        "=obj= 14.5\nu 4\nt -1.5",
    ],
)
def test_plain_lists(text):
    assert claim_from_text(text, SAMPLE).primal == {"u": 4, "t": Fraction(-3, 2)}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "holds no solution"),
        ("a 1\nzz 2", "line 2: the model has no column named 'zz'"),
        ("a 1\n\na 2", "line 3: column 'a' is listed twice"),
        ("a 1,5", "line 1: the comma in '1,5'"),
        ("a,1,5", "line 1: the comma in '1,5'"),
        ("a;1,5", "line 1: the comma in '1,5'"),
        ("value,name\n1,5,a", "line 2: expected 2 fields"),
        ("a nan", "line 1: 'nan' is not a number"),
        ("a 1e999999999", "--max-exponent"),
        ("My results\na 1", "line 1: expected a name and a value"),
        ('{"format": "exactlp-certificate"}', "exactlp check"),
        ((WRITTEN_BY / "highs.mps").read_text(), "this is a model"),
        (TEXTS["highs.sol"].replace("Columns 6", "Columns 7"), "7 columns, but the model has 6"),
        (TEXTS["glpk.sol"].replace("bas 5 6", "bas 3 6"), "3 rows, but the model has 5"),
        (TEXTS["glpk.sol"].replace("j 6", "j 9"), "line 19: the model has no column"),
        (TEXTS["soplex.bas"].replace("need", "nope"), "line 3: the model has no row named 'nope'"),
        (TEXTS["soplex.bas"].replace("XL c ", "XL b "), "line 4: column 'b' is listed twice"),
        (
            CPLEX.replace("<CPLEXSolution", '<!DOCTYPE x [<!ENTITY a "b">]>\n<CPLEXSolution'),
            "DOCTYPE",
        ),
    ],
    ids=lambda value: value[:24],
)
def test_what_does_not_fit_is_bad_input(text, message):
    with pytest.raises(InputError, match=re.escape(message)) as caught:
        claim_from_text(text, SAMPLE, file="claim.sol")
    assert caught.value.file == "claim.sol"


def test_the_limits_hold():
    with pytest.raises(InputError, match="--max-bytes"):
        read_claim(WRITTEN_BY / "highs.sol", SAMPLE, limits=Limits(max_bytes=100))


# Lists with no end mark and no count cannot show that they are cut short.
@pytest.mark.parametrize("name", sorted(TEXTS.keys() - {"scip.sol", "plain.txt"}))
def test_a_file_cut_short_is_never_taken_for_a_false_claim(name):
    problem, lines = model_for(name), TEXTS[name].splitlines(keepends=True)
    refused = 0
    for count in range(len(lines)):
        try:
            verdict = verify(problem, claim_from_text("".join(lines[:count]), problem))
        except InputError:
            refused += 1
        else:
            assert verdict.verdict != "refuted", count
    assert refused > len(lines) // 2


@st.composite
def damaged(draw):
    text = TEXTS[draw(st.sampled_from(sorted(TEXTS)))]
    pieces = re.split(r"(\s+)", text)
    words = st.sampled_from([*pieces, "", "\n", "-1", "0", "9" * 5000, "²", "*", '"', "1e400"])
    for _ in range(draw(st.integers(1, 3))):
        pieces[draw(st.integers(0, len(pieces) - 1))] = draw(words | st.text(max_size=3))
    return "".join(pieces).encode()


@settings(max_examples=600, derandomize=True, deadline=None)
@given(damaged() | st.binary(max_size=60))
def test_any_bytes_give_a_verdict_or_an_input_error(data):
    try:
        claim = read_claim(io.BytesIO(data), SAMPLE, warn=lambda _: None)
        verdict = verify(SAMPLE, claim)
    except InputError as error:
        assert error.cause
    else:
        assert verdict.objective == Fraction(290, 7)
        assert verdict.verdict in str(verdict)


def test_highs_bases_of_every_version_agree():
    codes = "1 1 1 1 2 0\n", "2 0 0 2 1\n"
    first = "HiGHS Version 1\n6 5\n" + "".join(codes)
    second = f"HiGHS v1\nValid\n# Columns 6\n{codes[0]}# Rows 5\n{codes[1]}"
    expected = read_basis(WRITTEN_BY / "highs.bas", SAMPLE)
    assert read_basis(io.StringIO(first), SAMPLE) == expected
    assert read_basis(io.StringIO(second), SAMPLE) == expected
    with pytest.raises(InputError, match="holds no basis"):
        read_basis(WRITTEN_BY / "scip.sol", SAMPLE)


def test_cplex_entries_need_no_names():
    nameless = re.sub(r' name="\w+"', "", CPLEX)
    assert replace(claim_from_text(nameless, SAMPLE), doubts=()) == claim_from_text(CPLEX, SAMPLE)


def test_our_own_file_keeps_any_name_and_any_number():
    names = ["end", "two words", '"', "new\nline", "x−1", "−1", "é", "#", "primal 1"]
    huge = Fraction(10**5000 + 1, 3)
    problem = Problem.build(
        maximize=dict.fromkeys(names, 1),
        rows={name: ({name: 1}, "<=", huge + k) for k, name in enumerate(names)},
    )
    result = solve(problem)
    vectors = {"primal": result.primal, "dual": result.dual}
    text = solution_text(problem, "optimal", result.objective, vectors)
    assert claim_from_text(text, problem) == Claim(objective=result.objective, **vectors)
    with pytest.raises(InputError, match="cut short"):
        claim_from_text(text.removesuffix("end\n"), problem)


def test_the_count_decides_what_bs_means():
    expected = read_basis(WRITTEN_BY / "soplex.bas", SAMPLE)
    basic = TEXTS["soplex.bas"].replace("XU t              band", "BS t\n UL band")
    surplus = TEXTS["soplex.bas"].replace("ENDATA", " BS w\nENDATA")
    assert read_basis(io.StringIO(basic), SAMPLE) == expected
    assert read_basis(io.StringIO(surplus), SAMPLE) == expected


def test_a_list_printed_to_six_digits_is_known_as_such():
    claim = claim_from_text("a 1.71429\nb 8.85714\nc 1.57143\nt -15.5714\nu 4", SAMPLE)
    assert (claim.digits, verify(SAMPLE, claim).verdict) == (6, "exact")
    assert claim_from_text("u 4.00001", SAMPLE).digits is None


def test_names_with_blanks_are_found_as_solvers_respell_them():
    problem = Problem.build(maximize={"x 1": 1, "x": 0}, rows={"r 1": ({"x 1": 2}, "<=", 1)})
    for text in ("x 1 0.5", "x_1 0.5", "x1 0.5", "NAME\n XU x 1 r 1\nENDATA"):
        assert verify(problem, claim_from_text(text, problem)).verdict == "exact"
