"""Mistakes in the wear fields, and the commands as a user runs them."""

import json

import pytest

from lineup_models.errors import InputError
from lineup_models.reading.plant_file import read_plant
from tests.support import run_lineup

PLANT = """\
name: pair
elements:
  A: {{mttf: 1000, wear: {{{a}}}}}
  B: {{mttf: 1000, wear: {{{b}}}}}
  PUMP: {{mttf: 1000, wear: {{{pump}}}}}
goals: {{any: A or B or PUMP}}
{more}
"""


@pytest.mark.parametrize(
    ("fields", "line", "message"),
    [
        ({"a": "standby_for: PUMB"}, 3, "did you mean 'PUMP'"),
        ({"a": "standby_for: A"}, 3, "would never start"),
        ({"a": "standby_for: B", "b": "standby_for: A"}, 3, "would never start"),
        ({"a": "standby_for: PUMP", "b": "standby_for: PUMP"}, 4, "already has the standby A"),
        ({"a": "takeover: 0.3"}, 3, "needs 'standby_for'"),
        ({"a": "turn: 5"}, 3, "needs 'alternates_with'"),
        ({"a": "alternates_with: [A]"}, 3, "with itself"),
        ({"a": "alternates_with: [PUMB]"}, 3, "did you mean 'PUMP'"),
        ({"a": "alternates_with: [B], turn: 5", "b": "turn: 6"}, 4, "differs from that of A"),
        ({"a": "alternates_with: [B]", "pump": "alternates_with: [B]"}, 5, "another group"),
        ({"a": "alternates_with: [B]", "b": "signal: {windows: [[0, 1]]}"}, 4, "both alternate and"),
        ({"a": "signal: {windows: [[0, 5], [4, 6]]}"}, 3, "after the one before"),
        ({"a": "signal: {windows: [[0, 5]], period: 4}"}, 3, "after the period"),
        ({"a": "parameter: {nominal: 5, danger: 4, failure: 9}"}, 3, "must lie between"),
        ({"more": "coupling: {neighbours: {A: {direct: [PUMB]}}}"}, 7, "did you mean 'PUMP'"),
        ({"more": "impact: {destroys: 4}"}, 7, "cannot destroy 4 of 3"),
        ({"more": "voting: {v: {needed: 4}}"}, 7, "cannot need 4 of 3"),
        ({"more": "voting: {v: {channel: {mtf: 4}}}"}, 7, "mttf"),
        ({"more": "voting: {v: {channel: {mttf: 4, probability: 0.5}}}"}, 7, "only one of"),
        ({"more": "voting: {any: {}}"}, 7, "already"),
    ],
)
def test_a_mistake_is_reported_with_its_line(tmp_path, fields, line, message):
    path = tmp_path / "pair.yaml"
    path.write_text(PLANT.format(**dict.fromkeys(("a", "b", "pump", "more"), "") | fields))
    with pytest.raises(InputError) as caught:
        read_plant(path)
    assert any(message in one.message and one.line == line for one in caught.value.problems), caught.value


def test_forecast_prints_its_verdict():
    done = run_lineup("forecast", "wear", "--goal", "no_fault", "--runs", 50)
    assert done.returncode == 0, done.stderr
    assert "Service first: B4 (Main unit)" in done.stdout
    assert "with coupling" in done.stdout
    assert "working" not in done.stdout


def test_forecast_options_override_the_file():
    document = json.loads(run_lineup("forecast", "wear", "--hours", 80_000, "--steps", 2, "--json").stdout)
    assert (document["hours"], document["limit"]) == ([0, 40_000, 80_000], 0.5)
    assert document["goals"]["no_fault"]["uncoupled"][1] == pytest.approx(
        1 - 0.996 ** (1 + 4 / 1.5 + 1.6 + 2 / 2.7)
    )


def test_analyze_impact_options_override_the_file():
    done = run_lineup("analyze", "voted", "--impact-probability", 0.2, "--json")
    levels = json.loads(done.stdout)["impact"]["voting"]["control"]
    assert levels[1]["with_impact"][-1] == pytest.approx(5.666739e-2)


def test_analyze_impact_prints_both_kinds_of_voter():
    vulnerable, ideal = run_lineup("analyze", "voted", "--impact").stdout.split("ideal voters")
    assert "0.7585218" in vulnerable
    assert "0.981494" in ideal


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("forecast", "wear", "--runs", 0, "--hours", "nan"), "--runs should be"),
        (("forecast", "wear", "--goal", "workin"), "did you mean 'working'"),
        (("forecast", "ship", "--node-limit", 100), "No forecast for safe"),
        (("analyze", "voted", "--impact-probability", 2), "--impact-probability should be"),
    ],
)
def test_a_bad_option_is_named(arguments, message):
    done = run_lineup(*arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr
