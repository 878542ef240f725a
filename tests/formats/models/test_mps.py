"""Each point on which MPS readers differ: what we read, and whether we warn."""

import random
from fractions import Fraction

import pytest

from exactlp import InputError, Problem
from exactlp.formats.models.files import from_text
from tests.formats.models.reading import read

PARTS = {
    "head": "NAME demo",
    "rows": " N cost\n L cap",
    "columns": " x cost 1 cap 2\n y cap 3",
    "rhs": " RHS cap 4",
    "tail": "",
}
PLAIN = Problem.build(minimize={"x": 1}, rows={"cap": ({"x": 2, "y": 3}, "<=", 4)}, name="demo")
MARKED = " m 'MARKER' 'INTORG'\n x cost 1 cap 2\n m 'MARKER' 'INTEND'\n y cap 3"


def text(**parts):
    layout = "{head}\nROWS\n{rows}\nCOLUMNS\n{columns}\nRHS\n{rhs}\n{tail}\nENDATA"
    return layout.format(**PARTS | parts)


@pytest.mark.parametrize(
    ("parts", "warning"),
    [
        ({}, None),
        ({"head": "NAME demo FREE"}, None),
        ({"head": "* a remark\n\nname          demo     (with a description)"}, None),
        ({"rows": " l cap $ a remark\n* another\n n cost"}, None),
        ({"rows": "N cost\nL cap", "columns": "x cost 1 cap 2\ny cap 3", "rhs": "RHS cap 4"}, None),
        ({"rhs": " cap 4"}, None),
        ({"rows": " N cost\n L cap *a b", "rhs": " B cap 4 * 2"}, None),
        ({"columns": " x cost 1 cap 2 *a\n y cap 3 * 2", "tail": "BOUNDS\n LO B x 0 *a"}, None),
        ({"rhs": " RHS cap 4 $ a remark"}, None),
        ({"rhs": " RHS cap 4 cost 0"}, None),
        ({"columns": " x cost 1 cap .2D1\n y cap 6/2 $ empty column"}, None),
        ({"columns": " x cost +1. cap 20e-1\n  * a remark\n y cap 3 cost -0.0"}, None),
        ({"columns": " x cost 1\n y cap 3\n x cap 2"}, "line 8: column 'x' resumes"),
        ({"rhs": " RHS cap 4\n other cap 9"}, "line 10: the RHS set 'other' is ignored"),
        ({"tail": "RANGES\n R cost 5"}, "line 11: the range on the N row"),
        (
            {"rows": " N cost\n N memo\n L cap", "rhs": " B cap 4 memo 7"},
            "line 4: the N row 'memo'",
        ),
        ({"head": "NAME demo\nOBJNAME cost", "rows": " N a\n N cost\n L cap"}, "N row 'a'"),
        ({"head": "NAME demo\nOBJNAME\n cost", "rows": " N a\n N cost\n L cap"}, "N row 'a'"),
        ({"head": "*SENSE:Maximize\nNAME demo\nOBJSENSE\n MIN"}, None),
    ],
)
def test_spellings_of_one_model(parts, warning):
    assert read(text(**parts), warning) == PLAIN


@pytest.mark.parametrize(
    ("head", "warning"),
    [
        ("NAME demo\nOBJSENSE\n    MAX", None),
        ("NAME demo\nOBJSENSE\nMAXIMIZE", None),
        ("NAME demo\nOBJSENSE maximize", None),
        ("OBJSENSE\n MAX\nNAME demo", None),
        ("*SENSE:Maximize\nNAME demo", "line 1: maximising"),
    ],
)
def test_ways_to_maximise(head, warning):
    assert read(text(head=head), warning) == PLAIN.changed(sense="max")
    assert read(text(head=head), sense="min") == PLAIN


