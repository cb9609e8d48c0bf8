"""Turning the acceleration on and off, and what stays with SymPy."""

import inspect
import signal

import pytest
import sympy
from judge import agree, counting_calls
from sympy import GF, ZZ, Poly, cancel
from sympy.abc import x, y
from sympy.matrices import determinant
from sympy.polys.factortools import dmp_factor_list

import varifact

PRODUCT = Poly((x**2 + y + 1) * (x - y**3 + 2))


def state():
    functions = cancel, dmp_factor_list, sympy.Add.expand
    return [(f.__code__, f.__kwdefaults__, sorted(vars(f))) for f in functions]


def is_routed():
    """Through a reference that is older than the acceleration."""
    with counting_calls() as calls:
        dmp_factor_list(PRODUCT.rep.to_list(), 1, ZZ)
    return bool(calls)


def test_on_twice_and_off():
    before, signature = state(), inspect.signature(cancel)
    first, second = varifact.accelerate_sympy(), varifact.accelerate_sympy()
    assert first.active and is_routed() and inspect.signature(cancel) == signature
    second.undo()
    assert not first.active and not is_routed() and state() == before
    first.undo()


def test_a_block_restores_the_state_before_it():
    with varifact.accelerate_sympy():
        with varifact.accelerate_sympy():
            pass
        assert is_routed()
    with pytest.raises(KeyError), varifact.accelerate_sympy():
        raise KeyError
    assert not is_routed()


@pytest.mark.parametrize(
    ("owner", "name", "value", "cause"),
    [
        (sympy, "__version__", "1.15.0", "does not know SymPy 1.15.0"),
        (determinant, "_det_bareiss", lambda M, pivot: 0, "_det_bareiss has other parameters"),
    ],
)
def test_an_unknown_sympy_is_left_alone(owner, name, value, cause, monkeypatch):
    before = state()
    monkeypatch.setattr(owner, name, value)
    with pytest.warns(RuntimeWarning, match=cause):
        assert not varifact.accelerate_sympy().active
    assert state() == before


def test_small_inputs_stay_with_sympy():
    with varifact.accelerate_sympy(), counting_calls() as calls:
        assert Poly(x**2 - 1).gcd(Poly(x + 1)) == Poly(x + 1)
    assert not calls


def test_what_the_library_lacks_or_refuses_stays_with_sympy():
    for work in [
        Poly(x**4 - y**2, x, domain="EX").factor_list,
        Poly(x**4 - y**2, domain=GF(5)).factor_list,
        lambda: Poly(x**9 - 1, modulus=4).gcd(Poly(x**6 - 1, modulus=4)),
    ]:
        assert not agree(work, work)
    agree(Poly(x**4 - 1.5 * y**2).factor_list, "floats")
    agree(lambda: cancel(1 / ((x + 1) ** 2 - x**2 - 2 * x - 1)), "a hidden zero")


def test_ctrl_c_stops_a_long_call():
    endless = Poly({(40009,): 1, (7,): 3, (1,): 1, (0,): 5}, x, domain=sympy.QQ_I)
    before = signal.signal(signal.SIGALRM, signal.default_int_handler)
    with varifact.accelerate_sympy(), pytest.raises(KeyboardInterrupt):
        signal.setitimer(signal.ITIMER_REAL, 0.3)
        endless.factor_list()
    signal.signal(signal.SIGALRM, before)
