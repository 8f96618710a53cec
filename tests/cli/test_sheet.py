import json
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from support import ROOT, SPARKS, contents, pixels, premultiplied, run, write
from sheets import READERS, read_json

# Empty at both ends, off centre, and growing.
PUFF = """\
size: [40, 30]
frames: 10
fps: 10
camera: {center: [0, 0.5]}
emitters:
  - {bursts: [{time: 0.15, count: 9}], life: 0.6, position: [0.5, 0.2], direction: all, speed: 1.2, size: 0.8,
     color: "#ff8020", opacity: 0.7, blend: additive}
"""
ODD_NAME = "9 a&b'<\"é>:"


def metadata(path="s.json"):
    return json.loads(Path(path).read_text())


def rendered(scene, *options):
    run("render", scene, "-o", "frames/{scene}/{frame}.png", *options)
    return [pixels(path) for path in sorted(Path("frames", Path(scene).stem).iterdir())]


@pytest.mark.parametrize("options", ["", "--max-size 70 --extrude 1", "--grid --max-size 130 --padding 1"])
@pytest.mark.parametrize("name", READERS)
def test_every_frame_is_rebuilt_from_each_format(sparks, name, options):
    scenes = [sparks, write(ODD_NAME + ".yaml", PUFF)]
    run("sheet", *scenes, "-o", "my sheet#.png", "--format", name, *options.split())
    animations = READERS[name]("my sheet#")
    assert Path("my sheet#-1.png").exists() == bool(options)
    for scene in scenes:
        frames = animations[Path(scene).stem.replace(":", "_" if name == "atlas" else ":")]
        assert np.array_equal(premultiplied(np.array(frames)), premultiplied(np.array(rendered(scene))))


def test_premultiplied_glow_is_not_trimmed_away():
    run("sheet", write("puff.yaml", PUFF), "-o", "s.png", "--alpha", "premultiplied", "--format", "json,atlas")
    frames = np.array(read_json("s")["puff"])
    assert frames[..., :3].any() and not frames[..., 3].any()
    assert np.array_equal(frames, rendered("puff.yaml", "--alpha", "premultiplied"))
    assert "pma: true" in Path("s.atlas").read_text()


def test_frames_are_trimmed_padded_and_merged_and_empty_ones_kept():
    run("sheet", write("puff.yaml", PUFF), "-o", "s.png", "--padding", 3)
    frames = [entry["frame"] for entry in metadata()["frames"].values()]
    assert len(frames) == 10 and frames[0] == frames[1] == frames[9] and frames[0]["w"] == frames[0]["h"] == 1
    taken = np.zeros((200, 200), int)
    for x, y, w, h in {tuple(frame[key] for key in "xywh") for frame in frames}:
        cell = pixels("s.png")[y:y + h, x:x + w, 3]
        assert not cell[0].any() and not cell[:, -1].any() and (w == 1 or cell[1].any() and cell[:, -2].any())
        taken[y:y + h + 3, x:x + w + 3] += 1
    assert taken.max() == 1


def test_packing_wastes_little(sparks):
    run("sheet", sparks, "--seeds", "1..8", "-o", "s.png", "--padding", 0)
    sheet = metadata()
    used = sum(entry["frame"]["w"] * entry["frame"]["h"] for entry in sheet["frames"].values())
    assert list(sheet["animations"]) == [f"sparks_{seed}" for seed in range(1, 9)]
    assert used / (sheet["meta"]["size"]["w"] * sheet["meta"]["size"]["h"]) > 0.85


def test_colour_is_bled_under_transparent_pixels():
    run("sheet", write("puff.yaml", PUFF), "-o", "s.png")
    run("sheet", "puff.yaml", "-o", "dark.png", "--no-bleed")
    page = pixels("s.png")
    edge = (page[..., 3] == 0) & (np.roll(page[..., 3], 1, axis=1) > 0)
    assert edge.any() and (page[edge][:, :3] == [255, 128, 32]).all() and not pixels("dark.png")[edge].any()


