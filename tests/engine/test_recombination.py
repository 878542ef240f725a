"""Nearly dependent free columns and equalities are replaced, and proofs carry back."""

from fractions import Fraction
from random import Random

import pytest

import exactlp
from exactlp import Basis, Problem
from exactlp.engine.recombination import Recombination
from exactlp.engine.vertex import Vertex
from exactlp.model.basis import AT_LOWER, BASIC
from exactlp.model.control import Control
from exactlp.result import certify
from tests.support import CORPUS, needs_corpus

THIRD = Fraction("0.333333333")
FREE = (None, None)


def with_free_columns(third=THIRD, **rows):
    """The column of v is a third of that of u, but for rounding."""
    rows = {"a": ({"u": 3, "v": 1, "x": 1}, "=", 3), "b": ({"u": 1, "v": third}, "<=", 2), **rows}
    problem = Problem.build(
        maximize={"u": 1, "v": "0.333333334", "x": -1}, rows=rows, bounds={"u": FREE, "v": FREE}
    )
    return problem, ["u", *list(rows)[1:]]


def with_equalities(right):
    """Row b is a third of row a, but for rounding."""
    rows = {"a": ({"x": 3, "y": 1}, "=", 3), "b": ({"x": 1, "y": THIRD}, "=", right)}
    return Problem.build(minimize={"y": 1}, rows=rows), ["x", "b"]


def recombination(problem, basic):
    names = problem.column_names + problem.row_names
    basis = Basis.of(problem, [BASIC if name in basic else AT_LOWER for name in names])
    return Recombination(Vertex(problem, basis, Control()))


@pytest.mark.parametrize(
    ("case", "status"),
    [
        (with_free_columns(), "unbounded"),
        (with_free_columns(c=({"u": 1, "v": THIRD, "x": 2}, "=", "0.5")), "unbounded"),
        (with_free_columns(c=({"u": 1, "v": THIRD}, ">=", "0.5")), "optimal"),
        (with_equalities("0.9999999995"), "optimal"),
        (with_equalities("1.0000000005"), "infeasible"),
    ],
)
def test_a_proof_for_the_new_problem_carries_back(case, status):
    problem, change = case[0], recombination(*case)
    assert change
    new = exactlp.solve(change.problem(), "chretienne")
    proposal = change.undone(new.proposal.proof, new.basis)
    result = certify(problem, proposal, "engine")
    assert result.status == status
    if status == "optimal":
        again = exactlp.solve(problem, "chretienne", start=proposal.basis)
        assert (again.pivots, again.objective) == (0, result.objective)


def test_the_sum_that_nearly_cancels_is_magnified():
    row = recombination(*with_equalities("0.9999999995")).problem().row("b")
    assert Fraction(1, 2) < abs(row.terms["y"]) < 2
    assert abs(row.terms.get("x", 0)) < 1e-9


@pytest.mark.parametrize("third", [Fraction(1, 3), Fraction("0.3")])
def test_an_exact_dependence_and_a_plain_independence_are_left_alone(third):
    assert not recombination(*with_free_columns(third))


def test_a_basis_that_uses_part_of_a_sum_is_not_carried_back():
    problem, basic = with_free_columns()
    change = recombination(problem, basic)
    partial = Basis.of(problem, [AT_LOWER, BASIC, AT_LOWER, AT_LOWER, BASIC])
    proof = exactlp.solve(change.problem(), "chretienne").proposal.proof
    assert change.undone(proof, partial).basis is None


def test_the_engine_recombines_a_large_basis(monkeypatch):
    """The last equality is the mean of three others, rounded. A planted point meets them all."""
    random, size = Random(0), 120
    matrix = [[random.randint(-9, 9) for _ in range(2 * size)] for _ in range(size)]
    matrix.append([round(Fraction(sum(column), 3), 11) for column in zip(*matrix[:3])])
    sums = [sum(row) for row in matrix]
    costs = [random.randint(1, 9) for _ in matrix[0]]
    undone, proposals = Recombination.undone, []

    def spy(*arguments):
        proposals.append(undone(*arguments))
        return proposals[-1]

    monkeypatch.setattr(Recombination, "undone", spy)
    result = exactlp.solve(Problem.from_arrays(costs, matrix, sums, sums))
    assert result.status == "optimal"
    assert result.proposal.proof is proposals[-1].proof


@needs_corpus
@pytest.mark.filterwarnings("ignore:the exact answer")
def test_l30_is_proven():
    assert exactlp.solve(exactlp.read(CORPUS / "frontier" / "l30.mps.gz")).objective == 0
