"""A scene that has a mistake still protects the files that it names."""
import plistlib
from pathlib import Path

import pytest

import effects
from support import NO_DRIVER, contents, run, write

pytestmark = pytest.mark.files

REFUSAL = "would overwrite a file that this command reads"
SPRITE = "emitters: [{rate: 3, sprite: {texture: %s}}]\n"
TYPO = "framez: 3\n"

# The broken scene, the file that it names, and more options. The scene is in fx/.
NAMINGS = {
    "an unknown key": (TYPO + SPRITE % "t.png", "t.png", ""),
    "a bad value": ("size: big\n" + SPRITE % "t.png", "t.png", ""),
    "a missing file": ("background_image: none.png\n" + SPRITE % "t.png", "t.png", ""),
    "a typo in its own key": ("emitters: [{sprite: {texure: t.png}}]", "t.png", ""),
    "an open bracket": ("emitters: [{sprite: {texture: t.png]", "t.png", ""),
    "an open quote": (SPRITE % '"t.png', "t.png", ""),
    "a missing colon": ("emitters:\n\t- sprite:\n      texture t.png  # soft\n", "t.png", ""),
    "a merge conflict": ("<<<<<<< a\nbackground_image: t.png\n=======\n>>>>>>> b\n", "t.png", ""),
    "a newer version": ("version: 99\n" + SPRITE % "t.png", "t.png", ""),
    "UTF-16": ((TYPO + SPRITE % "é.png").encode("utf-16"), "é.png", ""),
    "spaces and brackets": (TYPO + SPRITE % "my puff (2).png", "my puff (2).png", ""),
    "a sign of a comment": (TYPO + SPRITE % '"puff #2.png"', "puff #2.png", ""),
    "a bare colour": ("emitters:\n  - {color: #ff0000, sprite: {texture: t.png}}", "t.png", ""),
    "an apostrophe": (TYPO + "emitters: [{name: \"bob's #2\", sprite: {texture: t.png}}]", "t.png", ""),
    "curly quotes": (SPRITE % "\u201ct.png\u201d", "t.png", ""),
    "a no-break space": ("emitters: [{sprite: {texture:\u00a0t.png}}]", "t.png", ""),
    "escapes": ('{"framez": 1, "background_image": "art\\/\\u00e9.png"}', "art/é.png", ""),
    "a Windows path": (TYPO + SPRITE % "C:\\Game\\Art\\T.PNG", "art/t.png", ""),
    "a parameter": (TYPO + "params: {kind: puff}\n" + SPRITE % "art/$kind.png", "art/puff.png", ""),
    "two parameters": (TYPO + "params:\n  n:\n    help: Which one.\n    value: 2\n  set: my art\n  kind: t$n\n"
                       + SPRITE % "$set/$kind.png", "my art/t2.png", ""),
    "an alias": (TYPO + "x-a: &soft puff\nparams: {kind: *soft}\n" + SPRITE % "$kind.png", "puff.png", ""),
    "a variant": (TYPO + "params: {kind: a}\nvariants: {ice: {params.kind: b}}\n" + SPRITE % "$kind.png", "b.png",
                  "--variant all"),
    "--set": (TYPO, "t.png", "--set background_image=t.png"),
    "--sweep": (TYPO + "params: {kind: a}\n" + SPRITE % "$kind.png", "c.png", "--sweep params.kind=b,c"),
    "a mesh": (TYPO + "emitters: [{primitive: mesh, mesh: rock.obj}]", "rock.obj", ""),
    "a palette": (TYPO + "passes: [{type: palette, palette: pico.hex}]", "pico.hex", ""),
    "a shader": (TYPO + "emitters: [{shader: {fragment: glow.frag}}]", "glow.frag", ""),
    "an include": (TYPO + "emitters: [{shader: {fragment: glow.frag}}]", "lib/noise.glsl", ""),
    "an include's include": (TYPO + "emitters: [{shader: {fragment: glow.frag}}]", "lib/hash.glsl", ""),
    "include_paths": (TYPO + "emitters: [{shader: {fragment: glow.frag, include_paths: [vendor]}}]",
                      "vendor/ease/index.glsl", ""),
    "an inline shader": (TYPO + 'passes:\n- shader:\n    fragment:\n      text: |\n        #include "lib/noise"\n',
                         "lib/hash.glsl", ""),
    "a quoted shader": (TYPO + 'passes: [{shader: {fragment: {text: "//\\n#include \\"lib/noise\\"\\n"}}}]',
                        "lib/hash.glsl", ""),
}


