"""Progress, stopping, threads and memory. A search here has no time limit, so a test that fails to stop it hangs."""
import concurrent.futures
import ctypes
import gc
import math
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
import warnings

import pytest
from tasks import CAR, CAR_STEPS, MATCH, ROBOTS, ROOT, endless

import loosen


def search(**options):
    return loosen.improve(*endless(), time_limit=math.inf, **options)


@pytest.fixture(autouse=True)
def heed_ctrl_c():
    """A shell starts a background job with that signal ignored."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.fixture
def wait_until_alone():
    """Waits for the threads of earlier calls, which may still be freeing memory when a call has returned."""
    before = set(os.listdir("/proc/self/task"))

    def wait():
        while not before.issuperset(os.listdir("/proc/self/task")):
            time.sleep(0.001)

    return wait


def test_progress_comes_on_the_callers_thread_and_can_stop_the_search():
    stop, seen = threading.Event(), []

    def note(progress):
        seen.append((threading.current_thread(), progress.objective, progress.best))
        if progress.best <= 6:
            stop.set()

    assert search(progress=note, stop=stop).makespan == 6
    assert set(each[:2] for each in seen) == {(threading.current_thread(), "makespan")}
    assert [each[2] for each in seen] == sorted((each[2] for each in seen), reverse=True)


def test_other_threads_run_during_a_search():
    started, stop = threading.Event(), threading.Event()
    with concurrent.futures.ThreadPoolExecutor() as pool:
        future = pool.submit(search, progress=lambda _: started.set(), stop=stop)
        started.wait()
        assert loosen.deorder(*CAR).makespan == 6
        assert not future.done()
        stop.set()
        assert future.result().makespan <= 11


def test_an_exception_of_the_callback_ends_the_search(wait_until_alone):
    with pytest.raises(ZeroDivisionError):
        search(progress=lambda _: 1 / 0)
    wait_until_alone()


def test_ctrl_c_raises_with_the_best_result(wait_until_alone):
    started = threading.Event()
    sender = threading.Thread(target=lambda: started.wait() and os.kill(os.getpid(), signal.SIGINT))
    sender.start()
    with pytest.raises(KeyboardInterrupt) as caught:
        search(progress=lambda _: started.set())
    sender.join()
    assert loosen.validate(*endless()[:2], caught.value.result).steps >= 11
    wait_until_alone()


@pytest.mark.parametrize("by_signal", [False, True])
def test_a_stop_ends_the_questions_about_durations(by_signal):
    stop, asked = threading.Event(), []

    def duration(action):
        asked.append(action)
        if len(asked) == 20:
            signal.raise_signal(signal.SIGINT) if by_signal else stop.set()
        return 1

    try:
        result = search(durations=duration, stop=stop)
    except KeyboardInterrupt as interrupt:
        result = interrupt.result
    assert result.makespan == 11
    # The task has 264 actions. Only the one that Ctrl-C cut short is asked about again.
    assert len(asked) < 60 and len(asked) - len(set(asked)) == by_signal


def test_ctrl_c_while_an_error_is_made(monkeypatch):
    monkeypatch.setattr(loosen.InvalidPlan, "__init__", lambda *_: signal.raise_signal(signal.SIGINT))
    with pytest.raises(KeyboardInterrupt):
        loosen.validate(*CAR[:2], ["mvs"])


def test_ctrl_c_while_a_file_has_not_arrived(tmp_path, wait_until_alone):
    os.mkfifo(tmp_path / "plan")
    writers = []

    def interrupt():
        writers.append(open(tmp_path / "plan", "w"))
        os.kill(os.getpid(), signal.SIGINT)

    sender = threading.Thread(target=interrupt)
    with pytest.raises(KeyboardInterrupt) as caught:
        sender.start()
        loosen.deorder(*CAR[:2], tmp_path / "plan")
    sender.join()
    writers[0].close()
    assert getattr(caught.value, "result", None) is None
    wait_until_alone()


@pytest.mark.parametrize("ending, code", [
    ("threading.Thread(target=search, args=[lambda _: started.set()], daemon=True).start(); started.wait()", 0),
    ("search(lambda _: os.kill(os.getpid(), signal.SIGINT) if not started.is_set() and not started.set() else 0)",
     -signal.SIGINT),
])
def test_python_can_end_during_a_search(ending, code):
    program = f"""import os, signal, threading, loosen, tasks
signal.signal(signal.SIGINT, signal.default_int_handler)
started = threading.Event()
def search(progress): loosen.improve(*tasks.endless(), time_limit=1e6, progress=progress)
{ending}"""
    ended = subprocess.run([sys.executable, "-c", program], cwd=ROOT / "tests/python", capture_output=True, text=True)
    assert ended.returncode == code, ended.stderr


def job(number):
    task = (CAR, ROBOTS, MATCH)[number % 3]
    durations = None if task is MATCH else lambda action: len(action) + number % 5
    return loosen.reorder(*task, durations=durations, threads=1)


def test_calls_from_several_threads_give_the_results_of_one():
    expected = [job(number) for number in range(15)]
    with concurrent.futures.ThreadPoolExecutor(8) as pool:
        assert list(pool.map(job, range(300))) == expected * 20
        shared = job(0)
        assert set(pool.map(lambda _: (shared.steps, shared.to_html()), range(50))) == {
            (expected[0].steps, expected[0].to_html())}


@pytest.mark.filterwarnings("ignore:.*multi-threaded")
def test_calls_from_forked_processes():
    expected = [job(number) for number in range(6)]
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map(job, range(6)) == expected


class MallocInfo(ctypes.Structure):
    _fields_ = [(name, ctypes.c_size_t) for name in
                "arena ordblks smblks hblks hblkhd usmblks fsmblks uordblks fordblks keepcost".split()]


def test_nothing_leaks_over_10000_calls(wait_until_alone):
    libc = ctypes.CDLL(None)
    if not hasattr(libc, "mallinfo2"):
        pytest.skip("this C library does not say how much memory is in use")
    libc.mallinfo2.restype = MallocInfo

    def five_calls():
        result = loosen.deorder(*CAR, durations=len, non_concurrent=["pac it"], constraints=[""])
        loosen.Dispatcher(result).update()
        assert result.orderings and result.metrics and result.to_json()
        assert loosen.deorder(*MATCH, minimize="orderings", progress=id, threads=1).timed_orderings
        assert loosen.validate(*CAR[:2], CAR_STEPS)
        for plan, durations in ((["fly"], None), (CAR_STEPS, {}.__getitem__)):
            try:
                loosen.deorder(*CAR[:2], plan, durations=durations)
            except (loosen.InvalidPlan, KeyError):
                pass

    def use_after(calls):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            for _ in range(calls // 5):
                five_calls()
        wait_until_alone()
        gc.collect()
        heap = libc.mallinfo2()
        return heap.uordblks + heap.hblkhd, sys.getallocatedblocks(), len(os.listdir("/proc/self/fd"))

    before = use_after(500)
    more_bytes, more_objects, more_files = (late - early for early, late in zip(before, use_after(10_000)))
    # The least allocation, in one call of the five, would come to 64,000 bytes or 2,000 objects.
    assert more_bytes < 40_000 and more_objects < 1000 and more_files == 0
