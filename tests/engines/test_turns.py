import threading
from itertools import count

import pytest

from nashsweep.engines.turns import Contestant, finished, in_turns
from nashsweep.solving.pausing import pausable
from nashsweep.timing import Deadline, Stop, no_limit


def counting(name, calls, log):
    def work(check_time):
        for _ in range(calls):
            log.append(name)
            check_time(300)
        return name

    return pausable(work, no_limit)


def raced(price):
    log = []
    both = Contestant(counting("a", 200, log)), Contestant(counting("b", 100, log), price)
    return finished(in_turns(both), no_limit), log


def test_the_price_decides_and_the_clock_does_not(tune):
    expected = [raced(price) for price in (1, 4)]
    assert [winner for winner, _ in expected] == ["b", "a"]
    tune(clock=count().__next__)
    assert [raced(price) for price in (1, 4)] == expected


def test_a_limit_leaves_the_work_to_go_on():
    alone = Contestant(counting("a", 50, log := []))
    assert finished(in_turns([alone], limit=3000), no_limit) is None and len(log) < 50
    assert finished(in_turns([alone]), no_limit) == "a" and len(log) == 50


def test_no_thread_outlives_a_win_a_stop_or_an_error():
    def failing(check_time):
        check_time(5000)
        raise ZeroDivisionError

    before = threading.active_count()
    raced(1)
    with pytest.raises(Stop):
        finished(in_turns([Contestant(counting("a", 10**9, []))]), Deadline(-1))
    both = Contestant(counting("a", 10**9, [])), Contestant(pausable(failing, no_limit))
    with pytest.raises(ZeroDivisionError):
        finished(in_turns(both), no_limit)
    assert threading.active_count() <= before
