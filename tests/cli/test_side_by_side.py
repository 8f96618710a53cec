"""Runs that share a simulation, or are drawn side by side, against the same runs made one by one on one thread."""
import json
import os
import pty
import re
import resource
import shutil
import signal
import subprocess
from pathlib import Path

import numpy as np
import pytest

from processes import PATIENCE, children_of, processor_seconds, started, wait_until
from support import NO_DRIVER, PROGRAM, SPARKS, contents, pixels, run, write

FIRE = """\
size: [48, 48]
frames: 5
fps: 10
step_rate: 20
warmup: 0.3
gas: {cells: 16, size: 4}
variants: {blue: {gas.smoke.color: blue}, dim: {light.intensity: 0.2}, windy: {gas.wind: [2, 0, 0]}}
emitters:
  - {name: flame, rate: 30, speed: 1, feeds: {fuel: 1, heat: 1, smoke: 1}}
  - {name: embers, rate: 40, size: 0.2, shape: {type: sphere, radius: 0.5}, forces: [{type: gas}], align: velocity}
"""
ENDLESS = "{size: [16, 16], warmup: 9000, step_rate: 1000, emitters: [{rate: 1000}]}"
HEAVY = "{size: [512, 512], frames: 1, emitters: [{bursts: [{count: 1000000}], size: 32}]}"  # hours, in one draw


@pytest.fixture
def project():
    """The first scene is the slowest, so the others end out of turn. One has a warning, and one fails to draw."""
    write("fx/a.yaml", FIRE)
    write("fx/b.yaml", SPARKS.replace("size: 0.7", "size: 300\n    size_unit: pixels\n    primitive: point"))
    write("fx/c.yaml", SPARKS + "    shader: {fragment: {text: 'void main() { oops; }'}}\n")
    write("fx/d.yaml", SPARKS.replace("[64, 48]", "[96, 96]"))


def outcome(*arguments, jobs, code=0):
    """The files, and all that was printed, in its order."""
    shutil.rmtree("out", ignore_errors=True)
    result = run(*arguments, "--jobs", jobs, stderr=subprocess.STDOUT, code=code)
    return contents("out"), result.stdout


@pytest.mark.parametrize("arguments", [
    "sheet -o out/{scene}.png --fit",
    "render -o out --range 1..2 --views 2 --maps normal",
    "video -o out/{scene}.apng",
    "strip -o out/{scene}.png --seeds 1..2",
])
def test_outputs_made_side_by_side_are_the_same_and_are_told_of_in_order(project, arguments):
    command, *options = arguments.split()
    files, printed = outcome(command, "fx", *options, jobs=1, code=2)
    assert len(files) >= 3 and "warning" in printed and "oops" in printed
    assert outcome(command, "fx", *options, jobs=3, code=2) == (files, printed)


@pytest.mark.parametrize("arguments", ["sheet --fit", "sheet --maps six-way,motion --bits 16", "strip --fit"])
def test_so_are_the_runs_of_one_output(project, arguments):
    command, *options = arguments.split()
    whole = [command, "fx/a.yaml", "fx/b.yaml", "fx/d.yaml", *options, "-o", "out/all.png"]
    files, printed = outcome(*whole, jobs=1)
    assert files and "warning" in printed
    assert outcome(*whole, jobs=3) == (files, printed)


def test_an_output_is_not_written_if_one_of_its_runs_fails(project):
    files, printed = outcome("sheet", "fx", "-o", "out/all.png", jobs=1, code=2)
    assert files == {} and printed.count("oops") >= 1
    assert outcome("sheet", "fx", "-o", "out/all.png", jobs=3, code=2) == (files, printed)


def test_the_reports_of_tests_and_audits_are_the_same(project):
    def reports(command, *options, jobs, code):
        result = run(command, "fx", *options, "--jobs", jobs, "--json", "r.json", code=code, stderr=subprocess.STDOUT)
        return [re.sub(r'("seconds": |time=")[\d.e-]+', r"\1", text)
                for text in (result.stdout, Path("r.json").read_text(), Path("r.xml").read_text())]

    for jobs in 1, 3:
        run("test", "fx", "--variant", "all", "--update", "--golden", f"golden-{jobs}", "--jobs", jobs, code=2)
    assert contents("golden-1") == contents("golden-3") and "a@dim/manifest.json" in contents("golden-1")

    options = "--variant", "all", "--golden", "golden-1", "--exact", "--set", "seed=2", "--junit", "r.xml"
    assert reports("test", *options, jobs=3, code=2) == reports("test", *options, jobs=1, code=2)
    os.remove("fx/c.yaml")
    options = "--variant", "all", "--golden", "golden-1", "--sample", 6
    assert reports("audit", *options, jobs=3, code=0) == reports("audit", *options, jobs=1, code=0)