@pytest.fixture(autouse=True)
def sound_scene():
    write("good.yaml", "{size: [8, 8], frames: 1, params: {kind: a}, emitters: [{name: $kind, rate: 9}]}")


def assert_protected(named, scene, *options):
    """The sound scene's frame is led to the file by a link. With no driver, any drawing would exit 3."""
    if not Path(named).exists():
        write(named, effects.WHITE)
    Path("out").mkdir()
    for value in "", "b":
        Path(f"out/good{value}.png").symlink_to(Path("..", named))
    before = contents(".")
    output = "out/{scene}{value}.png" if "--sweep" in options else "out/{scene}.png"
    errors = run("render", scene, "good.yaml", "-o", output, "--overwrite", *options, code=2, env=NO_DRIVER).stderr
    assert errors.startswith(scene) and REFUSAL in errors and contents(".") == before


@pytest.mark.parametrize("how", NAMINGS)
def test_a_file_is_protected_however_it_is_named_and_whatever_the_mistake(how):
    text, named, options = NAMINGS[how]
    write("fx/glow.frag", '#include "lib/noise.glsl"\n#pragma glslify: ease = require(ease)\n')
    write("fx/lib/noise.glsl", "# include <hash>\n")
    if how == "--set":  # it is for the sound scene too
        write("t.png", effects.WHITE)
    assert_protected(f"fx/{named}", write("fx/bad.yaml", text), *options.split())


PLIST = {"maxParticles": "many", "textureFileName": "/Users/me/Soft Puff.png"}
LIBGDX = "Puff\n- Delay -\nactive: maybe\n- Image Paths -\nC:\\art\\puff.png\n"


@pytest.mark.parametrize("name, text, named", [
    ("a.plist", plistlib.dumps(PLIST), "images/soft puff.png"),
    ("a.plist", plistlib.dumps(PLIST, fmt=plistlib.FMT_BINARY), "Soft Puff.png"),
    ("a.pex", '<particleEmitterConfig><texture name="puff"/><speed', "puff.png"),
    ("a.p", LIBGDX, "puff.png"), ("a.p", LIBGDX, "page.png"), ("a.p", LIBGDX, "all.atlas"),
], ids=["plist", "binary plist", "pex", "libGDX", "page of an atlas", "atlas"])
def test_a_broken_effect_protects_its_texture(name, text, named):
    write("fx/all.atlas", "page.png\nsize: 1, 1\npuff\n  bounds: 0, 0, 1, 1\n")
    write("fx/page.png", effects.WHITE)
    assert_protected(f"fx/{named}", write(f"fx/{name}", text))


@pytest.mark.parametrize("command", [
    "sheet bad.yaml good.yaml -o {scene}.png", "strip bad.yaml good.yaml -o {scene}.png",
    "video bad.yaml good.yaml -o {scene}.png", "import bad.yaml a.plist -o b.yaml", "test bad.yaml --junit good.png",
    "audit bad.yaml --json good.png", "test bad.yaml good.yaml --update"])
def test_every_command_heeds_it(command):
    named = "good.png", "b.texture.png", "golden/good/0000.png"
    for path in *named, "dot.png":
        write(path, effects.WHITE)
    effects.write_plist(**effects.STEADY)
    write("bad.yaml", TYPO + "emitters: [%s]" % ", ".join("{sprite: {texture: %s}}" % path for path in named))
    before = contents(".")
    assert REFUSAL in run(*command.split(), "--overwrite", code=2, env=NO_DRIVER).stderr
    assert contents(".") == before


def test_a_name_in_a_comment_does_not_stop_the_other_scenes():
    write("good.png", "")
    write("bad.yaml", "# emberbake render good.yaml -o good.png\nframez: 3  # as in good.png\nemitters: [{name: good}]")
    assert REFUSAL not in run("render", "bad.yaml", "good.yaml", "-o", "{scene}.png", code=2).stderr
    assert Path("good.png").stat().st_size > 0
