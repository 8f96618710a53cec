"""The branches of each engine that decide what an imported effect looks like. Expected values follow the engines' own
rules, worked out here apart from the simulation."""
import json
import math
import plistlib
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from sheets import read_json
from support import pixels, run, write
from effects import (SETTINGS, STEADY, WHITE, active, dump, frame, image_bytes, libgdx_emitter, scaled, series,
                     write_libgdx, write_pex, write_plist)

RED, GREEN, BLUE, CLEAR = [255, 0, 0, 255], [0, 255, 0, 255], [0, 0, 255, 255], [0, 0, 0, 0]
STEPS = 150
EACH_STEP = "--fps", 60, "--frames", STEPS + 1, "--set", "warmup=0"
FLAT = ((0, 1), (1, 1))  # two keys, which the engine takes for a curve that changes
CONTINUOUS = {"continuous": "true"}


@pytest.fixture(autouse=True)
def texture():
    write("dot.png", WHITE)


def alive_after_each_step(path, *options):
    frames = [int(row["frame"]) for row in dump(path, *EACH_STEP, *options)]
    return np.bincount(frames, minlength=STEPS + 1)[1:].tolist()


def ranged(low, high=None):
    return [f"lowMin: {low}", f"lowMax: {low if high is None else high}"]


def libgdx_alive(rate, duration, life, delay=0, least=0, most=200, repeats=False, curve=((0, 1),)):
    lives, counts, waited, running, bank, has_begun = [], [], 0, -1, 0, False
    for step in range(STEPS):
        span = (step + 1) * 50 // 3 - step * 50 // 3
        if waited < delay:
            waited += span
        elif running < duration or repeats or not has_begun:
            lives += [life] * (not has_begun)
            has_begun = True
            waited, running = (waited, running + span) if running < duration else (0, running - duration)
            bank += span
            now = rate * np.interp(running / duration, *zip(*curve))
            if now > 0 and bank >= (interval := np.float32(1000) / np.float32(now)):
                born = min(int(np.float32(bank) / interval), most - len(lives))
                bank = int(int(np.float32(bank) - np.float32(born) * interval) % interval)
                lives += [life] * born
            lives += [life] * (min(least, most) - len(lives))
        lives = [left - span for left in lives if left > span]
        counts.append(len(lives))
    return counts


@pytest.mark.parametrize("case", [
    dict(rate=700, duration=1000, life=100), dict(rate=3000, duration=1, life=500),
    dict(rate=250, duration=500, life=500, most=1), dict(rate=0, duration=900, life=200, least=5, most=3),
    dict(rate=0, duration=100, life=250, delay=700, least=1, repeats=True),
    dict(rate=0, duration=2000, life=67, least=2),
    dict(rate=90, duration=310, life=400, delay=120, most=25, repeats=True),
    dict(rate=200, duration=1000, life=300, curve=((0, 0), (0.6, 0), (0.61, 1), (1, 0)), repeats=True)], ids=str)
def test_libgdx_counts_agree_in_every_step(case):
    path = write_libgdx(
        Delay=["active: true", *ranged(case.get("delay", 0))], Duration=ranged(case["duration"]),
        Count=[f"min: {case.get('least', 0)}", f"max: {case.get('most', 200)}"], Life=scaled(high=case["life"]),
        Emission=scaled(high=case["rate"], curve=case.get("curve", ((0, 1),))),
        options=CONTINUOUS if case.get("repeats") else {})
    assert alive_after_each_step(path) == libgdx_alive(**case)


def test_libgdx_drops_the_fraction_of_a_lifes_change_and_warns_of_a_first_life_outside_its_graph():
    assert dump(write_libgdx(Life=scaled(333, 50, ((0, 0.116),))))[0]["life"] == pytest.approx(0.333 - 0.032)
    falling = scaled(high=1000, curve=((0, 1), (1, 0)))
    assert "first particle's 'Life'" in run("check", write_libgdx(Life=falling, Duration=ranged(5))).stderr
    assert run("check", write_libgdx(Life=falling, Duration=ranged(500))).stderr == ""


