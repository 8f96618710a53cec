"""`test --against`, in real git repositories."""
import subprocess
from pathlib import Path

import pytest

from support import SPARKS, contents, edit, run, save, verdicts, write

RAMP = """uniform float u_amount;
void mainImage(out vec4 c, in vec2 p) {
    vec2 place = p / iResolution.xy;
    place = place * place * (3.0 - 2.0 * place);
    c = vec4(place, 0.2 * u_amount, 1.0);
}
"""


def git(*arguments):
    subprocess.run(["git", "-c", "user.name=a", "-c", "user.email=a@example.com", "-c", "commit.gpgsign=false",
                    "-c", "protocol.file.allow=always", *arguments], check=True, capture_output=True)


def commit(folder="."):
    git("-C", folder, "init"), git("-C", folder, "add", "-A"), git("-C", folder, "commit", "--allow-empty", "-m", "A")


def outcomes(*arguments, **options):
    return {name: (scene["status"], *scene["messages"][:1])
            for name, scene in verdicts(*arguments, "--against", "HEAD", **options).items()}


@pytest.fixture(autouse=True)
def project(empty_folder, monkeypatch):
    monkeypatch.setenv("GIT_CEILING_DIRECTORIES", str(Path.cwd().parent))
    write("shaders/a.glsl", RAMP)
    write("s.yaml", "suite: {files: [shaders]}")


def test_only_a_change_of_pixels_fails_and_nothing_is_written():
    for name in "bc":
        write(f"shaders/{name}.glsl", RAMP)
    commit()
    edit("shaders/a.glsl", "0.2", "0.4"), edit("shaders/b.glsl", "u_amount", "u_distance")
    Path("shaders/c.glsl").touch()
    before = contents(".")
    found = outcomes("s.yaml", code=1)
    assert found["shaders/a.glsl"] == ("fail", "shader: shaders/a.glsl changed, in passes.subject")
    assert found["shaders/b.glsl"][0] == "pass" and found["shaders/c.glsl"] == ("pass",)
    assert contents(".") == before


def test_a_new_a_moved_and_a_deleted_file_are_each_explained():
    write("shaders/old/b.glsl", "void mainImage(out vec4 c, in vec2 p) { c = fract(p.xyxy / 9.0); }")
    commit()
    write("shaders/fx/moved.glsl", RAMP.replace("0.2", "0.4"))
    write("shaders/new.glsl", "void mainImage(out vec4 c, in vec2 p) { c = sin(p.xyxy); }")
    Path("shaders/a.glsl").unlink(), Path("shaders/old/b.glsl").unlink(), Path("shaders/old").rmdir()
    found = verdicts("s.yaml", "--against", "HEAD", code=1)
    assert found.keys() == {"shaders/fx/moved.glsl", "shaders/new.glsl", "shaders/old/b.glsl"}
    assert "at HEAD it was shaders/a.glsl" in found["shaders/fx/moved.glsl"]["messages"]
    assert found["shaders/new.glsl"]["messages"][0].startswith("it is new since HEAD")
    assert found["shaders/old/b.glsl"]["messages"] == ["it was there at HEAD, and is gone"]


def test_breaking_a_shader_is_an_error_and_mending_one_a_warning():
    write("shaders/b.glsl", RAMP.replace(";", ""))
    commit()
    write("shaders/b.glsl", RAMP), write("shaders/c.glsl", RAMP.replace(";", ""))
    edit("shaders/a.glsl", "mainImage", "draw")
    found = verdicts("s.yaml", "--against", "HEAD", code=2)
    assert [scene["status"] for scene in found.values()] == ["error", "pass", "error"]
    assert "it was not compared" in found["shaders/b.glsl"]["warnings"][0]


def test_a_shader_that_was_broken_already_is_a_warning_until_its_code_is_touched():
    edit("shaders/a.glsl", "1.0);", "one);")
    commit()
    edit("shaders/a.glsl", "one);", "one); // note")
    assert "it fails just as it did at HEAD" in run("test", "s.yaml", "--against", "HEAD").stderr
    edit("shaders/a.glsl", "0.2", "0.4")
    run("test", "s.yaml", "--against", "HEAD", code=2)


def test_a_project_that_has_moved_is_followed_from_within_a_hook(sparks):
    write("s.yaml", "suite: {files: [shaders], shader: {uniforms: {u_amount: 1}}}")
    commit()
    Path("game").mkdir(), git("mv", "shaders", "s.yaml", sparks, "game")
    edit("game/s.yaml", "1", "2"), edit(f"game/{sparks}", "rate: 40", "rate: 50")
    found = outcomes("game", env={"GIT_DIR": str(Path(".git").resolve())}, code=1)
    assert {name: outcome[0] for name, outcome in found.items()} == {"shaders/a.glsl": "fail", "sparks": "fail"}


def test_a_link_that_leads_elsewhere_is_a_change():
    write("other.glsl", RAMP.replace("0.2", "0.4"))
    Path("shaders/b.glsl").symlink_to("a.glsl")
    commit()
    Path("shaders/b.glsl").unlink(), Path("shaders/b.glsl").symlink_to("../other.glsl")
    assert [outcome[0] for outcome in outcomes("s.yaml", code=1).values()] == ["pass", "fail"]


def test_an_include_in_a_submodule_is_taken_as_it_was():
    write("library/blue.glsl", "float blue() { return 0.2; }")
    commit("library")
    write("game/a.glsl", '#include "lib/blue.glsl"\n' + RAMP.replace("0.2", "blue()"))
    commit("game"), git("-C", "game", "submodule", "add", "../library", "lib"), commit("game")
    assert outcomes("game/a.glsl") == {"a.glsl": ("pass",)}
    edit("game/lib/blue.glsl", "0.2", "0.4"), commit("game/lib")
    assert outcomes("game/a.glsl", code=1)["a.glsl"][1].startswith("shader: game/lib/blue.glsl changed")


def test_the_suite_and_its_common_file_may_be_outside_git():
    commit("shaders")
    write("host.glsl", "float unused;")
    write("s.yaml", "suite: {files: [shaders], shader: {fragment_prelude: host.glsl}}")
    edit("shaders/a.glsl", "0.2", "0.4")
    assert outcomes("s.yaml", code=1)["shaders/a.glsl"][0] == "fail"


def test_scenes_are_compared_with_their_files_as_they_were():
    for name in "same", "seed", "gone":
        write(f"fx/{name}.yaml", SPARKS)
    write("fx/art.yaml", SPARKS + "    sprite: {texture: dot.png}\n"), save("fx/dot.png", [[[255, 255, 255, 255]]])
    commit()
    save("fx/dot.png", [[[255, 0, 255, 255]]]), write("fx/seed.yaml", "seed: 9\n" + SPARKS)
    Path("fx/gone.yaml").unlink()
    found = verdicts("fx", "--against", "HEAD", code=1)
    assert {name: (scene["status"], scene["causes"]) for name, scene in found.items()} == {
        "art": ("fail", ["texture"]), "same": ("pass", []), "seed": ("fail", ["simulation"]), "gone": ("pass", [])}


def test_a_revision_that_cannot_be_had_is_explained():
    assert "in a git repository" in run("test", "s.yaml", "--against", "HEAD", code=2).stderr
    commit(), commit()
    assert "git knows no revision 'origin/main'" in run("test", "s.yaml", "--against", "origin/main", code=2).stderr
    assert "git knows no revision" in run("test", "s.yaml", "--against=--all", code=2).stderr
    git("clone", "--depth", "1", f"file://{Path.cwd()}", "shallow")
    assert "which is a shallow clone" in run("test", "shallow/s.yaml", "--against", "HEAD^", code=2).stderr
    assert "install the package `git`" in run("test", "s.yaml", "--against", "HEAD", env={"PATH": ""}, code=3).stderr
    assert "does not go with --update" in run("test", "s.yaml", "--against", "HEAD", "--update", code=2).stderr