def test_a_grid_has_its_columns_extrusion_and_powers_of_two(sparks):
    run("sheet", sparks, "-o", "s.png", "--columns", 5, "--extrude", 2, "--set", "emitters.0.size=9")
    page = pixels("s.png")
    assert page.shape == (3 * 52, 5 * 68, 4)
    assert metadata()["frames"]["sparks_0006"]["frame"] == {"x": 70, "y": 54, "w": 64, "h": 48}
    assert page[54:102, 70].any() and (page[54:102, 68] == page[54:102, 70]).all()
    run("sheet", sparks, "-o", "s.png", "--power-of-two", "--max-size", 200)
    assert set(Image.open("s.png").size) <= {64, 128}


def test_the_pivot_is_the_origin_and_the_rate_is_recorded():
    run("sheet", write("puff.yaml", PUFF), "-o", "s.png")
    assert metadata()["frames"]["puff_0004"]["anchor"] == {"x": 0.5, "y": 0.625}
    assert metadata()["meta"]["playback"] == {"puff": {"fps": 10, "loop": False}}


@pytest.mark.parametrize("options, message", [
    ("--max-size 20", "raise --max-size, or lower --size"), ("--columns 9 --max-size 500", "lower --columns"),
    ("--format unity", "json, phaser, godot"), ("-o s.jpg", "end -o with .png"), ("sparks.yaml", "animation 'sparks'"),
])
def test_what_cannot_be_done_names_the_option_and_writes_nothing(sparks, options, message):
    assert message in run("sheet", sparks, "-o", "s.png", *options.split(), code=2).stderr
    assert list(contents(".")) == [sparks]


@pytest.mark.parametrize("name, stems", [
    ("atlas", ["a:b", "a_b"]), ("atlas", ["a ", "a_"]), ("starling", ["a\x01", "a\x02"]),
    ("json", ["a\udce8", "a\udce9"]), ("css", ["a\udce8", "a\udce9"])])
def test_animations_that_a_format_would_merge_are_refused(name, stems):
    scenes = [write(f"{stem}.yaml", PUFF) for stem in stems]
    message = run("sheet", *scenes, "-o", "s.png", "--format", name, code=2, errors="replace").stderr
    assert f"would have one name in the {name} format" in message and not Path("s.png").exists()


def test_starling_warns_of_a_name_that_starts_another():
    scenes = write("fire.yaml", PUFF), write("fire_big.yaml", PUFF)
    warnings = run("sheet", *scenes, "-o", "s.png", "--format", "starling").stderr
    assert "'fire_' also finds those of 'fire_big'" in warnings
    assert "also finds" not in run("sheet", *scenes, "-o", "t.png").stderr


def test_metadata_never_overwrites_the_scene():
    scene = write("fire.json", '{"emitters": [{"rate": 5}]}')
    assert "would overwrite" in run("sheet", scene, "-o", "fire.png", code=2).stderr


@pytest.mark.parametrize("camera", ["{}", "{type: perspective, position: [3, 2, 4]}"])
@pytest.mark.parametrize("keys", ["size: 0.5", "size: 6, size_unit: pixels", "size: 0.3, primitive: streak"])
def test_a_cut_effect_gets_a_warning_and_fit_frames_it(camera, keys):
    write("wide.yaml", f"{{size: [96, 64], frames: 20, camera: {camera}, emitters: [{{rate: 60, position: [1, 1],"
                       f" direction: all, speed: 9, sprite: square, {keys}}}]}}")
    assert "the frame's edge cuts the effect" in run("sheet", "wide.yaml", "-o", "s.png").stderr
    assert run("sheet", "wide.yaml", "-o", "s.png", "--fit").stderr == ""
    rows, columns = np.nonzero(np.array(read_json("s")["wide"])[..., 3].max(axis=0))
    assert max(np.ptp(rows) / 64, np.ptp(columns) / 96) > 0.85


