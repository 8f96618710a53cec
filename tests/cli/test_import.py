import gzip
import json
import os
import plistlib
import zlib
from pathlib import Path

import numpy as np
import pytest
import yaml

from support import contents, edit, pixels, run, write
from effects import (SETTINGS, STEADY, WHITE, active, dump, embedded, frame, gravity_mode, image_bytes, libgdx_emitter,
                     radius_mode, scaled, series, write_libgdx, write_pex, write_plist)

pytestmark = pytest.mark.files

STILL = {"particleLifespan": 0, "particleLifespanVariance": 1e4, "maxParticles": 1, "speed": 0, "gravityx": 0,
         "gravityy": 0, "finishParticleSize": 30}


@pytest.fixture(autouse=True)
def texture():
    write("dot.png", WHITE)


def imported(path, *options):
    run("import", path, "-o", "out/scene.yaml", *options)
    return yaml.safe_load(Path("out/scene.yaml").read_text())


RUNTIMES = {  # the writer, its flags, how its motion is flipped, and which way its y points
    "plist": (write_plist, {}, 1, 1), "binary": (write_plist, {"binary": True}, 1, 1),
    "flipped": (write_plist, {"yCoordFlipped": -1}, -1, 1), "vendor": (write_pex, {"yCoordFlipped": 1}, 1, 1),
    "starling": (write_pex, {"maxParticles": 61}, 1, -1),
}


@pytest.mark.parametrize("mode", [0, 1], ids=["gravity", "radius"])
@pytest.mark.parametrize("runtime", RUNTIMES)
def test_positions_and_sizes_follow_the_runtimes_equations(runtime, mode):
    writer, flags, flip, y_sign = RUNTIMES[runtime]
    rows = dump(writer(**{**STEADY, **flags, "emitterType": mode}), "--range", 7)
    assert len(rows) == (60 if runtime == "starling" else 59)  # the others remove one before they draw
    for row in rows:
        expected = radius_mode(row["age"], flip) if mode else gravity_mode(round(row["age"] * 60), flip)
        assert [row["x"], row["y"] * y_sign] == pytest.approx(expected, abs=2e-3)
        assert row["size"] == pytest.approx(30 - 12 * row["age"], abs=1e-4)


def test_the_y_axis_can_be_overridden():
    path = write_pex(**STEADY)
    assert dump(path, "--y-axis", "up")[0]["y"] == -dump(path)[0]["y"] > 0


@pytest.mark.parametrize("pair, rgba", [((1, 771), True), ((770, 1), True), ((770, 1), False), ((1, 1), True),
                                        ((770, 771), True), ((770, 772), True)])
def test_colours_and_blend_quirks_follow_cocos(pair, rgba):
    write("dot.png", image_bytes([[[204] * (3 if rgba else 1) + [128]]]))
    path = write_plist(**{**STEADY, "maxParticles": 1, "speed": 0, "gravityx": 0, "gravityy": 0},
                       blendFuncSource=pair[0], blendFuncDestination=pair[1])
    age = 31 / 60  # it is born in the warm-up's last step
    color, alpha, cover = np.array([1 - age, 0.5, age]), 1 - 0.8 * age, 128 / 255
    light = color * 0.8 * (cover if rgba else 1) * (alpha if pair == (1, 771) else 1)
    light *= cover * alpha if pair[0] == 770 else 1
    behind = 0.2 * (1 - cover * alpha if pair[1] == 771 else 1)
    assert frame(path, 15, "--background", "#333")[32, 32, :3] == pytest.approx(255 * (light + behind), abs=0.6)


@pytest.mark.parametrize("runtime, top_left_goes", [("plist", "right"), ("vendor", "down"), ("starling", "right")])
def test_sprites_are_upright_and_turn_their_runtimes_way(runtime, top_left_goes):
    writer, flags = RUNTIMES[runtime][:2]
    write("dot.png", image_bytes([[[255] * 4, [0] * 4], [[0] * 4] * 2]))
    for degrees, place in (0, (20, 20)), (90, (20, 44) if top_left_goes == "right" else (44, 20)):
        image = frame(writer(**{**flags, **STILL, "maxParticles": 9}, rotationStart=degrees, rotationEnd=degrees), 1)
        assert [spot for spot in [(20, 20), (20, 44), (44, 20), (44, 44)] if image[spot][3]] == [place]


