"""Has one tool save and solve the models: `python -m tests.real_tools.drivers TOOL FOLDER COUNT`.

Each tool gets a process of its own, as OR-Tools and highspy cannot share one. In a folder for each
seed it leaves `model.*` files, its answers to the model in memory as `memory.*`, and its answers
to each saved file, read back, as `of-FILE.*`. A file that the tool was only given is `given.*`.
"""

import os
import shutil
import subprocess
import sys
from contextlib import suppress
from math import inf
from pathlib import Path

from tests.real_tools.models import model as seeded
from tests.real_tools.models import source_lp, source_mps


def program(*words):
    return subprocess.run(words, capture_output=True, check=False, timeout=60).stdout


def given_lp(model):
    """For a model with no names: an LP file as a person writes it, in which rows have none."""
    if "missing" not in model.naming:
        return []
    Path("given.lp").write_text(source_lp(model))
    return ["given.lp"]


def named(item, **keys):
    """The keyword that names a row or a column, if it has a name."""
    return {key: item.name for key in keys or ["name"] if item.name}


def gurobi(model):
    import gurobipy as gp

    def answer(m, stem):
        m.optimize()
        m.write(f"{stem}.json")
        if m.Status == gp.GRB.OPTIMAL:
            m.Params.JSONSolDetail = 1
            for suffix in ["sol", "detail.json", "attr"] + ["bas"] * (not m.IsMIP):
                m.write(f"{stem}.{suffix}")

    m = gp.Model("m")
    x = [
        m.addVar(c.lower, c.upper, c.cost, "I" if c.integer else "C", **named(c))
        for c in model.columns
    ]
    for row in model.rows:
        terms = gp.LinExpr([(a, x[j]) for j, a in row.terms.items()])
        if row.is_ranged:
            m.addRange(terms, row.lower, row.upper, **named(row))
        else:
            ((relation, side),) = row.halves()
            m.addLConstr(terms, relation[0], side, **named(row))
    m.ModelSense, m.ObjCon = -1 if model.maximize else 1, model.constant
    for suffix in ("lp", "mps", "rlp", "rew"):
        m.write(f"model.{suffix}")
    answer(m, "memory")
    # Only a range that is read from a file gets a helper column which that file lacks.
    sense = "OBJSENSE\n MAX\nROWS" if model.maximize else "ROWS"
    Path("given.mps").write_text(source_mps(model, -1).replace("ROWS", sense, 1))
    for file in ("model.lp", "given.mps", *given_lp(model)):
        with suppress(gp.GurobiError):
            answer(gp.read(file), f"of-{file}")


def cplex(model):
    import cplex

    def start():
        c = cplex.Cplex()
        for stream in ("log", "results", "warning", "error"):
            getattr(c, f"set_{stream}_stream")(None)
        c.parameters.threads.set(1)
        return c

    def answer(c, stem):
        c.solve()
        with suppress(cplex.exceptions.CplexSolverError):  # Presolve can leave it no solution.
            c.solution.write(f"{stem}.sol")
            if c.solution.get_status() == c.solution.status.optimal:
                c.solution.basis.write(f"{stem}.bas")

    c = start()
    for column in model.columns:
        keys = {"types": "I" if column.integer else "C"} if model.is_integer else {}
        keys |= {"names": [column.name]} if column.name else {}
        c.variables.add([column.cost], [column.lower], [column.upper], **keys)
    for row in model.rows:
        relation, side = row.halves()[0]
        c.linear_constraints.add(
            [[list(row.terms), list(row.terms.values())]],
            "R" if row.is_ranged else {"=": "E", "<=": "L", ">=": "G"}[relation],
            [side],
            [row.upper - row.lower if row.is_ranged else 0],
            **({"names": [row.name]} if row.name else {}),
        )
    c.objective.set_sense(-1 if model.maximize else 1)
    c.objective.set_offset(model.constant)
    for suffix in ("lp", "mps", "rlp", "rew"):
        c.write(f"model.{suffix}")
    answer(c, "memory")
    for file in ("model.lp", "model.mps", *given_lp(model)):
        c = start()
        with suppress(cplex.exceptions.CplexSolverError):
            c.read(file)
            answer(c, f"of-{file}")


