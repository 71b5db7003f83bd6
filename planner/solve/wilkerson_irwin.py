"""Wilkerson and Irwin's algorithm for the total tardiness of one machine."""


def resequence(jobs: list[int], length: list[int], due: list[int], now: int) -> list[int]:
    """Start from due-date order and compare neighbours: the one due first stays first, unless it would be
    late for the other's due date anyway and is the longer. A job that moves forward is compared again.
    """
    done: list[int] = []
    waiting = sorted(jobs, key=due.__getitem__, reverse=True)
    swaps_left = 200 * len(jobs)  # plenty for the paper's sizes; it keeps thousands of late jobs from taking minutes
    while waiting:
        job = waiting.pop()
        if done and swaps_left:
            last = done[-1]
            in_time = now - length[last] + max(length[last], length[job]) <= max(due[last], due[job])
            if due[job] < due[last] if in_time else length[job] < length[last]:
                now -= length[last]
                waiting += [done.pop(), job]
                swaps_left -= 1
                continue
        done.append(job)
        now += length[job]
    return done
