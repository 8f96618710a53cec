"""A running `emberbake preview`, for the tests and the benchmark."""
import http.client
import json
import os
import re
import signal
import subprocess
import tempfile
import time
from pathlib import Path
from urllib.parse import urlencode

from processes import PATIENCE, children_of


class Preview:
    def __init__(self, program, *arguments, env=None):
        self.log = tempfile.NamedTemporaryFile("r")
        with open(self.log.name, "a") as log:
            self.process = subprocess.Popen([program, "preview", *map(str, arguments)], stdout=subprocess.PIPE,
                                            stderr=log, text=True, env={**os.environ, **(env or {})})
        self.address = self.process.stdout.readline().strip()
        parts = re.fullmatch(r"http://127\.0\.0\.1:(\d+)/([0-9a-f]{32})/", self.address)
        assert parts, self.address + self.messages()
        self.port, self.token = int(parts[1]), parts[2]

    def __enter__(self):
        return self

    def __exit__(self, *failure):
        was_running = self.process.poll() is None
        self.process.terminate()
        try:
            self.process.wait(PATIENCE)
        finally:
            self.process.kill()
        self.process.stdout.close()
        messages = self.messages()
        self.log.close()
        assert not was_running or self.process.returncode == -signal.SIGTERM, messages
        assert "Sanitizer" not in messages and "runtime error" not in messages, messages

    def messages(self):
        return Path(self.log.name).read_text()

    def workers(self):
        return children_of(self.process.pid)

    def send(self, path, method="GET", **options):
        """Starts a request. A path with no slash in front is under the token."""
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)
        connection.request(method, path if path.startswith("/") else f"/{self.token}/{path}", **options)
        return connection

    @staticmethod
    def receive(connection):
        response = connection.getresponse()
        response.body = response.read()
        connection.close()
        return response

    def request(self, path, **options):
        return self.receive(self.send(path, **options))

    def get(self, path, query=None, status=200):
        response = self.request(f"{path}?{urlencode(query)}" if query else path)
        assert response.status == status, response.body[:2000]
        return response.body

    def frame(self, number, query=None):
        return self.get(f"frame/{number}.png", query)

    def states(self, query=None):
        """Each state in turn, as the page gets them."""
        seen = ""
        deadline = time.monotonic() + PATIENCE
        while time.monotonic() < deadline:
            state = json.loads(self.get("state", {**(query or {}), "seen": seen}))
            seen = f"{state['run']}.{state['revision']}"
            yield state
        raise TimeoutError(state)

    def state_when(self, condition, query=None):
        return next(state for state in self.states(query) if condition(state))

    def finish(self, query=None):
        """Waits until every frame is final."""
        return self.state_when(lambda state: set(state["pictures"]) == {"F"}, query)
