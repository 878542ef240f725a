"""Files as tools write them and as people save, paste and cut them."""

import bz2
import gzip
import io
import lzma
import re
import textwrap
from fractions import Fraction

import pytest

import exactlp
from exactlp import InputError, InputWarning
from exactlp.formats.models.files import from_text, to_text
from exactlp.model.decoding import unpasted
from tests.formats.models.reading import SAMPLES, quietly, read
from tests.support import CORPUS, ROOT, WRITTEN_BY, expected, needs_corpus

DIALECTS = WRITTEN_BY.parent / "dialects"
each_sample = pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.name)
NO_SENSE, NEGATED = ("glpk-fixed.mps", "glpk-free.mps", "clp.mps"), ("cbc.lp", "soplex.mps")


@each_sample
def test_what_each_tool_wrote(path):
    problem = quietly(path.read_text())
    best = 18 if path.name in NO_SENSE else Fraction(-290 if path.name in NEGATED else 290, 7)
    assert exactlp.solve(problem).objective == best
    for format in ("lp", "mps"):
        assert from_text(to_text(problem, format)) == problem


@pytest.mark.parametrize("case", expected(DIALECTS), ids=lambda case: case["file"])
def test_a_file_is_read_as_its_writer_meant_it(case):
    problem = read((DIALECTS / case["file"]).read_text(), case["warning"])
    assert problem.column_names[0] == case["first column"]
    assert exactlp.solve(problem).objective == Fraction(case["objective"])


def test_the_models_in_the_manual_have_the_stated_optima():
    page = (ROOT / "docs" / "formats.md").read_text(encoding="utf-8")
    models = re.findall(r"(?s) is ([0-9.]+)\.\n\n```lp\n(.*?)```", page)
    assert len(models) == page.count("```lp") == 3
    for optimum, model in models:
        assert exactlp.solve(read(model)).objective == Fraction(optimum)


def lower_keywords(text):
    words = r"NAME|ROWS|COLUMNS|RANGES|BOUNDS|ENDATA|OBJSENSE|MAX|UP|LO|FR|Subject To|End|[NLGE] "
    return re.sub(rf"(?m)^\s*(?:{words})", lambda word: word[0].lower(), text)


def with_dash(dash):
    return lambda text: re.sub(r"(?m)^[^*\\].*", lambda line: line[0].replace("-", dash), text)


SAVED = {
    **{
        name: lambda text, name=name: text.encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-be")
    },
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "DOS end mark": lambda text: text + "\x1a",
    "tabs": lambda text: re.sub(" +", "\t", text),
    "lower case": lower_keywords,
    "blank lines": lambda text: "\n" + text.replace("\n", "\n\n \t\n"),
    "trailing blanks": lambda text: text.replace("\n", " \t \n"),
    "no final newline": str.rstrip,
    "margin": lambda text: textwrap.indent(text, "    "),
    "no margin": lambda text: re.sub(r"(?m)^[ \t]+", "", text),
    "minus sign": with_dash("−"),
    "en dash": with_dash("–"),
    "relations": lambda text: text.replace("<=", "≤").replace(">=", "≥"),
    "non-breaking spaces": lambda text: text.replace(" ", "\xa0"),
    "the same in Windows-1252": lambda text: text.replace(" ", "\xa0").encode("cp1252"),
    "zero-width spaces": lambda text: text.replace("\n", "\u200b\n"),
    "gzip": lambda text: gzip.compress(text.encode()),
    "gzip twice": lambda text: gzip.compress(gzip.compress(text.encode())),
    "bz2": lambda text: bz2.compress(text.encode("utf-16")),
    "xz": lambda text: lzma.compress(text.encode(), preset=0),
}


@pytest.mark.parametrize("way", SAVED)
def test_saved_another_way(way, tmp_path):
    for sample in SAMPLES:
        data = SAVED[way](sample.read_text())
        misleading = tmp_path / ("A.LP" if sample.suffix == ".mps" else "a.mps.gz")
        misleading.write_bytes(data if isinstance(data, bytes) else data.encode())
        assert exactlp.read(misleading, warn=[].append) == quietly(sample.read_text()), sample.name


@pytest.mark.parametrize("sample", ["pulp.lp", "glpk-fixed.mps"])
@pytest.mark.parametrize(
    ("name", "encoding", "given"),
    [
        ("Größe€", "cp1252", None),
        ("Часы", "cp1251", None),
        ("τιμή", "cp1253", "cp1253"),
        ("東京", "utf-16", "cp1251"),
    ],
)
def test_names_beyond_ascii(sample, name, encoding, given):
    text = re.sub(r"\b(?:cap|w)\b", name, (WRITTEN_BY / sample).read_text())
    heard = []
    problem = exactlp.read(io.BytesIO(text.encode(encoding)), encoding=given, warn=heard.append)
    assert name in problem.row_names
    assert name in problem.column_names
    assert [f"Windows-{encoding[2:]}" in message for message in heard] == ([] if given else [True])


