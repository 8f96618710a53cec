"""What must hold of any scene, tried on scenes that mix every key at random.

Set CROSSINGS_SEED to try other mixtures. The scenes of a test that fails are in its folder, as s0.json and on."""
import json
import os
import random
import shutil
from pathlib import Path

import numpy as np
import pytest

import crossings
from sheets import read_json
from support import pixels, premultiplied, run, verdicts, write

SEED = os.environ.get("CROSSINGS_SEED", "1")
GROUPS, SCENES_IN_A_GROUP = 4, 5
LAST = crossings.FRAMES - 1


def frames_in(folder):
    return {path.name: pixels(path) for path in Path(folder).glob("*.png")}


def render(paths, folder, *options, **keywords):
    run("render", *paths, "-o", folder, *options, **keywords)
    return frames_in(folder)


def assert_same(what, got, expected, levels=0):
    """Each of the frames that were got is the expected one of its name."""
    assert got, what
    for name, frame in got.items():
        assert abs(premultiplied(frame) - premultiplied(expected[name])).max() <= levels, f"{what}: {name}"


def check_parts_of_a_run(paths, whole):
    assert_same("a range, in another order", render(paths[::-1], "part", "--range", "2..3", "--jobs", 1), whole)
    assert_same("a shard, in 16 bits", render(paths, "deep", "--shard", "2/3", "--bits", 16), whole, levels=2)
    with_maps = render(paths[:2], "maps", "--range", LAST, "--maps", "depth")
    assert_same("beside a map", {name: with_maps[name] for name in with_maps.keys() & whole}, whole)


def check_sheet(paths, whole):
    run("sheet", *paths, "-o", "sheet.png", "--extrude", 1)
    got = {f"{name}_{index:04}.png": frame for name, frames in read_json("sheet").items()
           for index, frame in enumerate(frames)}
    assert got.keys() == whole.keys()
    assert_same("from a sheet", got, whole)


def check_goldens(paths, whole):
    """Returns the scenes that have goldens. A blank one is refused them."""
    run("test", *paths, "--update", code=(0, 1))
    shown = [path for path in paths if Path("golden", Path(path).stem).exists()]
    assert len(shown) > len(paths) / 2
    run("test", *shown, "--exact")
    assert_same("a golden", {f"{path.parent.name}_{path.name}": pixels(path)
                             for path in Path("golden").glob("*/*.png")}, whole)
    return shown


def check_other_driver(scenes, shown):
    """They agree but for a few pixels, unless they blend in 8 bits. Gas takes too long there."""
    paths = [f"{name}.json" for name, scene in scenes.items()
             if f"{name}.json" in shown and scene.get("precision") != "8bit" and "gas" not in scene]
    for name, verdict in verdicts(*paths, env={"GALLIUM_DRIVER": "softpipe"}, code=(0, 1)).items() if paths else []:
        assert max(frame["differing_pixels"] for frame in verdict["frames"]) <= 9, f"on softpipe: {name}"


def check_one_more_key(scenes, features, whole, shown):
    """A resumed run is a fresh one, and a test that fails blames the scene."""
    chance = random.Random(SEED)
    changed = {name: crossings.with_feature(scene, chance.choice(features), chance) or scene
               for name, scene in scenes.items()}
    for name in changed.keys() - crossings.accepted(changed)[0]:
        write(f"{name}.json", json.dumps({**scenes[name], "seed": 99}))
    paths = [f"{name}.json" for name in scenes]
    shutil.copytree("whole", "resumed")
    fresh = render(paths, "fresh", "--range", LAST)
    assert_same("resumed", fresh, render(paths, "resumed", "--range", LAST, "--skip-existing"))
    assert any(not np.array_equal(fresh[name], whole[name]) for name in fresh)
    for name, verdict in verdicts(*shown, code=(0, 1)).items():
        assert verdict["status"] == "pass" or set(verdict["causes"]) - {"emberbake", "driver"}, f"the cause: {name}"


@pytest.mark.slow
@pytest.mark.parametrize("group", range(GROUPS))
def test_scenes_that_mix_every_key(group):
    crossings.write_files()
    features = crossings.all_features(SEED)
    mine = [feature for feature in features if feature.draw(SEED, "group", GROUPS) == group]
    scenes = crossings.mix(mine, SCENES_IN_A_GROUP, SEED)
    paths = [f"{name}.json" for name in scenes]

    whole = render(paths, "whole")  # so `check` has accepted nothing that `render` refuses
    check_parts_of_a_run(paths, whole)
    check_sheet(paths, whole)
    shown = check_goldens(paths, whole)
    check_other_driver(scenes, shown)
    check_one_more_key(scenes, features, whole, shown)