@pytest.mark.parametrize(
    ("bounds", "sides", "warning", "switches"),
    [
        ("UP B x 4", (0, 4), None, {}),
        ("LO x -1; UP x 4", (-1, 4), None, {}),
        ("FX B x 2.5", (2.5, 2.5), None, {}),
        ("FR B x 1e+30", (None, None), None, {}),
        ("FR x", (None, None), None, {}),
        ("MI x 0", (None, None), None, {}),
        ("UP B x 4; MI B x", (None, 4), None, {}),
        ("LO B x 1; PL B x", (1, None), None, {}),
        ("UP B x 0", (0, 0), None, {}),
        ("UP B x -2", (None, -2), "line 11: 'x' has a negative upper bound", {}),
        ("UP B x -2", (0, -2), "infeasible", {"negative_upper": "keep-lower"}),
        ("UP B x -2; LO B x -5", (-5, -2), None, {}),
        ("LO B x 0; UP B x -2", (0, -2), "line 12: the upper bound of 'x' is below", {}),
        ("UP B x -2; UP B x 5", (0, 5), "set again", {}),
        ("UP B x 3; UP B x 5", (0, 5), "set again", {}),
        ("UP B x 3; UP C x 5; LO C x 1", (0, 3), "set 'C' is ignored", {}),
        ("LO B x -Infinity; UP B x INF", (None, None), None, {}),
        ("UP B x 1e30", (0, None), None, {}),
        ("LO B x -1e20", (None, None), "read as infinite", {}),
        ("UP B x 1e30", (0, 10**30), None, {"huge": "finite"}),
        ("UP B x 9e19", (0, 9 * 10**19), None, {}),
        (f"UP B x {10**30}", (0, 10**30), None, {}),
        ("BV B x 1", (0, 1), None, {"relax": True}),
        ("LI B x 2; UI B x 7", (2, 7), None, {"relax": True}),
    ],
)
def test_bounds(bounds, sides, warning, switches):
    source = text(tail="BOUNDS\n " + bounds.replace(";", "\n"))
    assert read(source, warning, **switches) == PLAIN.changed(bounds={"x": sides})


@pytest.mark.parametrize(
    ("kind", "side", "width", "sides"),
    [
        ("G", "4", "-3", (4, 7)),
        ("L", "4", "3", (1, 4)),
        ("L", "4", "-3", (1, 4)),
        ("E", "4", "3", (4, 7)),
        ("E", "4", "-3", (1, 4)),
        ("L", "4", "0", (4, 4)),
        ("G", "4", "1e30", (4, None)),
        ("E", "4", "-inf", (None, 4)),
        ("L", "1e30", "1e30", (None, None)),
    ],
)
def test_ranges(kind, side, width, sides):
    source = text(
        rows=f" N cost\n {kind} cap", rhs=f" B cap {side}", tail=f"RANGES\n R cap {width}"
    )
    assert read(source).row("cap")[::2] == sides


def test_objective_constant():
    source = text(rhs=" RHS cap 4 cost 7")
    assert read(source, "line 9: the objective row's right-hand side").constant == -7
    assert read(source, objective_rhs="as-is").constant == 7
    by_glpk = "* Problem:    demo\n* Class:      LP\n" + source
    assert read(by_glpk, "as GLPK means it").constant == 7
    assert read(by_glpk, objective_rhs="negated").constant == -7


@pytest.mark.parametrize(
    ("columns", "bound", "sides", "warning"),
    [
        (MARKED, "", (0, 1), "[0, 1]"),
        (MARKED, "LO B x 2", (2, None), "GLPK would take 1"),
        (MARKED, "LI B x 2", (2, None), None),
        (MARKED, "FX B x 1\n BV B x", (1, 1), "intersected with [0, 1]"),
        (MARKED, "PL B x", (0, None), None),
        (MARKED, "UP B x 2.5", (0, 2.5), None),
        (PARTS["columns"], "BV B x", (0, 1), None),
        (PARTS["columns"], "LI B x -2", (-2, None), None),
        (PARTS["columns"], "UI B x 7", (0, 7), None),
    ],
)
def test_integer_columns(columns, bound, sides, warning):
    source = text(columns=columns, tail=f"BOUNDS\n {bound}")
    relaxed = PLAIN.changed(bounds={"x": sides})
    assert read(source, warning) == relaxed.changed(integers={"x": True})
    assert read(source, warning, relax=True) == relaxed


