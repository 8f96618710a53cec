"""Files that name a shader's passes and inputs. Each shader here writes what it is fed, so the pixels are known."""
import json
import os
import subprocess

import numpy as np
import pytest

from support import edit, pixels, run, save, verdicts, write

RED, GREEN, BLUE, WHITE = (255, 0, 0), (0, 255, 0), (0, 0, 255), (255, 255, 255)


def drawn(path, *options, size=(8, 4), frames=1):
    """The colours of each frame, and the warnings."""
    width, height = size
    result = run("render", path, "-o", "-", "--size", f"{width}x{height}", "--frames", frames, "--quiet", *options,
                 text=False)
    colors = np.frombuffer(result.stdout, np.uint8).reshape(frames, height, width, 4)[..., :3]
    return colors.astype(int), result.stderr.decode()


def report(*rows):
    """GLSL for a colour: the pixel `x` from the left has the numbers of that row, in levels."""
    return "vec4((" + "".join(f"x == {i} ? vec3({row}) : " for i, row in enumerate(rows)) + "vec3(0)) / 255.0, 1)"


def corners(path):
    return save(path, [[RED, GREEN], [BLUE, WHITE]])


# ISF

def isf(code, **keys):
    return f"/*{json.dumps(keys, indent=1)}*/\nvoid main() {{ int x = int(gl_FragCoord.x); {code} }}\n"


def test_an_isf_has_its_inputs_buffers_and_files():
    corners("lut.png")
    write("a.fs", isf(f"""
        if (PASSINDEX == 0) gl_FragColor = vec4(1000.0 + RENDERSIZE, 0, 1);
        else if (PASSINDEX == 1) gl_FragColor = IMG_THIS_PIXEL(count) + 1.0 / 255.0;
        else gl_FragColor = {report("amount, mode, on", "place, 100.0 * tint.g", "IMG_SIZE(part), FRAMEINDEX",
                                    "IMG_THIS_PIXEL(part).xy - 1000.0, 255.0 * IMG_THIS_PIXEL(count).x",
                                    "255.0 * IMG_PIXEL(lut, vec2(0.5))", "255.0 * IMG_NORM_PIXEL(inputImage, vec2(1))",
                                    "IMG_SIZE(inputImage), 300.0 * TIMEDELTA")};""",
                      INPUTS=[{"NAME": "amount", "TYPE": "float", "MIN": 2, "MAX": 10},
                              {"NAME": "mode", "TYPE": "long", "VALUES": [7, 9]},
                              {"NAME": "on", "TYPE": "bool", "DEFAULT": 1},
                              {"NAME": "place", "TYPE": "point2D", "DEFAULT": [3, 4]},
                              {"NAME": "tint", "TYPE": "color", "DEFAULT": [0, 0.5, 0, 1]},
                              {"NAME": "inputImage", "TYPE": "image"}, {"NAME": "song", "TYPE": "audioFFT"}],
                      IMPORTED={"lut": {"PATH": "lut.png"}},
                      PASSES=[{"TARGET": "part", "FLOAT": True, "WIDTH": "floor($WIDTH / 3) + $amount",
                               "HEIGHT": "max(1, -(2 - $HEIGHT) * 1.6)"}, {"TARGET": "count", "PERSISTENT": True}, {}]))
    frames, warnings = drawn("a.fs", "--texture", "lut.png", frames=2)
    assert frames[1, 0, :7].tolist() == [[6, 7, 1], [3, 4, 50], [8, 3, 1], [8, 3, 2], [*BLUE], [*GREEN], [8, 4, 10]]
    assert frames[0, 0, 6, 2] == 0
    assert "no sound for 'song'" in warnings and warnings.count("warning") == 1
    assert drawn("a.fs", "--set", "params.amount=9")[0][0, 0, 2, 0] == 11


# libretro

