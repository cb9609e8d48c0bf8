"""Exact factorization of multivariate polynomials over Q, finite fields and number fields.

>>> factor_list("x^2/2 - y^2/2")
(Fraction(1, 2), [(Polynomial('x - y'), 1), (Polynomial('x + y'), 1)])
"""

from ._abi import lib as _lib
from ._acceleration import Acceleration, accelerate_sympy
from ._approximate import recover_rational, through_points
from ._batches import factor_many
from ._call import FieldOptions, Options, SymPyOptions, progress_share
from ._errors import (
    AmbiguityWarning,
    CancelledError,
    Error,
    InputError,
    LimitError,
    MemoryLimitError,
    NotDivisibleError,
    OutOfReachError,
    ParseError,
    SizeLimitError,
    TimeLimitError,
    UndeterminedError,
    UnprovedWarning,
)
from ._expressions import cancel, factor
from ._factorization import Factorization
from ._inexact import NearProduct, factor_within
from ._polynomial import Polynomial
from ._ring import div_exact, factor_list, gcd, square_free
from ._splitting import SplitFactor, factor_over
from ._unexpanded import factor_charpoly, factor_determinant, factor_function

__version__: str = _lib.vf_version().decode()

__all__ = [
    "Acceleration",
    "AmbiguityWarning",
    "CancelledError",
    "Error",
    "Factorization",
    "FieldOptions",
    "InputError",
    "LimitError",
    "MemoryLimitError",
    "NearProduct",
    "NotDivisibleError",
    "Options",
    "OutOfReachError",
    "ParseError",
    "Polynomial",
    "SizeLimitError",
    "SplitFactor",
    "SymPyOptions",
    "TimeLimitError",
    "UndeterminedError",
    "UnprovedWarning",
    "accelerate_sympy",
    "cancel",
    "div_exact",
    "factor",
    "factor_charpoly",
    "factor_determinant",
    "factor_function",
    "factor_list",
    "factor_many",
    "factor_over",
    "factor_within",
    "gcd",
    "progress_share",
    "recover_rational",
    "square_free",
    "through_points",
]

# Pickles and tracebacks name the package, which leaves its private modules free to change.
for _name in __all__:
    globals()[_name].__module__ = __name__
