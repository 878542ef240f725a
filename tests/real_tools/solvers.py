"""Drivers for the solvers that have a Python interface."""

import json
from contextlib import suppress
from math import inf
from pathlib import Path

from tests.real_tools.models import given_lp, named, source_mps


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
    if not model.is_integer and m.Status == gp.GRB.OPTIMAL:
        m.reset()
        m.Params.Method, m.Params.Crossover, m.Params.Presolve = 2, 0, 0
        m.optimize()
        m.write("memory.barrier.json")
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
    if c.solution.get_status() == c.solution.status.optimal:
        c.parameters.advance.set(0)
        c.parameters.lpmethod.set(c.parameters.lpmethod.values.barrier)
        c.parameters.solutiontype.set(c.parameters.solutiontype.values.non_basic)
        c.solve()
        c.solution.write("memory.barrier.sol")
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


def _in_highs(model):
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
    return h


def highs(model):
    import highspy

    _highs_answer(h := _in_highs(model), "memory")
    h.writeModel("model.lp")
    h.writeModel("model.mps")
    for method in () if model.is_integer else ("ipm", "pdlp"):
        h.clearSolver()
        options = {"solver": method, "run_crossover": "off", "presolve": "off"}
        # PDLP's own tolerance is on norms, and lets single rows be off by more than ours.
        options |= (
            {"kkt_tolerance": 1e-9, "pdlp_iteration_limit": 100_000} if method == "pdlp" else {}
        )
        for option in options.items():
            h.setOptionValue(*option)
        h.run()
        if h.modelStatusToString(h.getModelStatus()) == "Optimal":
            h.writeSolution(f"memory.{method}.sol", 0)
    for file in ("model.lp", *given_lp(model)):
        h = highspy.Highs()
        if h.readModel(file) != highspy.HighsStatus.kError:
            _highs_answer(h, f"of-{file}")


def mosek(model):
    """It needs a licence to solve, but none to write. So it is given HiGHS's answer to write."""
    import mosek

    def sides(item):
        kinds = {(True, True): "ra", (True, False): "lo", (False, True): "up", (False, False): "fr"}
        kind = "fx" if item.lower == item.upper else kinds[item.lower > -inf, item.upper < inf]
        return getattr(mosek.boundkey, kind), item.lower, item.upper

    task = mosek.Task()
    task.appendvars(len(model.columns))
    task.appendcons(len(model.rows))
    for j, column in enumerate(model.columns):
        task.putvarbound(j, *sides(column))
        task.putcj(j, column.cost)
        task.putvarname(j, column.name or "")
        if column.integer:
            task.putvartype(j, mosek.variabletype.type_int)
    for i, row in enumerate(model.rows):
        task.putconbound(i, *sides(row))
        task.putarow(i, list(row.terms), list(row.terms.values()))
        task.putconname(i, row.name or "")
    task.putobjname("obj")
    task.putcfix(model.constant)
    task.putobjsense(mosek.objsense.maximize if model.maximize else mosek.objsense.minimize)
    task.writedata("model.mps")
    try:
        task.writedata("model.lp")
    except mosek.Error:  # It refuses ranges, and names that the format does not allow.
        Path("model.lp").unlink(missing_ok=True)
    (h := _in_highs(model)).run()
    if h.modelStatusToString(h.getModelStatus()) != "Optimal":
        return
    values, basis = h.getSolution(), h.getBasis()
    answer = {"prosta": "unknown", "solsta": "unknown"}
    answer |= {"xx": values.col_value, "xc": values.row_value}
    if not model.is_integer:
        answer["y"] = values.row_dual
        keys = {"kBasic": "bas", "kLower": "low", "kUpper": "upr", "kZero": "supbas"}
        for letter, statuses, duals in (
            ("x", basis.col_status, values.col_dual),
            ("c", basis.row_status, values.row_dual),
        ):
            answer[f"sk{letter}"] = [keys[status.name] for status in statuses]
            answer[f"sl{letter}"] = [y if (y < 0) == model.maximize else 0 for y in duals]
            answer[f"su{letter}"] = [0 if (y < 0) == model.maximize else -y for y in duals]
    kinds = (
        {"integer": ("itg", "int")}
        if model.is_integer
        else {"basic": ("bas", "bas"), "interior": ("itr", "sol")}
    )
    Path("highs.jsol").write_text(json.dumps({"Task/solutions": dict.fromkeys(kinds, answer)}))
    task.readjsonsol("highs.jsol")
    for kind, suffix in kinds.values():
        task.writesolution(getattr(mosek.soltype, kind), f"memory.{suffix}")
    task.writejsonsol("memory.jsol")
    status = "integer_optimal" if model.is_integer else "optimal"
    for file in Path().glob("memory.*"):  # Only solving can set the status.
        text = file.read_text().replace('"solsta":"unknown"', f'"solsta":"{status}"')
        heading = "SOLUTION STATUS     : "
        file.write_text(text.replace(f"{heading}UNKNOWN", heading + status.upper()))
