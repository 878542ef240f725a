"""Drivers for the modelling libraries."""

import shutil
from math import inf
from pathlib import Path

from tests.real_tools.models import named
from tests.real_tools.programs import cbc_answer, glpk_answer


def python_mip(model):
    import mip

    m = mip.Model("m", mip.MAXIMIZE if model.maximize else mip.MINIMIZE, mip.CBC)
    x = [
        m.add_var(c.name or "", c.lower, c.upper, var_type="I" if c.integer else "C")
        for c in model.columns
    ]
    for row in model.rows:
        terms = mip.xsum(a * x[j] for j, a in row.terms.items())
        for k, (relation, side) in enumerate(row.halves()):
            m.add_constr(_related(terms, relation, side), row.name + "_2" * k if row.name else "")
    costs = mip.xsum(c.cost * v for c, v in zip(model.columns, x))
    m.objective = (mip.maximize if model.maximize else mip.minimize)(costs + model.constant)
    m.write("model.lp")
    m.write("model.mps")
    if m.optimize() == mip.OptimizationStatus.OPTIMAL:
        m.write("memory.sol")


def _related(terms, relation, side):
    return (
        terms == side if relation == "=" else terms <= side if relation == "<=" else terms >= side
    )


def ortools(model):
    from ortools.linear_solver import pywraplp

    s = pywraplp.Solver.CreateSolver("SCIP" if model.is_integer else "GLOP")
    x = [s.Var(c.lower, c.upper, c.integer, c.name or "") for c in model.columns]
    for row in model.rows:
        constraint = s.Constraint(row.lower, row.upper, row.name or "")
        for j, a in row.terms.items():
            constraint.SetCoefficient(x[j], a)
    for column, variable in zip(model.columns, x):
        s.Objective().SetCoefficient(variable, column.cost)
    s.Objective().SetOffset(model.constant)
    s.Objective().SetOptimizationDirection(model.maximize)
    for hidden in (False, True):
        stem = "model.obfuscated" if hidden else "model"
        Path(f"{stem}.lp").write_text(s.ExportModelAsLpFormat(hidden))
        Path(f"{stem}.mps").write_text(s.ExportModelAsMpsFormat(False, hidden))
    if s.Solve() == s.OPTIMAL:  # It has no solution file, so people print a list.
        lines = [f"{variable.name()} = {variable.solution_value()}\n" for variable in x]
        Path("memory.txt").write_text(f"objective {s.Objective().Value()}\n" + "".join(lines))


def pulp(model):
    import pulp

    def finite(side):
        return side if abs(side) < inf else None

    p = pulp.LpProblem("m", pulp.LpMaximize if model.maximize else pulp.LpMinimize)
    x = [
        pulp.LpVariable(
            c.name or f"x{j}",
            finite(c.lower),
            finite(c.upper),
            pulp.LpInteger if c.integer else pulp.LpContinuous,
        )
        for j, c in enumerate(model.columns)
    ]
    p += pulp.lpSum(c.cost * v for c, v in zip(model.columns, x)) + model.constant
    for row in model.rows:
        terms = pulp.lpSum(a * x[j] for j, a in row.terms.items())
        for k, (relation, side) in enumerate(row.halves()):
            p.addConstraint(_related(terms, relation, side), row.name and row.name + "_2" * k)
    p.writeLP("model.lp")
    p.writeMPS("model.mps")
    p.writeMPS("model.objsense.mps", with_objsense=True)
    p.solve(pulp.COIN_CMD(path=shutil.which("cbc"), keepFiles=True, msg=False))
    Path("m-pulp.sol").rename("memory.sol")
    Path("m-pulp.mps").rename("model.renamed.mps")


def pyomo(model):
    import pyomo.environ as pe

    m = pe.ConcreteModel()
    x = []
    for j, c in enumerate(model.columns):
        x.append(pe.Var(bounds=(c.lower, c.upper), domain=pe.Integers if c.integer else pe.Reals))
        m.add_component(c.name or f"x{j}", x[-1])
    for i, row in enumerate(model.rows):
        terms = sum(a * x[j] for j, a in row.terms.items())
        sides = (row.lower, terms, row.upper)
        m.add_component(row.name or f"r{i}", pe.Constraint(expr=sides))
    costs = sum(c.cost * v for c, v in zip(model.columns, x)) + model.constant
    m.total = pe.Objective(expr=costs, sense=pe.maximize if model.maximize else pe.minimize)
    for suffix in ("lp", "mps"):
        m.write(f"model.{suffix}", io_options={"symbolic_solver_labels": True})
        m.write(f"model.generic.{suffix}")
    glpk_answer(model, "of-model.lp", "--lp", "model.lp")
    cbc_answer(model, "of-model.generic.lp", "model.generic.lp")


def linopy(model):
    import linopy

    m = linopy.Model()
    x = [m.add_variables(c.lower, c.upper, integer=c.integer, **named(c)) for c in model.columns]
    for row in model.rows:
        terms = m.linexpr(*[(a, x[j]) for j, a in row.terms.items()])
        for k, (relation, side) in enumerate(row.halves()):
            m.add_constraints(terms, relation, side, name=row.name and row.name + "_2" * k)
    costs = m.linexpr(*[(c.cost, v) for c, v in zip(model.columns, x)])
    m.add_objective(costs, sense="max" if model.maximize else "min")  # It takes no constant.
    m.to_file("model.lp", progress=False)
    m.to_file("model.mps", progress=False)
    m.to_file("model.named.lp", explicit_coordinate_names=True, progress=False)
    kept = {"solution_fn": "memory.sol", "problem_fn": "solved.lp", "keep_files": True}
    m.solve("highs", io_api="lp", progress=False, **kept)
