"""From a shader to its goldens in two commands, in each dialect."""
import re
from pathlib import Path

import numpy as np
import pytest
import yaml

from support import ROOT, edit, frames_of, pixels, run, write


def two_commands(*files, options=()):
    text = run("new", *(word for file in files for word in ("--shader", file)), *options).stdout
    assert run("test", write("a.yaml", text), "--update").stderr == ""
    scene = yaml.safe_load(text)
    return (scene.get("passes") or scene["emitters"])[0]["shader"]


def card(name, size=(256, 256), **keys):
    return frames_of({"size": list(size), "frames": 1, "background_image": name, "emitters": [{}], **keys})[0]


def swapping(read, start="", uv="vec2 uv", output="gl_FragColor"):
    return f"{start}varying {uv};\nvoid main() {{ {output} = {read}.gbra; }}"


# Each reads the engine's texture at the engine's coordinate, and moves the channels round.
SWAPS = {
    "glslviewer": "precision mediump float; uniform sampler2D u_tex0; uniform vec2 u_resolution;"
                  " void main() { gl_FragColor = texture2D(u_tex0, gl_FragCoord.xy / u_resolution).gbra; }",
    "three": swapping("texture2D(tDiffuse, vUv)", "#include <common>\nuniform sampler2D tDiffuse; ", "vec2 vUv"),
    "pixi": "in vec2 vTextureCoord; out vec4 finalColor; uniform sampler2D uTexture;"
            " void main() { finalColor = texture(uTexture, vTextureCoord).gbra; }",
    "love": "vec4 effect(vec4 color, Image texture, vec2 uv, vec2 pixel)"
            " { return color * Texel(texture, pixel / love_ScreenSize.xy).gbra * 1; }",
    "raylib": "#version 330\nin vec2 fragTexCoord; in vec4 fragColor; uniform sampler2D texture0; out vec4 finalColor;"
              " void main() { finalColor = fragColor * texture(texture0, fragTexCoord).gbra; }",
    "libgdx": swapping("v_color * texture2D(u_texture, v_texCoords)", "#ifdef GL_ES\nprecision mediump float;\n#endif\n"
                       "uniform sampler2D u_texture; varying vec4 v_color; ", "vec2 v_texCoords"),
    "cocos": swapping("texture2D(CC_Texture0, v_texCoord)", uv="vec2 v_texCoord"),
    "gamemaker": swapping("texture2D(gm_BaseTexture, v_vTexcoord)", uv="vec2 v_vTexcoord"),
    "defold": "#version 140\nin mediump vec2 var_texcoord0; out vec4 out_fragColor; uniform sampler2D texture_sampler;"
              " uniform fs_uniforms { mediump vec4 tint; };"
              " void main() { out_fragColor = tint * texture(texture_sampler, var_texcoord0).gbra; }",
    "fixed-function": "uniform sampler2D texture;"
                      " void main() { gl_FragColor = gl_Color * texture2D(texture, gl_TexCoord[0].xy).gbra; }",
    None: swapping("texture2D(image, coordinate)", "uniform sampler2D image; ", "vec2 coordinate"),
}
TESTED_WITH_THEIR_FORMATS = ["isf", "libretro", "slang", "windows-terminal"]  # as containers or languages
# Each is the engine's usual vertex shader, moved a quarter of the picture to the right.
SHIFT = " gl_Position.x += 0.5 * gl_Position.w; }"
VERTICES = {
    "three": "varying vec2 vUv; void main() { vUv = uv;"
             " gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);" + SHIFT,
    "love": "vec4 position(mat4 transform, vec4 vertex) { return transform * (vertex + vec4(64, 0, 0, 0)); }",
    "raylib": "#version 330\nin vec3 vertexPosition; in vec2 vertexTexCoord; in vec4 vertexColor; uniform mat4 mvp;"
              " out vec2 fragTexCoord; out vec4 fragColor; void main() { fragTexCoord = vertexTexCoord;"
              " fragColor = vertexColor; gl_Position = mvp * vec4(vertexPosition, 1.0);" + SHIFT,
    "libgdx": "attribute vec4 a_position, a_color; attribute vec2 a_texCoord0; uniform mat4 u_projTrans;"
              " varying vec4 v_color; varying vec2 v_texCoords; void main() { v_color = a_color;"
              " v_texCoords = a_texCoord0; gl_Position = u_projTrans * a_position;" + SHIFT,
    "cocos": "attribute vec4 a_position, a_color; attribute vec2 a_texCoord; varying vec4 v_fragmentColor;"
             " varying vec2 v_texCoord; void main() { v_fragmentColor = a_color; v_texCoord = a_texCoord;"
             " gl_Position = CC_PMatrix * a_position;" + SHIFT,
    "gamemaker": "attribute vec3 in_Position; attribute vec4 in_Colour; attribute vec2 in_TextureCoord;"
                 " varying vec2 v_vTexcoord; varying vec4 v_vColour; void main() { v_vColour = in_Colour;"
                 " v_vTexcoord = in_TextureCoord;"
                 " gl_Position = gm_Matrices[MATRIX_WORLD_VIEW_PROJECTION] * vec4(in_Position, 1.0);" + SHIFT,
    "defold": "attribute vec4 position; attribute vec2 texcoord0; uniform mat4 view_proj; varying vec2 var_texcoord0;"
              " void main() { var_texcoord0 = texcoord0; gl_Position = view_proj * position;" + SHIFT,
    "fixed-function": "void main() { gl_TexCoord[0] = gl_TextureMatrix[0] * gl_MultiTexCoord0;"
                      " gl_FrontColor = gl_Color; gl_Position = ftransform();" + SHIFT,
}


