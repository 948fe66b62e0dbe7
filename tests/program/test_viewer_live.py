"""OSC and the stage. All messages stay on 127.0.0.1."""
import os
import socket
import struct
import time
from pathlib import Path

import pytest
from conftest import eventually, run
from window import AS_SHOWN, QUICK, keys_of, viewer


def padded(text):
    return text.encode() + b"\0" * (4 - len(text.encode()) % 4)


def message(address, *values):
    kinds = "".join({float: "f", int: "i", str: "s"}[type(value)] for value in values)
    return padded(address) + padded("," + kinds) + b"".join(
        padded(value) if kind == "s" else struct.pack(f">{kind}", value) for kind, value in zip(kinds, values, strict=True))


def bundle(*packets):
    return padded("#bundle") + struct.pack(">Q", 1) + b"".join(struct.pack(">i", len(packet)) + packet for packet in packets)


class Controller:
    def __init__(self):
        with socket.socket(type=socket.SOCK_DGRAM) as free:
            free.bind(("127.0.0.1", 0))
            self.port = free.getsockname()[1]

    def send(self, *packets):
        with socket.socket(type=socket.SOCK_DGRAM) as own:
            for packet in packets:
                own.sendto(packet, ("127.0.0.1", self.port))


@pytest.fixture(name="controller")
def make_controller():
    return Controller()


def test_messages_and_bundles_set_numbers_and_colours_and_a_flood_is_one_step_to_undo(display, controller):
    run("render", "green", *QUICK, *AS_SHOWN, "--set", "coefficients.p=0.5+0.25i", "--set", "channel.0.color=#ff8000",
        "--set", "channel.1.max_iterations=77", "--set", "view.rotation=12.5", "-o", "wanted.png")
    with viewer(display, *QUICK, "--osc", controller.port) as window:
        for step in range(1000):
            controller.send(message("/view/rotation", step / 100))
            time.sleep(0.001)
        # A window that was held up may have lost the flood's end. It has room again once it has taken a key.
        window.settle()
        controller.send(message("/view/rotation", 12.5), bundle(message("/coefficients/p", 0.5, 0.25), bundle(message("/channel/0/color", "#ff8000"))))
        window.wait_for_scene(lambda scene: scene["view"]["rotation"] == 12.5, "the last value")
        controller.send(message("/channel/1/max_iterations", 77))
        window.wait_until_it_shows("wanted.png")
        window.keys("ctrl+z")
        eventually(lambda: not window.unsaved.exists(), "the scene as it was opened")


def test_a_bad_message_is_shown_once_and_changes_nothing(display, controller):
    Path("colours.map").write_text("0 0 0\n255 0 0\n")
    with viewer(display, *QUICK, "--osc", f"127.0.0.1:{controller.port}") as window:
        for packet, words in [(message("/tone/gama", 1.0), "gamma"), (message("/view/span", -1.0), "/view/span"),
                              (message("/view/rotation", float("nan")), "/view/rotation"), (message("/tone/palette", "colours.map"), "/tone/palette"),
                              (message("/animation/sound", "a.wav"), "/animation/sound"), (message("/coefficients/k", 1.0), "/coefficients/k"),
                              (bundle(message("/view/rotation", 5.0))[:-3], "OSC")]:
            controller.send(packet)
            eventually(lambda words=words: words in window.fact("message"), words)
            window.keys("Escape")
            controller.send(packet)
            window.settle()
            assert window.fact("message") == ""
        assert not window.unsaved.exists()
        assert str(controller.port) in run("view", "--osc", controller.port, env={"DISPLAY": display}, status=1).stderr
    assert sorted(os.listdir()) == ["colours.map", "config", "log.txt"]


@pytest.mark.parametrize("address", ["0", "70000", "nine", "example:9000", "127.0.0.1:"])
def test_a_bad_address_is_refused(display, address):
    run("view", "--osc", address, env={"DISPLAY": display}, status=2)


def test_remote_moves_are_recorded_as_keyframes(display, controller):
    with viewer(display, *QUICK, "--set", "animation.duration=600", "--osc", controller.port) as window:
        for name in ["Animate", "Record my moves", "Play"]:
            window.click(name)
        for rotation in (10.0, 20.0, 30.0):
            began = float(window.fact("playhead"))
            eventually(lambda began=began: float(window.fact("playhead")) > began + 0.2, "it play on")
            controller.send(message("/view/rotation", rotation))
        window.wait_for_scene(lambda scene: {key["value"] for key in keys_of(scene, "view.rotation")} >= {10, 20, 30}, "the keyframes")


def test_the_stage_has_only_the_picture_whatever_happens(display, controller):
    run("render", "green", *QUICK, "--size", "1280x720", "--set", "view.rotation=30", "-o", "wanted.png")
    with viewer(display, *QUICK, "--osc", controller.port, "--stage", 1, is_first_start=True) as window:
        window.keys("g", "F1", "space", "t")
        controller.send(message("/nothing", 1.0), message("/view/rotation", 30.0))
        window.wait_until_it_shows("wanted.png")
        assert "/nothing" in Path("log.txt").read_text(encoding="utf-8")
        window.keys("Escape")
        for name in ["View", "Stage on"]:
            window.click(name)
        window.click(next(name for name in window.control_map() if name.startswith("1: ")))
        window.wait_until_it_shows("wanted.png")
    assert "no screen 2" in run("view", "--stage", 2, env={"DISPLAY": display}, status=2).stderr
