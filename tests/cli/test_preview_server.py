"""The preview as a server: whom it answers, what it refuses, and what it survives."""
import contextlib
import io
import os
import re
import signal
import socket
from pathlib import Path

import pytest

from previews import Preview
from processes import PATIENCE, is_running, wait_until
from support import NO_DRIVER, PROGRAM, ROOT, SPARKS, pixels, run, save, write

pytestmark = pytest.mark.files

# Some versions of llvmpipe end a loop after 65,535 turns, so it takes a large picture and a heavy body too.
ENDLESS = """{size: [1024, 1024], frames: 2, passes: [{shader: {fragment: {text: "precision highp float;
  void main() { vec4 x = gl_FragCoord; while (x.x < 1e9) x = sin(cos(sin(cos(x.yzwx)))); gl_FragColor = x; }"}}}]}"""
RED = '{size: [8, 8], frames: 2, background: red, emitters: [{rate: 0}]}'


def is_red(response):
    assert response.status == 200, response.body
    return pixels(io.BytesIO(response.body))[0, 0].tolist() == [255, 0, 0, 255]


def wait_for_drawing(preview):
    preview.state_when(lambda state: state["scene"] and state["scene"]["width"] == 1024)


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    folder = tmp_path_factory.mktemp("served")
    write(folder / "secret.txt", "secret")
    save(folder / "dot.png", [[[255] * 4]])
    save(folder / "other.png", [[[255, 0, 0, 255]]])
    write(folder / "a.yaml", SPARKS.replace("0.7", "$size").replace('"#ffb050"', "$tint") + """\
    sprite: {texture: $picture}
params: {picture: dot.png, size: {value: 1, max: 2}, tint: red}
""")
    with Preview(PROGRAM, folder / "a.yaml") as preview:
        preview.folder = folder
        yield preview


def test_it_listens_on_the_loopback_address_alone(shared):
    listening = [fields[1] for name in ("tcp", "tcp6") if (table := Path("/proc/net", name)).exists()
                 for fields in map(str.split, table.read_text().splitlines()[1:]) if fields[3] == "0A"]
    assert [address for address in listening if address.endswith(f":{shared.port:04X}")] == [
        f"0100007F:{shared.port:04X}"]


def test_it_wants_the_whole_token(shared):
    token = shared.token
    flipped = "1" if token[-1] == "0" else "0"
    for start in "", f"/{token[:-1]}", f"/{token[:-1]}{flipped}", f"/{token}0", f"/x/{token}", "/" + "0" * 32:
        for rest in "/", "/frame/0.png", "/state", "/main.js":
            response = shared.request(start + rest)
            assert response.status == 403 and token.encode() not in response.body
    assert shared.request(f"/{token}").headers["Location"] == f"/{token}/"


def test_it_wants_a_loopback_host_on_any_port(shared):
    for host in "127.0.0.1:9", f"localhost:{shared.port}", "LocalHost", "[::1]:8400":
        assert shared.request("", headers={"Host": host}).status == 200, host
    for host in (f"example.test:{shared.port}", "localhost.example.test", "127.0.0.1.example.test:80", "127.0.0.10", "",
                 "localhost:80@example.test", "localhost:"):
        assert shared.request("", headers={"Host": host}).status == 403, host
    with socket.create_connection(("127.0.0.1", shared.port)) as client:
        client.sendall(f"GET /{shared.token}/ HTTP/1.0\r\n\r\n".encode())
        assert b" 403 " in client.recv(100)


def test_the_page_is_compiled_in_and_loads_nothing_else(shared):
    for part in (ROOT / "pages" / "live").iterdir():
        response = shared.request("" if part.name == "index.html" else part.name)
        assert response.body == part.read_bytes()
        assert re.findall(rb"https?://[^\s\"]*", response.body) in ([], [b"http://www.w3.org/2000/svg"])
    policy = shared.request("").headers["Content-Security-Policy"]
    assert "default-src 'none'" in policy and set(re.findall(r" ('\S+?'|\S+:\S*|\*)", policy)) == {"'none'", "'self'"}


def test_it_serves_no_file_from_disk(shared):
    for path in ("a.yaml", "dot.png", "secret.txt", "../secret.txt", "%2e%2e/report.html", "frame/../dot.png",
                 f"./{shared.folder}/secret.txt", "frame/-1.png", "frame/1.5.png", "frame/99999999999999999999.png",
                 "frame/.png", "run/1/999.png", "run/999/0.png"):
        assert shared.request(path).status == 404, path


@pytest.mark.parametrize("query", [
    "params.picture=other.png", "params.picture=1", "params.size=other.png", "params.size=%23ff0000",
    "params.tint=other", "params.size.max=9", "params.nothing=1", "params.size=1%0Aseed%3D2", "params.size=1%00",
    "params.size=%7Btexture:%20other.png%7D", "set=background_image%3Dother.png", "background_image=other.png",
    "output=x", "variant=--shaders", "variant=all", "variant=a,b", "seed=-1", "seed=1..2", "seed=2147483648",
    "seed=1&seed=2", "map=motion", "channels=x", "solo=emitters.nobody", "solo=gas"])
def test_a_query_can_choose_only_what_the_scene_declares(shared, query):
    assert shared.request(f"frame/0.png?{query}").status == 400
    assert sorted(os.listdir(shared.folder)) == ["a.yaml", "dot.png", "other.png", "secret.txt"]