def test_a_finish_size_of_minus_one_keeps_the_size_in_cocos_only():
    assert {row["size"] for row in dump(write_plist(**STEADY, finishParticleSize=-1))} == {30}
    assert min(row["size"] for row in dump(write_pex(**STEADY, finishParticleSize=-1, yCoordFlipped=1))) == 0


def test_a_one_shot_is_framed_at_its_own_scale_and_runs_until_its_last_particle_dies():
    path = write_plist(maxParticles=30, duration=0.5, angleVariance=180)
    scene = imported(path)
    rows = dump(path)
    assert "warmup" not in scene and scene["camera"]["height"] == scene["size"][1]
    assert len({row["id"] for row in rows}) == 15 and rows[-1]["frame"] == round(30 * scene["duration"]) - 2
    assert "cuts" not in run("sheet", path, "-o", "s.png").stderr
    assert dump(path, "--fps", 60)[-1]["age"] >= rows[-1]["age"]
    run("import", path, "-o", "folder/")
    assert len(list(Path("folder").glob("*.yaml"))) == 1


def test_a_life_of_zero_with_variance_is_one_burst_of_which_half_die_at_once():
    rows = dump(write_plist(maxParticles=2000, particleLifespan=0, particleLifespanVariance=1), "--range", 1)
    assert len(rows) == pytest.approx(2000 / 2 * 29 / 30, abs=90) and {row["age"] for row in rows} == {rows[0]["age"]}


def test_an_endless_effect_is_warmed_up_capped_and_can_loop():
    path = write_plist(**STEADY, particleLifespanVariance=0.9)
    assert imported(path)["warmup"] == 1.9
    assert 50 < max(np.bincount([int(row["frame"]) for row in dump(path)])) <= 60
    run("check", path, "--set", "loop=true")
    run("check", path, "--set", "loop= True")


PICTURE = [[[255, 0, 0, 255], [0, 200, 90, 7]], [[1, 2, 3, 0], [9, 9, 250, 128]]]


@pytest.mark.parametrize("kind", ["PNG", "TIFF"])
@pytest.mark.parametrize("pack", [gzip.compress, zlib.compress, bytes])
def test_embedded_textures_are_decoded_exactly(kind, pack):
    imported(write_plist(textureFileName="gone.png", textureImageData=embedded(image_bytes(PICTURE, kind), pack)))
    assert pixels("out/scene.texture.png").tolist() == PICTURE


@pytest.mark.parametrize("name, place", [
    ("C:\\Users\\me\\spark.png", "spark.png"), ("/home/me/art/spark.png", "art/spark.png"), ("SPARK.PNG", "spark.png"),
    ("spark.tiff", "spark.png"), ("spark", "spark.png"), ("spark.png", "images/spark.png")])
def test_a_named_texture_is_found_despite_its_folder_case_or_extension(name, place):
    write(f"fx/{place}", image_bytes(PICTURE))
    imported(write_plist("fx/a.plist", textureFileName=name))
    assert pixels("out/scene.texture.png").tolist() == PICTURE


def test_a_name_in_the_file_never_steers_what_is_written():
    write_plist("fx/a.plist", textureFileName="../../escape.png", textureImageData=embedded(WHITE))
    imported("fx/a.plist")
    assert list(contents(".")) == ["dot.png", "fx/a.plist", "out/scene.texture.png", "out/scene.yaml"]


def test_a_sheet_never_overwrites_a_texture_nor_becomes_one():
    assert "would overwrite" in run("sheet", write_plist(**STEADY), "-o", "dot.png", code=2).stderr
    os.remove("dot.png")
    sheets = []
    for _ in range(2):
        run("sheet", write_plist(**STEADY, textureImageData=embedded(WHITE)), "-o", "dot.png", "--frames", 2)
        sheets.append(Path("dot.png").read_bytes())
    assert sheets[0] == sheets[1]


