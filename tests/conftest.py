"""Each test runs in an empty folder of its own, with no display."""
import signal

import pytest

from support import SPARKS, write

# A background job ignores SIGINT, and nohup SIGHUP. The program would inherit that, and outlast a test that ends it.
for number, handler in (signal.SIGINT, signal.default_int_handler), (signal.SIGHUP, signal.SIG_DFL):
    if signal.getsignal(number) == signal.SIG_IGN:
        signal.signal(number, handler)


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in "DISPLAY", "WAYLAND_DISPLAY", "GITHUB_ACTIONS":
        monkeypatch.delenv(name, raising=False)


@pytest.fixture
def sparks():
    return write("sparks.yaml", SPARKS)
