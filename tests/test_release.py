"""What the release 0.1.0 documented still works, and what it pickled still opens.

tests/data/release holds what this file saw when it ran as a program on that release, commit
33c9363. Never record it again from a later one.
"""

import inspect
import io
import json
import os
import pickle
import shutil
import tempfile
from collections.abc import Mapping
from contextlib import redirect_stderr, redirect_stdout
from fractions import Fraction
from importlib import import_module
from pathlib import Path

import pytest

import exactlp
from exactlp.cli import main
from exactlp.cli.main import COMMANDS, parser_for

ROOT = Path(__file__).resolve().parent.parent
RECORD = ROOT / "tests" / "data" / "release"
ADAPTERS = ("scipy", "sympy", "highspy", "pulp", "pyomo", "cvxpy")
MODULES = ("", ".cli", ".teach", ".fuzz", *(f".integrations.{name}" for name in ADAPTERS))
OPTIMAL, INFEASIBLE, UNBOUNDED = MODELS = [
    f"examples/models/{outcome}.lp" for outcome in ("optimal", "infeasible", "unbounded")
]
FAULTY = "examples/fuzz_faulty_solver.py:solve"
ALL = " ".join(MODELS)
RUNS = [
    f"solve {OPTIMAL} --values --certificate proof.json --solution point.sol",
    f"solve {OPTIMAL} --certificate proof.json --skip-proven",
    f"solve {ALL} absent.lp --values --jobs 1",
    f"solve {OPTIMAL} --method two-phase --rule bland --minimize --relax",
    f"solve {OPTIMAL} --time-limit 0",
    f"check proof.json --model {OPTIMAL}",
    f"check proof.json --model {UNBOUNDED}",
    "check absent.json",
    f"verify {OPTIMAL} point.sol",
    f"verify {OPTIMAL} wrong.sol --tolerance 1e-3",
    f"verify {INFEASIBLE} --solver highs",
    "verify absent.lp point.sol",
    f"explain {OPTIMAL} --unique --rates flour --true-ranges",
    f"explain {INFEASIBLE} --shorter --least-change -o iis.lp",
    f"explain {UNBOUNDED}",
    "trace beale --no-anti-cycling",
    f"trace {OPTIMAL} --method two-phase -o trace.tex",
    "gallery beale",
    f"compare {OPTIMAL} --method chretienne --method self-dual",
    f"fuzz --solver {FAULTY} --count 8 --rows 0:2 --columns 1:2 --outcome optimal",
    f"reduce {OPTIMAL} --solver {FAULTY} -o small.lp",
    f"convert {OPTIMAL} copy.mps",
    "convert proof.json proof.vipr",
]
MEMBERS = """
    name sense constant column_names row_names status objective primal dual reduced_costs farkas
    crossed ray basis columns rows certificate claim problem result method verdict claimed_status
    tolerance objective_error violations margin repair notes part kind amount relative refutes
    description is_least is_hair pivots float_pivots refinements iis bounds least_change total
    changes point weights column escape moves gain missing optimum binding primal_degenerate
    dual_degenerate doubtful_duals unique uniqueness second direction rates ranging costs sides
    costs_are_true sides_are_true digits rule lexicographic alpha patience count_objective target
    anti_cycling epsilon max_bytes max_digits max_exponent max_depth cause file line explanation
""".split()  # noqa: SIM905
"""The documented attributes."""
FREE = {
    *("description", "notes", "reason", "cause", "credit", "title", "lp", "text", "versions"),
    *("seconds", "pivots", "repair", "folder", "argument", "farkas", "weights", "certificate"),
}
"""Text for people, effort, and the choice among proofs: only their form is promised."""


