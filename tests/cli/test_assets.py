"""One scene, many assets: strips, views, clips, variants, and the fit that they share."""
import json
import math
import os
from pathlib import Path

import numpy as np
import pytest

from sheets import read_json
from support import NO_DRIVER, edit, frames_of, pixels, premultiplied, run, save, shader, verdicts, write

ONE = {"bursts": [{"count": 1}], "life": 100, "sprite": "disc"}
ICY = """\
size: [16, 16]
frames: 1
params: {hot: red, width: 2}
variants: {ice: {params.hot: blue}, big: {params.width: 6}}
emitters: [{bursts: [{count: 1}], sprite: square, size: $width, color: $hot}]
"""


def canvas(*emitters, **keys):
    """One unit to a pixel, with the origin in the middle."""
    return {"size": [64, 64], "frames": 1, "camera": {"height": 64}, "emitters": list(emitters), **keys}


def saved(scene, name="a"):
    return write(f"{name}.json", json.dumps(scene))


def middle(image):
    """Of what shows, right and up from the image's centre."""
    alpha = image[..., 3]
    rows, columns = np.indices(alpha.shape) + 0.5
    return (np.average(columns, weights=alpha) - alpha.shape[1] / 2,
            alpha.shape[0] / 2 - np.average(rows, weights=alpha))


def span(frames):
    rows, columns = np.nonzero(np.array(frames)[..., 3].max(axis=0) >= 3)
    return max(np.ptp(rows), np.ptp(columns)) + 1


def pivots():
    return {(frame["pivot"]["x"], frame["pivot"]["y"])
            for frame in json.loads(Path("s.json").read_text())["frames"].values()}


def test_a_strip_lays_evenly_spaced_frames_over_each_backdrop(sparks):
    run("render", sparks, "--frames", 13, "-o", "{frame}.png")
    run("strip", sparks, "--frames", 13, "-o", "s.png", "--count", 4, "--backdrop", "white,#204060")
    row = premultiplied(np.hstack([pixels(f"{frame:04}.png") for frame in (0, 4, 8, 12)]))
    expected = np.vstack([row[..., :3] + (1 - row[..., 3:] / 255) * behind for behind in (255, [32, 64, 96])])
    assert np.abs(pixels("s.png")[..., :3] - expected).max() < 0.51


@pytest.mark.parametrize("words, message", [
    ("strip --backdrop ligth", "did you mean 'light'"), ("strip --size 4096x8", "lower --size, or --count"),
    ("sheet --clips --range 1..2", "does not go with --range"), ("sheet --variant ice", "no variant is named 'ice'"),
    ("sheet --clips --set emitters.sparks.max_alive=3", "'max_alive' cannot loop"),
    ("sheet --clips --set emitters.sparks.shape={type:\tsphere,scale:\t[[0,1],[1,2]]}", "'scale' cannot loop"),
    ("sheet --clips --set passes=[{shader:\t{fragment:\t{text:\tx},uniforms:\t{u_a:\t{keys:\t[[0,0],[1,1]]}}}}]",
     "'u_a' cannot loop"),
    ("sheet --clips --set camera.yaw=[[0,0],[0.4,90]]", "'yaw' cannot loop"), ("render --views 2", "{view}")])
def test_what_cannot_work_is_refused_before_drawing(sparks, words, message):
    assert message in run(*words.split(" "), sparks, "-o", "s.png", code=2, env=NO_DRIVER).stderr


@pytest.mark.parametrize("planar, pitch", [(False, None), (False, 30), (True, None), (True, 30)])
def test_views_turn_the_effect_counter_clockwise_on_its_ground(planar, pitch):
    scene = canvas({**ONE, "size": 6, "position": [20, 0], "planar": planar})
    views = frames_of(scene, "--views", 8, *(["--pitch", pitch] if pitch else []))
    flattening = math.sin(math.radians(pitch or 90 * planar))
    for view, image in enumerate(views):
        angle = math.radians(45 * view)
        assert middle(image) == pytest.approx((20 * math.cos(angle), 20 * math.sin(angle) * flattening), abs=0.1)
    assert len(views) == 8 and np.array_equal(views[0], frames_of(scene)[0])


def test_a_perspective_camera_swings_round_the_origin():
    scene = canvas({**ONE, "size": 0.5, "position": [1, 0]},
                   camera={"type": "perspective", "position": [0, 0, 4], "target": [0, 0, 0], "fov": 90})
    away = frames_of(scene, "--views", 4, "--pitch", 30)[1]
    assert middle(away) == pytest.approx((0, 32 * 0.5 / (4 + math.sqrt(0.75))), abs=0.1)


def test_an_orthographic_camera_follows_its_pitch_and_yaw():
    camera = {"height": 64, "pitch": 30, "yaw": [[0, 0], [1, 90]]}
    before, after = frames_of(canvas({**ONE, "size": 6, "position": [20, 8, 10]}, camera=camera, frames=2, fps=1))
    assert middle(before) == pytest.approx((20, 8 * math.sqrt(0.75) - 5), abs=0.1)
    assert middle(after) == pytest.approx((-10, 8 * math.sqrt(0.75) - 10), abs=0.1)