@pytest.mark.parametrize("dialect", SWAPS)
def test_each_dialect_is_recognised_and_draws_the_card_upright_with_its_alpha(dialect):
    shader = two_commands(write("a.glsl", SWAPS[dialect]))
    assert shader.get("dialect") == dialect and shader.get("y_axis") == (None if dialect else "up")
    expected = card("testcard")[..., [1, 2, 0, 3]]
    expected = expected[..., :3] + np.outer(1 - expected[..., 3] / 255, [48, 48, 56]).reshape(256, 256, 3)
    assert abs(pixels("golden/a/0002.png")[..., :3] - expected).max() <= 2


@pytest.mark.slow
@pytest.mark.parametrize("dialect", VERTICES)
def test_each_dialect_feeds_a_vertex_shader(dialect):
    fragment = [write("a.frag", SWAPS["three"].replace("tDiffuse", "map").replace("gbra", "rgba"))]
    assert two_commands(write("a.txt", VERTICES[dialect]), *fragment * (dialect == "three"))["dialect"] == dialect
    assert abs(pixels("golden/a/0002.png")[:, 64:] - card("testcard", background="#303038")[:, :-64]).max() <= 2


def test_every_dialect_is_tested():
    assert {path.stem for path in (ROOT / "shaders" / "dialects").glob("*.yaml")} == {
        "shadertoy", "gl-transitions", *SWAPS, *TESTED_WITH_THEIR_FORMATS} - {None}


def test_shadertoy_has_y_up_and_no_alpha_whatever_its_macros_are():
    two_commands(write("a.glsl", "#define r iResolution\n#define c iTime\nvoid mainImage(out vec4 O, vec2 U)"
                                 " { O = vec4(U / r.xy, c / 5. + 0. * texture(iChannel0, U).x, 0); }"))
    assert pixels("golden/a/0002.png")[0, 0].tolist() == [0, round(255 * 179.5 / 180), round(255 * 2 / 1.3 / 5), 255]