def glsl_pass(*rows, names=""):
    return f"""#pragma parameter GAIN "Gain" 1.0 0.0 40.0 0.5
        #if defined(VERTEX)
        attribute vec4 VertexCoord; attribute vec2 TexCoord; uniform mat4 MVPMatrix; varying vec2 uv;
        void main() {{ gl_Position = MVPMatrix * VertexCoord; uv = TexCoord; }}
        #elif defined(FRAGMENT)
        uniform sampler2D Texture; uniform vec2 InputSize, TextureSize, OutputSize; uniform int FrameCount;
        uniform float GAIN; varying vec2 uv; {names}
        void main() {{ int x = int(gl_FragCoord.x); gl_FragColor = {report(*rows) if rows[1:] else rows[0]}; }}
        #endif""".replace("\n        ", "\n")


def test_a_glslp_has_retroarchs_sizes_and_textures():
    save("game.png", [[RED, GREEN, BLUE], [WHITE, RED, GREEN]])
    corners("art/lut.png")
    write("grow.glsl", glsl_pass("GAIN * texture2D(s_p, uv)", names="uniform sampler2D s_p;").replace("Texture;", "a;"))
    write("count.glsl", glsl_pass("texture2D(FeedbackTexture, vec2(0.1)) + 1.0 / 255.0",
                                  names="uniform sampler2D FeedbackTexture;"))
    write("last.glsl", glsl_pass(
        "InputSize, TextureSize.x", "Pass1InputSize, OutputSize.x", "Pass1TextureSize / 8.0, OrigTextureSize.y / 8.0",
        "texture2D(GrownTexture, vec2(8.5, 0.5) / 1024.0)", "255.0 * texture2D(LUT, vec2(1.25, 0.75))",
        "255.0 * texture2D(PassPrev3Texture, vec2(0.5, 1.5) / 256.0)",
        "FrameCount, 255.0 * texture2D(Texture, uv).r, GAIN",
        "2.0 * gl_FragCoord.y, 200.0 * uv.y * TextureSize.y / InputSize.y, 255.0 * texture2D(Texture, uv - 1.0).a",
        names="uniform sampler2D GrownTexture, PassPrev3Texture, LUT;"
              "uniform vec2 Pass1InputSize, Pass1TextureSize, OrigTextureSize;"))
    write("root.glslp", """shaders = "3"  # a comment
        shader0 = grow.glsl
        alias0 = Grown
        scale_type0 = source
        scale0 = 3.2
        float_framebuffer0 = true
        shader1 = "count.glsl"
        scale_type_x1 = viewport
        scale_x1 = 0.7
        scale_type_y1 = absolute
        scale_y1 = 3
        feedback_pass = 1
        shader2 = last.glsl
        frame_count_mod2 = 2
        textures = "LUT"
        LUT = nowhere.png
        LUT_wrap_mode = repeat
        GAIN = 5""")
    write("art/mine.glslp", '#reference "../root.glslp"\nLUT = lut.png\nGAIN = 30\nGAIN = 2\nGIAN = 1\n')
    frames, warnings = drawn("art/mine.glslp", "--texture", "game.png", frames=4)
    assert frames[3, 0].tolist() == [[5, 3, 8], [9, 6, 8], [128, 128, 32], [0, 0, 30], [*BLUE], [*WHITE],
                                     [1, 4, 30], [7, 25, 0]]
    assert warnings.startswith("art/mine.glslp:5:8: warning: 'GIAN' is no key") and warnings.count("warning") == 1


def slang_pass(color, names="", members=""):
    return f"""#version 450
        layout(std140, set = 0, binding = 0) uniform UBO {{ mat4 MVP; vec4 SourceSize, OutputSize; {members} }};
        #pragma stage vertex
        layout(location = 0) in vec4 Position; layout(location = 1) in vec2 TexCoord; layout(location = 0) out vec2 uv;
        void main() {{ gl_Position = MVP * Position; uv = TexCoord; }}
        #pragma stage fragment
        layout(location = 0) in vec2 uv; layout(location = 0) out vec4 color;
        layout(set = 0, binding = 1) uniform sampler2D Source;
        {names}
        void main() {{ int x = int(uv.x * OutputSize.x); color = {color}; }}""".replace("\n        ", "\n")


