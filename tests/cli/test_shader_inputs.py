"""Textures, instances and outputs of a user's shader, against arithmetic done here."""
from pathlib import Path

import numpy as np
import pytest

from support import edit, frames_of, run, save, write

RANDOM = np.random.default_rng(28)


def noise(name, height, width):
    """An opaque image of random levels. Returns its colours."""
    levels = RANDOM.integers(0, 256, (height, width, 3))
    save(name, np.dstack([levels, np.full((height, width), 255)]))
    return levels


def program(declarations, body, uniforms, **keys):
    text = f"#version 300 es\nprecision highp float; {declarations} out vec4 o; void main() {{ {body} }}"
    return {"fragment": {"text": text}, "uniforms": uniforms, **keys}


def check(declarations, uniforms, expected, before=(), buffers=None, **keys):
    """Each key of `expected` is a vec3 in GLSL, which gets a column of the image; its value is in levels."""
    body = "".join(f"if (int(gl_FragCoord.x) == {i}) o = vec4({code}, 1); " for i, code in enumerate(expected))
    scene = {"size": [16, 4], "frames": 1, "buffers": buffers or {},
             "passes": [*before, {"shader": program(declarations, "o = vec4(0); " + body, uniforms, **keys)}]}
    row = frames_of(scene)[0, 0, :, :3]
    for found, (code, levels) in zip(row, expected.items()):
        assert np.abs(found - levels).max() <= 1, f"{code} gives {found}"


def copy_of(file, **keys):
    return {**keys, "shader": program("uniform highp sampler2D s;", "o = texelFetch(s, ivec2(gl_FragCoord), 0);",
                                      {"s": {"texture": file}})}


@pytest.mark.parametrize("y_axis", ["down", "up"])
def test_each_sampler_reads_in_its_own_way(y_axis):
    file, picture = noise("file.png", 4, 8), noise("picture.png", 4, 16)
    if y_axis == "up":
        file, picture = file[::-1], picture[::-1]
    uniforms = {
        "mips": {"texture": "file.png", "mipmaps": True}, "flipped": {"texture": "file.png", "flip": True},
        "edged": {"texture": "file.png", "wrap": "border"}, "own": {"buffer": "b"},
        "other": {"buffer": "b", "filter": "linear", "wrap": "border", "mipmaps": True},
        "seen": "picture", "blurred": {"buffer": "picture", "mipmaps": True}, "unread": {"texture": "file.png"},
        "sizes": [{"size_of": "unread"}, 1, {"size_of": "seen"}, 2, {"size_of": "own"}, 3]}
    check("uniform highp sampler2D mips, flipped, edged, own, other, seen, blurred; uniform vec3 sizes[3];", uniforms, {
        "textureLod(mips, vec2(0.3), 3.0).rgb": file.mean((0, 1)),
        "textureLod(mips, vec2(0.125, 0.25), 1.0).rgb": file[:2, :2].mean((0, 1)),
        "texelFetch(flipped, ivec2(1, 0), 0).rgb": file[3, 1],
        "textureLod(edged, vec2(0, 0.125), 0.0).rgb": file[0, 0] / 2,
        "textureLod(edged, vec2(2), 0.0).aaa": 0,
        "textureLod(own, vec2(1.1, 0.1), 9.0).rgb": file[0, 0],
        "textureLod(other, vec2(1, 0.125), 0.0).rgb": file[0, 7] / 2,
        "textureLod(other, vec2(0.5), 9.0).rgb": file.mean((0, 1)),
        "textureLod(seen, vec2(-1), 9.0).rgb": picture[0, 0],
        "textureLod(blurred, vec2(0.5), 9.0).rgb": picture.mean((0, 1)),
        "sizes[0] / 25.5": [80, 40, 10], "sizes[1] / 25.5": [160, 40, 20], "sizes[2] / 25.5": [80, 40, 30],
    }, [copy_of("file.png", target="b"), copy_of("picture.png")],
        {"b": {"size": [8, 4], "filter": "nearest", "wrap": "repeat"}}, y_axis=y_axis)


def test_half_and_srgb_buffers_round_as_their_formats_do():
    def decoded(level):
        return ((level / 255 + 0.055) / 1.055) ** 2.4

    file = noise("file.png", 1, 1).clip(20)
    save("file.png", np.dstack([file, [[255]]]))
    fill = program("", "o = vec4(0.2, 1025.25, -3, 0.3);", {})
    level = round(255 * (1.055 * 0.2 ** (1 / 2.4) - 0.055))
    check("uniform highp sampler2D h, s, i;", {name: {"buffer": name} for name in "hsi"}, {
        "(texture(h, vec2(0)).gbb - vec3(1024.5, -3.2, -3.2))": [127.5, 51, 51],
        "(texture(s, vec2(0)).rgb - vec3(0.2, 0.8, -0.2)) * vec3(100, 1, 1)": [25500 * (decoded(level) - 0.2), 51, 51],
        "texture(i, vec2(0)).rgb": 255 * decoded(file[0, 0]),
    }, [{"target": "h", "shader": fill}, {"target": "s", "shader": fill}],
        {"h": {"format": "half"}, "s": {"format": "srgb"}, "i": {"format": "srgb", "initial": "file.png"}})


