"""The batch runner, with real worker processes."""

import itertools

import psutil
import pytest

from exactlp import LimitReached
from exactlp.parallel.pool import run_batch
from tests.cli.tasks import act


@pytest.fixture(autouse=True)
def no_process_is_left():
    before = set(psutil.Process().children(recursive=True))
    yield
    assert set(psutil.Process().children(recursive=True)) <= before


def test_each_kind_of_failure_costs_only_its_own_task(tmp_path):
    tasks = [
        ("crash", 7),
        ("print", "noise on standard output"),
        ("raise", "on purpose"),
        ("spin", tmp_path / "spinning"),
        ("return", 5),
    ]
    with run_batch(act, tasks, time_limit=2) as finished:
        order, (crashed, noisy, raised, stuck, last) = zip(*finished)
    assert list(order) == tasks
    assert str(crashed.error) == "its worker exited with code 7"
    assert "ZeroDivisionError: on purpose" in str(raised.error)
    assert isinstance(stuck.error, LimitReached)
    assert str(stuck.error) == "the time limit of 2 s was reached"
    assert (noisy, last) == ("noise on standard output", 5)


def test_answers_come_as_they_finish(tmp_path):
    gate = tmp_path / "gate"
    with run_batch(act, [("await", gate), ("subprocess", "6 * 7")], jobs=2) as finished:
        assert next(finished)[1] == "42"
        gate.touch()
        assert [answer for _, answer in finished] == [gate]


def test_an_endless_stream_is_drawn_only_as_there_is_room():
    numbers = itertools.count()
    with run_batch(abs, numbers, jobs=2) as finished:
        answers = dict(itertools.islice(finished, 50))
    assert list(answers) == list(answers.values())
    assert next(numbers) <= 52


def test_large_tasks_and_answers_pass_whole():
    data = bytes(range(256)) * 20_000
    with run_batch(act, [("return", data), ("return", b"")], jobs=1) as finished:
        assert [answer for _, answer in finished] == [data, b""]