def test_a_slangp_has_aliases_feedback_and_history():
    write("sum.slang", slang_pass("texture(SumFeedback, uv) + 20.0",
                                  "#pragma name Sum\n#pragma format R16G16B16A16_SFLOAT\n"
                                  "layout(binding = 2) uniform sampler2D SumFeedback;"))
    write("common.inc", '#pragma parameter GAIN "Gain" 3 0 9\n')
    write("last.slang", slang_pass(
        report("SourceSize.xy, GAIN", "SumSize.xy, 1.0 / SumSize.z", "OutputSize.xy, FinalViewportSize.x",
               "texture(Sum, uv).r, texture(PassFeedback0, uv).r, FrameCount",
               "255.0 * texture(Original, vec2(20.5 / 72.0, 0.87))",
               "255.0 * texture(OriginalHistory2, vec2(22.5 / 72.0, 0.87))",
               "255.0 * texture(OriginalHistory2, vec2(16.5 / 72.0, 0.87))"),
        '#include "common.inc"\n' + "".join(f"layout(binding = {i}) uniform sampler2D {name};" for i, name in
                                            enumerate(["Sum", "PassFeedback0", "Original", "OriginalHistory2"], 2)),
        "vec4 SumSize, FinalViewportSize; uint FrameCount; float GAIN;"))
    write("a.slangp", "shaders = 2\nshader0 = sum.slang\nscale_type0 = source\nscale0 = 0.3\n"
                      "shader1 = last.slang\nscale_type1 = viewport\nscale_x1 = 1\nscale_y1 = 0.5\n")
    frames, warnings = drawn("a.slangp", frames=3)
    assert frames[2, 0, :7].tolist() == [[22, 16, 3], [22, 16, 22], [8, 2, 8], [60, 40, 2], [*GREEN], [*GREEN], [*RED]]
    assert warnings == ""


def test_a_libretro_shader_alone_draws_the_games_picture_upright():
    older = "\n#if __VERSION__ >= 130\nout vec4 FragColor;\n#else\n#define FragColor gl_FragColor\n#endif\n"
    write("stock.glsl", glsl_pass("FragColor = GAIN * texture2D(Texture, uv)", names=older))
    game = [[RED, GREEN, BLUE], [WHITE, RED, GREEN], [BLUE, BLUE, WHITE]]
    frames, _ = drawn("stock.glsl", "--texture", save("game.png", game), size=(6, 6))
    assert (frames[0] == np.repeat(np.repeat(game, 2, 0), 2, 1)).all()


# Shadertoy, and its editors

def toy(color):
    return f"void mainImage(out vec4 c, vec2 p) {{\nint x = int(p.x); vec2 uv = p / iResolution.xy;\nc = {color}; }}"


def export(api=False):
    def channel(number, kind, name="", file="", **sampler):
        return {"channel": number, "ctype" if api else "type": kind, "id": name, "src" if api else "filepath": file,
                "sampler": {"filter": "nearest", "wrap": "clamp", "vflip": "true", **sampler}}

    def tab(name, kind, code, *inputs):
        return {"name": name, "type": kind, "code": code, "inputs": inputs, "outputs": [{"id": name, "channel": 0}]}

    shader = {"ver": "0.1", "renderpass": [
        tab("Image", "image", toy(report("texture(iChannel0, uv)", "255.0 * texture(iChannel1, vec2(0.2))",
                                         "255.0 * texture(iChannel2, vec2(1.2))", "iChannelResolution[1]",
                                         "255.0 * texture(iChannel3, uv)")),
            channel(0, "buffer", "Buffer B"), channel(1, "texture", file="/media/a/abc.png"),
            channel(2, "texture", file="/media/a/abc.png", vflip="false", wrap="repeat"), channel(3, "keyboard")),
        tab("Buffer B", "buffer", toy("vec4(texture(iChannel0, uv).xy, 9, 0)"), channel(0, "buffer", "Buffer A")),
        tab("Buffer A", "buffer", toy("vec4(texture(iChannel0, uv).x + STEP, texture(iChannel1, uv).x, 0, 0)"),
            channel(0, "buffer", "Buffer A"), channel(1, "buffer", "Buffer B")),
        tab("Common", "common", "#define STEP 5.0"), tab("Sound", "sound", "vec2 mainSound(int s, float t) {}")]}
    return json.dumps({"Shader": shader} if api else [shader], indent=1)


