"""Unreliable senders and restarts: the daemon may believe nothing better than its newest report."""

import argparse
import asyncio
import logging
import tempfile
import time
from collections import Counter
from pathlib import Path

from tests.daemon.rig import Rig
from tests.daemon.unreliable import run_on_the_bench, run_through_mosquitto


async def through_mosquitto(seed: int, events: int) -> Counter[str]:
    with tempfile.TemporaryDirectory() as folder:
        rig = Rig(Path(folder))
        async with rig.stack:
            return await run_through_mosquitto(rig, seed, events, restarts=max(1, events // 10_000))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="5,000 events instead of 100,000")
    parser.add_argument("--seed", type=int, default=100)
    options = parser.parse_args()
    seed, events = options.seed, 5_000 if options.quick else 100_000
    logging.getLogger("lineup").addHandler(logging.NullHandler())
    columns = "events", "broker restarts", "daemon restarts", "checks"
    print("| Broker | Events | Broker restarts | Daemon restarts | Checks, all passed | Seconds |")
    print("|---|---|---|---|---|---|")
    for title, run in (
        ("Modelled", lambda: sum((run_on_the_bench(seed + n, events // 20) for n in range(20)), Counter())),
        ("Mosquitto", lambda: asyncio.run(through_mosquitto(seed, events))),
    ):
        began, counts = time.monotonic(), run()
        figures = " | ".join(f"{counts[column]:,}" for column in columns)
        print(f"| {title} | {figures} | {time.monotonic() - began:.0f} |", flush=True)


if __name__ == "__main__":
    main()
