import json
import os
import re
import resource
import shlex
import shutil
import signal
import subprocess
from pathlib import Path

import junitparser
import numpy as np
import pytest

from processes import PATIENCE, children_of, started
from support import PROGRAM, SPARKS, contents, edit, pixels, run, save, shader, verdicts, write

SCENE = """\
size: [96, 96]
frames: 12
emitters:
  - name: dots
    bursts: [{time: 0.1, count: 30}]
    position: [0, 0]
    shape: {type: rectangle, size: 3}
    direction: all
    speed: 1
    size: 0.5
    sprite: {texture: dot.png}
    blend: alpha
    opacity: 0.9
    shader: {fragment: dot.frag, uniforms: {image: texture}}
  - {name: haze, bursts: [{count: 3}], shape: disc, size: 2, color: "#4060c0", opacity: 0.5}
"""
SHADER = """\
precision highp float;
uniform highp sampler2D image;
varying vec2 v_uv;
varying vec4 v_color;
void main()
{
    gl_FragColor = texture2D(image, v_uv) * v_color * 1.0;
}
"""
SOFTPIPE = {"GALLIUM_DRIVER": "softpipe"}


def save_dot(green):
    y, x = np.mgrid[-7.5:8, -7.5:8]
    save("fx/dot.png", np.dstack([255 + 0 * x, green + 0 * x, 0 * x, np.clip(255 - 36 * np.hypot(x, y), 0, 255)]))


@pytest.fixture
def suite():
    write("fx/dots.yaml", SCENE)
    write("fx/dot.frag", SHADER)
    write("fx/sparks.yaml", SPARKS)
    save_dot(200)
    run("test", "fx", "--update")


def test_goldens_are_missing_until_approved_and_only_update_writes(sparks):
    assert verdicts(sparks, code=1)["sparks"]["status"] == "missing"
    assert not Path("golden").exists()
    run("test", sparks, "--update")
    assert list(contents("golden/sparks")) == ["0002.png", "0005.png", "0008.png", "0011.png", "manifest.json"]
    run("test", sparks, "--exact")
    run("render", sparks, "-o", "out")
    assert np.array_equal(pixels("golden/sparks/0008.png"), pixels("out/sparks_0008.png"))


CHANGES = {
    "dimmer": (lambda: edit("fx/dot.frag", "* 1.0", "* 0.96"), "shader", "fx/dot.frag changed"),
    "moved": (lambda: edit("fx/dots.yaml", "[0, 0]", f"[{4 / 96 / 4}, 0]"), "simulation",
              "'dots' first diverges at frame 3"),
    "fewer": (lambda: edit("fx/dots.yaml", "count: 30", "count: 29"), "simulation", "'dots' first diverges at frame 3"),
    "blend": (lambda: edit("fx/dots.yaml", "alpha", "additive"), "appearance", "emitters.dots.blend changed"),
    "size": (lambda: edit("fx/dots.yaml", "size: 0.5", "size: 0.6"), "appearance", "emitters.dots.size changed"),
    "canvas": (lambda: edit("fx/dots.yaml", "[96, 96]", "[96, 64]"), "appearance", "the sizes differ"),
    "texture": (lambda: save_dot(150), "texture", "dot.png changed"),
    "renamed": (lambda: edit("fx/dots.yaml", "name: haze", "name: mist"), "simulation", "was renamed 'mist'"),
}


@pytest.mark.parametrize("change", CHANGES)
def test_a_change_fails_with_its_cause_and_only_it_and_the_printed_command_approves_it(suite, change):
    make_change, cause, message = CHANGES[change]
    make_change()
    results = verdicts("fx", code=1)
    assert (results["dots"]["status"], results["dots"]["causes"]) == ("fail", [cause])
    assert message in "\n".join(results["dots"]["messages"])
    assert results["sparks"]["status"] == "pass"
    run(*shlex.split(results["dots"]["messages"][-1].removeprefix("to approve: emberbake")))
    run("test", "fx", "--exact")


