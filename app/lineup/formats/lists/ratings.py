"""Turns the lists' figures into capacities and demands, in one unit for each resource."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import networkx as nx

from lineup.formats.lists.columns import ignoring, renaming
from lineup.formats.lists.entries import Entry, Use
from lineup.formats.lists.numbers import ELECTRICAL_UNITS, RATINGS, STOCKS, Figure, is_flow
from lineup.formats.lists.wiring import Wiring
from lineup_models.text import shown

_POWER_FACTOR = 0.8
"""That at which generating sets are rated."""
_BATTERY_SECONDS = 600
"""A short autonomy, for a battery that states none."""
_SINGLE_PHASE_VOLTS = 250
_ROUNDING = 0.001
"""The share by which a total may differ from the sum of its rounded parts."""
_PREFERENCE = ("kW", "kVA", "A")


class _Amount(NamedTuple):
    """A figure, once it is known which field it fills and of what resource."""

    entry: Entry
    field: str
    resource: str
    figure: Figure

    @property
    def subject(self) -> tuple[str, str, str]:
        return self.field, self.resource, self.figure.column.mode


def settle_ratings(wiring: Wiring) -> dict[str, str]:
    """Fills in the amounts, and returns the unit of each resource whose figures all state one."""
    demanded = {
        wiring.resource(figure.column.resource): figure.unit
        for entry in wiring.equipment.values()
        for figure in entry.figures
        if figure.column.resource and figure.column.field == "demand"
    }
    groups: dict[str | None, list[_Amount]] = defaultdict(list)
    for entry in wiring.entries.values():
        for amount in _most_direct(wiring, [*_amounts(wiring, entry, demanded)]):
            if amount.field in ("draws", "ride_through"):
                _store(wiring, amount, amount.figure.value)
            else:
                groups[None if amount.resource in wiring.electrical else amount.resource].append(amount)
    units = {}
    for resource, amounts in groups.items():
        if unit := _in_one_unit(wiring, amounts, electrical=resource is None):
            units.update(dict.fromkeys([resource] if resource else sorted(wiring.electrical), unit))
    demands = {name: one.fields["demand"] for name, one in wiring.equipment.items() if "demand" in one.fields}
    subtract_from_totals(wiring, demands, {})
    for name in (name for name, demand in demands.items() if not demand):
        del wiring.equipment[name].fields["demand"]
    for entry in wiring.equipment.values():
        if times := entry.fields.get("ride_through"):  # A plant file states none by leaving it out.
            entry.fields["ride_through"] = {need: time for need, time in times.items() if time} or None
        if entry.kind == "battery" and entry.fields.get("source") and "endurance" not in entry.fields:
            _battery_endurance(wiring, entry, units.get(entry.fields["source"]))
    carried = {cable.fields["resource"] for cable in wiring.cables}
    return {resource: unit for resource, unit in units.items() if resource in carried}


def _amounts(wiring: Wiring, entry: Entry, demanded: dict[str, str]) -> Iterator[_Amount]:
    """A rating is the capacity of what sends, and the demand of what only draws."""
    name, found = entry.name, wiring.found
    if entry.is_cable:
        sent, received = {entry.fields["resource"]}, set[str]()
    else:
        sent, received = wiring.sent(name), wiring.received(name)
    # A board with no cables out stands for its loads, unless only its busbars are rated.
    busbars = entry.kind == "board" and all(figure.unit in ("A", "kA") for figure in entry.figures)
    if not sent and (not received or busbars):
        sent = received or {wiring.main}
    power_in = wiring.foremost(received & wiring.electrical)
    product = wiring.product(name) or wiring.foremost(sent)
    fluids = sorted(received - wiring.electrical)
    stated = {one.column.resource or power_in for one in entry.figures if one.column.field == "demand"}

    for figure in entry.figures:
        field, named = figure.column.field or "", figure.column.resource
        fluid = field == "flow" or is_flow(figure.unit)
        power = field in ("rated_power", "current") or figure.unit in ELECTRICAL_UNITS
        drawn = (fluids[0] if len(fluids) == 1 else None) if fluid else power_in
        if field in ("draws", "ride_through") and len(received) == 1:
            [drawn] = received
        if figure.unit in STOCKS:
            if entry.kind != "battery":
                found.left_out.add("Sizes and pressures, which are no rate of supply", name)
        elif field not in RATINGS and field != "short_time_capacity":
            yield _Amount(entry, field, wiring.resource(named) if named else drawn or wiring.main, figure)
        elif product and _can_rate(wiring, product, figure, fluid, power, demanded):
            yield _Amount(entry, "capacity" if field in RATINGS else field, product, figure)
        elif drawn is None or field not in RATINGS:
            found.questions.add("A rating is left out, since no one cable or pipe carries it", name)
        elif drawn not in stated:
            found.notes.add("Loads that draw their full rating", name)
            yield _Amount(entry, "demand", drawn, figure)


def _can_rate(
    wiring: Wiring, product: str, figure: Figure, fluid: bool, power: bool, demanded: dict[str, str]
) -> bool:
    """A pump's kilowatts are its motor's; a chiller's are its cooling, if something draws that."""
    if product in wiring.electrical:
        return not fluid
    if fluid or not power:
        return True
    if product not in demanded or figure.column.field in ("rated_power", "current"):
        return False
    return figure.column.word != "rating" or demanded[product] in ELECTRICAL_UNITS


