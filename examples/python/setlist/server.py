"""A server, found or started, and the requests that start and delete its runs."""

import contextlib
import json
import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

from .connection import Connection
from .errors import Refused, ServerLost, SetlistError
from .process import ServerProcess

Scenario = str | Path | Mapping[str, Any]
"""A bundled simulation's name, a scenario file, a table, or a scenario's fields."""

_JSON = "application/json"
_YAML = "application/yaml"
_TYPES = {".json": _JSON, ".yaml": _YAML, ".yml": _YAML}


class Server:
    """The server at `url` or SETLIST_URL. With neither, it starts one, which `close` ends.

    Args:
        token: The server's token; SETLIST_TOKEN by default.
        launcher: The launcher or jar to start; by default SETLIST_LAUNCHER, or else the launcher
            of the checkout that this package came from. Giving one overrides SETLIST_URL.
        data: The folder that a started server may read data files from.
        retry_seconds: For how long a request is sent again while the server is busy or away.
    """

    def __init__(
        self,
        url: str | None = None,
        *,
        token: str | None = None,
        launcher: str | Path | None = None,
        data: str | Path | None = None,
        retry_seconds: float = 30,
    ) -> None:
        token = token or os.environ.get("SETLIST_TOKEN")
        url = url or (None if launcher else os.environ.get("SETLIST_URL"))
        process = None
        if not url:
            process = ServerProcess(launcher, token, data)
            url = process.url
        elif launcher or data:
            raise SetlistError(f"launcher and data are for starting a server, and {url} is given")
        self.url = url.rstrip("/")
        self.process = process
        has_ended = process.has_ended if process else lambda: False
        self._connection = Connection(self.url, token, retry_seconds, has_ended)

    def request(self, method: str, path: str, body: object = None) -> Any:
        """Sends JSON to any route under /api/v1, and returns the JSON of the reply."""
        data = None if body is None else json.dumps(body).encode()
        return self._connection.send(method, path, data, _JSON)

    def start_run(self, scenario: Scenario, settings: Mapping[str, Any]) -> dict[str, Any]:
        """Starts the scenario with these fields changed, and returns the run's status."""
        changes = [
            ("set", f"{field}={value if isinstance(value, str) else json.dumps(value)}")
            for field, value in settings.items()
        ]
        status: dict[str, Any] = self._connection.send(
            "POST", f"/runs?{urlencode(changes)}", *self._document(scenario)
        )
        return status

    def delete_run(self, run: str) -> None:
        """Deletes the run, unless it or the server is gone."""
        try:
            self.request("DELETE", f"/runs/{run}")
        except ServerLost:
            pass
        except Refused as refusal:
            if refusal.status != 404:
                raise

    def close(self) -> None:
        self._connection.close()
        if self.process:
            self.process.stop()

    def __enter__(self) -> "Server":
        return self

    def __exit__(self, *failure: object) -> None:
        self.close()

    def _document(self, scenario: Scenario) -> tuple[bytes, str]:
        if isinstance(scenario, Mapping):
            return json.dumps(dict(scenario)).encode(), _JSON
        path = Path(scenario)
        if path.is_file():
            # The server tells the formats of tables apart by their contents.
            return path.read_bytes(), _TYPES.get(path.suffix.lower(), "text/csv")
        bundled = {one["name"]: one["yaml"] for one in self.request("GET", "/simulations")}
        if scenario not in bundled:
            names = ", ".join(bundled)
            raise SetlistError(f"{scenario} is no file, and no bundled simulation ({names})")
        return bundled[scenario].encode(), _YAML


@contextlib.contextmanager
def using(server: Server | str | None) -> Iterator[Server]:
    """The caller's server, which stays open, or a new one for this block."""
    if isinstance(server, Server):
        yield server
    else:
        with Server(server) as own:
            yield own