def test_a_libgdx_emitter_with_no_room_or_no_life_shows_nothing():
    moving = {"Emission": scaled(high=100), "Velocity": active(0, 50, ((0, 0), (1, 1)))}
    assert not dump(write_libgdx(Count=["min: 1", "max: 0"], **moving))
    assert not dump(write_libgdx(Life=scaled(), **moving))


@pytest.mark.parametrize("independent", [False, True])
def test_libgdx_draws_life_once_a_cycle_unless_it_is_independent(independent):
    path = write_libgdx(Life=scaled(high=(3000, 9000)) + [f"independent: {str(independent).lower()}"],
                        Duration=ranged(990), Emission=scaled(high=20), options=CONTINUOUS)
    rows = dump(path, *EACH_STEP, "--range", 140)
    assert len({row["life"] for row in rows}) > 40 if independent else len({row["life"] for row in rows}) == 3


def test_libgdx_draws_a_shapes_size_once_a_cycle():
    path = write_libgdx(Spawn_Shape=["shape: ellipse", "edges: true", "side: both"], Emission=scaled(high=20),
                        Spawn_Width=scaled(high=(20, 90)), Spawn_Height=scaled(high=10), Duration=ranged(900))
    radii = {seed: [abs(row["x"]) / math.sqrt(1 - (row["y"] / 5) ** 2)
                    for row in dump(path, "--range", 28, "--seed", seed) if abs(row["y"]) < 4] for seed in (1, 2)}
    assert np.ptp(radii[1]) < 0.01 and np.ptp(radii[2]) < 0.01 and abs(radii[1][0] - radii[2][0]) > 0.1


def test_libgdx_life_offset_is_one_stride_at_the_speed_of_that_age():
    path = write_libgdx(Life_Offset=active(high=500), Velocity=active(0, 100, ((0, 0), (1, 1))))
    rows = dump(path, *EACH_STEP)
    assert [rows[0]["age"], rows[0]["x"], len(rows)] == pytest.approx([0.5, 25, 30], abs=1e-4)


def test_a_libgdx_ellipse_with_no_height_is_a_point_that_keeps_its_angle():
    path = write_libgdx(Spawn_Shape=["shape: ellipse", "edges: true", "side: both"], Spawn_Width=scaled(high=80),
                        Emission=scaled(high=100), Velocity=active(high=30), Angle=active(high=90))
    assert {(round(row["x"], 4), round(row["vy"], 4)) for row in dump(path)} == {(0, 30)}


def degrees_turned(path, number):
    """Of a sprite at the origin whose right half alone is painted, from -90 to 270."""
    write("dot.png", image_bytes([[CLEAR, RED]] * 2))
    alpha = frame(path, number)[..., 3]
    down, right = np.mgrid[:64, :64] - 31.5
    return (math.degrees(math.atan2(-(alpha * down).sum(), (alpha * right).sum())) + 90) % 360 - 90


@pytest.mark.parametrize("moves, angle, rotation, follows", [
    (True, 1, 0, True), (True, 1, 2, True), (True, 2, 0, False), (True, 2, 1, False), (True, 2, 2, True),
    (False, 1, 0, False), (False, 1, 1, True), (False, 1, 2, False), (False, 2, 1, False)])
def test_libgdx_aligns_by_the_number_of_keys(moves, angle, rotation, follows):
    path = write_libgdx(Velocity=active() if moves else ["active: false"], options={"aligned": "true"},
                        Angle=active(high=70, curve=FLAT[:angle]),
                        Rotation=active(high=5, curve=FLAT[:rotation]) if rotation else ["active: false"])
    assert degrees_turned(path, 3) == pytest.approx(5 * (rotation > 0) + 70 * follows, abs=1)


def corners(image):
    return [image[y, x].tolist() for y in (20, 44) for x in (20, 44)]


QUARTERS = np.kron(np.array([[RED, GREEN], [BLUE, CLEAR]]), np.ones((8, 8, 1)))


