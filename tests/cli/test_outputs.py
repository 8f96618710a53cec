"""No command replaces or removes a file of the user's, and each knows that before it starts."""
import io
import os
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import effects
from support import NO_DRIVER, SPARKS, contents, edit, pixels, run, save, write

pytestmark = pytest.mark.files


def drawing(kind="PNG", **options):
    out = io.BytesIO()
    Image.fromarray(np.arange(192, dtype=np.uint8).reshape(8, 8, 3)).save(out, kind, **options)
    return out.getvalue()


SCENE_AS_JSON = '{"emitters": [{"rate": 5}]}'
PAGE = "<!DOCTYPE html><html><title>My game</title></html>"
SHADER = "void main() { gl_FragColor = vec4(1.0); }"
IN_THE_WAY = [
    ("render sparks.yaml -o art", "art/sparks_0007.png", drawing(), "an image"),
    ("render sparks.yaml -o art --skip-existing", "art/sparks_0007.png", drawing(compress_level=1), "an image"),
    ("render sparks.yaml --range 0 -o new/../tex.png", "tex.png", drawing("JPEG"), "an image"),
    ("sheet sparks.yaml -o fire.png", "fire.png", drawing(), "an image"),
    ("sheet sparks.yaml -o fire.png", "fire.json", SCENE_AS_JSON, "a scene"),
    ("sheet sparks.yaml -o fire.png", "fire.json", SCENE_AS_JSON[:20].encode("utf-16"), "a scene"),
    ("sheet sparks.yaml -o fire.png", "fire.json", '{"maxParticles": 5, "angle": 90}', "an effect"),
    ("sheet sparks.yaml -o package.png", "package.json", '{"name": "game"}', "a file"),
    ("sheet sparks.yaml -o index.png --preview", "index.html", PAGE, "a page"),
    ("sheet sparks.yaml -o style.png --format css", "style.css", ".hero { width: 10px }", "a file"),
    ("sheet sparks.yaml -o a.png --format godot", "a.tres", '[gd_resource type="SpriteFrames" format=3]', "a file"),
    ("sheet sparks.yaml -o a.png --format starling", "a.xml", "<particleEmitterConfig/>", "an effect"),
    ("sheet sparks.yaml -o a.png --motion-vectors", "a.motion.png", drawing(), "an image"),
    ("sheet sparks.yaml -o a.png --grid --max-size 128", "a-2.png", drawing(), "an image"),
    ("sheet sparks.yaml -o a.png --grid --max-size 128", "a-1.json", SCENE_AS_JSON, "a scene"),
    ("video sparks.yaml -o smoke.png", "smoke.png", drawing(), "an image"),
    ("video sparks.yaml -o smoke.webp", "smoke.webp", drawing("WEBP"), "an image"),
    ("import a.plist -o mine.yaml", "mine.yaml", SPARKS, "a scene"),
    ("import a.plist -o b.yaml", "b.texture.png", drawing(), "an image"),
    ("import a.plist -o other.pex", "other.pex", "<particleEmitterConfig/>", "an effect"),
    ("test --json a.yaml sparks.yaml", "a.yaml", "damaged: [", "a scene"),
    ("test --json a.json sparks.yaml", "a.json", SCENE_AS_JSON, "a scene"),
    ("test --json notes.txt sparks.yaml", "notes.txt", "buy milk", "a file"),
    ("test --junit pom.xml sparks.yaml", "pom.xml", "<project/>", "a file"),
    ("test --junit glow.frag sparks.yaml", "glow.frag", SHADER, "a shader"),
    ("test sparks.yaml --report site", "site/index.html", PAGE, "a page"),
    ("test sparks.yaml --golden art --update", "art/sparks/0005.png", drawing(), "an image"),
    ("test sparks.yaml --golden web --update", "web/sparks/manifest.json", '{"icons": []}', "a file"),
    ("audit --json a.yaml sparks.yaml", "a.yaml", SPARKS, "a scene"),
    ("diff dot.png dot.png -o tex.png", "tex.png", drawing(), "an image"),
    ("diff dot.png dot.png --junit tex.png", "tex.png", drawing(), "an image"),
    ("manual reference -o README.md", "README.md", "# My game", "a file"),
    ("manual schema -o a.json", "a.json", SCENE_AS_JSON, "a scene"),
    ("manual shaders -o mine", "mine/solid.vert", SHADER, "a shader"),
    ("test --json config.json sparks.yaml", "config.json", '{"pattern": "^{[a-z"}', "a file"),
    ("test --json config.json sparks.yaml", "config.json", '{"half": "typed"', "a file"),
    ("video sparks.yaml -o logo.gif", "logo.gif", drawing("GIF"), "an image"),
    ("video sparks.yaml -o walk.png", "walk.png", drawing(save_all=True, append_images=[Image.new("RGB", (8, 8))]),
     "an image"),
]