def test_a_value_out_of_range_gets_the_scenes_own_message(shared):
    assert b"it must be 2 or less" in shared.get("frame/0.png", {"params.size": 3}, status=422)


def test_requests_are_limited_in_size_and_method(shared):
    assert shared.request("state?" + "x" * 40000).status == 414
    assert shared.request("", headers={"X-Long": "x" * 40000}).status == 431
    assert shared.request("", headers={"Content-Length": "1000000000"}).status == 413
    assert shared.request("", headers={"Transfer-Encoding": "chunked"}).status == 413
    for method in "POST", "PUT", "DELETE":
        assert shared.request("a.yaml", method=method).status == 405
    head = shared.request("frame/0.png", method="HEAD")
    assert head.body == b"" and int(head.headers["Content-Length"]) == len(shared.frame(0))


def test_connections_past_the_limit_wait_their_turn():
    with Preview(PROGRAM, write("a.yaml", RED)) as preview:
        def sockets():
            """The server also has a file open for a moment whenever it looks for a save."""
            return sum(link.is_socket() for link in Path(f"/proc/{preview.process.pid}/fd").iterdir())

        before = sockets()
        idle = [socket.create_connection(("127.0.0.1", preview.port)) for _ in range(150)]
        last = preview.send("frame/0.png")
        wait_until(lambda: sockets() >= before + 128)
        assert sockets() == before + 128
        for connection in idle:
            connection.close()
        assert is_red(preview.receive(last))

        # So does one that a page has given up on.
        state = preview.finish()
        abandoned = preview.send(f"state?seen={state['run']}.{state['revision']}")
        abandoned.close()
        wait_until(lambda: sockets() == before)


def test_an_endless_shader_costs_only_its_own_render():
    with Preview(PROGRAM, write("a.yaml", ENDLESS)) as preview:
        first_workers = preview.workers()
        waiting = preview.send("frame/0.png")
        wait_for_drawing(preview)
        assert preview.request("").status == 200
        write("a.yaml", RED)
        assert is_red(preview.receive(waiting))
        assert len(preview.workers()) == len(first_workers) == 2


def test_a_render_that_makes_no_progress_is_stopped():
    with Preview(PROGRAM, write("a.yaml", ENDLESS), "--timeout", 0.5) as preview:
        first_workers = preview.workers()
        assert b"frame 0 made no progress in 0.5 s" in preview.get("frame/0.png", status=500)
        assert not all(map(is_running, first_workers))


def test_a_long_simulation_shows_its_progress_and_yields_to_a_save():
    with Preview(PROGRAM, write("a.yaml", "{warmup: 9000, step_rate: 1000, emitters: [{rate: 1000}]}")) as preview:
        preview.state_when(lambda state: state["activity"] == "simulating")
        write("a.yaml", RED)
        assert is_red(preview.request("frame/1.png"))


def test_a_crash_costs_only_its_own_render():
    with Preview(PROGRAM, write("a.yaml", ENDLESS)) as preview:
        def crash_and_see():
            for worker in preview.workers():
                with contextlib.suppress(ProcessLookupError):  # the last round's may only now have gone
                    os.kill(worker, signal.SIGKILL)
            return next(preview.states())["error"]

        assert "the render crashed at frame 0 (Killed)" in wait_until(crash_and_see)
        assert b"crashed" in preview.get("frame/0.png", status=500)
        write("a.yaml", RED)
        assert is_red(preview.request("frame/0.png"))


def test_the_frames_before_a_failure_are_still_served():
    write("a.yaml", """{size: [8, 8], frames: 30, background: red,
                        emitters: [{rate: 9, start: 0.5, speed: 1, forces: [{type: drag, coefficient: 1e6}]}]}""")
    message = run("render", "a.yaml", "--range", 29, "-o", "out", code=2).stderr.splitlines()[-1]
    with Preview(PROGRAM, "a.yaml") as preview:
        assert preview.get("frame/29.png", status=422).decode().strip() == message
        assert is_red(preview.request("frame/3.png"))


@pytest.fixture
def port():
    """A socket that is bound and does not listen keeps the system from giving its port to another test."""
    with socket.socket() as holder:
        holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        holder.bind(("127.0.0.1", 0))
        yield holder.getsockname()[1]


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_no_worker_outlives_it_and_its_port_is_free_at_once(ending, port):
    with Preview(PROGRAM, write("a.yaml", ENDLESS), "--port", port) as preview:
        waiting = preview.send("frame/0.png")
        wait_for_drawing(preview)
        workers = preview.workers()
        preview.process.send_signal(ending)
        assert preview.process.wait(PATIENCE) == -ending and preview.messages() == ""
        wait_until(lambda: not any(map(is_running, workers)))
        waiting.close()
    with Preview(PROGRAM, write("a.yaml", RED), "--port", port) as again:
        assert again.port == preview.port and again.token != preview.token


def test_what_cannot_be_mended_by_a_save_stops_it_at_once(sparks, shared):
    for arguments, code, message in [
            (["nothing.yaml"], 2, "nothing.yaml: there is no such file"), (["."], 2, "give the scene's file"),
            ([sparks, "--variant", "all"], 2, "one at a time"), ([sparks, sparks], 2, "too many"),
            ([sparks, "--port", shared.port], 3, f"127.0.0.1:{shared.port}: Address already in use")]:
        result = run("preview", *arguments, code=code)
        assert message in result.stderr and result.stdout == ""
    result = run("preview", sparks, code=3, env=NO_DRIVER)
    assert "libegl-mesa0" in result.stderr and result.stdout == ""
