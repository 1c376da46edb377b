"""What a long computation tells the person waiting for it."""

import sys
import threading
from contextlib import AbstractContextManager
from typing import Any

from tqdm import tqdm

from .. import _checks

COMPILING = "locustlib is compiling its solver (a few seconds, once).\n"
# Two threads that import Numba at once can wait for each other for ever.
_IMPORTING_NUMBA = threading.Lock()


def progress_bar(total: float, unit: str, progress: Any) -> tqdm:
    """A bar that appears only after two seconds. TQDM_DISABLE=1 also turns it off."""
    if not isinstance(progress, bool):
        raise TypeError(f"progress={_checks.show(progress)} is not a flag. Give True or False.")
    layout = "{percentage:3.0f}%|{bar}| {n:.4g} of {total:.4g} {unit} [{elapsed}]"
    switch = {} if progress else {"disable": True}
    return tqdm(total=total, unit=unit, bar_format=layout, delay=2, miniters=0, **switch)


def announcing_compilation() -> AbstractContextManager[Any]:
    """Explain the pause, once, if Numba finds nothing in its cache. Enter this before using it."""
    with _IMPORTING_NUMBA:
        from numba.core import event

    class Announcer(event.Listener):
        said = False

        def on_start(self, started: Any) -> None:
            if not self.said:
                self.said = True
                sys.stderr.write(COMPILING)

        def on_end(self, ended: Any) -> None:
            pass

    return event.install_listener("numba:compile", Announcer())
