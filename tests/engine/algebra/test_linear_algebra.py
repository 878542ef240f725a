"""The three exact solvers, against planted solutions and each other."""

import sys
from random import Random

import pytest
from gmpy2 import mpq, mpz
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.families import hilbert
from exactlp import Problem
from exactlp.engine.algebra.factors import Factors
from exactlp.engine.algebra.integer_system import IntegerSystem
from exactlp.engine.algebra.lifting import IllConditioned, NumericLifting
from exactlp.engine.algebra.lu import OverBudget, SparseLU
from exactlp.engine.algebra.padic import PadicLifting
from exactlp.engine.algebra.reconstruction import ContinuedFraction
from exactlp.engine.algebra.triangular import torn
from exactlp.model.control import Control
from tests.support import small_problems


def random_rows(size, digits, seed=0):
    random = Random(seed)

    def number():
        return mpq(random.randint(-(10**digits), 10**digits), random.choice([1, 3, 10, 1000]))

    places = [{i, *random.sample(range(size), min(size, 6))} for i in range(size)]
    return [{j: number() or mpq(1) for j in row} for row in places]


def times(rows, point):
    return [sum(a * point[j] for j, a in row.items()) for row in rows]


def basis_times(problem, values):
    n = problem.column_count
    return [
        sum(a * values.get(j, 0) for j, a in terms.items()) - values.get(n + i, 0)
        for i, terms in enumerate(problem.row_terms)
    ]


def assert_solves_both_ways(problem, factors):
    m, n = problem.row_count, problem.column_count
    assert len(factors.basic) == m
    sides = {i: mpq(i - 2, 3) for i in range(m)}
    values = factors.solve(sides)
    assert set(values) <= set(factors.basic)
    assert basis_times(problem, values) == list(sides.values())
    costs = {v: mpq(v + 1, 7) for v in factors.basic}
    y = factors.solve_transposed(costs)
    for v, cost in costs.items():
        column = problem.column_terms[v] if v < n else {v - n: -1}
        assert sum(a * y.get(i, 0) for i, a in column.items()) == cost


@pytest.mark.parametrize("solver", [NumericLifting, PadicLifting])
@pytest.mark.parametrize("digits", [1, 14, 30, 120])
@pytest.mark.parametrize("side", [mpq(1), mpq(10) ** 400, mpq(1, 7**90)])
def test_lifting_is_exact_for_numbers_of_any_length(solver, digits, side):
    rows = random_rows(25, digits)
    sides = [side * (i - 3) for i in range(25)]
    lifter = solver(IntegerSystem(rows, Control()))
    point = lifter.solve(sides)
    assert times(rows, point) == sides
    for hint in (point.denominator, mpz(10) ** 50 + 1):
        assert list(lifter.solve(sides, hint)) == list(point)


def test_a_long_solution_is_completed_from_few_of_its_entries():
    rows = random_rows(460, 12)
    seeds, pivots = torn(rows)
    assert sorted(seeds + [j for _, j in pivots]) == list(range(460))
    assert len(seeds) < 460 // 2
    sides = [mpq(i, 7) for i in range(460)]
    point = NumericLifting(IntegerSystem(rows, Control())).solve(sides)
    assert times(rows, point.values) == [side * point.denominator for side in sides]


def test_an_approximation_is_as_good_as_asked():
    lifter = NumericLifting(IntegerSystem(random_rows(40, 5), Control()))
    sides = [mpq(1)] * 40
    errors = [abs(a - b) for a, b in zip(lifter.approximate(sides, 200), lifter.solve(sides))]
    assert 0 < max(errors) < mpq(1, 2**200)


def test_columns_of_wildly_different_scale_are_balanced():
    rows = [
        {j: a * mpq(10) ** (j % 7 * 20 - 60) for j, a in row.items()} for row in random_rows(40, 3)
    ]
    system, sides = IntegerSystem(rows, Control()), [mpq(i, 3) for i in range(40)]
    with pytest.raises(IllConditioned):
        NumericLifting(system).probe()
    assert times(rows, NumericLifting(system.balanced()).solve(sides)) == sides


def test_doubles_own_up_to_a_hilbert_matrix_and_primes_solve_it():
    rows = [dict(enumerate(map(mpq, row))) for row in hilbert(30)]
    system = IntegerSystem(rows, Control())
    with pytest.raises(IllConditioned):
        NumericLifting(system).probe()
    assert times(rows, PadicLifting(system).solve([mpq(1)] * 30)) == [1] * 30


@given(st.fractions(max_denominator=10**40), st.integers(5, 60))
def test_a_denominator_is_found_from_digits_in_any_portions(value, portion):
    search, before = ContinuedFraction(), 0
    for bits in range(portion, 500, portion):
        scaled = (value.numerator << bits) // value.denominator
        found = search.extend(portion, mpz(scaled - (before << portion)), mpz(1))
        before = scaled
    assert found == value.denominator


def test_a_long_denominator_is_found_by_its_leading_bits():
    value, search, before = mpq(3**4000, 7**2500), ContinuedFraction(), 0
    for bits in range(300, 15_000, 300):
        scaled = (value.numerator << bits) // value.denominator
        found = search.extend(300, scaled - (before << 300), mpz(1))
        before = scaled
    assert found == value.denominator


@pytest.mark.parametrize("factorise", [SparseLU, Factors])
@given(small_problems(6, 6), st.data())
def test_any_choice_of_variables_is_mended_into_a_basis(factorise, problem, data):
    variables = range(problem.column_count + problem.row_count)
    chosen = [v for v in variables if data.draw(st.booleans())]
    assert_solves_both_ways(problem, factorise(problem, chosen, Control()))


@pytest.mark.parametrize("kind", ["regular", "long", "singular", "too few", "ill-conditioned"])
def test_a_dense_basis_is_solved_past_the_budget_of_elimination(kind):
    random = Random(1)
    matrix = [[random.randint(-(10**9), 10**9) for _ in range(40)] for _ in range(40)]
    if kind == "long":
        matrix = [[a * 10**50 + 1 for a in row] for row in matrix]
    if kind == "singular":
        matrix[7] = [a + b for a, b in zip(matrix[1], matrix[2])]
    if kind == "ill-conditioned":
        matrix = [[a + mpq(1, 10**50) for a in row] for row in hilbert(40)]
    problem = Problem.from_arrays([0] * 40, matrix)
    chosen = range(37 if kind == "too few" else 40)
    with pytest.raises(OverBudget):
        SparseLU(problem, chosen, Control(), budget=5000)
    factors = Factors(problem, chosen, Control())
    assert len(factors.columns) == {"singular": 39, "too few": 37}.get(kind, 40)
    assert_solves_both_ways(problem, factors)
    assert factors.is_beyond_doubles == (kind == "ill-conditioned")


@pytest.mark.parametrize("core", [30, 70])
def test_long_chains_on_both_sides_of_a_core_are_solved_without_scipy(core, monkeypatch):
    monkeypatch.setitem(sys.modules, "scipy.sparse", None)
    random, size = Random(2), core + 40

    def is_present(i, j):
        return 0 <= i - j <= 2 or (min(i, j) >= 20 and max(i, j) < 20 + core)

    places = range(size)
    matrix = [[random.uniform(-1, 1) * is_present(i, j) for j in places] for i in places]
    problem = Problem.from_arrays([0] * size, matrix)
    factors = Factors(problem, places, Control())
    assert factors.columns == list(places)
    assert not factors.is_beyond_doubles
    assert_solves_both_ways(problem, factors)
