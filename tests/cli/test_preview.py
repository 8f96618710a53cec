"""The preview's pictures: they are those of `render`, for the files as they are now and for what the page chose."""
import io
import json
import os
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

import effects
from previews import Preview
from processes import wait_until
from support import PROGRAM, ROOT, SPARKS, contents, edit, pixels, run, save, write

FEATURES = ROOT / "scenes" / "features"
TUNABLE = """\
size: [48, 48]
frames: 6
warmup: 0.4
params:
  hot: orange
  power: {value: 1, min: 0.5, max: 3, help: How hard.}
  fade: [white, $hot, "#80200040"]
  life: {min: 0.3, max: 0.5}
  flat: true
  picture: dot.png
variants:
  ice: {params.hot: "#60c0ff"}
emitters:
  - {name: shell, rate: 20, life: $life, direction: all, speed: 2 * $power, size: 0.6, planar: $flat,
     sprite: {texture: $picture}, over_life: {color: $fade}, sub_emitters: [{when: birth, emitter: "it's a=b"}]}
  - {name: "it's a=b", life: 0.4, direction: all, speed: 1, size: 0.4, color: lime}
"""
TINT = "precision highp float;\n#include \"tint.glsl\"\nvoid main() { gl_FragColor = TINT; }\n"
TINTED = "{size: [8, 8], frames: 2, passes: [{shader: {fragment: fx/tint.frag}}]}"


def decoded(png):
    return pixels(io.BytesIO(png))


def rendered(scene, frame, *options):
    run("render", scene, "--range", frame, "-o", "rendered.png", *options)
    return pixels("rendered.png")


def assert_shows(preview, scene, frame, *options):
    picture = decoded(preview.frame(frame))
    assert picture.any() and np.array_equal(picture, rendered(scene, frame, *options))
    return picture


def bake_as_copied(command):
    shutil.rmtree("baked", ignore_errors=True)
    subprocess.run(["sh", "-c", f'emberbake() {{ "$EMBERBAKE" "$@"; }}; {command}'], check=True)


def described(preview, query=None):
    return preview.state_when(lambda state: state["scene"], query)["scene"]


@pytest.fixture
def tunable():
    write("dot.png", effects.WHITE)
    return write("tunable.yaml", TUNABLE)


def test_every_frame_is_that_of_render_in_any_order(sparks):
    run("render", sparks, "-o", "out")
    before = contents(".")
    with Preview(PROGRAM, sparks) as preview:
        for frame in 7, 11, 0, 3, 8:
            assert np.array_equal(decoded(preview.frame(frame)), pixels(f"out/sparks_{frame:04}.png"))
        assert b"the last is 11" in preview.get("frame/12.png", status=404)
        assert preview.finish()["pictures"] == "F" * 12
        assert preview.messages() == ""
    assert contents(".") == before


def test_a_frame_is_never_from_before_the_last_save(sparks):
    """The saves are of one length, and come as fast as they can, so the file's size and times may not tell."""
    with Preview(PROGRAM, write(sparks, SPARKS + 'background: "#000000"')) as preview:
        for red in range(30):
            write(sparks, SPARKS + f'background: "#{red + 100:02x}0000"')
            write(sparks, SPARKS + f'background: "#{red:02x}0000"')
            assert decoded(preview.frame(red % 2))[0, 0].tolist() == [red, 0, 0, 255]


def test_every_way_of_saving_is_noticed():
    def scene(red):
        return SPARKS + f'background: "#{red:02x}0000"'

    def red_after(action):
        before = next(preview.states())["run"]
        action()
        preview.state_when(lambda state: state["run"] != before)  # a waiting page hears of it unasked
        return decoded(preview.frame(0))[0, 0, 0]

    def relink():
        os.symlink(Path(write("c/real.yaml", scene(4))).absolute(), "link")
        os.replace("link", "fx/a.yaml")

    def swap_folder():
        write("new/a.yaml", scene(3))
        os.rename("fx", "old")
        os.rename("new", "fx")

    with Preview(PROGRAM, write("fx/a.yaml", scene(1))) as preview:
        preview.frame(0)
        assert red_after(lambda: os.replace(write("fx/.a.tmp", scene(2)), "fx/a.yaml")) == 2
        assert red_after(swap_folder) == 3
        assert red_after(relink) == 4
        assert red_after(lambda: write("c/real.yaml", scene(5))) == 5
        os.remove("fx/a.yaml")
        assert b"cannot open" in preview.get("frame/0.png", status=422)
        assert red_after(lambda: write("fx/a.yaml", scene(6))) == 6


