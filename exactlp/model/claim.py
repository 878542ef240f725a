"""What another solver says about a problem. None of it is believed."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, InitVar, dataclass
from typing import Any, NamedTuple, TypeAlias

from exactlp.model.basis import Basis
from exactlp.model.errors import InputError
from exactlp.model.numbers import ZERO, Floats, Rational, exact, short_text, to_fraction
from exactlp.model.problem import Problem
from exactlp.model.vector import NamedValues, Vector

STATUSES = ("optimal", "infeasible", "unbounded", "infeasible_or_unbounded", "unknown")
"""The last is that of a solver which stopped early or failed."""

Values: TypeAlias = Mapping[str, Any] | Iterable[Any]
"""Numbers by name, or all of them in the problem's order."""

_KINDS = {
    "primal": "column",
    "dual": "row",
    "farkas": "row",
    "ray": "column",
    "reduced_costs": "column",
    "activities": "row",
}


@dataclass(frozen=True, repr=False)
class Claim:
    """A status, with any of an objective, a point, duals, a ray or a basis.

    Each vector is a mapping by name, in which a name left out is 0, or a sequence in the problem's
    order. Signs are those of our own results. Numbers may be of any kind that a problem takes.
    """

    status: str = ""
    """One of `STATUSES`; by default that which a ray shows, or with none "optimal"."""
    _: KW_ONLY
    objective: Any = None
    primal: Values | None = None
    dual: Values | None = None
    farkas: Values | None = None
    ray: Values | None = None
    basis: Basis | None = None
    reduced_costs: Values | None = None
    """Compared with those that the duals give; a name left out is not compared."""
    activities: Values | None = None
    """The rows' sums, compared with those that the point gives; likewise."""
    digits: int | None = None
    """The significant digits to which the values were printed."""
    resolution: Any = 0
    """The size below which a value may have been printed as 0, or left out."""
    unsure_sides: bool = False
    """Whether the basis may name the wrong right-hand side of a ranged row."""
    bound: Any = None
    """The objective that, by the solver's word, no feasible point can beat."""
    gap: Any = None
    """The relative gap at which the solver says that it stopped."""
    notes: tuple[str, ...] = ()
    """Sentences on how the file was read, shown with every verdict."""
    doubts: tuple[str, ...] = ()
    """Sentences on gaps in the file, or mismatches with the model. They lead a refutation."""
    floats: InitVar[Floats] = "decimal"

    def __post_init__(self, floats: Floats) -> None:
        shown = "unbounded" if self.ray is not None else "optimal"
        shown = "infeasible" if self.farkas is not None else shown
        status = re.sub(r"[ -]", "_", str(self.status or shown).strip().lower())
        if status == "optimal" != shown:
            raise InputError("a claim of an optimum cannot have a ray or Farkas multipliers")
        if status not in STATUSES:
            raise InputError(f"the status must be one of {', '.join(STATUSES)}, not {status!r}")
        if not isinstance(self.basis, Basis | None):
            raise InputError(f"the basis must be a Basis, not {type(self.basis).__name__}")
        if self.digits is not None and (not isinstance(self.digits, int) or self.digits < 1):
            raise InputError(f"digits must be a whole number above 0, not {self.digits!r}")
        settled: dict[str, Any] = {"status": status}
        for part in ("notes", "doubts"):
            texts = getattr(self, part)
            settled[part] = (texts,) if isinstance(texts, str) else tuple(map(str, texts))
        for part in ("objective", "resolution", "bound", "gap"):
            if (value := getattr(self, part)) is not None:
                settled[part] = to_fraction(_number(part, value, floats))
        for part in _KINDS:
            if (values := getattr(self, part)) is not None:
                settled[part] = _frozen(part, values, floats)
        for part, value in settled.items():
            object.__setattr__(self, part, value)

    def fitted(self, problem: Problem) -> Fitted:
        """The claim by the problem's numbering. Unknown names and wrong sizes are `InputError`."""
        listed = {part: _numbered(part, getattr(self, part), problem) for part in _KINDS}

        def vector(part: str, length: int) -> Vector | None:
            values = listed[part]
            return None if values is None else Vector.of(values.get(k, ZERO) for k in range(length))

        n, m = problem.column_count, problem.row_count
        return Fitted(
            self,
            None if self.objective is None else exact(self.objective),
            vector("primal", n),
            vector("dual", m),
            vector("farkas", m),
            vector("ray", n),
            self.basis and self.basis.fitted(problem),
            listed["reduced_costs"] or {},
            listed["activities"] or {},
        )

    def __repr__(self) -> str:
        parts = [part for part in (*_KINDS, "basis") if getattr(self, part) is not None]
        if self.objective is not None:
            parts.insert(0, f"objective {short_text(self.objective)}")
        return f"<claim: {', '.join([self.status, *parts])}>"


class Fitted(NamedTuple):
    """A claim's numbers as `mpq`, by the numbers of a problem's columns and rows."""

    claim: Claim
    objective: Rational | None
    primal: Vector | None
    dual: Vector | None
    farkas: Vector | None
    ray: Vector | None
    basis: Basis | None
    reduced_costs: Mapping[int, Rational]
    activities: Mapping[int, Rational]


class _ByName(NamedValues):
    """Values that callers see as `Fraction`s, with the `mpq`s kept for fitting."""

    def __init__(self, names: Iterable[str], numbers: list[Rational]) -> None:
        super().__init__({name: k for k, name in enumerate(names)}, numbers)
        self.numbers = numbers


def _number(place: str, value: object, floats: Floats) -> Rational:
    try:
        return exact(value, floats)
    except InputError as error:
        raise InputError(f"the claim's {place}: {error.cause}") from None


def _frozen(part: str, values: Any, floats: Floats) -> Values:
    if isinstance(values, _ByName):
        return values
    if hasattr(values, "items"):
        pairs = list(values.items())
        numbers = [_number(f"{part} at {name!r}", value, floats) for name, value in pairs]
        if len(named := _ByName((str(name) for name, _ in pairs), numbers)) != len(pairs):
            raise InputError(f"the claim's {part} has a name twice")
        return named
    if isinstance(values, (str, bytes, set)) or not isinstance(values, Iterable):
        raise InputError(f"{part} must be a mapping or a sequence, not {type(values).__name__}")
    return tuple(to_fraction(_number(f"{part} at {k}", v, floats)) for k, v in enumerate(values))


def _numbered(part: str, values: Any, problem: Problem) -> dict[int, Rational] | None:
    if values is None:
        return None
    kind = _KINDS[part]
    index = problem.row_index if kind == "row" else problem.column_index
    if not isinstance(values, _ByName):
        if len(values) != len(index):
            raise InputError(
                f"the claim's {part} has {len(values)} values, but the model's {kind}s number "
                f"{len(index)}"
            )
        return dict(enumerate(map(exact, values)))
    for name in values:
        if name not in index:
            raise InputError(f"the claim's {part} names {name!r}, which is no {kind} of the model")
    return {index[name]: value for name, value in zip(values, values.numbers)}