def test_a_program_has_all_the_drivers_units_and_an_unread_texture_takes_none():
    colors = [noise(f"{i}.png", 1, 1)[0, 0] for i in range(32)]
    uniforms = {f"s{i}": {"texture": f"{i % 32}.png"} for i in range(250)}
    total = " + ".join(f"texture(s{i}, vec2(0)).rgb" for i in range(32))
    check(f"uniform highp sampler2D {', '.join(uniforms)};", uniforms,
          {f"({total}) / 32.0": np.mean(colors, 0), "texture(s31, vec2(0)).rgb": colors[31]})


@pytest.mark.parametrize("y_axis", ["down", "up"])
def test_cube_maps_and_volumes_lie_as_gl_specifies(y_axis):
    strip = noise("strip.png", 2, 12)
    faces = [strip[:, 2 * i:2 * i + 2] for i in range(6)]
    cross = np.zeros((6, 8, 3), int)
    for face, (row, column) in zip(faces, [(1, 2), (1, 0), (0, 1), (2, 1), (1, 1), (1, 3)]):
        cross[2 * row:2 * row + 2, 2 * column:2 * column + 2] = face
    save("cross.png", cross)
    save("column.png", np.vstack(faces))

    # From the table "Selection of cube map images": the directions that have s = 3/4 and t = 1/4 on each face.
    ways = ["2, 1, -1", "-2, 1, 1", "1, 2, -1", "1, -2, 1", "1, 1, 2", "-1, 1, -2"]
    expected = {f"(texture(a, vec3({way})) + texture(b, vec3({way})) + texture(c, vec3({way}))).rgb / 3.0": face[0, 1]
                for way, face in zip(ways, faces)}
    expected["texture(v, vec3(0.75, 0.25, 0.5)).rgb"] = (faces[2][0, 1] + faces[3][0, 1]) / 2
    expected["texture(layers, vec3(0.75, 0.25, 4)).rgb"] = faces[4][int(y_axis == "up"), 1]
    expected["vec3(side, 0) / 25.5"] = [20, 20, 0]
    expected["texture(card, vec3(2, 1, 2)).rgb"] = 255 * (0.5 + 0.45 * np.array([2, 1, 2]) / 3)
    expected["texture(card, vec3(-2, 2, -1)).rgb"] = 255 * (0.5 + 0.45 * np.array([-2, 2, -1]) / 3)
    files = {"a": "strip.png", "b": "cross.png", "c": "column.png", "v": "strip.png", "layers": "column.png"}
    check("uniform highp samplerCube a, b, c, card; uniform highp sampler3D v; uniform highp sampler2DArray layers; "
          "uniform vec2 side;",
          {**{name: {"texture": file} for name, file in files.items()}, "card": "testcube", "side": {"size_of": "b"}},
          expected, y_axis=y_axis)


def test_a_dialect_declares_a_channel_to_suit_what_is_bound_to_it():
    file = noise("file.png", 1, 6)
    text = ("void mainImage(out vec4 c, vec2 p) "
            "{ c = p.x < 1.0 ? texture(iChannel0, vec3(0, -1, 0)) : texture(iChannel1, vec3(0.9, 0.1, 0.3)); }")
    uniforms = {"iChannel0": {"texture": "file.png", "type": "cube", "filter": "nearest"}, "iChannel1": "testvolume"}
    shader = {"dialect": "shadertoy", "fragment": {"text": text}, "uniforms": uniforms}
    row = frames_of({"size": [2, 1], "frames": 1, "passes": [{"shader": shader}]})[0, 0, :, :3]
    assert np.abs(row - [file[0, 3], 127.5 * np.array([0.9, 0.1, 0.3])]).max() <= 1


@pytest.mark.parametrize("declaration, value, message", [
    ("samplerCube s", "{texture: testramp, type: 3d}", "'s' is a samplerCube, and is given `type: 3d`"),
    ("samplerCube s", "testlut16", "testlut16 is 256 x 16; it needs six square faces"),
    ("samplerCube s", "picture", "a samplerCube cannot read a buffer or the picture"),
    ("vec2 s", "{size_of: t}", "'s' is given the size of 't', but no texture or buffer is bound to that"),
])
def test_a_texture_that_does_not_suit_is_refused(declaration, value, message):
    color = "s.xyxy" if "vec2" in declaration else "textureCube(s, vec3(1))"
    text = f"precision highp float; uniform {declaration}; void main() {{ gl_FragColor = {color}; }}"
    write("s.yaml", f"passes:\n- shader: {{fragment: {{text: '{text}'}}, uniforms: {{s: {value}}}}}")
    errors = run("check", "s.yaml", code=2).stderr
    assert "s.yaml:2:" in errors and message in errors


