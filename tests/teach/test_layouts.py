"""The three layouts, against tableaux that are worked out without exactlp."""

import re
from fractions import Fraction

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import exactlp
from exactlp.tableau.options import METHODS
from exactlp.teach import Board, Options, trace
from tests.support import run, small_problems
from tests.teach.support import TEXTBOOK, TYPED, Parsed, flat, textbook

M = sympy.Symbol("M")


def expression(text):
    text = re.sub(r"([sa])\((\w+)\)", r"\1_\2", re.sub(r"[\[\]]", " ", text.translate(TYPED)))
    return sympy.sympify(re.sub(r"(?<=[\w)]) +(?=[A-Za-z(])", "*", text.strip()))


def full_tableaux(text):
    """Each as its basic variables, its column heads, and a matrix with the values last."""
    found = []
    for paragraph in text.split("\n\n"):
        lines = [line.split("│") for line in paragraph.splitlines() if "│" in line]
        if lines:
            head, *rows = [row for row in lines if "ratio" not in row[0]]
            cells = [
                re.split(r" {2,}", re.sub(r"[\[\]]", " ", r[1]).strip()) + r[2:3] for r in rows
            ]
            found.append(
                (
                    [row[0].strip().translate(TYPED) for row in rows],
                    head[1].translate(TYPED).split(),
                    sympy.Matrix([list(map(expression, row)) for row in cells]),
                )
            )
    return found


def dictionaries(text):
    """Each as a list of (variable, expression)."""
    found = []
    for paragraph in text.split("\n\n"):
        if re.search(r"(?m)^ z +=", paragraph):
            lines = [line.split("│")[0].split(" = ") for line in paragraph.splitlines()]
            found.append([tuple(map(expression, line)) for line in lines if len(line) == 2])
    return found


def eliminated(first, heads, bases):
    """The tableau of each basis: the first one times the inverse of that basis's columns."""
    first = sympy.Matrix(first)
    inverses = [first[:, [heads.index(name) for name in basis]].inv() for basis in bases]
    return [(basis, heads, (inverse * first).expand()) for basis, inverse in zip(bases, inverses)]


def test_wyndor_in_the_full_layout():
    heads = ["z", "x1", "x2", "x3", "x4", "x5"]
    first = [[1, -3, -5, 0, 0, 0, 0], [0, 1, 0, 1, 0, 0, 4], [0, 0, 2, 0, 1, 0, 12]]
    first.append([0, 3, 2, 0, 0, 1, 18])
    bases = [["z", "x3", "x4", "x5"], ["z", "x3", "x2", "x5"], ["z", "x3", "x2", "x1"]]
    expected = eliminated(first, heads, bases)
    assert list(expected[-1][2][0, :]) == [1, 0, 0, 0, Fraction(3, 2), 1, 36]
    printed = run("trace", TEXTBOOK / "wyndor.lp", "--layout", "full", "--slacks", "x").stdout
    assert full_tableaux(printed) == expected
    board = Board(textbook("wyndor"), layout="full", slacks="x")
    shown = [repr(board), repr(board.pivot("x2", "x4")), repr(board.pivot("x₁"))]
    assert full_tableaux("\n\n".join(shown)) == expected


def test_taha_by_big_m_in_the_full_layout():
    heads = ["z", "x1", "x2", "a(e)", "a(g)", "x3", "x4"]
    first = [[1, -4, -1, -M, -M, 0, 0, 0], [0, 3, 1, 1, 0, 0, 0, 3], [0, 4, 3, 0, 1, -1, 0, 6]]
    first.append([0, 1, 2, 0, 0, 0, 1, 4])
    bases = ["z a(e) a(g) x4", "z x1 a(g) x4", "z x1 x2 x4", "z x1 x2 x3"]
    traced = trace(textbook("taha"), "big-m", layout="full", slacks="x")
    assert full_tableaux(traced.text(200)) == eliminated(first, heads, list(map(str.split, bases)))


