"""HLSL, Vulkan's GLSL and `--translate`, against arithmetic done here."""
import io
import json
import os
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

from previews import Preview
from support import PROGRAM, edit, frames_of, pixels, run, save, verdicts, write

PLACES = (np.dstack(np.meshgrid(np.arange(8), np.arange(4))) + 0.5) / [8, 4]  # of each pixel, from the top left

# Both stages include one guarded file, and they name their varyings differently. One member of a block has the name
# of a global, and another that of a function of GLSL's. Each stage has its own struct of one name.
TWO_STAGES = """\
#version 450
#pragma name Two
#pragma parameter STATED "Stated \u00e9" 0.25 0.0 1.0 0.1
#pragma include_optional "missing.inc"
#pragma include_optional "blocks.inc"
#pragma stage vertex
#include "half.inc"
#define ONLY_IN_VERTEX
layout(location = 0) in vec4 Position;
layout(location = 1) in vec2 TexCoord;
layout(location = 1) out vec4 first;
layout(location = 0) out Block { float second; } block;
layout(location = 2) out float never_written;
struct Own { float scale; };
layout(set = 0, binding = 4) uniform Vertex { Own own; };
void main() { gl_Position = global.MVP * Position * own.scale;
              first = vec4(TexCoord, 9, 9); block.second = halved(1.0); }
#pragma stage fragment
#include "half.inc"
layout(location = 1) in vec2 second;
layout(location = 0) in float first;
layout(location = 2) in float zero;
layout(location = 0) out vec4 color;
struct Own { vec2 shift; };
layout(set = 0, binding = 5) uniform Fragment { Own own; };
layout(set = 0, binding = 1) uniform texture2D image;
layout(set = 0, binding = 2) uniform sampler near;
layout(set = 0, binding = 3) uniform sampler far;
float GAIN = halved(params.GAIN) + own.shift.y;
void main() {
#ifndef ONLY_IN_VERTEX
    float read = texture(sampler2D(image, near), second).r + texelFetch(sampler2D(image, far), ivec2(0), 0).g;
    color = vec4(read + zero, gl_FragCoord.y / 4.0 * first, GAIN + params.STATED * step(0.5, params.step), 1);
#endif
}
"""
BLOCKS = """\
layout(push_constant) uniform Push { float unread; float GAIN, STATED, step; } params;
layout(std140, set = 0, binding = 0) uniform UBO { mat4 MVP; vec3 also_unread[2]; } global;
"""

# The vertex stage makes Direct3D's usual triangle, and gives its outputs in another order than they are read in.
EFFECT = """\
cbuffer Settings : register(b0) { float2x3 ByColumns; row_major float2x3 ByRows; bool Flag; };
struct Light { float2x2 turn; };
cbuffer Lights { Light light; };
float3 Tint = {0.25, 0.5, 1};
float Dividend;
Texture2D input;
SamplerState smooth;
struct Output { float4 color : Color; float4 place : SV_Position; float3 uv : TEXCOORD; };
float4 scaled(float4 c) : SV_Target { return c / 255; }
Output Cover(uint id : SV_VertexID) {
    Output o;
    o.uv = float3((id << 1) & 2, id & 2, 0);
    o.place = float4(o.uv.xy * float2(2, -2) + float2(-1, 1), 0, 1);
    o.color = float4(10, 20, 30, 255);
    return o;
}
float4 Shade(float2 uv : TEXCOORD0, float4 place : SV_POSITION, float4 color : COLOR0) : SV_Target {
    switch (int(place.x)) {
    case 0: return scaled(float4(mul(ByColumns, float3(1, 10, 0)), mul(light.turn, float2(0, 1)).x, 255));
    case 1: return scaled(float4(mul(ByRows, float3(1, 10, 0)), Flag ? 100 + fmod(Dividend, 5) : 0, 255));
    case 2: return float4(Tint, 1);
    case 3: return scaled(color);
    case 4: return float4(uv, place.y / 4, 1);
    }
    return input.Sample(smooth, uv);
}
"""

TERMINAL = """\
Texture2D shaderTexture;
SamplerState samplerState;
cbuffer PixelShaderSettings { float Time; float Scale; float2 Resolution; float4 Background; };
#include "shade.hlsli"
float4 main(float4 pos : SV_POSITION, float2 tex : TEXCOORD) : SV_TARGET
{
    float4 text = shaderTexture.Sample(samplerState, tex);
    return lerp(float4(pos.xy / Resolution, shade(Time), 1), text, text.a);
}
"""
SHADE = "float shade(float time)\n{\n    return time * 0.25;\n}\n"

