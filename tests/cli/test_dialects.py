"""Each dialect feeds what its engine does: the units, the way up, and how textures are read."""
import numpy as np
import pytest

from support import frames_of, run, save, write

WIDTH, HEIGHT = 64, 16
WHITE = "void main() { gl_FragColor = vec4(1); }"


def in_dialect(dialect, fragment, vertex=None, **keys):
    stages = {"fragment": {"text": fragment}, **({"vertex": {"text": vertex}} if vertex else {})}
    return {"dialect": dialect, "version": "130", **stages, **keys}


def square(shader, left, top, **keys):
    """An emitter of one sprite. It is 4 pixels wide, and its place is in pixels from the top left."""
    return {"bursts": [{"count": 1}], "life": 9, "sprite": {"shape": "square"}, "size": 1, "shader": shader,
            "position": [(left + 2 - WIDTH / 2) / 4, (HEIGHT / 2 - top - 2) / 4], **keys}


def picture(**keys):
    """A unit of the world is 4 pixels."""
    return frames_of({"size": [WIDTH, HEIGHT], "frames": 1, "background": "transparent",
                      "camera": {"height": HEIGHT / 4}, **keys})[0]


def assert_squares(drawn, *corners):
    """Squares of 4 pixels are drawn at these places, and nothing else."""
    expected = {(left + x, top + y) for left, top in corners for x in range(4) for y in range(4)}
    assert {(x, y) for y, x in np.argwhere(drawn.any(axis=-1))} == expected


def by_matrix(position, matrix):
    return f"attribute vec4 {position}; uniform mat4 {matrix};", position, f"{matrix} * moved"


# Each has its declarations, the position, the way to clip space, and whether y runs up.
IN_PIXELS = {
    "cocos": (*by_matrix("a_position", "CC_PMatrix"), True),
    "defold": (*by_matrix("position", "view_proj"), True),
    "libgdx": (*by_matrix("a_position", "u_projTrans"), True),
    "raylib": (*by_matrix("vertexPosition", "mvp"), False),
    "fixed-function": ("", "gl_TextureMatrix[0] * gl_Vertex", "gl_ModelViewProjectionMatrix * moved", False),
    "love": ("", "VertexPosition", "TransformProjectionMatrix * moved", False),
    "gamemaker": ("attribute vec4 in_Position;", "in_Position", "gm_Matrices[MATRIX_WORLD_VIEW_PROJECTION] * moved",
                  False),
    "pixi": ("attribute vec4 aPosition; uniform mat3 uProjectionMatrix;", "aPosition",
             "vec4((uProjectionMatrix * moved.xyw).xy, 0, 1)", False),
}


def moving(dialect, step, **keys):
    """It moves each corner by the step, and draws the position that it was given, in levels."""
    declarations, position, to_clip, _ = IN_PIXELS[dialect]
    return in_dialect(dialect, "varying vec2 given; void main() { gl_FragColor = vec4(2.0 * given / 255.0, 1, 1); }",
                      f"{declarations} varying vec2 given; void main() {{ given = ({position}).xy;"
                      f" vec4 moved = {position} + vec4({step}, 0, 0); gl_Position = {to_clip}; }}", **keys)


def test_a_sprites_position_is_in_pixels_from_the_engines_corner():
    drawn = picture(emitters=[square(moving(dialect, "2, 3"), 8 * i, 5) for i, dialect in enumerate(IN_PIXELS)])
    places = [(8 * i, is_up) for i, (*_, is_up) in enumerate(IN_PIXELS.values())]
    corners = [(left + 2, 5 - 3 if is_up else 5 + 3) for left, is_up in places]
    assert_squares(drawn, *corners)
    assert [drawn[top, left, :2].tolist() for left, top in corners] == [
        [2 * left + 1, 2 * (HEIGHT - 5) - 1 if is_up else 2 * 5 + 1] for left, is_up in places]


@pytest.mark.parametrize("dialect", ["cocos", "libgdx", "raylib", "fixed-function"])
def test_so_is_a_passes(dialect):
    drawn = picture(passes=[{"shader": moving(dialect, "2, 3")}])
    rows = slice(0, HEIGHT - 3) if IN_PIXELS[dialect][3] else slice(3, HEIGHT)
    assert (drawn[rows, 2:, 3] == 255).all() and (drawn[..., 3] > 0).sum() == (WIDTH - 2) * (HEIGHT - 3)


