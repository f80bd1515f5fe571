"""A diagram or a family of sets as bytes, for compiled files.

Compressed with zlib: a line of JSON with the variables, the number of nodes at each of their levels and the
root; then how far back each node's low child is, and each high child. These are 32-bit integers, stored as
four planes of bytes, lowest first, which compress well.
"""

import json
import zlib
from typing import Any, TypeVar

import numpy as np

from lineup_advisor.frs.diagram import Diagram
from lineup_advisor.frs.families import Family
from lineup_models.errors import InputError

Arrays = TypeVar("Arrays", Diagram, Family)


def pack(arrays: Diagram | Family) -> bytes:
    widths = np.bincount(arrays.level[2:], minlength=len(arrays.variables))
    head = {"variables": arrays.variables, "widths": widths.tolist(), "root": arrays.root}
    back = np.arange(2, len(arrays.level)) - np.stack([arrays.low[2:], arrays.high[2:]])
    planes = back.astype("<i4").reshape(-1, 1).view(np.uint8).T
    return zlib.compress(json.dumps(head).encode() + b"\n" + planes.tobytes(), 1)


def unpack(kind: type[Arrays], data: bytes) -> Arrays:
    try:
        line, planes = zlib.decompress(data).split(b"\n", 1)
        head: dict[str, Any] = json.loads(line)
        variables, root = tuple(head["variables"]), int(head["root"])
        widths = [2, *head["widths"][::-1]]
        back = np.frombuffer(planes, np.uint8).reshape(4, 2 * sum(widths[1:])).T.copy().view("<i4")
        level = np.arange(len(variables), -1, -1, dtype=np.int32).repeat(widths)
        children = np.tile(np.arange(len(level), dtype=np.int32), (2, 1))
        children[:, 2:] -= back.reshape(2, len(level) - 2)
        if children.min() >= 0 and 0 <= root < len(level) and (level[children[:, 2:]] > level[2:]).all():
            return kind(variables, level, children[0], children[1], root)
    except (zlib.error, ValueError, LookupError, TypeError):
        pass
    raise InputError("the compiled file holds a damaged diagram; compile the plant again")