@pytest.mark.parametrize("width, height, expected", [
    (-40, 40, [GREEN, RED, CLEAR, BLUE]), (40, -40, [BLUE, CLEAR, RED, GREEN]), (-40, None, [CLEAR, BLUE, GREEN, RED])])
def test_a_libgdx_scale_below_zero_mirrors(width, height, expected):
    write("dot.png", image_bytes(QUARTERS))
    path = write_libgdx(X_Scale=scaled(40, width, ((0, 0), (0.5, 1))),
                        Y_Scale=active(40, height, ((0, 0), (0.5, 1))) if height else ["active: false"])
    assert corners(frame(path, 0)) == [RED, GREEN, BLUE, CLEAR] and corners(frame(path, 20)) == expected


def extent(image):
    return np.count_nonzero(image[32, :, 3] > 127), np.count_nonzero(image[:, 32, 3] > 127)


def test_a_libgdx_animation_keeps_its_first_images_scale():
    write("dot.png", image_bytes(np.full((8, 8, 4), 255)))
    write("wide.png", image_bytes(np.full((4, 16, 4), 255)))
    path = write_libgdx(images=["dot.png", "wide.png"], X_Scale=scaled(high=16), options={"spriteMode": "animated"})
    assert [extent(frame(path, number)) for number in (1, 20)] == [(16, 16), (32, 8)]


PAGE = "\npage.png\nsize: 32,32\nfilter: Linear,Linear\nrepeat: none\nother\n  xy: 0, 0\n  size: 1, 1\n"


@pytest.mark.parametrize("region, turns", [
    ("spark_2\n  rotate: false\n  xy: 4, 6\n  size: 16, 8\n  orig: 16, 8\n  offset: 0, 0\n  index: -1\n", 0),
    ("spark_2\nbounds:4,6,16,8\nrotate:90", 1),
    ("fx/spark\nindex:1\nbounds:0,0,1,1\nspark\nindex:2\nbounds:4,6,16,8\n", 0)], ids=["old", "turned", "indexed"])
def test_a_libgdx_image_is_cut_from_an_atlas(region, turns):
    picture, page = np.rot90(QUARTERS[::2], turns), np.full((32, 32, 4), 99)
    page[6:6 + picture.shape[0], 4:4 + picture.shape[1]] = picture
    write("page.png", image_bytes(page))
    write("pack.atlas", "first.png\nsize: 1,1\nspar\nbounds: 0,0,1,1\n" + PAGE + region)
    run("import", write_libgdx(images=["C:\\art\\spark_2.png"]), "-o", "out/a.yaml")
    assert pixels("out/a.texture.png").tolist() == QUARTERS[::2].tolist()


@pytest.mark.parametrize("region, message", [
    ("spark\nbounds: 30,0,16,8\n", "far/pack.atlas:9:1: the region 'spark' does not fit its page of 32 x 32"),
    ("spark\nbounds: 3,x,16,8\n", "far/pack.atlas:10:1: 'bounds' cannot be 'x'"), ("", "no region for 'spark.png'")])
def test_a_bad_atlas_is_an_error_at_its_place(region, message):
    write("far/page.png", image_bytes(np.zeros((32, 32, 4))))
    write("far/pack.atlas", PAGE + region)
    assert message in run("check", write_libgdx(images=["spark.png"]), "--texture", "far/pack.atlas", code=2).stderr


def test_a_continuous_libgdx_emitter_with_only_its_first_particle_is_shown_from_the_start():
    assert frame(write_libgdx(options=CONTINUOUS), 5).any()


def test_a_looped_libgdx_flow_has_no_extra_birth_at_the_join():
    rows = dump(write_libgdx(Emission=scaled(high=10), options=CONTINUOUS), "--set", "loop=true")
    assert np.bincount([int(row["frame"]) for row in rows]).max() == 10


