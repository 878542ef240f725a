"""Small seeded models with every feature, as plain data that owes nothing to our own code."""

import random
from dataclasses import dataclass
from math import inf
from pathlib import Path

NAMINGS = {
    "plain": ("var_{a}", "con_{a}"),
    "missing": (None, None),
    "indexed": ("ship[{k},{a}]", "cap[{a},{k}]"),
    "like defaults": ("x{r}", "c{r}"),
    "hyphens": ("North-East{a}", "lane-{a}"),
    "blanks": ("ice cream{a}", "need {a}"),
    "some missing": ("var_{a}", "con_{a}"),
    "dates": ("p(2024-01-0{k}T00:00)", "load(2024-01-0{k}T00:00)"),
    "long": (
        "a_column_with_a_name_of_more_than_forty_characters_{a}",
        "a_row_named_at_length_{a}",
    ),
    "accents": ("größe_{a}", "límite_{a}"),
    "angles": ("pick_{a}", "x<y>{a}"),
}


@dataclass
class Column:
    name: str | None
    cost: float
    lower: float
    upper: float
    integer: bool


@dataclass
class Row:
    name: str | None
    terms: dict[int, float]
    lower: float
    upper: float

    @property
    def is_ranged(self):
        return -inf < self.lower < self.upper < inf

    def halves(self):
        """The row as one or two of (relation, right-hand side)."""
        if self.lower == self.upper:
            return [("=", self.lower)]
        return [half for half in ((">=", self.lower), ("<=", self.upper)) if abs(half[1]) < inf]


@dataclass
class Model:
    naming: str
    maximize: bool
    constant: float
    is_feasible: bool
    columns: list[Column]
    rows: list[Row]

    @property
    def is_integer(self):
        return any(column.integer for column in self.columns)


def model(seed):
    """Most have an optimum. All numbers are eighths, which every writer can print exactly."""
    rng = random.Random(seed)
    naming = list(NAMINGS)[seed % len(NAMINGS)]
    n, m = rng.randint(3, 7), rng.randint(2, 6)

    def name(pattern, k, count):
        if pattern is None or (naming == "some missing" and k % 2):
            return None
        return pattern.format(k=k + 1, r=count - k, a="qdzbmatf"[k])

    def number():
        return rng.choice([-1, 1]) * rng.choice([1, 1, 2, 3, 7, 11, 0.5, 2.25, 0.125, 40])

    def around(value, shapes):
        low, high = value - rng.choice([0, 1, 2, 6]), value + rng.choice([1, 3, 9])
        return {
            "lower": (low, inf),
            "upper": (-inf, high),
            "both": (low, high),
            "fixed": (value, value),
            "free": (-inf, inf),
            "default": (0, inf) if value >= 0 else (low, inf),
            "binary": (0, 1) if value in (0, 1) else (low, high),
        }[rng.choice(shapes.split())]

    point = [rng.choice([-5, -2, 0, 0, 1, 1, 3, 8]) for _ in range(n)]
    used = [j for j in range(n) if j < 2 or rng.random() > 0.12]
    rows = []
    for i in range(m):
        chosen = rng.sample(used, rng.randint(1 if i else 2, min(4, len(used))))
        terms = {j: number() for j in sorted(chosen)}
        activity = sum(a * point[j] for j, a in terms.items())
        sides = around(activity, "lower upper upper both both fixed")
        rows.append(Row(name(NAMINGS[naming][1], i, m), terms, *sides))
    maximize, has_integers, outcome = rng.random() < 0.5, seed % 3 == 2, rng.random()
    if outcome < 0.08:
        first = rows[0]
        sides = (first.upper + 2, inf) if first.upper < inf else (-inf, first.lower - 2)
        rows[-1] = Row(
            rows[-1].name, {j: 2 * a for j, a in first.terms.items()}, *(2 * s for s in sides)
        )
    columns = []
    for j in range(n):
        # A search over unbounded integers need not end, and a search is not what is tested here.
        integer = has_integers and (j == 0 or rng.random() < 0.5)
        shapes = "both binary" if integer else "default default lower upper both fixed free"
        lower, upper = around(point[j], shapes)
        count = sum(j in row.terms for row in rows)
        # A column of no cost in a single row could not be told from a writer's helper column.
        cost = 0 if count != 1 and j and rng.random() < 0.3 else number()
        columns.append(Column(name(NAMINGS[naming][0], j, n), cost, lower, upper, integer))
    if has_integers or outcome < 0.9:
        _bound_the_objective(columns, rows, maximize, point)
    constant = rng.choice([0, 0, 7, -2.5, 1000])
    return Model(naming, maximize, constant, outcome >= 0.08, columns, rows)


