"""What passes draw, against arithmetic done here."""
from pathlib import Path

import numpy as np
import pytest
from PIL import ImageColor
import yaml

from support import ROOT, SPARKS, edit, frames_of, pixels, run, save, shader, verdicts, write

COPY = shader("gl_FragColor = texture2D(u_image, v_uv);", u_image="picture")
LIFE = ROOT / "scenes" / "examples" / "life.yaml"
RANDOM = np.random.default_rng(12)


def sparks(emitter=None, **keys):
    scene = {**yaml.safe_load(SPARKS), "frames": 2, **keys}
    scene["emitters"][0].update(emitter or {})
    return scene


def noise(name, height, width):
    """An opaque image of random levels."""
    levels = np.dstack([RANDOM.integers(0, 256, (height, width, 3)), np.full((height, width), 255)])
    save(name, levels)
    return levels


SOLID = [{"type": "sphere", "radius": 0.5, "response": "none", "draw": "solid"}]
LOOKS = {
    "transparent": ({}, {}),
    "coloured": ({"background": "#306090"}, {}),
    "half-clear": ({"background": "#30609080"}, {"blend": "additive"}),
    "multiply": ({"background": "#f0e0c0"}, {"blend": "multiply"}),
    "darkening": ({"background": "#f0e0c0"}, {"blend": {"source": "zero", "destination": "one_minus_src_color"}}),
    "half-clear-multiply": ({"background": "#f0e0c080"}, {"blend": "multiply"}),
    "screen": ({"background": "#306090"}, {"blend": "screen"}),
    "factors": ({"background": "#306090"}, {"blend": {"source": "src_alpha", "destination": "one"}}),
    "image": ({"background": "red", "background_image": "back.png"}, {}),
    "hdr": ({"background": "#306090", "background_image": "back.png", "hdr": {"bloom": True}}, {"intensity": 4}),
    "hdr-multiply": ({"background": "#f0e0c0", "hdr": True}, {"blend": "multiply"}),
    "averaged": ({"supersample": 2, "motion_blur": {"samples": 3}}, {}),
    "solid": ({"background": "navy"}, {"colliders": SOLID, "soft": 0.3}),
}


@pytest.mark.parametrize("look", LOOKS)
def test_a_copying_pass_changes_nothing_wherever_it_stands(look):
    save("back.png", RANDOM.integers(0, 256, (6, 8, 4)))
    keys, emitter = LOOKS[look]
    copy = {"shader": COPY}
    expected = frames_of(sparks(emitter, **keys))
    own = {} if look == "darkening" else {"passes": [copy]}  # an emitter with that blend cannot have passes
    actual = frames_of(sparks({**emitter, **own}, **keys, buffers={"b": {}}, passes=[
        {**copy, "stage": "before"}, {**copy, "repeat": 3}, {**copy, "target": "b"},
        {"shader": shader("gl_FragColor = texture2D(u_image, v_uv);", u_image={"buffer": "b"})}]))
    assert expected[-1].std() > 5
    assert abs(actual - expected).max() <= 1, "only a value on the very edge of two levels may round the other way"
    assert (actual != expected).mean() < 0.002


def test_nor_does_one_that_copies_a_supersampled_background_image():
    noise("back.png", 5, 7)
    scene = {"size": [11, 9], "frames": 1, "supersample": 3, "background_image": "back.png", "emitters": [{}]}
    assert abs(frames_of({**scene, "passes": [{"stage": "before", "shader": COPY}]}) - frames_of(scene)).max() <= 1


def blurred(image, weights):
    """Down and across, with the edge repeated."""
    reach = len(weights) // 2
    for axis in 0, 1:
        padded = np.pad(image, [(reach, reach) if k == axis else (0, 0) for k in range(3)], "edge")
        image = sum(weight * padded.take(range(i, i + image.shape[axis]), axis) for i, weight in enumerate(weights))
    return image