def test_a_failure_gives_the_count_the_largest_difference_and_its_place(suite):
    image = pixels("golden/sparks/0005.png")
    image[3, 1] = image[4, 1] = 0, 0, 0, 9
    image[4, 1, 3] = 40
    save("golden/sparks/0005.png", image)
    output = run("test", "fx", code=1).stdout
    assert "frame 5: 2 pixels differ; the largest difference is 40 levels, at x 1, y 4" in output
    assert "edited or replaced" in output


def test_under_softpipe_the_suite_passes_and_a_dimmer_shader_still_fails(suite):
    assert all(scene["driver_differs"] for scene in verdicts("fx", env=SOFTPIPE).values())
    CHANGES["dimmer"][0]()
    assert verdicts("fx", code=1, env=SOFTPIPE)["dots"]["causes"] == ["shader"]


def test_stray_pixels_are_allowed_only_on_another_driver_and_by_the_lit_count():
    write("a.yaml", "{size: [200, 200], frames: 1, emitters: [{bursts: [{count: 1}], sprite: square, size: 1}]}")
    run("test", "a.yaml", "--update")
    image = pixels("golden/a/0000.png")
    image[0, :2] = 255  # 2500 pixels are lit
    save("golden/a/0000.png", image)
    run("test", "a.yaml", code=1)
    assert "up to 2 may, on another driver" in run("test", "a.yaml", env=SOFTPIPE).stdout
    assert verdicts("a.yaml", "--set", "emitters.0.spin=0.001", code=1, env=SOFTPIPE)["a"]["status"] == "fail"
    image[0, :3] = 255
    save("golden/a/0000.png", image)
    assert verdicts("a.yaml", code=1, env=SOFTPIPE)["a"]["causes"] == ["driver"]


def test_a_changed_built_in_shader_fails(suite):
    run("manual", "shaders", "-o", "mine")
    run("test", "fx", "--shaders", "mine", "--exact")
    edit("mine/particle.frag", "color *= v_color;", "color *= v_color * 0.96;")
    assert "shader: mine/particle.frag changed" in run("test", "fx", "--shaders", "mine", code=1).stdout


@pytest.mark.parametrize("count", [40, 360, 1000])
def test_a_pile_of_round_sprites_passes_on_another_driver_and_with_a_copy_of_the_shaders(count):
    write("a.yaml", f"{{size: [32, 32], frames: 1, emitters: [{{bursts: [{{count: {count}}}], size: 3, opacity: 0.2,"
                    " blend: additive}]}")
    run("test", "a.yaml", "--update")
    run("test", "a.yaml", env=SOFTPIPE)
    run("manual", "shaders", "-o", "mine")
    run("test", "a.yaml", "--shaders", "mine", "--exact")


def test_comments_key_order_spelled_out_defaults_and_moved_files_change_no_hash(suite):
    edit("fx/dots.yaml", "    speed: 1\n    size: 0.5\n", "    size: .50 # wide\n    speed: 1.0\n    spin: 0\n")
    edit("fx/dots.yaml", "dot.png", "art/spot.png")
    write("fx/art/spot.png", Path("fx/dot.png").read_bytes())
    edit("fx/dot.frag", "void main()", "// The entry point.\nvoid  main( )")
    before = contents("golden")
    shutil.rmtree("golden")
    run("test", "fx", "--update")
    assert contents("golden") == before


WHITE = "{size: [32, 32], frames: 1, emitters: [{bursts: [{count: 1}], size: 3}]}"


def test_a_changed_blend_fails_even_where_the_pixels_of_straight_alpha_are_the_same():
    run("test", write("a.yaml", WHITE), "--update")
    additive = "--set", "emitters.0.blend=additive"
    run("render", "a.yaml", *additive, "-o", "glow.png")
    assert np.array_equal(pixels("glow.png"), pixels("golden/a/0000.png"))
    result = verdicts("a.yaml", *additive, code=1)["a"]
    assert result["causes"] == ["appearance"] and "how much of the background is hidden" in result["messages"][1]
    assert result["frames"][0]["largest_difference"] == pixels("glow.png")[..., 3].max()


