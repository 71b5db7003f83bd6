"""Random numbers and the annealing temperature, for kernels."""

import numpy as np
from numba.cpython.unsafe.numbers import leading_zeros

from planner.solve.arrays import Array, records
from planner.solve.jit import inline

# `rate` is the share of worsening moves to accept; the temperature follows it, so no search needs a scale of costs.
_DICE = np.dtype([("state", np.uint64), *records("", "temperature rate gain").descr], align=True)
_MULTIPLIER, _INCREMENT, _HIGH = np.uint64(6364136223846793005), np.uint64(1442695040888963407), np.uint64(32)
_EXPONENTIAL = -np.log((np.arange(2048) + 0.5) / 2048)  # a look-up is several times quicker than a logarithm


def make_dice(random: np.random.Generator, temperature: float = 1.0) -> Array:
    return np.array([(random.integers(2**63), temperature, 0.0, 0.0)], _DICE)


@inline
def _draw(dice: Array) -> int:
    dice[0].state = dice[0].state * _MULTIPLIER + _INCREMENT
    return np.int64(dice[0].state >> _HIGH)  # type: ignore[return-value]


@inline
def below(dice: Array, count: int) -> int:
    return (_draw(dice) * count) >> 32


@inline
def uniform(dice: Array) -> float:
    return (_draw(dice) + 0.5) / 2.0**32


@inline
def distance(dice: Array, most: int) -> int:
    """From 1 to `most`, with short ones as likely as long ones on a logarithmic scale."""
    return 1 + below(dice, max(1, most >> below(dice, max(1, 63 - leading_zeros(most)))))


@inline
def allowance(dice: Array) -> float:
    """By how much the next move may worsen the cost. Drawn first, so that costing a move can stop early."""
    return dice[0].temperature * _EXPONENTIAL[below(dice, len(_EXPONENTIAL))]


@inline
def learn(dice: Array, accepted_uphill: bool) -> None:
    """Call this for each move that would worsen the cost."""
    step = -dice[0].gain if accepted_uphill else dice[0].gain * dice[0].rate
    dice[0].temperature = min(1e30, max(1e-9, dice[0].temperature * (1 + step)))
