"""Suites of shaders: finding them, their host, their goldens, and a shader that is given with no scene."""
import json
import shlex
from pathlib import Path

import numpy as np
import pytest
import yaml

from previews import Preview
from support import PROGRAM, contents, edit, pixels, run, save, verdicts, write

SUITE = 'suite:\n  files: ["shaders/**/*.{glsl,frag,vert}"]\n'
RAMP = "void mainImage(out vec4 c, in vec2 p) { c = vec4(p / iResolution.xy, 0.2, 1.0); }\n"
VERTEX = ("attribute vec2 position; attribute vec2 uv; varying vec2 place;\n"
          "void main() { place = uv; gl_Position = vec4(0.8 * position, 0.0, 1.0); }\n")
FRAGMENT = "precision highp float; varying vec2 place;\nvoid main() { gl_FragColor = vec4(place, 0.2, 1.0); }\n"


def suite_of(more="", **shaders):
    """A name's last underscore stands for its dot, and a doubled one for a slash."""
    for name, text in shaders.items():
        write("shaders/" + ".".join(name.replace("__", "/").rsplit("_", 1)), text)
    return write("s.yaml", SUITE + more)


def statuses(*arguments, **options):
    return {name: scene["status"] for name, scene in verdicts(*arguments, **options).items()}


def new_suite(*arguments, **options):
    result = run("new", "--shader", *arguments, **options)
    write("s.yaml", result.stdout)
    return yaml.safe_load(result.stdout)["suite"], result.stderr


def test_a_suite_approves_each_shader_and_fails_the_one_that_changes():
    suite_of(a_glsl=RAMP, data_glsl=RAMP)
    run("test", "s.yaml", "--update")
    picture = pixels("golden/s/shaders/a.glsl/default.png")
    y, x = np.mgrid[84:0:-1, 0:108]
    assert np.abs(picture[..., 0] - 255 * (x + 0.5) / 108).max() <= 0.51
    assert np.abs(picture[..., 1] - 255 * (y - 0.5) / 84).max() <= 0.51
    approved = contents("golden")
    assert sorted(Path(name).name for name in approved if "/a.glsl/" in name) == [
        "default.png", "manifest.json", "tall.png", "wide.png"]

    assert not any(scene["updated"] for scene in verdicts(".", "--update").values())
    assert contents("golden") == approved
    for name in "a", "data":
        edit(f"shaders/{name}.glsl", "0.2", "0.22")
    failure = verdicts("s.yaml", code=1)["shaders/a.glsl"]
    assert failure["causes"] == ["shader"] and failure["frames"][0]["probe"] == "default"
    run(*shlex.split(failure["messages"][-1])[3:])
    assert statuses("s.yaml", code=1) == {"shaders/a.glsl": "pass", "shaders/data.glsl": "fail"}


@pytest.mark.parametrize("text", [RAMP.replace(";", ""), RAMP.replace("0.2", "bleu"), "void main() {", "not GLSL",
                                  "float4 main() { return 1; }"])
def test_a_broken_shader_is_an_error_and_the_rest_still_run(text):
    found = verdicts(suite_of(broken_glsl=text, z_frag=FRAGMENT), "--update", code=2)
    assert found["shaders/z.frag"]["updated"]
    assert found["shaders/broken.glsl"]["messages"][0].startswith("shaders/broken.glsl:")


def test_a_new_sound_shader_is_missing_until_it_is_approved():
    assert verdicts(suite_of(a_glsl=RAMP), code=1)["shaders/a.glsl"]["messages"][0] == "it has no goldens yet"


