"""Many inputs at once, on threads or on any executor."""

from __future__ import annotations

import os
import time
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack
from dataclasses import dataclass
from itertools import islice
from typing import TYPE_CHECKING, Any

from . import _abi as abi
from ._call import Call, Stop, SymPyOptions
from ._chunks import Answer, Answers, answer_chunk
from ._errors import Error
from ._expressions import Syntax
from ._polynomial import warn

if TYPE_CHECKING:
    from typing_extensions import Unpack

# A chunk is meant to take this long, beside which a cluster's cost for a task is small.
_CHUNK_SECONDS = 0.1
_MOST_INPUTS = 512
_MOST_CHARACTERS = 1 << 20
# Chunks in flight for each worker. They keep it busy while an earlier one is slow.
_CHUNKS_AHEAD = 8
# How long the number of workers is taken to stay the same, and the longest wait without a look at
# signals, in seconds.
_PATIENCE = 1.0


def factor_many(
    inputs: Iterable[Any],
    executor: Executor | None = None,
    *,
    syntax: Syntax = "plain",
    **options: Unpack[SymPyOptions],
) -> Iterator[Any]:
    """Lazily yields, in order, what `factor` gives for each input, or the `Error` that it raises.

    Without an `executor`, `threads` is the number of inputs at a time, and all cores by default.
    The other options, such as `time_limit`, hold for each input.
    """
    if isinstance(inputs, str):
        raise TypeError("inputs is an iterable of texts or expressions, not one text")
    # A mistake in the options is raised here, and not yielded once for each input.
    Call(options, SymPyOptions)
    abi.constant(syntax, abi.SYNTAXES, "syntax")
    keywords: dict[str, Any] = {**options, "syntax": syntax}
    if not isinstance(patterns := options.get("patterns", ()), str):
        keywords["patterns"] = list(patterns)
    return _results(iter(inputs), executor, keywords)


def _results(
    inputs: Iterator[Any], executor: Executor | None, keywords: dict[str, Any]
) -> Iterator[Any]:
    with ExitStack() as cleanup:
        if executor is None:
            executor = ThreadPoolExecutor(keywords.pop("threads", 0) or _cores(), "varifact")
            cleanup.callback(executor.shutdown)
        if isinstance(executor, ThreadPoolExecutor):
            stop = keywords["cancel"] = Stop(keywords.get("cancel"))
            cleanup.callback(stop.set)
        pipeline = _Pipeline(inputs, executor, keywords)
        cleanup.callback(pipeline.abandon)
        for result, warnings in pipeline:
            for line, category in warnings:
                warn([line], category)
            yield result


@dataclass
class _Chunk:
    inputs: list[Any]
    future: Future[Answers]


class _Pipeline:
    """Keeps a bounded number of chunks in flight, in the order of their inputs."""

    def __init__(self, inputs: Iterator[Any], executor: Executor, keywords: dict[str, Any]) -> None:
        self._inputs, self._executor, self._keywords = inputs, executor, keywords
        self._chunks = deque[_Chunk]()
        self._chunk_size = 1
        self._input_error: Exception | None = None
        self._workers, self._counted_at = 0, -_PATIENCE

    def __iter__(self) -> Iterator[Answer]:
        while self._fill():
            if not wait([self._chunks[0].future], _PATIENCE).not_done:
                yield from self._answers_of(self._chunks.popleft())
        if self._input_error is not None:
            raise self._input_error

    def abandon(self) -> None:
        for chunk in self._chunks:
            chunk.future.cancel()

    def _fill(self) -> bool:
        """Says whether any chunk is in flight."""
        if not self._workers or time.monotonic() - self._counted_at >= _PATIENCE:
            self._workers, self._counted_at = _workers_of(self._executor), time.monotonic()
        while len(self._chunks) < _CHUNKS_AHEAD * self._workers and (inputs := self._take()):
            self._chunks.append(self._submit(inputs))
        return bool(self._chunks)

    def _take(self) -> list[Any]:
        """An error of the iterable waits until the inputs before it have their results."""
        taken, characters = [], 0
        try:
            for value in islice(self._inputs, self._chunk_size):
                taken.append(value)
                characters += len(value) if isinstance(value, str) else 0
                if characters >= _MOST_CHARACTERS:
                    break
        except Exception as error:
            self._inputs, self._input_error = iter(()), error
        return taken

    def _submit(self, inputs: list[Any]) -> _Chunk:
        try:
            future = self._executor.submit(answer_chunk, inputs, self._keywords, 4 * _CHUNK_SECONDS)
        except Exception as error:
            # Some executors refuse at once what they cannot pickle.
            future = Future()
            future.set_exception(error)
        return _Chunk(inputs, future)

    def _answers_of(self, chunk: _Chunk) -> list[Answer]:
        """The inputs that it has left unanswered go first again, in smaller chunks."""
        if (error := chunk.future.exception()) is None:
            answers = chunk.future.result()
            fitting = int(_CHUNK_SECONDS * len(answers.items) / max(answers.seconds, 1e-6))
            self._chunk_size = max(1, min(fitting, 4 * self._chunk_size, _MOST_INPUTS))
            rest = chunk.inputs[len(answers.items) :]
            self._put_back(rest, max(self._chunk_size, len(rest) // (2 * self._workers)))
            return answers.items
        # If a chunk without inputs fails too, no input is to blame, and this raises the cause.
        self._submit([]).future.result()
        if len(chunk.inputs) > 1:
            self._put_back(chunk.inputs, 1)
            return []
        return [(Error(f"the executor failed on this input: {type(error).__name__}: {error}"), [])]

    def _put_back(self, inputs: list[Any], size: int) -> None:
        chunks = [self._submit(inputs[at : at + size]) for at in range(0, len(inputs), size)]
        self._chunks.extendleft(reversed(chunks))


def _workers_of(executor: Any) -> int:
    """`Executor` has no way to ask, so this knows those of mpi4py, Python and Dask."""
    count = getattr(executor, "num_workers", None) or getattr(executor, "_max_workers", None)
    if count is None and hasattr(getattr(executor, "_client", None), "nthreads"):
        count = sum(executor._client.nthreads().values())
    return count or _cores()


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
