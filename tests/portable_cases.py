"""Shaders, good and bad, each with what `check --portable` must say of it.

tests/browser/test_portable.py has Chromium judge them all. It turns on no extension, and uses up whatever it has beyond
the least limits, so that it stands for the weakest device. Where it still accepts more, the case says why.
"""
import collections
import json
import random
import re
from typing import Callable, NamedTuple

from support import NO_DRIVER, run, write


class Case(NamedTuple):
    stages: Callable  # from the room to use up, by GL's names for the limits, to the texts of the two stages
    refusal: str  # a piece of the message, or OK
    differs: str  # why Chromium's verdict is the other one, or ""


OK = ""
CASES = {}
NO_ROOM = collections.defaultdict(int)
HEADS = {1: ("attribute vec2 p; varying vec2 uv;\n", "precision mediump float; varying vec2 uv;\n"),
         2: ("#version 300 es\nin vec2 p; out vec2 uv;\n", "#version 300 es\nprecision mediump float; in vec2 uv;\n")}


def stage(webgl, is_fragment, text):
    """`text` is "TOP ^ GLOBALS @ BODY", in which the first two may be left out. `o` is the stage's output."""
    if text.startswith("!"):
        return text[1:]
    top, _, text = text.rpartition(" ^ ")
    declarations, _, body = text.rpartition("@")
    head = HEADS[webgl][is_fragment]
    version = head[:head.index("\n") + 1] if webgl == 2 else ""
    output = "gl_Position" if not is_fragment else "gl_FragColor" if webgl == 1 else "color"
    own_output = "out vec4 color;\n" if output == "color" and "out vec4" not in declarations else ""
    return (f"{version}{top}\n{head[len(version):]}{own_output}{declarations}\n"
            f"void main() {{ {'' if is_fragment else 'uv = p; '}vec4 o = vec4(uv, 0, 1); {body} {output} = o; }}\n")


def case(webgl, name, refusal, fragment="", vertex=None, differs=""):
    """A text that starts with ! is the whole stage. With no vertex stage, a browser is given the plainest one."""
    assert f"{webgl}-{name}" not in CASES
    texts = vertex if vertex is None else stage(webgl, False, vertex), stage(webgl, True, fragment)
    CASES[f"{webgl}-{name}"] = Case(lambda room: texts, refusal, differs)


def one(*arguments, **options):
    case(1, *arguments, **options)


def two(*arguments, **options):
    case(2, *arguments, **options)


def both(*arguments, **options):
    one(*arguments, **options)
    two(*arguments, **options)


def faults(names):
    """What one run of `check --portable` says of each case, with no driver: its message, or OK."""
    for name in names:
        texts = dict(zip(["vertex", "fragment"], CASES[name].stages(NO_ROOM)))
        files = {key: write(f"{name}.{key[:4]}", text) for key, text in texts.items() if text is not None}
        write(f"{name}.json", json.dumps({"size": [8, 8], "frames": 1, "passes": [{"shader": files}]}))
    lines = run("check", *(f"{name}.json" for name in names), "--portable", env=NO_DRIVER, code=(0, 2)).stderr
    return {name: "".join(re.findall(rf"^(?:emberbake: )?{name}\.\w+[:\d]* (?!warning).*", lines, re.MULTILINE))
            for name in names}


def wrong_verdicts(names):
    return {name: said for name, said in faults(names).items()
            if not (CASES[name].refusal in said and "not portable" in said if CASES[name].refusal else said == OK)}


# The language.

