"""A server that this program starts."""

import importlib.metadata
import json
import os
import shutil
import subprocess
import tempfile
import weakref
from pathlib import Path
from typing import IO
from urllib.parse import urlsplit
from urllib.request import url2pathname

from .errors import ServerLost

STOP_SECONDS = 5
READY = "Setlist is at "


class ServerProcess:
    """Listens on a free port of loopback, and stores nothing. It ends with Python at the latest."""

    def __init__(
        self, launcher: str | Path | None, token: str | None, data: str | Path | None
    ) -> None:
        command = [*launch_command(launcher), "serve", "--host", "127.0.0.1", "--port", "0"]
        command += ["--store", "none", "--no-demo", *(["--data", str(data)] if data else [])]
        # Other users can read a command line, but not the environment.
        environment = os.environ | ({"SETLIST_TOKEN": token} if token else {})
        # A file, because a pipe that nobody reads would fill and block the server.
        with tempfile.TemporaryFile("a+", errors="replace") as log:
            try:
                self._process = subprocess.Popen(
                    command,
                    stdin=subprocess.DEVNULL,
                    stdout=subprocess.PIPE,
                    stderr=log,
                    env=environment,
                    text=True,
                )
            except OSError as cause:
                raise ServerLost(f"cannot start {command[0]}: {cause.strerror}") from None
            self.pid = self._process.pid
            self.stop = weakref.finalize(self, _stop, self._process)
            try:
                self.url = self._await_address(log)
            except BaseException:
                self.stop()
                raise

    def has_ended(self) -> bool:
        return self._process.poll() is not None

    def _await_address(self, log: IO[str]) -> str:
        for line in self._process.stdout or ():
            if line.startswith(READY):
                return line.removeprefix(READY).strip()
        log.seek(0)
        raise ServerLost(f"the server did not start: {log.read()[-2000:].strip()}")


def launch_command(launcher: str | Path | None = None) -> list[str]:
    """The command for a launcher or a jar: this one, SETLIST_LAUNCHER, or the checkout's."""
    chosen = launcher or os.environ.get("SETLIST_LAUNCHER") or _find_launcher()
    path = str(Path(chosen).expanduser().absolute())
    if path.endswith(".jar"):
        home = os.environ.get("JAVA_HOME")
        return [str(Path(home, "bin", "java")) if home else "java", "-jar", path]
    return [path]


def _find_launcher() -> str | Path:
    for project in [Path(__file__).resolve().parent.parent, *_installed_from()]:
        checkout = project.parent.parent
        if (checkout / "setlist").is_file() and (checkout / "pom.xml").is_file():
            return checkout / "setlist"
    on_path = shutil.which("setlist")
    if on_path is None:
        raise ServerLost(
            "found no Setlist to start: set SETLIST_LAUNCHER to a checkout's ./setlist or to the"
            " jar, or SETLIST_URL to a running server"
        )
    return on_path


def _installed_from() -> list[Path]:
    """The folder that pip installed this package from, which it records (PEP 610)."""
    try:
        record = importlib.metadata.distribution("setlist").read_text("direct_url.json")
    except importlib.metadata.PackageNotFoundError:
        return []
    origin = urlsplit(json.loads(record)["url"] if record else "")
    return [Path(url2pathname(origin.path))] if origin.scheme == "file" else []


def _stop(process: "subprocess.Popen[str]") -> None:
    with process:
        process.terminate()
        try:
            process.wait(STOP_SECONDS)
        except subprocess.TimeoutExpired:
            process.kill()
