"""The engine runs on threads of its own. The caller only waits, so it hears Ctrl-C, and can end at any time."""
import atexit
import contextlib
import os
import queue
import signal
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from typing import Any, TypeVar

from . import _engine
from ._errors import warn
from ._progress import ProgressBar

Answer = TypeVar("Answer")
Work = Callable[[_engine.Workbench, _engine.Call], Answer]

# Then a worker ends, and gives back its GPU.
_IDLE_SECONDS = 60
_POLL_SECONDS = 0.1


class _Worker(threading.Thread):
    def __init__(self, pool: "_Pool") -> None:
        # Python would wait for any other kind of thread before it lets the pool stop it.
        super().__init__(name="greenbrot", daemon=True)
        self.pool = pool
        self.call = _engine.Call()
        self.tasks: queue.SimpleQueue[tuple[Work[Any], Future[Any]] | None] = queue.SimpleQueue()

    def run(self) -> None:
        bench = _engine.Workbench()
        while self._serve(bench):
            pass
        bench.close()

    def _serve(self, bench: _engine.Workbench) -> bool:
        try:
            task = self.tasks.get(timeout=_IDLE_SECONDS)
        except queue.Empty:
            return not self.pool.retire(self)
        if task is None:
            return False
        work, future = task
        try:
            # It is idle before the caller hears, so that the next call finds its back end open.
            try:
                answer = work(bench, self.call)
            finally:
                self.pool.take_back(self)
        except Exception as error:
            future.set_exception(error)
        else:
            future.set_result(answer)
        return True


class _Pool:
    def __init__(self) -> None:
        self.forget()

    def forget(self) -> None:
        self.lock = threading.Lock()
        self.workers: list[_Worker] = []
        self.idle: list[_Worker] = []
        self.is_closed = False

    def submit(self, work: Work[Answer], call: _engine.Call, future: Future[Answer]) -> None:
        with self.lock:
            if self.is_closed:
                raise RuntimeError("Python is shutting down")
            worker = self.idle.pop() if self.idle else self._hire()
            worker.call = call
            worker.tasks.put((work, future))

    def _hire(self) -> _Worker:
        worker = _Worker(self)
        self.workers = [*filter(_Worker.is_alive, self.workers), worker]
        worker.start()
        return worker

    def take_back(self, worker: _Worker) -> None:
        with self.lock:
            self.idle.append(worker)

    def retire(self, worker: _Worker) -> bool:
        with self.lock:
            is_idle = worker in self.idle
            if is_idle:
                self.idle.remove(worker)
            return is_idle

    def close(self) -> None:
        """A thread that is still in the engine when Python ends would crash it."""
        with self.lock:
            self.is_closed = True
        for worker in self.workers:
            worker.call.stop()
            worker.tasks.put(None)
        for worker in filter(_Worker.is_alive, self.workers):
            worker.join()
            # Its native destructors run after that, and must not meet the GPU drivers' own at exit.
            while os.path.exists(f"/proc/self/task/{worker.native_id}"):
                time.sleep(0.001)


_pool = _Pool()
atexit.register(_pool.close)
os.register_at_fork(after_in_child=_pool.forget)


@contextlib.contextmanager
def _dying_late() -> Iterator[None]:
    """A signal that would end the process at once first interrupts the block, and ends it afterwards."""
    is_main = threading.current_thread() is threading.main_thread()
    deadly = [each for each in (signal.SIGTERM, signal.SIGHUP) if is_main and signal.getsignal(each) is signal.SIG_DFL]
    caught: list[int] = []

    def interrupt(number: int, _frame: object) -> None:
        caught.append(number)
        if len(caught) == 1:
            raise SystemExit

    for each in deadly:
        signal.signal(each, interrupt)
    try:
        yield
    finally:
        for each in deadly:
            signal.signal(each, signal.SIG_DFL)
        if caught:
            signal.raise_signal(caught[0])


def run(work: Work[Answer], *, shows_progress: bool = False, writes_files: bool = False) -> Answer:
    """An interrupt stops the work, and is raised at once, or when its files hold what there is."""
    with _dying_late() if writes_files else contextlib.nullcontext():
        return _await(work, shows_progress, writes_files)


def _await(work: Work[Answer], shows_progress: bool, writes_files: bool) -> Answer:
    call = _engine.Call()
    future: Future[Answer] = Future()
    bar = ProgressBar()
    is_submitted = False
    try:
        _pool.submit(work, call, future)
        is_submitted = True
        while not wait([future], _POLL_SECONDS).done:
            warn(*call.take_warnings())
            if shows_progress:
                bar.show(*call.progress())
    except BaseException:
        call.stop()
        if is_submitted and writes_files and (failure := future.exception()):
            warn(str(failure))
        raise
    finally:
        call.abandon()
        bar.erase()
    warn(*call.take_warnings())
    return future.result()
