"""Settles each switch: its kind, its normal position, and whether its cable is a tie."""

from collections import defaultdict, deque

from lineup.formats.lists import words
from lineup.formats.lists.entries import Entry
from lineup.formats.lists.wiring import Wiring
from lineup_models.plant.model import ELECTRICAL, SWITCH_FIELDS

_TIE = r"\b(?:bus ?)?tie|coupler|cross[ -]?(?:conn|over)|interconn|\bring\b"
_EMERGENCY = r"emerg|\besb\b"


def settle_switches(wiring: Wiring) -> None:
    for cable in wiring.cables:
        _cable_switch(wiring, cable)
    for entry in wiring.equipment.values():
        _equipment_switch(wiring, entry)
    _same_ends(wiring)
    _ties(wiring)
    for entry in wiring.entries.values():
        if entry.fields.get("switch"):
            _review(wiring, entry)
        else:
            for key in sorted(SWITCH_FIELDS - {"normally"}):
                if entry.fields.pop(key, None):
                    wiring.found.left_out.add(f"'{key}' where there is no switch", entry.name)


def _cable_switch(wiring: Wiring, cable: Entry) -> None:
    fields, notes = cable.fields, wiring.found.notes
    usual = "breaker" if fields["resource"] in wiring.electrical else "valve"
    device, position = fields.get("switch"), fields.get("normally")
    off = position in ("off", "no", "open" if usual == "breaker" else "closed")
    # Where the list has a column of switches, a blank means none, unless the cable is off.
    implied = off or (position in ("open", "closed") and not cable.listing.has("switch"))
    if device == "yes" or (device is None and (implied or "switch_tag" in fields)):
        device = usual
        notes.add(f"A {usual}, since its kind is not stated", cable.name)
    if device in ("check", "stop_check"):
        fields["non_return"] = True
        device = "valve" if device == "stop_check" else "none"
        if device == "none":  # Its position follows the flow.
            fields.pop("normally", None)
    if device == "transfer":
        device = "breaker"
    if (
        device == "breaker"
        and not position
        and wiring.equipment[fields["from"]].fields.get("normally") == "off"
    ):
        fields["normally"] = "off"
        notes.add("Open, since what feeds it is stopped", cable.name)
    if "switch_tag" in fields:
        fields["label"] = ", ".join(filter(None, (fields["switch_tag"], fields.get("label"))))
    fields["switch"] = None if device == "none" else device
    _position(wiring, cable, usual if device in (None, "none", "starter") else device)


def _equipment_switch(wiring: Wiring, entry: Entry) -> None:
    fields, name = entry.fields, entry.name
    device = fields.get("switch")
    if device is None and (entry.kind == "fitting" or not entry.typed):
        device = words.named_device(fields.get("type", ""))
    if device == "transfer" and len(wiring.feeds(name)) > 1 and fields.get("normally") not in ("off", "open"):
        device = "none"  # Its contacts are the switches of its supplies.
        fields.pop("normally", None)
    if fields.get("normally") == "auto":
        fields["normally"] = "off" if entry.kind in ("generator", "pump") else "on"
        wiring.found.questions.add(f"'Auto' is taken as normally {fields['normally']}", name)
    off = fields.get("normally") in ("off", "no")
    if device is None and (wiring.into[name] or wiring.out_of[name]):
        if entry.kind in ("utility", "battery", "converter", "board", "tank"):
            # These have no starter. A battery on standby is floating, and an open cable holds the rest off.
            floating = (entry.kind == "battery" or entry.says(r"\bups")) and fields.get("normally") != "open"
            if floating or _is_held_off(wiring, entry):
                fields["standby"] = off
                fields.pop("normally", None)
            elif off or fields.get("normally") in ("open", "closed"):
                device = "breaker" if wiring.sent(name) & wiring.electrical else "valve"
                wiring.found.notes.add(f"A {device}, since its kind is not stated", name)
        elif off or (entry.kind in ("generator", "pump") and (entry.typed or "normally" in fields)):
            device = "yes"
    if device in ("yes", "starter") and entry.kind == "generator" and "normally" not in fields:
        incomers = [cable for cable in wiring.out_of[name] if cable.fields["resource"] in wiring.electrical]
        if incomers and all(cable.fields.get("normally") == "off" for cable in incomers):
            fields["normally"] = "off"
            wiring.found.notes.add("Stopped, since its breaker is open", name)
    if device == "yes":
        wiring.found.notes.add("Started and stopped by a starter", name)
    if device in ("check", "stop_check"):
        for cable in wiring.out_of[name]:
            cable.fields["non_return"] = True
    plain = {"yes": "starter", "stop_check": "valve", "transfer": "breaker"}
    fields["switch"] = None if device in (None, "none", "check", "relief") else plain.get(device, device)
    _position(wiring, entry, fields["switch"])


def _is_held_off(wiring: Wiring, entry: Entry) -> bool:
    """One open cable is taken to do that, but a source would still supply by its others."""
    if entry.fields.get("source"):
        return all(cable.fields.get("normally") == "off" for cable in wiring.out_of[entry.name])
    cables = wiring.into[entry.name] + wiring.out_of[entry.name]
    return any(cable.fields.get("normally") == "off" for cable in cables)


def _position(wiring: Wiring, entry: Entry, device: str | None) -> None:
    """Open means on for a valve and off for a breaker."""
    position = entry.fields.get("normally")
    if position == "auto":
        del entry.fields["normally"]
    elif position == "no":
        entry.fields["normally"] = "off"
        if device == "valve":
            message = (
                "'NO' may mean no or normally open, which differ for a valve; give --word NO=open or NO=off"
            )
            wiring.found.refuse(entry.problem(message))
    elif position in ("open", "closed"):
        entry.fields["normally"] = "on" if (position == "open") == (device == "valve") else "off"
        if device != "valve" and device not in ELECTRICAL:
            message = "open and closed fit only a breaker or a valve; name the switch, or write on or off"
            wiring.found.refuse(entry.problem(message))


