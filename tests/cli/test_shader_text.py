"""Shader text is read as a compiler reads it; and the text of a scene as YAML 1.2 and arithmetic would have it."""
import json
import random
import re
import subprocess

import pytest

from support import edit, frames_of, pixels, run, verdicts, write

HEAD = "precision highp float;\n"
MAIN = "\nvoid main() { gl_FragColor = vec4(f()); }\n"
F = "float f() { return 0.4; }\n"


def scene_of(text, **shader):
    return {"size": [1, 1], "frames": 1, "passes": [{"shader": {"fragment": write("a.frag", text), **shader}}]}


def level_of(text, *options, **shader):
    return frames_of(scene_of(text, **shader), *options)[0, 0, 0, 0]


def said_of(text, code, **shader):
    return run("check", write("a.json", json.dumps(scene_of(text, **shader))), code=code).stderr


def random_condition(rng, depth=0):
    if depth > 2 or rng.random() < 0.3:
        return rng.choice(["A", "B", "C", "defined A", "defined(B)", "defined ( C )", "0", "1", "010", "0x3",
                           "__VERSION__", "defined GL_ARB_texture_rectangle", "GL_ARB_texture_rectangle",
                           "defined(GL_NO_such)", "defined GL_ES"])
    left, right = random_condition(rng, depth + 1), random_condition(rng, depth + 1)
    sign = rng.choice("|| && || && | ^ & == != < > <= >= + - *".split())
    return rng.choice([f"{left} {sign} {right}", f"({left} \\\n {sign} /* a\n */ {right})", f"!({left})", f"~({left})",
                       f"- ({left}) / 2", f"({left}) % 3", f"((3 & ({left})) << 2 >> 1)"])


def random_lines(rng, names, depth=0):
    lines = []
    for _ in range(rng.randint(1, 4)):
        kind, macro = rng.randrange(8), rng.choice("ABC")
        if kind < 3 and names:
            lines.append(rng.choice(['#include "%s"', ' # include \\\n"%s" // why', '/*\n#include "%s"\n*/',
                                     '#include "%s"', '// \\\n#include "%s"']) % rng.choice(names))
        elif kind == 3:
            lines += [f"#undef {macro}", rng.choice(["", f"#define {macro} {rng.choice(['0', '2', '1 + 2', '-1'])}"])]
        elif kind < 6 and depth < 2:
            lines += [rng.choice([f"#ifdef {macro}", f"#ifndef {macro}", *[f"#if {random_condition(rng)}"] * 3]),
                      *random_lines(rng, names, depth + 1)]
            for line in f"#elif {random_condition(rng)}", "#else":
                lines += [line, *random_lines(rng, names, depth + 1)] if rng.random() < 0.5 else []
            lines.append("#endif")
        else:
            lines.append(f"h = (h * 31 + {rng.randrange(1000)}) % 65521;")
    return lines


def test_the_lines_that_are_compiled_are_those_that_cpp_keeps(count=24):
    expected = {}
    for seed in range(count):
        rng, names = random.Random(seed), []
        for name in "abcde":
            guard = rng.choice(["%s", "#pragma once\n%s", "#ifndef G\n#define G\n%s\n#endif", "%s\n#pragma once",
                                "#ifdef G\n#else\n#define G\n%s\n#endif", "#if A\n#pragma once\n#endif\n%s"])
            body = "\n".join(random_lines(rng, names))
            write(f"fx/{seed}/{name}", f"// {name}\n" + guard.replace("G", name.upper() + "_H") % body + "\n")
            names.append(name)
        body = "\n".join(line for _ in range(3) for line in random_lines(rng, names))
        kept = subprocess.run(["cpp", "-P", "-w", "-undef", "-U__VERSION__", "-D__VERSION__=330",
                               "-DGL_ARB_texture_rectangle=1", write(f"fx/{seed}/body", body + "\n")],
                              check=True, capture_output=True, text=True, timeout=60).stdout
        expected[seed] = 1
        for number in re.findall(r"31 \+ (\d+)", kept):
            expected[seed] = (expected[seed] * 31 + int(number)) % 65521
        write(f"fx/{seed}/main", f"#version 330\nout vec4 o; void main() {{ int h = 1;\n{body}\n"
                                 "o = vec4(h / 256, h % 256, 0, 255) / 255.0; }")
        write(f"fx/s{seed}.yaml", f"{{size: [1, 1], frames: 1, passes: [{{shader: {{fragment: {seed}/main}}}}]}}")
    run("render", "fx", "-o", "f")
    assert {seed: pixels(f"f/s{seed}_0000.png")[0, 0, :2] @ [256, 1] for seed in expected} == expected
    assert len(set(expected.values())) > count / 2


