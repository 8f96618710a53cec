"""Faults of the scene's own shaders that no golden shows, and --portable."""
import json

import pytest

from support import NO_DRIVER, pixels, run, write

HEAD = "precision highp float;\nvarying vec2 v_uv;\nuniform float u;\n"
ES3 = "#version 300 es\nprecision highp float;\nout vec4 o;\n"


def scene_with(fragment, owner="passes", **shader):
    keys = {"name": "mine", "shader": {"fragment": write("a.frag", fragment), **shader}}
    if "uniform float u;" in fragment:
        keys["shader"]["uniforms"] = {"u": 1}
    scene = {"size": [8, 8], "frames": 1, "emitters": [{"bursts": [{"count": 1}], "size": 2}]}
    scene.setdefault(owner, []).append(keys if owner == "passes" else {**keys, "bursts": [{"count": 1}], "size": 3})
    return write("a.json", json.dumps(scene))


def faults_of(scene):
    """The warnings of an update, but for the one that these plain pictures earn."""
    return [line for line in run("test", scene, "--update").stderr.splitlines() if "one flat colour" not in line]


def loop(turns):
    return f"float s = 0.0; for (float i = 0.0; i < u * {turns}.0; i++) s += u; gl_FragColor = vec4(s / {turns}.0);"


@pytest.mark.parametrize("owner", ["passes", "emitters"])
@pytest.mark.parametrize("body, warning", [
    ("gl_FragColor = vec4(1.0, sqrt(v_uv.x - 0.5), 1.0, 1.0);", "mine writes NaN"),
    ("if (v_uv.x > 0.5) gl_FragColor = vec4(u);", "mine leaves its colour unwritten"),
    ("float s;\ns += u;\ngl_FragColor = vec4(1.0, s * 0.5, 1.0, 1.0);", "a.frag:5:1: warning: 's' is read before"),
    ("float s;\ngl_FragColor = vec4(1.0, s * 0.5, 1.0, 1.0);", "a.frag:5:1: warning: 's' is read before"),
    ("if (u > 0.0) discard; gl_FragColor = vec4(u);", "mine changes no pixel"),
    ("gl_FragColor = vec4(gl_PointCoord, 1.0, 1.0);", "gl_PointCoord has no value"),
    ("if (v_uv.x < 0.5) discard; gl_FragColor = vec4(1.0, sqrt(v_uv.x - 0.5), 1.0 / (u - 1.0), 1.0);", None),
])
def test_an_update_warns_of_each_fault_and_of_nothing_else(owner, body, warning):
    lines = faults_of(scene_with(f"{HEAD}void main() {{ {body} }}", owner))
    assert [warning in line for line in lines] == [True] * (warning is not None), lines


@pytest.mark.parametrize("owner", ["passes", "emitters"])
@pytest.mark.parametrize("turns", [65000, 131070])
def test_a_long_loop_is_warned_of_just_if_the_driver_cuts_it_short(owner, turns):
    """llvmpipe in Mesa 22 stops at 65,535 turns, and in Mesa 25 it does not. The level is the share that were run."""
    scene = scene_with(f"{HEAD}void main() {{ {loop(turns)} }}", owner)
    run("render", scene, "-o", "a.png", "--set", "emitters.0.visible=false")
    level = pixels("a.png")[4, 4, 3]
    assert level == 255 or level == pytest.approx(255 * 65535 / turns, abs=0.5)
    lines = faults_of(scene)
    assert ["mine loops more than 65,535 times" in line for line in lines] == [True] * int(level < 255)


def test_a_pass_that_only_copies_changes_no_pixel():
    scene = scene_with("uniform sampler2D p; varying highp vec2 v_uv;"
                       " void main() { gl_FragColor = texture2D(p, v_uv); }", uniforms={"p": "picture"})
    assert "passes.mine changes no pixel" in run("test", scene, "--update").stderr


def test_outputs_that_a_vertex_shader_never_writes():
    write("a.vert", "attribute vec2 p;\nvarying vec2 v_uv;\nvoid main() { gl_Position = vec4(p, 0.0, 1.0); }")
    scene = scene_with(HEAD + "void main() { gl_FragColor = vec4(v_uv, u, 1.0); }", "emitters", vertex="a.vert",
                       attributes={"p": "corner"})
    errors = run("test", scene, "--update", "--set", "emitters.mine.primitive=point").stderr
    assert "a.vert:2:14: warning: 'v_uv' is never written" in errors and "never writes gl_PointSize" in errors


def sum_of(declaration, count):
    terms = " + ".join(f"vec4(x[{i}].x)" for i in range(count))
    return f"precision mediump float;\n{declaration} x[{count}];\nvoid main() {{ gl_FragColor = {terms}; }}"


@pytest.mark.parametrize("text, message", [
    (HEAD + "void main() { gl_FragColor = vec4(1.0f); }", "a.frag:4:1: not portable: 'floating-point suffix'"),
    (HEAD + "void main() {\n" + loop(9) + " }", "a.frag:5:1: not portable: 'limitations' : inductive-loop"),
    (HEAD + "void main() { while (u < 0.0) {} }", "a.frag:4:1: not portable: 'limitation' : while loops"),
    (sum_of("varying vec4", 9), "a.frag:2:14: not portable: it uses 9 vectors of varyings"),
    (sum_of("uniform vec3", 17), "a.frag:2:14: not portable: it uses 17 vectors of uniforms"),
    ("\n#version 330\nvoid main() {}", "a.frag:2:1: not portable: it is in GLSL 330"),
    (sum_of("varying vec4", 8), None), (sum_of("varying vec2", 8), None),
    (ES3 + "uniform vec4 x[99]; void main() { int i = 0; while (x[i].x < 1.0f) i++; o = x[98]; }", None),
    (ES3 + "uniform vec4 x[225]; void main() { o = x[224]; }", "WebGL 2 and ES 3.0 promise only 224"),
])
def test_portable_fails_what_the_least_device_would_refuse_with_no_gl(text, message):
    scene = scene_with(text)
    run("check", scene, env=NO_DRIVER)
    assert (message or "") in run("check", scene, "--portable", env=NO_DRIVER, code=2 if message else 0).stderr


def test_portable_approves_nothing_that_fails_it_and_needs_its_validator():
    scene = scene_with(HEAD + "void main() { gl_FragColor = vec4(1.0f); }")
    result = run("test", scene, "--update", "--portable", code=2)
    assert "a.frag:4:" in result.stdout + result.stderr
    run("test", scene, code=1)
    assert "apt install glslang-tools" in run("check", scene, "--portable", env={"PATH": "."}, code=3).stderr
