"""The page that plays a sheet, and CSS sheets in a page. Both are judged by what the screen shows."""
import io
import json
import os
import re
from pathlib import Path
from urllib.parse import quote

import numpy as np
import pytest
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.ui import Select, WebDriverWait

from support import frames_of, pixels, run, save, write

# Smoke under additive light, which reaches beyond it. The world's origin is at the pixel (12, 16).
TORCH = {"size": [32, 24], "frames": 4, "fps": 10, "warmup": 1, "camera": {"height": 6, "center": [1, 1]}, "emitters": [
    {"rate": 20, "life": 0.3, "direction": "all", "speed": 2, "size": 2, "color": "#40608080", "blend": "alpha"},
    {"rate": 10, "life": 0.3, "position": [1.5, 1], "direction": "all", "speed": 2, "size": 2, "color": "#c06020",
     "blend": "additive"}]}
GREY = 128


def over(backdrop, frames):
    """Premultiplied frames, blended as an engine does: ONE, ONE_MINUS_SRC_ALPHA."""
    return np.minimum(frames[..., :3] + backdrop * (1 - frames[..., 3:] / 255), 255)


def shot(element):
    return pixels(io.BytesIO(element.screenshot_as_png))[..., :3]


def bake(*options, scene=TORCH):
    """Returns the scene's frames as `render` gives them."""
    frames = frames_of(scene)
    run("sheet", "scene.json", *options)
    return frames


class Player:
    def __init__(self, browser, path, local=True):
        self.driver = browser.driver
        self.driver.get_log("browser")  # empties it of what earlier tests left
        if local:
            self.driver.get(Path(path).resolve().as_uri())
        else:
            browser.open(quote(path))
        WebDriverWait(self.driver, 30, 0.02).until(lambda _: self.all("main:not([aria-busy])"))

    def all(self, selector):
        return self.driver.find_elements("css selector", selector)

    def find(self, selector):
        return self.driver.find_element("css selector", selector)

    def press(self, *keys):
        ActionChains(self.driver).send_keys(*keys).perform()

    def choose(self, control, text):
        Select(self.find(f"#{control}")).select_by_visible_text(text)

    def places(self):
        return [" ".join(place.text.split()) for place in self.all(".place")]

    def run_for(self, *seconds):
        """Takes over the page's clock, and gives the captions after each of these lengths of time."""
        return self.driver.execute_async_script("""
            const [lengths, done] = arguments;
            const nextTick = () => new Promise(resolve => window.requestAnimationFrame = resolve);
            const advance = seconds => {
                const tick = window.pending;
                window.requestAnimationFrame = next => window.pending = next;
                tick(window.now += 1000 * seconds);
                return [...document.querySelectorAll(".place")].map(place => place.textContent.trim()).join(", ");
            };
            (async () => {
                window.pending ??= await nextTick();
                window.now ??= performance.now();
                advance(0);
                done(lengths.map(advance));
            })();""", seconds)


@pytest.mark.parametrize("options, local", [
    ("--alpha premultiplied", True), ("--alpha premultiplied --max-size 32", False),
    ("--alpha premultiplied --bits 16 --grid", True), ("--max-size 32", True)])
def test_the_player_draws_each_frame_as_an_engine_would(browser, options, local):
    frames = bake("-o", "my #1 sheet.png", "--preview", *options.split())
    assert frames[frames[..., 3] == 0].max() > 100 and frames[..., 3].max() > 100, "it has both light and smoke"
    player = Player(browser, "my #1 sheet.html", local)
    player.press(Keys.HOME, "1")
    backdrop, level = ("grey", GREY) if "premultiplied" in options else ("black", 0)  # straight light needs black
    player.choose("backdrop", backdrop)
    for frame in frames:
        assert np.abs(shot(player.find("canvas")) - over(level, frame)).max() <= 2
        player.press(Keys.RIGHT)
    assert player.find("#faults").text == "" and player.driver.get_log("browser") == []


