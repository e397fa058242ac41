"""Compares a policy in NumPy with Whittle's, from 100 to 1e9 users, and saves gap.pdf."""

import numpy as np

import whittle_sim as ws

RATES, BUFFER = np.array([5, 10]), 50

# The cells, by the share of a channel that their users would fill, and then by queue length.
queue = np.tile(np.arange(BUFFER + 1), (len(RATES), 1))
fill = np.minimum(queue / RATES[:, None], 1)
ORDER = np.lexsort((-queue.ravel(), -fill.ravel()))


@ws.on_counts(memoryless=True)
def fullest_first(slot, counts, channels):
    """Hands out the channels in that order, until none is left."""
    waiting = counts.ravel()[ORDER]
    left = channels - (waiting.cumsum() - waiting)
    served = np.empty_like(waiting)
    served[ORDER] = np.minimum(waiting, np.maximum(left, 0))
    return served.reshape(counts.shape)


result = ws.converge(
    rates=RATES, buffer=BUFFER, policy=["whittle", fullest_first], users=10 ** np.arange(2, 10)
)
print(result)
result.plot("gap").figure.savefig("gap.pdf")
