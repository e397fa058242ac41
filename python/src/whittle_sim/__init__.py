"""Delay-aware scheduling and restless bandits, on whittle's engines in Java.

Each command is a function, each flag a keyword, and each JSON field an attribute of the result.
"""

from typing import TYPE_CHECKING

from . import _commands
from ._catalog import VERSION
from ._commands import *
from ._context import Context
from ._errors import InputError, JavaError, WhittleWarning
from ._flags import Arm
from ._policies import on_counts, on_users
from ._result import Record, Result

__version__ = VERSION
__all__ = [
    "Arm",
    "Context",
    "InputError",
    "JavaError",
    "Record",
    "Result",
    "WhittleWarning",
    "on_counts",
    "on_users",
]
__all__ += _commands.__all__

if TYPE_CHECKING:
    from ._env import Env as Env
else:

    def __getattr__(name):
        """Imports Gymnasium only for those who ask for the environment."""
        if name != "Env":
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from ._env import Env

        return Env