def test_small_numbers_are_kept_and_equal_ones_shared():
    terms = read(text(columns=" x cap 1e-13\n y cap 1e-13")).row_terms[0]
    assert terms[0] == Fraction(1, 10**13)
    assert terms[0] is terms[1]


def test_names_that_look_like_something_else():
    source = text(rows=" N RHS\n L $r", columns=" NAME RHS 1 $r 2\n ENDATA $r 3", rhs=" RHS $r 4")
    assert read(source).row("$r") == (None, {"NAME": 2, "ENDATA": 3}, 4)


def test_sections_may_be_absent():
    problem = read("ROWS\n G r\nCOLUMNS\n x r 1\nENDATA")
    assert problem == Problem.build(rows={"r": ({"x": 1}, ">=", 0)})


FIXED = """\
NAME          SPACED
ROWS
 N  MY COST
 L  ROW 1
 G  ROW 2     $ a remark
COLUMNS
    COL A     MY COST             1.   ROW 1               2.           00000010
              ROW 2               3.   $ the column goes on
    COL B     ROW 1     0.12345678901234567
RHS
              ROW 1               4.
BOUNDS
 UP MY SET    COL A               5.
 FR           COL B
ENDATA
"""


def test_fixed_format():
    assert read(FIXED) == Problem.build(
        minimize={"COL A": 1},
        rows={
            "ROW 1": ({"COL A": 2, "COL B": "0.12345678901234567"}, "<=", 4),
            "ROW 2": ({"COL A": 3}, ">=", 0),
        },
        bounds={"COL A": (0, 5), "COL B": (None, None)},
        name="SPACED",
    )
    with pytest.raises(InputError, match="line 3"):
        read(FIXED, format="free-mps")
    with pytest.raises(InputError, match="line 3: the fields are not in the columns"):
        read(text(), format="fixed-mps")
    with pytest.raises(InputError, match="line 11: there is no row 'ROW 3'"):
        read(FIXED.replace("ROW 1               4", "ROW 3               4"))


def test_a_column_that_is_only_in_bounds():
    problem = read(text(tail="BOUNDS\n UP B z 1"), "line 11: 'z' is not in COLUMNS")
    assert problem.column("z") == (0, 0, 1)


@pytest.mark.parametrize(
    ("parts", "complaint"),
    [
        ({"columns": " x cap 1\n x cap 2"}, "line 7: column 'x' has two entries in row 'cap'"),
        ({"columns": " x cap 1 cap 2"}, "line 6: column 'x' has two entries"),
        ({"columns": " x cost 0\n x cap 1 cost 2"}, "two entries in row 'cost'"),
        ({"rhs": " B cap 1\n B cap 1"}, "line 10: row 'cap' has two entries in RHS"),
        ({"rows": " N cost\n L cap\n G cap"}, "line 5: two rows are named 'cap'"),
        ({"rows": " N cost\n Q cap"}, "line 4: a row's type"),
        ({"rows": " N cost 2 1 0 0\n L cap"}, "ranked objectives"),
        ({"columns": " x what 1"}, "line 6: there is no row 'what'"),
        ({"columns": " x cap"}, "line 6: a line of COLUMNS"),
        ({"rhs": " B what 1"}, "no row 'what'"),
        ({"rhs": " B cap 1 000"}, "line 9"),
        ({"rhs": " B cap -1e30"}, "line 9: this infinity cannot be an upper bound"),
        ({"rhs": " B cost inf"}, "constant is infinite"),
        ({"tail": "BOUNDS\n UP B x"}, "a set, a column and a value"),
        ({"tail": "BOUNDS\n FR B x y"}, "'y' is not a number"),
        ({"tail": "BOUNDS\n LO B x inf"}, "cannot be a lower bound"),
        ({"tail": "BOUNDS\n XX B x 1"}, "'XX' is not a type of bound"),
        ({"tail": "BOUNDS\n SC B x 1"}, "semi-continuous"),
        ({"columns": " s 'MARKER' 'SOSORG'"}, "SOSORG makes a special ordered set"),
        ({"columns": " x cap 2,5"}, "line 6: the comma in '2,5'"),
        *[
            ({"columns": f" x cap {bad}"}, "line 6: .* is not a number")
            for bad in ("2x", "1_0", ".-5", "-", ".", "1.2.3", "nan", "inf", "٣", "0x10", "1e")
        ],
        ({"columns": " x cap 1/0"}, "zero denominator"),
        ({"head": "My first model\nNAME demo"}, "line 1: 'My first model' is not a section"),
        ({"head": "NAME demo\nOBJSENSE"}, "not followed by MAX or MIN"),
        ({"head": "NAME demo\nOBJSENSE\n UP"}, "line 3: the sense must be"),
        ({"head": "NAME demo\nOBJNAME cap"}, "line 2: OBJNAME gives 'cap'"),
        ({"tail": "WHATEVER\n x 1"}, "line 10: 'WHATEVER' is not a section"),
        ({"tail": "ENDATA\nNAME again"}, "follows ENDATA"),
        ({"tail": "ENDATA\nQUADOBJ\n x x 1"}, "QUADOBJ"),
        *[
            ({"tail": f"{section} cap\n x x 1"}, f"line 10: the section {section} .* not a linear")
            for section in ("QUADOBJ", "QCMATRIX", "CSECTION", "SOS", "INDICATORS", "USERCUTS")
        ],
    ],
)
def test_refusals(parts, complaint):
    with pytest.raises(InputError, match=complaint):
        read(text(**parts))


