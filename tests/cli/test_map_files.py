"""Where maps go: laid out as the colour, named in the metadata, and kept, resumed and tested as it is."""
import json
import os
import resource
from pathlib import Path

import numpy as np
import pytest

from support import NO_DRIVER, SPARKS, contents, edit, pixels, run, save, verdicts, write

NEUTRAL = {"normal": [128, 128, 255, 255], "emissive": [0, 0, 0, 255], "depth": [255] * 4,
           "distortion": [128, 128, 128, 255], "six-a": [0] * 4, "six-b": [0] * 4, "motion": [128, 128, 0, 255]}
DRAWN = "normal,emissive,depth,distortion,six-way"
MIXED = SPARKS.replace("frames: 12", "frames: 5") + """\
  - {name: smoke, rate: 8, life: 1, speed: 1, size: 1, sprite: puff, lit: true}
  - {name: haze, bursts: [{count: 1}], life: 2, position: [2.2, -1.5], speed: 0, size: 1.2, distort: 0.2}
"""


def places(path):
    """Each frame's page, its rectangle there, and its rectangle in the whole frame; from Phaser's multi-atlas."""
    def rectangle(box):
        return np.s_[box["y"]:box["y"] + box["h"], box["x"]:box["x"] + box["w"]]

    return {entry["filename"]: (page, rectangle(entry["frame"]), rectangle(entry["spriteSourceSize"]))
            for page in json.loads(Path(path).read_text())["textures"] for entry in page["frames"]}


def test_each_map_of_a_trimmed_sheet_of_several_pages_rebuilds_into_renders_map():
    run("render", write("a.yaml", MIXED), "-o", "f", "--maps", DRAWN)
    run("sheet", "a.yaml", "-o", "s.png", "--maps", DRAWN, "--max-size", 100, "--extrude", 1, "--no-bleed",
        "--format", "json,phaser")
    found = places("s.phaser.json")
    assert len(found) == 5 and len({page["image"] for page, _, _ in found.values()}) > 1
    for frame, (page, on_page, in_frame) in found.items():
        assert json.loads(Path(page["image"]).with_suffix(".json").read_text())["meta"]["maps"] == page["maps"]
        assert list(page["maps"]) == list(NEUTRAL)[:-1]
        for name, about in page["maps"].items():
            image, whole = pixels(about["image"]), np.full((48, 64, 4), NEUTRAL[name])
            whole[in_frame] = image[on_page]
            assert about["image"] == page["image"].replace(".png", f".{name}.png")
            assert image.shape == pixels(page["image"]).shape and image[on_page].shape != whole.shape
            assert (whole == pixels(f"f/{frame}.{name}.png")).all() and (whole != NEUTRAL[name]).any()
            assert (image[on_page[0], on_page[1].start - 1] == image[on_page][:, 0]).all()


def test_a_sheet_that_only_distorts_is_not_trimmed_away_or_called_blank():
    write("a.yaml", "{size: [64, 64], frames: 1, camera: {height: 64}, emitters: [{bursts: [{count: 1}], speed: 0,"
                    " size: 20, sprite: square, distort: 2}]}")
    warnings = run("sheet", "a.yaml", "-o", "s.png", "--maps", "distortion").stderr
    assert pixels("s.distortion.png").shape == (22, 22, 4)
    assert warnings == ""


@pytest.mark.parametrize("maps, cells", [("normal", 1), ("depth", 3)])
def test_frames_merge_only_if_their_maps_match_too(maps, cells):
    write("a.yaml", "{size: [32, 32], frames: 3, emitters: [{bursts: [{count: 1}], speed: 0, velocity: [0, 0, 20]}]}")
    run("sheet", "a.yaml", "-o", "s.png", "--maps", maps, "--format", "phaser")
    assert len({str(on_page) for _, on_page, _ in places("s.phaser.json").values()}) == cells


def test_both_six_way_maps_are_bled_past_the_smokes_edge():
    write("a.yaml", "{size: [32, 32], frames: 1, camera: {height: 32}, emitters: [{bursts: [{count: 1}], speed: 0,"
                    " size: 16, sprite: square, lit: {shadow: 0, relief: 0}}]}")
    run("sheet", "a.yaml", "-o", "s.png", "--grid", "--maps", "six-way", "--alpha", "premultiplied")
    assert list(pixels("s.six-a.png")[16, 4]) == list(pixels("s.six-b.png")[16, 4]) == [255, 255, 255, 0]


def test_packed_motion_is_that_of_the_grid_and_keeps_frames_apart():
    write("a.yaml", "{size: [48, 32], frames: 5, fps: 10, motion_blur: {samples: 2, shutter: 0.01}, warmup: 0.1,"
                    " camera: {height: 32}, emitters: [{bursts: [{count: 1}], size: 6, sprite: square, speed: 0,"
                    " position: [[0, [-10, 0]], [0.4, [-10, 0]], [0.6, [10, 8]]], space: local}]}")
    run("sheet", "a.yaml", "-o", "grid.png", "--motion-vectors", "--format", "phaser")
    run("sheet", "a.yaml", "-o", "s.png", "--maps", "motion", "--format", "phaser")
    grid, packed = places("grid.phaser.json"), places("s.phaser.json")
    for frame, (page, on_page, in_frame) in packed.items():
        assert page["maps"]["motion"] == {"image": "s.motion.png", "scale": pytest.approx(10, abs=0.1), "green": "down"}
        assert "maps" not in grid[frame][0] and "motion_vectors" not in page
        assert (pixels("s.motion.png")[on_page] == pixels("grid.motion.png")[grid[frame][1]][in_frame]).all()
    assert packed["a_0000"][1] == packed["a_0002"][1] != packed["a_0003"][1]
    moves = pixels("s.motion.png")[packed["a_0003"][1]][4, 4, :2] / 127.5 - 1
    assert moves * packed["a_0003"][0]["maps"]["motion"]["scale"] == pytest.approx([10, -4], abs=0.1)