GUARDS = ["#ifndef {0}\n#define {0}\n{1}{2}#endif", "#if !defined(__{0}__)\n#define __{0}__ 1\n{1}{2}#endif // end",
          "#ifdef {0}\n#else\n{1}{2}#define {0}\n#endif", "#pragma once\n{1}{2}",
          "{1}#ifndef {0}\n#define {0}\n{2}#endif",
          "#ifdef GL_ES\nprecision highp float;\n#endif\n#ifndef {0}\n#define {0}\n{1}{2}#endif"]


def write_library(guard, count=40):
    """Each file includes all of the earlier ones, so reading them as often as they are named would never end."""
    for i in range(count):
        includes = "".join(f'#include "l{k}.glsl"\n' for k in reversed(range(i)))
        code = f"float f{i}() {{ return {f'f{i - 1}()' if i else '0.4'}; }}\n"
        write(f"l{i}.glsl", f"/*{' A licence.' * 500} */\n" + guard.format(f"L{i}", includes, code))
    return f'#include "l{count - 1}.glsl"\n#define f f{count - 1}\n'


@pytest.mark.parametrize("guard", GUARDS)
def test_a_library_with_guards_is_read_once(guard):
    assert level_of(HEAD + write_library(guard) + MAIN) == 102


@pytest.mark.parametrize("guard, macro", [(GUARDS[0], "GL_NO_such"), (GUARDS[3], "GL_OES_standard_derivatives")])
def test_guards_hold_after_a_branch_that_only_the_driver_can_decide(guard, macro):
    use = write_library(guard, 30)
    assert level_of(f"{HEAD}#ifdef {macro}\n{use}#endif\n{use}{MAIN}") == 102


def test_guarded_files_may_include_one_another_also_among_replaced_built_ins():
    run("manual", "shaders", "-o", "mine")
    write("mine/x.glsl", '#ifndef X\n#define X\n#include "y.glsl"\nhighp float f() { return g(); }\n#endif')
    write("mine/y.glsl", '#pragma once\n#include "x.glsl"\nhighp float g() { return 0.4; }\n'
                         '#if 0\n#include "none.glsl"\n#endif')
    text = '#include "x.glsl"\n#include "y.glsl"' + MAIN
    assert level_of(text, include_paths=["mine"]) == 102
    write("mine/particle.frag", text)
    scene = {"size": [1, 1], "frames": 1, "emitters": [{"bursts": [{"count": 1}], "size": 99}]}
    assert frames_of(scene, "--shaders", "mine")[0, 0, 0, 0] == 102


def test_a_template_is_read_for_each_type_and_a_circle_with_no_guards_once():
    write("twice.glsl", '#ifndef T\n#define T float\n#include "twice.glsl"\n#undef T\n#define T vec2\n'
                        '#include "twice.glsl"\n#else\nT twice(T x) { return x + x; }\n#endif')
    write("x.glsl", '#ifdef GL_ES\n#include "y.glsl"\nfloat f() { return twice(twice(vec2(0.1)).x); }\n#endif')
    write("y.glsl", '#include "x.glsl"\n#include "twice.glsl"')
    assert level_of(HEAD + '#include "x.glsl"' + MAIN) == 102


def test_a_module_of_glslify_that_many_require_is_read_once():
    write("m0.glsl", F + "#pragma glslify: export(f)")
    for i in range(1, 25):
        write(f"m{i}.glsl", f"#pragma glslify: a = require(./m{i - 1})\n#pragma glslify: b = require(./m{i - 1})\n"
                            "float f() { return b(); }\n#pragma glslify: export(f)")
    assert level_of(HEAD + "#pragma glslify: f = require(./m24)" + MAIN) == 102


def test_pragma_once_holds_from_the_prelude_to_the_main_file():
    write("lib/f.glsl", "#pragma once\n" + HEAD + F)
    assert level_of('#include "./lib/f.glsl"' + MAIN, fragment_prelude="lib/f.glsl") == 102


@pytest.mark.parametrize("condition, keys", [
    ("#if N == 2", {"defines": {"N": 2}}), ("#if %N% == 2", {"replace": {"%N%": 2}}),
    ("#ifdef N", {"fragment_prelude": {"text": "#define N"}}),
    ("#if _YY_GLSLES_", {"dialect": "gamemaker", "alpha": "opaque"}),
    ("#ifdef GL_FRAGMENT_PRECISION_HIGH", {}), ("#define TWICE(x) (2 * x)\n#if TWICE(1) == 2", {})])
def test_a_branch_is_taken_by_macros_from_anywhere_and_only_there_is_a_missing_file_an_error(condition, keys):
    write("f.glsl", F)
    text = f'{HEAD}{condition}\n#include "f.glsl"\n#else\n#include "none.glsl"\n#endif{MAIN}'
    assert level_of(text, **keys) == 102
    errors = said_of(text.replace("f.glsl", "gone.glsl"), 2, **keys)
    assert errors.startswith(f"a.frag:{3 + condition.count(chr(10))}:") and "cannot find 'gone.glsl'" in errors


