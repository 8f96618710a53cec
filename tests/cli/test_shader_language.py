"""What the scene's own shaders may be written in, and what may feed them. Each colour is worked out here."""
import json
from pathlib import Path

import numpy as np
import pytest

from support import edit, frames_of, pixels, run, save, verdicts, write

ES3 = "#version 300 es\nprecision highp float; "


def pass_scene(shader, **keys):
    return {"size": [4, 2], "frames": 1, "passes": [{"shader": shader}], **keys}


def pixel_of(text, **shader):
    return frames_of(pass_scene({"fragment": {"text": text}, **shader}))[0, 0, 0].tolist()


def square(shader, frames=1, **keys):
    emitter = {"bursts": [{"count": 1}], "life": 2, "size": 2, "sprite": "square", "shader": shader, **keys}
    return {"size": [8, 8], "fps": 2, "frames": frames, "camera": {"height": 4}, "emitters": [emitter]}


def refusal(scene, *options):
    return run("render", write("a.json", json.dumps(scene)), "-o", "f", *options, code=2).stderr


@pytest.mark.parametrize("start, output", [
    ("#version 100\nprecision highp float; varying", "gl_FragColor"), ("#version 110\nvarying", "gl_FragColor"),
    ("#version 120\nvarying", "gl_FragData[0]"), ("#version 130\nout vec4 o; in", "o"),
    ("#version 150\nout vec4 o; in", "o"), ("#version 330 core\nlayout(location = 0) out vec4 o; in", "o"),
    (ES3 + "out vec4 o; in", "o")])
def test_the_built_in_vertex_stage_follows_any_version_and_the_colour_is_clamped(start, output):
    text = f"{start} vec2 v_uv; void main() {{ {output} = vec4(v_uv, 2.0, 1.0); }}"
    blend = {"source": "dst_color", "destination": "zero"}
    image = frames_of({**square({"fragment": {"text": text}}, blend=blend), "background": [1, 1, 0.4]})[0]
    assert image[2, 5].tolist() == pytest.approx([255 * 0.875, 255 * 0.125, 102, 255], abs=0.51)
    assert pixel_of(text) == pytest.approx([255 * 0.125, 255 * 0.25, 255, 255], abs=0.51)


@pytest.mark.parametrize("start", ["#version 120\n#define in attribute\n#define out varying\n", "#version 330\n", ES3])
def test_so_does_the_built_in_fragment_stage(start):
    text = start + ("in vec2 p; out vec2 v_uv; out vec4 v_color;"
                    " void main() { v_uv = p; v_color = vec4(0.2); gl_Position = vec4(p, 0.0, 1.0); }")
    image = frames_of(square({"vertex": {"text": text}, "attributes": {"p": "corner"}}))[0]
    assert image[3, 3].tolist() == [51] * 4 and (image[..., 3] > 0).sum() == 16


def test_a_desktop_shader_leaves_the_rest_of_its_scene_and_the_next_scene_as_they_were():
    scene = ("{size: [48, 48], frames: 1, warmup: 1, hdr: {bloom: true}, emitters: [{rate: 3000, direction: all,"
             " speed: 2, size: 0.2, soft: 0.3, colliders: [{type: sphere, radius: 0.6, draw: solid, response: none}]},"
             " {rate: 30, speed: 1, primitive: point, size: 0.4, sprite: flame}]%s}")
    write("fx/a.yaml", scene % "")
    write("fx/b.yaml", scene % ', passes: [{shader: {fragment: {text: "#version 330\\nvoid main() { discard; }"}}}]')
    write("fx/c.yaml", scene % "")
    run("render", "fx", "-o", "f")
    assert pixels("f/a_0000.png").std() > 20
    assert abs(pixels("f/a_0000.png") - pixels("f/b_0000.png")).max() <= 1
    assert (pixels("f/a_0000.png") == pixels("f/c_0000.png")).all()


GEOMETRY = {
    "vertex": {"text": "#version 330\nin vec3 p; in int kind; flat out int k;"
                       " void main() { k = kind; gl_Position = vec4(p, 1.0); }"},
    "geometry": {"text": "#version 330\nlayout(points) in; layout(triangle_strip, max_vertices = 4) out;"
                         " uniform mat4 m; flat in int k[]; out float shade; void main() { for (int i = 0; i < 4; i++)"
                         " { shade = 0.2 * k[0]; gl_Position = m * (gl_in[0].gl_Position + vec4(i % 2, i / 2, 0, 0));"
                         " EmitVertex(); } }"},
    "fragment": {"text": "#version 330\nin float shade; out vec4 o; void main() { o = vec4(shade); }"},
    "attributes": {"p": "position", "kind": 3}, "uniforms": {"m": "view_projection"}}


