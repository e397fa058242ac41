"""Two-state users who all differ, for whittle.bench.NumpyRoster.

The first line of input is the users. Each later one asks for a slot under the
Whittle policy, which is answered by its cost; or for every user's index by
markovianbandit, which is answered by their largest difference from those given.
"""

import importlib
import json
import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray


def difference(chances: NDArray[np.float64], indices: NDArray[np.float64]) -> float:
    # It has no stubs, and importing it takes seconds.
    bandits: Any = importlib.import_module("markovianbandit")
    moves = np.stack([1 - chances, chances], axis=-1)
    rewards = np.array([0.0, 1.0])
    theirs = [
        bandits.restless_bandit_from_P0P1_R0R1(
            own[0::2], own[1::2], rewards, rewards
        ).whittle_indices()
        for own in moves
    ]
    return float(np.abs(np.array(theirs) - indices).max())


def main() -> None:
    given: dict[str, Any] = json.loads(sys.stdin.readline())
    chances, indices = np.array(given["chances"]), np.array(given["indices"])
    users, channels = len(chances), given["channels"]
    flat_chances, flat_indices = chances.ravel(), indices.ravel()
    first_cells = 2 * np.arange(users)
    states = np.zeros(users, dtype=np.bool_)
    random = np.random.default_rng(1)
    for line in sys.stdin:
        if json.loads(line) == "indices":
            print(json.dumps([difference(chances, indices)]), flush=True)
            continue
        cost = -int(np.count_nonzero(states))
        cells = first_cells + states
        rows = 2 * cells
        top = np.argpartition(flat_indices.take(cells), users - channels)
        rows[top[users - channels :]] += 1
        states = random.random(users) < flat_chances.take(rows)
        print(json.dumps([cost]), flush=True)


if __name__ == "__main__":
    main()
