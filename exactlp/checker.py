"""Accept or reject an exactlp certificate: `python checker.py CERTIFICATE` exits with 0 or 1.

A result is as trustworthy as this one file, which needs only the standard library. Part 1 holds
the proofs, part 2 turns a JSON document into their arguments, and part 3 turns bytes into JSON.

The problem is to minimise or maximise c.x + constant, with a lower and an upper side on each
column x[j] and each row (Ax)[i], and some columns integer. Nothing is approximated and `/` is never
used, so the same code serves `int` with `Fraction` and a caller's faster exact types.
"""

from __future__ import annotations

import json
import re
import sys
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from importlib import import_module
from io import BufferedReader
from math import gcd, lcm
from typing import Any, NamedTuple

Exact = Any  # An integer or a rational, never a float. As a side, None is infinite.
Terms = dict[int, Exact]  # Coefficients by the number of their column, or row.
Vector = tuple[Sequence[Exact], Exact]  # Values, and the denominator that divides them all.
Steps = Iterable[Sequence[Any]]  # Each is the name of a method of `Node`, then its arguments.

FORMAT = "exactlp-certificate"
SIDES = ("lower", "upper")
LIMITS = {"max_bytes": 1 << 29, "max_digits": 1_000_000, "max_depth": 16}


class Rejected(Exception):
    """The certificate does not prove its claim. The message names the culprit."""


class Model(NamedTuple):
    """A problem as parallel sequences."""

    name: str
    sense: str
    offset: Exact
    column_names: Sequence[str]
    costs: Sequence[Exact]
    column_lower: Sequence[Exact]
    column_upper: Sequence[Exact]
    row_names: Sequence[str]
    row_terms: Sequence[Terms]
    row_lower: Sequence[Exact]
    row_upper: Sequence[Exact]
    integers: frozenset[int]


def quoted(value: object) -> str:
    """Part of a document, short and with nothing that a terminal would act on."""
    if isinstance(value, str):
        return repr(value if len(value) <= 60 else value[:60] + "...")
    kinds = {dict: "an object", list: "an array", bool: "a boolean", type(None): "null"}
    return kinds.get(type(value), "a bare number")


# Part 1: the proofs. Values stay multiplied by their vector's denominator throughout.


def prove_optimal(model: Model, objective: Exact, primal: Vector, dual: Vector) -> None:
    """The point is feasible and attains the objective, and the duals show that none does better."""
    y, y_scale = _fitted("dual", dual, model.row_names)
    x, x_scale = _feasible(model, primal)
    goal = objective - model.offset
    if _cost(model, x) * goal.denominator != goal.numerator * x_scale:
        raise Rejected("the objective is not the value of the point")
    bound = _total(_bound_terms(model, y, y_scale, model.sense))
    if bound * goal.denominator != goal.numerator * y_scale:
        raise Rejected("the bound that the duals prove is not the objective")


def prove_farkas(model: Model, farkas: Vector) -> None:
    """No point is feasible, for the multipliers show that 0.x would be positive there."""
    y, _ = _fitted("farkas", farkas, model.row_names)
    if _total(_bound_terms(model, y, 0, "min")) <= 0:
        raise Rejected("the farkas multipliers add the rows up to no contradiction")


def prove_crossed(model: Model, kind: str, index: int) -> None:
    """No point is feasible, for one column or row has its lower side above its upper side."""
    names, lower, upper = _axis(model, kind)
    if index not in range(len(names)):
        raise Rejected(f"the crossed {kind} does not exist")
    if lower[index] is None or upper[index] is None or lower[index] <= upper[index]:
        raise Rejected(f"the sides of {kind} {quoted(names[index])} do not cross")


def prove_unbounded(model: Model, primal: Vector, ray: Vector) -> None:
    """The point plus t times the ray improves as t grows, and is feasible where that is integer."""
    direction, _ = _fitted("ray", ray, model.column_names)
    _feasible(model, primal)
    _require_within(model, "the ray", direction, 0)
    slope = _cost(model, direction)
    if not (slope < 0 if model.sense == "min" else slope > 0):
        raise Rejected("the ray does not improve the objective")


