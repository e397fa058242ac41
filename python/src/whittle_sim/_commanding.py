"""Runs a command."""

import sys
from typing import Any

from . import _child
from ._catalog import Kind
from ._errors import InputError, JavaError
from ._exchange import Exchange, in_notebook, warn
from ._flags import Flags
from ._policies import Answerer
from ._result import Result


def run(command: str, keywords: dict[str, Any]) -> Result:
    progress = keywords.pop("progress")
    if progress is None:
        progress = in_notebook() or bool(sys.stderr and sys.stderr.isatty())
    flags = Flags(keywords)
    fields = {
        "command": command,
        "flags": flags.parts,
        "policies": [policy.description() for policy in flags.policies],
        "progress": bool(progress),
    }
    notes: list[str] = []
    with _child.lock:
        child = _child.current(notes)
        answerer = Answerer(child, flags.policies)
        exchange = Exchange(child, notes, answerer.answer)
        try:
            held = bool(exchange.request(Kind.RUN, 0, fields, flags.files)[0])
        except (InputError, JavaError):
            if answerer.raised is None:
                warn(notes)
                raise
    if answerer.raised is not None:
        raise answerer.raised
    warn(notes)
    parts = exchange.parts
    return Result(
        parts[Kind.TEXT].decode(), parts[Kind.JSON], parts[Kind.ROWS], parts[Kind.CHARTS], held
    )
