"""The two reference pages list exactly the options, keys and names that exist."""

import ast
import json
import re
from importlib import import_module

import pytest

import exactlp
from exactlp.cli.main import COMMANDS, main, parser_for
from tests.support import ROOT

MODELS = ROOT / "examples" / "models"
OPTIMAL, INFEASIBLE, UNBOUNDED = (
    MODELS / f"{outcome}.lp" for outcome in ("optimal", "infeasible", "unbounded")
)
OUTCOMES = (OPTIMAL, INFEASIBLE, UNBOUNDED, "absent.lp")
RUNS = {
    "solve": [[model, "--values"] for model in OUTCOMES],
    "check": [[ROOT / "certificates" / "valid" / "optimal-max.json"]],
    "verify": [[model, "--solver", "highs"] for model in OUTCOMES],
    "explain": [
        [model, "--least-change", "--unique", "--ranging", "--shorter"] for model in OUTCOMES
    ],
    "trace": [["beale"], ["absent.lp"]],
    "gallery": [[]],
    "worksheet": [["s1"], ["absent.lp"]],
    "exercises": [["--count", "1"]],
    "compare": [OUTCOMES],
    "fuzz": [["--solver", "highs", "--count", "1", "--hang-limit", "60"]],
    "reduce": [[OPTIMAL, "--solver", "highs"]],
    "convert": [[OPTIMAL, "copy.mps"]],
}


def sections(page):
    """The text under each heading, by the heading in lower case."""
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    _, *parts = re.split(r"(?m)^#+ (.*)\n", re.sub(r"(?ms)^```.*?^```", "", text))
    return {title.lower(): body for title, body in zip(parts[::2], parts[1::2])}


def names_in(text):
    """What each piece of code starts with, as `solve` in `solve(problem)`."""
    return {re.match(r"[\w.]*", code)[0] for code in re.findall(r"`([^`]+)`", text)}


@pytest.mark.parametrize("command", COMMANDS)
def test_a_command_has_the_options_that_its_section_gives(command):
    page = sections("commands.md")
    groups = re.findall(r"\]\(#(\w+)\)", page[command])
    text = " ".join(page[title] for title in [command, *groups])
    listed = set(re.findall(r"`(--?[a-z][\w-]*)", text)) | {"--json", "--help", "-h"}
    real = {flag for action in parser_for(command)._actions for flag in action.option_strings}
    assert listed == real


@pytest.mark.parametrize("command", COMMANDS)
def test_the_keys_that_a_command_prints_are_in_its_section(command, capfd, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    for words in RUNS[command]:
        main([command, *map(str, words), "--json"])
    keys = {key for line in capfd.readouterr().out.splitlines() for key in json.loads(line)}
    assert keys
    assert keys - names_in(sections("commands.md")[command]) == set()


def public_names():
    """Each `__all__`, by its module."""
    found = {}
    for path in (ROOT / "exactlp").rglob("*.py"):
        if listed := re.search(r"(?ms)^__all__ = (\[.*?\])", path.read_text(encoding="utf-8")):
            module = ".".join(path.relative_to(ROOT).with_suffix("").parts)
            found[module.removesuffix(".__init__")] = set(ast.literal_eval(listed[1]))
    return found


def test_the_public_names_are_the_documented_ones():
    page, public = sections("python.md"), public_names()
    rows = re.findall(r"(?m)^\| `(exactlp[\w.]+)` \|(.*?)\|", page.pop("other modules"))
    assert public.pop("exactlp") - names_in(" ".join(page.values())) == set()
    assert public == {module: names_in(cell) for module, cell in rows}


@pytest.mark.parametrize("module", ["exactlp", "exactlp.fuzz", "exactlp.teach"])
def test_the_public_names_exist(module):
    package = import_module(module)
    assert [name for name in package.__all__ if not hasattr(package, name)] == []


def test_the_documented_members_exist():
    def members(title, column):
        rows = [line.split("|") for line in sections("python.md")[title].splitlines()]
        cells = " ".join(row[column] for row in rows if len(row) > column)
        return {name.removeprefix("Problem.") for name in names_in(cells)}

    results = [exactlp.solve(exactlp.read(model)) for model in OUTCOMES[:3]]
    assert set() < members("problem", 1) <= set(dir(results[0].problem))
    assert set() < members("results", 2) <= {name for result in results for name in dir(result)}