def test_a_transition_runs_from_one_card_to_the_other_with_its_stated_defaults():
    shader = two_commands(write("a.glsl", """
        uniform vec2 way; // = vec2(0, 1.0)
        uniform ivec2 steps /* = ivec2(8) */;
        uniform bool moves; // = true
        vec4 transition(vec2 uv) {
            return moves && dot(uv, way) * float(steps.y) < 8.0 * progress ? getToColor(uv) : getFromColor(uv);
        }"""))
    assert "uniforms" not in shader
    first, half, last = (pixels(f"golden/a/000{frame}.png") for frame in (0, 2, 4))
    assert (last == card("testcard2")).all() and (first[32:100, 32:128] == card("testcard")[32:100, 32:128]).all()
    assert (half[:128] == first[:128]).all() and (half[128:] == last[128:]).all()


def test_guesses_are_marked_and_what_the_build_would_give_is_guessed_too():
    write("game/lib/tint.glsl", "uniform vec3 u_tint;\n")
    shader = two_commands(write("game/fx/a.frag", """#include "lib/tint.glsl"
        uniform float u_elapsedTime; uniform vec2 screenSize;
        void main() {
            gl_FragColor = vec4(u_tint * gl_FragCoord.x / screenSize.x + u_elapsedTime / ${SPAN}.0 / STEPS, 1);
        }
        """))
    assert shader["uniforms"] == {"u_tint": [1, 0.6, 0.2], "u_elapsedTime": "time", "screenSize": "viewport"}
    assert (shader["include_paths"], shader["replace"], shader["defines"], shader["version"]) == (
        ["game"], {"${SPAN}": 4}, {"STEPS": 4}, "130")
    assert "u_elapsedTime: time  # a guess" in Path("a.yaml").read_text()


def test_a_guess_that_hides_the_picture_is_bettered():
    shader = two_commands(write("a.glsl", """varying vec2 v_vTexcoord; uniform float k;
        void main() { gl_FragColor = texture2D(gm_BaseTexture, v_vTexcoord + sin(20.0 * v_vTexcoord.yx) / k); }"""))
    assert shader["uniforms"]["k"] >= 12


def test_a_guess_too_small_to_see_is_bettered():
    shader = two_commands(write("a.glsl", """varying vec2 v_vTexcoord; uniform float aberration;
        void main() { gl_FragColor = texture2D(gm_BaseTexture, v_vTexcoord).gbra;
                      gl_FragColor.r = texture2D(gm_BaseTexture, v_vTexcoord + aberration / 256.0).g; }"""))
    assert shader["uniforms"]["aberration"] >= 1


@pytest.mark.slow
@pytest.mark.parametrize("loops, decoys, is_found", [(1, 9, True), (2, 9, False), (2, 1, True), (1, 40, False)])
def test_the_search_ends_after_its_tries_and_sooner_for_a_shader_with_loops(loops, decoys, is_found):
    """The picture is blank until `z` takes its ninth value. Each value before that costs a try for every uniform."""
    names = [f"k{i}" for i in range(decoys)]
    body = "for (int i = 0; i < 1; i++) sum *= 0.5; " * loops
    text = f"""varying vec2 v_vTexcoord; uniform float {', '.join(names)}, z;
        void main() {{ float sum = {' + '.join(names)}; {body}
            bool shows = z == 30.0 && {' && '.join(f'{name} == 0.5' for name in names)} && sum > 0.0;
            gl_FragColor = shows ? texture2D(gm_BaseTexture, v_vTexcoord).gbra : vec4(0); }}"""
    shader = yaml.safe_load(run("new", "--shader", write("a.glsl", text)).stdout)["emitters"][0]["shader"]
    assert shader["uniforms"]["z"] == (30 if is_found else 0.5)


def test_point_sprites_get_a_spray_of_points():
    two_commands(write("a.vert", "attribute vec3 aPos; attribute float aLife; uniform mat4 uView, uProj;"
                                 " varying float v; void main() { v = aLife;"
                                 " gl_Position = uProj * uView * vec4(aPos, 1.0); gl_PointSize = 9.0; }"),
                 write("a.frag", "varying float v; void main() { gl_FragColor = vec4(gl_PointCoord, 1.0, v); }"))
    side_by_side = 200 * 9 * 9 / 256 ** 2
    assert side_by_side / 4 < (pixels("golden/a/0002.png")[..., 2] > 70).mean() < side_by_side