@pytest.mark.parametrize("flip", [False, True])
def test_motion_vectors_hold_the_move_to_the_next_frame(flip):
    write("dot.yaml", "{size: [32, 32], frames: 4, fps: 10, camera: {height: 32}, emitters: [{bursts: [{count: 1}],"
                      " size: 6, sprite: disc, velocity: [30, 10],"
                      " forces: [{type: gravity, acceleration: [0, 200]}]}]}")
    run("sheet", "dot.yaml", "-o", "s.png", "--motion-vectors", *["--flip-green"] * flip)
    sheet = metadata()
    vectors, cell = sheet["meta"]["motion_vectors"], sheet["frames"]["dot_0001"]["frame"]
    moves = (pixels(vectors["image"])[cell["y"]:, cell["x"]:, :2] / 127.5 - 1) * vectors["scale"]
    assert pixels(vectors["image"]).shape == pixels("s.png").shape
    for x in 19, 24:  # its centre, and past its edge
        assert moves[14, x] == pytest.approx([3, 4 if flip else -4], abs=0.05)
    assert moves[30, 1] == pytest.approx([0, 0], abs=0.05)


@pytest.mark.parametrize("level", [255, 128])
def test_transparent_smoke_over_a_background_matches_a_direct_render(level):
    smoke = [ROOT / "scenes/smoke.yaml", "--size", "128x128", "--range", 40]
    run("sheet", *smoke, "-o", "s.png")
    run("render", *smoke, "-o", "direct.png", "--background", "#" + f"{level:02x}" * 3)
    clear = premultiplied(read_json("s")["smoke"][0])
    assert clear[..., 3].max() > 100
    assert np.abs(clear[..., :3] + level * (1 - clear[..., 3:] / 255) - pixels("direct.png")[..., :3]).max() <= 2


LOOPS = [SPARKS, (ROOT / "scenes/fireworks.yaml").read_text(), (ROOT / "scenes/smoke.yaml").read_text()]


@pytest.mark.parametrize("scene", LOOPS, ids=["outliving", "sub-emitters", "pool"])
def test_a_loop_has_no_seam_and_one_more_period_gives_the_same_frames(scene):
    options = ["--size", "48x48", "--frames", 15, "--set", "loop=true", "--set", "warmup=0"]
    frames = premultiplied(np.array(rendered(write("a.yaml", scene), *options)))
    steps = np.abs(frames - np.roll(frames, -1, axis=0)).mean(axis=(1, 2, 3))
    assert 0 < steps[-1] <= steps[:-1].max()
    assert np.array_equal(frames, premultiplied(np.array(rendered("a.yaml", *options, "--set", "warmup=0.5"))))


def test_seeds_in_one_sheet_are_fitted_to_one_scale():
    write("a.yaml", """{size: [64, 64], frames: 2, emitters: [{bursts: [{count: 1}], size: 1, sprite: square},
          {bursts: [{time: 0.02, count: 1}], shape: {type: rectangle, size: 9}, sprite: square}]}""")
    assert run("sheet", "a.yaml", "--seeds", "1..4", "--fit", "-o", "s.png").stderr == ""
    areas = [frames[0][..., 3].sum() for frames in read_json("s").values()]
    assert len(areas) == 4 and min(areas) > 0.98 * max(areas) > 0


def test_a_blank_sheet_gets_a_warning():
    assert "is blank" in run("sheet", write("a.yaml", "{size: [8, 8], emitters: [{}]}"), "-o", "s.png").stderr


def test_a_premultiplied_hdr_image_is_exact_over_any_background_in_linear_light():
    def light(levels):
        return np.where(levels <= 10.31, levels / 255 / 12.92, ((levels / 255 + 0.055) / 1.055) ** 2.4)

    write("a.yaml", """{size: [32, 32], frames: 1, hdr: true, emitters: [{bursts: [{count: 1}], size: 4, color: orange},
          {bursts: [{count: 1}], position: [1, 0], size: 3, opacity: 0.3, blend: additive}]}""")
    run("render", "a.yaml", "--alpha", "premultiplied", "-o", "clear.png")
    run("render", "a.yaml", "--background", "#808080", "-o", "grey.png")
    clear = pixels("clear.png")
    over = light(clear[..., :3]) + (1 - clear[..., 3:] / 255) * light(np.array(128))
    assert np.abs(np.minimum(over, 1) - light(pixels("grey.png")[..., :3])).max() < 0.01


def test_css_warns_of_premultiplied_alpha(sparks):
    def warns(*options):
        return "cannot blend premultiplied alpha" in run("sheet", sparks, "-o", "s.png", *options).stderr

    assert warns("--format", "css", "--alpha", "premultiplied")
    assert not warns("--format", "css") and not warns("--preview", "--alpha", "premultiplied")