def test_a_golden_saved_again_by_another_program_passes_and_update_restores_its_coverage():
    run("test", write("a.yaml", WHITE), "--update")
    before = contents("golden")
    save("golden/a/0000.png", pixels("golden/a/0000.png"))
    assert "without its coverage" in run("test", "a.yaml", "--exact").stdout
    run("test", "a.yaml", "--update")
    assert contents("golden") == before


def test_a_golden_whose_line_endings_were_converted_says_so(suite):
    write("golden/dots/0005.png", Path("golden/dots/0005.png").read_bytes().replace(b"\r\n", b"\n"))
    assert ".gitattributes" in run("test", "fx", code=2).stderr


def test_update_takes_a_harmless_change_into_the_manifest_and_keeps_the_images(suite):
    before = contents("golden")
    edit("fx/dot.frag", "* 1.0", "* 0.999")
    os.rename("fx", "moved")
    run("test", "moved", "--update")
    assert {name for name, content in contents("golden").items() if before[name] != content} == \
        {"dots/manifest.json", "sparks/manifest.json"}
    assert run("test", "moved/sparks.yaml").stderr == ""
    assert verdicts("moved", "--seed", 2, code=1)["dots"]["causes"] == ["simulation"]


def test_approval_warns_of_an_unseen_emitter():
    write("sparks.yaml", SPARKS + "  - {name: flash, start: 0.5, bursts: [{count: 1}], life: 0.03}\n")
    warnings = run("test", "sparks.yaml", "--update").stderr
    assert "sparks.yaml:12:5: warning: the emitter 'flash' is in no golden frame" in warnings
    assert "'sparks' is in no" not in warnings


def test_another_scenes_goldens_are_named_when_compared_and_replaced_only_on_request(suite):
    before = contents("golden")
    write("other/sparks.yaml", SPARKS)
    assert "compared with the goldens of fx/sparks.yaml" in run("test", "other", "--update").stderr
    edit("other/sparks.yaml", "#ffb050", "#50b0ff")
    messages = verdicts("other", code=1)["sparks"]["messages"]
    assert messages[0].startswith("these are the goldens of fx/sparks.yaml") and "--update" not in "".join(messages)
    assert run("test", "other", "--update", code=2).stderr.startswith(
        "other/sparks.yaml: golden/sparks holds the goldens of fx/sparks.yaml")
    assert contents("golden") == before
    run("test", "other", "--update", "--overwrite")
    assert run("test", "other").stderr == ""


@pytest.mark.parametrize("together", [True, False])
def test_goldens_whose_names_differ_only_in_case_get_a_warning(together):
    write("ui/Éclat.yaml", SPARKS)
    write("world/éclat.yaml", SPARKS)
    runs = [["ui", "world"]] if together else [["ui"], ["world"]]
    warnings = [run("test", *paths, "--update").stderr for paths in runs]
    assert "".join(warnings).count("warning") == 1 and "'Éclat' and 'éclat' differ only in letter case" in warnings[-1]


def test_prune_spares_a_folder_that_a_scene_reaches_by_another_name(suite):
    """A link stands in for a file system that ignores case."""
    os.rename("fx/sparks.yaml", "fx/Sparks.yaml")
    os.symlink("sparks", "golden/Sparks")
    run("test", "fx", "--prune")
    run("test", "fx")


@pytest.mark.parametrize("name", ["-o.yaml", "--prune.yaml", "=it's $(a) b.yaml", "it's\n\x1b\\1.yaml"])
def test_the_printed_command_approves_a_scene_of_any_name(name):
    write(name, SPARKS)
    command = verdicts(".", code=1)[Path(name).stem]["messages"][-1].removeprefix("to approve: emberbake")
    subprocess.run(["bash", "-c", shlex.quote(PROGRAM) + command], check=True, timeout=60)
    run("test", ".")


@pytest.mark.parametrize("damaged", ['{"emiters": []}', ""])
def test_a_damaged_json_scene_does_not_drop_out_of_its_suite(suite, damaged):
    write("fx/b.json", '{"size": [8, 8], "emitters": [{"rate": 9, "size": 2}]}')
    run("test", "fx", "--update")
    write("fx/b.json", damaged)
    assert verdicts("fx", code=2)["b"]["status"] == "error"