def test_a_texture_a_mesh_and_a_palette_are_watched():
    save("card.png", [[[255, 0, 0, 255]]])
    write("shape.obj", "v -1 -1 0\nv 1 -1 0\nv 0 1 0\nf 1 2 3\n")
    write("inks.hex", "000000\nff0000\n00ff00\n")
    write("a.yaml", """{size: [32, 32], frames: 1, passes: [{type: palette, file: inks.hex}], emitters: [
        {bursts: [{count: 1}], size: 1, position: [-1, 0], sprite: {texture: card.png}},
        {bursts: [{count: 1}], size: 2, position: [1, 0], primitive: mesh, mesh: shape.obj, color: red}]}""")
    with Preview(PROGRAM, "a.yaml") as preview:
        pictures = [decoded(preview.frame(0))]
        for change in (lambda: save("card.png", [[[0, 255, 0, 255]]]), lambda: edit("shape.obj", "v 0 1", "v 1 1"),
                       lambda: edit("inks.hex", "ff0000", "ff00ff")):
            change()
            pictures.append(decoded(preview.frame(0)))
            assert not np.array_equal(pictures[-1], pictures[-2])
        assert np.array_equal(pictures[-1], rendered("a.yaml", 0))


def test_files_that_a_broken_scene_names_are_watched_until_it_loads():
    with Preview(PROGRAM, write("a.yaml", TINTED)) as preview:
        def error():
            return preview.get("frame/0.png", status=422).decode()

        assert "fx/tint.frag" in error()
        write("fx/tint.frag", TINT)
        assert "tint.glsl" in error()
        write("fx/tint.glsl", "\nconst vec4 TINT = nonsense;\n")
        assert error().startswith("fx/tint.glsl:2")
        assert preview.state_when(lambda state: state["error"])["error"] + "\n" == error()
        wait_until(lambda: "fx/tint.glsl:2" in preview.messages())
        for blue in 0, 1:
            write("fx/tint.glsl", f"const vec4 TINT = vec4(1, 0, {blue}, 1);\n")
            assert decoded(preview.frame(0))[0, 0].tolist() == [255, 0, 255 * blue, 255]
        assert next(preview.states())["error"] is None


def test_a_folder_of_built_in_shaders_is_watched_for_new_files(sparks):
    run("manual", "shaders", "-o", "all")
    write("mine/particle.vert", Path("all/particle.vert").read_text())
    with Preview(PROGRAM, sparks, "--shaders", "mine") as preview:
        before = decoded(preview.frame(2))
        write("mine/particle.frag", "precision highp float; void main() { gl_FragColor = vec4(0, 0, 1, 1); }")
        assert not np.array_equal(assert_shows(preview, sparks, 2, "--shaders", "mine"), before)


@pytest.mark.parametrize("writer, settings", [
    (effects.write_plist, effects.STEADY), (effects.write_pex, {}), (effects.write_libgdx, {})])
def test_an_imported_effect_and_its_texture_are_watched(writer, settings):
    write("dot.png", effects.WHITE)
    effect = writer(**settings)
    with Preview(PROGRAM, effect, "--size", "32x32") as preview:
        before = decoded(preview.frame(5))
        save("dot.png", [[[255, 255, 255, 100]] * 2] * 2)
        assert not np.array_equal(assert_shows(preview, effect, 5, "--size", "32x32"), before)


