import pytest

from ccvrp_core.runs import jobs
from ccvrp_core.runs.jobs import Job


@pytest.mark.parametrize("is_watched", [True, False])
def test_work_on_the_side_gives_way_to_a_solve(monkeypatch, is_watched):
    order, clock = [], [0.0]
    monkeypatch.setattr(jobs, "time", type("Clock", (), {"monotonic": lambda: clock[0]}))
    running = Job(lambda job: job.stop.wait(60), on_the_side=True)
    waiting = Job(lambda job: order.append("on the side"), on_the_side=True)
    clock[0] = 10.0
    assert waiting.watch() and (not is_watched or running.watch())
    solve = Job(lambda job: order.append("solve"))
    assert running.stop.is_set() != is_watched
    running.cancel()
    assert solve.finished.wait(60) and waiting.finished.wait(60)
    assert order == ["solve", "on the side"]