@pytest.mark.parametrize("keys, message", [
    ('files: [shaders, "other/*.glsl"]', "s.yaml:2:20: 'other/*.glsl' matches no file"),
    ("files: shaders\n  skip: [lib]", "s.yaml:3:10: 'lib' matches no file"),
    ("files: shaders\n  skip: [shaders]", "the suite has no shader"),
    ("files: shaders\n  each: {shaders/b.glsl: {}}", "s.yaml:3:10: 'shaders/b.glsl' is no file of the suite; did"),
    ("files: shaders\n  shader: {uniform: {}}", "did you mean 'uniforms'"),
    ("files: shaders\n  shader: {uniforms: {iTime: tiem}}", "s.yaml:3:30: "),
    ("files: shaders\n  shader: {dialect: shadertoi}", "s.yaml:3:21: "),
    ("files: shaders\n  shader: {uniforms: [1, 2]}", "s.yaml:3:22: 'uniforms' cannot be"),
    ("files: shaders\n  shader: {vertex_prelude: none.glsl}", "s.yaml:3:28: there is no file 'none.glsl'"),
    ("files: shaders\n  each: {shaders/a.glsl: {fragment: shaders/a.glsl}}", "is itself the fragment shader"),
    ("file: shaders", "a suite needs 'files'"),
    ("files: [shaders", "s.yaml:"),
])
def test_a_mistake_in_a_suite_is_refused_with_its_place(keys, message):
    write("shaders/a.glsl", RAMP)
    assert message in run("test", write("s.yaml", f"suite:\n  {keys}\n"), "--update", code=2).stderr
    assert not Path("golden").exists()


def test_no_file_is_passed_over_in_silence():
    suite_of(a_glsl='#include "lib/used.glsl"\n' + RAMP.replace("0.2", "blue()"),
             lib__used_glsl="float blue() { return 0.2; }", lib__idle_glsl="float idle() { return 1.0; }")
    result = run("test", "s.yaml", "--update")
    assert "shaders/lib/idle.glsl: warning: it is not tested" in result.stderr and "used.glsl" not in result.stderr
    edit("shaders/lib/used.glsl", "0.2", "0.3")
    assert "shader: shaders/lib/used.glsl changed" in run("test", "s.yaml", code=1).stdout
    edit("shaders/a.glsl", "mainImage", "mainImag")
    write("shaders/b.glsl", RAMP)
    assert statuses("s.yaml", code=2)["shaders/a.glsl"] == "error"


@pytest.mark.parametrize("vertex, fragment", [("a.vert", "a.frag"), ("a_vertex.glsl", "a_fragment.glsl"),
                                              ("vert/a.glsl", "frag/a.glsl"), ("default.vert", "fx/a.frag")])
def test_stages_are_paired_by_name_or_by_their_varyings(vertex, fragment):
    write(f"shaders/{vertex}", VERTEX), write(f"shaders/{fragment}", FRAGMENT)
    assert statuses(suite_of(), "--update") == {f"shaders/{fragment}": "pass"}
    edit(f"shaders/{vertex}", "0.8", "0.7")
    assert f"shader: shaders/{vertex} changed" in run("test", "s.yaml", code=1).stdout


def test_the_very_same_stem_is_paired_first():
    taps = {f"blur_v_{stage}": text.replace("place", "tap") for stage, text in (("vert", VERTEX), ("frag", FRAGMENT))}
    result = run("test", suite_of(blur_vert=VERTEX, blur_frag=FRAGMENT, **taps), "--update")
    assert result.stdout == "shaders/blur.frag: updated\nshaders/blur_v.frag: updated\n2 passed, 0 failed\n"


def test_a_varying_that_desktop_glsl_lacks_is_warned_of():
    suite_of(a_vert="#version 330\nin vec4 position; void main() { gl_Position = position; }",
             a_frag="#version 330\nin vec2 tap; out vec4 c; \n"
                    "void main() { c = gl_FragCoord.x < 0.0 ? tap.xyxy : gl_FragCoord / 99.0; }")
    assert "shaders/a.vert has no 'tap'" in run("test", "s.yaml", "--update").stderr


def test_a_borrowed_stage_that_no_longer_fits_is_an_error():
    run("test", suite_of(default_vert=VERTEX, a_frag=FRAGMENT), "--update")
    edit("shaders/a.frag", "place", "spot")
    assert "does not link with shaders/default.vert" in run("test", "s.yaml", code=2).stderr


def test_a_vertex_shader_alone_shows_its_varyings():
    run("test", suite_of(a_vert=VERTEX), "--update")
    edit("shaders/a.vert", "place = uv", "place = uv.yx")
    run("test", "s.yaml", code=1)


