"""What jumps at the join of a loop gets a warning, and what comes round gets none."""
import json

import pytest

from support import run, write

CUBE = {"primitive": "mesh", "mesh": "cube", "sprite": "square"}
COIN = {**CUBE, "mesh": "coin", "tumble_axis": [0, 1, 0]}
ORBIT = {"type": "orbit", "radius": 1, "angular_speed": 360}


def loop_of(emitter, **keys):
    """It lasts 1 s."""
    births = {} if "pool" in emitter else {"bursts": [{"count": 1}]}
    emitters = [{**births, "life": "scene", "size": 1.4, "sprite": "testcard", **emitter}]
    scene = {"size": [32, 32], "fps": 10, "frames": 10, "loop": True, "emitters": emitters, **keys}
    return write("a.json", json.dumps(scene))


@pytest.mark.parametrize("key, jumps, comes_round", [
    ("spin", {"spin": 50}, {"spin": -720}),
    ("spin", {"spin": 50, "life": 1}, {"spin": 50, "life": 0.7}),
    ("spin", {"spin": 45, "sprite": "star"}, {"spin": 90, "sprite": "star"}),
    ("spin", {"spin": 50, "sprite": "disc", "height": 1}, {"spin": 50, "sprite": "disc"}),
    ("spin", {"spin": 50, "over_life": {"opacity": [1, 0, 1]}}, {"spin": 50, "over_life": {"opacity": [0, 1, 0]}}),
    ("spin", {"spin": 50, "bursts": [{"count": 1, "time": 0.4}]}, {"spin": 50, "over_life": {"size": [0, 1, 0]}}),
    ("spin", {"spin": 50, "pool": {"count": 2}}, {"spin": 360, "pool": {"count": 2}}),
    ("spin", {"spin": 50, "bursts": [], "rate": 1}, {"spin": 50, "bursts": [], "rate": 20}),
    ("speed", {"speed": 1, "opacity": 0.005, "bursts": [{"count": 100}]}, {"speed": 1, "opacity": 0.005}),
    ("speed", {"speed": 1, "blend": "additive", "opacity": 0.005, "intensity": 150},
     {"speed": 1, "blend": "additive", "over_life": {"intensity": [0, 1, 0]}}),
    ("speed", {"speed": 1, "visible": False, "glow": True}, {"speed": 1, "visible": False}),
    ("tumble", {"tumble": 50}, {"tumble": 360}),
    ("tumble", {"tumble": 180, "tumble_axis": [0, 1, 0]}, {"tumble": 180, "tumble_axis": [0, 1, 0], "sprite": "disc"}),
    ("tumble", {**COIN, "tumble": 90}, {**COIN, "tumble": 180}),
    ("tumble", {**CUBE, "tumble": 90}, {**CUBE, "tumble": 90, "tumble_axis": [0, 1, 0]}),
    ("path", {"path": {**ORBIT, "angular_speed": 100}}, {"path": ORBIT}),
    ("flicker", {"flicker": {"amount": 1, "frequency": 0.5}}, {"flicker": {"amount": 1, "frequency": 2}}),
    ("velocity", {"velocity": [1, 0]}, {"velocity": [20, 0], "position": [-10, 0]}),
    ("forces", {"forces": [{"type": "gravity", "acceleration": [0, -2]}]},
     {"forces": [{"type": "gravity", "acceleration": [0, -2]}], "velocity": [0, 1], "stateless": True}),
    ("over_life.size", {"over_life": {"size": [1, 2]}}, {"over_life": {"size": [1, 2, 1]}}),
    ("over_life.color", {"over_life": {"color": ["red", "blue"]}}, {"over_life": {"color": ["red", "blue", "red"]}}),
    ("over_life.opacity", {"over_life": {"opacity": [1, 0]}}, {"over_life": {"opacity": [1, 0]}, "life": 1}),
    ("sprite.flipbook", {"sprite": {"shape": "flame", "flipbook": {"by": "rate", "rate": 20}}},
     {"sprite": {"shape": "flame", "flipbook": {"by": "rate", "rate": 64}}}),
    ("sprite.arc_start", {"sprite": {"shape": "ring", "arc": 90, "arc_start": [0, 100]}},
     {"sprite": {"shape": "ring", "arc": 90, "arc_start": [0, 360]}}),
    ("dissolve", {"dissolve": {"amount": [0, 0.5]}}, {"dissolve": {"amount": [0, 0.5, 0]}}),
    ("trail", {"primitive": "trail", "trail": {"duration": 0.3}, "path": ORBIT},
     {"primitive": "beam", "beam": {"to": [2, 0], "jitter": 0.2, "redraw": 7}}),
    ("scale", {"shape": {"type": "sphere", "scale": [[0, [1, 1, 1]], [1, [2, 2, 2]]]}},
     {"shape": {"type": "sphere", "scale": [[0, [1, 1, 1]], [0.5, [2, 2, 2]], [1, [1, 1, 1]]]}}),
])
def test_what_does_not_come_round_is_named(key, jumps, comes_round):
    said = run("check", loop_of(jumps), "--quiet").stderr
    assert said.count("at the join") == 1 and f"'{key}'" in said
    assert run("check", loop_of(comes_round), "--quiet").stderr == ""


def test_a_child_that_lasts_the_loop_is_tried_too():
    parent = {"bursts": [{"count": 1}], "life": 0.1, "sub_emitters": [{"emitter": "child", "when": "birth"}]}
    child = {"name": "child", "life": "scene", "size": 1.4, "sprite": "testcard", "spin": 50}
    assert "'child' lasts the whole loop" in run("check", loop_of({}, emitters=[parent, child])).stderr


def shader_of(value, level):
    text = f"precision highp float; uniform float t; void main() {{ gl_FragColor = vec4({level}); }}"
    return {"fragment": {"text": text}, "uniforms": {"t": value}}


@pytest.mark.parametrize("value, level, jumps", [
    ("time * 0.5", "t", True),
    ("frame", "t / 20.0", True),
    ({"keys": [[0, 0], [1, 1]]}, "t", True),
    ("time * 6.2831853", "0.5 + 0.5 * sin(t)", False),
    ("progress", "t * (1.0 - t)", False),
    ("time", "fract(sin(t * 91.0 + gl_FragCoord.x * 7.0) * 4375.0)", False),
], ids=["time", "frame", "track", "wave", "progress", "grain"])
def test_a_shader_that_jumps_is_found_by_drawing_it(value, level, jumps):
    for scene in {"passes": [{"shader": shader_of(value, level)}]}, {}:
        path = loop_of({} if scene else {"shader": shader_of(value, level)}, **scene)
        assert run("render", path, "-o", "-", "--quiet", text=False).stderr.count(b"at the join") == jumps
