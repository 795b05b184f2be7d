"""The page in headless Chromium, with no network."""

import json
import os
import shutil
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright

import ifctools
from ifctools.export.html import details
from sample_models.authoring import IfcAuthor
from tests.commands.jobs import BRACED, HEADER, cli, portal
from tests.export.samples import checked

FLAGS = ["--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"]
SOFTWARE_WEBGL = "--enable-unsafe-swiftshader"
WITHOUT_WEBGL = """
const original = HTMLCanvasElement.prototype.getContext;
HTMLCanvasElement.prototype.getContext = function (kind) { return kind === "2d" ? original.call(this, kind) : null; };
"""
COLOUR_AT = """([x, y]) => {
  const canvas = document.getElementById("canvas"), context = new OffscreenCanvas(1, 1).getContext("2d");
  context.drawImage(canvas, -Math.round(x), -Math.round(y));
  return [...context.getImageData(0, 0, 1, 1).data];
}"""
MARKUP = '</script><img src=x onerror="window.hit=1"><!-- {{ 7 * 7 }} &amp;'

expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def browser():
    program = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if not program:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("chromium is not on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=[*FLAGS, SOFTWARE_WEBGL])


@contextmanager
def opened(browser, path, script=""):
    """Fails on a console error, an exception or a request for anything but the file."""
    faults = []
    with browser.new_context(offline=True, viewport={"width": 1400, "height": 900}) as context:
        page = context.new_page()
        page.set_default_timeout(120_000)
        page.add_init_script(script)
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("pageerror", faults.append)
        page.on("request", lambda request: request.url != path.as_uri() and faults.append(request.url))
        page.goto(path.as_uri())
        page.wait_for_selector("body.loaded")
        yield page
    assert faults == []


def names(page):
    return page.locator("#rows tbody td:first-child").all_inner_texts()


def pick(page, name):
    page.locator("#rows tbody td:first-child").get_by_text(name, exact=True).click()
    expect(page.locator("#detail h3")).to_contain_text(name)


def flag_position(page):
    """Where the picked element is on the canvas, once that has been painted."""
    page.evaluate("() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
    return page.evaluate("() => ['left', 'top'].map((side) => parseFloat(document.getElementById('flag').style[side]))")


def test_filter_sort_pick_and_print(browser, tmp_path):
    results = checked("end_plates")
    (path,) = results.write(tmp_path, "html")
    worst = results.joints.sort_values("utilisation", kind="stable", ascending=False).iloc[0]
    beam = results.members.name.sort_values().iloc[0]
    with opened(browser, path) as page:
        assert len(names(page)) == len(results.members) + len(results.joints)
        page.select_option("#kind", "joints")
        assert sorted(names(page)) == sorted(results.joints.id)
        pick(page, worst.id)
        detail = page.locator("#detail")
        expect(detail).to_contain_text(f"Utilisation {worst.utilisation:.3f}")
        assert detail.locator("figcaption").all_inner_texts() == [
            "End plate [mm]",
            "Moment and rotation",
            "Biaxial moment",
        ]
        assert "140" in detail.locator(".annotation-text").all_text_contents()  # the gauge of the bolts

        page.select_option("#kind", "")
        page.fill("#search", "beam heb200")
        page.get_by_role("columnheader", name="Element", exact=True).click()
        assert names(page) == sorted(name for name in results.members.name if name.startswith("Beam"))
        pick(page, beam)
        expect(detail).to_contain_text("My, peak")
        assert detail.locator(".forces .js-line").count() >= 2

        page.pdf(path=tmp_path / "page.pdf")
        assert page.locator("#printed-list tbody tr").count() == 4
        assert page.locator("#printed-calculations article details[open] .steps").count() == 1


@pytest.mark.parametrize("script", ["", WITHOUT_WEBGL], ids=["WebGL", "no WebGL"])
def test_the_view_shows_a_failure_in_red_and_picks_it(browser, tmp_path, script):
    job = portal(tmp_path, moment=300)
    job.project(BRACED)
    job.check("--only", "html")
    with opened(browser, job.out / "frame.html", script) as page:
        assert ("no WebGL" in page.inner_text("#view-note")) == bool(script)
        x, y = flag_position(page)
        pick(page, "C1")
        flag_position(page)
        red, green, blue, _ = page.evaluate(COLOUR_AT, [x, y])
        assert red > 3 * max(green, blue)
        page.click("#canvas", position={"x": x, "y": y})
        expect(page.locator("#detail h3")).to_have_text("B1fail")
        expect(page.locator("#rows .picked")).to_contain_text("B1")
        page.click("[data-kind=members][data-status=pass]")
        assert sorted(names(page)) == ["C1", "C2"]


def test_markup_stays_text_and_a_limit_is_stated(browser, tmp_path, monkeypatch):
    monkeypatch.setattr(details, "STEPS_OF_ALL_CHECKS", 0)
    monkeypatch.setattr(details, "STEPS_IN_TOTAL", 0)
    job = portal(tmp_path, beam=MARKUP)
    job.project(f"title = '{MARKUP}'")
    job.forces.write_text(job.forces.read_text().replace("ULS1", "<b>ULS</b>") + "<img src=y>,<b>ULS</b>,0,1,0,0\n")
    job.check("--only", "html")
    with opened(browser, job.out / "frame.html") as page:
        assert page.inner_text("h1") == names(page)[0] == MARKUP
        expect(page.locator("#detail")).to_contain_text("Combination <b>ULS</b>")
        expect(page.locator("#findings")).to_contain_text("<img src=y>")
        assert (page.locator("img").count(), page.evaluate("window.hit")) == (0, None)
        expect(page.locator("#limit")).to_contain_text("ifctools explain")
        pick(page, "C1")
        expect(page.locator("#detail .checks")).to_contain_text("40 kN")
        expect(page.locator("#detail details[open]")).to_contain_text(job.ids["C1"])


def test_a_long_table_has_pages_and_works_without_forces(browser, tmp_path):
    author = IfcAuthor()
    for i in range(130):
        author.add_member(f"B{i}", "IPE 200", (0, 900 * i, 0), (4000, 900 * i, 0), grade="S355" if i else None)
    (path,) = ifctools.schedule(author.write(tmp_path / "many.ifc")).write(tmp_path, "html")
    with opened(browser, path) as page:
        page.click("#next")
        assert names(page) == [f"B{i}" for i in range(100, 130)]
        page.click("#findings a:text-is('B0')")
        expect(page.locator("#detail .reasons")).to_contain_text("unresolved grade")
        expect(page.locator("#shown")).to_have_text("1–100 of 130")


def test_a_model_without_steel_gives_a_page(browser, tmp_path):
    cli("check", IfcAuthor().write(tmp_path / "empty.ifc"), "--out", tmp_path)
    with opened(browser, tmp_path / "empty.html") as page:
        expect(page.locator("#verdict")).to_contain_text("no steel members")


def test_diagrams_are_of_the_governing_combination(tmp_path):
    job = portal(tmp_path)
    rows = (f"B1,{name},{x},0,0,{peak * x * (6 - x) / 9}\n" for name, peak in (("a", 9), ("b", 45)) for x in (0, 3, 6))
    job.forces.write_text(HEADER + "".join(rows))
    column, _, beam, *_ = map(json.loads, details.Details(ifctools.check(job.model, job.forces)._report).entries)
    diagram = beam["diagram"]
    assert (diagram["combination"], diagram["x"], diagram["values"][4]) == ("b", [0, 3, 6], [0, 45, 0])
    assert [extremes[4][1] for extremes in diagram["range"]] == [9, 45]
    assert column["diagram"] is None