def test_what_needs_the_world_has_its_position_there():
    """A step of 1 is then 4 pixels."""
    moved = moving("defold", "1, 0")
    with_camera = in_dialect("defold", WHITE, "attribute vec4 position; uniform mat4 view_proj, mtx_view; void main()"
                                              " { gl_Position = view_proj * (position + mtx_view[0]); }")
    with_no_matrix = in_dialect("libgdx", WHITE, "attribute vec4 a_position; void main() { gl_Position ="
                                                 " (a_position + vec4(1, 0, 0, 0)) / vec4(8, 2, 1, 1); }")
    drawn = picture(emitters=[
        square(with_camera, 0, 4),
        square(moving("defold", "1, 0", attributes={"position": "corner_position"}), 8, 4),
        square(moving("raylib", "1, 0", uniforms={"mvp": "view_projection"}), 16, 4),
        square(moved, 24, 4, facing={"type": "plane", "normal": [0, 0, 1]}),
        square(moved, 32, 4, primitive="mesh", mesh={"shape": "plane"}, blend="additive"),
        square(with_no_matrix, 40, 4),
    ])
    assert_squares(drawn, *((left + 4, 4) for left in range(0, 48, 8)))


def test_a_solid_still_hides_a_sprite():
    wall = {"type": "box", "center": [-8, 0, 2], "size": [4, 8, 1], "response": "none", "draw": "holdout"}
    drawn = picture(emitters=[square(moving("cocos", "0, 0"), 6, 4, colliders=[wall])])
    assert np.flatnonzero(drawn[5, :, 3]).tolist() == [8, 9]


# How each reads a texture by default, and then the picture if that differs.
SAMPLING = {
    "shadertoy": ["repeat mipmaps", "mipmaps"], "glslviewer": ["repeat"], "raylib": ["repeat nearest"],
    "libgdx": ["nearest", ""], "fixed-function": ["nearest"], "three": ["mipmaps", ""], "cocos": [""], "defold": [""],
    "gamemaker": [""], "love": [""], "pixi": [""], "gl-transitions": [""],
}
# Of stripes that are black and white by turns: just past the right edge, a quarter of a texel from the middle of the
# first, and that middle at half the size.
PROBE = f"""vec4 probe(sampler2D image) {{
    return vec4(textureLod(image, vec2(1.0 + 0.5 / {WIDTH}.0, 0.75), 0.0).r,
                textureLod(image, vec2(0.75 / {WIDTH}.0, 0.75), 0.0).r,
                textureLod(image, vec2(0.5 / {WIDTH}.0, 0.75), 1.0).r, 1.0); }}"""


def probed(words):
    return [0 if "repeat" in words else 255, 0 if "nearest" in words else 64, 128 if "mipmaps" in words else 0]


