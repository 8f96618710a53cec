"""Edits to the built-in shaders, under --shaders and in an audit; and upgrades that rewrite them."""
import json
import shutil
from pathlib import Path

import pytest

from support import edit, frames_of, pixels, run, save, verdicts, write

CROWD = ("{size: [96, 96], frames: 1, background: black, camera: {height: 96}, emitters: [{bursts: [{count: %d}],"
         " size: %g, sprite: %s, shape: {type: disc, radius: 45}, planar: true, rotation: {min: 0, max: 360},"
         " opacity: 0.5}]}")
SCENES = {"quads": CROWD % (100, 5, "soft"), "plain": CROWD % (100, 5, "square"),
          "tiny": CROWD % (2000, 4, "star"), "white": CROWD % (2000, 6, "soft"), "any": CROWD % (2000, 6, "testcard")}
UNUSED = "\nfloat unused_%d(float x) { return x; }\n"


@pytest.fixture
def mine():
    run("manual", "shaders", "-o", "mine")
    return "--shaders", "mine"


@pytest.fixture
def crowds():
    for name, text in SCENES.items():
        write(f"fx/{name}.yaml", text)
    run("test", "fx", "--update")


def failing(*options):
    return {name for name, result in verdicts("fx", *options, code=1).items() if result["status"] == "fail"}


def test_a_harmless_edit_to_every_file_passes(crowds, mine):
    run("test", "fx", *mine, "--exact")
    for number, path in enumerate(sorted(path for path in Path("mine").rglob("*") if path.is_file())):
        write(path, path.read_text() + UNUSED % number)
    run("test", "fx", *mine, "--tolerance", 1)


@pytest.mark.parametrize("file, old, new, expected", [
    ("shortcuts/plain_sprite.glsl", "vec4(1.0)", "vec4(0.0)", {"plain"}),
    ("shortcuts/read_tiny.glsl", "return read_rows", "return 2.0 * read_rows", {"tiny"}),
    ("shortcuts/read_white.glsl", "vec4(terms.x", "vec4(0.5 * terms.x", {"white"}),
    ("shortcuts/read_any.glsl", "return texture2D", "return 0.5 * texture2D", {"any"}),
    ("shortcuts/cutout.vert", "= a_point_size;", "= 1.0;", {"tiny", "white", "any"}),
    ("primitives/quad.glsl", "return offset", "return 2.0 * offset", set(SCENES)),
    ("common/sprite.glsl", "return texture2D", "return 0.5 * texture2D", set(SCENES)),
])
def test_a_harmful_edit_fails_whether_it_is_to_a_shortcut_or_to_its_twin(crowds, mine, file, old, new, expected):
    edit(f"mine/{file}", old, new)
    assert failing(*mine) == expected
    assert f"shader: mine/{file} changed" in run("test", "fx", *mine, code=1).stdout


def test_an_edit_to_points_leaves_a_crowd_of_quads_alone(crowds, mine):
    edit("mine/primitives/point.glsl", "= a_point_size", "= 1.0")
    run("test", "fx", *mine, "--exact")


def test_a_scenes_own_file_may_have_a_built_in_name(mine):
    write("copy.frag", "uniform sampler2D u; void main() { gl_FragColor = 0.6 * texture2D(u, vec2(0.0)); }")
    save("start.png", [[[255, 0, 0, 255]]])
    write("a.yaml", "{size: [4, 4], frames: 1, buffers: {b: {initial: start.png}},"
                    " passes: [{shader: {fragment: copy.frag, uniforms: {u: {buffer: b}}}}]}")
    run("test", "a.yaml", "--update")
    run("test", "a.yaml", *mine, "--exact")
    assert "(0 do not;" in run("audit", "a.yaml", "--only", "copy.frag").stdout