@pytest.mark.parametrize("api", [False, True])
def test_a_shadertoy_export_runs_its_buffers_in_order(api):
    corners("abc.png")
    frames, warnings = drawn(write("toy.json", export(api)), frames=3)
    assert frames[2, 0, :5].tolist() == [[15, 10, 9], [*BLUE], [*RED], [2, 2, 1], [0, 0, 0]]
    assert "cannot run a sound pass" in warnings and "keyboard" in warnings and warnings.count("warning") == 2


def test_a_mistake_in_an_export_names_its_tab_and_line():
    error = run("check", write("toy.json", export().replace("+ STEP", "+ STPE")), code=2).stderr
    assert "toy.json (Buffer A):3:" in error and "STPE" in error


def test_vs_codes_lines_name_passes_pictures_and_uniforms():
    corners("art/four.png")
    write("art/count.glsl", '#iChannel0 "self"\n#iUniform float pace = 4.0 in { 0.0, 9.0 } step 0.5 // a note\n'
          + toy("texture(iChannel0, uv) + pace"))
    write("art/left.glsl", "void main() { gl_Position = vec4(gl_VertexID % 2 * 2 - 1, gl_VertexID / 2 * 2 - 1, 0, 1)"
                           " * vec4(0.5, 1, 1, 1) - vec4(0.5, 0, 0, 0); }")
    write("art/half.glsl", '#iVertex "file://left.glsl"\n#define iTime (iTime + 0.202)\n' + toy("vec4(iTime)"))
    write("inputs.glsl", """#iChannel0 "file://art/count.glsl"
        #iChannel2 "file://art/half.glsl"
        #iChannel5 "file://art/four.png"
        #iChannel5::MagFilter "Nearest"
        #iChannel1 "file://song.mp3"
        #iUniform color3 tint = color3(0.2)
        #iUniform ivec2 cells = ivec2(3, 7)
        #iUniform float pace = 9.0
        #iKeyboard""")
    write("main.glsl", '#include "inputs.glsl"\n' + toy(report(
        "texture(iChannel0, uv)", "255.0 * texture(iChannel5, vec2(1.4))", "255.0 * tint",
        "cells, isKeyDown(Key_A)", "iChannelResolution[5]",
        "pace, 255.0 * texture(iChannel2, vec2(0.2)).r, 255.0 * texture(iChannel2, vec2(0.8)).r")))
    frames, warnings = drawn("main.glsl", frames=2)
    assert frames[1, 0, :6].tolist() == [[8, 8, 8], [*BLUE], [51, 51, 51], [3, 7, 0], [2, 2, 1], [9, 60, 0]]
    assert "inputs.glsl:5:9: warning: emberbake cannot feed sound" in warnings and warnings.count("warning") == 2


VIEWER = f"""precision highp float;
uniform vec2 u_resolution;
uniform sampler2D u_buffer0;  // 0.5
uniform sampler2D u_doubleBuffer0;  // 3x2
void main() {{
    int x = int(gl_FragCoord.x);
#if defined(BUFFER_0)
    gl_FragColor = vec4(u_resolution, 7, 1);
#elif defined(DOUBLE_BUFFER_0)
    gl_FragColor = vec4(u_resolution, texture2D(u_doubleBuffer0, vec2(0.5)).z + texture2D(u_buffer0, vec2(0.5)).z, 1);
#else
    gl_FragColor = {report("texture2D(u_buffer0, vec2(0.5))", "texture2D(u_doubleBuffer0, vec2(0.5))")};
#endif
}}"""


def test_glslviewers_branches_fill_their_buffers():
    assert drawn(write("a.frag", VIEWER), frames=3)[0][2, 0, :2].tolist() == [[4, 2, 7], [3, 2, 21]]


# Suites, and the other commands

