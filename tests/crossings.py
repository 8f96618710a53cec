"""Small scenes that mix features at random. Their keys come from the schema, and so from the field tables: a new key
joins by itself. Only a new type of value, or a key that needs another beside it, takes a row in a table here."""
import copy
import json
import random
from dataclasses import dataclass

import numpy as np

from support import run, save, shader, write

FRAMES = 4
BASE = {"size": [33, 27], "frames": FRAMES, "fps": 10, "step_rate": 20, "warmup": 0.4, "test": {"frames": [0, 3]},
        "emitters": [{"name": name, "rate": 15, "life": 0.4, "direction": "all", "speed": 2, "size": 1.1,
                      "color": {"palette": ["orange", "skyblue"]}} for name in "ab"]}

# The checks depend on these, or they are not a part of the picture.
LEFT_ALONE = {"scene.$schema", "scene.version", "scene.params", "scene.variants", "scene.size", "scene.fps",
              "scene.frames", "scene.duration", "scene.warmup", "scene.step_rate", "scene.test", "emitter.name",
              "shader.vertex", "shader.geometry", "shader.vertex_prelude", "shader.attributes", "shader.dialect",
              "shader.version", "shader.language", "shader.vertex_entry", "shader.fragment_entry", "shader.output",
              "pass.target", "pass.shader"}

FRAGMENT = "precision highp float; varying vec2 v_uv; void main() { gl_FragColor = vec4(v_uv, 0.5, 1.0) * 0.6; }"
ECHO = shader("gl_FragColor = max(texture2D(a, v_uv), 0.8 * texture2D(b, v_uv));", a="picture", b={"buffer": "named"})

# For each of these, a value at random would be refused, or too slow, or would leave nothing to see.
VALUES = {
    "gas.cells": 10, "gas.size": 3, "camera.height": 3, "camera.position": [1, 1, 5], "camera.fov": 50,
    "camera.far": 50, "scene.reference_height": 20, "emitter.start": 0.1, "emitter.delay": 0.1, "emitter.rate": 25,
    "emitter.size": 1.5, "emitter.max_alive": 5, "burst.count": 4, "sub_emitter.emitter": "child",
    "sprite.raw_size": [4, 4], "flipbook.count": 3, "flipbook.grid": [2, 2], "pass.levels": [0.1, 0.9],
    "shader.fragment": {"text": FRAGMENT}, "shader.fragment_prelude": {"text": "#define GAIN 1.0"},
    "shader.uniforms": {}, "shader.defines": {"GAIN": 1}, "shader.replace": {"0.6": "0.8"},
    "shader.include_paths": ["."], "pass.name": "named", "region.size": 3, "region.radius": 2,
    "pool.count": 8, "shape.inner_radius": 0.1, "dissolve.noise": 3, "dissolve.sweep": [1, 0],
    "pass.shader": shader("gl_FragColor = texture2D(a, v_uv).gbra;", a="picture"),
}

# What a map, one of its types, or a key needs beside it, to be accepted and to show. Each need is a key of the nearest
# map with that name, or of the `parent` of the map in hand. None takes the key away.
NEEDS = {name: needs for names, needs in {
    "gas feeds force[gas]": {"scene.gas": {"cells": 8}, "emitter.feeds": {"fuel": 1, "smoke": 0.5}},
    "buffer": {"buffer.keep": True, "parent.passes": [{"target": "named", "shader": ECHO}, {"shader": ECHO}]},
    "shader": {"shader.fragment": {"text": FRAGMENT}},
    "pool": {"emitter.rate": None},
    "cycle_value": {"emitter.shape": {"type": "box"}},
    "emitter.rate_over_distance emitter.inherit_velocity": {"emitter.position": [[0, [-1, 0]], [0.8, [1, 0]]]},
    "emitter.spread_by emitter.lean": {"emitter.spread": 60},
    "emitter.tumble_axis": {"emitter.tumble": 200},
    "emitter.distort pass.stage": {"scene.background_image": "a.png"},
    "emitter.stretch": {"emitter.primitive": "streak"},
    "trail": {"emitter.primitive": "trail"},
    "mesh": {"emitter.primitive": "mesh"},
    "beam": {"emitter.primitive": "beam", "emitter.beam": {"jitter": 0.3, "forks": 1}},
    "transform.axis": {"transform.rotation": 40},
    "burst.times": {"burst.interval": 0.2},
    "force[drag]": {"force.coefficient": 1},
    "collider.color collider.extent": {"collider.draw": "solid"},
    "sub_emitter.rate": {"sub_emitter.when": "path"},
    "flipbook": {"sprite.texture": "a.png", "flipbook.grid": [2, 2]},
    "sprite.monochrome sprite.premultiply sprite.filter sprite.mipmaps": {"sprite.texture": "a.png"},
    "sprite.raw_size": {"sprite.texture": "a.raw"},
    "sprite.sides sprite.inset sprite.rotation": {"sprite.shape": "polygon"},
    "sprite.thickness sprite.arc sprite.arc_start sprite.taper sprite.falloff sprite.mapping": {"sprite.shape": "ring"},
    "dissolve.roughness": {"dissolve.sweep": [1, 0]},
    "blend.source blend.destination blend.source_alpha blend.destination_alpha blend.premultiply_color": {
        "blend.source": "one", "blend.destination": "one_minus_src_alpha", "blend.source_alpha": "one",
        "blend.destination_alpha": "one"},
}.items() for name in names.split()}


