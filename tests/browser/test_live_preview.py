"""The page of `emberbake preview`, driven as a person would."""
import contextlib
import io
import shlex
import subprocess
from pathlib import Path

import numpy as np
import pytest
from selenium.webdriver import ActionChains, Keys

from previews import Preview
from processes import PATIENCE, wait_until
from support import PROGRAM, ROOT, contents, edit, pixels, run, write

SCENE = """\
size: [48, 32]
frames: 12
warmup: 0.5
params:
  hot: "#ffb050"
  power: {value: 1, min: 0.5, max: 3, help: <b>How hard</b>}
  sides: {value: 4, min: 3, max: 6}
  fade: [white, "#ff000080"]
variants:
  ice: {params.hot: "#60c0ff"}
emitters:
  - {name: sparks, rate: 40, life: 0.8, direction: all, speed: 2 * $power, size: 0.9, color: $hot}
  - {name: <img src=x>, rate: 9, life: 1, speed: 2, size: 1.4, sprite: {shape: polygon, sides: $sides},
     over_life: {color: $fade}}
"""
DARK = [0x15, 0x17, 0x1c]


class Page:
    def __init__(self, driver, preview):
        self.driver, self.preview = driver, preview

    def find(self, selector):
        return self.driver.find_element("css selector", selector)

    def text(self, selector):
        return self.find(selector).text

    def property(self, selector, name):
        """In one step, since the parameters' inputs may be made anew at any moment."""
        return self.driver.execute_script("return document.querySelector(arguments[0])?.[arguments[1]]", selector, name)

    def type(self, selector, text):
        self.find(selector).send_keys(Keys.CONTROL, "a", Keys.NULL, text, Keys.ENTER)

    def pick_color(self, key, color):
        self.driver.execute_script("arguments[0].value = arguments[1]; arguments[0].dispatchEvent(new Event('input'))",
                                   self.find(f"[name='{key}'][type=color]"), color)

    def wait_for_first_picture(self):
        wait_until(lambda: self.text("#status") == "Up to date" and self.property("#picture", "width"))

    def command(self):
        """Once it has caught up with the controls."""
        wait_until(lambda: self.find("#copy").is_enabled())
        return self.text("#command")

    def press(self, keys):
        ActionChains(self.driver).send_keys(keys).perform()

    def click(self, group, label):
        [button] = [button for button in self.find(group).find_elements("tag name", "button") if button.text == label]
        button.click()

    def shot(self, selector="#picture"):
        return pixels(io.BytesIO(self.find(selector).screenshot_as_png))[..., :3]

    def wait_for_picture(self, image, backdrop=DARK, zoom=1):
        """The screen must come to show the image over the backdrop, with each pixel as a sharp square."""
        alpha = image[..., 3:] / 255
        expected = (image[..., :3] * alpha + np.array(backdrop) * (1 - alpha)).repeat(zoom, 0).repeat(zoom, 1)
        assert image.any()
        wait_until(lambda: (shot := self.shot()).shape == expected.shape and abs(shot - expected).max() < 2)

    def wait_for_render(self, *options, **look):
        run("render", "a.yaml", "--range", self.text("#frame"), "-o", "expected.png", *options)
        self.wait_for_picture(pixels("expected.normal.png" if "--maps" in options else "expected.png"), **look)


@contextlib.contextmanager
def page_of(chromium, scene, *options):
    """Paused at frame 5, at actual size."""
    with Preview(PROGRAM, write("a.yaml", scene), *options) as preview:
        page = Page(chromium, preview)
        chromium.get(preview.address)
        page.wait_for_first_picture()
        page.press("1" + Keys.HOME + 5 * Keys.RIGHT)
        yield page
        chromium.get("about:blank")
    assert [line for line in chromium.get_log("browser") if line["source"] != "network"] == []


@pytest.fixture
def page(chromium):
    with page_of(chromium, SCENE) as page:
        yield page


