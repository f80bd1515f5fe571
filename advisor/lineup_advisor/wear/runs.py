"""Every component's hazard from step to step, in many runs at once."""

import math
from dataclasses import dataclass

import numpy as np

from lineup_advisor.indices.lifetimes import Floats
from lineup_advisor.wear.ageing import Ageing, Timetable, ageing_of, timetables
from lineup_advisor.wear.drift import Parameters, log_hazard_of, score_of
from lineup_advisor.wear.neighbours import Neighbourhood
from lineup_models.plant import Plant

DEFAULT_TAKEOVER = 0.5
_AT_LIMIT = math.log(2) * (1 - 1e-6)
"""The hazard at which a mean is at its failure limit, less the error of the tables."""
_MOST_STRESS = 1e50  # Beyond the range of the tables; it only prevents overflow.


@dataclass
class _Relay:
    """A main unit or a standby. It is on duty from `start` to `stop`, which differ from run to run."""

    row: int
    ageing: Ageing
    timetable: Timetable
    start: Floats
    stop: Floats
    limit: float
    """The hazard at which its standby takes over."""

    def use(self, hour: Floats | float) -> Floats:
        use = self.timetable.use
        return use(np.minimum(hour, self.stop)) - use(np.minimum(hour, self.start))


class Runs:
    """Arrays have one row a component and one column a run. Run 0 has no coupling."""

    def __init__(self, plant: Plant, hours: Floats, runs: int, seed: int = 0) -> None:
        self._hours = hours
        self._random = np.random.default_rng(seed)
        self._parameters = Parameters(plant)
        self._neighbourhood = Neighbourhood(plant)
        self.ageing = {name: ageing_of(component) for name, component in plant.components.items()}
        tables = timetables(plant)
        self._planned_use = np.array([tables[name].use(hours) for name in self.ageing])
        pairs = zip(self.ageing.values(), self._planned_use, strict=True)
        self._planned_hazard = np.array([ageing.hazard_after(use) for ageing, use in pairs])
        self._ages = np.array([[ageing.ages] for ageing in self.ageing.values()])
        self._has_limit = np.array([[parameter is not None] for parameter in self._parameters.stated])
        fixed = np.array([[ageing.fixed] for ageing in self.ageing.values()])
        # A component is known to be healthy at the start, however old it is.
        self._offset = fixed - self._planned_hazard[:, :1]

        shape = len(self.ageing), 1 + runs
        self._use = np.zeros(shape)
        self._stress = np.ones(shape)
        """How many times its natural hazard coupling has left each component with."""
        self._relays = self._chains(tables, 1 + runs)
        self.endangered = np.zeros(shape, bool)
        """Its parameter is in the danger zone, or beyond."""

    def _chains(self, tables: dict[str, Timetable], columns: int) -> list[_Relay]:
        """Each main unit before its standby, whose `start` is the very array of the main's `stop`."""
        wears = {name: ageing.wear for name, ageing in self.ageing.items()}
        standby_of = {wear.standby_for: name for name, wear in wears.items() if wear.standby_for}
        row = {name: index for index, name in enumerate(wears)}
        relays = []
        for first in (name for name in standby_of if not wears[name].standby_for):
            name: str | None = first
            start = np.zeros(columns)
            while name is not None:
                standby, stop = standby_of.get(name), np.full(columns, np.inf)
                limit = -math.log1p(-(wears[standby].takeover or DEFAULT_TAKEOVER)) if standby else math.inf
                relays.append(_Relay(row[name], self.ageing[name], tables[name], start, stop, limit))
                name, start = standby, stop
        return relays

    def advance(self, step: int) -> Floats:
        """Goes on to the next of the hours, and gives each hazard since the start."""
        before, now = self._hours[max(step - 1, 0)], self._hours[step]
        columns = self._stress.shape[1]
        use = np.repeat(self._planned_use[:, step, None], columns, axis=1)
        natural = np.repeat(self._planned_hazard[:, step, None], columns, axis=1)
        for relay in self._relays:
            self._hand_over(relay, before, now)
            use[relay.row] = relay.use(now)
            natural[relay.row] = relay.ageing.hazard_after(use[relay.row])
        if columns > 1:
            self._couple(natural * self._stress, use - self._use)
        self._use = use
        since_start: Floats = self._stressed(natural, slice(None)) + self._offset
        return since_start.clip(min=0)

    def _stressed(self, natural: Floats, rows: int | slice) -> Floats:
        """A mean that coupling has brought to a limit that the file states is a certain failure."""
        hazard = natural * self._stress[rows]
        hazard[self._has_limit[rows] & (self._stress[rows] > 1) & (hazard >= _AT_LIMIT)] = np.inf
        return hazard

    def _hand_over(self, relay: _Relay, before: float, now: float) -> None:
        """Stops the unit at the moment within the step at which it reaches its limit."""

        def spent(hour: Floats | float) -> Floats:
            hazard = self._stressed(relay.ageing.hazard_after(relay.use(hour)), relay.row)
            return hazard + relay.ageing.fixed

        due = np.isinf(relay.stop) & (relay.start <= now) & (spent(now) >= relay.limit)
        if not due.any():
            return
        early, late = np.clip(relay.start, before, now), np.full(len(due), now)
        for _ in range(50):
            middle = (early + late) / 2
            reached = spent(middle) >= relay.limit
            early, late = np.where(reached, early, middle), np.where(reached, middle, late)
        relay.stop[due] = late[due]

    def _couple(self, hazard: Floats, used: Floats) -> None:
        parameters = self._parameters
        score = score_of(hazard)
        # The mean of many normal readings is one normal draw.
        drift = self._random.standard_normal(hazard.shape)
        drift /= parameters.margin * math.sqrt(parameters.coupling.samples)
        drift += parameters.drift(score)
        np.abs(drift, out=drift)
        self.endangered = drift >= parameters.danger
        sources = self.endangered & (drift < 1) & self._ages & (used > 0)
        sources[:, 0] = False
        if not sources.any():
            return
        shifted = parameters.shift(drift, self._neighbourhood.distances(sources))
        shifted *= used
        shifted += score
        # A long step must not carry a mean on past the limit, where another weight applies.
        np.minimum(shifted, score.clip(min=0), out=shifted, where=drift < 1)
        growth = log_hazard_of(shifted)
        growth -= log_hazard_of(score)
        self._stress *= np.exp(growth, out=growth)
        np.minimum(self._stress, _MOST_STRESS, out=self._stress)
