"""The threaded code under ThreadSanitizer, which ends the program at the first race."""

from pathlib import Path

import pytest
from conftest import ROOT, SMALL, eventually, run, virtual_screen
from window import viewer

pytestmark = pytest.mark.slow
WATCHED = ROOT / "build-races/greenbrot"
# Mesa's own threads are not instrumented, and would look as if they raced.
OPTIONS = {"TSAN_OPTIONS": "halt_on_error=1 ignore_noninstrumented_modules=1"}
THREADS = ["--threads", 4, "--backend", "cpu"]


@pytest.mark.parametrize("words", [
    ["render", "green", "--samples", "400k", "--checkpoint-every", "100ms", "-o", "a.gbh", "-o", "a.png", "--size", "600x400"],
    ["render", "--center", "-0.1+0.8i", "--span", 0.05, "--iterations", 20000, "-o", "a.png"],
    ["render", "mandelbrot", "--iterations", 50, "-o", "a.png"],
    ["render", "green", "--backend", "reference", "--samples", "10k", "-o", "a.png"],
    ["animate", "green-spin", "--set", "animation={duration=0.2,shutter=0.5}", "-o", "%d.png", "-o", "a.gif", "-o", "a.mp4"],
])
def test_commands_have_no_race(words):
    run(words[0], *SMALL, *THREADS, *words[1:], program=WATCHED, env=OPTIONS)


def test_the_window_has_no_race():
    words = ["green-spin", *SMALL, *THREADS, "--samples", "30k", "--set", "animation.duration=0.2"]
    with virtual_screen("1280x720") as display, viewer(display, *words, program=WATCHED, env=OPTIONS) as window:
        window.keys("p", "p", "g")
        window.find("green")
        window.keys("Escape")
        window.begin_export("a.gif", "ctrl+r")
        window.drag(window.in_picture(0, 0), window.in_picture(50, 20))
        eventually(Path("a.gif").exists, "the recording")