@pytest.mark.parametrize("text, keys", [
    ("#ifdef EDITOR\nuniform vec3 iResolution;\n#endif\n"
     "void mainImage(out vec4 c, vec2 p) { c = vec4(0.4 * iResolution.x); }", {"dialect": "shadertoy"}),
    (f"{HEAD}#if 0\nvarying vec2 c;\n#else\nvarying float c;\n#endif\n#define f() c{MAIN}", {"attributes": {"c": 0.4}}),
    (f"#version 120\n#if 0\nlayout(xfb_offset = 0) out vec4 o; \u201cprose\u201d\n#endif\n{F}{MAIN}", {})])
def test_what_a_skipped_branch_declares_counts_for_nothing(text, keys):
    shader = {"fragment": {"text": text}, **keys}
    scene = {"size": [1, 1], "frames": 1, "emitters": [{"bursts": [{"count": 1}], "size": 99, "shader": shader}]}
    assert frames_of(scene)[0, 0, 0, 0] == 102


def test_a_file_in_a_skipped_branch_is_in_the_manifest():
    write("x.glsl", '#include "y.glsl"')
    write("y.glsl", "int y;")
    write("a.json", json.dumps(scene_of(f'{HEAD}#if 0\n#include "x.glsl"\n#endif\n{F}{MAIN}')))
    assert list(verdicts("a.json", "--update")) == ["a"]
    assert "includes.y.glsl" in open("golden/a/manifest.json").read()


@pytest.mark.parametrize("before", ['#include "g.glsl"\n#include "g.glsl"', "#if 0\n\n\n#elif 0 /*\n*/\n#else\n#endif",
                                    "#if 1 && \\\n0\n\n#endif", '#include \\\n"g.glsl"', "#line 90"])
def test_a_line_keeps_its_number(before):
    write("g.glsl", "#ifndef G\n#define G\nint g;\n#endif\n")
    errors = said_of(f"{HEAD}{before}\nfloat x = oops;{MAIN}", 2)
    assert errors.startswith(f"a.frag:{3 + before.count(chr(10))}:11: error: `oops' undeclared")


@pytest.mark.parametrize("name, folders", [
    (r"lib\sub\f.glsl", []), ("LIB/Sub/F", []), ("f.glsl", [r"Lib\sub"]), (r"\sub\F.glsl", ["lib"]),
    (r"C:\game\lib\sub\f.glsl", [])])
def test_a_path_from_windows_works_with_a_warning(name, folders):
    write("lib/sub/f.glsl", F)
    warnings = said_of(f'{HEAD}#include "{name}"{MAIN}', 0, include_paths=folders)
    assert len(warnings.splitlines()) == 1 and "has exactly this path, so lib/sub" in warnings


def test_an_exact_path_wins_and_one_that_could_be_two_files_is_refused():
    write("F.glsl", F.replace("0.4", "0.8"))
    write("lib/f.glsl", F)
    assert level_of(HEAD + '#include "f.glsl"' + MAIN, include_paths=["lib"]) == 102
    write("f.GLSL", F)
    assert "a.frag:2:1: 'f.glsl' could be F.glsl or f.GLSL" in said_of(HEAD + '#include "f.glsl"' + MAIN, 2)


def test_pasted_characters_with_a_plain_meaning_work_with_a_warning():
    write("f.glsl", "\ufeff// \u2014 \u00e9\n\ufefffloat f() {\u3000return 0.\u200b6 \u2212 0.2; }")
    text = f"#version\u00a0100\n{HEAD}\u00a0\u00a0#include \u201cf.glsl\u201d{MAIN}\u00a9 A web page"
    assert level_of(text) == 102
    warnings = said_of(text, 0).splitlines()
    assert len(warnings) == 2 and warnings[0].startswith("a.frag:1:9: warning: a no-break space (U+00A0)")
    assert warnings[1].startswith("f.glsl:2:1: warning: a byte-order mark (U+FEFF)")
    assert "f.glsl:2:1: not portable" in run("check", "a.json", "--portable", code=2).stderr
    assert "fragment: a.frag" in run("new", "--shader", "a.frag").stdout


@pytest.mark.parametrize("line, message", [
    ("/* \u00e9 */ float x = \u20131.0;", "a.frag:2:19: a dash (U+2013)"),
    ("\u00a0\u00a0float x;\u2028", "a.frag:2:11: a line separator (U+2028)"),
    ("float \u03c0;", "a.frag:2:7: '\u03c0' (U+03C0)"), ("float \u2018x;", "a.frag:2:7: a curly quote (U+2018)"),
    ("#define X 2.0 \u00d7 3.0\nfloat x = X;", "a.frag:2:15: a multiplication sign (U+00D7)"),
    ("#ifdef GL_FRAGMENT_PRECISION_HIGH\nfloat x = \u20131.0;\n#endif", "#error a dash (U+2013)")])