def _bound_the_objective(columns, rows, maximize, point):
    """Close the side to which a cost pushes its column, unless a row with two sides holds it."""
    held = set()
    for row in rows:
        loose = [j for j in row.terms if columns[j].upper - columns[j].lower == inf]
        if row.upper - row.lower < inf and len(loose) == 1:
            held.update(loose)
    for j, column in enumerate(columns):
        if column.cost and j not in held:
            if (column.cost > 0) == maximize:
                column.upper = min(column.upper, point[j] + 50)
            else:
                column.lower = max(column.lower, point[j] - 50)


def source_mps(model, constant_sign):
    """Free MPS for the programs that can only be given a file. The sense is left to a flag."""
    columns = [(c.name or f"C{j + 1}").replace(" ", "_") for j, c in enumerate(model.columns)]
    rows = [(r.name or f"R{i + 1}").replace(" ", "_") for i, r in enumerate(model.rows)]
    kinds = {"=": "E", "<=": "L", ">=": "G"}
    stated = [row.halves()[-(i % 2)] for i, row in enumerate(model.rows)]
    lines = ["NAME source FREE", "ROWS", " N obj"]
    lines += [f" {kinds[relation]} {name}" for name, (relation, _) in zip(rows, stated)]
    lines.append("COLUMNS")
    for j, (name, column) in enumerate(zip(columns, model.columns)):
        lines += [" M 'MARKER' 'INTORG'"] * column.integer + [f" {name} obj {column.cost}"]
        lines += [
            f" {name} {r} {row.terms[j]}" for r, row in zip(rows, model.rows) if j in row.terms
        ]
        lines += [" M 'MARKER' 'INTEND'"] * column.integer
    lines += ["RHS", f" rhs obj {constant_sign * model.constant}"]
    lines += [f" rhs {name} {side}" for name, (_, side) in zip(rows, stated)]
    lines.append("RANGES")
    lines += [
        f" rng {r} {row.upper - row.lower}" for r, row in zip(rows, model.rows) if row.is_ranged
    ]
    lines.append("BOUNDS")
    for name, column in zip(columns, model.columns):
        lines.append(f" LO bnd {name} {column.lower}" if column.lower > -inf else f" MI bnd {name}")
        lines += [f" UP bnd {name} {column.upper}"] * (column.upper < inf)
    return "\n".join([*lines, "ENDATA", ""])


def source_lp(model):
    """An LP file in which only the rows that have names show them. It has no constant."""
    names = [column.name or f"v{j}" for j, column in enumerate(model.columns)]

    def summed(terms):
        return " ".join(f"{a:+} {names[j]}" for j, a in terms)

    lines = ["Maximize" if model.maximize else "Minimize"]
    lines += [f" obj: {summed(enumerate(column.cost for column in model.columns))}", "Subject To"]
    for row in model.rows:
        for k, (relation, side) in enumerate(row.halves()):
            label = f"{row.name}{'_2' * k}: " if row.name else ""
            lines.append(f" {label}{summed(row.terms.items())} {relation} {side}")
    lines.append("Bounds")
    lines += [f" {c.lower:+} <= {name} <= {c.upper:+}" for name, c in zip(names, model.columns)]
    if integers := [name for name, column in zip(names, model.columns) if column.integer]:
        lines += ["General", " " + " ".join(integers)]
    return "\n".join([*lines, "End", ""])


def given_lp(model):
    """For a model with no names: an LP file as a person writes it, in which rows have none."""
    if "missing" not in model.naming:
        return []
    Path("given.lp").write_text(source_lp(model))
    return ["given.lp"]


def named(item, **keys):
    """The keyword that names a row or a column, if it has a name."""
    return {key: item.name for key in keys or ["name"] if item.name}
