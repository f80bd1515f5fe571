"""Which lines are steps, which are notes, and which are errors. The readings are model-labelled."""

import pytest

from lineup_models.errors import InputError
from lineup_models.reading.orders.order import lines_of, read_order
from lineup_models.reading.plant_file import plant_from_document

PLANT = plant_from_document(
    {
        "resources": {"power": {"unit": "kW"}},
        "defaults": {"links": {"resource": "power", "switch": "breaker"}},
        "elements": {
            "DG2": {"label": "Diesel 2", "source": "power", "switch": "starter"},
            "SEA": {"source": "water"},
            "BOARD": {},
            "ES": {"earths": "BOARD"},
            "POD": {"demand": {"power": 2000}, "min_demand": {"power": 100}},
            "LAMP": {},
        },
        "links": {
            "Q1": {"from": "DG2", "to": "BOARD", "label": "Incomer (or not) #1"},
            "Q1-2": {"from": "BOARD", "to": "POD", "label": "Pod feeder"},
            "52A": {"from": "BOARD", "to": "POD"},
            "TIE": {"from": "BOARD", "to": "LAMP"},
            "Ввод 1": {"from": "BOARD", "to": "LAMP"},
            "F1": {"from": "BOARD", "to": "LAMP", "switch": "fuse"},
            "V1": {"from": "SEA", "to": "DG2", "resource": "water", "switch": "valve"},
        },
    }
)
STEPS = {
    "Q1 off": "open Q1|OPEN q1.|3. Open breaker Q1 (Incomer (or not) #1) [1 min 5 s]|Step 2: trip Q1|Q1 off"
    "|[ ] 4) Open, lock and tag Q1|10:30 open the circuit breaker Q1 at the panel|- switch Q1 off|Q1 - OPEN"
    "|Open, or check open, breaker Q1|open tie breaker Q1|open Q1 # and then Q1-2"
    "|1.open\u00a0Q1|Open Q1 and tag it|Open Q1, apply caution notice",
    "Q1 on": "then close Q1|Synchronise and close Q1 to put DG2 on the board|turn on Q1|Unlock and close Q1"
    "|Check sync and close bus section Q1",
    "Q1-2 off": "open Q1-2|open Q1\u20112|open pod feeder",
    "52A off": "52A open|7 open 52A",
    "TIE on": "close the tie|close tie breaker TIE",
    "Ввод 1 off": "open ввод 1",
    "V1 on": "open V1|open valve V1|V1 open",
    "V1 off": "close V1|shut V1|shut off V1",
    "DG2 on": "start DG2|start up generator DG2|Start Diesel 2",
    "DG2 off": "stop DG2|shut down DG2",
    "F1 off": "pull fuse F1|remove F1",
    "ES on": "close earth switch ES|earth BOARD|apply earths to BOARD|apply earth ES",
    "ES off": "open ES|remove earths from BOARD|remove earth ES",
    "POD on 500.0": "limit POD 500|Limit POD to 500 kW [10 s]|limit POD to 5e2kW|Curtail POD to 0.5 MW",
    "POD on inf": "lift the limit on POD",
    "Q1 on check": "Check that breaker Q1 is synchronised and closed [10 s]|check Q1 has closed",
    "Q1 off check": "check Q1 is open|Check that breaker Q1 is open|confirm open Q1|rack out Q1",
}
NOTES = (
    "Run off load for 5 minutes to cool|"
    "Inform the bridge|2. Prove BOARD dead|Lock and tag Q1|Do not close Q1|Note: open Q1 slowly|# close Q1"
    "|Start work|5. Wait 5 minutes|Q1 is stiff, so use the long handle|Put Q1 in manual|Isolate BOARD:"
    "|Check that BOARD is dead|Remove the danger tags|Signed ________|Permit 4711|Check the oil of DG2"
)
ERRORS = {
    "no switch 'Q11' in plant; did you mean 'Q1'": "open Q11|open breaker Q11",
    "no switch": "open Q1-3|open Q1.2|close the gate|limit PODD 5|Open and close Q1",
    "looks like a step": "opne Q1|opne Q7|Q1|Q7 open|Включить Q1|Q1 ausschalten|isolate BOARD"
    "|3. energise BOARD"
    "|Operator to open Q1|Prove dead and close ES|Wait 5 s, then close Q9|Toggle Q1 at the panel|open|2. Q1"
    "|If needed, close TIE|Bob: open Q9|Lock and open Q1"
    "|Check Q1 is not closed|Ask control to close Q1|Check voltage; close the tie",
    "further step": "open Q1 and Q1-2|open Q1, Q9|open Q1 then close it|open Q1 (and TIE)"
    "|close Q1 and DG2|open Q1 2",
    "leaves it open": "open Q1 if it is hot|close Q1 - cancelled|open Q1?",
    "BOARD has no switch; beside it are": "open BOARD",
    "say start or stop": "open DG2",
    "say open or close": "start Q1|stop V1",
    "Q1 is no valve": "open valve Q1",
    "is the label of Q1-2, not of Q1": "open Q1 (Pod feeder)",
    "give the limit as in": "limit POD 1,500|limit POD to 1 500|limit POD 2 mW|limit POD 2 MVA|limit POD 50%"
    "|limit POD -5|limit POD",
    "LAMP cannot be limited": "limit LAMP 5",
    "name the earth switch": "earth POD",
    "longer than 2,000": "x" * 2001,
    "belongs under 'Way back'": "Repaired: Q1",
    "no component 'T9'": "Isolates: BOARD, T9",
}


def read(*lines):
    return read_order(PLANT, lines_of("\n".join(lines), "order.txt"))


def each(table):
    return [(line, meaning) for meaning, lines in table.items() for line in lines.split("|")]


def test_steps():
    for line, meaning in each(STEPS):
        (step,) = read(line).steps
        words = step.component, step.to, step.limit, step.check_only and "check"
        assert " ".join(map(str, filter(None, words))) == meaning, line


def test_notes_stay_with_the_step_above_them():
    for line in NOTES.split("|"):
        (step,) = read("open V1", line).steps
        assert step.notes == (line,)


def test_what_might_be_a_step_is_an_error_with_its_place():
    for line, cause in each(ERRORS):
        with pytest.raises(InputError) as raised:
            read("open V1", "", line)
            pytest.fail(line)
        (problem,) = raised.value.problems
        assert (problem.file, problem.line) == ("order.txt", 3)
        assert cause in problem.message, line


def test_a_title_over_numbered_steps_is_a_note():
    assert read("Isolate BOARD for cleaning", "1. open Q1").notes == ("Isolate BOARD for cleaning",)


def test_notes_alone_are_no_order():
    with pytest.raises(InputError, match="no step was found"):
        read("Dear Bob")


def test_a_step_added_to_a_printed_advice_is_not_taken_for_a_title():
    printed = (
        "plant: RECONFIGURE. 1 step to go.",
        "",
        "Stop DG2",
        "  1. Stop DG2",
        "",
        "open Q1",
        "  2. Close V1",
    )
    assert [step.component for step in read(*printed).steps] == ["DG2", "Q1", "V1"]


def test_steps_out_of_their_numbered_order_are_pointed_out():
    assert "Step 1 stands after step 2 on line 2" in read("2. open Q1", "1. open V1").warnings[0]