def test_a_geometry_stage_makes_quads_of_points():
    image = frames_of(square(GEOMETRY, primitive="point", position=[-1, 0]))[0, ..., 3]
    assert (image[2:4, 2:4] == 153).all() and image.sum() == 4 * 153
    assert "takes points; give it to an emitter with `primitive: point`" in refusal(square(GEOMETRY))


@pytest.fixture
def included():
    write("fx/a.frag", '#include "lib/a.glsl"\n#include <b.glsl>\nvoid main() { gl_FragColor = vec4(A, B, C, 1); }')
    write("fx/lib/a.glsl", '#pragma once\n#include "a.glsl"\n#include "/c.glsl"\nconst highp float A = 0.2;\n')
    write("root/b.glsl", '#include "../fx/lib/a.glsl"\n#if 0\n#include "none.glsl"\n#endif\n#define B 0.4')
    write("root/c.glsl", "\nconst highp float C = 0.6;\n")
    return write("fx/a.yaml", "{size: [4, 4], frames: 1,"
                              " passes: [{name: p, shader: {fragment: a.frag, include_paths: [../root]}}]}")


def test_included_files_are_drawn_hashed_and_audited(included):
    run("test", included, "--update")
    assert pixels("golden/a/0000.png")[0, 0].tolist() == [51, 102, 153, 255]
    assert "caught 1 of 1 " in run("audit", included, "--only", "c.glsl").stdout
    run("render", included, "-o", "f")
    edit("root/c.glsl", "0.6", "0.8")
    assert "root/c.glsl changed, in passes.p" in verdicts(included, code=1)["a"]["messages"][0]
    run("render", included, "-o", "f", "--skip-existing")
    assert pixels("f/a_0000.png")[0, 0, 2] == 204


@pytest.mark.parametrize("file, old, new, message", [
    ("root/c.glsl", "0.6", "oops", "root/c.glsl:2:23: error: `oops' undeclared"),
    ("fx/lib/a.glsl", "0.2", "oops", "fx/lib/a.glsl:4:23: error: `oops' undeclared"),
    ("fx/a.frag", "vec4(A", "vec4(oops", "fx/a.frag:3:35: error: `oops' undeclared"),
    ("fx/a.frag", "<b.", "<d.", "fx/a.frag:2:1: cannot find 'd.glsl'"),
    ("root/b.glsl", "#if 0", "#if 1", "root/b.glsl:3:1: cannot find 'none.glsl'"),
])
def test_a_fault_among_includes_has_its_own_file_and_line(included, file, old, new, message):
    edit(file, old, new)
    assert message in run("render", included, "-o", "f", code=2).stderr


def test_replacements_keep_the_lines_and_an_unused_one_gets_a_warning():
    text = "%head%\nvoid main() { gl_FragColor = vec4(${N}.0 / 5.0, ${NN}, 0.0, 1.0); }"
    replace = {"%head%": "precision highp float;\n#define X 0.4", "${N}": 1, "${NN}": "X"}
    assert pixel_of(text, replace=replace) == [51, 102, 0, 255]
    write("a.frag", text)
    errors = refusal(pass_scene({"fragment": "a.frag", "replace": {**replace, "${NN}": "oops", "${M}": 1}}))
    assert "a.frag:2:" in errors and "none of the shader's files holds '${M}'" in errors


def test_an_extension_may_follow_a_prelude():
    text = ("#ifdef GL_ES\n#extension GL_OES_standard_derivatives : require\n#endif\n"
            "varying vec2 v_uv; void main() { gl_FragColor = vec4(fwidth(v_uv), 0.0, 1.0); }")
    assert pixel_of(text, fragment_prelude={"text": "precision highp float;"}) == [64, 128, 0, 255]


@pytest.mark.parametrize("layout", ["", "layout(std140)", "layout(std140, row_major)"])
def test_uniform_blocks_are_fed(layout):
    text = ES3 + (f"{layout} uniform One {{ float unused; vec3 list[2]; mat3x2 m; }}; uniform Two {{ int n; uint u; }}"
                  " two; out vec4 o; void main() { o = vec4(list[1].y, m[2][0], float(two.n + int(two.u)) / 5.0, 1); }")
    uniforms = {"list": [0, 0, 0, 0, 0.2, 0], "m": [0, 0, 0, 0, 0.4, 0], "Two.n": -1, "u": 4}
    assert pixel_of(text, uniforms=uniforms) == [51, 102, 153, 255]


