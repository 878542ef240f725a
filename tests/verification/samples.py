"""The sample model, and what each solver wrote about it."""

import shutil
import subprocess

import pytest

from exactlp import read, verify
from exactlp.formats.solutions.files import claim_from_text
from exactlp.model.control import Control
from tests.support import WRITTEN_BY

_MODELS = {
    "cbc": "pulp.mps",
    "clp": "clp.mps",
    "glpk": "glpk-free.mps",
    "highs": "highs.mps",
    "lp_solve": "lp_solve.mps",
    "qsopt_ex": "qsopt_ex.mps",
}

# Gurobi and CPLEX were not run: these follow the layout of their files.
GUROBI = """\
# Solution for model sample
# Objective value = 4.1428571428571431e+01
a 1.7142857142857142e+00
b 8.8571428571428577e+00
c 1.5714285714285714e+00
t -1.5571428571428571e+01
u 4
w 0
"""
CPLEX = """\
<?xml version = "1.0" encoding="UTF-8" standalone="yes"?>
<CPLEXSolution version="1.2">
 <header problemName="sample" objectiveValue="41.428571428571431" solutionStatusValue="1"
   solutionStatusString="optimal"/>
 <quality epRHS="1e-06"/>
 <linearConstraints>
  <constraint name="cap" index="0" status="LL" slack="0" dual="1.8571428571428572"/>
  <constraint name="need" index="1" status="LL" slack="0" dual="-0.7142857142857143"/>
  <constraint name="bal" index="2" status="LL" slack="0" dual="-0.42857142857142855"/>
  <constraint name="band" index="3" status="LL" slack="0" dual="0.2857142857142857"/>
  <constraint name="spare" index="4" status="BS" slack="61.242857142857147" dual="-0"/>
 </linearConstraints>
 <variables>
  <variable name="a" index="0" status="BS" value="1.7142857142857142" reducedCost="-0"/>
  <variable name="b" index="1" status="BS" value="8.8571428571428577" reducedCost="-0"/>
  <variable name="c" index="2" status="BS" value="1.5714285714285714" reducedCost="-0"/>
  <variable name="t" index="3" status="BS" value="-15.571428571428571" reducedCost="-0"/>
  <variable name="u" index="4" status="UL" value="4" reducedCost="1.8571428571428572"/>
  <variable name="w" index="5" status="LL" value="0" reducedCost="-1.1428571428571428"/>
 </variables>
</CPLEXSolution>
"""
_PATHS = [*WRITTEN_BY.glob("*.sol"), *WRITTEN_BY.glob("*.bas"), WRITTEN_BY / "glpk-report.txt"]
TEXTS = {path.name: path.read_text() for path in sorted(_PATHS)} | {
    "gurobi.sol": GUROBI,
    "cplex.sol": CPLEX,
    "plain.txt": "a 12/7\nb 62/7\nc 11/7\nt -109/7\nu 4\n",
}


def model_for(name="plain.txt"):
    solver = name.split(".")[0].split("-")[0]
    return read(WRITTEN_BY / _MODELS.get(solver, "scip.mps"), sense="max", warn=lambda _: None)


def verified(name, old="", new=""):
    """The verdict on a sample, with one piece of its text changed."""
    assert old in TEXTS[name]
    problem = model_for(name)
    return verify(problem, claim_from_text(TEXTS[name].replace(old, new, 1), problem, file=name))


def culprits(verdict):
    return {violation.name for violation in verdict.violations if violation.refutes}


def run_or_skip(command, folder):
    words = command.split()
    if not shutil.which(words[0]):
        pytest.skip(f"no {words[0]}")
    subprocess.run(words, cwd=folder, capture_output=True, check=True, timeout=60)


class Stoppable(Control):
    """A control whose time runs out when it is told to stop."""

    is_due = False

    def stop(self, _verdict):
        self.is_due = True

    @property
    def remaining(self):
        return 0.0 if self.is_due else super().remaining

    def tick(self):
        if self.is_due:
            raise self.reached("the time is up")
