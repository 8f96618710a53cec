import os
from pathlib import Path

import pytest

from support import SPARKS, contents, run, write

OUTPUTS = {"render": "{}", "sheet": "{}/{{scene}}-{{seed}}.png", "video": "{}/{{scene}}-{{seed}}.apng"}


def test_seeds_and_sweeps_equal_single_runs(sparks):
    run("render", sparks, "--range", 5, "--seeds", "3..4", "--sweep", "emitters.sparks.color=#ff0000,[0, 0.5, 1]",
        "-o", "all")
    run("render", sparks, "--range", 5, "--seed", 4, "--set", "emitters.sparks.color=[0, 0.5, 1]", "-o", "one.png")
    files = contents("all")
    assert list(files) == [f"sparks_{value}_{seed}_0005.png" for value in ("0_0.5_1", "ff0000") for seed in (3, 4)]
    assert files["sparks_0_0.5_1_4_0005.png"] == Path("one.png").read_bytes() and len(set(files.values())) == 4


@pytest.mark.parametrize("command", OUTPUTS)
def test_shards_together_equal_one_run(sparks, command):
    work = [command, sparks, write("more.yaml", SPARKS), "--seeds", "1..2", "--frames", 5, "-o"]
    run(*work, OUTPUTS[command].format("whole"))
    shards = []
    for shard in 1, 2, 3:
        run(*work, OUTPUTS[command].format(shard), "--shard", f"{shard}/3")
        shards += contents(str(shard)).items()
    assert sorted(shards) == list(contents("whole").items())


@pytest.mark.parametrize("command", OUTPUTS)
def test_skip_existing_writes_only_what_is_missing(sparks, command):
    work = [command, sparks, "--seeds", "1..2", "--frames", 3, "-o", OUTPUTS[command].format("out"), "--skip-existing"]
    run(*work)
    whole = contents("out")
    first, *_, last = whole
    os.remove(f"out/{last}")
    os.utime(f"out/{first}", (0, 0))
    run(*work)
    assert contents("out") == whole and os.path.getmtime(f"out/{first}") == 0


@pytest.mark.parametrize("command", OUTPUTS)
def test_a_bad_scene_does_not_stop_the_rest(sparks, command):
    write("unreadable.yaml", "emitters: 1")
    write("wild.yaml", "{warmup: 1, emitters: [{rate: 9, speed: 1, forces: [{type: drag, coefficient: 1e6}]}]}")
    errors = run(command, "unreadable.yaml", "wild.yaml", sparks, "-o", OUTPUTS[command].format("out"), code=2).stderr
    assert "unreadable.yaml:1:11" in errors and "blew up" in errors
    assert contents("out") and all(name.startswith("sparks") for name in contents("out"))


@pytest.mark.parametrize("command, output", [("render", "out"), ("sheet", "out/s.png"), ("video", "out/{scene}.mp4")])
def test_two_outputs_of_one_name_are_refused_before_any_work(sparks, command, output):
    assert "two outputs" in run(command, sparks, write("other/sparks.yaml", SPARKS), "-o", output, code=2).stderr
    assert not Path("out").exists()


def test_scenes_that_are_named_alike_are_both_named(sparks):
    message = run("sheet", sparks, write("other/sparks.yaml", SPARKS), "-o", "{scene}.png", code=2).stderr
    assert "sparks.yaml and other/sparks.yaml are named alike" in message


def test_a_second_sweep_and_another_formats_extension_are_refused(sparks):
    assert "one key" in run("render", sparks, "--sweep", "fps=1,2", "--sweep", "seed=1,2", "-o", "out", code=2).stderr
    assert "PNG frames" in run("render", sparks, "-o", "out/{frame}.jpg", code=2).stderr
    assert not Path("out").exists()


@pytest.mark.parametrize("length, options, frames", [
    ("duration: 0.5", [], 15), ("duration: 0.5", ["--fps", 60], 30), ("duration: 0.1", ["--fps", 24], 3),
    ("duration: 0.5", ["--frames", 2], 2), ("frames: 50", ["--set", "duration=0.2"], 6),
    ("frames: 5, duration: 1", ["--set", "duration=null"], 5)])
def test_a_duration_follows_the_frame_rate_and_the_command_line_wins(length, options, frames):
    write("a.yaml", f"{{{length}, emitters: [{{bursts: [{{count: 1}}], life: 9}}]}}")
    result = run("dump", "a.yaml", *options, "--set", "emitters.emitter0.life=8")
    assert (result.stdout.count(",emitter0,"), result.stderr) == (frames, "")