def test_a_blur_in_two_passes_equals_the_arithmetic():
    image = noise("back.png", 23, 37)
    taps = ("vec2 step = u_way / u_size; gl_FragColor = 0.5 * texture2D(u_image, v_uv)"
            " + 0.3 * texture2D(u_image, v_uv - step) + 0.2 * texture2D(u_image, v_uv + step);")
    actual = frames_of({"size": [37, 23], "frames": 1, "background_image": "back.png", "buffers": {"across": {}},
                        "passes": [
        {"target": "across", "shader": shader(taps, u_image="picture", u_way=[1, 0], u_size="viewport")},
        {"shader": shader(taps, u_image={"buffer": "across"}, u_way=[0, 1], u_size="viewport")}]})
    assert abs(actual[0] - blurred(image, [0.3, 0.5, 0.2])).max() <= 0.51


@pytest.mark.parametrize("keys, radius", [({}, 4), ({"reference_height": 46}, 2)])
def test_the_built_in_blur_is_a_gaussian_of_half_its_radius(keys, radius):
    image = noise("back.png", 23, 37)
    weights = np.exp(-np.arange(-1.5 * radius, 1.5 * radius + 1) ** 2 / (2 * (radius / 2) ** 2))
    actual = frames_of({"size": [37, 23], "frames": 1, "background_image": "back.png", **keys,
                        "passes": [{"type": "blur", "radius": 4}]})
    assert abs(actual[0] - blurred(image, weights / weights.sum())).max() <= 0.51


def generations(cells, count):
    for _ in range(count):
        near = sum(np.roll(cells, (y, x), (0, 1)) for y in (-1, 0, 1) for x in (-1, 0, 1)) - cells
        cells = ((near == 3) | (near == 2) & (cells == 1)).astype(int)
        yield cells


@pytest.mark.parametrize("stage", ["before", "after"])
def test_the_game_of_life_equals_a_plain_calculation_also_from_a_range_and_from_shards(stage):
    cells = RANDOM.integers(0, 2, (40, 60))
    save("seed.png", np.dstack([255 * cells] * 3 + [np.full_like(cells, 255)]))
    write("life.yaml", LIFE.read_text().replace("life-seed.png", "seed.png"))
    options = "life.yaml", "--size", "60x40", "--frames", 12, "--set", f"passes.step.stage={stage}"
    run("render", *options, "-o", "whole")
    run("render", *options, "-o", "range", "--range", "7..9")
    for shard in "1/3", "2/3", "3/3":
        run("render", *options, "-o", "shards", "--shard", shard)
    for frame, expected in enumerate(generations(cells, 12)):
        assert 0 < expected.mean() < 0.5
        for folder in ["whole", "shards"] + ["range"] * (7 <= frame <= 9):
            assert ((pixels(f"{folder}/life_{frame:04}.png")[..., 0] == 255) == expected).all(), (folder, frame)


@pytest.mark.parametrize("owner", ["scene", "emitter"])
def test_feedback_of_the_particles_replays_the_frames_before_a_range(owner):
    keys = {"buffers": {"trail": {"keep": True}}, "passes": [
        {"target": "trail", "shader": shader("gl_FragColor = max(texture2D(u_image, v_uv),"
                                             " 0.8 * texture2D(u_trail, v_uv));",
                                             u_image="picture", u_trail={"buffer": "trail"})},
        {"shader": shader("gl_FragColor = texture2D(u_trail, v_uv);", u_trail={"buffer": "trail"})}]}
    scene = sparks(frames=6, **keys) if owner == "scene" else sparks(keys, frames=6)
    expected = frames_of(sparks(frames=6)).astype(float)
    for frame in range(1, 6):
        expected[frame] = np.maximum(expected[frame], 0.8 * expected[frame - 1])
    whole = frames_of(scene)
    assert abs(whole - expected).max() <= 1
    assert (frames_of(scene, "--range", "4..5") == whole[4:]).all()