@pytest.mark.parametrize("text, expected", [
    ("#version 330\nlayout(location = 0) out vec3 o; void main() { o = vec3(0.8); }", [204, 204, 204, 255]),
    ("#version 330\nlayout(location = 1) out vec4 b; layout(location = 0) out vec4 H;"
     " void main() { H = vec4(0.8); b = H; }", [163, 163, 163, 204]),
    ("#if __VERSION__ >= 300\nout vec4 o; flat in float w;\n#else\nhighp vec4 o;\n#endif\n#if 0\n#include X\n"
     "#version 330\ngl_FragData\n#endif\nvoid main() { gl_FragColor = o = vec4(0.8 * gl_FragCoord.w); }",
     [163, 163, 163, 204]),
    ("/* A licence. */ #version 100\nvoid main() { gl_FragColor = vec4(0.8); }", [163, 163, 163, 204]),
])
def test_the_output_is_found_however_it_is_declared(text, expected):
    assert frames_of(square({"fragment": {"text": text}, "alpha": "straight"}))[0, 3, 3].tolist() == expected


def test_full_precision_runs_mediump_as_a_desktop_does():
    text = "precision mediump float; uniform float u; void main() { gl_FragColor = vec4(fract(u * 1.5)); }"
    assert pixel_of(text, uniforms={"u": 2000.4}, full_precision=True) == [153] * 4
    assert pixel_of(text, uniforms={"u": 2000.4}) == [0] * 4


def test_a_variable_that_is_never_set_is_0_as_in_webgl():
    assert pixel_of("void main() { highp vec4 sum; sum += 0.2; gl_FragColor = sum; }") == [51] * 4


def test_a_desktop_uniform_keeps_its_initializer_unless_it_is_bound():
    text = "#version 120\nuniform float a = 0.2, b = 0.2; void main() { gl_FragColor = vec4(a, b, 0, 1); }"
    assert pixel_of(text, uniforms={"b": 0.4}) == [51, 102, 0, 255]


def test_a_matrix_attribute_is_fed_by_columns():
    vertex = ("attribute vec2 p; attribute mat2 m; varying vec4 c;"
              " void main() { c = vec4(m[0], m[1]); gl_Position = vec4(p, 0.0, 1.0); }")
    shader = {"vertex": {"text": vertex}, "attributes": {"p": "corner", "m": [0.2, "life / 5", 0.6, 0.8]},
              "fragment": {"text": "varying highp vec4 c; void main() { gl_FragColor = c; }"}}
    assert frames_of(square(shader))[0, 3, 3].tolist() == [51, 102, 153, 204]
    shader["attributes"]["m"] = "random.xyz"
    assert "'m' is a mat2 and takes 4 numbers, but is given 3" in refusal(square(shader))


def test_a_sampler_array_takes_a_list_of_textures():
    textures = [{"texture": save(f"{level}.png", [[[level] * 4]])} for level in (51, 102)]
    text = ("uniform sampler2D u[3]; const highp vec2 p = vec2(0.5); void main() {"
            " gl_FragColor = vec4(texture2D(u[0], p).r, texture2D(u[1], p).r, texture2D(u[2], p).r, 1.0); }")
    scene = pass_scene({"fragment": {"text": text}, "uniforms": {"u": [*textures, "picture"]}},
                       background_image=save("back.png", [[[153, 0, 0, 255]]]))
    assert frames_of(scene)[0, 0, 0].tolist() == [51, 102, 153, 255]
    scene["passes"][0]["shader"]["uniforms"]["u"] = textures
    assert "the uniform 'u[2]' has no source" in refusal(scene)


@pytest.mark.parametrize("kind, name", [("sampler2DShadow", "shadow map"),
                                        ("isampler3D", "kind of image, sampler or double")])
def test_what_cannot_be_fed_is_refused_by_name(kind, name):
    text = ES3 + f"uniform highp {kind} sky; out vec4 o; void main() {{ o = vec4(texture(sky, vec3(1))); }}"
    for uniforms in {}, {"sky": "testcard"}:
        assert f"'sky' is a {name}, which emberbake cannot feed" in refusal(
            pass_scene({"fragment": {"text": text}, "uniforms": uniforms}))


