"""Runs the built programs as a user would."""
import contextlib
import os
import resource
import signal
import subprocess
import threading
import time
import tomllib
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = ROOT / "build/greenbrot"
EMULATED = ROOT / "build/tests/greenbrot-emulated"
CPU = ["--backend", "cpu"]
SMALL = ["--size", "101x67", "--samples", "100k", *CPU]

# A shell's background job ignores some signals, and children would inherit that.
for inherited in (signal.SIGINT, signal.SIGQUIT, signal.SIGHUP, signal.SIGTERM, signal.SIGUSR1):
    signal.signal(inherited, signal.default_int_handler if inherited == signal.SIGINT else signal.SIG_DFL)
signal.pthread_sigmask(signal.SIG_SETMASK, [])


def built(program):
    if "emulated" in str(program) and not EMULATED.exists():
        pytest.skip("built without CUDA")
    return program


def program_for(*backends):
    return EMULATED if "cuda" in backends else PROGRAM


def run(*words, status=0, program=PROGRAM, env=None, timeout=600, **options):
    result = subprocess.run([built(program), *map(str, words)], capture_output=True, text=True, timeout=timeout,
                            env={**os.environ, **(env or {})}, check=False, **options)
    assert result.returncode == status, result.stderr
    return result


@contextlib.contextmanager
def start(*words, program=PROGRAM, env=None, stderr=subprocess.PIPE, ended_by=signal.SIGKILL, **options):
    """The program runs in the background, for no longer than the block."""
    with subprocess.Popen([built(program), *map(str, words)], env={**os.environ, **(env or {})}, stderr=stderr, text=True, **options) as child:
        try:
            yield child
        finally:
            child.send_signal(ended_by)


def scene_of(*words):
    return tomllib.loads(run("scene", *words).stdout)


def samples_in(name):
    return scene_of(name)["sampling"]["samples"]


def settings(*pairs):
    return [word for pair in pairs for word in ("--set", pair)]


def eventually(attempt, what):
    # The window traces at a low priority, which on a busy machine gets a tenth of a core.
    deadline = time.monotonic() + float(os.environ.get("GREENBROT_PATIENCE", "300"))
    while not (result := attempt()):
        assert time.monotonic() < deadline, f"never saw {what}"
        time.sleep(0.02)
    return result


def capped(kind, limit):
    """Options for run() that set one of ulimit's caps."""
    return {"preexec_fn": lambda: resource.setrlimit(kind, (limit, limit))}


def same(a, b):
    return Path(a).read_bytes() == Path(b).read_bytes()


def ffprobe(name, entries="width,height,nb_read_frames"):
    text = subprocess.check_output(["ffprobe", "-v", "error", "-count_frames", "-show_entries", f"stream={entries}",
                                    "-of", "default=nw=1", f"file:{name}"], text=True)
    found = dict(line.split("=") for line in text.splitlines())
    return " ".join(found[entry] for entry in entries.split(","))


@contextlib.contextmanager
def virtual_screen(size):
    with start("-displayfd", 1, "-screen", 0, f"{size}x24", "-nolisten", "tcp", "-noreset", program="Xvfb", stdout=subprocess.PIPE, stderr=None,
               ended_by=signal.SIGTERM) as server:
        yield ":" + server.stdout.readline().strip()


@pytest.fixture(name="display", scope="module")
def start_display():
    with virtual_screen("1280x720") as display:
        yield display


@pytest.fixture(autouse=True)
def with_mortal_children(request, monkeypatch):
    """Kills each child process after a time limit, or when its test ends."""
    seconds = 3600 if request.node.get_closest_marker("slow") else 600
    timers = []
    begin = subprocess.Popen.__init__

    def begin_with_limit(child, *words, **options):
        begin(child, *words, **options)
        timers[:] = [timer for timer in timers if timer.args[0].returncode is None or timer.cancel()]
        timers.append(threading.Timer(seconds, subprocess.Popen.kill, [child]))
        timers[-1].start()

    monkeypatch.setattr(subprocess.Popen, "__init__", begin_with_limit)
    yield
    for timer in timers:
        timer.cancel()
        timer.args[0].kill()


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    # So that no test opens a dialog on the real desktop.
    monkeypatch.setenv("DBUS_SESSION_BUS_ADDRESS", f"unix:path={tmp_path}/no-bus")
    # Nor plays on a real loudspeaker.
    monkeypatch.setenv("PULSE_SERVER", f"unix:{tmp_path}/pulse")
    monkeypatch.setenv("ALSA_CONFIG_PATH", os.devnull)
    monkeypatch.delenv("DISPLAY", raising=False)
    monkeypatch.delenv("WAYLAND_DISPLAY", raising=False)
