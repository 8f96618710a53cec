"""What each map holds, against closed forms and against direct renders."""
import json

import numpy as np
import pytest

from support import pixels, premultiplied, run, shader, write

SIDE = 64
ROWS, COLUMNS = np.mgrid[:SIDE, :SIDE]
X, Y = COLUMNS + 0.5 - SIDE / 2, SIDE / 2 - 0.5 - ROWS  # each pixel's centre in the world, where a unit is a pixel
MIDDLE = SIDE // 2, SIDE // 2


def one(**keys):
    return {"bursts": [{"count": 1}], "life": 10, "speed": 0, "size": 48, "sprite": "disc", **keys}


def scene_of(*emitters, **keys):
    scene = {"size": [SIDE, SIDE], "frames": 1, "camera": {"height": SIDE}, "emitters": emitters, **keys}
    return write("scene.json", json.dumps(scene))


def baked(scene, maps, *options):
    """Renders one frame with these maps, and returns a function that reads one of them."""
    run("render", scene, "-o", "out.png", "--maps", maps, *options)
    return lambda name: pixels(f"out.{name}.png")


def normals_of(scene, *options):
    return baked(scene, "normal", *options)("normal")[..., :3] / 127.5 - 1


def degrees_from(normals, expected):
    cosines = (normals * expected).sum(axis=-1) / np.linalg.norm(normals, axis=-1)
    return np.degrees(np.arccos(np.clip(cosines, -1, 1)))


def sphere(radius):
    return np.dstack([X, Y, np.sqrt(np.maximum(radius ** 2 - X ** 2 - Y ** 2, 0))]) / radius


@pytest.mark.parametrize("keys, error", [
    ({}, 0.5),
    ({"primitive": "point"}, 0.5),
    ({"sprite": "square", "rotation": 70}, 0.5),
    ({"sprite": "soft", "blend": "additive", "color": "red", "intensity": 200}, 0.5),
    ({"primitive": "mesh", "mesh": "sphere", "sprite": "square", "rotation": 25}, 3),
], ids=["disc", "point", "turned", "additive", "mesh"])
def test_the_normals_of_a_ball_are_a_spheres(keys, error):
    normals = normals_of(scene_of(one(**keys)))
    assert degrees_from(normals, sphere(24))[np.hypot(X, Y) < 22].max() < error
    assert list(pixels("out.normal.png")[0, 0]) == [128, 128, 255, 255]


def test_normals_are_the_cameras_and_green_can_point_down():
    ball = one(primitive="mesh", mesh="sphere", sprite="square")
    normals = normals_of(scene_of(ball, camera={"height": SIDE, "pitch": 40, "yaw": 110}), "--flip-green")
    assert degrees_from(normals, sphere(24) * [1, -1, 1])[np.hypot(X, Y) < 22].max() < 3


@pytest.mark.parametrize("normal", [[0.6, 0, 0.8], [-0.6, 0, -0.8]], ids=["front", "back"])
def test_a_quad_in_a_plane_has_the_normal_of_the_side_that_is_seen(normal):
    normals = normals_of(scene_of(one(facing={"type": "plane", "normal": normal})))
    assert normals[MIDDLE] == pytest.approx([0.6, 0, 0.8], abs=0.01)


def test_a_ribbon_is_a_rod():
    normals = normals_of(scene_of(one(primitive="beam", sprite="square", size=20, position=[0, -30],
                                      beam={"to": [0, 60], "jitter": 0, "forks": 0, "width": 1})))
    rod = np.dstack([X, 0 * X, np.sqrt(np.maximum(100 - X ** 2, 0))]) / 10
    assert degrees_from(normals, rod)[(abs(X) < 9) & (abs(Y) < 20)].max() < 0.5


def test_a_half_clear_sprite_keeps_whole_normals_through_supersampling_and_blur():
    scene = scene_of(one(opacity=0.2), supersample=2, motion_blur={"samples": 3}, warmup=1, background="blue")
    assert degrees_from(normals_of(scene), sphere(24))[np.hypot(X, Y) < 22].max() < 0.5


