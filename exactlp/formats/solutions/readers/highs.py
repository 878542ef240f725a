"""HiGHS's solution files, in the raw, sparse and pretty styles, and its basis files."""

from __future__ import annotations

from collections.abc import Callable

from exactlp.formats.models.reading import quoted
from exactlp.formats.solutions.sheet import (
    Entry,
    Sheet,
    Table,
    coded,
    status_from,
    unexpected,
    whole_number,
)
from exactlp.model.basis import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
from exactlp.model.errors import InputError
from exactlp.model.numbers import exact

_CODES = {"0": AT_LOWER, "1": BASIC, "2": AT_UPPER, "3": AT_ZERO, "4": AT_LOWER}
_LETTERS = {"BS": BASIC, "UB": AT_UPPER, "FR": AT_ZERO} | dict.fromkeys(
    ("LB", "FX", "NB"), AT_LOWER
)


def read_raw(sheet: Sheet) -> None:
    parts = sheet.parts
    stated = sheet.expect(r"Model status:? ?(.*)", "Model status")[1]
    parts["status"] = status_from(stated or sheet.take("the status"))
    parts["resolution"] = exact("1e-13")
    state = _section(sheet, "Primal")
    if state != "none":
        sheet.state("objective", sheet.expect(r"Objective (\S+)", "the objective")[1])
        _bound_and_gap(sheet)
        _values(sheet, sheet.columns, "value")
        if sheet.columns.lists == "all" and sheet.peek():
            _values(sheet, sheet.rows, "value")
    if sheet.peek() and _section(sheet, "Dual") != "none":
        sheet.is_integer = False
        _values(sheet, sheet.columns, "dual")
        _values(sheet, sheet.rows, "dual")
    if sheet.peek():
        sheet.expect("# Basis", "# Basis")
        _statuses(sheet)
    sheet.keep_for_status(feasible_point=state == "feasible")


def _section(sheet: Sheet, side: str) -> str:
    heading = f"# {side} solution values"
    sheet.expect(heading, heading)
    return sheet.expect("Feasible|Infeasible|None", "Feasible, Infeasible or None")[0].lower()


def _bound_and_gap(sheet: Sheet) -> None:
    for part, words in (("bound", "Objective.bound"), ("gap", "MIP.rel.gap")):
        if sheet.comes(words):
            text, percent = sheet.expect(words + r" ?:? ?([^\s%]+)(%?)", f"the {part}").groups()
            sheet.is_integer = True
            sheet.state(part, text)
            if percent and part in sheet.parts:
                sheet.parts[part] /= 100


def _values(sheet: Sheet, table: Table, field: str) -> None:
    heading = f"# {table.kind.title()}s"
    minus, count, word = sheet.expect(heading + " (-?)([0-9]{1,12})( sparse)?", heading).groups()
    # With no value to list, the sparse style's count has no sign to tell it by.
    if minus or word or (count == "0" and table.known and table is sheet.columns):
        table.lists = "some"
        table.fields.add(field)
    else:
        table.count, table.count_line = int(count), table.count_line or sheet.line
    entries = _entries(sheet, table, int(count))
    take, number, wanted = sheet.take, sheet.number, f"the value of a {table.kind}"
    for place in range(int(count)):
        line, index = take(wanted), place
        if table.lists == "some":
            *rest, last = line.rsplit(None, 1)
            line, index = "".join(rest) or "-", whole_number(last)
        *name, text = line.rsplit(None, 1)
        setattr(entries(place, index, name[0] if name else None), field, number(text))


def _entries(sheet: Sheet, table: Table, count: int) -> Callable[[int, int, str | None], Entry]:
    """Each list has the same names in the same order, so the first makes the entries for all."""
    entries = table.entries
    if entries and len(entries) != count:
        raise InputError(f"the file has {count:,} {table.kind}s here, but {len(entries):,} above")

    def entry_at(place: int, index: int, name: str | None) -> Entry:
        if place == len(entries):
            entries.append(Entry(sheet.line, name, index))
        elif name is not None and entries[place].name not in (None, name):
            raise unexpected(name, f"{quoted(entries[place].name or '')}, as in the list above")
        return entries[place]

    return entry_at


def read_basis(sheet: Sheet) -> None:
    sheet.is_integer = False
    if _statuses(sheet):
        sheet.doubt_status()
    else:
        sheet.parts["status"] = "unknown"


def _statuses(sheet: Sheet) -> bool:
    """A basis in any of the three versions, from the line that names it. False if it is None."""
    version = sheet.expect(r"HiGHS(?: Version 1|(?:_basis_file)? v([12]))", "a HiGHS basis")[1]
    counts = None
    if version is None:
        counts = sheet.expect("([0-9]{1,12}) ([0-9]{1,12})", "the two counts").groups()
    elif sheet.expect("Valid|None", "Valid or None")[0].lower() == "none":
        return False
    for k, table in enumerate((sheet.columns, sheet.rows)):
        heading, wanted = f"# {table.kind.title()}s", f"the status of a {table.kind}"
        count = int(counts[k] if counts else sheet.expect(heading + " ([0-9]{1,12})", heading)[1])
        entries, place = _entries(sheet, table, count), 0
        while place < count:
            line = sheet.take(wanted)
            *name, code = line.rsplit(None, 1)
            for word in [code] if version == "2" else line.split():
                label = name[0] if version == "2" and name else None
                entries(place, place, label).status = coded(_CODES, word)
                place += 1
    return True


def read_pretty(sheet: Sheet) -> None:
    for table, end in ((sheet.columns, "Rows$"), (sheet.rows, "Model status")):
        heading = f"{table.kind.title()}s"
        sheet.expect(heading, heading)
        titles = sheet.expect("Index Status .*", "the table's heading")[0].lower().split()
        while not sheet.comes(end):
            table.entries.append(_pretty_entry(sheet, sheet.take("the model's status"), titles))
    sheet.parts["status"] = status_from(sheet.expect("Model status ?: ?(.*)", "the status")[1])
    sheet.state("objective", sheet.expect(r"Objective value ?: ?(\S+)", "the objective")[1])
    _bound_and_gap(sheet)
    if not sheet.columns.states("value") and sheet.parts["status"] == "unknown":
        sheet.forget_values()
    sheet.parts["digits"] = 6
    sheet.keep_for_status()


def _pretty_entry(sheet: Sheet, line: str, titles: list[str]) -> Entry:
    """The index, a status if there is a basis, two sides, up to two numbers, and the name."""
    index, *fields = line.split()
    status = _LETTERS.get(fields[0].upper()) if fields else None
    fields = fields[status is not None :]
    words = ("type" in titles) + ("name" in titles)
    if len(fields) < 2 + words:
        raise unexpected(line, "a line of the table")
    numbers, rest = fields[2 : len(fields) - words][:2], fields[2:]
    name = " ".join(rest[len(numbers) + ("type" in titles) :]) or None
    value, dual, *_ = [*map(sheet.number, numbers), None, None]
    return Entry(sheet.line, name, whole_number(index), value, dual, status)
