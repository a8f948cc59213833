"""Killing the process that solves and saves, at any moment, loses no finished run."""

import random
import subprocess
import sys
import time

from ccvrp_core.folders import data_folder
from ccvrp_core.storage import store
from tests.support import KILLS, ROOT

# Every other process is killed inside a save, once SQLite has begun to overwrite the file: a tiny page cache and a
# large run make it spill before the commit.
WORKER = """
import os, sqlite3, sys, time
from dataclasses import replace
from ccvrp_core.runs import persistence
from tests.runs.helpers import paper_request, solved

connect = sqlite3.connect

def pausing_before_commit(*arguments, **options):
    database = connect(*arguments, **options)
    database.execute("PRAGMA cache_size = 1")
    database.set_trace_callback(lambda sql: sql == "COMMIT" and (print("saving", flush=True), time.sleep(60)))
    return database

run = solved(replace(paper_request(normal_min=90), seconds=0.05))
print(run.id, run.plan.total_wait_min, flush=True)
if sys.argv[1] == "save":
    sqlite3.connect = pausing_before_commit
    persistence.save(run.choosing(0).with_note(os.urandom(200_000).hex()))
while True:
    run = solved(replace(paper_request(normal_min=90), seconds=0.05))
    print(run.id, run.plan.total_wait_min, flush=True)
"""


def test_kills_in_mid_run_and_mid_save_lose_no_finished_run():
    finished, chance = {}, random.Random(1)
    for kill in range(KILLS):
        moment = ("run", "save")[kill % 2]
        with subprocess.Popen(
            [sys.executable, "-c", WORKER, moment], stdout=subprocess.PIPE, text=True, cwd=ROOT
        ) as worker:
            lines = [worker.stdout.readline()]
            if moment == "save":
                assert worker.stdout.readline() == "saving\n"
            else:
                time.sleep(chance.uniform(0, 0.2))
            worker.kill()
            lines += worker.stdout.readlines()
        if moment == "save":
            assert (data_folder() / f"{store.FILE_NAME}-journal").stat().st_size > 0
        finished |= {line.split()[0]: float(line.split()[1]) for line in lines if line.endswith("\n")}
        assert finished.keys() <= {entry.id for entry in store.entries()}
    assert {id_: store.load(id_).plan.total_wait_min for id_ in finished} == finished
    assert len(finished) >= KILLS
