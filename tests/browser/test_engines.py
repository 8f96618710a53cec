"""Real engines load and play the sheets."""
import numpy as np
import pytest

from conftest import pixels_of_url
from support import pixels, run

PIXI = ["pixi.js/dist/pixi.min.js"]
PHASER = ["phaser/dist/phaser.min.js"]


def assert_frames_match(shots):
    run("render", "sparks.yaml", "-o", "direct", "--background", "#808080")
    assert len(shots) == 12
    for index, shot in enumerate(shots):
        assert np.abs(pixels_of_url(shot) - pixels(f"direct/sparks_{index:04}.png")).max() <= 2


@pytest.mark.parametrize("options", ["", "--max-size 100", "--alpha premultiplied"])
def test_pixi_plays_a_sheet(browser, sparks, options):
    run("sheet", sparks, "-o", "s.png", *options.split())
    textures = "{alphaMode: 'premultiplied-alpha'}" if "alpha" in options else "{}"
    assert_frames_match(browser.run(PIXI, """
        const app = new PIXI.Application();
        await app.init({width: 64, height: 48, background: 0x808080, preference: "webgl", autoStart: false});
        const sheet = await PIXI.Assets.load({src: "s.json", data: {textureOptions: %s}});
        const sprite = app.stage.addChild(PIXI.AnimatedSprite.fromFrames(sheet.data.animations.sparks));
        Object.assign(sprite, {x: 32, y: 24, autoUpdate: false,
                               animationSpeed: sheet.data.meta.playback.sparks.fps / 60});
        sprite.play();
        return sheet.data.animations.sparks.map(() => {
            app.render();
            const shot = app.canvas.toDataURL();
            sprite.update({deltaTime: 2});
            return shot;
        });""" % textures))


@pytest.mark.parametrize("options, load", [("", 'atlas("s", "s.png", "s.json")'),
                                           ("--format phaser --max-size 100", 'multiatlas("s", "s.phaser.json")')])
def test_phaser_plays_a_sheet(browser, sparks, options, load):
    run("sheet", sparks, "-o", "s.png", *options.split())
    assert_frames_match(browser.run(PHASER, """
        const scene = await new Promise(ready => new Phaser.Game({
            type: Phaser.WEBGL, width: 64, height: 48, backgroundColor: "#808080", audio: {noAudio: true},
            scene: {preload() { this.load.%s; }, create() { ready(this); }}}));
        scene.game.loop.sleep();
        const frames = scene.anims.generateFrameNames("s", {prefix: "sparks_", end: 11, zeroPad: 4});
        scene.anims.create({key: "sparks", frames, frameRate: 30});
        const sprite = scene.add.sprite(32, 24, "s").play("sparks");
        return frames.map(() => {
            scene.game.step(0, 0);
            const shot = scene.game.canvas.toDataURL();
            sprite.anims.update(0, 1000 / 30 + 0.01);
            return shot;
        });""" % load))


def test_spine_parses_the_atlas(browser, sparks):
    run("sheet", sparks, "-o", "s.png", "--format", "atlas", "--max-size", 100)
    run("render", sparks, "-o", "direct")
    regions = browser.run(["@esotericsoftware/spine-core/dist/iife/spine-core.js"], """
        const atlas = new spine.TextureAtlas(await (await fetch("s.atlas")).text());
        return atlas.regions.map(r => [r.name, r.index, r.page.name, r.x, r.y, r.width, r.height, r.offsetX,
                                       r.originalHeight - r.height - r.offsetY]);""")
    assert sorted(region[:2] for region in regions) == [["sparks", index] for index in range(12)]
    for _, index, page, x, y, width, height, left, top in regions:
        alpha = pixels(f"direct/sparks_{index:04}.png")[..., 3]
        cell = pixels(page)[y:y + height, x:x + width, 3]
        assert np.array_equal(cell, alpha[top:top + height, left:left + width]) and cell.sum() == alpha.sum()


def test_css_shows_each_frame_at_its_time(browser, sparks):
    run("sheet", sparks, "-o", "s.png", "--format", "css")
    browser.run([], """
        document.body.innerHTML = '<link rel="stylesheet" href="s.css"><div class="sparks"></div>';
        document.body.style.background = "#808080";
        await new Promise(loaded => document.querySelector("link").onload = loaded);
        await Object.assign(new Image(), {src: "s.png"}).decode();""")
    shots = []
    for index in range(12):
        browser.driver.execute_script("""
            const [animation] = document.getAnimations();
            animation.pause();
            animation.currentTime = arguments[0];""", (index + 0.5) * 1000 / 30)
        shots.append("," + browser.driver.find_element("css selector", ".sparks").screenshot_as_base64)
    assert_frames_match(shots)
