"""The polytope, the level slider and the tree, in the browser."""

from dataclasses import replace

import exactlp
from exactlp.teach import trace
from tests.teach.support import HOSTILE_NAMES, flat, hostile_problem, textbook


def corners(page):
    return page.eval_on_selector_all(
        ".corner", "dots => dots.map(dot => [dot.cx.baseVal.value, dot.cy.baseVal.value])"
    )


def slide(page, label):
    labels = page.get_attribute("#level", "data-labels").split("|")
    page.fill("#level", str(labels.index(label)))
    assert page.inner_text(".leveller output") == label


def test_the_cube_turns_and_the_path_visits_every_vertex(visit):
    page = visit(trace("klee-minty").html())
    before = corners(page)
    assert (len(before), page.locator(".face").count()) == (8, 6)
    visited = []
    for step in range(8):
        assert page.locator(".space line.path").count() == step
        visited.append(page.input_value("#vertex"))
        page.keyboard.press("ArrowRight")
    assert (len(set(visited)), visited[0], visited[-1]) == (8, "(0, 0, 0)", "(0, 0, 125)")
    box = page.locator(".space svg").bounding_box()
    page.mouse.move(box["x"] + 20, box["y"] + 20)
    page.mouse.down()
    page.mouse.move(box["x"] + 120, box["y"] + 60)
    page.mouse.up()
    dragged = corners(page)
    assert all(old != new for old, new in zip(before, dragged))
    page.locator(".space svg").press("ArrowLeft")
    assert corners(page) != dragged
    assert all(0 < x < 440 and 0 < y < 380 for x, y in corners(page))
    assert page.inner_text("#place") == "8 of 8"


def test_a_click_on_the_apex_gives_its_four_bases(visit):
    page = visit(trace("pyramid").html(), width=360)
    assert (len(corners(page)), page.locator(".corner.crowded").count()) == (5, 1)
    page.locator(".corner.crowded").click(force=True)
    assert "4 planes meet here" in page.inner_text(".vertex:visible")
    assert set(page.locator(".vertex:visible li").all_inner_texts()) == {
        "{x3, s(flank)}, in tableau 2",
        "{x2, x3}, in tableau 3",
        "{x3, s(front)}",
        "{x1, x3}",
    }
    page.select_option("#vertex", "(4, 4, 0)")
    assert page.inner_text(".vertex:visible ul") == "{x1, x2}, in tableau 4"


def test_the_level_cuts_the_polytope_until_it_passes_the_optimum(visit):
    page = visit(trace("pyramid").html())
    for label, count in (("z = 4", 3), ("z = 10", 5), ("z = 16", 1), ("z = 20", 0)):
        slide(page, label)
        points = page.eval_on_selector_all(".slice", "all => all.flatMap(s => s.points.length)")
        assert sum(points) == count


def test_the_level_line_follows_the_steps_and_the_slider(visit):
    page = visit(trace(textbook("wyndor")).html())
    page.keyboard.press("ArrowRight")
    assert page.inner_text(".leveller output") == "z = 30"
    slide(page, "z = 36")
    assert page.locator(".contour.current .slice").count() == 1
    page.keyboard.press("ArrowRight")
    assert page.locator(".contour.current .slice").count() == 0
    assert (page.locator(".contour.current .level").count(), page.inner_text("#place")) == (
        1,
        "2 of 3",
    )


def test_an_endless_solid_is_open_and_ends_with_its_ray(visit):
    rows = {"a": ({"x": 1, "y": -1}, "<=", 2), "b": ({"w": 1, "x": -1}, "<=", 3)}
    page = visit(trace(exactlp.Problem.build(maximize=dict.fromkeys("xyw", 1), rows=rows)).html())
    assert page.locator(".face.open").count() > page.locator("line.ray").count() == 0
    page.keyboard.press("End")
    assert page.locator("line.ray").count() == 1


def test_a_solid_that_is_open_towards_the_reader_has_its_faces_named(visit):
    rows = {"a": ({"x": 1, "y": 2, "w": 1}, ">=", 6), "b": ({"x": 2, "y": 1, "w": 2}, ">=", 8)}
    page = visit(trace(exactlp.Problem.build(minimize=dict.fromkeys("xyw", 1), rows=rows)).html())
    assert {"a", "b"} < set(page.locator(".space .name").all_text_contents())
    assert page.is_visible("#no-vertex")


def test_names_stay_text_in_space_and_in_the_tree(visit):
    problem = hostile_problem(third=True)
    page = visit(trace(problem).html())
    page.keyboard.press("End")
    assert set(HOSTILE_NAMES[:2]) < set(page.locator(".space .axis").all_text_contents())
    assert page.locator(".sheet.conflict").count() == 1
    assert [page.locator(tag).count() for tag in ("script", "img", "b:not(.key)")] == [1, 0, 0]
    x = HOSTILE_NAMES[0]
    problem = problem.changed(rows={HOSTILE_NAMES[3]: ({x: 2}, "=", 1)})
    page = visit(trace(replace(problem, integers=frozenset({0}))).html())
    assert page.locator(".tree .name").all_text_contents() == [f"{x} ≤ 0", f"{x} ≥ 1"]
    assert [page.locator(tag).count() for tag in ("script", "img", "b:not(.key)")] == [1, 0, 0]


def test_the_tree_grows_and_says_optimal_only_at_the_end(visit):
    def shown():
        return " ".join(page.locator(".tree text:visible").all_text_contents())

    page = visit(trace(textbook("integer")).html())
    assert shown() == "Node 1 (15/4, 5/4) z = 95/4"
    page.locator(".node rect").nth(2).click()
    assert flat(page.inner_text(".scene:visible h2")) == "Node 3: x1 ≥ 4"
    assert "z = 23 integer" in shown()
    assert page.locator(".layer.current line.branch:not(.hatch)").count() == 1
    assert not page.locator("circle.optimum").is_visible()
    page.keyboard.press("End")
    assert "z = 23 optimal" in shown()
    assert page.locator("circle.optimum").is_visible()