def _most_direct(wiring: Wiring, amounts: list[_Amount]) -> Iterator[_Amount]:
    """Of the figures for one field, those in kW before those in kVA, and these before amperes.

    A rating that is lower at any power factor, as that of a small breaker, still counts.
    """

    def detour(amount: _Amount) -> int:
        return _PREFERENCE.index(ELECTRICAL_UNITS.get(amount.figure.unit, ("kW", 1))[0])

    def at_most(amount: _Amount) -> float:
        base, factor = ELECTRICAL_UNITS.get(amount.figure.unit, ("kW", 1))
        volts = _voltage(wiring, amount.entry)[0] or math.inf
        return amount.figure.value * factor * (math.sqrt(3) * volts / 1000 if base == "A" else 1)

    for amount in amounts:
        rivals = (one for one in amounts if one.subject == amount.subject)
        best = min(rivals, key=detour)
        if detour(amount) == detour(best) or (
            amount.field == "capacity" and 0 < at_most(amount) < at_most(best)
        ):
            yield amount


def _in_one_unit(wiring: Wiring, amounts: list[_Amount], electrical: bool) -> str | None:
    """Stores the amounts. Their unit is returned, unless it is a guess."""
    figures = [amount.figure for amount in amounts]
    units = {figure.unit for figure in figures} - {""}
    if not electrical and any(figure.unit not in ELECTRICAL_UNITS for figure in figures):
        units -= ELECTRICAL_UNITS.keys()  # One column headed kW may serve the pipes too.
    bare = [figure.column for figure in figures if not figure.unit]
    supplies = (entry.fields for entry in wiring.equipment.values() if "voltage" in entry.fields)
    voltages = {(fields["voltage"], fields.get("phases")) for fields in supplies}
    in_amperes = units & {"A", "kA"} and (len(voltages) > 1 or bare)
    converting = electrical and units <= ELECTRICAL_UNITS.keys() and (len(units) > 1 or bool(in_amperes))
    if len(units) > 1 and not converting:
        odd = next((one for one in amounts if one.figure.unit in units - ELECTRICAL_UNITS.keys()), amounts[0])
        _refuse_unit(
            wiring, odd, f"{' and '.join(sorted(units))} cannot be brought to one unit; convert them"
        )
        return None
    unit = "kW" if converting else min(units, default=None)
    for column in bare if unit else ():
        example = renaming(column, f"{column.field} ({unit})")
        wiring.found.questions.add(f"Figures with no unit are taken as {unit}; state it, as in {example}")
    for amount in amounts:
        value = _kilowatts(wiring, amount) if converting else amount.figure.value
        if value is not None:
            _store(wiring, amount, _for_the_row(wiring, amount, value))
    return unit if converting or not bare else None


def _for_the_row(wiring: Wiring, amount: _Amount, value: float) -> float:
    """A row may stand for several units, and a motor draws more than the power at its shaft."""
    entry, column, found = amount.entry, amount.figure.column, wiring.found
    quantity = 1 if "total" in column.heading.casefold() else entry.fields.get("quantity", 1)
    if amount.field.endswith("capacity"):
        if quantity > 1:
            found.questions.add("Taken as one unit whatever its quantity; give each a row", entry.name)
        return value
    if column.mode:
        if quantity > 1:
            found.questions.add("Its load in each mode is taken as that of all its units", entry.name)
        return value
    factor = quantity
    if quantity != 1:
        found.notes.add("Its load is that of one unit times its quantity", entry.name)
    if column.field in RATINGS and ELECTRICAL_UNITS.get(amount.figure.unit, ("",))[0] == "kW":
        factor /= entry.fields.get("efficiency", 1)
    return value if factor == 1 else float(f"{value * factor:.6g}")


