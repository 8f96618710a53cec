"""The game presets are fit for a sheet as they stand, and the docs picture all that is built in."""
import json

import numpy as np
import pytest
import yaml
from PIL import Image

from support import ROOT, run

MAGIC = ["slash", "hit", "lightning", "portal", "heal", "shockwave", "projectile"]
GAME_PRESETS = [*MAGIC, "muzzle", "toon-smoke", "pixel-explosion", "splash", "confetti", "debris"]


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
    assert run("check", "preset.yaml", "--quiet").stderr == ""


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
    for name in [*tiles, *(path.stem for path in ROOT.glob("scenes/*.yaml"))]:
        assert f"gallery/{name}.jpg" in docs and (ROOT / f"docs/gallery/{name}.jpg").exists()


@pytest.mark.parametrize("name", ["blast", "campfire", "plume", "flamethrower"])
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
