"""Scenes, shaders and textures as people have them."""
import io
import json
import os

import jsonschema
import numpy as np
import pytest
from PIL import Image, ImageColor, ImageOps

import effects
from support import SPARKS, contents, pixels, run, save, write

pytestmark = pytest.mark.files

NAME = "fire \U0001f525 \x7f\x85\u2028 \"/\\ é"
SCENE = {"$schema": "scene.schema.json", "x-" + "long" * 300: [None, {}], "frames": 3,
         "emitters": [{"name": NAME, "bursts": [{"count": 2}], "speed": 1.5e0, "x-note": "a // b /* c"}]}


@pytest.mark.parametrize("text", [
    json.dumps(SCENE), json.dumps(SCENE, ensure_ascii=False), json.dumps(SCENE, separators=",:"),
    "\t" + json.dumps(SCENE, indent="\t") + "\t\n\t", json.dumps(SCENE, indent=1, separators=("\n,", "\r\n:\n")),
    json.dumps(SCENE).replace("/", "\\/").replace("1.5", "15E-1")],
    ids=["escaped", "raw", "dense", "tabs", "colon-on-a-new-line", "slashes"])
def test_any_valid_json_is_read_as_python_reads_it(text):
    assert json.loads(text) == SCENE
    rows = run("dump", write("a.json", text), text=False).stdout.decode().split("\n")
    quoted = NAME.replace('"', '""')
    assert len(rows) == 8 and rows[1].startswith(f'0,"{quoted}",0,') and rows[1].split(",")[-3] == "1.5"


def test_the_schema_allows_the_keys_that_are_passed_over():
    jsonschema.validate(SCENE, json.loads(run("manual", "schema").stdout))


def test_x_keys_hold_anchors_and_cannot_be_set():
    write("a.yaml", "x-base: &base {rate: 30, speed: 2, x-why: fast}\nemitters: [{<<: *base, name: x-ray}]")
    assert run("dump", "a.yaml", "--set", "emitters.x-ray.speed=3").stdout == \
        run("dump", write("b.yaml", "emitters: [{rate: 30, speed: 3, name: x-ray}]")).stdout
    assert "would change nothing" in run("check", "a.yaml", "--set", "x-base.rate=1", code=2).stderr


COMMENTS = {"shift_jis": "色を表示。能", "gbk": "颜色亐昞", "big5": "顏色功", "euc_kr": "색상", "cp1251": "Ѓђќ цвет",
            "cp850": "Färbung üìÅÉØ", "iso2022_jp": "色を表示", "koi8_r": "цвет", "utf-8": "a\x81\x1b"}


@pytest.mark.parametrize("code_page", COMMENTS)
def test_a_comment_in_any_code_page_is_harmless(code_page):
    """The Asian ones end in the byte of a backslash, which in GLSL would swallow the next line."""
    comment = COMMENTS[code_page].encode(code_page)
    save("é.png", [[[0, 255, 0, 255]]])
    write("a.frag", b"precision highp float; uniform sampler2D t;\nvoid main() { gl_FragColor = vec4(1.0); // %b\n"
                    b"gl_FragColor = texture2D(t, vec2(0.5));\n}" % comment)
    write("a.yaml", b"# %b\nsize: [4, 4]\t# %b\nemitters: [{bursts: [{count: 1}], size: 9, " % (comment, comment) +
          "sprite: {texture: é.png}, shader: {fragment: a.frag, uniforms: {t: texture}}}]".encode())
    assert run("render", "a.yaml", "--range", 0, "-o", "a.png").stderr == ""
    assert pixels("a.png")[2, 2].tolist() == [0, 255, 0, 255]


CONFLICT = "<<<<<<< HEAD\na\n=======\nb\n>>>>>>> theirs\n"


@pytest.mark.parametrize("name, text, options", [
    ("a.yaml", "frames: 1\n" + CONFLICT, ["a.yaml"]), ("a.json", '{"emitters": [\n' + CONFLICT + "]}", ["."]),
    ("a.pex", "<particleEmitterConfig>\n" + CONFLICT, ["a.pex"]),
    ("a.frag", "\n" + CONFLICT, ["sparks.yaml", "--set", "emitters.sparks.shader.fragment=a.frag"]),
    ("mine/solid.frag", "\n" + CONFLICT, ["sparks.yaml", "--shaders", "mine"])])
def test_a_merge_conflict_is_named_in_any_text_file(sparks, name, text, options):
    write(name, text.replace("\n", "\r\n"))
    assert f"{name}:2:1: a merge conflict" in run("render", *options, "-o", "out", code=2).stderr


def picture_of(path, size):
    """The image as a scene draws it, pixel for pixel."""
    write("picture.yaml", f"frames: 1\nsize: {list(size)}\nbackground_image: {path}\nemitters: [{{}}]")
    warnings = run("render", "picture.yaml", "-o", "picture.png").stderr
    return pixels("picture.png"), warnings


@pytest.mark.parametrize("path", [
    "art/fx/écran.png", "Art\\Fx\\Écran.PNG", ".\\ART\\..\\Art/FX/Écran.PNG", "C:\\Users\\me\\game\\art\\fx\\écran.png",
    '"Art\\fx/écran.png"'])