@pytest.mark.parametrize("scene, frames", [
    (ROOT / "scenes/examples/life.yaml", [20, 5]), (FEATURES / "passes.yaml", [8, 2])])
def test_kept_buffers_are_replayed(scene, frames):
    with Preview(PROGRAM, scene) as preview:
        for frame in frames:
            assert_shows(preview, scene, frame)


def test_a_slow_frame_comes_as_a_draft_but_only_to_the_page():
    """The draft has a third of the cells along each side, so it is here long before the final frame."""
    scene = write("blast.yaml", run("new", "blast").stdout.replace("value: 112", "value: 192"))
    with Preview(PROGRAM, scene, "--frames", 8) as preview:
        waiting = preview.send("frame/6.png")
        state = preview.state_when(lambda state: "d" in state["pictures"], {"frame": 6})
        assert state["pictures"][6] == "d", "the frame in view is drafted first; earlier ones may be final by then"
        draft = decoded(preview.get(f"run/{state['run']}/6.png"))
        assert draft.shape == (128, 128, 4) and draft.any()

        edit(scene, "value: 192", "value: 24")
        assert np.array_equal(decoded(preview.receive(waiting).body), rendered(scene, 6))


def test_the_copied_command_bakes_what_is_shown(tunable):
    scene = write("-my $fx/it's.yaml", TUNABLE.replace("dot.png", "../dot.png"))
    options = ["--size=40x32", "--seed", 4, "--variant", "ice", "--set", "emitters.shell.size={min: 0.5, max: 1}",
               "--background", "#102030", "--pitch", 20, "--fit", "--quiet", "--cache", 8, "--"]
    seen = []
    with Preview(PROGRAM, *options, scene) as preview:
        for query in [{}, {"variant": "", "seed": 9, "params.power": "2.5", "params.hot": "#ff00ff"},
                      {"params.fade.0": "#0000ff", "params.life.1": "0.9", "params.flat": "false"},
                      {"solo": "emitters.shell"}, {"map": "normal"}]:
            picture = decoded(preview.frame(4, query))
            commands = described(preview, query)["commands"]
            bake_as_copied(commands["render"])
            [baked] = Path("baked").glob("*_0004.normal.png" if "map" in query else "*_0004.png")
            assert picture.shape == (32, 40, 4) and np.array_equal(picture, pixels(baked)), query
            assert not any(np.array_equal(picture, other) for other in seen)
            seen.append(picture)
        assert commands["video"] is None, "a video has no maps"
        bake_as_copied(commands["sheet"])
        assert Path("baked/it's_ice.normal.png").exists()


def test_each_choice_means_what_its_option_does(tunable):
    query = {"variant": "ice", "seed": 7, "params.power": 2, "params.fade.2": "#00ff00", "params.life.0": 0.1}
    changes = "seed=7", "params.power=2", "params.fade.2=#00ff00", "params.life.min=0.1"
    expected = rendered(tunable, 3, "--variant", "ice", *(f"--set={change}" for change in changes))
    with Preview(PROGRAM, tunable) as preview:
        assert np.array_equal(decoded(preview.frame(3, query)), expected)
        alpha, rgb = (decoded(preview.frame(3, {**query, "channels": name})) for name in ("alpha", "rgb"))
        assert (alpha[..., :3] == expected[..., 3:]).all() and (alpha[..., 3] == 255).all()
        assert (rgb[..., :3] == expected[..., :3]).all() and (rgb[..., 3] == 255).all()

        params = {param["name"]: param for param in described(preview, {"params.hot": "#112233"})["params"]}
        assert [params["power"][key] for key in ("min", "max", "help")] == [0.5, 3, "How hard."]
        assert [(control["declared"], control["value"]) for control in params["fade"]["controls"]] == [
            ("#ffffff", "#ffffff"), ("#ffa500", "#112233"), ("#80200040", "#80200040")]
        assert params["picture"]["controls"] == []


