"""Polynomials as the arrays of `vf_poly_from_int64` and `vf_poly_from_limbs`."""

from __future__ import annotations

import sys
from array import array
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from ctypes import c_char_p, c_int64, c_uint32, c_uint64
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import chain, islice
from operator import attrgetter, index
from typing import Any, SupportsIndex

from . import _abi as abi
from ._abi import Handle, lib
from ._call import Runner
from ._errors import InputError, SizeLimitError

Monomial = tuple[int, ...]
# The variables, then exponents, sizes of numerators, sizes of denominators and limbs as bytes.
Stored = tuple[tuple[str, ...], bytes, bytes, bytes, bytes]

_LIMB_BYTES = 8
# Integers are converted this many at a time, so that the intermediate lists stay in the cache.
_BATCH = 512
_PADDED_LIMBS = 8
_ELEMENTS: dict[str, Any] = {"I": c_uint32, "q": c_int64, "Q": c_uint64}
# Each new length of a ctypes array costs a new type, so all small results share these.
_FEW = 128
_FewExponents, _FewWords = c_uint32 * _FEW, c_int64 * _FEW
_NUMERATOR, _DENOMINATOR = attrgetter("numerator"), attrgetter("denominator")


@dataclass
class Arrays:
    variables: tuple[str, ...]
    exponents: array[int]
    numerator_sizes: array[int]
    denominator_sizes: array[int]
    """Empty if all coefficients are integers."""
    limbs: array[int]

    @classmethod
    def from_integers(
        cls,
        variables: Sequence[str],
        exponents: array[int],
        numerators: Sequence[SupportsIndex],
        denominators: Sequence[SupportsIndex],
    ) -> Arrays:
        if not denominators:
            sizes, limbs = _to_limbs(numerators)
            return cls(tuple(variables), exponents, sizes, array("q"), limbs)
        sizes, limbs = _to_limbs(chain.from_iterable(zip(numerators, denominators, strict=True)))
        return cls(tuple(variables), exponents, sizes[::2], sizes[1::2], limbs)

    def fractions(self) -> tuple[list[int], list[int]]:
        if not self.denominator_sizes:
            return list(_from_limbs(self.numerator_sizes, self.limbs)), []
        sizes = chain.from_iterable(zip(self.numerator_sizes, self.denominator_sizes, strict=True))
        integers = list(_from_limbs(sizes, self.limbs))
        return integers[::2], integers[1::2]

    @classmethod
    def from_library(cls, poly: Handle) -> Arrays:
        variables, count = variable_names(poly), lib.vf_poly_term_count(poly)
        exponents = array("I", [0]) * (count * len(variables))
        lib.vf_poly_get_exponents(poly, _address(exponents), len(exponents))
        numerators, limbs = (
            array("q", [0]) * count,
            array("Q", [0]) * lib.vf_poly_limb_capacity(poly),
        )

        def fill(denominators: array[int]) -> array[int]:
            sizes = _address(numerators), _address(denominators)
            lib.vf_poly_get_limbs(poly, *sizes, count, _address(limbs), len(limbs))
            return denominators

        try:
            denominators = fill(array("q"))
        except OverflowError:
            denominators = fill(array("q", [0]) * count)
        used = sum(map(abs, numerators)) + sum(denominators)
        return cls(variables, exponents, numerators, denominators, limbs[:used])

    def to_library(self, call: Runner) -> Handle:
        count, width = len(self.numerator_sizes), len(self.variables)
        if len(self.exponents) != count * width or len(self.denominator_sizes) not in (0, count):
            raise InputError("the arrays of a polynomial do not fit together")
        names, addresses = c_names(self.variables), map(_address, self._arrays())
        return call.run(
            abi.POLY, lib.vf_poly_from_limbs, names, width, count, *addresses, len(self.limbs)
        )

    @classmethod
    def from_stored(cls, stored: Stored) -> Arrays:
        variables, *parts = stored
        return cls(variables, *map(from_little_endian, "IqqQ", parts))

    def to_stored(self) -> Stored:
        exponents, numerators, denominators, limbs = map(_to_little_endian, self._arrays())
        return self.variables, exponents, numerators, denominators, limbs

    def _arrays(self) -> tuple[array[int], ...]:
        return self.exponents, self.numerator_sizes, self.denominator_sizes, self.limbs


def send(
    variables: tuple[str, ...],
    exponents: array[int],
    numerators: Sequence[SupportsIndex],
    denominators: Sequence[SupportsIndex],
    call: Runner,
) -> Handle:
    """`denominators` may be empty for integers."""
    if denominators and denominators.count(1) == len(denominators):
        denominators = ()
    try:
        above = _address(array("q", numerators))  # type: ignore[arg-type]
        below = _address(array("q", denominators)) if denominators else None  # type: ignore[arg-type]
    except OverflowError:
        return Arrays.from_integers(variables, exponents, numerators, denominators).to_library(call)
    shape = c_names(variables), len(variables), len(numerators)
    return call.run(abi.POLY, lib.vf_poly_from_int64, *shape, _address(exponents), above, below)


