"""No preset prints a warning, the game presets are fit for a sheet as they stand, and the docs picture all that is
built in."""
import json
import re

import numpy as np
import pytest
import yaml
from PIL import Image

from support import ROOT, run, write

MAGIC = ["slash", "hit", "lightning", "portal", "heal", "shockwave", "projectile"]
GAME_PRESETS = [*MAGIC, "muzzle", "toon-smoke", "pixel-explosion", "splash", "confetti", "debris"]
GAS_PRESETS = ["blast", "campfire", "plume", "flamethrower"]
PARTICLE_SYSTEMS = sorted({path.stem for path in ROOT.glob("scenes/*.yaml")} - {*GAME_PRESETS, *GAS_PRESETS})


def bake(name):
    run("new", name, "-o", "preset.yaml")
    text = (ROOT / "scenes" / f"{name}.yaml").read_text()
    scene = yaml.safe_load(text)
    result = run("render", "preset.yaml", "-o", "-", "--quiet", text=False)
    assert result.stderr == b"" and "shader" not in text
    return scene, np.frombuffer(result.stdout, np.uint8).reshape(-1, *reversed(scene["size"]), 4)


@pytest.mark.parametrize("name", GAME_PRESETS)
def test_a_preset_fills_its_frame_is_not_cut_off_and_ends_or_loops(name):
    scene, frames = bake(name)
    alpha = frames[..., 3]
    shown = (alpha > 24).any(axis=0)
    cover = alpha.sum(axis=(1, 2))

    assert max(alpha[:, [0, -1]].max(), alpha[:, :, [0, -1]].max()) <= 2
    assert max(shown.any(axis=0).mean(), shown.any(axis=1).mean()) > 0.75
    assert cover[0] > 0 and (scene.get("loop") or cover[-1] < 0.01 * cover.max())
    assert len(scene["params"]) >= 3
    assert name not in MAGIC or list(scene["variants"]) == ["fire", "ice", "poison"]


@pytest.mark.slow
def test_no_preset_or_variant_gets_a_warning_from_check():
    assert run("check", *ROOT.glob("scenes/*.yaml"), "--quiet").stderr == ""


def scenes_with_ranges():
    """Each of the project's scenes and of the docs' examples, with the ranges of its parameters."""
    texts = {path.stem: path.read_text() for path in ROOT.glob("scenes/**/*.yaml")}
    for page in ROOT / "README.md", *ROOT.glob("docs/*.md"):
        for number, block in enumerate(re.findall(r"^```yaml\n(.*?)^```", page.read_text(), re.S | re.M)):
            texts[f"{page.stem}-{number}"] = block
    for name, text in texts.items():
        params = yaml.safe_load(text)["params"] if re.search("^params:", text, re.M) else {}
        if ranges := {key: each for key, each in params.items() if isinstance(each, dict) and "value" in each}:
            yield name, text, ranges


@pytest.mark.slow
def test_each_end_of_each_range_is_accepted_in_each_variant():
    files = []
    for name, text, ranges in scenes_with_ranges():
        for end in "min", "max":
            for keys in {*((key,) for key in ranges), tuple(ranges)}:
                changed = text
                for key in keys:
                    changed, count = re.subn(rf"\b({key}: {{value: )[^,]+", rf"\g<1>{ranges[key][end]}", changed)
                    assert count == 1
                files.append(write(f"{name}-{end}-{'-'.join(keys)}.yaml", changed))
    assert "slash-max-thickness.yaml" in files
    assert run("check", *files).stdout.count(": ok\n") == len(files)


@pytest.mark.slow
@pytest.mark.parametrize("name", PARTICLE_SYSTEMS)
def test_a_particle_system_bakes_with_no_warning(name):
    """A sheet gets every warning that frames and strips get. The size is the preset's own, since a point's depends on
    it. The game and gas presets are baked by their own tests here."""
    fewer_steps = ["--set", "warmup=0.1"] if name == "galaxy" else []
    result = run("sheet", ROOT / "scenes" / f"{name}.yaml", "-o", "s.png", "--range", "0..1", "--quiet", *fewer_steps)
    assert result.stderr == ""


@pytest.mark.slow
@pytest.mark.parametrize("name", ["fire", "flame", "fountain", "smoke"])
def test_no_frame_of_a_transparent_particle_system_is_cut_off(name):
    assert run("sheet", ROOT / "scenes" / f"{name}.yaml", "-o", "s.png", "--size", "96x96", "--quiet").stderr == ""


