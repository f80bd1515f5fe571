"""Whole screens from recorded messages. UPDATE_SNAPSHOTS=1 writes them anew: read the diff."""

import os
import re
import time
from pathlib import Path

import pytest
from textual.events import Paste

from lineup_tui.console import Console
from lineup_tui.widgets.board import Board
from tests.console.recordings import deliver, recorded, replayed
from tests.console.rig import LARGE, SMALL, on_screen

SNAPSHOTS = Path(__file__).with_name("snapshots")


@pytest.fixture(autouse=True)
def _same_everywhere(monkeypatch):
    monkeypatch.setattr(time, "localtime", time.gmtime)
    monkeypatch.delenv("NO_COLOR", raising=False)


def colours(screen):
    """Every colour in use that is not a grey."""
    styles = [segment.style for strip in screen.strips() for segment in strip if segment.style]
    used = {colour.get_truecolor() for style in styles for colour in (style.color, style.bgcolor) if colour}
    return {colour.hex for colour in used if len(set(colour)) > 1}


@pytest.mark.parametrize("size", [SMALL, LARGE], ids=["80x24", "200x50"])
@pytest.mark.parametrize("scene", ["normal", "casualty", "blackout", "stale"])
async def test_screen(scene, size):
    link = replayed(recorded("casualty" if scene == "stale" else scene))
    link.feed.clock.now += 45 if scene == "stale" else 3
    async with on_screen(Console(link), size) as screen:
        path = SNAPSHOTS / f"{scene}-{size[0]}x{size[1]}.txt"
        text = await screen.shows("DIAGRAM")
        if os.environ.get("UPDATE_SNAPSHOTS"):
            path.write_text(text, encoding="utf-8")
        assert text == path.read_text(encoding="utf-8")
        assert bool(colours(screen)) == (scene != "normal")


async def test_a_change_redraws_only_its_own_lines(monkeypatch):
    documents = recorded("normal")
    link = replayed(documents)
    async with on_screen(Console(link), LARGE) as screen:
        await screen.shows("Workshop")
        await screen.pilot.pause()
        drawn, render_line = [], Board.render_line

        def spy(panel, y):
            drawn.append((strip := render_line(panel, y)).text)
            return strip

        monkeypatch.setattr(Board, "render_line", spy)
        deliver(link, {"status": documents["status"] | {"ts": 1}})
        screen.app.present()
        assert screen.text and drawn == []
        documents["view"]["components"]["TS34"]["loading"] = 0.99
        deliver(link, documents)
        await screen.shows("TS34 99%")
        assert drawn and all("TS34" in line for line in drawn)


HOSTILE = "[b]x[/] [@click=app.quit]$v\x1b[2J\x1b]0;t\x07\x9b\u202e\n"


def poisoned(document, keys=("label", "text", "reason", "tag", "wear_warning")):
    if isinstance(document, dict):
        return {key: HOSTILE if key in keys else poisoned(value) for key, value in document.items()}
    return list(map(poisoned, document)) if isinstance(document, list) else document


async def test_labels_and_telemetry_stay_text_on_every_page(tmp_path):
    documents = recorded("casualty")
    documents["view"]["components"]["DG1"] |= {"tag": "", "wear_warning": "", "locked": True}
    documents = poisoned(documents)
    documents["advice"]["warnings"] = documents["status"]["alarms"] = documents["outlook"]["missing"] = [
        HOSTILE
    ]
    async with on_screen(Console(replayed(documents), sheets=tmp_path), (150, 40)) as screen:
        for key in ("1", "2", "3", "4", "5", "6", "p", "slash", "escape", "t", "enter"):
            await screen.press(key)
            text = await screen.shows("DAEMON ALARM: [b]x[/] [@click=app.quit]$v�[2J")
            assert "[b]x[/]" in text.split("\n", 4)[4]
            assert text.count("\n") == 40 and not re.search("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202e]", text)
    (sheet,) = tmp_path.iterdir()
    assert "[b]x[/]" in (text := sheet.read_text(encoding="utf-8")) and "\x1b" not in text


async def test_documents_that_do_not_fit_each_other_crash_no_page():
    documents = recorded("casualty")
    stranger = {"component": "GHOST", "to": "on", "text": "Start GHOST", "reason": "", "starts": ["GHOST"]}
    documents["advice"] |= {"steps": [stranger], "met": ["GHOST"], "lost": ["NAV", "ELF"], "stopped": ["QG1"]}
    odd = {"condition": "stopped", "loading": float("nan"), "hours": float("inf"), "switchings": 10**400}
    documents["view"]["components"] = {"GHOST": odd, "DG1": odd, "QG1": odd | {"loading": float("inf")}}
    documents["outlook"] |= {
        "repairs": [{"component": "GHOST", "regains": []}],
        "threats": [{"component": "GHOST", "costs": [], "recoverable": ["ELF"]}],
        "risks": [{"goal": "ELF", "hours": [], "probability": [float("nan"), -1]}],
    }
    documents["events"]["events"] += [
        {"id": 0, "ts": ts, "severity": "alarm", "text": "odd"} for ts in (1e300, float("nan"))
    ]
    link = replayed(documents)
    async with on_screen(Console(link), SMALL) as screen:
        await screen.shows("Start GHOST")
        await screen.press("down", "enter", *"ssssssss", "1", "2", "3", "4", "6")
        await screen.shows("--:--:--")
        deliver(link, {"description": {"plant": {"name": "ship", "elements": {}}}})
        await screen.press("1", "down", "5", "down", "enter", "slash", "enter", "escape")
        deliver(link, {"description": {"plant": {"name": "ship", "elements": 7}}})
        await screen.shows("The latest description cannot be read")


async def test_a_tiny_terminal_crashes_nothing():
    async with on_screen(Console(replayed(recorded("blackout"))), (12, 5)) as screen:
        await screen.press(*"23456", "question_mark", "1", "slash", "escape")
        await screen.pilot.resize_terminal(*SMALL)
        await screen.shows("ORDER", "DIAGRAM", "▶1")


async def test_a_click_selects_and_a_paste_stays_text():
    async with on_screen(Console(replayed(recorded("normal"))), SMALL) as screen:
        lines = (await screen.shows("QGALLEY")).splitlines()
        y = lines.index(screen.line_with("QGALLEY"))
        await screen.pilot.click(offset=(lines[y].index("QGALLEY"), y))
        await screen.shows("QGALLEY (Galley feed) · running")
        await screen.press("slash")
        screen.app.post_message(Paste("q\x1b[2J"))
        await screen.shows("q�[2J", "Nothing matches")
