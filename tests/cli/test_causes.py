"""A failure names the very uniform, buffer or emitter that changed, and a raised tolerance is never left unsaid."""
import json
from pathlib import Path

import pytest

from support import contents, edit, pixels, run, save, verdicts, write

SCENE = """\
size: [32, 32]
frames: 2
emitters:
  - name: puffs
    bursts: [{count: 6}]
    shape: {type: disc, radius: 1}
    size: 1.5
    shader:
      vertex: puffs.vert
      fragment: puffs.frag
      attributes: {a_position: corner_position, a_shade: 0.9}
      uniforms: {u_camera: view_projection, u_gain: 1}
      defines: {RED: 0.8}
    buffers: {spare: {}, half: {scale: 0.5}}
    passes:
      - {name: shrink, target: half, shader: {fragment: copy.frag, uniforms: {u: picture}, defines: {BY: 0.9}}}
      - {name: grow, shader: {fragment: copy.frag, uniforms: {u: {buffer: half}}, defines: {BY: 1.0}}}
  - {name: haze, bursts: [{count: 3}], shape: disc, size: 2, color: "#4060c0", opacity: 0.5}
"""
MANIFEST = Path("golden/a/manifest.json")
RENAMED = "simulation: the emitter '{}' was renamed '{}', which gives it other random numbers"
RAISED = "tolerance: test.tolerance was raised from 2 to 40 since the goldens were approved"


@pytest.fixture(autouse=True)
def approved(empty_folder):
    write("puffs.vert", "uniform mat4 u_camera; attribute vec4 a_position; attribute float a_shade; varying float v;"
                        " void main() { v = a_shade; gl_Position = u_camera * a_position; }")
    write("puffs.frag", "precision highp float; uniform float u_gain; varying float v;"
                        " void main() { gl_FragColor = u_gain * v * vec4(RED, 0.5, 0.2, 1.0); }")
    write("copy.frag", "precision highp float; uniform sampler2D u; varying vec2 v_uv;"
                       " void main() { gl_FragColor = BY * texture2D(u, v_uv); }")
    run("test", write("a.yaml", SCENE), "--update")


def reasons(code=1):
    return [line for line in verdicts("a.yaml", code=code)["a"]["messages"]
            if not line.startswith(("frame ", "to approve"))]


def make_manifest_older():
    manifest = json.loads(MANIFEST.read_text())
    for key in "details", "motion", "tolerance":
        del manifest[key]
    write(MANIFEST, json.dumps(manifest))


@pytest.mark.parametrize("old, new, key", [
    ("u_gain: 1", "u_gain: 0.8", "shader.uniforms.u_gain"),
    ("a_shade: 0.9", "a_shade: 0.7", "shader.attributes.a_shade"),
    ("RED: 0.8", "RED: 0.4", "shader.defines.RED"),
    ("BY: 0.9", "BY: 0.5", "passes.shrink.shader.defines.BY"),
    ("{buffer: half}", "picture", "passes.grow.shader.uniforms.u"),
    ("scale: 0.5", "scale: 0.25", "buffers.half"),
])
def test_the_one_entry_that_changed_is_named(old, new, key):
    edit("a.yaml", old, new)
    assert reasons() == [f"appearance: emitters.puffs.{key} changed"]


def test_entries_that_come_and_go_are_named():
    edit("a.yaml", "RED: 0.8", "RED: 0.8, UNUSED: 1")
    edit("a.yaml", "spare: {}, ", "")
    assert reasons(code=0) == ["appearance: emitters.puffs.shader.defines.UNUSED changed",
                               "appearance: emitters.puffs.buffers.spare changed"]


def test_each_renamed_emitter_gets_one_line():
    edit("a.yaml", "name: puffs", "name: clouds")
    edit("a.yaml", "name: haze", "name: mist")
    assert reasons() == [RENAMED.format("puffs", "clouds"), RENAMED.format("haze", "mist")]


def test_a_new_name_hides_no_other_change():
    edit("a.yaml", "name: puffs", "name: clouds")
    edit("a.yaml", "u_gain: 1", "u_gain: 0.8")
    edit("puffs.frag", "0.2", "0.6")
    assert reasons() == [RENAMED.format("puffs", "clouds"),
                         "appearance: emitters.clouds.shader.uniforms.u_gain changed", "shader: puffs.frag changed"]


def test_another_emitter_in_the_same_place_is_no_rename():
    edit("a.yaml", "name: haze, bursts: [{count: 3}]", "name: rain, rate: 90")
    assert reasons() == ["simulation: the emitter 'rain' is new", "simulation: the emitter 'haze' is gone"]


def test_an_older_manifest_passes_untouched_and_says_only_what_it_can_tell():
    make_manifest_older()
    before = contents("golden")
    write("a.yaml", SCENE + "test: {tolerance: 3}\n")
    assert reasons(code=0) == []
    run("test", "a.yaml", "--update")
    assert contents("golden") == before
    edit("a.yaml", "u_gain: 1", "u_gain: 0.8")
    edit("a.yaml", "name: haze", "name: mist")
    assert reasons() == [RENAMED.format("haze", "mist").replace("was", "seems to have been"),
                         "appearance: emitters.puffs.shader changed"]


def test_a_raised_tolerance_is_said_until_it_is_approved():
    write("a.yaml", SCENE + "test: {tolerance: 40}\n")
    result = verdicts("a.yaml")["a"]
    assert (result["messages"], result["tolerance_raised"], result["causes"]) == ([RAISED], True, [])
    assert RAISED in run("test", "a.yaml", "--quiet").stdout
    assert RAISED in verdicts("a.yaml", "--size", "16x16", code=1)["a"]["messages"]
    assert RAISED in run("test", "a.yaml", "--update").stdout
    assert reasons(code=0) == []


def test_the_tolerance_of_one_run_is_not_recorded():
    run("test", "a.yaml", "--seed", 2, "--tolerance", 9, "--update")
    assert json.loads(MANIFEST.read_text())["tolerance"] == 2


def test_a_lowered_tolerance_is_said_only_of_a_failure():
    write("a.yaml", SCENE + "test: {tolerance: 1}\n")
    assert reasons(code=0) == []
    image = pixels("golden/a/0000.png")
    image[0, 0, 3] += 2
    save("golden/a/0000.png", image)
    assert "lowered from 2 to 1" in reasons()[0]


def test_a_tolerance_that_is_no_number_is_a_damaged_manifest():
    edit(MANIFEST, '"tolerance": 2', '"tolerance": "high"')
    assert "'tolerance' is not a number" in run("test", "a.yaml", code=2).stderr
