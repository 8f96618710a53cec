"""A shader gives the same picture in emberbake as in the real engine that it was written for.

Each shader reads a lopsided, partly clear texture, the texture coordinate, the pixel's place, a uniform and the
engine's own names. So a wrong way up, a wrong kind of alpha or a wrong binding each change the picture.
Both pictures stay in the test's folder, as engine.png and emberbake.png; pytest's --basetemp says where that is.
"""
import json
import os
import subprocess

import numpy as np
import pytest

from support import frames_of, pixels, run, save, write

# In levels of 255, for every channel of every pixel, premultiplied. The engines round to 8 bits after each step.
TOLERANCE = 2
# A picture must differ from its mirror images by this many levels on average, or a match would prove little.
LEAST_FLIP_DIFFERENCE = 10

WIDTH, HEIGHT = 96, 64
STRENGTH = 0.75  # the value of every shader's own uniform
BACKGROUND = [0, 0.2, 0]  # behind a sprite; a pass has none, so that its alpha is compared too
TINT = [1, 0.6, 1, 0.8]


@pytest.fixture(autouse=True)
def card(empty_folder):
    """Writes card.png: colour ramps with an F in the top left, clearer towards the bottom right."""
    y, x = np.mgrid[:HEIGHT, :WIDTH]
    image = np.dstack([250 - 3 * y, 30 + 2 * x, 40 + 3 * y, 255 - x - 1.5 * y])
    image[6:34, 8:14, :3] = image[6:12, 8:34, :3] = image[18:23, 8:26, :3] = 255
    save("card.png", image)


def shader_in(dialect, uniforms=None, **stages):
    texts = {stage: {"text": text} for stage, text in stages.items()}
    return {"dialect": dialect, "uniforms": {"strength": STRENGTH, **(uniforms or {})}, **texts}


def emberbake_pass(shader):
    """Runs the shader over the card."""
    return frames_of({"size": [WIDTH, HEIGHT], "frames": 1, "background_image": "card.png",
                      "passes": [{"shader": shader}]})[0]


def emberbake_sprite(shader, camera, **emitter):
    """Draws one particle, which wears the card, with the shader."""
    emitter.update(bursts=[{"count": 1}], sprite={"texture": "card.png", "mipmaps": False}, shader=shader)
    return frames_of({"size": [WIDTH, HEIGHT], "frames": 1, "background": BACKGROUND, "camera": camera,
                      "emitters": [emitter]})[0]


def assert_same_picture(engine, emberbake):
    save("engine.png", engine)
    save("emberbake.png", emberbake)
    difference = np.abs(engine - emberbake)
    flip_difference = min(np.abs(engine - np.flip(engine, axis)).mean() for axis in (0, 1))
    print(f"worst difference {difference.max()}, mean {difference.mean():.2f}; from its flip {flip_difference:.1f}")
    assert flip_difference >= LEAST_FLIP_DIFFERENCE
    assert difference.max() <= TOLERANCE, f"see the pictures in {os.getcwd()}"


def draw_in_browser(browser, libraries, script, **constants):
    """Runs a script that draws and sets `gl`. Returns the bound framebuffer, the way up that a screen shows it."""
    constants.update(width=WIDTH, height=HEIGHT, strength=STRENGTH)
    values = browser.run(libraries, f"""
        const {{{", ".join(constants)}}} = {json.dumps(constants)};
        const canvas = document.querySelector("canvas");
        const errors = [];
        console.error = (...words) => errors.push(words.join(" "));  // how the engines report a broken shader
        let gl;
        {script}
        if (errors.length > 0) throw new Error(errors.join());
        const bytes = new Uint8Array(4 * width * height);
        gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
        return Array.from(bytes);""")
    return np.array(values).reshape(HEIGHT, WIDTH, 4)[::-1]


# PixiJS

