"""The LaTeX is compiled by pdflatex."""

import re
import shutil
import subprocess
import zlib
from dataclasses import replace

import pytest

import exactlp
from exactlp.tableau.options import METHODS
from exactlp.teach import Options, exercises, trace
from exactlp.teach.content.blocks import LAYOUTS
from exactlp.teach.exercise_sheets import FEATURES
from tests.support import ROOT
from tests.teach.support import HOSTILE_NAMES, hostile_problem, textbook, wide_problem

pytestmark = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")


def compiled(source, folder):
    """The characters on the pages, without spaces. Nothing may stick out of a page."""
    (folder / "trace.tex").write_text(source, encoding="ascii")
    done = subprocess.run(
        ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "trace"],
        cwd=folder,
        capture_output=True,
        encoding="latin-1",
        timeout=120,
        check=False,
    )
    assert done.returncode == 0, done.stdout[-2000:]
    log = (folder / "trace.log").read_text(encoding="latin-1")
    assert re.findall("Overfull.*|Missing character.*", log) == []
    streams = re.findall(rb"stream\n(.*?)\nendstream", (folder / "trace.pdf").read_bytes(), re.S)
    pages = [page for page in map(zlib.decompress, streams) if b"]TJ" in page and page.isascii()]
    text = b"".join(re.findall(rb"\(((?:\\.|[^\\)])*)\)", b"".join(pages)))
    return text.decode("unicode_escape").replace(" ", "")


def together(traces, folder):
    """The characters of each trace, when they are parts of one document."""
    parts = "NEXT".join(traced.latex(standalone=False) for traced in traces)
    preamble = r"\documentclass{article}\usepackage{array,graphicx,longtable}\begin{document}"
    return compiled(f"{preamble}\n{parts}\\end{{document}}", folder).split("NEXT")


def test_names_stay_text(tmp_path):
    problem = hostile_problem()
    halved = problem.changed(rows={HOSTILE_NAMES[3]: ({HOSTILE_NAMES[1]: 2}, "=", 1)})
    traces = [trace(problem, "big-m", layout=layout) for layout in LAYOUTS]
    for page in together([*traces, trace(replace(halved, integers=frozenset({1})))], tmp_path):
        for name in ("</script><b>", "x_1%&\\", "\\input{missing}$#^~{", "[1cm]*--`'", "[U+4E2D]"):
            assert name in page


def test_any_character_compiles(tmp_path):
    codes = [*range(1, 0x180), *range(0x391, 0x3CA), 0x200F, 0x2028, 0x2082, 0xDC80, 0x10FFFF]
    names = ["".join(map(chr, codes[k : k + 20])) for k in range(0, len(codes), 20)]
    problem = exactlp.Problem.build(
        maximize={names[0]: 1}, rows={name: ({names[0]: 1}, "<=", 1) for name in names}
    )
    assert "Whyitisoptimal" in compiled(trace(problem).latex(), tmp_path)


def test_wide_and_tall_tableaux_with_long_fractions_fit(tmp_path):
    source = trace(wide_problem(40, 14, scale=3**70), steps=2).latex()
    assert compiled(source, tmp_path).count("digits") > 100


def test_long_names_and_weights_fit(tmp_path):
    long = "x" * 3000
    problem = exactlp.Problem.build(
        name=long, maximize={long: 1}, rows={long: ({long: 3**200}, "<=", 1)}
    )
    assert "Whyitisoptimal" in compiled(trace(problem).latex(), tmp_path)


def test_parts_for_every_method_go_into_one_document(tmp_path):
    bakery = exactlp.read(ROOT / "examples" / "models" / "optimal.lp")
    traces = [
        trace(bakery, method, Options(dual=dual), layout=layout)
        for method in METHODS
        for dual, layout in zip(("always", "never", "never"), LAYOUTS)
    ]
    traces += [trace("beale", options=Options(anti_cycling=False)), trace("unbounded")]
    text = "".join(together(traces, tmp_path))
    assert (text.count("Whyitisoptimal"), text.count("Theloopofbases")) == (3 * len(METHODS), 1)


def test_a_tree_is_drawn_or_if_deep_listed(tmp_path):
    rows = {"odd": ({"x": 2, "y": -2}, "=", 1)}
    endless = exactlp.Problem.build(minimize={"x": 1}, rows=rows, integers=["x", "y"])
    traces = [trace(textbook("integer")), trace(endless, steps=30)]
    assert [r"\begin{picture}" in traced.latex() for traced in traces] == [True, False]
    drawn, deep = (text.partition("Thetree")[2] for text in together(traces, tmp_path))
    assert (drawn.count("Node"), deep.count("Node")) == (5, 30)


def test_exercises_and_their_key_compile(tmp_path):
    sheet = exercises(6, FEATURES, method="big-m", layout="full", slacks="s")
    assert compiled(sheet.latex(), tmp_path).count("imise") == 6
    assert compiled(sheet.answer_key(), tmp_path).count("Thecheckerhasaccepted") == 6
