"""Problems and helpers that the tests of teaching share."""

import re
from fractions import Fraction
from html.parser import HTMLParser

from exactlp import Problem, read
from tests.support import ROOT

TEXTBOOK = ROOT / "examples" / "textbook"
TYPED = str.maketrans("−₀₁₂₃₄₅₆₇₈₉", "-0123456789")
HOSTILE_NAMES = [
    "</script><b>",
    "x_1%&\\",
    '"><img src=x onerror=alert(1)>',
    "\\input{missing}$#^~{",
    "[1cm]*--`'",
    "two\nlines\x1b[31m\x01\x04",
    "coût α₁ 中文 Ж 🙂",
]


def textbook(name):
    return read(TEXTBOOK / f"{name}.lp")


def answer(result):
    return result.status, getattr(result, "objective", None)


def drawings(page):
    return re.findall("<svg.*?</svg>", page, re.DOTALL)


def hostile_problem(third=False):
    """Two columns and a conflict, so that names reach the plane and the proof as well."""
    x, y, *rows = HOSTILE_NAMES
    sides = [("<=", 2), (">=", 5), ("<=", 9), (">=", -3), ("<=", 8)]
    terms = [(1, 1), (2, 1), (1, 3), (1, -1), (3, 1)]
    return Problem.build(
        name="</title><script>alert(1)</script>}%",
        maximize={x: 1, y: 1} | ({"'\"&lt;": -1} if third else {}),
        rows={row: ({x: a, y: b}, *side) for row, (a, b), side in zip(rows, terms, sides)},
    )


def wide_problem(rows, columns, scale=1):
    """Dense and feasible, with fractions that grow long."""
    return Problem.build(
        maximize={f"product_{j}": 1 + j % 7 for j in range(columns)},
        rows={
            f"machine_{i}": (
                {
                    f"product_{j}": (i * i + 3 * j * j + i * j) % 11 * scale + 1
                    for j in range(columns)
                },
                "<=",
                100 + i,
            )
            for i in range(rows)
        },
    )


def flat(text):
    """The text on one line, however it was wrapped."""
    return " ".join(str(text).split())


class Parsed(HTMLParser):
    """The tags, attributes and text of some HTML."""

    def __init__(self, markup):
        super().__init__()
        self.elements, self.text = [], ""
        self.feed(markup)
        self.tags = [tag for tag, _ in self.elements]

    def handle_starttag(self, tag, attrs):
        self.elements.append((tag, dict(attrs)))

    def handle_data(self, data):
        self.text += data


def tableaux(traced):
    """Each tableau of the printed trace, read back as {row: {column: number}}, with the shifts
    of the self-dual method left out. The row "at" holds nonbasic values that are not all 0."""
    found = []
    for paragraph in traced.text(10_000).split("\n\n"):
        lines = [line.translate(TYPED) for line in paragraph.splitlines() if "│" in line]
        if not lines:
            continue
        columns = lines[0].split("│")[1].split()
        found.append({})
        for line in lines[1:]:
            lead, entries = (
                re.split(r" {2,}", re.sub(r"[\[\]]", " ", part).strip())
                for part in line.split("│")[:2]
            )
            lead = [cell for cell in lead if not cell.startswith("C")]
            if len(lead) > 1 or lead == ["at"]:
                numbers = map(_unshifted, [lead[-1].replace("at", "0"), *entries])
                found[-1][lead[0]] = dict(zip(["value", *columns], numbers))
    return found


def _unshifted(cell):
    return Fraction(re.sub(r"( [+-] |^-?)([0-9/]+ )?t$", "", cell) or 0)