@pytest.mark.parametrize("key, values", [("gas.smoke.color", ["red", "blue"]), ("emitters.embers.size", [0.1, 0.5]),
                                         ("emitters.flame.size", [0.3, 0.8])])
def test_a_sweep_equals_its_runs_made_one_by_one(key, values):
    """The first two share a simulation. The size of what feeds a gas changes that."""
    write("a.yaml", FIRE)
    run("render", "a.yaml", "--sweep", f"{key}={values[0]},{values[1]}", "-o", "shared/{value}/{frame}.png")
    for value in values:
        run("render", "a.yaml", "--set", f"{key}={value}", "-o", f"alone/{value}/{{frame}}.png", "--jobs", 1)
    assert_same_pixels("shared", "alone", count=10)
    assert not np.array_equal(*(pixels(f"shared/{value}/0004.png") for value in values))


def assert_same_pixels(first, second, count):
    assert list(contents(first)) == list(contents(second)) and len(contents(first)) == count
    for name in contents(first):
        assert np.array_equal(pixels(f"{first}/{name}"), pixels(f"{second}/{name}")), name


@pytest.mark.parametrize("fit", [[], ["--fit"]])
def test_views_equal_their_frames_made_one_by_one(fit):
    """With --range, neither the check of the views nor fitting leaves a frame for the run to take."""
    options = ["render", write("a.yaml", FIRE), "--views", 3, *fit]
    run(*options, "-o", "shared")
    for view in range(3):
        run(*options, "-o", "alone", "--range", 3, "--shard", f"{view + 1}/3", "--jobs", 1)
    for path in Path("shared").iterdir():
        if not path.stem.endswith("3"):
            path.unlink()
    assert_same_pixels("shared", "alone", count=3)


def test_variants_that_share_a_simulation_pass_against_goldens_made_one_by_one():
    for variant in "blue", "dim", "windy":
        run("test", write("a.yaml", FIRE), "--variant", variant, "--update", "--jobs", 1)
    assert "3 passed" in run("test", "a.yaml", "--variant", "all", "--exact").stdout


def test_the_frames_that_fitting_hands_on_are_those_that_would_be_drawn(project):
    """With --range it hands on none."""
    run("render", "fx/b.yaml", "fx/d.yaml", "--fit", "-o", "handed")
    run("render", "fx/b.yaml", "fx/d.yaml", "--fit", "-o", "drawn", "--range", "0..11")
    assert_same_pixels("handed", "drawn", count=24)


def test_fitting_keeps_a_speck_with_hard_edges():
    """A smaller picture would have nothing of it."""
    write("a.yaml", """{size: [200, 200], frames: 1, emitters: [{bursts: [{count: 1}], size: 1, sprite: square},
        {bursts: [{count: 1}], position: [3, 0.2], size: 1, size_unit: pixels, sprite: square, antialias: false}]}""")
    run("render", "a.yaml", "--fit", "-o", "a.png")
    assert np.diff(np.flatnonzero(pixels("a.png")[..., 3].max(axis=0))).max() > 90


@pytest.mark.parametrize("closed", [1, 2])
def test_a_closed_stream_costs_no_output(project, closed):
    """A socket would take its number, and the messages would reach a worker."""
    command = "sheet", "fx/b.yaml", "fx/d.yaml", "--seeds", "1..3", "-o", "out/{scene}-{seed}.png", "--jobs", 2
    run(*command, preexec_fn=lambda: os.close(closed), code=(0, 3))
    assert len(list(Path("out").glob("*.png"))) == 6


def test_fewer_workers_do_it_all_if_the_system_allows_no_more(sparks):
    def limit():
        resource.setrlimit(resource.RLIMIT_NOFILE, (16, 16))

    run("render", sparks, "--seeds", "1..16", "--range", 0, "--jobs", 16, "-o", "out", preexec_fn=limit)
    assert len(contents("out")) == 16


@pytest.mark.parametrize("arguments, scene, shown", [
    ("render -o out", ENDLESS, b"warming up"), ("test", ENDLESS, b"warming up"),
    ("sheet -o all.png", "{size: [8, 8], frames: 9000, step_rate: 9000, emitters: [{rate: 9000}]}", b"/18000")])
def test_a_terminal_shows_the_workers_progress(arguments, scene, shown):
    write_copies(scene, 2)
    terminal, theirs = pty.openpty()
    with started(PROGRAM, *arguments.split(), "fx", "--jobs", 2, stderr=theirs):
        os.close(theirs)
        text = b""
        while shown not in text:
            text += os.read(terminal, 4096)
    os.close(terminal)