PIXI_8_VERTEX = """
in vec2 aPosition;
out vec2 vTextureCoord;
uniform vec4 uInputSize;
uniform vec4 uOutputFrame;
uniform vec4 uOutputTexture;

void main()
{
    vec2 place = (aPosition * uOutputFrame.zw + uOutputFrame.xy) / uOutputTexture.xy * 2.0 - 1.0;
    gl_Position = vec4(place.x, place.y * uOutputTexture.z, 0.0, 1.0);
    vTextureCoord = aPosition * uOutputFrame.zw * uInputSize.zw;
}
"""
PIXI_8_FRAGMENT = """precision highp float;
in vec2 vTextureCoord;
out vec4 finalColor;
uniform sampler2D uTexture;
uniform vec4 uInputSize;
uniform vec4 uInputClamp;
uniform float strength;

void main()
{
    vec2 place = clamp(vTextureCoord + vec2(-5.0, -3.0) * uInputSize.zw, uInputClamp.xy, uInputClamp.zw);
    vec4 texel = texture(uTexture, place);
    vec3 ramps = vec3(vTextureCoord, gl_FragCoord.y / uInputSize.y);
    finalColor = vec4(mix(ramps * texel.a, texel.rgb, strength), texel.a) * (1.0 - 0.3 * vTextureCoord.y);
}
"""
PIXI_7_FRAGMENT = """precision highp float;
varying vec2 vTextureCoord;
uniform sampler2D uSampler;
uniform vec4 inputSize;
uniform vec4 inputClamp;
uniform vec4 outputFrame;
uniform float strength;

void main()
{
    vec2 place = clamp(vTextureCoord + vec2(-5.0, -3.0) * inputSize.zw, inputClamp.xy, inputClamp.zw);
    vec4 texel = texture2D(uSampler, place);
    vec3 ramps = vec3(vTextureCoord, gl_FragCoord.y / outputFrame.w);
    gl_FragColor = vec4(mix(ramps * texel.a, texel.rgb, strength), texel.a) * (1.0 - 0.3 * vTextureCoord.y);
}
"""


def test_pixi_8_filter_into_a_texture(browser):
    engine = draw_in_browser(browser, ["pixi.js/dist/pixi.min.js"], """
        const renderer = new PIXI.WebGLRenderer();
        await renderer.init({canvas, width, height, backgroundAlpha: 0});
        const stage = new PIXI.Container();
        stage.addChild(new PIXI.Sprite(await PIXI.Assets.load("card.png"))).filters = [PIXI.Filter.from({
            gl: {vertex, fragment}, resources: {own: {strength: {value: strength, type: "f32"}}}})];
        renderer.render({container: stage, target: PIXI.RenderTexture.create({width, height})});
        gl = renderer.gl;""", vertex=PIXI_8_VERTEX, fragment=PIXI_8_FRAGMENT)
    assert_same_picture(engine[::-1],
                        emberbake_pass(shader_in("pixi", vertex=PIXI_8_VERTEX, fragment=PIXI_8_FRAGMENT)))


def test_pixi_7_filter_with_the_default_vertex_shader_into_a_texture(browser):
    engine = draw_in_browser(browser, ["pixi7/dist/pixi.min.js"], """
        const renderer = new PIXI.Renderer({view: canvas, width, height, backgroundAlpha: 0});
        const sprite = new PIXI.Sprite(await PIXI.Assets.load("card.png"));
        sprite.filters = [new PIXI.Filter(undefined, fragment, {strength})];
        renderer.render(sprite, {renderTexture: PIXI.RenderTexture.create({width, height})});
        gl = renderer.gl;""", fragment=PIXI_7_FRAGMENT)
    assert_same_picture(engine[::-1], emberbake_pass(shader_in("pixi", fragment=PIXI_7_FRAGMENT)))


# three.js