HUGE = image_bytes(np.zeros((1, 5000)))


@pytest.mark.parametrize("changes, message", [
    ({"textureFileName": "gone.png"}, "the texture 'gone.png' is missing"),
    ({"textureFileName": "", "textureImageData": embedded(WHITE)[:-12]}, "damaged gzip data"),
    ({"textureFileName": "", "textureImageData": embedded(WHITE[:50])}, "damaged PNG"),
    ({"textureFileName": "", "textureImageData": embedded(image_bytes(PICTURE, "TIFF")[:-9])}, "damaged TIFF"),
    ({"textureFileName": "", "textureImageData": embedded(HUGE)}, "past the limit of 4096"),
    ({"textureFileName": "", "textureImageData": embedded(bytes(170 << 20), lambda data: zlib.compress(data, 1))},
     "more than the limit"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_a_bad_texture_exits_2_with_the_remedy_which_works(changes, message):
    errors = run("check", write_plist(**changes), code=2).stderr
    assert errors.startswith("a.plist:") and message in errors and "--texture" in errors
    run("render", "a.plist", "-o", "out", "--texture", "dot.png", "--frames", 1)


@pytest.mark.parametrize("writer", [write_plist, write_pex, write_libgdx, lambda: write_plist(binary=True)])
def test_files_are_recognised_by_content_and_refused_when_truncated(writer):
    whole = Path(writer()).read_bytes()
    run("check", write("renamed.txt", whole))
    for share in 0.3, 0.6, 0.9:
        assert "the effect again" in run("check", write(writer(), whole[:int(share * len(whole))]), code=2).stderr


def test_the_flat_json_form_reads_as_a_plist_does():
    assert dump(write("a.json", json.dumps({**SETTINGS, **STEADY}))) == dump(write_plist(**STEADY))


def test_entities_and_nested_containers_are_refused():
    entity = '<!DOCTYPE x [<!ENTITY a "aaaaaaaa">]>\n'
    assert "entities" in run("check", write("a.pex", entity + Path(write_pex()).read_text()), code=2).stderr
    edit(write_plist(), "<plist", entity + "<plist")
    assert "entities" in run("check", "a.plist", code=2).stderr
    nested = [0]
    for _ in range(40):
        nested = [nested, nested]
    assert "flat" in run("check", write("b.plist", plistlib.dumps({"a": nested}, fmt=plistlib.FMT_BINARY)),
                         code=2).stderr


def test_what_is_dropped_gets_a_warning_and_what_cannot_be_read_an_error():
    edit(write_plist(emissionRate=5.0, blendFuncSource=2), "<real>10.0</real>", "<real>__x__</real>")
    errors = run("check", "a.plist").stderr
    assert all(f"warning: '{field}'" in errors for field in ("emissionRate", "blendFuncSource", "gravityx"))
    edit("a.plist", "<real>100.0", "<real>100,5")
    assert "'speed' cannot be '100,5'" in run("check", "a.plist", code=2).stderr


def test_a_folder_holds_effects_among_other_files():
    write("Info.plist", plistlib.dumps({"name": "app"}))
    write("unit.p", "program pascal;")
    write_plist(), write_pex("b.PEX"), write_libgdx("c.p")
    assert run("check", ".").stdout == "a.plist: ok\nb.PEX: ok\nc.p: ok\n"


RAMP = ((0, 0), (0.5, 1), (1, 0.25))


def ramp(time):
    return np.interp(time, *zip(*RAMP))


@pytest.mark.parametrize("old", [False, True])
def test_libgdx_motion_and_size_follow_its_equations(old):
    path = write_libgdx(
        old=old, X_Offset=active(low=5), Velocity=active(20, 100, RAMP), Angle=active(30, 90, RAMP, relative=True),
        Wind=active(-10, 40, RAMP), Gravity=active(0, -50, RAMP),
        **{"Scale" if old else "X Scale": scaled(8, 24, RAMP)})
    rows = dump(path)
    assert len(rows) == 30
    for row in rows:
        times = np.arange(1, round(60 * row["age"]) + 1) / 60  # the engine reads its curves as each step ends
        speed, angle = 20 + 80 * ramp(times), np.radians(30 + 90 * ramp(times))
        velocity = [speed * np.cos(angle) - 10 + 50 * ramp(times), speed * np.sin(angle) - 50 * ramp(times)]
        assert [row["x"] - 5, row["y"]] == pytest.approx(list(np.sum(velocity, axis=1) / 60), abs=1e-3)
        assert row["size"] == pytest.approx(8 + 16 * ramp(row["age"]), abs=1e-4)


def test_libgdx_wind_does_nothing_without_velocity():
    assert {row["x"] for row in dump(write_libgdx(Wind=active(high=40)))} == {0}


def test_libgdx_colour_aspect_and_alignment():
    write("dot.png", image_bytes([[[255] * 4] * 4]))
    path = write_libgdx(Tint=series("colors", [1, 0, 0, 0, 0.5, 1]) + series("timeline", [0, 1]), Angle=active(high=90),
                        Transparency=scaled(0.2, 1, RAMP), X_Scale=scaled(high=40), Velocity=active(),
                        options={"aligned": "true"})
    image = frame(path, 6)
    assert image[32, 32] == pytest.approx(255 * 0.52 * np.array([0.8, 0.1, 0.2, 1]), abs=0.6)
    assert (np.count_nonzero(image[32, :, 3]), np.count_nonzero(image[:, 32, 3])) == (10, 40)


def test_libgdx_emitters_of_one_name_stay_apart():
    text = libgdx_emitter("pulse") + "\n\n" + libgdx_emitter("pulse", Count=["min: 0", "max: 3"],
                                                             Emission=scaled(high=100))
    assert [row["emitter"] for row in dump(write("a.p", text), "--range", 29)] == ["pulse"] + ["pulse#2"] * 3


def test_libgdx_ellipse_edges_replace_the_angle():
    rows = dump(write_libgdx(Spawn_Shape=["shape: ellipse", "edges: true", "side: top"], Emission=scaled(high=900),
                             Spawn_Width=scaled(high=80), Spawn_Height=scaled(high=20), Velocity=active(high=1)),
                "--range", 3)
    for row in rows:
        assert [row["x"], row["y"]] == pytest.approx([(40 + row["age"]) * row["vx"], (10 + row["age"]) * row["vy"]],
                                                     abs=1e-4)
    assert len(rows) > 80 and max(row["vy"] for row in rows) <= 0


def test_libgdx_animated_sprites_play_over_the_life():
    write("red.png", image_bytes([[[255, 0, 0, 255]] * 4] * 4))
    path = write_libgdx(images=["dot.png", "red.png"], options={"spriteMode": "animated"})
    assert [frame(path, number)[32, 32, 1] for number in (14, 15)] == [255, 0]


@pytest.mark.parametrize("writer", [
    lambda: write_plist(**STEADY, angleVariance=40, startColorVarianceRed=0.3, finishParticleSizeVariance=30),
    lambda: write_pex(**STEADY, emitterType=1, maxRadiusVariance=9, rotationEndVariance=90, blendFuncSource=770),
    lambda: write_libgdx(Emission=scaled(20, 300, RAMP), Velocity=active((1, 9), (40, 90), RAMP),
                         Angle=active(0, (0, 360)))])
def test_the_imported_scene_is_short_and_gives_the_same_pixels(writer):
    path = writer()
    imported(path)
    assert len(Path("out/scene.yaml").read_text().splitlines()) < 30
    run("render", path, "-o", "direct/{frame}.png", "--frames", 9)
    run("render", "out/scene.yaml", "-o", "again/{frame}.png", "--frames", 9)
    run("diff", "direct", "again", "--exact", "--alpha", "premultiplied")  # every byte of every pixel
    assert pixels("direct/0008.png").any()


def test_a_binary_plist_whose_wide_key_holds_a_nul_is_refused():
    data = plistlib.dumps({"\u00e9\0\u20ac": 1, "maxParticles": 1}, fmt=plistlib.FMT_BINARY)
    assert run("check", write("a.plist", data), code=2).stderr.startswith("a.plist")
