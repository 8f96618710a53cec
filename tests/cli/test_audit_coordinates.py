"""The audit flips and swaps texture coordinates, which shows up a sprite that is too symmetric to test a shader."""
import json

import numpy as np
import pytest

from support import edit, run, save, write

SCENE = """\
size: [16, 16]
frames: 1
emitters:
  - bursts: [{count: 1}]
    size: 4
    sprite: {texture: sprite.png, filter: nearest}
    shader:
      vertex: a.vert
      fragment: a.frag
      attributes: {place: corner_position, corner: uv}
      uniforms: {camera: view_projection, image: texture}
"""
ES_100 = ("uniform mat4 camera; attribute vec4 place; attribute vec2 corner; varying {type} v_uv{size};\n"
          "void main() {{ {assign} gl_Position = camera * place; }}",
          "precision highp float; uniform sampler2D image; varying {type} v_uv{size};\n{before}\n"
          "void main() {{ {read} }}")
ES_300 = ("#version 300 es\n" + ES_100[0].replace("attribute", "in").replace("varying", "out"),
          "#version 300 es\n" + ES_100[1].replace("varying", "out vec4 color; in"))
PLAIN = {"type": "vec2", "size": "", "assign": "v_uv = corner;", "before": "",
         "read": "gl_FragColor = texture2D(image, v_uv);"}
TURNS = ["was flipped in x", "was flipped in y", "had x and y swapped"]

# The version, what differs from the plain shaders, and the expressions that are to be turned.
CASES = {
    "texture2D": (ES_100, {}, ["corner", "v_uv"]),
    "texture": (ES_300, {"read": "color = texture(image, v_uv, 0.0);"}, ["corner", "v_uv"]),
    "textureLod": (ES_300, {"read": "color = textureLod(image, min(v_uv, v_uv), 0.0);"}, ["corner", "min(v_uv, v_uv)"]),
    "texelFetch": (ES_300, {"read": "color = texelFetch(image, ivec2(4.0 * v_uv), 0);"},
                   ["corner", "ivec2(4.0 * v_uv)"]),
    "function": (ES_100, {"before": "vec4 Texel(sampler2D s, vec2 at) { return texture2D(s, at); }",
                          "read": "gl_FragColor = Texel(image, v_uv);"}, ["corner", "at", "v_uv"]),
    "macro": (ES_100, {"before": "#define COMPAT_TEXTURE(s, at) texture2D(s, at)",
                       "read": "gl_FragColor = COMPAT_TEXTURE(image, // where\n v_uv);"}, ["corner", "at", "v_uv"]),
    "variable": (ES_100, {"read": "float uvScale; uvScale = 1.0; vec2 uv = v_uv, other;"
                                  " gl_FragColor = texture2D(image, uv);"}, ["corner", "v_uv", "uv"]),
    "array of vec4": (ES_100, {"type": "vec4", "size": "[1]", "assign": "v_uv[0] = corner.xyxy;",
                               "read": "gl_FragColor = texture2D(image, v_uv[0].st);"}, ["corner.xyxy", "v_uv[0].st"]),
    "pair": (ES_100, {"type": "vec3", "assign": "v_uv.st = corner;",
                      "read": "gl_FragColor = texture2D(image, v_uv.st);"}, ["corner", "v_uv.st"]),
}


def approve(case, greys):
    shaders, parts, _ = CASES[case]
    for name, text in zip(["a.vert", "a.frag"], shaders):
        write(name, text.format(**{**PLAIN, **parts}))
    save("sprite.png", np.dstack([greys] * 3 + [np.full((4, 4), 255)]))
    run("test", write("a.yaml", SCENE), "--update")


def audit(*options):
    return json.loads(run("audit", "a.yaml", "--only", "@own", *options, "--json", "-").stdout)


def turns_that_survive():
    return [survivor["change"] for survivor in audit()["survivors"] if survivor["change"].endswith(tuple(TURNS))]


@pytest.mark.parametrize("case", CASES)
def test_every_turn_compiles_and_survives_a_symmetric_sprite(case):
    approve(case, np.outer([5, 15, 15, 5], [5, 15, 15, 5]))
    assert turns_that_survive() == [f"`{expression}` {turn}" for expression in CASES[case][2] for turn in TURNS]


@pytest.mark.parametrize("case", ["texture2D", "texelFetch"])
@pytest.mark.parametrize("across, down, hidden", [([5, 15, 15, 5], [3, 7, 11, 15], TURNS[:1]),
                                                  ([3, 7, 11, 15], [5, 15, 15, 5], TURNS[1:2]),
                                                  ([3, 7, 11, 15], [3, 7, 11, 15], TURNS[2:]),
                                                  ([3, 7, 11, 15], [15, 3, 7, 11], [])])
def test_only_the_turn_that_the_sprite_hides_survives(case, across, down, hidden):
    approve(case, np.outer(down, across))
    assert turns_that_survive() == [f"`{expression}` {turn}" for expression in CASES[case][2] for turn in hidden]


def test_own_shaders_are_the_scenes_and_edited_copies_of_built_in_ones():
    def files(*options):
        return {survivor["file"] for survivor in audit(*options)["survivors"]}

    approve("texture2D", np.full((4, 4), 200))
    assert files() == {"a.vert", "a.frag"}
    assert files("--only", "screen.vert") == {"a.vert", "a.frag", "screen.vert"}
    run("manual", "shaders", "-o", "mine")
    edit("mine/screen.vert", "2.0 * a_corner", "a_corner * 2.0")
    assert files("--shaders", "mine") == {"a.vert", "a.frag", "mine/screen.vert"}


def test_a_scene_in_another_folder_catches_faults_in_the_shaders_that_it_shares():
    approve("texture2D", np.full((4, 4), 200))
    alone = audit()
    write("more/b.yaml", SCENE.replace(": a.", ": ../a."))
    save("more/sprite.png", np.dstack([np.outer([15, 3, 7, 11], [3, 7, 11, 15])] * 3 + [np.full((4, 4), 255)]))
    run("test", "more", "--update")
    both = json.loads(run("audit", "a.yaml", "more", "--only", "@own", "--json", "-").stdout)
    assert alone["survived"] > 0 and both["survivors"] == []
    assert both["caught"] == alone["caught"] + alone["survived"]
