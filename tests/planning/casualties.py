"""Seeded small plants with every feature of the live rules, each in a state of distress."""

import random

from lineup_models.plant import Plant
from lineup_models.telemetry import PlantState
from tests.random_plants import random_document


def casualty(seed, switches=7):
    """A plant and its state. One in four is an arbitrary graph with converters and mutual links."""
    chance = random.Random(seed)
    document = _tangle(chance) if seed % 4 == 3 else _switchboards(chance)
    parts = document["elements"] | document["links"]
    # Links first: without feeder breakers and ties there is little to decide.
    odds = {name: chance.random() + (0.35 if name in document["elements"] else 0) for name in parts}
    chosen = sorted(parts, key=odds.get)[:switches]
    for name, fields in parts.items():
        spare = fields.pop("spare", False)
        fields.pop("switch", None), fields.pop("normally", None)
        if name in chosen:
            fields["switch"] = (
                "starter" if name in document["elements"] else chance.choice(["breaker", "valve"])
            )
            fields["normally"] = "off" if chance.random() < (0.8 if spare else 0.2) else "on"
    if chance.random() < 0.5:
        members = chance.sample(chosen, min(len(chosen), chance.choice([2, 2, 3])))
        document["interlocks"] = [{"at_most": len(members) - 1, "of": members}]
    if chance.random() < 0.25:
        document["radial"] = ["power"]

    def some(names, *counts):
        return frozenset(chance.sample(sorted(names), min(len(names), chance.choice(counts))))

    faulted = some(parts, 0, 0, 0, 1, 1, 2)
    sources = [name for name, fields in parts.items() if "source" in fields]
    failed = (some(parts, 0, 0, 1) | some(sources, 0, 1)) - faulted
    state = PlantState(
        failed=failed, faulted=faulted, locked=some(chosen, 0, 0, 1), moved=some(chosen, 0, 0, 1, 2)
    )
    return Plant.model_validate(document), state


def _switchboards(chance):
    elements, links = {}, {}

    def join(start, end, resource="power", **fields):
        links[f"{start}-{end}"] = {"from": start, "to": end, "resource": resource, **fields}

    boards = [f"B{n}" for n in range(chance.randint(1, 3))]
    for index, board in enumerate(boards):
        elements[board] = {"capacity": 8} if chance.random() < 0.1 else {}
        for other in boards[:index]:
            if other == boards[index - 1] or chance.random() < 0.5:
                rating = {"capacity": chance.randint(2, 8)} if chance.random() < 0.4 else {}
                join(other, board, two_way=True, spare=True, **rating)
    cooled = chance.random() < 0.5
    if cooled:
        elements |= {"SEA": {"source": "water"}, "PUMP": {"demand": {"power": 1}}}
        join("SEA", "PUMP", "water")
        for board in chance.sample(boards, min(len(boards), chance.randint(1, 2))):
            join(board, "PUMP")
    for n in range(chance.randint(2, 3)):
        elements[f"G{n}"] = {"source": "power", "capacity": chance.randint(3, 10), "spare": n > 0}
        join(f"G{n}", chance.choice(boards), spare=n > 1)
        if cooled and (n == 0 or chance.random() < 0.5):
            join("PUMP", f"G{n}", "water")
    loads = [f"L{n}" for n in range(chance.randint(2, 4))]
    for load in loads:
        elements[load] = {"demand": {"power": chance.randint(1, 5)}, "weight": chance.choice([1, 1, 1, 2.5])}
        for index, board in enumerate(chance.sample(boards, min(len(boards), chance.choice([1, 1, 2])))):
            join(board, load, spare=index > 0)
    goals = {"any": " or ".join(loads[:2]), "two": f"atleast(2, {', '.join(loads)})"}
    entries = chance.sample([*loads, *loads, *goals, boards[0]], chance.randint(2, 5))
    tiers = [[] for _ in range(3)]
    for entry in dict.fromkeys(entries):
        chance.choice(tiers).append(entry)
    return {
        "name": "boards",
        "elements": elements,
        "links": links,
        "goals": goals,
        "priorities": list(filter(None, tiers)),
    }


def _tangle(chance):
    document = random_document(chance)
    for link in document["links"].values():
        receiver = document["elements"][link["to"]]
        if chance.random() < 0.3 and receiver.get("source") != link["resource"]:
            receiver["demand"] = {link["resource"]: chance.randint(1, 3)}
        if chance.random() < 0.3:
            link["capacity"] = chance.randint(1, 4)
    return document
