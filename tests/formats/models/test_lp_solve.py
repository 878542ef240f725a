"""lp_solve's own LP format: its traps, and random models against lp_solve itself."""

import random

import pytest

from exactlp import InputError, Problem
from exactlp.formats.models.files import to_text
from tests.formats.models.reading import quietly, read
from tests.formats.models.test_writing import command

PLAIN = Problem.build(maximize={"x": 3, "y": 2}, rows={"c": ({"x": 1, "y": 1}, "<=", 4)})


def text(more=""):
    return f"max: 3x + 2y;\nc: x + y <= 4;\n{more}"


@pytest.mark.parametrize(
    ("source", "warning"),
    [
        (text(), None),
        ("/* a; b */ MAXIMISE : 3 * x - -2 y; // c: x <= 1;\nc : 4 >= x + y;", None),
        ("max: 3x + 2y; c: 2x + 1 < x - y + 2 + 3;", None),
        ("/* Objective function */\nmax: +3 x+2y;\nc: +x +y <= 4;", None),
        ("/*\nROWS\n N a\nset up by me; */ max: 3x + 2y;\nc: x + y <= 4;", None),
        ("max: 3x /* a\\b */ + 2y; /*\nsubject to\nend\n*/ c: x + y <= 4;", None),
        ("/* Objective function */\nmax: +3 x +2 y;\nc: +x +y +10 <= 14;", "read as a constant"),
        ("3x + 2y;\nc: x + y <= 4;", "line 1: there is no max: or min:"),
        ("max: 3x + 2y;\nc: x y <= 4;", "line 2: 'y <= 4;' has no sign, so it is added"),
        (text("int z;"), "line 3: 'z' is in no constraint"),
        (text("0 x >= -1; x <= 1e30; sec ;"), None),
    ],
)
def test_spellings_of_one_model(source, warning):
    assert read(source, warning) == PLAIN


@pytest.mark.parametrize(
    ("more", "sides", "integer", "warning"),
    [
        ("-2x >= -6;", (0, 3), False, None),
        ("x + 1 = 3;", (2, 2), False, None),
        ("x <= 3; x <= 5; x >= -1; x >= -2;", (-1, 3), False, None),
        ("x >= -1e30; x <= 1e20;", (None, 10**20), False, None),
        ("-Inf <= x <= -2;", (None, -2), False, None),
        ("x >= -1e31;", (None, None), False, "lp_solve 5.5.2 ignores"),
        ("x <= -2;", (0, -2), False, "infeasible"),
        ("-9 <= x + 1 <= -4;", (-10, -5), False, "lp_solve 5.5.2 adds it"),
        ("free x;", (None, None), False, None),
        ("x <= 5;\nfree x;", (None, None), False, "line 4: 'x' is free, which replaces"),
        ("x >= 1;\nbin x;", (0, 1), True, "replaces its bounds"),
        ("int x;", (0, None), True, None),
        ("int x;\nbin x;", (0, None), True, "bin is ignored"),
    ],
)
def test_bounds_and_declarations(more, sides, integer, warning):
    assert read(text(more), warning) == PLAIN.changed(bounds={"x": sides}, integers={"x": integer})


def test_a_name_or_a_second_term_makes_a_constraint():
    problem = read(text("d: x >= 1; x + x >= 1; 2e1 >= y + 0 x; c: >= 2;"), "added up")
    assert problem.row_names == ("c", "d", "R3", "R4")
    assert problem.row("c") == (2, {"x": 1, "y": 1}, 4)
    assert problem.row("R4") == (None, {"y": 1}, 20)