def test_swarms_positions_follow_the_closed_form_of_a_spring():
    """With only the spring, x'' = -k x. The steps' own solution is a cosine of a slightly higher frequency."""
    scene = yaml.safe_load((ROOT / "scenes" / "swarm.yaml").read_text())
    pull, spin, step, last = 6, 1.5, 1 / 30, 20
    scene["passes"][0]["shader"]["uniforms"].update(u_current=0, u_drag=0, u_pull=pull, u_spin=spin)
    del scene["hdr"], scene["emitters"], scene["background"]
    scene["size"] = [250, 250]  # every fourth texel, with x and z in two bytes each
    scene["passes"].append({"shader": shader(
        "vec2 v = (texture2D(u_state, v_uv + 0.0005).xz + 4.0) / 8.0 * 255.0;"
        " gl_FragColor = vec4(floor(v) / 255.0, fract(v));", u_state={"buffer": "position"})})

    def positions(frame):
        levels = frames_of(scene, "--range", frame)[0]
        return (levels[..., :2] + levels[..., 2:] / 255) / 255 * 8 - 4

    start = positions(0)
    velocity = spin * np.dstack([start[..., 1], -start[..., 0]])
    turn = 2 * np.arcsin(np.sqrt(pull) * step / 2)
    expected = (start * np.cos(turn * (last + 0.5)) / np.cos(turn / 2)
                + velocity * step * np.sin(turn * last) / np.sin(turn))
    assert abs(expected - start).mean() > 0.5
    assert abs(positions(last) - expected).max() < 2e-4


def test_an_emitters_vertex_shader_reads_a_buffer_at_full_precision():
    place = {"text": "uniform sampler2D u_place; void main() { gl_PointSize = 1.0;"
                     " gl_Position = vec4(texture2D(u_place, vec2(0.5)).xy - 4096.0, 0.0, 1.0); }"}
    image = frames_of({"size": [8, 8], "frames": 1, "emitters": [{
        "bursts": [{"count": 1}], "primitive": "point", "buffers": {"place": {"size": [1, 1]}},
        "passes": [{"stage": "before", "target": "place",
                    "shader": shader("gl_FragColor = vec4(4096.375, 4096.625, 0.0, 0.0);")}],
        "shader": {"vertex": place, "fragment": {"text": "void main() { gl_FragColor = vec4(1.0); }"},
                   "uniforms": {"u_place": {"buffer": "place"}}}}]})[0]
    assert np.argwhere(image[..., 3]).tolist() == [[1, 5]]


@pytest.mark.parametrize("body", ["gl_FragColor = vec4(u_at.x == 0.0 ? sin(v_uv.xyx) + 4000.0 : exp(v_uv.xyx), 0.0);",
                                  "gl_FragData[0] = vec4(4000.0); gl_FragData[0] += sin(v_uv.x + u_at.x);",
                                  "gl_FragColor = vec4(4000.0); gl_FragColor += sin(v_uv.x + u_at.x);"])
def test_the_colour_of_a_pass_is_not_rounded_to_16_bits(body):
    image = alone({"target": "b", "shader": shader(body, u_at=["frame", 0])},
                  {"shader": shader("gl_FragColor = texture2D(u_b, v_uv) - 4000.0;", u_b={"buffer": "b"})},
                  size=(1, 1), buffers={"b": {}})
    assert image[0, 0, 0, 0] == round(255 * np.sin(0.5))


def alone(*passes, size=(4, 2), **keys):
    return frames_of({"size": list(size), "frames": 1, "passes": list(passes), **keys})


def test_a_pass_has_its_origin_at_the_top_left_and_the_colour_goes_under_its_result():
    image = alone({"shader": shader("gl_FragColor = vec4(v_uv, 0.0, 1.0) * 0.8;")}, background="blue")[0]
    assert image[0, 0].tolist() == pytest.approx([25.5, 51, 51, 255], abs=0.5)
    assert image[1, 3].tolist() == pytest.approx([178.5, 153, 51, 255], abs=0.5)


def test_the_scenes_picture_holds_0_to_1_as_an_engines_target_does():
    wild = {"shader": shader("gl_FragColor = vec4(-5.0, 4.0, 0.0, 0.0);")}
    dim = {"shader": shader("gl_FragColor = 0.2 * texture2D(u_image, v_uv);", u_image="picture")}
    assert alone(wild, dim, background="#808080")[0, 0, 0].tolist() == [128, 179, 128, 255]


