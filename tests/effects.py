"""Writes small effect files in other tools' formats, and follows those tools' own equations."""
import base64
import csv
import gzip
import io
import math
import plistlib

import numpy as np
from PIL import Image

from support import pixels, run, write

STEP = 1 / 60
CHANNELS = "Red", "Green", "Blue", "Alpha"
SETTINGS = {
    "maxParticles": 1, "duration": 0.01, "particleLifespan": 1.0, "emitterType": 0,
    "angle": 60.0, "speed": 100.0, "gravityx": 10.0, "gravityy": -80.0,
    "radialAcceleration": 30.0, "tangentialAcceleration": 45.0,
    "maxRadius": 50.0, "minRadius": 10.0, "rotatePerSecond": 120.0,
    "startParticleSize": 30.0, "finishParticleSize": 18.0, "rotationStart": 0.0, "rotationEnd": 0.0,
    **{f"startColor{name}": value for name, value in zip(CHANNELS, (1.0, 0.5, 0.0, 1.0))},
    **{f"finishColor{name}": value for name, value in zip(CHANNELS, (0.0, 0.5, 1.0, 0.2))},
    "blendFuncSource": 1, "blendFuncDestination": 771, "textureFileName": "dot.png",
}
STEADY = {"maxParticles": 60, "duration": -1}  # one birth in every step
CENTRED = ["--size", "64x64", "--set", "camera={height: 64}", "--alpha", "premultiplied"]


def dump(path, *options):
    rows = csv.DictReader(io.StringIO(run("dump", path, *options).stdout))
    return [{key: value if key == "emitter" else float(value) for key, value in row.items()} for row in rows]


def frame(path, number, *options):
    run("render", path, "-o", "frame.png", "--range", number, *CENTRED, *options)
    return pixels("frame.png")


def image_bytes(rows, kind="PNG"):
    out = io.BytesIO()
    Image.fromarray(np.array(rows, np.uint8)).save(out, kind)
    return out.getvalue()


WHITE = image_bytes([[[255] * 4] * 2] * 2)


def embedded(data, pack=gzip.compress):
    return base64.b64encode(pack(data)).decode()


def write_plist(path="a.plist", binary=False, **changes):
    form = plistlib.FMT_BINARY if binary else plistlib.FMT_XML
    return write(path, plistlib.dumps({**SETTINGS, **changes}, fmt=form))


def write_pex(path="a.pex", **changes):
    settings = {**SETTINGS, **changes}
    lines = [f'<texture name="{settings.pop("textureFileName")}" data="{settings.pop("textureImageData", "")}"/>',
             f'<gravity x="{settings.pop("gravityx")}" y="{settings.pop("gravityy")}"/>']
    for color in "startColor", "finishColor":
        lines += [f"<{color} " + " ".join(f'{name.lower()}="{settings.pop(color + name)}"' for name in CHANNELS) + "/>"]
    lines += [f'<{name.replace("Lifespan", "LifeSpan")} value="{value}"/>' for name, value in settings.items()]
    return write(path, "<particleEmitterConfig>\n" + "\n".join(lines) + "\n</particleEmitterConfig>\n")


def gravity_mode(steps, flip=1):
    """The position after whole steps, in the file's own plane."""
    angle = math.radians(SETTINGS["angle"])
    position, velocity = np.zeros(2), SETTINGS["speed"] * np.array([math.cos(angle), math.sin(angle)])
    for _ in range(steps):
        out = position / (np.hypot(*position) or 1)
        velocity += STEP * ([SETTINGS["gravityx"], SETTINGS["gravityy"]] + SETTINGS["radialAcceleration"] * out
                            + SETTINGS["tangentialAcceleration"] * np.array([-out[1], out[0]]))
        position += velocity * STEP * flip
    return position


def radius_mode(age, flip=1):
    angle = math.radians(SETTINGS["angle"] + SETTINGS["rotatePerSecond"] * age)
    radius = SETTINGS["maxRadius"] + (SETTINGS["minRadius"] - SETTINGS["maxRadius"]) * age
    return np.array([-radius * math.cos(angle), -radius * math.sin(angle) * flip])


def scaled(low=0, high=0, curve=((0, 1),), relative=False):
    low, high = (value if isinstance(value, tuple) else (value, value) for value in (low, high))
    return [f"lowMin: {low[0]}", f"lowMax: {low[1]}", f"highMin: {high[0]}", f"highMax: {high[1]}",
            f"relative: {str(relative).lower()}", *series("scaling", [key[1] for key in curve]),
            *series("timeline", [key[0] for key in curve])]


def series(name, values):
    return [f"{name}Count: {len(values)}", *(f"{name}{index}: {value}" for index, value in enumerate(values))]


def active(*arguments, **named):
    return ["active: true", *scaled(*arguments, **named)]


def libgdx_emitter(name="one", old=False, options=(), images=("C:\\art\\dot.png",), **changes):
    off = ["active: false"]
    flags = {"attached": "false", "continuous": "false", "aligned": "false", "additive": "false", "behind": "false",
             **({} if old else {"premultipliedAlpha": "false", "spriteMode": "single"}), **dict(options)}
    sections = {
        "Delay": off, "Duration": ["lowMin: 100", "lowMax: 100"], "Count": ["min: 0", "max: 200"],
        "Emission": scaled(), "Life": scaled(high=1000) + ([] if old else ["independent: false"]), "Life Offset": off,
        "X Offset": off, "Y Offset": off, "Spawn Shape": ["shape: point"], "Spawn Width": scaled(),
        "Spawn Height": scaled(),
        **({"Scale": scaled(high=20)} if old else {"X Scale": scaled(high=20), "Y Scale": off}),
        "Velocity": off, "Angle": off, "Rotation": off, "Wind": off, "Gravity": off,
        "Tint": series("colors", [1, 1, 1]) + series("timeline", [0]), "Transparency": scaled(high=1),
        "Options": [f"{key}: {value}" for key, value in flags.items()],
        "Image Path" if old else "Image Paths": images,
    }
    sections.update({key.replace("_", " "): lines for key, lines in changes.items()})
    return name + "\n" + "".join(f"- {title} - \n" + "\n".join(lines) + "\n" for title, lines in sections.items())


def write_libgdx(path="a.p", **changes):
    return write(path, libgdx_emitter(**changes))
