"""Only an open breaker is racked, even one whose check would be taken for its move."""

import pytest
from pydantic import TypeAdapter

import lineup
from lineup_advisor.advisor import Advisor
from lineup_daemon.advice.following import OrderUnsafe, advanced, followed_advice, take_up
from lineup_daemon.advice.work import Work
from lineup_models.documents.telemetry import PlantState

PLANT = """
elements: {G: {source: power}, LAMP: {demand: {power: 1}}}
links: {Q: {from: G, to: LAMP, resource: power, switch: breaker, operated: automatic}}
priorities: [[LAMP]]
"""
ROUND_TRIP = "open Q\nrack out Q\nrack in Q\nclose Q"


@pytest.fixture
def plant(tmp_path):
    (path := tmp_path / "plant.yaml").write_text(PLANT)
    return lineup.open_plant(path)


def test_a_closed_automatic_breaker_is_not_racked(plant):
    (step,) = lineup.verify(plant, ["rack out Q"]).steps
    assert [each.harm for each in step.objections] == ["rack Q while it is closed"]
    assert lineup.verify(plant, ["check Q is open", "rack out Q"]).safe


def test_racking_stays_a_check_in_an_order_that_is_followed(plant):
    advisor, closed = Advisor(plant), PlantState()
    work = take_up(advisor, closed, ROUND_TRIP, "job", way_back=False)
    moves = followed_advice(advisor, closed, work, work.followed).steps
    assert [step.to for step in moves] == ["off", "on"]

    left = advanced(work.followed, advisor.views(advisor.live.after(closed, moves[:1]))[0], frozenset())
    assert [each.racking for each in left.steps] == [True, True, False]
    with pytest.raises(OrderUnsafe, match="rack Q while it is closed"):
        followed_advice(advisor, closed, work, left)
    assert advanced(left, advisor.views(closed)[0], frozenset()).steps == ()


def test_a_journal_without_racking_still_opens():
    step = {"component": "Q", "to": "off", "text": "check Q is open", "reason": "line 1"}
    work = TypeAdapter(Work).validate_python([False, [], None, ["job", [[step, True]], [], [], []]])
    assert work.followed.steps[0][1:] == (True, False)
