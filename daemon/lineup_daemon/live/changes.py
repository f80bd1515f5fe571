"""Takes each change, by report or by the passing of time, to the advice, the journal and the topics."""

import asyncio
import time
from dataclasses import replace

from lineup_daemon.advice.foresight import situation
from lineup_daemon.advice.work import NO_WORK, casualty_among
from lineup_daemon.journal.handover import Handover
from lineup_daemon.live.checking import Checking
from lineup_daemon.state.plant_alarms import failed_steps_alarm
from lineup_daemon.state.tracker import Change
from lineup_models.documents.telemetry import PlantState


class LiveState(Checking):
    """The whole of the daemon's state, as the service drives it."""

    def inherit(self, handover: Handover, retained: bool, serving: bool) -> None:
        """Takes what another daemon left on the broker. While this one is `serving`, only the tags."""
        for text in handover.give_tags(self.tracker, retained):
            self.notice("warning", text)
        self.save()
        if serving:
            self._handover_due = True
            self.fold()
            return
        memory = handover.memory
        newer = (
            not retained or self.tracker.state.running is None or (memory.since or 0) > self._countdown.since
        )
        if newer and memory.mode not in (None, self.advising.mode):
            self.notice("warning", f"The mode is {memory.mode}, as another daemon has it")
            self._track(replace(self._memory(), mode=memory.mode, work=NO_WORK))
        tracker = self.tracker
        handover.give_reports(tracker, retained)
        if newer:
            self._telemetry.note(tracker.commit())  # The other daemon has told of these.
            self._resume(memory)

    def fold(self, signalled: bool = False, catching_up: bool = False) -> None:
        """Makes one change of state of all that has been reported since the last.

        `signalled` says that a live message from the plant has brought it about, so more may follow.
        `catching_up` says that the reports are retained ones, which do not tell in what order things moved.
        """
        if not self.synchronised:
            return
        if mode := self._new_mode():
            # What came with the new mode is taken in first, but no advice goes out for the old one.
            self._fold_reports(signalled, catching_up, advise=False)
            self._change_mode(mode)
        self._fold_reports(signalled, catching_up)

    def _fold_reports(self, signalled: bool, catching_up: bool, advise: bool = True) -> None:
        tracker, before, withheld = self.tracker, self.tracker.state, self.tracker.withheld
        late = tracker.failed_steps().keys()
        changes, surprises, overdue = self.progress.commit(signalled, self._burst.active)
        if tracker.state is not before:
            self._agreement.allow_for_starts(before, changes, overdue)
        self._agreement.end_starts()
        if tracker.withheld != withheld:
            self.view_due.set()
        if signalled and (surprises or self.intake.incomplete):
            self._note_signal(surprising=True)
        elif signalled and any(old.running != new.running for _, old, new in changes):
            self._note_signal(surprising=False)
        if tracker.state is before and not self._unadvised:
            return
        self._priorities.casualty |= bool(surprises)
        if surprises and not catching_up:
            self._moves.note(
                tracker.plant, before, tracker.state, surprises, late, self.advising.work.to_mode
            )
        if self.advising.work != NO_WORK:
            casualty = casualty_among(
                surprises, self.advising.work, before.running or frozenset(), tracker.asked_off
            )
            if casualty := casualty or self._stranded_by(changes):
                changes += self._take_over(f"the casualty to {casualty}")
        if self.recorder:
            self.recorder.changed(tracker.plant, changes)
        if advise and (self._unadvised or situation(before) != situation(tracker.state)):
            if tracker.state.loads != before.loads:
                changes += self._weigh_overload(before)
            self._advise(before)
        self.events.add_changes(tracker.plant, changes)
        self._telemetry.note(changes)
        self.save()
        self.view_due.set()

    def _note_signal(self, surprising: bool) -> None:
        was_active = self._burst.active
        self._burst.note(self.clock(), surprising)
        if self._burst.active and not was_active:
            # Advice that was foreseen has the wire first.
            asyncio.get_running_loop().call_later(0.001, self.publish_status)

    def _advise(self, before: PlantState) -> None:
        was_planning, self._unadvised, self._handover_due = self.advising.planning, False, True
        if not was_planning:
            self._changed = time.monotonic()
        self._advance_order()
        state = self._countdown.advanced(before, self.tracker.state, self.clock())
        self.tracker.settled(self.advising.update(state))
        if self.advising.planning and not was_planning:
            self.publish_status()

    def tick(self) -> None:
        """Does what the passing of time calls for."""
        self.tracker.tick()
        if self.synchronised:
            self.intake.tick(self.tracker, self.outbox.send)
            self.fold()
            self._count_down()
            self.review_sources()
            self._review_plant()

    def _count_down(self) -> None:
        """Plans again when borrowed time has run out, and now and then while it runs."""
        is_due = self._countdown.has_run_out if self.progress.under_way else self._countdown.is_due
        if is_due(self.tracker.state, self.clock()):
            self.plan_again()

    def _review_plant(self) -> None:
        """Ends the wait for a casualty's signals, and raises the alarms that time brings."""
        if self._burst.ends(self.clock()):
            self.reissue()
            self.publish_status()
            self.view_due.set()
        self.alarm("steps", failed_steps_alarm(self.tracker.plant, self.tracker.failed_steps()))
        self._review_permits()
        self._release_moves()
        stalled = self._observed().health.stalled if self.tracker.state.seen_stopped else frozenset()
        for subject, text in self._agreement.alarms(stalled).items():
            self.alarm(subject, text)

    def plan_again(self) -> None:
        self._unadvised = True
        self.fold()

    def _weigh_overload(self, before: PlantState) -> list[Change]:
        """The dead band alone must not start an order. A real overload is a casualty like any other."""
        live, tracker = self.advising.live, self.tracker
        if not live.observe(tracker.state).overloaded:
            return []
        exact, answer, is_new = (
            tracker.exact_loads(),
            self.advising.answer,
            not live.observe(before).overloaded,
        )
        if not live.observe(replace(tracker.state, loads=frozenset(exact.items()))).overloaded:
            if is_new or (answer and not answer.result.steps):
                tracker.hold_loads(exact)
            return []
        if situation(replace(tracker.state, loads=before.loads)) != situation(before):
            return []  # Whatever else has changed is the news.
        if is_new:
            self._note_signal(surprising=True)
        return self._take_over("an overload") if self.advising.work != NO_WORK else []

    def review_sources(self) -> None:
        if self._telemetry.review(self.intake.sources, lambda: self.intake.missing_signals(self.tracker)):
            self.publish_status()
