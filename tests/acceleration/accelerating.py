"""A pytest plugin that runs SymPy's own tests on the library: `pytest -p accelerating`."""

import varifact

assert varifact.accelerate_sympy().active
