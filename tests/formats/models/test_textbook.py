"""Models typed as textbooks print them."""

import pytest

from exactlp import InputError, Problem
from tests.formats.models.reading import read

PAINT = Problem.build(
    maximize={"x1": 5, "x2": 4, "x3": "1/2"},
    rows={"c1": ({"x1": 6, "x2": 4, "x3": 1}, "<=", 24), "c2": ({"x2": 1}, "<=", 2)},
)


def text(ending, start="max z = 5x1 + 4x2 + 1/2x3\ns.t."):
    return f"{start} 6x1 + 4x2 + x3 <= 24\n     x2 <= 2\n     {ending}\n"


@pytest.mark.parametrize(
    "source",
    [
        text("x1, x2, x3 >= 0"),
        text("x1,x2,x3>=0\nEnd"),
        text("x1,x2,x3 >= 0\nEnd", "Maximize\n 5x1 + 4x2 + 0.5x3\nSubject To\n"),
        text("x1 >= 0\n x2 >= 0\n x3 >= 0", "max 5x1 + 4x2 + 0.5x3\nst"),
        text("and\n x1 ≥ 0, x2 ≥ 0, and x3 ≥ 0.", "Maximize Z = 5x1 + 4x2 + (1/2)x3,\nsubject to"),
        text("x1, ..., x3 >= 0", "Max: f(x) = 5x1 + 4x2 + .5x3 s.t.:"),
        text("xj >= 0, j = 1, 2, 3", "maximise profit = 5x1 + 4x2 + .5x3\nsubject to:\n"),
        text("x_j >= 0 for all j"),
        text("xi >= 0 (i = 1, …, 3)"),
        text("x >= 0"),
        text("0 <= x1, x2, x3"),
        text("All variables are nonnegative"),
        text("End"),
        "max z = 5x1 + 4x2\n + 1/2x3\ns.t. 6x1 + 4x2 +\n x3 <= 24, x2 <= 2, x1, x2, x3 >= 0",
        "max z = 5x1 + 4x2 + 1/2x3;\ns.t. 6x1 + x3 <= 24 - 4x2;\n2 >= x2;\nx1, x2, x3 >= 0;",
        "max z = 5x1 + 4x2 + 1/2x3\ns.t.\n6x1+4x2+x3 <= 24 (1)\nx2 <= 2 (2)\nx1, x2, x3 >= 0 (3)",
        "max z = 5x1 + 4x2 + 1/2x3\ns.t.\n1) 6x1+4x2+x3 <= 24\n2) x2 <= 2\nx1 , x2 , x3 >= 0 .",
        "max 5x1 + 4x2 + 1/2x3;\nst 6x1 + 4x2 + x3 <= 24;\nx2 <= 2;\nx1, x2, x3 >= 0;",
    ],
    ids=range(18),
)
def test_spellings_of_one_model(source):
    assert read(source) == PAINT


@pytest.mark.parametrize(
    ("ending", "sides", "integers", "warning"),
    [
        ("x1, x2 >= 0, x3 free", (None, None), "", None),
        ("x1, x2 >= 0; x3 is unrestricted in sign", (None, None), "", None),
        ("x1, x2 >= 0\n x3 urs", (None, None), "", None),
        ("x1, x2 >= 0, x3 <= 0", (None, 0), "", None),
        ("x1, x2 >= 0, x3 >= -4", (-4, None), "", None),
        ("x1, x2 >= 0, -1 <= x3 <= 4", (-1, 4), "", None),
        ("x1, x2, x3 >= 0, x3 <= 0", (0, 0), "", None),
        ("x1, x2 >= 0", (0, None), "", "line 4: 'x3' has no sign restriction"),
        ("", (0, None), "", "line 3: there is no End"),
        ("x1, x2, x3 >= 0 and integer", (0, None), "x1 x2 x3", None),
        ("x1, x2, x3 >= 0\n and integer.", (0, None), "x1 x2 x3", None),
        ("x1, x2, x3 >= 0\n integer\nEnd", (0, None), "x1 x2 x3", None),
        ("x1, x2, x3 >= 0\n x1, x3 integer", (0, None), "x1 x3", None),
        ("x1, x2, x3 >= 0; x1 and x2 are integers", (0, None), "x1 x2", None),
        ("x1, x2, x3 >= 0\nint x1, x2\nEnd", (0, None), "x1 x2", None),
        ("x1, x2, x3 ∈ Z+", (0, None), "x1 x2 x3", None),
        ("x1, x2 >= 0, x3 binary", (0, 1), "x3", None),
        ("x1, x2 >= 0, x3 ∈ {0, 1}", (0, 1), "x3", None),
        ("x1, x2 >= 0, x3 = 0 or 1", (0, 1), "x3", None),
        ("Bounds\n x1, x2 >= 0\n x3 <= 7\nEnd", (0, 7), "", None),
    ],
)
def test_restrictions(ending, sides, integers, warning):
    expected = PAINT.changed(bounds={"x3": sides}, integers=dict.fromkeys(integers.split(), True))
    assert read(text(ending), warning) == expected


def test_a_remark_names_its_constraint_and_subscripts_count():
    problem = read("min w = x₁ − x₂\ns.t. x₁ + x₂ ≥ 1   (labor)\n x₁, …, x₂ ≤ 0")
    assert problem.row("labor") == (1, {"x₁": 1, "x₂": 1}, None)
    assert problem.column("x₂") == (-1, None, 0)


def test_a_complete_lp_file_keeps_its_rows():
    problem = read("max x\ns.t. x + y <= 4\n y <= 0\n x >= 0\nEnd")
    assert (problem.row_count, problem.column("y")) == (3, (0, 0, None))


@pytest.mark.parametrize(
    ("source", "complaint"),
    [
        (text("x1 <= 1,000\n x1, x2, x3 >= 0"), "line 4: the comma in '1,000'"),
        (text("x1 >= 0,5\n x1, x2, x3 >= 0"), "line 4: the comma in '0,5'"),
        (text("x1, y, x3 >= 0"), "line 4: 'y' is in no constraint"),
        (text("x1, ... >= 0"), "line 4: the dots"),
        (text("x1, x2, x3 >= 0 and odd"), "line 4: 'odd' is not a constraint"),
        (text("x1 + x2 <="), "line 4: .* nothing on one side"),
        (text("x1 <= x2 <= x3"), "line 4: .* between two relations"),
        (text("x1 x2 <= 3"), "line 4: expected"),
        (text("x1 - 2e1 = 1\n x1, x2, x3, e1 >= 0"), "line 4: '2e1' may be a number or a multiple"),
        (text("x1, x2 >= 0", "max z = x1/2\ns.t."), "line 1: 'x1/2' may be a name or a formula"),
        ("max z = 5x1 + 4x2\n", "cut short"),
        ("Minimize\n obj: x + y\nSubject To\n x + y >= 1\n x >= 0", "cut short"),
        ("Minimize\n obj: x\nSubject To\n c1: x >= 0", "cut short"),
        ("Minimize\n obj: x\nSubject To\n c1: x >= 1\nBounds\n x >= 0", "cut short"),
        ("\\ENCODING=ISO-8859-1\nMinimize\n obj: x\nSubject To\n x >= 0", "cut short"),
    ],
)
def test_refusals(source, complaint):
    with pytest.raises(InputError, match=complaint):
        read(source)
