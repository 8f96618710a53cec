"""The releases whose users must not be broken, and the results that were corrected since."""
import subprocess
from dataclasses import dataclass
from pathlib import Path

from support import ROOT

# Add a commit here when it is released. None is ever taken out.
RELEASES = ["e98f44f"]

# A release's result that was wrong, and is now different on purpose: {(release, the check's name): the reason}.
# The check must then fail, so an entry cannot outlive its cause.
CORRECTIONS = {
}


@dataclass
class Release:
    commit: str
    tree: Path
    program: Path


def build(commit):
    """Unpacks the release from git history and builds it, once."""
    tree = ROOT / "build" / "releases" / commit
    program = tree / "build" / "emberbake"
    if not program.exists():
        archive = subprocess.run(["git", "-C", ROOT, "archive", commit], stdout=subprocess.PIPE)
        assert archive.returncode == 0, f"the release {commit} is not in this clone; run `git fetch --unshallow`"
        tree.mkdir(parents=True, exist_ok=True)
        subprocess.run(["tar", "-x", "-C", tree], input=archive.stdout, check=True)
        subprocess.run(["env", "-u", "MAKEFLAGS", "-u", "MAKELEVEL", "make", "-s", "-C", tree, "CFLAGS=-O1"],
                       stdout=subprocess.DEVNULL, check=True)
    return Release(commit, tree, program)


def expect_kept(release, differences):
    """Takes {a check's name: how it differs from the release, or nothing}. Only corrected results may differ."""
    assert differences, "nothing was checked"
    corrected = {name for name in differences if (release.commit, name) in CORRECTIONS}
    broken = {name: how for name, how in differences.items() if how and name not in corrected}
    assert not broken, "\n".join(f"{name}: {how}" for name, how in broken.items())
    assert not [name for name in corrected if not differences[name]], "listed as corrected, but the same as before"
