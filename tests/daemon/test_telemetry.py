"""From messages to beliefs, on a clock that the test turns."""

import json
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lineup_daemon.ingest.intake import Intake
from lineup_daemon.ingest.payloads import Drops
from lineup_daemon.ingest.retained import RetainedSet
from lineup_daemon.ingest.sparkplug_schema import Payload
from lineup_daemon.settings import Settings, read_settings
from lineup_daemon.tracker import Tracker
from lineup_models.errors import InputError
from lineup_models.plant import Plant
from lineup_models.telemetry import PlantState, Report
from tests.support import case

NOW = 1_800_000_000.0
SAMPLE = Path(__file__).parents[1] / "formats" / "settings-1.yaml"
BRIDGE = case("bridge").model_dump(exclude_unset=True)


class Bench:
    def __init__(self, settings=None, **changes):
        kinds = ("elements", "links")
        parts = {
            kind: {name: part | changes.get(name, {}) for name, part in BRIDGE[kind].items()}
            for kind in kinds
        }
        self.plant, settings = Plant.model_validate(BRIDGE | parts), settings or Settings()
        self.now, self.told = NOW, []
        self.drops = Drops(self.told.append)
        self.tracker = Tracker(self.plant, settings.chatter, clock=lambda: self.now)
        self.intake = Intake(self.plant, settings, self.drops, RetainedSet())
        self.intake.begin(self.tracker)

    def send(self, topic, payload, retained=False):
        data = payload if isinstance(payload, bytes) else json.dumps(payload).encode()
        self.intake.take(topic, data, retained, self.tracker)
        return self.tracker.commit()

    def report(self, name, retained=False, **values):
        return self.send(f"lineup/bridge/state/{name}", values, retained)

    def wait(self, seconds):
        self.now += seconds
        self.tracker.tick()
        return self.tracker.commit()

    def __getitem__(self, name):
        return self.tracker.beliefs[name]


REPORTS = st.fixed_dictionaries(
    {},
    optional={
        "health": st.sampled_from(["ok", "failed", "faulted", "unknown"]),
        "position": st.sampled_from(["on", "off"]),
        "locked": st.booleans(),
        "running": st.booleans(),
    },
)


@settings(deadline=None, max_examples=40)
@given(st.lists(st.tuples(st.sampled_from(["G1", "Q1", "TIE"]), REPORTS), max_size=12), st.randoms())
def test_any_order_and_repetition_of_timed_reports_ends_as_a_state_file_would(reports, chance):
    bench, expected = Bench(Settings(chatter=None), G1={"switch": "starter"}), PlantState()
    for name, values in reports:
        expected = expected.updated(bench.plant, {name: Report(**values)})
    messages = [
        (name, values | {"ts": NOW - 100 + index}) for index, (name, values) in enumerate(reports)
    ] * 2
    chance.shuffle(messages)
    for name, values in messages:
        bench.report(name, **values)
    assert bench.tracker.state == replace(expected, restarted=frozenset())


@pytest.mark.parametrize(
    ("first", "second", "taken"),
    [
        (NOW, NOW - 1, False),
        (NOW, NOW - 3600, False),
        (NOW + 3601, NOW + 3600, False),
        (NOW * 1000, NOW - 1, False),
        ("2027-01-15T08:00:00Z", "2027-01-15T08:59:00+01:00", False),
        (2, 1, False),
        (NOW, NOW, True),
        (NOW, None, True),
        (NOW + 30, NOW, True),
        (NOW + 86400 * 9000, NOW, True),
        (NOW, 12, True),
    ],
)
def test_a_late_report_is_refused_but_one_after_a_wrong_clock_is_not(first, second, taken):
    bench = Bench()
    bench.report("G1", health="ok", ts=first)
    bench.report("G1", health="failed", ts=second)
    assert bench["G1"].health == ("failed" if taken else "ok")
    assert bench.drops.counts["late"] == (not taken)
    if first != second:
        bench.report("G1", health="ok", ts=first)
        assert bench["G1"].health == ("failed" if taken else "ok") or second == 12