def test_each_instance_is_drawn_and_new_asks_for_several():
    write("s.vert", "#version 300 es\nin vec2 pos; flat out float n; void main() { n = float(gl_InstanceID); "
                    "gl_Position = vec4((pos.x + 2.0 * n - 3.0) / 4.0, pos.y, 0, 1); }")
    write("s.frag", "#version 300 es\nprecision highp float; flat in float n; out vec4 o; "
                    "void main() { o = vec4(n + 1.0) / 5.0; }")
    shader = {"vertex": "s.vert", "fragment": "s.frag", "attributes": {"pos": "corner_position"}}
    scene = {"size": [4, 1], "frames": 1, "background": "transparent", "passes": [{"shader": shader}]}
    assert frames_of(scene)[0, 0, :, 0].tolist() == [51, 0, 0, 0]
    assert "gl_InstanceID, which is always 0" in run("check", "scene.json").stderr
    shader["instances"] = 3
    assert frames_of(scene)[0, 0, :, 0].tolist() == [51, 102, 153, 0]
    assert "instances: 4" in run("new", "--shader", "s.vert", "--shader", "s.frag").stdout


LAYERS = """#version 330
in vec2 uv;
layout(location = 0) out vec3 paint;
layout(location = 2)
    out vec2 motion;
layout(location = 3) out uint ids[2];
void main() { paint = vec3(uv, 0); motion = vec2(0.2, -uv.x); ids[0] = 7u; ids[1] = 90u; }
"""
OLD_LAYERS = "#version 120\nvoid main() { gl_FragData[0] = vec4(1); gl_FragData[1] = vec4(0.2, 0.4, 0.6, 1); }"


def test_output_chooses_the_colour_that_is_drawn():
    def drawn(text, output):
        shader = {"fragment": {"text": text}, "output": output, "attributes": {"uv": [-0.8, 1]}}
        return frames_of({"size": [1, 1], "frames": 1, "passes": [{"shader": shader}]})[0, 0, 0].tolist()

    assert drawn(LAYERS, 2) == [51, 204, 0, 255]
    assert drawn(LAYERS, 4) == [90, 0, 0, 255]
    assert drawn(OLD_LAYERS, 1) == [51, 102, 153, 255]
    edit("scene.json", '"output": 1', '"output": 2')
    assert "no colour output at location 2" in run("check", "scene.json", code=2).stderr


@pytest.mark.parametrize("target", ["s.yaml", "s.frag"])
def test_each_colour_output_has_goldens(target):
    write("s.frag", LAYERS)
    write("s.yaml", "{frames: 1, passes: [{shader: {fragment: s.frag, attributes: {uv: uv}}}]}")
    test = ("test", target, "--size", "8x8")
    run(*test, "--update")
    write("s.frag", LAYERS.replace("-uv.x", "-0.9 * uv.x"))
    failure = run(*test, code=1).stdout
    assert ", output motion: " in failure and "ids" not in failure
    write("s.frag", LAYERS.replace("layout(location = 3) out uint", "uint"))
    assert "the colour output ids[1] is gone" in run(*test, code=1).stdout

    # These goldens lack an output, as a release's do.
    run(*test, "--update")
    assert not list(Path("golden").rglob("*output3*"))
    write("s.frag", LAYERS)
    assert "the colour output ids[0] has no golden" in run(*test).stderr


def test_inputs_link_with_the_built_in_vertex_stage_whatever_their_qualifiers():
    text = """#version 330
        #extension GL_ARB_separate_shader_objects : enable
        smooth in vec2 v_uv; noperspective centroid in float a; flat in ivec2 b; layout(location = 5) in float c;
        in Block { smooth vec2 d; mat2 e; } block; out vec4 o;
        void main() { o = vec4(v_uv.x * a, float(b.y) * c, block.d.y * block.e[1][0], 1); }"""
    attributes = {"a": 0.8, "b": [1, 4], "c": 0.1, "d": "uv", "e": [0, 0, 0.4, 0]}
    shader = {"fragment": {"text": text}, "attributes": attributes}
    scene = {"size": [2, 1], "frames": 1, "passes": [{"shader": shader}]}
    assert frames_of(scene)[0, 0].tolist() == [[51, 102, 51, 255], [153, 102, 51, 255]]


@pytest.mark.parametrize("dialect, repeats", [("raylib", True), ("none", False)])
def test_a_sprite_is_read_as_its_dialect_says_and_has_its_true_size(dialect, repeats):
    file = noise("file.png", 2, 4)
    text = ("#version 330\nuniform sampler2D s; uniform vec2 sSize; out vec4 o; "
            "void main() { o = vec4(texture(s, vec2(1.125, 0.25)).r, sSize / 25.5, 1); }")
    shader = {"dialect": dialect, "fragment": {"text": text}, "uniforms": {"s": "texture", "sSize": {"size_of": "s"}}}
    emitter = {"bursts": [{"count": 1}], "size": 2, "sprite": {"texture": "file.png"}, "shader": shader}
    middle = frames_of({"size": [8, 8], "frames": 1, "emitters": [emitter]})[0, 4, 4]
    assert middle.tolist() == [file[0, 0 if repeats else 3, 0], 40, 20, 255]
    assert "sSize: {size_of: s}" in run("new", "--shader", write("s.frag", text)).stdout
