import numpy as np
import pytest
from PIL import Image

from support import edit, frames_of, pixels, run, save, write

VERTEX = """\
#version 100
uniform mat4 camera;
attribute vec4 place;
attribute vec4 probe;
varying vec4 shown;
void main() { shown = probe; gl_Position = camera * place; }
"""
FRAGMENT = "precision highp float;\nvarying vec4 shown;\n%s\nvoid main() { gl_FragColor = %s; }\n"
SCENE = """\
size: [8, 8]
frames: 16
background: black
emitters:
  - {bursts: [{count: 1}], life: 0.8, position: [0.2, 0.1], velocity: [-0.4, 0.6], size: 2, height: 4, rotation: 0,
     color: [0.2, 0.4, 0.6], opacity: 0.8, forces: [{type: gravity, acceleration: [0.8, -3.2]}],
     blend: {source: one, destination: zero},
     shader: {vertex: a.vert, fragment: a.frag, defines: {HALF: 0.5},
              attributes: {place: corner_position, probe: %s}, uniforms: {camera: view_projection, %s}}}
"""


def draw(probe="0", declarations="", expression="shown", uniforms="", vertex=VERTEX, code=0):
    write("a.vert", vertex)
    write("a.frag", FRAGMENT % (declarations, expression))
    return run("render", write("a.yaml", SCENE % (probe, uniforms)), "--range", 15, "-o", "out.png", code=code).stderr


def assert_shows(expected):
    assert pixels("out.png")[4, 4, :3] == pytest.approx(255 * np.array(expected), abs=0.55)


@pytest.mark.parametrize("probe, expression, expected", [
    ("[age, life, 0.25]", "shown", [0.5, 0.8, 0.25]),
    ("color", "shown.gbar", [0.4, 0.6, 0.8]),
    ("paint", "shown", [0.16, 0.32, 0.48]),
    ("spawn_position", "shown", [0.2, 0.1, 0]),
    ("spawn_velocity", "abs(shown)", [0.4, 0.6, 0]),
    ("position", "shown", [0.1, 0, 0]),
    ("velocity", "-shown * HALF", [0, 0.5, 0]),
    ("[size, height, id]", "shown / 5.0", [0.4, 0.8, 0]),
    ("[uv, life_fraction]", "shown", [0.575, 0.5625, 0.625]),
    ("corner", "abs(shown)", [0.075, 0.0625, 0]),
])
def test_attribute_sources_hold_their_values(probe, expression, expected):
    draw(probe, expression=expression)
    assert_shows(expected)


@pytest.mark.parametrize("declaration, value, expression, expected", [
    ("float u", "time", "vec4(u)", [0.5] * 3),
    ("vec2 u", "viewport", "vec4(u / 10.0, 0, 1)", [0.8, 0.8, 0]),
    ("vec3 u", '"#336699"', "vec4(u, 1)", [0.2, 0.4, 0.6]),
    ("int u", "3", "vec4(float(u) / 5.0)", [0.6] * 3),
    ("bool u", "true", "vec4(u)", [1] * 3),
    ("float u[3]", "[0.2, time, 0.8]", "vec4(u[0], u[1], u[2], 1)", [0.2, 0.5, 0.8]),
    ("mat4 u", "projection", "vec4(u[0][0], u[1][1], u[0][1], 1)", [0.5, 0.5, 0]),
    ("sampler2D u", "{texture: data.png, wrap: repeat, filter: nearest}", "texture2D(u, vec2(1.2))", [0.2, 0.4, 0.6]),
])
def test_uniforms_hold_their_values(declaration, value, expression, expected):
    save("data.png", [[[51, 102, 153, 0], [0, 0, 0, 255]], [[0, 0, 0, 255]] * 2])
    draw(declarations=f"uniform {declaration};", expression=expression, uniforms=f"u: {value}")
    assert_shows(expected)