def test_the_player_zooms_with_sharp_pixels_and_marks_the_pivot_and_the_trim(browser):
    frame = bake("-o", "s.png", "--preview", "--alpha", "premultiplied")[0]
    player = Player(browser, "s.html")
    player.press(Keys.HOME)
    stage = player.find(".stage")
    assert 300 < stage.size["height"] < player.find("main").size["height"], "it starts by filling the window"

    player.press("1")
    actual = shot(stage)
    player.press("+", "+", "+", "-")
    player.find("#zoom-in").click()
    assert np.array_equal(shot(stage), actual.repeat(4, axis=0).repeat(4, axis=1))

    player.press("p", "o")
    marked = shot(stage)
    assert np.argwhere((marked == [255, 0, 255]).all(axis=-1)).mean(axis=0) == pytest.approx([4 * 16, 4 * 12], abs=0.5)
    outline, lit = np.argwhere((marked == [44, 212, 255]).all(axis=-1)) // 4, np.argwhere(frame.any(axis=-1))
    assert np.abs([outline.min(axis=0) - lit.min(axis=0), outline.max(axis=0) - lit.max(axis=0)]).max() <= 1


def test_the_players_figures_hold_still(browser):
    run("sheet", write("a.yaml", "{emitters: [{rate: 20, life: 0.2}]}"),
        *"-o s.png --preview --views 8 --size 96x96 --frames 12 --clips".split())
    player = Player(browser, "s.html")
    player.press(Keys.HOME, "1--")  # so small that the captions are wider than the pictures
    layouts, captions = zip(*player.driver.execute_script("""
        return Array.from({length: 40}, () => {
            document.getElementById("forward").click();
            const parts = [...document.querySelectorAll("canvas, button, input")];
            return [JSON.stringify(parts.map(part => part.getBoundingClientRect())), document.body.innerText];
        });"""))
    assert len(player.all("canvas")) == 8 and len(set(map(len, captions))) > 1 and len(set(layouts)) == 1


def test_the_player_plays_the_clips_of_each_run_in_turn(browser):
    bake("-o", "s.png", "--preview", "--clips", "--seeds", "1..2", "--alpha", "premultiplied")
    run("sheet", "scene.json", "-o", "whole.png", "--no-trim", "--clips", "--seed", 2, "--alpha", "premultiplied")
    whole = json.loads(Path("whole.json").read_text())
    clips = whole["animations"]
    sequence = [(f"{clip} {index + 1} of {len(clips[clip])}", whole["frames"][name]["frame"])
                for clip in ("intro", "loop", "loop", "outro") for index, name in enumerate(clips[clip])]
    player = Player(browser, "s.html")
    assert [name.text for name in player.all(".name")] == ["scene_1", "scene_2"]
    player.choose("backdrop", "grey")
    player.press(Keys.HOME, "1")
    for caption, cell in sequence + sequence[:1]:
        assert player.places()[1] == caption
        if " 2 of" in caption:
            frame = pixels("whole.png")[cell["y"]:, cell["x"]:][:cell["h"], :cell["w"]]
            assert np.abs(shot(player.all("canvas")[1]) - over(GREY, frame)).max() <= 2
        player.press(Keys.RIGHT)

    player.choose("clips", "loop")
    player.press(Keys.LEFT)
    assert player.places() == ["loop 4 of 4"] * 2


def test_the_player_keeps_each_animations_rate_and_pauses_and_steps(browser):
    bake("-o", "s.png", "--preview", "--sweep", "fps=10,20")
    player = Player(browser, "s.html")
    player.run_for()
    player.press(Keys.HOME, " ")
    assert player.run_for(0.06, 0.1, 0.1) == ["1 of 4, 2 of 4", "2 of 4, 4 of 4", "3 of 4, 2 of 4"]
    player.choose("speed", "0.5×")
    assert player.run_for(0.1) == ["4 of 4, 3 of 4"]
    player.find("#play").click()
    assert player.run_for(0.1) == ["4 of 4, 3 of 4"]

    player.press(" ")  # once, though the button has the focus
    assert player.run_for(0.1) == ["4 of 4, 4 of 4"]
    player.find("#back").click()
    assert player.run_for(0.1) == ["4 of 4, 3 of 4"]
    player.find("#forward").click()
    assert player.places() == ["4 of 4", "4 of 4"]
    player.find("#timeline").click()
    assert player.places()[0] in ("2 of 4", "3 of 4")


@pytest.mark.parametrize("alpha, local", [("straight", False), ("premultiplied", True)])
def test_the_player_names_a_page_that_is_missing_or_of_another_sheet_and_plays_the_rest(browser, alpha, local):
    frames = bake("-o", "s.png", "--preview", "--grid", "--max-size", 32, "--alpha", alpha)
    os.remove("s-1.png")
    save("s-3.png", np.zeros((5, 6, 4)))
    player = Player(browser, "s.html", local)
    missing, other = player.find("[role=alert]").text.splitlines()
    assert missing.startswith("s-1.png is missing") and other.startswith("s-3.png is 6 × 5")
    player.choose("backdrop", "black")
    player.press(Keys.HOME, "1", Keys.RIGHT)
    assert player.find(".missing").is_displayed()
    player.press(Keys.RIGHT)
    assert np.abs(shot(player.find(".stage")) - over(0, frames[2])).max() <= 2


