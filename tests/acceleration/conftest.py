"""`SYMPY_SEEDS` sets the number of random inputs for each test."""

import os
from random import Random

import pytest


@pytest.fixture
def generators(request):
    """One seeded random generator for each input."""
    count = int(os.environ.get("SYMPY_SEEDS", "1"))
    return [Random(f"{request.node.name} {seed}") for seed in range(count)]