@pytest.mark.parametrize("camera, span", [
    ({"height": SIDE}, 128),
    ({"type": "perspective", "position": [0, 0, 100], "target": [0, 0, 0], "fov": 90}, 400),
], ids=["orthographic", "perspective"])
def test_depth_is_the_distance_behind_the_origin_over_the_span(camera, span):
    scene = scene_of(one(position=[-16, 0, 20], size=12), one(position=[16, 0, -30], size=24), camera=camera)
    run("sheet", scene, "-o", "s.png", "--grid", "--maps", "depth")
    depth, shown = pixels("s.depth.png"), pixels("s.png")[..., 3] == 255
    assert json.load(open("s.json"))["meta"]["maps"]["depth"]["span"] == {"scene": pytest.approx(span)}
    for half, behind in (X < 0, -20), (X > 0, 30):
        assert np.abs(depth[shown & half][:, :3] - 255 * (0.5 + behind / span)).max() <= 0.51
    assert list(depth[0, 0]) == [255] * 4


def test_depths_are_laid_over_one_another_by_alpha_or_by_light():
    far = one(position=[0, 0, -32])
    for near in {"opacity": 0.25}, {"blend": "additive", "color": [0.1, 0.25, 0]}:
        depth = baked(scene_of(far, one(position=[0, 0, 32], **near)), "depth")("depth")
        assert depth[MIDDLE][0] == pytest.approx(255 * (0.25 * 0.25 + 0.75 * 0.75), abs=1)


def test_a_solid_hides_what_is_behind_it_and_is_in_no_map():
    ball = {"type": "sphere", "center": [0, 0, 30], "radius": 10, "draw": "solid"}
    read = baked(scene_of(one(colliders=[ball]), one(lit=True, opacity=0.5), one(distort=2)),
                 "normal,emissive,depth,distortion,six-way")
    for name in "normal", "emissive", "depth", "distortion", "six-a", "six-b":
        assert (read(name)[np.hypot(X, Y) < 9] == read(name)[0, 0]).all()
        assert (read(name)[32, 48] != read(name)[0, 0]).any()


@pytest.mark.parametrize("hdr", [False, {"exposure": 2, "tone_map": "reinhard"}], ids=["plain", "hdr"])
def test_emissive_is_the_colour_with_black_smoke_on_black_and_no_bloom(hdr):
    fire = one(sprite="soft", blend="additive", color="orange", intensity=2)
    smoke = {"position": [10, 0], "size": 30, "opacity": 0.6}
    run("render", scene_of(fire, one(color="black", **smoke), hdr=hdr, background="black"), "-o", "direct.png")
    scene = scene_of(fire, one(lit=True, **smoke), hdr=hdr and {**hdr, "bloom": {"strength": 1}}, background="blue")
    read = baked(scene, "emissive,six-way")
    assert np.abs(read("emissive") - pixels("direct.png")).max() <= 1
    assert np.abs(read("six-b")[..., 3] - pixels("direct.png")[..., :3] @ [0.2126, 0.7152, 0.0722]).max() <= 1


@pytest.mark.parametrize("flip", [1, -1])
def test_distortion_is_the_sum_of_the_pushes(flip):
    scene = scene_of(one(distort=2), one(distort=1, opacity=0.5))
    run("sheet", scene, "-o", "s.png", "--grid", "--maps", "distortion", *["--flip-green"] * (flip < 0))
    about = json.load(open("s.json"))["meta"]["maps"]["distortion"]
    moves = (pixels(about["image"])[..., :2] - 128) / 127 * about["scale"] * SIDE
    radius = np.hypot(X, Y)
    expected = 2.5 * np.dstack([X, flip * Y]) / radius[..., None]
    assert np.abs(moves - expected)[(radius > 7) & (radius < 22)].max() < 0.02
    assert (moves[radius > 26] == 0).all() and about["green"] == ("up" if flip > 0 else "down")