def test_a_clock_that_was_set_back_is_followed_but_a_backlog_is_not():
    bench = Bench()
    bench.report("G1", health="ok", ts=NOW)
    for age in range(600, 0, -20):
        bench.report("G1", health="failed", ts=NOW - age)
        bench.wait(0.1)
    assert bench["G1"].health == "ok"
    for _ in range(2):
        bench.wait(5)
        bench.report("G1", health="failed", ts=bench.now - 3600)
    assert bench["G1"].health == "failed"


@pytest.mark.parametrize("ts", [None, NOW + 1e6])
def test_a_retained_report_counts_only_if_it_is_new(ts):
    bench = Bench()
    bench.report("G1", retained=True, health="ok", ts=ts)
    bench.report("G1", health="failed", ts=ts and NOW)
    bench.intake.begin(bench.tracker)
    bench.report("G1", retained=True, health="ok", ts=ts)
    assert bench["G1"].health == "failed"
    bench.report("G1", retained=True, health="faulted")
    assert bench["G1"].health == "faulted"


def test_a_value_that_returns_while_the_daemon_is_away_is_news():
    bench = Bench()
    bench.report("G1", health="failed")
    bench.report("G1", retained=True, health="failed")  # The broker's answer to the daemon's survey.
    bench.report("G1", health="ok")
    bench.intake.begin(bench.tracker)
    bench.report("G1", retained=True, health="failed")
    assert bench["G1"].health == "failed"


def test_max_age():
    bench = Bench(G1={"max_age": 10}, G2={"max_age": 10}, L1={"max_age": 10}, L2={"max_age": 10})
    bench.report("L1", retained=True, health="ok", ts=NOW - 60)
    bench.report("G1", health="ok", running=True, ts=NOW - 3600)
    bench.report("G2", health="faulted")
    bench.wait(9)
    assert bench.tracker.state.unknown == {"L1"}
    bench.report("G1", helth="failed")
    bench.wait(2)
    state = bench.tracker.state
    assert (state.unknown, state.faulted, state.seen_running) == ({"G1", "L1", "L2"}, {"G2"}, set())
    bench.report("G1")
    assert bench["G1"].health == "ok"


@pytest.mark.parametrize(
    ("key", "good", "bad", "held"),
    [
        ("health", "ok", "failed", {"health": "failed"}),
        ("position", "off", "on", {"position": "on", "health": "unknown"}),
        ("locked", False, True, {"locked": True}),
    ],
)
def test_a_chattering_signal_is_held_until_it_calms(key, good, bad, held):
    bench = Bench()
    changed = []
    for number in range(41):
        changed.append(bool(bench.report("TIE", **{key: (good, bad)[number % 2]}) + bench.wait(0.5)))
    assert not any(changed[7:])
    assert bench["TIE"]._asdict().items() >= (held | {"chattering": True}).items()
    bench.wait(3)
    assert (getattr(bench["TIE"], key), bench["TIE"].health, bench["TIE"].chattering) == (good, "ok", False)


def test_a_bad_entry_does_not_hide_a_failure_beside_it():
    bench = Bench()
    components = {"G9": {}, "G2": {"health": 3}, "G1": {"health": "failed", "position": "off", "rssi": -70}}
    bench.send(
        "lineup/bridge/state", b"\xef\xbb\xbf" + json.dumps({"components": components, "by": "x"}).encode()
    )
    assert bench.tracker.state == PlantState(failed=frozenset({"G1"}), reported=frozenset({"G1"}))
    assert bench.drops.counts == {"unknown_id": 1, "payload": 2}


JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=6),
    lambda inner: (
        st.lists(inner, max_size=2)
        | st.dictionaries(
            st.sampled_from([*Report.model_fields, "components", "G1", "output", "volts", "time"]), inner
        )
    ),
    max_leaves=6,
)
TOPICS = ["lineup/bridge/state", "lineup/bridge/state/G1", "scada/G2", "scada/G1/trip", "scada/BUS1/relay"]
SAMPLED = read_settings(SAMPLE)


