"""Start a pump, boiler or other driven equipment: inlet and outlet open, power on, start it."""

from collections.abc import Iterator
from dataclasses import replace

from lineup_advisor.operations.job import LAST_RESORT
from lineup_advisor.operations.operation import Operation, Stuck, followed
from lineup_advisor.operations.plan import Purpose
from lineup_advisor.operations.reinforcement import reinforced, worst
from lineup_advisor.operations.shed_load import ShedLoad
from lineup_advisor.rules.ratings import second_pump
from lineup_advisor.simulation.actions import Action, on


class StartEquipment(Operation):
    order = 20

    def applies(self, action: Action) -> bool:
        return action.verb == "on" and self.circuits.kind(action.component) == "starter"

    def carry_out(self, action: Action) -> None:
        name = action.component
        title = f"Start {name}"
        self.line_up(name, title)
        self.step(action, self.job.purpose._replace(operation=title))
        if self.job.unaided:
            return
        if second := second_pump(self.plan.end.sure, name):
            self.move(on(second), Purpose(reason=f"relieves {name}", relieves=True))
        elif (
            self.live.ridden_out
            & self.circuits.sent_by(name)
            & {x.resource for x in self.plan.end.sure.overloads}
        ):
            self._end_its_overload()

    def _end_its_overload(self) -> None:
        """Its users can wait for the next machine, so they are shed only if none can be started."""
        shedding = ShedLoad(self.job, reinforced(self.job, self.plan, lambda stage: list(stage.views)))
        if worst(list(shedding.plan.end.views)):
            shedding.make_room(lambda stage: list(stage.views))
        self.plan = shedding.plan

    def supplies(self, name: str) -> list[str]:
        """The switches to put on before the start: inlets, outlets, and then the power."""
        arcs = (arc for each in self.live.network.inputs.get(name, {}).values() for arc in each)
        inlets = [arc.link for arc in arcs if arc.link in self.job.route]
        outlets = [link for link in self._discharge_path(name) if link in self.job.route]
        valves = [each for each in (*inlets, *outlets) if self.circuits.kind(each) == "valve"]
        return [each for each in dict.fromkeys((*valves, *inlets)) if not self.plan.end.has(on(each))]

    def _discharge_path(self, name: str) -> Iterator[str]:
        """The links that will take what it delivers, up to what runs already or has a switch of its own."""
        view, outputs, order = self.plan.end.seen, self.live.network.outputs, [name]
        for each in order if name in outputs else ():
            arcs = (
                arc
                for resource in self.live.topology.piped & outputs[each].keys()
                for arc in outputs[each][resource]
            )
            for link, _, receiver, _, _ in sorted(arcs):
                if link not in view.off or link in self.job.route:
                    yield link
                    if (
                        receiver not in order
                        and receiver not in view.running
                        and not self.circuits.kind(receiver)
                    ):
                        order.append(receiver)

    def _open_an_outlet(self, name: str, title: str) -> None:
        """Nothing is started against shut valves, even if no priority is waiting for what it delivers."""
        runs = [run for run in self.circuits.pipes.get(name, ()) if run.outlet]
        for resource in dict.fromkeys(run.resource for run in runs):
            shut = [
                [x for x in run.parts if x in self.plan.end.seen.off and self.circuits.kind(x) == "valve"]
                for run in runs
                if run.resource == resource
            ]
            usable = [valves for valves in shut if self.job.reach.useless.isdisjoint(valves)]
            if not usable:
                raise Stuck
            for valve in min(usable, key=len):
                self.move(on(valve), Purpose(title, f"gives {name} an outlet before it starts"))

    def line_up(self, name: str, title: str) -> None:
        """Gives the equipment all that it needs."""
        if name in self.job.begun:
            raise Stuck
        job, self.job = self.job, replace(self.job, begun=self.job.begun | {name})
        for resource in self.plant.elements[name].ride_through if name in self.plant.elements else ():
            self._feed(name, resource, title)
        for switch in self.supplies(name):
            link = self.plant.links.get(switch)
            inlet = link is not None and link.end == name
            what = f"gives {name} its {link.resource}" if link and inlet else f"gives {name} an outlet"
            self.move(on(switch), Purpose(title, f"{what} before it starts", by_itself=True))
        self._open_an_outlet(name, title)
        self.job = job

    def _feed(self, name: str, resource: str, title: str) -> None:
        """It starts on ride-through only if the resource has to wait for it, or for a last resort."""
        view, job = (
            self.plan.end.sure,
            self.job.titled(title, f"gives {name} its {resource} before it starts"),
        )
        arcs = self.live.network.inputs[name][resource]
        if any(arc.sender in view.running and arc.link not in view.blocked for arc in arcs):
            return
        routes = job.routes(self.plan)
        route = routes.to_feed(name, resource)
        if (
            route is None
            or name in route
            or self.live.sets.intersection(route)
            or sum(map(routes.toll, route)) >= LAST_RESORT
        ):
            usable = (arc.link for arc in arcs if arc.link not in job.reach.useless)
            route = sorted(usable, key=routes.toll)[:1]
        self.plan = followed(job, self.plan, route)
