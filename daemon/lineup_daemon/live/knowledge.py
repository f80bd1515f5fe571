"""What the daemon knows of one plant, and how it keeps that: in the journal, the events and the status."""

import asyncio
import logging
import time
from collections.abc import Callable
from typing import NamedTuple

from lineup_advisor.compiled import CompiledPlant
from lineup_advisor.simulation.observation import Observation
from lineup_daemon.advice.advising import Advising, Listener
from lineup_daemon.advice.burst import Burst
from lineup_daemon.advice.permitting import PermitWatch
from lineup_daemon.advice.progress import Progress
from lineup_daemon.advice.work import NO_WORK
from lineup_daemon.ingest.intake import Intake
from lineup_daemon.ingest.payloads import Drops
from lineup_daemon.journal.handover import is_handed_over
from lineup_daemon.journal.recorder import Memory, Recorder
from lineup_daemon.settings import Settings
from lineup_daemon.state.agreement import Agreement
from lineup_daemon.state.events import EventLog, Severity
from lineup_daemon.state.history import Countdown
from lineup_daemon.state.telemetry_alarms import TelemetryAlarms
from lineup_daemon.state.tracker import Tracker
from lineup_daemon.state.usage import UsageMeter
from lineup_daemon.transport.outbox import Outbox
from lineup_models.documents.messages import Request, Status, Topics
from lineup_models.documents.telemetry import PlantState
from lineup_models.plant.model import Plant
from lineup_models.text import printable

log = logging.getLogger("lineup")

_LEVELS = {"info": logging.INFO, "warning": logging.WARNING, "alarm": logging.ERROR}


class Issued(NamedTuple):
    """An advice as it was published."""

    seq: int
    document: bytes
    assumed: bytes
    issued: float
    """On the monotonic clock."""
    provisional: bool
    ts: float


