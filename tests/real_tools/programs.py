"""Drivers for the solvers that are programs, and can only be given a file."""

import subprocess
from pathlib import Path

from tests.real_tools.models import given_lp, source_mps


def program(*words):
    return subprocess.run(words, capture_output=True, check=False, timeout=60).stdout


def cbc_answer(model, stem, *reading):
    solve = ["-solve"] if model.is_integer else ["-dualsimplex", "-basisOut", f"{stem}.bas"]
    every = ["-printingOptions", "all", "-solu", f"{stem}.all.sol"]
    program("cbc", *reading, *solve, "-solu", f"{stem}.sol", *every)
    if not Path(f"{stem}.sol").exists() or "Optimal" not in Path(f"{stem}.sol").read_text():
        Path(f"{stem}.bas").unlink(missing_ok=True)


def cbc(model):
    Path("source.mps").write_text(source_mps(model, -1))
    reading = ["source.mps"] + ["-max"] * model.maximize
    program("cbc", *reading, "-presolve", "off", "-export", "model.lp", "-export", "model.mps")
    cbc_answer(model, "memory", *reading)
    for file in ("model.lp", *given_lp(model)):
        cbc_answer(model, f"of-{file}", file)


def glpk_answer(model, stem, *reading):
    exact = [] if model.is_integer else ["--nopresol"]
    program("glpsol", *reading, *exact, "-w", f"{stem}.sol", "-o", f"{stem}.txt")


def glpk(model):
    Path("source.mps").write_text(source_mps(model, 1))
    reading = ["--freemps", "source.mps", "--max" if model.maximize else "--min"]
    files = ["--wlp", "model.lp", "--wmps", "model.fixed.mps", "--wfreemps", "model.mps"]
    glpk_answer(model, "memory", *reading, *files)
    for file in ("model.lp", *given_lp(model)):
        glpk_answer(model, f"of-{file}", "--lp", file)


def lp_solve(model):
    def answer(stem, *reading):
        text = program("lp_solve", *reading, "-S4", "-wbas", f"{stem}.bas")
        if text.strip():  # It cannot read back all the names that it writes.
            Path(f"{stem}.txt").write_bytes(text)
        values = text.partition(b"Actual values")[2].partition(b"Actual values")[0]
        if model.is_integer or not values or b"e+30" in values:
            Path(f"{stem}.bas").unlink(missing_ok=True)

    sense = "OBJSENSE\n MAX\nROWS" if model.maximize else "ROWS"
    Path("source.mps").write_text(source_mps(model, 1).replace("ROWS", sense, 1))
    for flag, file in (("-wlp", "model.lp"), ("-wfmps", "model.mps")):
        program("lp_solve", "-fmps", "source.mps", "-parse_only", flag, file)
    answer("memory", "-fmps", "source.mps")
    answer("of-model.lp", "model.lp")
