"""No name or path can move a terminal's cursor, start a line of its own, or give a CI runner a command."""
import csv
import io
import json
import re
import subprocess

import pytest

from support import run, save, write

pytestmark = pytest.mark.files

ODD = "a\n::error::forged\r\x1b[2J\x07\x7f\x9b\u202e##[error]"
SHOWN = r"a\n::error::forged\r\x1b[2J\x07\x7f\u009b\u202e\x23#[error]"
DOT = {"size": [8, 8], "frames": 1, "emitters": [{"name": ODD, "bursts": [{"count": 1}], "size": 3}]}


def printed(*arguments, code=0):
    output = run(*arguments, code=code, text=False, stderr=subprocess.STDOUT).stdout.decode()
    assert not re.search("[\0-\t\v-\x1f\x7f-\x9f\u202e]", output), output
    assert not re.search(r"^\s*::error::forged", output, re.M), output
    return output


@pytest.mark.parametrize("command, code", [
    ("check", 0), ("check --cost", 0), ("render -o out", 0), ("strip -o {scene}.png", 0),
    ("sheet -o out/{scene}.png", 0), ("test --update", 0), ("test --github", 1), ("import -o b.yaml", 2),
    ("check --set no=1", 2)])
def test_a_path_is_printed_with_escapes(command, code):
    assert SHOWN in printed(*command.split(), write(ODD + ".json", json.dumps(DOT)), code=code)


def test_a_name_is_printed_with_escapes_and_stays_whole_in_json():
    printed("test", write("a.json", json.dumps(DOT)), "--update")
    changed = "test", "a.json", "--set", "emitters.0.size=2"
    output = printed(*changed, "--github", code=1)
    assert SHOWN in output and re.search("^::error .*forged", output, re.M) and "%0A::error::forged" not in output
    text = run(*changed, "--json", "-", code=1).stdout
    assert "\x9b" not in text and ODD in json.loads(text)["scenes"][0]["messages"][0]
    assert r"a\n::error::forged\r\x1b" in printed("dump", "a.json")


def test_words_of_the_command_line_and_orphans_are_printed_with_escapes():
    assert SHOWN in printed(ODD, code=2) and SHOWN in printed("new", ODD, code=2)
    assert SHOWN in printed("diff", save("a.png", [[[0, 0, 0]]]), save(ODD + ".png", [[[9, 0, 0]]]), code=1)
    save(f"golden/{ODD}/0000.png", [[[0, 0, 0]]])
    assert SHOWN in printed("test", write("a.json", json.dumps(DOT)), code=1)


def test_a_name_cannot_start_a_line_with_a_command():
    assert printed("check", " ::error::forged.yaml", code=2).startswith(r" \x3a:error::forged.yaml: ")


def test_a_message_keeps_its_own_lines():
    write("a\nb/s.frag", "void main() {\n  one;\n  two;\n}")
    scene = write("a\nb/s.json", json.dumps({"emitters": [{"rate": 9, "shader": {"fragment": "s.frag"}}]}))
    lines = printed("render", scene, "-o", "out", code=2).splitlines()
    assert [line.split(":")[:2] for line in lines] == [[r"a\nb/s.frag", "2"], [r"a\nb/s.frag", "3"]]
    assert all(line.isascii() for line in lines)


def test_dump_gives_a_program_the_line_breaks_that_csv_can_hold():
    write("a.json", json.dumps({"frames": 1, "emitters": [{"name": "a\nb", "bursts": [{"count": 1}]}]}))
    assert list(csv.reader(io.StringIO(run("dump", "a.json").stdout)))[1][1] == "a\nb"