def test_any_other_is_named_at_its_place(line, message):
    assert message in said_of(f"{HEAD}{line}\n{F}{MAIN}", 2)


@pytest.mark.parametrize("mark", "\u0085\u2028\u2029")
def test_in_yaml_a_unicode_separator_is_an_ordinary_character(mark):
    write("a.yaml", f'# a{mark}b: [\nemitters:\n  - {{bursts: [{{count: 1}}], name: a{mark}b}}\n'
                    f'  - {{bursts: [{{count: 1}}], name: "\\U000F0000 {mark} \U000f0001"}}\n  - rate: 1\n')
    shown = run("dump", "a.yaml", "--range", 0).stdout
    assert f"a{mark}b" in shown and f"\U000f0000 {mark} \U000f0001" in shown
    edit("a.yaml", "rate: 1", "rate: oops")
    assert run("check", "a.yaml", code=2).stderr.startswith("a.yaml:5:11: ")
    errors = run("check", write("a.yaml", f"frames: 1{mark}fps: 2\n"), code=2).stderr
    assert errors.startswith("a.yaml:1:10: ") and f"U+{ord(mark):04X}" in errors


def test_a_stray_byte_with_a_separators_number_is_refused():
    errors = run("check", write("a.yaml", "emitters: [{rate: 1}]"), "--set", "x-a=\udc85\u2028", code=2).stderr
    assert "--set" in errors and "UTF-8" in errors


@pytest.mark.parametrize("text, start", [("```yaml\nfps: 2\n```", "a.yaml:1:1: a code fence"),
                                         ("fps: 2\nframes:\u00a01\nseed: 1", "a.yaml:2:8: not valid YAML")])
def test_what_is_pasted_along_with_a_scene_is_named(text, start):
    assert run("check", write("a.yaml", text), code=2).stderr.startswith(start)


SHOW_U = {"text": "precision highp float; uniform float u; void main() { gl_FragColor = vec4(u); }"}
FORMULAS = [
    ("1 - progress", "progress * $k", 0.1875), ("1 - progress", "$k * progress", 0.1875),
    ("1 - progress", "2 * progress - -$k - 1", 0.25), ("progress + 0.5", "4 * progress - $k", 0.25),
    ("8 * progress", "progress / $k", 0.125), ("8 * progress", "-progress / -$k", 0.125),
    ("1 - progress", "$k / 2", 0.375), ("1 - progress", "progress * $more", 0.25 * (1 - 0.75)),
    ("viewport * progress + viewport", "$k.y / 5", 0.5), ("1e-1", "progress * $k", 0.025), ("1 + 2", "$k / 4", 0.75)]


def test_a_parameter_that_holds_a_formula_keeps_its_meaning():
    variants = {f"v{i}": {"params.k": k, "passes.0.shader.uniforms.u": use} for i, (k, use, _) in enumerate(FORMULAS)}
    scene = {"size": [1, 2], "frames": 5, "params": {"k": 0, "more": "1 - $k"}, "variants": variants,
             "passes": [{"shader": {"fragment": SHOW_U, "uniforms": {"u": 0}}}]}
    run("render", write("a.json", json.dumps(scene)), "--variant", "all", "--range", 1, "-o", "{variant}.png")
    assert [pixels(f"{name}.png")[0, 0, 3] for name in variants] == \
        pytest.approx([255 * expected for _, _, expected in FORMULAS], abs=0.51)


@pytest.mark.parametrize("value, keys", [
    ("1.0 - 0.5", {"defines": {"K": "$k"}}), ("1.0 - 0.5", {"replace": {"K": "$k"}}),
    ("-0.5", {"defines": {"K": "(sin(0.0)-$k)"}}), ("0.5", {"replace": {"\u00a0K": "$k"}})])
def test_it_does_so_as_a_whole_macro_and_after_a_sign(value, keys):
    text = "precision highp float; void main() { gl_FragColor = vec4(0.5 *\u00a0K); }"
    scene = {"size": [1, 1], "frames": 1, "params": {"k": value},
             "passes": [{"shader": {"fragment": {"text": text}, **keys}}]}
    assert frames_of(scene)[0, 0, 0, 3] == 64


def test_it_does_so_in_a_define_and_stays_bare_in_a_path():
    write("a-b.frag", f"{HEAD}const float a = 0.9, b = 0.7;\n#define f() X{MAIN}")
    scene = {"size": [1, 1], "frames": 1, "params": {"k": "a-b"}, "passes": [{"shader": {"fragment": "$k.frag"}}]}
    assert frames_of(scene, "--set", "passes.0.shader.defines.X=(a + a) / a * $k")[0, 0, 0, 0] == 102