both("plain", OK)
one("float-suffix", "floating-point suffix", "o.x = 1.0f;")
two("float-suffix", OK, "o.x = 1.0f;")
both("int-as-float", "cannot convert", "float x = 1;")
one("remainder", "'%'", "int n = 7 % 2;")
one("no-precision", "default precision", "!void main() { float x = 1.0; gl_FragColor = vec4(x); }")
one("no-main", "entry point", "!precision mediump float; void other() {}")
both("no-body", "No function definition", "float f(); @ o.x = f();")
both("recursion", "Recursion", "float f(float x) { return f(x); } @ o.x = f(1.0);")
one("desktop", "it is in GLSL 330", "!#version 330\nvoid main() {}")
two("es-310", "it is in GLSL 310 es", "!#version 310 es\nvoid main() {}")
two("version-late", "must appear first", "!// mine\n#version 300 es\nvoid main() {}")
one("version-late", OK, "!// mine\n#version 100\nvoid main() {}")
both("continued-line", OK, "#define HALF \\\n 0.5\n@ o.x = HALF;")
both("unicode-comment", OK, "// größer\n@")
both("undefined-in-if", "undefined macro", "#if FAST\n#endif\n@")
one("defined-from-macro", "defined", "#define HAS defined(X)\n#if HAS\n#endif\n@")
one("defines-gl-name", "GL_", "#define GL_MINE 1\n@")
one("reserved-word", "Reserved word", "float half = 0.5;")
one("reserved-later", OK, "uniform float filter; @ float common = filter, active = common;")
two("reserved-later", "Reserved word", "float filter;")
both("macro-underscores", OK, "#ifndef __MINE_H__\n#define __MINE_H__ __VERSION__\n#endif\n@ int n = __MINE_H__;")
one("size-after-type", OK, "struct S { float[2] x; }; float f(vec3[1 + 1] a, float[2] b) { return a[1].x + b[0]; } @")
one("size-after-local-type", "arrayed type", "float[2] a;")
two("constant-functions", OK, "const mat2 m = inverse(transpose(mat2(2))); float g = determinant(m); @"
    "const vec2 t = tanh(m[0]); mat3x2 oblong = transpose(mat2x3(g));")
one("both-colors", "gl_FragData", "gl_FragData[0] = o;")
one("second-color", "out of range", "!void main() { gl_FragData[1] = vec4(1); }")
two("sampler-precision", "default precision", "uniform sampler3D s; @ o = texture(s, o.xyz);")
two("texel-offset", "out of range", "uniform sampler2D s; @ o = textureOffset(s, uv, ivec2(8, 0));")
two("int-not-flat", "flat", "in int n; @", "out int n; @")

# Loops and indexing, by Appendix A.

U = "uniform float u; uniform vec4 us[4]; uniform sampler2D ss[2]; @"
one("for", OK, U + "for (int i = 0; i < 4; i++) o += us[3 - i]; for (float x = 1.0; x > 0.0; x -= 0.25) o.x += x;")
one("for-step-first", OK, U + "for (int i = 0; i < 4; ++i) for (int i = 3; i >= 0; -- i) o += us[i];")
one("for-to-uniform", "loop", U + "for (float x = 0.0; x < u; x++) o.x += x;")
one("for-from-uniform", "loop", U + "for (float x = u; x < 4.0; x++) o.x += x;")
one("for-multiplies", "loop", "for (int i = 1; i < 9; i *= 2) o.x += 0.1;")
one("for-outer-index", "loop", "int i; for (i = 0; i < 4; i++) o.x += 0.1;")
one("for-two-indices", "loop", "for (int i = 0, j = 0; i < 4; i++) o.x += 0.1;")
one("for-index-changed", "oop", "for (int i = 0; i < 4; i++) i++;")
one("for-index-passed-out", "oop", "void f(out int n) { n = 1; } @ for (int i = 0; i < 4; i++) f(i);")
one("for-ever", "loop", "for (;;) break;")
one("while", "while", U + "while (o.x < u) o.x += 1.0;")
one("do", "do", U + "do { o.x += 1.0; } while (o.x < u);")
two("any-loop", OK, U + "int i = 0; while (us[i].x < u && i < 3) i++; do { o.x += 1.0; } while (o.x < u);")
one("index-uniform", "ndex", U + "o = us[int(u)];")
one("index-uniform-in-vertex", OK, "", U + "o = us[int(u)];")
one("index-vector", "ndex", U + "o.x = uv[int(u)];")
one("index-local-in-vertex", "ndex", "", U + "float a[2]; a[0] = a[1] = u; o.x = a[int(u)];")
one("index-by-call", "ndex", "int f() { return 1; } " + U + "o = us[f()];")
one("sampler-by-loop", OK, U + "for (int i = 0; i < 2; i++) o += texture2D(ss[i], uv);")
two("sampler-by-loop", "sampler", U + "for (int i = 0; i < 2; i++) o += texture(ss[i], uv);")