class Knowledge(Listener):
    """The parts that hold the plant's state. All methods run on the event loop and return at once."""

    def __init__(self, compiled: CompiledPlant, settings: Settings, clock: Callable[[], float]) -> None:
        self.clock = clock
        self.topics = Topics(compiled.plant.name)
        self.settings = settings
        self.outbox = Outbox(self._journal_written)
        self.drops = Drops(self._dropped)
        self.events = EventLog()
        self.recorder: Recorder | None = None
        self.intake = Intake(compiled.plant, settings, self.drops)
        self.advising = Advising(compiled, settings, self)
        self._set_up(Memory())

        self.synchronised = False
        """False while the broker's retained set is arriving, or the broker is away."""
        self.advice: Issued | None = None
        self.seq = self.received = 0
        self.first_advice, self.view_due = asyncio.Event(), asyncio.Event()
        self.identity = Status(online=True)
        self._alarms: dict[str, str] = {}
        self._telemetry = TelemetryAlarms(self.alarm)
        self._handover_due = True
        self._shown: tuple[PlantState, Observation] | None = None
        self._unadvised = True

    def remember(self, memory: Memory) -> None:
        """Starts from what the journal holds."""
        self.events, self.seq = EventLog(memory.events), memory.seq
        self._track(memory)
        if self.settings.mode not in (None, self.advising.mode):
            self.notice("warning", f"The mode stays {self.advising.mode}, as the journal has it")

    def replace_plant(self, settings: Settings, intake: Intake, advising: Advising) -> None:
        self.meter.count()
        memory = self._memory()
        self.settings, self.intake, self.advising = settings, intake, advising
        self.synchronised = False
        self._track(memory)

    def _memory(self) -> Memory:
        return Memory.of(self.tracker, self._countdown.since, self.advising.work)

    def tags_outside(self, plant: Plant) -> list[str]:
        """The tagged components that are no switches of this plant."""
        return sorted(self.tracker.tagged().difference(plant.switches))

    def _set_up(self, memory: Memory) -> list[str]:
        """Makes the parts that depend on the plant. Returns what is to be said of signals that are gone."""
        live, settings = self.advising.live, self.settings
        self.tracker = Tracker(live.plant, settings, memory.records, self.clock)
        self.tracker.machines = live.machines
        self.tracker.set_permits(memory.permits)
        self._permit_watch = PermitWatch()
        self.progress = Progress(live, self.tracker, settings)
        self.meter = UsageMeter(self.tracker, memory.records.keys())
        self._agreement = Agreement(live, self.tracker, settings)
        self._burst = Burst(settings.settle_seconds)
        self._countdown = Countdown(live, self.clock())
        return self.tracker.adopt(self.intake.decoders)

    def _track(self, memory: Memory) -> None:
        """Goes on from a memory, in its mode."""
        if memory.mode and memory.mode != self.advising.mode:
            if memory.mode in self.advising.live.plant.modes:
                self.advising.enter(memory.mode)
            else:
                self.notice("alarm", f"The changed plant has no mode {memory.mode}: check the mode")
        plant, earlier = self.advising.live.plant, self.progress
        for text in self._set_up(memory):
            self.notice("alarm", text)
        self.progress.keep_timing(earlier)
        self._telemetry.begin()
        self._telemetry.note(self.tracker.commit())  # These are no news.
        self._resume(memory)
        self.meter.review(None if memory.records else self.events)
        self._unadvised = True
        if self.recorder:
            self.recorder.serving(plant)

    def _resume(self, memory: Memory) -> None:
        """Goes on from the history and the planned work of a memory."""
        plant = self.tracker.plant
        self.tracker.state = memory.restored(plant, self.tracker.state)
        self._countdown.since, self.advising.work = memory.since or self.clock(), memory.work
        if not memory.work.fits(plant):
            self.advising.work = NO_WORK
            self.notice("alarm", f"The changed plant ends {memory.work.title}")

    def _observed(self) -> Observation:
        state = self.tracker.state
        if self._shown is None or self._shown[0] is not state:  # Readings alone need no new flows.
            self._shown = state, self.advising.live.observe(state)
        return self._shown[1]

    def acted(self, operator: str, text: str, request: Request, component: str | None) -> None:
        if component:
            what, colon, note = text.partition(": ")
            self.events.add("info", f"{self._title(component)}: {what} by {operator}{colon}{note}", component)
        elif request.action != "acknowledge":
            self.events.add("info", f"{operator} {text}")
        if self.recorder:
            data = request.model_dump(mode="json", exclude_defaults=True)
            self.recorder.journal.add("action", text, data, component, operator)
        self.save()
        self.view_due.set()

    def _title(self, name: str) -> str:
        return self.tracker.plant.title(name) if name in self.tracker.plant.components else name

    async def unsaved(self) -> bool:
        """Waits for the journal, and says whether it failed to keep all so far."""
        return self.recorder is not None and not await self.recorder.journal.secured()

    def notice(self, severity: Severity, text: str, component: str | None = None) -> None:
        """Something that the daemon has found: for the log, the consoles and the journal."""
        log.log(_LEVELS[severity], "%s", printable(text))
        self.events.add(severity, text, component)
        if self.recorder:
            self.recorder.journal.add("daemon", text, None, component)
        self.view_due.set()

    def alarm(self, subject: str, text: str | None) -> None:
        """Raises a standing alarm, or ends it."""
        if self._alarms.get(subject) == text:
            return
        if text is None:
            self.notice("info", f"Over: {self._alarms.pop(subject)}")
        else:
            self._alarms[subject] = text
            self.notice("alarm", text)
        self.publish_status()

    def _dropped(self, text: str) -> None:
        self.notice("warning", text)

    def save(self) -> None:
        if any(is_handed_over(self.tracker.records[name]) for name in self.tracker.unsaved):
            self._handover_due = True
            self.view_due.set()
        if self.recorder:
            self.recorder.save(self.tracker, self.events, self._countdown.since, self.advising.work)
        self.tracker.unsaved.clear()
        self.events.unsaved.clear()

    async def _journal_written(self) -> None:
        if self.recorder:
            await self.recorder.journal.written()

    @property
    def behind(self) -> bool:
        """Whether the advice is for an older state."""
        return self.advising.planning or not self.advising.answer or not self.synchronised

    @property
    def planning(self) -> bool:
        """Whether nobody should act on the advice yet."""
        return self.behind or self._burst.active

    @property
    def settling(self) -> bool:
        """Whether reports are known to be still on their way."""
        return self._burst.active or not self.synchronised

    def status(self) -> Status:
        return self.identity.model_copy(
            update={
                "ts": time.time(),
                "advice_seq": self.advice.seq if self.advice else None,
                "advice_age": round(time.monotonic() - self.advice.issued, 3) if self.advice else None,
                "planning": self.planning,
                "settle_seconds": self.settings.settle_seconds,
                "alarms": tuple(self._alarms.values()),
                "received": self.received,
                "dropped": dict(self.drops.counts),
                "sources": self._telemetry.sources,
                "foreseen": self.advising.foreseen,
                "looking_ahead": self.advising.looking_ahead,
            }
        )

    def publish_status(self) -> None:
        self.outbox.retain(self.topics("status"), self.status().model_dump_json())
