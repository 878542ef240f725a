"""The page, driven in headless Chromium."""

import pytest

import exactlp
from exactlp.model.text import printable
from exactlp.teach import Options, trace
from tests.teach.support import HOSTILE_NAMES, flat, hostile_problem, textbook, wide_problem


def title(page):
    return page.locator(".scene:visible > h2").inner_text()


def test_stepping_changes_the_tableau_and_the_plots(visit):
    page = visit(trace("s1").html())
    shown = [".tableau:visible", ".plane svg", ".chart >> nth=0", ".chart >> nth=1"]
    looks = []
    for _ in range(4):
        looks.append([page.locator(part).screenshot() for part in shown])
        page.locator("#next").dispatch_event("click")
    assert [len(set(pictures)) for pictures in zip(*looks)] == [4, 4, 4, 4]
    assert title(page) == "End: optimal"
    assert "The optimum is 17" in page.locator(".conclusion:visible").inner_text()


def test_buttons_keys_slider_plot_and_address_all_step(visit):
    page = visit(trace("beale").html())
    moves = [
        (lambda: page.click("#next"), "Step 2"),
        (lambda: page.keyboard.press("ArrowRight"), "Step 3"),
        (lambda: page.keyboard.press("ArrowLeft"), "Step 2"),
        (lambda: page.keyboard.press("End"), "End"),
        (lambda: page.keyboard.press("ArrowRight"), "End"),
        (lambda: page.click("#back"), "Step 12"),
        (lambda: page.keyboard.press("Home"), "Step 1"),
        (lambda: page.click("#last"), "End"),
        (lambda: page.click("#first"), "Step 1"),
        (lambda: page.fill("#slider", "4"), "Step 5"),
        (lambda: page.keyboard.press("ArrowRight"), "Step 6"),
        (lambda: page.locator(".chart circle").nth(8).click(), "Step 9"),
    ]
    for move, reached in moves:
        move()
        assert title(page).partition(":")[0] == reached
    page.evaluate("location.hash = '#7'")
    page.get_by_text("basis of step 1 again").wait_for()
    assert page.locator(".chart >> nth=0").locator("circle.degenerate").count() == 10
    assert page.locator(".plane").count() == 0


def test_the_point_moves_into_the_region(visit):
    page = visit(trace("s2").html())
    inside = """() => {
        const dot = document.querySelector(".layer.current .here");
        const near = new DOMPoint(dot.cx.baseVal.value + 1, dot.cy.baseVal.value - 3);
        return document.querySelector("polygon.region").isPointInFill(near);
    }"""
    assert not page.evaluate(inside)
    assert page.locator(".layer.current line.broken:not(.hatch)").count() == 3
    page.keyboard.press("ArrowRight")
    assert page.evaluate(inside)
    assert page.locator(".layer.current line.broken").count() == 0


@pytest.mark.parametrize(
    ("name", "mark", "count"),
    [("unbounded", "line.ray", 1), ("s3", "line.conflict:not(.hatch)", 3)],
)
def test_the_proof_is_drawn_at_the_end(visit, name, mark, count):
    page = visit(trace(name).html())
    assert page.locator(f".layer.current {mark}").count() == 0
    page.keyboard.press("End")
    assert page.locator(f".layer.current {mark}").count() == count


def test_names_stay_text(visit):
    problem = hostile_problem()
    page = visit(trace(problem).html())
    assert page.title() == problem.name
    assert [page.locator(tag).count() for tag in ("script", "img", "b:not(.key)")] == [1, 0, 0]
    for name in HOSTILE_NAMES:
        assert printable(name) in page.locator(".tableau:visible").inner_text()
    assert page.locator(".plane .axis").all_text_contents() == HOSTILE_NAMES[:2]
    page.keyboard.press("ArrowRight")
    assert title(page) == "End: infeasible"


def test_nothing_sticks_out_on_a_phone(visit):
    long = exactlp.Problem.build(
        maximize={"x" * 500: "1e-39"}, rows={"r" * 500: ({"x" * 500: 1}, "<=", 1)}
    )
    cycle = trace("beale", options=Options(anti_cycling=False))
    for traced in (trace(wide_problem(6, 14)), trace(hostile_problem()), trace(long), cycle):
        page = visit(traced.html(), width=340)
        page.evaluate("document.querySelectorAll('details').forEach(fold => fold.open = true)")
        for key in ("Home", "End"):
            page.keyboard.press(key)
            assert page.evaluate("document.documentElement.scrollWidth") == 340
            assert page.locator("#next").bounding_box()["y"] < 800


def test_without_scripts_every_step_shows(visit):
    page = visit(trace("s1").html(), java_script_enabled=False)
    assert page.locator(".tableau:visible").count() == 4
    assert not page.locator("nav").is_visible()


def test_a_trace_steps_inside_a_notebooks_frame(visit):
    page = visit(f'<meta charset="utf-8">{trace(hostile_problem())._repr_html_()}')
    frame = page.frame_locator("iframe")
    frame.locator("#next").click()
    assert title(frame) == "End: infeasible"
    page.wait_for_function(
        "frame => frame.contentDocument.body.offsetHeight + 4 === frame.offsetHeight",
        arg=page.locator("iframe").element_handle(),
    )


def test_the_page_switches_between_layouts(visit):
    page = visit(trace(textbook("wyndor"), layout="full", slacks="x").html())
    page.keyboard.press("ArrowRight")
    assert "z 1 −3 0 0 5/2 0 30" in flat(page.inner_text(".tableau:visible"))
    for layout, row in (("dictionary", "z = 30 + 3 x1 − 5/2 x4"), ("condensed", "z 30 3 −5/2")):
        page.click(f".layouts [value={layout}]")
        assert flat(page.inner_text(".tableau:visible")).endswith(row)


def test_on_a_phone_the_pivot_its_value_and_its_ratio_are_in_view(visit):
    page = visit(trace(textbook("radiation"), "two-phase", layout="full").html(), width=360)
    uncovered = """cells => cells.map(cell => {
        const { x, y, width, height } = cell.getBoundingClientRect();
        return cell.contains(document.elementFromPoint(x + width - 2, y + height / 2));
    })"""
    for _ in range(3):
        assert page.locator(".wide:visible").count() == 1
        cells = page.locator(".leaving:is(.label, .pivot, .pinned):visible")
        assert cells.evaluate_all(uncovered) == [True] * 4
        page.keyboard.press("ArrowRight")
