"""Telemetry to advice through Mosquitto, beside a bare MQTT echo; and a flood of telemetry.

The broker, the daemon, the echo and this client are separate processes on loopback. Needs Linux.
"""

import argparse
import asyncio
import json
import random
import socket
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import paho.mqtt.client as mqtt

from lineup_models.broker import Broker
from lineup_models.connection import connect
from lineup_models.plant import Plant
from tests.daemon.rig import Mosquitto, offline_advice
from tests.ships import zonal_ship
from tests.support import LINEUP

PAUSE = 0.08
"""Before each timed message, so that the echo and the daemon both start from idle."""


async def echo(port: int) -> None:
    async with connect(Broker("127.0.0.1", port)) as client:
        await client.subscribe("echo/in", qos=1)
        async for message in client.messages:
            await client.publish("echo/out", message.payload, qos=1)


class Probe:
    """A lean, blocking client, so that its own time flatters neither side."""

    def __init__(self, port: int, plant: str) -> None:
        self.prefix = f"lineup/{plant}/"
        self.last: dict[str, tuple[float, bytes]] = {}
        self.searched = False
        self.client = mqtt.Client(mqtt.CallbackAPIVersion.VERSION2)
        self.client.on_message = self._receive
        self.client.connect("127.0.0.1", port)
        self.client.socket().setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.client.subscribe(
            [
                (topic, 1)
                for topic in (
                    "echo/out",
                    self.prefix + "advice",
                    self.prefix + "status",
                    self.prefix + "outlook",
                )
            ]
        )

    def _receive(self, client: mqtt.Client, userdata: object, message: mqtt.MQTTMessage) -> None:
        self.last[message.topic.removeprefix(self.prefix)] = time.perf_counter(), message.payload
        self.searched |= b'"planning":true' in message.payload[:300]

    def document(self, name: str) -> dict[str, Any]:
        return json.loads(self.last[name][1]) if name in self.last else {}

    def until(self, condition: Callable[[], object], patience: float = 900) -> None:
        deadline = time.monotonic() + patience
        while not condition():
            if time.monotonic() > deadline:
                raise SystemExit(f"gave up waiting; the status is {self.document('status')}")
            self.client.loop(0.01)

    def idle(self, seconds: float) -> None:
        end = time.monotonic() + seconds
        self.until(lambda: time.monotonic() >= end)

    def round_trip(self, topic: str, payload: object, answer: str) -> float:
        """Milliseconds until the answer."""
        self.last.pop(answer, None)
        self.searched, data = False, json.dumps(payload)
        began = time.perf_counter()
        self.client.publish(topic, data, qos=1)
        self.until(lambda: answer in self.last)
        return 1000 * (self.last[answer][0] - began)

    def report(self, reports: dict[str, dict[str, str]]) -> float:
        if len(reports) > 1:
            return self.round_trip(self.prefix + "state", {"components": reports}, "advice")
        ((name, report),) = reports.items()
        return self.round_trip(f"{self.prefix}state/{name}", report, "advice")

    def settle(self) -> None:
        """Until the advice is current and the look-ahead is done."""
        self.last.pop("status", None)
        self.until(
            lambda: (
                (status := self.document("status"))
                and status["online"]
                and not status["planning"]
                and not status["looking_ahead"]
            )
        )


@contextmanager
def process(*command: object) -> Iterator[subprocess.Popen[bytes]]:
    with subprocess.Popen([str(part) for part in command], stderr=subprocess.DEVNULL) as running:
        try:
            yield running
        finally:
            running.terminate()


def normal_reports(plant: Plant) -> dict[str, dict[str, str]]:
    return {
        name: {"health": "ok"} | ({"position": part.normally} if part.switch else {})
        for name, part in plant.components.items()
    }


def row(title: str, times: list[float], echoes: list[float]) -> str:
    if not times:
        return f"| {title} | 0 | | | | |"
    median, tail = statistics.median(times), sorted(times)[round(0.99 * (len(times) - 1))]
    ratio = median / statistics.median(echoes)
    return f"| {title} | {len(times)} | {median:.2f} | {tail:.2f} | {max(times):.2f} | {ratio:.1f} |"


def latencies(probe: Probe, plant: Plant, singles: int, pairs: int, suffix: str) -> Iterator[str]:
    chance, names = random.Random(1), list(plant.components)
    echoes, foreseen, missed, double = [], [], [], []

    def repair(failed: list[str]) -> None:
        probe.report({name: {"health": "ok"} for name in failed})
        if probe.document("advice")["steps"]:
            raise SystemExit(f"the plant did not come back after {failed}")
        probe.idle(PAUSE)

    for name in chance.sample(names, min(singles, len(names))):
        probe.idle(PAUSE)
        echoes.append(probe.round_trip("echo/in", {"health": "failed"}, "echo/out"))
        probe.idle(PAUSE)
        taken = probe.report({name: {"health": "failed"}})
        (missed if probe.searched else foreseen).append(taken)
        repair([name])
    drawn = chance.sample(names, 2 * pairs)  # Each once, or the daemon would see chatter.
    for failed in map(list, zip(drawn[::2], drawn[1::2], strict=True)):
        double.append(probe.report({name: {"health": "failed"} for name in failed}))
        repair(failed)
    yield row(f"Bare echo{suffix}", echoes, echoes)
    yield row(f"Foreseen failure{suffix}", foreseen, echoes)
    if missed:
        yield row(f"Single failure, not foreseen{suffix}", missed, echoes)
    if double:
        yield row(f"Unforeseen: two failures at once{suffix}", double, echoes)


