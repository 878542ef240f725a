"""Each real tool saves, solves and answers; we must read the same model and refute nothing.

`make real-tools` runs this. `EXACTLP_TOOL_MODELS` sets how many models each tool gets.
"""

import os
import re
import subprocess
import sys
from collections import Counter
from math import inf

import pytest

from exactlp import InputError, read, solve, verify
from tests.real_tools.drivers import TOOLS
from tests.real_tools.models import model as seeded
from tests.support import ROOT

COUNT = int(os.environ.get("EXACTLP_TOOL_MODELS", 200))

# What a writer does to the objective, and no reader can undo.
LOSSES = {
    ("cplex", "mps"): {"negated", "sign of constant"},
    ("cplex", "rew"): {"negated", "sign of constant"},
    ("cbc", "lp"): {"negated", "constant"},
    ("cbc", "mps"): {"negated", "sign of constant"},
    ("python_mip", "lp"): {"negated", "constant"},
    ("python_mip", "mps"): {"sense", "constant"},
    ("glpk", "mps"): {"sense"},
    ("pulp", "lp"): {"constant"},
    ("pulp", "mps"): {"constant"},
    ("linopy", "lp"): {"constant"},
    ("linopy", "mps"): {"constant"},
}
# Files that their own writers cannot read back, which we may refuse.
BROKEN = {("scip", "model.lp", "blanks"), ("python_mip", "model.mps.mps.gz", "blanks")}


def shape(columns, rows, sign):
    """What a model is apart from its names, its order, and its way of writing ranges.

    A column is (cost, lower, upper, is integer), and a row is (lower, terms, upper).
    """
    columns, rows = list(columns), list(rows)
    uses = Counter(j for _, terms, _ in rows for j in terms)
    for row in rows[:]:  # Pyomo fixes its column for the constant by an equation.
        if row[0] == row[2] == 1 and [(uses[j], a) for j, a in row[1].items()] == [(1, 1)]:
            (j,) = row[1]
            columns[j], uses[j] = (columns[j][0], 1, 1, False), 0
            rows.remove(row)
    constant, kept = 0, {}
    for j, (cost, lower, upper, integer) in enumerate(columns):
        if not uses[j] and (lower == upper or not cost):
            constant += cost and cost * lower
        elif cost or uses[j] > 1:
            kept[j] = (sign * cost, lower, upper, integer)
    halves = []
    for lower, terms, upper in rows:
        for j in terms.keys() - kept.keys():
            ends = [terms[j] * side for side in columns[j][1:3]]
            lower, upper = lower - max(ends), upper - min(ends)
        for side, way in ((lower, -1), (upper, 1)):
            if abs(side) < inf:
                halves.append((way * side, {j: way * a for j, a in terms.items() if j in kept}))
    told = {j: (*kept[j], sorted((h[j], side) for side, h in halves if j in h)) for j in kept}
    sums = [(side, sorted((a, told[j]) for j, a in terms.items())) for side, terms in halves]
    return sorted(told.values()), sorted(sums), sign * constant


def shape_of_problem(problem):
    def sides(item):
        return -inf if item.lower is None else item.lower, inf if item.upper is None else item.upper

    columns = [
        (problem.column(name).cost, *sides(problem.column(name)), name in problem.integer_names)
        for name in problem.column_names
    ]
    rows = []
    for row in map(problem.row, problem.row_names):
        terms = {problem.column_index[name]: a for name, a in row.terms.items()}
        rows.append((sides(row)[0], terms, sides(row)[1]))
    columns.append((problem.constant, 1, 1, False))
    return shape(columns, rows, -1 if problem.sense == "max" else 1)


def shape_of_model(model):
    columns = [(c.cost, c.lower, c.upper, c.integer) for c in model.columns]
    rows = [(row.lower, row.terms, row.upper) for row in model.rows]
    return shape([*columns, (model.constant, 1, 1, False)], rows, -1 if model.maximize else 1)


