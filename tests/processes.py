"""Starting a program, and waiting for it to get somewhere. No wait here is a guess at how fast the machine is."""
import contextlib
import os
import subprocess
import time
from pathlib import Path

PATIENCE = 120  # seconds. Only a failure waits this long


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.01)
    return result


@contextlib.contextmanager
def started(*command, **options):
    """Yields the process, and kills it if it is still there when the block ends, as it may be after a failure."""
    with subprocess.Popen([*map(str, command)], **options) as process:
        try:
            yield process
        finally:
            process.kill()


def status_of(pid):
    """The fields of /proc/PID/stat, from the state on. There are none if the process has gone."""
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    except OSError:
        return []


def is_running(pid):
    return status_of(pid)[:1] not in ([], ["Z"])


def children_of(pid):
    try:
        return [int(word) for word in Path(f"/proc/{pid}/task/{pid}/children").read_text().split()]
    except OSError:
        return []


def processor_seconds(pid):
    """What it and its running children have used. Unlike the clock, this says how far they are on a busy machine."""
    ticks = sum(map(int, status_of(pid)[11:13]))
    return ticks / os.sysconf("SC_CLK_TCK") + sum(map(processor_seconds, children_of(pid)))
