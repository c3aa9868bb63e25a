"""Writes src/math/ode/tables.ts: python3 scripts/ode-tables.py > src/math/ode/tables.ts, then format it.

The Dormand-Prince coefficients are those published by Hairer, Nørsett and Wanner, read from scipy. Those of Radau IIA
are computed here. Both dense outputs are turned into plain powers of the fraction of the step.
"""
import mpmath as mp
import numpy as np
from scipy.integrate._ivp import dop853_coefficients as dop

mp.mp.dps = 50
STAGES = 5


def row(values):
    values = [float(v) if abs(v) > 1e-15 else 0 for v in values]
    while values and values[-1] == 0:
        values.pop()
    return values


def dormand_prince():
    exact = lambda values: np.array([mp.mpf(float(v)) for v in values] + [mp.mpf(0)] * (16 - len(values)))
    b, first, last = exact(dop.B), exact([1]), exact([0] * 12 + [1])
    nested = [b, first - b, 2 * b - first - last, *map(exact, dop.D)]
    powers = [exact([])] * 8
    for level, term in reversed(list(enumerate(nested))):
        powers = [powers[0] + term, *powers[1:]]
        shifted = [exact([]), *powers[:-1]]
        powers = shifted if level % 2 == 0 else [p - q for p, q in zip(powers, shifted)]
    return dict(
        stages=[row(a) for a in dop.A[1:]],
        dense=[row(p) for p in powers[1:]],
        solution=row(dop.B),
        fifthOrderError=row(dop.E5),
        thirdOrderError=row(dop.E3),
    )


def radau():
    s = STAGES
    difference = mp.taylor(lambda x: mp.legendre(s, 2 * x - 1) - mp.legendre(s - 1, 2 * x - 1), 0, s)
    c = sorted(mp.polyroots(difference[::-1], maxsteps=200, extraprec=200))
    dense = mp.matrix([[x ** (k + 1) for k in range(s)] for x in c]) ** -1
    inverse = mp.matrix([[(k + 1) * x**k for k in range(s)] for x in c]) * dense
    values, vectors = mp.eig(inverse)
    back = vectors**-1
    kept = sorted((k for k in range(s) if values[k].imag > -1e-30), key=lambda k: values[k].imag)
    pairs = lambda numbers: [float(part) if abs(part) > 1e-30 else 0 for z in numbers for part in (z.real, z.imag)]
    return dict(
        nodes=[float(x) for x in c],
        dense=[float(dense[k, j]) for k in range(s) for j in range(s)],
        eigenvalues=pairs(values[k] for k in kept),
        toEigenbasis=pairs(back[k, j] for k in kept for j in range(s)),
        fromEigenbasis=pairs(vectors[j, k] * (1 if k == kept[0] else 2) for k in kept for j in range(s)),
    )


print("// Written by scripts/ode-tables.py.\n")
print("/** Weights of the stages. `dense` has a row for each power, from the first, of the fraction of the step. */")
print("export const DORMAND_PRINCE =", dormand_prince(), ";\n")
print("""/**
 * The eigenvalues are those of the inverse of the method's matrix: the real one, and one of each conjugate pair. Each has
 * a row in the two transforms, and complex numbers are pairs. `dense` has a row for each power, from the first.
 */""")
print("export const RADAU =", radau(), ";")
