import json
import os
import subprocess
from fractions import Fraction

import numpy as np
import pytest
from PIL import Image, ImageSequence

from support import contents, pixels, premultiplied, run, write

# Solid green on the left, half-transparent orange on the right, and a dot that makes each frame differ.
CARD = """\
size: [64, 48]
frames: 10
fps: 25
camera: {height: 48}
emitters:
  - {<<: &still {bursts: [{count: 1}], sprite: square, size: 20}, position: [-16, 0], color: [0, 0.7843, 0]}
  - {<<: *still, position: [16, 0], color: "#ff8000", opacity: 0.5}
  - {<<: *still, size: 4, position: [-20, 20], velocity: [100, 0]}
"""


def probe(path):
    output = subprocess.check_output(["ffprobe", "-v", "error", "-count_frames", "-show_streams", "-of", "json",
                                      f"file:{path}"])
    return json.loads(output)["streams"][0]


def decode(path):
    """The frames and their rate. Only libvpx reads VP9's alpha, and ffmpeg cannot read animated WebP."""
    if path.endswith(".webp"):
        frames = [(np.array(frame.convert("RGBA")), frame.info["duration"])
                  for frame in ImageSequence.Iterator(Image.open(path))]
        return np.array([frame for frame, _ in frames], int), Fraction(1000, frames[1][1])
    decoder = ["-c:v", "libvpx-vp9"] if path.endswith(".webm") else []
    raw = subprocess.check_output(["ffmpeg", "-v", "error", *decoder, "-i", path, "-sws_flags",
                                   "accurate_rnd+full_chroma_int", "-f", "rawvideo", "-pix_fmt", "rgba", "-"])
    return np.frombuffer(raw, np.uint8).reshape(-1, 48, 64, 4).astype(int), Fraction(probe(path)["r_frame_rate"])


@pytest.mark.parametrize("extension, keeps_alpha, tolerance", [
    ("mp4", False, 3), ("webm", True, 3), ("mov", True, 1), ("gif", False, 1), ("apng", True, 0), ("webp", True, 3)])
def test_each_format_decodes_to_the_right_count_rate_colour_and_alpha(extension, keeps_alpha, tolerance):
    run("video", write("card.yaml", CARD), "-o", f"card.{extension}")
    frames, rate = decode(f"card.{extension}")
    assert (len(frames), rate) == (10, 25)
    for index in 0, 9:
        frame = frames[index]
        assert frame[24, 16] == pytest.approx([0, 200, 0, 255], abs=tolerance)
        assert frame[24, 48] == pytest.approx([255, 128, 0, 128] if keeps_alpha else [128, 64, 0, 255], abs=tolerance)
        assert frame[44, 32, 3] == pytest.approx(0 if keeps_alpha else 255, abs=tolerance)
        assert frame[4, 12 + 4 * index].min() > 200 and frame[4, 48 - 4 * index, 3 if keeps_alpha else 0] < 30


def test_mp4_is_tagged_keeps_a_fractional_rate_and_takes_any_size_and_name(sparks):
    assert "the video is 34 x 22" in run("video", sparks, "-o-a:b%d.MP4", "--size", "33x21",
                                         "--fps", "30000/1001").stderr
    stream = probe("-a:b%d.MP4")
    assert [stream[key] for key in ("codec_name", "pix_fmt", "color_space", "r_frame_rate", "nb_read_frames")] == \
        ["h264", "yuv420p", "bt709", "30000/1001", "12"]


def test_quality_and_further_arguments_reach_ffmpeg(sparks):
    run("video", sparks, "-o", "low.mp4", "--quality", 10)
    run("video", sparks, "-o", "high.mp4", "--quality", 100)
    assert os.path.getsize("high.mp4") > 1.5 * os.path.getsize("low.mp4")
    run("video", sparks, "-o", "full.mp4", "--ffmpeg-arg", "-pix_fmt", "--ffmpeg-arg=yuv444p")
    assert probe("full.mp4")["pix_fmt"] == "yuv444p"


@pytest.mark.parametrize("extension, option, filters", [
    ("mp4", "-vf", "hflip"), ("webm", "-filter:v", "hflip,format=yuva420p"), ("mov", "-filter:v:0", "[in]hflip[out]"),
    ("mp4", "-vf", "hflip,scale=out_color_matrix=bt709,format=yuv420p"), ("mp4", "-vf", "hflip,hue=h=0"),
    ("gif", "-vf", "hflip,split[a][b];[a]palettegen[p];[b][p]paletteuse"), ("apng", "-vf", "hflip")])
def test_a_users_filters_apply_and_the_colours_stay_right(extension, option, filters):
    run("video", write("card.yaml", CARD), "-o", f"v.{extension}", "--ffmpeg-arg", option, "--ffmpeg-arg", filters)
    assert decode(f"v.{extension}")[0][0, 24, 48] == pytest.approx([0, 200, 0, 255], abs=3)


@pytest.mark.parametrize("words, message", [
    (["-filter_script:v", "f"], "give yours with -vf"), (["-lavfi", "hflip"], "with -vf"), (["-vf"], "needs its")])
def test_filters_that_cannot_be_joined_to_ours_are_refused(sparks, words, message):
    assert message in run("video", sparks, "-o", "v.mp4", *(f"--ffmpeg-arg={word}" for word in words), code=2).stderr


