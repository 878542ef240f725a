"""Our writers lose nothing, and real solvers read what they write."""

import re
import shutil
import subprocess
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactlp
from exactlp import InputError, Problem
from exactlp.formats.models.files import from_text, to_text
from tests.support import small_problems

AWKWARD_NAMES = [
    *["my name", "Köln–Bonn", "東京", "1", "2e5", "e1", "-", "+", "$x", "*", "a:b", "a\\b", "x/2"],
    *["end", "st", "free", "inflow", "nan", "RHS", "NAME", "ENDATA", "'MARKER'", "obj", "BND"],
    *[
        "x_1",
        "r_1",
        "constant",
        "a%20b",
        "(",
        "a(",
        "a)",
        "x[1]",
        "\x1b[31m",
        "two\nlines",
        " ",
        "long" * 300,
    ],
]
names = st.sampled_from(AWKWARD_NAMES) | st.text(st.characters(), min_size=1, max_size=6)
numbers = st.fractions(max_denominator=20) | st.builds(
    lambda digits, power: digits * Fraction(10) ** power,
    st.integers(-999, 999),
    st.sampled_from([-5000, -300, -20, 19, 20, 30, 300, 5000]),
)


@st.composite
def awkward_problems(draw):
    columns = draw(st.lists(names, unique=True, max_size=4))
    sides = st.tuples(st.none() | numbers, st.none() | numbers)
    terms = st.dictionaries(st.sampled_from(columns), numbers) if columns else st.just({})
    rows = draw(st.dictionaries(names, st.tuples(sides, terms), max_size=4))
    return Problem.build(
        **{
            draw(st.sampled_from(["minimize", "maximize"])): dict.fromkeys(columns, 0) | draw(terms)
        },
        rows={name: (lower, row, upper) for name, ((lower, upper), row) in rows.items()},
        bounds={name: draw(sides) for name in columns if draw(st.booleans())},
        integers=[name for name in columns if draw(st.booleans())],
        constant=draw(st.just(0) | numbers),
        name=draw(st.just("") | names),
    )


@settings(max_examples=150)
@given(awkward_problems() | small_problems(), st.sampled_from(["lp", "mps"]))
def test_round_trip(problem, format):
    text = to_text(problem, format)
    assert text.isascii()
    assert from_text(text, warn=pytest.fail) == problem


def awkward(**changes):
    """Every awkward name and shape at once; the optimum is -2 for each name, and -6.5."""
    rows = {name: (1, {name: 2}, 4) for name in AWKWARD_NAMES}
    rows |= {"empty": (-1, {}, None), "idle": (None, {"1": 1, "below": 1}, None)}
    rows |= {"tie": ({"loose": 1, "below": -1}, "=", "-0.25"), "far": ({"1": "1e-7"}, "<=", 10**21)}
    return Problem.build(
        minimize={"unused": 0, **dict.fromkeys(AWKWARD_NAMES, -1), "loose": -2, "fixed": -2},
        rows=rows,
        bounds={"loose": (None, None), "below": (None, -1), "fixed": ("4.5", "4.5")},
        name="an awkward model",
    ).changed(**changes)


OPTIMUM = -2 * len(AWKWARD_NAMES) - 6.5
SHORT = Problem.build(minimize={"x": 1}, rows={"r": (2, {"x": 1}, 3)}, bounds={"x": (None, 9)})
INTEGER_BOUNDS = {
    "plain": (0, None),
    "binary": (0, 1),
    "boxed": (-3, 4),
    "from": (2, None),
    "up to": (None, -1),
    "free": (None, None),
    "fixed": (3, 3),
}
INTEGER = Problem.build(
    minimize={"plain": -1, "real": -1, "binary": -1, "boxed": 1, "from": -1, "up to": 1, "free": 1},
    rows={
        **{f"cap{k}": ({name: 2}, "<=", 11) for k, name in enumerate(("plain", "real", "from"))},
        **{f"floor{k}": ({name: 2}, ">=", -9) for k, name in enumerate(("up to", "free"))},
    },
    bounds=INTEGER_BOUNDS,
    integers=list(INTEGER_BOUNDS),
)
SAMPLES = {
    "integer": (INTEGER, -27.5),
    "awkward integer": (awkward(integers=dict.fromkeys(AWKWARD_NAMES, True)), OPTIMUM),
    "awkward": (awkward(), OPTIMUM),
    "short": (SHORT, 2),
    "long number": (SHORT.changed(costs={"x": "1.0000000000000001"}), 2),
    "constant": (SHORT.changed(constant=5), 7),
    "maximum": (SHORT.changed(sense="max"), 3),
    "crossed row": (awkward(rows={"crossed": (2, {"1": 1}, 1)}), None),
    "crossed column": (awkward(bounds={"unused": (0, -2)}), None),
    "no rows": (Problem.build(minimize={"x": 1}, bounds={"x": (2, 3)}), 2),
    "no columns": (Problem.build(rows={"r": ({}, "<=", 1)}), 0),
    "nothing": (Problem.build(), 0),
}


