"""What a worksheet holds, and the worksheet in the browser."""

import base64
import json
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactlp
from exactlp.model.text import printable
from exactlp.tableau.options import METHODS
from exactlp.teach import Options, gallery, worksheet
from tests.support import run, small_problems
from tests.teach.support import HOSTILE_NAMES, flat, hostile_problem, textbook, wide_problem

VERDICTS = {"optimal", "infeasible", "unbounded"}


def assert_sound(problem, method):
    """Each button has one reply, the true outcome is the only end, and it is always in reach."""
    data = re.search('data-positions="(.*?)"', worksheet(problem, method).html())[1]
    positions, status = json.loads(base64.b64decode(data)), exactlp.solve(problem, method).status
    can_end = set()
    for number, position in enumerate(positions):
        right, wrong = position["right"], position["wrong"]
        buttons = VERDICTS | set(re.findall('data-move="(.*?)"', position["question"]))
        assert right.keys() <= buttons <= right.keys() ^ wrong.keys()
        assert right.keys() & VERDICTS <= {status}
        assert position["hint"] != "<p></p>"
        if status in right:
            assert f"Why it is {status}" in right[status]["ending"]
            can_end.add(number)
    for _ in positions:
        for number, position in enumerate(positions):
            if any(reply["next"] in can_end for reply in position["right"].values()):
                can_end.add(number)
    assert len(can_end) == len(positions)


@settings(max_examples=60)
@given(small_problems(3, 3), st.sampled_from(METHODS))
def test_any_worksheet_is_sound(problem, method):
    assert_sound(problem, method)


@pytest.mark.parametrize(
    ("name", "method"),
    [("beale", "two-phase"), ("dual-cycle", "dual-simplex"), ("s2-trap", "big-m")],
)
def test_a_worksheet_of_the_gallery_is_sound(name, method):
    assert_sound(gallery(name).problem, method)


def press(page, move):
    page.locator(f'[data-move="{move}"]:visible').click()
    return flat(page.inner_text("#feedback"))


def test_a_student_works_through_wyndor(visit):
    page = visit(worksheet(textbook("wyndor"), layout="full", slacks="x").html())
    assert "its ratio is 9, but the least is 6; that pivot would take x4 to −6" in press(
        page, "1 4"
    )
    assert press(page, "1 2") == "No: x3 cannot leave: its entry under x2 is zero."
    assert press(page, "optimal") == "No: some column can still raise z."
    assert page.inner_text("#tally") == "Wrong tries: 3"
    assert press(page, "0 2") == ""
    assert "x1 is chosen by hand" in page.inner_text("#history")
    page.click("#undo")
    page.click("#hint")
    assert "x2 enters, x4 leaves" in page.inner_text("#feedback")
    press(page, "1 3")
    page.click(".layouts [value=dictionary]")
    assert "x4 cannot raise z: each unit of it lowers z by 5/2" in press(page, "3 1")
    assert "36" not in page.inner_text("body")
    press(page, "0 4")
    assert "there is none" in press(page, "unbounded")
    assert "Why it is" not in page.inner_text("body")
    press(page, "optimal")
    assert "The optimum is 36" in page.inner_text(".conclusion")
    page.click("#restart")
    assert (page.inner_text("#history"), page.inner_text("#tally")) == ("", "")


def test_a_student_who_cycles_is_told_and_the_hints_lead_out(visit):
    page = visit(worksheet("beale").html(), width=360)
    assert "Beale" not in page.content()
    for move in ("0 4", "1 5", "2 0", "3 1", "4 2"):
        assert press(page, move) == ""
    assert "the tableau of step 1 again: a cycle" in press(page, "5 3")
    for move in ("0 4", "1 5", "2 0", "3 1"):
        press(page, move)
    page.click("#hint")
    assert "To leave the cycle, x1 enters, s(r3) leaves" in page.inner_text("#feedback")
    assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_names_stay_text(visit):
    page = visit(worksheet(hostile_problem()).html())
    assert all(printable(name) in page.inner_text("#present") for name in HOSTILE_NAMES)
    assert HOSTILE_NAMES[2] in press(page, "0 4")
    press(page, "0 2")
    press(page, "infeasible")
    assert HOSTILE_NAMES[3] in page.inner_text(".conclusion")
    assert [page.locator(tag).count() for tag in ("script", "img", "b")] == [1, 0, 0]


@pytest.mark.parametrize(
    ("call", "error"),
    [
        (lambda: worksheet(wide_problem(20, 20)), exactlp.LimitReached),
        (lambda: worksheet("klee-minty-7"), exactlp.LimitReached),
        (lambda: worksheet("s1", options=Options(dual="always")), exactlp.InputError),
        (lambda: worksheet("s1").save("sheet.tex"), exactlp.InputError),
    ],
)
def test_what_cannot_be_a_worksheet_is_refused(call, error):
    with pytest.raises(error):
        call()


def test_the_command_writes_the_page(tmp_path):
    done = run("worksheet", "s1", "--method", "big-m", "-o", tmp_path / "a.html", "--json")
    sheet = worksheet("s1", "big-m")
    assert (tmp_path / "a.html").read_text(encoding="utf-8") == sheet.html()
    assert json.loads(done.stdout)["tableaux"] == sheet.tableaux
