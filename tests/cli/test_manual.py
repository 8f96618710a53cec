"""The help, docs/commands.md and the man page list under each command just the options that it takes."""
import re

import pytest

from support import run

COMMANDS = re.findall(r"^  (\w+)  ", run("--help").stdout, re.MULTILINE)
MARKDOWN = run("manual", "commands").stdout
MAN_PAGE = run("manual", "man").stdout.replace("\\-", "-").replace("\\&", "")
COMPLETION = run("manual", "bash").stdout


def section(text, start, end):
    return text.split(start, 1)[1].split(end, 1)[0]


def names(pattern, text):
    """The long options in the parts of the text that the pattern picks."""
    return sorted(re.findall(r"--[\w-]+", " ".join(re.findall(pattern, text, re.MULTILINE))))


@pytest.mark.parametrize("command", COMMANDS)
def test_a_command_lists_each_of_its_options_once(command):
    taken = names(rf"\*:{command}:\*:-\*\) words='(.*)'", COMPLETION)
    roff = section(MAN_PAGE.replace("\n.SH ", "\n.SS "), f"\n.SS {command} ", "\n.SS ")

    assert "--help" in taken
    assert names(r"^  (?:-o, )?--\S+", run(command, "--help").stdout) == taken
    assert names(r"^\| `.*?`|^- \[.*", section(MARKDOWN, f"\n## {command}\n", "\n## ")) == taken
    assert names(r"^\.B .*|^Its shared options: .*", roff) == taken


def test_each_shared_option_is_described_once():
    shared = sorted(set(names(r"^- \[.*", MARKDOWN)))

    assert "--size" in shared and "--grid" not in shared
    assert names(r"^\| `.*?`", MARKDOWN.split("\n## Shared options\n")[1]) == shared
    assert names(r"^\.B .*", section(MAN_PAGE, "\n.SH SHARED OPTIONS\n", "\n.SH ")) == shared