def test_pixels_decide_unless_exact(suite):
    edit("fx/dots.yaml", "[0, 0]", "[0, 0, 0.5]")
    assert "first diverges" in run("test", "fx").stdout
    assert verdicts("fx", "--exact", code=1)["dots"]["causes"] == ["simulation"]


def test_update_touches_only_what_fails_or_is_missing(suite):
    def stamps():
        return {str(path): path.stat().st_ino for path in Path("golden").rglob("*.*")}

    before = stamps()
    run("test", "fx", "--update", env=SOFTPIPE)
    assert stamps() == before
    os.rename("golden/dots/0005.png", "kept.png")
    run("test", "fx", "--update")
    assert {path for path, stamp in stamps().items() if before[path] != stamp} == \
        {"golden/dots/0005.png", "golden/dots/manifest.json"}


def test_update_drops_frames_that_are_no_longer_goldens(suite):
    write("fx/sparks.yaml", SPARKS + "test: {frames: [1, 5], size: [32, 24]}")
    run("test", "fx", "--update")
    assert list(contents("golden/sparks")) == ["0001.png", "0005.png", "manifest.json"]
    assert pixels("golden/sparks/0001.png").shape == (24, 32, 4)
    edit("fx/sparks.yaml", "[1, 5]", "[5]")
    run("test", "fx", "--update")
    assert list(contents("golden/sparks")) == ["0005.png", "manifest.json"]


@pytest.mark.parametrize("keys", ["position: [99, 0]", "opacity: 0.006"])
@pytest.mark.parametrize("background", ["transparent", "'#204060'"])
def test_a_blank_scene_never_passes_and_is_not_approved(background, keys):
    write("blank.yaml", f"{{background: {background}, size: [8, 8], emitters: [{{rate: 1, size: 3, {keys}}}]}}")
    assert "blank" in run("test", "blank.yaml", "--update", code=1).stdout
    assert not Path("golden").exists()


COPYING_PASS = {"shader": shader("gl_FragColor = texture2D(s, v_uv);", s="picture")}


@pytest.mark.parametrize("keys, named, unnamed", [
    ({"background_image": "testcard", "passes": [COPYING_PASS]}, "the passes change nothing", "blank|camera|births"),
    ({"emitters": [{"rate": 9, "position": [99, 0]}]}, "the camera, the births", "shader|passes|opacity"),
    ({"emitters": [{"rate": 9, "size": 3, "opacity": 0.001}]}, "opacity", "shader|passes|births"),
    ({"emitters": [{"rate": 9, "visible": False}]}, "no emitter that is visible", "camera|births")])
def test_a_refused_update_gives_one_reason_that_fits_the_scene(keys, named, unnamed):
    write("a.json", json.dumps({"size": [8, 8], "frames": 8, **keys}))
    for options in ["--update"], []:
        reason, = verdicts("a.json", *options, code=1)["a"]["messages"]
        assert named in reason and not re.search(unnamed + "|--update", reason)


def test_an_update_that_cannot_write_says_only_that(sparks):
    message, = verdicts(sparks, "--update", code=3,
                        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0)))["sparks"]["messages"]
    assert "cannot write" in message


@pytest.mark.parametrize("path", [
    b"a/caf\xe9", b"a/.\xe9[*]/\x83\x65\xef\xbf\xbd/s", b"a/\xc2\x85\x7f\n\\\xef\xbf\xbf "])
def test_goldens_are_pruned_only_once_their_scene_is_gone_whatever_its_path(path):
    scene = write(os.fsdecode(path + b".yaml"), WHITE)
    write(os.fsdecode(path.replace(b"\xe9", b"e") + b"x.yaml"), WHITE)
    run("test", scene, write("b/other.yaml", WHITE), "--update", "--quiet")
    assert run("test", scene, "--update", text=False).stdout.endswith(b": pass\n1 passed, 0 failed\n")
    run("test", "b", "--prune")
    assert len(os.listdir("golden")) == 2
    os.remove(scene)
    run("test", "b", "--prune", text=False)
    assert os.listdir("golden") == ["other"]


