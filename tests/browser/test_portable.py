"""`check --portable` gives Chromium's verdict on each of the shaders in tests/portable_cases.py."""
import json
import os

import portable_cases
from portable_cases import CASES, LEAST, OK, stage

CONTEXTS = """const contexts = {1: document.createElement("canvas").getContext("webgl"),
                                2: document.createElement("canvas").getContext("webgl2")};"""
LINK = """return programs.map(([webgl, ...texts]) => {
    const gl = contexts[webgl], program = gl.createProgram();
    for (const [i, kind] of [gl.VERTEX_SHADER, gl.FRAGMENT_SHADER].entries()) {
        const shader = gl.createShader(kind);
        gl.shaderSource(shader, texts[i]);
        gl.compileShader(shader);
        if (!gl.getShaderParameter(shader, gl.COMPILE_STATUS))
            return `does not compile: ${gl.getShaderInfoLog(shader)}`;
        gl.attachShader(program, shader);
    }
    gl.linkProgram(program);
    if (gl.isContextLost())
        throw Error("the context was lost");
    return gl.getProgramParameter(program, gl.LINK_STATUS) ? "" : `does not link: ${gl.getProgramInfoLog(program)}`;
});"""


def chromiums_faults(browser, names):
    """Its log for each case, or OK."""
    limits = browser.run([], CONTEXTS + f"return [1, 2].map(n => {list(LEAST)}.map("
                         "name => contexts[n].getParameter(contexts[n]['MAX_' + name])));")
    room = {(webgl, what): limits[webgl - 1][i] - least[webgl - 1]
            for webgl in (1, 2) for i, (what, least) in enumerate(LEAST.items())}
    programs = []
    for name in names:
        webgl, (vertex, fragment) = int(name[0]), CASES[name].stages(room)
        programs.append([webgl, vertex or stage(webgl, False, ""), fragment])
    return dict(zip(names, browser.run([], f"{CONTEXTS} const programs = {json.dumps(programs)}; {LINK}")))


def test_each_verdict_is_the_one_that_is_listed_and_chromiums(browser):
    names = list(CASES)
    theirs = chromiums_faults(browser, names)
    assert {name: log for name, log in theirs.items()
            if ((log == OK) == (CASES[name].refusal == OK)) == bool(CASES[name].differs)} == {}
    assert portable_cases.wrong_verdicts(names) == {}
    print(f"{len(names)} programs, of which Chromium refuses {sum(log != OK for log in theirs.values())}; "
          f"{sum(bool(CASES[name].differs) for name in names)} differ for a stated reason")


def test_random_varyings_fit_just_when_chromium_can_pack_them(browser):
    names = portable_cases.add_random_varyings(int(os.environ.get("PACKINGS", 20)), seed=1)
    ours, theirs = portable_cases.faults(names), chromiums_faults(browser, names)
    assert 0.2 < sum(log == OK for log in theirs.values()) / len(names) < 0.8
    assert {name: (ours[name], theirs[name]) for name in names if (ours[name] == OK) != (theirs[name] == OK)} == {}