@pytest.mark.parametrize(
    ("source", "complaint"),
    [
        (text("x >= 1"), "line 3: 'x >= 1' has no ';'"),
        (text("/* x"), "line 3: this comment has no end"),
        (text("x + y >= 1\nx - y <= 3;"), "line 3: .* a ';' may be missing"),
        ("max: x\nc: x <= 1;", "line 2: .* a ';' may be missing"),
        ("max 3x + 2y;\nc: x <= 1;", "line 1: 'max' needs a colon"),
        (text("x + y;"), "needs one relation or two"),
        (text("x + >= 1;"), "a sign has no term"),
        (text("3 (x + y) >= 1;"), "is not a term"),
        (text("2,5 x >= 1;"), "the comma in '2,5'"),
        (text("2 >= 1;"), "no column"),
        (text("0 x >= 1;"), "coefficient 0"),
        (text("d: <= 1;"), "no earlier constraint is named 'd'"),
        (text("c: <= 1;"), "already has this side"),
        (text("int x;\nx <= 1;"), "line 4: .* follows a declaration"),
        (text("sec x;"), "semi-continuous columns"),
        (text("sos2\ns: x:1, y:2;"), "special ordered sets"),
    ],
)
def test_refusals(source, complaint):
    with pytest.raises(InputError, match=complaint):
        read(source)


def test_it_is_not_written():
    with pytest.raises(InputError, match="only read"):
        to_text(PLAIN, "lp-solve")


def random_text(seed):
    """Every form of statement, with numbers that lp_solve prints exactly."""
    draw = random.Random(seed)
    names = ["x", "X", "y[1]", "e1", "a.b'", "int_", "w_{2}"]

    def signs():
        return draw.choice(["+", "-", " + ", " - ", "+ -", "--", " "])

    def term(name):
        return draw.choice(["", "2 ", ".5 ", "4*", "2e1 ", "1. * "]) + name

    def terms(count):
        """lp_solve itself misreads some constraints with no name that repeat a column."""
        parts = [term(unused.pop()) for _ in range(count)]
        parts += [f"{draw.randint(1, 9)} " for _ in range(draw.randint(0, 1))]
        return "".join(signs().replace(" ", "+", k == 0) + part for k, part in enumerate(parts))

    def relation():
        return draw.choice(["<=", ">=", "<", ">", "="])

    objective = "".join(signs() + term(name) for name in names)
    lines = [f"{draw.choice(['max:', 'min:', 'MINIMISE :', ''])} {objective}"]
    for k in range(draw.randint(1, 6)):
        label, number = draw.choice(["", f"r{k}: "]), draw.randint(-9, 9)
        unused = draw.choices(names, k=14) if label else draw.sample(names, 7) * 2
        lines += draw.choice(
            [
                [f"{label}{terms(3)} {relation()} {number}"],
                [f"{label}{number} {relation()} {terms(2)}"],
                [f"{label}{terms(1)} {relation()} {terms(1)}"],
                [f"{label}{number} <= {terms(2)} <= {number + 20}"],
                [f"r{k}: {terms(1)} >= {number}", f"r{k}: <= 40"],
            ]
        )
    for name in draw.sample(names, 4):
        low, high = draw.randint(-9, 2), draw.randint(3, 9)
        lines += draw.choice(
            [
                [f"{signs()}{term(name)} {relation()} {low}"],
                [f"{low} <= {term(name)} + 1 <= {high}"],
                [f"{name} <= {high}", f"{name} <= 5", f"{name} >= {low}", f"{name} >= -3"],
                [f"{name} >= -1e30", f"-{name} >= {low}"],
            ]
        )
    for kind in draw.sample(["int", "bin", "free", "Integer"], draw.randint(0, 3)):
        lines.append(f"{kind} {draw.choice([', ', ' ', ',']).join(draw.sample(names, 2))}")
    return "".join(line + draw.choice([";\n", "; // c\n", " /* ; */;\n"]) for line in lines)


@pytest.mark.parametrize("seed", range(60))
def test_lp_solve_reads_the_same(seed, tmp_path):
    source, ours = tmp_path / "typed.lp", quietly(random_text(seed))
    source.write_text(random_text(seed))
    copies = tmp_path / "copy.lp", tmp_path / "copy.mps"
    command("lp_solve", "-S1", "-parse_only", source, "-wlp", copies[0], "-wfmps", copies[1])
    for copy in copies:
        assert quietly(copy.read_text()) == ours
