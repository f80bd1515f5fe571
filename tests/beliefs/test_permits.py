"""Tags and permits: each locks its switches until that very one is taken off."""

import pytest

from lineup_daemon.state.permits import Permits
from lineup_daemon.state.record import Record
from lineup_models.documents.messages import Permit
from tests.daemon.bench import Bench


def permit(name, *points, **others):
    return Permit(name=name, equipment=("L1",), points=points, issued_by="Anna", issued=0, **others)


def names(permits):
    return {key: each.name for key, each in permits.in_force.items()}


def test_a_permit_locks_its_points_earths_and_own_switches_and_cancelling_it_leaves_every_other_tag():
    bench = Bench(G1={"switch": "starter"})
    both = Permits().issuing(permit("7", "Q1", earths=("TIE",), held=("G1",)), "a")
    both = both.issuing(permit("8", "Q1", "Q2"), "b")
    bench.tracker.tag("TIE", "ETO")
    for permits, locked in [
        (both, {"Q1", "Q2", "TIE", "G1"}),
        (both.cancelling("a"), {"Q1", "Q2", "TIE"}),
        (both.cancelling("a").cancelling("b"), {"TIE"}),
    ]:
        bench.tracker.set_permits(permits)
        bench.commit()
        assert bench.state.locked == bench.tracker.tagged() == locked
        bench.report("Q1", locked=False)
        assert bench.state.locked == locked


def test_a_permit_keeps_its_tag_on_a_switch_that_the_plant_lacks():
    bench = Bench()
    bench.tracker.set_permits(Permits().issuing(permit("7", "Q1", "GONE")))
    bench.commit()
    assert (bench.state.locked, bench.tracker.tagged()) == ({"Q1"}, {"Q1", "GONE"})


def test_a_name_that_is_taken_in_any_case_gets_a_number():
    permits = Permits()
    for name in ("Pump", "PUMP", "Pump"):
        permits = permits.issuing(permit(name, "Q1"))
    assert list(names(permits).values()) == ["Pump", "PUMP (2)", "Pump (3)"]
    assert [permits.named(name) for name in ("pump", "pump (2)", "pump (3)", "fan")] == [
        *names(permits),
        None,
    ]


def test_two_daemons_keep_all_that_either_has_issued_and_nothing_that_either_has_cancelled():
    shared = Permits()
    for key in "abc":
        shared = shared.issuing(permit(key, "Q1"), key)
    ours = shared.cancelling("a").issuing(permit("7", "Q2"), "ours")
    theirs = shared.cancelling("b").issuing(permit("7", "TIE"), "theirs")
    merged = ours.merged(theirs)
    assert (names(merged), merged.cancelled) == ({"c": "c", "ours": "7", "theirs": "7 (2)"}, ("a", "b"))
    assert merged.merged(theirs) == merged.merged(shared) == merged


def test_the_proof_of_the_last_thousand_cancellations_is_kept():
    permits = Permits(cancelled=tuple(map(str, range(1000)))).cancelling("new")
    assert permits.cancelled == (*map(str, range(1, 1000)), "new")


def test_a_tag_keeps_its_id_when_it_is_reworded_cleared_or_read_back_and_the_next_gets_another():
    bench, ids = Bench(), []
    for tag in (None, "ETO", "ETO, till Monday", None, "ETO"):
        bench.tracker.tag("Q1", tag)
        bench.commit()
        bench.restart()
        assert bench["Q1"].locked == bench["Q1"].reported == bool(tag)
        ids.append(bench.tracker.records["Q1"].tag_id)
    assert ids[0] is None
    assert ids[1] == ids[2] == ids[3] != ids[4]
    assert "ETO" not in ids
    bench.tracker.tag("Q1", "Chief", "from another daemon")
    assert bench.tracker.records["Q1"].tag_id == "from another daemon"


@pytest.mark.parametrize(
    ("saved", "tag_id"), [('{"tag": "ETO"}', "ETO"), ('{"tag": "ETO", "tag_id": "1"}', "1")]
)
def test_a_tag_from_an_older_journal_is_known_by_its_text(saved, tag_id):
    bench = Bench()
    bench.journal["Q1"] = saved
    bench.restart()
    assert (bench.state.locked, bench.tracker.records["Q1"].tag_id) == ({"Q1"}, tag_id)


def test_a_record_from_another_daemon_keeps_only_the_dead_gateways_that_this_one_has():
    bench = Bench()
    bench.tracker.replace_record("Q1", Record(tag="ETO", lost={"elsewhere"}))
    bench.commit()
    assert (bench.state.locked, bench.state.unknown) == ({"Q1"}, set())
