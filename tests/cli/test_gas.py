"""How the gas is drawn and mapped, against closed forms and against direct renders."""
import json

import numpy as np
import pytest

from support import edit, pixels, premultiplied, run, verdicts, write

SIDE = 64
ROWS, COLUMNS = np.mgrid[:SIDE, :SIDE]
X, Y = (COLUMNS + 0.5 - SIDE / 2) / 16, (SIDE / 2 - 0.5 - ROWS) / 16  # each pixel's centre in the world
MIDDLE = SIDE // 2, SIDE // 2
CALM = {"center": [0, 0, 0], "cells": 32, "buoyancy": 0, "turbulence": 0, "swirl": 0, "dissipation": 0, "fade": 0,
        "detail": 0}
SHEET = {**CALM, "size": [4, 4], "cooling": 0}  # it has no cooler skin to look through
UNSHADOWED = {"color": "white", "shadow": 0}
FIRE = {"rate": 10, "life": 0.4, "position": [0, -1.2], "size": 0.9, "feeds": True}


def one(**keys):
    return {"bursts": [{"count": 1}], "life": 10, **keys}


def puff(size, feeds=None, **keys):
    return one(size=size, feeds={"noise": 0, **(feeds or {"smoke": 1})}, **keys)


def scene_of(gas, *emitters, **keys):
    scene = {"size": [SIDE, SIDE], "frames": 1, "step_rate": 30, "gas": gas, "emitters": emitters, **keys}
    return write("scene.json", json.dumps(scene))


def picture(scene, *options):
    run("render", scene, "-o", "out.png", "--alpha", "premultiplied", *options)
    return pixels("out.png") / 255


def frames_of(scene, *options):
    raw = run("render", scene, "-o", "-", "--alpha", "premultiplied", *options, text=False).stdout
    return np.frombuffer(raw, np.uint8).reshape(-1, SIDE, SIDE, 4).astype(float)


@pytest.mark.parametrize("density", [0.1, 0.5, 1.5])
@pytest.mark.parametrize("size, camera, length", [
    ([4, 4, 2], {}, 2),
    ([4, 4, 2], {"yaw": 30}, 2 / np.cos(np.radians(30))),
    ([4, 4], {}, 4 / 8),
], ids=["square on", "slanting", "flat"])
def test_a_uniform_slab_follows_beers_law(density, size, camera, length):
    gas = {**CALM, "size": size, "smoke": {"density": density}}
    alpha = picture(scene_of(gas, puff(20), camera=camera))[..., 3]
    assert np.abs(alpha[16:48, 24:40] - (1 - np.exp(-density * length))).max() < 1.5 / 255


def test_in_perspective_each_ray_crosses_its_own_chord_of_a_ball():
    """Within three cells of the rim the grid blurs it."""
    camera = {"type": "perspective", "position": [0, 0, 4], "target": [0, 0, 0], "fov": 60}
    alpha = picture(scene_of({**CALM, "cells": 48, "smoke": {"density": 0.6}}, puff(3), camera=camera))[..., 3]
    miss = 4 * np.sin(np.arctan(np.hypot(X, Y) / 2 * np.tan(np.radians(30))))
    chord = 2 * np.sqrt(np.maximum(1.5 ** 2 - miss ** 2, 0))
    assert np.abs(alpha - (1 - np.exp(-0.6 * chord)))[np.abs(miss - 1.5) > 3 * 4 / 48].max() < 2 / 255


@pytest.mark.parametrize("z", [-1.5, -0.5, 0, 0.7, 1.5])
@pytest.mark.parametrize("blend", ["alpha", "additive", "solid"])
def test_a_particle_or_a_solid_in_a_slab_shows_through_the_smoke_in_front(z, blend):
    gas = {**CALM, "size": [4, 4, 2], "smoke": {**UNSHADOWED, "color": "blue", "density": 0.8}}
    wall = {"type": "box", "center": [0, 0, z - 2], "size": [2, 2, 4], "draw": "solid", "color": "red"}
    thing = one(position=[0, 0, z], size=2, sprite="square", color="red", blend=blend) if blend != "solid" else {
        "colliders": [wall]}
    image = picture(scene_of(gas, puff(20), thing, light={"intensity": 0, "ambient": "white"}))
    shown = np.exp(-0.8 * np.clip(1 - z, 0, 2))
    smoke = 1 - (np.exp(-1.6) if blend == "additive" else shown)
    assert np.abs(image[MIDDLE][:3] - [shown, 0, smoke]).max() < 0.03


