"""A script written for a release ends with the same exit code, and finds the same files and fields."""
import json
import os
import re
import subprocess
import xml.etree.ElementTree as ElementTree
from pathlib import Path

import pytest

import effects
from releases import CORRECTIONS, RELEASES, build, expect_kept
from support import PROGRAM, SPARKS, contents, write

EVERY_FORMAT = "--format json,phaser,godot,atlas,starling,css --preview"
APPROVE = "emberbake test sparks.yaml --update --quiet"

# Each runs in a folder of its own, beside sparks.yaml, a.plist and its texture dot.png.
SCRIPTS = {
    "render": "emberbake render sparks.yaml -o frames --seeds 1..2 --sweep fps=10,20 --range 2..3",
    "render a shard": "emberbake render sparks.yaml -o 'f/{seed}/{frame}.png' --seeds 1..2 --shard 2/5 --skip-existing",
    "render to a pipe": "emberbake render sparks.yaml -o - > pixels.raw",
    "sheet": f"emberbake sheet sparks.yaml a.plist -o s.png --size 64x64 --max-size 200 {EVERY_FORMAT}",
    "sheet with motion": "emberbake sheet sparks.yaml -o s.png --motion-vectors --max-size 150 --format json,phaser",
    "video": "for kind in mp4 webm mov gif apng png webp; do emberbake video sparks.yaml -o v.$kind; done",
    "a video of one frame": "for kind in gif apng; do emberbake video sparks.yaml --frames 1 -o v.$kind; done",
    "import": "emberbake import a.plist -o effects/",
    "an effect under another name": "mkdir -p fx; cp a.plist fx/a.xml; emberbake check fx",
    "dump": "emberbake dump sparks.yaml > particles.csv",
    "check": "emberbake check sparks.yaml > check.txt",
    "info": "emberbake info > info.txt",
    "manual": "emberbake manual shaders -o mine; for page in reference schema commands man bash fish; do"
              " emberbake manual $page -o $page.out; done",
    "a missing golden": "emberbake test sparks.yaml --golden none --json r.json --junit r.xml --report report",
    "a passing test": f"{APPROVE}; emberbake test sparks.yaml --json r.json --junit r.xml",
    "a failing test": f"{APPROVE}; emberbake test sparks.yaml --seed 2 --json r.json --junit r.xml --report report",
    "a copy of a scene": f"{APPROVE}; mkdir -p copy; cp sparks.yaml copy; emberbake test copy",
    "a scene from a pipe": "cat sparks.yaml | emberbake render /dev/stdin -o f;"
                           " cat sparks.yaml | emberbake test /dev/stdin --update",
    "a bad scene": "echo 'emitters: 1' > bad.yaml; emberbake test bad.yaml --json r.json --junit r.xml",
    "an orphan": f"{APPROVE}; mkdir -p fx; cp sparks.yaml fx/b.yaml; emberbake test fx --update;"
                 " mv fx/b.yaml fx/c.yaml; emberbake test fx --update --prune --json r.json",
    "audit": f"{APPROVE}; emberbake audit sparks.yaml --only screen.vert --min-score 100 --json r.json",
    "diff": "emberbake render sparks.yaml -o a; emberbake render sparks.yaml -o b --seed 2;"
            " emberbake diff a b -o heat --json r.json --junit r.xml --report report",
    "a report into a fresh temporary file": f"{APPROVE}; : > tmp.1x; emberbake test sparks.yaml --json tmp.1x",
    "a sheet beside one named like its second page":
        "emberbake sheet sparks.yaml -o s-1.png; emberbake sheet sparks.yaml -o s.png --max-size 190",
    "approving with no manifest": f"{APPROVE}; rm golden/sparks/manifest.json; {APPROVE} --seed $RANDOM",
    "a report over a scene": "cp sparks.yaml b.yaml; emberbake diff dot.png dot.png --json b.yaml",
    "a sheet over a drawing": "cp dot.png b.png; emberbake sheet sparks.yaml -o b.png",
    "built-in shaders over edited ones":
        "emberbake manual shaders -o m; echo // >> m/solid.vert; emberbake manual shaders -o m",
    "approving over another scene's goldens":
        f"{APPROVE}; mkdir -p b; cp sparks.yaml b; emberbake test b --update --seed 2",
    "a shared sheet with a broken scene": "echo 'emitters: 1' > b.yaml; emberbake sheet sparks.yaml b.yaml -o s.png",
    "two names that an atlas merges":
        "cp sparks.yaml a:b.yaml; cp sparks.yaml a_b.yaml; emberbake sheet a?b.yaml -o s.png --format atlas",
    "a name like a formula": "emberbake dump sparks.yaml --set emitters.sparks.name=-a > particles.csv",
    "a transparent GIF": "emberbake video sparks.yaml -o v.gif --background transparent; [ $(ffmpeg -v error -i v.gif"
                         " -frames:v 1 -f rawvideo -pix_fmt rgba - | od -An -tu1 -j3 -N1) = 255 ]",
    "resuming after a change": "emberbake render sparks.yaml -o f; cp -r f g;"
                               " emberbake render sparks.yaml -o f --seed 2 --skip-existing; emberbake diff f g",
    "pruning images with no manifest": "mkdir -p fx golden/b; cp sparks.yaml fx; cp dot.png golden/b/0001.png;"
                                       " emberbake test fx --update --prune; [ ! -e golden/b ]",
    "a wrong option": "emberbake render sparks.yaml -o frames --no-such-option",
    "a missing ffmpeg": "emberbake video sparks.yaml -o v.mp4 --ffmpeg ./none",
}