@pytest.mark.parametrize("keys", [{"planar": True}, {"align": "velocity"}, {"align": "launch"}])
def test_an_arrow_points_where_it_is_seen_to_fly(keys):
    arrow = {**ONE, "sprite": "square", "size": 40, "height": 3, "direction": [1, 0], "speed": 1, **keys}
    alpha = frames_of(canvas(arrow), "--views", 8, "--pitch", 30)[1][..., 3]
    rows, columns = np.indices(alpha.shape) - 31.5
    assert (-rows * columns * alpha).sum() / (columns ** 2 * alpha).sum() == pytest.approx(0.5, abs=0.02)


@pytest.mark.parametrize("options, warning", [
    ("", "view 1 shows it edge on"), ("--pitch 30", ""), ("--set camera.ground=xy", ""),
    ("--set camera.ground=xy --pitch 0", "edge on; raise --pitch"), ("--pitch 0.5", "edge on; change --pitch"),
    ("--pitch 30 --set camera={center:\t[-10,0],height:\t16}", "view 1 misses most")])
def test_a_view_that_is_edge_on_or_empty_gets_a_warning(options, warning):
    scene = saved(canvas({"rate": 20, "speed": 20, "direction": [-1, 0]}, warmup=1))
    warnings = run("strip", scene, "-o", "s.png", "--views", 4, *filter(None, options.split(" "))).stderr
    assert warning in warnings and bool(warning) == bool(warnings)


@pytest.mark.parametrize("ground, pictures", [("xz", 1), ("xy", 4)])
def test_views_that_are_all_alike_get_a_warning(ground, pictures):
    scene = saved(canvas({**ONE, "size": 30, "sprite": "testcard"}))
    result = run("render", scene, "-o", "-", "--views", 4, "--set", f"camera.ground={ground}", text=False)

    assert len(np.unique(np.frombuffer(result.stdout, np.uint8).reshape(4, -1), axis=0)) == pictures
    assert (b"every view is the same" in result.stderr) == (pictures == 1)


def test_variants_and_views_on_a_sheet_share_a_scale_and_a_pivot():
    write("a.yaml", ICY)
    run("sheet", "a.yaml", "-o", "s.png", "--size", "96x96", "--fit", "--variant", "all", "--views", 2,
        "--set", "emitters.0.position=[2, 1]")
    sheet = read_json("s")
    assert list(sheet) == ["a_ice_0", "a_ice_1", "a_big_0", "a_big_1"] and len(pivots()) == 1
    assert sheet["a_big_1"][0][..., 3].sum() / sheet["a_ice_0"][0][..., 3].sum() == pytest.approx(9, rel=0.02)
    assert span(sheet["a_big_0"] + sheet["a_big_1"]) > 86


def test_scenes_of_two_sizes_on_a_sheet_have_as_many_pixels_to_a_unit():
    small, large = saved(canvas(ONE), "small"), saved(canvas(ONE, size=[128, 96]), "large")
    run("sheet", small, large, "-o", "s.png", "--fit")
    sheet = read_json("s")
    assert span(sheet["small"]) == span(sheet["large"]) > 56 and len(pivots()) == 1


MOVED = ("attribute vec2 a_corner; uniform mat4 u_matrix;"
         " void main() { gl_Position = u_matrix * vec4(a_corner + vec2(9.0, 0.0), 0.0, 1.0); }")
PERSPECTIVE = {"type": "perspective", "position": [3, 2, 40], "target": [0, 0, 30]}


@pytest.mark.parametrize("scene", [
    canvas(ONE, passes=[{"type": "outline", "width": 12}]),
    canvas({**ONE, "position": [0, 0, 30]}, passes=[{"type": "outline", "width": 12}], camera=PERSPECTIVE),
    canvas(ONE, {**ONE, "size": 30, "opacity": 0.004}),
    canvas(ONE, {**ONE, "size": 30, "dissolve": {"amount": 1}}),
    canvas({**ONE, "shader": {**shader("gl_FragColor = vec4(1.0);"), "vertex": {"text": MOVED},
                              "attributes": {"a_corner": "corner"}, "uniforms": {"u_matrix": "view_projection"}}}),
], ids=["outline", "perspective", "faint", "dissolved", "vertex shader"])
def test_fit_hugs_the_pixels_that_show(scene):
    assert run("sheet", saved(scene), "-o", "s.png", "--fit").stderr == ""
    assert 56 <= span(read_json("s")["a"]) <= 62


def test_fit_falls_back_on_the_particles_when_a_pass_fills_every_view():
    scene = canvas(ONE, passes=[{"blend": "alpha", "shader": shader("gl_FragColor = vec4(0.1);")}])
    assert "sizes alone" in run("render", saved(scene), "-o", "s.png", "--fit").stderr
    assert (pixels("s.png")[..., 3] > 128).sum() == pytest.approx(math.pi / 4 * 60 ** 2, rel=0.1)


