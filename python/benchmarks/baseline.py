"""The reference scenario in vectorised NumPy. It keeps only the cost, and breaks no ties by lot."""

import numpy as np
from numpy.typing import NDArray

RATES, BUFFER = (5, 10), 50


class Queues:
    """Two equal classes, with half as many channels as users. A queue takes one byte."""

    def __init__(self, users: int, seed: int = 1) -> None:
        self.random = np.random.default_rng(seed)
        self.channels = users // 2
        self.queues = np.zeros(users, np.int8)
        self.rates = np.repeat(np.array(RATES, np.int8), users // 2)
        self.offsets = np.repeat(np.array([0, BUFFER + 1], np.int8), users // 2)

    def advance(self, served: NDArray[np.bool_]) -> float:
        """Runs one slot, and returns its cost per user."""
        queues = self.queues
        cost = float(queues.sum()) / len(queues)
        queues -= np.minimum(queues, self.rates) * served
        for half, rate in zip(queues.reshape(2, -1), RATES, strict=True):
            half += self.random.integers(rate, size=len(half), dtype=np.int16).astype(np.int8)
        np.minimum(queues, BUFFER, out=queues)
        return cost

    def by_ranks(self, ranks: NDArray[np.int16]) -> float:
        """Serves the highest ranks. A cut-off is faster than argpartition among so many ties."""
        own = ranks.take(self.queues + self.offsets)
        cutoff = np.partition(own, -self.channels)[-self.channels]
        served = own > cutoff
        served[np.flatnonzero(own == cutoff)[: self.channels - np.count_nonzero(served)]] = True
        return self.advance(served)

    def step(
        self, scores: NDArray[np.float32]
    ) -> tuple[NDArray[np.int64], float, dict[str, object]]:
        """Gives what the environment does, but for the regret."""
        served = np.zeros(len(scores), np.bool_)
        served[np.argpartition(scores, -self.channels)[-self.channels :]] = True
        info: dict[str, object] = {
            "rewards": np.negative(self.queues, dtype=np.float64),
            "served": served,
        }
        reward = -self.advance(served)
        return self.queues.astype(np.int64), reward, info
