"""Users' words in messages and on terminals."""

import difflib
import heapq
import re
from collections.abc import Iterable

# Control codes, line separators and the bidirectional overrides that can reorder a line.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def printable(text: str) -> str:
    """One line of text that cannot steer a terminal."""
    return _UNPRINTABLE.sub(lambda found: " " if found[0] in "\t\n\r" else "\ufffd", text)


def spreadsheet_text(text: str) -> str:
    """A CSV cell that a spreadsheet will not run as a formula."""
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) or text[:1] in ("\t", "\r") else text


def shown(value: object) -> str:
    """A user's word as a message quotes it."""
    text = printable(str(value)[:61])
    return f"'{text[:57]}...'" if len(text) > 60 else f"'{text}'"


def closest(word: str, known: Iterable[str]) -> str | None:
    """The known word that this one most likely misspells, if any is close."""
    word = word[:80].casefold()
    by_folded = {name[:80].casefold(): name for name in known}
    if word in by_folded:
        return by_folded[word]
    names: Iterable[str] = by_folded
    if len(by_folded) > 200:  # difflib takes too long over thousands of similar ids.
        pairs = {word[at : at + 2] for at in range(len(word) - 1)}
        names = heapq.nlargest(
            50, names, key=lambda name: 2 * sum(map(name.__contains__, pairs)) - abs(len(name) - len(word))
        )
    close = difflib.get_close_matches(word, list(names), n=1, cutoff=0.5 if len(word) == 2 else 0.6)
    return by_folded[close[0]] if close else None


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A hint to append to a message, or nothing when no known word is close."""
    meant = closest(word, known)
    return "" if meant is None else f"; did you mean '{meant}'?"


def listed(names: Iterable[str], most: int = 4) -> str:
    """Names as a sentence lists them: 'A, B and C', or 'A, B, C and 5 more'."""
    words = list(names)
    if len(words) > most:
        words[most - 1 :] = [f"{len(words) - most + 1} more"]
    return " and ".join(filter(None, (", ".join(words[:-1]), *words[-1:])))


def counted(count: int, noun: str) -> str:
    """'1 link', '3 switches'."""
    return f"{count:,} {noun}{'' if count == 1 else 'es' if noun.endswith(('ch', 's')) else 's'}"