def send_terms(variables: Sequence[str], terms: Mapping[Monomial, Any], call: Runner) -> Handle:
    if set(map(len, terms)) - {len(variables)}:
        raise InputError(f"each monomial needs {len(variables)} exponents, one per variable")
    return send(tuple(variables), to_exponents(terms), *fractions_of(terms.values()), call)


def fractions_of(numbers: Collection[Any]) -> tuple[list[Any], list[Any]]:
    """`numbers` need only have `numerator` and `denominator`, as SymPy's many kinds do."""
    try:
        return list(map(_NUMERATOR, numbers)), list(map(_DENOMINATOR, numbers))
    except AttributeError:
        raise TypeError("coefficients must be integers or fractions") from None


def receive(poly: Handle, width: int) -> tuple[list[Monomial], list[int], list[int]]:
    """The monomials in descending order, the numerators, and the denominators unless all are 1."""
    count = lib.vf_poly_term_count(poly)
    length = count * width
    is_few = count <= _FEW and length <= _FEW
    exponents = _FewExponents() if is_few else (c_uint32 * length)()
    above = _FewWords() if is_few else (c_int64 * count)()
    below = _FewWords() if is_few else (c_int64 * count)()
    lib.vf_poly_get_exponents(poly, exponents, length)
    monomials: list[Any] = monomials_of(exponents[:length], width) if width else [()] * count
    try:
        lib.vf_poly_get_int64(poly, above, below, count)
    except OverflowError:
        return monomials, *Arrays.from_library(poly).fractions()
    denominators = below[:count]
    return monomials, above[:count], [] if denominators.count(1) == count else denominators


def monomials_of(exponents: Iterable[int], width: int) -> list[Any]:
    return list(zip(*[iter(exponents)] * width, strict=True))


def receive_terms(poly: Handle) -> dict[Monomial, int | Fraction]:
    monomials, numerators, denominators = receive(poly, lib.vf_poly_variable_count(poly))
    numbers = map(Fraction, numerators, denominators) if denominators else numerators
    return dict(zip(monomials, numbers, strict=True))


@lru_cache(maxsize=64)
def c_names(variables: tuple[str, ...]) -> Any:
    return (c_char_p * len(variables))(*map(abi.c_string, variables))


def variable_names(poly: Handle) -> tuple[str, ...]:
    places = range(lib.vf_poly_variable_count(poly))
    return tuple(abi.receive_text(lib.vf_poly_variable_name, poly, place) for place in places)


def to_exponents(monomials: Collection[Monomial]) -> array[int]:
    try:
        return array("I", list(chain.from_iterable(monomials)))
    except OverflowError:
        if min(chain.from_iterable(monomials)) < 0:
            raise InputError("an exponent is negative") from None
        raise exponent_too_large() from None


def exponent_too_large() -> SizeLimitError:
    return SizeLimitError("the exponent is past the limit: it does not fit 32 bits")


def _to_limbs(numbers: Iterable[SupportsIndex]) -> tuple[array[int], array[int]]:
    """Pads short integers to one length, as the library allows, to spare measuring each."""
    sizes, limbs, integers, padded = array("q"), array("Q"), map(index, numbers), 1
    while batch := list(islice(integers, _BATCH)):
        try:
            width = _LIMB_BYTES * padded
            data = [abs(n).to_bytes(width, "little") for n in batch]
            sizes.fromlist([-padded if n < 0 else padded for n in batch])
        except OverflowError:
            counts = [(n.bit_length() + 63) >> 6 for n in batch]
            pairs = list(zip(batch, counts, strict=True))
            data = [abs(n).to_bytes(_LIMB_BYTES * count, "little") for n, count in pairs]
            sizes.fromlist([-count if n < 0 else count for n, count in pairs])
            padded = min(max(counts), _PADDED_LIMBS)
        limbs += from_little_endian("Q", b"".join(data))
    return sizes, limbs


def _from_limbs(sizes: Iterable[int], limbs: array[int]) -> Iterator[int]:
    data, end = _to_little_endian(limbs), 0
    for size in sizes:
        start, end = end, end + _LIMB_BYTES * abs(size)
        magnitude = int.from_bytes(data[start:end], "little")
        yield -magnitude if size < 0 else magnitude


def from_little_endian(typecode: str, data: bytes) -> array[int]:
    values = array(typecode, data)
    if sys.byteorder == "big":
        values.byteswap()
    return values


def _to_little_endian(values: array[int]) -> bytes:
    return from_little_endian(values.typecode, values.tobytes()).tobytes()


def _address(values: array[int]) -> Any:
    """The first item, which ctypes passes by reference and which keeps the array alive; or NULL."""
    return _ELEMENTS[values.typecode].from_buffer(values) if values else None
