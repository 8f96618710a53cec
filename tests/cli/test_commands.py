import csv
import io
import json
import os
import pty
import re
import shlex
import subprocess
from pathlib import Path

import jsonschema
import numpy as np
import pytest
import yaml

from support import NO_DRIVER, PROGRAM, ROOT, SPARKS, contents, pixels, run, write

COMMANDS = re.findall(r"^  (\w+)  ", run("--help").stdout, re.MULTILINE)
GALLERY = ("smoke sparks flame fountain fire wall-of-fire explosion fireworks snow rain clouds grass curl galaxy "
           "swarm slash hit muzzle lightning portal heal shockwave toon-smoke pixel-explosion splash confetti debris "
           "projectile blast campfire plume flamethrower").split()


def test_version_and_usage():
    assert re.fullmatch(r"emberbake \d+\.\d+\.\d+\n", run("--version").stdout)
    assert "usage:" in run(code=2).stderr


@pytest.mark.parametrize("command", COMMANDS)
def test_each_help_has_an_example_that_parses(command):
    example = run(command, "--help").stdout.split("example:\n")[1].split(">")[0]
    assert shlex.split(example)[:2] == ["emberbake", command]
    run(*shlex.split(example)[1:], "--help")


@pytest.mark.parametrize("arguments, message", [
    ("rendr", "did you mean 'render'?"),
    ("render sparks.yaml", "-o is missing"),
    ("render sparks.yaml -o out --frame 3", "did you mean --frames?"),
    ("render sparks.yaml -o out --size 64", "write WxH"),
    ("render sparks.yaml -o out --size 0x4", "--size 0x4: 'size' is 0"),
    ("render sparks.yaml -o out --range 5..2", "the smaller first"),
    ("render sparks.yaml -o out --range 5..12", "past its last frame, 11"),
    ("render sparks.yaml -o out --shard 3/2", "write I/N"),
    ("render sparks.yaml -o out --background mauve", "a colour, such as"),
    ("render sparks.yaml -o out --set emitters.spark.rate=1", "it holds: sparks"),
    ("render sparks.yaml -o out/{name}_{frame}.png", "'{name}' cannot be filled in"),
    ("render sparks.yaml -o out/one.png", "two outputs would have this name"),
    ("render sparks.yaml -o out/{frame}.png --seeds 1..2", "two outputs would have this name"),
    ("render nothing.yaml -o out", "nothing.yaml: cannot open"),
    ("new smoek", "did you mean 'smoke'?"),
    ("new smoke -o sparks.yaml", "already exists"),
])
def test_bad_usage_exits_2_and_writes_nothing(sparks, arguments, message):
    result = run(*arguments.split(), code=2)
    assert message in result.stderr and result.stdout == ""
    assert contents(".") == {sparks: SPARKS.encode()} and os.listdir(".") == [sparks]


def test_a_missing_driver_exits_3_and_names_the_package(sparks):
    for arguments in ["render", sparks, "-o", "out"], ["test", sparks], ["info"]:
        assert "libegl-mesa0" in run(*arguments, code=3, env=NO_DRIVER).stderr
    assert run("dump", sparks, env=NO_DRIVER).stdout == run("dump", sparks).stdout
    assert not Path("out").exists()


def test_info_names_the_precision_in_use():
    assert "precision: float32" in run("info").stdout
    assert re.search(r"version: OpenGL ES 2\.0", run("info", env={"MESA_GLES_VERSION_OVERRIDE": "2.0"}).stdout)


def test_a_true_es2_context_draws_nearly_the_same(sparks):
    run("render", sparks, "-o", "new")
    run("render", sparks, "-o", "old", env={"MESA_GLES_VERSION_OVERRIDE": "2.0"})
    run("diff", "new", "old")


def test_frames_are_named_sized_and_quietly_written(sparks):
    result = run("render", sparks, "-o", "out", "--frames", 3, "--size", "20x10", "--background", "#102030", "--quiet")
    assert result.stdout == result.stderr == ""
    assert list(contents("out")) == ["sparks_0000.png", "sparks_0001.png", "sparks_0002.png"]
    image = pixels("out/sparks_0002.png")
    assert image.shape == (10, 20, 4) and image[0, 0].tolist() == [16, 32, 48, 255]


def test_range_jobs_and_fps_leave_a_moment_as_it_is(sparks):
    run("render", sparks, "-o", "whole", "--jobs", 4)
    run("render", sparks, "-o", "part", "--range", "7..9", "--jobs", 1)
    run("render", sparks, "-o", "fast", "--fps", 210, "--frames", 64)
    assert len(contents("part")) == 3
    for frame in 7, 8, 9:
        expected = pixels(f"whole/sparks_{frame:04}.png")
        assert expected.any()
        assert np.array_equal(expected, pixels(f"part/sparks_{frame:04}.png"))
        assert np.array_equal(expected, pixels(f"fast/sparks_{7 * frame:04}.png"))


