"""A real solver with faults planted in it: as functions, and as a command."""

import os
import subprocess
import sys
import time
from dataclasses import replace
from fractions import Fraction

import exactlp
from exactlp.formats.solutions.native import solution_text


def correct(problem):
    print("chatter that must not reach the results")
    return exactlp.solve(problem)


def rounded(problem):
    """Right, to within a tolerance."""
    result = exactlp.solve(problem)
    if result.status != "optimal":
        return result.status
    primal = [float(value) + 1e-8 for value in result.primal.values()]
    return {"status": "optimal", "objective": float(result.objective) - 1e-8, "primal": primal}


def wrong_status(problem):
    result = exactlp.solve(problem)
    return "infeasible" if result.status == "unbounded" else result


def objective_off(problem):
    result = exactlp.solve(problem)
    if result.status != "optimal":
        return result
    return exactlp.Claim(objective=result.objective + Fraction(1, 1000))


def dropped_bound(problem):
    return exactlp.solve(replace(problem, column_upper=(None,) * problem.column_count))


def dropped_equations(problem):
    sides = zip(problem.row_lower, problem.row_upper)
    upper = tuple(None if low == up else up for low, up in sides)
    return exactlp.solve(replace(problem, row_upper=upper))


def _has_long_row(problem):
    return any(len(terms) > 1 for terms in problem.row_terms)


def crashes(problem):
    if _has_long_row(problem):
        os.kill(os.getpid(), 9)
    return exactlp.solve(problem)


def raises(problem):
    if _has_long_row(problem):
        raise ZeroDivisionError("a pivot \x1b[31mwas 0")
    return exactlp.solve(problem)


def hangs(problem):
    while _has_long_row(problem):
        time.sleep(1)
    return exactlp.solve(problem)


def starts_a_helper_and_hangs(problem):
    helper = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"])
    with open("pids", "a") as file:
        print(os.getpid(), helper.pid, file=file)
    helper.wait()


def too_many_values(problem):
    return exactlp.Claim(primal=[0] * (problem.column_count + 1))


def gives_up(problem):
    return "unknown"


def fails_once(problem):
    if not os.path.exists("failed"):
        open("failed", "w").close()
        raise RuntimeError("just this once")
    return exactlp.solve(problem)


if __name__ == "__main__":
    problem = exactlp.read(sys.argv[2])
    result = globals()[sys.argv[1]](problem)
    vectors = {"primal": result.primal} if result.status == "optimal" else {}
    print(solution_text(problem, result.status, getattr(result, "objective", None), vectors))