def subtract_from_totals(
    wiring: Wiring, demands: Mapping[str, dict[str, float]], others: Mapping[str, dict[str, float]]
) -> None:
    """A board's load includes those that it feeds. They are taken off it, so as not to count twice."""
    below: nx.DiGraph[tuple[str, str]] = nx.DiGraph()
    for cable in wiring.cables:
        if not cable.fields.get("two_way") and cable.fields.get("normally") != "off":
            start, end = ((name, cable.fields["resource"]) for name in cable.ends)
            below.add_edge(start, end)
    totals = [
        (nx.descendants(below, (name, resource)), name, resource)
        for name, demand in demands.items()
        for resource in demand
        if (wiring.equipment[name].kind == "board" or "total" in wiring.equipment[name].fields)
        and (name, resource) in below
    ]
    for fed, board, resource in sorted(totals, key=lambda total: len(total[0])):
        if listed := sum(demands.get(name, others.get(name, {})).get(resource, 0) for name, _ in fed):
            wiring.found.questions.add("Its load is taken to include the loads that it feeds", board)
            if (rest := round(demands[board].pop(resource) - listed, 6)) > _ROUNDING * listed:
                demands[board][resource] = rest


def _refuse_unit(wiring: Wiring, amount: _Amount, why: str) -> None:
    listing, column = amount.entry.listing, amount.figure.column
    message = f"column {shown(column.heading)}: {why}, or {ignoring(column)}"
    wiring.found.refuse(listing.sheet.problem(message, listing.heading))


def _kilowatts(wiring: Wiring, amount: _Amount) -> float | None:
    entry, found = amount.entry, wiring.found
    base, factor = ELECTRICAL_UNITS[amount.figure.unit or "kW"]
    value, (volts, phases) = amount.figure.value * factor, _voltage(wiring, entry)
    # A guess that lowers a rating is cautious, but one that lowers a load is not.
    lowering = found.notes if amount.field.endswith("capacity") else found.questions
    if base == "A":
        if volts:
            if not phases and volts > _SINGLE_PHASE_VOLTS:
                phases = 3
                found.notes.add(f"Amperes above {_SINGLE_PHASE_VOLTS} V are three-phase unless stated.")
            elif not phases:
                lowering.add(f"Its amperes are taken as single-phase, at {volts:g} V", entry.name)
            value *= volts / 1000 * (math.sqrt(3) if phases == 3 else 1)
        elif entry.is_cable or entry.kind == "board" or amount.figure.column.field == "current":
            found.questions.add("A rating in amperes is left out for want of a voltage", entry.name)
            return None
        else:
            _refuse_unit(wiring, amount, "amperes and kilowatts cannot be brought to one unit; add a voltage")
    if base != "kW":
        value *= entry.fields.get("power_factor", _POWER_FACTOR)
        if "power_factor" not in entry.fields:
            lowering.add(f"Converted to kW at a power factor of {_POWER_FACTOR}", entry.name)
    return float(f"{value:.5g}") if (base, factor) != ("kW", 1) else value


def _voltage(wiring: Wiring, entry: Entry) -> tuple[float | None, int | None]:
    """With its phases. A cable's is the lower of its ends', since its own may be that of its insulation."""
    ends = [wiring.equipment[name] for name in reversed(entry.ends)] if entry.is_cable else []
    known = [one.fields for one in ends if one.kind != "converter" and "voltage" in one.fields]
    fields = min(known, key=lambda one: one["voltage"], default=entry.fields)
    return fields.get("voltage"), entry.fields.get("phases") or fields.get("phases")


def _store(wiring: Wiring, amount: _Amount, value: float) -> None:
    """Of two figures for one field, the less favourable is kept."""
    fields, rating = amount.entry.fields, amount.field.endswith("capacity")
    if mode := amount.figure.column.mode:  # Its continuous and intermittent loads add up.
        demand = amount.entry.in_modes.setdefault(mode, Use()).demand
        demand[amount.resource] = demand.get(amount.resource, 0) + value
        return
    if not value and amount.field in ("demand", "draws"):
        fields["draws_nothing"] = True
        return
    holder, key = (fields, amount.field) if rating else (fields.setdefault(amount.field, {}), amount.resource)
    if holder.get(key, value) != value:
        wiring.found.notes.add(
            f"The less favourable of two figures for its {amount.field}", amount.entry.name
        )
    holder[key] = (min if rating or amount.field == "ride_through" else max)(value, holder.get(key, value))


def _battery_endurance(wiring: Wiring, entry: Entry, unit: str | None) -> None:
    """Without an endurance it would last for ever."""
    fields = entry.fields
    per_unit = {"kWh": 1, "Ah": (fields.get("voltage") or 0) / 1000}
    energy = min(filter(None, (one.value * per_unit.get(one.unit, 0) for one in entry.figures)), default=0)
    if energy and unit == "kW" and fields.get("capacity"):
        fields["endurance"] = round(3600 * energy / fields["capacity"])
    elif energy and unit == "kW":
        fields["capacity"], fields["endurance"] = energy, 3600
        wiring.found.questions.add("No rated power, so taken to give its energy in one hour", entry.name)
    else:
        fields["endurance"] = _BATTERY_SECONDS
        wiring.found.questions.add(
            f"No endurance, so taken to last {_BATTERY_SECONDS // 60} minutes", entry.name
        )