def test_a_built_in_pass_runs_once_without_its_pragma(mine):
    edit("mine/passes/blur.frag", "sum / total", "0.5 * sum / total")
    scene = {**square(size=20), "passes": [{"type": "blur"}]}
    assert frames_of(scene, *mine)[0, 8, 8, 0] == 64
    edit("mine/passes/blur.frag", "#pragma separable", "")
    assert frames_of(scene, *mine)[0, 8, 8, 0] == 128


@pytest.mark.slow
def test_a_mutant_survives_an_audit_only_if_the_same_edit_passes_a_test(crowds, mine):
    """This crowd is drawn by read_any.glsl, and by no line of quad.glsl until that is edited."""
    audit = json.loads(run("audit", "fx/any.yaml", "--only", "read_any", "--only", "primitives/quad",
                           "--json", "-").stdout)
    assert audit["caught"] >= 8 and audit["survivors"]
    for survivor in audit["survivors"]:
        path = Path("mine", survivor["file"])
        original = path.read_text()
        lines = original.splitlines()
        _, old, _, new, _ = survivor["change"].split("`")
        line, column = lines[survivor["line"] - 1], survivor["column"] - 1
        lines[survivor["line"] - 1] = line[:column] + line[column:].replace(old, f" {new} ", 1)
        write(path, "\n".join(lines))
        run("test", "fx/any.yaml", *mine)
        write(path, original)


def square(**keys):
    return {"size": [16, 16], "frames": 4, "background": "black",
            "emitters": [{"bursts": [{"count": 1}], "size": 2, "sprite": "square", **keys}]}


def test_an_edit_may_move_a_particle_into_view(mine):
    edit("mine/common/position.glsl", "return a_position;", "return a_position - vec3(50.0, 0.0, 0.0);")
    assert frames_of(square(position=[50, 0]), *mine)[0, 8, 8, 0] == 255


def test_a_round_sprite_turns_once_its_pragma_is_removed(mine):
    edit("mine/particle.frag", "gl_FragColor = color;", "gl_FragColor = vec4(step(0.0, local.x));")
    scene = square(sprite="soft", size=4, rotation=90)
    assert frames_of(scene, *mine)[0, [4, 12], [4, 12], 0].tolist() == [0, 255]
    edit("mine/common/varyings.glsl", "#pragma round_sprites_stay_upright", "")
    assert frames_of(scene, *mine)[0, [4, 12], [4, 12], 0].tolist() == [255, 0]


@pytest.mark.parametrize("declaration, value, expected", [
    ("attribute vec2 a_uv", "vec3(a_uv, 0.0)", [0.5625, 0.5625, 0]),
    ("attribute vec3 a_spawn_velocity", "a_spawn_velocity", [0, 0, 0.6]),
    ("attribute float a_drag", "vec3(a_drag)", [0.4] * 3),
    ("attribute vec3 a_upward", "a_upward", [0, 0.25, 0]),
    ("uniform float u_progress", "vec3(u_progress)", [2 / 3] * 3),
])
def test_any_source_is_fed_to_an_edited_shader(mine, declaration, value, expected):
    edit("mine/particle.vert", "void main()", f"{declaration};\nvoid main()")
    edit("mine/particle.vert", "v_color = a_paint;", f"v_color = vec4({value}, 1.0);")
    scene = square(velocity=[0, 0, 0.6], forces=[{"type": "drag", "coefficient": 0.4}], antialias=False)
    assert frames_of(scene, *mine)[2, 8, 8, :3] == pytest.approx([255 * value for value in expected], abs=0.55)


def test_so_it_is_to_a_pass_and_the_picture_to_a_particle(mine):
    edit("mine/resolve.frag", "void main()", "uniform float u_frame, u_unknown;\nvoid main()")
    edit("mine/resolve.frag", "gl_FragColor = color;", "gl_FragColor = vec4(color.rg, u_frame / 5.0 + u_unknown, 1);")
    edit("mine/particle.frag", "uniform sampler2D u_texture;", "uniform sampler2D u_texture, u_picture;")
    edit("mine/particle.frag", "gl_FragColor = color;", "gl_FragColor = texture2D(u_picture, vec2(0.5)).grba;")
    save("back.png", [[[102, 0, 0, 255]]])
    assert frames_of({**square(), "background_image": "back.png"}, *mine)[3, 8, 8, :3].tolist() == [0, 102, 153]