def xpress(model):
    import xpress as xp

    def answer(p, stem):
        p.controls.threads = 1
        p.optimize()
        is_optimal = p.attributes.solstatus == xp.SolStatus.OPTIMAL
        try:
            p.writePrtSol(f"{stem}.prt", "")
        except xp.SolverError:  # Presolve can leave it no solution.
            Path(f"{stem}.prt").unlink(missing_ok=True)
        if is_optimal:
            p.writeSlxSol(f"{stem}.slx", "")
            p.writeSlxSol(f"{stem}.duals.slx", "dsr")
            p.writeSol(stem + ".full", "")
            Path(stem + ".full.hdr").unlink()
            if not model.is_integer:
                p.writeBasis(f"{stem}.bss", "")

    p = xp.problem("m")
    x = [
        p.addVariable(
            lb=max(c.lower, -xp.infinity),
            ub=min(c.upper, xp.infinity),
            vartype=xp.integer if c.integer else xp.continuous,
            **named(c),
        )
        for c in model.columns
    ]
    for row in model.rows:
        body = xp.Sum(a * x[j] for j, a in row.terms.items())
        lower, upper = max(row.lower, -xp.infinity), min(row.upper, xp.infinity)
        p.addConstraint(xp.constraint(body=body, lb=lower, ub=upper, **named(row)))
    costs = xp.Sum(c.cost * v for c, v in zip(model.columns, x))
    p.setObjective(costs + model.constant, sense=xp.maximize if model.maximize else xp.minimize)
    p.writeProb("model.lp", "l")
    p.writeProb("model.mps", "")
    answer(p, "memory")
    for file in ("model.lp", "model.mps", *given_lp(model)):
        p = xp.problem()
        with suppress(xp.SolverError):
            p.readProb(file)
            answer(p, f"of-{file}")


def scip(model):
    import pyscipopt

    def answer(m, stem):
        m.optimize()
        if m.getStatus() == "optimal":
            m.writeBestSol(f"{stem}.sol")
            m.writeBestSol(f"{stem}.zeros.sol", write_zeros=True)

    def finite(side):
        return side if abs(side) < inf else None

    m = pyscipopt.Model("m")
    x = [
        m.addVar(c.name or "", "I" if c.integer else "C", finite(c.lower), finite(c.upper), c.cost)
        for c in model.columns
    ]
    for row in model.rows:
        terms = pyscipopt.quicksum(a * x[j] for j, a in row.terms.items())
        m.addCons(pyscipopt.ExprCons(terms, finite(row.lower), finite(row.upper)), **named(row))
    m.addObjoffset(model.constant)
    (m.setMaximize if model.maximize else m.setMinimize)()
    m.writeProblem("model.lp")
    m.writeProblem("model.mps")
    m.writeProblem("model.generic.lp", genericnames=True)
    answer(m, "memory")


def _highs_answer(h, stem):
    h.run()
    for style in range(5):
        h.writeSolution(f"{stem}.style{style}.sol", style)
    if h.getBasis().valid and h.modelStatusToString(h.getModelStatus()) == "Optimal":
        h.writeBasis(f"{stem}.bas")


