"""Display in a notebook, and the notebooks among the examples."""

import nbformat
import pytest
from nbclient import NotebookClient

import exactlp
from exactlp.tableau.stored import Tableau
from exactlp.teach import Board, gallery
from tests.support import ROOT
from tests.teach.support import HOSTILE_NAMES, Parsed, hostile_problem, wide_problem


def test_names_stay_text_in_every_display():
    problem = hostile_problem()
    values = [problem, Tableau(problem), Tableau(problem).snapshot(), Board(problem)]
    values += [Board(problem).hint(), exactlp.solve(problem)]
    values.append(exactlp.solve(problem.changed(rows={HOSTILE_NAMES[3]: None})))
    values.append(exactlp.solve(exactlp.Problem.build(maximize={"x_1%&\\": 1, "</script><b>": 1})))
    for value in values:
        shown = Parsed(value._repr_html_())
        assert not {"script", "b", "img"} & set(shown.tags)
        assert "x_1%&\\" in shown.text


def test_a_result_shows_its_values_and_its_proof():
    text = Parsed(exactlp.solve(gallery("s1").problem)._repr_html_()).text
    assert "Optimal: 17" in text
    assert "budget5/3" in text
    assert "Why it is optimal" in text


def test_big_values_are_cut():
    problem = wide_problem(150, 120)
    for value in (problem, Tableau(problem), exactlp.solve(problem), Board(problem)):
        shown = value._repr_html_()
        assert len(shown) < 60_000
        assert " more)" in shown or "Showing 20 of 150 rows" in shown


@pytest.mark.parametrize("path", sorted(ROOT.glob("examples/*.ipynb")), ids=lambda path: path.name)
def test_the_notebook_runs(path, tmp_path):
    notebook = nbformat.read(path, as_version=4)
    nbformat.validate(notebook)
    NotebookClient(notebook, timeout=120, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    pages = [
        output["data"]["text/html"] for output in outputs if "text/html" in output.get("data", ())
    ]
    assert any("<iframe" in page for page in pages)
    assert any('class="tableau"' in page for page in pages)
    assert [output for output in outputs if output.get("name") == "stderr"] == []
