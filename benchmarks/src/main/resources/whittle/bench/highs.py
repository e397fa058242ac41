"""Solves an episode's linear programme with SciPy's HiGHS, for whittle.bench.Highs.

The first line of input is the problem. Each later one is the masses at slot 0,
and is answered by the least cost and the masses that are served in that slot.
The matrices are built once, and leave out what cannot be reached.
"""

import json
import sys
from typing import Any

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import csc_array


def main() -> None:
    problem: dict[str, Any] = json.loads(sys.stdin.readline())
    slots, cells, first = problem["slots"], problem["cells"], problem["occupied"]
    costs: list[float] = []
    entries: list[tuple[int, int, float]] = []

    # Rows 0 to slots - 1 hold the channels. Each later one balances a cell in a slot.
    rows = {cell: slots + place for place, cell in enumerate(first)}
    height = slots + len(rows)
    for slot in range(slots):
        weight = problem["discount"] ** slot
        later: dict[int, int] = {}
        for cell, row in rows.items():
            for served, action in enumerate(cells[cell]["actions"]):
                column, cost = len(costs), action["cost"]
                entries.append((row, column, 1.0))
                if served:
                    entries.append((slot, column, 1.0))
                for target, chance in zip(action["to"], action["chances"], strict=True):
                    if slot == slots - 1:
                        cost += problem["discount"] * chance * cells[target]["final"]
                    else:
                        inflow = later.setdefault(target, height + len(later))
                        entries.append((inflow, column, -chance))
                costs.append(weight * cost)
        rows, height = later, height + len(later)

    at_row, at_column, values = zip(*entries, strict=True)
    # linprog takes sparse matrices, though its stubs do not say so.
    matrix: Any = csc_array((values, (at_row, at_column)), shape=(height, len(costs)))
    objective = np.array(costs)
    sides = np.zeros(height)
    sides[:slots] = problem["alpha"]
    for line in sys.stdin:
        sides[slots : slots + len(first)] = json.loads(line)
        found = linprog(objective, A_eq=matrix, b_eq=sides, method="highs")
        if found.x is None or not found.success:
            sys.exit(found.message)
        print(json.dumps([found.fun, *found.x[1 : 2 * len(first) : 2]]), flush=True)


if __name__ == "__main__":
    main()
