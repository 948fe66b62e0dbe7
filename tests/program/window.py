"""Drives the real window under Xvfb. Controls are found by name, in the map that the window writes at each frame."""
import contextlib
import os
import subprocess
import time
import tomllib
from pathlib import Path

import numpy as np
from conftest import PROGRAM, eventually, run, start
from PIL import Image, ImageGrab
from Xlib import X
from Xlib.display import Display
from Xlib.protocol import event

QUICK = ["--samples", "1M", "--backend", "cpu"]
AS_SHOWN = ["--size", "935x685"]
# Keys that do nothing, by their names in X and their numbers in GLFW.
FENCES = [("F9", "298"), ("F10", "299")]


def center_of(scene):
    return complex(str(scene["view"]["center"]).replace("i", "j"))


def keys_of(scene, target):
    tracks = scene["animation"].get("track", [])
    return next((track["keys"] for track in tracks if track["target"] == target), [])


class Window:
    def __init__(self, display, child, area):
        self.display = display
        self.child = child
        self.area = area
        self.fences = 0

    def ask(self, *words):
        return subprocess.check_output(["xdotool", *map(str, words)], env={**os.environ, "DISPLAY": self.display}, text=True)

    def number(self):
        return int(self.ask("search", "--name", " - greenbrot$"))

    def seconds_worked(self):
        ticks = Path(f"/proc/{self.child.pid}/stat").read_text(encoding="utf-8").split()[13:15]
        return sum(map(int, ticks)) / os.sysconf("SC_CLK_TCK")

    def rests(self):
        before = self.seconds_worked()
        # The length of a measurement, and no wait for anything.
        time.sleep(0.5)
        return self.seconds_worked() - before < 0.015

    @staticmethod
    def control_map():
        with contextlib.suppress(FileNotFoundError):
            lines = Path("config/controls").read_text(encoding="utf-8").splitlines()
            return {name: rest for name, *rest in (line.split("\t") for line in lines)}
        return {}

    def fact(self, name):
        return self.control_map().get(name, [""])[0]

    def box(self, name):
        return tuple(map(float, eventually(lambda: self.control_map().get(name), f"the control {name}")))

    def find(self, name, across=0.5, down=0.5):
        left, top, right, bottom = self.box(name)
        return round(left + across * (right - left)), round(top + down * (bottom - top))

    def in_picture(self, right, down):
        """So many pixels from its middle."""
        left, top, end, bottom = self.box("picture")
        return int(left + end) // 2 + right, int(top + bottom) // 2 + down

    def settle(self):
        """Events come in order, so once a further key has come, all before it have."""
        self.fences += 1
        name, number = FENCES[self.fences % 2]
        self.ask("key", name)

        def has_settled():
            facts = self.control_map()
            return facts.get("last key") == [number] and int(facts["frames since the key"][0]) >= 3

        eventually(lambda: self.child.poll() is not None or has_settled(), "the window take its input")
        assert self.child.poll() in (None, 0), "the window has died"

    def do(self, *steps):
        for step in steps:
            self.ask(*step)
            self.settle()

    def keys(self, *names):
        self.do(*(["key", name] for name in names))

    def click(self, name, across=0.5):
        self.do(["mousemove", *self.find(name, across)], ["mousedown", 1], ["mouseup", 1])

    def right_click(self, name):
        self.do(["mousemove", *self.find(name)], ["mousedown", 3], ["mouseup", 3])

    def type_into(self, name, text):
        self.do(["mousemove", *self.find(name)], ["keydown", "ctrl"], ["mousedown", 1], ["mouseup", 1], ["keyup", "ctrl"],
                ["type", "--", text], ["key", "Return"])

    def drop(self, path):
        """Plays a file manager's part in the XDND protocol."""
        server = Display(self.display)
        atom = server.intern_atom
        target = server.create_resource_object("window", self.number())
        source = server.screen().root.create_window(0, 0, 1, 1, 0, X.CopyFromParent)
        source.set_selection_owner(atom("XdndSelection"), X.CurrentTime)
        for name, words in [("XdndEnter", [5 << 24, atom("text/uri-list"), 0, 0]), ("XdndDrop", [0, X.CurrentTime, 0, 0])]:
            target.send_event(event.ClientMessage(window=target, client_type=atom(name), data=(32, [source.id, *words])))
        eventually(server.pending_events, "the window ask for the file")
        asked = server.next_event()
        target.change_property(asked.property, asked.target, 8, f"{Path(path).resolve().as_uri()}\r\n".encode())
        target.send_event(event.SelectionNotify(time=asked.time, requestor=target, selection=asked.selection,
                                                target=asked.target, property=asked.property))
        eventually(server.pending_events, "the drop end")
        server.close()

    def drag(self, start, *ends, button=1):
        self.do(["mousemove", *start], ["mousedown", button], *(["mousemove", *end] for end in ends), ["mouseup", button])

    def slide(self, name, *shares):
        self.drag(*(self.find(name, share) for share in shares))

    def pan(self):
        self.drag(self.in_picture(0, 0), self.in_picture(50, 20))

    def leave_the_picture(self):
        self.do(["mousemove", self.in_picture(0, 0)[0], self.find("backend")[1]])

    def choose_file(self, name):
        self.find("file name")
        self.settle()
        self.do(["type", name], ["key", "Return"])

    def save_as(self, name, written=None):
        self.choose_file(name)
        eventually(Path(written or name).exists, f"the file {written or name}")

    def begin_export(self, name, key="ctrl+e", quality="As the scene"):
        self.keys(key)
        self.click(quality)
        self.click("Choose a file...")
        self.choose_file(name)

    def screen(self, area=None):
        return np.asarray(ImageGrab.grab(area, xdisplay=self.display)).astype(int)

    def picture(self):
        return self.screen(self.area or tuple(map(int, self.box("picture"))))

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

    def wait_until_it_renders(self, *words, output="a.png", program=PROGRAM):
        """Until it shows what the render command draws from those words."""
        run("render", *words, *AS_SHOWN, "-o", output, program=program)
        self.wait_until_it_shows(output)


@contextlib.contextmanager
def viewer(display, *words, program=PROGRAM, env=None, area=None, is_first_start=False):
    config = Path("config").resolve()
    (config / "greenbrot").mkdir(exist_ok=True, parents=True)
    if not is_first_start and not (config / "greenbrot/window.txt").exists():
        (config / "greenbrot/window.txt").write_text("welcomed 1\n")
    (config / "controls").unlink(missing_ok=True)
    env = {"DISPLAY": display, "XDG_CONFIG_HOME": str(config), "GREENBROT_CONTROL_MAP": str(config / "controls"), **(env or {})}
    with open("log.txt", "w", encoding="utf-8") as log, start(*words, program=program, env=env, stderr=log) as child:
        try:
            window = Window(display, child, area)
            eventually(lambda: child.poll() is not None or window.control_map(), "the window")
            assert child.poll() is None
            if "backend" in window.control_map():
                window.leave_the_picture()
            yield window
            assert child.poll() in (None, 0)
        except AssertionError as failure:
            failure.add_note(f"status {child.poll()}, log: {Path('log.txt').read_text(encoding='utf-8')}")
            failure.add_note(str({name: rest for name, rest in Window.control_map().items() if len(rest) == 1}))
            raise
