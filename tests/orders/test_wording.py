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
            "10": {"from": "BOARD", "to": "LAMP"},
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
    "|1.open\u00a0Q1|Open Q1 and tag it|Open Q1, apply caution notice|Operator to open Q1|Lock and open Q1"
    "|DNO to open Q1 and lock off|At the 11 kV board: open CB Q1|Open 415V ACB Q1 (load reduction)"
    "|Q1 opened at 10:32 by JS|Q1 to be opened|Put Q1 in the open position|Open Q1, rack out and padlock"
    "|Open Q1 and confirm open|OPEN TIE BREAKER Q1|Open DG2 breaker Q1|Open #2 incomer Q1 under PTW-47",
    "Q1 on": "then close Q1|Synchronise and close Q1 to put DG2 on the board|turn on Q1|Unlock and close Q1"
    "|Check sync and close bus section Q1|Ask control to close Q1|Remove the padlock from Q1 and close it"
    "|132 kV compound: close CB Q1|2. 07:35 DNO to close Q1|b2) close Q1"
    "|Terminal to close Q1|Ask the terminal to close Q1|Parallel DG2 with the board by closing Q1"
    "|At Glenmore: TSO to close Q1|Synchronise Diesel 2 across Q1"
    "|DNO energise the line by closing Q1"
    "|Close 33 kV coupler Q1 (check sync)|Close normally open point Q1|De-isolate and re-close Q1",
    "Q1-2 off": "Offload DG2, then open Q1-2|open Q1-2"
    "|open Q1\u20112|open pod feeder|Open pod feeder Q1-2|Open the pod feeder (Q1-2)",
    "52A off": "52A open|7 open 52A",
    "10 off": "Open breaker 10 [10 s]",
    "TIE on": "close the tie|close tie breaker TIE|Check voltage; close the tie",
    "Ввод 1 off": "open ввод 1",
    "V1 on": "open V1|open valve V1|V1 open|Slowly open V1|Crack V1 open|Open V1 and drain the casing",
    "V1 off": "Isolate V1, lock and tag|close V1|shut V1|shut off V1|Close stop valve V1, chain and lock",
    "DG2 on": "DG2 Running|Run up DG2|start DG2|start up generator DG2|Start Diesel 2",
    "DG2 off": "stop DG2|shut down DG2|Shut DG2 down|DG2 stopped",
    "F1 off": "pull fuse F1|remove F1",
    "ES on": "close earth switch ES|earth BOARD|apply earths to BOARD|apply earth ES"
    "|Prove dead and close ES|Ground BOARD via ES|Close BOARD earth switch",
    "ES off": "open ES|remove earths from BOARD|remove earth ES",
    "POD on 500.0": "limit POD 500|Limit POD to 500 kW [10 s]|limit POD to 5e2kW|Curtail POD to 0.5 MW",
    "POD on inf": "lift the limit on POD",
    "Q1 on check": "Check that breaker Q1 is synchronised and closed [10 s]|check Q1 has closed",
    "Q1 off check": "check Q1 is open|Check that breaker Q1 is open|confirm open Q1"
    "|Confirm Q1 open, all three phases|Ensure Q1 is open and locked|Q1 checked open"
    "|Visually confirm all three blades of Q1 are open|Leave Q1 open|Q1 is open"
    "|Q1 must be open",
    "Q1 off check racking": "Isolate Q1 and lock shutters|rack out Q1"
    "|Rack Q1 to the test position|Withdraw Q1|Confirm Q1 racked out",
    "Q1 off check, TIE off check": "Check Q1 and TIE are both open|Check open Q1, TIE",
    "Q1 on check, V1 off check": "Check Q1 and V1 closed",
    "Q1 on check, TIE off check": "Confirm Q1 closed and TIE open",
    "Q1 off, Q1-2 off": "open Q1 then Q1-2|open Q1 and Q1-2|Open feeders Q1, Q1-2",
    "Q1 off check racking, Q1 on": "Rack in and close Q1",
}
NOTES = (
    "Run off load for 5 minutes to cool|"
    "Inform the bridge|2. Prove BOARD dead|Lock and tag Q1|Do not close Q1|Note: open Q1 slowly|# close Q1"
    "|Start work|5. Wait 5 minutes|Q1 is stiff, so use the long handle|Put Q1 in manual|Isolate BOARD:"
    "|Check that BOARD is dead|Remove the danger tags|Signed ________|Permit 4711|Check the oil of DG2"
    "|Raise generator output until the import is zero|Vent the casing and check for leaks|Open the door"
    "|Disconnect the starter battery|Fit portable earths both sides of the breaker|Remove the lock from F1"
    "|Turn the generator control switch to OFF|Obtain permission to close Q1|Check Q1 is racked in"
    "|Run DG2 load down to 0.5 MW|Raise load to 12 MW|Make the Q1 protection non-auto"
    "|Phone the works: the lamps will be off for 5 minutes"
    "|Prove dead and fit portable earths either side of Q1"
    "|Pre-lube DG2 and check the sump level|Transfer the load to DG2|Select DG2 to manual"
    "|Block DG2 from standby start|Bridge requests Diesel 2|Reduce the shore load"
    "|Disconnect the shore cables|Turn DG2 control selector to OFF and press emergency stop"
    "|Take Diesel 2 down to no load|Restore Q1 protection to normal"
    "|Inform control that Q1 is open|Lock off Q1 and TIE|Put on PPE|Tag Q1 once it is off"
)
ERRORS = {
    "no switch 'Q11' in plant; did you mean 'Q1'": "open Q11|open breaker Q11",
    "no switch 'incomer' in plant; name the switch by its id": "open the incomer",
    "no switch 'Q9' in plant; name the switch by its id": "Wait 5 s, then close Q9|Bob: open Q9"
    "|open Q9 tie Q1|Check Q1 and Q9 are open",
    "no switch": "open Q1-3|open Q1.2|close the gate|limit PODD 5|Stop the compressor",
    "looks like a step": "opne Q1|opne Q7|Q1|Q7 open|Включить Q1|Q1 ausschalten|isolate BOARD"
    "|3. energise BOARD|Toggle Q1 at the panel|open|2. Q1|Transfer the load to BOARD|De-isolate Q1"
    "|Open the isolator of Q1|Open every breaker but Q1|Remove lock F1|Safe to close Q1|Block trip Q1"
    "|Initial state: Q1 open|Job 4: open Q1|Don't forget to open Q1|Ask DNO to open their breaker"
    "|Apply earths|Pull the fuses|Pull FX|Switch off QX|Rack out the spare|Incomer opened|Secure DG2"
    "|Apply portable earths to BOARD|Inform control and opne Q1|Contingency: open Q1|Found Q1 open"
    "|Strat DG2|Sotp DG2 at the panel|Take DG2 off line|Disconnect the supply"
    "|Bring DG2 up|Forbidden to close Q1"
    "|Request opening of Q1|Ask DNO for Q1 to be opened",
    "further step": "open Q1, Q9|open Q1 then close it|open Q1 (and TIE)|close Q1 and DG2"
    "|Open and close Q1|Open and lock Q1 and TIE|Open Q1 and earth|Open Q1 and its isolator|Open Q1 closed"
    "|Close Q1 after opening TIE|Check TIE is open and close Q1"
    "|Switch Q1 from closed to open|Open Q1 and switch off the pump|Open Q1 then the other",
    "itself; give the id": "open Q1 2|Close Q1 earth switch|Start DG2 lube oil pump|Open V1 bypass",
    "leaves it open": "open Q1 if it is hot|close Q1 - cancelled|open Q1?|If needed, close TIE"
    "|Check Q1 is not closed|On loss of mains, start DG2|Close V1 halfway|Open Q1 as required",
    "BOARD has no switch; beside it are": "open BOARD",
    "say start or stop": "open DG2",
    "say open or close": "start Q1|stop V1",
    "Q1 is no valve": "open valve Q1",
    "V1 is a valve": "open breaker V1",
    "is the label of Q1-2, not of Q1": "open Q1 (Pod feeder)|open pod feeder Q1",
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


def in_words(step):
    words = step.component, step.to, step.limit, step.check_only and "check", step.racking and "racking"
    return " ".join(map(str, filter(None, words)))


def test_steps():
    for line, meaning in each(STEPS):
        assert ", ".join(map(in_words, read(line).steps)) == meaning, line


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


def test_the_title_of_a_numbered_order_moves_nothing_unless_it_begins_as_a_step():
    assert [x.component for x in read("Diesel 2 off for overhaul", "1. open Q1").steps] == ["Q1"]
    assert [x.component for x in read("DG2 on-load test", "1. open Q1").steps] == ["Q1"]
    assert [x.component for x in read("Stop Diesel 2 for overhaul", "1. open Q1").steps] == ["DG2", "Q1"]