THREE_SETUP = """
    const imports = {"three": "./node_modules/three/build/three.module.js",
                     "three/addons/": "./node_modules/three/examples/jsm/"};
    document.head.append(Object.assign(document.createElement("script"),
                                       {type: "importmap", textContent: JSON.stringify({imports})}));
    const THREE = await import("three");
    const renderer = new THREE.WebGLRenderer({canvas, alpha: true});
    renderer.setSize(width, height);
    gl = renderer.getContext();
    const card = await new THREE.TextureLoader().loadAsync("card.png");
    card.minFilter = THREE.LinearFilter;
    const scene = new THREE.Scene();
"""
THREE_PASS_VERTEX = """
varying vec2 vUv;

void main()
{
    vUv = uv;
    gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
}
"""
THREE_PASS_FRAGMENT = """
varying vec2 vUv;
uniform sampler2D tDiffuse;
uniform vec2 resolution;
uniform float strength;

void main()
{
    vec4 texel = texture2D(tDiffuse, vUv + vec2(-5.0, 3.0) / resolution);
    vec3 ramps = vec3(vUv, gl_FragCoord.y / resolution.y);
    gl_FragColor = vec4(mix(ramps * texel.a, texel.rgb, strength), texel.a) * (0.7 + 0.3 * vUv.y);
}
"""
THREE_PLANE_VERTEX = """
varying vec2 vUv;
varying vec3 vNormal;
varying vec3 vToCamera;

void main()
{
    vUv = uv;
    vec4 seen = modelViewMatrix * vec4(position, 1.0);
    seen.x += 0.25 * position.y;
    vNormal = normalMatrix * normal;
    vToCamera = mat3(viewMatrix) * (cameraPosition - (modelMatrix * vec4(position, 1.0)).xyz);
    gl_Position = projectionMatrix * seen;
}
"""
THREE_PLANE_FRAGMENT = """
#include <common>
varying vec2 vUv;
varying vec3 vNormal;
varying vec3 vToCamera;
uniform sampler2D map;
uniform vec2 resolution;
uniform float strength;

void main()
{
    vec4 texel = texture2D(map, vUv);
    vec3 ramps = vec3(vUv, gl_FragCoord.y / resolution.y);
    // It fades out at its edges, because two drivers need not agree on which pixels a slanting edge covers.
    vec2 fade = saturate(8.0 * min(vUv, 1.0 - vUv));
    float facing = dot(vNormal, normalize(vToCamera));
    gl_FragColor = vec4(mix(ramps, texel.rgb, strength) * pow2(facing), texel.a * fade.x * fade.y);
    if (isOrthographic)
        gl_FragColor.rgb = vec3(0.0);
    #include <colorspace_fragment>
}
"""


def test_three_pass_in_an_effect_composer(browser):
    engine = draw_in_browser(browser, [], THREE_SETUP + """
        const addon = async name => (await import(`three/addons/postprocessing/${name}.js`))[name];
        const [EffectComposer, RenderPass, ShaderPass] =
            await Promise.all(["EffectComposer", "RenderPass", "ShaderPass"].map(addon));
        scene.add(new THREE.Mesh(new THREE.PlaneGeometry(2, 2),
                                 new THREE.MeshBasicMaterial({map: card, transparent: true})));
        renderer.setClearColor(0, 0);  // or the first frame of a RenderPass is cleared to opaque black
        const composer = new EffectComposer(renderer);
        composer.addPass(new RenderPass(scene, new THREE.OrthographicCamera(-1, 1, 1, -1, -1, 1)));
        composer.addPass(new ShaderPass(new THREE.ShaderMaterial({vertexShader, fragmentShader, uniforms: {
            tDiffuse: {value: null}, resolution: {value: [width, height]}, strength: {value: strength}}})));
        composer.render();""", vertexShader=THREE_PASS_VERTEX, fragmentShader=THREE_PASS_FRAGMENT)
    shader = shader_in("three", {"resolution": "viewport"}, vertex=THREE_PASS_VERTEX, fragment=THREE_PASS_FRAGMENT)
    assert_same_picture(engine, emberbake_pass(shader))


def test_three_material_on_a_plane(browser):
    view = {"type": "perspective", "position": [0.8, 0.5, 2.5], "target": [0.1, -0.1, 0], "fov": 45}
    engine = draw_in_browser(browser, [], THREE_SETUP + """
        const camera = new THREE.PerspectiveCamera(view.fov, width / height);
        camera.position.set(...view.position);
        camera.lookAt(...view.target);
        const plane = new THREE.Mesh(new THREE.PlaneGeometry(3, 2), new THREE.ShaderMaterial({
            vertexShader, fragmentShader, transparent: true,
            uniforms: {map: {value: card}, resolution: {value: [width, height]}, strength: {value: strength}}}));
        scene.background = new THREE.Color().setRGB(...background, THREE.SRGBColorSpace);
        renderer.render(scene.add(plane), camera);""", view=view, background=BACKGROUND,
                             vertexShader=THREE_PLANE_VERTEX, fragmentShader=THREE_PLANE_FRAGMENT)
    shader = shader_in("three", {"map": "texture", "resolution": "viewport"},
                       vertex=THREE_PLANE_VERTEX, fragment=THREE_PLANE_FRAGMENT)
    facing = {"type": "plane", "normal": [0, 0, 1]}
    assert_same_picture(engine, emberbake_sprite(shader, view, size=3, height=2, facing=facing))


