"""One request to Java, from its first frame to its last."""

import codecs
import json
import os
import sys
import tempfile
import time
import warnings
from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import Any

from ._catalog import Kind
from ._child import Child, Piece
from ._errors import InputError, JavaError, WhittleWarning, with_keyword

_QUIET_SECONDS = 1.0
_ENDS = (Kind.DONE, Kind.REFUSED, Kind.FAILED)
_QUESTIONS = (Kind.START, Kind.COUNTS, Kind.SCORES)


def in_notebook() -> bool:
    return type(sys.stdout).__module__.startswith("ipykernel")


class Exchange:
    """Gathers what Java sends, shows its progress, and passes its questions on."""

    def __init__(
        self,
        child: Child,
        notes: list[str],
        answer: Callable[[int, int, memoryview], None] | None = None,
    ) -> None:
        self.parts: defaultdict[int, bytearray] = defaultdict(bytearray)
        self._child = child
        self._notes = notes
        self._answer = answer
        self._began = time.monotonic()

    def request(
        self, kind: int, handle: int, fields: dict[str, Any], files: dict[str, bytes]
    ) -> memoryview:
        """Sends keywords, with the files that they name."""
        closed = [self._child.closed.pop() for _ in range(len(self._child.closed))]
        places = {"directory": os.getcwd(), "temporary": tempfile.gettempdir()}
        text = json.dumps({**places, **fields, "files": list(files), "closed": closed})
        return self.ask(kind, handle, text.encode(), files.values())

    def ask(
        self, kind: int, handle: int, payload: Piece, files: Iterable[bytes] = ()
    ) -> memoryview:
        """Returns the last frame's bytes. If anything cuts the exchange short, Java is stopped."""
        child = self._child
        try:
            child.send(kind, handle, payload)
            for file in files:
                child.send(Kind.FILE, 0, file)
            while True:
                kind, handle, body = child.receive()
                if kind in _ENDS:
                    break
                if self._answer and kind in _QUESTIONS:
                    self._answer(kind, handle, body)
                else:
                    self._note(kind, body)
        except BaseException:
            child.stop()
            raise
        if kind == Kind.DONE:
            return body
        raise (InputError if kind == Kind.REFUSED else JavaError)(with_keyword(_text(body)))

    def _note(self, kind: int, body: memoryview) -> None:
        if kind == Kind.WARNING:
            self._notes.append(with_keyword(_text(body)))
        elif kind == Kind.PRINTED:
            print(_text(body), end="", file=sys.stderr)
        elif kind != Kind.PROGRESS:
            self.parts[kind] += body
        elif time.monotonic() - self._began > _QUIET_SECONDS:
            # A notebook shows standard error as if something had gone wrong.
            print(_text(body), end="", file=sys.stdout if in_notebook() else sys.stderr, flush=True)


def _text(body: memoryview) -> str:
    return codecs.decode(body, "utf-8", "replace")


def warn(notes: list[str]) -> None:
    """Warns at the line that called the caller's caller, once no exchange can be cut short."""
    for note in notes:
        warnings.warn(note, WhittleWarning, stacklevel=4)
