"""Each example shows what its notes say."""

import json
from fractions import Fraction

import pytest

import exactlp
from exactlp.tableau.options import METHODS, RULES
from exactlp.teach import Board, Options, gallery, trace
from tests.support import run
from tests.teach.support import flat, tableaux

NO_ANTI_CYCLING = Options(anti_cycling=False)
CYCLES = {"beale": Fraction(-1, 20), "kuhn": -2, "marshall-suurballe": 1, "infeasible-cycle": 0}


def moves(steps):
    return [(step.entering, step.leaving) for step in steps]


def path(name):
    """The points that the method visits, after the start."""
    board, points = Board(name), []
    while board.hint().leaving is not None:
        basis = board.step().basis
        points.append((basis.get("x", 0), basis.get("y", 0)))
    return points


@pytest.mark.parametrize("example", gallery(), ids=lambda example: example.name)
def test_every_way_gives_the_same_checked_answer(example):
    answers = set()
    for method in METHODS:
        for rule in RULES:
            for dual in ("never", "always"):
                result = trace(example, method, Options(rule=rule, dual=dual)).result
                exactlp.check(result.certificate.to_dict())
                answers.add((result.status, getattr(result, "objective", None)))
    assert len(answers) == 1


@pytest.mark.parametrize("example", gallery(), ids=lambda example: example.name)
def test_an_example_is_an_lp_file_with_its_notes(example, tmp_path):
    file = tmp_path / "saved.lp"
    file.write_text(str(example), encoding="utf-8")
    assert exactlp.read(file) == example.problem
    assert f"{example.notes} {example.credit}" in flat(str(example).replace("\\", ""))


@pytest.mark.parametrize("name", CYCLES)
def test_a_cycle_of_six_pivots_is_shown_and_blands_rule_ends_it(name):
    stuck = trace(name, options=NO_ANTI_CYCLING)
    assert (stuck.status, stuck.result) == ("cycle", None)
    assert [step.degenerate for step in stuck.steps] == [True] * 6
    assert len(set(stuck.loop)) == 6
    assert stuck.loop[0] == tuple(f"s({row})" for row in gallery(name).problem.row_names)
    assert tableaux(stuck)[6] == tableaux(stuck)[0]
    assert "The loop of bases" in stuck.text()

    bland = trace(name, options=Options(rule="bland", anti_cycling=False))
    assert (bland.result.objective, bland.loop) == (CYCLES[name], ())
    rescued = trace(name)
    assert moves(rescued.steps) == moves(stuck.steps) + moves(bland.steps)
    assert rescued.loop == stuck.loop
    assert "the basis of step 1 again. Bland's rule takes over" in flat(rescued)


def test_the_dual_simplex_method_cycles_too():
    stuck = trace("dual-cycle", "dual-simplex", NO_ANTI_CYCLING)
    assert (stuck.status, len(set(stuck.loop))) == ("cycle", 6)
    assert {(step.policy, step.degenerate) for step in stuck.steps} == {("dual", True)}
    assert tableaux(stuck)[6] == tableaux(stuck)[0]
    rescued = trace("dual-cycle", "dual-simplex")
    assert (rescued.loop, rescued.result.objective) == (stuck.loop, Fraction(1, 20))
    assert gallery("dual-cycle").notes in flat(rescued)
    assert "use the method dual-simplex" in flat(trace("dual-cycle"))


def test_pyramid():
    traced = trace("pyramid")
    assert [(bool(s.ties), s.degenerate, s.objective) for s in traced.steps] == [
        (True, False, 12),
        (False, True, 12),
        (False, False, 16),
    ]


def test_beale():
    steps = trace("beale").steps
    assert [step.number for step in steps[:6] if step.ties] == [1, 3, 5]
    assert moves(steps[6:10]) == moves(steps[:4])
    assert steps[10].entering == "x1" != steps[4].entering
    first = trace("beale", options=Options(lexicographic=True, anti_cycling=False))
    assert first.status == "optimal"
    assert first.steps[0].leaving != steps[0].leaving


def test_the_sixth_tableau_of_kuhn_is_his_own_problem():
    sixth = tableaux(trace("kuhn"))[5]
    his = {
        "s(r1)": [0, -2, -9, 1, 9],
        "s2": [0, Fraction(1, 3), 1, Fraction(-1, 3), -2],
        "s(r3)": [2, 2, 3, -1, -12],
        "z": [0, -2, -3, 1, 12],
    }
    order = ["value", "x1", "s(r2)", "x3", "x4"]
    assert {name: [row[column] for column in order] for name, row in sixth.items()} == his