def test_an_opaque_mesh_hides_the_pushes_behind_it():
    cube = one(primitive="mesh", mesh="cube", sprite="square", size=20, position=[12, 0, 30])
    pushes = baked(scene_of(cube, one(distort=2)), "distortion")("distortion")
    assert pushes[32, 44, 0] == 128 and pushes[32, 20, 0] == 128 - 63


SMOKE = [{"bursts": [{"count": 40}], "life": 9, "speed": 0, "shape": {"type": "sphere", "radius": 16}, "size": 20,
          "sprite": "puff", "opacity": 0.7, "color": [0.9, 0.7, 0.5], "lit": {"shadow": 1}, "sort": "distance"},
         one(primitive="mesh", mesh="rock", sprite="square", size=22, position=[14, 14, 10], lit=True, opacity=0.8)]
SIX_WAYS = {"right": ("a", 0, [0, 0, -1]), "top": ("a", 1, [0, 1, 0]), "back": ("a", 2, [-1, 0, 0]),
            "left": ("b", 0, [0, 0, 1]), "bottom": ("b", 1, [0, -1, 0]), "front": ("b", 2, [1, 0, 0])}


def decoded(levels):
    return np.where(levels <= 10.31, levels / 255 / 12.92, ((levels / 255 + 0.055) / 1.055) ** 2.4)


def encoded(light):
    return 255 * np.where(light <= 0.0031308, 12.92 * light, 1.055 * light ** (1 / 2.4) - 0.055)


@pytest.mark.slow
@pytest.mark.parametrize("hdr", [False, {"tone_map": "none"}], ids=["plain", "hdr"])
def test_relighting_the_six_way_maps_matches_a_direct_render_from_each_side(hdr):
    """The camera is on +x, so its right is -z. The scene's own light and glow must not count."""
    keys = {"camera": {"type": "perspective", "position": [100, 0, 0], "target": [0, 0, 0], "fov": 36}, "hdr": hdr}
    smoke = [{**emitter, "intensity": 0.5} for emitter in SMOKE]
    lamp = one(visible=False, glow={"radius": 20})
    read = baked(scene_of(*smoke, lamp, light={"color": "red"}, **keys), "six-way")
    alpha, to_light = read("six-a")[..., 3] / 255, decoded if hdr else lambda levels: levels
    to_levels, seen = encoded if hdr else lambda light: light, []
    for name, (half, channel, way) in SIX_WAYS.items():
        light = {"direction": [-part for part in way], "color": "white", "intensity": 1, "ambient": "black"}
        run("render", scene_of(*smoke, light=light, background="black", **keys), "-o", f"{name}.png")
        direct = to_levels(to_light(pixels(f"{name}.png")[..., :3]) @ [0.2126, 0.7152, 0.0722])
        errors = np.abs(to_levels(to_light(read(f"six-{half}")[..., channel]) * alpha) - direct)
        assert errors[alpha > 0.05].max() < 1.5 and errors.max() < (3 if hdr else 1.5), name
        assert all(np.abs(direct - other).max() > 20 for other in seen), "the sides must be told apart"
        seen.append(direct)


@pytest.mark.parametrize("color, brightness", [("white", 1), ("red", 0.2126)])
def test_six_way_maps_keep_the_relief_of_a_full_colour_and_warn_if_they_clip_it(color, brightness):
    """A light of 0.5 leaves room for the relief in a direct render, and so the maps must be twice that."""
    smoke = one(color=color, lit={"shadow": 0})
    light = {"direction": [-1, 0, 0], "color": "white", "intensity": 0.5, "ambient": "black"}
    scene = scene_of(smoke, light=light)
    said = run("render", scene, "-o", "out.png", "--maps", "six-way").stderr
    inside = np.hypot(X, Y) < 22
    direct = pixels("out.png")[..., :3] @ [0.2126, 0.7152, 0.0722]
    for name, side in ("six-a", 1), ("six-b", -1):
        expected = np.minimum(255 * brightness * (1 + side * X / 48), 255)
        assert np.abs(pixels(f"out.{name}.png")[..., 0] - expected)[inside].max() < 1
    assert np.abs(pixels("out.six-a.png")[..., 0] - np.minimum(2 * direct, 255))[inside].max() < 2
    assert ("1.5 times white, which a PNG clips; multiply its 'intensity' by 0.66" in said) == (color == "white")
    assert run("render", scene, "-o", "out.png", "--maps", "six-way", "--set", "emitters.0.intensity=0.66",
               "--quiet").stderr == run("render", scene, "-o", "out.exr", "--maps", "six-way", "--quiet").stderr == ""