def _review(wiring: Wiring, entry: Entry) -> None:
    fields, found = entry.fields, wiring.found
    if "withdrawn" in fields:
        return
    if "normally" not in fields and entry.is_cable and fields["switch"] != "fuse":
        found.questions.add("No normal position, so taken as on", entry.name)
    if fields.get("locked"):
        found.questions.add("Listed as locked, but free to move unless it is reported locked", entry.name)
    joins_fluids = fields.get("two_way") and (
        fields["switch"] == "valve" or fields["resource"] not in wiring.electrical
    )
    spare_way = (
        entry.is_cable and fields.get("normally") == "off" and (joins_fluids or entry.says("by-?pass"))
    )
    sender = wiring.equipment.get(fields.get("from", ""))
    if sender and sender.fields.get("source") and sender.says("shore") and fields.get("normally") == "off":
        fields.setdefault("last_resort", True)
        found.questions.add("A shore supply is used as a last resort; at sea, report it failed", sender.name)
    if spare_way and not entry.listing.has("last_resort"):
        fields["last_resort"] = True
        found.notes.add("A last resort, as a cross-connection or bypass", entry.name)


def _same_ends(wiring: Wiring) -> None:
    """Rows with the same ends are alternatives in a plant, but in a list they are often in series."""
    groups: dict[tuple[str, ...], list[Entry]] = defaultdict(list)
    for cable in wiring.cables:
        groups[cable.fields["from"], cable.fields["to"], cable.fields["resource"]].append(cable)
    for cables in (cables for cables in groups.values() if len(cables) > 1):
        checks = [one for one in cables if one.fields.get("non_return") and not one.fields["switch"]]
        others = [cable for cable in cables if cable not in checks]
        if len(checks) == len(others) == 1:
            others[0].fields["non_return"] = True
            del wiring.entries[checks[0].name]
            wiring.found.notes.add(
                "A check valve in series with another", f"{checks[0].name} in {others[0].name}"
            )
        else:
            question = "Same ends, so each counts as a full spare for the other; if it is not, keep one row"
            wiring.found.questions.add(question, " + ".join(cable.name for cable in cables[:5]))
    wiring.cables = [cable for cable in wiring.cables if cable.name in wiring.entries]
    wiring.trace()


def _ties(wiring: Wiring) -> None:
    """A cable between two boards is two-way if it is called a tie, or if neither board is below the other."""
    boards = {name for name, entry in wiring.equipment.items() if _is_board(wiring, entry)}
    between = [
        cable
        for cable in wiring.cables
        if {cable.fields["from"], cable.fields["to"]} <= boards
        and "two_way" not in cable.fields
        and not cable.fields.get("non_return")
    ]
    depth = _depths(wiring, boards)
    marks_ties = any(cable.fields.get("two_way") for cable in wiring.cables)
    for cable in between:
        start, end = (wiring.equipment[cable.fields[key]] for key in ("from", "to"))
        level = start.name in depth and depth[start.name] == depth.get(end.name)
        peers = level and start.name not in _fed_through_converters(wiring, end.name, boards)
        called_a_tie = cable.says(_TIE) or any(
            one.fields["switch"] and one.says(_TIE) for one in (start, end)
        )
        tie = peers or called_a_tie
        if tie and end.says(_EMERGENCY) and not start.says(_EMERGENCY):
            wiring.found.notes.add("One-way, so that the emergency board does not feed back", cable.name)
        elif tie and not marks_ties:
            cable.fields["two_way"] = True
            if called_a_tie:
                wiring.found.notes.add("Two-way, since it is called a tie", cable.name)
            else:
                question = "Two-way, since it joins two boards or mains that each have a supply"
                wiring.found.questions.add(f"{question}; else say no under 'two_way'", cable.name)
        elif tie or cable.fields.get("normally") == "off":
            question = "Left one-way between two boards; if it can feed back, say yes under 'two_way'"
            wiring.found.questions.add(question, cable.name)
    wiring.trace()


def _is_board(wiring: Wiring, entry: Entry) -> bool:
    """Whether it does nothing but pass one resource on."""
    sent, received = wiring.sent(entry.name), wiring.received(entry.name)
    if entry.fields.get("source") or len(sent | received) != 1:
        return False
    return entry.kind == "board" or (bool(sent) and entry.kind not in ("converter", "pump", "tank"))


def _fed_through_converters(wiring: Wiring, board: str, boards: set[str]) -> set[str]:
    """The boards behind this one's transformer or UPS. A cable from one of them is a bypass, and no tie."""
    passed, found = [board], set()
    for name in passed:
        for start in (cable.fields["from"] for cable in wiring.into[name]):
            if start in boards:
                found.update([start] if name != board else [])
            elif start not in passed and not wiring.equipment[start].fields.get("source"):
                passed.append(start)
    return found


def _depths(wiring: Wiring, boards: set[str]) -> dict[str, int]:
    """How many boards stand between each board and its nearest source, transformer or pump."""
    depth = {
        name: 0 for name in boards if any(cable.fields["from"] not in boards for cable in wiring.into[name])
    }
    waiting = deque(depth)
    while waiting:
        name = waiting.popleft()
        for end in (cable.fields["to"] for cable in wiring.out_of[name]):
            if end in boards and end not in depth:
                depth[end] = depth[name] + 1
                waiting.append(end)
    return depth
