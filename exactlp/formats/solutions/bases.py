"""Basis files: the MPS form that most solvers write, and HiGHS's own."""

from __future__ import annotations

from exactlp.formats.models.reading import quoted
from exactlp.formats.solutions.sheet import Entry, Sheet, coded, cut_short, unexpected
from exactlp.model.basis import AT_LOWER, AT_UPPER, AT_ZERO, BASIC, Basis
from exactlp.model.control import Control
from exactlp.model.errors import InputError
from exactlp.model.files import Source, source_name
from exactlp.model.limits import DEFAULT_LIMITS, Limits
from exactlp.model.numbers import ZERO, Rational, exact
from exactlp.model.problem import Problem

_HIGHS_CODES = {"0": AT_LOWER, "1": BASIC, "2": AT_UPPER, "3": AT_ZERO, "4": AT_LOWER}
_MPS_CODES = {"XU": AT_UPPER, "XL": AT_LOWER, "UL": AT_UPPER, "LL": AT_LOWER, "BS": BASIC}


def read_basis(
    source: Source,
    problem: Problem,
    *,
    limits: Limits = DEFAULT_LIMITS,
    control: Control | None = None,
) -> Basis:
    """The basis in a basis file, or in a solution file that has one."""
    from exactlp.formats.solutions.files import read_claim

    if (basis := read_claim(source, problem, limits=limits, control=control).basis) is None:
        raise InputError("the file holds no basis", source_name(source))
    return basis


def read_highs_basis(sheet: Sheet) -> None:
    """Any of the three versions, from the line that names it."""
    version = sheet.expect(r"HiGHS(?: Version 1|(?:_basis_file)? v([12]))", "a HiGHS basis")[1]
    counts = None
    if version is None:
        counts = sheet.expect("([0-9]{1,12}) ([0-9]{1,12})", "the two counts").groups()
    elif sheet.expect("Valid|None", "Valid or None")[0].lower() == "none":
        sheet.parts.setdefault("status", "unknown")
        return
    for k, names in enumerate((sheet.columns, sheet.rows)):
        heading = f"# {names.kind.title()}s"
        count = int(counts[k] if counts else sheet.expect(heading + " ([0-9]{1,12})", heading)[1])
        names.require_count(count)
        entries: list[Entry] = []
        while len(entries) < count:
            line = sheet.take(f"the status of a {names.kind}")
            *name, code = line.rsplit(None, 1)
            for word in [code] if version == "2" else line.split():
                label = name[0] if version == "2" and name else None
                status = coded(_HIGHS_CODES, word)
                entries.append(Entry(sheet.line, label, status=status, number=len(entries)))
        sheet.table(names, entries)


def read_mps_basis(sheet: Sheet) -> None:
    """The departures from the basis of all rows, with the values that Clp adds."""
    problem, n = sheet.problem, sheet.problem.column_count
    statuses = [AT_LOWER] * n + [BASIC] * problem.row_count
    values: dict[int, Rational] = {}
    listed: set[int] = set()
    has_values, unpaired = False, []
    for line in sheet:
        word, *fields = line.split()
        if (word := word.upper()) == "ENDATA":
            break
        if word == "NAME":
            has_values = "VALUES" in line.upper().split()[-2:]
        elif word in ("ROWS", "OBJSENSE"):
            raise InputError("this is a model, not a solution or a basis")
        elif not word.startswith("*"):
            status = coded(_MPS_CODES, word)
            variables, rest = _mps_names(sheet, fields, is_pair=word[0] == "X")
            for variable in variables:
                if variable in listed:
                    raise InputError(f"{quoted(problem.variable_name(variable))} is listed twice")
                listed.add(variable)
                statuses[variable] = status
            first = variables[0]
            if len(variables) == 2:
                statuses[first] = BASIC
            elif status == BASIC and first < n:
                unpaired.append(first)
            if has_values and rest and first < n:
                values[first] = sheet.number(rest[-1])
    else:
        raise cut_short("ENDATA")
    # BS means basic to Gurobi, but to Clp nonbasic and at no side. The count shows which.
    if statuses.count(BASIC) == problem.row_count:
        unpaired = []
    for j in unpaired:
        statuses[j] = AT_LOWER
    sheet.parts["basis"] = basis = Basis.of(problem, statuses)
    # Only writers whose letters describe the activity put a row with no lower side at XU.
    sheet.parts["unsure_sides"] = not has_values and not any(
        status == AT_UPPER and lower is None
        for status, lower in zip(statuses[n:], problem.row_lower)
    )
    if values and all(j in values for j in range(n) if basis.columns[j] == BASIC):
        sides = {AT_LOWER: problem.column_lower, AT_UPPER: problem.column_upper}
        sheet.parts["primal"] = {
            name: values[j] if j in values else sides[status][j] if status in sides else ZERO
            for j, (name, status) in enumerate(zip(problem.column_names, basis.columns))
        }
        sheet.parts |= {"digits": 7, "resolution": exact("1e-9")}
        if any(values.get(j) for j in unpaired):
            del sheet.parts["basis"]  # The point is not its vertex.


def _mps_names(sheet: Sheet, fields: list[str], *, is_pair: bool) -> tuple[list[int], list[str]]:
    """The variables that a line names, and what follows. A name with blanks spans fields."""
    if len(fields) < 1 + is_pair:
        raise unexpected(" ".join(fields), "a column and a row" if is_pair else "a column")
    most, n = min(len(fields), 9), sheet.problem.column_count
    # The longest name first, as both "X" and "X 1" may be columns.
    for middle in range(most, 0, -1):
        if (j := sheet.columns.find(" ".join(fields[:middle]))) is None:
            continue
        if not is_pair:
            return [j], [field for field in fields[middle:] if field != "_dummy_"]
        for end in range(most, middle, -1):
            if (i := sheet.rows.find(" ".join(fields[middle:end]))) is not None:
                return [j, n + i], fields[end:]
    if not is_pair and (i := sheet.rows.find(fields[0])) is not None:
        return [n + i], []
    return [sheet.columns.place(fields[0]), n + sheet.rows.place(fields[1])], fields[2:]