def test_shards_give_the_maps_of_one_run():
    run("render", write("a.yaml", MIXED), "-o", "whole", "--maps", "depth,six-way")
    for shard in "1/2", "2/2":
        run("render", "a.yaml", "-o", "parts", "--maps", "depth,six-way", "--shard", shard)
    assert contents("parts") == contents("whole") and len(contents("whole")) == 20


@pytest.mark.parametrize("command, output, name", [
    ("render", "f/{frame}.png", "f/0001.normal.png"), ("render", "f/{frame}.exr", "f/0001.normal.exr"),
    ("sheet", "f/s.png", "f/s.normal.png"), ("sheet", "f/s.exr", "f/s.normal.exr")])
def test_resuming_goes_by_the_maps_too(command, output, name):
    """With no driver, a run that has anything to draw exits 3."""
    line = [command, write("a.yaml", SPARKS), "--frames", 2, "-o", output, "--maps", "normal", "--skip-existing"]
    run(*line)
    whole = contents("f")
    run(*line, env=NO_DRIVER)
    for change in ["--flip-green"], ["--maps", "depth"], *[["--bits", 16]] * output.endswith(".png"):
        run(*line, *change, env=NO_DRIVER, code=3)
    write(name, Path(name).read_bytes()[:-90])
    run(*line)
    assert contents("f") == whole


@pytest.mark.parametrize("command", ["render", "sheet"])
def test_a_map_never_replaces_a_users_image_and_a_stale_one_is_named(command):
    line = [command, write("a.yaml", SPARKS), "--frames", 1, "-o", "s.png"]
    save("s.normal.png", [[[1, 2, 3]]])
    assert "s.normal.png: the output for a.yaml would overwrite an image" in run(*line, "--maps=normal", code=2).stderr
    assert not Path("s.png").exists()
    run(*line, "--maps", "normal", "--overwrite")
    assert "s.normal.png" in run(*line, "--seed", 9).stderr


@pytest.mark.parametrize("line, message", [
    ("render -o f --maps normals", "--maps cannot be 'normals'; write one or more of: normal, emissive, depth, "
                                   "distortion, six-way, motion"),
    ("render -o f --maps motion", "--maps motion needs one scale"),
    ("render -o - --maps depth", "remove --maps"),
    ("render -o - --bits 16", "remove --bits"),
    ("sheet -o s.exr --preview", "s.exr: the preview format is for browsers"),
    ("check --set test.maps=[motion]", "'maps' cannot have 'motion'"),
    ("check --set test.maps=[six-a]", "one of normal, emissive, depth, distortion, six-way"),
])
def test_what_cannot_be_made_is_refused_by_name(line, message):
    assert message in run(*line.split(), write("a.yaml", SPARKS), code=2).stderr


def test_shaders_with_no_slot_for_materials_are_refused_for_maps():
    write("old/particle.frag", "void main() { gl_FragColor = vec4(1.0); }")
    result = run("render", write("a.yaml", SPARKS), "-o", "f", "--shaders", "old", "--maps", "normal", code=2)
    assert "old/particle.frag: it cannot draw maps" in result.stderr


def test_goldens_of_maps_are_approved_compared_dropped_and_pruned():
    write("scenes/a.yaml", MIXED + "test: {frames: [4], maps: [depth, six-way]}\n")
    run("test", "scenes", "--update")
    images = ["0004.png", "0004.depth.png", "0004.six-a.png", "0004.six-b.png"]
    assert list(json.loads(Path("golden/a/manifest.json").read_text())["images"]) == images

    edit("scenes/a.yaml", "name: sparks", "name: sparks\n    position: [0, 0, 1]")  # which only the depth shows
    verdict = verdicts("scenes", code=1)["a"]
    assert [frame.get("map") for frame in verdict["frames"] if frame["status"] == "fail"] == ["depth"]
    assert any(line.startswith("frame 4, depth map: ") for line in verdict["messages"])

    edit("scenes/a.yaml", "[depth, six-way]", "[normal]")
    assert "frame 4, normal map: no golden" in verdicts("scenes", code=1)["a"]["messages"]
    run("test", "scenes", "--update")
    assert list(contents("golden/a")) == ["0004.normal.png", "0004.png", "manifest.json"]

    Path("scenes/a.yaml").rename("scenes/b.yaml")
    run("test", "scenes", "--update", "--prune")
    assert not Path("golden/a").exists()


def test_the_estimates_of_memory_count_the_maps_and_the_bits():
    """Three images of 8 bytes a pixel in the sheet; and while drawing, a float canvas and an output for each map."""
    def confine():
        resource.setrlimit(resource.RLIMIT_DATA, (2_000_000_000, 2_000_000_000))

    line = ["sheet", write("a.yaml", "{size: [4096, 4096], frames: 100000, emitters: [{rate: 1}]}"), "-o", "s.png",
            "--grid", "--maps", "normal,depth", "--bits", 16]
    assert "take 40265.3 GB" in run(*line, code=2, env=NO_DRIVER).stderr
    if "ASAN_OPTIONS" not in os.environ:  # the sanitizer cannot start under such a limit
        assert "with its maps, drawing the scene takes about 1.8 GB" in run(*line, code=2, preexec_fn=confine).stderr