def open_markup(browser, sheets, classes):
    """A page with an element of each class, held in its first frame."""
    links = "".join(f'<link rel="stylesheet" href="{quote(sheet)}">' for sheet in sheets)
    elements = "".join(f'<div class="{name}"></div>' for name in classes)
    page = browser.open(write("page.html", f"""<!DOCTYPE html><meta charset="utf-8"><link rel="icon" href="data:,">
        {links}<style>div {{ animation-play-state: paused !important }}</style>
        <body style="background: black">{elements}"""))
    return page.find_elements("tag name", "div")


def show_frame(element, index):
    element.parent.execute_script("arguments[0].getAnimations()[0].currentTime = arguments[1]", element,
                                  (index + 0.5) * 1000 / TORCH["fps"])
    return shot(element)


def square(color, side=8):
    """A scene of one colour, which fills its frame."""
    return f"{{size: [{side}, {side}], frames: 2, background: {color}, emitters: [{{rate: 30, life: 0.1, size: 0}}]}}"


def squares_shown(elements):
    return [(len(picture), *picture[0, 0]) for picture in map(shot, elements)]


RED, BLUE = (8, 255, 0, 0), (12, 0, 0, 255)


@pytest.mark.parametrize("options, animation", [
    ("--clips", "loop"), ("--views 2", "fx_1"), ("--variant all", "fx_b"), ("", "fx")])
def test_two_css_sheets_share_a_page(browser, options, animation):
    for name, scene in ("jet", square("red")), ("missile", square("blue", 12)):
        run("sheet", write(f"{name}/fx.yaml", scene[:-1] + ", variants: {a: {}, b: {}}}"), "-o", f"{name}.png",
            "--format", "css", *options.split())
    elements = open_markup(browser, ["jet.css", "missile.css"],
                           [f"jet--{animation}", f"missile--{animation}", animation])
    assert squares_shown(elements) == [RED, BLUE, BLUE]


def test_css_sheets_of_one_file_name_are_told_apart_by_their_fingerprints(browser):
    classes = []
    for folder, color in ("a", "red"), ("b", "blue"), ("c", "blue"):
        run("sheet", write("fx.yaml", square(color)), "-o", f"{folder}/fx.png", "--format", "css", "--clips")
        classes += re.findall(r"\.(fx--loop-\w+)", Path(f"{folder}/fx.css").read_text())
    assert squares_shown(open_markup(browser, ["a/fx.css", "b/fx.css"], classes[:2])) == [RED, (8, *BLUE[1:])]
    assert Path("b/fx.css").read_text() == Path("c/fx.css").read_text()


def test_css_classes_need_no_escapes_and_an_animations_own_name_is_one_too(browser):
    classes = {"a b": "_2d_fx--a_b", "a.b": "_2d_fx--a_b-2", "0.5": "_2d_fx--0_5", "炎": "_2d_fx--炎",
               "c": "_2d_fx--c-2", "_2d_fx--c": "_2d_fx--_2d_fx--c"}
    scenes = [write(f"{name}.yaml", square("red", 8 + index)) for index, name in enumerate(classes)]
    run("sheet", *scenes, "-o", "2d fx.png", "--format", "css")
    elements = open_markup(browser, ["2d fx.css"], [*classes.values(), *list(classes)[1:]])
    assert [element.size["width"] for element in elements] == [*range(8, 14), *range(9, 14)]
    assert all(browser.driver.find_elements("css selector", f".{name}") for name in classes.values())


def test_a_css_sheet_has_all_its_pages_from_the_first_frame_on(browser):
    frames = bake("-o", "s.png", "--format", "css", "--max-size", 32)
    element, = open_markup(browser, ["s.css"], ["scene"])
    pages = list(Path().glob("s*.png"))
    assert len(pages) == 4
    WebDriverWait(browser.driver, 30, 0.02).until(lambda page: len(pages) == page.execute_script(
        "return performance.getEntriesByType('resource').filter(entry => entry.name.endsWith('.png')).length"))
    for page in pages:
        page.unlink()
    for index, frame in enumerate(frames):
        assert np.abs(show_frame(element, index) - over(0, frame)).max() <= 2
