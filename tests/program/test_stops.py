"""A stop comes soon whatever the limits, and a failure costs nothing but its own file."""
import os
import resource
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest
from conftest import PROGRAM, ROOT, SMALL, capped, eventually, ffprobe, run, same, start
from window import QUICK, viewer

SHIP = ["--formula", "(abs(re(z)) + i*abs(im(z)))^2 + c"]
# Each of these takes many minutes if it is left to end its step, so the bound is no test of speed.
SOON = 60
ENDLESS = ["--size", "64x64", "--backend", "cpu", "--iterations", "1e9"]
FRAMES = ["animate", "green-spin", "--size", "64x64", "--samples", "20k", "--backend", "cpu", "--set", "animation.duration=0.4"]


def catches(child, number):
    mask = next(line for line in Path(f"/proc/{child.pid}/status").read_text().splitlines() if line.startswith("SigCgt"))
    return int(mask.split()[1], 16) >> (number - 1) & 1


def stopped(*words, by=signal.SIGTERM, after=0.5):
    with start(*words) as child:
        eventually(lambda: catches(child, by), "its handler")
        time.sleep(after)
        child.send_signal(by)
        assert child.wait(SOON) == 130
        return child.stderr.read()


@pytest.mark.parametrize("scene", [SHIP, ["anti", *SHIP], ["zoom", *SHIP]])
def test_a_time_limit_cuts_long_orbits_and_what_is_saved_is_exact(scene):
    run("render", *scene, *ENDLESS, "--time", "0.3s", "-o", "a.npy", "-o", "a.png", timeout=SOON)
    if np.load("a.npy").any():
        run("render", "a.png", "--backend", "cpu", "-o", "b.npy", timeout=SOON)
        assert same("a.npy", "b.npy")
    else:
        assert scene != SHIP


@pytest.mark.parametrize("words", [
    ["render", *SHIP, *ENDLESS, "-o", "a.png"],
    ["render", "burning-ship", *ENDLESS, "-o", "a.png"],
    ["render", "mandelbrot", "--formula", "(z+0.1)^128+c", "--span", "1e-1900", "--backend", "cpu", "-o", "a.png"],
    ["animate", *SHIP, *ENDLESS, "-o", "a.gif"],
])
def test_a_signal_cuts_long_orbits(words):
    assert "Stopped" in stopped(*words)
    assert set(os.listdir()) <= {words[-1]}


def test_a_closed_terminal_keeps_the_work_unless_the_run_is_under_nohup():
    stopped("render", *SMALL, "--samples", "1e15", "-o", "a.png", by=signal.SIGHUP)
    stopped(*FRAMES, "--set", "animation.duration=1e4", "-o", "a.mp4", by=signal.SIGHUP, after=3)
    assert sorted(os.listdir()) == ["a.mp4", "a.png"]
    with start(PROGRAM, "render", *SMALL, "--samples", "1e15", "--time", "1s", "-o", "b.png", program="nohup", stdout=subprocess.DEVNULL) as child:
        eventually(lambda: catches(child, signal.SIGTERM), "its handler")
        child.send_signal(signal.SIGHUP)
        assert child.wait() == 0


def test_a_closed_terminal_keeps_pythons_files_and_then_ends_it():
    script = "import greenbrot; greenbrot.render(size=(64, 64), samples=1e15, backend='cpu', output=['a.gbh', 'a.png'], checkpoint_every=0.05)"
    with start("-c", script, program=sys.executable, env={"PYTHONPATH": str(ROOT / "build/python")}) as child:
        eventually(Path("a.gbh").exists, "a checkpoint")
        child.send_signal(signal.SIGHUP)
        assert child.wait(SOON) == -signal.SIGHUP
    assert sorted(os.listdir()) == ["a.gbh", "a.png"]


def test_a_closed_terminal_leaves_the_windows_scene_to_be_recovered(display):
    with pytest.raises(AssertionError), viewer(display, *QUICK) as window:
        window.pan()
        eventually(lambda: list(Path("config").glob("*/unsaved-*")), "the unsaved scene")
        window.child.send_signal(signal.SIGHUP)
        window.child.wait(SOON)
    assert window.child.returncode == 130 and list(Path("config").glob("*/unsaved-*"))


def test_an_interrupted_wait_for_a_noise_goes_on_to_the_same_end():
    words = ["render", "--size", "300x300", "--backend", "cpu", "--threads", 1, "--noise", 0.004]
    run(*words, "-o", "whole.npy")
    stopped(*words, "-o", "a.gbh", after=0.05)
    run("render", "a.gbh", "--backend", "cpu", "-o", "a.gbh", "-o", "a.npy")
    assert same("a.npy", "whole.npy")


def test_a_noise_that_another_limit_has_overtaken_is_not_waited_for_again():
    run("render", *SMALL, "--noise", 1e-9, "-o", "a.gbh")
    assert "100 k samples" in run("render", "a.gbh", "-o", "a.png", timeout=SOON).stderr


def test_denoising_is_counted_before_the_first_sample():
    words = ["render", "nebulabrot", "--time", "0.1s", "--backend", "cpu", "--denoise", "-o", "d.png", "-o", "d.npy"]
    assert "of memory" in run(*words, "--size", "3400x3400", "--time", "1h", status=2, timeout=SOON, **capped(resource.RLIMIT_AS, 400_000 << 10)).stderr
    run(*words, "--size", "2000x2000", **capped(resource.RLIMIT_AS, 400_000 << 10))


def test_the_healthy_outputs_of_an_animation_keep_all_their_frames():
    Path("bad/5.png").mkdir(parents=True)
    said = run(*FRAMES, "-o", "bad/%d.png", "-o", "good/%d.jpg", "-o", "a.mp4", status=1).stderr
    assert "bad/5.png" in said and "Wrote a.mp4" in said and "Wrote bad" not in said
    assert len(os.listdir("good")) == 12 and ffprobe("a.mp4") == "64 64 12"
