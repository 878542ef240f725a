"""Solvers that are programs: they read a model file and write a solution file."""

from __future__ import annotations

import math
import os
import re
import shlex
import shutil
import subprocess
import tempfile
from dataclasses import replace
from pathlib import Path
from typing import Any

from gmpy2 import mpq

from exactlp.formats.models.files import Format, to_text
from exactlp.formats.solutions.files import claim_from_text
from exactlp.fuzz.faults import Fault
from exactlp.fuzz.solvers.base import UNREADABLE, Recipe, Reply, Solver
from exactlp.fuzz.transforms import opposite
from exactlp.model.claim import Claim
from exactlp.model.errors import InputError
from exactlp.model.files import read_text
from exactlp.model.limits import DEFAULT_LIMITS
from exactlp.model.numbers import ZERO, nearest_double
from exactlp.model.problem import Problem

_PLACES = {
    "{model}": "input.mps",
    "{model.mps}": "input.mps",
    "{model.lp}": "input.lp",
    "{solution}": "solution.txt",
}
_AWKWARD_NUMBER = re.compile(r"(?<!\S)-?[0-9]+(?:/[1-9][0-9]*|\.[0-9]{18,}(?:e-?[0-9]+)?)(?!\S)")
"""Clp refuses a long decimal, and some readers take 7/2 for 7."""
_KEPT_OUTPUT = 20_000


class _ModelFile:
    """A problem in the part of a format on which all readers agree, and the way back for a claim.

    It is minimised, and has no constant and no free row. Unless it is to be `exact`, a fraction or
    a long decimal is written as the double that a solver would make of it.
    """

    def __init__(self, problem: Problem, format: Format, exact: bool) -> None:
        self._problem = problem
        sides = zip(problem.row_lower, problem.row_upper)
        sided = [i for i, pair in enumerate(sides) if pair != (None, None)]
        plain = problem.restricted(sided, range(problem.column_count))
        plain = opposite(plain) if plain.sense == "max" else plain
        self._plain = replace(plain, name="model", offset=ZERO)
        text = to_text(self._plain, format)
        self.text = text if exact else _AWKWARD_NUMBER.sub(_as_double, text)
        if self.text != text:  # The fields may have moved, and Clp must be told.
            self.text = re.sub(r"(?m)^NAME +model\n", "NAME          model FREE\n", self.text)

    def claim(self, solution: str) -> Claim:
        """What a solution file says, as a claim about the problem itself."""
        claim = claim_from_text(solution, self._plain)
        fitted, sign = claim.fitted(self._plain), 1 if self._problem.sense == "min" else -1
        changes: dict[str, Any] = dict.fromkeys(("basis", "reduced_costs", "activities", "bound"))
        if fitted.objective is not None:
            changes["objective"] = sign * fitted.objective + self._problem.offset
        for part, vector in (("dual", fitted.dual), ("farkas", fitted.farkas)):
            if self._problem.integers:
                changes[part] = None
            elif vector is not None:
                signed = -vector if part == "dual" and sign < 0 else vector
                changes[part] = dict(zip(self._plain.row_names, signed))
        return replace(claim, **changes)


def _as_double(number: re.Match[str]) -> str:
    nearest = nearest_double(mpq(number[0]))
    return repr(nearest) if math.isfinite(nearest) else number[0]


