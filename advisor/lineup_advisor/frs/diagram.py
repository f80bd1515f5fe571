"""A binary decision diagram as flat arrays."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class Diagram:
    """A reduced, ordered diagram over component health, without complement edges.

    Node 0 is false and node 1 is true; both have level `len(variables)`. The other nodes are sorted
    by falling level, so children precede parents and each level is one slice. `high` is followed when
    the component `variables[level]` is healthy. A component that is not in `variables` does not matter.
    """

    variables: tuple[str, ...]
    level: NDArray[np.int32]
    low: NDArray[np.int32]
    high: NDArray[np.int32]
    root: int
