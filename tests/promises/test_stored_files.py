"""What users stored with a release opens whole, and gives the same particles and pictures."""
import hashlib
import json
import os
import shutil
import subprocess

import pytest

import effects
from releases import CORRECTIONS, build, expect_kept
from support import PROGRAM, SPARKS, edit, run, save, verdicts, write


def changes_of(scene, is_corrected):
    """On another processor than the goldens' a few pixels may differ, so a small correction can show only in a pass."""
    if scene["status"] != "pass":
        return [scene["status"], *scene["messages"]]
    signs = ("simulation", "shader", "appearance", *["frame"] * is_corrected)
    return [line for line in scene["messages"] if line.startswith(signs)]


@pytest.mark.parametrize("shaders", [[], ["--shaders", "shaders"]], ids=["built-in", "its-own-shaders"])
def test_its_scenes_pass_against_its_goldens(release, shaders):
    """The manifests hold a hash of every frame's particles, so a changed simulation is named even in a pass."""
    paths, names = ["scenes"], {folder.name for folder in (release.tree / "golden").iterdir()}
    if shaders and not os.environ.get("FULL"):  # the gallery is slow, and has been drawn with today's shaders
        paths = ["scenes/features", "scenes/examples"]
        names -= {scene.stem for scene in release.tree.glob("scenes/*.yaml")}
    result = subprocess.run([PROGRAM, "test", *paths, "--json", "-", "--quiet", *shaders], cwd=release.tree,
                            stdout=subprocess.PIPE)
    scenes = json.loads(result.stdout)["scenes"]
    assert {scene["name"] for scene in scenes} == names
    # A corrected shader changes nothing for a user who kept the release's copy of it.
    check = "goldens, with its own shaders," if shaders else "goldens"
    expect_kept(release, {name: changes_of(scene, (release.commit, name) in CORRECTIONS)
                          for scene in scenes for name in [f"{check} of {scene['name']}"]})


def test_an_edited_copy_of_its_shaders_draws_what_it_did(release):
    """The edit gives a round sprite a direction, which shows only if the sprite is turned."""
    shutil.copytree(release.tree / "shaders", "mine")
    edit("mine/particle.frag", "gl_FragColor = color;", "gl_FragColor = color.gbra * step(0.0, local.x);")
    edit("mine/resolve.frag", "gl_FragColor = color;", "gl_FragColor = color.grba;")
    write("a.yaml", SPARKS + "    rotation: {min: 0, max: 360}\n")
    scenes = ["a.yaml", *(release.tree / "scenes" / "features" / f"{name}.yaml" for name in ("lit", "soft", "trails"))]
    subprocess.run([release.program, "test", *scenes, "--shaders", "mine", "--update"], check=True)
    results = verdicts(*scenes, "--shaders", "mine", "--exact")
    assert len(results) == 4 and not any(result["messages"] for result in results.values())


VERTEX = ("attribute vec4 a_position; %s varying vec4 v_color, v_fragmentColor; varying vec2 v_texCoord, v_texCoords;"
          " void main() { v_color = v_fragmentColor = vec4(1); v_texCoord = v_texCoords = vec2(0.25);"
          " gl_Position = %s; }")
# Each has its dialect, its stage, its text and its uniforms.
SHADERS = {
    "libgdx-in-clip-space": ("libgdx", "vertex", VERTEX % ("", "a_position"), {}),
    "libgdx-own-camera": ("libgdx", "vertex", VERTEX % ("uniform mat4 m;", "m * a_position"), {"m": "view_projection"}),
    "cocos-moved": ("cocos", "vertex", VERTEX % ("", "CC_PMatrix * (a_position + vec4(0.5, 0, 0, 0))"), {}),
    "objc-ramp": ("cocos", "fragment", "void main() { gl_FragColor = vec4(cc_FragTexCoord1, 0, 1); }", {}),
    "raylib-shifted": ("raylib", "fragment", "varying vec2 fragTexCoord; uniform sampler2D texture0;"
                       " void main() { gl_FragColor = texture2D(texture0, fragTexCoord + 0.3); }", {}),
    "gamemaker-rows": ("gamemaker", "fragment", "void main() { gl_FragColor = vec4(gl_FragCoord.yyy / 16.0, 1); }", {}),
}


