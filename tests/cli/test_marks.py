"""A file is known as ours by its mark, and never because it looks like one of ours."""
import io
import os
import re
import struct
import subprocess
import zlib
from pathlib import Path

import pytest
from PIL import Image

from support import NO_DRIVER, contents, run, write

pytestmark = pytest.mark.files

SHEET = "sheet a.yaml -o s.png --format json,phaser,godot,atlas,starling,css --preview".split()
RELEASED_CSS = """\
.a {
  width: 8px;
  height: 8px;
  transform-origin: 50.000% 50.000%;
  animation: sheet-a  0.033333s step-end forwards;
}

@keyframes sheet-a {
  0.00000%, 100% { background-image: url("s.png"); background-position: 0px 0px; }
}

"""

LOOKALIKES = {
    "a stylesheet": ("s.css", ".sheet { position: fixed; transform-origin: bottom; animation: sheet-in .3s; }"),
    "a stylesheet that quotes the mark": ("s.css", "/* Mine. */ .a {} /* Written by emberbake. */"),
    "a released stylesheet with a rule added": ("s.css", RELEASED_CSS + ".hud {\n  color: red;\n}\n"),
    "Godot's": ("s.tres", '[gd_resource type="SpriteFrames" load_steps=3 format=3 uid="uid://b1"]\n\n'
                '[sub_resource type="AtlasTexture" id="frame_0"]\nregion = Rect2(0, 0, 8, 8)\n'),
    "Spine's": ("s.atlas", "s.png\n\tsize: 8, 8\n\trepeat: none\n\tpma: true\nrun\n\tindex: 0\n\tbounds: 0, 0, 8, 8\n"
                "\toffsets: 0, 0, 8, 8\n\torigin: 4, 4\n"),
    "Starling's": ("s.xml", '<?xml version="1.0" encoding="UTF-8"?>\n<TextureAtlas imagePath="s.png">\n  <SubTexture '
                   'name="a" x="0" y="0" width="8" height="8" frameHeight="8" pivotX="4"/>\n</TextureAtlas>\n'),
    "a packer's JSON": ("s.json", '{"frames": {}, "meta": {"app": "packer", "from": {"app": "emberbake"}}}'),
    "a level that holds a sheet": ("s.json", '{"level": 1, "fx": {"frames": {}, "meta": {"app": "emberbake"}}}'),
    "a page with our title": ("s.html", "<!DOCTYPE html><html><title>emberbake sheet</title><p>Notes</p></html>"),
}


@pytest.fixture(autouse=True)
def scene():
    write("a.yaml", "{size: [8, 8], frames: 2, warmup: 1, emitters: [{rate: 20, direction: all, speed: 2, size: 1}]}")


def assert_refused(*command):
    """With no driver, any drawing would exit 3."""
    before = contents(".")
    assert "would overwrite" in run(*command, code=2, env=NO_DRIVER).stderr
    assert contents(".") == before


def assert_accepted(*command):
    assert "would overwrite" not in run(*command, code=3, env=NO_DRIVER).stderr


def test_metadata_that_only_looks_like_ours_is_kept_even_beside_our_page():
    run(*SHEET)
    for name, text in LOOKALIKES.values():
        ours = Path(name).read_bytes()
        write(name, text)
        assert_refused(*SHEET)
        write(name, ours)


def test_marked_metadata_is_replaced_even_if_edited_and_alone():
    run(*SHEET[:-2], "json,phaser,godot,atlas,starling", "--preview")
    write("s.css", "/* Written by emberbake. */\n.a {}")
    os.remove("s.png")
    for path in Path().glob("s.*"):
        path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n") + b"edited")
    assert_accepted(*SHEET)


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_a_releases_unmarked_metadata_is_replaced_only_by_its_own_sheet(line_end):
    run(*SHEET)
    released = {name: re.sub(".*emberbake.*\n", "", Path(name).read_text()) for name in ("s.tres", "s.atlas", "s.xml")}
    released["s.css"] = RELEASED_CSS
    for name, text in released.items():
        write(name, text.replace("\n", line_end))
    assert_accepted(*SHEET)
    os.remove("s.png")
    assert_accepted(*SHEET)
    for name, text in released.items():
        write(name, text.replace("s.png", "other.png"))
    for name in "godot", "atlas", "starling", "css":
        assert_refused(*SHEET[:4], "--format", name)


