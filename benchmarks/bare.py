"""The adjugate and determinant of the evaluation matrix of a clamped problem, in python-flint and nothing else.

The conditions are the lower half of the derivatives at 0 and at 1, and the columns belong to the ``exp(root*x)``.
"""

from flint import fmpq_mpoly_ctx, fmpz_poly

from benchmarks.timing import require


def evaluation_matrix(roots, exponentials):
    orders = range(len(roots) // 2)
    at_zero = [[root**k for root in roots] for k in orders]
    return at_zero + [[entry * value for entry, value in zip(row, exponentials, strict=True)] for row in at_zero]


def by_elimination(roots):
    """Eliminate without fractions, for natural roots. The entries are integer polynomials in e."""
    e, size = fmpz_poly([0, 1]), len(roots)
    matrix = evaluation_matrix([fmpz_poly([root]) for root in roots], [e**root for root in roots])
    rows = [[*row, *(fmpz_poly([int(j == k)]) for k in range(size))] for j, row in enumerate(matrix)]
    pivot = fmpz_poly([1])
    for step, pivot_row in enumerate(rows):
        previous, pivot = pivot, pivot_row[step]
        for row in rows:
            if row is not pivot_row:
                for k in range(step + 1, 2 * size):
                    row[k] = (row[k] * pivot - row[step] * pivot_row[k]) / previous
    return matrix, [row[size:] for row in rows], pivot, lambda entry: entry


def by_minors(coefficients):
    """Expand by minors, with the roots of a monic polynomial as generators modulo their Cauchy relations."""
    size = len(coefficients) - 1
    generators = fmpq_mpoly_ctx.get([*(f"{name}{k}" for name in "er" for k in range(size))], "lex").gens()
    exponentials, roots = generators[:size], generators[size:]
    relations = [sum(c * roots[-1] ** k for k, c in enumerate(coefficients))]
    for k in reversed(range(size - 1)):
        swapped = relations[-1].compose(*(roots[k] if g == roots[k + 1] else g for g in generators))
        relations.append((swapped - relations[-1]) / (roots[k] - roots[k + 1]))

    def reduced(entry):
        for relation in reversed(relations):
            entry %= relation
        return entry

    matrix, everything = evaluation_matrix(roots, exponentials), (1 << size) - 1
    adjugate = [[None] * size for _ in matrix]
    for j in range(size):
        minors = _minors(matrix[:j] + matrix[j + 1 :])
        for k in range(size):
            adjugate[k][j] = reduced((-1) ** (j + k) * minors[everything - (1 << k)])
    return matrix, adjugate, reduced(_minors(matrix)[everything]), reduced


def _minors(rows):
    """Return the largest minors by the bit sets of their columns."""
    minors = {0: 1}
    for row in rows:
        above, minors = minors, {}
        for columns, minor in above.items():
            for k, entry in enumerate(row):
                if not columns >> k & 1:
                    term = minor * (-entry if (columns >> k).bit_count() % 2 else entry)
                    minors[columns | 1 << k] = minors.get(columns | 1 << k, 0) + term
    return minors


def check(answer):
    matrix, adjugate, determinant, reduced = answer
    require(determinant != 0)
    for j, row in enumerate(matrix):
        for k, column in enumerate(zip(*adjugate, strict=True)):
            require(reduced(sum(a * b for a, b in zip(row, column, strict=True))) == (determinant if j == k else 0))