def test_a_suite_follows_its_containers_and_probes_their_ranges():
    write("s/a.fs", isf("gl_FragColor = vec4(mode == 9 ? 0.25 : amount / 500.0, uv, 1);", INPUTS=[
        {"NAME": "amount", "TYPE": "float", "DEFAULT": 100, "MIN": 100, "MAX": 200},
        {"NAME": "mode", "TYPE": "long", "VALUES": [4, 9], "DEFAULT": 4}]).replace("void", "varying vec2 uv; void"))
    write("s/a.vs", "varying vec2 uv; void main() { isf_vertShaderInit(); uv = isf_FragNormCoord; }")
    write("s/stock.glsl", glsl_pass("GAIN * texture2D(Texture, uv)"))
    write("s/b.glslp", "shaders = 1\nshader0 = stock.glsl\n")
    write("s/toy.json", json.dumps({"renderpass": [{"type": "image", "code": toy("uv.xyxy")}]}))
    write("s/package.json", "{}")
    run("new", "--shader", "s", "-o", "all.yaml")
    with open("all.yaml", "a") as suite:
        suite.write("  each: {s/a.fs: {uniforms: {amount: 120}}}\n")

    assert set(verdicts("all.yaml", "--update", "--strict")) == {"s/a.fs", "s/b.glslp", "s/toy.json"}
    assert pixels("golden/all/s/a.fs/default.png")[0, 0, 0] == round(255 * 120 / 500)
    assert pixels("golden/all/s/a.fs/amount=171.png")[0, 0, 0] == round(255 * 171 / 500)

    edit("s/a.fs", "0.25", "0.5")
    edit("s/b.glslp", "shader0", "filter_linear0 = true\nshader0")
    output = run("test", "all.yaml", code=1).stdout
    assert "probe mode=9:" in output and "probe default:" in output.partition("s/b.glslp: fail")[2]
    assert "probe default:" not in output.partition("s/b.glslp")[0] and "1 passed, 2 failed" in output


def test_against_sees_a_container_that_has_moved_or_gained_a_file():
    plain = isf("gl_FragColor = vec4(isf_FragNormCoord, 0.5, 1);", DESCRIPTION="moved")
    write("s/moved.fs", plain)
    write("s/gains.fs", plain)
    write("s/high.glsl", "#iUniform float k = 0.5 in {0.0, 1.0}\n" + toy("k > 0.9 ? vec4(0.25) : uv.xyxy"))
    write("s/fog.glsl", "#iUniform float k\n" + toy("uv.xyxy\n#ifdef FOG\n* 0.25\n#endif\n"))
    write("all.yaml", "suite: {files: [s]}")
    for command in "init -q", "add .", "-c user.name=a -c user.email=a@example.com commit -qm a":
        subprocess.run(["git", *command.split()], check=True)

    os.remove("s/moved.fs")
    write("s/new/moved.fs", plain.replace("0.5", "0.9"))
    write("s/gains.vs", "void main() { isf_vertShaderInit(); gl_Position.x *= 0.5; }")
    edit("s/high.glsl", "0.25", "0.5")
    edit("s/fog.glsl", "0.25", "0.5")
    results = verdicts("all.yaml", "--against", "HEAD", "--size", "8x8", code=1)
    assert {name: result["status"] for name, result in results.items()} == dict.fromkeys(
        ["s/new/moved.fs", "s/gains.fs", "s/high.glsl", "s/fog.glsl"], "fail")


def test_new_takes_a_file_that_fails_as_a_container_for_a_plain_shader():
    scene = run("new", "--shader", write("a.glsl", "#iUniform float k\n" + toy("vec4(p.x / 2)"))).stdout
    assert scene.startswith("# It is taken as a plain shader") and "a.glsl:4:" in scene


