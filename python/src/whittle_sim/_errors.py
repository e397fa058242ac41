"""What can go wrong."""

import re
from collections.abc import Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """Bad input, or a policy's wrong answer."""


class JavaError(RuntimeError):
    """Java is missing, has died, or could not finish the work."""


class WhittleWarning(UserWarning):
    """What a reader should know before using a result's numbers."""


def with_keyword(message: str) -> str:
    """Returns a message that blames a keyword where it blamed a flag."""
    return re.sub(r"^--([a-z0-9-]+)(?=:)", lambda flag: flag[1].replace("-", "_"), message)


@contextmanager
def extra(name: str) -> Iterator[None]:
    """Says which extra brings what the block imports."""
    try:
        yield
    except ModuleNotFoundError as missing:
        raise ModuleNotFoundError(
            f"this needs {missing.name}; install it, or whittle-sim with its [{name}] extra",
            name=missing.name,
        ) from None
