"""Parameters, as the JSON Schema sees them. tests/scene/test_parameters.c tests what they do."""
import json

import jsonschema

from support import run

SCENE = {
    "size": [64, 64], "buffers": {"half": {"scale": 0.5}}, "hdr": True,
    "emitters": [{
        "shape": {"type": "disc", "radius": 1}, "primitive": "streak", "speed": {"min": 1, "max": 2},
        "color": [1, 0.5, 0], "velocity": [0, 1], "forces": [{"type": "drag", "coefficient": 1}],
        "over_life": {"size": {"keys": [0, 1], "ease": ["out_expo"], "phase": 0.5}},
    }],
}


def with_one_part_replaced(value, text):
    for key in value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else []:
        for part in [text, *with_one_part_replaced(value[key], text)]:
            copy = value.copy()
            copy[key] = part
            yield copy


def test_the_schema_takes_a_parameter_for_any_value_but_no_other_text():
    validator = jsonschema.Draft202012Validator(json.loads(run("manual", "schema").stdout))
    for scene in with_one_part_replaced(SCENE, "2 * $power"):
        validator.validate({"params": {"power": {"value": 1, "min": 0}}, "variants": {"ice": {"seed": 2}}, **scene})
    for emitter in {"rate": "x"}, {"primitive": "x"}, {"forces": "x"}, {"path": {"type": "orbit", "ease": "x"}}:
        assert not validator.is_valid({"emitters": [emitter]})
