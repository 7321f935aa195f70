"""One HTTP connection to a server, with safe retries."""

import http.client
import json
import threading
import time
import uuid
from collections.abc import Callable
from typing import Any
from urllib.parse import urlsplit

from .errors import Refused, ServerLost, SetlistError

REPLY_SECONDS = 120
FIRST_PAUSE_SECONDS = 0.02
MAX_PAUSE_SECONDS = 1.0
TEMPORARY = {429, 502, 503, 504}


class Connection:
    """Sends requests one at a time, from any thread.

    A request that fails in transit, or meets a busy server, is sent again for `retry_seconds`,
    unless `has_ended` says that the server is gone for good.
    """

    def __init__(
        self, url: str, token: str | None, retry_seconds: float, has_ended: Callable[[], bool]
    ) -> None:
        kinds = {"http": http.client.HTTPConnection, "https": http.client.HTTPSConnection}
        try:
            parts = urlsplit(url)
            if parts.scheme not in kinds or not parts.hostname or parts.port == 0:
                raise ValueError
            self._http = kinds[parts.scheme](parts.netloc, timeout=REPLY_SECONDS)
        except (ValueError, http.client.InvalidURL):
            raise SetlistError(f"{url!r} is not an address like http://127.0.0.1:8080") from None
        self._url = url
        self._prefix = parts.path.rstrip("/") + "/api/v1"
        self._headers = {"Authorization": f"Bearer {token}"} if token else {}
        self._retry_seconds = retry_seconds
        self._has_ended = has_ended
        self._reached = False
        self._lock = threading.Lock()

    def send(self, method: str, path: str, body: bytes | None, content_type: str) -> Any:
        """Returns the reply's JSON, or None if it has no body."""
        headers = dict(self._headers)
        if method == "POST":
            # With a key, the server applies the request once, however often it is sent.
            headers |= {"Idempotency-Key": uuid.uuid4().hex, "Content-Type": content_type}
        deadline = None
        pause = FIRST_PAUSE_SECONDS
        while True:
            failure: SetlistError
            try:
                status, wait, data = self._exchange(method, path, body, headers)
            except (OSError, http.client.HTTPException) as cause:
                if self._has_ended():
                    raise ServerLost(f"the server at {self._url} has ended") from None
                wait = 0
                failure = ServerLost(f"the server at {self._url} cannot be reached: {cause}")
                if not self._reached:  # The address may be wrong.
                    raise failure from None
            else:
                self._reached = True
                if status < 300:
                    return self._parse(data) if data else None
                failure = self._refusal(status, data)
                if status not in TEMPORARY:
                    raise failure
            now = time.monotonic()
            deadline = deadline or now + self._retry_seconds
            if now >= deadline:
                raise failure
            time.sleep(min(max(pause, wait), deadline - now))
            pause = min(2 * pause, MAX_PAUSE_SECONDS)

    def close(self) -> None:
        self._http.close()

    def _exchange(
        self, method: str, path: str, body: bytes | None, headers: dict[str, str]
    ) -> tuple[int, int, bytes]:
        with self._lock:
            try:
                self._http.request(method, self._prefix + path, body, headers)
                reply = self._http.getresponse()
                wait = reply.getheader("Retry-After", "")
                return reply.status, int(wait) if wait.isdecimal() else 0, reply.read()
            except BaseException:
                # After Ctrl-C too: the next request must not read this one's reply.
                self._http.close()
                raise

    def _parse(self, data: bytes) -> Any:
        try:
            return json.loads(data)
        except ValueError:
            raise SetlistError(f"{self._url} does not reply as a Setlist server does") from None

    def _refusal(self, status: int, data: bytes) -> Refused:
        try:
            return Refused(status, json.loads(data)["detail"])
        except (ValueError, KeyError, TypeError):
            return Refused(status, f"{self._url} replied {status}, and not as Setlist does")
