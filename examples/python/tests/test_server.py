import http.client
import http.server
import json
import os
import threading
import unittest
from unittest import mock
from urllib.parse import urlsplit

from support import LAUNCHER, RULED, TOKEN, run_ids, server

import setlist


class FaultyProxy(http.server.BaseHTTPRequestHandler):
    """Passes requests on. Each takes one of `faults`: a status, or "drop" to lose the reply."""

    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def setup(self) -> None:
        super().setup()
        self.server.connections += 1

    def forward(self) -> None:
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        fault = self.server.faults.pop(0) if self.server.faults else None
        if isinstance(fault, int):
            status, data = fault, json.dumps({"detail": "not now"}).encode()
        else:
            upstream = http.client.HTTPConnection(urlsplit(server().url).netloc)
            upstream.request(self.command, self.path, body or None, dict(self.headers))
            reply = upstream.getresponse()
            status, data = reply.status, reply.read()
            upstream.close()
        if fault == "drop":
            self.close_connection = True
            return
        self.send_response_only(status)
        self.send_header("Content-Length", str(len(data)))
        self.end_headers()
        self.wfile.write(data)

    do_GET = do_POST = do_DELETE = forward


class RetryTest(unittest.TestCase):
    def setUp(self) -> None:
        self.proxy = http.server.ThreadingHTTPServer(("127.0.0.1", 0), FaultyProxy)
        self.proxy.faults, self.proxy.connections = [], 0
        threading.Thread(target=self.proxy.serve_forever, args=[0.01]).start()
        self.addCleanup(self.proxy.server_close)
        self.addCleanup(self.proxy.shutdown)
        self.url = f"http://127.0.0.1:{self.proxy.server_port}"

    def start(self, retry_seconds: float = 30) -> setlist.Env:
        found = setlist.Server(self.url, token=TOKEN, retry_seconds=retry_seconds)
        self.addCleanup(found.close)
        env = setlist.Env(RULED, server=found)
        self.addCleanup(env.close)
        env.reset()
        return env

    def test_one_connection_serves_a_run(self) -> None:
        env = self.start()
        env.step("a")
        self.assertRaises(setlist.BarredPick, env.step, "a")
        env.close()
        self.assertEqual(self.proxy.connections, 1)

    def test_a_request_whose_reply_is_lost_counts_once(self) -> None:
        env = self.start()
        before = len(run_ids())
        self.proxy.faults += ["drop", None, "drop"]
        env.reset()
        self.proxy.faults += ["drop", 429, 503, "drop"]
        seen, reward = env.step("b")

        self.assertEqual((seen.step, reward, env.result()["sequence"]), (1, 1.5, ["b"]))
        self.assertEqual((len(run_ids()), self.proxy.faults), (before, []))

    def test_a_pick_whose_reply_is_too_large_to_keep_is_observed_apart(self) -> None:
        env = self.start()
        self.proxy.faults.append(413)
        seen, reward = env.step("long")
        self.assertEqual((reward, list(seen.demands), seen.left), (0.5, ["ann", "cy"], ["bo"]))

    def test_retries_end(self) -> None:
        env = self.start(retry_seconds=0.05)
        self.proxy.faults += [503] * 100
        self.assertRaisesRegex(setlist.Refused, "not now", env.step, "a")
        self.proxy.faults[:] = ["drop"] * 100
        self.assertRaisesRegex(setlist.ServerLost, "cannot be reached", env.step, "a")


class ServerTest(unittest.TestCase):
    def test_a_server_is_found_through_the_environment(self) -> None:
        with mock.patch.dict(os.environ, SETLIST_URL=server().url, SETLIST_TOKEN=TOKEN):
            with setlist.Env(RULED) as env:
                self.assertEqual(env.reset().step, 0)
                self.assertIsNone(env.server.process)
            with setlist.Server(token="wrong") as refusing:
                self.assertRaisesRegex(setlist.Refused, "token", refusing.request, "GET", "/runs")

    def test_close_ends_a_started_server_and_its_loss_is_reported(self) -> None:
        with (
            setlist.Server(launcher=LAUNCHER) as started,
            setlist.Env(RULED, server=started) as env,
        ):
            env.reset()
            started.close()
            self.assertRaises(ProcessLookupError, os.kill, started.process.pid, 0)
            self.assertRaisesRegex(setlist.ServerLost, "has ended", env.step, "a")

    def test_a_server_that_cannot_start_says_why(self) -> None:
        with self.assertRaisesRegex(setlist.ServerLost, "missing is not a folder"):
            setlist.Server(launcher=LAUNCHER, data="missing")
        with self.assertRaisesRegex(setlist.ServerLost, "cannot start .*missing"):
            setlist.Server(launcher="missing")
        with self.assertRaisesRegex(setlist.ServerLost, "did not start: .*missing.jar"):
            setlist.Server(launcher="missing.jar")

    def test_a_bad_address_is_refused(self) -> None:
        for url in ("127.0.0.1:8080", "http://", "http://127.0.0.1:port", "http://[::1"):
            self.assertRaisesRegex(setlist.SetlistError, "not an address", setlist.Server, url)