# WebGL's own rules.

both("webgl-name", "rename 'webgl_x'", "float webgl_x;")
one("webgl-field", "rename '_webgl_x'", "struct S { float _webgl_x; }; @")
one("webgl-name-unread", OK, "#define webgl_half 0.5\n#if 0\nfloat webgl_x;\n#endif\nfloat webglx, a_webgl_b; @")
both("two-underscores", "underscores", "float a__b = 1.0;")
for webgl, most in (1, 256), (2, 1024):
    case(webgl, "longest-name", OK, f"float {'a' * most} = 1.0;")
    case(webgl, "long-name", "characters", f"float {'a' * (most + 1)} = 1.0;")
one("long-macro", "characters", f"#define {'A' * 257} 1.0\n@")
NESTED = "struct A { float x; }; struct B { float y; A a; }; struct C { B b[2]; }; struct D { C c; A a; }; "
both("structs-4-deep", OK, NESTED + "struct E { float D; }; @ D d; o.x = d.c.b[1].a.x;")
both("structs-5-deep", "nested 5 deep", NESTED + "struct E { D d; }; @")
S = "struct S { float x; }; struct T { float x[2]; }; void f() {} @ S s, r; T t; float a[2], b[2]; "
both("choose-struct", "?:", S + "s = uv.x < 0.5 ? s : r;")
two("choose-array", "?: on arrays", S + "a = uv.x < 0.5 ? a : b;")
two("choose-void", "return nothing", S + "uv.x < 0.5 ? f() : f();")
one("choose-void", OK, S + "uv.x < 0.5 ? f() : f();")
two("choose-member", OK, S + "o.x = uv.x < 0.5 ? s.x : a[1]; if (uv.y < 0.5) f(); else f();")
two("comma-void", "comma", S + "o.x = (f(), 1.0);")
one("comma-void", OK, S + "o.x = (f(), 1.0);")
two("comma-array", "comma", S + "a = (o.x += 1.0, b);")
two("comma-struct-of-array", "comma", S + "t = (o.x += 1.0, t);")
two("comma-struct", OK, S + "s = (o.x += 1.0, r); for (int i = 0, j = 4; i < j; i++, j--) o.x += 0.1;")
two("packed", "'packed' layout", "layout(packed) uniform B { vec4 k; }; @ o = k;")
two("shared-by-default", "'shared' layout", "layout(shared) uniform; @")
two("std140", OK, "layout(std140) uniform B { vec4 k; }; uniform C { vec4 k; } c; @ o = k + c.k;")
both("large-array", "'a' has 16384", "vec4 a[4096]; a[0] = o; o = a[0];")
both("largest-array", OK, "float a[16383]; a[0] = o.x; o.y = a[0];")
one("long-sum", OK, "o.x = uv.x" + " + uv.y" * 251 + ";")
one("longer-sum", "256 deep", "o.x = uv.x" + " + uv.y" * 252 + ";")
one("long-else-if", OK, "if (uv.x > 0.0) discard; else " * 125 + "o = uv.xyxy;")
one("longer-else-if", "256 deep", "if (uv.x > 0.0) discard; else " * 126 + "o = uv.xyxy;")
two("endless", "never ends", "while (true) { for (;;) break; switch (int(o.x)) { default: break; } }")
two("endless-for", "never ends", "for (;;) o.x += 1.0;")
two("ends", OK, "while (true) { if (++o.x > 9.0) break; } do { for (;;) return; } while (true);")

# The first values of globals.

