"""The calls that do in Python what the batch commands do."""

import pickle
from fractions import Fraction

import pytest

import exactlp
from exactlp import InputError, InputWarning, LimitReached, Problem
from tests.cli.support import INFEASIBLE, MODELS, OPTIMAL, endless_model, posix_only
from tests.cli.tasks import hoard


def sevenths(k):
    return Problem.build(maximize={"x": 1}, rows={"c": ({"x": 7}, "<=", k)}, name=f"a/{k}")


def test_problems_and_files_are_solved_stored_and_resumed(tmp_path):
    models, folder = [sevenths(3), OPTIMAL, tmp_path / "absent.lp"], tmp_path / "proofs"
    built, read, absent = exactlp.solve_many(models, certificates=folder)
    assert [(done.place, done.model, done.status) for done in (built, read, absent)] == [
        (0, "a/3", "optimal"),
        (1, str(OPTIMAL), "optimal"),
        (2, str(models[2]), "error"),
    ]
    assert isinstance(absent.error, InputError) and absent.answer is None
    assert built.certificate == str(folder / "a_3.json")
    assert exactlp.check(built.certificate, models[0]).objective == Fraction(3, 7)
    assert pickle.loads(pickle.dumps(read)).answer.objective == Fraction(20370, 29)

    (folder / "optimal.json").write_text("{")
    with pytest.warns(InputWarning, match="solving again"):
        again = list(exactlp.solve_many(models[:2], certificates=folder, skip_proven=True, jobs=2))
    assert {done.place: done.resumed for done in again} == {0: True, 1: False}
    assert exactlp.check(folder / "optimal.json").claim == "optimal"


def test_the_settings_reach_the_workers(tmp_path):
    cube, options = endless_model(tmp_path / "cube.lp")[0], exactlp.Options(rule="dantzig")
    settings = {"time_limit": 1, "reading": {"huge": "finite", "relax": True}}
    slow, relaxed = exactlp.solve_many(
        [cube, MODELS / "depots.lp"], "chretienne", options=options, **settings
    )
    assert (slow.status, isinstance(slow.error, LimitReached)) == ("limit", True)
    assert (relaxed.answer.method, relaxed.answer.problem.integer_names) == ("chretienne", ())


class Hoard:
    """In the worker that unpickles it, it takes up memory for good, and then stands for a claim."""

    def __reduce__(self):
        return hoard, ()


@posix_only
def test_one_model_is_not_charged_for_the_memory_of_another():
    claims = [Hoard(), exactlp.Claim(primal=["1/7"])]
    found = exactlp.verify_many([sevenths(1)] * 2, claims, memory_limit=2**27)
    assert [done.status for done in found] == ["limit", "exact"]


def test_claims_and_solvers_are_verified(tmp_path):
    (file := tmp_path / "claim.sol").write_text("x 1\n")
    claims = [exactlp.Claim(primal={"x": "1/7"}), file]
    found = exactlp.verify_many([sevenths(1), sevenths(2)], claims)
    assert [done.status for done in found] == ["exact", "refuted"]
    (done,) = exactlp.verify_many([INFEASIBLE], solver="highs")
    assert (done.answer.status, done.answer.refuted) == ("infeasible", False)


def test_a_dask_client_is_used_and_left_open(tmp_path):
    distributed = pytest.importorskip("distributed")
    quiet = {"protocol": "tcp", "dashboard_address": "127.0.0.1:0", "host": "127.0.0.1"}
    with distributed.Client(n_workers=1, threads_per_worker=1, processes=False, **quiet) as client:
        found = exactlp.solve_many(map(sevenths, (1, 2)), client=client, certificates=tmp_path)
        values = {done.place: exactlp.check(done.certificate).objective for done in found}
        assert values == {0: Fraction(1, 7), 1: Fraction(2, 7)}
        assert client.submit(abs, -1).result() == 1


@pytest.mark.parametrize(
    ("models", "settings", "complaint"),
    [
        (str(OPTIMAL), {}, "in a list"),
        ([1], {}, "a Problem or a path"),
        ([], {"jobs": 0}, "above 0"),
        ([], {"jobs": 1, "client": "address"}, "not both"),
        ([], {"gap": -1}, "gap"),
        ([], {"time_limit": -1}, "time limit"),
        ([], {"skip_proven": True}, "needs certificates"),
        ([], {"method": "guess"}, "method"),
    ],
)
def test_bad_arguments_are_refused_at_the_call(models, settings, complaint):
    with pytest.raises(InputError, match=complaint):
        exactlp.solve_many(models, **settings)