def test_new_and_import_write_a_scene_that_draws_the_same():
    corners("s/lut.png")
    write("s/a.fs", isf("gl_FragColor = amount * IMG_THIS_PIXEL(lut);", IMPORTED={"lut": {"PATH": "lut.png"}},
                        INPUTS=[{"NAME": "amount", "TYPE": "float", "DEFAULT": 1}]))
    run("new", "--shader", "s/a.fs", "-o", "new/a.yaml")
    run("import", "s/a.fs", "-o", "imported/a.yaml")
    expected = drawn("s/a.fs")[0]
    assert expected[0, 0, 0].tolist() == [*RED]
    assert (drawn("new/a.yaml")[0] == expected).all() and (drawn("imported/a.yaml")[0] == expected).all()


DAMAGED = {
    "json.fs": ('/*{\n"INPUTS": [\n{"NAME": "a" "TYPE": "float"}]}*/', ":3:", "not valid JSON"),
    "open.fs": ('\n/*{"INPUTS": []}', ":2:1:", "close this comment"),
    "type.fs": ('/*{"INPUTS": [\n{"NAME": "a", "TYPE": "flaot"}]}*/', ":2:23:", "'flaot'"),
    "name.fs": ('/*{"INPUTS": [\n{"NAME": "a: b", "TYPE": "float"}]}*/', ":2:10:", "cannot be a name"),
    "twice.fs": ('/*{"INPUTS": [{"NAME": "a", "TYPE": "image"}],\n"PASSES": [{"TARGET": "a"}]}*/', ":2:23:", "twice"),
    "size.fs": ('/*{"INPUTS": [],\n"PASSES": [{"TARGET": "a", "WIDTH": "$WIDHT"}]}*/', ":2:37:", "after a $"),
    "huge.fs": ('/*{"INPUTS": [],\n"PASSES": [{"TARGET": "a", "WIDTH": "1/0"}]}*/', ":2:37:", "within 8192"),
    "file.fs": ('/*{"INPUTS": [],\n"IMPORTED": {"a": {"PATH": "gone.png"}}}*/', ":2:28:", "no file 'gone.png'"),
    "empty.glslp": ("", ":1:1:", "needs `shaders = N`"),
    "count.glslp": ("\nshaders = many", ":2:11:", "write a number"),
    "many.glslp": ("shaders = 65", ":1:11:", "1 to 64"),
    "few.glslp": ("shaders = 2\nshader0 = ok.glsl", ":1:11:", "'shader1' is missing"),
    "gone.slangp": ("shaders = 1\nshader0 = gone.slang", ":2:11:", "no file 'gone.slang'"),
    "scale.glslp": ("shaders = 1\nshader0 = ok.glsl\nscale_type0 = sorce", ":3:15:", "source, viewport or absolute"),
    "vast.glslp": ("shaders = 1\nshader0 = ok.glsl\nscale_type0 = source\nscale0 = 900", ":2:11:", "8192"),
    "image.glslp": ("shaders = 1\nshader0 = ok.glsl\ntextures = GAIN\nGAIN = ok.glsl", ":4:8:", "PNG"),
    "circle.glslp": ('\n#reference "circle.glslp"', ":2:1:", "none leads back here"),
    "merge.glslp": ("shaders = 1\n<<<<<<< HEAD\n=======\n>>>>>>> other\n", ":2:", "merge"),
    "cut.json": ('{"renderpass": [\n{"code": "', ":2:", "not valid"),
    "imageless.json": ('{"renderpass":\n[{"type": "common", "code": "a"}]}', ":2:1:", '"image"'),
    "channel.json": ('{"renderpass": [{"type": "image", "code": "a", "inputs":\n[{"channel": 4}]}]}',
                     ":2:14:", "0 to 3"),
    "uniform.glsl": ("\n#iUniform float a = in\nvoid main() {}", ":2:1:", "cannot be read"),
    "setting.glsl": ('\n#iChannel0::WrapMode "Tile"\nvoid main() {}', ":2:1:", "no setting"),
}


def test_a_damaged_container_names_its_line():
    write("ok.glsl", glsl_pass("vec4(GAIN)"))
    errors = run("check", *(write(name, text) for name, (text, _, _) in DAMAGED.items()), code=2).stderr.splitlines()
    assert [name for name, (_, place, cause) in DAMAGED.items()
            if not any(line.startswith(name + place) and cause in line for line in errors)] == []
