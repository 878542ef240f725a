"""The steps of a proof as the search makes them, and their text in a certificate.

The search knows a row by an id that never changes. In the certificate a row is known by its place,
which is settled only at the end, when the lemmas that nothing used are left out.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain
from typing import NamedTuple, TypeAlias

import numpy as np

from exactlp.certificate.proofs import Steps, pairs_text
from exactlp.engine.algebra.scaling import Doubles, Indices
from exactlp.model.numbers import Rational

SPLIT = -1
"""Within a lemma, the id of the row that its own split added."""
OBJECTIVE_SPLIT = -2
"""The id of the row that a split on the objective added, which is then the proof's first step."""


class Rounded(NamedTuple):
    """Multipliers that are doubles, each taken at its exact value. They are for the float rows."""

    ids: Indices
    values: Doubles


Multipliers: TypeAlias = Rounded | Mapping[int, Rational]
"""A mapping holds exact multipliers for the exact rows."""


def with_row(y: Multipliers, row: int, weight: Rational | float) -> Multipliers:
    """The multipliers, and one for a row that had none."""
    if isinstance(y, Rounded):
        return Rounded(np.append(y.ids, row), np.append(y.values, weight))
    return {**y, row: weight}


class Split(NamedTuple):
    terms: Mapping[int, Rational]
    side: Rational


class Lemma(NamedTuple):
    terms: Mapping[int, Rational]
    side: Rational
    id: int


class Tighten(NamedTuple):
    multipliers: Multipliers
    bounds: Mapping[int, Rational]


class Close(NamedTuple):
    multipliers: Multipliers
    scale: Rational | float = 0


Step: TypeAlias = Split | Lemma | Tighten | Close


def written(
    first_place: int, factors: Doubles, facts: Sequence[Sequence[Step]], tree: Sequence[Step]
) -> Steps:
    """The proof made of those facts that the tree needs, and then the tree.

    A fact is a lemma with its subtree, or steps that tighten bounds. Times its factor, a multiplier
    for a float row is one for the stated row; a row with a negative factor is stated negated.
    """
    is_used = np.zeros(len(factors) + 2, bool)

    def mark(steps: Iterable[Step]) -> None:
        for step in steps:
            if isinstance(step, (Tighten, Close)):
                y = step.multipliers
                is_used[y.ids if isinstance(y, Rounded) else list(y)] = True

    mark(tree)
    needed = []
    for fact in reversed(facts):
        if not isinstance(fact[0], Lemma) or is_used[fact[0].id]:
            needed.append(fact)
            mark(fact)
    writer = _Writer(first_place, factors)
    return tuple(chain(*map(writer.fact, reversed(needed)), map(writer.text, tree)))


def is_bound(terms: Mapping[int, Rational]) -> bool:
    """Whether the checker takes a split or a lemma with these terms as a bound, and not a row."""
    return len(terms) == 1 and 1 in terms.values()


def whole_shift(values: Doubles) -> int:
    """How often these doubles must be doubled to make them all whole."""
    mantissas, exponents = np.frexp(values[values != 0])
    bits = np.ldexp(mantissas, 53).astype(np.int64)
    return -int((exponents + np.frexp(bits & -bits)[1] - 54).min(initial=0))


class _Writer:
    def __init__(self, first_place: int, factors: Doubles) -> None:
        self._count = first_place
        self._places = np.arange(len(factors) + 2)
        self._places[OBJECTIVE_SPLIT] = first_place
        self._factors = np.append(factors, [1.0, 1.0])

    def fact(self, steps: Sequence[Step]) -> Iterator[tuple[str, str, str]]:
        self._places[SPLIT] = self._count
        yield from map(self.text, steps)
        if isinstance(first := steps[0], (Lemma, Split)) and not is_bound(first.terms):
            if isinstance(first, Lemma):
                self._places[first.id] = self._count
            self._count += 1

    def text(self, step: Step) -> tuple[str, str, str]:
        if isinstance(step, Close):
            return "close", *self._whole(step.multipliers, step.scale)
        if isinstance(step, Tighten):
            return "tighten", self._whole(step.multipliers, 0)[0], pairs_text(step.bounds.items())
        kind = "split" if isinstance(step, Split) else "lemma"
        return kind, pairs_text(step.terms.items()), str(step.side)

    def _whole(self, y: Multipliers, scale: Rational) -> tuple[str, str]:
        """Doubles are written as integers, by the least power of two that makes them all whole."""
        if not isinstance(y, Rounded):
            places, factors = self._places, self._factors
            signed = ((places[i], weight if factors[i] > 0 else -weight) for i, weight in y.items())
            return pairs_text(signed), str(scale)
        values = np.append(y.values * self._factors[y.ids], scale)
        *weights, scale = np.ldexp(values, whole_shift(values)).tolist()
        pairs = zip(self._places[y.ids].tolist(), map(int, weights))
        return pairs_text(pairs), str(int(scale))
