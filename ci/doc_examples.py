#!/usr/bin/python3
"""The examples in the manual's pages, for ci/try-docs and ci/pictures. docs/maintaining.md says how to write one."""
import hashlib
import os
import re
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator

from PIL import Image

ROOT = Path(__file__).resolve().parents[1]
# Each page that has examples, and what it says that the reader already has.
PAGES = {
    "README.md": "mkdir shaders; echo 'void mainImage(out vec4 c, in vec2 p) { c = fract(p.xyxy / 9.0); }'"
                 " > shaders/a.glsl; git init -q; git add .; git -c user.name=a -c user.email=a@example.com"
                 " commit -qm a; git update-ref refs/remotes/origin/main HEAD",
    "docs/tutorial.md": "",
    "docs/scenes.md": "",
    "docs/gallery.md": "",
    "docs/looks.md": "",
    "docs/meshes-and-beams.md": "",
    "docs/gas.md": "",
    "docs/maps.md": "",
    "docs/shaders.md": "",
    "docs/containers.md": "",
    "docs/passes.md": "",
    "docs/testing.md": "",
    "docs/limits.md": "",
    "docs/exporting.md": "",
    "docs/importing.md": f"PYTHONPATH='{ROOT}/tests' {sys.executable} -B -c \"import effects as e; "
                         "e.write('dot.png', e.WHITE); e.write_plist('fire.plist', **e.STEADY)\"",
}
BLOCK_OR_PICTURE = re.compile(
    r"(?:(?P<appends>end\sof\s)?`(?P<name>\S+)`:\n\n)?^```(?P<language>\w+)\n(?P<body>.*?)^```"
    r"|\]\((?P<picture>gallery/examples/[^)]+)\)", re.S | re.M)
# These would install packages, or never end.
NOT_RUN = re.compile(r"^(make|emberbake preview|love) .*", re.M)
SHOWN_ONLY = "text", "json"
EXIF_DESCRIPTION = 270


@dataclass
class Picture:
    """A picture that shows the result of the examples above it."""
    path: Path
    fingerprint: str  # of those examples

    @property
    def subject(self) -> str:
        """The name of the scene, image or game that it shows: `nova` for nova-3.webp."""
        return re.sub(r"-\d+$", "", self.path.stem)

    def exif(self) -> bytes:
        """To save with it, so that `is_current` can tell which examples it was made from."""
        tags = Image.Exif()
        tags[EXIF_DESCRIPTION] = self.fingerprint
        return tags.tobytes()

    def is_current(self) -> bool:
        return self.path.exists() and Image.open(self.path).getexif().get(EXIF_DESCRIPTION) == self.fingerprint


class Reader:
    """Follows one page from top to bottom, in an empty folder."""

    def __init__(self, program: Path, page: str, folder: Path) -> None:
        self.page = page
        self.folder = folder
        self.environment = {**os.environ, "EMBERBAKE": str(program), "PATH": f"{program.parent}:{os.environ['PATH']}"}

    def follow(self) -> Iterator[Picture]:
        """Saves each file and runs each command, and stops at each picture with the folder as it is by then."""
        examples = hashlib.sha256()
        self.run(PAGES[self.page])
        for found in BLOCK_OR_PICTURE.finditer((ROOT / self.page).read_text()):
            if found["picture"]:
                yield Picture(ROOT / "docs" / found["picture"], examples.hexdigest()[:16])
            elif found["language"] not in SHOWN_ONLY:
                examples.update(found["body"].encode())
                if found["language"] == "sh":
                    self.run(NOT_RUN.sub("", found["body"]))
                else:
                    self.save(found["name"], found["body"], appends=bool(found["appends"]))

    def run(self, script: str) -> None:
        subprocess.run(["bash", "-eo", "pipefail", "-c", script], cwd=self.folder, env=self.environment, check=True)

    def save(self, name: str | None, body: str, appends: bool) -> None:
        opening = re.match(r"# (\S+)\n", body)
        if not name and not opening:
            sys.exit(f"{self.page}: this example has no file name:\n{body}")
        path = self.folder / (name or opening[1])
        path.parent.mkdir(exist_ok=True)
        path.write_text((path.read_text() if appends else "") + body)
        if path.suffix == ".yaml":
            self.run(f"emberbake check --quiet {path.name}")


def record_love(game: Path) -> list[Image.Image]:
    """What the real LÖVE shows in the first second of a game, at 30 frames a second."""
    with tempfile.TemporaryDirectory() as scratch:
        copy = Path(shutil.copytree(game, Path(scratch) / "game"))
        shutil.copy(ROOT / "ci/record-love.lua", copy / "conf.lua")
        environment = {**os.environ, "SDL_VIDEODRIVER": "offscreen", "XDG_DATA_HOME": scratch}
        subprocess.run(["love", copy], cwd=scratch, env=environment, check=True, timeout=60)
        return [Image.open(path).convert("RGB") for path in sorted(Path(scratch).glob("*.png"))]