def test_progress_shows_on_a_terminal(sparks):
    main, terminal = pty.openpty()
    run("render", sparks, "-o", "out", stderr=terminal)
    assert re.search(r"sparks \[#+ *\] \d+/12, \d+:\d\d left", os.read(main, 65536).decode())


def test_points_past_the_cap_get_one_warning(sparks):
    result = run("render", sparks, "-o", "out", "--set", "emitters.sparks.primitive=point",
                 "--set", "emitters.sparks.size=30")
    assert result.stderr.count("warning: points of 'sparks' pass the driver's size cap") == 1


def test_dump_is_csv_with_digits_enough():
    write("one.yaml", """{frames: 2, fps: 3, emitters: [{name: 'a,"b"', bursts: [{count: 1}], speed: 0.1}]}""")
    rows = list(csv.DictReader(io.StringIO(run("dump", "one.yaml").stdout)))
    assert list(rows[0]) == "frame,emitter,id,age,life,x,y,z,vx,vy,vz,size".split(",")
    assert [(row["frame"], row["emitter"], row["id"]) for row in rows] == [("0", 'a,"b"', "0"), ("1", 'a,"b"', "0")]
    assert np.float32(rows[1]["age"]) == np.float32(1 / 3) and float(rows[1]["y"]) == pytest.approx(0.1 / 3)


@pytest.mark.parametrize("name, cell", [
    ("=1+1", "'=1+1"), ("+x", "'+x"), ("-x", "'-x"), ("@x,y", "'@x,y"), (" =x", "' =x"), ("\t=x", "'\t=x"),
    ("a-b", "a-b")])
def test_no_name_reaches_a_spreadsheet_as_a_formula(name, cell):
    write("a.json", json.dumps({"frames": 1, "emitters": [{"name": name, "bursts": [{"count": 1}]}]}))
    assert list(csv.reader(io.StringIO(run("dump", "a.json").stdout)))[1][1] == cell


@pytest.mark.parametrize("arguments", [
    "render -o out --texture a.png", "dump --y-axis up", "sheet -o s.png --flip-green"])
def test_an_option_with_no_effect_gets_a_warning(sparks, arguments):
    assert "warning: it has no effect" in run(*arguments.split(), sparks).stderr


def test_check_reports_every_bad_scene_and_passes_the_good(sparks):
    write("a.yaml", "emitters: [{rat: 1}]")
    write("b.json", '{"emitters": [{"life": -1}]}')
    write("package.json", "{}")
    result = run("check", ".", code=2)
    assert result.stdout == "sparks.yaml: ok\n"
    assert [line.split(": ")[0] for line in result.stderr.splitlines()] == ["a.yaml:1:13", "b.json:1:24"]


def test_every_preset_is_listed_and_stands_alone():
    assert [line.split()[0] for line in run("new").stdout.splitlines()] == sorted(GALLERY)
    for name in GALLERY:
        run("check", write(f"{name}.yaml", run("new", name).stdout))


def test_the_schema_accepts_every_scene_and_refuses_mistakes():
    schema = json.loads(run("manual", "schema").stdout)
    jsonschema.Draft202012Validator.check_schema(schema)
    validator = jsonschema.Draft202012Validator(schema)
    for scene in (ROOT / "scenes").rglob("*.yaml"):
        validator.validate(yaml.safe_load(scene.read_text()))
    for emitter in {"rat": 1}, {"rate": -1}, {"blend": "glow"}, {"shape": {"type": "disc", "size": 1}}:
        assert not validator.is_valid({"emitters": [emitter]})


@pytest.mark.parametrize("document", ["reference", "commands"])
def test_the_generated_pages_are_current(document):
    assert run("manual", document).stdout == (ROOT / "docs" / f"{document}.md").read_text(), "run `make docs`"


def test_bash_completes_commands_options_choices_and_presets():
    run("manual", "bash", "-o", "completion")
    for typed, expected in ("ren", "render"), ("test --upd", "--update"), ("render --alpha s", "straight"), \
            ("new gal", "galaxy"):
        script = f"""source completion; COMP_WORDS=(emberbake {typed}); COMP_CWORD={len(typed.split())}
                     _emberbake {shlex.quote(PROGRAM)}; echo "${{COMPREPLY[@]}}" """
        assert subprocess.check_output(["bash", "-c", script], text=True).strip() == expected