def test_marshall_and_suurballe():
    traced = trace("marshall-suurballe")
    assert all("s(r3)" in basis for basis in traced.loop)
    assert moves(traced.steps[6:11]) == moves(traced.steps[:5])
    assert traced.steps[11].entering != traced.steps[5].entering


def test_the_infeasible_cycle_is_beales_with_a_row_still_violated():
    steps = trace("infeasible-cycle", options=NO_ANTI_CYCLING).steps
    assert moves(steps) == moves(trace("beale").steps[:6])
    assert {(step.target, step.violated) for step in steps} == {("s(goal)", ("s(goal)",))}


@pytest.mark.parametrize("size", range(1, 9))
def test_klee_minty(size):
    name = f"klee-minty-{size}"
    traced = trace(name, options=NO_ANTI_CYCLING)
    assert (len(traced.steps), traced.result.objective) == (2**size - 1, 5**size)
    assert not any(step.degenerate for step in traced.steps)
    for rule in ("largest-improvement", "steepest-edge"):
        assert len(trace(name, options=Options(rule=rule)).steps) == 1


def test_degenerate_vertex():
    steps = trace("degenerate-vertex").steps
    assert steps[0].ties == ("s(slant)", "s(wall)")
    assert [step.degenerate for step in steps] == [False, True, False]
    assert path("degenerate-vertex") == [(3, 0), (3, 0), (3, 3)]


def test_many_optima():
    assert path("many-optima")[-1] == (2, 4)
    assert "reduced cost is 0 for s(top)" in flat(trace("many-optima"))
    other = Board("many-optima").step().step().pivot("top", "wall", force=True).result
    assert (other.objective, dict(other.primal)) == (20, {"x": 6, "y": 2})


def test_both_infeasible():
    text = trace("both-infeasible", options=Options(dual="always")).text()
    endings = [line for line in text.splitlines() if line.startswith("End")]
    assert endings == ["End: the dual is infeasible", "End: infeasible"]


def test_s1():
    assert [(step.target, step.exit, step.violated) for step in trace("s1").steps] == [
        ("s(protein)", "S1", ("s(fibre)",)),
        ("s(fibre)", "S1", ()),
        (None, None, ()),
    ]
    assert path("s1") == [(3, 0), (7, 4), (5, 6)]


def test_s2():
    traced = trace("s2")
    assert "C⁻ = {s(near), s(mid), s(far)}" in flat(traced)
    first = traced.steps[0]
    assert (first.entering, first.leaving, first.exit, first.violated) == ("x", "s(far)", "S2", ())


def test_s3():
    traced = trace("s3")
    assert tableaux(traced)[-1]["s(need)"] == {"value": -1, "s(cap)": 2, "y": 1}
    assert "S3, infeasible" in flat(traced)
    assert "2 × cap x + y ≤ 2 −1 × need 2 x + y ≥ 5 −1 × bound y ≥ 0 ─" in flat(traced)
    assert "─ sum 0 ≤ −1" in flat(traced)


def test_s2_trap():
    traced = trace("s2-trap")
    assert (traced.steps[0].entering, traced.steps[0].exit) == ("x", "S2")
    assert "the rule as printed stops and says unbounded" in flat(traced)
    assert {row for row, weight in traced.result.farkas.items() if weight} == {"cap", "need"}


def test_unbounded():
    result = trace("unbounded").result
    assert (dict(result.primal), result.pivots) == ({"x": 3, "y": 0}, 1)
    assert result.ray["x"] == 2 * result.ray["y"] > 0


@pytest.mark.parametrize("name", ["nope", "klee-minty-0", "klee-minty-" + "9" * 5000, 3])
def test_an_unknown_name_is_refused(name):
    with pytest.raises(exactlp.InputError, match=r"the gallery has no|from 1 to 999"):
        gallery(name)


def test_the_command_lists_prints_and_saves(tmp_path):
    listed = [json.loads(line) for line in run("gallery", "--json").stdout.splitlines()]
    assert [record["name"] for record in listed] == [example.name for example in gallery()]
    words = run("gallery").stdout.split()
    assert all(record["name"] in words for record in listed)
    assert run("gallery", "kuhn", encoding="utf-8").stdout == str(gallery("kuhn"))
    assert run("gallery", "kuhn", "-o", tmp_path / "kuhn.lp").returncode == 0
    record = json.loads(run("trace", tmp_path / "kuhn.lp", "--no-anti-cycling", "--json").stdout)
    assert (record["status"], record["pivots"], len(record["loop"])) == ("cycle", 6, 6)
    refused = run("gallery", "nope")
    assert (refused.returncode, refused.stdout) == (2, "")
    assert "it has beale, kuhn" in refused.stderr