@pytest.mark.parametrize("background, options, warns", [
    ("navy", [], False), ("black", [], True), ("transparent", [], True), ("'#00008080'", [], True),
    ("transparent", ["--background", "navy"], True), ("navy", ["--background", "transparent"], True)])
def test_only_a_scene_with_a_sky_of_its_own_may_reach_the_edge_of_a_sheet(background, options, warns):
    write("wide.yaml", f"{{size: [16, 16], frames: 1, background: {background},"
                       " emitters: [{bursts: [{count: 1}], size: 9, sprite: square}]}")
    assert ("the frame's edge cuts" in run("sheet", "wide.yaml", "-o", "s.png", *options).stderr) == warns


def test_the_pixel_explosion_is_pixel_art():
    scene, frames = bake("pixel-explosion")
    palette = [(*bytes.fromhex(color[1:]), 255) for color in scene["params"]["colors"]]
    solid = frames[..., 3] > 0
    beside_clear = np.any([~np.roll(solid, step, axis) for step in (1, -1) for axis in (1, 2)], axis=0)

    assert set(map(tuple, frames[solid])) == set(palette)
    assert set(map(tuple, frames[solid & beside_clear])) == {palette[0]}


def test_a_sheet_of_pixel_art_hides_no_other_colours_and_a_strip_zooms_it():
    scene = ROOT / "scenes/pixel-explosion.yaml"
    run("sheet", scene, "-o", "sheet.png")
    for zoom in 1, 3:
        run("strip", scene, "-o", f"{zoom}.png", "--zoom", zoom, "--count", 3)

    assert len(Image.open("sheet.png").convert("RGBA").getcolors()) == 8 + 1
    assert np.array_equal(Image.open("3.png"), np.asarray(Image.open("1.png")).repeat(3, 0).repeat(3, 1))


def test_the_docs_picture_every_sprite_pass_and_preset():
    definitions = json.loads(run("manual", "schema").stdout)["$defs"]
    tiles = yaml.safe_load((ROOT / "docs/gallery/tiles.yaml").read_text())
    docs = "".join(page.read_text() for page in ROOT.glob("docs/*.md"))
    passes = {each["type"] for tile in tiles["passes"].values() for each in tile.get("passes", [])}

    def choices(node):
        """The first list of choices under a part of the schema."""
        children = node.values() if isinstance(node, dict) else node if isinstance(node, list) else []
        if isinstance(node, dict) and "enum" in node:
            return node["enum"]
        return next(filter(None, map(choices, children)), [])

    assert list(tiles["sprites"]) == choices(definitions["sprite_map"])
    pass_types = [kind["properties"]["type"] for kind in definitions["pass_map"]["anyOf"] if "properties" in kind]
    assert passes | {"shader"} == {each["const"] for each in pass_types if "const" in each}
    assert set(choices(definitions["model"])) <= set(tiles["meshes"])
    for name in [*(f"{name}.jpg" for name in tiles), *(f"{path.stem}.webp" for path in ROOT.glob("scenes/*.yaml"))]:
        assert f"gallery/{name}" in docs and (ROOT / "docs/gallery" / name).exists()


def test_each_preset_moves_in_the_gallery_and_each_picture_is_used():
    pages = "".join(page.read_text() for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")])
    for preset in ROOT.glob("scenes/*.yaml"):
        assert Image.open(ROOT / f"docs/gallery/{preset.stem}.webp").n_frames > 8
    for picture in [*ROOT.glob("docs/gallery/**/*.webp"), *ROOT.glob("docs/gallery/*.jpg")]:
        assert str(picture.relative_to(ROOT / "docs")) in pages


@pytest.mark.parametrize("name", GAS_PRESETS)
def test_a_draft_of_a_gas_preset_fills_its_frame_and_ends_or_loops(name):
    path = ROOT / "scenes" / f"{name}.yaml"
    scene = yaml.safe_load(path.read_text())
    width, height = (side // 6 for side in scene["size"])
    result = run("render", path, "-o", "-", "--quiet", "--size", f"{width}x{height}", "--set", "params.cells=24",
                 text=False)
    alpha = np.frombuffer(result.stdout, np.uint8).reshape(-1, height, width, 4)[..., 3]
    shown = (alpha > 24).any(axis=0)
    cover = alpha.sum(axis=(1, 2))

    assert result.stderr == b"" and max(shown.any(axis=0).mean(), shown.any(axis=1).mean()) > 0.6
    assert cover.min() > 0.3 * cover.max() if scene.get("loop") else cover[-1] < 0.01 * cover.max()
