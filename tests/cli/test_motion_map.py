"""The motion map, against closed forms, and by warping one frame onto the next."""
import json

import numpy as np
import pytest

from support import pixels, premultiplied, run, save, shader, write

SIDE = 64
ROWS, COLUMNS = np.mgrid[:SIDE, :SIDE]
X, Y = COLUMNS + 0.5 - SIDE / 2, ROWS + 0.5 - SIDE / 2  # each pixel's centre from the middle, right and down
PERSPECTIVE = {"type": "perspective", "position": [0, 20, 70], "target": [0, 0, 0], "fov": 50}
CUBE = {"primitive": "mesh", "mesh": "cube", "lit": False, "size": 30}
RING = {"shape": "ring", "thickness": 0.5, "texture": "waves.png", "mapping": "round"}


def bake(emitter, *options, frame=0, **keys):
    """A frame, the next one, the first's vectors in pixels, and the warnings. A unit is a pixel, and a frame 0.1 s."""
    across, down = np.meshgrid(*[np.arange(32) * np.pi / 16] * 2)
    save("waves.png", np.dstack([128 + 127 * np.sin(across), 128 + 127 * np.sin(down), 0 * down, 255 + 0 * down]))
    emitter = {"bursts": [{"count": 1}], "life": 2, "size": 40, "sprite": {"texture": "waves.png"}, **emitter}
    scene = {"size": [SIDE, SIDE], "fps": 10, "frames": 2, "warmup": 0.5, "camera": {"height": SIDE},
             "emitters": [emitter], **keys}
    said = run("sheet", write("a.json", json.dumps(scene)), "-o", "s.png", "--columns", 1, "--padding", 0, "--quiet",
               *options or ["--motion-vectors"]).stderr
    frames = premultiplied(pixels("s.png")).reshape(-1, SIDE, SIDE, 4)
    meta = json.load(open("s.json"))["meta"]
    scale = (meta.get("motion_vectors") or meta["maps"]["motion"])["scale"]
    moves = (pixels("s.motion.png").reshape(-1, SIDE, SIDE, 4)[frame, ..., :2] / 127.5 - 1) * scale
    return frames[frame], frames[(frame + 1) % len(frames)], moves, said


def turned(degrees):
    """The moves of a counter-clockwise turn round the middle."""
    cosine, sine = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    return np.dstack([X * cosine + Y * sine - X, Y * cosine - X * sine - Y])


@pytest.mark.parametrize("emitter, expected", [
    ({"spin": 100}, turned(10)),
    ({"tumble": 100, "tumble_axis": [0, 0, 1]}, turned(10)),
    ({**CUBE, "tumble": -100, "tumble_axis": [0, 0, 1]}, turned(-10)),
    ({"over_life": {"height": [0.5, 2.5]}}, np.dstack([0 * X, 0.1 * Y])),
    ({"scroll": [0.5, 0.25], "sprite": {"texture": "waves.png", "tiles": [2, 1], "mirror": "x"}},
     np.dstack([0 * X - 1, 0 * Y - 1])),
], ids=["spin", "tumbling-quad", "tumbling-cube", "height", "scroll"])
def test_vectors_have_their_closed_form(emitter, expected):
    assert np.abs(bake(emitter)[2] - expected)[np.hypot(X, Y) < 11].max() < 0.1


@pytest.mark.parametrize("other", [{"sprite": {"shape": "ring", "thickness": 0.05}}, {"dissolve": {"amount": 1}},
                                   {"sprite": {"shape": "ring", "thickness": 0.2, "arc": 40}}])
def test_a_sprite_lends_no_motion_where_it_does_not_show(other):
    still = {"bursts": [{"count": 1}], "life": 2, "size": 14, "sprite": "disc"}
    moves = bake({}, warmup=0, emitters=[still, {**still, "size": 56, "velocity": [10, 0], **other}])[2]
    assert np.abs(moves)[np.hypot(X, Y) < 7].max() < 0.1


def test_a_spike_that_thickens_moves_outwards():
    moves = bake({"sprite": {"shape": "spike", "thickness": [0.5, 1]}}, warmup=0)[2]
    assert np.abs(moves - np.dstack([0 * X, 0.05 * Y]))[np.hypot(X, Y) < 6].max() < 0.05


def test_the_face_of_a_cube_that_is_seen_gives_the_vectors():
    moves = bake({**CUBE, "tumble": 100, "tumble_axis": [0, 1, 0]}, warmup=0)[2]
    expected = X * (np.cos(np.radians(10)) - 1) + 15 * np.sin(np.radians(10))
    assert np.abs(moves - np.dstack([expected, 0 * Y]))[np.hypot(X, Y) < 11].max() < 0.1


