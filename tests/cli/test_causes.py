"""A failure names the very seed, parameter, key or emitter that changed; a raised tolerance is never left unsaid."""
import json
from pathlib import Path

import pytest

import effects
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


@pytest.fixture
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
def test_the_one_entry_that_changed_is_named(approved, old, new, key):
    edit("a.yaml", old, new)
    assert reasons() == [f"appearance: emitters.puffs.{key} changed"]


def test_entries_that_come_and_go_are_named(approved):
    edit("a.yaml", "RED: 0.8", "RED: 0.8, UNUSED: 1")
    edit("a.yaml", "spare: {}, ", "")
    assert reasons(code=0) == ["appearance: emitters.puffs.shader.defines.UNUSED changed",
                               "appearance: emitters.puffs.buffers.spare changed"]


def test_each_renamed_emitter_gets_one_line(approved):
    edit("a.yaml", "name: puffs", "name: clouds")
    edit("a.yaml", "name: haze", "name: mist")
    assert reasons() == [RENAMED.format("puffs", "clouds"), RENAMED.format("haze", "mist")]


def test_a_new_name_hides_no_other_change(approved):
    edit("a.yaml", "name: puffs", "name: clouds")
    edit("a.yaml", "u_gain: 1", "u_gain: 0.8")
    edit("puffs.frag", "0.2", "0.6")
    assert reasons() == [RENAMED.format("puffs", "clouds"),
                         "appearance: emitters.clouds.shader.uniforms.u_gain changed", "shader: puffs.frag changed"]


def test_another_emitter_in_the_same_place_is_no_rename(approved):
    edit("a.yaml", "name: haze, bursts: [{count: 3}]", "name: rain, rate: 90")
    assert reasons() == ["simulation: the emitter 'rain' is new", "simulation: the emitter 'haze' is gone"]


def test_an_older_manifest_passes_untouched_and_says_only_what_it_can_tell(approved):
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


def test_a_raised_tolerance_is_said_until_it_is_approved(approved):
    write("a.yaml", SCENE + "test: {tolerance: 40}\n")
    result = verdicts("a.yaml")["a"]
    assert (result["messages"], result["tolerance_raised"], result["causes"]) == ([RAISED], True, [])
    assert RAISED in run("test", "a.yaml", "--quiet").stdout
    assert RAISED in verdicts("a.yaml", "--size", "16x16", code=1)["a"]["messages"]
    assert RAISED in run("test", "a.yaml", "--update").stdout
    assert reasons(code=0) == []


def test_the_tolerance_of_one_run_is_not_recorded(approved):
    run("test", "a.yaml", "--seed", 2, "--tolerance", 9, "--update")
    assert json.loads(MANIFEST.read_text())["tolerance"] == 2


def test_a_lowered_tolerance_is_said_only_of_a_failure(approved):
    write("a.yaml", SCENE + "test: {tolerance: 1}\n")
    assert reasons(code=0) == []
    image = pixels("golden/a/0000.png")
    image[0, 0, 3] += 2
    save("golden/a/0000.png", image)
    assert "lowered from 2 to 1" in reasons()[0]


def test_a_tolerance_that_is_no_number_is_a_damaged_manifest(approved):
    edit(MANIFEST, '"tolerance": 2', '"tolerance": "high"')
    assert "'tolerance' is not a number" in run("test", "a.yaml", code=2).stderr


DIVERGE = [f"simulation: the emitter '{name}' first diverges at frame 0" for name in ("puffs", "haze")]
SPRAY = ("size: [24, 24]\nframes: 2\nwarmup: 0.5\n"
         "emitters: [{name: e, rate: 20, direction: all, speed: 2, size: 1.2%s}]\n")
PASS = ("passes: [{shader: {dialect: pixi, uniforms: {t: {texture: testcard@}}, fragment: {text: 'precision highp"
        " float; uniform sampler2D t; varying vec2 v_uv; void main() { gl_FragColor = texture2D(t, v_uv); }'}}}]\n")
# A scene with @ where a key goes, that key at its default, and its path.
TELLING = [
    (SPRAY % ", feeds: true@" + "gas: {cells: 8}\n", "visible: true", "emitters.e.visible"),
    (SPRAY % ", primitive: mesh@", "sprite: soft", "emitters.e.sprite"),
    (SPRAY % "" + PASS, "premultiply: false", "passes.0.shader.uniforms.t.premultiply"),
]


def approve(scene, *options):
    run("test", write("a.yaml", scene), "--update", *options)


def forget_keys():
    """Leaves what version 1.1.0 recorded."""
    manifest = json.loads(MANIFEST.read_text())
    for key in "settings", "params", "keys", "defaults":
        del manifest[key]
    write(MANIFEST, json.dumps({**manifest, "emberbake": "1.1.0"}))


def test_the_seed_is_named_before_what_follows_from_it(approved):
    assert verdicts("a.yaml", "--seed", 7, code=1)["a"]["messages"][:3] == [
        "simulation: seed was 1, and is now 7", *DIVERGE]
    write("a.yaml", SCENE + "seed: 3\n")
    assert reasons() == ["simulation: seed was 1, and is now 3", *DIVERGE]


