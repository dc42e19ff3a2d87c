"""The module as a guest in a process: signals, threads, forks, h5py, memory and the exit. Each
script has an interpreter of its own, whose crash or hang fails the test."""
import os
import signal
import subprocess
import sys
import textwrap
import time

import pytest
from program import run

PRELUDE = """
import os, sys, threading, time, warnings
import numpy as np
import betwixt
warnings.simplefilter("ignore")
def random_graph(nodes):
    return betwixt.Graph(np.random.default_rng(1).integers(nodes, size=(4 * nodes, 2)))
def grid(side):
    ids = np.arange(side * side).reshape(side, side)
    edges = np.concatenate([np.column_stack([a.ravel(), b.ravel()]) for a, b in
                            [(ids[:-1], ids[1:]), (ids[:, :-1], ids[:, 1:])]])
    return betwixt.Graph(edges, np.random.default_rng(1).uniform(1, 2, len(edges)))
"""


def command(script):
    return [sys.executable, "-c", PRELUDE + textwrap.dedent(script)]


def output_of(script, before=()):
    done = subprocess.run([*before, *command(script)], capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


@pytest.mark.parametrize("setup, call", [
    ("g = random_graph(300_000)", "betwixt.betweenness(g)"),
    ("g = random_graph(300_000)", "betwixt.communities(g, threads=1)"),
    ("g = random_graph(1000)", "betwixt.kpath(g, walks=10 ** 13)"),
    ("g = grid(800)", "betwixt.betweenness(g)"),
    ("os.mkfifo('pipe')", "betwixt.read('pipe')"),
    ("import itertools", "betwixt.Graph(zip(map(str, itertools.count()), itertools.repeat('')))")])
def test_ctrl_c_stops_a_call_and_the_next_one_works(setup, call):
    """The second that this may take is measured in the benchmark. Each call would last far longer
    than is allowed here."""
    words = command(f"""
        {setup}
        try:
            print("started", flush=True)
            {call}
        except KeyboardInterrupt:
            print(betwixt.betweenness([(0, 1), (1, 2)]).top(1)[0])
        """)
    with subprocess.Popen(words, stdout=subprocess.PIPE, text=True) as process:
        try:
            assert process.stdout.readline() == "started\n"
            time.sleep(0.4)
            process.send_signal(signal.SIGINT)
            assert (process.communicate(timeout=8)[0], process.returncode) == ("(1, 1.0)\n", 0)
        finally:
            process.kill()


def test_an_error_in_progress_ends_the_work():
    assert output_of("""
        def stop(fraction):
            if fraction > 0:
                raise KeyError
        graph = random_graph(100_000)
        before = len(os.listdir("/proc/self/task"))
        try:
            betwixt.betweenness(graph, progress=stop, threads=3)
        except KeyError:
            deadline = time.monotonic() + 5
            while len(os.listdir("/proc/self/task")) > before and time.monotonic() < deadline:
                time.sleep(0.01)
            print(len(os.listdir("/proc/self/task")) <= before)
        """) == ["True"]


def test_other_threads_go_on_and_the_process_may_end_during_a_call():
    assert output_of("""
        running = threading.Event()
        threading.Thread(daemon=True, target=lambda: betwixt.kpath(
            random_graph(1000), walks=10 ** 13, progress=lambda f: f and running.set())).start()
        print(running.wait(60))
        """) == ["True"]


def test_it_uses_all_cores():
    assert output_of("""
        print(betwixt.betweenness(random_graph(3000)).run["threads"])
        os.environ["SLURM_CPUS_PER_TASK"] = "1"
        print(betwixt.betweenness(random_graph(3000)).run["threads"])
        os.environ["SLURM_CPUS_PER_TASK"] = "64"
        os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
        print(betwixt.betweenness(random_graph(3000)).run["threads"])
        """) == [str(int(subprocess.check_output(["nproc"]))), "1", "1"]


@pytest.mark.parametrize("first", ["import h5py", ""])
def test_threads_share_graphs_beside_h5py(first):
    script = PRELUDE + textwrap.dedent("""
        import h5py
        from concurrent.futures import ThreadPoolExecutor
        graphs = [random_graph(300), grid(24)]
        expected = [betwixt.betweenness(graph).nodes["betweenness"] for graph in graphs]
        def ours(turn):
            betwixt.betweenness(graphs[turn % 2]).save(f"{turn}.h5")
            assert np.allclose(betwixt.load(f"{turn}.h5").nodes["betweenness"], expected[turn % 2])
        def theirs(turn):
            for _ in range(10):
                with h5py.File(f"own{turn}.h5", "w") as file:
                    file["texts"], file.attrs["text"] = ["a", "bc"] * 500, "text"
                    assert file["texts"][:][1] == b"bc" and file.attrs["text"] == "text"
        with ThreadPoolExecutor(6) as pool:
            for work in [pool.submit(each, turn) for turn in range(30) for each in (ours, theirs)]:
                work.result()
        with h5py.File("0.h5") as file:
            assert np.allclose(file["nodes/betweenness"][:], expected[0])
            assert betwixt.load("0.h5").command == "betweenness"
        """)
    done = subprocess.run([sys.executable, "-c", first + script], capture_output=True, text=True,
                          timeout=120)
    assert done.returncode == 0 and "HDF5-DIAG" not in done.stderr, done.stderr


@pytest.mark.parametrize("beside", ["", "import h5py"])
def test_it_works_after_a_fork_even_beside_a_running_call(beside):
    assert output_of(f"""
        import multiprocessing
        {beside}
        graph = grid(24)
        expected = betwixt.betweenness(graph)
        def work(turn):
            betwixt.betweenness(graph).save(f"{{turn}}.h5")
            return betwixt.load(f"{{turn}}.h5")
        def keep_busy():
            while True:
                betwixt.betweenness(grid(40)).save("busy.h5", force=True)
                betwixt.load("busy.h5")
        threading.Thread(target=keep_busy, daemon=True).start()
        with multiprocessing.get_context("fork").Pool(2, maxtasksperchild=1) as pool:
            results = pool.map(work, range(20), chunksize=1)
        print(all(betwixt.compare(expected, result)["l2"] < 1e-6 for result in results))
        """) == ["True"]


def test_the_process_ends_beside_h5py_while_a_daemon_thread_saves():
    # The exit handler is registered first, so it runs last. The thread must still work then.
    script = "import atexit; atexit.register(lambda: last_words())" + PRELUDE + textwrap.dedent("""
        import h5py
        graph, saved = grid(200), threading.Semaphore(0)
        def keep_saving():
            while True:
                graph.save("graph.h5", force=True)
                saved.release()
        def last_words():
            print(all(saved.acquire(timeout=10) for _ in range(5)))
        threading.Thread(target=keep_saving, daemon=True).start()
        """)
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=30)
    assert (done.returncode, done.stdout) == (0, b"True\n"), done.stderr


