"""A costly scene is refused or warned of before any work, at the key to change."""
import os
import pty
import resource
import select
import subprocess

import pytest

from processes import PATIENCE, started
from support import NO_DRIVER, PROGRAM, ROOT, run, write

LONG_LOOP = "{size: [8, 8], loop: true, frames: 30, emitters: [{rate: 300, life: 9999}]}"
COSTLY = [
    (LONG_LOOP, "9999", "with this 'life' the loop warms up for 10000 s, which is 600000 steps"),
    ("{warmup: 5000, emitters: [{rate: 1}]}", "5000", "with this 'warmup' the scene warms up for 5000 s"),
    ("{step_rate: 90000, frames: 900, emitters: [{rate: 1}]}", "90000", "the scene takes 2697000 steps"),
    ("emitters: [{bursts: [{count: 9000000}]}]", "9000000", "with this 'count' drawing the scene takes about 3.0 GB"),
    ("{size: [8192, 8192], emitters: [{rate: 1}]}", "[8192", "with this 'size' drawing the scene takes about 2.5 GB"),
    ("{size: [1000, 1000], frames: 10, passes: [{type: blur, repeat: 2000}]}", "2000", "shade 40 billion pixels"),
    ("{frames: 9000, emitters: [{rate: 1000000}]}", "1000000", "slow over so many steps"),
    ("emitters: [{rate: 6e8, life: 0.001}]", "6e8", "births in all, which will be slow"),
    ("emitters: [{rate: 1e9, max_alive: 9, life_over_time: [[1, 0], [2, 1]]}]", "1e9", "births in all"),
    ("emitters: [{rate: 5000, colliders: [{type: plane}], sub_emitters: [{emitter: b, when: collision, count: 7000}]},"
     " {name: b}]", "7000", "with this 'count' of 'b' the scene has about 35005000 particles at once, so it may stop"),
]


@pytest.mark.parametrize("scene, value, message", COSTLY)
def test_check_warns_at_the_key(scene, value, message):
    warnings = run("check", write("a.yaml", scene)).stderr.splitlines()
    assert warnings[0].startswith(f"a.yaml:1:{scene.index(value) + 1}: warning: ") and message in warnings[0]


def test_memory_is_judged_by_what_the_process_may_use():
    def confine():
        resource.setrlimit(resource.RLIMIT_DATA, (500_000_000, 500_000_000))

    write("a.yaml", "emitters: [{bursts: [{count: 2000000}]}]")
    assert run("check", "a.yaml").stderr == ""
    if "ASAN_OPTIONS" not in os.environ:  # the sanitizer cannot start under such a limit
        assert "and there is only 500 MB here" in run("check", "a.yaml", preexec_fn=confine).stderr


def test_each_swept_value_is_judged_and_a_warning_comes_once(sparks):
    warnings = run("check", sparks, "--sweep", "warmup=1,5000", "--seeds", "1..3").stderr.splitlines()
    assert len(warnings) == 1 and "--sweep warmup=5000: warning: with this 'warmup'" in warnings[0]


def test_the_estimate_is_printed_on_request():
    write("a.yaml", "{warmup: 2, frames: 31, emitters: [{rate: 1000, life: 0.5}]}")
    assert run("check", "a.yaml", "--cost", "--quiet").stdout == \
        "a.yaml: about 500 particles at once, 3000 births, 180 steps (120 of warm-up), 110 MB\n"


def test_no_scene_of_the_project_is_called_costly():
    assert "with this" not in run("check", ROOT / "scenes").stderr


@pytest.mark.parametrize("command", [
    "render -o out", "render -o out --fit", "sheet -o s.png", "video -o v.apng", "dump", "test", "audit"])
def test_every_command_warns_at_once_and_shows_the_warm_up_on_a_terminal(command):
    main, terminal = pty.openpty()
    shown = b""
    with started(PROGRAM, *command.split(), write("a.yaml", LONG_LOOP), stderr=terminal, stdout=subprocess.DEVNULL):
        while b"] warming up, " not in shown and select.select([main], [], [], PATIENCE)[0]:
            shown += os.read(main, 4096)
    assert shown.startswith(b"a.yaml:1:69: warning: with this 'life'") and b"] warming up, " in shown


@pytest.mark.slow
def test_a_sheet_that_cannot_fit_in_memory_is_refused_or_warned_of_before_drawing():
    write("a.yaml", "{size: [4096, 4096], frames: 100000, emitters: [{rate: 1}]}")
    assert "100000 frames of 4096 x 4096 take 6710.9 GB" in run("sheet", "a.yaml", "-o", "s.png", "--grid", code=2,
                                                                env=NO_DRIVER).stderr
    assert "warning: 100000 frames of 4096 x 4096 take up to" in run("sheet", "a.yaml", "-o", "s.png", code=3,
                                                                     env=NO_DRIVER).stderr


@pytest.mark.slow
def test_a_shard_of_a_billion_frames_writes_its_own(sparks):
    run("render", sparks, "--seeds", "1..20000", "--frames", 50000, "--shard", "3/1000000", "-o", "out", "--size",
        "4x4", "--set", "emitters.sparks.rate=0", "--set", "warmup=0", "--quiet")
    assert sorted(os.listdir("out")) == sorted(f"sparks_{seed}_0002.png" for seed in range(1, 20001, 20))