def megabytes(pid: int) -> float:
    return int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * 4096 / 1e6


def cpu_seconds(pid: int) -> float:
    return sum(map(int, Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[11:13])) / 100


def flood(probe: Probe, plant: Plant, pid: int, rate: int, seconds: float) -> Iterator[str]:
    """Every component reports in turn. Ten times a second a load fails or mends, and one signal chatters."""
    chance, reports = random.Random(2), normal_reports(plant)
    names, loads = list(reports), [name for name in plant.elements if name.startswith(("HOTEL", "RADAR"))]
    probe.settle()
    received, cpu, memory = probe.document("status")["received"], cpu_seconds(pid), []

    def send(name: str, health: str | None = None) -> None:
        reports[name]["health"] = health or reports[name]["health"]
        probe.client.publish(f"{probe.prefix}state/{name}", json.dumps(reports[name] | {"ts": time.time()}))

    total, began = int(rate * seconds), time.monotonic()
    for number in range(total - 2):
        if number % (rate // 10) == 0:
            send(chance.choice(loads), chance.choice(("ok", "failed")))
        elif number % 50 == 1:
            send("EDG", "failed" if number % 100 == 1 else "ok")
        else:
            send(names[number % len(names)])
        if number % 25 == 0:
            probe.client.loop(0)
            time.sleep(max(0, began + number / rate - time.monotonic()))
        if number % (total // 4) == total // 4 - 3:
            memory.append(megabytes(pid))
    send("EDG", "ok")
    send("GEN1", "failed")
    ended = time.monotonic()
    busy = (cpu_seconds(pid) - cpu) / (ended - began)
    probe.until(lambda: probe.document("status")["received"] - received >= total, 60)
    backlog = time.monotonic() - ended
    probe.idle(4)  # A chattering signal is held for three seconds.
    probe.until(lambda: not probe.document("status")["planning"])
    advice, expected = probe.document("advice"), offline_advice(plant, reports)
    right = all(advice[key] == expected[key] for key in ("met", "lost", "met_now", "stopped"))
    right &= len(advice["steps"]) == len(expected["steps"])
    yield "| Messages | A second | All read within, s | Final state | Daemon CPU | Memory by quarters, MB |"
    yield "|---|---|---|---|---|---|"
    yield (
        f"| {total:,} | {total / (ended - began):,.0f} | {backlog:.1f} | {'right' if right else 'WRONG'} "
        f"| {busy:.0%} | {', '.join(f'{size:.0f}' for size in memory)} |"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="a small ship and a short flood")
    parser.add_argument("--echo", type=int, metavar="PORT", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.echo:
        return asyncio.run(echo(options.echo))

    document = zonal_ship(4 if options.quick else 12)
    plant = Plant.model_validate(document)
    print(f"{plant.name}: {len(plant.components)} components\n")
    print("| Round trip | Trials | Median, ms | 99th percentile, ms | Slowest, ms | Median / echo |")
    print("|---|---|---|---|---|---|")
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        (folder / "plant.json").write_text(json.dumps(document))
        (folder / "settings.json").write_text(json.dumps({"heartbeat": 1}))
        server = Mosquitto(folder)
        stack.callback(server.kill)
        asyncio.run(server.start())
        stack.enter_context(process(sys.executable, "-m", "benchmarks.daemon", "--echo", server.port))
        probe = Probe(server.port, plant.name)
        serve = (
            LINEUP,
            "serve",
            folder / "plant.json",
            "--broker",
            server.broker.url,
            "--config",
            folder / "settings.json",
        )
        singles, pairs = (30, 5) if options.quick else (200, 100)
        for journal in ((), ("--journal", folder / "journal.sqlite")):
            with process(*serve, *journal) as daemon:
                probe.settle()
                probe.report(normal_reports(plant))
                probe.settle()
                for line in latencies(
                    probe, plant, singles, 0 if journal else pairs, ", with a journal" if journal else ""
                ):
                    print(line, flush=True)
                if journal:
                    print("", *flood(probe, plant, daemon.pid, 5000, 4 if options.quick else 60), sep="\n")
            probe.idle(0.2)
    return None


if __name__ == "__main__":
    main()