def test_names_that_a_manifest_spells_alike_keep_their_own_goldens():
    scenes = [write(os.fsdecode(name), WHITE) for name in (b"a/\xe8.yaml", b"a/\xe9.yaml")]
    run("test", "a", write("b/other.yaml", WHITE), "--update", "--quiet")
    assert run("test", "a", "--quiet", text=False).stderr == b""
    os.remove(scenes[0])
    run("test", "b", "--prune", text=False)
    assert sorted(os.listdir(b"golden")) == [b"other", b"\xe9"]


def test_a_variants_goldens_are_orphans_only_when_its_scene_loads_and_lacks_it():
    write("fx/a.yaml", SPARKS + "variants: {one: {}, two: {}}")
    run("test", "fx", write("more/b.yaml", WHITE), "--variant", "all", "--update")
    edit("fx/a.yaml", "variants", "varaints")
    run("test", "fx", "--prune", code=2)
    edit("fx/a.yaml", "varaints", "variants")
    os.renames("fx/a.yaml", "fx/moved/a.yaml")
    run("test", "fx", "--update", "--prune")
    assert sorted(os.listdir("golden")) == ["a", "a@one", "a@two", "b"]

    run("test", "fx", "--variant", "all", "--update")
    edit("fx/moved/a.yaml", "one:", "three:")
    for folder in "fx", "more":
        assert run("test", folder, "--no-orphans", code=1).stderr.startswith("golden/a@one: goldens with no scene")
    run("test", "fx", "--prune")
    assert sorted(os.listdir("golden")) == ["a", "a@two", "b"]


def test_no_scene_and_two_of_one_name_are_errors(suite):
    os.mkdir("empty")
    assert "no scene" in run("test", "empty", code=2).stderr
    assert "matches --filter" in run("test", "fx", "--filter", "zebra", code=2).stderr
    run("test", "fx", "fx/sparks.yaml")
    write("fx/more/sparks.yaml", SPARKS)
    assert "same name" in run("test", "fx", code=2).stderr


def test_orphans_are_reported_and_removed_only_on_request(suite):
    assert run("test", "fx/sparks.yaml", "--no-orphans").stderr == ""
    assert "give their folder" in run("test", "fx/sparks.yaml", "--prune", code=2).stderr
    os.remove("fx/dots.yaml")
    assert "golden/dots: goldens with no scene" in run("test", "fx", "--update").stderr
    run("test", "fx", "--no-orphans", code=1)
    assert Path("golden/dots/manifest.json").exists()
    run("test", "fx", "--prune")
    assert os.listdir("golden") == ["sparks"]


def test_a_damaged_manifest_or_golden_is_an_error_that_update_mends_but_a_newer_one_is_kept(suite):
    before = contents("golden")
    write("golden/dots/manifest.json", "<<<<<<< ours\n{")
    write("golden/sparks/0002.png", "version https://git-lfs.github.com/spec/v1\n")
    errors = run("test", "fx", code=2).stderr
    assert "golden/dots/manifest.json:1:1" in errors and "git lfs pull" in errors
    run("test", "fx", "--update")
    assert contents("golden") == before
    edit("golden/dots/manifest.json", '"version": 1', '"version": 2')
    assert "upgrade emberbake" in run("test", "fx", "--update", code=2).stderr


def test_shards_and_filters_split_a_suite(suite):
    assert [list(verdicts("fx", "--shard", f"{i}/2")) for i in (1, 2)] == [["dots"], ["sparks"]]
    assert list(verdicts("fx", "--filter", "s*s")) == ["sparks"] and list(verdicts("fx", "--filter", "ot")) == ["dots"]
    assert list(verdicts("fx", "--filter", "ot", "--filter", "ark")) == ["dots", "sparks"]


SLOW = "{warmup: 9000, step_rate: 1000, emitters: [{rate: 1000}]}"


def test_a_scene_that_errs_costs_only_itself(suite):
    write("fx/bad.yaml", "emitters: 3")
    assert [scene["status"] for scene in verdicts("fx", code=2).values()] == ["error", "pass", "pass"]


