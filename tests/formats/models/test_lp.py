"""The CPLEX LP grammar: what we read, when we warn, and what we refuse."""

from fractions import Fraction

import pytest

from exactlp import InputError, Problem
from exactlp.formats.models.files import from_text
from tests.formats.models.reading import read

PLAIN = Problem.build(minimize={"x": 1}, rows={"c1": ({"x": 2, "y": -3}, "<=", 4)})
GUROBI = "\\ LP format - for model browsing. Use MPS format to capture full model detail.\n"


def text(objective="x", rows="c1: 2 x - 3 y <= 4", tail=""):
    return f"Minimize\n {objective}\nSubject To\n {rows}\n{tail}\nEnd\n"


@pytest.mark.parametrize(
    "source",
    [
        text(),
        "min x\nst 2x-3y<4\nend",
        "MINIMUM\nobj : +1x\nsuch  that\nc1 :\n2\nx\n-\n3 y\n=<\n+ 4\nEND",
        "minimise cost: x \\ remark\ns.t.\n 4 >= 2*x + -3 * y\nbin\ngen\nsemi\nsos\nend",
        "Minimize:\n x\nSubject To:\n .2e1x - 6/2 y <= 4.\nBounds:\n y >= 0\nEnd",
        "  Minimize\n   x + 0 y\n  Subject To\n   2 x - 3 y <= 4\n  End",
        "min: x\nst\n 2 x - 3 y <= 4\nend",
        text(rows="-inf <= 2 x - 3 y <= 4"),
        text(objective="x".ljust(600_000) + "+ 0 y"),
    ],
    ids=range(9),
)
def test_spellings_of_one_model(source):
    assert read(source) == PLAIN


@pytest.mark.parametrize(
    ("row", "expected", "warning"),
    [
        ("x => 1", (1, {"x": 1}, None), None),
        ("x > 1", (1, {"x": 1}, None), None),
        ("x == 1", (1, {"x": 1}, 1), None),
        ("3 <= x + y <= 8", (3, {"x": 1, "y": 1}, 8), None),
        ("8 >= 2 x >= 3", (3, {"x": 2}, 8), None),
        ("3 <= 2 x\n y <= 1", (3, {"x": 2}, None), None),
        ("x <= 3 other: y <= 1", (None, {"x": 1}, 3), None),
        ("<= 0", (None, {}, 0), None),
        ("0 >= 3\n x <= 1", (3, {}, None), None),
        ("0 x >= 1", (1, {}, None), None),
        ("x + 3 >= 8", (5, {"x": 1}, None), "line 4: the constant"),
        ("1 <= x - 1 <= 2", (2, {"x": 1}, 3), "constant"),
        ("x + y\n + 2 x <= 1", (None, {"x": 3, "y": 1}, 1), "line 5: the terms in 'x' are added"),
        ("x + y - x <= 1", (None, {"y": 1}, 1), "added"),
        ("2e1x + 3 e1 + 2d1 <= 1", (None, {"x": 20, "e1": 3, "d1": 2}, 1), None),
        ("1/3 x <= 7/2", (None, {"x": Fraction(1, 3)}, 3.5), None),
        ("x[1,-2]+x(1,2)-~r_4<=1", (None, {"x[1,-2]": 1, "x(1,2)": 1, "~r_4": -1}, 1), None),
        (
            "x +\n end - gen +\n bin\n <= 1",
            (None, {"x": 1, "end": 1, "gen": -1, "bin": 1}, 1),
            None,
        ),
        ("x+y <= 1", (None, {"x": 1, "y": 1}, 1), "line 4: 'x+y' is read as a sum, but Gurobi"),
        ("2 North-East <= 1", (None, {"North": 2, "East": -1}, 1), "'North-East' is read as a sum"),
        ("1e-3 x + p[1-2] <= 1", (None, {"x": Fraction(1, 1000), "p[1-2]": 1}, 1), None),
        ("p[0:00]+q(a<b,(c-d))<=1", (None, {"p[0:00]": 1, "q(a<b,(c-d))": 1}, 1), None),
        ("2024_01 <= 1", (None, {"_01": 2024}, 1), "the digits before '_01' are its coefficient"),
        ("x<1> <= 1", (None, {"x<1>": 1}, 1), "read as one name"),
        ("inflow + max <= 1", (None, {"inflow": 1, "max": 1}, 1), None),
        ("T1( <= 1", (None, {"T1(": 1}, 1), "'T1(' is read as one name"),
        ("y/2 <= 1", (None, {"y/2": 1}, 1), "'y/2' is read as one name"),
        ("x <= 1e30", (None, {"x": 1}, None), None),
        ("x <= 1e25", (None, {"x": 1}, None), "read as infinite"),
        ("1e30 x <= 1", (None, {"x": 10**30}, 1), None),
        ("x <= 1 \\* remark *\\ + y", (None, {"x": 1}, 1), "runs to the end of its line"),
    ],
)
def test_rows(row, expected, warning):
    assert read(text(rows=f"c-1: {row}"), warning).row("c-1") == expected


