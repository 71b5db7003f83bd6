"""The course of one anneal."""

from collections.abc import Iterator

from planner.solve.arrays import Array
from planner.solve.optimiser.team import SLICE, Stint


def cool(stint: Stint, dice: Array, moves: float, each: float, rates: tuple[float, float]) -> Iterator[int]:
    """The number of moves for each slice, while the share of worsening moves to accept falls between two rates.

    `each` is the seconds that a move takes. The last anneal of a stint ends cold just as the stint does.
    """
    hot, cold = rates
    began, done = min(stint.fraction, 0.999), 0
    left = (1 - began) * stint.seconds / each
    last, chunk = 1.5 * moves > left, max(1, int(min(SLICE / each, moves / 10)))
    while (progress := max((stint.fraction - began) / (1 - began), 0 if last else done / moves)) < 1 or not done:
        progress = min(1.0, progress)
        quench = 0.02 ** min(1.0, max(0.0, 7 * progress - 5.8))  # the last stretch only descends
        dice["rate"] = rate = min(0.5, hot * (cold / hot) ** progress * quench)
        dice["gain"] = min(0.2, 200 / (rate * max(1.0, min(moves, left))))  # quick enough to follow the rate
        done += chunk
        stint.moves += chunk
        stint.spend(chunk * each + 2e-5)
        yield chunk