def test_the_run_goes_on_after_a_scene_that_hangs():
    """No sound scene is among them, since on a busy machine it might run out of time too."""
    results = verdicts(write("a.yaml", SLOW), write("b.yaml", SLOW), "--timeout", 0.2, code=1)
    assert [(scene["status"], "timed out" in scene["messages"][0]) for scene in results.values()] == [
        ("error", True)] * 2


def test_a_crash_costs_only_its_scene(suite):
    write("fx/endless.yaml", SLOW)
    with started(PROGRAM, "test", "fx", "--jobs", 1, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as test:
        assert test.stdout.readline() == "dots: pass\n"
        os.kill(*children_of(test.pid), signal.SIGABRT)
        output, errors = test.communicate(timeout=PATIENCE)
    assert "sparks: pass" in output and "crashed (Aborted)" in errors and test.returncode == 3


def test_an_update_warns_that_8_bit_goldens_are_for_one_driver_unless_they_allow_for_that(sparks):
    assert run("test", sparks, "--update").stderr == ""
    write(sparks, "precision: 8bit\n" + SPARKS)
    assert "sparks.yaml:1:12: warning: drivers round" in run("test", sparks, "--update", "--golden", "a").stderr
    assert run("test", sparks, "--update", "--golden", "b", "--set", "test.tolerance=8").stderr == ""
    run("test", sparks, "--golden", "b", "--set", "test.tolerance=8", env=SOFTPIPE)


def test_odd_names_stay_text_in_every_report():
    name = "a<b>&\"c\", 100%: '\x01é"
    write(f"fx/{name}.yaml", SPARKS)
    write("fx/broken.yaml", "emitters: [{'</script><i>': 1}]")
    output = run("test", "fx", "--junit", "r.xml", "--json", "r.json", "--report", "r", code=2,
                 env={"GITHUB_ACTIONS": "true"}).stdout
    suite, = junitparser.JUnitXml.fromfile("r.xml")
    assert (suite.tests, suite.failures, suite.errors) == (2, 1, 1)
    assert [case.name for case in suite] == [name.replace("\x01", "\ufffd"), "broken"]
    assert "</script><i>" in list(suite)[1].result[0].text
    assert json.loads(Path("r.json").read_text())["scenes"][0]["name"] == name
    assert "<i>" not in Path("r/index.html").read_text()
    assert "::error file=fx/a<b>&\"c\"%2C 100%25%3A '\\x01é.yaml,title=" in output
    assert "::error file=fx/broken.yaml,line=1,title=" in output


def test_audit_scores_the_goldens_on_a_users_shader(suite):
    edit("fx/dot.frag", "{\n", "{\n    float unused = 2.0;\n#ifdef NEVER\n    unused = 3.0;\n#endif\n")
    result = json.loads(run("audit", "fx", "--only", "dot.frag", "--json", "-").stdout)
    assert [(survivor["line"], survivor["change"]) for survivor in result["survivors"]] == \
        [(7, "`2.0` became `3.0`"), (11, "`v_uv` was flipped in x"), (11, "`v_uv` was flipped in y"),
         (11, "`v_uv` had x and y swapped"), (11, "`*` became `/`")]  # the dot is round, and the divisor is 1.0
    assert (result["caught"], result["unreached"], result["score"]) == (3, 2, 37.5)
    assert "fx/dot.frag:7:20: survived" in run("audit", "fx", "--only", "dot.frag", "--min-score", 38, code=1).stdout
    run("audit", "fx", "--only", "dot.frag", "--min-score", 0.375)


def test_audit_samples_by_seed_and_needs_passing_goldens(suite):
    result = json.loads(run("audit", "fx", "--sample", 4, "--sample-seed", 3, "--json", "-").stdout)
    assert result["caught"] + result["survived"] + result["invalid"] == 4
    CHANGES["fewer"][0]()
    assert "needs goldens that pass" in run("audit", "fx", code=1).stderr


def test_a_new_seed_is_a_cause_even_where_only_the_look_varies():
    write("a.yaml", "{size: [32, 32], emitters: [{bursts: [{count: 1}], life: 9, size: {min: 1, max: 4}}]}")
    run("test", "a.yaml", "--update")
    assert verdicts("a.yaml", "--seed", 2, code=1)["a"]["causes"] == ["simulation"]