@pytest.mark.parametrize("text, start", [
    ("#version 300 es\nin vec3 p; out vec3 next; void main() { next = 2.0 * p; }", "particle.frag:"),
    ("#version 440\nin vec4 p; layout(xfb_offset = 0) out vec4 next; void main() { gl_Position = next = p; }",
     "a.vert:2:"),
])
def test_transform_feedback_is_refused_by_name(text, start):
    message = run("new", "--shader", write("a.vert", text), code=2).stderr
    assert message.startswith(start) and "transform feedback, which emberbake cannot feed" in message


SHOW = "precision highp float; varying vec3 c; uniform float u; void main() { gl_FragColor = vec4(c, u); }"


@pytest.mark.parametrize("varying, uniform, expected", [
    (["1 - life_fraction", "age * (size + 2) / 10", "-0.2 - -0.4"], "time", [0.75, 0.2, 0.2, 0.5]),
    ("color.bgr * 0.5", "viewport.y / 10", [0.1, 0.2, 0.4, 0.8]),
    (["pixel_position / viewport", "normal.z"], {"keys": [[0, 0], [2, 1]]}, [0.6875, 0.3125, 1, 0.25]),
    ({"keys": [[0, [0, 1, 0]], [2, [1, 0, 0.8]]]}, "1e-1 * 8", [0.25, 0.75, 0.2, 0.8]),
])
def test_a_binding_takes_swizzles_arithmetic_and_tracks(varying, uniform, expected):
    scene = square({"fragment": {"text": SHOW}, "attributes": {"c": varying}, "uniforms": {"u": uniform}}, frames=2,
                   color=[0.8, 0.4, 0.2])
    assert frames_of(scene)[1, 2, 5] == pytest.approx(255 * np.array(expected), abs=0.51)


@pytest.mark.parametrize("value, message", [
    ("1 - lfe", "did you mean 'life'?"), ("position + corner", "differ in length"), ("(age", "not closed"),
    ("age *", "is missing"), ("corner.z", "does not have"), ("age age", "join sources"), ("view * 2", "only numbers"),
    ("-" * 300 + "1", "past the limit"), ({"keys": [[0, [1, 2]], [1, 3]]}, "give this one as many")])
def test_a_faulty_formula_is_refused(value, message):
    assert message in refusal(square({"fragment": {"text": SHOW}, "attributes": {"c": value}}))


def test_a_fragment_shader_alone_reads_a_particles_age_and_random_numbers():
    text = ("precision highp float; varying float v_age, v_life_fraction; varying vec4 v_random;"
            " void main() { gl_FragColor = vec4(v_age, v_life_fraction, v_random.x, 1.0); }")
    colors = frames_of(square({"fragment": {"text": text}}, frames=3))[:, 3, 3]
    assert colors[:, :2].tolist() == [[0, 0], [128, 64], [255, 128]]
    assert len(set(colors[:, 2])) == 1 and 0 < colors[0, 2] < 255


PLAIN = {"fragment": {"text": "varying highp vec4 v_color; void main() { gl_FragColor = v_color; }"}}


def test_a_shader_draws_a_trail_as_the_built_in_one_does():
    keys = {"primitive": "trail", "velocity": [2, 0], "position": [-1.5, 0], "size": 1, "antialias": False}
    built_in = square(PLAIN, 4, **keys)
    del built_in["emitters"][0]["shader"]
    expected = frames_of(built_in)
    assert (expected[-1, ..., 3] > 0).sum() >= 4
    assert abs(frames_of(square(PLAIN, 4, **keys)) - expected).max() <= 1


@pytest.mark.parametrize("shader", [PLAIN, {"fragment": {"text": ES3 + "out vec4 o; void main() { o = vec4(1); }"}}])
def test_a_soft_particle_fades_by_its_distance_from_the_solid(shader):
    wall = {"type": "box", "center": [0, 0, -1.3], "size": [9, 9, 2], "response": "none", "draw": "holdout"}
    assert frames_of(square(shader, soft=0.5, colliders=[wall]))[0, 3, 3].tolist() == pytest.approx([153] * 4, abs=1)


