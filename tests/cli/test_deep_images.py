"""16-bit PNG and OpenEXR, as ffmpeg's own decoders read them."""
import json
import subprocess
from pathlib import Path

import numpy as np
import pytest

from support import SPARKS, pixels, run, write


def decode(path, pixel_format, number_type):
    return np.frombuffer(subprocess.run(["ffmpeg", "-v", "error", "-i", path, "-f", "rawvideo", "-pix_fmt",
                                         pixel_format, "-"], check=True, capture_output=True).stdout, number_type)


def deep_pixels(path, width=16):
    assert Path(path).read_bytes()[24] == 16
    return decode(path, "rgba64le", "<u2").reshape(-1, width, 4) / 65535


def exr_pixels(path, width=16, channels=4):
    """ffmpeg's planes are green, blue, red and alpha. It keeps floats as they are only in the file's own format."""
    planes = decode(path, "gbrapf32le" if channels == 4 else "gbrpf32le", "<f4").reshape(channels, -1, width)
    return np.dstack(planes[[2, 0, 1, 3][:channels]])


def square(scene=None, **keys):
    """It covers the top left quarter of 16 x 16 pixels."""
    emitter = {"bursts": [{"count": 1}], "speed": 0, "size": 8, "sprite": "square", "position": [-4, 4], **keys}
    return write("a.json", json.dumps({"size": [16, 16], "frames": 1, "camera": {"height": 16}, "emitters": [emitter],
                                       **(scene or {})}))


def light(encoded):
    return ((np.array(encoded) + 0.055) / 1.055) ** 2.4


@pytest.mark.parametrize("alpha, opacity, factor", [("straight", 0.6, 1), ("premultiplied", 0.6, 0.6),
                                                    ("straight", 0.001, 1)])
def test_16_bits_hold_what_8_would_round(alpha, opacity, factor):
    color = np.array([0.1234, 0.5021, 0.9017])
    run("render", square(color=list(color), opacity=opacity, position=[-4, 4, 0.1]), "-o", "a.png", "--bits", 16,
        "--alpha", alpha, "--maps", "depth")
    image = deep_pixels("a.png")
    assert image[3, 3] == pytest.approx([*color * factor, opacity], abs=1e-5)
    assert not image[8:].any() and not image[:, 8:].any()
    assert deep_pixels("a.depth.png")[3, 3, 0] == pytest.approx(0.5 - 0.1 / 32 if opacity > 0.5 else 1, abs=1e-5)


def test_a_16_bit_sheet_is_the_8_bit_one_with_finer_levels():
    options = [write("a.yaml", SPARKS), "--frames", 3, "--extrude", 1, "--set", "emitters.sparks.sprite=square",
               "--grid", "--maps", "normal,motion"]
    run("sheet", *options, "-o", "s8.png")
    run("sheet", *options, "-o", "s16.png", "--bits", 16)
    assert json.loads(Path("s16.json").read_text())["meta"]["format"] == "RGBA16161616"
    for ending in ".png", ".normal.png", ".motion.png":
        coarse = pixels("s8" + ending)
        fine = 255 * deep_pixels("s16" + ending, coarse.shape[1])
        assert np.abs(fine - coarse)[pixels("s8.png")[..., 3] > 0].max() <= 0.51
        assert np.abs(fine - np.round(fine)).max() > 0.4


def test_exr_holds_premultiplied_light_from_before_tone_mapping():
    scene = square({"hdr": {"exposure": 3, "tone_map": "aces"}}, color=[1, 0.5, 0.25], intensity=40, opacity=0.5)
    run("render", scene, "-o", "a.exr", "--maps", "emissive,normal")
    image = exr_pixels("a.exr")
    assert image[3, 3] == pytest.approx([*20 * light([1, 0.5, 0.25]), 0.5], rel=1e-3)
    assert not image[8:].any() and not image[:, 8:].any()
    assert (exr_pixels("a.emissive.exr", channels=3) == image[..., :3]).all()
    assert list(exr_pixels("a.normal.exr", channels=3)[12, 12]) == [0.5, 0.5, 1]


@pytest.mark.parametrize("blend, expected", [("alpha", [0.5 * light(0.8), 0.5]), ("additive", [light(0.4), 0])])
def test_a_scene_without_hdr_is_decoded_for_exr(blend, expected):
    run("render", square(color=[0.8, 0.8, 0.8], opacity=0.5, blend=blend), "-o", "a.exr")
    assert exr_pixels("a.exr")[3, 3, 2:] == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("hdr", [False, True])
def test_six_way_exr_is_straight_linear_light(hdr):
    scene = square({"hdr": hdr}, color=[0.5, 0.5, 0.5], opacity=0.5, lit={"shadow": 0, "relief": 0})
    run("render", scene, "-o", "a.exr", "--maps", "six-way")
    assert exr_pixels("a.six-a.exr")[3, 3] == pytest.approx([*light([0.5] * 3), 0.5], rel=1e-3)


def test_an_exr_sheet_is_trimmed_and_says_that_it_is_premultiplied():
    run("sheet", square({"hdr": True}, intensity=5, position=[0, 0]), "-o", "s.exr", "--maps", "depth")
    meta = json.loads(Path("s.json").read_text())["meta"]
    assert (meta["image"], meta["format"], meta["premultiplied"]) == ("s.exr", "RGBA16F", True)
    assert (exr_pixels("s.exr", 10)[..., 0] == np.pad(np.full((8, 8), 5), 1)).all()
    assert (exr_pixels(meta["maps"]["depth"]["image"], 10, 3)[..., 0] == 1 - np.pad(np.full((8, 8), 0.5), 1)).all()


def test_exr_warns_of_the_passes_that_it_lacks_and_spares_another_programs_file():
    scene = square({"hdr": True, "passes": [{"type": "blur"}]})
    assert "it lacks the scene's passes" in run("render", scene, "-o", "a.exr").stderr
    write("a.exr", Path("a.exr").read_bytes().replace(b"emberbake", b"otherware"))
    assert "an image that emberbake is not known to have written" in run("render", scene, "-o", "a.exr", code=2).stderr
