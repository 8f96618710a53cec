"""Reads each metadata format as its engine does, and rebuilds whole frames from the pages."""
import json
import re
import xml.etree.ElementTree as ElementTree
from pathlib import Path
from urllib.parse import unquote

import numpy as np

from support import pixels


def rebuild(page, x, y, w, h, left, top, width, height):
    frame = np.zeros((height, width, 4), int)
    assert w > 0 and h > 0
    frame[top:top + h, left:left + w] = pixels(page)[y:y + h, x:x + w]
    return frame


def json_frame(page, entry):
    place, whole = entry["spriteSourceSize"], entry["sourceSize"]
    assert entry["trimmed"] == ((place["w"], place["h"]) != (whole["w"], whole["h"]))
    return rebuild(page, *(entry["frame"][key] for key in "xywh"), place["x"], place["y"], whole["w"], whole["h"])


def read_json(stem):
    first = json.loads(Path(stem + ".json").read_text())
    pages = [first] + [json.loads(Path(name).read_text()) for name in first["meta"].get("related_multi_packs", [])]
    frames = {name: json_frame(page["meta"]["image"], entry)
              for page in pages for name, entry in page["frames"].items()}
    return {name: [frames[frame] for frame in names] for name, names in first["animations"].items()}


def read_phaser(stem):
    sheet = json.loads(Path(stem + ".phaser.json").read_text())
    frames = {entry["filename"]: json_frame(page["image"], entry)
              for page in sheet["textures"] for entry in page["frames"]}
    return {name: [frames[frame] for frame in names] for name, names in sheet["animations"].items()}


def numbers(text):
    return [int(number) for number in text.split(",")]


def read_godot(stem):
    text = Path(stem + ".tres").read_text()
    pages = {key: json.loads(path) for path, key in re.findall(r'Texture2D" path=(".*") id="(\w+)"', text)}
    frames = {}
    for key, page, region, margin in re.findall(
            r'id="(\w+)"\]\natlas = ExtResource\("(\w+)"\)\nregion = Rect2\((.*)\)\nmargin = Rect2\((.*)\)', text):
        (x, y, w, h), (left, top, more_width, more_height) = numbers(region), numbers(margin)
        frames[key] = rebuild(pages[page], x, y, w, h, left, top, w + more_width, h + more_height)
    assert f"load_steps={len(pages) + len(frames) + 1} " in text
    listed = text.split("animations = ")[1].split("\nmetadata/")[0]
    animations = json.loads(re.sub(r'SubResource\((".*?")\)', r"\1", listed).replace('"name": &', '"name": '))
    return {entry["name"]: [frames[frame["texture"]] for frame in entry["frames"]] for entry in animations}


def read_atlas(stem):
    found = {}
    for block in Path(stem + ".atlas").read_text().split("\n\n"):
        for name, index, bounds, offsets in re.findall(r"\n([^:\n]+)\n +index: (.*)\n +bounds: (.*)\n +offsets: (.*)",
                                                       block):
            (x, y, w, h), (left, bottom, width, height) = numbers(bounds), numbers(offsets)
            frame = rebuild(block.split("\n")[0], x, y, w, h, left, height - h - bottom, width, height)
            found.setdefault(name, {})[int(index)] = frame
    return {name: [frames[index] for index in range(len(frames))] for name, frames in found.items()}


def read_starling(stem):
    frames = {}
    for path in Path().glob("*.xml"):
        atlas = ElementTree.parse(path).getroot()
        for entry in atlas:
            x, y, w, h, left, top, width, height = (
                int(entry.get(key)) for key in "x y width height frameX frameY frameWidth frameHeight".split())
            frames[entry.get("name")] = rebuild(atlas.get("imagePath"), x, y, w, h, -left, -top, width, height)
    animations = {}
    for name in sorted(frames):
        animations.setdefault(name.rpartition("_")[0], []).append(frames[name])
    return animations


def read_css(stem):
    animations = {}
    for name, width, height, keyframes in re.findall(
            r"^\.(\S+) \{\n  width: (\d+)px;\n  height: (\d+)px;.*?@keyframes(.*?)^\}", Path(stem + ".css").read_text(),
            re.MULTILINE | re.DOTALL):
        size = int(width), int(height)
        animations[re.sub(r"\\(\w{6})", lambda escape: chr(int(escape[1], 16)), name)] = [
            rebuild(unquote(page), -int(x), -int(y), *size, 0, 0, *size)
            for page, x, y in re.findall(r'url\("(.*)"\); background-position: (\S+)px (\S+)px', keyframes)]
    return animations


READERS = {"json": read_json, "phaser": read_phaser, "godot": read_godot, "atlas": read_atlas,
           "starling": read_starling, "css": read_css}