# A language whose whole text is the red level, as GLSL; and one that is Vulkan's GLSL backwards, as SPIR-V.
TO_GLSL = """\
#!/bin/sh
red=$(cat "$1")
case $red in *x*) echo "$1:1:2: not a number" >&2; exit 1; esac
echo "precision highp float; varying vec2 v_uv; void main() { gl_FragColor = vec4($red, v_uv, 1); }"
"""
TO_SPIRV = """\
#!/bin/sh
rev "$1" > "$1.$3" && glslangValidator -V -g0 "$1.$3" -o "$2"
"""
RED = "red=./to-glsl {in}"


@pytest.fixture(autouse=True)
def own_cache(tmp_path_factory, monkeypatch):
    """Mesa's own cache stays where it was."""
    usual = os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")
    monkeypatch.setenv("MESA_SHADER_CACHE_DIR", os.environ.get("MESA_SHADER_CACHE_DIR", str(usual)))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.mktemp("cache")))


def script(path, text):
    Path(write(path, text)).chmod(0o755)


def noise():
    levels = np.random.default_rng(28).integers(0, 128, (4, 8, 3))
    save("noise.png", np.dstack([levels, np.full((4, 8), 255)]))
    return levels


def scene_of(**shader):
    return {"size": [8, 4], "frames": 1, "passes": [{"shader": shader}]}


def drawn(*options, **shader):
    return frames_of(scene_of(**shader), *options)[0, ..., :3]


def refusal(*options, code=2, env=None, **shader):
    return run("check", write("s.json", json.dumps(scene_of(**shader))), *options, code=code, env=env).stderr


def assert_near(found, expected):
    assert np.abs(found - expected).max() <= 1, found


def test_vulkan_stages_in_one_file_and_the_cache():
    levels = noise()
    write("two.glsl", TWO_STAGES), write("blocks.inc", BLOCKS)
    write("half.inc", "#ifndef HALF\n#define HALF\nfloat halved(float x) { return 0.5 * x; }\n#endif\n")
    shader = dict(vertex="two.glsl", fragment="two.glsl", attributes={"Position": "position", "TexCoord": "uv"},
                  uniforms={"MVP": "identity", "GAIN": 0.4, "step": 1, "image": {"texture": "noise.png"},
                            "own.scale": 2, "own.shift": [0, 0.1]})
    for tool in "glslangValidator", "spirv-cross":
        script(f"bin/{tool}", f'#!/bin/sh\necho {tool} >> runs\nexec {shutil.which(tool)} "$@"\n')
    counting = {"PATH": f"{Path('bin').resolve()}:{os.environ['PATH']}"}

    def runs_to_draw():
        write("runs", "")
        run("render", write("s.json", json.dumps(scene_of(**shader))), "-o", "a.png", "--overwrite", env=counting)
        assert_near(pixels("a.png")[..., :3], np.dstack([levels[..., 0] + levels[0, 0, 1], 255 * PLACES[..., 1] / 2,
                                                         np.full((4, 8), 255 * (0.3 + 0.25))]))
        return Path("runs").read_text().split()

    assert runs_to_draw() == ["glslangValidator", "spirv-cross"] * 2
    assert runs_to_draw() == []
    for entry in Path(os.environ["XDG_CACHE_HOME"]).glob("emberbake/*/*/*"):
        entry.write_bytes(entry.read_bytes().replace(b"0.5", b"0.7"))
    assert runs_to_draw() == ["spirv-cross"] * 2

    edit("half.inc", "0.5 * x", "0.5 * y")
    assert refusal(**shader).startswith("half.inc:3:1: error: 'y' : undeclared identifier")


def test_hlsl_semantics_matrices_and_defaults():
    levels = noise()
    numbers = [1, 2, 3, 4, 5, 6]
    image = drawn(vertex=write("effect.hlsl", EFFECT), fragment="effect.hlsl", uniforms={
        "ByColumns": numbers, "ByRows": numbers, "light.turn": [1, 2, 70, 4], "Flag": True, "Dividend": -7,
        "input_": {"texture": "noise.png"}})
    assert_near(image[0, :4], [[1 + 30, 2 + 40, 70], [1 + 20, 4 + 50, 98], [64, 128, 255], [10, 20, 30]])
    assert_near(image[:, 4], 255 * PLACES[:, 4][:, [0, 1, 1]])
    assert_near(image[:, 5:], levels[:, 5:])