@settings(deadline=None, max_examples=60)
@given(JSON | st.binary(max_size=30))
def test_no_payload_raises_and_what_is_told_is_printable(payload):
    bench = Bench(SAMPLED)
    for topic in [*TOPICS, "spBv1.0/engine-room/NBIRTH/plc1", "spBv1.0/engine-room/DDATA/plc1/board2"]:
        bench.send(topic, payload)
    assert not {"\x1b", "\n", "\r"} & set("".join(bench.told))


def test_the_settings_sample_opens():
    assert (SAMPLED.budget, SAMPLED.chatter.changes, len(SAMPLED.mapping)) == (2.5, 8, 5)
    assert SAMPLED.journal == SAMPLE.with_name("bridge.sqlite")


@pytest.mark.parametrize(
    ("topic", "payload", "name", "expected"),
    [
        ("scada/Q1/position", b"OPEN", "Q1", {"position": "off"}),
        ("scada/TIE/position", b'"closed"', "TIE", {"position": "on"}),
        ("scada/Q2/position", b"CLOSED\r\n", "Q2", {"position": "off"}),
        ("scada/TIE/position", b"ON", "TIE", {"position": "on"}),
        ("scada/Q1/position", b"0.0", "Q1", {"position": "off"}),
        ("scada/Q1/position", b"2", "Q1", {"position": "on", "reported": False}),
        ("scada/G1/trip", b"1", "G1", {"health": "failed"}),
        ("scada/G1/trip", b"false", "G1", {"health": "ok", "reported": True}),
        ("scada/G2", {"output": {"volts": 440, "rpm": 0}}, "G2", {"health": "ok", "running": False}),
        ("scada/G2", {"output": {"volts": "512.5"}}, "G2", {"health": "failed", "running": None}),
        ("scada/G2", {"output": {"volts": None}}, "G2", {"health": "unknown"}),
        ("scada/G2", {"output": {"volts": "nan"}}, "G2", {"reported": False}),
        ("scada/BUS1/relay", b"2", "BUS1", {"health": "faulted"}),
    ],
)
def test_mapped_values(topic, payload, name, expected):
    bench = Bench(SAMPLED.model_copy(update={"sparkplug": ()}), Q2={"switch": "valve"})
    bench.send(topic, payload)
    assert bench[name]._asdict().items() >= expected.items()


def test_a_mapped_time_orders_reports():
    bench = Bench(SAMPLED)
    bench.send("scada/G2", {"output": {"volts": 0}, "time": NOW})
    bench.send("scada/G2", {"output": {"volts": 440}, "time": NOW - 1})
    assert bench["G2"].health == "failed"


def test_every_mistake_in_a_mapping_is_named():
    mistakes = {
        "did you mean 'TIE'": {"component": "TEI"},
        "G1 has no switch": {"component": "G1", "sets": "position"},
        "without + or #": {"topic": "a/+"},
        "either 'component' or {id}": {"topic": "a/{id}"},
        "'fine' is no value": {"values": {"1": "fine"}},
        "both above and below": {"above": 5, "below": 4},
    }
    mapping = [{"topic": "a", "component": "G1", "sets": "health"} | fields for fields in mistakes.values()]
    with pytest.raises(InputError) as refusal:
        Bench(Settings(mapping=mapping))
    for cause, problem in zip(mistakes, refusal.value.problems, strict=True):
        assert cause in problem.message


# Encoded with the classes that protoc makes from Eclipse Tahu's schema. Sequence number 1;
# Q2/Closed, alias 7, false; Bus/Insulation, alias 8, a 16-bit -20 of good quality.
DEVICE_BIRTH = bytes.fromhex(
    "0880d095ffbc3112160a0951322f436c6f7365641007200b42034201787000122c0a0e4275732f496e73756c6174696f6e"
    "100820024a100a075175616c6974791205080318c00150ecffffff0f1801220175"
)


