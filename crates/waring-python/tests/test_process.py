"""Imports, threads, signals and forks."""

import ast
import importlib.metadata
import inspect
import json
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import waring


def test_no_library_is_imported_until_it_is_used(python):
    program = """
import sys, waring
for f in ["x^3", [2, 5, 13, 35], [[1, 0], [0, 1]]]:
    repr(waring.decompose(f))
waring.decompose(lambda v: v[0] ** 3, variables=1, degree=3)
print([name for name in ["numpy", "sympy", "sage", "flint"] if name in sys.modules])
"""
    assert python(program) == "[]"


def test_another_thread_runs_during_a_job_and_ctrl_c_stops_it(python):
    # The job would take hours. The timer can fire only if the GIL is free.
    program = """
import os, random, signal, threading, time, waring
signal.signal(signal.SIGINT, signal.default_int_handler)
f = " + ".join(f"{random.randrange(1, 99)}*x^{k}*y^{1500 - k}" for k in range(1501))
threading.Timer(1, os.kill, [os.getpid(), signal.SIGINT]).start()
try:
    waring.rank(f)
except KeyboardInterrupt:
    print("interrupted")
while os.path.isdir("/proc/self/task") and len(os.listdir("/proc/self/task")) > 1:
    time.sleep(0.05)
print(waring.decompose("x^3").rank)
"""
    assert python(program).split() == ["interrupted", "1"]


def test_threads_do_not_mix_their_results():
    def weight(k):
        return waring.decompose(lambda v: k * v[0] ** 3, variables=1, degree=3).rational_terms()

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(weight, range(1, 33))) == [[(k, [1])] for k in range(1, 33)]


def test_a_forked_process_can_work(python):
    program = """
import multiprocessing, waring
waring.rank("x*y*z")
with multiprocessing.get_context("fork").Pool(2) as pool:
    print([result.rank for result in pool.map(waring.rank, ["x*y*z", "x^2*y"])])
"""
    assert python(program) == "[4, 3]"


@pytest.mark.parametrize(
    "command", [[Path(sys.executable).with_name("waring")], [sys.executable, "-m", "waring"]]
)
def test_the_command_is_installed(command):
    def run(*arguments, text=""):
        return subprocess.run(
            [*command, *arguments], input=text, capture_output=True, text=True, check=False
        )

    assert run("--version").stdout.split() == ["waring", waring.__version__]
    assert run("decompose", text="(x + y)^3").stdout.startswith("(x + y)^3\n")
    assert run("decompose", "-e", "x +").returncode == 2
    assert run("--no-such-flag").returncode == 2


def test_ctrl_c_stops_the_command():
    # The oracle says when it has been started, and never answers.
    oracle = "echo started >&2; cat > /dev/null"
    command = [sys.executable, "-m", "waring", "decide", "--vars", "x", "--degree", "3"]
    with subprocess.Popen(
        [*command, "--oracle", oracle],
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # noqa: PLW1509
    ) as child:
        assert child.stderr.readline() == b"started\n"
        child.send_signal(signal.SIGINT)
        assert child.wait() in (-signal.SIGINT, 128 + signal.SIGINT)


def test_the_wheel_is_typed_and_serves_every_python():
    package = Path(waring.__file__).parent
    assert (package / "py.typed").exists()
    assert "-abi3-" in importlib.metadata.distribution("waring").read_text("WHEEL")

    stub = ast.parse((package / "_native.pyi").read_text())
    functions = [node for node in stub.body if isinstance(node, ast.FunctionDef)]
    declared = {node.name: [argument.arg for argument in node.args.args] for node in functions}
    built = inspect.getmembers(waring._native, inspect.isbuiltin)
    assert declared == {name: list(inspect.signature(f).parameters) for name, f in built}


def test_a_time_limit_stops_a_rank():
    result = waring.rank("x*y*z", time_limit=0)
    assert (result.stopped, result.rank, result.upper_bound) == (True, None, 4)
    with pytest.raises(waring.Error, match="not negative"):
        waring.rank("x*y*z", time_limit=-1)


def test_ctrl_c_in_a_terminal_prints_the_bounds_so_far(tmp_path):
    # The box says when the run has begun, and keeps its answers back until after the signal.
    (tmp_path / "box.py").write_text("""
import os, sys, time
open("begun", "w").close()
while not os.path.exists("signalled"):
    time.sleep(0.01)
for line in sys.stdin:
    x, y, z = map(int, line.split())
    print(x * y * z, flush=True)
""")
    box = ["--vars", "x,y,z", "--degree", "3", "--oracle", f"{sys.executable} box.py"]
    line = [sys.executable, "-m", "waring", "rank", "--json", *box]
    _, terminal = os.openpty()
    child = subprocess.Popen(line, stdin=terminal, stdout=subprocess.PIPE, cwd=tmp_path)
    while not (tmp_path / "begun").exists():
        assert child.poll() is None
        time.sleep(0.01)
    time.sleep(0.5)
    child.send_signal(signal.SIGINT)
    (tmp_path / "signalled").touch()
    result = json.loads(child.communicate(timeout=60)[0])
    assert (child.returncode, result["stopped"], result["lower_bound"]) == (1, True, 1)