G = "uniform float u; uniform sampler2D s; float f() { return 1.0; } float a = 1.0; "
one("global-computed", OK, G + "float b = sin(u) * a; vec2 c = vec2(b, u > 0.0 ? a : b); @ o.xy = c;")
two("global-computed", "global initializer", G + "float b = u; @ o.x = b;")
one("global-const-computed", "constant", G + "const float b = u; @")
one("global-from-call", "user function", G + "float b = f(); @")
one("global-from-texture", "read a texture", G + "vec4 b = texture2D(s, vec2(0)); @")
one("global-from-varying", "may not read", "float b = uv.x; @")
one("global-from-built-in", "may not read", "float b = gl_FragCoord.x; @")
one("global-assigns", "may not change", G + "float b = a++; @")

# Extensions.

D = "GL_OES_standard_derivatives"
one("derivatives-unasked", "no extension is promised", "o.x = fwidth(uv.x);")
one("derivatives-required", f"not supported: {D}", f"#extension {D} : require ^ ")
one("derivatives-enabled", "no extension is promised", f"#extension {D} : enable ^ o.x = dFdx(uv.x);")
one("derivatives-unused", OK, f"#extension {D} : enable ^ ")
one("derivatives-guarded", OK,
    f"#ifdef {D}\n#extension {D} : require\n#endif ^ \n#ifdef {D}\no.x = dFdy(uv.x);\n#endif\n")
one("fault-in-fallback", "cannot convert", f"\n#if !defined({D})\no.x = 1;\n#endif\n")
one("fault-under-guard", "cannot convert", f"\n#ifdef {D}\no.x = 1;\n#endif\n",
    differs="it needs the extension to fail")
two("derivatives", OK, "o.x = fwidth(uv.x);")
two("derivatives-required", "not supported", f"#extension {D} : require ^ ")
one("lod", "no extension is promised",
    "#extension GL_EXT_shader_texture_lod : enable ^ uniform sampler2D s; @ o = texture2DLodEXT(s, uv, 0.0);")
one("lod-in-fragment", "texture2DLod", "uniform sampler2D s; @ o = texture2DLod(s, uv, 0.0);")
one("depth", "not supported", "#extension GL_EXT_frag_depth : require ^ gl_FragDepthEXT = 0.5;")
one("volume", "sampler3D", "#extension GL_OES_texture_3D : enable ^ uniform lowp sampler3D s; @")
one("extension-late", OK, f"#extension {D} : enable\n@")
two("extension-late", "before all code", "#extension GL_OES_sample_variables : enable\n@")
one("high-precision", OK, "#ifndef GL_FRAGMENT_PRECISION_HIGH\n#error\n#endif\nhighp float x; @")

# Linking.

USE = "@ o.x += float(u);"
both("precisions-by-default", "`mediump float` here, and `highp float`", *["uniform float u;" + USE] * 2)
one("precisions-of-ints", "same precision", *["uniform int u;" + USE] * 2)
one("precisions-stated", OK, *["uniform mediump float u;" + USE] * 2)
one("precisions-set-alike", OK, "precision highp float; uniform float u;" + USE, "uniform float u;" + USE)
one("precision-set-too-late", "same precision", "uniform float u; precision highp float;" + USE,
    "uniform float u;" + USE)
both("precision-unused", OK, "uniform float u; @", "uniform float u;" + USE)
one("precision-uncalled", "same precision", "uniform float u; float f() { return u; } @", "uniform float u;" + USE)
one("precision-hidden", OK, "uniform float u; float f(float u) { return u; } @", "uniform float u;" + USE)
one("precision-of-bool", OK, *["uniform bool u;" + USE] * 2)
one("precision-of-member", "same precision", *["struct S { float x; }; uniform S u; @ o.x = u.x;"] * 2)
two("precision-of-sampler", OK, *[f"uniform {p} sampler2D s; @ o = texture(s, uv);" for p in ("", "highp")])
one("uniform-types", "`vec2` here, and `vec3`", "uniform highp vec2 u; @", "uniform vec3 u; @")
one("uniform-sizes", "`float[2]` here", "uniform highp float u[1 + 1]; @", "uniform float u[3]; @")
one("uniform-struct-names", "alike", *[f"struct {s} {{ lowp float x; }}; uniform {s} u; @ o.x = u.x;" for s in "ST"])
one("uniform-member-names", "alike", *[f"struct S {{ lowp float {x}; }}; uniform S u; @ o.x = u.{x};" for x in "xy"])
one("uniform-structs", OK, *["struct S { lowp vec2 x[2]; bool y; }; uniform S u[2]; @ o.xy = u[1].x[1];"] * 2)
both("uniform-and-attribute", "name of an attribute", "uniform vec2 p; @ o.xy = p;", "",
     differs="it does not follow the WebGL specification in this")