def test_a_file_of_ones_own_may_be_included_and_is_tested_with_the_rest(crowds, mine):
    write("mine/lib/gain.glsl", "const float GAIN = 1.0;")
    edit("mine/particle.frag", "uniform sampler2D u_texture;", '#include "lib/gain.glsl"\nuniform sampler2D u_texture;')
    edit("mine/particle.frag", "color *= v_color;", "color *= v_color * GAIN;")
    run("test", "fx", *mine, "--update")
    edit("mine/lib/gain.glsl", "1.0", "0.9")
    assert verdicts("fx", *mine, code=1)["quads"]["messages"][0] == "shader: mine/lib/gain.glsl changed"
    edit("mine/lib/gain.glsl", "const", "\ncnost")
    assert run("render", "fx", "-o", "f", *mine, code=2).stderr.startswith("mine/lib/gain.glsl:2:")


def test_a_misspelt_file_is_refused(sparks, mine):
    shutil.move("mine/primitives/quad.glsl", "mine/primitives/qaud.glsl")
    assert "qaud.glsl: no built-in shader has this name" in run("render", sparks, "-o", "f", *mine, code=2).stderr


def test_a_shader_that_cannot_draw_a_key_gets_a_warning(sparks):
    write("mine/particle.frag", "varying highp vec4 v_color; void main() { gl_FragColor = v_color; }")
    options = "render", sparks, "-o", "f", "--shaders", "mine"
    assert run(*options).stderr == ""
    warning = run(*options, "--set", "emitters.sparks.lit=true").stderr
    assert "mine/particle.frag cannot draw the 'lit' of 'sparks'" in warning


def record_as(version, driver=None):
    """Makes the manifest what another version would have written, whose built-in shaders were all different."""
    path = Path("golden/quads/manifest.json")
    manifest = json.loads(path.read_text())
    manifest.update(emberbake=version, shaders=dict.fromkeys(manifest["shaders"], "0" * 16))
    if driver is not None:
        manifest["driver"]["renderer"] = driver
    write(path, json.dumps(manifest))


def spoil_one_pixel():
    image = pixels("golden/quads/0000.png")
    image[0, 0, :3] = 255
    save("golden/quads/0000.png", image)


def test_the_manifest_records_the_version(crowds):
    assert f"emberbake {json.loads(Path('golden/quads/manifest.json').read_text())['emberbake']}\n" == \
        run("--version").stdout


def test_an_upgrade_that_rewrites_the_shaders_passes_in_silence_and_keeps_the_other_driver_allowance(crowds):
    record_as("1.0.5")
    before = Path("golden/quads/manifest.json").read_bytes()
    assert verdicts("fx", "--update")["quads"]["messages"] == []
    assert Path("golden/quads/manifest.json").read_bytes() == before
    record_as("1.0.5", driver="another")
    spoil_one_pixel()
    assert "may, on another driver" in verdicts("fx")["quads"]["messages"][0]


@pytest.mark.parametrize("version, message", [("1.0.5", "emberbake: the goldens were drawn by version 1.0.5"),
                                              (None, "emberbake: its built-in particle.vert changed")])
def test_if_the_pixels_change_with_emberbake_the_message_says_so(crowds, version, message):
    record_as(version or run("--version").stdout.split()[1])
    spoil_one_pixel()
    result = verdicts("fx", code=1)["quads"]
    assert result["causes"] == ["emberbake"] and result["messages"][0].startswith(message)


def test_goldens_of_an_edit_blame_the_shader_when_it_is_dropped(crowds, mine):
    edit("mine/particle.frag", "color *= v_color;", "color *= v_color * 0.5;")
    run("test", "fx", *mine, "--update")
    assert verdicts("fx", code=1)["quads"]["causes"] == ["shader"]