def test_a_shader_that_reads_normals_gets_a_sphere():
    two_commands(write("a.vert", "varying vec3 vNormal; void main() { vNormal = normalMatrix * normal;"
                                 " gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0); }"),
                 write("a.frag", "varying vec3 vNormal; void main() { gl_FragColor = vec4(1, 0, vNormal.z, 1); }"))
    picture = pixels("golden/a/0002.png")
    radius = 128 * 3 / 15 ** 0.5  # of a unit ball from 4 away, where the view's half angle has a tangent of 1/3
    assert (picture[..., 0] == 255).sum() == pytest.approx(np.pi * radius ** 2, rel=0.02)
    assert picture[128, 128, 2] > 250 > 128 > picture[128, 128 + int(radius) - 2, 2]


@pytest.mark.parametrize("bend, facing", [("p.z += 0.2 * sin(5.0 * p.x)", None),
                                          ("p.y += 0.2 * sin(5.0 * p.z)", "plane")])
def test_a_shader_that_bends_a_surface_gets_many_triangles(bend, facing):
    two_commands(write("a.vert", f"void main() {{ vec3 p = position; {bend};"
                                 " gl_Position = projectionMatrix * modelViewMatrix * vec4(p, 1.0); }"))
    emitter = yaml.safe_load(Path("a.yaml").read_text())["emitters"][0]
    assert (emitter["mesh"]["shape"], emitter.get("facing")) == ("plane", facing)


@pytest.mark.slow
@pytest.mark.parametrize("declaration", [
    "uniform float k; // default: 0.37",
    "uniform float k; /* 0.37 */",
    "// float k = 0.37;\nuniform float k;",
    '#pragma parameter k "Amount" 0.37 0.0 1.0\nuniform float k;',
])
def test_a_default_is_found_wherever_authors_state_it_and_is_read_at_each_run(declaration):
    two_commands(write("a.glsl", declaration + "\nvoid mainImage(out vec4 c, vec2 p) { c = vec4(k, p / 320.0, 1); }"))
    assert (pixels("golden/a/0000.png")[..., 0] == round(0.37 * 255)).all()
    edit("a.glsl", "0.37", "0.6")
    assert "shader: the default of 'k' in a.glsl changed" in run("test", "a.yaml", code=1).stdout
    run("render", "a.yaml", "--range", 0, "-o", "now.png")
    assert (pixels("now.png")[..., 0] == round(0.6 * 255)).all()


def test_a_defold_material_gives_its_constants():
    write("a.material", 'fragment_program: "/fx/a.fp"\nfragment_constants {\n  name: "wash"\n'
                        "  type: CONSTANT_TYPE_USER\n  value {\n    x: 0.25\n    z: 0.75\n    w: 1.0\n  }\n}\n")
    shader = two_commands(write("a.fp", "varying mediump vec2 var_texcoord0; uniform lowp sampler2D texture_sampler;"
                                        " uniform lowp vec4 wash;"
                                        " void main() {"
                                        " gl_FragColor = wash * texture2D(texture_sampler, var_texcoord0); }"))
    assert shader["uniforms"] == {"wash": [0.25, 0, 0.75, 1]}


def test_a_defold_materials_tint_wins_over_the_built_in_one():
    write("a.material", 'fragment_program: "/a.fp"\nfragment_constants {\n  name: "tint"\n'
                        "  type: CONSTANT_TYPE_USER\n  value {\n    z: 1.0\n    w: 1.0\n  }\n}\n")
    assert two_commands(write("a.fp", SWAPS["defold"]))["uniforms"] == {"tint": [0, 0, 1, 1]}