def test_it_plays_steps_and_scrubs(page):
    assert page.text("#frame") == "5" and "48 × 32 · 12 frames · 30 fps" in page.text("#facts")
    page.wait_for_render()
    timeline = page.find("#timeline")
    ActionChains(page.driver).click_and_hold(timeline).move_by_offset(timeline.size["width"] * 7 // 24, 0).perform()
    ActionChains(page.driver).release().perform()
    assert page.text("#frame") == "9"
    page.wait_for_render()
    page.press(Keys.END + Keys.RIGHT + Keys.RIGHT)
    assert page.text("#frame") == "1"

    # At a quarter of its speed it passes over no frame, however busy the machine is.
    page.driver.execute_script("""const label = document.getElementById("frame");
        window.seen = new Set();
        new MutationObserver(() => seen.add(label.textContent)).observe(label, {childList: true});""")
    page.press("tt ")
    wait_until(lambda: page.driver.execute_script("return seen.size") == 12)
    page.find("#play").click()
    page.wait_for_render()
    loaded = page.driver.execute_script("return performance.getEntriesByType('resource').map(entry => entry.name)")
    assert loaded and all(name.startswith(page.preview.address) for name in loaded)


def test_it_zooms_with_sharp_pixels_on_each_backdrop(page):
    page.press("+++")
    assert page.text("#zoom") == "400%"
    page.wait_for_render(zoom=4)
    page.find("#backdrops [data-backdrop=light]").click()
    page.wait_for_render(zoom=4, backdrop=[0xe8, 0xe6, 0xe0])
    page.press("b")
    assert set(np.unique(page.shot("#stage")[60:100, :40])) == {0x66, 0x99}
    page.press("0")
    assert 0.6 < page.find("#picture").size["height"] / page.find("#stage").size["height"] < 1


def test_each_control_changes_the_picture_and_the_copied_command(page):
    options = []

    def expect(*more):
        options.extend(more)
        page.wait_for_render(*options)

    page.click("#variants", "ice")
    expect("--variant", "ice")
    wait_until(lambda: page.property("[name='params.hot'][type=color]", "value") == "#60c0ff")
    page.press("nn")
    expect("--seed", 3)
    page.find("[name='params.power'][type=range]").send_keys(Keys.END)
    expect("--set", "params.power=3")
    page.pick_color("params.fade.1", "#00ff00")
    expect("--set", "params.fade.1=#00ff0080")
    page.click("#layers", "<img src=x>")
    expect("--set", "emitters.sparks.visible=false")
    assert "<b>How hard</b>" in page.text("#params")
    assert not page.driver.find_elements("css selector", "aside img, aside b")

    page.driver.execute_cdp_cmd("Browser.grantPermissions",
                                {"permissions": ["clipboardReadWrite", "clipboardSanitizedWrite"]})
    command = page.command()
    page.find("#copy").click()
    wait_until(lambda: page.driver.execute_async_script("navigator.clipboard.readText().then(arguments[0])") == command)
    run(*shlex.split(command)[1:])
    page.wait_for_picture(pixels("baked/a_ice_seed3_only-1_0005.png"))

    page.click("#maps", "Normal")
    expect("--maps", "normal")
    assert Path("a.yaml").read_text() == SCENE

    wait_until(lambda: "map=normal" in page.driver.current_url)
    page.driver.refresh()
    page.wait_for_first_picture()
    page.press("1" + Keys.END)
    expect()


def test_only_a_slider_that_must_be_whole_is_rounded(page):
    page.driver.execute_script("""for (const [key, value] of [["sides", 5.4], ["power", 1.5]]) {
        const slider = document.querySelector(`[name="params.${key}"][type=range]`);
        slider.value = value;
        slider.dispatchEvent(new Event("input"));
    }""")
    wait_until(lambda: page.property("[name='params.sides'][type=range]", "step") == "1")
    page.wait_for_render("--set", "params.sides=5", "--set", "params.power=1.5")
    assert "params.power=1.5 --set params.sides=5 " in page.command() and not page.find("#error").is_displayed()


def test_a_fraction_in_the_file_leaves_the_sliders_alone(chromium):
    slider = "[name='params.width'][type=range]"
    with page_of(chromium, (ROOT / "scenes/portal.yaml").read_text(), "--size", "48x64") as page:
        page.find(slider).send_keys(Keys.HOME)
        page.wait_for_render("--size=48x64", "--set=params.width=0.3")
        edit("a.yaml", "frames: 30", "frames: 30.5")
        wait_until(lambda: "'frames' cannot be '30.5'" in page.text("#error"))
        assert page.text("#error-title") == "Error"
        assert [page.property(slider, name) for name in ("value", "step")] == ["0.3", "0.001"]
        state = page.preview.state_when(lambda state: state["error"], {"params.width": 0.3})
        assert state["fault"] == {"reason": "not whole", "key": "frames", "choice": None}

        edit("a.yaml", "frames: 30.5", "frames: 20")
        wait_until(lambda: "20 frames" in page.text("#facts"))
        page.wait_for_render("--size=48x64", "--set=params.width=0.3")


def add_parameter(page, name, value, use):
    write("a.yaml", SCENE.replace("params:\n", f"params:\n  {name}: {value}\n").replace("size: 0.9", use))
    wait_until(lambda: page.driver.find_elements("css selector", f"[name='params.{name}']"))


def test_a_slider_with_no_limits_goes_both_ways_from_zero_and_grows_to_a_typed_number(page):
    add_parameter(page, "angle", 0, "sprite: star, rotation: $angle")
    slider = page.find("[name='params.angle'][type=range]")
    assert [slider.get_attribute(end) for end in ("min", "max")] == ["-1", "1"]
    page.type("[name='params.angle'][type=number]", "-20")
    page.wait_for_render("--set", "params.angle=-20")
    slider.send_keys(Keys.HOME)
    page.wait_for_render("--set", "params.angle=-40")


def test_a_mistake_that_a_slider_made_is_blamed_on_it(page):
    add_parameter(page, "detail", 1, "resolution: $detail")
    page.find("[name='params.detail'][type=range]").send_keys(Keys.HOME)
    page.find("[name='params.power'][type=range]").send_keys(Keys.END)
    wait_until(lambda: page.text("#error-title") == "Error, from this page's value for detail")
    assert page.text("#choices-reset") == "Reset detail"
    page.find("#choices-reset").click()
    page.wait_for_render("--set", "params.power=3")


def test_a_long_name_leaves_room_for_its_controls(page):
    name = "the_" + "very_" * 12 + "tint"
    add_parameter(page, name, "red", f"over_life: {{color: [${name}, white]}}")
    panel, field = page.find("aside").rect, page.find(f"[name='params.{name}'][type=text]").rect
    assert page.find(f"[name='params.{name}'][type=color]").size["width"] == 24
    assert field["x"] + field["width"] < panel["x"] + panel["width"]


def test_the_alpha_of_a_colour_in_a_list_can_be_typed(page):
    page.type("[name='params.fade.1'][type=text]", "#00f3")
    page.wait_for_render("--set", "params.fade.1=#0000ff33")


def test_a_save_redraws_and_a_mistake_shows_over_the_last_good_picture(page):
    edit("a.yaml", "#ffb050", "#50ff50")
    page.wait_for_render()
    good = pixels("expected.png")

    edit("a.yaml", "rate: 40", "<i>rat</i>: 40")
    wait_until(lambda: "a.yaml:12:20: unknown key '<i>rat</i>'" in page.text("#error"))
    assert page.text("#badge") == "Last good picture" and not page.find("#copy").is_enabled()
    page.wait_for_picture(good)

    write("a.yaml", SCENE.replace("2 * $power", "1").replace("frames: 12", "frames: 4"))
    wait_until(lambda: "'power' is never used" in page.text("#warnings"))
    assert not page.find("#error").is_displayed() and page.text("#frame") == "3"
    page.wait_for_render()


def test_choices_give_way_to_the_file(page):
    page.press("ve")
    page.wait_for_render("--variant=ice", "--set=emitters.1.visible=false")
    page.find("[name='params.power'][type=range]").send_keys(Keys.END)
    page.wait_for_render("--variant=ice", "--set=params.power=3", "--set=emitters.1.visible=false")
    edit("a.yaml", "value: 1,", "value: 2,")
    page.wait_for_render("--variant=ice", "--set=emitters.1.visible=false")
    write("a.yaml", SCENE.replace("ice:", "cold:").replace("name: sparks", "name: embers"))
    page.wait_for_render()
    wait_until(lambda: not page.find("#error").is_displayed())


def test_a_seed_that_is_saved_replaces_the_pages(page):
    page.find("#seed").send_keys(Keys.UP, Keys.UP)  # and it keeps the focus
    page.wait_for_render("--seed", 3)
    edit("a.yaml", "rate: 40", "rate: 50")
    page.wait_for_render("--seed", 3)
    write("a.yaml", SCENE + "seed: 4\n")
    page.wait_for_render()
    assert page.property("#seed", "value") == "4" and "--seed" not in page.command()


def test_a_value_that_is_saved_behind_a_variant_shows_on_coming_back(page):
    page.pick_color("params.hot", "#00ff00")
    page.wait_for_render("--set=params.hot=lime")
    page.click("#variants", "ice")
    assert "--variant ice" in page.command()
    edit("a.yaml", "#ffb050", "#ff00ff")
    page.click("#variants", "Default")
    page.wait_for_render()


def test_a_choice_that_a_save_rules_out_gives_way(page):
    page.type("[name='params.power'][type=number]", "3")
    page.click("#layers", "sparks")
    page.wait_for_render("--set=params.power=3", "--set=emitters.1.visible=false")
    write("a.yaml", SCENE.replace("1, min: 0.5, max: 3", "1.5, min: 0.5, max: 2")
          .replace("name: sparks,", "name: sparks, visible: false,"))
    page.wait_for_render()
    assert "--set" not in page.command()


def test_the_other_items_of_a_list_still_follow_their_parameters(page):
    write("a.yaml", SCENE.replace('fade: [white, "#ff000080"]', "fade: $base\n  base: [white, $hot, blue]"))
    wait_until(lambda: page.property("[name='params.base.2']", "value"))
    page.pick_color("params.fade.0", "#00ff00")
    page.pick_color("params.base.2", "#ff00ff")
    page.pick_color("params.hot", "#00ffff")
    page.wait_for_render("--set=params.hot=cyan", "--set=params.fade=[lime, cyan, magenta]")
    assert [page.property(f"[name='params.fade.{item}']", "value") for item in range(3)] == [
        "#00ff00", "#00ffff", "#ff00ff"]
    run(*shlex.split(page.command())[1:])
    assert np.array_equal(pixels("baked/a_0005.png"), pixels("expected.png"))


@pytest.mark.parametrize("kind, ending", [("Frames", "_0005.png"), ("Sheet", ".png"), ("Video", ".webm")])
def test_the_copied_commands_keep_variants_seeds_and_emitters_apart(page, kind, ending):
    page.click("#bakes", kind)
    for keys in "", "v", "n", "e":
        page.press(keys)
        subprocess.run(["sh", "-c", f'emberbake() {{ "$EMBERBAKE" "$@"; }}; {page.command()}'], check=True,
                       timeout=PATIENCE)
    baked = {name: data for name, data in contents("baked").items() if name.endswith(ending)}
    assert set(baked) == {name + ending for name in ("a", "a_ice", "a_ice_seed2", "a_ice_seed2_only-sparks")}
    assert len(set(baked.values())) == 4


def test_the_timeline_shows_which_frames_are_ready(page):
    def ready():
        band = page.shot("#timeline")[-3]
        return [band[len(band) * (2 * frame + 1) // 24].tolist() == [0x62, 0xc9, 0x8d] for frame in range(12)]

    assert all(ready())
    write("a.yaml", SCENE +
          "  - {start: 0.72, bursts: [{count: 1}], speed: 1, forces: [{type: drag, coefficient: 1e9}]}")
    wait_until(lambda: "blew up" in page.text("#error") and ready()[:7] == [True] * 7)
    assert not ready()[-1]


def test_it_says_when_the_server_has_gone(page):
    page.preview.process.terminate()
    page.preview.process.wait(PATIENCE)
    wait_until(lambda: "The preview has stopped" in page.text("#error"))