def test_what_a_suite_says_wins_over_a_guess_and_each_over_that():
    tinted = "uniform float u_red, u_blue;\n" + RAMP.replace("p / iResolution.xy, 0.2", "u_red, p.x / 108.0, u_blue")
    suite_of("  shader: {uniforms: {u_red: 0.2, u_blue: 0.4, u_bleu: 1}}\n"
             "  each: {shaders/b.glsl: {uniforms: {u_red: 0.8}}}\n",
             a_glsl=tinted, b_glsl=tinted, c_glsl=RAMP)
    assert run("test", "s.yaml", "--update").stderr == (
        "s.yaml:3:48: warning: no shader of the suite has the name 'u_bleu'; correct or remove it\n")
    assert list(pixels("golden/s/shaders/a.glsl/default.png")[0, 0, ::2]) == [51, 102]
    assert list(pixels("golden/s/shaders/b.glsl/default.png")[0, 0, ::2]) == [204, 102]


def test_new_finds_the_common_file_the_version_and_the_undeclared_uniforms():
    suite_of(common_glsl="float wave(float x) { return fract(3.0 * x); }", lib__noise_glsl="float noise;",
             a_glsl=RAMP.replace("0.2", "wave(p.x / 99.0)"), b_glsl=RAMP.replace("0.2", "iCursor.z * iGlow"),
             c_glsl="const float steps[2] = {0.25, 0.75};\n" + RAMP.replace("0.2", "steps[1]"),
             blur_glsl="layout(local_size_x = 1) in; void main() {}")
    suite, messages = new_suite("shaders")
    assert suite == {
        "files": ["shaders/**/*.glsl"], "skip": ["shaders/blur.glsl", "shaders/common.glsl", "shaders/lib/**"],
        "shader": {"dialect": "shadertoy", "version": 430, "fragment_prelude": {
            "text": 'uniform vec4 iCursor;\nuniform float iGlow;\n#include "shaders/common.glsl"'}}}
    assert messages.startswith("shaders/blur.glsl: warning: it is left out")
    assert run("test", "s.yaml", "--update").stdout.endswith("3 passed, 0 failed\n")


def test_new_does_not_declare_a_mistyped_name():
    suite_of(a_glsl=RAMP, b_glsl=RAMP.replace("0.2", "bleu"))
    suite, messages = new_suite("shaders")
    assert "bleu" not in str(suite) and "shaders/b.glsl: warning: its test will fail" in messages
    assert statuses("s.yaml", "--update", code=2) == {"shaders/a.glsl": "pass", "shaders/b.glsl": "error"}


def test_new_gives_each_shader_its_own_common_file_where_they_clash():
    for folder, blue in ("one", 0.2), ("two", 0.8):
        write(f"fx [x]/{folder}/common.glsl", f"float blue() {{ return {blue}; }}")
        write(f"fx [x]/{folder}/a.glsl", RAMP.replace("0.2", "blue()"))
    run("new", "--shader", "fx [x]", "-o", "tests/s.yaml")
    run("test", "tests", "--update")
    for folder, level in ("one", 51), ("two", 204):
        assert pixels(f"golden/s/__/fx [x]/{folder}/a.glsl/default.png")[0, 0, 2] == level


def test_new_refuses_a_folder_with_no_program():
    write("empty/notes.txt", ""), write("lib/a.glsl", "float a;")
    assert "no GLSL or HLSL file is under this folder" in run("new", "--shader", "empty", code=2).stderr
    assert "no GLSL file with a `main`" in run("new", "--shader", "lib", code=2).stderr


def test_guesses_come_from_the_manifest():
    run("test", suite_of(a_glsl="uniform float u_k;\n" + RAMP.replace("0.2", "u_k")), "--update")
    path = Path("golden/s/shaders/a.glsl/manifest.json")
    manifest = json.loads(path.read_text())
    manifest["guesses"]["uniforms.u_k"] = "float: 0.2"
    path.write_text(json.dumps(manifest))
    run("test", "s.yaml", code=1)
    run("test", "s.yaml", "--update")
    assert pixels(path.with_name("default.png"))[0, 0, 2] == 51