def test_a_packed_vector_is_guessed_by_the_names_of_its_parts():
    text = """uniform vec3 u_data; varying vec2 v_texCoord;
        void main() { float gamma = u_data.x; float seconds = u_data[1]; int levels = int(u_data.b);
            vec4 color = pow(texture2D(CC_Texture0, v_texCoord + 0.02 * sin(seconds)), vec4(gamma));
            gl_FragColor = floor(color * float(levels)) / float(levels); }"""
    assert two_commands(write("a.glsl", text))["uniforms"] == {"u_data": [2.2, "time", 8]}


def test_a_name_that_says_nothing_is_guessed_by_its_use():
    text = """uniform float a, b, c; varying vec2 v_texCoord;
        void main() { vec4 sum = vec4(0); for (float i = -c; i <= c; i++)
            sum += texture2D(CC_Texture0, v_texCoord + 4.0 * i / vec2(a, b)); gl_FragColor = sum / sum.a; }"""
    shader = yaml.safe_load(run("new", "--shader", write("a.glsl", text)).stdout)["emitters"][0]["shader"]
    assert shader["uniforms"] == {"a": "viewport.x", "b": "viewport.y", "c": 3}


def test_numbered_places_differ_and_a_gradients_stops_rise():
    text = """uniform vec2 point1, point2; uniform float stops[3]; varying vec2 v_texCoord;
        void main() { float t = distance(v_texCoord, point1) + distance(v_texCoord, point2) - 0.5;
            gl_FragColor = vec4(smoothstep(stops[0], stops[1], t), smoothstep(stops[1], stops[2], t), 1.0 - t, 1); }"""
    uniforms = two_commands(write("a.glsl", text), options=["--dialect", "cocos"])["uniforms"]
    assert uniforms["stops"] == [0, 0.5, 1] and uniforms["point1"] != uniforms["point2"]


def test_a_percentage_is_guessed_as_one():
    text = "uniform float k;" + SWAPS["cocos"].replace(".gbra", " + k / 100.0 * vec4(1, 0, 0, 0)")
    assert two_commands(write("a.glsl", text))["uniforms"] == {"k": 40}


NAME_RULES = yaml.load((ROOT / "data" / "shader_names.yaml").read_text(), yaml.BaseLoader)
TERM = r"(=[a-z]+|@?[a-z0-9]+\$?)"
PLACEHOLDERS = {"<color>": "[1, 1, 1, 1]", "<card color>": "[1, 1, 1, 1]", "<color table>": "testlut16",
                "<main texture>": "testcard"}


def spliced(values):
    return [values] if isinstance(values, str) else [value for item in values for value in spliced(item)]


@pytest.mark.parametrize("section", ["uniforms", "attributes"])
def test_each_name_rule_is_well_formed_and_no_rule_for_any_name_hides_it(section):
    closed = set()
    for row in NAME_RULES[section]:
        assert {"types", "values"} <= set(row) <= {"types", "names", "values", "in_pass"}, row
        assert spliced(row["values"]) and spliced(row.get("in_pass", "1")), row
        assert re.fullmatch(f"{TERM}([ +]{TERM})*", row.get("names", "any")), row
        assert not closed & set(row["types"].split()), row
        closed |= set() if "names" in row else set(row["types"].split())
    assert section == "attributes" or closed >= {"bool", "int", "float", "mat4"}  # the guesses rely on these


def shader_that_reads(section, kind, value):
    """One whose input `a` has that type and value, and is not optimised away."""
    value = PLACEHOLDERS.get(value, value)
    if kind == "vec3" and value.count(",") == 3:  # as the guesses shorten it
        value = value.rpartition(",")[0] + "]"
    place = "vec2(0)" if kind == "sampler2D" else "vec3(1)"
    number = f"texture(a, {place}).x" if "sampler" in kind else "a[0][0]" if "mat" in kind else "float(a)"
    kind = f"highp {kind}" if "sampler" in kind else kind
    return {"vertex": {"text": f"#version 300 es\n{'uniform' if section == 'uniforms' else 'in'} {kind} a;"
                               f" void main() {{ gl_Position = vec4({number}); }}"},
            section: {"a": yaml.safe_load(value)}}