def test_its_scenes_in_a_dialect_still_draw_and_pass_unless_corrected():
    """They are staged as its `new --shader` stages a sprite, but small."""
    release = build("b3a44c2")  # the first that has dialects
    save("scenes/a.png", [[255, 100], [50, 200]])
    for name, (dialect, stage, text, uniforms) in SHADERS.items():
        write(f"scenes/{name}.yaml", json.dumps({
            "size": [16, 16], "frames": 1, "camera": {"type": "perspective", "position": [0, 0, 3], "fov": 36.87},
            "emitters": [{"bursts": [{"count": 1}], "size": 2, "sprite": {"texture": "a.png"},
                          "shader": {"dialect": dialect, stage: {"text": text}, "uniforms": uniforms}}]}))
    subprocess.run([release.program, "test", "scenes", "--update"], check=True)
    results = verdicts("scenes", code=1)
    assert len(results) == len(SHADERS)
    expect_kept(release, {f"goldens of {name}": result["status"] != "pass" and result["messages"]
                          for name, result in results.items()})
    run("test", "scenes", "--update")  # which refuses a blank scene


def particles_differ(release, *arguments):
    """Compares the columns that the release printed; later ones may have been added."""
    def dump(program):
        return subprocess.run([program, "dump", *arguments], capture_output=True, check=True).stdout.splitlines()

    def digest(rows, columns):
        return hashlib.sha256(b"\n".join(b",".join(row.split(b",")[:columns]) for row in rows)).hexdigest()

    before, now = dump(release.program), dump(PROGRAM)
    assert len(before) > 1, f"{arguments}: no particle to compare"
    columns = len(before[0].split(b","))
    return digest(before, columns) != digest(now, columns) and "other particles"


def test_its_feature_scenes_give_the_same_particles_with_another_seed_and_between_steps(release):
    scenes = [scene for scene in sorted((release.tree / "scenes").glob("*/*.yaml")) if "emitters:" in scene.read_text()]
    expect_kept(release, {f"particles of {scene.stem}": particles_differ(release, scene, "--seed", "77", "--set",
                                                                         "step_rate=47") for scene in scenes})


CAPPED = {
    "steady": "rate: 5000",
    "changing": "rate: {min: 100, max: 9000}, rate_interval: 0.05, rate_over_time: [[0, 0], [0.5, 1]]",
    "delayed": "rate: 3000, delay: 0.11, start: 0.07, duration: 0.6",
    "scattered": "rate: 3000, delay: {min: 0, max: 0.3}",
    "mixed": "rate: 600, bursts: [{count: 90, interval: 0.1}]",
}


def test_capped_emitters_skip_the_same_births(release):
    parent = "{rate: 60, life: 0.1, sub_emitters: [{emitter: capped, when: death, count: 50}]}"
    expect_kept(release, {f"particles of a {name} capped emitter": particles_differ(release, write("a.yaml", (
        f"{{frames: 25, fps: 23, emitters: [{parent if name == 'mixed' else '{}'}, {{name: capped, max_alive: 30,"
        f" life: {{min: 0, max: 0.2}}, speed: 1, direction: all, {keys}}}]}}"))) for name, keys in CAPPED.items()})


def test_other_tools_effects_give_the_same_particles(release):
    write("dot.png", effects.WHITE)
    files = [effects.write_plist("gravity.plist", **effects.STEADY, speedVariance=30.0),
             effects.write_plist("radius.plist", **effects.STEADY, emitterType=1),
             effects.write_pex("starling.pex", **effects.STEADY),
             effects.write_pex("short.pex", maxParticles=500, particleLifespan=0.1),
             effects.write_plist("creator.plist", **effects.STEADY, spriteFrameUuid="x", emissionRate=20),
             write("libgdx.p", effects.libgdx_emitter(Emission=effects.scaled(high=300),
                                                      Velocity=effects.active(high=(20, 90))))]
    expect_kept(release, {f"particles of {name}": particles_differ(release, name) for name in files})
