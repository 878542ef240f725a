"""`--gap`, integer programs, and what is still given at a limit."""

import os
import re
from fractions import Fraction

import psutil
import pytest

import exactlp
from exactlp.certificate import document
from exactlp.enclosure import route
from tests.cli.support import (
    MODELS,
    OPTIMAL,
    command,
    market_split,
    posix_only,
    records,
    started,
    wait_until,
)

DEPOTS = MODELS / "depots.lp"
BEST = Fraction(20370, 29)


def ends(record):
    return tuple(record[key] and Fraction(record[key]) for key in ("lower", "upper"))


def checked_ends(call, proof, model):
    code, printed, _ = call("check", proof, "--model", model, "--json")
    (record,) = records(printed)
    assert (code, record["claim"], record["objective"]) == (0, "bounds", None)
    return ends(record)


def test_an_integer_program_and_its_relaxation(call):
    code, printed, _ = call("solve", DEPOTS, "--values", "--json", "--certificate", "proof.json")
    (record,) = records(printed)
    assert (code, record["method"], "dual" in record) == (0, "branch-and-cut", False)
    assert record["lower"] == record["objective"] == record["upper"]
    assert {record["primal"][f"open_{depot}"] for depot in "abc"} == {"0", "1"}
    assert record["objective_decimal"] in call("check", "proof.json")[1]
    assert "9 columns (3 integer)" in call("solve", DEPOTS)[1]
    (relaxed,) = records(call("solve", DEPOTS, "--relax", "--json")[1])
    assert Fraction(relaxed["objective"]) < Fraction(record["objective"])


@pytest.mark.parametrize("batch", [[], [OPTIMAL]], ids=["alone", "in a batch"])
def test_a_gap_gives_bounds_that_check_and_resume(call, batch):
    arguments = ["solve", DEPOTS, *batch, "--json", "--certificate", "proofs/"]
    code, printed, _ = call(*arguments, "--gap", "0.4")
    record, best = records(printed)[0], exactlp.solve(exactlp.read(DEPOTS)).objective
    lower, upper = ends(record)
    assert (code, record["status"], record["objective"]) == (0, "within_gap", None)
    assert lower <= best <= upper and 0 < upper - lower <= Fraction(4, 10) * upper
    assert checked_ends(call, "proofs/depots.json", DEPOTS) == (lower, upper)
    assert "<= optimum <=" in call("check", "proofs/depots.json")[1]
    assert records(call(*arguments, "--gap", "0.4", "--skip-proven")[1])[0]["method"] == "stored"
    assert records(call(*arguments, "--skip-proven")[1])[0]["status"] == "optimal"


def test_a_solution_within_a_gap_keeps_its_bounds_and_verifies(call, tmp_path):
    (record,) = records(call("solve", DEPOTS, "--gap", "0.4", "--solution", "x.sol", "--json")[1])
    assert f"lower {record['lower']}\nupper {record['upper']}\n" in (tmp_path / "x.sol").read_text()
    assert call("verify", DEPOTS, "x.sol")[0] == 0


def test_solve_and_verify_both_resume_with_the_rows_in_another_order(call):
    call("solve", OPTIMAL, "--certificate", "proof.json")
    problem, stored = exactlp.read(OPTIMAL), os.stat("proof.json")
    exactlp.write(problem.restricted([1, 0, 2], range(3)), "swapped.lp")
    for words in (["solve"], ["verify", "--solver", "highs"]):
        code, _, complaints = call(
            *words, "swapped.lp", "--certificate", "proof.json", "--skip-proven"
        )
        assert (code, complaints, os.stat("proof.json").st_ino) == (0, "", stored.st_ino)


def test_a_huge_answer_is_foreseen(call, monkeypatch):
    monkeypatch.setattr(route, "_HUGE", 0)
    code, _, complaints = call("solve", OPTIMAL, "--method", "engine")
    assert (code, "warning: the exact answer" in complaints, "--gap" in complaints) == (0, 1, 1)