def made():
    """One of each thing that a program may have pickled, by the documented calls."""
    bakery, infeasible, unbounded = problems = [exactlp.read(ROOT / path) for path in MODELS]
    crossed = bakery.changed(bounds={"rolls": (2, 1)})
    built = exactlp.Problem.build(
        minimize={"x": 3, "y": "7/4"}, rows={"r": (0.2, {"x": 1, "y": 2}, 9)}, constant=5
    )
    optimum, claim = exactlp.solve(bakery), exactlp.Claim(primal={"bread": 12, "cakes": 7})
    asked = {"unique": True, "rates": ["flour"], "true_ranges": True}
    things = {
        "problem": built,
        "arrays": exactlp.Problem.from_arrays([1, 1], [[3, 1]], row_upper=[1], sense="max"),
        **{f"result {k}": exactlp.solve(p) for k, p in enumerate([*problems, crossed])},
        "engine": exactlp.solve(built, "engine", 60),
        "warm": exactlp.solve(bakery.changed(costs={"bread": 32}), start=optimum),
        "certificate": optimum.certificate,
        "basis": optimum.basis,
        "claim": claim,
        "exact": exactlp.verify(bakery, optimum),
        "refuted": exactlp.verify(bakery, claim),
        "margin": exactlp.verify(infeasible, exactlp.Claim("optimal")),
        "ranges": exactlp.explain(optimum, **asked),
        "iis": exactlp.explain(infeasible, least_change=True),
        "no repair": exactlp.explain(crossed, least_change=True),
        "ray": exactlp.explain(unbounded),
        "options": exactlp.Options(rule="bland", alpha="1/3"),
        "limits": exactlp.Limits(max_depth=9),
        "error": exactlp.InputError("a cause", "a.lp", 3),
    }
    return things | {"unfinished": exactlp.Unfinished("no time", things["ray"])}


def seen(thing):
    """What a program sees of a value through the documented attributes, as JSON."""
    if thing is None or isinstance(thing, (bool, int, str)):
        return thing
    if isinstance(thing, Fraction) or type(thing).__name__ == "mpq":
        return str(thing)
    if isinstance(thing, Mapping):
        return {str(key): seen(value) for key, value in thing.items()}
    if isinstance(thing, (tuple, list)):
        return list(map(seen, thing))
    if isinstance(thing, exactlp.Certificate):
        return {"claim": exactlp.check(thing.to_json(), thing.problem).claim}
    if isinstance(thing, exactlp.Problem):
        rows, columns = map(thing.row, thing.row_names), map(thing.column, thing.column_names)
        return seen([thing.sense, thing.constant, thing.column_names, *rows, *columns])
    members = {name: getattr(thing, name) for name in MEMBERS if hasattr(thing, name)}
    return {name: seen(value) for name, value in members.items() if not callable(value)}


def signatures():
    """The parameters of every public function and method, with their kinds and plain defaults."""
    found = {}
    for module in MODULES:
        home = import_module(f"exactlp{module}")
        found |= {f"{home.__name__}.{name}": getattr(home, name) for name in home.__all__}
    for name in ("Problem", "Certificate", "Explanation", "teach.Board", "teach.Trace"):
        methods = inspect.getmembers(found[f"exactlp.{name}"], callable)
        found |= {f"exactlp.{name}.{key}": value for key, value in methods if key[0] != "_"}
    made_by_callers = ("Basis", "Claim", "Limits", "Options", "Board")

    def parameters(name, function):
        if not (inspect.isroutine(function) or name.endswith(made_by_callers)):
            return {}
        return {
            key: [
                "by name" if parameter.kind >= parameter.KEYWORD_ONLY else place,
                parameter.default is parameter.empty and parameter.kind.name[:3] != "VAR",
                repr(parameter.default) if isinstance(parameter.default, (int, str)) else None,
            ]
            for place, (key, parameter) in enumerate(inspect.signature(function).parameters.items())
        }

    return {name: parameters(name, function) for name, function in found.items()}


def flags(command):
    """Each flag, with the choices that it takes."""
    actions = parser_for(command)._actions
    return {flag: dict.fromkeys(a.choices or ()) for a in actions for flag in a.option_strings}


