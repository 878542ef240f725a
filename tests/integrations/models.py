"""Any problem, written in each modelling library as its users would write it.

Each library is imported where it is used, so that one can be tested where the others are missing.
"""

import math

import numpy as np

from exactlp import Problem

LIBRARIES = ("highspy", "pulp", "pyomo", "cvxpy", "linopy", "cobra")
PLAN = Problem.build(
    maximize={"x": 1, "y": 1, "z": -1},
    constant=7,
    rows={
        "first": ({"x": 3, "y": 1}, "<=", 1),
        "second": ({"x": -1, "y": -4}, ">=", -1),
        "link": ({"x": 1, "z": 1, "fixed": 1}, "=", 5),
        "loose": (-8, {"x": 1, "y": 1}, 9),
    },
    bounds={"y": (None, None), "z": (0, 8), "fixed": (2, 2)},
)
"""Its optimum and its duals are unique."""
OUTCOMES = {
    "max": PLAN,
    "min": PLAN.changed(sense="min", costs={"x": -1, "y": -1, "z": 1}),
    "infeasible": PLAN.changed(rows={"loose": (20, {"x": 1, "y": 1}, 30)}),
    "unbounded": PLAN.changed(rows={"open": ({"x": 1, "w": -1}, "<=", 4)}, costs={"w": 1}),
}
CARGO = Problem.build(
    maximize={"crates": 5, "drums": 4, "truck": -2, "sand": 1},
    rows={
        "weight": ({"crates": 6, "drums": 4, "sand": 3, "truck": -25}, "<=", 0),
        "room": ({"crates": 1, "drums": 2, "sand": 1}, "<=", 6),
    },
    bounds={"sand": (0, 2)},
    integers=["crates", "drums"],
    binaries=["truck"],
)
"""Its only optimum is 55/3, with 4 crates and 1/3 of sand. Its relaxation has a greater one."""
_WEIGHTS = np.random.default_rng(1).integers(20, 99, (3, 14)).tolist()
KNAPSACK = Problem.from_arrays(
    [sum(column) + 11 for column in zip(*_WEIGHTS)],
    _WEIGHTS,
    row_upper=[sum(row) // 2 for row in _WEIGHTS],
    column_upper=[1] * 14,
    integrality=1,
    sense="max",
)
"""Good points are easy to find, and the optimum takes a search to prove."""


def _columns(problem, number, missing=(None, None)):
    """The name, the bounds and the integrality of each."""
    for name in problem.column_names:
        bounds = zip(problem.column(name)[1:], missing)
        yield (
            name,
            [m if b is None else number(b) for b, m in bounds],
            name in problem.integer_names,
        )


def _objective(problem, variables, number):
    costs = (number(problem.column(name).cost) * v for name, v in variables.items())
    return sum(costs) + number(problem.constant)


def _sums(problem, variables, number):
    for name in problem.row_names:
        lower, terms, upper = problem.row(name)
        total = sum(number(terms.get(column, 0)) * v for column, v in variables.items())
        yield name, *(None if s is None else number(s) for s in (lower, upper)), total


def _relations(problem, variables, number):
    """A ranged row becomes two relations."""
    for name, lower, upper, total in _sums(problem, variables, number):
        if lower is not None and lower == upper:
            yield name, total == lower
            continue
        if lower is not None:
            yield name, total >= lower
        if upper is not None:
            yield name + "_upper" * (lower is not None), total <= upper


def in_highspy(problem, number=float):
    import highspy

    model = highspy.Highs()
    model.silent()
    for name, bounds, is_integer in _columns(problem, number, (-math.inf, math.inf)):
        kind = highspy.HighsVarType(int(is_integer))
        model.addVariable(*bounds, number(problem.column(name).cost), kind, name)
    for lower, terms, upper in zip(problem.row_lower, problem.row_terms, problem.row_upper):
        sides = -math.inf if lower is None else lower, math.inf if upper is None else upper
        model.addRow(*map(float, sides), len(terms), list(terms), list(map(float, terms.values())))
    model.changeObjectiveOffset(number(problem.constant))
    if problem.sense == "max":
        model.setMaximize()
    return model


def pulp_variable(model, *arguments):
    import pulp

    return getattr(model, "add_variable", pulp.LpVariable)(*arguments)


def in_pulp(problem, number=float):
    import pulp

    model = pulp.LpProblem("plan", pulp.LpMaximize if problem.sense == "max" else pulp.LpMinimize)
    variables = {
        name: pulp_variable(model, name, *bounds, "Integer" if is_integer else "Continuous")
        for name, bounds, is_integer in _columns(problem, number)
    }
    model += _objective(problem, variables, number)
    for name, relation in _relations(problem, variables, number):
        model += relation, name
    return model


def in_pyomo(problem, number=float):
    import pyomo.environ as pyo

    model = pyo.ConcreteModel()
    for name, bounds, is_integer in _columns(problem, number):
        domain = pyo.Integers if is_integer else pyo.Reals
        model.add_component(name, pyo.Var(bounds=tuple(bounds), within=domain))
    variables = {name: model.component(name) for name in problem.column_names}
    sense = pyo.maximize if problem.sense == "max" else pyo.minimize
    model.goal = pyo.Objective(expr=_objective(problem, variables, number), sense=sense)
    for name, lower, upper, total in _sums(problem, variables, number):
        if (lower, upper) != (None, None):
            model.add_component(name, pyo.Constraint(expr=(lower, total, upper)))
    if not problem.integers:
        model.dual, model.rc = (pyo.Suffix(direction=pyo.Suffix.IMPORT) for _ in range(2))
    return model


def in_cvxpy(problem, number=float):
    import cvxpy as cp

    variables, relations = {}, []
    for name, bounds, is_integer in _columns(problem, number, (-np.inf, np.inf)):
        if is_integer and bounds == [0, 1]:
            variables[name] = cp.Variable(name=name, boolean=True)
        elif is_integer:  # CVXPY 1.6 takes one attribute at most.
            variables[name] = variable = cp.Variable(name=name, integer=True)
            relations += [variable >= bounds[0], variable <= bounds[1]]
        else:
            variables[name] = cp.Variable(name=name, bounds=bounds)
    relations += [relation for _, relation in _relations(problem, variables, number)]
    goal = cp.Maximize if problem.sense == "max" else cp.Minimize
    return cp.Problem(goal(_objective(problem, variables, number)), relations)


def in_linopy(problem, number=float):
    """linopy takes no constant in the objective, so that is the cost of a column fixed at 1."""
    import linopy

    model = linopy.Model()
    variables = {
        name: model.add_variables(*bounds, name=name, integer=is_integer)
        for name, bounds, is_integer in _columns(problem, number, (-np.inf, np.inf))
    }

    def total(terms):
        pairs = [(number(a), variables[name].at[()]) for name, a in terms.items()]
        return sum((a * v for a, v in pairs[1:]), pairs[0][0] * pairs[0][1]).to_linexpr()

    for name in problem.row_names:
        lower, terms, upper = problem.row(name)
        left = total(terms or {problem.column_names[0]: 0})
        if lower is not None:
            model.add_constraints(left, "=" if lower == upper else ">=", number(lower), name=name)
        if upper is not None and upper != lower:
            model.add_constraints(left, "<=", number(upper), name + "_upper" * (lower is not None))
    costs = {name: problem.column(name).cost for name in problem.column_names}
    if problem.constant:
        variables["one"], costs["one"] = model.add_variables(1, 1, name="one"), problem.constant
    model.add_objective(total(costs), sense=problem.sense)
    return model


def in_cobra(problem, number=float):
    """A reaction for each continuous column, and a metabolite for each row."""
    import cobra

    model, variables = cobra.Model("plan"), {}
    model.add_metabolites([cobra.Metabolite(name) for name in problem.row_names])
    for name, (lower, upper), is_integer in _columns(problem, number, (-math.inf, math.inf)):
        if is_integer:
            bounds = {"lb": lower, "ub": None if upper == math.inf else upper}
            variables[name] = model.problem.Variable(name, type="integer", **bounds)
            model.add_cons_vars(variables[name])
        else:
            model.add_reactions([cobra.Reaction(name, lower_bound=lower, upper_bound=upper)])
            variables[name] = model.reactions.get_by_id(name).flux_expression
    model.solver.update()
    for name in problem.row_names:
        lower, terms, upper = problem.row(name)
        row = model.constraints[name]
        row.lb = row.ub = None
        row.lb, row.ub = (None if side is None else number(side) for side in (lower, upper))
        for column, a in terms.items():
            if column in model.reactions:
                model.reactions.get_by_id(column).add_metabolites({name: number(a)})
            else:
                row.set_linear_coefficients({variables[column]: number(a)})
    goal = _objective(problem, variables, number)
    model.objective = model.problem.Objective(goal, direction=problem.sense)
    return model
