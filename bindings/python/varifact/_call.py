"""The options of a call, and the waiting that lets Ctrl-C stop it."""

from __future__ import annotations

import _thread
import math
import operator
import re
import threading
import time
from collections.abc import Callable, Iterable, Sequence
from contextvars import ContextVar
from queue import Empty, SimpleQueue
from typing import Any, Literal, Protocol, TypedDict

from . import _abi as abi
from ._abi import Handle, lib
from ._errors import InputError, TimeLimitError

# The pause between two looks at signals, `cancel` and `progress`, in seconds.
_POLL_INTERVAL = 0.02
# How long a step may run on the thread that handles signals, in seconds. A longer one starts again
# on a thread of its own.
BRIEF = 0.001
# What is left of a time limit that has run out; to the library, 0 means no limit.
_NO_TIME = 1e-9


class Event(Protocol):
    def is_set(self) -> bool: ...


class Options(TypedDict, total=False):
    """The keyword arguments that all functions take."""

    method: Literal["auto", "interpolation", "symbolic"]
    notation: Literal["auto", "letters", "singular", "latex"]
    threads: int
    seed: int
    time_limit: float | None
    memory_limit: int | None
    cancel: Event | None
    progress: Callable[[str, float], object] | None
    degree_bound: int | None
    patterns: Iterable[Any]
    portable: bool
    main: Any


class FieldOptions(Options, total=False):
    """With those of the functions that work over any ground field."""

    modulus: int | None
    extension: Any
    gaussian: bool
    prove: bool


class SymPyOptions(FieldOptions, total=False):
    """With those of SymPy's own keywords that only SymPy input takes."""

    deep: bool
    domain: Any
    polys: bool


SYMPY_KEYWORDS = SymPyOptions.__optional_keys__ - FieldOptions.__optional_keys__


class Runner(Protocol):
    def run(self, kind: Any, function: Any, *arguments: Any) -> Handle:
        """Calls a function whose last parameters are `options` and `out`."""


class Stop:
    """A value for `cancel` that the library sees without being watched. `outer` is the user's."""

    def __init__(self, outer: Event | None) -> None:
        self.flag, self.outer = lib.vf_cancel_new(), outer

    def set(self) -> None:
        lib.vf_cancel_request(self.flag)


_share: ContextVar[float | None] = ContextVar("share", default=None)


def progress_share() -> float | None:
    """Inside a `progress` function: the share of the current step that is done, if it is known."""
    return _share.get()


_SWITCHES = {"portable": lib.vf_options_set_portable, "prove": lib.vf_options_set_prove}
_UNSIGNED_OPTIONS = {
    "threads": lib.vf_options_set_threads,
    "seed": lib.vf_options_set_seed,
    "memory_limit": lib.vf_options_set_memory_limit,
    "degree_bound": lib.vf_options_set_degree_bound,
}