@pytest.mark.parametrize("section", ["uniforms", "attributes"])
@pytest.mark.parametrize("holder", ["emitters", "passes"])
def test_each_value_of_a_name_rule_can_be_bound_to_its_types(section, holder):
    key = "in_pass" if holder == "passes" else "values"
    pairs = sorted({(kind, value) for row in NAME_RULES[section] for kind in row["types"].split()
                    for value in spliced(row.get(key, row["values"]))})
    fragment = {"text": "#version 300 es\nout highp vec4 color; void main() { color = vec4(1); }"}
    for start in range(0, len(pairs), 32):
        items = [{"shader": {**shader_that_reads(section, *pair), "fragment": fragment}}
                 for pair in pairs[start:start + 32]]
        run("check", write("a.yaml", yaml.safe_dump({"size": [8, 8], "frames": 1, "emitters": [{}], holder: items})))


def test_gamemakers_regions_are_passed_over_and_keep_their_lines():
    text = "#region the author's part\n" + SWAPS["gamemaker"] + "\n\t#endregion -- part --\n"
    two_commands(write("a.fsh", text))
    assert run("new", "--shader", write("b.fsh", text + "oops"), code=2).stderr.startswith("b.fsh:5:")


def test_an_editors_lines_are_passed_over_in_a_scenes_shader():
    text = ('#iChannel0 "file://a.png"\n#iChannel0::MinFilter "Nearest"\n#iChannel9 "self"\n#iKeyboard\n'
            "#StrictCompatibility\n#iUniform float unused = 1.0 in {0.0, 2.0}\n"
            "void mainImage(out vec4 O, vec2 U) { O = texture(iChannel0, U / 99.); }")
    write("a.glsl", text)
    warnings = run("check", write("a.yaml", "passes: [shader: {dialect: shadertoy, fragment: a.glsl}]")).stderr
    assert warnings.startswith("a.glsl:1:1: warning: a scene does not follow this line") and warnings.count("\n") == 1


@pytest.mark.parametrize("color, expected", [
    ("packDepthToRGBA(float(0x4080c0) / 16777216.0).rgb", [64, 128, 192]),
    ("vec3(unpackRGBAToDepth(packDepthToRGBA(0.2)), viewZToPerspectiveDepth(-2.0, 1.0, 6.0), 0)", [51, 153, 0]),
])
def test_threes_depth_is_packed_with_the_high_byte_first(color, expected):
    text = f"#include <packing>\nvoid main() {{ gl_FragColor = vec4({color}, 1); }}"
    picture = card("testcard", passes=[{"shader": {"dialect": "three", "fragment": {"text": text}}}])
    assert picture[0, 0, :3].tolist() == expected


def test_a_shadertoy_channel_that_is_read_with_a_vec3_gets_a_cube_map():
    text = "void mainImage(out vec4 O, vec2 U) { O = texture(iChannel0, U) * texture(iChannel1, vec3(U, 9)); }"
    scene = run("new", "--shader", write("a.glsl", text)).stdout
    assert "iChannel1: testcube" in scene and "iChannel0: testcube" not in scene
    run("test", "a.glsl", "--size", "8x8", "--update")
    run("test", "a.glsl", "--size", "8x8")


def test_an_input_that_cannot_be_fed_is_the_error_though_earlier_versions_do_not_compile():
    text = "uniform lowp sampler2DShadow sky; out vec4 color; void main() { color = vec4(texture(sky, vec3(1u))); }"
    assert "'sky' is a shadow map" in run("new", "--shader", write("a.glsl", text), code=2).stderr


def test_a_sampler_gets_the_picture_that_its_name_asks_for():
    names = {"u_lut": "testlut16", "palette": "testramp", "normalMap": "testnormals", "noiseTex": "testnoise"}
    reads = " + ".join(f"texture2D({name}, v_texCoord)" for name in names)
    shader = two_commands(write("a.glsl", f"uniform sampler2D {', '.join(names)};"
                                + swapping(f"(texture2D(CC_Texture0, v_texCoord) + 0.05 * ({reads}))",
                                           uv="vec2 v_texCoord")))
    assert {name: value["texture"] if isinstance(value, dict) else value
            for name, value in shader["uniforms"].items()} == names