def ran():
    """The exit code and the JSON of each run, in this folder."""
    shutil.copytree(ROOT / "examples", "examples")
    Path("wrong.sol").write_text("bread 12\ncakes 7\n")
    found = {}
    for line in RUNS:
        with redirect_stdout(io.StringIO()) as printed, redirect_stderr(io.StringIO()):
            code = main([*line.split(), "--json"])
        found[line] = [code, *map(json.loads, printed.getvalue().splitlines())]
    return found


def breaks(old, new, place=(), is_free=False):
    """Where something has gone or changed. A mapping may have gained keys."""
    if isinstance(old, dict) and isinstance(new, dict):
        for key, value in old.items():
            if key in new:
                yield from breaks(value, new[key], (*place, key), is_free or key in FREE)
            else:
                yield (*place, key), "is gone"
    elif isinstance(old, list) and isinstance(new, list) and (is_free or len(old) == len(new)):
        for k, pair in enumerate(zip(old, new)):
            yield from breaks(*pair, (*place, k), is_free)
    elif type(old) is not type(new) or (old != new and not is_free):
        yield place, old, new


@pytest.fixture(scope="module")
def record():
    return json.loads((RECORD / "seen.json").read_text())


def test_the_calls_take_the_same_arguments(record):
    def still_fits(old, new):
        (place, is_needed, default), (new_place, is_still_needed, new_default) = old, new
        is_placed = place in ("by name", new_place)
        # A default of None leaves the choice to the callee, and the old one can still be given.
        is_alike = None in (default, new_default) or default == new_default
        return is_placed and is_still_needed <= is_needed and is_alike

    now, changed = signatures(), []
    for name, old in record["signatures"].items():
        new = now[name]
        changed += [(name, k) for k in old if k not in new or not still_fits(old[k], new[k])]
        changed += [(name, k) for k in new.keys() - old.keys() if new[k][1]]
    assert changed == []


def test_the_calls_give_the_same_answers(record):
    assert list(breaks(record["things"], seen(made()))) == []


def test_the_commands_take_the_same_flags(record):
    assert list(breaks(record["flags"], {name: flags(name) for name in COMMANDS})) == []


def test_the_commands_give_the_same_codes_and_keys(record, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert list(breaks(record["runs"], ran())) == []


def test_its_pickles_open_and_can_be_used(record):
    things = pickle.loads((RECORD / "things.pickle").read_bytes())
    assert list(breaks(record["things"], seen(things))) == []
    assert all(str(thing) and repr(thing) for thing in things.values())
    for name in ("exact", "refuted", "margin", "ranges", "iis", "no repair", "ray"):
        assert json.loads(json.dumps(things[name].to_dict()))["status"] == things[name].status
    optimum = things["result 0"]
    assert optimum.problem == exactlp.read(ROOT / OPTIMAL)
    again = exactlp.solve(optimum.problem, start=things["basis"], options=things["options"])
    assert (again.objective, again.pivots) == (optimum.objective, 0)
    assert exactlp.verify(optimum.problem, things["claim"], known=optimum).verdict == "refuted"
    assert exactlp.explain(things["result 1"]).iis.rows == things["iis"].iis.rows


@pytest.mark.parametrize(
    ("new", "is_broken"),
    [
        ({"status": "optimal", "reason": "other words", "more": 1}, False),
        ({"status": "limit", "reason": "words"}, True),
        ({"status": "optimal", "reason": None}, True),
        ({"status": "optimal"}, True),
    ],
)
def test_a_break_is_seen(new, is_broken):
    assert any(breaks({"status": "optimal", "reason": "words"}, new)) == is_broken


if __name__ == "__main__":
    things = made()
    (RECORD / "things.pickle").write_bytes(pickle.dumps(things, 4))
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        found = {"signatures": signatures(), "things": seen(things), "runs": ran()}
    found["flags"] = {name: flags(name) for name in COMMANDS}
    lines = [
        f"{json.dumps(part)}: {{\n"
        + ",\n".join(f" {json.dumps(key)}: {json.dumps(value)}" for key, value in items.items())
        for part, items in found.items()
    ]
    (RECORD / "seen.json").write_text("{" + "\n},\n".join(lines) + "\n}}\n")
