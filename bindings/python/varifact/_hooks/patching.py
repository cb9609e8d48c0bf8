"""Puts a hook in front of a function, so that every existing reference to the function meets it."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from contextlib import ExitStack
from functools import wraps
from types import FunctionType
from typing import Any

from .._errors import InputError, LimitError, OutOfReachError

Hook = Callable[..., Any]


def _trampoline(*arguments: Any, _varifact: Hook, **keywords: Any) -> Any:
    return _varifact(*arguments, **keywords)


def intercept(function: Any, hook: Hook, restorers: ExitStack) -> None:
    """Replaces the function's code, and not its name in some module.

    Dozens of SymPy's modules, and the user's, hold it from `import`s before or after this call.
    """
    if not isinstance(function, FunctionType) or function.__closure__:
        raise LookupError(f"{hook.__name__} is no plain function")
    if list(inspect.signature(function).parameters) != list(inspect.signature(hook).parameters):
        raise LookupError(f"{hook.__name__} has other parameters")
    code, keyword_defaults = function.__code__, function.__kwdefaults__
    original = FunctionType(code, function.__globals__, function.__name__, function.__defaults__)
    original.__kwdefaults__ = keyword_defaults
    # In this order, and in its reverse, another thread may call the function at any moment.
    with_hook = {**(keyword_defaults or {}), "_varifact": _in_front(hook, original)}
    _set(function, "__kwdefaults__", with_hook, restorers)
    _set(function, "__signature__", inspect.signature(function), restorers)
    _set(function, "__code__", _trampoline.__code__.replace(co_name=code.co_name), restorers)


def override(subclass: Any, hook: Hook, restorers: ExitStack) -> None:
    """For a method that `subclass` inherits."""
    if hook.__name__ in vars(subclass):
        raise LookupError(f"{subclass.__name__} has its own {hook.__name__}")

    def inherited(self: Any, *arguments: Any, **keywords: Any) -> Any:
        return getattr(super(subclass, self), hook.__name__)(*arguments, **keywords)

    method = wraps(getattr(subclass, hook.__name__))(_in_front(hook, inherited))
    setattr(subclass, hook.__name__, method)
    restorers.callback(delattr, subclass, hook.__name__)


def _in_front(hook: Hook, original: Hook) -> Hook:
    def hooked(*arguments: Any, **keywords: Any) -> Any:
        try:
            result = hook(*arguments, **keywords)
        except (InputError, LimitError, OutOfReachError):
            # SymPy has its own answer to a composite modulus, or to a division by zero.
            result = None
        return original(*arguments, **keywords) if result is None else result

    return hooked


def _set(target: Any, name: str, value: Any, restorers: ExitStack) -> None:
    if hasattr(target, name):
        restorers.callback(setattr, target, name, getattr(target, name))
    else:
        restorers.callback(vars(target).pop, name, None)
    setattr(target, name, value)
