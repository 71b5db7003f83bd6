import random

import pytest

from planner.schedule.checker import faults
from planner.schedule.freedom import Move, ways
from planner.shop.model import NONE
from planner.shop.problems import Refusal
from planner.solve.moves import moved, pinned, unpinned
from planner.solve.rules import rule_plan
from tests.busy_floor import busy_plan
from tests.shops import shop

HOUR = 3600
A, B, C = range(3)


@pytest.fixture
def line():
    """A 0-2, B 2-6 and C 6-7 on M1, with M2 free."""
    jobs = [
        {"Job": n, "Time": t, "Due": due, "Machines": "M1, M2"}
        for n, t, due in zip("ABC", (2, 4, 1), (1, 2, 3), strict=True)
    ]
    current = [{"Job": name, "Machine": "M1"} for name in "ABC"]
    return rule_plan(
        shop(Jobs=jobs, Machines=[{"Machine": f"M{n}"} for n in (1, 2, 3)], Current_plan=current), "current"
    )


def starts(plan):
    assert not faults(plan)
    return (plan.start / HOUR).tolist()


@pytest.mark.parametrize(
    ("move", "expected"),
    [
        (Move(C, moment=3 * HOUR), [0, 3, 2]),  # on the first half of B
        (Move(A, moment=5 * HOUR), [4, 0, 6]),  # on its second half
        (Move(B, moment=3 * HOUR), [0, 3, 2]),  # a long bar's end passes a short one
        (Move(A, shift=1), [4, 0, 6]),
        (Move(C, shift=-1), [0, 3, 2]),
        (Move(A, machine=1), [0, 0, 4]),
    ],
)
def test_the_rest_closes_up_in_the_same_order(line, move, expected):
    new = moved(line, move)
    assert starts(new) == expected
    assert not new.shop.pins


def test_a_drop_into_idle_time_pins_and_the_pin_moves_with_the_bar(line):
    new = moved(line, Move(A, moment=10 * HOUR))
    assert (starts(new), new.shop.pins[A].start) == ([10, 0, 4], 10 * HOUR)
    new = moved(new, Move(A, machine=1, moment=3 * HOUR))
    assert (starts(new), new.shop.pins[A].start, new.shop.pins[A].machine) == ([3, 0, 4], 3 * HOUR, 1)
    new = unpinned(new, [A])
    assert (starts(new), new.shop.pins) == ([0, 0, 4], {})


def test_pinned_work_stays_while_other_work_moves(line):
    new = moved(pinned(line, [B]), Move(A, machine=1))
    assert starts(new) == [0, 2, 6]


@pytest.mark.parametrize(
    ("move", "reason"),
    [
        (Move(A, machine=2), "A cannot run on M3. It needs M1, M2"),
        (Move(A, shift=-1), "already the first"),
        (Move(B, moment=2 * HOUR + 60), "would stay where it is"),
    ],
)
def test_a_forbidden_move_says_why(line, move, reason):
    with pytest.raises(Refusal, match=reason):
        moved(line, move)


@pytest.fixture
def flow():
    """A and B each take an hour on M1 and then on M2."""
    steps = [{"Job": job, "Step": str(n), "Time": 1, "Machines": f"M{n}"} for job in "AB" for n in (1, 2)]
    return rule_plan(shop(Jobs=[{"Job": "A", "Due": 1}, {"Job": "B", "Due": 2}], Operations=steps), "edd")


def test_other_machines_keep_their_order(flow):
    assert starts(moved(flow, Move(0, shift=1))) == [1, 2, 0, 3]


def test_a_step_cannot_pass_the_one_before_it(flow):
    with pytest.raises(Refusal, match="A step 2 cannot start before A step 1 has ended"):
        moved(flow, Move(1, moment=0))


def test_a_worker_takes_a_step_to_a_machine_that_they_can_run():
    skills = [
        ["Worker", "M1", "M2", "M3"],
        ["Ann", True, None, None],
        ["Bo", None, True, None],
        ["Cy", None, None, True],
    ]
    plan = rule_plan(shop(Jobs=[{"Job": "A", "Time": 1, "Machines": "M1, M2"}], Skills=skills), "edd")
    other = 1 - int(plan.worker[0])
    new = moved(plan, Move(0, worker=other))
    assert (new.worker[0], new.machine[0]) == (other, other)
    with pytest.raises(Refusal, match="Cy does not have the skill to run M1, M2"):
        moved(plan, Move(0, worker=2))


def test_begun_work_stays():
    begun = [{"Job": "A", "Machine": "M", "Started": 0}]
    jobs = [{"Job": name, "Time": 2, "Machines": "M"} for name in "AB"]
    plan = rule_plan(shop(Jobs=jobs, Progress=begun), "edd")
    with pytest.raises(Refusal, match="A has begun"):
        moved(plan, Move(A, moment=5 * HOUR))
    with pytest.raises(Refusal):
        moved(plan, Move(B, moment=0))


def random_move(rng, plan):
    step = rng.randrange(len(plan.order))
    machine, worker = rng.choice(sorted(ways(plan.shop, step)))
    row = rng.choice(({}, {"machine": machine}, {} if worker == NONE else {"worker": worker}))
    moment = int(plan.start[step]) + rng.randint(-40, 40) * 1800
    when = rng.choice(({"moment": moment}, {"moment": moment, "pin": True}, {"shift": rng.choice((-1, 1))}, {}))
    return Move(step, **row, **when)


def test_any_move_on_any_floor_is_valid_or_refused_and_keeps_history_and_other_pins():
    rng, made = random.Random(0), 0
    for seed in range(30):
        plan = busy_plan(seed)
        for _ in range(15):
            move = random_move(rng, plan)
            try:
                new = moved(plan, move)
            except Refusal:
                continue
            assert not faults(new), (seed, move)
            fixed = [step for step in (*plan.shop.pins, *plan.shop.progress) if step != move.step]
            assert (new.start[fixed] == plan.start[fixed]).all(), (seed, move)
            assert move.machine in (None, new.machine[move.step])
            plan, made = new, made + 1
    assert made > 150


def test_pinning_lets_nothing_slip_into_the_gap_in_front():
    jobs = [{"Job": "A", "Time": 1, "Release": 5}, {"Job": "B", "Time": 1}]
    plan = rule_plan(shop(Jobs=jobs, Current_plan=[{"Job": "A"}, {"Job": "B"}]), "current")
    assert starts(pinned(plan, [A])) == starts(plan) == [5, 6]


def test_a_just_in_time_plan_stays_near_its_due_date():
    jobs = [{"Job": name, "Time": 2, "Due": 20, "Earliness weight": 1} for name in "ABC"]
    current = [{"Job": name, "Start": start} for name, start in zip("ABC", (16, 18, 20), strict=True)]
    plan = rule_plan(shop({"Objective": "earliness-tardiness"}, Jobs=jobs, Current_plan=current), "current")
    assert starts(moved(plan, Move(A, shift=1))) == [18, 16, 20]
    assert starts(moved(plan, Move(B, shift=-1))) == [18, 16, 20]