class Program(Solver):
    """A command line, split into words as a shell would split it, but never given to one."""

    is_library = False
    _remedy = "give its full path, or put its folder on the PATH"

    def __init__(self, line: str, is_exact: bool = False) -> None:
        self.name, self.is_exact = line, is_exact
        try:
            self._words = shlex.split(line if os.name == "posix" else line.replace("\\", "\\\\"))
        except ValueError as error:
            raise InputError(f"the solver's command cannot be split into words: {error}") from None
        if sum(place in line for place in _PLACES if "model" in place) != 1:
            raise InputError("the solver's command must hold one of {model} and {model.lp}")
        self._format: Format = "lp" if "{model.lp}" in line else "mps"
        self._writes_file = "{solution}" in line

    def load(self) -> str:
        if shutil.which(self._words[0]) is None:
            raise InputError(f"the program {self._words[0]!r} was not found; {self._remedy}")
        return self._version()

    def _version(self) -> str:
        return self.name

    def _arguments(self, folder: str) -> list[str]:
        pattern = "|".join(map(re.escape, _PLACES))
        return [
            re.sub(pattern, lambda place: os.path.join(folder, _PLACES[place[0]]), word)
            for word in self._words
        ]

    def recipe(self, problem: Problem) -> Recipe:
        text = _ModelFile(problem, self._format, self.is_exact).text
        return Recipe(shlex.join(self._arguments("")), {f"input.{self._format}": text})

    def ask(self, problem: Problem) -> Reply:
        model = _ModelFile(problem, self._format, self.is_exact)
        with tempfile.TemporaryDirectory(prefix="exactlp-", ignore_cleanup_errors=True) as folder:
            Path(folder, f"input.{self._format}").write_text(model.text, encoding="ascii")
            solution, log = Path(folder, "solution.txt"), Path(folder, "output.txt")
            with log.open("wb") as errors:
                arguments = self._arguments(folder)
                with errors if self._writes_file else solution.open("wb") as printed:
                    status = subprocess.call(
                        arguments, stdin=subprocess.DEVNULL, stdout=printed, stderr=errors
                    )
            files = {log.name: _ending(log).replace(folder + os.sep, "")}
            try:
                files[solution.name] = read_text(solution, DEFAULT_LIMITS, warn=lambda _: None)
                claim = self._with_output(model.claim(files[solution.name]), files[log.name])
            except InputError as error:
                if not status:
                    cause = error.cause if solution.exists() else "it wrote no solution file"
                    return Reply(Fault(UNREADABLE, f"the solver gave no answer: {cause}"), files)
            else:
                # An exit code may only tell the status, so just a signal outweighs a file.
                if status >= 0:
                    return Reply(claim, files)
        how = f"was ended by signal {-status}" if status < 0 else f"exited with code {status}"
        return Reply(crash(how), files)

    def _with_output(self, claim: Claim, output: str) -> Claim:
        return claim


def crash(how: str) -> Fault:
    """The fault of a solver whose process ended so. Crashes that end alike are duplicates."""
    ending = re.search(r"(signal|code) (\d+)", how)
    return Fault("-".join(["crash", *(ending.groups() if ending else ())]), f"the solver {how}")


def _ending(path: Path) -> str:
    with path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - _KEPT_OUTPUT))
        return file.read(_KEPT_OUTPUT).decode(errors="replace")


def _stated_version(*command: str) -> str:
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=False)
    found = re.search(rb"[0-9]+(?:\.[0-9]+)+", done.stdout)
    return found[0].decode() if found else "of an unknown version"


class Glpk(Program):
    _remedy = "install GLPK, as with: apt install glpk-utils (or brew install glpk)"
    _VERDICTS = (
        ("HAS NO (PRIMAL |INTEGER )?FEASIBLE", "infeasible"),
        ("HAS NO DUAL FEASIBLE", "infeasible_or_unbounded"),
        ("HAS UNBOUNDED", "unbounded"),
    )

    def __init__(self) -> None:
        super().__init__("glpsol --freemps {model} --write {solution}")
        self.name = "glpk"

    def _version(self) -> str:
        return f"GLPK {_stated_version('glpsol', '--version')}"

    def _with_output(self, claim: Claim, output: str) -> Claim:
        """After its presolver, which is on by default, glpsol only prints why it has no optimum."""
        if claim.status != "unknown":
            return claim
        return next((Claim(s) for words, s in self._VERDICTS if re.search(words, output)), claim)


class Coin(Program):
    """Clp, or CBC, which takes the same commands and solves integer programs too."""

    def __init__(self, title: str) -> None:
        name = title.lower()
        super().__init__(f"{name} {{model}} -solve -printingOptions all -solution {{solution}}")
        self.name, self._title, self.takes_integers = name, title, name == "cbc"
        self._remedy = (
            f"install {title}, as with: apt install coinor-{name} (or brew install {name})"
        )

    def _version(self) -> str:
        return f"{self._title} {_stated_version(self.name, '-quit')}"