one("private-names", OK, "int g; float f() { return 1.0; } @ o.x = f();", "vec2 g; int f() { return 1; } @")
one("varying-missing", "does not declare", "varying float v; @ o.x = v;", "")
one("varying-missing-unread", OK, "varying float v; @", "")
one("varying-unwritten", OK, "varying float v; @ o.x = v;", "varying float v, w; @ w = 1.0;")
one("varying-types", "`vec2` here, and `vec3`", "varying vec2 v; @ o.xy = v;", "varying vec3 v; @")
one("varying-types-unread", "`vec2` here", "varying vec2 v; @", "varying vec3 v; @",
    differs="it passes over a varying that is not read, as ES does not")
one("varying-sizes", "`float[2]` here", "varying float v[2]; @ o.x = v[0];", "varying float v[3]; @")
one("varying-precisions", OK, "varying lowp float v; @ o.x = v;", "varying highp float v; @ v = 1.0;")
two("varying-flat", "`flat float` here", "flat in float v; @ o.x = v;", "out float v; @ v = 1.0;")
two("varying-centroid", OK, "centroid in float v; @ o.x = v;", "smooth out float v; @ v = 1.0;")
two("varying-structs", OK, *[f"struct S {{ vec2 x; }}; {way} S v; @ o.xy = v.x;" for way in ("in", "out")])
one("invariant-once", "invariant in only one", "", "invariant uv; @")
one("invariant-twice", OK, "invariant varying float v; @ o.x = v;", "varying float v; invariant v; @ v = 1.0;")
one("invariant-all", "invariant in only one", "", "#pragma STDGL invariant(all) ^ ")
two("invariant-all", "only a vertex shader", "#pragma STDGL invariant(all) ^ ")
two("invariant-output", OK, "", "invariant uv; @")
one("invariant-place", "gl_Position is not", "invariant gl_FragCoord; @ o = gl_FragCoord;", "")
one("invariant-places", OK, "invariant gl_FragCoord; @ o = gl_FragCoord;", "invariant gl_Position; @")
two("versions", "same #version", "", "!void main() { gl_Position = vec4(0); }")
B = "uniform B { highp vec4 k; highp mat2 m; }"
two("blocks", OK, B + " b; @ o = b.k;", "layout(std140) " + B + " c; @ o = c.k;")
two("block-precisions", "uniform block 'B'", *["uniform B { vec4 k; }; @ o = k;"] * 2)
two("block-members", "uniform block 'B'", B + "; @", "uniform B { vec4 k; }; @")
two("block-orders", "row_major", B + "; @ o = k;", "layout(row_major) " + B + "; @ o = k;")
two("block-named-once", "with a name", B + " b; @ o = b.k;", B + "; @ o = k;")
two("block-and-uniform", "another uniform", B + "; @ o = k;", "uniform vec4 k; @ o = k;")
two("blocks-share-member", "another uniform", B + "; @ o = k;", "uniform C { vec4 k; }; @ o = k;")
two("outputs", OK, "layout(location = 0) out vec4 color; layout(location = 3) out vec4 last; @ last = o;")
two("outputs-unplaced", "location", "out vec4 color; out vec4 other; @ other = o;")
two("outputs-overlap", "overlapping", "layout(location = 0) out vec4 color; layout(location = 0) out vec4 other; @")
two("output-5", "too large", "layout(location = 4) out vec4 color; @", differs="it has more draw buffers")
two("attributes-overlap", "overlapping", "", "layout(location = 1) in mat2 a; layout(location = 2) in vec2 b; @")
two("attribute-17", "location", "", "layout(location = 15) in mat2 a; @ o.xy = a[1];")


