"""Has one tool save and solve the models: `python -m tests.real_tools.drivers TOOL FOLDER COUNT`.

Each tool gets a process of its own, as OR-Tools and highspy cannot share one. In a folder for each
seed it leaves `model.*` files, its answers to the model in memory as `memory.*`, and its answers
to each saved file, read back, as `of-FILE.*`. A file that the tool was only given is `given.*`.
"""

import os
import sys
from pathlib import Path

from tests.real_tools.libraries import linopy, ortools, pulp, pyomo, python_mip
from tests.real_tools.models import model as seeded
from tests.real_tools.programs import cbc, glpk, lp_solve
from tests.real_tools.solvers import cplex, gurobi, highs, mosek, scip, xpress

TOOLS = {
    tool.__name__: tool
    for tool in (
        *(gurobi, cplex, xpress, scip, highs, mosek, cbc, glpk, lp_solve),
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