@pytest.fixture
def project(sparks):
    write("dot.png", effects.WHITE)
    effects.write_plist(**effects.STEADY)


@pytest.mark.parametrize("command, path, content, kind", IN_THE_WAY, ids=[f"{c[0]} over {c[3]}" for c in IN_THE_WAY])
def test_a_file_of_the_users_is_not_replaced(project, command, path, content, kind):
    """With no driver, any drawing would exit 3."""
    write(path, content)
    before = contents(".")
    message = run(*command.split(), code=2, env=NO_DRIVER).stderr
    assert Path(path).name in message and f"would overwrite {kind}" in message
    assert contents(".") == before


@pytest.mark.parametrize("index", [0, 4, 15, 17, 25, 26, 33])
def test_overwrite_replaces_it(project, index):
    command, path, content, _ = IN_THE_WAY[index]
    before = Path(write(path, content)).read_bytes()
    run(*command.split(), "--overwrite", code=int("--report" in command))
    assert Path(path).read_bytes() != before


READ_TOO = [
    "render a.yaml --range 0 -o tex.png", "sheet a.yaml -o link.png", "video a.yaml -o hard.png",
    "sheet a.yaml -o s.png --shaders mine --format starling", "test a.yaml --junit a.frag", "test a.yaml --json a.yaml",
    "audit a.yaml --json tex.png", "diff tex.png link.png --json hard.png", "diff . art -o mine/..",
    "import a.plist --texture b.texture.png -o b.yaml", "test a.yaml --golden . --update",
]


@pytest.mark.parametrize("command", READ_TOO)
def test_an_input_is_never_replaced_even_if_emberbake_wrote_it(project, command):
    for path in "tex.png", "art/tex.png", "b.texture.png", "a/0000.png":
        run("render", "sparks.yaml", "--range", 0, "-o", path)
    write("a.yaml", "{frames: 1, background_image: a/0000.png, emitters: [{rate: 9, sprite: {texture: tex.png},"
                    " shader: {fragment: a.frag}}]}")
    write("a.frag", SHADER)
    write("mine/particle.frag", SHADER)
    os.symlink("tex.png", "link.png")
    os.symlink("mine/particle.frag", "s.xml")
    os.link("tex.png", "hard.png")
    before = contents(".")
    assert "would overwrite" in run(*command.split(), "--overwrite", code=2).stderr
    assert contents(".") == before


@pytest.mark.parametrize("command", [
    "test sparks.yaml --json r --junit ./r", "test sparks.yaml --json r/index.html --report r",
    "test sparks.yaml --json r --report r", "test sparks.yaml --update --json golden/sparks/manifest.json",
    "diff dot.png dot.png -o r.png --json r.png", "import a.plist b.plist -o r.yaml",
    "sheet sparks.yaml sparks-1.yaml -o {scene}.png --grid --max-size 128",
    "sheet sparks.yaml sparks-1.yaml -o {scene}.png --grid --max-size 128 --shard 2/2",
    "sheet sparks.yaml sparks.phaser.yaml -o {scene}.png --format json,phaser",
    "render sparks.yaml --seeds 1..2 -o {seed}/{frame}.png --range 3", "render sparks.yaml -o one.png --shard 1/50",
    "render sparks.yaml --seeds 3..4 -o {frame}.png --shard 1/50"])
def test_two_outputs_never_share_a_file(project, command):
    write("sparks-1.yaml", SPARKS)
    write("sparks.phaser.yaml", SPARKS)
    effects.write_plist("b.plist")
    os.mkdir("1")
    os.symlink("1", "2")
    before = contents(".")
    assert "two outputs would have this name" in run(*command.split(), code=2, env=NO_DRIVER).stderr
    assert contents(".") == before