def write_copies(scene, count):
    """Their seeds differ, or they would share one simulation."""
    for seed in range(count):
        write(f"fx/{seed}.yaml", f"{{seed: {seed}, {scene[1:]}")


def workers_at_work(process, count):
    """Waits until so many are well into their tasks, and returns all that there are."""
    wait_until(lambda: sum(processor_seconds(child) > 0.7 for child in children_of(process.pid)) >= count)
    return children_of(process.pid)


@pytest.mark.parametrize("command", [["test"], ["render", "-o", "out"]])
def test_no_more_scenes_run_at_once_than_jobs_allows(command):
    write_copies(ENDLESS, 4)
    with started(PROGRAM, *command, "fx", "--jobs", 3, stderr=subprocess.DEVNULL) as process:
        assert len(workers_at_work(process, 3)) == 3


@pytest.mark.skipif("ASAN_OPTIONS" in os.environ, reason="the sanitizer cannot start under such a limit")
def test_or_than_the_memory_has_room_for():
    """Each is estimated at 1.9 GB, and has used little of that so early in its warm-up."""
    def limit():
        resource.setrlimit(resource.RLIMIT_DATA, (4 * 10**9, 4 * 10**9))

    write_copies("{size: [16, 16], warmup: 9000, emitters: [{rate: 600, life: 9000}]}", 3)
    with started(PROGRAM, "test", "fx", "--jobs", 3, stderr=subprocess.DEVNULL, preexec_fn=limit) as process:
        assert len(workers_at_work(process, 1)) == 1


@pytest.mark.parametrize("arguments, made", [("test fx --update", "c: updated"), ("render fx -o out", "c: 12 frames")])
def test_a_crash_costs_only_its_scene(arguments, made):
    """The scenes before and after it end meanwhile, and their worker leaves."""
    write("fx/a.yaml", SPARKS)
    write("fx/b.yaml", ENDLESS)
    write("fx/c.yaml", SPARKS)
    with started(PROGRAM, *arguments.split(), "--jobs", 2, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                 text=True) as process:
        assert process.stdout.readline().startswith("a: ")
        wait_until(lambda: len(children_of(process.pid)) == 1)
        os.kill(*children_of(process.pid), signal.SIGABRT)
        output, errors = process.communicate(timeout=PATIENCE)
    assert made in output and "fx/b.yaml: the rendering process crashed (Aborted)" in errors
    assert process.returncode == 3


@pytest.mark.slow
@pytest.mark.parametrize("arguments", ["video -o out/{scene}.apng", "sheet -o out/a.png", "test --golden out --update"])
def test_an_interrupt_ends_every_worker_and_leaves_nothing(arguments):
    """Each is in a frame that would take hours, and a video has its temporary file by then."""
    write_copies(HEAVY, 3)
    with started(PROGRAM, *arguments.split(), "fx", "--jobs", 2, stderr=subprocess.DEVNULL) as process:
        workers = workers_at_work(process, 2)
        process.send_signal(signal.SIGINT)
        assert process.wait(PATIENCE) == -signal.SIGINT
    wait_until(lambda: not any(Path(f"/proc/{worker}/cwd").exists() for worker in workers))
    assert contents("out") == {}


def test_an_interrupted_update_reports_the_scenes_that_ended_out_of_turn():
    write("fx/a.yaml", ENDLESS)
    write("fx/b.yaml", SPARKS)
    with started(PROGRAM, "test", "fx", "--update", "--jobs", 2, "--json", "r.json", stdout=subprocess.PIPE,
                 stderr=subprocess.DEVNULL, text=True) as process:
        wait_until(lambda: Path("golden/b/manifest.json").exists() and len(children_of(process.pid)) == 1)
        process.send_signal(signal.SIGINT)
        assert "b: updated" in process.communicate(timeout=PATIENCE)[0]
    assert "b" in [scene["name"] for scene in json.loads(Path("r.json").read_text())["scenes"]]


@pytest.mark.parametrize("arguments", ["sheet fx -o out/{scene}.png", "sheet fx -o out/all.png",
                                       "render fx/d.yaml -o out --size 512x512 --views 4 --fit"])
def test_a_missing_driver_is_told_of_once(project, arguments):
    alone = run(*arguments.split(), "--jobs", 1, env=NO_DRIVER, code=3).stderr
    assert run(*arguments.split(), "--jobs", 3, env=NO_DRIVER, code=3).stderr == alone
