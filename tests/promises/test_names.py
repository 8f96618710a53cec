"""Each command, option, key, choice, source, preset and shader file of a release still exists."""
import json
import re
import subprocess
from pathlib import Path

from releases import expect_kept
from support import PROGRAM, contents


def output_of(program, *arguments):
    return subprocess.run([program, *arguments], stdout=subprocess.PIPE, text=True, check=True).stdout


def complaint_of(*arguments):
    """Nothing, if the program ends well and has printed something."""
    result = subprocess.run([PROGRAM, *arguments], capture_output=True, text=True)
    if result.returncode != 0:
        return f"exit code {result.returncode}: {result.stderr}"
    return result.stderr or (not result.stdout and "it printed nothing")


def table_rows(page):
    """Yields each row of a Markdown page's tables as (the heading above it, its cells)."""
    heading = None
    for line in page.splitlines():
        if line.startswith("## "):
            heading = line[3:]
        elif line.startswith("| `"):
            yield heading, [cell.strip().replace("\\|", "|") for cell in re.split(r"(?<!\\)\|", line)[1:-1]]


SAMPLE_VALUES = {"A..B": "1..2", "WxH": "8x8", "I/N": "1/2", "N": "1"}


def test_each_option_is_still_taken_by_each_of_its_commands(release):
    differences = {}
    for command in re.findall(r"(?m)^  (\w+)  ", output_of(release.program, "--help")):
        usage = output_of(release.program, command, "--help")
        for names, argument in re.findall(r"(?m)^  ((?:-\w, )?--[\w-]+)(?: (\S+))?", usage):
            values = [SAMPLE_VALUES.get(word, word if "|" in argument else "1") for word in argument.split("|")]
            for words in ([name, value][:1 + bool(argument)] for name in names.split(", ") for value in values):
                differences[f"{command} {' '.join(words)}"] = complaint_of(command, *words, "--help")
    expect_kept(release, differences)


def keys_of(program):
    """{"map[type].key": its schema}, for every key of every type of map."""
    keys = {}
    for name, definition in json.loads(output_of(program, "manual", "schema"))["$defs"].items():
        for form in definition.get("anyOf", []) if name.endswith("_map") else []:
            properties = form.get("properties", {})
            kind = properties.get("type", {}).get("const", "")
            keys[f"{name}[{kind}]" if properties else f"{name} as {form.get('type', 'one value')}"] = form
            keys.update({f"{name}[{kind}].{key}": value for key, value in properties.items()})
    return keys


def choices_of(schema):
    return {word for form in [schema, *schema.get("anyOf", [])] for word in form.get("enum", [])}


def narrowing(before, now):
    """How a key's schema has come to refuse what it once took."""
    if now is None:
        return "gone"
    lost = choices_of(before) - (choices_of(now) or choices_of(before))
    demanded = set(now.get("required", [])) - set(before.get("required", []))
    least, most = (lambda s: s.get("minimum", s.get("exclusiveMinimum", -1e99))), (lambda s: s.get("maximum", 1e99))
    return (lost and f"lost the choices {lost}") or (demanded and f"now needs {demanded}") or \
        ((least(now) > least(before) or most(now) < most(before)) and "a narrower range")


def test_each_key_still_takes_its_choices_and_its_range(release):
    now = keys_of(PROGRAM)
    expect_kept(release, {key: narrowing(schema, now.get(key)) for key, schema in keys_of(release.program).items()})


def test_each_key_keeps_its_default_and_each_source_its_type(release):
    def facts(program):
        found = {}
        for heading, cells in table_rows(output_of(program, "manual", "reference")):
            name, _, kinds = cells[0].partition(" ")
            for kind in kinds.strip("()").split(", "):
                found[f"{heading} {kind} {name}"] = cells[1 if heading.endswith("sources") else 2]
        return found

    now = facts(PROGRAM)
    expect_kept(release, {
        name: now.get(name, "gone") != fact and (name not in now or fact != "required")
        and f"was {fact}, is {now.get(name, 'gone')}" for name, fact in facts(release.program).items()})


def test_each_preset_document_and_shader_file_is_still_offered(release):
    requests = [["new", line.split()[0]] for line in output_of(release.program, "new").splitlines()]
    requests += [["manual", name] for name in ("reference", "schema", "commands", "man", "bash", "fish")]
    differences = {" ".join(words): complaint_of(*words) for words in requests}
    output_of(PROGRAM, "manual", "shaders", "-o", "shaders")
    output_of(release.program, "manual", "shaders", "-o", "released")
    differences.update({name: not Path("shaders", name).exists() and "gone" for name in contents("released")})
    expect_kept(release, differences)
