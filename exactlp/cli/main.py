"""Chooses the command, runs it, and turns whatever goes wrong into a message and an exit code."""

from __future__ import annotations

import argparse
import os
import sys
import warnings
from collections.abc import Callable, Sequence
from importlib import import_module
from typing import Any, NoReturn

from exactlp import __version__
from exactlp.cli import exits, output, startup
from exactlp.model.errors import InputWarning
from exactlp.model.text import printable
from exactlp.parallel import signals, supervisor

COMMANDS = {
    "solve": "solve models exactly, and prove each answer",
    "check": "check a stored certificate",
    "verify": "find out whether another solver's answer is true",
    "explain": "say why a model is infeasible or unbounded, or how sensitive its optimum is",
    "trace": "show a method's pivots step by step, as text, LaTeX or a web page",
    "gallery": "list or print the classic degenerate problems",
    "worksheet": "write a web page on which a student picks each pivot",
    "exercises": "make up exercises, as LaTeX with a separate answer key",
    "compare": "count the pivots that each method takes",
    "fuzz": "test a solver on random problems with proven answers",
    "reduce": "shrink a model on which a solver is wrong",
    "convert": "rewrite a model as MPS or LP, or a certificate as VIPR",
}

_EXIT_CODES = """\
exit codes:
  0    a proven answer of any kind, bounds within --gap, or an accepted proof or claim
  1    a rejected certificate, a refuted claim or a fuzz finding
  2    bad input or usage, or output that could not be written
  3    a limit was reached
  130  interrupted"""


class _Parser(argparse.ArgumentParser):
    """Prints through `output`, and answers a mistake with a pointer in place of the whole usage."""

    def error(self, message: str) -> NoReturn:
        output.note(f"{self.prog}: {printable(message)}\nFor help, run: {self.prog} --help")
        sys.exit(exits.ERROR)

    def print_help(self, file: Any = None) -> None:
        output.say(self.format_help().rstrip())


def main(argv: Sequence[str] | None = None) -> int:
    """Run `exactlp` and return its exit code.

    Without `argv` this is the real command, which takes over the process and its signals.
    """
    if argv is not None:
        return _guarded(lambda: _run(list(argv)))

    def command() -> int:
        output.prepare_streams()
        if not exits.debugging():
            supervisor.start(_farewell)
        if sys.argv[1:] and sys.argv[1] in COMMANDS:
            startup.hasten(sys.argv[1])
        return _run(sys.argv[1:])

    return supervisor.finish(_guarded(command))


def _guarded(work: Callable[[], int]) -> int:
    try:
        with signals.unmasked(), warnings.catch_warnings():
            warnings.simplefilter("always", InputWarning)
            warnings.showwarning = lambda message, *_, **__: output.warn(message)
            return work()
    except BrokenPipeError:
        return exits.ERROR  # The reader has left, as `head` does, and wants no message.
    except (Exception, KeyboardInterrupt) as error:
        if exits.debugging() and isinstance(error, Exception):
            raise
        code, line = _farewell(error)
        output.note(line)
        return code


def _farewell(error: BaseException) -> tuple[int, str]:
    code, cause = exits.describe(error)
    return code, f"exactlp: {printable(cause)}"


def parser_for(name: str) -> argparse.ArgumentParser:
    """The parser of one command, whose module is loaded only now."""
    command = import_module(f"exactlp.cli.commands.{name}")
    parser = _Parser(
        prog=f"exactlp {name}",
        description=f"{COMMANDS[name][0].upper()}{COMMANDS[name][1:]}.",
        allow_abbrev=False,
    )
    command.configure(parser)
    if parser.get_default("json") is None:
        parser.add_argument("--json", action="store_true", help="print one JSON object a line")
    parser.set_defaults(run=command.run)
    return parser


def _run(words: list[str]) -> int:
    if not words or words[0] not in COMMANDS:
        return _without_command(words)
    parser = parser_for(words[0])
    arguments, strays = parser.parse_known_args(words[1:])
    if strays:
        # Only this way may options stand between file names; but it is slow, and mishandles `--`.
        parse = parser.parse_args if "--" in words else parser.parse_intermixed_args
        arguments = parse(words[1:])
    return int(arguments.run(arguments))


def _without_command(words: list[str]) -> int:
    if words[:1] == ["--version"]:
        output.say(f"exactlp {__version__}")
        return exits.OK
    if words and words[0] not in ("-h", "--help", "help"):
        hint = f"the commands are {', '.join(COMMANDS)}"
        if os.path.isfile(words[0]):
            hint = f"to solve that file, run: exactlp solve {words[0]}"
        output.complain(f"{words[0]!r} is not a command; {hint}")
        return exits.ERROR
    if words[1:] and words[1] in COMMANDS:
        return _run([words[1], "--help"])
    listing = "\n".join(f"  {name:<11}{summary}" for name, summary in COMMANDS.items())
    (output.say if words else output.note)(
        "usage: exactlp COMMAND [options]\n       exactlp --version\n\n"
        "Solve linear and integer programs exactly, and prove every answer.\n\n"
        f"commands:\n{listing}\n\n{_EXIT_CODES}\n\n"
        "For a command's options, run: exactlp COMMAND --help"
    )
    return exits.OK if words else exits.ERROR
