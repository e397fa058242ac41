"""The users engine as a Gymnasium environment."""

import itertools
import os
import struct
import weakref
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _child
from ._arrays import counts_of, numbers_of
from ._catalog import Kind
from ._errors import InputError, JavaError, extra
from ._exchange import Exchange, warn
from ._flags import Arms, Flags, Population, Setting

with extra("gym"):
    import gymnasium

_HANDLES = itertools.count()
_TOTALS = struct.Struct("=ddii")


class Env(gymnasium.Env[NDArray[np.int64], ArrayLike]):
    """N users, of whom each step serves the M with the highest scores.

    It takes the keywords of `simulate` that describe the system, and `users`, `ties`, `start`,
    `kernel`, `threads` and `horizon`. The observation is each user's state, and the action any
    finite score for each; under `at_most`, those of 0 or less stay idle. The reward is minus the
    cost per user. `info` has the slot's `regret` per user, and `rewards` and `served` by user.

    Attributes:
        users: N.
        channels: M.
        classes: Each user's class, from 0.
        horizon: The step that is `truncated`, or None.
    """

    def __init__(self, **keywords: Setting | Arms | Population | None) -> None:
        flags = Flags(keywords)
        self._request = {"flags": flags.parts, "directory": os.getcwd()}, flags.files
        self._slot: int | None = None
        body = self._open()
        self.users, self.channels, horizon = body[:24].cast("q")
        self.horizon = horizon or None
        classes, states = np.split(np.frombuffer(body, np.int32, offset=24), [self.users])
        self.classes = classes.astype(np.int64)
        self.observation_space = gymnasium.spaces.MultiDiscrete(states[classes])
        self.action_space = gymnasium.spaces.Box(-1, 1, (self.users,), np.float32)

    def _open(self) -> memoryview:
        notes: list[str] = []
        with _child.lock:
            child, handle = _child.current(notes), next(_HANDLES)
            exchange = Exchange(child, notes)
            body = exchange.request(Kind.OPEN, handle, *self._request)
            self._link: tuple[_child.Child, Exchange, int] | None = child, exchange, handle
            self._drop = weakref.finalize(self, child.closed.append, handle)
        warn(notes)
        return body

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[NDArray[np.int64], dict[str, Any]]:
        """Goes back to slot 0, with each user in `options["states"]` if that is given."""
        super().reset(seed=seed)
        payload = struct.pack("=q", self.np_random.integers(2**63))
        for name, given in (options or {}).items():
            if name != "states":
                raise InputError(f"options: {name!r} is not known; there is only 'states'")
            states = counts_of(given, (self.users,), lambda: "states")
            payload += states.clip(-(2**31), 2**31 - 1).astype(np.int32).tobytes()
        with _child.lock:
            if (
                not self._link
                or not self._link[0].alive
                or self._link[0].process.poll() is not None
            ):
                self._open()
            assert self._link
            _, exchange, handle = self._link
            body = exchange.ask(Kind.RESET, handle, payload)
        self._slot = 0
        return np.frombuffer(body, np.int32).astype(np.int64), {}

    def step(
        self, action: ArrayLike
    ) -> tuple[NDArray[np.int64], float, bool, bool, dict[str, Any]]:
        """Runs one slot."""
        if self._slot is None or not self._link:
            raise gymnasium.error.ResetNeeded("call reset before step")
        users = self.users
        scores = numbers_of(action, (users,), lambda: "action")
        scores = np.ascontiguousarray(
            scores, np.float32 if scores.dtype == np.float32 else np.float64
        )
        child, exchange, handle = self._link
        with _child.lock:
            if not child.alive:
                raise JavaError(
                    "this episode's Java process has ended, or is another's; call reset"
                )
            body = exchange.ask(Kind.STEP, handle, scores)
        self._slot += 1
        reward, regret, in_floats, in_bytes = _TOTALS.unpack_from(body)
        rewards: NDArray[Any] = np.frombuffer(
            body, "f4" if in_floats else "f8", users, _TOTALS.size
        )
        states = np.frombuffer(
            body, "u1" if in_bytes else "i4", users, _TOTALS.size + rewards.nbytes
        )
        info = {
            "regret": regret,
            "rewards": rewards.astype(np.float64, copy=False),
            "served": np.frombuffer(body[-users:], np.bool_),
        }
        return states.astype(np.int64), reward, False, self._slot >= (self.horizon or np.inf), info

    def close(self) -> None:
        """Lets Java drop the users. A reset brings them back."""
        if self._link:
            self._drop()
        self._link = self._slot = None

    def __getstate__(self) -> dict[str, Any]:
        """A copy has the same system, and needs a reset."""
        return {**vars(self), "_link": None, "_drop": None, "_slot": None}
