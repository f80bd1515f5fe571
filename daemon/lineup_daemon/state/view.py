"""Each component's condition, as consoles show it."""

from collections.abc import Mapping

from lineup_advisor.reliability.wear.live import WearWarning
from lineup_advisor.simulation.observation import Observation
from lineup_daemon.advice.work import NO_WORK, Work
from lineup_daemon.state.tracker import Tracker
from lineup_models.documents.messages import Condition, StepProgress, View
from lineup_models.documents.telemetry import PlantState
from lineup_models.fields import ReportedPosition
from lineup_models.reading.reports import said


def view_of(
    state: PlantState,
    seen: Observation,
    tracker: Tracker,
    wear_warnings: Mapping[str, WearWarning],
    *,
    seq: int = 0,
    planning: bool = False,
    steps: Mapping[str, StepProgress] = {},
    work: Work = NO_WORK,
) -> View:
    plant = tracker.plant
    components, carried, charges = {}, seen.carried, dict(state.charges)
    causes = dict(state.trip_causes)
    for name, component in plant.components.items():
        record, health, warning = tracker.records[name], state.health(name), wear_warnings.get(name)
        condition: Condition
        if health == "failed" or health == "faulted":
            condition = health
        elif name in seen.running or name in seen.conducting:
            condition = "running"
        else:
            condition = "standby" if name in seen.off else "stopped"
        position: ReportedPosition
        position = "unknown" if name in state.position_unknown else "off" if name in seen.off else "on"
        resource, load = carried.get(name, ("", None))
        if state is tracker.state:
            if name in seen.running and tracker.beliefs[name].load is not None:
                load = record.figure("load")  # The meter, without the dead band.
            newest = tracker.withheld.get(name)
            if newest and newest.position and newest.position != tracker.beliefs[name].position:
                position = newest.position
        lacks: list[str] = []
        if name in plant.elements and (condition == "stopped" or name in seen.halted):
            lacks = seen.supply.unsupplied(name, seen.running, seen.blocked)
        permits = [permit.name for permit in tracker.permits_on.get(name, ())]
        components[name] = {
            "condition": condition,
            "health": health,
            "position": position if component.switch else None,
            "locked": name in state.locked,
            "assumed": name not in state.reported,
            "dead": name in seen.dead,
            "loading": seen.loading.get(name),
            "load": None if load is None else float(f"{load:.4g}"),
            "unit": plant.unit(resource) or None,
            "limit": seen.limits.get(name),
            "charge": round(charges[name], 3) if name in charges else None,
            "fault": "short" if name in state.shorts else "leak" if name in state.leaks else None,
            "inhibited": name in state.inhibited,
            "tripped": name in state.tripped,
            "trip_cause": causes.get(name),
            "suspect": name in seen.suspect,
            "lacks": lacks,
            "chattering": tracker.beliefs[name].chattering,
            "doubt": tracker.beliefs[name].doubt,
            "tag": "; ".join(filter(None, (record.tag, *(f"permit {each}" for each in permits)))) or None,
            "own_tag": record.tag,
            "permits": permits,
            "by_hand": {key: said(value) for key, value in record.by_hand().items()},
            "hours": round(record.hours, 2),
            "switchings": record.switchings if component.switch else None,
            "parameter": record.figure("parameter"),
            "wear_warning": warning.text if warning else None,
            "wear_nearby": bool(warning and warning.kind == "neighbour"),
        }
    return View.model_validate(
        {
            "seq": seq,
            "components": components,
            "overloaded": seen.overloaded,
            "planning": planning,
            "steps": steps,
            "mode": plant.mode,
            "modes": tuple(plant.modes),
            "keep_redundant": plant.keep_redundant,
            "to_mode": work.to_mode,
            "following": work.followed and work.followed.title,
            "permits": tuple(tracker.permits.in_force.values()),
        }
    )
