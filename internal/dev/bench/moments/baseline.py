"""Print C for the 69 raw moments of orders 1 to 4, as a SymPy user would derive them.

Proposition 4 and the derivative recursion are applied without expanding their
results. All the moments then go through one joint cse, and small powers become
products, since gcc would otherwise call pow.

The output is a function's body, for which c/kernel.c defines the macros.
"""

import functools
import itertools

import sympy as sp
from sympy.codegen.rewriting import create_expand_pow_optimization

dv = [sp.Symbol(f"DV({k})", real=True) for k in range(2)]
mu = [sp.Symbol(f"MU({k})", real=True) for k in range(4)]
sigma = [[sp.Symbol(f"SIGMA({max(j, k)}, {min(j, k)})", real=True) for k in range(4)] for j in range(4)]


def less(p, k):
    return p[:k] + (p[k] - 1,) + p[k + 1 :]


@functools.lru_cache(maxsize=None)
def wave(p, m, n):
    """Return the real and imaginary parts of E[x^p exp(-m rho + i n beta)]."""
    if not any(p):
        size = sp.exp(-m * mu[3] + (m * m * sigma[3][3] - n * n * sigma[0][0]) / 2)
        angle = n * mu[0] - m * n * sigma[3][0]
        return size * sp.cos(angle), size * sp.sin(angle)
    k = next(k for k in range(4) if p[k])
    p = less(p, k)
    a, b = mu[k] - m * sigma[3][k], n * sigma[0][k]
    x, y = wave(p, m, n)
    re, im = a * x - b * y, a * y + b * x
    for j in range(4):
        if p[j]:
            x, y = wave(less(p, j), m, n)
            re, im = re + p[j] * sigma[j][k] * x, im + p[j] * sigma[j][k] * y
    return re, im


def moment(q):
    """Expand the two rates, which gain w z + conj(w z) with z = exp(-rho + i beta)."""
    x1, x2, z, zbar = sp.symbols("x1 x2 z zbar")
    w1, w2 = -(dv[0] + sp.I * dv[1]) / 2, (-dv[1] + sp.I * dv[0]) / 2
    rates = (x1 + w1 * z + w1.conjugate() * zbar) ** q[1] * (x2 + w2 * z + w2.conjugate() * zbar) ** q[2]
    total = 0
    for (p1, p2, a, b), weight in sp.Poly(sp.expand(rates), x1, x2, z, zbar).terms():
        if a >= b:  # The rest are the conjugates of these.
            u, v = sp.expand(weight * (2 if a > b else 1)).as_real_imag()
            re, im = wave((q[0], p1, p2, q[3]), a + b, a - b)
            total += sp.factor(u) * re - sp.factor(v) * im
    return total


def main():
    orders = [q for n in range(1, 5) for q in itertools.product(range(n, -1, -1), repeat=4) if sum(q) == n]
    steps, results = sp.cse([moment(q) for q in orders])
    expand_powers = create_expand_pow_optimization(4)

    for name, value in steps:
        print(f"const double {name} = {sp.ccode(expand_powers(value))};")
    for i, value in enumerate(results):
        print(f"MOMENT({i}) = {sp.ccode(expand_powers(value))};")


if __name__ == "__main__":
    main()