def by_highs(path):
    import highspy

    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    assert highs.readModel(str(path)) != highspy.HighsStatus.kError
    highs.run()
    if highs.getModelStatus() != highspy.HighsModelStatus.kInfeasible:
        return highs.getInfo().objective_function_value


def command(*words):
    if not shutil.which(words[0]):
        pytest.skip(f"{words[0]} is not installed")
    return subprocess.run(words, capture_output=True, text=True, timeout=60, check=True).stdout


def by_glpk(path, flag=None):
    flag = flag or {".lp": "--lp", ".mps": "--freemps"}[path.suffix]
    command("glpsol", flag, path, "--nopresol", "-w", path.with_suffix(".sol"))
    primal, value = re.search(
        r"\ns \w+ \d+ \d+ (.)(?: .)? (.*)", path.with_suffix(".sol").read_text()
    ).groups()
    assert primal in "fon"
    return None if primal == "n" else float(value)


def by_clp(path):
    output = command("clp", path, "-solve")
    assert not re.search(r"(?i)error|bad image|no match|###", output), output
    status, value = re.search(r"(Optimal|PrimalInfeasible) objective (\S+)", output).groups()
    return float(value) if status == "Optimal" else None


def by_cbc(path):
    output = command("cbc", path, "-solve")
    assert not re.search(r"(?i)[1-9] error|bad image|no match|###", output), output
    return float(re.search(r"Objective value: +(\S+)", output)[1])


@pytest.mark.parametrize("solver", [by_highs, by_glpk, by_clp])
@pytest.mark.parametrize("suffix", [".lp", ".mps"])
@pytest.mark.parametrize("sample", SAMPLES)
def test_other_solvers_find_the_optimum(sample, suffix, solver, tmp_path):
    problem, optimum = SAMPLES[sample]
    path = tmp_path / f"model{suffix}"
    exactlp.write(problem, path)
    assert exactlp.read(path, warn=pytest.fail) == problem
    if suffix == ".mps" and (sample, solver) == ("constant", by_glpk):
        optimum = -3  # GLPK alone does not negate the objective's right-hand side.
    if suffix == ".mps" and sample == "maximum" and solver is not by_highs:
        return  # They do not know OBJSENSE.
    if problem.integers and solver is by_clp:
        solver = by_cbc
    assert solver(path) == (None if optimum is None else pytest.approx(optimum))


def test_fixed_mps(tmp_path):
    problem, path = awkward(rows={"far": None}), tmp_path / "model.mps"
    exactlp.write(problem, path, format="fixed-mps")
    assert exactlp.read(path, format="fixed-mps") == problem
    with pytest.raises(InputError, match="too long for fixed MPS"):
        exactlp.write(awkward(), path, format="fixed-mps")
    assert by_glpk(path, "--mps") == by_clp(path) == OPTIMUM


def test_a_plain_model_is_written_plainly():
    problem = Problem.build(
        maximize={"x": 3, "y": "-0.1"},
        rows={"cap": ({"x": "1/3", "y": 1}, "<=", "1e-30")},
        bounds={"y": (None, 10**20)},
    )
    assert to_text(problem, "lp").splitlines() == [
        "Maximize",
        " obj: 3 x - 0.1 y",
        "Subject To",
        " cap: 1/3 x + y <= 1e-30",
        "Bounds",
        " -inf <= y <= 100000000000000000000",
        "End",
    ]


@pytest.mark.parametrize(
    ("problem", "old", "new"),
    [
        (SHORT, "r_up: x", "r_up: 2 x"),
        (SHORT, "r_up: x <=", "r_up: x >="),
        (SHORT, " r_up: x <= 3\n", ""),
        (SHORT.changed(constant=5, rows={"r": ({}, "=", 0)}), "constant = 1", "constant = 2"),
        (Problem.build(minimize={"x": 1}), "filler: 0 x >= 0", "filler: x >= 0"),
        (Problem.build(rows={"r": (None, {"x": 1}, None)}), "r_value free", "r_value <= 1"),
        (Problem.build(bounds={"x": (2, 1)}, rows={"r": ({}, "=", 0)}), "x_up: x", "x_up: -x"),
        (Problem.build(minimize={"1": 1, "y": 1}, rows={"r": ({}, "=", 0)}), "x_1 1", "x_1 y"),
    ],
)
def test_a_note_that_an_edit_has_outdated_is_ignored(problem, old, new):
    text, heard = to_text(problem, "lp"), []
    assert old in text
    edited = from_text(text.replace(old, new), warn=heard.append)
    assert ["no longer fits" in message for message in heard] == [True]
    assert edited == from_text(text.replace(old, new).replace("exactlp:", ""), warn=heard.append)


def test_the_name_gives_format_and_compression(tmp_path):
    exactlp.write(SHORT, tmp_path / "A.MPS.GZ")
    assert exactlp.read(tmp_path / "A.MPS.GZ", format="mps") == SHORT
    with pytest.raises(InputError, match=r"must end in \.mps or \.lp"):
        exactlp.write(SHORT, tmp_path / "a.txt")
    with pytest.raises(InputError, match="is an input"):
        exactlp.write(SHORT, tmp_path / "A.MPS.GZ", inputs=[tmp_path / "A.MPS.GZ"])