def test_smoke_shadows_itself_and_its_own_fire_lights_it():
    gas = {**CALM, "cooling": 0, "smoke": {"color": "white", "density": 3}}
    sunlit = picture(scene_of(gas, puff(3), light={"direction": [-1, 0, 0], "ambient": "black"}))
    assert sunlit[32, 50, 0] > 3 * sunlit[32, 14, 0] > 0

    dark = {"intensity": 0, "ambient": "black"}
    lit, unlit = (picture(scene_of({**gas, "fire": {"glow": glow}}, puff(1.6, position=[-0.8, 0, 0]),
                                   puff(1, {"heat": 1}, position=[0.6, 0, 0]), light=dark)) for glow in (1, 0))
    assert unlit[32, 29, 0] == 0 and lit[32, 29, 0] > 0.02 and lit[32, 29, 0] > 3 * lit[32, 10, 0]


@pytest.mark.parametrize("kelvin, green, blue", [(2000, 0.26, 0.01), (4000, 0.65, 0.38), (6500, 0.94, 0.99)])
def test_fire_has_the_hue_of_a_black_body(kelvin, green, blue):
    """The figures are linear sRGB, as shares of red, by the CIE 1931 colour matching functions."""
    gas = {**SHEET, "fire": {"temperature": kelvin, "density": 50, "intensity": 0.25}}
    color = picture(scene_of(gas, puff(20, {"heat": 1}), hdr={"tone_map": "none"}))[MIDDLE][:3]
    light = decoded(color)
    assert np.abs(light / light[0] - [1, green, blue]).max() < 0.08


def test_a_ramp_colours_by_heat():
    gas = {**SHEET, "fire": {"ramp": ["red", "lime", "blue"], "density": 50}}
    assert np.abs(picture(scene_of(gas, puff(20, {"heat": 0.75})))[MIDDLE] - [0, 0.5, 0.5, 1]).max() < 0.01


def test_smoke_fades_at_an_open_side_of_the_box_but_not_at_a_floor():
    gas = {"center": [0, 0, 0], "size": 3, "cells": 32, "smoke": {"density": 3}}
    alpha = picture(scene_of(gas, puff(20, colliders=[{"type": "plane", "point": [0, -1.5]}])))[:, 32, 3]
    assert alpha[:9].max() < 0.03 and np.diff(alpha[:32]).max() < 0.5 and alpha[54] > 0.95


def test_a_source_on_the_bottom_of_the_box_is_not_faded():
    scene = scene_of({"center": [0, 2, 0], "cells": 32, "detail": 0}, puff(1))
    assert picture(scene)[29, 32, 3] > 0.99


def test_smoke_that_fills_the_box_gets_a_warning():
    for size, is_warned in (3, False), (9, True):
        scene = scene_of({"center": [0, 0, 0], "cells": 16}, puff(size))
        assert ("fills the gas's box" in run("render", scene, "-o", "out.png").stderr) == is_warned


def test_detail_is_finer_than_the_grid():
    gas = {**CALM, "cells": 16, "smoke": {"density": 2}}
    plain, ruffled = (picture(scene_of({**gas, "detail": detail}, puff(2.5)))[..., 3] for detail in (0, 1))
    assert np.abs(plain - plain[::-1]).max() < 0.01 and np.abs(ruffled - ruffled[::-1]).max() > 0.1
    assert abs(ruffled.sum() / plain.sum() - 1) < 0.1


def map_of(scene, asked, name=None, *options):
    run("render", scene, "-o", "out.png", "--maps", asked, *options)
    return pixels(f"out.{name or asked}.png")


