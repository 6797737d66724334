"""The library never ends, hangs or corrupts its caller's process."""

import os
import sys

import pytest
from programs import run

PRELUDE = """
import os, resource, signal, sys, threading, time
import lgrass, numpy as np, scipy.sparse as sp

def grid(*sides):
    laplacian = sp.csr_array((1, 1))
    for side in sides:
        path = sp.csgraph.laplacian(sp.diags_array([1.0, 1], offsets=[-1, 1], shape=(side, side)))
        laplacian = sp.kronsum(laplacian, path, "csr")
    return laplacian, laplacian @ np.sin(np.arange(laplacian.shape[0]))

def leave_spare(limit, name, megabytes):
    line = next(line for line in open("/proc/self/status") if line.startswith(name))
    most = 1024 * int(line.split()[1]) + (megabytes << 20)
    resource.setrlimit(limit, (most, most))
"""
SPARSIFY_ON_64 = """
graph = grid(650, 650)[0]
expected = lgrass.sparsify(graph, threads=1)
{limit}
result = lgrass.sparsify(graph, threads=64, full_output=True)
assert (result.graph != expected).nnz == 0
print(result.threads)
"""


def python(program, **env):
    single = {"OPENBLAS_NUM_THREADS": "1"}
    alarm = "signal.alarm(120)\n"
    return run(sys.executable, "-c", PRELUDE + alarm + program, env=single | env)


@pytest.mark.parametrize(
    ("limit", "env"),
    [
        ("leave_spare(resource.RLIMIT_AS, 'VmSize', 200)", {}),
        ("leave_spare(resource.RLIMIT_DATA, 'VmData', 300)", {}),
        ("leave_spare(resource.RLIMIT_AS, 'VmSize', 6000)", {"OMP_STACKSIZE": "1G"}),
        ("leave_spare(resource.RLIMIT_AS, 'VmSize', 400)", {"OMP_PROC_BIND": "true"}),
    ],
)
def test_a_limit_on_addresses_gives_fewer_threads(limit, env):
    assert 1 <= int(python(SPARSIFY_ON_64.format(limit=limit), **env).stdout) < 8


@pytest.mark.parametrize("processes", [1, 2, 20])
def test_a_limit_on_processes_gives_fewer_threads(processes):
    limit = f"resource.setrlimit(resource.RLIMIT_NPROC, ({processes},) * 2)"
    if os.geteuid() == 0:
        limit += f"; os.setuid({60_000 + processes})"  # The limit does not bind root.
    program = SPARSIFY_ON_64.format(limit=limit)
    program += "assert lgrass.solve(*grid(60, 60), method='direct').residual < 1e-8"
    assert 1 <= int(python(program).stdout) <= processes


@pytest.mark.parametrize(
    "call",
    [
        "lgrass.sparsify(graph)",
        "lgrass.solve(graph, b)",
        "lgrass.solve(graph, b, callback=lambda *_: time.sleep(0.002))",
    ],
)
def test_a_daemon_thread_may_be_inside_a_call_when_the_interpreter_ends(call):
    program = f"""
graph, b = grid(200, 200)

def work():
    while True:
        {call}

class SlowToGo:
    def __del__(self, sleep=time.sleep):
        sleep(0.3)

sys.slow = SlowToGo()
for _ in range(4):
    threading.Thread(target=work, daemon=True).start()
time.sleep(0.2)
"""
    assert "terminate" not in python(program).stderr


@pytest.mark.parametrize("call", ["sparsify(graph, rule='refined'", "solve(graph, b"])
def test_a_signal_handler_may_fork_inside_a_call(call):
    program = f"""
graph, b = grid(400, 400)
expected = lgrass.{call}, threads=2)

def fork(*_):
    if (child := os.fork()) == 0:
        os._exit(0)
    print(os.waitpid(child, 0)[1])
    signal.setitimer(signal.ITIMER_VIRTUAL, 0.001)

signal.signal(signal.SIGVTALRM, fork)
signal.setitimer(signal.ITIMER_VIRTUAL, 0.001)
for _ in range(3):
    found = lgrass.{call}, threads=2)
    assert abs(getattr(found, "x", found) - getattr(expected, "x", expected)).max() == 0
signal.signal(signal.SIGVTALRM, signal.SIG_IGN)
"""
    assert set(python(program).stdout.split()) == {"0"}


def test_a_factor_that_does_not_fit_is_refused_before_it_is_made():
    program = """
graph, b = grid(48, 48, 48)
leave_spare(resource.RLIMIT_AS, "VmSize", 400)
try:
    lgrass.solve(graph, b, method="direct")
except MemoryError as error:
    print(error)
"""
    assert "not enough memory for a factor" in python(program).stdout


def test_a_stopped_factor_leaves_no_thread_at_work():
    program = """
graph, b = grid(60, 60, 60)
signal.signal(signal.SIGVTALRM, signal.default_int_handler)
for seconds in (0.3, 4):  # While it orders, and while it factors.
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
    try:
        while True:
            lgrass.Solver(graph, method="direct")
    except KeyboardInterrupt:
        lgrass._lgrass.release_threads()
    states = [open(f"/proc/self/task/{task}/stat").read() for task in os.listdir("/proc/self/task")]
    print(len(states))
"""
    assert python(program).stdout.split() == ["1", "1"]