def test_an_effect_of_direct3d_9_draws_a_sprite_as_the_built_in_shaders_do():
    write("fx/sprite.fx", """\
float4x4 WorldViewProjection;
sampler2D Sprite;
void Place(inout float4 place : POSITION0, inout float2 uv : TEXCOORD0) { place = mul(place, WorldViewProjection); }
float4 Unused(float2 uv : TEXCOORD0) : COLOR0 { return 1; }
float4 Shade(float2 uv : TEXCOORD0) : COLOR0 { return tex2D(Sprite, uv); }
technique Plain { pass { VertexShader = compile vs_2_0 Place(); PixelShader = compile ps_2_0 Shade(); } }
""")
    run("new", "--shader", "fx/sprite.fx", "-o", "s.yaml")
    run("render", "s.yaml", "--range", 0, "-o", "a.png")
    run("render", "s.yaml", "--range", 0, "-o", "b.png", "--set", "emitters.subject.shader=null")
    assert len(np.unique(pixels("a.png"))) > 50
    assert np.percentile(np.abs(pixels("a.png") - pixels("b.png")), 98) <= 1  # straight alpha differs at its edges


def test_a_suite_names_and_mutates_the_users_own_lines():
    write("fx/glow.hlsl", TERMINAL), write("fx/shade.hlsli", SHADE), write("fx/other.wgsl", "fn f(a: f32) {}")
    write("fx/wave.frag", "#version 450\nlayout(push_constant) uniform P { float amount; } p;\n"
          "layout(location = 0) in vec2 uv;\nlayout(location = 0) out vec4 o;\n"
          "void main() { float sum; o = vec4(uv, p.amount + sum, 1); }\n")
    made = run("new", "--shader", "fx", "-o", "s.yaml")
    assert "other.wgsl: warning: it is left out, as it is in a language that needs --translate" in made.stderr

    approved = run("test", "s.yaml", "--update", "--size", "32x24")
    assert "fx/wave.frag:5:1: warning: 'sum' is read before it is set" in approved.stdout + approved.stderr
    assert list(Path("golden/s/fx/wave.frag").glob("amount=*.png"))
    image = pixels("golden/s/fx/glow.hlsl/default.png")
    assert_near(image[-1, -1], [255 * 31.5 / 32, 255 * 23.5 / 24, 255 * 22 / 16.3 / 4, 255])

    write("fx/shade.hlsli", SHADE.replace("    return", "    float unread = 1;\n    return"))
    audit = run("audit", "s.yaml", "--size", "32x24", "--filter", "glow", "--only", "shade.hlsli").stdout
    assert "fx/shade.hlsli:3:20: survived: `1` became `2`" in audit and "caught 2 of 3" in audit

    edit("fx/shade.hlsli", "0.25", "0.3")
    failed = run("test", "s.yaml", "--size", "32x24", "--filter", "glow", code=1).stdout
    assert "shade.hlsli changed" in failed


def test_stages_are_paired_and_what_only_vulkan_takes_is_tried_as_that():
    write("blur_vs.hlsl", "float4 main(float4 p : POSITION) : SV_Position { return missing_in_vertex; }")
    write("blur_ps.hlsl", "float4 main() : SV_Target { return 1; }")
    write("a.frag", "#version 450\n#define IMAGE texture2D\nlayout(binding = 0) uniform IMAGE unread;\n"
          "layout(location = 0) out vec4 o;\nvoid main() { o = vec4(1); }\n")
    [warning] = run("new", "--shader", ".").stderr.splitlines()
    assert "blur_ps.hlsl: warning" in warning and "blur_vs.hlsl:1:1: error: 'missing_in_vertex'" in warning


