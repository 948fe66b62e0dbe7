"""Drives the real window under Xvfb. The window is 1280x720 and, with no window manager, fills the screen."""
import contextlib
import os
import subprocess
import time
import tomllib
from pathlib import Path

import numpy as np
import pytest
from conftest import EMULATED, PROGRAM, run
from PIL import Image, ImageGrab

PICTURE = (345, 0, 1280, 685)
FORMULA_BOX = (300, 99)
FIRST_SLIDER = (135, 125)


@pytest.fixture(name="display", scope="module")
def start_display():
    with subprocess.Popen(["Xvfb", "-displayfd", "1", "-screen", "0", "1280x720x24", "-nolisten", "tcp", "-noreset"],
                          stdout=subprocess.PIPE, text=True) as server:
        yield ":" + server.stdout.readline().strip()
        server.terminate()


def eventually(attempt, what):
    deadline = time.monotonic() + 120
    while not (result := attempt()):
        assert time.monotonic() < deadline, f"never saw {what}"
        time.sleep(0.1)
    return result


class Window:
    def __init__(self, display):
        self.display = display
        self.saves = 0

    def do(self, *steps):
        """ImGui samples the mouse once a frame, so each step gets time for a few."""
        for step in steps:
            subprocess.run(["xdotool", *map(str, step)], env={**os.environ, "DISPLAY": self.display}, check=True)
            time.sleep(0.4)

    def drag(self, start, end):
        self.do(["mousemove", *start], ["mousedown", 1], ["mousemove", *end], ["mouseup", 1])

    def picture(self):
        return np.asarray(ImageGrab.grab(PICTURE, xdisplay=self.display)).astype(int)

    def save(self):
        self.saves += 1
        self.do(["key", "ctrl+s"], ["sleep", 0.3], ["key", "--delay", 200, "Return"])
        path = Path(f"greenbrot-{self.saves:03}.png")
        eventually(path.exists, "the saved picture")
        return path

    def wait_until_it_shows(self, path):
        wanted = np.asarray(Image.open(path)).astype(int)
        assert wanted.max() > 100
        eventually(lambda: np.abs(self.picture() - wanted).max() <= 1, f"the window show {path}")


@contextlib.contextmanager
def viewer(display, *words, program=PROGRAM, env=None):
    with open("log.txt", "w", encoding="utf-8") as log, subprocess.Popen(
            [program, *map(str, words)], env={**os.environ, "DISPLAY": display, **(env or {})}, stderr=log) as child:
        try:
            window = Window(display)
            eventually(lambda: child.poll() is not None or window.picture().max() > 100, "a picture")
            assert child.poll() is None, Path("log.txt").read_text()
            window.do(["mousemove", 800, 700])
            yield window
            window.do(["key", "ctrl+q"])
            assert child.wait(60) == 0
        finally:
            child.kill()


def scene_of(path):
    return tomllib.loads(run("scene", path).stdout)


QUICK = ["--samples", "1M", "--backend", "cpu"]


def test_dragging_a_coefficient_changes_the_picture_to_what_render_draws(display):
    with viewer(display, *QUICK) as window:
        run("render", "green", *QUICK, "--size", "935x685", "-o", "before.png")
        window.wait_until_it_shows("before.png")
        before = window.picture()
        window.drag(FIRST_SLIDER, (FIRST_SLIDER[0] + 70, FIRST_SLIDER[1]))
        eventually(lambda: np.abs(window.picture() - before).mean() > 3, "the picture change")
        saved = window.save()
        assert scene_of(saved)["coefficients"]["p"] > 0.5
        run("render", saved, *QUICK, "-o", "after.png")
        window.wait_until_it_shows("after.png")


def test_dragging_pans_and_the_wheel_zooms_about_the_cursor(display):
    with viewer(display, "buddhabrot", *QUICK, "--center", 0, "--span", 6.85, "--set", "view.rotation=0") as window:
        window.drag((800, 300), (850, 320))
        assert complex(scene_of(window.save())["view"]["center"].replace("i", "j")) == pytest.approx(-0.5 + 0.2j)
        window.do(["mousemove", 1012, 342], ["click", 4])
        view = scene_of(window.save())["view"]
        assert view["span"] == pytest.approx(6.85 / 1.25)
        assert complex(view["center"].replace("i", "j")) == pytest.approx(-0.1 + 0.2j, abs=0.005)


def test_a_wrong_formula_keeps_the_picture_until_it_is_mended(display):
    with viewer(display, "buddhabrot", *QUICK) as window:
        run("render", "buddhabrot", *QUICK, "--size", "935x685", "-o", "before.png")
        window.do(["mousemove", *FORMULA_BOX], ["click", 1], ["type", "--delay", 200, "*"])
        window.wait_until_it_shows("before.png")
        window.do(["type", "--delay", 200, "k"], ["mousemove", 800, 700], ["click", 1])
        scene = scene_of(window.save())
        assert (scene["orbit"]["formula"], scene["coefficients"]) == ("z^2 + c*k", {"k": 1})


@pytest.mark.parametrize("settings", [
    ["mode=escape-time", "escape_time.supersample=2", "tone.curve=log"],
    ["mode=anti-buddhabrot", "tone.curve=equalize", "tone.palette=ember", "view.tilt.zr_cr=30"],
    ["tone.curve=log-counts", "orbit.formula=z^2.5+c"],
])
def test_the_window_and_render_agree_in_every_mode(display, settings):
    words = ["green", *QUICK, "--iterations", 30, *(word for setting in settings for word in ("--set", setting))]
    with viewer(display, *words) as window:
        run("render", *words, "--size", "935x685", "-o", "a.png")
        window.wait_until_it_shows("a.png")


@pytest.mark.parametrize("backend, faults, notes", [("cuda", "devices=1", 0), ("cuda", "fail-interop=1", 1), ("gl", "devices=0", 0)])
def test_a_gpus_picture_reaches_the_window_with_or_without_interop(display, backend, faults, notes):
    words = ["green", "--samples", "300k", "--backend", backend]
    with viewer(display, *words, program=EMULATED, env={"STAND_IN_CUDA": faults}) as window:
        run("render", *words, "--size", "935x685", "-o", "a.png", program=EMULATED)
        window.wait_until_it_shows("a.png")
    assert Path("log.txt").read_text().count("copied through main memory") == notes
