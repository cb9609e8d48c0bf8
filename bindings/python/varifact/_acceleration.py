"""Switches SymPy's own functions over to the library, and back."""

from __future__ import annotations

import re
import threading
import warnings
from collections.abc import Callable
from contextlib import ExitStack
from typing import final

# The releases whose internals the hooks reproduce. docs/sympy.md says how to add one.
_KNOWN_RELEASES = re.compile(r"1\.13\.[0-3]|1\.14\.0")

_lock = threading.Lock()
_installed: list[Callable[[], None]] = []


@final
class Acceleration:
    """What `accelerate_sympy` returns. A `with` block on it ends in the state before that call."""

    def __init__(self, was_active: bool) -> None:
        self._was_active = was_active

    @property
    def active(self) -> bool:
        """Whether SymPy runs on the library now."""
        return bool(_installed)

    def undo(self) -> None:
        """Gives SymPy its own functions back, however often it was accelerated."""
        with _lock:
            while _installed:
                _installed.pop()()

    def __enter__(self) -> Acceleration:
        return self

    def __exit__(self, *_exception: object) -> None:
        if not self._was_active:
            self.undo()

    def __repr__(self) -> str:
        return f"<SymPy runs {'on varifact' if self.active else 'on its own'}>"


def accelerate_sympy() -> Acceleration:
    """Routes SymPy's own factoring, GCDs and determinants through the library, until it is undone.

    The results stay exactly SymPy's. It holds for all threads of this process, and a second call
    changes nothing. On a SymPy that it does not know, it only issues a `RuntimeWarning`.
    """
    with _lock:
        if _installed:
            return Acceleration(was_active=True)
        obstacle = _install()
    if obstacle:
        warnings.warn(f"SymPy is not accelerated: {obstacle}", RuntimeWarning, stacklevel=2)
    return Acceleration(was_active=False)


def _install() -> str | None:
    """Installs every hook, or else none and says why."""
    import sympy

    if not _KNOWN_RELEASES.fullmatch(sympy.__version__):
        return f"this release of varifact does not know SymPy {sympy.__version__}"
    with ExitStack() as restorers:
        try:
            from ._hooks import install

            install(restorers)
        except (ImportError, AttributeError, LookupError) as error:
            return f"its internals are not those of SymPy {sympy.__version__}: {error}"
        _installed.append(restorers.pop_all().close)
    return None
