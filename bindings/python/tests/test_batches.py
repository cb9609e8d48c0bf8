"""`factor_many` on threads, processes and a Dask cluster, against one `factor` after another."""

import itertools
import multiprocessing
import os
import signal
import threading
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, ThreadPoolExecutor

import pytest
import sympy
from distributed import LocalCluster

import varifact
from varifact import _batches

x, y = sympy.symbols("x y")
ENDLESS = "(x^40009 + 3*x^7 + x + 5) * (x^40013 - 2*x^11 + x^2 + 7)"


def table(count):
    return [f"(x + {n}*y)^{2 + n % 7} - z^6" if n % 50 else f"x + {n} * * y" for n in range(count)]


def comparable(result):
    return (type(result), str(result)) if isinstance(result, varifact.Error) else result


def one_by_one(inputs, **options):
    for value in inputs:
        try:
            yield varifact.factor(value, **options)
        except varifact.Error as error:
            yield comparable(error)


@pytest.fixture(scope="module")
def client():
    cluster = LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    )
    with cluster, cluster.get_client() as client:
        yield client


@pytest.fixture(params=["default", "threads", "processes", "dask"])
def executor(request):
    if request.param == "default":
        yield None
    elif request.param == "dask":
        yield request.getfixturevalue("client").get_executor()
    elif request.param == "threads":
        with ThreadPoolExecutor(3) as pool:
            yield pool
    else:
        with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
            yield pool


def test_results_errors_and_warnings_come_in_order(executor):
    kept_products = [2 * x + 2, sympy.Eq(3 * x + 6, y), sympy.Matrix([[2 * x + 2, x**2 - y**2]])]
    inputs = [*table(1500), *kept_products, "x^2 + 2xy + y^2"]
    with pytest.warns(varifact.AmbiguityWarning):
        expected = list(one_by_one(inputs, modulus=101))
    with pytest.warns(varifact.AmbiguityWarning, match="xy") as warned:
        *found, wrong_type, unpicklable, last = varifact.factor_many(
            iter([*inputs, None, threading.Lock(), "x^2"]), executor, modulus=101
        )
    assert list(map(comparable, found)) == expected and found[1500].is_Mul and last == "x^2"
    assert isinstance(wrong_type, varifact.InputError) and isinstance(unpicklable, varifact.Error)
    assert [w.filename for w in warned if w.category is varifact.AmbiguityWarning] == [__file__]


def test_a_killed_worker_loses_nothing(client):
    inputs, found = table(6000), []
    victim = next(iter(client.run(os.getpid).values()))
    for result in varifact.factor_many(inputs, client.get_executor()):
        found.append(comparable(result))
        if len(found) == 100:
            os.kill(victim, signal.SIGKILL)
    assert victim not in client.run(os.getpid, on_error="ignore").values()
    assert found == list(one_by_one(inputs))


def test_an_endless_iterable_is_read_in_chunks_and_only_so_far_ahead():
    class Counting(ThreadPoolExecutor):
        tasks = 0

        def submit(self, *arguments):
            self.tasks += 1
            return super().submit(*arguments)

    numbers = itertools.count(1)
    with Counting(2) as pool:
        results = varifact.factor_many((f"x + {n}" for n in numbers), pool)
        assert pool.tasks == 0
        assert list(itertools.islice(results, 3000))[-1] == "x + 3000"
        results.close()
    read = next(numbers)
    assert read < 3000 + 17 * 512 and pool.tasks < read / 3


def test_a_slow_chunk_is_handed_back_and_split(monkeypatch):
    monkeypatch.setattr(_batches._Pipeline, "_take", lambda self: list(self._inputs))
    monkeypatch.setattr(_batches, "_CHUNK_SECONDS", -1)
    assert list(map(comparable, varifact.factor_many(table(60)))) == list(one_by_one(table(60)))


def test_the_limits_are_for_each_input():
    first, second, third = varifact.factor_many(["x^2", ENDLESS, "x^3"], time_limit=1, threads=1)
    assert (first, type(second), third) == ("x^2", varifact.TimeLimitError, "x^3")


def test_closing_stops_the_running_calls():
    before = threading.active_count()
    results = varifact.factor_many(["x^2", *[ENDLESS] * 50], threads=2)
    assert next(results) == "x^2"
    results.close()
    assert threading.active_count() <= before


def test_cancel():
    event = threading.Event()
    results = varifact.factor_many(["x^2", ENDLESS, ENDLESS], cancel=event, threads=2)
    assert next(results) == "x^2"
    event.set()
    assert [type(result) for result in results] == [varifact.CancelledError] * 2


def test_an_error_of_the_iterable_comes_after_the_earlier_results():
    results = varifact.factor_many(f"x^{6 // n}" for n in (3, 2, 0, 1))
    assert (next(results), next(results)) == ("x^2", "x^3")
    with pytest.raises(ZeroDivisionError):
        next(results)


def test_what_is_no_fault_of_an_input_is_raised():
    with pytest.raises(TypeError, match="timeout"):
        varifact.factor_many([], timeout=1)
    with pytest.raises(TypeError, match="one text"):
        varifact.factor_many("x^2")
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert isinstance(pool.submit(os._exit, 1).exception(), BrokenExecutor)
        with pytest.raises(BrokenExecutor):
            list(varifact.factor_many(table(9), pool))
