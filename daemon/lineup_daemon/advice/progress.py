"""Follows each step from its first feedback until it is confirmed or has failed.

A step's signals come singly and in any order: the breaker travels, the board reports live, the breaker
reports closed. They are kept out of the plant's state until all are in, so the order stands still
meanwhile and the step is one change.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from lineup_advisor.simulation.state import LivePlant
from lineup_daemon.ingest.caution import UNKNOWN
from lineup_daemon.settings import Settings
from lineup_daemon.state.belief import Belief
from lineup_daemon.state.tracker import Change, Tracker
from lineup_models.documents.advice import Step
from lineup_models.documents.messages import StepProgress
from lineup_models.documents.telemetry import meters_output

_DISCRETE = tuple(key for key in Belief._fields[: Belief._fields.index("limit") + 1] if key != "load")
_FEEDBACK = "position", "running", "tripped", "trip_cause", "limit", "opened_unasked", "doubt", "reported"
"""What a step changes in the belief about its own device."""


@dataclass
class _Attempt:
    """A step that is under way, and the feedback that it should bring."""

    step: Step
    ordered: bool
    """False for a start that the order did not have next, as by the plant's own automation."""
    starts: frozenset[str] = frozenset()
    stops: frozenset[str] = frozenset()
    meters: dict[str, float | None] = field(default_factory=dict)
    """The sources whose output should change, each with its reading before the step."""
    deadline: float = 0
    begun: bool = False
    """The device itself has stirred. Until then there are only effects, which may have another cause."""
    placed: float | None = None
    """When the device got to where it should be."""
    interrupted: bool = False
    """Something else has happened meanwhile, so the order no longer waits for this step."""

    @property
    def running_up(self) -> bool:
        return self.step.to == "on" and self.step.component in self.starts


class Update(NamedTuple):
    """One change of the plant's state."""

    changes: list[Change]
    surprises: list[Change]
    """Those that neither a step nor the model gave reason to expect."""
    overdue: set[str]
    """The elements that a step should have started, and whose time to report it is up."""