@pytest.fixture
def stripes():
    return save("stripes.png", np.tile([0, 255], (HEIGHT, WIDTH // 2)))


def test_a_sprite_and_a_file_are_read_as_the_engine_reads_a_texture_unless_the_scene_says(stripes):
    text = (f"uniform sampler2D a, b, c; {PROBE} void main() {{ float column = mod(gl_FragCoord.x, 4.0);"
            " gl_FragColor = column < 1.0 ? probe(a) : column < 2.0 ? probe(b) : probe(c); }")
    uniforms = {"a": "texture", "b": {"texture": stripes},
                "c": {"texture": stripes, "filter": "linear", "wrap": "clamp", "mipmaps": False}}
    drawn = picture(emitters=[square(in_dialect(dialect, text, uniforms=uniforms), 4 * i, 0, sprite=uniforms["b"])
                              for i, dialect in enumerate(SAMPLING)])
    for i, (dialect, words) in enumerate(SAMPLING.items()):
        assert abs(drawn[0, 4 * i:4 * i + 3, :3] - [probed(words[0]), probed(words[0]), probed("")]).max() <= 1, dialect


def test_the_picture_is_read_as_the_engine_reads_a_render_target(stripes):
    """Each pass writes two pixels of the top row, the second from a file, and leaves the rest."""
    text = (f"uniform sampler2D a, b; uniform int column; {PROBE} void main() {{ ivec2 at = ivec2(gl_FragCoord.xy);"
            " gl_FragColor = at == ivec2(column, 0) ? probe(a) : at == ivec2(column + 1, 0) ? probe(b)"
            " : texelFetch(a, at, 0); }")
    uniforms = {"a": "picture", "b": {"texture": stripes}}
    drawn = picture(background_image=stripes, passes=[
        {"shader": in_dialect(dialect, text, uniforms={**uniforms, "column": 2 * i}, y_axis="down")}
        for i, dialect in enumerate(SAMPLING)])
    for i, (dialect, words) in enumerate(SAMPLING.items()):
        assert abs(drawn[0, 2 * i:2 * i + 2, :3] - [probed(words[-1]), probed(words[0])]).max() <= 1, dialect


def test_names_have_the_engines_values():
    """Each shader draws one colour, in levels."""
    small = {"texture": save("small.png", np.zeros((3, 5)))}
    grey = 0.1
    cases = [
        ("shadertoy", "", "iChannelResolution[1]", {"iChannel1": small}, [5, 3, 1]),
        ("shadertoy", "", "iChannelResolution[3] - vec3(6, 6, 0)", {}, [250, 250, 1]),
        ("glslviewer", "uniform vec2 u_tex2Resolution;", "u_tex2Resolution, GLSLVIEWER - 300", {"u_tex2": small},
         [5, 3, 52]),
        ("cocos", "", "(cc_ProjectionInv * vec4(1, 0, 0, 1)).xy, 100.0 * (cc_Projection * vec4(48, 0, 0, 1)).x", {},
         [WIDTH, HEIGHT / 2, 50]),
        ("love", "", f"2e4 * vec3(gammaToLinear({grey}), gammaToLinearFast({grey}), gammaToLinearPrecise({grey}))", {},
         2e4 * np.array([*[np.polyval([0.305306, 0.682171, 0.012523, 0], grey)] * 2, ((grey + 0.055) / 1.055) ** 2.4])),
        ("gamemaker", "", "2.0 * gl_FragCoord.xy, 0", {}, [2 * 20 + 1, 1, 0]),
    ]
    emitters = [square(in_dialect(dialect, f"{start} void main() {{ gl_FragColor = vec4(vec3({color}) / 255.0, 1); }}",
                                  uniforms=uniforms), 4 * i, 0)
                for i, (dialect, start, color, uniforms, _) in enumerate(cases)]
    packed = in_dialect("libgdx", "varying float a; void main() { gl_FragColor = vec4(a, a, a, 1); }",
                        "attribute vec4 a_position, a_color; uniform mat4 u_projTrans; varying float a;"
                        " void main() { a = a_color.a; gl_Position = u_projTrans * a_position; }")
    drawn = picture(emitters=[*emitters, square(packed, 60, 0)])
    assert abs(drawn[0, :4 * len(cases):4, :3] - [case[-1] for case in cases]).max() <= 0.5
    assert drawn[0, 60, 0] == 254


def test_glslviewers_quad_is_from_minus_one_to_one_and_has_texture_coordinates():
    drawn = picture(passes=[{"shader": in_dialect("glslviewer", """varying vec4 v_position; varying vec2 v_texcoord;
        void main() { gl_FragColor = vec4(0.5 + 0.5 * v_position.xy, MODEL_VERTEX_TEXCOORD.y, v_position.w); }""")}])
    y, x = np.mgrid[:HEIGHT, :WIDTH] + 0.5
    assert abs(drawn - 255 * np.stack([x / WIDTH, 1 - y / HEIGHT, 1 - y / HEIGHT, 1 + 0 * x], -1)).max() <= 0.6


def test_a_sprite_of_cocos2d_objc_keeps_its_place_and_its_texture_runs_up():
    sprite = {"texture": save("ramp.png", np.tile([[240], [160], [80], [0]], 4))}
    shader = in_dialect("cocos", "void main() { gl_FragColor = vec4(texture2D(cc_MainTexture, cc_FragTexCoord1).r,"
                                 " texture2D(cc_MainTexture, vec2(0.5, 0)).r, cc_FragTexCoord1.y, 1); }",
                        "void main() { gl_Position = cc_Position; cc_FragTexCoord1 = cc_TexCoord1; }", version="100")
    drawn = picture(emitters=[square(shader, 10, 3, sprite=sprite)])
    assert_squares(drawn, (10, 3))
    assert drawn[3:7, 10, :3].tolist() == [[240, 0, 223], [160, 0, 159], [80, 0, 96], [0, 0, 32]]


@pytest.mark.parametrize("dialect, code", [("cocos", 2), ("defold", 2), ("gamemaker", 2), ("love", 2), ("pixi", 2),
                                           ("three", 0)])
def test_on_a_phone_most_engines_give_the_fragment_stage_less_precision(dialect, code):
    """A uniform that both stages use then has two precisions, and they do not link."""
    write("a.vert", "uniform float k; void main() { gl_Position = vec4(k); }")
    write("a.frag", "uniform float k; void main() { gl_FragColor = vec4(k); }")
    write("a.yaml", "emitters: [shader: {dialect: %s, vertex: a.vert, fragment: a.frag, uniforms: {k: 1}}]" % dialect)
    assert ("precision" in run("check", "a.yaml", "--portable", code=code).stderr) == (code == 2)
