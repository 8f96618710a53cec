"""The releases whose users must not be broken, and the results that were corrected since."""
import fcntl
import subprocess
from dataclasses import dataclass
from pathlib import Path

from support import ROOT

# Add a commit here when it is released. None is ever taken out.
RELEASES = ["e98f44f", "b3a44c2"]

# A release's result that was wrong, and is now different on purpose: {(release, the check's name): the reason}.
# The check must then fail, so an entry cannot outlive its cause.
CORRECTIONS = {
    ("e98f44f", "a report over a scene"): "It replaced the user's scene, with exit code 0. Now it exits 2.",
    ("e98f44f", "a sheet over a drawing"):
        "It replaced an image that emberbake did not write. Now it exits 2, unless given --overwrite.",
    ("e98f44f", "built-in shaders over edited ones"): "It lost the edits. Now it exits 2, unless given --overwrite.",
    ("e98f44f", "approving over another scene's goldens"):
        "It warned only once they were gone. Now it exits 2, unless given --overwrite.",
    ("e98f44f", "a shared sheet with a broken scene"): "It wrote the sheet without that scene. Now it leaves it be.",
    ("e98f44f", "two names that an atlas merges"): "It made one animation of the two. Now it exits 2.",
    ("e98f44f", "a name like a formula"): "A spreadsheet ran the cell. Now an apostrophe stands before it.",
    ("e98f44f", "a transparent GIF"): "It was flattened though transparency was asked for by name.",
    ("e98f44f", "resuming after a change"): "--skip-existing kept frames of another scene. Now it makes them again.",
    ("e98f44f", "pruning images with no manifest"): "It removed the user's own numbered images. Now they stay.",
    **{("e98f44f", f"particles of {name}"):
       "A frame held the particles of the next step too, at age 0. Now births come in whole steps, as in cocos2d."
       for name in ("gravity.plist", "radius.plist")},
    ("e98f44f", "particles of short.pex"): "Births stopped within a step. Starling emits for the whole of its last.",
    ("e98f44f", "particles of creator.plist"): "A Cocos Creator file was played as cocos2d-x would, at the wrong rate.",
    ("e98f44f", "an effect under another name"): "A search of its folder passed over it in silence. Now it is found.",
    ("e98f44f", "particles of libgdx.p"):
        "Births were spread evenly over the duration. Now they are counted in whole steps, as in libGDX.",
    **{("b3a44c2", f"goldens of {name}"): "Dither mixed a pair of colours whose mean missed the tone."
       for name in ("filters", "filters-ends")},
    **{("b3a44c2", f"goldens of {name}"): reason for name, reason in {
        "cocos-moved": "cocos2d, Defold, libGDX, raylib and SFML had a sprite's position in the world, not in pixels.",
        "objc-ramp": "Texture coordinates ran down in cocos2d-objc, whose own run up.",
        "raylib-shifted": "Textures were linear and clamped in every dialect. Now each has its engine's defaults.",
        "gamemaker-rows": "gl_FragCoord counted from the bottom on a sprite in GameMaker, which counts from the top.",
    }.items()},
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
    tree.mkdir(parents=True, exist_ok=True)
    with open(f"{tree}.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)  # tests run side by side
        if not program.exists():
            archive = subprocess.run(["git", "-C", ROOT, "archive", commit], stdout=subprocess.PIPE)
            assert archive.returncode == 0, f"the release {commit} is not in this clone; run `git fetch --unshallow`"
            subprocess.run(["tar", "-x", "-C", tree], input=archive.stdout, check=True)
            subprocess.run(["env", "-u", "MAKEFLAGS", "-u", "MAKELEVEL", "make", "-s", "-C", tree, "CFLAGS=-O0"],
                           stdout=subprocess.DEVNULL, check=True)
    return Release(commit, tree, program)


def expect_kept(release, differences):
    """Takes {a check's name: how it differs from the release, or nothing}. Only corrected results may differ."""
    assert differences, "nothing was checked"
    corrected = {name for name in differences if (release.commit, name) in CORRECTIONS}
    broken = {name: how for name, how in differences.items() if how and name not in corrected}
    assert not broken, "\n".join(f"{name}: {how}" for name, how in broken.items())
    assert not [name for name in corrected if not differences[name]], "listed as corrected, but the same as before"
