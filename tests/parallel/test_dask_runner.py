"""Batches on a real Dask cluster, started by Dask's own commands on the loopback interface."""

import json
import signal
import socket
import subprocess
from contextlib import ExitStack, suppress

import psutil
import pytest

import exactlp
from tests.cli.support import (
    OPTIMAL,
    command,
    endless_model,
    posix_only,
    records,
    started,
    statuses,
    wait_until,
)

pytest.importorskip("distributed")
pytestmark = posix_only

LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


class Cluster:
    """Its processes run in a folder of their own, where no relative path of the client's exists."""

    def __init__(self, stack, folder):
        self.stack, self.folder = stack, folder
        contact = folder / "scheduler.json"
        self.scheduler = self._start("scheduler", "--port", "0", "--scheduler-file", contact)
        wait_until(lambda: contact.exists() and contact.read_text().rstrip().endswith("}"))
        self.address = json.loads(contact.read_text())["address"]

    def add_worker(self, *options):
        return self._start("worker", self.address, "--nthreads", "1", *options)

    def _start(self, *arguments):
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        scratch = {"DASK_TEMPORARY_DIRECTORY": str(self.folder)}
        process = started(
            "-m", "dask", *arguments, *LOOPBACK, cwd=self.folder, env=scratch, **quiet
        )
        return self.stack.enter_context(process)


@pytest.fixture
def cluster(tmp_path_factory):
    with ExitStack() as stack:
        yield Cluster(stack, tmp_path_factory.mktemp("cluster"))


def helpers(worker):
    """The processes in which a Dask worker runs our calls."""
    found = []
    for process in worker.members():
        with suppress(psutil.Error):
            if "exactlp.parallel.worker" in " ".join(process.cmdline()):
                found.append(process)
    return found


def test_a_worker_killed_in_mid_batch_loses_no_result(cluster, tmp_path):
    names = [f"m{k}.lp" for k in range(1, 13)]
    for k, name in enumerate(names, 1):
        (tmp_path / name).write_text(f"max\n x\nst\n c: 7 x <= {k}\nend\n")
    (tmp_path / "bad.lp").write_text("max\n x +\n")
    doomed = cluster.add_worker("--no-nanny")
    options = ["--scheduler", cluster.address, "--json", "--certificate", "proofs"]
    with command("solve", *names, "bad.lp", *options, cwd=tmp_path) as run:
        # Freezing its helper as it starts makes sure that the worker dies with a task in hand.
        wait_until(lambda: helpers(doomed))[0].suspend()
        cluster.add_worker()
        first = run.stdout.readline()
        assert run.poll() is None
        doomed.kill()
        code, printed, _ = run.outcome()
    lines = records(first + printed)
    assert sorted(line["model"] for line in lines) == sorted([*names, "bad.lp"])
    assert statuses(first + printed) == {**dict.fromkeys(names, "optimal"), "bad.lp": "error"}
    assert code == 2
    for k, name in enumerate(names, 1):
        proof = tmp_path / "proofs" / f"m{k}.json"
        assert exactlp.check(proof, exactlp.read(tmp_path / name)).objective * 7 == k


def test_no_work_outlives_its_client_and_no_client_its_scheduler(cluster, tmp_path):
    options = ["--scheduler", cluster.address]
    with command("solve", OPTIMAL, *options, "--time-limit", "1") as run:
        code, _, complaints = run.outcome()
    assert (code, "no worker" in complaints) == (3, True)

    worker = cluster.add_worker("--no-nanny")
    cube = endless_model(tmp_path / "cube.lp")
    with command("solve", *cube, *options) as run:
        wait_until(lambda: helpers(worker))
        run.send_signal(signal.SIGINT)
        assert run.outcome()[0] == 130
    wait_until(lambda: not helpers(worker))

    with command("solve", *cube, *options) as run:
        wait_until(lambda: helpers(worker))
        cluster.scheduler.kill()
        code, _, complaints = run.outcome()
    assert (code, "lost" in complaints) == (2, True)


def test_an_address_with_no_scheduler():
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        with command("solve", OPTIMAL, "--scheduler", address, "--time-limit", "1") as run:
            code, _, complaints = run.outcome()
    assert (code, "no Dask scheduler answers" in complaints) == (2, True)
