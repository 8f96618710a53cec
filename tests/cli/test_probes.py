"""Each edit here leaves the default picture as it was, so only a probe can show it. Then edits that change nothing."""
import pytest

from support import edit, run, verdicts, write

HEAD = "precision highp float; varying vec2 v_uv; uniform sampler2D tex; uniform vec2 resolution; uniform float time;\n"


def approve(declarations, blue):
    write("a.frag", f"{HEAD}{declarations}\nvoid main() {{ gl_FragColor = vec4(v_uv, {blue}, 1.0); }}\n")
    run("test", "a.frag", "--update")


def failing_probes(name="a.frag"):
    return {frame["probe"] for frame in verdicts(name, code=1)[name]["frames"] if frame["status"] != "pass"}


@pytest.mark.parametrize("declarations, old, new, probe", [
    ("", "resolution.y / 200.0", "min(resolution.x, resolution.y) / 200.0", "tall"),
    ("uniform float shift; // = 0.0", "0.5 + shift", "0.5 - shift", "shift=0.372"),
    ("uniform float shift; // = 0.0", "0.50", "0.5 + shift", "shift=0.372"),
    ("uniform vec2 gain; // = vec2(1.0)", "0.5 * gain.x", "0.5 * gain.y", "gain=[0.63, 0.762]"),
    ("uniform bool on; // = true", "on ? 0.5 : 0.2", "on ? 0.5 : 0.3", "on=false"),
    ("uniform int mode; // = 0\nconst int SOFT = 5;", "mode == SOFT ? 0.2 : 0.5", "mode == SOFT ? 0.3 : 0.5",
     "mode=5"),
    ("uniform float mode; // = 0.0", "mode > 11.5 ? 0.2 : 0.5", "mode > 11.5 ? 0.3 : 0.5", "mode=12"),
    ("uniform bool on; // = false\nuniform float k; // = 0.5", "on ? k : 0.1", "on ? 0.5 : 0.1", "k=0.315, on=true"),
    ("", "\n#ifdef FOG\n0.2 *\n#endif\n1.0", "\n#ifdef FOG\n0.3 *\n#endif\n1.0", "FOG=1"),
    ("uniform bool a; // = false\nuniform bool b; // = false", "a && b ? 0.2 : 0.5", "a && b ? 0.3 : 0.5",
     "all switched"),
    ("", "\n#if defined(A) && defined(B)\n0.2 *\n#endif\n1.0", "\n#if defined(A) && defined(B)\n0.3 *\n#endif\n1.0",
     "all options"),
    ("", "fract(time / 7.0)", "fract(min(time, 60.0) / 7.0)", "after ten minutes"),
    ("", "fract(time / 7.0)", "fract(max(time, 0.1) / 7.0)", "start"),
    ("uniform vec2 textureSize;", "texture2D(tex, v_uv + 3.0 / resolution).b",
     "texture2D(tex, v_uv + 3.0 / textureSize).b", "large input"),
])
def test_a_probe_shows_what_the_default_picture_does_not(declarations, old, new, probe):
    approve(declarations, old)
    edit("a.frag", old, new)
    failing = failing_probes()
    assert probe in failing and "default" not in failing


def test_each_sampler_has_a_picture_of_its_own():
    approve("uniform sampler2D a, b, c;", "texture2D(a, v_uv).r * texture2D(b, v_uv).g * texture2D(c, v_uv).b")
    edit("a.frag", "(b, v_uv).g * texture2D(c,", "(c, v_uv).g * texture2D(b,")
    assert "default" in failing_probes()


def test_a_constant_that_gives_way_to_the_clock_is_no_rename():
    approve("uniform float amount;", "0.3 * amount")
    edit("a.frag", "amount", "elapsed")
    assert "end" in failing_probes()


def test_a_filter_that_takes_its_input_for_its_frame_is_caught():
    write("a.frag", """varying vec2 vTextureCoord; uniform sampler2D uSampler; uniform vec4 inputSize, outputFrame;
        void main() { gl_FragColor = texture2D(uSampler, vTextureCoord + 5.0 / inputSize.xy); }""")
    run("test", "a.frag", "--update")
    edit("a.frag", "/ inputSize.xy", "/ outputFrame.zw")
    assert failing_probes() == {"large input"}


def test_a_probes_value_does_not_outlive_it_in_a_uniform_with_an_initializer():
    write("a.frag", "#version 130\nuniform float k = 0.5; in vec2 v_uv;"
                    "void main() { gl_FragColor = vec4(v_uv, k, 1); }")
    run("test", "a.frag", "--update")
    run("test", "a.frag")
    edit("a.frag", "v_uv, k", "v_uv, 0.5")
    assert failing_probes() == {"k=0.315", "larger numbers", "far larger numbers"}


@pytest.mark.parametrize("declarations, blue, edits", [
    ("uniform float u_radius, u_angle;", "0.3 * u_radius + 0.1 * u_angle",
     {"u_radius, u_angle;": "u_angle, u_radius;", "u_radius": "uRadius", "u_angle": "uAngle"}),
    ("uniform float k; // = 0.5", "0.8 * k", {" k": " amount"}),
    ("uniform float u_radius, u_angle;", "0.3 * u_radius + 0.1 * u_angle",
     {"u_radius, u_angle;": "u_angle, u_radius;", "u_radius": "p", "u_angle": "q"}),
    ("", "0.1 * float(TAPS)", {"void": "#define TAPS (2 + 2)\nvoid"}),
    ("uniform vec3 tint;", "tint.b", {"vec3": "vec4"}),
    ("", "0.5", {"void": "uniform float gain; // = 1.0\nvoid", "0.5": "0.5 * gain"}),
    ("", "v_uv.x", {"v_uv.x": "gl_FragCoord.x / resolution.x"}),
])
def test_a_name_that_is_renamed_added_or_newly_used_passes_if_the_pixels_do(declarations, blue, edits):
    approve(declarations, blue)
    for old, new in edits.items():
        edit("a.frag", old, new)
    run("test", "a.frag")
    run("test", "a.frag", "--update")
    assert verdicts("a.frag")["a.frag"]["messages"] == []
