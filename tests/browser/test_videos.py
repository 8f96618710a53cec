"""Chromium's own decoders read every frame of each video, stamp and all."""
import pytest

from support import run

PLAY = """
    const video = Object.assign(document.createElement("video"), {muted: true, src: "%s"});
    await new Promise((resolve, reject) => {
        video.onended = resolve;
        video.onerror = () => reject(video.error.message);
        video.play();
    });
    return [video.videoWidth, Math.round(30 * video.duration)];
"""
DECODE = """
    const response = await fetch("%s");
    const decoder = new ImageDecoder({data: await response.arrayBuffer(), type: "image/%s"});
    await decoder.tracks.ready;
    const count = decoder.tracks.selectedTrack.frameCount;
    return [(await decoder.decode({frameIndex: count - 1})).image.displayWidth, count];
"""


@pytest.mark.parametrize("extension", ["mp4", "webm", "gif", "png", "webp"])
def test_it_plays_to_the_end(browser, sparks, extension):
    run("video", sparks, "-o", f"v.{extension}")
    script = PLAY % f"v.{extension}" if extension in ("mp4", "webm") else DECODE % (f"v.{extension}", extension)
    assert browser.run([], script) == [64, 12]