def prove_bounds(
    model: Model,
    lower: Exact,
    upper: Exact,
    primal: Vector | None = None,
    dual: Vector | None = None,
    proof: Steps | None = None,
) -> None:
    """A feasible point is as good as one bound, and none is better than the other."""
    sign, attained, best = (1, upper, lower) if model.sense == "min" else (-1, lower, upper)
    if attained is None and best is None:
        raise Rejected("there is neither a lower nor an upper bound")
    if attained is not None:
        if primal is None:
            raise Rejected("the bound that a point must attain has no point")
        x, x_scale = _feasible(model, primal)
        if sign * _cost(model, x) > sign * (attained - model.offset) * x_scale:
            raise Rejected("the point is not as good as its bound")
    if best is None:
        return
    if dual is not None and proof is None:
        y, y_scale = _fitted("dual", dual, model.row_names)
        bound = _total(_bound_terms(model, y, y_scale, model.sense))
        if sign * bound < sign * (best - model.offset) * y_scale:
            raise Rejected("the duals prove a weaker bound than is claimed")
    elif proof is not None and dual is None:
        Node(model, attained, best).follow(proof)
    else:
        raise Rejected("the bound on all points needs either duals or a proof")


def prove_optimal_by_steps(model: Model, objective: Exact, primal: Vector, proof: Steps) -> None:
    """The objective is both a lower and an upper bound."""
    prove_bounds(model, objective, objective, primal, proof=proof)


def prove_infeasible_by_steps(model: Model, proof: Steps) -> None:
    """No point is feasible, for every branch ends in a contradiction."""
    Node(model, None, None).follow(proof)