# Limits.

def declare(qualifier, prefix, types):
    """For types such as "vec2[3] float": their declarations, and a float for each element of each."""
    declarations, values = "", []
    for number, (kind, size) in enumerate(re.findall(r"(\w+)(?:\[(\d+)])?", types)):
        declarations += f"{qualifier} {kind} {prefix}{number}{size and f'[{size}]'};\n"
        for element in [f"[{i}]" for i in range(int(size))] if size else [""]:
            part = {"mat": "[0][0]", "vec": ".x", "Pai": ".b"}.get(kind[:3], "")
            values.append(f"{prefix}{number}{element}{part}")
    return declarations, values


def limit(webgl, name, refusal, what, types, also="", differs=""):
    """`what` is GL's name for the limit, without MAX_. `also` goes in the fragment stage's main."""
    def stages(room):
        spare = room[webgl, what]
        filler = " sampler2D" * spare if "TEXTURE" in what else " vec4" * spare if "ATTRIBS" in what else \
            f" vec4[{spare}]" * (spare > 0)
        texts = ["@", "@" + also]
        for is_fragment in (False, True) if "VARYING" in what else ("VERTEX" not in what,):
            qualifier = ("varying", "in" if is_fragment else "out") if "VARYING" in what else \
                ("attribute", "in") if "ATTRIBS" in what else ("uniform", "uniform")
            declarations, values = declare(qualifier[webgl - 1], "x", types + filler)
            use = "{} = o.x;" if "VARYING" in what and not is_fragment else "o.x += {};" if "TEXTURE" not in what else \
                "o += texture2D({}, uv);" if webgl == 1 else "o += texture({}, uv);"
            texts[is_fragment] = ("struct Pair { vec3 a; float b; };" + declarations + texts[is_fragment] +
                                  "".join(use.format(value) for value in values))
        return stage(webgl, False, texts[0]), stage(webgl, True, texts[1])

    CASES[f"{webgl}-{name}"] = Case(stages, refusal, differs)


LEAST = {"VARYING_VECTORS": (8, 15), "VERTEX_ATTRIBS": (8, 16), "VERTEX_UNIFORM_VECTORS": (128, 256),
         "FRAGMENT_UNIFORM_VECTORS": (16, 224), "TEXTURE_IMAGE_UNITS": (8, 16), "VERTEX_TEXTURE_IMAGE_UNITS": (0, 16)}

# Each of these has the varying `uv` and the attribute `p` besides.
V = "VARYING_VECTORS"
limit(1, "varyings-full", OK, V, "vec4[7] vec2")
limit(1, "varyings-over", "9 vectors of varyings", V, "vec4[7] vec3")
limit(1, "varyings-long-floats", "9 vectors of varyings", V, "float[9]")
limit(1, "varyings-long-pairs", "9 vectors of varyings", V, "vec2[9]")
limit(1, "varyings-side-by-side", OK, V, "vec2[7] float[8] float[8]")
limit(1, "varyings-three-arrays", "vectors of varyings", V, "vec2[5] vec2[5] vec2[4]")
limit(1, "varyings-beside-triples", OK, V, "vec3[7] float[8] float")
limit(1, "varyings-mat2", "9 vectors of varyings", V, "mat2[4]")
limit(1, "varyings-mat3", OK, V, "mat3[2] vec2 vec4 float[6]")
limit(1, "varyings-and-place", "with the built-in ones", V, "vec4[7]", "o += gl_FragCoord;")
limit(1, "varyings-and-facing", OK, V, "vec4[7] float", "o.x += float(gl_FrontFacing);")
limit(2, "varyings-full", OK, V, "mat4[3] vec3[2] vec2 float[2]")
limit(2, "varyings-over", "16 vectors of varyings", V, "mat4[3] vec3[3]")
limit(2, "varyings-long-floats", "16 vectors of varyings", V, "float[16]")
limit(2, "varyings-oblong", "vectors of varyings", V, "mat2x4[4]", differs="it packs these tighter than ES 3.00 does")
one("varyings-unread", OK, "varying vec4 v[12]; @", "varying vec4 v[12]; @ v[11] = o;")
one("varyings-read-in-part", "13 vectors of varyings", "varying vec4 v[12]; @ o = v[0];", "varying vec4 v[12]; @",
    differs="it has more varyings")
