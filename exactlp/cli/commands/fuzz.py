"""`exactlp fuzz`: a campaign against one solver, in this machine's processes or on a cluster."""

from __future__ import annotations

import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace

from exactlp.cli import exits, options, output, progress
from exactlp.fuzz import profile
from exactlp.fuzz.campaigns import DEFAULT_SECONDS, SIZES, WISHES, Campaign
from exactlp.model.errors import ExactLPError
from exactlp.model.text import printable
from exactlp.parallel import supervisor

_OVERRUN_SECONDS = 3
"""How long after its limit a campaign that has not ended by itself is stopped."""
_LISTS = {
    "outcome": ("only these outcomes", profile.OUTCOMES),
    "row-kinds": ("only these kinds of row", profile.ROW_KINDS),
    "column-kinds": ("only these kinds of bound", profile.COLUMN_KINDS),
    "character": ("all these characters, or none, in place of a mix", profile.CHARACTERS),
}


def configure(parser: ArgumentParser) -> None:
    options.add_solver_under_test(parser, hang_limit=5)
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="default: 0")
    options.add_time_limit(
        parser, f"end after S seconds (default: {DEFAULT_SECONDS}, unless --count is given)"
    )
    parser.add_argument("--count", type=options.positive, metavar="N", help="end after N problems")
    parser.add_argument(
        "--first", type=options.positive, default=1, metavar="K", help="begin at problem number K"
    )
    parser.add_argument(
        "--out",
        default="findings",
        metavar="DIR",
        help="where each finding gets a folder (default: findings, made when there is one)",
    )
    group = parser.add_argument_group("the problems")
    for name, (least, most) in SIZES.items():
        group.add_argument(
            f"--{name}", type=_size, metavar="N|MIN:MAX", help=f"default: {least}:{most}"
        )
    group.add_argument("--density", type=float, metavar="D", help="the share of non-zero entries")
    for name, (meaning, choices) in _LISTS.items():
        text = f"{meaning}: {', '.join(choices)}"
        group.add_argument(f"--{name}", type=_names, metavar="A,B", help=text)
    group.add_argument("--numbers", choices=profile.NUMBERS, help="default: double")
    group.add_argument("--integers", action="store_true", help="make them integer programs")
    options.add_batch(parser)


def _size(text: str) -> tuple[int, int]:
    if not re.fullmatch(r"[0-9]{1,6}(:[0-9]{1,6})?", text):
        raise ArgumentTypeError(f"{text!r} is not a count, or two with a colon between them")
    return int(text.split(":")[0]), int(text.split(":")[-1])


def _names(text: str) -> list[str]:
    return [] if text == "none" else text.replace(" ", "").split(",")


def run(arguments: Namespace) -> int:
    settings = ("seed", "first", "count", "time_limit", "out", "tolerance", "gap", "hang_limit")
    given = {name: getattr(arguments, name) for name in (*settings, *WISHES)}
    campaign = Campaign(arguments.solver, **given)
    limit = None if campaign.time_limit is None else campaign.time_limit + _OVERRUN_SECONDS

    def found(folder: str) -> None:
        if not arguments.json:
            output.say(f"Found: {printable(folder)}")

    try:
        with supervisor.enforced(limit), progress.shown():
            workers = options.workers(arguments)
            campaign.run(*workers, progress=progress.report, found=found, warn=output.warn)
    except (KeyboardInterrupt, ExactLPError):
        if campaign.tried:
            _conclude(campaign, arguments.json)
        raise
    return _conclude(campaign, arguments.json)


def _conclude(campaign: Campaign, as_json: bool) -> int:
    if as_json:
        output.say_json(campaign.to_dict())
    else:
        output.say("\n" * bool(campaign.findings) + str(campaign))
    if not campaign.tried:
        output.warn("the time was up before any problem had been tried")
    elif not campaign.right:
        output.warn("not one answer was right: is the solver being called as it should be?")
    return exits.REFUTED if campaign.findings else exits.OK