def test_an_emitter_alone_keeps_its_particles():
    """Each emitter adds to a channel of its own. The second is born of the first, and the third rides the gas."""
    common = "life: 0.3, direction: all, speed: 2, size: 0.5, blend: additive"
    write("a.yaml", f"""{{size: [32, 32], frames: 1, warmup: 0.7, step_rate: 10, background: black,
        gas: {{size: [4, 4], cells: 16, smoke: {{density: 0}}, fire: {{intensity: 0, density: 0}}}}, emitters: [
        {{name: a, rate: 20, {common}, color: red, feeds: true, sub_emitters: [{{when: death, emitter: b}}]}},
        {{name: b, {common}, color: lime}},
        {{name: c, rate: 20, {common}, color: blue, forces: [{{type: gas}}]}}]}}""")
    with Preview(PROGRAM, "a.yaml") as preview:
        whole = decoded(preview.frame(0))[..., :3]
        edit("a.yaml", ", smoke: {density: 0}, fire: {intensity: 0, density: 0}", "")
        for channel, name in enumerate("abc"):
            alone = decoded(preview.frame(0, {"solo": f"emitters.{name}"}))[..., :3]
            assert alone.any() and np.array_equal(alone, whole * np.eye(3, dtype=int)[channel])
        hidden = [f"--set=emitters.{name}.visible=false" for name in "abc"]
        gas = decoded(preview.frame(0, {"solo": "gas"}))
        assert gas[..., :3].any() and np.array_equal(gas, rendered("a.yaml", 0, *hidden))


def test_a_gas_is_right_after_a_change_to_its_look_and_after_one_to_its_motion():
    """The first is drawn from the simulation that was kept."""
    write("a.yaml", "{size: [32, 32], frames: 3, warmup: 0.7, step_rate: 10, gas: {cells: 16, buoyancy: 3,"
                    " smoke: {color: red}}, emitters: [{rate: 20, feeds: {smoke: 1, heat: 0.1}}]}")
    with Preview(PROGRAM, "a.yaml") as preview:
        preview.finish()
        for old, new in ("red", "blue"), ("buoyancy: 3", "buoyancy: 30"):
            before = decoded(preview.frame(2))
            edit("a.yaml", old, new)
            after = decoded(preview.frame(2))
            assert np.array_equal(after, rendered("a.yaml", 2)) and not np.array_equal(after, before)


def test_warnings_reach_the_page_and_are_printed_once(sparks):
    write(sparks, SPARKS + "    primitive: point\nparams: {idle: 1}\n")
    with Preview(PROGRAM, sparks, "--set", "emitters.sparks.size=30", "--frames", 2) as preview:
        for seed in 1, 2:
            warnings = preview.state_when(lambda state: len(state["warnings"]) == 2, {"seed": seed})["warnings"]
            assert "'idle' is never used" in warnings[0] and "size cap" in warnings[1]
            wait_until(lambda: "size cap" in preview.messages())
        assert preview.messages().splitlines() == warnings


def test_the_frames_that_are_kept_fit_the_cache():
    noise = "gl_FragColor = vec4(fract(sin(dot(gl_FragCoord.xy, vec2(12.9, 78.2)) + u_frame) * vec3(437, 951, 67)), 1);"
    write("a.json", json.dumps({"size": [448, 448], "frames": 12, "passes": [{"shader": {
        "fragment": {"text": f"precision highp float; uniform float u_frame; void main() {{ {noise} }}"},
        "uniforms": {"u_frame": "frame"}}}]}))
    run("render", "a.json", "-o", "out")
    with Preview(PROGRAM, "a.json", "--cache", 1) as preview:
        size = len(preview.frame(0))
        assert 12 * size > 2 << 20
        for frame in [*range(12), 0, 6]:
            for state in preview.states({"frame": frame}):  # a waiting page hears of each frame as it arrives
                assert state["pictures"].count("F") * size < 1.05 * 2**20
                if state["pictures"][frame] == "F":
                    break
            assert np.array_equal(decoded(preview.frame(frame)), pixels(f"out/a_{frame:04}.png"))
