"""The HTML report, driven as a person would."""
import io
import os
import re

import numpy as np
from selenium.webdriver.support.ui import Select, WebDriverWait

from support import SPARKS, edit, pixels, run, save, write

ODD_NAME = "z <img src=x onerror=alert(1)>"


def shot(element):
    return pixels(io.BytesIO(element.screenshot_as_png))


def test_the_report_shows_failures_first_and_every_control_works(browser, sparks):
    write("a-steady.yaml", SPARKS)
    run("test", ".", "--update")
    write(ODD_NAME + ".yaml", SPARKS)
    edit(sparks, "#ffb050", "#50b0ff")
    run("test", ".", "--report", "report", code=1)
    assert os.listdir("report") == ["index.html"]
    page = browser.open("report/index.html")

    def choose(control, value):
        Select(page.find_element("id", control)).select_by_value(value)

    def find(selector):
        return page.find_element("css selector", selector)

    headings = [heading.text for heading in page.find_elements("tag name", "h2")]
    assert [heading[:4] for heading in headings] == ["fail", "miss", "pass"] and ODD_NAME in headings[1]
    assert "appearance" in headings[0] and "emitters.sparks.color changed" in find("pre").text

    choose("zoom", "1")
    golden = pixels("golden/sparks/0002.png")
    y, x = np.unravel_index(golden[..., 3].argmax(), golden.shape[:2])
    expected, actual = shot(find(".single .expected")), shot(find(".single .actual"))
    assert expected[y, x, 0] > expected[y, x, 2] and actual[y, x, 0] < actual[y, x, 2]
    assert shot(find(".heat_map"))[y, x, 0] == 255

    choose("backdrop", "white")
    assert shot(find(".single .expected"))[3, 3, :3].tolist() == [255] * 3
    choose("channels", "alpha")
    assert np.abs(shot(find(".single .expected"))[y, x, :3] - golden[y, x, 3]).max() <= 1
    choose("channels", "color")
    choose("backdrop", "black")

    choose("view", "slider")
    assert not find(".single").is_displayed()
    for key, side in ("\ue010", expected), ("\ue011", actual):  # End, then Home
        find(".overlay input").send_keys(key)
        assert shot(find(".overlay .stack"))[y, x].tolist() == side[y, x].tolist()

    choose("view", "blink")
    for state in "hidden", "visible":
        WebDriverWait(page, 10, 0.05).until(lambda _: find(".top").value_of_css_property("visibility") == state)
    choose("zoom", "4")
    assert find(".heat_map").size == {"width": 256, "height": 192}
    assert page.get_log("browser") == []


def test_the_reports_index_leads_to_each_scene(browser):
    for name in "abcdef":
        write(f"{name}.yaml", SPARKS)
    run("test", ".", "--update")
    for name in "bcdef":
        edit(f"{name}.yaml", "#ffb050", "#50b0ff")
    write("a.yaml", SPARKS + "test: {tolerance: 9}")
    run("test", ".", "--report", "report", code=1)
    page = browser.open("report/index.html")
    links = page.find_elements("css selector", "nav a")
    assert [link.text for link in links] == [f"{name}\nappearance" for name in "bcdef"] + ["a\ntolerance raised"]
    links[2].click()
    heading = page.find_element("css selector", ":target h2")
    top = page.execute_script("return arguments[0].getBoundingClientRect().top", heading)
    assert "d.yaml" in heading.text and page.find_element("tag name", "header").size["height"] < top < 150


def test_the_report_names_probes_and_finds_a_shader_by_its_name(browser):
    for name in "blur", "water":
        write(f"{name}.frag", "void main() { gl_FragColor = gl_FragCoord / 99.0; }")
    run("test", "blur.frag", "water.frag", "--report", "report", code=1)
    page = browser.open("report/index.html")
    page.find_element("id", "find").send_keys("WAT")
    shown = [element.text for element in page.find_elements("css selector", "h2, h3, nav a") if element.text]
    assert [text.split()[-1] for text in shown] == ["water.frag", "missingwater.frag", "default"]


