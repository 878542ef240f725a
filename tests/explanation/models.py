"""Random problems with a wanted status, and the ways in which the tests change and solve them."""

from fractions import Fraction

from hypothesis import assume
from hypothesis import strategies as st

from exactlp import Problem, solve
from tests.support import small_problems

HAIR = Fraction(1, 10**30)
METHODS = st.sampled_from(["auto", "engine", "two-phase"])


@st.composite
def optima(draw):
    """Optimal results, planted at a point where many sides meet and many prices are zero."""
    small = st.integers(-2, 2)
    sign = draw(st.sampled_from([1, -1]))

    def sides_and_price(value):
        below, above = (draw(st.sampled_from([None, 0, 0, 1, 3])) for _ in range(2))
        price = draw(st.integers(-3 * (above == 0), 3 * (below == 0)))
        lower = None if below is None else value - below
        return lower, None if above is None else value + above, sign * price

    point = {f"x{j}": draw(small) for j in range(draw(st.integers(1, 4)))}
    bounds, costs, rows = {}, {}, {}
    for name, value in point.items():
        *bounds[name], costs[name] = sides_and_price(value)
    for i in range(draw(st.integers(0, 4))):
        terms = {name: Fraction(draw(small), draw(st.sampled_from([1, 1, 3]))) for name in point}
        lower, upper, price = sides_and_price(sum(a * point[name] for name, a in terms.items()))
        rows[f"r{i}"] = (lower, terms, upper)
        costs = {name: cost + price * terms[name] for name, cost in costs.items()}
    goal = {"minimize" if sign > 0 else "maximize": costs}
    problem = Problem.build(**goal, rows=rows, bounds=bounds, constant=draw(small))
    return solve(problem, draw(METHODS))


@st.composite
def results(draw, status):
    """Results of unplanted problems that happen to have this status."""
    result = solve(draw(small_problems()), draw(METHODS))
    assume(result.status == status)
    return result


def with_side(problem, row, side, value):
    lower, terms, upper = problem.row(row)
    sides = (lower if side == "upper" else value, terms, upper if side == "lower" else value)
    return problem.changed(rows={row: sides})


def optimum(problem):
    """The optimal value, or the status if there is none."""
    result = solve(problem)
    return getattr(result, "objective", result.status)


def is_feasible(problem):
    return solve(problem).status != "infeasible"


def meets(problem, point):
    """Whether a point is feasible, by plain arithmetic."""
    lines = [(c.lower, {name: 1}, c.upper) for name in point for c in [problem.column(name)]]
    for lower, terms, upper in [*lines, *map(problem.row, problem.row_names)]:
        value = sum(a * point[name] for name, a in terms.items())
        if (lower is not None and value < lower) or (upper is not None and value > upper):
            return False
    return True


def value_at(problem, point):
    return problem.constant + sum(problem.column(name).cost * x for name, x in point.items())
