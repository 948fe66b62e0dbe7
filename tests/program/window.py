"""Drives the real window under Xvfb. With no window manager it sits in the screen's top left corner."""
import contextlib
import os
import subprocess
import time
import tomllib
from pathlib import Path

import numpy as np
from conftest import PROGRAM, eventually
from PIL import Image, ImageGrab

PICTURE = (345, 0, 1280, 685)
STATUS_LINE = (900, 715)
FIRST_SLIDER = (135, 146)
QUICK = ["--samples", "1M", "--backend", "cpu"]
AS_SHOWN = ["--size", "935x685"]


def center_of(scene):
    return complex(str(scene["view"]["center"]).replace("i", "j"))


class Window:
    def __init__(self, display, child, area):
        self.display = display
        self.child = child
        self.area = area

    def ask(self, *words):
        return subprocess.check_output(["xdotool", *map(str, words)], env={**os.environ, "DISPLAY": self.display}, text=True)

    def number(self):
        return int(self.ask("search", "--name", " - greenbrot$"))

    def rests(self):
        def ticks():
            return sum(map(int, Path(f"/proc/{self.child.pid}/stat").read_text(encoding="utf-8").split()[13:15]))
        before = ticks()
        time.sleep(1)
        return ticks() - before <= 1

    def do(self, *steps):
        """ImGui samples the mouse once a frame, so each step gets time for a few."""
        for step in steps:
            self.ask(*step)
            time.sleep(0.5)

    def click(self, place):
        self.do(["mousemove", *place], ["click", 1])

    def drag(self, start, *ends, button=1):
        self.do(["mousemove", *start], ["mousedown", button], *(["mousemove", *end] for end in ends), ["mouseup", button])

    def choose_file(self, name):
        self.do(["sleep", 0.5], ["type", name], ["key", "Return"])

    def screen(self, area=None):
        return np.asarray(ImageGrab.grab(area, xdisplay=self.display)).astype(int)

    def picture(self):
        return self.screen(self.area)

    @property
    def unsaved(self):
        return Path(f"config/greenbrot/unsaved-{self.child.pid}.toml")

    def wait_for_scene(self, condition, what):
        """Each gesture leaves the scene in the recovery file."""
        def attempt():
            with contextlib.suppress(FileNotFoundError):
                scene = tomllib.loads(self.unsaved.read_text(encoding="utf-8"))
                return scene if condition(scene) else None
            return None
        return eventually(attempt, what)

    def wait_until_it_shows(self, path):
        wanted = np.asarray(Image.open(path)).astype(int)
        assert wanted.max() > 100
        eventually(lambda: np.abs(self.picture() - wanted).max() <= 1, f"the window show {path}")


@contextlib.contextmanager
def viewer(display, *words, program=PROGRAM, env=None, area=PICTURE):
    env = {**os.environ, "DISPLAY": display, "XDG_CONFIG_HOME": str(Path("config").resolve()), **(env or {})}
    with open("log.txt", "w", encoding="utf-8") as log, subprocess.Popen([program, *map(str, words)], env=env, stderr=log) as child:
        try:
            window = Window(display, child, area)
            eventually(lambda: child.poll() is not None or ImageGrab.grab(xdisplay=display).getbbox(), "the window")
            window.do(["mousemove", *STATUS_LINE], ["sleep", 0.5])
            yield window
            assert child.poll() in (None, 0), Path("log.txt").read_text(encoding="utf-8")
        finally:
            child.kill()