class Call:
    """The calls into the library that serve one call of the user's, under one time limit."""

    def __init__(self, options: Any, known: Any = Options) -> None:
        if unknown := options.keys() - known.__optional_keys__:
            raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
        self._given = options, known
        self.patterns = options.get("patterns", ())
        self._notation = abi.constant(options.get("notation", "auto"), abi.NOTATIONS, "notation")
        self._start = time.monotonic()
        self._time_limit = options.get("time_limit")
        if self._time_limit is not None and not self._time_limit > 0:
            raise InputError(f"time_limit must be positive or None, not {self._time_limit}")
        self._cancel = options.get("cancel")
        self._progress = options.get("progress")
        if isinstance(self._cancel, Stop):
            self._flag, self._cancel = self._cancel.flag, self._cancel.outer
        else:
            self._flag = lib.vf_cancel_new()
        self.calls_back = self._progress is not None
        """Whether the library runs Python code, in which a KeyboardInterrupt would be lost."""
        self.may_be_brief = True
        self.options = lib.vf_options_new()
        lib.vf_options_set_cancel(self.options, self._flag)
        for name, value in options.items():
            if name == "method":
                lib.vf_options_set_method(self.options, abi.constant(value, abi.METHODS, name))
            elif name in _SWITCHES:
                _SWITCHES[name](self.options, value)
            elif name in _UNSIGNED_OPTIONS and value is not None:
                self.set_unsigned(name, _UNSIGNED_OPTIONS[name], value)
        if self._progress is not None:
            self._phase = _Phase()
            lib.vf_options_set_progress(self.options, self._phase.callback, None)
        self.gens: Sequence[Any] = ()
        """The SymPy generators that come first."""
        self.main = options.get("main")
        """As the user gave it. The form of the input passes its name on to `set_main`."""
        self.modulus = 0
        if (modulus := options.get("modulus")) is not None:
            self.set_modulus(operator.index(modulus))
        self.extensions = _extensions(options)
        """As the user gave them. The form of the input passes them on to `extend`."""
        self.shown_names: dict[str, Any] = {}
        """What the user calls the library's variables."""
        self._declared: set[str] = set()

    @property
    def has_field(self) -> bool:
        """Whether another ground field than Q was named."""
        return bool(self.modulus or self.extensions or self._declared)

    def for_part(self) -> Call:
        """For a part of the input, which has a ground field of its own but shares the time."""
        part = Call(*self._given)
        part._start = self._start
        return part

    def set_modulus(self, modulus: int) -> None:
        if self.modulus not in (0, modulus):
            raise InputError("the moduli differ")
        lib.vf_options_set_modulus(self.options, abi.integer_text(modulus).encode())
        self.modulus = modulus

    def set_main(self, name: str) -> None:
        lib.vf_options_set_main_variable(self.options, abi.c_string(name))

    def extend(self, text: str) -> None:
        if text not in self._declared:
            lib.vf_options_add_extension(self.options, abi.c_string(text))
            self._declared.add(text)

    def set_unsigned(self, name: str, setter: Any, value: Any) -> None:
        setter(self.options, unsigned(name, value, setter.argtypes[1]))

    def run(self, kind: Any, function: Any, *arguments: Any) -> Handle:
        """Calls a function whose last parameters are `options` and `out`."""
        self._pass_on_cancel()
        try:
            return self._run(lambda: abi.receive(kind, function, *arguments, self.options))
        except TimeLimitError:
            raise TimeLimitError(f"the time limit of {self._time_limit} s ran out") from None
        except InputError as error:
            error.args = (re.sub(r"\bv\d+\b", self._shown, str(error)),)
            raise

    def _run(self, work: Callable[[], Handle]) -> Handle:
        """Spares `work` a thread of its own if it is brief, or if nothing has to be watched."""
        is_watched = (
            self._cancel is not None or _thread.get_ident() == threading.main_thread().ident
        )
        if is_watched and self.may_be_brief and not self.calls_back:
            self._limit_step(BRIEF)
            try:
                return work()
            except TimeLimitError:
                self.may_be_brief = False
        self._limit_step(math.inf)
        return self._wait_for(work) if is_watched or self.calls_back else work()

    def _limit_step(self, seconds: float) -> None:
        if self._time_limit is not None:
            seconds = min(seconds, max(self._time_limit - self._elapsed(), _NO_TIME))
        lib.vf_options_set_time_limit(self.options, seconds)

    def _shown(self, name: re.Match[str]) -> str:
        return str(self.shown_names.get(name[0], name[0]))

    def read(self, kind: Any, function: Any, text: str) -> Handle:
        """Parses the user's own text, which alone is in the user's notation."""
        lib.vf_options_set_notation(self.options, self._notation)
        handle = self.run(kind, function, abi.c_string(text))
        lib.vf_options_set_notation(self.options, abi.NOTATIONS["auto"])
        return handle

    def _wait_for(self, work: Callable[[], Handle]) -> Handle:
        """Runs `work` on a thread of its own, since Python handles no signal during a C call.

        `work` keeps its arguments alive, so a second Ctrl-C may abandon it safely. The thread is
        a bare one because an interrupt can break the start or the join of a `threading.Thread`.
        """
        outcome: SimpleQueue[Handle | BaseException] = SimpleQueue()
        working = _thread.allocate_lock()

        def worker() -> None:
            with working:
                try:
                    outcome.put(work())
                except BaseException as error:
                    outcome.put(error)

        try:
            if not _start_thread(worker):
                return work()
            self._poll(outcome)
        except BaseException:
            lib.vf_cancel_request(self._flag)
            with working:
                raise
        return _unwrap(outcome.get())

    def _poll(self, outcome: SimpleQueue[Handle | BaseException]) -> None:
        """Returns once there is an outcome, which it leaves in the queue."""
        while True:
            try:
                return outcome.put(outcome.get(timeout=_POLL_INTERVAL))
            except Empty:
                pass
            self._pass_on_cancel()
            if self._progress is not None:
                self._phase.report(self._progress, self._elapsed())

    def _pass_on_cancel(self) -> None:
        if self._cancel is not None and self._cancel.is_set():
            lib.vf_cancel_request(self._flag)

    def _elapsed(self) -> float:
        return time.monotonic() - self._start


class _Phase:
    """Notes what the library is busy with, for the waiting thread to report."""

    def __init__(self) -> None:
        latest = self._latest = [(0, -1.0)]

        def note(_data: object, phase: int, _elapsed: float) -> int:
            latest[0] = phase, lib.vf_progress_share()
            return 0

        self.callback = abi.PROGRESS(note)

    def report(self, progress: Callable[[str, float], object], elapsed: float) -> None:
        phase, share = self._latest[0]
        token = _share.set(None if share < 0 else share)
        try:
            progress(abi.PHASES[phase], elapsed)
        finally:
            _share.reset(token)


def unsigned(name: str, value: Any, c_type: Any) -> int:
    """Refuses what ctypes would silently wrap around."""
    if c_type(operator.index(value)).value != value:
        raise InputError(f"{name} is out of range: {value}")
    return operator.index(value)


def _extensions(options: FieldOptions) -> list[Any]:
    given = options.get("extension")
    # SymPy's True asks for the numbers of the input, which always count here.
    if given is None or isinstance(given, bool):
        given = []
    listed = list(given) if isinstance(given, list | tuple | set | frozenset) else [given]
    return ["I", *listed] if options.get("gaussian") else listed


def _start_thread(function: Callable[[], None]) -> bool:
    """False where there are no more threads, as while the interpreter shuts down."""
    try:
        _thread.start_new_thread(function, ())
    except RuntimeError:
        return False
    return True


def _unwrap(outcome: Handle | BaseException) -> Handle:
    if isinstance(outcome, Handle):
        return outcome
    try:
        raise outcome
    finally:
        # The traceback holds this frame, and a cycle would keep large inputs alive.
        del outcome
