"""Place each entry of a file in a problem, and make the claim that results."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property
from itertools import accumulate
from typing import Any

from exactlp.formats.models.reading import quoted
from exactlp.formats.solutions import helpers, names, ordering
from exactlp.formats.solutions.ordering import is_far
from exactlp.formats.solutions.sheet import Entry, Sheet, Table, cut_short
from exactlp.model.basis import AT_LOWER, AT_UPPER, BASIC, Basis, resting_status
from exactlp.model.claim import Claim
from exactlp.model.errors import InputError
from exactlp.model.numbers import ZERO, Rational
from exactlp.model.problem import Problem
from exactlp.model.text import counted

_BY_ORDER = (
    "The file and the model do not name the same {kind}s, so they were matched by their order, "
    "which the solver may not have shared. An LP file can change it; an MPS file keeps it."
)


class Match:
    """A file's entries by the numbers of a problem's columns and rows."""

    def __init__(
        self,
        sheet: Sheet,
        problem: Problem,
        columns: dict[int, Entry],
        row_places: list[int | None],
        ranges: dict[int, Entry],
        strangers: list[Entry],
    ) -> None:
        self._sheet, self._problem = sheet, problem
        self.columns = columns
        self.rows: dict[int, Entry] = {}
        self.is_plain = not ranges
        """Whether every entry was found by its name."""
        self.refusal: InputError | None = None
        """What to say if the entries, placed by a guess, do not suit the model."""
        self.dropped_a_row = False
        self._notes: list[str] = []
        self._doubts: list[str] = []
        self._unsure_sides = bool(sheet.parts.get("unsure_sides"))
        self._has_rows = True
        self._pass_over(sheet.columns, strangers, self._missing_columns())
        self._place_rows(row_places)
        for table, count in (
            (sheet.columns, problem.column_count),
            (sheet.rows, problem.row_count),
        ):
            if sheet.lists_departures and table.count not in (None, count) and not ranges:
                self._doubts.append(f"{table.wrong_count(count).cause.capitalize()}.")
        # Only writers whose letters describe the activity put a row with no lower side at XU.
        self._names_every_side = sheet.names_every_side or (
            sheet.lists_departures
            and any(
                e.status == AT_UPPER and problem.row_lower[i] is None for i, e in self.rows.items()
            )
        )
        self._unsure_sides &= not self._names_every_side or not self.is_plain
        for i, helper in ranges.items():
            self._fold(i, helper)
        if sheet.slacks_are_distances:
            for i, entry in self.rows.items():
                if entry.slack is not None and (lower := problem.row_lower[i]) is not None:
                    self.rows[i] = replace(entry, value=lower + entry.slack)

    @property
    def is_whole(self) -> bool:
        """Whether the file has every column, and every row if it has any."""
        rows = self._problem.row_count if self._sheet.rows.entries else 0
        return (len(self.columns), len(self.rows)) == (self._problem.column_count, rows)

    def by_order(self, table: Table, entry: Entry, is_guess: bool) -> None:
        self.is_plain = False
        self._doubts.append(_BY_ORDER.format(kind=table.kind))
        if is_guess:
            self.refusal = names.unknown(table, entry)

    def _missing_columns(self) -> list[str]:
        """Those that a full list lacks. A solver may drop a column that is used nowhere."""
        problem, table = self._problem, self._sheet.columns
        if len(self.columns) == problem.column_count or not table.entries:
            return []
        missing = [j for j in range(problem.column_count) if j not in self.columns]
        if table.lists == "all":
            missing = [j for j in missing if problem.costs[j] or problem.column_terms[j]]
        elif table.lists == "some" or missing[0] < len(self.columns) or self._reaches_objective():
            return []
        return [problem.column_names[j] for j in missing]

    def _reaches_objective(self) -> bool:
        terms = [self._problem.costs[j] * x for j, x in self._point.items()]
        total = sum(terms, ZERO) + self._problem.offset
        error = total - self._sheet.parts.get("objective", total)
        return bool(abs(error) * 10**6 <= sum(map(abs, terms)))

    def _pass_over(self, table: Table, strangers: list[Entry], missing: list[str]) -> None:
        """Refuse what only one side has, unless it plays no part in the answer."""
        is_row = table.kind == "row"
        known = self._problem.row_names if is_row else self._problem.column_names
        placed = self.rows if is_row else self.columns
        is_full = len(placed) == len(known)
        if strangers and known and not placed and table.count_line and table.count != len(known):
            raise table.wrong_count(len(known))
        may_be_unused = bool(strangers and placed) and not is_row and table.lists == "some"
        has_objective = may_be_unused and "objective" in self._sheet.parts
        are_costless = has_objective and self._reaches_objective()
        for entry in strangers:
            if entry.name is None and not is_full and len(table.entries) != len(known):
                raise table.wrong_count(len(known))
            is_idle = entry.status in (None, BASIC) if is_row else entry.status != BASIC
            is_idle &= not entry.ray and not is_far(entry.dual or ZERO, [])
            # A list with gaps cannot show that it has every column, so it takes other evidence.
            if may_be_unused and (are_costless or entry.cost == 0 or entry.status == AT_LOWER):
                is_idle &= not (entry.value and self._sheet.lists_departures)
            else:
                is_idle &= is_full and (table.lists != "some" or not (is_row or entry.value))
            if missing or not is_idle:
                raise names.unknown(table, entry)
        if missing and table.lists != "all":
            raise InputError(cut_short(f"column {quoted(missing[0])}").cause, line=self._sheet.line)
        if missing:
            cause = table.wrong_count(len(known)).cause
            raise InputError(f"{cause}: {quoted(missing[0])} is missing")
        if strangers:
            if self._sheet.columns.states("value"):
                self.refusal = names.unknown(table, strangers[0])
            self.is_plain = False
            self._notes.append(
                f"The file has {counted(len(strangers), table.kind)} that the model lacks, with "
                "no part in the answer. Some writers leave out what is not used."
            )

    def _place_rows(self, places: list[int | None]) -> None:
        problem, table = self._problem, self._sheet.rows
        self.rows = {i: entry for i, entry in zip(places, table.entries) if i is not None}
        loose = [p for p, i in enumerate(places) if i is None]
        loose = [p for p in loose if not self._is_half(p, places)]
        if self._sheet.lists_objective and len(self.rows) + len(loose) == problem.row_count + 1:
            objective = self._objective_row(loose)
            loose = [p for p in loose if p != objective]
            self.dropped_a_row = objective is not None
        taken: set[int | None] = {*self.rows}
        numbering = names.by_order(table, problem.row_names, loose, taken) if loose else None
        if numbering and len(numbering.positions) == len(loose):
            numbered = {p: numbering.free[k] for p, k in numbering.positions.items()}
            places = [numbered.get(p) for p in range(len(places))]
            names.refuse_repeats(table, problem.row_names, places)
            self.rows |= {i: table.entries[p] for p, i in numbered.items()}
            self.by_order(table, table.entries[loose[0]], numbering.is_guess)
            self._drop_shuffled_rows()
            return
        missing = []
        if table.lists == "all" and table.entries and len(self.rows) < problem.row_count:
            missing = [
                name
                for i, name in enumerate(problem.row_names)
                if i not in self.rows
                and problem.row_terms[i]
                and (problem.row_lower[i], problem.row_upper[i]) != (None, None)
            ]
        self._pass_over(table, [table.entries[p] for p in loose], missing)

    def _is_half(self, p: int, places: list[int | None]) -> bool:
        """Add the entry to its ranged row, if it is one of the two that the solver had for that."""
        problem, table = self._problem, self._sheet.rows
        half = table.entries[p]
        found = helpers.whole_row_of(half.name or "", problem)
        if found is None:
            before = places[p - 1] if p and len(places) > problem.row_count else None
            is_unnamed = names.made_up_number(half.name) is not None
            if before is None or not is_unnamed or not helpers.is_ranged(problem, before):
                return False
            if before + 1 < problem.row_count and before + 1 not in self.rows:
                return False
            found, self._unsure_sides = (before, AT_LOWER), True
        i, side = found
        whole = self.rows.get(i) or Entry(half.line, None)
        whole = self.rows[i] = replace(whole, value=half.value, slack=None)
        if half.status not in (None, BASIC):
            whole.status = side
        elif whole.status is None:
            whole.status = half.status
        elif whole.status != BASIC:
            whole.status = AT_LOWER + AT_UPPER - side
        for field in ("dual", "ray"):
            if (weight := getattr(half, field)) is not None:
                setattr(whole, field, weight + (getattr(whole, field) or ZERO))
        self.is_plain = False
        return True

    def _objective_row(self, loose: list[int]) -> int | None:
        """Which entry is the objective, which MathProg and HiGHS count among the rows."""
        problem, point, rows = self._problem, self._point, self._sheet.rows.entries
        if len(loose) == 1 or len(rows) != problem.row_count + 1:
            return loose[-1] if loose else None
        sums = [[a * point.get(j, ZERO) for j, a in terms.items()] for terms in problem.row_terms]

        def misses(entries: list[Entry]) -> list[int]:
            pairs = zip(entries, sums)
            return [0, *accumulate(e.value is not None and is_far(e.value, t) for e, t in pairs)]

        before, after = misses(rows), misses(rows[1:])
        costs = [problem.costs[j] * x for j, x in point.items()]
        costs = [sum((c for c in costs if c > 0), ZERO), sum((c for c in costs if c < 0), ZERO)]
        stated = self._sheet.parts.get("objective", sum(costs, ZERO))
        candidates = [
            (before[p] - after[p], -p)
            for p in loose
            if rows[p].status in (BASIC, None)
            and (
                (value := rows[p].value) is None
                or not is_far(value, costs)
                or not is_far(value, [stated])
                or not is_far(value, [stated, -problem.offset])
            )
        ]
        return -min(candidates)[1] if candidates else None

    def _drop_shuffled_rows(self) -> None:
        """Rows that are only numbered, and whose sums are the model's in another order."""
        problem, point = self._problem, self._point
        stated = [entry.value for entry in self.rows.values() if entry.value is not None]
        if len(stated) < len(self.rows) or not self._sheet.columns.states("value"):
            return
        sums = [
            [a * point.get(j, ZERO) for j, a in problem.row_terms[i].items()] for i in self.rows
        ]
        if any(map(is_far, stated, sums)) and not any(
            map(is_far, sorted(stated), sorted(sums, key=sum))
        ):
            self.rows, self._has_rows = {}, False
            self._doubts.pop()
            self._notes.append(
                "The file numbers its rows in another order than the model's, so its duals and "
                "basis were not judged."
            )

    def _fold(self, i: int, helper: Entry) -> None:
        """The solver had an equation and a helper column, where the model has a ranged row."""
        entry = self.rows.get(i) or Entry(helper.line, None)
        entry = self.rows[i] = replace(entry, value=None, slack=None)
        if helper.status is not None:
            is_basic = BASIC in (helper.status, BASIC if entry.status is None else entry.status)
            entry.status = BASIC if is_basic else AT_LOWER + AT_UPPER - helper.status
            self._unsure_sides = True

    @cached_property
    def _point(self) -> dict[int, Rational]:
        return {j: entry.value for j, entry in self.columns.items() if entry.value is not None}

    @cached_property
    def miscounts(self) -> int:
        """How many columns have another number of nonzeros than their names state."""
        terms = self._problem.column_terms
        stated = ((j, names.stated_nonzeros(entry)) for j, entry in self.columns.items())
        return sum(count not in (None, len(terms[j])) for j, count in stated)

    @cached_property
    def misfits(self) -> int:
        """How many things that the file says do not suit the model, when it is matched so."""
        sheet, problem, point = self._sheet, self._problem, self._point
        count = self.miscounts
        for j, entry in self.columns.items():
            sheet.control.tick()
            count += ordering.misprices(problem, j, entry, self.rows)
        if self._names_every_side:
            sides = {AT_LOWER: problem.row_lower, AT_UPPER: problem.row_upper}
            count += sum(
                e.status in sides and sides[e.status][i] is None for i, e in self.rows.items()
            )
        if not sheet.columns.states("value") or (sheet.lists_departures and not self._primal):
            return count
        point = self._primal or {}
        for j, bounds in enumerate(zip(problem.column_lower, problem.column_upper)):
            count += ordering.is_outside(bounds[0], [point.get(j, ZERO)], bounds[1])
        for i in range(problem.row_count):
            sheet.control.tick()
            count += ordering.misfits_row(problem, i, self.rows.get(i), point)
        stated = sheet.parts.get("objective")
        if stated is not None and (
            problem.offset or not (sheet.may_negate and sheet.may_lose_constant)
        ):
            terms = [problem.costs[j] * x for j, x in point.items()]
            count += all(
                is_far(sign * (stated - k * problem.offset), terms)
                for sign in (1, -1)
                for k in (1, 0, -1)
            )
        return count

    @cached_property
    def _primal(self) -> dict[int, Rational] | None:
        problem, table = self._problem, self._sheet.columns
        if not table.states("value"):
            return None
        point = dict(self._point)
        if table.lists == "all" or self._sheet.lists_departures:
            for j in range(problem.column_count):
                if j not in point:
                    entry = self.columns.get(j)
                    if entry and entry.status == BASIC:
                        return None
                    lower, upper = problem.column_lower[j], problem.column_upper[j]
                    side = resting_status(lower, upper, (entry and entry.status) or AT_LOWER)
                    point[j] = (upper if side == AT_UPPER else lower) or ZERO
        return point

    def claim(self) -> Claim:
        sheet, problem = self._sheet, self._problem
        parts: dict[str, Any] = dict(sheet.parts)
        if self._primal is not None:
            parts["primal"] = {problem.column_names[j]: x for j, x in self._primal.items()}
        vectors = [("ray", "ray", sheet.columns, self.columns, problem.column_names)]
        if self._has_rows:
            vectors += [
                ("reduced_costs", "dual", sheet.columns, self.columns, problem.column_names),
                ("dual", "dual", sheet.rows, self.rows, problem.row_names),
                ("farkas", "ray", sheet.rows, self.rows, problem.row_names),
            ]
            parts["basis"] = self._basis() if sheet.is_vertex else None
        for part, field, table, entries, known in vectors:
            if table.states(field):
                stated = ((k, getattr(entry, field)) for k, entry in entries.items())
                zeros = dict.fromkeys(known if field in table.fields else (), ZERO)
                parts[part] = zeros | {known[k]: value for k, value in stated if value is not None}
        sums = ((i, ordering.activity(problem, i, entry)) for i, entry in self.rows.items())
        parts["activities"] = {problem.row_names[i]: v for i, v in sums if v is not None} or None
        parts["unsure_sides"] = self._unsure_sides and self._primal is None
        return Claim(**parts, notes=tuple(self._notes), doubts=(*self._doubts, *sheet.doubts))

    def _basis(self) -> Basis | None:
        sheet, problem, n = self._sheet, self._problem, self._problem.column_count
        entries = {**self.columns, **{n + i: entry for i, entry in self.rows.items()}}
        stated = {v: entry.status for v, entry in entries.items() if entry.status is not None}
        if not sheet.lists_departures:
            is_listed = all(t.entries and t.lists != "some" for t in (sheet.columns, sheet.rows))
            if not stated or len(stated) < len(entries) or (problem.row_count and not is_listed):
                return None
        statuses = [stated.get(v, AT_LOWER if v < n else BASIC) for v in range(len(problem.lower))]
        if self._unsure_sides and (point := self._primal) is not None:
            for i, terms in enumerate(problem.row_terms):
                if statuses[n + i] != BASIC and helpers.is_ranged(problem, i):
                    total = sum(a * point.get(j, ZERO) for j, a in terms.items())
                    is_low = 2 * total < problem.row_lower[i] + problem.row_upper[i]
                    statuses[n + i] = AT_LOWER if is_low else AT_UPPER
        return Basis.of(problem, statuses)