def write_files():
    y, x = np.mgrid[0:16, 0:16]
    save("a.png", np.stack([x * 16, y * 16, (x ^ y) * 16, np.where((x + y) % 7 == 0, 90, 255)], -1))
    write("a.raw", bytes(range(128, 256, 4)))
    write("a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 2 3 4\nf 1 4 3\n")
    write("a.hex", "000000\nff8000\n40a0ff\nffffff\n")


def references_of(schema):
    """The names of the definitions that a key's value, or each of its items, may follow."""
    forms = [schema, *schema.get("anyOf", []), schema.get("items"), schema.get("additionalProperties")]
    return [form["$ref"].rpartition("/")[2] for form in forms if isinstance(form, dict) and "$ref" in form]


def value_for(name, schema, chance):
    """A modest value that the key's schema allows."""
    def number():
        least, most = schema.get("minimum", 0), schema.get("maximum", 1e9)
        reach = 200 if most in (90, 180, 360) else min(most - least, 1)
        return round(max(least, 0) + chance.uniform(0.3, 0.9) * min(reach, most), 2)

    def vector():
        return [number(), number(), number()]

    def color():
        return f"#{chance.getrandbits(24) | 0x404040:06x}"

    makers = {
        "boolean": lambda: chance.random() < 0.5, "number": number, "amount": number, "vector": vector,
        "integer": lambda: max(schema.get("minimum", 0), 1) + chance.randint(1, 2), "extent": lambda: [12, 9],
        "varied": lambda: dict(zip(("min", "max"), sorted([number(), number()]))), "life": number,
        "varied_vector": vector, "direction": vector, "points": lambda: [[-1, 0], vector(), [1, -1]],
        "curve": lambda: [number(), number()], "track": lambda: [[0, number()], [0.8, number()]],
        "vector_track": lambda: [[0, vector()], [0.8, vector()]], "easing": lambda: "out_quad",
        "color": color, "varied_color": color, "color_curve": lambda: [color(), color()],
        "palette": lambda: [color(), color(), color()], "palette_file": lambda: "a.hex", "image": lambda: "a.png",
        "model": lambda: chance.choice(["rock", "cube", "a.obj"]),
    }
    if name in VALUES:
        return copy.deepcopy(VALUES[name])
    if choices := schema.get("anyOf", [{}])[0].get("enum"):
        return chance.choice(choices)
    kind, = references_of(schema)
    assert kind in makers, f"{name} is a {kind}; say above how to make one"
    return makers[kind]()


@dataclass
class Step:
    """The way into a map, from the one that holds it."""
    key: str
    holder: list  # ["array", ...] for a list of such maps, ["object", ...] for named ones, and otherwise empty
    name: str
    kind: str  # its `type`, or ""
    form: dict


@dataclass
class Feature:
    """One key, with one way to reach it from the top of a scene."""
    name: str
    route: list
    key: str

    def draw(self, seed, purpose, count):
        """A number below `count`, which no other key's coming or going changes. Gas is slow, so the keys of each of its
        maps draw alike, and share a scene."""
        is_gas = any(step.name in ("gas", "feeds") for step in self.route)
        return random.Random(f"{seed} {purpose} {self.route[-1].name if is_gas else self.name}").randrange(count)