@pytest.mark.parametrize("blur", [False, True])
def test_clips_join_without_a_jump_under_curl_noise(blur):
    flame = {"rate": 60, "life": 1.25, "speed": 12, "size": 8, "over_life": {"opacity": [0, 1, 0]},
             "forces": [{"type": "curl", "strength": 10, "scale": 12}]}
    scene = canvas(flame, frames=10, fps=10, warmup=0.3, motion_blur=blur and {"samples": 2})
    run("sheet", saved(scene), "-o", "s.png", "--clips", "--format", "json,godot,css")
    intro, loop, outro = (premultiplied(np.array(read_json("s")[name])) for name in ("intro", "loop", "outro"))

    assert (len(intro), len(loop), len(outro)) == (20, 10, 14)
    assert intro[0].sum() <= blur * 0.01 * loop[0].sum()  # an open shutter sees the first particle fade in
    assert not outro[-1].any() and outro[-2].any()
    assert np.array_equal(intro[-1], loop[-1]) and np.array_equal(outro[0], loop[0])
    steps = np.abs(np.diff(np.concatenate([intro, loop, loop, outro]), axis=0)).mean(axis=(1, 2, 3))
    assert steps[[19, 29, 39]].max() < 1.2 * steps[20:29].max()

    playback = json.loads(Path("s.json").read_text())["meta"]["playback"]
    assert {name: clip["loop"] for name, clip in playback.items()} == {"intro": False, "loop": True, "outro": False}
    assert '"loop": true,\n"name": &"loop"' in Path("s.tres").read_text()
    assert Path("s.tres").read_text().count('"loop": false') == Path("s.css").read_text().count("forwards") == 2


def test_a_sprite_that_lives_as_long_as_the_scene_is_in_every_frame_of_the_clips():
    handle = {"bursts": [{"count": 1}], "life": "scene", "sprite": "square", "size": 8, "opacity": 0.6}
    smoke = {"clip": "outro", "bursts": [{"count": 1}], "life": 1.05, "size": 8, "position": [0, 20]}
    run("sheet", saved(canvas(handle, frames=4, fps=10, emitters=[handle, smoke])), "-o", "s.png", "--clips")
    clips = read_json("s")

    assert [len(clips[name]) for name in ("intro", "loop", "outro")] == [4, 4, 12]
    assert {frame[32, 32, 3] for frames in clips.values() for frame in frames} == {153}
    assert np.array_equal(clips["outro"][-1], clips["loop"][0])


def test_each_variant_is_baked_under_its_name():
    run("render", write("a.yaml", ICY), saved(canvas(ONE), "plain"), "--variant", "all", "-o", "out")
    assert sorted(os.listdir("out")) == ["a_big_0000.png", "a_ice_0000.png", "plain_default_0000.png"]
    assert list(pixels("out/a_ice_0000.png")[8, 8]) == [0, 0, 255, 255]
    assert run("dump", "a.yaml", "--variant", "big").stdout.endswith(",6\n")


def test_a_variant_has_goldens_of_its_own():
    run("test", write("fx/a.yaml", ICY), "--update")
    assert "--variant ice --update" in run("test", "fx", "--variant", "ice", code=1).stdout
    run("test", "fx", "--variant", "ice", "--update")
    run("test", "fx", "--prune", "--no-orphans")
    assert sorted(os.listdir("golden")) == ["a", "a@ice"]
    edit("fx/a.yaml", "blue", "green")
    assert verdicts("fx", "--variant", "ice", code=1)["a@ice"]["status"] == "fail"


@pytest.mark.parametrize("command, before, after", [
    ("strip", "--count 2", "--count 1"), ("strip", "--backdrop dark", "--backdrop light"),
    ("sheet", "--pitch 10", "--pitch 20"), ("sheet", "--set loop=true", "--clips")])
def test_a_changed_option_is_not_skipped_as_existing(sparks, command, before, after):
    bake = [command, sparks, "-o", "s.png", "--skip-existing", "--frames", 3]
    run(*bake, *before.split())
    run(*bake, *before.split(), env=NO_DRIVER)
    run(*bake, *after.split(), env=NO_DRIVER, code=3)


TILED_QUAD = "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nvt -1 0\nvt 3 0\nvt 3 2\nvt -1 2\nf 1/1 2/2 3/3 4/4\n"


def test_texture_coordinates_past_the_edge_repeat_the_sprite_or_get_a_warning():
    texels = np.random.default_rng(3).integers(0, 256, (4, 4, 3))
    save("t.png", texels)
    write("quad.obj", TILED_QUAD)
    quad = {"bursts": [{"count": 1}], "size": 16, "primitive": "mesh", "mesh": "quad.obj", "lit": False,
            "sprite": {"texture": "t.png", "filter": "nearest"}}
    frame = frames_of({"size": [16, 16], "frames": 1, "camera": {"height": 16}, "emitters": [quad]})[0]
    assert np.array_equal(frame[..., :3], np.tile(texels, (2, 4, 1)).repeat(2, axis=0))
    assert run("check", "scene.json", "--quiet").stderr == ""
    assert "quad.obj run past 0 to 1" in run("check", "scene.json", "--set", "emitters.0.sprite=polygon").stderr
