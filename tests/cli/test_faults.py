"""Kills and failed writes. Nothing half-written may have a final name, and no ffmpeg may be left running."""
import itertools
import json
import os
import resource
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pytest
from PIL import Image

from processes import PATIENCE, processor_seconds, started, wait_until
from support import PROGRAM, ROOT, SPARKS, contents, run, write

pytestmark = pytest.mark.files

SHORT = ["--size", "128x96", "--frames", "3"]
WORK = {
    "render": ["render", "sparks.yaml", *SHORT, "-o", "out"],
    "sheet": ["sheet", "sparks.yaml", *SHORT, "-o", "out/s.png", "--max-size", "140"],
    "video": ["video", "sparks.yaml", *SHORT, "-o", "out/v.apng"],
    "update": ["test", "sparks.yaml", *SHORT, "--golden", "out", "--update"],
}


def processes_here():
    """Those whose working folder is this test's, apart from the test itself."""
    found = []
    for process in Path("/proc").glob("[0-9]*"):
        try:
            if int(process.name) != os.getpid() and os.readlink(process / "cwd") == os.getcwd():
                found.append((process / "cmdline").read_text())
        except OSError:
            pass  # it has ended, or is another user's
    return found


def assert_nothing_left_running():
    wait_until(lambda: not processes_here())


def visible(files):
    return {name: data for name, data in files.items() if not Path(name).name.startswith(".")}


@pytest.fixture
def earlier_and_later(work):
    """The files that the work leaves for the seeds 1 and 2. Seed 1's are in place."""
    write("sparks.yaml", SPARKS)
    run(*WORK[work], "--seed", 2)
    later = contents("out")
    shutil.rmtree("out")
    run(*WORK[work])
    shutil.copytree("out", "earlier")
    return contents("out"), later


@pytest.fixture(scope="module")
def signal_at(tmp_path_factory):
    """Gives the environment in which the program gets a signal at its Nth write or rename."""
    library = tmp_path_factory.mktemp("preload") / "signal_at.so"
    subprocess.run(["cc", "-shared", "-fPIC", "-o", library, ROOT / "tests/tools/signal_at.c"], check=True)
    return lambda number, moment: {
        "LD_PRELOAD": str(library), "SIGNAL_NUMBER": str(int(number)), "SIGNAL_MOMENT": str(moment),
        "ASAN_OPTIONS": os.environ.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0"}


@pytest.mark.slow
@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGINT], ids=["kill", "interrupt"])
@pytest.mark.parametrize("work", WORK)
def test_after_a_kill_at_each_write_or_rename_each_file_is_the_old_or_the_new(work, how, earlier_and_later, signal_at):
    earlier, later = earlier_and_later
    for moment in itertools.count(1):
        result = run(*WORK[work], "--seed", 2, "--quiet", env=signal_at(how, moment), code=(0, -how))
        if "signalled" not in result.stderr:
            break
        assert result.returncode == -how
        assert_nothing_left_running()
        files = contents("out") if how == signal.SIGINT and work != "update" else visible(contents("out"))
        assert set(files) >= set(earlier)
        assert all(data in (earlier.get(name), later.get(name)) for name, data in files.items())
        shutil.copytree("earlier", "out", dirs_exist_ok=True)  # whatever else the kill left stays, for the next run
    assert moment > 2 * len(later), "each file is written and renamed, so that many kills must have landed"
    assert later.items() <= contents("out").items()


@pytest.mark.parametrize("work", WORK)
def test_a_write_that_runs_out_of_room_exits_3_and_changes_nothing(work, earlier_and_later):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500))

    assert "out/" in "".join(run(*WORK[work], "--seed", 2, code=3, preexec_fn=limit,
                                 env={"MESA_SHADER_CACHE_DISABLE": "true"}).stderr)
    assert contents("out") == earlier_and_later[0]
    assert_nothing_left_running()


@pytest.mark.parametrize("work", WORK)
def test_a_place_that_cannot_be_written_exits_3(sparks, work):
    write("out", "a file is in the way")
    assert "out: cannot create the folder" in run(*WORK[work], code=3).stderr


HEAVY = "{size: [512, 512], frames: 1, emitters: [{bursts: [{count: 1000000}], size: 32}]}"  # hours, in one draw


@pytest.mark.slow
@pytest.mark.parametrize("signals", [[signal.SIGINT], [signal.SIGTERM, signal.SIGTERM]], ids=["once", "twice"])
@pytest.mark.parametrize("work", WORK)
def test_a_signal_ends_a_frame_that_would_take_hours_and_leaves_nothing(work, signals):
    write("sparks.yaml", HEAVY)
    with started(PROGRAM, *WORK[work], "--frames", 1, stderr=subprocess.DEVNULL) as process:
        wait_until(lambda: processor_seconds(process.pid) > 1.5)
        for number in signals:
            process.send_signal(number)
            time.sleep(0.05)
        assert process.wait(PATIENCE) == -signals[0]
    assert_nothing_left_running()
    assert contents("out") == {}


@pytest.mark.parametrize("dangling", [False, True])
@pytest.mark.parametrize("work", WORK)
def test_writing_through_a_symbolic_link_keeps_the_link(work, dangling, earlier_and_later):
    earlier, later = earlier_and_later
    for name in earlier:
        os.remove(f"out/{name}")
        os.symlink(os.path.relpath(f"earlier/{name}", Path("out", name).parent), f"out/{name}")
    if dangling:
        shutil.rmtree("earlier")
    run(*WORK[work], "--seed", 2)
    assert all(Path("out", name).is_symlink() for name in earlier)
    assert all(Path("earlier", name).read_bytes() == later[name] for name in earlier if name in later)


def test_an_update_cut_off_before_its_manifest_is_finished_by_the_next(sparks):
    run("test", sparks, "--update")
    old_manifest = Path("golden/sparks/manifest.json").read_text()
    run("test", sparks, "--update", "--seed", 2)
    whole = contents("golden")
    write("golden/sparks/manifest.json", old_manifest)
    run("test", sparks, "--update", "--seed", 2)
    assert contents("golden") == whole and json.loads(old_manifest) != json.loads(whole["sparks/manifest.json"])
    Image.open("golden/sparks/0011.png").verify()


@pytest.mark.parametrize("arguments", [["render", "sparks.yaml", "-o", "-"], ["dump", "sparks.yaml"], ["new", "fire"]])
def test_a_closed_pipe_or_a_full_device_exits_3(sparks, arguments):
    reader, writer = os.pipe()
    os.close(reader)
    run(*arguments, stdout=writer, code=3)
    with open("/dev/full", "w") as full:
        assert "No space left" in run(*arguments, stdout=full, code=3).stderr
