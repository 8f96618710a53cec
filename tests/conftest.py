"""Each test runs in an empty folder of its own, with no display. Some get a marker here, by rule."""
import collections
import inspect
import re
import signal

import pytest

from support import SPARKS, write

QUICK_TESTS_IN_A_FILE = 3
EXPECTS_A_REFUSAL = re.compile(r"\bcode=[23]\b")

# A background job ignores SIGINT, and nohup SIGHUP. The program would inherit that, and outlast a test that ends it.
for number, handler in (signal.SIGINT, signal.default_int_handler), (signal.SIGHUP, signal.SIG_DFL):
    if signal.getsignal(number) == signal.SIG_IGN:
        signal.signal(number, handler)


@pytest.hookimpl(tryfirst=True)  # before -m picks by the markers
def pytest_collection_modifyitems(items):
    quick = collections.defaultdict(set)
    for item in items:
        chosen = quick[item.path]
        if len(chosen) < QUICK_TESTS_IN_A_FILE and item.function not in chosen and not item.get_closest_marker("slow"):
            chosen.add(item.function)
            item.add_marker("quick")
        if EXPECTS_A_REFUSAL.search(inspect.getsource(item.function)):
            item.add_marker("refusal")


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in "DISPLAY", "WAYLAND_DISPLAY", "GITHUB_ACTIONS":
        monkeypatch.delenv(name, raising=False)


@pytest.fixture
def sparks():
    return write("sparks.yaml", SPARKS)