def test_a_certificate_past_the_limits_comes_with_the_flag_to_check_it(call, monkeypatch):
    monkeypatch.setattr(document, "DEFAULT_LIMITS", exactlp.Limits(max_bytes=100))
    complaints = call("solve", OPTIMAL, "--certificate", "proof.json")[2]
    flag, least = complaints.split()[-2:]
    assert call("check", "proof.json", flag, least)[0] == 0
    assert call("check", "proof.json", flag, int(least) - 1)[0] == 1


@pytest.mark.parametrize("words", [["solve"], ["explain"], ["compare", "--method", "two-phase"]])
def test_a_name_from_the_gallery_is_a_model_unless_it_is_a_file(call, tmp_path, words):
    assert records(call(*words, "beale", "--json")[1])[0]["objective"] == "-1/20"
    (tmp_path / "beale").write_text(OPTIMAL.read_text())
    assert records(call(*words, "beale", "--json")[1])[0]["objective"] == str(BEST)


@posix_only
@pytest.mark.parametrize("batch", [[], [OPTIMAL]], ids=["alone", "in a batch"])
def test_a_memory_limit(call, batch):
    code, printed, _ = call("solve", OPTIMAL, *batch, "--memory-limit", "1M", "--json")
    assert (code, {r["reason"] for r in records(printed)}) == (
        3,
        {"the memory limit of 1 MiB was reached"},
    )


def test_a_search_that_is_cut_short_gives_its_bounds(call):
    exactlp.write(market_split(), "hard.lp")
    options = ["--time-limit", "2", "--json", "--certificate", "proof.json"]
    call("solve", DEPOTS)  # Loading the libraries is no part of the two seconds.
    code, printed, _ = call("solve", "hard.lp", *options)
    (record,) = records(printed)
    assert (code, record["status"], record["objective"]) == (3, "limit", None)
    assert record["lower"] is not None
    assert checked_ends(call, "proof.json", "hard.lp") == ends(record)


@posix_only
class TestWorkThatHasToBeKilled:
    @staticmethod
    def stuck(program, folder, *arguments):
        code = f"from tests.cli.tasks import {program} as run; run({str(folder / 'stuck')!r})"
        return started("-c", code, *arguments, "--json", "--certificate", folder / "proof.json")

    def test_at_the_time_limit(self, call, tmp_path):
        with self.stuck("proving_command", tmp_path, "solve", OPTIMAL, "--time-limit", 3) as run:
            code, printed, _ = run.outcome()
        assert (code, ends(*records(printed))) == (3, (BEST - 1, BEST + 1))
        assert checked_ends(call, "proof.json", OPTIMAL) == (BEST - 1, BEST + 1)

    @pytest.mark.parametrize(
        ("program", "proven"),
        [("proving_command", (BEST - 1, BEST + 1)), ("digressing_command", None)],
    )
    def test_for_want_of_memory(self, tmp_path, program, proven):
        with self.stuck(program, tmp_path, "solve", OPTIMAL) as run:
            wait_until((tmp_path / "stuck").exists)
            psutil.Process(run.pid).children()[0].kill()
            code, printed, complaints = run.outcome()
        assert (code, "for want of memory" in complaints) == (2, True)
        assert [ends(record) for record in records(printed)] == [proven] * bool(proven)
        assert (tmp_path / "proof.json").exists() == bool(proven)

    def test_a_refutation_stands(self, tmp_path):
        (claim := tmp_path / "claim.sol").write_text("bread 120\ncakes 7\n")
        words = "verify", OPTIMAL, claim, "--time-limit", 3
        with self.stuck("stuck_verification", tmp_path, *words) as run:
            code, printed, _ = run.outcome()
        (record,) = records(printed)
        assert (code, record["status"], record["verdict"]) == (1, "limit", "refuted")
        assert record["violations"]


@posix_only
def test_a_terminal_shows_the_bounds_the_gap_and_the_nodes(tmp_path):
    exactlp.write(market_split(), tmp_path / "hard.lp")
    screen, terminal = os.openpty()
    with command("solve", tmp_path / "hard.lp", "--time-limit", 60, stderr=terminal):
        os.close(terminal)
        shown = b""
        while not re.search(rb"gap \d+%, node \d", shown):
            shown += os.read(screen, 1000)
    os.close(screen)
    assert b"optimum from 0 to " in shown