def test_chvatals_dictionaries():
    z, x1, x2, x3, x4, x5, x6 = sympy.symbols("z x1:7")
    lines = [
        (x4, 5 - 2 * x1 - 3 * x2 - x3),
        (x5, 11 - 4 * x1 - x2 - 2 * x3),
        (x6, 8 - 3 * x1 - 4 * x2 - 2 * x3),
        (z, 5 * x1 + 4 * x2 + 3 * x3),
    ]
    expected = [lines]
    for entering, leaving in ((x1, x4), (x3, x6)):
        (solved,) = sympy.solve(dict(lines)[leaving] - leaving, entering)
        lines = [
            (entering, solved) if name == leaving else (name, line.subs(entering, solved).expand())
            for name, line in lines
        ]
        expected.append(lines)
    assert lines[-1] == (z, 13 - 3 * x2 - x4 - x6)
    traced = trace(textbook("chvatal"), layout="dictionary", slacks="x")
    assert dictionaries(traced.text()) == expected
    assert r"\fbox{$\frac{1}{2}$ $x_{3}$}" in traced.latex()


@settings(max_examples=20)
@given(small_problems(3, 3), st.sampled_from(["dual-simplex", "big-m", "two-phase"]))
def test_a_full_tableau_and_its_dictionary_are_the_same_equations(problem, method):
    texts = [trace(problem, method, layout=layout).text(999) for layout in ("full", "dictionary")]
    texts = [re.sub(r"\(([^ ()]+(?:\(\w+\))?) ([−+]) ([\d/]+)\)", r"(\1\2\3)", t) for t in texts]
    for (basics, heads, matrix), lines in zip(
        full_tableaux(texts[0]), dictionaries(texts[1]), strict=True
    ):
        spent = {expression(h): 0 for h in heads if h.startswith("a(") and h not in basics}
        rows = matrix * sympy.Matrix([*map(expression, heads), -1])
        equations = {expression(name): row.subs(spent) for name, row in zip(basics, rows)}
        assert {name: (name - line).expand() for name, line in lines} == {
            name: row.expand() for name, row in equations.items()
        }


def test_blands_rule_takes_x2_before_x10_wherever_the_file_has_them(tmp_path):
    file = tmp_path / "order.lp"
    file.write_text("max z = x10 + x9 + x2\ns.t. x10 + x9 + x2 <= 1\nx2, x9, x10 >= 0\n")
    problem = exactlp.read(file)
    traced = trace(problem, options=Options(rule="bland"))
    assert problem.column_names == ("x10", "x9", "x2")
    assert [step.entering for step in traced.steps] == ["x2"]
    assert (traced.result.problem, traced.result.primal["x2"]) == (problem, 1)
    assert "x₂ + x₉ + x₁₀ ≤ 1" in traced.text()
    assert "$x_{10}$" in traced.latex()
    assert "<i>x</i><sub>10</sub>" in traced.html()


@settings(max_examples=40)
@given(small_problems(4, 4), st.sampled_from(METHODS))
def test_a_shuffled_model_has_the_same_steps_and_a_proof_in_its_own_order(problem, method):
    rows, columns = range(problem.row_count), range(problem.column_count)
    turned = problem.restricted(rows[::-1], columns[::-1])
    traced = trace(turned, method)
    assert traced.steps == trace(problem, method).steps
    assert traced.result.problem == turned


def test_names_that_would_look_alike_get_no_subscript():
    text = trace(exactlp.Problem.build(minimize={"x1": 1, "x_1": 1, "y_2": 1})).text()
    assert "x1 + x_1 + y₂" in text


def test_an_equations_slack_is_said_to_be_fixed_beside_optimal():
    text = flat(trace(textbook("taha")))
    assert "z 17/5 │ −7/5 1/5" in text
    assert "Optimal: no column can lower z. Raising s(e) would, but it is fixed." in text
    assert not re.search(r"\d\.\d", text)


def test_the_weights_of_the_proof_are_the_shadow_prices():
    text = flat(trace(textbook("wyndor")))
    assert "are 0 for plant1, 3/2 for plant2 and 1 for plant3" in text
    assert "3/2 × plant2 2 x₂ ≤ 12 1 × plant3 3 x₁ + 2 x₂ ≤ 18" in text


@pytest.mark.parametrize("method", METHODS)
def test_only_the_methods_that_use_the_partition_speak_of_it(method):
    for subject in (textbook("taha"), textbook("radiation"), "s1"):
        traced = trace(subject, method)
        for text in (traced.text(), Parsed(traced.html()).text):
            assert bool(re.search("C[⁺⁻]", text)) == (method in ("chretienne", "composite"))
    page = trace(textbook("wyndor"), method).html()
    assert (page.count('class="chart"'), "C⁻" in page) == (1, False)
