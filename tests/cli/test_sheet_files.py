"""A sheet's pages and its metadata belong together, whatever else is written to their folder."""
import contextlib
import fcntl
import json
import os
import signal
import subprocess
from pathlib import Path

import pytest

from processes import PATIENCE, started, wait_until
from support import PROGRAM, contents, run, write

pytestmark = pytest.mark.files

# Loaded into the program, it stops that between its first two renames, or where it first waits for a lock.
STOPPER = """
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <time.h>

int renameat(int, const char *, int, const char *);

int rename(const char *from, const char *to)
{
    static int count;

    if (getenv("STOP_IN_COMMIT") && ++count == 2)
        raise(SIGSTOP);
    return renameat(AT_FDCWD, from, AT_FDCWD, to);
}

int usleep(unsigned microseconds)
{
    static int count;

    if (++count == 1)
        raise(SIGSTOP);
    return nanosleep(&(struct timespec){0, 1000L * microseconds}, NULL);
}
"""


@pytest.fixture(autouse=True)
def scene():
    write("a.yaml", "{size: [8, 8], frames: 2, warmup: 1, emitters: [{rate: 20, direction: all, speed: 2, size: 1}]}")


@pytest.fixture(scope="module")
def stopper(tmp_path_factory):
    library = tmp_path_factory.mktemp("stopper") / "stopper.so"
    subprocess.run(["cc", "-shared", "-fPIC", "-x", "c", "-", "-o", library], input=STOPPER, text=True, check=True)
    return library


def sheet(output, seed=1):
    return ["sheet", "a.yaml", "-o", output, "--maps", "depth", "--format", "json,godot", "--seed", str(seed), "--fit"]


@contextlib.contextmanager
def stopped(stopper, arguments, **env):
    """Starts the command, and waits until it has stopped itself."""
    env = {**os.environ, **env, "LD_PRELOAD": str(stopper), "MESA_SHADER_CACHE_DISABLE": "true",
           "ASAN_OPTIONS": os.environ.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0"}
    how = os.WSTOPPED | os.WEXITED | os.WNOHANG | os.WNOWAIT
    with started(PROGRAM, *arguments, env=env, stderr=subprocess.PIPE, text=True) as process:
        change = wait_until(lambda: os.waitid(os.P_PID, process.pid, how))
        assert change.si_code == os.CLD_STOPPED, "it ran to its end"
        yield process


def finish(process):
    process.send_signal(signal.SIGCONT)
    errors = process.communicate(timeout=PATIENCE)[1]
    assert process.returncode == 0, errors
    return errors


def visible(folder):
    return {name: data for name, data in contents(folder).items() if not name.startswith(".")}


@pytest.mark.parametrize("is_killed", [False, True], ids=["finishes", "is killed"])
def test_a_second_command_waits_until_the_first_finishes_or_is_killed(stopper, is_killed):
    run(*sheet("alone/s.png", 2))
    with stopped(stopper, sheet("both/s.png"), STOP_IN_COMMIT="1") as first:
        half_way = visible("both")
        with stopped(stopper, sheet("both/s.png", 2)) as second:
            assert visible("both") == half_way and len(half_way) == 1
            if is_killed:
                first.kill()
            else:
                finish(first)
            finish(second)
    assert (visible if is_killed else contents)("both") == contents("alone")


def test_a_script_may_hold_a_lock_of_its_own_on_the_folder():
    folder = os.open(".", os.O_RDONLY)
    fcntl.flock(folder, fcntl.LOCK_EX)
    run(*sheet("s.png"))
    os.close(folder)
    assert Path("s.json").exists()


@pytest.mark.parametrize("first, second, taken", [
    ("s.png", "s.exr", "s.json"), ("s.exr", "s.png", "s.json"), ("s.png", "s.PNG", "s.json"),
    ("s.png --format phaser", "s.phaser.png", "s.phaser.json"), ("s.png --maps depth", "s.depth.png", "s.depth.png"),
    ("s.png --grid --max-size 8", "s-1.exr", "s-1.json")])
def test_a_file_that_is_taken_from_another_sheet_is_named(first, second, taken):
    run("sheet", "a.yaml", "--fit", "-o", *first.split())
    warnings = run("sheet", "a.yaml", "--fit", "-o", second).stderr
    assert warnings.startswith(f"{taken}: warning: it went with s") and warnings.count("\n") == 1


def test_sheets_of_one_stem_that_share_no_file_leave_each_other_alone():
    for _ in range(2):
        assert run("sheet", "a.yaml", "--fit", "-o", "s.png", "--format", "godot").stderr == ""
        assert run("sheet", "a.yaml", "--fit", "-o", "s.exr").stderr == ""
    assert json.loads(Path("s.json").read_text())["meta"]["image"] == "s.exr"


@pytest.mark.parametrize("command", ["render --range 0", "strip"])
def test_another_output_in_the_place_of_a_page_gets_a_warning(command):
    run("sheet", "a.yaml", "-o", "s.png")
    assert "replaces a page of a sheet" in run(*command.split(), "a.yaml", "-o", "s.png").stderr