@pytest.mark.parametrize("command, text", [
    ("import a.pex -o mine", "# Imported from Unity, by hand\nemitters: []"),
    ("manual commands -o mine", "# Commands\n\nOurs are below. For the rest, run `emberbake manual commands`."),
    ("manual schema -o mine", '{"schemas": [{"title": "emberbake scene"}]}'),
    ("manual fish -o mine", "complete -c emberbake -a '(ls effects)'"),
    ("manual bash -o mine", "# shellcheck shell=bash\n_emberbake_all() { emberbake render effects -o out; }"),
], ids=["import", "commands", "schema", "fish", "bash"])
def test_a_text_that_starts_like_ours_is_kept(command, text):
    write("dot.png", png([0, 0]))
    write("a.pex", '<particleEmitterConfig><texture name="dot.png"/><maxParticles value="5"/>'
                   '<particleLifeSpan value="1"/></particleEmitterConfig>')
    write("mine", text)
    assert_refused(*command.split())


def png(filters):
    """Deflated at the fastest level, with these filters for its rows, and no mark."""
    def chunk(kind, data):
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    rows = b"".join(bytes([kind, 9, 9, 9, 9]) for kind in filters)
    return (b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", struct.pack(">II5B", 1, len(filters), 8, 6, 0, 0, 0))
            + chunk(b"IDAT", zlib.compress(rows, 1)) + chunk(b"IEND", b""))


def test_an_unmarked_image_is_replaced_only_if_every_row_is_as_the_first_release_wrote_it():
    command = "render", "a.yaml", "--range", 0, "-o", "a.png"
    write("a.png", png([2, 0, 2]))
    assert_accepted(*command)
    targa = io.BytesIO()
    Image.new("RGB", (8, 8), "red").save(targa, "TGA")
    for content in png([2, 2, 4]), png([0, 2, 2]), targa.getvalue(), '<svg xmlns="http://www.w3.org/2000/svg"/>':
        write("a.png", content)
        assert_refused(*command)


@pytest.mark.parametrize("kind", ["png", "exr"])
def test_an_image_of_ours_is_known_wherever_it_is_cut_short(kind):
    """One command plans a frame over each cut."""
    run("render", "a.yaml", "--range", 0, "-o", f"frame.{kind}", "--maps", "depth")
    run("sheet", "a.yaml", "-o", f"sheet.{kind}")
    wholes = [Path(f"{stem}.{kind}").read_bytes() for stem in ("frame", "frame.depth", "sheet")]
    cuts = [whole[:length] for whole in wholes for length in range(min(len(whole), 600))]
    for frame, cut in enumerate(cuts):
        write(f"cut/{frame:04}.{kind}", cut)
    assert_accepted("render", "a.yaml", "--frames", len(cuts), "-o", f"cut/{{frame}}.{kind}")


@pytest.mark.parametrize("kind", ["mp4", "mov", "webm", "gif", "webp", "apng"])
def test_a_video_from_another_tool_is_kept(kind):
    if kind in ("gif", "webp", "apng"):
        frames = [Image.new("RGB", (16, 16), color) for color in ("red", "blue")]
        frames[0].save(f"v.{kind}", save_all=True, append_images=frames[1:], loop=0)
    else:
        subprocess.run(["ffmpeg", "-v", "error", "-f", "lavfi", "-i", "testsrc=s=16x16:d=0.1", f"v.{kind}"], check=True,
                       stdin=subprocess.DEVNULL, timeout=60)
    assert_refused("video", "a.yaml", "-o", f"v.{kind}")