def test_a_shader_must_go_on_compiling_as_it_did():
    run("test", suite_of(a_glsl=RAMP), "--update")
    edit("shaders/a.glsl", "{ c =", "{ float one = 1; c = one *")
    assert "would again with another version" in run("test", "s.yaml", code=2).stderr
    assert "it no longer compiles as it was approved" in run("test", "s.yaml", "--update").stderr
    run("test", "s.yaml")


def test_a_global_that_a_browser_would_compute_is_judged_by_the_pixels():
    run("test", suite_of(a_glsl=RAMP), "--update")
    write("shaders/a.glsl", "vec2 size = iResolution.xy;\n" + RAMP.replace("iResolution.xy", "size"))
    run("test", "s.yaml")


def test_a_flat_picture_is_approved_with_a_warning_and_a_blank_one_is_not():
    suite_of(flat_glsl=RAMP.replace("p / iResolution.xy", "1.0, 0.5"), blank_frag="void main() { discard; }")
    found = verdicts("s.yaml", "--update", code=1)
    assert found["shaders/flat.glsl"]["updated"] and "one flat colour" in found["shaders/flat.glsl"]["warnings"][0]
    assert "it draws nothing under any probe" in found["shaders/blank.frag"]["messages"][0]


@pytest.mark.parametrize("body, fault", [
    ("gl_FragColor = vec4(v_uv, sqrt(v_uv.x - 0.5), 1.0);", "writes NaN"),
    ("if (u_on) gl_FragColor = vec4(v_uv, 0, 1);", "(under the probe 'u_on=false')"),
])
def test_strict_fails_on_a_fault_that_no_golden_shows(body, fault):
    suite_of(a_frag=f"precision highp float; varying vec2 v_uv; uniform bool u_on; void main() {{ {body} }}",
             b_frag=FRAGMENT)
    run("test", "s.yaml", "--update")
    run("test", "s.yaml")
    found = verdicts("s.yaml", "--strict", code=1)
    assert fault in found["shaders/a.frag"]["messages"][0] and found["shaders/b.frag"]["status"] == "pass"


def test_strict_fails_on_a_warning_that_is_no_shaders(sparks):
    run("test", suite_of(a_glsl=RAMP, idle_glsl="float idle;"), "--update")
    report = json.loads(run("test", "s.yaml", "--strict", "--json", "-", code=1).stdout)
    assert [problem["name"] for problem in report["problems"]] == ["--strict"]
    run("check", sparks, "--strict")
    run("check", sparks, "--strict", "--variant", "all", code=1)


def test_the_goldens_of_a_shader_that_is_gone_are_orphans(sparks):
    run("test", suite_of(a_glsl=RAMP, fx__b_glsl=RAMP), sparks, "--update")
    Path("shaders/fx/b.glsl").unlink(), Path(sparks).unlink()
    assert "golden/s/shaders/fx/b.glsl: goldens with no shader" in run("test", "s.yaml", "--no-orphans", code=1).stderr
    run("test", "s.yaml", "--prune")
    assert [path.name for path in Path("golden/s/shaders").iterdir()] == ["a.glsl"] and Path("golden/sparks").exists()


def test_an_update_keeps_a_users_picture_that_has_a_probes_name():
    save("golden/s/shaders/a.glsl/wide.png", [[[1, 2, 3]]])
    mine = contents("golden")
    run("test", suite_of(a_glsl=RAMP), "--update", code=2)
    assert contents("golden") == mine


@pytest.mark.parametrize("victim", ["lib.glsl", "shaders/b.glsl", "dot.png"])
def test_no_report_replaces_a_file_that_the_suite_reads(victim):
    suite_of("  each: {shaders/a.glsl: {uniforms: {iChannel0: {texture: dot.png}}}}", b_glsl=RAMP,
             a_glsl='#include "../lib.glsl"\n' + RAMP)
    write("lib.glsl", "float idle;"), save("dot.png", [[[1, 2, 3]]])
    before = contents(".")
    run("test", "s.yaml", "--filter", "shaders/a.glsl", "--json", victim, "--overwrite", code=2)
    run("new", "--shader", "shaders", "-o", "shaders/b.glsl", "--overwrite", code=2)
    assert contents(".") == before


