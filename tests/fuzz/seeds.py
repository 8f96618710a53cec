"""Writes the fuzz targets' first inputs. usage: seeds.py FOLDER, from the project's root."""
import gzip
import sys
from pathlib import Path

import numpy as np
from PIL import Image

sys.path.insert(0, "tests")
from support import write  # noqa: E402
from effects import active, embedded, image_bytes, libgdx_emitter, scaled, write_pex, write_plist  # noqa: E402

out = sys.argv[1]
for scene in Path("scenes").rglob("*.yaml"):
    write(f"{out}/scene/{scene.name}", scene.read_bytes())
write(f"{out}/scene/json", '{"$schema": "a", "x-a"\n: "\\ud83d\\udd25", "emitters": [{"rate": 1e1}]} // note')
write(f"{out}/scene/code-page", b"# \x90\x46\x95\x5c\nemitters: [{rate: 90, max_alive: 3, color: tomato}]")
for manifest in sorted(Path("golden").glob("s*/manifest.json")):
    write(f"{out}/manifest/{manifest.parent.name}", manifest.read_bytes())
for index, line in enumerate(["emitters.a.rate=200\nsize=[3, 4]", "emitters.a.b.pool.redraw=true", "hdr.bloom=null",
                              "emitters.0.forces.curl.over_life={keys: [0, 1], smooth: true}", "background=#123",
                              "params={a: {value: 1, max: 2}}\nparams.a=2\nemitters.a.rate=2 * $a"]):
    write(f"{out}/set/{index}", line)

write(f"{out}/suite/suite", 'suite: {files: ["*.{frag,vert}"], skip: a*, each: {"*": {uniforms: {u: 1}, vertex: b}}}')
write(f"{out}/suite/shader", '#pragma parameter j "J" 1 0 2\nuniform vec2 k; // = vec2(1, 2), 0..3\nuniform int j;\n'
                             "// float m = 2.0;\nuniform float m;\n#if defined(A) && B > 2\n#endif\n")

curve = ((0, 0), (0.5, 1), (1, 0))
rich = {"Emission": scaled(1, (20, 30), curve), "Velocity": active((1, 2), 9, curve), "Wind": active(3, 4, curve),
        "Spawn_Shape": ["shape: ellipse", "edges: true", "side: top"],
        "Delay": ["active: true", "lowMin: 9", "lowMax: 9"],
        "options": {"continuous": "true", "spriteMode": "animated"}, "images": ["arrow.png", "clock.png"]}
write(f"{out}/libgdx/new", libgdx_emitter(**rich) + "\n\n" + libgdx_emitter())
write(f"{out}/libgdx/old", libgdx_emitter(old=True, images=["arrow.png"]))

for kind in "JPEG", "WEBP":
    write(f"{out}/texture/{kind}", image_bytes(np.arange(240).reshape(8, 10, 3), kind))
exif = Image.Exif()
exif[0x112] = 6
Image.new("CMYK", (9, 5)).save(f"{out}/texture/turned", "JPEG", exif=exif, progressive=True)

for channels in 2, 3, 4:
    for kind in "PNG", "TIFF":
        image = image_bytes(np.arange(20 * channels).reshape(4, 5, channels), kind)
        for name, data in ("plain", image), ("gzip", gzip.compress(image)), ("base64", embedded(image)):
            write(f"{out}/texture/{channels}{kind}{name}", data)
write_plist(f"{out}/designer/xml", textureImageData=embedded(image))
write_plist(f"{out}/designer/binary", binary=True, emitterType=1, textureFileName="arrow.png")
write_pex(f"{out}/designer/pex", textureImageData=embedded(image))

write(f"{out}/obj/bracket", Path("scenes/features/bracket.obj").read_bytes())
write(f"{out}/obj/full", "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 1\nvn 0 0 1\ns 1\nf 1/1/1 -2//1 \\\n3/1\n")
write(f"{out}/palette/gpl", "GIMP Palette\nName: two\nColumns: 2\n# a note\n  0  16 255\tblue\n255 255 255\n")
write(f"{out}/palette/hex", "0010ff\r\n#FFFFFF\n")

PRESET = """shaders = 2\nshader0 = fuzzed.a\nalias0 = A\nscale_type_x0 = absolute\nscale_x0 = 9\nwrap_mode1 = repeat
shader1 = "fuzzed.b"\nfloat_framebuffer0 = true\nfeedback_pass = 0\nframe_count_mod1 = 2\nG = 3\ntextures = "L"
L = fuzzed.png\n#pragma parameter G "G" 1 0 4 1\n#pragma name B\n#pragma format R16_SFLOAT
// AFeedback FeedbackTexture\nPrev2Texture PassPrev2TexCoord OriginalHistory1 BFeedback sampler2D s; gl_FragCoord\n"""
for index, text in enumerate([
        '/*{"INPUTS": [{"NAME": "a", "TYPE": "long", "VALUES": [1, 2]}, {"NAME": "inputImage", "TYPE": "image"},'
        '{"NAME": "c", "TYPE": "color", "DEFAULT": [1, 1, 1]}], "IMPORTED": {"i": {"PATH": []}},'
        '"PERSISTENT_BUFFERS": ["t"], "PASSES": [{"TARGET": "t", "WIDTH": "max(floor($WIDTH / $a), -2)"}, {}]}*/',
        '#iChannel0 "self"\n#iChannel7 "file://fuzzed.b"\n#iChannel0::WrapMode "Clamp"\n#iKeyboard\nKey_A\n'
        '#iUniform vec2 a = vec2(1, 2) in { 0, 4 } step 1\n#include "fuzzed.c"\n',
        PRESET, PRESET, "#version 450\n" + PRESET,
        '[{"renderpass": [{"type": "buffer", "name": "Buf A", "code": "a", "outputs": [{"id": 1}]}, {"type": "image",'
        '"code": "b", "inputs": [{"channel": 0, "id": 1, "type": "buffer", "sampler": {"filter": "mipmap"}},'
        '{"channel": 1, "ctype": "cubemap"}]}, {"type": "common", "code": "c"}]}]']):
    write(f"{out}/container/{index}", chr(index) + text)

write(f"{out}/language/hlsl", "float4x4 m; struct O { float4 p : SV_Position; float2 t : TEXCOORD; };\n"
                              "O v(inout float4 p : POSITION) { return mul(p, m); }\n"
                              "technique t { pass { PixelShader = compile ps_2_0 f(); } }\n")
write(f"{out}/language/glsl", "struct emberbake_block1\n{\n    float emberbake_name0x;\n};\n"
                              "{in}:3: 'a' : unknown variable\nuniform sampler2D emberbake_name1x;\n"
                              "float a = step(emberbake_block2.emberbake_name0x);\n")
write(f"{out}/language/spirv", np.array([0x07230203, 65536, 0, 9, 0, 3 << 16 | 71, 1, 2, 3 << 16 | 30, 1, 5,
                                         4 << 16 | 32, 2, 2, 1, 4 << 16 | 59, 2, 3, 2], "<u4").tobytes())
