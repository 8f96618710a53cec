"""ci/audit, on a small project of its own."""
import json
import subprocess
from pathlib import Path

import pytest

from support import PROGRAM, ROOT, edit, run, write

pytestmark = pytest.mark.slow

SHADER = """\
precision highp float;
void main()
{
    float unused = 2.0;
    gl_FragColor = vec4(0.5);
}
"""
SCENE = "{size: [4, 4], frames: 1, emitters: [{bursts: [{count: 1}], size: 9, shader: {fragment: %s}}]}"
FILE, KNOWN = "scenes/features/a.frag", "ci/known-survivors.txt"
ENTRY = f"    {FILE} :: float unused = @2.0; :: `2.0` became `3.0`\n"


@pytest.fixture(autouse=True)
def project():
    write(FILE, SHADER)
    write("scenes/features/a.yaml", SCENE % "a.frag")
    write("scenes/examples/b.yaml", SCENE % "../features/a.frag")
    write(KNOWN, "Nothing reads it.\n" + ENTRY)
    Path("build").mkdir()
    Path("build/emberbake").symlink_to(PROGRAM)
    run("test", "scenes", "--update")


def audit(*options, code=0):
    result = subprocess.run([ROOT / "ci/audit", "build/emberbake", "--only", "a.frag", *options], capture_output=True,
                            text=True)
    assert result.returncode == code and "Traceback" not in result.stderr, result.stdout + result.stderr
    return result.stdout


def test_a_known_survivor_may_move_but_a_new_one_fails_until_it_is_listed():
    edit(FILE, "    float unused = 2.0;", "\n  float  unused = 2.0; // moved\n  float more = 2.0;")
    heading, entry, summary = audit(code=1).splitlines()
    assert heading.startswith("New survivors") and "float more = @2.0;" in entry
    assert summary.endswith("1 known survivors, 1 new")
    write(KNOWN, f"{ENTRY}{entry}\n")
    audit("--read")


def test_an_entry_excuses_only_one_of_two_lines_that_are_alike():
    edit(FILE, "    float unused = 2.0;", "    float unused = 2.0;\n{\n    float unused = 2.0;\n}")
    assert ENTRY in audit(code=1)


def test_an_entry_that_is_caught_is_named_unless_the_run_may_have_left_it_out():
    caught = f"    {FILE} :: gl_FragColor = vec4(@0.5); :: `0.5` became `0.75`\n"
    write("shaders/other.frag", "x = 1.0;")
    write(KNOWN, ENTRY + caught + "    other.frag :: x = @1.0; :: `1.0` became `1.5`\n")
    assert f"may survive on another processor, where a few pixels may differ:\n{caught}audit:" in audit()
    edit("golden/a/manifest.json", '"cpu": "', '"cpu": "another ')
    assert f"no longer survive. Take them out of {KNOWN}:\n{caught}audit:" in audit()
    assert "no longer" not in audit("--sample", "1")


def test_an_entry_whose_line_has_gone_fails_even_in_a_sample():
    edit(FILE, "    float unused = 2.0;\n", "")
    assert ENTRY in audit("--sample", "1", code=1)


def test_an_audit_that_does_not_finish_fails():
    audit()
    edit(FILE, "0.5", "0.9")
    assert "needs goldens that pass" in audit(code=1)
    assert json.loads(Path("build/audit.json").read_text())["survivors"] == []


def test_a_program_that_writes_nothing_is_not_judged_by_an_earlier_run():
    audit()
    Path("build/emberbake").unlink()
    Path("build/emberbake").symlink_to("/bin/true")
    audit(code=1)
