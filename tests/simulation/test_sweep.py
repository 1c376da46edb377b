import multiprocessing
import os
import subprocess
import sys
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest

import locustlib as ll

pytestmark = pytest.mark.slow

OPTIONS = {"cells": 256, "times": [3.5], "seeds": [0, 1]}


@pytest.fixture(scope="module")
def check(line):
    sets = [line, line.replace(k2=7)]
    expected = [
        ll.simulate(p, cells=256, times=[3.5], seed=seed).g for p in sets for seed in (0, 1)
    ]

    def with_executor(executor):
        cases = ll.sweep(sets, measure=lambda run: run.g, executor=executor, **OPTIONS)
        assert [(case.parameters, case.seed) for case in cases] == [
            (p, s) for p in sets for s in (0, 1)
        ]
        np.testing.assert_array_equal([case.value for case in cases], expected)

    return with_executor


def test_default_processes(check):
    check(None)


def test_threads_and_spawned_processes(check):
    for pool in (
        ThreadPoolExecutor(2),
        ProcessPoolExecutor(2, multiprocessing.get_context("spawn")),
    ):
        with pool:
            check(pool)


@pytest.mark.parametrize(("workers", "threads"), [(2, 1), (1, 2)])
def test_a_dask_cluster(check, workers, threads):
    """Two threads of a new worker both import Numba."""
    from distributed import Client, LocalCluster

    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with (
        LocalCluster(n_workers=workers, threads_per_worker=threads, **local) as cluster,
        Client(cluster) as client,
    ):
        watchdog = threading.Timer(300, client.close)  # so that a hang becomes a failure
        watchdog.start()
        try:
            check(client.get_executor())
        finally:
            watchdog.cancel()


def test_a_script_needs_no_main_guard(tmp_path):
    (script := tmp_path / "script.py").write_text(
        "import locustlib as ll\n"
        "cases = ll.sweep(ll.Parameters.preset(dim=1), seeds=[1, 2], times=[0.1])\n"
        "print(cases[1].value.settings['seed'])"
    )
    assert subprocess.run([sys.executable, script], capture_output=True, text=True).stdout == "2\n"


def test_a_failure_or_a_dead_worker_loses_only_its_own_case(line):
    def measure(run):
        if run.settings["seed"] == 1:
            os._exit(1)
        return 1 / (run.settings["seed"] - 2)

    with pytest.warns(UserWarning, match="2 of 5 cases have no value"):
        cases = ll.sweep(line, seeds=range(5), measure=measure, times=[0.1])
    assert [case.value for case in cases] == [-0.5, None, None, 1, 0.5]
    assert "ZeroDivisionError" in cases[2].error and cases[1].error


def test_warnings_reach_the_caller_and_bad_options_are_refused_at_once(line):
    with pytest.warns(UserWarning, match="too coarse"):
        ll.sweep(line, cells=32, times=[0.1], executor=ThreadPoolExecutor(1))
    for options, message in (
        ({"cell": 5}, "option='cell'"),
        ({"mass": -1}, "mass=-1"),
        ({"seeds": 3}, "seeds=3"),
    ):
        with pytest.raises(ValueError, match=message):
            ll.sweep(line, **options)