@pytest.mark.parametrize("mistake, message", [
    ({"expression": "shwon"}, "a.frag:4:"),
    ({"vertex": VERTEX.replace("* place", "* plaec")}, "a.vert:6:"),
    ({"declarations": "varying vec4 other;", "expression": "other"}, "a.frag:3:1: does not link with a.vert"),
    ({"declarations": "uniform float gain;", "expression": "vec4(gain)", "uniforms": "gian: 1"},
     "a.frag:3:15: the uniform 'gain' has no source; add it to 'uniforms' at a.yaml:8, which has the unused name gian"),
    ({"declarations": "uniform vec3 u;", "expression": "u.xyzz", "uniforms": "u: 1"}, "is a vec3 and takes 3 numbers"),
    ({"declarations": "uniform float u;", "expression": "vec4(u)", "uniforms": "u: texture"}, "is given a texture"),
    ({"probe": "[position, velocity]"}, "more than the 4 numbers"),
    ({"probe": "colour"}, "did you mean 'color'?"),
])
def test_a_shader_mistake_names_the_users_file_and_line(tmp_path, mistake, message):
    assert message in draw(**mistake, code=2)
    assert not (tmp_path / "out.png").exists()


def test_a_folder_of_replacements_must_hold_known_names(sparks):
    write("mine/particel.frag", "")
    assert "no built-in shader has this name" in run("render", sparks, "-o", "out", "--shaders", "mine", code=2).stderr


def test_a_prelude_declares_what_the_engine_would_and_its_faults_are_its_own():
    write("a.vert", "// Sprites.\nvoid main() { gl_Position = CC_MVPMatrix * a_position; }")
    write("engine.glsl", "#version 100\nuniform mat4 CC_MVPMatrix; attribute vec4 a_position;")
    write("a.frag", "void main() { gl_FragColor = vec4(0.2, 0.4, 0.6, 1); }")
    write("a.yaml", """{size: [8, 8], frames: 1, emitters: [{bursts: [{count: 1}], size: 2, shader: {
          vertex: a.vert, vertex_prelude: engine.glsl, fragment: a.frag, defines: {ONE: 1},
          attributes: {a_position: corner_position}, uniforms: {CC_MVPMatrix: view_projection}}}]}""")
    assert run("render", "a.yaml", "-o", "out.png").stderr == ""
    assert_shows([0.2, 0.4, 0.6])
    run("test", "a.yaml", "--update")
    edit("engine.glsl", "a_position;", "a_position;\n#define a_position vec4(a_position.xyz, 2)")
    assert "shader: engine.glsl changed" in run("test", "a.yaml", code=1).stdout
    edit("a.vert", "CC_MVP", "CC_")
    assert run("render", "a.yaml", "-o", "out.png", code=2).stderr.startswith("a.vert:2:")
    edit("engine.glsl", "attribute", "atribute")
    assert run("render", "a.yaml", "-o", "out.png", code=2).stderr.startswith("engine.glsl:2:")


@pytest.mark.parametrize("color, expected", [("2, 0.8, 0.2, 0.5", [0.7, 0.6, 0.3]),
                                             ("0.2, 0.2, 0.8, 2", [0.2, 0.2, 0.8])])
@pytest.mark.parametrize("output", ["gl_FragColor", "gl_FragData[0]"])
def test_a_shaders_output_is_clamped_before_blending_as_on_a_phone(color, expected, output):
    write("a.frag", f"void main() {{ {output} = vec4({color}); }}")
    write("a.yaml", """{size: [8, 8], frames: 1, background: [0.4, 0.4, 0.4], emitters: [{bursts: [{count: 1}], size: 2,
          blend: {source: src_alpha, destination: one_minus_src_alpha}, shader: {fragment: a.frag}}]}""")
    run("render", "a.yaml", "-o", "out.png")
    assert_shows(expected)


def test_the_clamp_loses_no_precision():
    draw(expression="vec4(((shown.x + floor(gl_FragCoord.y)) * 17.0 + 130.51) / 255.0)")
    assert list(pixels("out.png")[::-1, 4, 0]) == list(range(131, 255, 17))


@pytest.mark.slow
@pytest.mark.parametrize("size, hdr", [(4096, False), (24, True)])
def test_the_largest_texture_keeps_its_colours_at_any_size(size, hdr):
    """It is held in half floats, in a compact atlas. The middle of the image shows where its four quarters meet."""
    quarters = [[[255, 3, 0, 255], [0, 200, 77, 255]], [[9, 9, 9, 255], [130, 0, 255, 255]]]
    Image.fromarray(np.array(quarters, np.uint8)).resize((4096, 4096), Image.NEAREST).save("a.png", compress_level=1)
    image = frames_of({"size": [16, 16], "frames": 1, "camera": {"height": 16}, "hdr": hdr and {"tone_map": "none"},
                       "emitters": [{"bursts": [{"count": 1}], "size": size, "sprite": {"texture": "a.png"}}]})[0]
    assert image[3::9, 3::9].tolist() == quarters