@pytest.mark.parametrize("y_axis, top", [("down", 0.25), ("up", 0.75)])
def test_y_up_turns_a_passs_coordinates_and_all_that_it_reads(y_axis, top):
    save("rows.png", [[[51, 0, 0, 255]], [[204, 0, 0, 255]]])
    text = ("precision highp float; varying vec2 v_uv; uniform sampler2D a, b, c; void main() { gl_FragColor = vec4("
            "v_uv.y, gl_FragCoord.y / 2.0,"
            " (texture2D(a, v_uv) + texture2D(b, v_uv) + texture2D(c, v_uv)).r / 3.0, 1); }")
    shader = {"fragment": {"text": text}, "y_axis": y_axis,
              "uniforms": {"a": "picture", "b": {"texture": "rows.png"}, "c": {"buffer": "c"}}}
    image = frames_of(pass_scene(shader, size=[1, 2], background_image="rows.png",
                                 buffers={"c": {"initial": "rows.png"}}))[0]
    assert image[0, 0].tolist() == pytest.approx([255 * top, 255 * top, 51, 255], abs=0.51)


@pytest.mark.parametrize("alpha, expected", [("premultiplied", [102, 204, 0, 102]), ("straight", [102, 82, 0, 102]),
                                             ("opaque", [102, 204, 0, 255])])
def test_alpha_says_what_a_pass_reads_and_writes(alpha, expected):
    text = "uniform sampler2D a; void main() { gl_FragColor = texture2D(a, vec2(0.5)) + vec4(0, 0.8, 0, 0); }"
    scene = pass_scene({"fragment": {"text": text}, "alpha": alpha, "uniforms": {"a": "picture"}},
                       background_image=save("back.png", [[[255, 0, 0, 102]]]))
    assert frames_of(scene)[0, 0, 0].tolist() == expected


def test_the_test_card_is_the_same_as_a_sprite_and_as_a_texture_and_has_no_symmetry():
    card = frames_of({"size": [256, 256], "frames": 1, "background_image": "testcard", "emitters": [{}]})[0]
    sprite = frames_of({"size": [256, 256], "frames": 1, "camera": {"height": 2},
                        "emitters": [{"bursts": [{"count": 1}], "size": 2, "sprite": "testcard"}]})[0]
    assert abs(card - sprite).max() <= 1
    assert all(abs(card - other).mean() > 25 for other in (card[::-1], card[:, ::-1], card.transpose(1, 0, 2)))
    assert len(np.unique(card[..., 3])) > 40
    save(Path("testcard.png"), [[[9, 9, 9, 255]]]).rename("testcard")
    assert frames_of({"size": [1, 1], "frames": 1, "background_image": "testcard", "emitters": [{}]})[0, 0, 0, 0] == 9


@pytest.mark.parametrize("line", [
    "#include ../lib/a.glsl;", "#include ../lib/a", "#include '../lib/a.glsl'", '#pragma include "../lib/a.glsl"',
    "#include <../lib/a> // why", "#pragma glslify: import('../lib/a.glsl')"])
def test_an_include_may_be_written_as_bundlers_take_it(line):
    write("lib/a.glsl", "#define A 0.4")
    write("fx/a.frag", line + "\r\nvoid main() { gl_FragColor = vec4(A); }")
    assert frames_of(pass_scene({"fragment": "fx/a.frag"}))[0, 0, 0, 3] == 102


def test_each_module_of_glslify_keeps_its_own_names():
    write("modules/tenth/index.glsl", "float part() { return 0.1; }\n#pragma glslify: export(part)")
    write("a.glsl", "float part() { return 0.3; }\n#pragma glslify: small = require(tenth)\n"
                    "float sum() { return part() + small(); }\n#pragma glslify: export(sum)")
    write("a.frag", "precision highp float;\n#pragma glslify: small = require('./a')\n"
                    "#pragma glslify: tenth = require('tenth')\nfloat part() { return 0.6; }\n"
                    "void main() { gl_FragColor = vec4(small(), 2.0 * tenth(), part(), 1.0); }")
    scene = pass_scene({"fragment": "a.frag", "include_paths": ["modules"]})
    assert frames_of(scene)[0, 0, 0].tolist() == [102, 51, 153, 255]
    edit("a.glsl", "+ small", "+ oops")
    assert "a.glsl:3:39: error" in refusal(scene)


@pytest.mark.parametrize("defines, red", [({}, 51), ({"ALONE": 1}, 102)])
def test_a_dialect_gives_the_main_that_a_condition_leaves_out(defines, red):
    text = ("void mainImage(out vec4 c, vec2 p) { c = vec4(0.2); }\n#ifdef ALONE\nout vec4 o;\n"
            "void main() { mainImage(o, vec2(0)); o *= 2.0; }\n#endif")
    assert pixel_of(text, dialect="shadertoy", defines=defines)[0] == red