def test_outputs_that_differ_only_in_case_get_one_warning():
    warnings = run("render", write("Éclat.yaml", SPARKS), write("éclat.yaml", SPARKS), "-o", "out").stderr
    assert warnings.count("another letter case") == 1


@pytest.mark.parametrize("content", ["", "{}\n", "stale", '{"command": "te', "\0\0\0\0"])
def test_a_placeholder_or_a_damaged_report_is_replaced(project, content):
    run("diff", "dot.png", "dot.png", "--json", write("r.json", content), "--junit", "/dev/null")
    assert '"command": "diff"' in Path("r.json").read_text()


def test_a_packed_sheet_is_stopped_only_by_a_page_that_it_needs(sparks):
    write("s-1.png", drawing())
    assert "may need more than one page" in run("sheet", sparks, "-o", "s.png", "--max-size", 190).stderr
    before = contents(".")
    assert "s-1.png: the output" in run("sheet", sparks, "-o", "s.png", "--max-size", 64, code=2).stderr
    assert contents(".") == before


def test_a_sheet_and_another_sheets_later_page_do_not_replace_each_other(sparks):
    many_pages = "--grid", "--max-size", 128
    run("sheet", sparks, "-o", "a-1.png")
    run("sheet", sparks, "-o", "b.png", *many_pages)
    before = contents(".")
    assert "page 2 of a.png would overwrite" in run("sheet", sparks, "-o", "a.png", *many_pages, code=2).stderr
    assert "a later page of another sheet" in run("sheet", sparks, "-o", "b-1.png", code=2).stderr
    assert contents(".") == before


def test_a_link_is_judged_by_the_file_that_it_leads_to(sparks):
    os.symlink(write("notes.txt", "buy milk"), "s.png")
    assert "would overwrite a file" in run("sheet", sparks, "-o", "s.png", code=2).stderr


@pytest.mark.parametrize("output, written", [("all.png", False), ("{scene}.png", True)])
def test_a_sheet_is_not_replaced_by_one_that_lacks_a_broken_scene(sparks, output, written):
    run("sheet", sparks, write("b.yaml", SPARKS), "-o", f"out/{output}")
    before = contents("out")
    messages = run("sheet", sparks, write("b.yaml", "oops: 1"), "-o", f"out/{output}", "--seed", 2, code=2).stderr
    assert (contents("out") != before) == written and ("all.png: not written" in messages) != written


def test_only_update_replaces_a_golden(sparks):
    run("test", sparks, "--update")
    assert "a golden" in run("render", sparks, "-o", "golden/sparks/{frame}.png", code=2).stderr
    assert "a manifest" in run("test", sparks, "--json", "golden/sparks/manifest.json", code=2).stderr


def test_import_replaces_its_own_scene_and_manual_its_own_shaders(project):
    for _ in range(2):
        run("import", "a.plist", "-o", "a.yaml")
        run("manual", "shaders", "-o", "mine")
        edit("a.yaml", "version: 1", "version: 1  # edited")
    edit("mine/solid.frag", "main", "main ")
    os.remove("mine/bloom.frag")
    run("manual", "shaders", "-o", "mine", code=2)
    assert not Path("mine/bloom.frag").exists()


def test_prune_removes_only_what_a_manifest_lists():
    run("test", write("fx/old.yaml", SPARKS), "--update", "--golden", "art")
    os.rename("fx/old.yaml", "fx/new.yaml")
    mine = {"old/0001.png": drawing(), "old/notes.txt": b"mine", "walk/0001.png": drawing()}
    for name, content in mine.items():
        write(f"art/{name}", content)
    messages = run("test", "fx", "--golden", "art", "--prune", code=1).stderr
    assert contents("art") == mine and "art/walk: numbered images" in messages and "did not list are left" in messages


def test_a_heat_map_of_a_pair_that_now_agrees_is_named():
    save("a/x.png", [[[0, 0, 0]]])
    save("b/x.png", [[[9, 0, 0]]])
    run("diff", "a", "b", "-o", "heat", code=1)
    save("b/x.png", pixels("a/x.png"))
    assert "heat/x.png: warning: left from an earlier comparison" in run("diff", "a", "b", "-o", "heat").stderr