def test_the_report_scales_small_frames_up_with_sharp_pixels(browser, sparks):
    run("test", sparks, "--update")
    run("test", sparks, "--seed", 2, "--report", "report", code=1)
    page = browser.open("report/index.html")
    pictures = [page.find_element("css selector", name) for name in (".single .expected", ".heat_map")]
    zoom = pictures[0].size["width"] // 64
    assert zoom >= 3 and pictures[0].location["y"] == pictures[1].location["y"]
    blocks = shot(pictures[0]).reshape(48, zoom, 64, zoom, 4)[1:-1, :, 1:-1]  # the edge has an outline
    assert (blocks == blocks[:, :1, :, :1]).all() and blocks[..., 0].max() > 100


def test_the_report_folds_frames_that_fail_alike_but_not_new_ones(browser, sparks):
    run("test", sparks, "--update")
    for frame, side in (2, 4), (5, 20), (8, 4), (11, 5):
        image = pixels(f"golden/sparks/{frame:04}.png")
        image[:side, :side] = 255
        save(f"golden/sparks/{frame:04}.png", image)
    write("new.yaml", SPARKS)
    run("test", ".", "--report", "report", code=1)
    page = browser.open("report/index.html")

    def shown(section):
        headings = page.find_elements("css selector", f"section.{section} h3")
        return [int(heading.text.split()[1]) for heading in headings if heading.text]  # what is folded has no text

    assert shown("fail") == [2, 5] and shown("missing") == [2, 5, 8, 11]
    fold, = page.find_elements("tag name", "summary")
    assert fold.text == "2 more frames like this one: 8, 11"
    fold.click()
    assert shown("fail") == [2, 8, 11, 5]


def test_the_report_shows_warnings_and_what_was_updated_and_pruned(browser):
    write("fx/a.yaml", SPARKS + "test: {frames: [2, 5]}")
    run("test", "fx", write("gone.yaml", SPARKS), "--update")
    os.remove("gone.yaml")
    write("fx/a.yaml", SPARKS + "  - {name: flash, start: 9, rate: 1}\ntest: {frames: [5, 7]}")
    run("test", "fx", "--update", "--prune", "--report", "report")
    page = browser.open("report/index.html")

    def text(selector):
        return page.find_element("css selector", selector).text

    assert text("h1.pass").startswith("emberbake test: 1 updated") and text("section.updated .badge") == "updated"
    assert text("section.updated .changes").splitlines() == \
        ["wrote golden/a/0007.png", "wrote golden/a/manifest.json", "removed golden/a/0002.png"]
    assert "'flash' is in no golden frame" in text("section.updated .warnings")
    assert "golden/gone: goldens with no scene, removed" in text("section.warnings")
    assert "golden/gone/manifest.json" in text("section.pruned") and page.get_log("browser") == []


def test_the_report_of_a_run_that_fails_outside_its_scenes_is_red_and_says_why(browser):
    run("test", write("fx/a.yaml", SPARKS), write("gone.yaml", SPARKS), "--update")
    os.remove("gone.yaml")
    for name, options, code, title, reason in [
            ("orphan", ["--no-orphans"], 1, "1 fail, 1 pass, 1 warning", "goldens with no scene"),
            ("refused", ["--filter", "zebra"], 2, "did not finish", "matches --filter zebra")]:
        run("test", "fx", "--report", name)
        run("test", "fx", "--report", name, *options, code=code)
        page = browser.open(f"{name}/index.html")
        heading = page.find_element("tag name", "h1")
        red, green = map(int, re.findall(r"\d+", heading.value_of_css_property("color"))[:2])
        assert heading.text == f"emberbake test: {title}" and red > green
        assert reason in page.find_element("tag name", "section").text and page.get_log("browser") == []


def test_the_report_names_a_map_that_differs(browser):
    write("a.yaml", SPARKS + "test: {frames: [4], maps: [depth]}\n")
    run("test", "a.yaml", "--update")
    edit("a.yaml", "name: sparks", "name: sparks\n    position: [0, 0, 1]")
    run("test", "a.yaml", "--report", "report", code=1)
    headings = [heading.text for heading in browser.open("report/index.html").find_elements("tag name", "h3")]
    assert len(headings) == 1 and headings[0].startswith("Frame 4, depth map") and "pixels differ" in headings[0]
