"""Functions for workers to run, and a batch as a program of its own."""

import itertools
import os
import subprocess
import sys
import time
from pathlib import Path


def spin():
    """One C call that never ends, holds the interpreter, and hears no signal."""
    sum(itertools.repeat(0))


def act(task):
    action, value = task
    if action == "crash":
        os._exit(value)
    if action == "raise":
        raise ZeroDivisionError(value)
    if action == "print":
        print(value, flush=True)
    if action == "subprocess":
        return subprocess.check_output([sys.executable, "-c", f"print({value})"], text=True).strip()
    if action == "await":
        while not os.path.exists(value):
            time.sleep(0.02)
    if action == "spin":
        subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"])
        Path(value).touch()
        spin()
    return value


def hoard():
    sys.hoarded = b"x" * 2**27
    return {"x": 0}


def masking_command(signal_file):
    """The real command, with a solver that treats a signal as NumPy does while it loads."""

    def load():
        try:
            time.sleep(600)
        except BaseException:
            raise ImportError("initialization failed") from None

    stuck_command(signal_file, load)


def stuck_command(signal_file, stall=spin):
    """The real command, with a solver that gets stuck in C."""
    from exactlp.cli import main
    from exactlp.parallel import jobs

    def solve(*_, **__):
        Path(signal_file).touch()
        stall()

    jobs.solve = solve
    sys.exit(main())


def proving_command(signal_file, other=False):
    """The real command, stuck in C once it has proven bounds on the model, or on `other` one."""
    from exactlp import Bounds, solve
    from exactlp.certificate.proofs import BoundsProof, Proposal
    from exactlp.cli import main
    from exactlp.parallel import jobs

    def prove(problem, control, **_):
        problem = problem.changed(constant=1) if other else problem
        best = solve(problem).proof
        proof = BoundsProof(best.objective - 1, best.objective + 1, best.primal, best.dual)
        control.proven = Bounds(problem, Proposal(proof), "engine")
        control.tick()
        Path(signal_file).touch()
        spin()

    jobs.solve = prove
    sys.exit(main())


def digressing_command(signal_file):
    proving_command(signal_file, other=True)


def stuck_verification(_):
    """The real command, stuck in C once it has measured the claim on what it takes for large."""
    from exactlp.cli import main
    from exactlp.verification import verify
    from exactlp.verification.linear_claims import LinearInquiry

    verify.SMALL = 0
    LinearInquiry.answer = lambda *_: spin()
    sys.exit(main())


def stuck_batch(folder):
    """The real command, with two workers that each start a process and then get stuck in C."""
    from exactlp.cli import main
    from exactlp.cli.commands import solve
    from exactlp.parallel.pool import run_batch

    def run(arguments):
        tasks = [("spin", os.path.join(folder, name)) for name in "ab"]
        with run_batch(act, tasks, arguments.jobs) as finished:
            list(finished)

    solve.run = run
    sys.exit(main())