def test_two_samplers_read_one_file_each_in_its_own_way():
    save("two.png", [[[0, 0, 0, 255], [204, 204, 204, 255]]])
    both = shader("gl_FragColor = vec4(texture2D(u_a, vec2(1.375)).r, texture2D(u_b, vec2(1.375)).r,"
                  " texture2D(u_c, vec2(1.375)).r, 1.0);", u_a={"texture": "two.png"},
                  u_b={"texture": "two.png", "wrap": "repeat"},
                  u_c={"texture": "two.png", "wrap": "repeat", "filter": "nearest"})
    assert alone({"shader": both})[0, 0, 0].tolist() == [204, 51, 0, 255]


def test_the_new_sources_hold_their_values():
    images = alone({"shader": shader("gl_FragColor = vec4(u_at.x / 5.0, u_at.yz, u_at.w);",
                                     u_at=["frame", "progress", "delta_time", "time"])}, frames=6, fps=5)
    assert images[:, 0, 0].tolist() == [[51 * n, 51 * n, 51, 51 * n] for n in range(6)]


def test_a_pass_that_blends_or_discards_leaves_what_its_target_held():
    grey = {"shader": shader("gl_FragColor = vec4(0.2);")}
    doubling = {"shader": COPY, "blend": "additive", "repeat": 2}
    halving = {"shader": shader("if (v_uv.x > 0.5) discard; gl_FragColor = 0.5 * texture2D(u_image, v_uv);",
                                u_image="picture")}
    assert alone(grey, doubling, halving)[0, 0, :, 0].tolist() == [102, 102, 204, 204]


def test_a_buffer_that_is_not_kept_starts_afresh_each_frame_from_its_initial_image():
    save("start.png", [[[51, 0, 0, 0], [102, 0, 0, 0]]])
    images = alone({"target": "b", "blend": "additive", "shader": shader("gl_FragColor = vec4(0.2);")},
                   {"shader": shader("gl_FragColor = texture2D(u_b, v_uv + 0.5);", u_b={"buffer": "b"})}, frames=3,
                   buffers={"b": {"initial": "start.png", "scale": 0.5, "filter": "nearest", "wrap": "repeat"}})
    assert (images[:, 0, :, 0] == [153, 153, 102, 102]).all()


@pytest.mark.parametrize("kind, expected", [("float", 204), ("8bit", 51)])
def test_only_a_float_buffer_holds_more_than_1(kind, expected):
    assert alone({"target": "b", "shader": shader("gl_FragColor = vec4(4.0);")},
                 {"shader": shader("gl_FragColor = 0.2 * texture2D(u_b, v_uv);", u_b={"buffer": "b"})},
                 buffers={"b": {"format": kind}})[0, 0, 0, 0] == expected


def test_a_pass_with_its_own_vertex_shader_copies_the_same_way_up():
    image = noise("back.png", 2, 4)
    vertex = {"text": "attribute vec2 a; attribute vec2 b; varying vec2 v_uv;"
                      " uniform mat4 m; void main() { v_uv = b; gl_Position = m * vec4(a, 0.0, 1.0); }"}
    own = {**COPY, "vertex": vertex, "attributes": {"a": "corner_position", "b": "uv"},
           "uniforms": {"u_image": "picture", "m": "identity"}}
    assert (alone({"shader": own}, background_image="back.png")[0] == image).all()


def test_an_emitters_passes_see_it_alone_and_a_before_pass_lies_under_it():
    def square(x, **keys):
        return {"bursts": [{"count": 1}], "sprite": "square", "size": 2, "position": [x, 0], "color": "red", **keys}

    swap = {"shader": shader("gl_FragColor = texture2D(u_image, v_uv).grba;", u_image="picture")}
    image = alone({"stage": "before", "shader": shader("gl_FragColor = vec4(0.0, 0.0, 1.0, 1.0);")},
                  camera={"height": 2}, emitters=[square(-1), square(0, passes=[swap])])[0]
    assert image[0, :, :3].tolist() == [[255, 0, 0], [0, 255, 0], [0, 255, 0], [0, 0, 255]]