def all_features(seed):
    """Every key of every map, once. Where there are several ways to a key, the seed picks one."""
    definitions = json.loads(run("manual", "schema").stdout)["$defs"]
    found = {}

    def visit(route, key, holder, definition):
        name = definition.removesuffix("_map")
        for form in definitions[definition]["anyOf"]:
            kind = form.get("properties", {}).get("type", {}).get("const", "")
            here = [*route, Step(key, holder, name, kind, form)]
            for inner, schema in form["properties"].items() if "patternProperties" in form else []:
                maps = [reference for reference in references_of(schema) if reference.endswith("_map")]
                if f"{name}.{inner}" in LEFT_ALONE:
                    continue
                if maps:
                    visit(here, inner, schema.get("type", []), maps[0])
                else:
                    meaning = kind if inner == "type" else schema["description"]  # types share some of their keys
                    found.setdefault((name, inner, meaning), []).append(Feature(f"{name}[{kind}].{inner}", here, inner))

    visit([], "", [], "scene_map")
    return [random.Random(f"{seed} {ways[0].name}").choice(ways) for ways in found.values()]


def enter(record, step, chance):
    """The map that the step leads to, which is made if need be. None if one of another type is in its place."""
    if step.key == "emitters":
        return chance.choice(record["emitters"][:2])
    if "array" in step.holder:
        items = record.setdefault(step.key, [])
        if all(item.get("type", "") != step.kind for item in items):
            items.append({"type": step.kind} if step.kind else {})
        inner = next(item for item in items if item.get("type", "") == step.kind)
    elif "object" in step.holder:
        inner = record.setdefault(step.key, {}).setdefault("named", {})
    else:
        inner = record.setdefault(step.key, {})
    return inner if not step.kind or inner.setdefault("type", step.kind) == step.kind else None


def with_feature(scene, feature, chance):
    """A copy of the scene that has the key, and what that needs. None if they would replace something else."""
    scene = copy.deepcopy(scene)
    records = {"scene": scene, "emitter": scene["emitters"][0]}
    needs = {}
    record = scene
    for step in feature.route[1:]:
        records["parent"] = record
        if (record := enter(record, step, chance)) is None:
            return None
        records[step.name] = record
        needs |= NEEDS.get(step.name, {}) | NEEDS.get(f"{step.name}[{step.kind}]", {})

    name = f"{feature.route[-1].name}.{feature.key}"
    for other, value in (needs | NEEDS.get(name, {})).items():
        owner, key = other.split(".")
        if value is None:
            records[owner].pop(key, None)
        elif isinstance(value, dict):
            records[owner][key] = value | records[owner].get(key, {})
        elif records[owner].setdefault(key, copy.deepcopy(value)) != value:
            return None
    if feature.key != "type":
        record[feature.key] = value_for(name, feature.route[-1].form["properties"][feature.key], chance)
    for step in feature.route[1:]:
        for key in step.form["required"]:
            if key not in records[step.name]:
                records[step.name][key] = value_for(f"{step.name}.{key}", step.form["properties"][key], chance)
    if "sub_emitter" in records and len(scene["emitters"]) == 2:
        scene["emitters"].append({"name": "child", "life": 0.2, "size": 0.5, "speed": 1, "color": "lime"})
    return scene


def accepted(scenes):
    """Which of these {name: scene} pass `check`, and what it said."""
    paths = [write(f"{name}.json", json.dumps(scene)) for name, scene in scenes.items()]
    result = run("check", *paths, code=(0, 2))
    return {name for name in scenes if f"{name}.json: ok" in result.stdout.splitlines()}, result.stderr


def mix(features, count, seed):
    """Deals the features out to `count` scenes, as {name: scene}. One that a scene refuses goes on to the next, with a
    new value. If all refuse it, it starts a scene of its own, so that none is left out."""
    scenes = {f"s{index}": {**BASE, "seed": index + 1} for index in range(count)}
    waiting = [(feature, 0) for feature in features]
    while waiting:
        trials, later = {}, []
        for feature, tries in waiting:
            chance = random.Random(f"{seed} {feature.name} {tries}")
            name = list(scenes)[(feature.draw(seed, "scene", count) + tries) % len(scenes)]
            name = name if tries < 2 * len(scenes) else f"s{len(scenes)}"
            if name in trials:
                later.append((feature, tries))
            elif scene := with_feature(scenes.get(name, BASE), feature, chance):
                trials[name] = scene, feature, tries
            else:
                later.append((feature, tries + 1))
        passed, said = accepted({name: trial[0] for name, trial in trials.items()}) if trials else (set(), "")
        for name, (scene, feature, tries) in trials.items():
            if name in passed:
                scenes[name] = scene
            else:
                assert name in scenes or tries < 3 * len(scenes), f"{feature.name} needs a row above:\n{said}"
                later.append((feature, tries + 1))
        waiting = later
    for name, scene in scenes.items():
        write(f"{name}.json", json.dumps(scene))
    return scenes
