import json
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from support import contents, pixels, run, save, write

GREY = np.full((4, 6, 4), [100, 100, 100, 255])


def changed(channel, value):
    image = GREY.copy()
    image[2, 5, channel] = value
    return image


def test_the_tolerance_is_two_levels_unless_given():
    save("a.png", GREY)
    run("diff", "a.png", save("b.png", changed(0, 102)))
    run("diff", "a.png", "b.png", "--exact", code=1)
    assert "at x 5, y 2" in run("diff", "a.png", save("b.png", changed(0, 103)), "-o", "heat.png", code=1).stdout
    assert np.argwhere(pixels("heat.png")[..., 0] == 255).tolist() == [[2, 5]]
    run("diff", "a.png", "b.png", "--tolerance", 3)


def test_alpha_counts_and_hidden_colour_does_not():
    run("diff", save("a.png", [[[255, 255, 255, 255]]]), save("b.png", [[[255, 255, 255, 0]]]), code=1)
    run("diff", "b.png", save("c.png", [[[0, 0, 0, 0]]]), "--exact")
    run("diff", "b.png", "c.png", "--alpha", "premultiplied", code=1)


def with_hidden(*colors):
    """A visible pixel, then these under an alpha of 0."""
    return [[[9, 9, 9, 255]] + [[*color, 0] for color in colors]]


def test_light_under_an_alpha_of_zero_gets_one_warning_and_is_in_the_reports():
    for name in "1.png", "2.png":
        save(f"a/{name}", with_hidden([200, 90, 0], [50, 50, 50], [0, 0, 0]))
        save(f"b/{name}", with_hidden([0, 0, 0], [52, 50, 50], [0, 0, 3]))
    warning, = run("diff", "a", "b", "--quiet", "--json", "r.json", "--junit", "r.xml").stderr.splitlines()
    assert warning.startswith("b/1.png: warning: the colour under an alpha of 0 differs, here and in 1 more")
    report = json.loads(Path("r.json").read_text())
    assert [scene["frames"][0]["hidden_pixels"] for scene in report["scenes"]] == [2, 2]
    assert report["warnings"] == [warning] and "here and in 1 more" in Path("r.xml").read_text()
    assert "left out: 3 pixels" in run("diff", "a/1.png", "b/1.png", "--exact").stdout


def test_hidden_colour_that_is_known_to_mean_nothing_gets_no_warning():
    black, white = save("a.png", with_hidden([0] * 3, [0] * 3)), save("b.png", with_hidden([255] * 3, [255] * 3))
    other = save("c.png", with_hidden([0, 0, 0], [255, 255, 255]))
    assert run("diff", black, white).stderr == run("diff", black, other, "--alpha", "straight").stderr == ""
    assert "alpha of 0" in run("diff", black, other).stderr


@pytest.mark.parametrize("mode", ["L", "LA", "P", "RGB"])
def test_any_colour_type_compares_by_value(mode):
    Image.open(save("a.png", GREY)).convert("L").convert(mode).save("b.png")
    run("diff", "a.png", "b.png", "--exact")


def test_sixteen_bits_lose_nothing():
    Image.fromarray(np.full((4, 6), 257 * 100, np.uint16)).save("deep.png")
    Image.fromarray(np.full((4, 6), 257 * 100 + 1, np.uint16)).save("deeper.png")
    run("diff", save("a.png", GREY), "deep.png", "--tolerance", 0)
    run("diff", "deep.png", "deeper.png", "--tolerance", 0, code=1)


def test_sizes_are_checked_first():
    output = run("diff", save("a.png", GREY), save("b.png", GREY.transpose(1, 0, 2)), "--tolerance", 255, code=1).stdout
    assert "expected 6 x 4, got 4 x 6" in output


def test_folders_are_matched_by_name_and_a_lone_file_fails():
    for name in "a/same.png", "b/same.png", "a/deep/er.PNG", "a/lone.png":
        save(name, GREY)
    save("b/deep/er.PNG", changed(3, 0))
    results = json.loads(run("diff", "a", "b", "-o", "heat", "--json", "-", code=1).stdout)["scenes"]
    assert {result["name"]: result["status"] for result in results} == \
        {"deep/er.PNG": "fail", "lone.png": "missing", "same.png": "pass"}
    assert list(contents("heat")) == ["deep/er.PNG"]


def test_bad_input_exits_2(tmp_path):
    save("a.png", GREY)
    (tmp_path / "empty").mkdir()
    assert "not a PNG" in run("diff", "a.png", write("b.png", "text"), code=2).stderr
    assert "no such file" in run("diff", "a.png", "c.png", code=2).stderr
    assert "nothing to compare" in run("diff", "empty", "empty", code=2).stderr
    assert "would overwrite" in run("diff", "a.png", "a.png", "-o", "a.png", code=2).stderr