def test_a_key_of_the_motion_is_named_with_its_values():
    approve(SPRAY % ", feeds: true, visible: true" + "gas: {cells: 8}\n")
    changes = "fps=24 warmup=0.7 step_rate=7 integrator=euler gas.buoyancy=9 emitters.e.speed=null".split()
    messages = verdicts("a.yaml", *(f"--set={change}" for change in changes), code=1)["a"]["messages"]
    assert messages[:6] == ["simulation: " + line for line in [
        "fps was 30, and is now 24", "warmup was 0.5, and is now 0.7", "step_rate was 60, and is now 7",
        "integrator was verlet, and is now euler", "gas.buoyancy was at its default, and is now 9",
        "emitters.e.speed was 2, and is now at its default"]]


def test_a_key_of_the_motion_that_moves_no_particle_is_still_the_cause():
    approve("size: [24, 24]\nframes: 2\n"
            "emitters: [{name: e, bursts: [{count: 1}], size: 4, height: 1, align: launch, direction: 30}]")
    edit("a.yaml", "direction: 30", "direction: 60")
    assert reasons() == ["appearance: emitters.e.direction was 30, and is now 60"]


def test_a_parameter_is_named_however_it_is_changed():
    scene = "params: {tint: red, power: 1}\nvariants: {ice: {params.tint: cyan}}\n"
    scene += SPRAY % ", color: $tint, life: $power"
    follows = "appearance: emitters.e.color changed"
    approve(scene)
    approve(scene, "--variant", "ice")
    assert verdicts("a.yaml", "--set", "params.power=0.2", code=1)["a"]["messages"][0] == \
        "parameter: params.power was 1, and is now 0.2"
    write("a.yaml", scene.replace("red", "[0, 1, 0]").replace("cyan", "blue").replace("power: 1", "power: 1.0"))
    assert reasons() == ["parameter: params.tint was red, and is now [0, 1, 0]", follows]
    assert verdicts("a.yaml", "--variant", "ice", code=1)["a@ice"]["messages"][:2] == [
        "parameter: params.tint was cyan, and is now blue", follows]


@pytest.mark.parametrize("scene, key, path", TELLING, ids=[path for _, _, path in TELLING])
def test_a_key_that_matters_at_its_default_is_baked_again_and_named(scene, key, path):
    without, given = scene.replace("@", ""), scene.replace("@", f", {key}")
    approve(without)
    run("render", "a.yaml", "--range", 1, "-o", "out.png")
    stale = pixels("out.png")
    run("render", write("a.yaml", given), "--range", 1, "-o", "out.png", "--skip-existing")
    assert (pixels("out.png") != stale).any()
    assert reasons()[0] == f"appearance: {path} was added, which can matter even with the default value"

    forget_keys()
    result = verdicts("a.yaml", code=1)["a"]
    assert "emberbake" not in result["causes"] and "emberbake itself" not in str(result["messages"])
    assert f"the manifest is too old to tell whether you added or changed {path}" in result["messages"]

    approve(given)
    write("a.yaml", without)
    assert reasons()[0] == f"appearance: {path} was removed, which can matter even with the default value"
    write("a.yaml", given)
    forget_keys()
    assert reasons(code=0) == []


def test_a_harmless_default_is_not_named(approved):
    write("a.yaml", SCENE.replace("opacity: 0.5", "opacity: 0.5, spin: 0") + "fps: 30\n")
    assert verdicts("a.yaml", "--exact")["a"]["messages"] == []
    edit("puffs.frag", "0.2", "0.6")
    assert reasons() == ["shader: puffs.frag changed"]


def test_a_setting_that_only_one_version_has_is_no_change(approved):
    edit(MANIFEST, '"integrator"', '"other"')
    assert reasons(code=0) == []


def test_an_older_manifest_admits_that_it_does_not_hold_the_seed(approved):
    forget_keys()
    write("a.yaml", SCENE + "seed: 3\n")
    assert reasons() == [*DIVERGE, "the manifest is too old to tell whether you added or changed the seed (now 3), "
                                   "another top-level key or a parameter"]
    write("a.yaml", SCENE + "seed: 3\nsupersample: 2\n")
    assert "the seed (now 3)" in str(reasons())


def test_a_uniform_may_be_named_as_a_key_is():
    approve(SPRAY % ", sprite: {texture: testcard}, shader: {uniforms: {sprite: testcard2}, fragment: {text: 'precision"
            " highp float; uniform sampler2D sprite; varying vec2 v_uv; void main() { gl_FragColor ="
            " texture2D(sprite, v_uv); }'}}")
    assert reasons(code=0) == []


def test_an_import_keeps_a_default_that_was_asked_for():
    write("dot.png", effects.WHITE)
    effect = effects.write_plist("a.plist", **effects.STEADY)
    run("import", effect, "-o", "plain.yaml")
    run("import", effect, "-o", "set.yaml", "--set", "emitters.0.visible=true")
    assert "visible" not in Path("plain.yaml").read_text() and "visible: true" in Path("set.yaml").read_text()
