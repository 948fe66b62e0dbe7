"""What the window does with a desktop: dropped files, full screen, minimising, and work in the background."""
import os
import subprocess
from pathlib import Path

import pytest
from conftest import eventually, run, start, virtual_screen
from window import AS_SHOWN, QUICK, viewer


@pytest.fixture(name="desktop")
def start_desktop():
    with virtual_screen("1400x900") as display, start("--sm-disable", program="openbox", env={"DISPLAY": display, "XDG_CACHE_HOME": str(Path.cwd())}):
        eventually(lambda: b"window id" in subprocess.check_output(["xprop", "-display", display, "-root", "_NET_SUPPORTING_WM_CHECK"]), "the window manager")
        yield display


def test_each_kind_of_dropped_file_opens(display):
    with viewer(display, *QUICK) as window:
        for preset, name in [("buddhabrot", "a é%.png"), ("green-moth", "b.gbh")]:
            run("render", preset, *QUICK, *AS_SHOWN, "-o", name, "-o", "wanted.png")
            window.drop(Path(name))
            window.wait_until_it_shows("wanted.png")
        Path("c.toml").write_text(run("scene", "julia").stdout, encoding="utf-8")
        run("render", "c.toml", *AS_SHOWN, "--backend", "cpu", "-o", "wanted.png")
        window.drop(Path("c.toml"))
        window.wait_until_it_shows("wanted.png")


def test_f11_fills_the_screen_and_comes_back(desktop):
    run("render", "green", *QUICK, "--size", "1400x900", "-o", "whole.png")
    with viewer(desktop, *QUICK, area=(0, 0, 1400, 900)) as window:
        window.do(["key", "Tab"], ["key", "F11"])
        window.wait_until_it_shows("whole.png")
        window.keys("F11")
        eventually(lambda: "1280x720" in window.ask("getwindowgeometry", window.number()), "the old size")


def test_it_rests_while_minimised(desktop):
    with viewer(desktop, "--samples", "1e15", "--backend", "cpu") as window:
        number = window.number()
        eventually(lambda: not window.rests(), "it work")
        window.ask("windowminimize", number)
        eventually(window.rests, "it rest")
        window.ask("windowactivate", number)
        eventually(lambda: not window.rests(), "it go on")


def test_it_rests_at_the_noise_target(display):
    with viewer(display, "--noise", "0.3", "--backend", "cpu") as window:
        eventually(window.rests, "it rest")
        assert window.picture().max() > 100


def test_exploring_goes_on_beside_an_export_which_can_be_cancelled(display):
    with viewer(display, "--samples", "1e15", "--backend", "cpu") as window:
        window.keys("space")
        window.begin_export("never.png")
        window.pan()
        window.wait_for_scene(lambda scene: scene["view"]["center"] != 0, "the pan")
        eventually(lambda: not window.rests(), "it work")
        window.click("cancel the export")
        eventually(window.rests, "the export stop")
    assert sorted(os.listdir()) == ["config", "log.txt"]