def read_saved(tool, file, model):
    """The problem in a file, which must be the model, and whether it kept the model's constant."""
    losses = LOSSES.get((tool, file.name.removesuffix(".gz").rpartition(".")[2]), set())
    sense = "max" if model.maximize and "sense" in losses else None
    problem = read(file, sense=sense, warn=lambda _: None)
    *found, constant = shape_of_problem(problem)
    *wanted, wanted_constant = shape_of_model(model)
    assert found == wanted, "another model was read"
    assert (problem.sense == "max") == model.maximize or "negated" in losses, "the wrong sense"
    error = (constant - wanted_constant) * (-1 if model.maximize else 1)
    if model.maximize and "sign of constant" in losses and error == -2 * model.constant:
        constant = wanted_constant
    is_lost = "constant" in losses and error == -model.constant
    assert constant == wanted_constant or is_lost, "another constant was read"
    if model.naming == "plain" and file.name in ("model.lp", "model.mps") and tool != "linopy":
        assert {c.name for c in model.columns if c.cost} <= set(problem.column_names), "names"
    return problem, constant == wanted_constant


def judged(problem, result, answer, model, has_constant):
    """The verdict, or the reason, known beforehand, for which there can be none."""
    try:
        verdict = verify(problem, answer, known=result)
    except InputError as error:
        has_unused = problem.column_count < len(model.columns)
        if "nothing to verify" in error.cause and result.status != "optimal":
            return "no answer in the file"
        if "cut its names short" in error.cause or "replaced the names" in error.cause:
            return "bad input: names lost"
        if has_unused and re.search("columns, but the model|no column named", error.cause):
            return "bad input: a column lost"
        raise
    if verdict.verdict != "refuted":
        return verdict.verdict
    if verdict.claimed_status == "infeasible" and model.is_feasible:
        return "refuted: the solver is wrong"
    parts = {violation.part for violation in verdict.violations if violation.refutes}
    assert not has_constant and parts == {"objective"}, str(verdict)
    assert any("constant" in doubt for doubt in verdict.doubts), str(verdict)
    return "refuted: constant lost, and a doubt leads"


def answers_for(file, model):
    """Those to the file, and those to the model that it was saved from."""
    found = [*file.parent.glob(f"of-{file.name}.*")]
    # Where a file was saved with numbers for names, x2 in it and x2 in an answer may differ.
    is_renamed = re.search("rlp|rew|generic|obfuscated|named", file.name)
    may_clash = model.naming == "like defaults" or (
        "generic" in file.name and "missing" in model.naming
    )
    if file.stem != "given" and not (is_renamed and may_clash):
        found += file.parent.glob("memory.*")
    return sorted(found)


def trial(tool, folder):
    """The counts of files read and of verdicts, and a line for each failure."""
    counts, failures = Counter(), []
    for place in sorted(folder.iterdir()):
        model = seeded(int(place.name))
        for file in sorted([*place.glob("model.*"), *place.glob("given.*")]):
            try:
                if file.stem == "given":
                    problem, has_constant = read(file, warn=lambda _: None), True
                else:
                    problem, has_constant = read_saved(tool, file, model)
                    counts[file.name, "read"] += 1
            except (AssertionError, InputError) as error:
                if isinstance(error, InputError) and (tool, file.name, model.naming) in BROKEN:
                    counts[file.name, "refused"] += 1
                else:
                    failures.append(f"{file} ({model.naming}): {error}")
                continue
            result = solve(problem)
            for answer in answers_for(file, model):
                kind = re.sub(rf"^memory|^of-{file.name}", "answer", answer.name)
                try:
                    counts[kind, judged(problem, result, answer, model, has_constant)] += 1
                except (AssertionError, InputError) as error:
                    failures.append(f"{file} {answer.name} ({model.naming}): {error}")
    return counts, failures


@pytest.mark.parametrize("tool", TOOLS)
def test_we_read_what_it_saves_and_refute_nothing_that_it_answers(tool, tmp_path):
    command = [sys.executable, "-m", "tests.real_tools.drivers", tool, str(tmp_path), str(COUNT)]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, check=False)
    assert done.returncode == 0, done.stderr[-2000:].decode(errors="replace")
    counts, failures = trial(tool, tmp_path)
    print(f"\n{tool}:", *(f"\n  {' '.join(key)}: {n}" for key, n in sorted(counts.items())))
    assert not failures, "\n".join(failures[:20])
    assert sum(n for (_, outcome), n in counts.items() if outcome == "exact") >= COUNT // 2