def test_refusals_name_the_place_and_the_cure():
    two = "float4 A() : SV_Target { return 1; }\nfloat4 B() : SV_Target { return float4(0, 1, 0, 1); }\n"
    assert "two.hlsl: several functions could be this stage; choose one with 'fragment_entry': A, B" in refusal(
        fragment=write("two.hlsl", two))
    assert "'fragment_entry' is C" in refusal(fragment="two.hlsl", fragment_entry="C")
    assert_near(drawn(fragment="two.hlsl", fragment_entry="B"), [0, 255, 0])
    assert "two.hlsl: no function gives a position" in refusal(vertex="two.hlsl", fragment="two.hlsl")
    assert refusal(fragment=write("bad.hlsl", "\nfloat4 main() : SV_Target {\n return q;\n}")).startswith(
        "bad.hlsl:3:1: error: 'q'")
    assert "b.hlsl: it uses a storage buffer" in refusal(fragment=write(
        "b.hlsl", "StructuredBuffer<float4> b; float4 main() : SV_Target { return b[0]; }"))

    Path("bin").mkdir()
    alone = {"PATH": str(Path("bin").resolve())}
    assert "install the package glslang-tools" in refusal(fragment="two.hlsl", fragment_entry="A", env=alone, code=3)
    Path("bin/glslangValidator").symlink_to(shutil.which("glslangValidator"))
    assert "install the package spirv-cross" in refusal(fragment="two.hlsl", fragment_entry="A", env=alone, code=3)

    # Plain GLSL needs neither, whatever its name and its other branches.
    write("plain.hlsl", "#version 300 es\nout highp vec4 o;\n#ifdef VULKAN\nlayout(set = 0) uniform U { int a; };\n"
          "#endif\n#define gl_VertexIndex 1\nvoid main() { o = vec4(gl_VertexIndex); }\n")
    assert refusal(fragment="plain.hlsl", env=alone, code=0) == ""

    write("a.wgsl", "@fragment fn main() -> @location(0) vec4f { return vec4f(1); }")
    assert "a.wgsl: this is WGSL" in refusal(fragment="a.wgsl")
    assert "--translate 'wgsl=naga -g {in} {out}'" in run("test", "a.wgsl", code=2).stderr


def test_a_translator_of_glsl_serves_every_command():
    script("to-glsl", TO_GLSL), write("fx/a.red", "0.2"), write("fx/b; touch ran.red", "0.4")
    assert_near(drawn("--translate", RED, fragment="fx/a.red"), np.dstack([np.full((4, 8), 51), 255 * PLACES]))

    run("new", "--shader", "fx", "--translate", RED, "-o", "s.yaml")
    for words in ["init"], ["add", "."], ["-c", "user.name=a", "-c", "user.email=a@example.com", "commit", "-m", "A"]:
        subprocess.run(["git", "-c", "commit.gpgsign=false", *words], check=True, capture_output=True)
    write("fx/a.red", "0.6")
    found = verdicts("s.yaml", "--translate", RED, "--against", "HEAD", "--jobs", 2, "--size", "16x12", code=1)
    assert [scene["status"] for scene in found.values()] == ["fail", "pass"] and not Path("ran.red").exists()

    with Preview(PROGRAM, "scene.json", "--translate", RED) as preview:
        assert_near(pixels(io.BytesIO(preview.frame(0)))[..., 0], 153)

    write("fx/a.red", "x")
    assert refusal("--translate", RED, fragment="fx/a.red").startswith("fx/a.red:1:1: error: not a number")
    assert "./absent, which did not start" in refusal("--translate", "red=./absent {in}", fragment="fx/a.red", code=3)
    for bad in "red", "red=./to-glsl", "red={in}", "red=a '{in}":
        assert "--translate" in refusal("--translate", bad, fragment="fx/a.red")


def test_a_translator_of_spirv_with_no_names():
    script("to spirv", TO_SPIRV)
    lines = ["#version 450", "layout(set = 1, binding = 2) uniform U { float a, b; };",
             "layout(location = 3) in vec2 at; layout(location = 0) out vec4 o; void main() { o = vec4(at, b, 1); }"]
    write("a.lslg", "".join(line[::-1] + "\n" for line in lines))
    assert_near(drawn("--translate", "lslg='./to spirv' {in} {out} {stage}", fragment="a.lslg",
                      attributes={"location3": "uv"}, uniforms={"set1_binding2_1": 0.2}),
                np.dstack([255 * PLACES, np.full((4, 8), 51)]))

    write("cut.spv", b"\x03\x02\x23\x07" + bytes([0, 0, 1, 0] * 3) + bytes(4) + b"\x05\x00\xff\x00")
    assert "a.lslg: the SPIR-V that was made of it is damaged" in refusal(
        "--translate", "lslg=sh -c 'cat cut.spv' {in}", fragment="a.lslg")
