"""Each test runs in an empty folder of its own, with no display."""
import pytest

from support import SPARKS, write


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in "DISPLAY", "WAYLAND_DISPLAY", "GITHUB_ACTIONS":
        monkeypatch.delenv(name, raising=False)


@pytest.fixture
def sparks():
    return write("sparks.yaml", SPARKS)