@pytest.mark.parametrize(
    ("tail", "sides", "warning"),
    [
        ("1 <= x <= 2", (1, 2), None),
        ("2 >= x >= 1", (1, 2), None),
        ("2 >= x\n x>=-1", (-1, 2), None),
        ("x = 3", (3, 3), None),
        ("x FREE", (None, None), None),
        ("-Infinity <= x <= +inf", (None, None), None),
        ("x <= 1\n x <= 5", (0, 5), None),
        ("x <= -2", (0, -2), "line 6: the upper bound of 'x' is below the default"),
        ("3 <= x <= 2", (3, 2), "infeasible"),
        ("+-0.0 <= x <= - -2", (0, 2), None),
        ("x <= 4\n x free", (None, None), "CBC and Gurobi would keep it"),
        ("x >= -1e30", (None, None), None),
        ("Generals\n x", (0, None), None),
        ("Binaries\n x", (0, 1), None),
        ("x <= 5\nBinary\n x", (0, 1), "intersected with [0, 1]"),
        ("x = 1\nBinary\n x", (1, 1), "intersected"),
    ],
)
def test_bounds(tail, sides, warning):
    problem = read(text(tail=f"Bounds\n {tail}"), warning, relax=True)
    assert problem == PLAIN.changed(bounds={"x": sides})


@pytest.mark.parametrize("name", ["North-East", "x+y", "2024-01-01", "t:1", "x<=y", "2×4", "α≥1"])
def test_gurobi_writes_any_name_as_it_is(name):
    problem = read(GUROBI + text(name, f"{name}: 2 {name} - z <= 4", f"Bounds\n {name} <= 7"))
    assert problem.row(name) == (None, {name: 2, "z": -1}, 4)
    assert problem.column(name) == (1, 0, 7)


@pytest.mark.parametrize("start", [GUROBI, "\\ File written by HiGHS\n", "\\ SCIP STATISTICS\n"])
@pytest.mark.parametrize(
    "row",
    ["c1: 2x - 3y <= 4", "c1:2x - 3 y <= 4", "c1: 2 *x - 3 y <= 4", "c1: 2 x + 1 -y - 2 y <= 5"],
)
def test_a_row_typed_into_a_solvers_file(start, row):
    heard = []
    assert from_text(start + text("+1 x +0 y", row), warn=heard.append) == PLAIN
    assert start != GUROBI or any("Gurobi needs blanks" in message for message in heard)


def test_habits_of_other_writers():
    assert read(GUROBI + text("−x", "c1: 2 x − 3 y ≤ 4")) == PLAIN.changed(costs={"x": -1})
    indexed = read("\\ENCODING=ISO-8859-1\n" + text(rows="2 (1,2) <= 4"), "one name")
    assert indexed.row("c1").terms == {"(1,2)": 2}
    omitted = text(tail="\\   [bounddisjunction] <s>: bounddisjunction(<x> <= 0, <x> >= 1);")
    assert read("\\ SCIP STATISTICS\n" + omitted, "SCIP left a bounddisjunction") == PLAIN


def test_integer_columns():
    source = text(tail="Bounds\n x <= 7\nGenerals\n x\nBinaries\n y unused")
    bounds = {"x": (0, 7), "y": (0, 1), "unused": (0, 1)}
    rows = {"c1": PLAIN.row("c1")}
    expected = Problem.build(minimize={"x": 1}, rows=rows, bounds=bounds, integers=list(bounds))
    assert read(source) == expected
    assert read(source, relax=True) == expected.relaxed()


def test_objectives():
    assert read(text(objective="obj: 3 + x + 7")).constant == 10
    assert read(text(objective="obj:")).costs == (0, 0)
    assert read("Problem\n diet\nmax\n x\nend") == Problem.build(maximize={"x": 1}, name="diet")
    assert read(text(objective="x\n\\* constant term = 5 *\\"), "GLPK's comment").constant == 5


def test_columns_are_numbered_as_they_appear():
    problem = read(text("b", "a + b <= 1", "Bounds\n gen free\n end <= 4"))
    assert problem.column_names == ("b", "a", "gen", "end")


def test_row_names():
    rows = "need<1>: x <= 1\n a:b=c: x <= 2\n p[0:00] + x <= 3\n t[0:00]: x <= 4"
    assert read(text(rows=rows)).row_names == ("need<1>", "a:b=c", "c3", "t[0:00]")
    rows = "x <= 1\n c1: x <= 2\n r: x <= 3\n r: x <= 4\n end: x <= 5"
    assert read(text(rows=rows), "line 7").row_names == ("c1_2", "c1", "r", "r_2", "end")
    assert read(text(tail="Bounds:\n x <= 1"), "names a row").row_names == ("c1", "Bounds")