def test_an_emitters_shader_reads_what_is_behind_it():
    image = noise("back.png", 4, 4)
    mirror = shader("gl_FragColor = texture2D(u_image, vec2(1.0 - v_uv.x, v_uv.y));", u_image="picture")
    actual = alone(size=(4, 4), background_image="back.png",
                   emitters=[{"bursts": [{"count": 1}], "size": 4, "sprite": "square", "shader": mirror}])
    assert (actual[0] == image[:, ::-1]).all()


@pytest.mark.parametrize("passes", [[], [{"shader": COPY}]])
def test_multiply_tints_the_background_under_hdr(passes):
    image = alone(background="white", hdr=True, camera={"height": 2}, emitters=[
        {"bursts": [{"count": 2}], "size": 2, "sprite": "square", "color": [1, 0.5, 0.5], "blend": "multiply",
         "passes": passes}])[0]
    twice = 1.055 * (((0.5 + 0.055) / 1.055) ** 2.4) ** (2 / 2.4) - 0.055
    assert image[0, 1].tolist() == pytest.approx([255, 255 * twice, 255 * twice, 255], abs=0.55)
    assert image[0, 0].tolist() == [255] * 4


def test_a_scene_of_passes_alone_works_in_every_command():
    write("fx/a.json", '{"size": [16, 16], "frames": 3, "passes": [{"shader": {"fragment": "a.frag"}}]}')
    write("fx/results.json", '{"passes": 3, "failures": 0}')
    write("fx/a.frag", "varying highp vec2 v_uv; void main() { gl_FragColor = vec4(v_uv, 0.5, 1.0); }")
    for command in ["check"], ["render", "-o", "f"], ["video", "-o", "v.apng"], ["test", "--update"], ["test"]:
        assert run(*command, "fx").stderr == ""
    warning, = run("sheet", "fx", "-o", "s.png", "--motion-vectors").stderr.splitlines()
    assert "motion vectors do not follow what a pass's own 'shader'" in warning
    assert (pixels("s.png")[:16, :16] == pixels("f/a_0000.png")).all()
    assert len(run("dump", "fx/a.json").stdout.splitlines()) == 1
    assert "caught 2 of 3" in run("audit", "fx", "--only", "a.frag").stdout


def test_a_json_scene_of_built_in_passes_is_found_in_a_folder():
    write("fx/a.json", '{"passes": [{"type": "blur"}]}')
    assert "a.json" in run("check", "fx").stdout


@pytest.mark.parametrize("text, remedy", [
    ("varying highp vec2 vUv; void main() { gl_FragColor = vUv.xyxy; }", "attributes: {vUv: uv}"),
    ("varying vec2 v_uv; void main() { gl_FragColor = v_uv.xyxy; }",
     "fragment_prelude: {text: precision highp float;}"),
])
def test_the_remedy_for_an_engines_shader_works(text, remedy):
    write("a.frag", text)
    scene = "{size: [4, 4], frames: 1, passes: [{shader: {fragment: a.frag, %s}}]}"
    assert f"`{remedy}`" in run("render", write("a.yaml", scene % ""), "-o", "f", code=2).stderr
    run("render", write("a.yaml", scene % remedy), "-o", "f")


PASSES = """\
size: [16, 16]
frames: 4
buffers: {state: {keep: true, initial: seed.png}}
passes:
  - {name: fade, target: state, shader: {fragment: fade.frag, uniforms: {u: {buffer: state}, u_by: 0.9}}}
  - shader:
      uniforms: {u: {buffer: state}, u_at: progress}
      fragment:
        text: |
          precision highp float; uniform sampler2D u; uniform float u_at; varying vec2 v_uv;
          void main() { gl_FragColor = vec4(texture2D(u, v_uv).rg, u_at * 0.75, 1.0); }
"""


@pytest.fixture
def tested():
    noise("seed.png", 4, 4)
    write("fade.frag", "precision highp float; uniform sampler2D u; uniform float u_by; varying vec2 v_uv;\n"
                       "void main() { gl_FragColor = u_by * texture2D(u, v_uv); }")
    run("test", write("a.yaml", PASSES), "--update")