@pytest.mark.parametrize("camera", [{}, {"yaw": 50, "pitch": 25}])
def test_the_normals_and_depths_of_a_ball_of_smoke_are_a_spheres(camera):
    scene = scene_of({**CALM, "cells": 48, "smoke": {"density": 60}}, puff(3), camera=camera)
    normals = map_of(scene, "normal,depth", "normal")[..., :3] / 127.5 - 1
    bulge = np.sqrt(np.maximum(1.5 ** 2 - X ** 2 - Y ** 2, 0))
    cosines = (normals * np.dstack([X, Y, bulge]) / 1.5).sum(axis=-1) / np.linalg.norm(normals, axis=-1)
    errors = np.degrees(np.arccos(np.clip(cosines, -1, 1)))[np.hypot(X, Y) < 1.4]
    assert errors.mean() < 3 and errors.max() < 10

    # The smoke is so thick that its soft edge is what is seen, so the surface is within a cell outside the ball.
    radii = np.linalg.norm([X, Y, (0.5 - pixels("out.depth.png")[..., 0] / 255) * 8], axis=0)[np.hypot(X, Y) < 1.3]
    assert 1.5 - 8 / 255 < radii.min() and radii.max() < 1.5 + 4 / 48


@pytest.mark.slow
@pytest.mark.parametrize("hdr", [False, {"tone_map": "none"}])
def test_relighting_the_six_way_maps_matches_a_direct_render_from_each_side(hdr):
    gas = {"cells": 24, "soot": 1, "smoke": {"color": "silver", "density": 6}, "fire": {"intensity": 0}}
    scene = scene_of(gas, FIRE, warmup=1, hdr=hdr)
    maps = map_of(scene, "six-way", "six-a"), pixels("out.six-b.png")
    ways = [[-1, 0, 0], [0, -1, 0], [0, 0, 1], [1, 0, 0], [0, 1, 0], [0, 0, -1]]
    shown = maps[0][..., 3] > 25
    renders = []
    for index, way in enumerate(ways):
        light = json.dumps({"direction": way, "intensity": 1, "ambient": "black"})
        run("render", scene, "-o", "direct.png", "--set", f"light={light}")
        renders.append(premultiplied(pixels("direct.png"))[..., 0])
        side, coverage = maps[index // 3][..., index % 3] / 255, maps[0][..., 3] / 255
        relit = 255 * (encoded(decoded(side) * coverage) if hdr else side * coverage)
        assert np.abs(relit - renders[-1])[shown].max() < 2.5
    assert min(np.abs(renders[i] - renders[i + 3])[shown].mean() for i in range(3)) > 10


def decoded(color):
    return np.where(color > 0.04045, ((color + 0.055) / 1.055) ** 2.4, color / 12.92)


def encoded(light):
    return np.where(light > 0.0031308, 1.055 * light ** (1 / 2.4) - 0.055, 12.92 * light)


def test_the_emissive_map_is_the_gas_in_the_dark_and_heat_pushes_outwards():
    scene = scene_of({**CALM, "cooling": 0}, puff(2, {"heat": 0.7, "smoke": 0.1}))
    emissive, pushes = map_of(scene, "emissive,distortion", "emissive"), pixels("out.distortion.png") - 128
    dark = picture(scene, "--set", "light={intensity: 0, ambient: black}")
    assert emissive[MIDDLE][0] > 100 and np.abs(emissive[..., :3] - 255 * dark[..., :3]).max() <= 1
    assert pushes[32, 45, 0] > 5 < -pushes[32, 18, 0] and pushes[18, 32, 1] > 5 and not pushes[0, 0, :2].any()


@pytest.mark.parametrize("size", [4, [4, 4]])
def test_motion_vectors_follow_gas_in_the_wind(size):
    gas = {**CALM, "cells": 24, "size": size, "wind": [3, 1.5, 0]}
    run("sheet", scene_of(gas, puff(1.5, life=0.01), frames=2), "-o", "sheet.png", "--motion-vectors")
    scale = json.loads(open("sheet.json").read())["meta"]["motion_vectors"]["scale"]
    assert np.abs((pixels("sheet.motion.png")[MIDDLE][:2] - 127.5) / 127.5 * scale - [1.6, -0.8]).max() < 0.03


def test_a_loop_has_no_jump_and_no_pulse():
    """Fading one run into another would lower the contrast halfway through."""
    scene = scene_of({"size": [4, 4], "cells": 48, "soot": 0.5}, FIRE, loop=True, frames=72)
    frames = frames_of(scene)
    free = frames_of(scene, "--set", "loop=false", "--set", "warmup=3", "--frames", 144)
    steps = np.abs(frames - np.roll(frames, 1, axis=0)).mean(axis=(1, 2, 3))
    assert steps[0] < 1.1 * max(steps[1], steps[-1])
    assert steps.max() < 1.2 * np.abs(np.diff(free, axis=0)).mean(axis=(1, 2, 3)).max()

    def sharpness(run_of_frames):
        return (np.diff(run_of_frames[..., 0], axis=2) ** 2).mean(axis=(1, 2))

    assert sharpness(frames).min() > 0.8 * sharpness(free).min()


def test_clips_join_and_the_outro_waits_for_the_smoke():
    scene = scene_of({"size": [4, 4], "cells": 32, "erosion": 0.05}, FIRE, loop=True, frames=24)
    run("sheet", scene, "-o", "sheet.png", "--clips", "--columns", 1, "--max-size", 16384, "--alpha", "premultiplied")
    counts = [len(names) for names in json.loads(open("sheet.json").read())["animations"].values()]
    intro, loop, outro = np.split(pixels("sheet.png").reshape(-1, SIDE, SIDE, 4), np.cumsum(counts)[:2])
    usual = np.abs(np.diff(loop, axis=0)).mean(axis=(1, 2, 3)).max()
    assert np.abs(intro[-1] - loop[0]).mean() <= 1.1 * usual and np.array_equal(outro[0], loop[0])
    assert outro[20].max() > 50 and outro[-1].max() <= 1  # the last particle dies in frame 12


def test_a_range_equals_the_whole_run_and_fit_frames_the_gas():
    scene = scene_of({"cells": 16}, {**FIRE, "position": [30, 0]}, frames=12, fps=24)
    whole = frames_of(scene, "--fit")
    shown = whole[..., 3].max(axis=0) >= 3
    assert np.array_equal(whole[7:10], frames_of(scene, "--fit", "--range", "7..9"))
    assert shown.any(axis=1).mean() > 0.8 and not (shown[[0, -1]].any() or shown[:, [0, -1]].any())


@pytest.mark.parametrize("command", [["render", "-o", "out"], ["dump"]])
def test_sources_that_all_miss_the_box_get_a_warning(command):
    scene = scene_of({"center": [9, 0, 0], "cells": 8}, FIRE, frames=5)
    assert "100% of the particles that feed the gas are outside its box, from [7, -2, -2] to [11, 2, 2]" in \
        run(*command, scene).stderr
    assert "outside" not in run(*command, scene, "--set", "gas.center=[0,0]").stderr


@pytest.mark.parametrize("gas, keys, options, warning", [
    ({"center": [0, 0], "size": [4, 1.5, 4]}, {"size": 0.3}, [], "100% of the particles"),
    ({}, {"colliders": [{"type": "plane", "response": "none"}]}, [], "100% of the particles"),
    ({}, {"speed": 20, "direction": [1, 0, 0]}, [], "% of the particles"),
    ({}, {"life": 0.02}, [], "'life' is shorter than a step"),
    ({"size": [4, 4]}, {}, ["--views", 4, "--pitch", 30], "the gas is flat, and view 1 shows it edge on"),
    ({}, {"feeds": {"smoke": 1}}, ["--maps", "emissive"], "neither the gas nor an emitter gives light"),
])
def test_gas_that_would_not_show_gets_a_warning(gas, keys, options, warning):
    scene = scene_of({"cells": 8, **gas}, {**FIRE, **keys}, frames=10)
    assert warning in run("render", scene, "-o", "out", *options).stderr


def test_goldens_use_test_cells_and_a_failure_names_the_gas():
    scene = scene_of({"cells": 200, "buoyancy": 7}, FIRE, frames=12, test={"cells": 16, "frames": [11]})
    run("test", scene, "--update")
    run("test", scene, "--set", "gas.cells=16", "--exact")
    edit(scene, '"buoyancy": 7', '"buoyancy": 12')
    assert "simulation: the gas first diverges at frame 0" in str(verdicts(scene, code=1)["scene"])
