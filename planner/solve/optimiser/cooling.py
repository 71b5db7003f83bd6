"""Splits a stint into cycles of annealing, each from the best plan so far."""

from collections.abc import Iterator

from planner.solve.arrays import Array
from planner.solve.optimiser.goal import make_goal
from planner.solve.optimiser.team import SLICE, Stint
from planner.solve.optimiser.tune import T


class Cycle:
    """Iterating gives the number of moves for each slice, and lowers the share of worsening moves to accept."""

    def __init__(self, stint: Stint, dice: Array, moves: float, each: float, rates: tuple[float, float]) -> None:
        self._stint, self._dice, self._moves, self._each, self._rates = stint, dice, moves, each, rates
        self.goal = stint.goal()

    def __iter__(self) -> Iterator[int]:
        stint, (hot, cold) = self._stint, self._rates
        began, done = min(stint.fraction, 0.999), 0
        # The last cycle takes all the time that is left, so that it ends cold just as the stint does.
        last = 1.5 * self._moves * self._each > (1 - began) * stint.seconds
        moves = max(1, int(min(SLICE / self._each, self._moves / 20)))
        while (progress := max((stint.fraction - began) / (1 - began), 0 if last else done / self._moves)) < 1:
            self._dice["rate"] = rate = min(0.5, hot * (cold / hot) ** progress)
            # Quick enough to follow the rate, and no quicker.
            self._dice["gain"] = min(0.1, T("gain", 100) / (rate * min(self._moves, stint.seconds / self._each)))
            if T('trace',0) and stint.thread==0 and (done//moves)%T('trace',0)==0: print(f'{progress:.2f} rate*n {rate:.5f} T {self._dice["temperature"][0]/60:.2f} best {stint.best.values[1]/60:.0f} above {self.above[0]/60:.0f}')
            done += moves
            stint.moves += moves
            stint.spend(moves * self._each)
            yield moves


def cycles(stint: Stint, dice: Array, moves: float, each: float, rates: tuple[float, float]) -> Iterator[Cycle]:
    """`moves` is the length past which a longer cycle gains less than a second one; `each` is seconds a move."""
    team = stint.team
    dice["temperature"] = stint.goal().typical * 0.1
    while stint.fraction < 1:
        cycle = Cycle(stint, dice, moves, each, rates)
        if stint.level and moves * each < stint.seconds / 4:
            # With cycles to spare, vary how firmly the earlier ranks hold: the way to a tie may lead through worse.
            cycle.goal.guide[:] = make_goal(
                team.ground.arrays, team.ranks, stint.level, 10 ** stint.random.uniform(0, 3)
            ).guide
        yield cycle
