"""The bundled vessel in its three modes, and on the way between them."""

from itertools import permutations

import pytest

import lineup
from lineup.files import load_plant
from lineup_models.plant.modes import in_mode


def test_the_split_boards_are_redundant_and_a_closed_tie_is_not():
    assert lineup.advise("vessel").redundancy["thrust"].status == "intact"
    tied = lineup.advise("vessel", state={"components": {"TIE690": {"position": "on"}}}).redundancy["thrust"]
    assert (tied.status, "TIE690" in tied.failures) == ("at_risk", True)


def test_there_is_no_shore_supply_at_sea():
    for mode in "dp", "transit":
        advice = lineup.advise("vessel", mode=mode, failed="DG1,DG2,DG3,DG4,EDG")
        assert "QSH" not in {step.component for step in advice.steps} and "NAV" in advice.lost


@pytest.mark.parametrize(("start", "end"), list(permutations(["dp", "transit", "harbour"], 2)))
def test_a_change_of_mode_moves_just_the_switches_that_differ_and_keeps_the_emergency_board(start, end):
    before, after = (in_mode(load_plant("vessel"), mode).components for mode in (start, end))
    differing = [
        (name, part.normally) for name, part in after.items() if part.normally != before[name].normally
    ]
    steps = lineup.advise("vessel", mode=start, to_mode=end).steps
    assert sorted((step.component, step.to) for step in steps) == sorted(differing)
    assert {"NAV", "EM_LIGHTS", "FIRE", "DP"}.isdisjoint(name for step in steps for name in step.interrupts)


def test_a_shutdown_of_a_whole_room_stops_the_fans_before_anybody_goes_to_a_valve():
    advice = lineup.advise("vessel", inhibited="port_engine_room")
    names = [step.component for step in advice.steps]
    assert advice.safe
    assert names.index("QFANS_P") < names.index("DG1") < min(map(names.index, ("QCV_P", "VS1", "SA1")))
