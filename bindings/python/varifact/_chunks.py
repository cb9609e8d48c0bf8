"""What a worker of `factor_many` does, and how its answers travel back."""

from __future__ import annotations

import io
import pickle
import sys
import time
from dataclasses import dataclass
from typing import Any

from ._errors import Error, InputError
from ._expressions import factor
from ._polynomial import held_warnings

# A result or an `Error`, and the warnings with their categories.
Answer = tuple[Any, list[tuple[str, type[Warning]]]]


@dataclass
class Answers:
    """Those to the first inputs of a chunk, and the seconds that they took."""

    items: list[Answer]
    seconds: float

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickled, (_pickled(self.items), self.seconds)


def answer_chunk(inputs: list[Any], keywords: dict[str, Any], most_seconds: float) -> Answers:
    """Starts no further input after `most_seconds`, so that others can share a slow chunk."""
    items, start = [], time.monotonic()
    for value in inputs:
        items.append(_answer(value, keywords))
        if time.monotonic() - start > most_seconds:
            break
    return Answers(items, time.monotonic() - start)


def _answer(value: Any, keywords: dict[str, Any]) -> Answer:
    warnings: list[tuple[str, type[Warning]]] = []
    token = held_warnings.set(warnings)
    try:
        return factor(value, **keywords), warnings
    except Error as error:
        return error.with_traceback(None), warnings
    except Exception as error:
        kind = InputError if isinstance(error, TypeError | ValueError) else Error
        return kind(f"{type(error).__name__}: {error}"), warnings
    finally:
        held_warnings.reset(token)


def _pickled(items: list[Answer]) -> bytes:
    """SymPy evaluates a product that it unpickles, which would turn 2*(x + 1) into 2*x + 2."""
    sympy = sys.modules.get("sympy")
    # A cluster that has sent the inputs by value, such as undefined functions, needs them so again.
    base: Any = getattr(sys.modules.get("cloudpickle"), "Pickler", pickle.Pickler)

    class Pickler(base):  # type: ignore[misc]
        def reducer_override(self, value: Any) -> Any:
            if sympy is not None and type(value) in (sympy.Add, sympy.Mul):
                return type(value)._from_args, (value.args,)
            return NotImplemented if base is pickle.Pickler else super().reducer_override(value)

    Pickler(stream := io.BytesIO()).dump(items)
    return stream.getvalue()


def _unpickled(items: bytes, seconds: float) -> Answers:
    return Answers(pickle.loads(items), seconds)