# For what a later release brought: {that release: its scripts}.
PORTAL = "emberbake new portal > p.yaml"
SMALL = "--size 24x24 --frames 3"
LATER_SCRIPTS = {"b3a44c2": {
    "variants": f"{PORTAL}; emberbake sheet p.yaml {SMALL} -o p.png --variant all {EVERY_FORMAT}",
    "views and clips": f"emberbake sheet sparks.yaml {SMALL} -o s.png --views 2 --clips {EVERY_FORMAT}",
    "maps": f"emberbake sheet sparks.yaml {SMALL} -o s.png --maps normal,emissive,depth,distortion,six-way,motion",
    "deep images": f"emberbake render sparks.yaml {SMALL} -o 'f/{{frame}}.exr' --maps depth;"
                   f" emberbake sheet sparks.yaml {SMALL} -o s.png --bits 16;"
                   f" emberbake sheet sparks.yaml {SMALL} -o s.exr",
    "strip": "emberbake strip sparks.yaml -o strip.png --seeds 1..2",
    "the cost": "emberbake check sparks.yaml --cost > cost.txt",
    "a check with no driver": f"{PORTAL}; __EGL_VENDOR_LIBRARY_FILENAMES=none.json emberbake check p.yaml",
    "goldens of variants":
        f"{PORTAL}; emberbake test p.yaml {SMALL} --set test=null --variant all --update --json r.json",
    "a test of a shader": "echo 'void mainImage(out vec4 c, vec2 p) { c = vec4(p / 99.0, 0, 1); }' > w.glsl;"
                          " emberbake new --shader w.glsl > w.yaml; emberbake test w.yaml --update;"
                          " emberbake test w.yaml --portable --json r.json",
}}
ALL_SCRIPTS = [(commit, name, script) for index, commit in enumerate(RELEASES)
               for scripts in [SCRIPTS, *(LATER_SCRIPTS.get(since, {}) for since in RELEASES[:index + 1])]
               for name, script in scripts.items()]


def json_fields(value, path=""):
    if isinstance(value, dict):
        return {path}.union(*(json_fields(item, f"{path}.{key}") for key, item in value.items()))
    if isinstance(value, list):
        return {path}.union(*(json_fields(item, f"{path}[]") for item in value))
    return {f"{path}: {'number' if type(value) in (int, float) else type(value).__name__}"}


def fields_of(name, data):
    """What a program that reads the file may depend on."""
    extension = Path(name).suffix
    if name.endswith("manifest.json"):  # its facts are emberbake's own
        return set(json.loads(data))
    if extension == ".json":
        return json_fields(json.loads(data))
    if extension == ".xml":
        return {f"{element.tag} {key}" for element in ElementTree.fromstring(data).iter()
                for key in ["", *element.attrib]}
    if extension == ".csv":
        return {f"{index} {cell}" for row in data.splitlines()[:2] for index, cell in enumerate(row.split(b","))}
    if extension in (".atlas", ".tres", ".css", ".txt"):
        return set(re.findall(rb'([\w/. -]+)"?(?::| =)', data))
    return {len(data)} if extension == ".raw" else set()


def run_script(program, script, folder):
    """Returns the exit code, and every file and field that it leaves."""
    if not Path(folder).exists():
        write(f"{folder}/sparks.yaml", SPARKS)
        write(f"{folder}/dot.png", effects.WHITE)
        effects.write_plist(f"{folder}/a.plist", **effects.STEADY)
    result = subprocess.run(["bash", "-ec", script], cwd=folder, capture_output=True, text=True,
                            env={**os.environ, "PATH": f"{Path(program).parent}:{os.environ['PATH']}"})
    return result, {f"{name} {field}" for name, data in contents(folder).items()
                    for field in fields_of(name, data) | {""}}


@pytest.mark.parametrize("commit, name, script", ALL_SCRIPTS, ids=[f"{row[0]}-{row[1]}" for row in ALL_SCRIPTS])
def test_a_script_works_as_it_did_both_afresh_and_over_the_releases_outputs(commit, name, script):
    release = build(commit)
    before, fields_before = run_script(release.program, script, "old")
    assert name in SCRIPTS or before.returncode == 0, before.stderr
    differences = []
    for folder in "new", "old":
        now, fields_now = run_script(PROGRAM, script, folder)
        if now.returncode != before.returncode:
            differences.append(f"exit code {now.returncode}, not {before.returncode}: {now.stderr}")
        differences += [f"lost {field}" for field in sorted(fields_before - fields_now)]
    expect_kept(release, {name: differences})


def test_each_correction_is_of_a_release_and_has_its_reason():
    """A name that no check has would excuse nothing, and say that it did."""
    for (commit, name), reason in CORRECTIONS.items():
        assert commit in RELEASES and reason
        assert (commit, name) in [row[:2] for row in ALL_SCRIPTS] or name.startswith(("goldens of", "particles of"))