# LÖVE

LOVE_PASS = """
extern number strength;

vec4 effect(vec4 color, Image image, vec2 place, vec2 pixel)
{
    vec4 texel = Texel(image, place + vec2(-5.0, -3.0) / love_ScreenSize.xy);
    vec3 ramps = vec3(place.y, pixel.y / love_ScreenSize.y, gl_FragCoord.y / love_ScreenSize.y);
    return color * vec4(mix(ramps * texel.a, texel.rgb, strength), texel.a) * (1.0 - 0.3 * place.x);
}
"""
LOVE_SPRITE = """
varying vec4 handedOn;

#ifdef VERTEX
vec4 position(mat4 transform, vec4 vertex)
{
    handedOn = HANDED_ON;
    vertex.x += 7.0 * VertexTexCoord.y;
    return transform * vertex;
}
#endif

#ifdef PIXEL
extern number strength;

vec4 effect(vec4 color, Image image, vec2 place, vec2 pixel)
{
    vec4 texel = Texel(image, place);
    vec3 ramps = vec3(place.y, pixel.y / love_ScreenSize.y, gl_FragCoord.y / love_ScreenSize.y);
    return color * vec4(mix(ramps, texel.rgb, strength) * (1.0 - 0.4 * handedOn.g), texel.a);
}
#endif
"""


def draw_in_love(shader, drawing):
    """Runs Lua that draws `card` with `shader`, and calls `finish` with the picture. Returns that picture."""
    write("shader.glsl", shader)
    write("conf.lua", f"""
        function love.conf(settings)
            settings.window.width, settings.window.height = {WIDTH}, {HEIGHT}
            settings.modules.audio = false
        end
        function love.errorhandler(message)  -- the default one shows a window and waits
            io.stderr:write(message)
            os.exit(1)
        end""")
    write("main.lua", f"""
        local function finish(picture)
            local file = assert(io.open("love.png", "wb"))
            file:write(picture:encode("png"):getString())
            file:close()
            love.event.quit()
        end
        function love.draw()
            local card, shader = love.graphics.newImage("card.png"), love.graphics.newShader("shader.glsl")
            shader:send("strength", {STRENGTH})
            {drawing}
        end""")
    environment = {**os.environ, "SDL_VIDEODRIVER": "offscreen", "XDG_DATA_HOME": os.getcwd()}
    subprocess.run(["love", "."], env=environment, check=True, timeout=60)
    return pixels("love.png")


def test_love_effect_on_an_image_drawn_into_a_canvas():
    engine = draw_in_love(LOVE_PASS, """
        local canvas = love.graphics.newCanvas()
        love.graphics.setShader(shader)
        canvas:renderTo(function() love.graphics.draw(card) end)
        finish(canvas:newImageData())""")
    assert_same_picture(engine, emberbake_pass(shader_in("love", fragment=LOVE_PASS)))


def test_love_effect_on_a_canvas_drawn_into_a_canvas():
    """A Canvas holds premultiplied colour, unlike an Image, and the scene has to say so."""
    engine = draw_in_love(LOVE_PASS, """
        local source, canvas = love.graphics.newCanvas(), love.graphics.newCanvas()
        source:renderTo(function() love.graphics.draw(card) end)
        love.graphics.setShader(shader)
        love.graphics.setBlendMode("alpha", "premultiplied")
        canvas:renderTo(function() love.graphics.draw(source) end)
        finish(canvas:newImageData())""")
    assert_same_picture(engine, emberbake_pass({**shader_in("love", fragment=LOVE_PASS), "alpha": "premultiplied"}))


@pytest.mark.parametrize("handed_on", [
    pytest.param("TransformMatrix * vertex / love_ScreenSize.xyxy", id="position"), "VertexColor"])
