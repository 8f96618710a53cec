"""Headless Chromium, looking at the test's own folder through a server on the loopback address."""
import base64
import functools
import http.server
import io
import os
import shutil
import threading

import pytest
from selenium import webdriver
from selenium.webdriver.chrome.service import Service

from support import pixels, write

FLAGS = """--headless --use-angle=swiftshader --enable-unsafe-swiftshader --window-size=1280,900 --disable-quic
--no-first-run --disable-background-networking --disable-component-update --disable-sync""".split()


class QuietHandler(http.server.SimpleHTTPRequestHandler):
    def log_message(self, *arguments):
        pass


class Browser:
    def __init__(self, driver, port):
        self.driver, self.port = driver, port

    def open(self, path):
        self.driver.get(f"http://127.0.0.1:{self.port}/{path}")
        return self.driver

    def run(self, libraries, script):
        """Runs the body of an async function in a page that has loaded the libraries."""
        tags = "".join(f'<script src="node_modules/{library}"></script>' for library in libraries)
        self.open(write("page.html", f'<!DOCTYPE html><meta charset="utf-8"><canvas id="canvas"></canvas>{tags}'))
        result = self.driver.execute_async_script(
            f"(async () => {{ {script} }})().then(value => arguments[0]({{value}}),"
            " error => arguments[0]({error: String(error.stack ?? error)}))")
        assert "error" not in result, result["error"]
        return result["value"]


def pixels_of_url(url):
    return pixels(io.BytesIO(base64.b64decode(url.partition(",")[2])))


def start_chromium():
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in FLAGS + ["--no-sandbox"] * (os.geteuid() == 0):
        options.add_argument(flag)
    driver = webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)
    driver.set_script_timeout(60)
    return driver


@pytest.fixture(name="chromium", scope="module")
def chromium_fixture():
    """One for each file, since starting it takes longer than a test does."""
    with start_chromium() as driver:
        yield driver


@pytest.fixture(name="browser")
def browser_fixture(tmp_path, chromium):
    (tmp_path / "node_modules").symlink_to(os.environ["NODE_MODULES"])
    server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), functools.partial(QuietHandler, directory=tmp_path))
    threading.Thread(target=server.serve_forever, daemon=True).start()
    yield Browser(chromium, server.server_port)
    chromium.get("about:blank")  # or the page would go on drawing
    chromium.get_log("browser")  # which empties it for the next test
    server.shutdown()
