"""What a policy's instance may know of its replication."""

import functools
import operator

import numpy as np
from numpy.typing import NDArray

from ._catalog import Kind
from ._child import Child
from ._errors import InputError
from ._exchange import Exchange


class Context:
    """Given to a policy's class that takes it. Tables are by [class, state], padded with zeros.

    Each method asks Java, so ask once and keep the answer. Those that take a slot are about an
    episode's bound in that slot, and without one about the long run's.
    """

    def __init__(self, child: Child) -> None:
        self._child = child
        self._asked = False

    def __enter__(self) -> None:
        self._asked = True

    def __exit__(self, *raised: object) -> None:
        self._asked = False

    @functools.cached_property
    def users(self) -> int:
        """N."""
        return int(self._table("users").item())

    @functools.cached_property
    def channels(self) -> int:
        """M."""
        return int(self._table("channels").item())

    @functools.cached_property
    def horizon(self) -> int | None:
        """An episode's slots, or None in the long run."""
        return int(self._table("horizon").item()) or None

    @functools.cached_property
    def discount(self) -> float:
        """An episode's discount, or 1."""
        return float(self._table("discount").item())

    @functools.cached_property
    def classes(self) -> NDArray[np.int64]:
        """Each user's class, from 0."""
        return self._table("classes").ravel().astype(np.int64)

    @functools.cached_property
    def random(self) -> np.random.Generator:
        """A generator that the seed and the replication determine."""
        return np.random.default_rng(int(self._table("seed").item()))

    def index(self) -> NDArray[np.float64]:
        """The long run's Whittle index."""
        return self._table("index")

    def price(self, slot: int | None = None) -> float:
        """The price of a channel at the bound."""
        return float(self._table("price", slot).item())

    def distribution(self, slot: int | None = None) -> NDArray[np.float64]:
        """Each class's law at the bound."""
        return self._table("distribution", slot)

    def service_chances(self, slot: int | None = None) -> NDArray[np.float64]:
        """The share of each state's users whom the bound serves, or a half where it has none."""
        return self._table("service_chances", slot)

    def advantages(self, slot: int | None = None) -> NDArray[np.float64]:
        """The regret of idling less that of serving, at that price."""
        return self._table("advantages", slot)

    def _table(self, name: str, slot: int | None = None) -> NDArray[np.float64]:
        if not self._asked:
            raise InputError("a context answers only while its own policy is being called")
        query = name if slot is None else f"{name} {operator.index(slot)}"
        body = Exchange(self._child, []).ask(Kind.QUERY, 0, query.encode())
        return np.frombuffer(body, np.float64, offset=16).reshape(body[:16].cast("q").tolist())