def test_a_path_from_windows_or_macos_loads_with_a_warning(path):
    os.mkdir("art")  # a folder of the very name, without the file
    save("Art/Fx/Écran.PNG", [[[9, 8, 7, 255]]])
    image, warnings = picture_of(path, (1, 1))
    assert image.tolist() == [[[9, 8, 7, 255]]] and "picture.yaml:3:19: warning: " in warnings
    assert "Fx/Écran.PNG is used" in warnings


def test_a_shader_is_found_likewise_and_two_candidates_are_refused(sparks):
    write("Shaders/Glow.frag", "void main() {}")
    option = "--set", "emitters.sparks.shader.fragment=shaders\\glow.frag"
    assert "Shaders/Glow.frag is used" in run("check", sparks, *option).stderr
    write("Shaders/GLOW.frag", "void main() {}")
    assert "could be Shaders/GLOW.frag or Shaders/Glow.frag" in run("check", sparks, *option, code=2).stderr


def test_every_css_colour_is_pillows():
    names = sorted(ImageColor.colormap)
    write("a.yaml", f"size: [{len(names)}, 1]\nframes: 1\ncamera: {{height: 1}}\nemitters:\n" + "".join(
        f"  - {{bursts: [{{count: 1}}], sprite: square, size: 1, antialias: false, color: {name.title()},"
        f" position: [{index + 0.5 - len(names) / 2}, 0]}}\n" for index, name in enumerate(names)))
    run("render", "a.yaml", "-o", "a.png")
    assert len(names) == 148 and pixels("a.png")[0].tolist() == [[*ImageColor.getrgb(name), 255] for name in names]


def test_a_uniform_takes_a_colours_name():
    write("a.frag", "precision highp float; uniform vec4 c; void main() { gl_FragColor = c; }")
    write("a.yaml", "{size: [2, 2], frames: 1, emitters: [{bursts: [{count: 1}], size: 9,"
                    " shader: {fragment: a.frag, uniforms: {c: rebeccapurple}}}]}")
    run("render", "a.yaml", "-o", "a.png")
    assert pixels("a.png")[0, 0].tolist() == [0x66, 0x33, 0x99, 255]


def encoded(mode, kind, **options):
    noise = np.random.default_rng(1).integers(0, 256, (5, 7, 4), np.uint8)
    noise[..., 3] |= 0x80
    out = io.BytesIO()
    Image.fromarray(noise).resize((21, 10)).convert(mode).save(out, kind, **options)
    return out.getvalue()


def turned(orientation, byte_order):
    exif = Image.Exif()
    exif.endian = byte_order
    exif[0x112] = orientation
    return encoded("RGB", "JPEG", exif=exif)


IMAGES = {
    "jpeg": encoded("RGB", "JPEG"), "progressive": encoded("RGB", "JPEG", progressive=True, subsampling=0),
    "grey": encoded("L", "JPEG"), "cmyk": encoded("CMYK", "JPEG"), "webp": encoded("RGB", "WEBP"),
    "webp with alpha": encoded("RGBA", "WEBP"), "lossless": encoded("RGBA", "WEBP", lossless=True),
    **{f"orientation {number}": turned(number, "<>"[number % 2]) for number in range(2, 9)},
}


@pytest.mark.parametrize("kind", IMAGES)
def test_jpeg_and_webp_show_as_pillow_shows_them_whatever_their_name(kind):
    expected = ImageOps.exif_transpose(Image.open(io.BytesIO(IMAGES[kind]))).convert("RGBA")
    assert np.abs(picture_of(write("image.png", IMAGES[kind]), expected.size)[0] - expected).max() <= (kind == "cmyk")


@pytest.mark.parametrize("content, message", [
    (IMAGES["jpeg"][:-60], "damaged JPEG"), (IMAGES["progressive"][:-200], "damaged JPEG"),
    (IMAGES["jpeg"][:40], "damaged JPEG"), (IMAGES["webp"][:-20], "damaged WebP"),
    (IMAGES["webp"][:14], "damaged WebP"),
    (encoded("RGB", "WEBP", save_all=True, append_images=[Image.new("RGB", (21, 10))]), "an animated WebP"),
    (encoded("RGB", "BMP"), "damaged, or not a PNG, JPEG or WebP")], ids=range(7))
def test_an_image_that_cannot_be_used_is_named(content, message):
    write("a.yaml", SPARKS + f"    sprite: {{texture: {write('image', content)}}}")
    assert f"a.yaml:12:23: image: {message}" in run("check", "a.yaml", code=2).stderr


@pytest.mark.parametrize("extension, kind", [("jpg", "jpeg"), ("webp", "lossless")])
def test_an_effects_texture_may_be_one_too_in_a_folder_of_any_case(extension, kind):
    Image.open(write(f"Art/dot.{extension}", IMAGES[kind])).save("b.png")
    run("render", effects.write_plist(textureFileName=f"art\\dot.{extension}"), "--frames", 2, "-o", "found")
    run("render", "a.plist", "--texture", "b.png", "--frames", 2, "-o", "given")
    assert contents("found") == contents("given")


def test_a_preview_beside_an_effect_is_not_taken_for_its_texture():
    write("images/dot.png", effects.WHITE)
    run("render", effects.write_plist(), "--frames", 2, "-o", "alone")
    write("dot.jpg", IMAGES["jpeg"])
    run("render", "a.plist", "--frames", 2, "-o", "beside")
    assert contents("alone") == contents("beside")