def test_love_sprite_on_the_screen(handed_on):
    text = LOVE_SPRITE.replace("HANDED_ON", handed_on)
    engine = draw_in_love(text, f"""
        love.graphics.clear({str(BACKGROUND)[1:-1]})
        love.graphics.setColor({str(TINT)[1:-1]})
        love.graphics.setShader(shader)
        love.graphics.draw(card, 2, 1, 0, 0.875)
        love.graphics.captureScreenshot(finish)""")
    # A unit is a pixel, and the origin is the top left; but y is up, and a particle's position is its centre.
    camera = {"center": [WIDTH / 2, -HEIGHT / 2], "height": HEIGHT}
    width, height = 0.875 * WIDTH, 0.875 * HEIGHT
    assert_same_picture(engine, emberbake_sprite(shader_in("love", vertex=text, fragment=text), camera, color=TINT,
                                                 position=[2 + width / 2, -1 - height / 2], size=width, height=height))


ISF = """/*{
  "ISFVSN": "2",
  "INPUTS": [
    {"NAME": "inputImage", "TYPE": "image"},
    {"NAME": "strength", "TYPE": "float", "DEFAULT": 0.75, "MIN": 0, "MAX": 1},
    {"NAME": "middle", "TYPE": "point2D", "DEFAULT": [0.7, 0.3], "MIN": [0, 0], "MAX": [1, 1]},
    {"NAME": "ink", "TYPE": "color", "DEFAULT": [1, 0.5, 0.1, 1]},
    {"NAME": "rings", "TYPE": "long", "VALUES": [2, 5], "LABELS": ["few", "many"], "DEFAULT": 5},
    {"NAME": "marked", "TYPE": "bool", "DEFAULT": true}
  ],
  "PASSES": [{"TARGET": "small", "WIDTH": "floor($WIDTH / 4.0)", "HEIGHT": "max($HEIGHT / 8.0, 1.0)"},
             {"TARGET": "trail", "PERSISTENT": true}, {}]
}*/
varying vec2 mirrored;
void main() {
    vec2 uv = isf_FragNormCoord;
    if (PASSINDEX == 0) {
        gl_FragColor = vec4(gl_FragCoord.xy / 32.0, RENDERSIZE.x / 64.0, 1.0);
        return;
    }
    if (PASSINDEX == 2 || FRAMEINDEX == 3) {
        gl_FragColor = IMG_THIS_PIXEL(trail);
        return;
    }
    vec2 shifted = gl_FragCoord.xy + vec2(3.0, -2.0);
    vec4 now = mix(IMG_NORM_PIXEL(small, uv), IMG_PIXEL(inputImage, shifted), strength);
    now.b = mix(now.b, IMG_NORM_PIXEL(inputImage, mirrored).g, 0.3) * IMG_SIZE(inputImage).y / RENDERSIZE.y;
    now = mix(now, ink, 0.5 * smoothstep(0.3, 0.1, distance(uv, middle)) * cos(float(rings) * uv.x + 20.0 * TIME));
    now.r += marked ? 0.02 * float(FRAMEINDEX) : 0.0;
    gl_FragColor = FRAMEINDEX == 0 ? vec4(uv.yx, 0.0, 1.0) : mix(IMG_THIS_PIXEL(trail), now, 0.4);
}
"""
ISF_VERTEX = "varying vec2 mirrored; void main() { isf_vertShaderInit(); mirrored = 1.0 - isf_FragNormCoord; }"
# The player's package has no build for a script tag.
REQUIRE = """function require(from, name) {
    const url = new URL(name.replace(/(\\.js)?$/, ".js"), from), request = new XMLHttpRequest(), module = {exports: {}};
    request.open("GET", url, false);
    request.send();
    Function("module", "exports", "require", request.responseText)(
        module, module.exports, inner => inner[0] == "." ? require(url, inner) : {});
    return module.exports;
}"""


