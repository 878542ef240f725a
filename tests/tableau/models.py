"""Classic problems, and ways to run a method with its answer checked."""

from hypothesis import strategies as st

from exactlp import Basis, Problem
from exactlp.result import certify
from exactlp.tableau import Options, methods
from exactlp.tableau.events import Step
from exactlp.tableau.options import ON_DUAL, RULES, TARGETS

BEALE = Problem.from_arrays(
    ["-3/4", 150, "-1/50", 6],
    [["1/4", -60, "-1/25", 9], ["1/2", -90, "-1/50", 3], [0, 0, 1, 0]],
    row_upper=[0, 0, 1],
)
KUHN = Problem.from_arrays(
    [-2, -3, 1, 12],
    [[-2, -9, 1, 9], ["1/3", 1, "-1/3", -2], [2, 3, -1, -12]],
    row_upper=[0, 0, 2],
)
WYNDOR = Problem.build(
    maximize={"doors": 3, "windows": 5},
    rows={
        "plant1": ({"doors": 1}, "<=", 4),
        "plant2": ({"windows": 2}, "<=", 12),
        "plant3": ({"doors": 3, "windows": 2}, "<=", 18),
    },
)

any_options = st.builds(
    Options,
    rule=st.sampled_from(RULES),
    lexicographic=st.booleans(),
    alpha=st.sampled_from([0, "1/10", "1/2", 2]),
    patience=st.integers(0, 2),
    count_objective=st.booleans(),
    target=st.sampled_from(TARGETS),
    dual=st.sampled_from(ON_DUAL),
    epsilon=st.sampled_from([0, "1/1000", 5]),
)


def any_basis(problem):
    """Statuses at random: singular, miscounted, or at sides that do not exist."""
    counts = (problem.column_count, problem.row_count)
    return st.builds(Basis, *[st.tuples(*[st.integers(0, 3)] * count) for count in counts])


def klee_minty(n):
    matrix = [[2 * 10 ** (i - j) if j < i else int(i == j) for j in range(n)] for i in range(n)]
    costs = [10 ** (n - 1 - j) for j in range(n)]
    return Problem.from_arrays(costs, matrix, row_upper=[100**i for i in range(n)], sense="max")


def answer(result):
    return result.status, getattr(result, "objective", None)


def heard(problem, method="chretienne", **choices):
    """The checked result and the events of a run."""
    events = []
    outcome = methods.run(problem, method, Options(**choices), listener=events.append)
    return certify(problem, outcome, method), events


def only(kind, events):
    return [event for event in events if isinstance(event, kind)]


def moves(events):
    """The names of the entering and leaving variable of each step."""
    return [
        (step.before.variables[step.entering].name, step.before.variables[step.leaving].name)
        for step in only(Step, events)
    ]