class Node(Bench):
    def __init__(self):
        super().__init__(SAMPLED)
        self.rebirths()
        self.be_born(3)

    def be_born(self, session):
        load = {"name": "Load 1/Healthy", "alias": 1, "datatype": 11, "boolean_value": True}
        changes = self.say("NBIRTH", 0, {"name": "bdSeq", "long_value": session}, load)
        return changes + self.send("spBv1.0/engine-room/DBIRTH/plc1/board2", DEVICE_BIRTH)

    def say(self, kind, seq, *metrics, device="board2"):
        topic = f"spBv1.0/engine-room/{kind}/plc1" + (f"/{device}" if kind[0] == "D" else "")
        return self.send(topic, Payload(seq=seq, metrics=metrics).SerializeToString())

    def rebirths(self):
        asked = []
        self.intake.ask_for_rebirths(lambda topic, payload: asked.append(topic))
        return asked

    @property
    def unknown(self):
        return self.tracker.state.unknown


def test_sparkplug_birth_aliases_and_wrapping_sequence():
    node = Node()
    assert (node["Q2"].position, node["BUS2"].health, node.unknown) == ("off", "faulted", set())
    for seq in range(2, 256):
        node.say("DDATA", seq, {"alias": 99, "int_value": 1}, device="unmapped")
    for _ in range(2):
        node.say("DDATA", 0, {"alias": 7, "boolean_value": True}, {"alias": 8, "int_value": 2**16 - 5})
    node.say("NDATA", 1, {"alias": 1, "boolean_value": False, "is_historical": True})
    assert (node["Q2"].position, node["BUS2"].health, node["L1"].health) == ("on", "ok", "ok")
    assert not node.unknown
    assert not node.drops.counts

    node.say("NDATA", 2, {"alias": 1, "is_null": True})
    stale = {"keys": ["Quality"], "values": [{"type": 3, "int_value": 500}]}
    node.say("DDATA", 3, {"alias": 7, "boolean_value": False, "properties": stale})
    assert (node.unknown, node["Q2"].position) == ({"L1", "Q2"}, "on")


def test_sparkplug_deaths():
    node = Node()
    node.say("NDEATH", None, {"name": "bdSeq", "long_value": 2})
    assert not node.unknown
    assert not node.be_born(4) + node.wait(5)
    node.say("DDEATH", 2)
    assert node.unknown == {"Q2"}
    node.say("NDEATH", None, {"name": "bdSeq", "long_value": 4})
    assert (node.unknown, node["BUS2"].health) == ({"L1", "Q2"}, "faulted")
    node.be_born(5)
    assert not node.unknown
    node.say("NBIRTH", 0, {"name": "Load 1/Healthy", "boolean_value": True})
    node.wait(2)
    assert node.unknown == {"Q2"}


def test_a_templated_metric_belongs_to_the_node_that_sent_it_even_after_a_restart():
    metrics = [{"metric": "{id}", "sets": "health"}]
    settings = Settings(sparkplug=[{"group": "g", "node": node, "metrics": metrics} for node in "ab"])
    bench = Bench(settings)
    for node, name in ("a", "G1"), ("b", "G2"):
        birth = Payload(seq=0, metrics=[{"name": name, "boolean_value": True}])
        bench.send(f"spBv1.0/g/NBIRTH/{node}", birth.SerializeToString())
    bench.send("spBv1.0/g/NDEATH/a", b"")
    assert bench.tracker.state.unknown == {"G1"}

    restarted = Bench(settings)
    restarted.tracker.records |= bench.tracker.records
    restarted.intake.begin(restarted.tracker)
    restarted.wait(0)
    assert restarted.tracker.state.unknown == {"G1", "G2"}


def test_a_sparkplug_gap_asks_for_a_rebirth(monkeypatch):
    monkeypatch.setattr("lineup_daemon.ingest.sparkplug._REBIRTH_EVERY", 0)
    node = Node()
    assert not node.rebirths()
    node.say("NDATA", 5, {"alias": 1, "boolean_value": False})
    assert (node["L1"].health, node.unknown) == ("failed", {"Q2"})
    assert node.rebirths() == ["spBv1.0/engine-room/NCMD/plc1"]
    node.say("NDATA", 3, {"alias": 1, "boolean_value": True})
    assert node["L1"].health == "failed"
    node.be_born(3)
    assert (node["L1"].health, node.unknown, node.rebirths()) == ("ok", set(), [])
