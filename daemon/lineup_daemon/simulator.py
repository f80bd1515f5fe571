"""Plays a plant over MQTT, and the operator who carries out the advice."""

import asyncio
import logging
import time
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import aiomqtt
from pydantic import ValidationError
from pydantic_core import to_json

from lineup_daemon.tasks import Background, first_of
from lineup_models.advice import Advice, Step
from lineup_models.broker import Broker, BrokerError, BrokerRefusal
from lineup_models.connection import backoff, connect, until_lost
from lineup_models.fields import Position
from lineup_models.messages import Status, Topics, View
from lineup_models.plant import Plant
from lineup_models.reports import reported_values
from lineup_models.telemetry import Health, PlantState, Report

log = logging.getLogger("lineup")

_KEEP_ALIVE = 10.0
_OVERRULED = 4.0
"""A daemon that still believes otherwise after so many seconds has it from another source."""


class Simulator(Background):
    """Use it as `async with Simulator(plant, broker) as simulator`.

    The whole state goes out as one retained batch. Each report carries the time of its own last change,
    so sending it again undoes nothing that someone else has reported since.
    """

    def __init__(self, plant: Plant, broker: Broker) -> None:
        self.plant = plant
        self.state = PlantState(reported=frozenset(plant.components))
        self._broker, self._topics = broker, Topics(plant.name)
        self._ts = time.time()
        self._reports: dict[str, dict[str, Any]] = {
            name: {"health": "ok", "ts": self._ts}
            | ({"position": part.normally, "locked": False} if part.switch else {})
            for name, part in plant.components.items()
        }
        self._unseen: dict[str, dict[str, Any]] = {}
        self._changed = time.monotonic()
        self._heard: dict[str, bytes] = {}
        self._news, self._unsent, self._sent = asyncio.Event(), asyncio.Event(), asyncio.Event()
        self._stepping = asyncio.Lock()

    async def ready(self) -> None:
        """Waits until the broker has the present state."""
        await self._unless_ended(self._sent.wait())

    async def fail(self, *names: str) -> None:
        await self._set_health(names, "failed")

    async def fault(self, *names: str) -> None:
        await self._set_health(names, "faulted")

    async def repair(self, *names: str) -> None:
        await self._set_health(names, "ok")

    async def move(self, name: str, to: Position) -> None:
        await self.report({name: Report(position=to)})

    async def _set_health(self, names: tuple[str, ...], health: Health) -> None:
        await self.report({name: Report(health=health) for name in names})

    async def report(self, reports: Mapping[str, Report]) -> None:
        """Makes one change, and returns when the broker has it."""
        self.state = self.state.updated(self.plant, reports)
        self._ts = max(time.time(), self._ts + 1e-6)
        for name, report in reports.items():
            values = reported_values(report)
            self._reports[name] |= values | {"ts": self._ts}
            self._unseen[name] = {key: values[key] for key in ("health", "position") if key in values}
        self._changed = time.monotonic()
        self._sent.clear()
        self._unsent.set()
        await self.ready()

    async def current_advice(self, timeout: float = 30) -> Advice | None:
        """The advice for the present state, once the daemon has caught up; None if it does not in time."""
        with suppress(TimeoutError):
            async with asyncio.timeout(timeout):
                while (advice := self._caught_up()) is None:
                    self._news.clear()
                    await self._unless_ended(self._news.wait())
                return advice
        return None

    async def next_step(self) -> Step | None:
        """Carries out the first step of the current advice, if there is one."""
        async with self._stepping:
            advice = await self.current_advice()
            if advice is None or not advice.steps:
                return None
            await self.move(advice.steps[0].component, advice.steps[0].to)
            return advice.steps[0]

    async def carry_out(self) -> list[Step]:
        """Takes step after step, looking at the advice again after each, until none is left."""
        steps: list[Step] = []
        while len(steps) <= 4 * len(self.plant.switches) and (step := await self.next_step()):
            steps.append(step)
        return steps

    def _caught_up(self) -> Advice | None:
        try:
            status = Status.model_validate_json(self._heard["status"])
            advice = Advice.model_validate_json(self._heard["advice"])
            view = View.model_validate_json(self._heard["view"])
        except (KeyError, ValidationError):
            return None
        if not status.online or status.planning or view.planning or advice.assumed:
            return None
        for name, values in self._unseen.items():
            shown = view.components.get(name)
            if shown and any(getattr(shown, key) not in (value, None) for key, value in values.items()):
                return None
        if view.seq != advice.seq or status.advice_seq != advice.seq:
            return None
        self._unseen.clear()
        return advice

    async def run(self) -> None:
        told = None
        pauses = backoff()
        while True:
            try:
                async with connect(self._broker, self._receive) as client:
                    told, pauses = None, backoff()
                    await client.subscribe([(self._topics(name), 0) for name in ("status", "advice", "view")])
                    await first_of(until_lost(client), self._publish(client))
            except BrokerRefusal:
                raise
            except BrokerError as error:
                if told != (told := str(error)):
                    log.warning("%s; trying again", error)
            self._heard.clear()
            await asyncio.sleep(next(pauses))

    async def _publish(self, client: aiomqtt.Client) -> None:
        ages = [part.max_age / 3 for part in self.plant.components.values() if part.max_age]
        while True:
            self._unsent.clear()
            await client.publish(
                self._topics("state"), to_json({"components": self._reports}), qos=1, retain=True
            )
            if not self._unsent.is_set():
                self._sent.set()
            with suppress(TimeoutError):
                async with asyncio.timeout(min([_KEEP_ALIVE, *ages])):
                    await self._unsent.wait()

    def _receive(self, topic: str, payload: bytes, retained: bool) -> None:
        self._heard[topic.rpartition("/")[2]] = payload
        if (
            topic == self._topics("status")
            and self._sent.is_set()
            and time.monotonic() - self._changed > _OVERRULED
        ):
            self._unseen.clear()
        self._news.set()