@pytest.mark.parametrize("change, line", [
    (lambda: edit("fade.frag", "u_by *", "u_by * 0.9 *"), "shader: fade.frag changed, in passes.fade"),
    (lambda: edit("a.yaml", "0.75", "0.5"), "shader: a.yaml:9:15 changed, in passes.1"),
    (lambda: edit("a.yaml", "u_by: 0.9", "u_by: 0.8"), "appearance: passes.fade.shader.uniforms.u_by changed"),
    (lambda: edit("a.yaml", "name: fade,", "name: fade, repeat: 2,"), "appearance: passes.fade.repeat changed"),
    (lambda: edit("a.yaml", "name: fade,", "name: fade, blend: screen,"), "appearance: passes.fade.blend changed"),
    (lambda: edit("a.yaml", "keep: true", "keep: false"), "appearance: buffers.state changed"),
    (lambda: edit("a.yaml", "frames: 4", "frames: 5\ntest: {frames: [1, 2]}"), "appearance: frames changed"),
    (lambda: noise("seed.png", 4, 4), "texture: seed.png changed"),
])
def test_a_failure_names_the_pass(tested, change, line):
    change()
    result = verdicts("a.yaml", code=1)["a"]
    assert result["messages"][0] == line and result["causes"] == [line.split(":")[0]]


def test_the_audit_mutates_inline_text_and_gives_the_scenes_own_line(tested):
    assert "a.yaml:11:81: survived: `1.0` became `1.5`" in run("audit", "a.yaml", "--only", "a.yaml").stdout


def test_resuming_sees_that_progress_depends_on_the_length(tested):
    run("render", "a.yaml", "-o", "f")
    before = Path("f/a_0002.png").read_bytes()
    run("render", "a.yaml", "-o", "f", "--frames", 9, "--skip-existing")
    assert Path("f/a_0002.png").read_bytes() != before


def test_a_fault_in_inline_text_gives_the_scenes_line_and_column(tested):
    edit("a.yaml", "u_at * 0.75", "u_ta * 0.75")
    assert run("render", "a.yaml", "-o", "f", code=2).stderr.startswith("a.yaml:11:68: error: `u_ta' undeclared")


def test_a_failed_golden_names_the_palette_file_that_changed():
    write("two.hex", "000000\nff8000\n")
    write("a.yaml", yaml.safe_dump(sparks(passes=[{"type": "palette", "file": "two.hex", "level": 0.1}])))
    run("test", "a.yaml", "--update")
    write("two.hex", "0000ff\n00ff80\n")
    assert "two.hex" in run("test", "a.yaml", code=1).stdout


@pytest.mark.parametrize("colors", [
    ["black", "white"], ["black", "white", "red", "lime", "blue"], ["black", "red", "lime", "blue", "yellow", "cyan"],
    ["black", "white", "#702020", "#20a0a0"]], ids=["two", "primaries", "no-white", "no-grey"])
def test_dither_keeps_every_tone_that_the_palette_can_mix(colors):
    palette = np.array([ImageColor.getrgb(color) for color in colors])
    mixes = np.random.default_rng(1).dirichlet([0.5] * len(colors), 24) @ palette
    tones = np.concatenate([mixes, [[48] * 3, [90] * 3, [128] * 3], palette]).round()
    save("tones.png", np.repeat(np.repeat(tones[None], 4, axis=0), 4, axis=1))
    frame = frames_of({"size": [4 * len(tones), 4], "frames": 1, "background_image": "tones.png",
                       "passes": [{"type": "palette", "colors": colors, "dither": 1}]})[0, ..., :3]
    misses = frame.reshape(4, -1, 4, 3).mean(axis=(0, 2)) - tones
    assert {tuple(color) for color in frame.reshape(-1, 3)} <= {tuple(color) for color in palette}
    assert np.sqrt((misses ** 2).mean(axis=1)).max() < 16  # one cell of the pattern, from black to white
    assert not misses[-len(colors):].any()
