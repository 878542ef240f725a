"""Each solver is given the problem as it is, and its answer is read as it was meant."""

import shlex
import shutil
import subprocess
import sys

import pytest

import exactlp
from exactlp import Problem, fuzz
from exactlp.fuzz.choices import Seeded
from exactlp.fuzz.planting import plant
from exactlp.fuzz.profile import Profile
from exactlp.fuzz.solvers.names import solver_named

FLOAT_SOLVERS = [
    "highs",
    "scipy",
    "glpk",
    "clp",
    "glpsol --lp {model.lp} --nopresol -w {solution}",
]
PROGRAMS = {"glpk": "glpsol", "clp": "clp", "cbc": "cbc"}
TRAPS = Problem.build(
    maximize={"a b": 1, "NAME": "1/3", "z": -1, "w": 1},
    constant=10,
    rows={
        "free": (None, {"a b": 1}, None),
        "ranged": (1, {"NAME": "2/7", "z": -1}, "2.000000000931322574615478515625"),
        "cap": ({"z": 1, "w": 1}, "=", 3),
    },
    bounds={"a b": (None, -2), "NAME": (0, 14), "z": (0, 9), "w": (0, None)},
)


def loaded(name):
    program = PROGRAMS.get(name, name.split()[0] if " " in name else None)
    if program and not shutil.which(program):
        pytest.skip(f"no {program}")
    solver = solver_named(name)
    assert solver.load()
    return solver


@pytest.mark.parametrize("name", FLOAT_SOLVERS)
def test_what_file_readers_disagree_on_never_reaches_them(name):
    solver, result = loaded(name), exactlp.solve(TRAPS)
    claim = solver.reply(TRAPS).answer
    assert claim.objective == pytest.approx(result.objective)
    fuzz.assert_correct(result, claim)
    for crossed in ({"bounds": {"w": (0, -1)}}, {"rows": {"cap": (2, {"w": 1}, 1)}}):
        assert solver.reply(TRAPS.changed(**crossed)).answer.status == "infeasible"


@pytest.mark.parametrize("name", FLOAT_SOLVERS[:4])
def test_points_and_duals_come_back_with_the_right_signs(name):
    solver, profile = loaded(name), Profile.of("optimal", rows=(0, 5), columns=4, character=())
    for seed in range(25):
        planted = plant(Seeded(str(seed)), profile)
        claim = solver.reply(planted.problem).answer
        assert claim.status == "optimal" and claim.primal is not None
        assert claim.dual is not None or not any(planted.dual.values())
        fuzz.assert_correct(planted, claim)


def test_sympy_gets_exact_numbers():
    problem = TRAPS.changed(bounds={"a b": (1, 2)})
    claim = loaded("sympy").reply(problem).answer
    fuzz.assert_correct(exactlp.solve(problem), claim, tolerance=0)
    assert claim.status == "optimal"


@pytest.mark.parametrize(
    ("name", "shown"),
    [("highs", "12.25"), ("scipy", "-11.25"), ("sympy", "-45/4"), ("clp", "-11.25")],
)
def test_a_recipe_runs_the_solver_without_us(name, shown, tmp_path):
    rows = {"r": (1, {"x": 2, "y": 1}, 9), "e": ({"y": 1}, "=", "3/2")}
    problem = Problem.build(maximize={"x": 3}, rows=rows, constant=1)
    recipe = loaded(name).recipe(problem)
    for file, text in recipe.files.items():
        assert "exactlp" not in text
        (tmp_path / file).write_text(text)
    words = [sys.executable if word == "python" else word for word in shlex.split(recipe.command)]
    assert shown in subprocess.check_output(words, cwd=tmp_path, text=True)