@pytest.mark.parametrize(
    "comment",
    [
        "表示 ソ 能力 … x".encode("shift_jis"),
        "表示".encode("iso2022_jp"),
        "許功蓋".encode("big5"),
        "비용".encode("euc_kr"),
        "Größe… x".encode("cp1252"),
        bytes(range(0x80, 0x100)),
    ],
    ids=range(6),
)
@pytest.mark.parametrize(
    ("start", "given", "encoding"),
    [
        ("", None, "utf-8"),
        ("", "utf-8", "utf-8"),
        ("\ufeff", None, "utf-8"),
        ("\\ENCODING=ISO-8859-1\n", None, "latin-1"),
    ],
)
def test_a_comment_in_any_encoding(comment, start, given, encoding):
    models = ["\\ @\nMinimize \\@\n Köln\nEnd\n"]
    if encoding == "utf-8":
        models += ["* @\nROWS\n N c $ @\nCOLUMNS\n Köln c 1\nENDATA", "/* @\n@ */ min: Köln; // @"]
    for model in models:
        data = io.BytesIO((start + model).encode(encoding).replace(b"@", comment))
        problem = exactlp.read(data, encoding=given, warn=pytest.fail)
        assert problem == exactlp.Problem.build(minimize={"Köln": 1})


def test_a_declared_encoding_is_used_and_a_risky_guess_is_not_made():
    model = "Minimize\n 表 + y\nEnd\n"
    declared = io.BytesIO(f"\\ENCODING=shift_jis\n{model}".encode("shift_jis"))
    assert exactlp.read(declared).column_names == ("表", "y")
    with pytest.raises(InputError, match=r"line 2: .*--encoding"):
        exactlp.read(io.BytesIO(model.encode("shift_jis")))


@pytest.mark.parametrize(
    ("pasted", "plain"),
    [
        ("Köln–Bonn\xa0–2.5 x≤3 ≤ 1e−5 −Inf", "Köln–Bonn -2.5 x≤3 <= 1e-5 -Inf"),
        ("2019–20 a−1 –x", "2019–20 a−1 –x"),
        (
            '{\xa0"name": "−1", "−2": "−3/4", "a\xa0b": 0}',
            '{ "name": "−1", "−2": "-3/4", "a\xa0b": 0}',
        ),
    ],
)
def test_pasted_signs_change_but_names_do_not(pasted, plain):
    assert unpasted(pasted) == plain


@pytest.mark.parametrize("sample", ["glpk.lp", "pyomo.lp", "qsopt_ex.mps", "clp.mps"])
@pytest.mark.parametrize("pack", [bytes, gzip.compress, bz2.compress, lzma.compress])
def test_a_file_cut_anywhere_is_refused(sample, pack):
    data = pack((WRITTEN_BY / sample).read_bytes().rstrip())
    for length in range(len(data)):
        with pytest.raises(InputError):
            exactlp.read(io.BytesIO(data[:length]))


def test_warnings_name_the_file_and_the_caller():
    with pytest.warns(InputWarning, match=r"pulp\.mps, line 1") as heard:
        exactlp.read(WRITTEN_BY / "pulp.mps")
    assert heard[0].filename == __file__


def test_a_wrong_switch_is_refused():
    with pytest.raises(InputError, match="huge must be 'infinite' or 'finite'"):
        exactlp.read(WRITTEN_BY / "pulp.lp", huge="big")


@needs_corpus
@pytest.mark.parametrize("name", ["afiro", "blend", "boeing2", "e226", "forplan", "pilot4"])
def test_netlib_reads_as_highs_reads_it(name, tmp_path):
    import highspy

    path = tmp_path / "model.mps"
    path.write_bytes(gzip.decompress((CORPUS / "netlib" / f"{name}.mps.gz").read_bytes()))
    problem, highs = quietly(path.read_text()), highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(str(path))
    theirs, infinity = highs.getLp(), float("inf")
    for ours, default, floats in [
        (problem.lower, -infinity, [*theirs.col_lower_, *theirs.row_lower_]),
        (problem.upper, infinity, [*theirs.col_upper_, *theirs.row_upper_]),
        ([*problem.costs, problem.offset], None, [*theirs.col_cost_, theirs.offset_]),
    ]:
        assert [default if v is None else float(v) for v in ours] == pytest.approx(floats)
    entries = [(i, float(a)) for column in problem.column_terms for i, a in column.items()]
    assert sorted(entries) == sorted(zip(theirs.a_matrix_.index_, theirs.a_matrix_.value_))
    for format in ("lp", "mps"):
        assert from_text(to_text(problem, format)) == problem
