"""`check` refuses what `render` would."""
import json

import pytest

from support import NO_DRIVER, run, write

HEAD = "precision highp float; "


def shaded(text, **keys):
    return {"shader": {"fragment": {"text": HEAD + text}, **keys}}


def scene_file(scene):
    return write("a.json", json.dumps({"size": [8, 8], "frames": 60, **scene}))


READS_U = "uniform vec2 u; void main() { gl_FragColor = u.xyxy; }"
FAULTY = shaded("void main() { gl_FragColor = oops; }")


@pytest.mark.parametrize("scene, message", [
    ({"passes": [FAULTY]}, "`oops' undeclared"),
    ({"emitters": [{"rate": 9, "passes": [FAULTY]}]}, "`oops' undeclared"),
    ({"passes": [shaded(READS_U)]}, "the uniform 'u' has no source"),
    ({"emitters": [{"rate": 9, **shaded(READS_U, uniforms={"u": [1, 2, 3]})}]}, "is a vec2 and takes 2 numbers"),
    ({"emitters": [{"rate": 9, **shaded("varying float v; void main() { gl_FragColor = vec4(v); }",
                                        vertex={"text": "void main() { gl_Position = vec4(0); }"})}]}, "does not link"),
    ({"emitters": [{"rate": 9, "speed": 1, "forces": [{"type": "drag", "coefficient": 1e5}]}]}, "blew up"),
    ({"gas": {"cells": 8, "buoyancy": 1e9}, "emitters": [{"rate": 90, "feeds": {"heat": 9}}]}, "the gas blew up"),
])
def test_check_and_render_give_the_same_refusal(scene, message):
    checked = run("check", scene_file(scene), code=2)
    assert message in checked.stderr and checked.stdout == ""
    assert checked.stderr == run("render", "a.json", "-o", "f", code=2).stderr


def test_each_variant_and_swept_value_is_compiled_and_one_fault_is_enough():
    scene_file({"passes": [{"name": "p", **shaded("void main() { gl_FragColor = X; }", defines={"X": "vec4(1)"})}],
                "variants": {"good": {}, "bad": {"passes.p.shader.defines.X": "oops"}}})
    assert "(in the variant 'bad')" in run("check", "a.json", code=2).stderr
    assert run("check", "a.json", "--variant", "good").stdout == "a.json: ok\n"
    assert run("check", "a.json", "--variant", "all", code=2).stdout == ""
    assert run("check", "a.json", "--variant", "good", "--sweep", "passes.p.shader.defines.X=vec4(0),1",
               code=2).stdout == ""


def test_with_no_driver_it_says_what_it_could_not_check(sparks):
    assert run("check", sparks, env=NO_DRIVER).stderr == ""
    result = run("check", scene_file({"passes": [FAULTY], "variants": {"v": {}}}), env=NO_DRIVER)
    assert result.stdout == "a.json: ok\n"
    assert result.stderr.count("a.json: warning: its shaders were not compiled") == 1
    scene_file({"passes": [shaded('\n#if 1\n#include "none.glsl"\n#endif')]})
    assert "cannot find 'none.glsl'" in run("check", "a.json", env=NO_DRIVER, code=2).stderr
