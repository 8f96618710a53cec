"""--portable. tests/browser/test_portable.py runs all of tests/portable_cases.py, and has Chromium confirm them."""
import json

import portable_cases
from support import NO_DRIVER, run, write

ONE_FOR_EACH_RULE = """1-continued-line 1-for-step-first 1-webgl-field 2-two-underscores 1-long-name 1-structs-4-deep
1-structs-5-deep 1-choose-struct 2-choose-void 2-choose-member 2-comma-struct-of-array 2-packed 1-large-array
1-longer-else-if 2-endless 2-ends 1-global-computed 1-global-from-varying 1-derivatives-enabled 1-derivatives-guarded
1-fault-under-guard 2-extension-late 1-precision-of-member 1-precision-hidden 1-varying-missing 2-varying-flat
1-invariant-all 2-versions 2-blocks 2-block-orders 2-block-and-uniform 1-varyings-three-arrays 1-varyings-side-by-side
1-uniforms-structs 2-attributes-unused 2-block-over 1-reserved-later 1-macro-underscores 1-size-after-type
2-constant-functions""".split()


def said(code, **shader):
    """Each text is written to a file."""
    for stage in {"vertex", "fragment"} & set(shader):
        shader[stage] = write(f"a.{stage[:4]}", shader[stage])
    scene = write("a.json", json.dumps({"size": [8, 8], "frames": 1, "passes": [{"shader": shader}]}))
    return run("check", scene, "--portable", env=NO_DRIVER, code=code).stderr


def test_a_text_with_no_version_is_checked_in_the_one_that_its_engine_has_on_a_phone():
    effect = "vec4 effect(vec4 tint, Image sheet, vec2 place, vec2 pixel) {\n%s return tint * Texel(sheet, place); }"
    remainder = effect % "tint.x = float(int(pixel.x) % 2);"
    said(0, dialect="love", fragment=effect % "")
    message = said(2, dialect="love", fragment=remainder)
    assert "a.frag:2:1: not portable: '%'" in message and "a phone compiles it as ES 1.00" in message
    said(0, dialect="love", fragment="#pragma language glsl3\n" + remainder)

    # `new` writes these versions, since Mesa refuses each shader as ES 1.00. Browsers refuse only the second.
    transition = "%s\nvec4 transition(vec2 uv) { return vec4(half_way); }"
    said(0, dialect="gl-transitions", version="130", fragment=transition % "float half_way = progress / 2.0;")
    assert "a.frag:1:1: not portable" in said(2, dialect="gl-transitions", version="300 es",
                                              fragment=transition % "float half_way = 0.5f;")


def test_each_engines_own_text_is_portable():
    main = "void main() { gl_FragColor = vec4(1); }"
    for dialect in "three pixi raylib libgdx cocos gamemaker defold glslviewer isf libretro".split():
        said(0, dialect=dialect, fragment=main)
    said(0, dialect="shadertoy", fragment="void mainImage(out vec4 c, vec2 p) { c = vec4(int(p.x) % 2); }")
    assert "it is in GLSL 120" in said(2, dialect="fixed-function", fragment=main)


def test_retroarch_takes_the_nearest_es_version():
    text = "// Mine.\n#version %d\nout lowp vec4 color;\nvoid main() { color = vec4(7 %% 2); }"
    said(0, dialect="libretro", fragment=text % 130)
    assert "a.frag:3:1: not portable" in said(2, dialect="libretro", fragment=text % 120)


def test_precisions_are_compared_as_they_were_written():
    for host in {"full_precision": True}, {"dialect": "libgdx"}:
        message = said(2, **host, vertex="uniform int n; void main() { gl_Position = vec4(n); }",
                       fragment="\nuniform int n; void main() { gl_FragColor = vec4(n); }")
        assert "a.frag:2:13: not portable: the uniform 'n' is `mediump int` here, and `highp int`" in message
        assert "a.vert" in message
    assert "`mediump float` here" in said(
        2, dialect="love", vertex="extern float t; vec4 position(mat4 m, vec4 p) { return t * love_ScreenSize; }",
        fragment="extern float t; vec4 effect(vec4 c, Image i, vec2 uv, vec2 p) { return t * c; }")


def test_text_that_is_translated_gets_no_verdict():
    message = said(2, language="hlsl", fragment="float4 main() : SV_Target { return 1; }")
    assert "a.frag:1:1: --portable cannot judge it: it is translated" in message and "not portable" not in message


def test_each_rule_gives_its_verdict():
    assert portable_cases.wrong_verdicts(ONE_FOR_EACH_RULE) == {}
