"""Files as editors save them, limits, and long runs."""
import codecs
import resource

import pytest

from support import SPARKS, contents, run, write

pytestmark = pytest.mark.files

NAMED = "# Étincelles, 5 €\n" + SPARKS.replace("name: sparks", "name: étincelles")


@pytest.mark.parametrize("saved", [
    codecs.BOM_UTF8 + NAMED.encode(), NAMED.encode("utf-16"), codecs.BOM_UTF16_BE + NAMED.encode("utf-16-be"),
    NAMED.encode("utf-16-le"), NAMED.encode("cp1252"), NAMED.replace("\n", "\r\n").encode()],
    ids=["bom", "utf-16", "utf-16-be", "no-bom", "cp1252", "crlf"])
def test_a_scene_reads_the_same_however_it_was_saved(saved):
    expected = run("dump", write("plain.yaml", NAMED)).stdout
    assert "étincelles" in expected and run("dump", write("saved.yaml", saved)).stdout == expected


@pytest.mark.parametrize("locale", ["C", "C.UTF-8", "de_DE.UTF-8", "tr_TR.ISO-8859-9"])
def test_spaces_accents_and_upper_case_extensions_work_in_any_locale(locale):
    run("render", write("plain/mon été.yaml", SPARKS), "-o", "expected")
    write("mes scènes/mon été.YAML", SPARKS)
    run("render", "mes scènes", "-o", "à part", env={"LC_ALL": locale})
    run("sheet", "mes scènes", "-o", "été.PNG", env={"LC_ALL": locale})
    assert contents("à part") == contents("expected") != {}


@pytest.mark.parametrize("old, new, cause", [
    ("    rate", "\trate", "tab"), ("size: 0.7", "size: 0,7", "comma"),
    ("rate: 40", "rate: 40\n    rate: 4", "repeated"),
    ("rate: 40", "rate: .nan", "finite"), ('"#ffb050"', "#ffb050", "quote"), ("frames: 12", "version: 2", "upgrade")])
def test_common_slips_are_named(old, new, cause):
    message = run("check", write("a.yaml", SPARKS.replace(old, new)), code=2).stderr
    assert message.startswith("a.yaml:") and cause in message


def confine():
    resource.setrlimit(resource.RLIMIT_CPU, (20, 20))


ALIASES = "a0: &a0 [1, 1]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}, *a{n}, *a{n}]\n" for n in range(25))
PAST_A_LIMIT = {
    "file": (SPARKS + "#" * (17 << 20), "16"),
    "nesting": ("emitters: " + "[" * 100000, "32"),
    "aliases": (ALIASES, "2000000"),
    "canvas": (SPARKS.replace("64, 48", "9000, 48"), "8192"),
    "frames": (SPARKS.replace("frames: 12", "frames: 100001"), "100000"),
    "steps": (SPARKS.replace("warmup: 0.5", "warmup: 80000\nstep_rate: 1000"), "10000000"),
    "particles": (SPARKS.replace("rate: 40", "rate: 1e8"), "20000000"),
    "emitters": ("emitters:\n" + "".join(f"  - {{name: e{n}}}\n" for n in range(2001)), "2000"),
}


@pytest.mark.parametrize("name", PAST_A_LIMIT)
def test_a_scene_past_a_limit_is_refused_with_the_limit(name):
    text, limit = PAST_A_LIMIT[name]
    message = run("render", write("a.yaml", text), "-o", "out", code=2, preexec_fn=confine).stderr
    assert message.startswith("a.yaml") and limit in message.replace(",", "") and contents("out") == {}


@pytest.mark.slow
def test_a_thousand_scenes_run_in_one_process():
    """Under `make sanitize`, a leak fails it."""
    for index in range(1000):
        write(f"scenes/{index}.yaml", f"{{size: [8, 8], frames: 1, seed: {index}, emitters: [{{rate: 9, size: 3}}]}}")
    run("render", "scenes", "-o", "out")
    assert len(contents("out")) == 1000
