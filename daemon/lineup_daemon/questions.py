"""The consoles' questions about the plant. They change nothing."""

from lineup_advisor.simulation.switchgear.isolation import boundary
from lineup_daemon.actions import check_component, check_reports
from lineup_daemon.advice.foresight import switchgear
from lineup_daemon.live.changes import LiveState
from lineup_daemon.state.history import settle
from lineup_daemon.state.view import view_of
from lineup_models.documents.messages import Reply, Request
from lineup_models.documents.orders import Instruction, Order
from lineup_models.errors import InputError


async def what_if(live: LiveState, request: Request) -> Reply:
    advising, tracker = live.advising, live.tracker
    check_reports(tracker.plant, request.components)
    state = settle(advising.live, tracker.state.updated(tracker.plant, request.components))
    view = view_of(state, advising.live.observe(state), tracker, live.meter.warnings)
    return Reply(id=request.id, ok=True, advice=await advising.what_if(state), view=view)


async def may_move(live: LiveState, request: Request) -> Reply:
    """No verdict is given while the plant is changing: it would be out of date before it was read."""
    advising, tracker, state = live.advising, live.tracker, live.tracker.state
    if (name := request.component) is None:
        raise InputError("'may_move' needs a 'component'")
    check_component(tracker.plant, name)
    if name not in tracker.plant.switches:
        raise InputError(f"{name} has no switch")
    position = state.position(tracker.plant, name)
    if position == "unknown" and not request.to:
        raise InputError(f"the position of {name} is unknown, so say where it is to go")
    move = Instruction(component=name, to=request.to or ("off" if position == "on" else "on"))
    # No tag holds an isolation until it has its permit, and no rule knows of it.
    work = advising.work
    undoes = (
        move.to == "on"
        and work.isolate
        and name in boundary(advising.live.observe(state), work.isolate).points
    )
    order = Order((move,), isolates=work.isolate if undoes else ())
    if not _is_changing(live):
        verdict = await advising.aside("verify", advising.mode, state, order, work.to_mode)
        if (
            live.tracker is tracker
            and switchgear(tracker.state) == switchgear(state)
            and not _is_changing(live)
        ):
            return Reply(id=request.id, ok=True, verification=verdict)
    raise InputError("the plant is changing, or a step is in progress; ask again")


def _is_changing(live: LiveState) -> bool:
    return live.settling or live.progress.under_way or bool(live.tracker.withheld)