@pytest.mark.parametrize("key, options", [("background: transparent\n", []), ("", ["--background", "transparent"])])
def test_a_gif_is_transparent_when_that_is_asked_for_and_leaves_no_trail(key, options):
    assert run("video", write("card.yaml", key + CARD.replace("0.5", "0.6")), "-o", "v.gif", *options).stderr == ""
    by_pillow = np.array([np.array(frame.convert("RGBA")) for frame in ImageSequence.Iterator(Image.open("v.gif"))])
    for frames in by_pillow, decode("v.gif")[0]:
        assert frames[9, 24, 16].tolist() == [0, 200, 0, 255] and frames[9, 24, 48].tolist() == [255, 128, 0, 255]
        assert frames[0, 4, 12, 3] == 255 and frames[9, 4, 12, 3] == 0 and not frames[:, 44, :, 3].any()


@pytest.mark.parametrize("output, background, warning", [
    ("v.mp4", "transparent", "H.264 cannot be transparent"), ("v.gif", "#00000040", "cannot be partly transparent")])
def test_transparency_that_a_format_cannot_hold_gets_a_warning(sparks, output, background, warning):
    assert warning in run("video", sparks, "-o", output, "--background", background).stderr


@pytest.mark.parametrize("extension", ["mp4", "webm", "mov", "gif", "apng"])
def test_a_strict_decoder_passes_over_the_stamp(sparks, extension):
    run("video", sparks, "-o", f"v.{extension}")
    result = subprocess.run(["ffmpeg", "-v", "warning", "-xerror", "-err_detect", "explode+crccheck", "-i",
                             f"v.{extension}", "-f", "null", "-"], capture_output=True)
    assert (result.returncode, result.stderr) == (0, b"") and b"inputs=" in contents(".")[f"v.{extension}"]


@pytest.mark.parametrize("options, message", [
    (["--ffmpeg", "no-such-ffmpeg"], "apt install ffmpeg"),
    (["--ffmpeg-arg=-c:v", "--ffmpeg-arg=nonsense"], "Unknown encoder 'nonsense'"),
    (["--ffmpeg", "./silent"], "without writing a video"),
])
def test_a_missing_or_failing_ffmpeg_exits_3_and_the_earlier_output_stays(sparks, options, message):
    os.chmod(write("silent", "#!/bin/sh\ncat > /dev/null\n"), 0o755)
    write("out/a.mp4", "earlier")
    assert message in run("video", sparks, "-o", "out/a.mp4", *options, code=3).stderr
    assert contents("out") == {"a.mp4": b"earlier"}


DOTS = """\
size: [64, 48]
frames: 3
warmup: 1
background: transparent
emitters: [{rate: 12, direction: all, speed: 1, size: 1.5, color: {palette: [red, yellow, blue]}, %s}]
"""
PALETTE = "passes: [{type: palette, colors: [red, yellow, blue]}]"


@pytest.mark.parametrize("extension, keys", [
    ("webp", PALETTE), ("webp", "passes: [{type: pixelate}]"), ("webp", "sprite: {shape: disc, filter: nearest}"),
    ("gif", PALETTE), ("apng", PALETTE)])
def test_pixel_art_is_exact(extension, keys):
    assert run("video", write("a.yaml", DOTS % keys), "-o", f"a.{extension}", "--quiet").stderr == ""
    run("render", "a.yaml", "-o", "frames")
    frames = [premultiplied(pixels(f"frames/{name}")) for name in contents("frames")]
    assert np.array_equal(premultiplied(decode(f"a.{extension}")[0]), frames)


def test_pixel_art_is_lossy_only_with_a_warning_or_a_quality():
    scene = write("a.yaml", DOTS % PALETTE)
    assert "VP9 is lossy, so the pixel art is not exact" in run("video", scene, "-o", "a.webm").stderr
    for name in "a.webm", "a.webp":
        assert run("video", scene, "-o", name, "--quality", 80, "--quiet").stderr == ""
    assert len(np.unique(decode("a.webp")[0].reshape(-1, 4), axis=0)) > 4
    many = write("a.yaml", DOTS % "passes: [{type: pixelate, size: 1}]")
    assert "more than a GIF's 256 colours" in run("video", many, "-o", "a.gif", "--background", "black").stderr


@pytest.mark.parametrize("extension, quality, tolerance", [("webm", 100, 3), ("mov", 60, 3), ("webp", 95, 8)])
def test_a_shape_keeps_its_colour_up_to_its_edge(extension, quality, tolerance):
    write("a.yaml", "{size: [64, 48], frames: 2, emitters: [{bursts: [{count: 1}], speed: 3, size: 2, sprite: disc,"
                    " color: red}]}")
    run("video", "a.yaml", "-o", f"a.{extension}", "--quality", quality)
    frames = decode(f"a.{extension}")[0]
    assert np.abs(frames[frames[..., 3] > 127][:, :3] - [255, 0, 0]).max() <= tolerance


def test_an_unknown_extension_is_refused(sparks):
    assert ".webm" in run("video", sparks, "-o", "a.avi", code=2).stderr


def test_raw_output_is_the_frames_and_nothing_else(sparks):
    run("render", sparks, "-o", "out")
    raw = np.frombuffer(run("render", sparks, "-o", "-", text=False).stdout, np.uint8)
    assert np.array_equal(raw.reshape(12, 48, 64, 4), [pixels(f"out/{name}") for name in contents("out")])
