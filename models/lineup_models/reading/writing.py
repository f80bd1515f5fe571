"""Writes a plant's document as YAML that people can read and edit: a line for each component."""

import json
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from lineup_models.text import printable

_PLAIN = re.compile(r"[^\W\d][\w ()./+-]*(?<! )")
_PLAIN_OUTSIDE_BRACKETS = re.compile(r"[^\W\d][\w (),./+-]*(?<! )")
_MISREAD = frozenset({"y", "n", "yes", "no", "on", "off", "true", "false", "null"})
"""Words that some YAML readers do not take as text."""
_UNWRITABLE = re.compile("[\x7f-\x9f\u2028\u2029\ud800-\udfff\ufeff\ufffe\uffff]")
_LONGEST_KEY = 1000
"""YAML takes a longer key only after a question mark."""


def document_to_yaml(document: Mapping[str, Any], comments: Iterable[str] = ()) -> str:
    lines = [f"# {_escaped(printable(comment))}".rstrip() for comment in comments]
    for key, value in document.items():
        lines += _section(_key(key), value)
    return "\n".join(lines) + "\n"


def _section(key: str, value: Any) -> Iterator[str]:
    if isinstance(value, Mapping) and value:
        yield f"\n{key}:"
        for name, entry in value.items():
            text = _flow(entry, _PLAIN_OUTSIDE_BRACKETS)
            yield f"  {_key(name)}\n  : {text}" if _key(name)[0] == "?" else f"  {_key(name)}: {text}"
    elif isinstance(value, list | tuple) and any(isinstance(item, Mapping | list | tuple) for item in value):
        yield f"\n{key}:"
        yield from (f"  - {_flow(item)}" for item in value)
    else:
        yield f"{key}: {_flow(value, _PLAIN_OUTSIDE_BRACKETS)}"


def _key(name: object) -> str:
    text = _flow(str(name))
    return f"? {text}" if len(text.encode()) > _LONGEST_KEY else text


def _flow(value: Any, plain: re.Pattern[str] = _PLAIN) -> str:
    if isinstance(value, Mapping):
        fields = (
            f"{_key(key)}: {item if key == 'normally' and item in ('on', 'off') else _flow(item)}"
            for key, item in value.items()
        )
        return f"{{{', '.join(fields)}}}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_flow, value))}]"
    if isinstance(value, float):
        if value.is_integer() and abs(value) < 1e15:
            return str(int(value))
        # YAML 1.1 readers need the point in 1.0e-06.
        return re.sub(r"^(-?\d+)e", r"\1.0e", repr(float(value)))
    if isinstance(value, str) and plain.fullmatch(value) and value.lower() not in _MISREAD:
        return value
    return _escaped(json.dumps(value, ensure_ascii=False))


def _escaped(text: str) -> str:
    return _UNWRITABLE.sub(lambda found: f"\\u{ord(found[0]):04x}", text)