@pytest.mark.parametrize("keys", [{"tween": {"color": {"to": "white"}}}, {"blend": "additive"}])
def test_dark_smoke_that_comes_to_pass_white_is_warned_of_too(keys):
    scene = scene_of(one(lit=True, color="#444444", **keys))
    assert "PNG clips" in run("render", scene, "-o", "out.png", "--maps", "six-way").stderr


def test_distortion_with_nothing_behind_it_is_idle_only_without_its_map():
    scene = scene_of(one(distort=2))
    assert "'distort' has no effect" in run("render", scene, "-o", "out.png", "--maps", "depth").stderr
    assert run("render", scene, "-o", "out.png", "--maps", "distortion", "--quiet").stderr == ""
    assert run("check", scene_of(one(), one(distort=2)), "--quiet").stderr == ""


def test_what_is_not_lit_is_black_in_the_six_way_maps_but_still_hides():
    read = baked(scene_of(one(lit={"shadow": 0, "relief": 0}), one(opacity=0.25)), "six-way")
    assert read("six-a")[MIDDLE] == pytest.approx([191, 191, 191, 255], abs=1)
    assert read("six-b")[MIDDLE] == pytest.approx([191, 191, 191, 64], abs=1)


def test_maps_leave_the_colour_as_it_is():
    scene = scene_of(*SMOKE, one(distort=2), frames=2, hdr={"bloom": {}}, passes=[{"type": "blur"}])
    run("render", scene, "-o", "plain/{frame}.png")
    run("render", scene, "-o", "with/{frame}.png", "--maps", "normal,emissive,depth,distortion,six-way")
    assert premultiplied(pixels("plain/0001.png")).max() > 100
    assert (pixels("plain/0001.png") == pixels("with/0001.png")).all()


def test_an_own_shader_draws_the_emissive_map_and_its_sprite_stands_in_elsewhere():
    scene = scene_of(one(name="own", shader=shader("gl_FragColor = vec4(0.0, 1.0, 0.0, 1.0);")))
    result = run("render", scene, "-o", "out.png", "--maps", "normal,emissive")
    assert "plain sprite of 'own', and not what its shader draws: normal\n" in result.stderr
    assert list(pixels("out.emissive.png")[MIDDLE]) == [0, 255, 0, 255]
    assert degrees_from(pixels("out.normal.png")[..., :3] / 127.5 - 1, sphere(24))[np.hypot(X, Y) < 22].max() < 0.5


@pytest.mark.parametrize("emitter, keys, maps, warning", [
    (one(), {}, "six-way", "the six-way map will be blank, as no emitter is 'lit'"),
    (one(lit=True), {}, "emissive", "the emissive map will be blank, as every emitter is 'lit'"),
    (one(), {}, "distortion", "the distortion map will be blank, as no emitter has 'distort'"),
    (one(distort=1), {}, "depth", "the depth map will be blank, as no emitter draws a colour"),
    (one(), {"passes": [{"type": "blur"}]}, "normal", "passes do not run on maps"),
    (one(name="water", passes=[{"type": "blur"}]), {}, "normal", "the maps show 'water' without its passes"),
])
def test_a_map_that_is_blank_or_differs_from_the_colour_gets_one_warning(emitter, keys, maps, warning):
    assert run("render", scene_of(emitter, **keys), "-o", "out.png", "--maps", maps).stderr.count(warning) == 1
