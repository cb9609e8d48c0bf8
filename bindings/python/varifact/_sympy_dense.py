"""The nested lists in which SymPy holds a dense polynomial, a whole level at a time."""

from __future__ import annotations

import sys
from array import array
from collections.abc import Mapping
from itertools import chain, compress
from operator import truth
from typing import Any

from ._arrays import Monomial

_EXPONENT_BYTES = array("I").itemsize


def dense_terms(dense: list[Any], width: int) -> tuple[array[int], list[Any]]:
    """The exponents, term by term, and the coefficients that are not zero."""
    if width == 1:
        degrees = compress(range(len(dense) - 1, -1, -1), dense)
        return array("I", degrees), list(filter(None, dense))
    # Each list comes with the bytes of the exponents that lead to it.
    prefixes, rows = [b""], [dense]
    for _ in range(width - 1):
        powers = _descending_powers(rows)
        prefixes = [
            prefix + power
            for prefix, row in zip(prefixes, rows, strict=True)
            for power in powers[len(powers) - len(row) :]
        ]
        rows = list(chain.from_iterable(rows))
    powers, numbers = _descending_powers(rows), list(chain.from_iterable(rows))
    present = list(map(truth, numbers))
    # Each row takes its own share of this.
    unread = iter(present)
    exponents = [
        prefix.join([b"", *compress(powers[-len(row) :], unread)])
        for prefix, row in zip(prefixes, rows, strict=True)
        if row
    ]
    return array("I", b"".join(exponents)), list(compress(numbers, present))


def dense_of(terms: Mapping[Monomial, Any], width: int, zero: Any) -> list[Any]:
    """The terms descend in lexicographic order, so the first of each list gives its length."""
    for depth in range(width - 1, -1, -1):
        rows: dict[Monomial, list[Any]] = {}
        for monomial, item in terms.items():
            row = rows.get(prefix := monomial[:depth])
            if row is None:
                row = rows[prefix] = [zero] * (monomial[depth] + 1)
            row[~monomial[depth]] = item
        terms, zero = rows, [] if depth == width - 1 else [zero]
    dense: list[Any] = terms.get((), zero)
    return dense


def has_entries(dense: list[Any], width: int, least: int) -> bool:
    """Whether the lists of some level have so many entries together. It stops at the first."""
    for _ in range(width - 1):
        if len(dense) >= least:
            return True
        dense = [entry for row in dense for entry in row]
    return len(dense) >= least


def _descending_powers(rows: list[Any]) -> list[bytes]:
    longest = max(map(len, rows), default=0)
    if longest <= len(_SMALL_POWERS):
        return _SMALL_POWERS[len(_SMALL_POWERS) - longest :]
    return _powers_below(longest)


def _powers_below(longest: int) -> list[bytes]:
    return [power.to_bytes(_EXPONENT_BYTES, sys.byteorder) for power in reversed(range(longest))]


_SMALL_POWERS = _powers_below(64)