def test_a_fork_waits_for_the_first_scratch_file():
    assert output_of("""
        import pickle, signal, tempfile
        graph, inside = grid(3), threading.Event()
        def slowly():
            inside.set()
            time.sleep(0.3)
            return os.getcwd()
        tempfile.tempdir, tempfile._get_default_tempdir = None, slowly
        threading.Thread(target=pickle.dumps, args=[graph]).start()
        inside.wait()
        if (child := os.fork()) == 0:
            signal.alarm(20)
            pickle.dumps(graph)
            os._exit(0)
        print(os.waitpid(child, 0)[1])
        """) == ["0"]


def test_a_fork_waits_for_a_report_that_orders_a_graph():
    assert output_of("""
        shells = betwixt.shells(betwixt.Graph(grid(60).edge_ends), 2)
        reporting = threading.Thread(target=betwixt.report, args=[shells])
        reporting.start()
        while reporting.is_alive():
            os.waitpid(os.fork() or os._exit(0), 0)
        print(os.listdir())
        """) == ["['report.html']"]


def test_a_report_that_is_stopped_replaces_nothing():
    assert output_of("""
        import pathlib, signal
        pathlib.Path("gnuplot").write_text(f"#!/bin/sh\\nkill -INT {os.getpid()}; sleep 0.6; "
                                           "echo '<svg></svg>' >figure.svg")
        os.chmod("gnuplot", 0o755)
        os.environ["PATH"] = os.getcwd() + ":" + os.environ["PATH"]
        pathlib.Path("report.html").write_text("old")
        try:
            betwixt.report(betwixt.closeness(random_graph(50)), force=True, pictures=False)
        except KeyboardInterrupt:
            betwixt.closeness([(0, 1)]).save("after.h5")  # which waits for the report's end
            print(pathlib.Path("report.html").read_text())
        """) == ["old"]


@pytest.mark.parametrize("package", ["ssl", "lzma, pyexpat", "h5py", "igraph", "scipy.stats"])
def test_other_packages_can_be_imported_after_it(package):
    done = subprocess.run([sys.executable, "-c", f"import betwixt, {package}"],
                          capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")


def test_lack_of_memory_is_an_exception():
    run("generate", "ba", "--nodes", 100000, "-o", "graph.txt")
    outcomes = output_of("""
        import resource
        edges = np.random.default_rng(1).integers(200_000, size=(600_000, 2))
        graph, roads = betwixt.Graph(edges), grid(45)
        calls = [lambda: betwixt.Graph(edges), lambda: betwixt.read("graph.txt"),
                 lambda: betwixt.betweenness(graph, sources=edges[:9, 0], edges=True).to_pandas,
                 lambda: betwixt.kpath(graph, walks=1000).top(), lambda: betwixt.betweenness(roads),
                 lambda: betwixt.Graph([], nodes=4 * 10 ** 9)]
        for spare in (0, 1, 2, 4, 8, 9, 12, 16, 24, 40, 70, 140, 400):
            for call in calls:
                with open("/proc/self/statm") as sizes:
                    used = int(sizes.read().split()[0]) * resource.getpagesize()
                resource.setrlimit(resource.RLIMIT_AS, (used + (spare << 20), -1))
                try:
                    call()
                    outcome = "answer"
                except (MemoryError, ValueError, RuntimeError) as error:
                    outcome = type(error).__name__
                resource.setrlimit(resource.RLIMIT_AS, (-1, -1))
                print(outcome)
        """)
    assert "MemoryError" in outcomes and outcomes[-6:] == ["answer"] * 5 + ["MemoryError"]


def test_a_write_that_fails_leaves_no_file_and_no_crash():
    assert output_of("""
        import resource
        result = betwixt.closeness(random_graph(5000))
        for size in (100, 3000, 50_000, 200_000):
            resource.setrlimit(resource.RLIMIT_FSIZE, (size, -1))
            try:
                result.save("out.h5")
            except RuntimeError as error:
                print("cannot write out.h5" in str(error))
        resource.setrlimit(resource.RLIMIT_FSIZE, (-1, -1))
        result.save("whole.h5")
        """) == ["True"] * 4 and os.listdir() == ["whole.h5"]


def test_numpy_is_all_that_it_imports():
    assert output_of("""
        result = betwixt.betweenness(random_graph(50))
        repr(result), result._repr_html_(), result.save("out.h5"), betwixt.load("out.h5")
        print(*{"pandas", "scipy", "networkx", "igraph", "h5py"} & set(sys.modules))
        print(*{line.split("/")[-1] for line in open("/proc/self/maps") if "libboost" in line})
        """) == []