def test_an_isf_looks_as_in_the_web_player(browser):
    """That player gives each buffer a frame late, against the specification. So `small` is not read in the first
    frame, and `trail` stands still in the last."""
    played = browser.run([], REQUIRE + f"""
        const Renderer = require(location.href, "./node_modules/interactive-shader-format/src/ISFRenderer");
        let now = 0;
        Date.now = () => now;
        [canvas.width, canvas.height] = [{WIDTH}, {HEIGHT}];
        const gl = canvas.getContext("webgl"), player = new Renderer(gl), card = new Image();
        card.src = "card.png";
        await card.decode();
        player.loadSource({json.dumps(ISF)}, {json.dumps(ISF_VERTEX)});
        if (!player.valid)
            throw player.error;
        for (let frame = 0; frame < 4; frame++) {{
            now = 1000 * frame / 30;
            player.setValue("inputImage", card);
            player.draw(canvas);
        }}
        const bytes = new Uint8Array(4 * {WIDTH * HEIGHT});
        gl.readPixels(0, 0, {WIDTH}, {HEIGHT}, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
        return [...bytes];""")
    write("effect.vs", ISF_VERTEX)
    run("render", write("effect.fs", ISF), "--texture", "card.png", "--size", f"{WIDTH}x{HEIGHT}", "--range", 3,
        "--background", "transparent", "-o", "ours.png")
    assert_same_picture(np.reshape(played, (HEIGHT, WIDTH, 4))[::-1], pixels("ours.png"))


def libretro_shader(color, uniforms):
    return f"""#if defined(VERTEX)
attribute vec4 VertexCoord; attribute vec2 TexCoord; uniform mat4 MVPMatrix; varying vec2 uv;
void main() {{ gl_Position = MVPMatrix * VertexCoord; uv = TexCoord; }}
#elif defined(FRAGMENT)
uniform sampler2D Texture; uniform vec2 InputSize, TextureSize, OutputSize; uniform float strength; {uniforms}
varying vec2 uv;
void main() {{ vec2 at = uv * TextureSize / InputSize; gl_FragColor = {color}; }}
#endif
"""


def test_a_preset_looks_as_in_retroarch():
    """RetroArch shows the card as its game. Debian builds it without slang, so only a .glslp can be compared."""
    save("game.png", pixels("card.png")[:24, :32, :3])
    write("grow.glsl", libretro_shader("3.0 * texture2D(Texture, uv + vec2(-3, 2) / TextureSize)", ""))
    write("tint.glsl", libretro_shader("texture2D(Texture, uv) / 3.0 * texture2D(LUT, 1.3 * at + 0.2)",
                                       "uniform sampler2D LUT;"))
    write("show.glsl", '#pragma parameter strength "Strength" 0.1 0.0 1.0 0.05\n' + libretro_shader(
        "mix(texture2D(OrigTexture, at * OrigInputSize / OrigTextureSize), texture2D(Texture, uv), strength)"
        " + vec4(Pass1TextureSize / 8000.0, gl_FragCoord.y / OutputSize.y / 4.0, 0)",
        "uniform sampler2D OrigTexture; uniform vec2 OrigInputSize, OrigTextureSize, Pass1TextureSize;"))
    write("chain.glslp", f"""shaders = 3
        shader0 = grow.glsl
        scale_type0 = source
        scale_x0 = 3
        scale_y0 = 2
        float_framebuffer0 = true
        shader1 = tint.glsl
        filter_linear1 = true
        scale_type1 = viewport
        shader2 = show.glsl
        textures = LUT
        LUT = card.png
        LUT_wrap_mode = mirrored_repeat
        strength = {STRENGTH}
        """.replace("  ", ""))
    settings = dict(video_driver="gl", audio_driver="null", menu_driver="null", input_joypad_driver="null",
                    video_smooth="false", video_shader_enable="true", video_gpu_screenshot="true",
                    video_font_enable="false", menu_enable_widgets="false", video_scale=3,
                    config_save_on_exit="false", history_list_enable="false", pause_nonactive="false")
    write("retroarch.cfg", "".join(f'{key} = "{value}"\n' for key, value in settings.items()))
    subprocess.run(["xvfb-run", "--auto-servernum", "retroarch", "--config", "retroarch.cfg", "--set-shader",
                    os.path.abspath("chain.glslp"), "--max-frames", "3", "--max-frames-ss", "--max-frames-ss-path",
                    os.path.abspath("shot.png"), "game.png"],
                   env={**os.environ, "HOME": os.getcwd(), "XDG_CONFIG_HOME": os.getcwd()}, check=True)
    run("render", "chain.glslp", "--texture", "game.png", "--size", "96x72", "--range", 0, "-o", "a.png")
    assert_same_picture(pixels("shot.png"), pixels("a.png"))
