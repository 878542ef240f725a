"""Reading fixed and free MPS: what the records of a file mean."""

from __future__ import annotations

from exactlp.formats.models.readers.mps_records import MpsRecords
from exactlp.formats.models.reading import INFINITY, quoted, without_zeros
from exactlp.model.errors import InputError
from exactlp.model.numbers import ONE, ZERO, Rational, Side
from exactlp.model.problem import Problem


class MpsReader(MpsRecords):
    """Applies the conventions and switches that turn the records into a problem."""

    def read(self) -> Problem:
        self.gather()
        objective = self._objective()
        costs = [ZERO] * len(self.columns)
        for j, cost in self.terms.get(objective, {}).items():
            costs[j] = cost
        kept = {words[0] for _, words in self.notes.of("free") if words} - {objective}
        for name, line in self.free_rows.items():
            if name != objective and name not in kept:
                self.place = line
                self.warn(
                    "further N rows", f"the N row {quoted(name)} is not the objective: dropped"
                )
        names = [name for name, kind in self.kinds.items() if kind != "N" or name in kept]
        terms = tuple(map(self.terms.__getitem__, names))
        row_lower, row_upper = self._row_sides(names)
        self.integers.update(self.marked)
        self._imply_bounds()
        column_lower, column_upper = self.column_sides()
        if self.sense_comment and not (self.sense or self.switches.sense):
            self.place, self.sense = self.sense_comment, "max"
            self.warn("the sense", "maximising, as this comment says; other solvers minimise")
        return Problem(
            name=self.name,
            sense=self.switches.sense or self.sense or "min",
            offset=self._constant(objective),
            column_names=tuple(self.columns),
            costs=tuple(costs),
            column_lower=column_lower,
            column_upper=column_upper,
            row_names=tuple(names),
            row_terms=without_zeros(terms) if self.has_zeros else terms,
            row_lower=row_lower,
            row_upper=row_upper,
            integers=self.kept_integers(),
        )

    def _objective(self) -> str:
        """The name of the objective row, or "" if there is none."""
        if self.objective is None:
            return next(iter(self.free_rows), "")
        if self.objective not in self.free_rows:
            self.place = self.objective_line
            raise InputError(f"OBJNAME gives {quoted(self.objective)}, which is not an N row")
        return self.objective

    def _constant(self, objective: str) -> Rational:
        if not (value := self.values["RHS"].get(objective)):
            return ZERO
        self.place = self.value_lines[objective]
        if type(value) is float:
            raise InputError("the objective's constant is infinite")
        if self.switches.objective_rhs:
            return value if self.switches.objective_rhs == "as-is" else -value
        writer = self.origin.name
        # lp_solve writes a maximum's constant with the sign that it has in the equal minimum.
        if writer == "GLPK" or (writer == "lp_solve" and self.sense != "max"):
            self.warn(
                "the constant",
                f"the objective row's right-hand side is read as the constant, as {writer} means "
                "it; most solvers negate it: for that, give --objective-rhs negated",
            )
            return value
        if writer in ("", "lp_solve") and not self.notes.of("negated"):
            self.warn(
                "the constant",
                "the objective row's right-hand side is read as minus the constant; GLPK and "
                "lp_solve read the constant itself: for that, give --objective-rhs as-is",
            )
        return -value

    def _row_sides(self, names: list[str]) -> tuple[tuple[Side, ...], tuple[Side, ...]]:
        kinds, sides, ranges = self.kinds, self.values["RHS"], self.values["RANGES"]
        lower = [sides.get(name, ZERO) if kinds[name] in "GE" else None for name in names]
        upper = [sides.get(name, ZERO) if kinds[name] in "LE" else None for name in names]
        unusual = {name for name, side in sides.items() if type(side) is float}.union(ranges)
        for i, name in enumerate(names if unusual else ()):
            if name in unusual and (kind := kinds[name]) != "N":
                self.place = self.value_lines[name]
                if (width := ranges.get(name)) is not None:
                    if kind == "L" or (kind == "E" and width < 0):
                        lower[i] = _moved(upper[i], -abs(width))
                    else:
                        upper[i] = _moved(lower[i], abs(width))
                lower[i], upper[i] = self.lower_side(lower[i]), self.upper_side(upper[i])
        return tuple(lower), tuple(upper)

    def _imply_bounds(self) -> None:
        """The bounds that follow from others, or from their absence."""
        names = list(self.columns)
        writer = self.origin.name
        for j, line in self.marked.items():
            if j in self.upper or writer == "lp_solve":
                continue
            self.place = line
            if j not in self.bound_places:
                self.upper[j] = ONE
                self.warn(
                    "integer columns with no bounds",
                    f"the integer column {quoted(names[j])} has no bounds, so it is read as [0, 1]",
                )
            elif not writer and self.lower[j] is not None:
                self.warn(
                    "integer columns with no upper bound",
                    f"the integer column {quoted(names[j])} has no upper bound; GLPK would take 1",
                )
        # Each writer that is known states a lower bound of minus infinity.
        if (self.switches.negative_upper or (writer and "keep-lower")) == "keep-lower":
            return
        for j, high in self.upper.items():
            if j not in self.lower and high is not None and high < ZERO:
                self.lower[j], self.place = None, self.bound_places[j]
                self.warn(
                    "negative upper bounds",
                    f"{quoted(names[j])} has a negative upper bound and no lower one, which is "
                    "read as minus infinity; --negative-upper keep-lower keeps it at 0",
                )


def _moved(side: Rational, step: Rational) -> Rational:
    """Their sum, where either may be infinite; an infinite step wins."""
    if step in (INFINITY, -INFINITY):
        return step
    return side if type(side) is float else side + step
