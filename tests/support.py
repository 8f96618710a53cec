"""What the command-line and browser tests share."""
import json
import os
import subprocess
from pathlib import Path

import numpy as np
from PIL import Image

ROOT = Path(__file__).resolve().parents[1]
PROGRAM = os.environ["EMBERBAKE"]
NO_DRIVER = {"__EGL_VENDOR_LIBRARY_FILENAMES": "none.json"}  # an environment in which drawing exits 3
SPARKS = """\
size: [64, 48]
frames: 12
warmup: 0.5
emitters:
  - name: sparks
    rate: 40
    life: {min: 0.6, max: 1}
    direction: all
    speed: {min: 0.5, max: 1.4}
    size: 0.7
    color: "#ffb050"
"""


def write(path, text):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_bytes(text.encode() if isinstance(text, str) else text)
    return str(path)


def edit(path, old, new):
    text = Path(path).read_text()
    assert old in text
    write(path, text.replace(old, new))


def run(*arguments, code=0, env=None, **options):
    """`code` is the exit code that it must end with, or a tuple of those that it may."""
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, **options}
    result = subprocess.run([PROGRAM, *map(str, arguments)], env={**os.environ, **(env or {})}, **options)
    assert result.returncode in (code if isinstance(code, tuple) else [code]), f"{result.stdout}{result.stderr}"
    return result


def verdicts(*arguments, **options):
    """Runs `test`, and returns its JSON results by name."""
    scenes = json.loads(run("test", *arguments, "--json", "-", **options).stdout)["scenes"]
    return {scene["name"]: scene for scene in scenes}


def pixels(path):
    return np.asarray(Image.open(path).convert("RGBA")).astype(int)


def premultiplied(image):
    return np.concatenate([image[..., :3] * image[..., 3:] / 255, image[..., 3:]], axis=-1)


def save(path, rows):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Image.fromarray(np.array(rows, np.uint8)).save(path)
    return path


def contents(folder):
    """Every file under the folder, hidden ones too."""
    files = sorted(path for path in Path(folder).rglob("*") if path.is_file())
    return {str(path.relative_to(folder)): path.read_bytes() for path in files}


def frames_of(scene, *options):
    """Renders a scene that is given as a dictionary. The frames are premultiplied."""
    width, height = scene["size"]
    raw = run("render", write("scene.json", json.dumps(scene)), "-o", "-", "--alpha", "premultiplied", *options,
              text=False).stdout
    return np.frombuffer(raw, np.uint8).reshape(-1, height, width, 4).astype(int)


def shader(body, **uniforms):
    """A scene's `shader`, with a fragment shader inline that declares what its uniforms' values need."""
    def kind(value):
        if isinstance(value, list):
            return f"vec{len(value)}"
        return "vec2" if value == "viewport" else "sampler2D"

    declarations = "".join(f"uniform {kind(value)} {name}; " for name, value in uniforms.items())
    text = f"precision highp float; varying vec2 v_uv; {declarations}void main() {{ {body} }}"
    return {"fragment": {"text": text}, "uniforms": uniforms}
