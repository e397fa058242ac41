"""Compares a policy in NumPy with Whittle's, from 100 to 1e9 users, and saves gap.pdf."""

import numpy as np

import whittle_sim as ws


@ws.on_counts(memoryless=True)
def longest_first(slot, counts, channels):
    """Fills the channels from the longest queue down. Among equals, the later class goes first."""
    waiting = counts.T.ravel()[::-1]
    ahead = np.cumsum(waiting) - waiting
    served = np.minimum(waiting, np.maximum(channels - ahead, 0))
    return served[::-1].reshape(counts.T.shape).T


result = ws.converge(policy=["whittle", longest_first], users=10 ** np.arange(2, 10))
print(result)
result.plot("gap").figure.savefig("gap.pdf")