def test_the_last_frame_of_a_loop_leads_to_the_first():
    moves = bake({"life": "scene", "spin": 300}, frame=11, loop=True, frames=12, warmup=0)[2]
    assert np.abs(moves - turned(30))[np.hypot(X, Y) < 11].max() < 0.2


def sampled(image, across, down):
    left, top = np.clip(across, 0, SIDE - 1.001), np.clip(down, 0, SIDE - 1.001)
    column, row = left.astype(int), top.astype(int)
    right, low = (left - column)[..., None], (top - row)[..., None]
    return ((image[row, column] * (1 - right) + image[row, column + 1] * right) * (1 - low) +
            (image[row + 1, column] * (1 - right) + image[row + 1, column + 1] * right) * low)


MOTIONS = {
    "align": ({"align": "velocity", "velocity": [10, 10],
               "forces": [{"type": "gravity", "acceleration": [0, -20]}]}, {}),
    "pivot": ({"size": 20, "spin": 80, "sprite": {"texture": "waves.png", "pivot": [0.5, 0.5]}}, {}),
    "plane": ({"facing": {"type": "plane", "normal": [0, 1, 0.3]}, "spin": 80}, {"camera": PERSPECTIVE}),
    "floor-behind-the-camera": ({"facing": {"type": "plane", "normal": [0, 1, 0]}, "size": 200, "velocity": [80, 0, 0]},
                                {"camera": PERSPECTIVE}),
    "sphere": ({**CUBE, "mesh": "sphere", "size": 50, "tumble": 80}, {"camera": PERSPECTIVE}),
    "camera": (CUBE, {"camera": {"height": SIDE, "pitch": 20, "yaw": [[0, 0], [1, 70]]}}),
    "local-space": ({**CUBE, "space": "local", "transform": {"rotation": [[0, 0], [1, 70]], "axis": [0, 1, 0]}}, {}),
    "stateless": ({"stateless": True, "size": 30, "velocity": [20, 0]}, {}),
    "streak": ({"primitive": "streak", "size": 16, "stretch": 1, "velocity": [40, 0], "position": [-10, 0]}, {}),
    "trail": ({"primitive": "trail", "size": 12, "trail": {"duration": 0.5, "width": 1, "opacity": 1},
               "path": {"type": "orbit", "radius": 20, "angular_speed": 150}}, {"warmup": 1}),
    "beam": ({"primitive": "beam", "size": 12, "position": [-24, 0],
              "beam": {"to": [[0, [48, -30]], [1, [48, 30]]], "jitter": 0.1, "detail": 2, "forks": 1}}, {}),
    "arc": ({"size": 56, "sprite": {**RING, "arc": [120, 360], "arc_start": [0, 100]}}, {}),
    "thickness": ({"size": 56, "sprite": {**RING, "thickness": [[0, 0.9], [0.4, 0.2]]}}, {}),
    "round-scroll": ({"size": 56, "sprite": RING, "scroll": [0.3, 0.6]}, {}),
}


@pytest.mark.parametrize("name", MOTIONS)
def test_the_vectors_warp_a_frame_onto_the_next(name):
    now, then, moves, said = bake(MOTIONS[name][0], **MOTIONS[name][1])
    drawn = now[..., 3] > 250

    def error(image):
        """Of three pixels in four: the rest may be at an edge, or go out of sight."""
        return np.percentile(np.abs(image - now).max(axis=-1)[drawn], 75)

    assert drawn.sum() > 200 and error(then) > 10
    assert error(sampled(then, COLUMNS + moves[..., 0], ROWS + moves[..., 1])) < error(then) / 5
    assert "motion vectors" not in said


@pytest.mark.parametrize("emitter, keys, what", [
    ({"shader": shader("gl_FragColor = vec4(1.0);")}, {}, "an emitter's own 'shader'"),
    ({}, {"passes": [{"shader": shader("gl_FragColor = vec4(1.0);")}]}, "a pass's own 'shader'"),
    ({"sprite": "flame"}, {}, "'flipbook'"),
    ({"dissolve": {"amount": 0.4, "scroll": [1, 0]}}, {}, "the 'scroll' of a 'dissolve'"),
    ({"colliders": [{"type": "sphere", "radius": 5, "draw": "solid"}]},
     {"camera": {"yaw": [[0, 0], [1, 70]]}}, "solids"),
])
def test_motion_that_the_map_cannot_hold_gets_a_warning(emitter, keys, what):
    for options in ["--motion-vectors"], ["--maps", "motion", "--grid"]:
        lines = bake(emitter, *options, **keys)[3].splitlines()
        assert sum("motion vectors do not follow" in line and what in line for line in lines) == 1
