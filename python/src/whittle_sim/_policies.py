"""Policies in Python, and how they answer Java's questions."""

import functools
import inspect
import math
import struct
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

from ._arrays import counts_of, numbers_of
from ._catalog import POLICIES, Kind
from ._child import Child, Piece
from ._context import Context
from ._errors import InputError

F = TypeVar("F", bound=Callable[..., Any])

_MARK = "_whittle_policy"
_COUNTS = struct.Struct("=qqqq")
_SCORES = struct.Struct("=qq")


@dataclass(frozen=True)
class _Mark:
    name: str | None
    on_users: bool = False
    memoryless: bool = False
    idle_at_or_below: float = -math.inf

    def __call__(self, policy: Any) -> Any:
        """Marks the policy itself where it can, so that it pickles and is called as before."""
        if not callable(policy):
            raise InputError(f"a policy is a function or a class, and not {policy!r}")
        if not (inspect.isfunction(policy) or inspect.isclass(policy)) or _MARK in vars(policy):
            policy = functools.partial(policy)
        setattr(policy, _MARK, self)
        return policy


@overload
def on_counts(policy: F, /, *, memoryless: bool = ..., name: str | None = ...) -> F: ...
@overload
def on_counts(*, memoryless: bool = ..., name: str | None = ...) -> Callable[[F], F]: ...
def on_counts(policy: Any = None, /, *, memoryless: bool = False, name: str | None = None) -> Any:
    """Makes a policy of `f(slot, counts, channels) -> served`, which runs at any N.

    Both arrays hold whole numbers by [class, state], padded with zeros. Of a class with such a
    `__call__`, each replication gets a fresh instance, whose `__init__` may take a `context`.

    Args:
        memoryless: Promises that the counts alone decide, with the slot in an episode. The policy
            then has a fluid limit, and runs in `fluid` and `optimal` too.
        name: What results call it, in place of its own name.
    """
    mark = _Mark(name, memoryless=bool(memoryless))
    return mark if policy is None else mark(policy)


@overload
def on_users(policy: F, /, *, idle_at_or_below: float = ..., name: str | None = ...) -> F: ...
@overload
def on_users(*, idle_at_or_below: float = ..., name: str | None = ...) -> Callable[[F], F]: ...
def on_users(
    policy: Any = None, /, *, idle_at_or_below: float = -math.inf, name: str | None = None
) -> Any:
    """Makes a policy of `f(slot, states, served) -> scores`. The M highest scores are served.

    The arrays are by user, and `served` is the last slot's mask. Of a class with such a
    `__call__`, each replication gets a fresh instance, whose `__init__` may take a `context`.

    Args:
        idle_at_or_below: Under `at_most`, users with such scores stay idle.
        name: What results call it, in place of its own name.
    """
    mark = _Mark(name, on_users=True, idle_at_or_below=float(idle_at_or_below))
    return mark if policy is None else mark(policy)


class Policy:
    """A marked function or class, perhaps with parameters from functools.partial."""

    def __init__(self, given: Callable[..., Any], earlier: Sequence["Policy"]) -> None:
        inner, mark, arguments = given, getattr(given, _MARK, None), ""
        while isinstance(inner, functools.partial):
            shown = [
                f"{key}={value!s}" for key, value in inner.keywords.items() if np.isscalar(value)
            ]
            arguments += f"({', '.join(shown)})" if shown else ""
            inner = inner.func
            mark = mark or getattr(inner, _MARK, None)
        own = getattr(inner, "__name__", type(inner).__name__).strip("<>")
        if not isinstance(mark, _Mark):
            raise InputError(f"policy: decorate {own} with @ws.on_counts or @ws.on_users")
        if hasattr(type(inner), _MARK):
            raise InputError(
                f"policy: give the class {own} itself, so that each replication gets a fresh "
                "instance; functools.partial gives it parameters"
            )
        named = mark.name and _MARK in vars(given)
        self.name = wanted = (mark.name or own) + ("" if named else arguments)
        taken = {*POLICIES, "bound", "optimal", *(policy.name for policy in earlier)}
        for number in range(2, len(taken) + 2):
            if self.name.lower().replace("_", "-") not in taken and self.name not in taken:
                break
            self.name = f"{wanted} {number}"
        self.word = f"python:{len(earlier)}:"
        self.function = given
        self._mark = mark
        self._fresh = inspect.isclass(inner)

    def description(self) -> dict[str, Any]:
        return {
            "word": self.word,
            "name": self.name,
            "fresh": self._fresh,
            "on_users": self._mark.on_users,
            "memoryless": self._mark.memoryless,
            "idle_at_or_below": repr(self._mark.idle_at_or_below).replace("inf", "Infinity"),
        }

    def start(self, context: Context) -> Any:
        """Returns one replication's instance."""
        parameters = inspect.signature(self.function).parameters
        if "context" in parameters:
            return self.function(context=context)
        wants_one = any(
            each.default is each.empty and each.kind <= each.POSITIONAL_OR_KEYWORD
            for each in parameters.values()
        )
        return self.function(context) if wants_one else self.function()


class Answerer:
    """Answers for one request's policies, and keeps what one of them raises."""

    def __init__(self, child: Child, policies: Sequence[Policy]) -> None:
        self.raised: Exception | None = None
        self._child = child
        self._policies = policies
        self._running: dict[int, tuple[str, Callable[..., Any], Context]] = {
            handle: (policy.name, policy.function, Context(child))
            for handle, policy in enumerate(policies)
        }

    def answer(self, kind: int, handle: int, body: memoryview) -> None:
        try:
            reply: Piece = b""
            if kind == Kind.START:
                self._start(handle, *body.cast("i"))
            else:
                name, function, context = self._running[handle]
                with context:
                    reply = (_serve if kind == Kind.COUNTS else _score)(name, function, body)
        except Exception as raised:
            if not self._child.alive:
                raise
            self.raised = raised
            self._child.send(Kind.RAISED, handle)
        else:
            self._child.send(Kind.ANSWER, handle, reply)

    def _start(self, handle: int, number: int, *dropped: int) -> None:
        for each in dropped:
            del self._running[each]
        policy = self._policies[number]
        context = Context(self._child)
        with context:
            self._running[handle] = policy.name, policy.start(context), context


def _serve(name: str, function: Callable[..., Any], body: memoryview) -> NDArray[np.int64]:
    slot, channels, classes, states = _COUNTS.unpack_from(body)
    counts: NDArray[np.int64] = np.ndarray((classes, states), np.int64, body, _COUNTS.size)
    answer = function(slot, counts, channels)
    return counts_of(answer, (classes, states), lambda: f"policy: {name}, in slot {slot}: served")


def _score(name: str, function: Callable[..., Any], body: memoryview) -> NDArray[np.float64]:
    slot, users = _SCORES.unpack_from(body)
    states = np.frombuffer(body, np.int32, users, _SCORES.size).astype(np.int64)
    answer = function(slot, states, np.frombuffer(body, np.bool_, users, _SCORES.size + 4 * users))
    scores = numbers_of(answer, (users,), lambda: f"policy: {name}, in slot {slot}: scores")
    return np.ascontiguousarray(scores, np.float64)
