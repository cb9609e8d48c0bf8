"""Below these sizes SymPy is as fast as a call into the library, and keeps its input."""

# The entries of a dense polynomial's lists on one level.
FACTORING = 3
# The same for the two operands together.
GCD = 8
# The terms of two sparse operands.
SPARSE_GCD = 5
# In one variable over ZZ, SymPy's heuristic works on two integers, which is fast.
INTEGER_GCD = 40
# The entries of the dividend, and those of the divisor.
DIVIDEND = 24
DIVISOR = 3
# The rows of a matrix.
DETERMINANT = 3
NUMERIC_DETERMINANT = 8
# The terms of an expanded sum.
SUM = 12