class Progress:
    """Stands between the tracker's reports and its state."""

    def __init__(self, live: LivePlant, tracker: Tracker, settings: Settings) -> None:
        self._live, self._tracker, self._settings = live, tracker, settings
        self._steps: list[Step] = []
        self._attempts: dict[str, _Attempt] = {}
        self._confirmed: Step | None = None

    @property
    def under_way(self) -> bool:
        """Whether the order stands still for a step."""
        return any(each.ordered and not each.interrupted for each in self._attempts.values())

    def follow(self, steps: Sequence[Step]) -> None:
        """Takes the order as it is now."""
        self._steps = list(steps)
        for step in steps[:1]:
            if (attempt := self._attempts.get(step.component)) and attempt.step.to == step.to:
                attempt.ordered = True
        moving = [attempt.step for attempt in self._attempts.values()]
        self._tracker.asked_off = {step.component for step in (*steps, *moving) if step.to == "off"}

    def keep_timing(self, earlier: "Progress") -> None:
        """A step that was begun before the plant or its mode changed still has to be done in its time."""
        plant = self._live.plant
        for name, attempt in earlier._attempts.items():
            if attempt.begun and name in plant.switches:
                self._attempts[name] = replace(
                    attempt, starts=attempt.starts & {name}, meters={}, interrupted=True
                )

    def retry(self, name: str) -> None:
        """Lets the order use a device again. If its starter is still on, its time begins anew."""
        self._tracker.fail_step(name, None)
        self._notice_start(name, self._tracker.pending()[name])

    def shown(self) -> dict[str, StepProgress]:
        """By component: the last confirmed step, the due one, those in progress and those that failed."""
        shown = {}
        if self._confirmed:
            shown[self._confirmed.component] = StepProgress(state="confirmed", to=self._confirmed.to)
        for step in self._steps[:1]:
            shown[step.component] = StepProgress(state="due", to=step.to)
        for name, attempt in self._attempts.items():
            if attempt.begun:
                seconds = self._allowance(name)
                shown[name] = StepProgress(state="in_progress", to=attempt.step.to, seconds=seconds)
        for name, failure in self._tracker.failed_steps().items():
            shown[name] = StepProgress(state="failed", to="off" if failure == "off" else "on")
        return shown

    def commit(self, signalled: bool, settling: bool) -> Update:
        """Brings the state up to date with all but the feedback of unfinished steps.

        `signalled` says that a live message has come, and `settling` that a casualty's signals are arriving.
        """
        fresh = self._tracker.pending(self._attempts)
        self._notice_step(fresh, settling)
        for name, new in fresh.items() if signalled else ():
            self._notice_start(name, new)
        update = self._advance()
        if update.surprises and self._attempts:
            for attempt in self._attempts.values():
                attempt.interrupted = True
            rest = self._advance()
            return Update(
                update.changes + rest.changes,
                update.surprises + rest.surprises,
                update.overdue | rest.overdue,
            )
        return update

    def _notice_step(self, fresh: Mapping[str, Belief], settling: bool) -> None:
        if not self._steps or not fresh:
            return
        step, beliefs = self._steps[0], self._tracker.beliefs
        name, attempt = step.component, self._attempts.get(step.component)
        if attempt and attempt.begun:
            return
        if _stirs(step, beliefs[name], fresh.get(name, beliefs[name])):
            self._begin(attempt or self._foresee(step, ordered=True))
        elif not attempt and not settling and (told := set(self._against_model(fresh))):
            attempt = self._foresee(step, ordered=True)
            if told <= {*attempt.starts, *attempt.stops, *attempt.meters}:
                attempt.deadline = self._tracker.clock() + self._settings.settle_seconds
                self._attempts[name] = attempt

    def _notice_start(self, name: str, new: Belief) -> None:
        put_on = (self._tracker.beliefs[name].position, new.position) == ("off", "on")
        if put_on and name not in self._attempts and self._stands(name, new):
            attempt = self._foresee(Step(component=name, to="on", text="", reason=""), ordered=False)
            if attempt.running_up:
                self._begin(attempt)

    def _begin(self, attempt: _Attempt) -> None:
        name = attempt.step.component
        attempt.begun, attempt.deadline = True, self._tracker.clock() + self._allowance(name)
        self._attempts[name] = attempt

    def _foresee(self, step: Step, ordered: bool) -> _Attempt:
        live, state = self._live, self._tracker.state
        # Not by the state's loads: a source that has stood has none there until its meter moves again.
        records = self._tracker.records
        sources = (name for name, element in live.plant.elements.items() if meters_output(element))
        metered = [name for name in sources if "load" in records[name].signals]
        if not metered and not self._tracker.hears_running():
            return _Attempt(step, ordered)
        # As in the plant's history, any other switch in doubt stands where it was last known to be.
        state = replace(state, position_unknown=state.position_unknown & {step.component})
        after = live.after(state, [step])
        ran, runs = state.running or frozenset(), after.running or frozenset()
        attempt = _Attempt(step, ordered, starts=runs - ran, stops=ran - runs)
        if metered:
            sent, sends = live.observe(state).carried, live.observe(after).carried
            changing = [name for name in metered if name in runs and sent.get(name) != sends.get(name)]
            attempt.meters = {name: records[name].figure("load") for name in changing}
        return attempt

    def _advance(self) -> Update:
        tracker = self._tracker
        tracker.unbanded = {name for attempt in self._attempts.values() for name in attempt.meters}
        fresh = tracker.pending({*self._attempts, *tracker.unbanded})
        finished, overdue = list[_Attempt](), set[str]()
        for name, attempt in list(self._attempts.items()):
            if self._goes_on(attempt, fresh):
                continue
            del self._attempts[name]
            if attempt.placed is not None and attempt.ordered:
                finished.append(attempt)
                overdue |= set() if attempt.interrupted else attempt.starts
                self._confirmed = attempt.step
                if self._steps and self._steps[0].component == name:
                    del self._steps[0]
        ran = tracker.state.running or frozenset()
        changes = tracker.commit(self._withheld(fresh), charges=not self.under_way)
        return Update(changes, [change for change in changes if _surprises(change, finished, ran)], overdue)

    def _goes_on(self, attempt: _Attempt, fresh: Mapping[str, Belief]) -> bool:
        step, now, name = attempt.step, self._tracker.clock(), attempt.step.component
        old, new = self._tracker.beliefs[name], fresh[name]
        if not attempt.begun:
            return not attempt.interrupted and now < attempt.deadline
        if _is_casualty(old, new):
            attempt.placed = None
            return False  # That has an alarm of its own.
        starting = attempt.running_up and self._stands(name, new)
        if step.limit is not None or (new.position == step.to and not starting):
            attempt.placed = now if attempt.placed is None else attempt.placed
            waiting = attempt.ordered and not attempt.interrupted
            return waiting and now - attempt.placed < max(self._waits(attempt, fresh), default=0)
        attempt.placed = None
        if new.position not in (step.to, UNKNOWN) and not (attempt.running_up and new.running):
            # It has fallen back. Only a second try, as by an engine's own controller, is waited for.
            attempt.deadline = min(attempt.deadline, now + self._settings.step_margin)
        if now < attempt.deadline:
            return True
        if starting and attempt.interrupted and not self._foresee(step, ordered=False).running_up:
            return False  # A casualty has taken its supply, so it has not failed.
        self._tracker.fail_step(name, "start" if starting else step.to)
        return False

    def _waits(self, attempt: _Attempt, fresh: Mapping[str, Belief]) -> Iterator[float]:
        """The seconds allowed for each effect that has yet to be reported."""
        tracker = self._tracker
        for name in attempt.starts:
            if fresh.get(name, tracker.beliefs[name]).running is False:
                yield max(self._allowance(name), self._allowance(attempt.step.component))
        for name, before in attempt.meters.items():
            if tracker.records[name].figure("load") == before:
                yield self._settings.settle_seconds

    def _withheld(self, fresh: Mapping[str, Belief]) -> dict[str, dict[str, Any]]:
        """By component, what the state is to go on holding in place of the newest reports."""
        beliefs, held = self._tracker.beliefs, dict[str, dict[str, Any]]()

        def hold(name: str, *keys: str) -> None:
            held.setdefault(name, {}).update({key: getattr(beliefs[name], key) for key in keys})

        for name, attempt in self._attempts.items():
            # A new order must allow for a switch being anywhere, but it must not count on a start.
            if attempt.begun and (not attempt.interrupted or attempt.running_up):
                hold(name, *_FEEDBACK)
            for other in fresh.keys() & attempt.starts:
                if fresh[other].running:
                    hold(other, "running")
            if not attempt.interrupted:
                for other in fresh.keys() & attempt.stops:
                    hold(other, "running")
                for other in fresh.keys() & attempt.meters.keys():
                    rating = self._live.plant.elements[other].capacity or math.inf
                    if (fresh[other].load or 0) <= rating:  # An overload does not wait for a slow valve.
                        hold(other, "load")
        for name, new in fresh.items() if self.under_way else ():
            if new.load is not None and new.load < (beliefs[name].load or 0):
                hold(name, "load")
        return held

    def _against_model(self, fresh: Mapping[str, Belief]) -> Iterator[str]:
        """The elements that newly run or stand where the model has it otherwise, or send another amount."""
        running = self._tracker.state.running or ()
        for name, new in fresh.items():
            old = self._tracker.beliefs[name]
            if new.running not in (None, old.running, name in running) or (
                new.load != old.load and meters_output(self._live.plant.elements[name])
            ):
                yield name

    def _stands(self, name: str, belief: Belief) -> bool:
        """Whether it has a running signal that has yet to say that it runs."""
        return belief.running is False or self._tracker.awaits(name, "running")

    def _allowance(self, name: str) -> float:
        return self._settings.allowance(self._live.plant.components[name].seconds)


def _stirs(step: Step, old: Belief, new: Belief) -> bool:
    """Whether the step's own device shows that somebody has begun it."""
    if _is_casualty(old, new):
        return False
    if step.limit is not None:
        return new.limit != old.limit
    moves = new.position != old.position and new.position in (step.to, UNKNOWN)
    return moves or (step.to == "on" and bool(new.running) and not old.running)


def _is_casualty(old: Belief, new: Belief) -> bool:
    return new.health not in (old.health, "ok") or (new.tripped and not old.tripped)


def _surprises(change: Change, finished: Sequence[_Attempt], ran: frozenset[str]) -> bool:
    name, old, new = change
    keys = {key for key in _DISCRETE if getattr(old, key) != getattr(new, key)}
    runs = name in ran
    for attempt in finished:
        if name == attempt.step.component:
            keys -= {"position", "tripped", "trip_cause", "limit"}
        runs = name in attempt.starts or (runs and name not in attempt.stops)
    return bool(keys - {"running"} if new.running == runs else keys)