def highs(model):
    import highspy

    h = highspy.Highs()
    for j, c in enumerate(model.columns):
        h.addCol(c.cost, c.lower, c.upper, 0, [], [])
        if c.integer:
            h.changeColIntegrality(j, highspy.HighsVarType.kInteger)
        if c.name:
            h.passColName(j, c.name)
    for i, row in enumerate(model.rows):
        h.addRow(row.lower, row.upper, len(row.terms), list(row.terms), list(row.terms.values()))
        if row.name:
            h.passRowName(i, row.name)
    h.changeObjectiveOffset(model.constant)
    if model.maximize:
        h.changeObjectiveSense(highspy.ObjSense.kMaximize)
    _highs_answer(h, "memory")
    h.writeModel("model.lp")
    h.writeModel("model.mps")
    if not model.is_integer:
        h.clearSolver()
        for option in (("solver", "ipm"), ("run_crossover", "off"), ("presolve", "off")):
            h.setOptionValue(*option)
        h.run()
        if h.modelStatusToString(h.getModelStatus()) == "Optimal":
            h.writeSolution("memory.interior.sol", 0)
    for file in ("model.lp", *given_lp(model)):
        h = highspy.Highs()
        if h.readModel(file) != highspy.HighsStatus.kError:
            _highs_answer(h, f"of-{file}")


def _cbc_answer(model, stem, *reading):
    solve = ["-solve"] if model.is_integer else ["-dualsimplex", "-basisOut", f"{stem}.bas"]
    every = ["-printingOptions", "all", "-solu", f"{stem}.all.sol"]
    program("cbc", *reading, *solve, "-solu", f"{stem}.sol", *every)
    if not Path(f"{stem}.sol").exists() or "Optimal" not in Path(f"{stem}.sol").read_text():
        Path(f"{stem}.bas").unlink(missing_ok=True)


def cbc(model):
    Path("source.mps").write_text(source_mps(model, -1))
    reading = ["source.mps"] + ["-max"] * model.maximize
    program("cbc", *reading, "-presolve", "off", "-export", "model.lp", "-export", "model.mps")
    _cbc_answer(model, "memory", *reading)
    for file in ("model.lp", *given_lp(model)):
        _cbc_answer(model, f"of-{file}", file)


def _glpk_answer(model, stem, *reading):
    exact = [] if model.is_integer else ["--nopresol"]
    program("glpsol", *reading, *exact, "-w", f"{stem}.sol", "-o", f"{stem}.txt")


def glpk(model):
    Path("source.mps").write_text(source_mps(model, 1))
    reading = ["--freemps", "source.mps", "--max" if model.maximize else "--min"]
    files = ["--wlp", "model.lp", "--wmps", "model.fixed.mps", "--wfreemps", "model.mps"]
    _glpk_answer(model, "memory", *reading, *files)
    for file in ("model.lp", *given_lp(model)):
        _glpk_answer(model, f"of-{file}", "--lp", file)


def lp_solve(model):
    def answer(stem, *reading):
        text = program("lp_solve", *reading, "-S4", "-wbas", f"{stem}.bas")
        if text.strip():  # It cannot read back all the names that it writes.
            Path(f"{stem}.txt").write_bytes(text)
        values = text.partition(b"Actual values")[2].partition(b"Actual values")[0]
        if model.is_integer or not values or b"e+30" in values:
            Path(f"{stem}.bas").unlink(missing_ok=True)

    sense = "OBJSENSE\n MAX\nROWS" if model.maximize else "ROWS"
    Path("source.mps").write_text(source_mps(model, 1).replace("ROWS", sense, 1))
    for flag, file in (("-wlp", "model.lp"), ("-wfmps", "model.mps")):
        program("lp_solve", "-fmps", "source.mps", "-parse_only", flag, file)
    answer("memory", "-fmps", "source.mps")
    answer("of-model.lp", "model.lp")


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
    _glpk_answer(model, "of-model.lp", "--lp", "model.lp")
    _cbc_answer(model, "of-model.generic.lp", "model.generic.lp")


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


TOOLS = {
    tool.__name__: tool
    for tool in (
        *(gurobi, cplex, xpress, scip, highs, cbc, glpk, lp_solve),
        *(python_mip, ortools, pulp, pyomo, linopy),
    )
}


def main(tool, folder, count):
    for seed in range(int(count)):
        (place := Path(folder, str(seed))).mkdir(parents=True)
        os.chdir(place)
        TOOLS[tool](seeded(seed))


if __name__ == "__main__":
    main(*sys.argv[1:])
