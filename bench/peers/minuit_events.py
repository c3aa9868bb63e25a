"""minuit_events.py differences|gradient FILE ROWS START...: MIGRAD, then HESSE, on a likelihood compiled by numba.

The cost is the extended one, 2(ns + nb - sum of ln f), of a Gaussian and an exponential normalised on [0, 10].
"""
import sys
from math import erf, exp, log, pi, sqrt

import numba
import numpy
from iminuit import Minuit

from rounds import load, serve

HIGH = 10.0
# With a signature numba compiles at once, outside the timed rounds.
ARGUMENTS = "(float64[::1], float64, float64, float64, float64, float64)"


@numba.njit
def areas(mu, s, tau):
    peak = s * sqrt(pi / 2) * (erf((HIGH - mu) / (s * sqrt(2))) + erf(mu / (s * sqrt(2))))
    return peak, tau * (1 - exp(-HIGH / tau))


@numba.njit(ARGUMENTS, fastmath=True, error_model="numpy")
def cost(events, ns, mu, s, nb, tau):
    peak_area, tail_area = areas(mu, s, tau)
    total = 0.0
    for x in events:
        z = (x - mu) / s
        total += log(ns / peak_area * exp(-0.5 * z * z) + nb / tail_area * exp(-x / tau))
    return 2 * (ns + nb - total)


@numba.njit(ARGUMENTS, fastmath=True, error_model="numpy")
def gradient(events, ns, mu, s, nb, tau):
    peak_area, tail_area = areas(mu, s, tau)
    # The events' shares in the peak and in the tail, and their moments.
    peak = peak_z = peak_zz = tail = tail_x = 0.0
    for x in events:
        z = (x - mu) / s
        signal = ns / peak_area * exp(-0.5 * z * z)
        share = signal / (signal + nb / tail_area * exp(-x / tau))
        peak += share
        peak_z += share * z
        peak_zz += share * z * z
        tail += 1 - share
        tail_x += (1 - share) * x
    low, high = -mu / s, (HIGH - mu) / s
    at_low, at_high = exp(-0.5 * low * low), exp(-0.5 * high * high)
    by_mu = peak * (at_low - at_high) / peak_area - peak_z / s
    by_s = peak * (1 / s + (low * at_low - high * at_high) / peak_area) - peak_zz / s
    by_tau = tail * (1 - HIGH * exp(-HIGH / tau) / tail_area) / tau - tail_x / tau**2
    return 2 * numpy.array([1 - peak / ns, by_mu, by_s, 1 - tail / nb, by_tau])


def fit(events):
    slopes = (lambda values: gradient(events, *values)) if sys.argv[1] == "gradient" else None
    minuit = Minuit(lambda values: cost(events, *values), start, grad=slopes)
    minuit.errordef = Minuit.MIN_SQUARES
    # Strategy 0 spares MIGRAD a Hessian of its own, as HESSE follows.
    minuit.strategy = 0
    minuit.migrad().hesse()
    return list(minuit.values), list(minuit.errors)


columns, start = load(*sys.argv[2:])
serve(fit, columns)