def test_an_option_that_does_not_compile_is_warned_of_once():
    run("test", suite_of(a_glsl=RAMP), "--update")
    edit("shaders/a.glsl", "0.2", "\n#ifdef FOG\nfog *\n#endif\n0.2")
    assert "it is not tested with FOG=1, as it then fails" in run("test", "s.yaml", "--strict", code=1).stderr
    run("test", "s.yaml", "--update")
    run("test", "s.yaml", "--strict")


def test_a_link_to_a_folder_is_warned_of():
    suite_of(a_glsl=RAMP), write("other/b.glsl", RAMP)
    Path("shaders/link").symlink_to("../other")
    assert "shaders/link: warning: a link to a folder is not searched" in run("check", "s.yaml").stderr
    write("s.yaml", "suite: {files: [shaders, shaders/link]}")
    assert run("check", "s.yaml", "--strict").stdout.count(": ok") == 2


def test_a_scene_may_have_a_shaders_extension(sparks):
    assert statuses(Path(sparks).rename("sparks.fs"), "--update") == {"sparks": "pass"}


def test_the_markdown_summary_names_failures_and_escapes_them():
    write("shaders/<b>.glsl", RAMP)
    run("test", suite_of(), "--markdown", "summary.md", code=1)
    summary = Path("summary.md").read_text()
    assert "0 passed, 1 failed" in summary and "<code>shaders/&#60;b&#62;.glsl</code>: missing" in summary
    run("test", "s.yaml", "--markdown", write("README.md", "# Mine"), code=2)
    assert Path("README.md").read_text() == "# Mine"


def test_check_compiles_each_shader_of_a_suite(sparks):
    result = run("check", suite_of(a_glsl=RAMP.replace(";", ""), b_glsl=RAMP), sparks, code=2)
    assert result.stderr.startswith("shaders/a.glsl:1:") and result.stdout == "shaders/b.glsl: ok\nsparks.yaml: ok\n"


def test_an_audit_takes_a_suite():
    run("test", suite_of(a_glsl=RAMP.replace("1.0)", "1.0); float idle = 2.0")), "--update")
    report = json.loads(run("audit", "s.yaml", "--json", "-").stdout)
    assert report["caught"] > 0 and any("2.0" in survivor["change"] for survivor in report["survivors"])
    assert not any("0.2" in survivor["change"] for survivor in report["survivors"])


def test_a_lone_shader_is_a_suite_of_one_with_its_other_stage(sparks):
    write("fx/a.vert", VERTEX), write("fx/a.frag", FRAGMENT), write("fx/b.frag", "broken")
    assert statuses("fx/a.vert", "--update") == {"a.frag": "pass"}
    assert Path("golden/a.frag/default.png").exists()
    edit("fx/a.vert", "0.8", "0.7")
    assert run("test", "fx/a.frag", code=1).stderr == ""
    assert statuses(".", code=1)["a.frag"] == "fail"


def test_a_lone_shader_is_rendered_and_a_suite_is_refused():
    suite_of(a_glsl=RAMP.replace("0.2", "iTime"))
    run("render", "shaders/a.glsl", "--size", "4x2", "--frames", 16, "-o", "frames")
    assert pixels("frames/a_0015.png")[0, 3].tolist() == pytest.approx([223, 191, 127.5, 255], abs=0.6)
    assert "this is a suite of shaders" in run("render", "s.yaml", "-o", "frames", code=2).stderr
    assert run("render", write("b.glsl", RAMP.replace(";", "")), "-o", "frames", code=2).stderr.startswith("b.glsl:1:")


def test_the_preview_shows_a_lone_shader_as_it_is_saved():
    with Preview(PROGRAM, write("a.glsl", RAMP), "--size", "8x8") as preview:
        assert pixels(write("shown.png", preview.frame(0)))[0, 0, 2] == 51
        write("a.glsl", "uniform float u_blue; // = 0.8\n" + RAMP.replace("0.2", "u_blue"))
        assert pixels(write("shown.png", preview.frame(0)))[0, 0, 2] == 204
