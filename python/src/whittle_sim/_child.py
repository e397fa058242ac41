"""The Java process of this Python process, and the frames that pass between them."""

import atexit
import contextlib
import os
import select
import struct
import subprocess
import sys
import tempfile
import threading
import time
from typing import Any, NoReturn, TypeAlias, cast

import numpy as np
from numpy.typing import NDArray

from . import _java
from ._errors import JavaError

Piece: TypeAlias = bytes | NDArray[Any]

_HEADER = struct.Struct("=iiq")
_GREETING = b"whittle is ready\n"
_SMALL = 1 << 16
_LARGE_PIPE = 1 << 20
_LAST_WORDS = 2_000
_SECONDS_AWAKE = 5e-4


class Child:
    """One JVM. Whoever talks to it holds the lock from a request to its end."""

    def __init__(self) -> None:
        command, environment = _java.launch()
        self.alive = True
        # Environments that were dropped. Finalizers run at any time, so they cannot send.
        self.closed: list[int] = []
        self._pending = b""
        self._log = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115
        try:
            # In a session of its own, a Ctrl-C at the prompt leaves it and its environments alone.
            self.process = subprocess.Popen(
                command,
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._log,
                env=environment,
                start_new_session=True,
            )
        except OSError as failure:
            self._log.close()
            raise JavaError(f"{failure}. {_java.HOW_TO_GET_JAVA}") from None
        self._to = cast(Any, self.process.stdin)
        self._from = cast(Any, self.process.stdout)
        self._ready: select.poll | None = None
        try:
            self._tune_pipes()
            while _GREETING not in self._pending:
                self._pending += self._from.read(_SMALL) or self._died()
        except BaseException:
            self.stop()
            raise
        self._pending = self._pending.partition(_GREETING)[2]

    def _tune_pipes(self) -> None:
        if sys.platform == "linux":
            import fcntl

            self._ready = select.poll()
            self._ready.register(self._from, select.POLLIN)

            with contextlib.suppress(OSError):
                for pipe in self._to, self._from:
                    fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, _LARGE_PIPE)

    def send(self, kind: int, handle: int, payload: Piece = b"") -> None:
        """Sends one frame. An array must be contiguous."""
        body = payload if isinstance(payload, bytes) else payload.data.cast("B")
        header = _HEADER.pack(kind, handle, len(body))
        try:
            for left in [header + body] if len(body) < _SMALL else [header, body]:
                while (done := self._to.write(left)) < len(left):
                    left = memoryview(left)[done:]
        except OSError:
            self._died()

    def receive(self) -> tuple[int, int, memoryview]:
        """Returns the next frame's kind, handle and bytes, which are the caller's to keep."""
        pending = self._pending
        while len(pending) < _HEADER.size:
            self._await_briefly()
            pending += self._from.read(_SMALL) or self._died()
        kind, handle, size = _HEADER.unpack_from(pending)
        body = pending[_HEADER.size : _HEADER.size + size]
        self._pending = pending[_HEADER.size + size :]
        if (done := len(body)) == size:
            return kind, handle, memoryview(bytearray(body))
        whole = np.empty(size, np.uint8).data
        whole[:done] = body
        while done < size:
            self._await_briefly()
            done += self._from.readinto(whole[done:]) or self._died()
        return kind, handle, whole

    def _await_briefly(self) -> None:
        """Waking a process that sleeps takes longer than a small slot."""
        if self._ready:
            until = time.perf_counter() + _SECONDS_AWAKE
            while not self._ready.poll(0) and time.perf_counter() < until:
                os.sched_yield()

    def _died(self) -> NoReturn:
        with contextlib.suppress(subprocess.TimeoutExpired):
            self.process.wait(5)
        raise JavaError(self.obituary() + " The next call starts another.")

    def obituary(self) -> str:
        """Stops the process, and returns how it ended, with its last words."""
        self._log.seek(max(0, self._log.seek(0, os.SEEK_END) - _LAST_WORDS))
        lines = (self._pending[-_LAST_WORDS:] + self._log.read()).decode(errors="replace")
        said = [
            line
            for line in lines.splitlines()
            if line.isprintable() and not line.startswith(("Picked up", "WARNING: Using incubator"))
        ]
        self.stop()
        code = self.process.returncode
        how = f"was killed by signal {-code}" if code < 0 else f"ended with exit code {code}"
        memory = ", perhaps for lack of memory" if code == -9 else ""
        return f"The Java process {how}{memory}." + "".join(f"\n{line}\n" for line in said[-5:])

    def stop(self) -> None:
        """Ends the process, which gets a moment to remove its temporary files."""
        if self.alive:
            self.forget()
            self.process.terminate()
            try:
                self.process.wait(2)
            except subprocess.TimeoutExpired:
                pass
            finally:
                self.process.kill()
                self.process.wait()

    def forget(self) -> None:
        """Closes this end of the pipes."""
        self.alive = False
        for file in self._to, self._from, self._log:
            file.close()


lock = threading.RLock()
_current: Child | None = None


def current(notes: list[str]) -> Child:
    """Returns a live child, with a note if the last one died unseen. Hold the lock."""
    global _current
    if _current and _current.alive and _current.process.poll() is not None:
        notes.append(_current.obituary() + " Another has been started.")
    if not (_current and _current.alive):
        _current = Child()
    return _current


def _after_fork() -> None:
    """Leaves the parent's child to the parent."""
    global _current, lock
    if _current:
        _current.forget()
        _current.process.returncode = 0
    _current, lock = None, threading.RLock()


@atexit.register
def _at_exit() -> None:
    if _current:
        _current.stop()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)