def test_many_warnings_of_a_kind_are_counted():
    heard = []
    from_text(
        text(tail="BOUNDS" + "".join(f"\n UP B x {k}" for k in range(11))),
        warn=heard.append,
        file="m.mps",
    )
    assert len(heard) == 4
    assert heard[-1] == "m.mps, 7 more warnings about repeated bounds"


def measured(numbers, end=""):
    """One entry on each line, as programs write them. A comment at each `end` bars bulk reading."""
    rows = "".join(f" L r{i}\n" for i in range(50))
    entries = "".join(f" x{k // 50} r{k % 50} {n}{end}\n" for k, n in enumerate(numbers))
    sides = "".join(f" rhs r{i} {n}{end}\n" for i, n in enumerate(numbers[:50]))
    return f"ROWS\n N cost\n{rows}COLUMNS\n{entries}RHS\n{sides}ENDATA\n"


def doubles(count):
    draw = random.Random(0)
    return [repr(draw.gauss(0, 1) * 10.0 ** draw.randint(-9, 17)) for _ in range(count)]


def test_printed_doubles_are_exact():
    numbers = [*doubles(2999), "0.0"]
    problem = read(measured(numbers))
    assert problem == read(measured(numbers, " $ one by one"))
    assert problem.row_upper == tuple(map(Fraction, numbers[:50]))
    entries = [a for terms in problem.column_terms for a in terms.values()]
    assert entries == list(map(Fraction, numbers[:-1]))


@pytest.mark.parametrize("odd", ["1_0", ".-5", "1.5e", "0x10", "١", "1e999999", "1/0", "1\n x0"])
def test_no_bad_number_hides_among_doubles(odd):
    numbers = doubles(300)
    numbers[77] = odd
    with pytest.raises(InputError, match=r"line 13[12]: "):
        read(measured(numbers))


@pytest.mark.parametrize(
    ("line", "changed", "complaint"),
    [
        (" x1 r27 ", " x1 r26 ", "line 131: column 'x1' has two entries in row 'r26'"),
        (" x1 r27 ", " x1 r99 ", "line 131: there is no row 'r99'"),
        (" rhs r9 ", " rhs r8 ", "line 364: row 'r8' has two entries in RHS"),
    ],
)
def test_bulk_reading_names_the_line(line, changed, complaint):
    with pytest.raises(InputError, match=complaint):
        read(measured(doubles(300)).replace(line, changed))