def test_a_looped_libgdx_glow_is_never_doubled():
    path = write_libgdx(Count=["min: 1", "max: 1"], Life=scaled(high=1500), options=CONTINUOUS)
    assert np.bincount([int(row["frame"]) for row in dump(path, "--set", "loop=true")]).max() == 1


def test_a_libgdx_effect_can_be_cut_into_clips():
    """A red flow whose particles live for a second, and beside it a green flash that lives for half of one."""
    def tint(*color):
        return series("colors", color) + series("timeline", [0])

    flow = libgdx_emitter("flow", Emission=scaled(high=30), Tint=tint(1, 0, 0), options=CONTINUOUS)
    flash = libgdx_emitter("flash", Count=["min: 1", "max: 1"], Life=scaled(high=500), Tint=tint(0, 1, 0),
                           X_Offset=active(low=30))
    run("sheet", write("a.p", f"{flow}\n\n{flash}"), "-o", "s.png", "--clips", "--frames", 8, "--fps", 10,
        "--set", "emitters.flash.clip=intro")
    clips = read_json("s")

    def showing(color):
        return {name: [bool((frame == color).all(axis=-1).any()) for frame in clip] for name, clip in clips.items()}

    red, green = showing(RED), showing(GREEN)
    assert (len(clips["intro"]), len(clips["loop"])) == (16, 8)  # a life of 1 s takes two periods to fill up
    assert all(red["intro"][1:] + red["loop"] + red["outro"][:9]) and not any(red["outro"][10:])
    assert all(green["intro"][1:5]) and not any(green["intro"][6:] + green["loop"] + green["outro"])


def test_the_order_of_drawing_gets_a_warning_only_where_it_can_show():
    fading = {"Tint": series("colors", [1, 0, 0, 0, 0, 1]) + series("timeline", [0, 1]), "Emission": scaled(high=9)}
    assert "'Tint'" in run("check", write_libgdx(**fading, options=CONTINUOUS)).stderr
    assert run("check", write_libgdx(**fading, options={**CONTINUOUS, "additive": "true"})).stderr == ""
    assert run("check", write_libgdx(**fading)).stderr == ""
    assert "'blendFuncDestination'" in run("check", write_plist(**STEADY)).stderr
    assert run("check", write_plist(**STEADY, blendFuncDestination=1)).stderr == ""