class Node:
    """The current place in a branch-and-cut proof: what holds there, and what is to be shown.

    The goal is `terms . x >= side`, at every point that is integer where it must be and meets the
    rows and bounds. After the model's rows comes its objective, as one to minimise. That row cuts
    off the points that are worse than the attained bound, for they cannot be better than the other.
    All rows are held multiplied by `unit`, which changes nothing but lets most sums be of integers.
    """

    def __init__(self, model: Model, attained: Exact, best: Exact) -> None:
        sign = 1 if model.sense == "min" else -1
        costs = {j: sign * cost for j, cost in enumerate(model.costs) if cost}
        self.unit = 1
        for denominator in {a.denominator for r in (costs, *model.row_terms) for a in r.values()}:
            self.unit = min(lcm(self.unit, denominator), 2**200)
        cutoff, side = (None if b is None else sign * (b - model.offset) for b in (attained, best))
        rows = [*zip(model.row_terms, model.row_lower, model.row_upper), (costs, None, cutoff)]
        self.rows = [self.scaled(*row) for row in rows]
        self.goal = self.scaled({}, 1, None) if best is None else self.scaled(costs, side, None)
        self.integers = model.integers
        self.lower = [_plain(bound) for bound in model.column_lower]
        self.upper = [_plain(bound) for bound in model.column_upper]
        self.trail: list[tuple[int, Exact, Exact]] = []  # Columns, with the bounds that they had.
        self.waiting: list[Any] = []  # Where to go on once the goal is shown, and with what row.
        self.is_finished = False

    def follow(self, steps: Steps) -> None:
        for number, (kind, *arguments) in enumerate(steps, 1):
            try:
                if self.is_finished:
                    raise Rejected("it is left over")
                getattr(self, kind)(*arguments)
            except Rejected as fault:
                raise Rejected(f"step {number} of the proof: {fault}") from None
        if not self.is_finished:
            raise Rejected("the proof ends with a subtree missing")

    def split(self, terms: Terms, side: Exact) -> None:
        """An integer is at most `side`, or at least `side + 1`. A subtree follows for each."""
        if any(number.denominator != 1 for number in (side, *terms.values())):
            raise Rejected("a split has a fraction")
        if not self.integers.issuperset(terms):
            raise Rejected("a split is on a column that is not integer")
        self.waiting.append((len(self.trail), len(self.rows), self.goal, terms, side + 1))
        self.assume(terms, None, side)

    def lemma(self, terms: Terms, side: Exact) -> None:
        """The next subtree has `terms . x >= side` as its goal, and after it that is a row."""
        if not all(j in range(len(self.lower)) for j in terms):
            raise Rejected("a lemma names a column that does not exist")
        self.waiting.append((len(self.trail), len(self.rows), self.goal, terms, side))
        self.goal = self.scaled(terms, side, None)

    def tighten(self, y: Terms, bounds: Terms) -> None:
        """With d = -yA, y.(Ax) + d.x is 0. So the least of the other terms limits d[j] x[j]."""
        d, total, unbounded = self.combined(y, 0)
        for j, bound in bounds.items():
            if not d.get(j) or unbounded not in ([], [j]):
                raise Rejected(f"the multipliers give column number {j} no bound")
            way, own = (1, self.lower[j]) if d[j] > 0 else (-1, self.upper[j])
            excess = total + d[j] * (bound - (own or 0))
            is_rounded = j in self.integers and bound.denominator == 1
            if not (excess + d[j] * way > 0 if is_rounded else excess >= 0):
                raise Rejected(f"the multipliers give column number {j} a weaker bound")
            self.assume({j: 1}, *((None, bound) if way > 0 else (bound, None)))

    def closes(self, y: Terms, scale: Exact) -> bool:
        """Whether y bounds `scale` times the goal or, if `scale` is 0, gives a contradiction."""
        _, total, unbounded = self.combined(y, scale)
        terms, side, _ = self.goal
        if unbounded or scale <= 0:
            return not unbounded and scale == 0 and total > 0
        if total >= scale * side or not terms or not self.integers.issuperset(terms):
            return bool(total >= scale * side)
        # The goal's terms add up to a multiple of top / bottom, so their bound rounds up.
        top = gcd(*(a.numerator for a in terms.values()))
        bottom = lcm(*(a.denominator for a in terms.values()))
        return bool(total * bottom > scale * top * (-(-side * bottom // top) - 1))

    def close(self, y: Terms, scale: Exact) -> None:
        """End a subtree, by multipliers or because a column's or row's own sides cross."""
        if not self.closes(y, scale):
            sides = (*zip(self.lower, self.upper), *(row[1:] for row in self.rows))
            if not any(None not in pair and pair[0] > pair[1] for pair in sides):
                raise Rejected("the multipliers do not close the subtree")
        self.is_finished = not self.waiting
        if self.waiting:
            changes, rows, self.goal, terms, side = self.waiting.pop()
            del self.rows[rows:]
            while len(self.trail) > changes:
                j, self.lower[j], self.upper[j] = self.trail.pop()
            self.assume(terms, side, None)

    def assume(self, terms: Terms, lower: Exact, upper: Exact) -> None:
        """Add a row; but one column with the coefficient 1 gets a bound, if that is tighter."""
        if list(terms.values()) != [1]:
            self.rows.append(self.scaled(terms, lower, upper))
            return
        (j,) = terms
        self.trail.append((j, self.lower[j], self.upper[j]))
        if lower is not None and (self.lower[j] is None or lower > self.lower[j]):
            self.lower[j] = _plain(lower)
        if upper is not None and (self.upper[j] is None or upper < self.upper[j]):
            self.upper[j] = _plain(upper)

    def combined(self, y: Terms, scale: Exact) -> tuple[Terms, Exact, list[int]]:
        """d = scale goal - yA; the least of y.(Ax) + d.x; and the columns left out as unbounded."""
        d = defaultdict(int, {j: scale * a for j, a in self.goal[0].items()} if scale else {})
        total, unbounded = 0, []
        for i, weight in y.items():
            terms, lower, upper = self.rows[i] if 0 <= i < len(self.rows) else ({}, None, None)
            if (side := lower if weight > 0 else upper) is None:
                raise Rejected(f"row number {i} does not exist here, or has no such side")
            total += weight * side
            for j, a in terms.items():
                d[j] -= weight * a
        for j, weight in d.items():
            if bound := self.lower[j] if weight > 0 else self.upper[j]:
                total += weight * bound
            elif bound is None and weight:
                unbounded.append(j)
        return d, total, unbounded

    def scaled(self, terms: Terms, *sides: Exact) -> tuple[Terms, Exact, Exact]:
        lower, upper = (side and _plain(side * self.unit) for side in sides)
        return {j: _plain(a * self.unit) for j, a in terms.items() if a}, lower, upper


def _plain(number: Exact) -> Exact:
    """The same number, as an `int` if it is whole."""
    return int(number) if number is not None and number.denominator == 1 else number


def _feasible(model: Model, primal: Vector) -> Vector:
    x, scale = _fitted("primal", primal, model.column_names)
    _require_within(model, "the point", x, scale)
    for j in model.integers:
        if x[j] % scale:
            raise Rejected(f"the point is not integer in column {quoted(model.column_names[j])}")
    return primal


def _fitted(what: str, vector: Vector, names: Sequence[str]) -> Vector:
    values, denominator = vector
    if len(values) != len(names):
        raise Rejected(f"{what} has {len(values)} values where {len(names)} are needed")
    if denominator <= 0:
        raise Rejected(f"the denominator of {what} is not positive")
    return vector


def _axis(model: Model, kind: str) -> tuple[Sequence[str], Sequence[Exact], Sequence[Exact]]:
    if kind == "row":
        return model.row_names, model.row_lower, model.row_upper
    return model.column_names, model.column_lower, model.column_upper


def _cost(model: Model, x: Sequence[Exact]) -> Exact:
    return _total(cost * value for cost, value in zip(model.costs, x) if value and cost)


def _require_within(model: Model, what: str, x: Sequence[Exact], scale: Exact) -> None:
    """Each x[j] and (Ax)[i] lies between `scale` times its sides. For a ray, `scale` is 0."""
    for kind, values in (("column", x), ("row", _products(model.row_terms, x))):
        for value, name, lower, upper in zip(values, *_axis(model, kind)):
            if lower is not None and value < (lower * scale if lower else 0):
                raise Rejected(f"{what} breaks the lower side of {kind} {quoted(name)}")
            if upper is not None and value > (upper * scale if upper else 0):
                raise Rejected(f"{what} breaks the upper side of {kind} {quoted(name)}")


def _bound_terms(model: Model, y: Sequence[Exact], scale: Exact, sense: str) -> Iterator[Exact]:
    """Terms that add up to a bound on `scale` times c.x, in this sense, over all feasible x.

    With the reduced costs d = scale c - yA, that objective is y.(Ax) + d.x, and each of these
    terms is at its best at one side of its row or column. That side must be finite.
    """
    for kind, weights in (("row", y), ("column", reduced_costs(model, y, scale))):
        for weight, name, lower, upper in zip(weights, *_axis(model, kind)):
            if weight:
                side = lower if (weight > 0) == (sense == "min") else upper
                if side is None:
                    raise Rejected(f"the multipliers use an infinite side of {kind} {quoted(name)}")
                if side:
                    yield weight * side


def reduced_costs(model: Model, y: Sequence[Exact], scale: Exact) -> Iterable[Exact]:
    """The row vector `scale` c - yA."""
    if len(y) <= 4096 and scale < 2**512:  # Few terms and short ones: running sums are quickest.
        sums = [cost * scale if cost else 0 for cost in model.costs]
        for weight, row in zip(y, model.row_terms):
            if weight:
                for j, coefficient in row.items():
                    sums[j] -= weight * coefficient
        return sums
    columns: list[Terms] = [{} for _ in model.costs]
    for i, row in enumerate(model.row_terms):
        if y[i]:
            for j, coefficient in row.items():
                columns[j][i] = coefficient
    pairs = zip(model.costs, _products(columns, y))
    return (cost * scale - part if cost else -part for cost, part in pairs)


def _products(lines: Iterable[Terms], x: Sequence[Exact]) -> Iterator[Exact]:
    """The product of x with each row, or each column, of a matrix."""
    for line in lines:
        if len(line) > 256:
            yield _total(a * x[k] for k, a in line.items() if x[k])
            continue
        total, common = 0, 1  # The same sum as total / common, which spares a gcd for each term.
        for k, a in line.items():
            if x[k]:
                if (denominator := a.denominator) == common:
                    total += a.numerator * x[k]
                elif common % denominator == 0:
                    total += a.numerator * (common // denominator) * x[k]
                else:
                    total = total * denominator + a.numerator * common * x[k]
                    common, ratio = common * denominator, type(a)
        yield total if common == 1 else ratio(total, common)


def _total(terms: Iterable[Exact]) -> Exact:
    """The sum, in pairs of pairs: a running sum over many denominators takes quadratic time."""
    partial_sums: list[Exact] = []
    for count, term in enumerate(terms, 1):
        while count % 2 == 0:
            term, count = term + partial_sums.pop(), count // 2
        partial_sums.append(term)
    return sum(partial_sums)


# Part 2: from a JSON document to the arguments of a proof.


def long_integer(digits: str) -> int:
    """`int`, by halves: Python refuses long texts, and would take quadratic time over them."""
    if len(digits) <= 600:
        return int(digits)
    half = len(digits) // 2
    return long_integer(digits[:-half]) * int(10**half) + long_integer(digits[-half:])


class Parser:
    """Reads the parts of one document. `integer` takes digits, and `ratio` two integers."""

    NUMBER = re.compile("([-\u2212]?)([0-9]+)(?:/([0-9]+))?")
    PAIRS = re.compile("( [0-9]{1,9}:[^ :]+)*")
    SHORT_PAIRS = re.compile("(?: [0-9]{1,9}:-?[0-9]{1,60})*")

    def __init__(
        self,
        max_digits: int,
        integer: Callable[[str], Exact] = long_integer,
        ratio: Callable[[Exact, Exact], Exact] = Fraction,
    ) -> None:
        self.max_digits, self.integer, self.ratio = max_digits, integer, ratio
        self.known: dict[str, Exact] = {}
        self.places: dict[str, dict[str, int]] = {"column": {}, "row": {}}
        self.integers: set[int] = set()

    def number(self, text: Any, where: str, key: str) -> Exact:
        if isinstance(text, str) and text in self.known:
            return self.known[text]
        if not isinstance(text, str) or not (match := self.NUMBER.fullmatch(text)):
            fault = 'is not a string such as "-7" or "22/7"'
        elif len(text) > self.max_digits:
            fault = f"is past the limit of {self.max_digits:,} characters (--max-digits)"
        elif match[3] and not match[3].strip("0"):
            fault = "has a zero denominator"
        else:
            top = -self.integer(match[2]) if match[1] else self.integer(match[2])
            self.known[text] = self.ratio(top, self.integer(match[3])) if match[3] else top
            return self.known[text]
        raise Rejected(f"{where}, {quoted(key)}: {quoted(text)} {fault}")

    def place(self, name: Any, kind: str, where: str) -> int:
        if name not in self.places[kind]:
            raise Rejected(f"{where}: there is no {kind} {quoted(name)}")
        return self.places[kind][name]

    def terms(self, entries: Any, kind: str, where: str) -> Terms:
        pairs = _typed(entries, dict, where).items()
        return {self.place(key, kind, where): self.number(text, where, key) for key, text in pairs}

    def pairs(self, text: str) -> Terms:
        """The numbers in a text such as "0:-7 12:22/7", by the number of their column or row."""
        is_short = self.SHORT_PAIRS.fullmatch(text and " " + text)
        if not is_short and not self.PAIRS.fullmatch(" " + text):
            raise Rejected(f'the proof: {quoted(text)} is not a string such as "0:-7 12:22/7"')
        words = text.replace(":", " ").split(" ")
        keys, texts = words[::2], words[1::2]
        values = map(int, texts) if is_short else (self.number(t, "the proof", t) for t in texts)
        if len(found := {int(key): value for key, value in zip(keys, values)}) != len(texts):
            raise Rejected(f"the proof: {quoted(text)} has a column or row twice")
        return found

    def steps(self, steps: Iterable[Any]) -> Steps:
        """Each step is read only when its turn comes, so that a long proof takes little memory."""
        for step in steps:
            match step:
                case ["tighten", str(first), str(second)]:
                    yield step[0], self.pairs(first), self.pairs(second)
                case ["split" | "lemma" | "close", str(first), second]:
                    yield step[0], self.pairs(first), _plain(self.number(second, "a step", step[0]))
                case _:
                    raise Rejected("the proof has a step of no known form")

    def axis(self, items: Any, kind: str, *optional: str) -> list[tuple[Any, ...]]:
        """The names, the costs or terms, the lower sides and the upper sides."""
        table, places = [], self.places[kind]
        body = "cost" if kind == "column" else "terms"
        for item in _typed(items, list, f"the {kind}s"):
            where = f"{kind} number {len(places) + 1}"
            _require_keys(item, where, "name", body, *SIDES, optional=optional)
            if _typed(item.get("integer", False), bool, f"'integer' of {where}"):
                self.integers.add(len(places))
            name = _typed(item["name"], str, "the name of " + where)
            where = f"{kind} {quoted(name)}"
            if name in places:
                raise Rejected(f"{where} is repeated")
            places[name] = len(places)
            sides = [None if item[k] is None else self.number(item[k], where, k) for k in SIDES]
            if kind == "column":
                table.append((name, self.number(item[body], where, body), *sides))
            else:
                table.append((name, self.terms(item[body], "column", f"{where} terms"), *sides))
        return list(zip(*table)) or [(), (), (), ()]

    def model(self, problem: Any, version: int) -> Model:
        _require_keys(problem, "the problem", "name", "sense", "constant", "columns", "rows")
        if problem["sense"] not in ("min", "max"):
            raise Rejected(f"the sense is {quoted(problem['sense'])}, not 'min' or 'max'")
        name = _typed(problem["name"], str, "the problem's name")
        constant = self.number(problem["constant"], "the problem", "constant")
        columns = self.axis(problem["columns"], "column", *(["integer"] if version > 1 else []))
        parts = *columns, *self.axis(problem["rows"], "row"), frozenset(self.integers)
        return Model._make([name, problem["sense"], constant, *parts])

    def vector(self, vector: Any, kind: str, where: str) -> Vector:
        vector = {"denominator": "1", **_typed(vector, dict, where)}
        _require_keys(vector, where, "values", "denominator")
        given = self.terms(vector["values"], kind, f"{where} values")
        denominator = self.number(vector["denominator"], where, "denominator")
        return [given.get(k, 0) for k in range(len(self.places[kind]))], denominator

    def evidence(self, key: str, value: Any) -> dict[str, Any]:
        """What one key of the document gives to its proof."""
        if key in ("objective", *SIDES):
            is_null = key in SIDES and value is None
            return {key: None if is_null else self.number(value, "the certificate", key)}
        if key == "proof":
            return {key: self.steps(_typed(value, list, "the proof"))}
        if key == "crossed":
            kind = "row" if "row" in _typed(value, dict, key) else "column"
            _require_keys(value, key, kind)
            return {"kind": kind, "index": self.place(_typed(value[kind], str, key), kind, key)}
        return {key: self.vector(value, "column" if key in ("primal", "ray") else "row", key)}


PROOFS: dict[tuple[int, str], tuple[Callable[..., None], tuple[str, ...]]] = {
    (1, "optimal"): (prove_optimal, ("objective", "primal", "dual")),
    (1, "infeasible"): (prove_farkas, ("farkas",)),
    (1, "unbounded"): (prove_unbounded, ("primal", "ray")),
    (2, "optimal"): (prove_optimal_by_steps, ("objective", "primal", "proof")),
    (2, "infeasible"): (prove_infeasible_by_steps, ("proof",)),
    (2, "unbounded"): (prove_unbounded, ("primal", "ray")),
    (2, "bounds"): (prove_bounds, SIDES),
}


def _typed(value: Any, kind: type, where: str) -> Any:
    if not isinstance(value, kind):
        expected = "a string" if kind is str else quoted(kind())
        raise Rejected(f"{where} must be {expected}, not {quoted(value)}")
    return value


def _require_keys(item: Any, where: str, *keys: str, optional: Sequence[str] = ()) -> None:
    for key in _typed(item, dict, where):
        if key not in keys and key not in optional:
            raise Rejected(f"{where} has the unexpected key {quoted(key)}")
    for key in keys:
        if key not in item:
            raise Rejected(f"{where} lacks the key {quoted(key)}")


def parse(document: Any, parser: Parser) -> tuple[Callable[..., None], Model, dict[str, Any]]:
    """The proof that a document calls for, with its model and its other arguments. Unchecked."""
    if _typed(document, dict, "a certificate").get("format") != FORMAT:
        raise Rejected(f"the format is {quoted(document.get('format'))}, not {FORMAT!r}")
    if type(version := document.get("version")) is not int or version not in (1, 2):
        raise Rejected("the version is unknown: this checker reads versions 1 and 2")
    claim = _typed(document.get("claim"), str, "the claim")
    if (version, claim) not in PROOFS:
        raise Rejected(f"the claim {quoted(claim)} is unknown")
    prove, keys = PROOFS[version, claim]
    if prove is prove_farkas and "crossed" in document:
        prove, keys = prove_crossed, ("crossed",)
    extra = ("primal", "dual", "proof") if claim == "bounds" else ()
    envelope = "format", "version", "claim", "problem"
    _require_keys(document, "the certificate", *envelope, *keys, optional=extra)
    model, evidence = parser.model(document["problem"], version), {}
    for key in (*keys, *(key for key in extra if key in document)):
        evidence.update(parser.evidence(key, document[key]))
    return prove, model, evidence


# Part 3: from bytes to a JSON document, within limits.

ARCHIVES = (  # How each kind starts, the module that unpacks it, and the error that this raises.
    (b"\x1f\x8b", "gzip", "zlib", "error"),
    (b"BZh", "bz2", "builtins", "OSError"),
    (b"\xfd7zXZ", "lzma", "lzma", "LZMAError"),
)


def read_text(stream: BufferedReader, max_bytes: int) -> str:
    """The text of a file, whose compression and encoding are told from its content."""
    source, data, faults = stream, bytearray(), [OSError, EOFError]
    # bz2 unpacks so slowly that an endless archive must be refused sooner.
    weight, share = (4, "a quarter of ") if stream.peek().startswith(b"BZh") else (1, "")
    for magic, module, home, fault in ARCHIVES:
        if stream.peek().startswith(magic):
            source = import_module(module).open(stream)
            faults.append(getattr(import_module(home), fault))
    try:
        while weight * len(data) <= max_bytes and (block := source.read(1 << 20)):
            data += block
    except tuple(faults) as error:
        raise Rejected(f"the file is damaged: {quoted(str(error))}") from None
    if weight * len(data) > max_bytes:
        raise Rejected(f"the file is past {share}the limit of {max_bytes:,} bytes (--max-bytes)")
    try:
        return data.decode(json.detect_encoding(data))
    except UnicodeDecodeError:
        return data.decode("cp1252", "surrogateescape")


def read_json(text: str, max_depth: int) -> Any:
    """The JSON value of a text. Its depth is measured first, since the JSON parser recurses."""
    marks = text.encode(errors="replace").replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = marks.translate(None, bytes(set(range(256)) - set(b'"[]{}'))).replace(b'""', b"")
    depth = 0
    for bracket in b"".join(marks.split(b'"')[::2]):
        depth += 1 if bracket in b"[{" else -1
        if depth > max_depth:
            raise Rejected(f"the JSON is nested past the limit of {max_depth} levels (--max-depth)")
    if "\xa0" in text:  # Between strings, a no-break space is a blank.
        text = re.sub(r'("[^"\\]*(?:\\.[^"\\]*)*"?)|\xa0', lambda found: found[1] or " ", text)
    try:  # The only bare number allowed is the version, so a long one need not be read in full.
        return json.loads(text, object_pairs_hook=_object, parse_int=lambda whole: int(whole[:9]))
    except (ValueError, RecursionError) as error:
        raise Rejected(f"the file is not JSON: {error}") from None


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = {}
    for key, value in pairs:
        if key in found:
            raise Rejected(f"the JSON key {quoted(key)} is repeated")
        found[key] = value
    return found


def main(arguments: Sequence[str] | None = None) -> int:
    """Print the verdict on one file. The exit code is 0 only if its claim is proven."""
    import argparse

    command = argparse.ArgumentParser(description="Accept or reject an exactlp certificate.")
    command.add_argument("certificate")
    for limit, default in LIMITS.items():
        command.add_argument("--" + limit.replace("_", "-"), type=int, default=default)
    given = command.parse_args(arguments)
    try:
        with open(given.certificate, "rb") as stream:
            document = read_json(read_text(stream, given.max_bytes), given.max_depth)
        prove, model, evidence = parse(document, Parser(given.max_digits))
        prove(model, **evidence)
        numbers = (document[key] or "null" for key in ("objective", *SIDES) if key in document)
        code, verdict = 0, " ".join(["accepted:", document["claim"], *numbers])
    except (Rejected, OSError, ImportError) as error:
        code, verdict = 1, f"rejected: {error}"
    print(verdict.rstrip().encode("ascii", "backslashreplace").decode())
    return code


if __name__ == "__main__":
    sys.exit(main())
