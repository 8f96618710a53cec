"""--skip-existing keeps only what is whole and current, and what earlier runs left is named."""
import os
import shutil
from pathlib import Path

import pytest

from support import contents, edit, run, save, write

pytestmark = pytest.mark.files

SCENE = """\
size: [32, 32]
frames: 4
emitters:
  - {bursts: [{count: 5}], direction: all, speed: 3, size: 1, sprite: {texture: dot.png}, shader: {fragment: a.frag}}
"""
SHADER = "precision highp float; varying vec4 v_color; uniform sampler2D u_texture; varying vec2 v_uv;\n" \
         "void main() { gl_FragColor = texture2D(u_texture, v_uv) * v_color; }"
WORK = {
    "render": "render a.yaml -o {}",
    "sheet": "sheet a.yaml -o {}/s.png --motion-vectors --max-size 40 --format json,godot",
    "video": "video a.yaml -o {}/v.apng",
}


@pytest.fixture(autouse=True)
def scene():
    write("a.yaml", SCENE.replace("a.frag", "a.frag, uniforms: {u_texture: texture}"))
    write("a.frag", SHADER)
    save("dot.png", [[[255, 128, 0, 255]]])


def bake(work, folder, *options):
    return run(*work.format(folder).split(), *options)


def identities(folder):
    return {path.name: (path.stat().st_ino, path.stat().st_mtime_ns) for path in Path(folder).iterdir()}


def edit_built_in_shader():
    run("manual", "shaders", "-o", "mine")
    edit("mine/resolve.frag", "void main()", "void main() /* edited */")
    return "--shaders", "mine"


CHANGES = {
    "key": lambda: edit("a.yaml", "speed: 3", "speed: 3.001"),
    "texture": lambda: save("dot.png", [[[255, 129, 0, 255]]]) and None,
    "shader": lambda: edit("a.frag", "* v_color", "* v_color * 0.5"),
    "built-in shader": edit_built_in_shader,
    "seed": lambda: ("--seed", 2),
    "alpha": lambda: ("--alpha", "premultiplied"),
    "fit": lambda: ("--fit",),
}


@pytest.mark.parametrize("command", WORK)
def test_a_changed_input_is_made_again(command):
    bake(WORK[command], "first")
    for name, change in CHANGES.items():
        shutil.copytree("first", name.replace(" ", "-"))
        sources = {path: Path(path).read_bytes() for path in ("a.yaml", "a.frag", "dot.png")}
        bake(WORK[command], name.replace(" ", "-"), "--skip-existing", *(change() or ()))
        assert contents(name.replace(" ", "-")) != contents("first"), name
        for path, content in sources.items():
            write(path, content)


@pytest.mark.parametrize("command, options", [
    ("sheet", "--padding 1"), ("sheet", "--flip-green"), ("sheet", "--frames 3"), ("sheet", "--format css"),
    ("video", "--quality 5"), ("video", "--range 1..3"), ("video", "--ffmpeg-arg=-vf --ffmpeg-arg=hflip"),
    ("render", "--set loop=true --frames 5"), ("render", "--fit --frames 5")])
def test_a_resumed_run_with_other_options_equals_a_fresh_one(command, options):
    bake(WORK[command], "resumed", *(options.split()[:-2] if command == "render" else []))
    bake(WORK[command], "resumed", "--skip-existing", *options.split())
    bake(WORK[command], "fresh", *options.split())
    assert contents("fresh").items() <= contents("resumed").items()


@pytest.mark.parametrize("work", [*WORK.values(), *(f"video a.yaml -o {{}}/v.{kind}" for kind in
                                                    ("mp4", "webm", "mov", "gif", "webp"))])
def test_what_is_current_is_kept_and_what_is_cut_short_or_edited_is_not(work):
    bake(work, "out")
    whole = contents("out")
    shutil.move("out", "moved")
    before = identities("moved")
    edit("a.yaml", "frames: 4", "frames: 4.0  # the same")
    bake(work, "moved", "--skip-existing", "--jobs", 1)
    assert identities("moved") == before

    first, last = list(whole)[0], list(whole)[-1]
    middle = len(whole[last]) // 2
    for name, damaged in [(first, whole[first][:-4]), (last, whole[last][:middle]), (first, b""),
                          (last, whole[last][:middle] + b"x" + whole[last][middle + 1:])]:
        write(f"moved/{name}", damaged)
        bake(work, "moved", "--skip-existing")
        assert contents("moved") == whole


def test_a_key_that_matters_even_at_its_default_is_a_change():
    flame = "render a.yaml -o {} --set emitters.0.sprite=flame"
    bake(flame, "out")
    assert "4 frames" in bake(flame, "out", "--skip-existing", "--set", "emitters.0.sprite.flipbook.rate=30").stdout


def test_a_longer_scene_keeps_the_frames_that_it_has():
    bake(WORK["render"], "out")
    assert "2 frames, from out/a_0004.png" in bake(WORK["render"], "out", "--frames", 6, "--skip-existing").stdout


def test_a_sheet_with_any_one_file_from_another_run_is_made_again():
    """That is what a kill between two renames leaves."""
    bake(WORK["sheet"], "old", "--seed", 2, "--fps", 20)
    bake(WORK["sheet"], "out")
    whole = contents("out")
    assert len(whole) == 13
    for name in "s.png", "s.json", "s.tres", "s-2.motion.png", "s-3.png", "s-3.json":
        shutil.copy(f"old/{name}", "out")
        bake(WORK["sheet"], "out", "--skip-existing")
        assert contents("out") == whole
    os.remove("out/s-3.json")
    bake(WORK["sheet"], "out", "--skip-existing")
    assert contents("out") == whole


@pytest.mark.parametrize("output, tail", [
    ("out", "out/a_0002.png: warning: the 2 frames from this to out/a_0003.png are left from a longer run"),
    ("{frame}/a.png", "0002/a.png: warning: the 2 frames"), ("{frame}{seed}.png", "00021.png: warning: the 2 frames")])
def test_frames_left_from_a_longer_run_are_named_and_kept(output, tail):
    assert run("render", "a.yaml", "-o", output).stderr == ""
    before = contents(".")
    assert run("render", "a.yaml", "-o", output, "--frames", 2).stderr.startswith(tail)
    assert contents(".") == before


def test_a_range_that_leaves_the_sequence_mixed_says_so():
    bake(WORK["render"], "out")
    assert bake(WORK["render"], "out", "--range", "1..2").stderr == ""
    warnings = bake(WORK["render"], "out", "--range", "1..2", "--seed", 2).stderr.splitlines()
    assert [line.split(":")[0] for line in warnings] == ["out/a_0000.png", "out/a_0003.png"]


def test_pages_and_metadata_that_no_longer_go_with_a_sheet_are_named():
    grid = "sheet a.yaml -o {}/s.png --grid --max-size 40"
    bake(grid, "out", "--format", "json,godot")
    assert bake(grid, "out").stderr == ""
    assert bake(grid, "out", "--frames", 3).stderr.endswith("remove them: s.tres, s-3.png, s-3.json\n")


def test_a_sheet_of_its_own_is_not_taken_for_a_leftover_page():
    for name in "s-1.png", "s.png":
        assert run("sheet", "a.yaml", "-o", name, "--fit").stderr == ""