def cocos_alive(rate, life, most, duration):
    """In sixtieths of a second, which are exact."""
    lives, counts, owed = [], [], 0
    for step in range(STEPS):
        if duration == -1 or step <= max(60 * duration, 0):
            owed += rate * (len(lives) < most)
            born = min(owed // 60, most - len(lives))
            owed -= 60 * born
            lives += [60 * life] * born
        lives = [left - 1 for left in lives if left > 1]
        counts.append(len(lives))
    return counts


@pytest.mark.parametrize("most, life, duration, stated", [
    (7, 1, -1, 0), (500, 0.25, 0.11, 0), (300, 0.5, -2, 0), (20, 0.5, -1, 170), (200, 1, 1.01, 20)])
def test_cocos_counts_agree_in_every_step(most, life, duration, stated):
    path = write_plist(maxParticles=most, particleLifespan=life, duration=duration,
                       **({"emissionRate": stated, "spriteFrameUuid": "x"} if stated else {}))
    assert alive_after_each_step(path) == cocos_alive(stated or int(most / life), life, most, duration)


def test_a_cocos_effect_that_ends_before_its_first_birth_says_so():
    assert "'duration' is over before the first particle" in run("check", write_plist()).stderr and not dump("a.plist")


def test_starling_emits_for_the_whole_of_its_last_step():
    path = write_pex(maxParticles=500, particleLifespan=0.1, duration=0.01)
    assert max(alive_after_each_step(path)) == math.ceil(499 / 0.1 / 60)


def test_the_engine_can_be_chosen():
    path = write_plist(maxParticles=200, duration=-1, emissionRate=30)
    assert "`--engine creator` does" in run("check", path).stderr
    assert [len(dump(path, "--range", 0, *engine)) for engine in ([], ["--engine", "creator"])] == [197, 30]
    assert "no effect" in run("check", write_libgdx(), "--engine", "creator").stderr


HELD = {**STEADY, "maxParticles": 2, "particleLifespan": 50, "duration": 26, "speed": 0, "gravityx": 0, "gravityy": 0,
        "finishParticleSize": 32, "startParticleSize": 32, "startColorAlpha": 0.5, "finishColorAlpha": 0.5,
        "finishColorRed": 1, "blendFuncSource": 770, "blendFuncDestination": 1}


def held_frame(path, engine):
    return frame(path, 0, "--engine", engine, "--set", "warmup=30", "--frames", 1)


@pytest.mark.parametrize("engine, light, size", [
    ("cocos2d-x", 0.5 * 0.8 ** 2, (32, 32)), ("creator", 0.5 * 0.8, (16, 32)),
    ("starling-2020", 0.5 * 0.8 ** 2, (32, 64)), ("starling", 0.5 ** 2 * 0.8 ** 2, (32, 64))])
def test_engines_differ_in_alpha_and_in_shape(engine, light, size):
    write("dot.png", image_bytes([[[255, 255, 255, 204]]] * 2))
    red = held_frame(write_plist(**HELD), engine)[..., 0]
    assert red[32, 32] == pytest.approx(255 * light, abs=0.6)
    assert (np.count_nonzero(red[32]), np.count_nonzero(red[:, 32])) == size


@pytest.mark.parametrize("mode, counts", [("P", 2), ("LA", 1)])
def test_cocos_premultiplies_a_palette_and_not_a_grey_image(mode, counts):
    Image.new("RGBA", (2, 2), (255, 255, 255, 102)).convert(mode).save("dot.png")
    assert held_frame(write_plist(**HELD), "auto")[32, 32, 0] == pytest.approx(255 * 0.5 * 0.4 ** counts, abs=0.6)


@pytest.mark.parametrize("changes, degrees", [({}, 60), ({"speed": -0.01}, 240), ({"speed": 0}, 0),
                                              ({"yCoordFlipped": -1}, 60)])
def test_cocos_turns_a_sprite_to_the_velocity_that_it_drew(changes, degrees):
    still = {"speed": 0.01, "gravityx": 0, "gravityy": 0, "radialAcceleration": 0, "tangentialAcceleration": 0}
    path = write_plist(**{**STEADY, **still, "maxParticles": 1, **changes}, rotationIsDir=True)
    assert degrees_turned(path, 3) == pytest.approx(degrees, abs=2)


def test_no_word_in_a_name_or_a_comment_decides_a_files_kind():
    words = "emitters <plist - Delay - - Duration - <particleEmitterConfig"
    write("a.txt", libgdx_emitter("emitters", images=["emitters/dot.png"]))
    write("b.txt", f"<!-- {words} -->\n" + Path(write_pex(**STEADY)).read_text())
    write("c.txt", json.dumps({**SETTINGS, **STEADY, "configName": "emitters"}))
    write("d.p", f"# {words}\n" + "emitters: [{name: maxParticles, rate: 9}]")
    assert all(dump(name) for name in ("a.txt", "b.txt", "c.txt", "d.p"))


def test_no_effect_in_a_folder_is_passed_over():
    write_libgdx("bare"), write_libgdx("fire.pfx"), write_libgdx("fire.pfx~"), write_pex("snow.xml", **STEADY)
    write("wide.party", libgdx_emitter().encode("utf-16"))
    write("cut.p", libgdx_emitter()[40:])
    write("lacking.plist", plistlib.dumps({"particleLifespan": 1}))
    write("notes.txt", "See\nthe - Delay - and the - Duration - of <particleEmitterConfig>.")
    result = run("check", ".", code=2)
    assert result.stdout == "bare: ok\nfire.pfx: ok\nsnow.xml: ok\nwide.party: ok\n"
    assert "cut.p:" in result.stderr and "lacking.plist:" in result.stderr
