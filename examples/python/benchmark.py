"""Measures picks a second on loopback, with 50 demands present and no store: `./bench python`."""

import os
import random
import statistics
import time
from pathlib import Path
from typing import Any

import setlist

PRESENT = 50
ITEMS = 1000
WARM_UPS = 4
ROUNDS = 5
PICKS_PER_ROUND = 5000


def scenario(picks: int) -> dict[str, Any]:
    """One demand arrives and one leaves at each step, and each likes 20 items."""
    lots = random.Random(1)
    items = [f"item-{number}" for number in range(ITEMS)]
    demands = [
        {
            "id": f"demand-{number}",
            "arrival": number,
            "budget": PRESENT,
            "utility": {"type": "likes", "items": lots.sample(items, 20)},
        }
        for number in range(picks + PRESENT)
    ]
    return {"items": items, "demands": demands, "feedback": True}


def processor_seconds(server: setlist.Server) -> float:
    """The processor time of a started server, or NaN where there is no /proc."""
    if server.process is None or not Path("/proc/self/stat").exists():
        return float("nan")
    fields = Path(f"/proc/{server.process.pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def measure(server: setlist.Server, picks: int) -> list[float]:
    """The seconds for each pick: by the clock, and of the client's and the server's processor."""
    with setlist.Env(scenario(picks), server=server) as env:
        seen = env.reset()
        while len(seen.demands) < PRESENT:
            seen, _ = env.step(None)
        start = time.perf_counter(), time.process_time(), processor_seconds(server)
        for _ in range(picks):
            seen, _ = env.step(seen.candidates[0].item)
            if len(seen.demands) != PRESENT:
                raise AssertionError(f"{len(seen.demands)} demands are present at {seen.step}")
        end = time.perf_counter(), time.process_time(), processor_seconds(server)
    return [(after - before) / picks for before, after in zip(start, end, strict=True)]


def main() -> None:
    os.environ.pop("SETLIST_URL", None)
    with setlist.Server() as server:
        rounds = [measure(server, PICKS_PER_ROUND) for _ in range(WARM_UPS + ROUNDS)]
    warm = [statistics.median(column) for column in zip(*rounds[WARM_UPS:], strict=True)]
    for label, (clock, client, served) in (("first round", rounds[0]), ("warm", warm)):
        print(
            f"  {label:<28} {1 / clock:,.0f} picks a second; processor time for each:"
            f" client {1000 * client:.2f} ms, server {1000 * served:.2f} ms"
        )


if __name__ == "__main__":
    main()