F = "FRAGMENT_UNIFORM_VECTORS"
limit(1, "uniforms-full", OK, F, "mat4[3] vec3[4]")
limit(1, "uniforms-over", "17 vectors of uniforms", F, "mat4[3] vec3[5]")
limit(1, "uniforms-long-floats", "17 vectors of uniforms", F, "float[17]")
limit(1, "uniforms-structs", "17 vectors of uniforms", F, "Pair[17]")
limit(1, "uniforms-side-by-side", OK, F, "vec3[16] float[16]", differs="it gives each uniform rows of its own")
limit(1, "uniforms-in-vertex", OK, "VERTEX_UNIFORM_VECTORS", "mat4[32]")
limit(1, "uniforms-in-vertex-over", "129 vectors of uniforms", "VERTEX_UNIFORM_VECTORS", "mat4[32] float")
limit(2, "uniforms-full", OK, F, "mat4[56]")
limit(2, "uniforms-over", "promise only 224", F, "mat4[56] vec2")
one("uniforms-unused", OK, "uniform vec4 us[99]; @")
limit(1, "attributes-full", OK, "VERTEX_ATTRIBS", "mat4 mat2 float")
limit(1, "attributes-over", "9 attributes", "VERTEX_ATTRIBS", "mat4 mat2 float float")
limit(2, "attributes-over", "17 attributes", "VERTEX_ATTRIBS", "mat4 mat4 mat4 mat4")
one("attributes-unused", OK, "", "attribute mat4 a, b, c, d; @")
two("attributes-unused", "17 attributes", "", "in mat4 a, b, c, d; @")
limit(1, "textures-full", OK, "TEXTURE_IMAGE_UNITS", "sampler2D[8]")
limit(1, "textures-over", "9 textures", "TEXTURE_IMAGE_UNITS", "sampler2D[8] sampler2D")
limit(1, "texture-in-vertex", "textures in a vertex shader", "VERTEX_TEXTURE_IMAGE_UNITS", "sampler2D")
limit(2, "texture-in-vertex", OK, "VERTEX_TEXTURE_IMAGE_UNITS", "sampler2D")
two("block-full", OK, "uniform B { vec3 a; float b; float c[1023]; }; @ o.x = c[1022];")
two("block-over", "16400 bytes", "uniform B { vec3 a; vec2 b; float c[1023]; }; @ o.x = c[1022];",
    differs="it has larger blocks")
two("blocks-over", "13 uniform blocks", "uniform B { vec4 k; } b[13]; @ o = b[12].k;", differs="it has more blocks")


def add_random_varyings(count, seed):
    """Adds cases that are near the limit, and returns their names. Only a browser can say what their verdicts are."""
    numbers = {"float": 1, "vec2": 2, "vec3": 3, "vec4": 4, "mat2": 8, "mat3": 9}
    chance = random.Random(seed)
    names = []
    while len(names) < count:
        kinds = chance.choices(list(numbers), [6, 5, 2, 1, 1, 1], k=chance.randint(3, 7))
        sizes = [chance.randint(1, 6) for _ in kinds]
        if 24 <= sum(numbers[kind] * size for kind, size in zip(kinds, sizes)) <= 30:
            limit(1, f"random-{len(names)}", OK, V, " ".join(f"{kind}[{size}]" for kind, size in zip(kinds, sizes)))
            names.append(f"1-random-{len(names)}")
    return names
