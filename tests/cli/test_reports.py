"""A report is true of its run, however that ends; and annotations name files as the repository does."""
import json
import os
import re
import resource
import signal
import subprocess
from pathlib import Path

import junitparser
import pytest

from processes import PATIENCE, started
from support import NO_DRIVER, PROGRAM, contents, run, save, write

DOT = "{size: [8, 8], frames: 1, emitters: [{bursts: [{count: 1}], size: 3}]}"
ENDLESS = "{warmup: 9000, step_rate: 1000, emitters: [{rate: 1000}]}"
REPORTS = "--json", "r/r.json", "--junit", "r/r.xml", "--report", "r"


def page_data():
    return json.loads(re.search(r'application/json">(.*?)</script>', Path("r/index.html").read_text(), re.S)[1])


def expect_reports(status, reason):
    """All three have the status, are red by their counts, and give the reason."""
    for data in json.loads(Path("r/r.json").read_text()), page_data():
        assert data["status"] == status and data["counts"]["fail"] + data["counts"]["error"] > 0
        assert reason in data["problems"][0]["messages"][0]
    suite, = junitparser.JUnitXml.fromfile("r/r.xml")
    results = [result for case in suite for result in case.result]
    assert suite.failures + suite.errors == len(results) and reason in results[-1].text


@pytest.fixture
def green():
    run("test", write("fx/a.yaml", DOT), "--update", *REPORTS)
    assert page_data()["status"] == "pass"


def test_a_refused_run_replaces_green_reports(green):
    before = contents("r")
    write("twin/a.yaml", DOT)
    for arguments, reason in [
            ("test fx twin", "same name"), ("test fx --filter zebra", "no scene's name"), ("test", "too few"),
            ("test fx --tolerence 1", "did you mean"), ("test fx --update --range 0", "does not go with"),
            ("test fx --filter", "needs a value"), ("test fx --shaders none", "none"),
            ("diff a.png b.png", "no such file")]:
        for name, content in before.items():
            write(f"r/{name}", content)
        run(*arguments.split(), *REPORTS, code=2)
        expect_reports("unfinished", reason)


def test_a_refused_run_replaces_nothing_but_reports(green):
    before = Path("fx/a.yaml").read_text()
    run("test", "fx", "--json", "fx/a.yaml", "--junit", "new.xml", "--report", "r", "--overwrite", code=2)
    assert page_data()["status"] == "unfinished"
    assert Path("fx/a.yaml").read_text() == before and not Path("new.xml").exists()


@pytest.mark.parametrize("option, content", [
    ("--junit", '<?xml version="1.0" encoding="UTF-8"?><testsuites name="pytest"><testsuite/></testsuites>'),
    ("--json", '{"command": "npm test", "counts": {}}')])
def test_another_tools_report_is_not_taken_for_an_earlier_one(option, content):
    assert "would overwrite" in run("test", write("a.yaml", DOT), option, write("theirs", content), code=2).stderr
    assert Path("theirs").read_text() == content


def test_with_no_driver_no_scene_passes(green):
    run("test", "fx", *REPORTS, code=3, env=NO_DRIVER)
    expect_reports("unfinished", "EGL")
    assert [scene["status"] for scene in page_data()["scenes"]] == ["error"]


def test_orphans_fail_the_reports_when_they_fail_the_run(green):
    os.rename("fx/a.yaml", "fx/b.yaml")
    output = run("test", "fx", "--update", "--no-orphans", "--github", *REPORTS, code=1).stdout
    expect_reports("fail", "golden/a: goldens with no scene")
    assert "::error file=golden/a/manifest.json," in output and output.endswith("1 passed, 1 failed\n")


@pytest.mark.parametrize("number, reason", [(signal.SIGTERM, ""), (signal.SIGKILL, "has not finished")])
def test_a_run_that_is_ended_leaves_no_green_report(green, number, reason):
    """After SIGTERM the reason is either, as the process has only a second to write its own."""
    write("fx/endless.yaml", ENDLESS)
    with started(PROGRAM, "test", "fx", *REPORTS, stdout=subprocess.PIPE, text=True) as test:
        assert test.stdout.readline() == "a: pass\n"
        test.send_signal(number)
        assert test.wait(PATIENCE) == -number
    expect_reports("unfinished", reason)


def file_size_limit(size):
    return {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))}


def test_a_report_that_cannot_be_written_is_removed_and_the_others_say_so(green):
    image = save("a.png", [[[0, 0, 0]]])
    run("diff", image, image, *REPORTS, code=3, **file_size_limit(4000))  # only the page is larger
    assert sorted(os.listdir("r")) == ["r.json", "r.xml"]
    assert "index.html: cannot write" in json.loads(Path("r/r.json").read_text())["problems"][0]["messages"][0]
    run("diff", image, image, *REPORTS, code=3, **file_size_limit(0))
    assert os.listdir("r") == []


