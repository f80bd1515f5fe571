"""Orders as text, CSV and workbooks, and the commands that save and verify them."""

import json
import re
from pathlib import Path

import openpyxl
import pytest
from openpyxl.styles import Font

import lineup
from tests.support import run_lineup

ROOT = Path(__file__).parents[2]
SAMPLE = ROOT / "tests" / "formats" / "order-1.txt"


def moves(result):
    return [(step.line, step.component, step.to) for step in result.steps]


def test_format_1_still_opens_whole():
    result = lineup.verify("bridge", SAMPLE, failed="G1")
    assert [move[1:] for move in moves(result)] == [("Q1", "off"), ("TIE", "on")]
    assert {move[1:] for move in moves(result.way_back)} == {("Q1", "on"), ("TIE", "off")}
    assert (result.safe, result.warnings, result.way_back.off_normal) == (True, (), {})
    assert "written for another state: failed G1" in lineup.verify("bridge", SAMPLE).warnings[0]


def test_a_later_format_and_another_plant_are_refused():
    with pytest.raises(lineup.InputError, match="1: format '2' needs a newer Lineup"):
        lineup.verify("bridge", SAMPLE.read_text().replace("format 1", "format 2").splitlines())
    with pytest.raises(lineup.InputError, match="2: this order is for the plant 'bridge', not for ring"):
        lineup.verify("ring", SAMPLE)


@pytest.mark.parametrize(
    "text",
    [
        "Task,Work on T1\nStep,Action,Device,Remarks\n1,Open,T1_Q,by radio\n2,Open,T1_D,\n",
        "Work on T1\nTime;Switch;Position\n10:00;T1_Q;open\n10:05;T1_D;off\n",
        'Work on T1\n#,Instruction,Done by\n1,"Open breaker T1_Q, and tag it",AB\n2,Open T1_D\n',
        "Work on T1\n\n1;open;T1_Q\n2;open;T1_D\n",
    ],
)
def test_csv(text, tmp_path):
    (path := tmp_path / "order.csv").write_text(text, encoding="utf-16")
    assert moves(lineup.verify("substation", path)) == [(3, "T1_Q", "off"), (4, "T1_D", "off")]


@pytest.mark.parametrize(
    ("row", "error"),
    [
        ("2,,T1_D,", "looks like a step"),
        ("2,Wait,,close T1_E", "is a step outside the column of actions"),
        ("2,Wait,,then close T1_X", "no switch 'T1_X'"),
        ("2,Open,#REF!,", "column C holds the spreadsheet error"),
    ],
)
def test_no_step_hides_in_a_row(row, error, tmp_path):
    (path := tmp_path / "order.csv").write_text(f"No,Action,Device,Remarks\n1,Open,T1_Q,\n{row}\n")
    with pytest.raises(lineup.InputError, match=f"order.csv:3: .*{error}"):
        lineup.verify("substation", path)


def test_a_row_that_is_struck_through_is_not_taken(tmp_path):
    book = openpyxl.Workbook()
    for row in (("No.", "Action", "Switch"), (1, "Open", "T1_Q"), (2, "Open", "T1_D")):
        book.active.append(row)
    for cell in book.active[2]:
        cell.font = Font(strike=True)
    book.save(path := tmp_path / "order.xlsx")
    result = lineup.verify("substation", path)
    assert (moves(result), result.safe) == ([(3, "T1_D", "off")], False)


def test_the_manual_s_example(tmp_path):
    example = re.search(
        r"\$ cat order.txt\n(.*?)\$ lineup verify .*?\n(.*?)```",
        (ROOT / "docs/guides/orders.md").read_text(),
        re.DOTALL,
    )
    (path := tmp_path / "order.txt").write_text(example[1])
    done = run_lineup("verify", "substation", path)
    assert (done.returncode, done.stdout) == (1, example[2])


def test_an_order_is_saved_verified_and_not_overwritten(tmp_path):
    path = tmp_path / "order.txt"
    save = "advise", "substation", "--isolate", "T1", "--save", path
    assert run_lineup(*save).returncode == 0
    done = run_lineup("verify", "substation", path, "--json")
    result = json.loads(done.stdout)
    assert (done.returncode, result["safe"], result["off_normal"]["T1_E"]) == (0, True, "on")
    assert result["way_back"]["off_normal"] == {}
    assert "give --force" in run_lineup(*save).stderr


@pytest.mark.parametrize(("last", "status"), [("open T1_D", 0), ("Inform the control room", 1)])
def test_the_status_tells_of_an_isolation_that_is_not_complete(tmp_path, last, status):
    steps = "Isolates: T1", "close AB_Q", "open A_Q", "open T1_Q", "open A_D", last
    (path := tmp_path / "order.txt").write_text("\n".join(steps))
    done = run_lineup("verify", "substation", path, "--json")
    assert (done.returncode, json.loads(done.stdout)["isolated"]) == (status, not status)
