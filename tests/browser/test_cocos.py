"""The same plist in Cocos2d-JS 3.17 and in emberbake, with variances at zero."""
import csv
import io

import numpy as np
import pytest

from conftest import pixels_of_url
from effects import CHANNELS, STEADY, WHITE, dump, image_bytes, write_plist
from support import pixels, run, write

COCOS = ["cocos-html5-ts/lib/cocos2d-3.17.js", "cocos-html5-ts/lib/particle.min.js"]
# Cocos reads a missing key as NaN.
NO_VARIANCE = dict.fromkeys([
    "particleLifespanVariance", "angleVariance", "speedVariance", "sourcePositionx", "sourcePositiony",
    "sourcePositionVariancex", "sourcePositionVariancey", "startParticleSizeVariance", "finishParticleSizeVariance",
    "rotationStartVariance", "rotationEndVariance", "maxRadiusVariance", "minRadiusVariance", "radialAccelVariance",
    "tangentialAccelVariance", "rotatePerSecondVariance",
    *[f"{end}ColorVariance{channel}" for end in ("start", "finish") for channel in CHANNELS]], 0.0)
PLAY = """
    Object.assign(document.getElementById("canvas"), {width: 256, height: 256});
    await new Promise(ready => cc.game.run(
        {id: "canvas", renderMode: 2, debugMode: 0, frameRate: 60, jsList: []}, ready));
    await new Promise(ready => cc.loader.load(["a.plist", "dot.png"], ready));
    cc.game.pause();
    const system = new cc.ParticleSystem("a.plist");
    system.setPosition(128, 128);
    const scene = new cc.Scene();
    scene.addChild(system);
    cc.director.runScene(scene);
    system.unscheduleUpdate();
    cc.director.drawScene();
    system.unscheduleUpdate();
    for (let step = 0; step < 40; step++) system.update(1 / 60);
    cc.director.drawScene();
    return [system._particles.slice(0, system.particleCount).map(p => [1 - p.timeToLive, p.pos.x, p.pos.y, p.size]),
            document.getElementById("canvas").toDataURL()];"""


@pytest.mark.parametrize("changes", [
    {}, {"emitterType": 1}, {"blendFuncSource": 770, "blendFuncDestination": 1},
    {"blendFuncSource": 770, "blendFuncDestination": 771}], ids=["gravity", "radius", "additive", "alpha"])
def test_particles_and_pixels_agree_with_cocos(browser, changes):
    y, x = np.mgrid[:32, :32]
    write("dot.png", image_bytes(np.dstack([255 - 4 * y, 255 - 4 * x, 255 + 0 * x,
                                            np.clip(140 - 10 * np.hypot(x - 15.5, y - 15.5), 0, 255)])))
    write_plist(**{**NO_VARIANCE, **STEADY, **changes}, rotationStart=20.0, rotationEnd=200.0)
    theirs, picture = browser.run(COCOS, PLAY)

    # Cocos lets a step's time pass before it gives birth; the count of steps is read from its oldest particle.
    theirs = np.array(sorted(theirs, reverse=True))
    moment = ["--set", f"warmup={theirs[0, 0]}", "--frames", 1, "--set", f"emitters.0.duration={theirs[0, 0] - 0.008}"]
    ours = np.array([[float(row[key]) for key in ("age", "x", "y", "size")]
                     for row in csv.DictReader(io.StringIO(run("dump", "a.plist", *moment).stdout))])
    run("render", "a.plist", "-o", "ours.png", "--size", "256x256", "--set", "camera={height: 256}", "--background",
        "black", *moment)

    assert ours.shape == theirs.shape and len(ours) >= 39
    levels = np.abs(pixels("ours.png") - pixels_of_url(picture))[..., :3].max(axis=2)
    lit = pixels("ours.png")[..., :3].any(axis=2)
    print(f"position and size within {np.abs(ours - theirs).max():.2g} px; over {lit.sum()} lit pixels the mean "
          f"difference is {levels[lit].mean():.2f} levels and the largest {levels.max()}")
    assert ours == pytest.approx(theirs, abs=1e-3)
    assert levels[lit].mean() < 3


@pytest.mark.parametrize("changes", [
    {"maxParticles": 137, "particleLifespan": 0.31, "duration": -1},
    {"maxParticles": 500, "particleLifespan": 0.93, "duration": 0.11},
    {"maxParticles": 7, "particleLifespan": 0.41, "duration": -1}], ids=["steady", "short", "sparse"])
def test_births_fall_in_the_same_steps_as_in_cocos(browser, changes):
    write("dot.png", WHITE)
    write_plist(**NO_VARIANCE, **changes)
    theirs = sorted(age - 1 + changes["particleLifespan"] for age, *_ in browser.run(COCOS, PLAY)[0])
    ours = dump("a.plist", "--set", "warmup=0", "--fps", 60, "--frames", 41, "--range", 40)
    assert theirs and sorted(row["age"] for row in ours) == pytest.approx(theirs, abs=1e-5)