def test_a_full_standard_output_fails_the_reports(green):
    with open("/dev/full", "w") as full:
        run("test", "fx", *REPORTS, code=3, stdout=full)
    expect_reports("fail", "standard output")


def test_an_audit_that_fails_or_stops_says_so(green):
    def audit(*options, code):
        run("audit", "fx", "--only", "particle.frag", "--sample", 1, "--json", "r/r.json", *options, code=code)
        return json.loads(Path("r/r.json").read_text())

    assert audit(code=0)["status"] == "pass"
    result = audit("--set", "emitters.0.size=1", code=1)
    assert (result["status"], result["score"], result["scenes"][0]["status"]) == ("unfinished", 0, "fail")
    write("fx/a.yaml", DOT.replace("size: 3", "size: 3, shader: {fragment: idle.frag}"))
    write("fx/idle.frag", "void main() { mediump float idle = 2.0; gl_FragColor = vec4(0.5); }")
    run("test", "fx", "--update")
    run("audit", "fx", "--only", "idle", "--min-score", 100, "--json", "r/r.json", code=1)
    result = json.loads(Path("r/r.json").read_text())
    assert result["status"] == "fail" and 0 < result["score"] < 100


def test_reports_list_the_warnings_and_every_file_that_changed(green):
    run("test", write("fx/b.yaml", DOT), "--update")
    os.remove("fx/b.yaml")
    write("fx/a.yaml", DOT.replace("frames: 1", "frames: 2, test: {frames: [1]}").replace("}]}", "}, {name: idle}]}"))
    before = set(contents("golden"))
    printed = run("test", "fx", "--update", "--prune", *REPORTS).stderr.splitlines()
    report = json.loads(Path("r/r.json").read_text())
    scene, = report["scenes"]
    assert report["warnings"] == printed and any("'idle' is in no golden frame" in line for line in scene["warnings"])
    assert scene["written"] == ["golden/a/0001.png", "golden/a/manifest.json"]
    assert {*scene["removed"], *report["pruned"]} == {f"golden/{name}" for name in before - set(contents("golden"))}

    suite, = junitparser.JUnitXml.fromfile("r/r.xml")
    case, = suite
    assert case.is_passed and "wrote golden/a/0001.png\n" in case.system_out and "'idle'" in case.system_err
    assert "pruned golden/b/0000.png\n" in Path("r/r.xml").read_text()


def annotated(path, folder, workspace=""):
    """The file that the annotation for a damaged image names. An empty variable counts as unset."""
    output = run("diff", path, path, "--github", cwd=folder, env={"GITHUB_WORKSPACE": str(workspace)}, code=2).stdout
    return re.search("^::error file=(.*?),title=", output, re.M)[1]


@pytest.mark.parametrize("mark", ["repo/.git", "repo/.git/HEAD"])
def test_an_annotation_gives_the_path_in_the_repository(tmp_path, mark):
    for path in mark, "repo/fx/a.png", "repo/fx/100%, a:\n.png", "repo/sub/keep", "outside/b.png":
        write(path, "text")
    os.symlink("repo", "link")
    os.symlink("../fx", "repo/sub/art")
    os.symlink("../outside", "repo/away")
    for path, folder in [("a.png", "repo/fx"), ("./../fx//a.png", "repo/sub"), (tmp_path / "link/fx/a.png", "outside"),
                         ("art/a.png", "link/sub"), ("art/../fx/a.png", "repo/sub"), ("repo/fx/a.png", ".")]:
        assert annotated(path, folder) == "fx/a.png"
    assert annotated("../away/b.png", "repo/sub") == "away/b.png"
    assert annotated("100%, a:\n.png", "repo/fx") == "fx/100%25%2C a%3A%0A.png"


def test_an_annotation_goes_by_what_was_checked_out_into_the_workspace(tmp_path):
    write("work/game/module/a.png", "text")
    os.symlink("work", "link")
    assert annotated("a.png", "work/game/module", tmp_path / "link") == "game/module/a.png"
    write("work/game/.git/HEAD", "")
    write("work/game/module/.git", "gitdir: ../.git/modules/module")
    assert annotated("a.png", "work/game/module", tmp_path / "work") == "module/a.png"
    assert annotated("game/module/a.png", "work", tmp_path / "work") == "module/a.png"


def test_an_annotation_of_a_shader_gives_its_path_and_line():
    write(".git/HEAD", "")
    write("shaders/a.frag", "void main() {\n  oops;\n}")
    write("fx/a.yaml", DOT.replace("size: 3", "shader: {fragment: ../shaders/a.frag}"))
    output = run("test", "a.yaml", "--github", cwd="fx", env={"GITHUB_WORKSPACE": ""}, code=2).stdout
    assert "::error file=shaders/a.frag,line=2,title=a::" in output