@pytest.mark.parametrize("name, side, columns", [("testlut16", 16, 16), ("testlut32", 32, 32), ("testlut64", 64, 8)])
def test_each_colour_table_has_the_usual_layout(name, side, columns):
    table = card(name, (side * columns, side * side // columns))[..., :3]
    cube = table.reshape(side // columns, side, columns, side, 3).transpose(0, 2, 1, 3, 4).reshape(side, side, side, 3)
    blue, green, red = np.indices((side,) * 3) / (side - 1)
    assert abs(cube - 255 * np.stack([0.1 + 0.9 * red ** 0.5, 0.05 + 0.85 * green, 0.55 * blue], -1)).max() <= 1


def test_the_normal_map_has_unit_normals():
    assert abs(np.linalg.norm(card("testnormals")[..., :3] / 127.5 - 1, axis=-1) - 1).max() < 0.01


def test_statics_green_repeats_its_red_as_shadertoy_expects():
    text = """void mainImage(out vec4 O, vec2 U) { float red = texture(iChannel0, U / 256.).x;
        O = vec4(abs(red - texture(iChannel0, (U + vec2(37, 17)) / 256.).y), red, 0, 1); }"""
    picture = card("testcard", passes=[{"shader": {"dialect": "shadertoy", "fragment": {"text": text},
                                                   "uniforms": {"iChannel0": {"texture": "teststatic",
                                                                              "wrap": "repeat"}}}}])
    assert picture[..., 0].max() == 0 and picture[..., 1].std() == pytest.approx(255 / 12 ** 0.5, rel=0.03)


def test_cocos2d_objc_has_names_of_its_own():
    shader = two_commands(write("a.vsh", "void main() { gl_Position = cc_Position; cc_FragTexCoord1 = cc_TexCoord1; }"),
                          write("a.fsh", "void main() { gl_FragColor = texture2D(cc_MainTexture, cc_FragTexCoord1); }"))
    assert shader["dialect"] == "cocos"
    assert abs(pixels("golden/a/0002.png") - card("testcard", background="#303038")).max() <= 2


def test_paths_start_from_the_scenes_folder_and_the_shader_is_never_overwritten():
    write("my fx/a: b.glsl", SWAPS["cocos"])
    run("new", "--shader", "my fx/a: b.glsl", "-o", "tests/a.yaml")
    run("check", "tests/a.yaml", "--portable")
    assert "the shader itself" in run("new", "--shader", "my fx/a: b.glsl", "-o", "my fx/a: b.glsl", "--overwrite",
                                      code=2).stderr


def test_a_shader_that_does_not_compile_still_gets_its_scene():
    result = run("new", "--shader", write("a.glsl", "\n" + SWAPS["cocos"].replace("gbra", "oops")), code=2)
    assert result.stderr.startswith("a.glsl:3:")
    edit("a.glsl", "oops", "gbra")
    run("test", write("a.yaml", result.stdout), "--update")


@pytest.mark.parametrize("text, options, message", [
    ("shader_type canvas_item;", [], "Godot's shading language"),
    ("@fragment fn main() -> @location(0) vec4<f32> {}", [], "this is WGSL"),
    ("layout(local_size_x = 8) in;", [], "compute"),
    ("void main() {}", ["--dialect", "pixie"], "did you mean 'pixi'?"),
    ("void main() {}", ["--shader", "a.glsl"], "both fragment shaders"),
    ("void main() {}", ["smoke"], "either a preset"),
])
def test_what_is_no_glsl_program_is_refused(text, options, message):
    result = run("new", "--shader", write("a.glsl", text), *options, code=2)
    assert message in result.stderr and result.stdout == ""