@pytest.mark.parametrize(
    ("source", "complaint"),
    [
        (text("x + [ x^2 ] / 2"), "line 2: .*quadratic"),
        (text(rows="x * y <= 1"), "line 4: .*product"),
        (text(rows="b = 1 -> x <= 1"), "indicator"),
        (text(rows="x!=1"), "not equal"),
        (text(rows="x1 x2 <= 1"), "line 4: expected .* before 'x2 <= 1'"),
        (text(rows="2,5x <= 1"), "line 4: the comma in '2,5'"),
        (text(rows="x <= 1,000\n y <= 1"), "line 4: the comma in '1,000'"),
        (text(rows="x <= 1 000\n y <= 1"), "line 4: a row ends with"),
        (text(rows="x <= 2 y\n + z <= 1"), "line 4: a row ends with"),
        (text(rows="x <= y"), "line 4: a row ends with"),
        (text(rows="x <= 1 + 2\n y <= 1"), "line 4: a row ends with"),
        (text(rows="x + <= 1"), "line 4: a sign has no term"),
        (text(rows="x + y"), "line 4: 'x \\+ y' is not a section, nor a row"),
        (text(rows="x + y\n c2: x <= 1"), "line 5"),
        (text(rows="2(x + y) <= 1"), "brackets cannot group"),
        (text(rows="y + a(x-2y) <= 1"), "may be a name or a formula"),
        (text(rows="x/2 <= 1"), "line 4: 'x/2' may be a name or a formula"),
        (text(rows="x² <= 1"), "formula"),
        (text(rows="½x <= 1"), "may be arithmetic"),
        (text(rows="x–y <= 1"), "may be arithmetic or part of a name"),
        (text("x\x1b[0m]"), "line 2: .* holds a control character"),
        (text(rows="inf x <= 1"), "cannot be a coefficient"),
        (text(rows="1 <= x >= 0"), "both be <="),
        (text(rows="1 <= x y <= 4"), "line 4: expected"),
        (text(rows="x >= inf"), "cannot be a lower bound"),
        (text("x + y;"), "no separators"),
        (text("x <= 3"), "line 2: the objective cannot hold '<= 3'"),
        (text(tail="Bounds\n x <= 2,5"), "line 6: the comma"),
        (text(tail="Bounds\n 2 x <= 5"), "line 6: .* nor a bound"),
        (text(tail="Bounds\n 0 <= x y <= 1"), "line 6"),
        (text(tail="General\nx\ngen\ny").replace("- 3 y", "- gen"), "a column or a section"),
        (text(tail="Bounds\n x-y <= 1"), "line 6"),
        (text(tail="semi-continuous\n x"), "holds semi-continuous columns"),
        (text(tail="Binaries\nx\nSemi Continuous\ny"), "line 8: .* semi-continuous columns"),
        (text(tail="Binaries\nx\nSemi Integers\ny > 1"), "line 8: .* semi-continuous columns"),
        (text(rows="s: x + 2 y = S1"), "line 4: .* special ordered set"),
        (text() + "GIN x", "line 7: 'GIN x' after End is LINDO's"),
        (GUROBI + "Minimize multi-objectives\n a: Priority=1\n x\nEnd", "ranks several"),
        (text(tail="SOS\n s: S1:: x:1 y:2"), "holds special ordered sets"),
        (text(tail="Lazy Constraints\n x <= 1"), "'Lazy Constraints'"),
        (text(tail="User Cuts\n x <= 1"), "'User Cuts'"),
        (text(tail="General Constraints\n g: x = ABS ( y )"), "'General Constraints'"),
        ("Minimize multi-objectives\n a: Priority=1\n x\nEnd", "multi-objectives"),
        (text(tail="End\n x <= 1"), "line 6: .* follows End"),
        ("My diet\n" + text(), "line 1: 'My diet' comes before Minimize"),
        ("Maximum flow\n" + text(), "line 2"),
        ("Subject To\n x <= 1\nEnd", "line 1: .* starts with Minimize"),
        (text().removesuffix("End\n"), "line 4: the file ends without End"),
        (text(rows="x <= 1\n endstock: x <= 0").partition("stock")[0], "cut short"),
        ("var x >= 0;\nmaximize z: 3 * x;\ns.t. c: x <= 4;\nend;", "modelling language"),
        ("", "empty"),
        ('{"format": "exactlp-certificate"}', "JSON"),
        ("a,b\n1,2", "line 1: 'a,b' is not the start of a model"),
    ],
)
def test_refusals(source, complaint):
    with pytest.raises(InputError, match=complaint):
        read(source)
