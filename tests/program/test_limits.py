"""Input past the stated limits, under a memory cap that a careless reader would hit."""
import os
import resource
from pathlib import Path

import pytest
from conftest import capped, run

CASES = {
    "wide": ("image.width = 65537", "65536"),
    "iterations": ("channel.max_iterations = 1_000_000_001", "1000000000"),
    "channels": ("[[channel]]\n" * 9, "limit is 8"),
    "countless channels": ("[[channel]]\n" * 300_000, "limit of 20,000"),
    "long formula": (f"orbit.formula = '{'z+' * 1_000_000}c'", "1000"),
    "deep formula": (f"orbit.formula = '{'(' * 65}z{')' * 65}'", "64"),
    "large file": ("#" * 5_000_000, "4 MB"),
    "frames": ("animation = { duration = 1e5, fps = 30 }", "1,000,000"),
    "deep lists": ("a = " + "[" * 3_000_000, "limit of 64"),
    "deep tables": ("a = " + "{a=" * 1_000_000, "limit of 64"),
    "deep keys": ("a." * 1_900_000 + "a = 1", "limit of 64"),
    "large film": ("image = { width = 65536, height = 65536 }", "of memory"),
}


@pytest.mark.parametrize("name", CASES)
def test_input_past_a_limit_is_refused_by_that_limit(name):
    text, limit = CASES[name]
    Path("a.toml").write_text(text)
    command, output = ("animate", "a.mp4") if name == "frames" else ("render", "a.png")
    message = run(command, "a.toml", "--backend", "cpu", "-o", output, status=2, **capped(resource.RLIMIT_AS, 500 << 20)).stderr
    assert limit.replace(",", "") in message.replace(",", "") and len(message) < 1000
    assert os.listdir() == ["a.toml"]


def test_a_strangers_scene_writes_nothing_but_the_named_file_and_runs_nothing():
    Path("a.toml").write_text("title = '../$(touch x); `touch y` %n {0}'\nanimation.duration = 0.1\nimage = { width = 16, height = 16 }")
    Path("b.exp").write_text("Frame\t16\t../evil\t../../evil.png\ttrue\nFractal\tMandelbrot\t0\t0\t2\t9\n")
    Path("c.toml").write_text("tone.palette = '/dev/zero'")
    run("animate", "a.toml", "--samples", 1000, "--backend", "cpu", "-o", "a.mp4")
    assert "image type" in run("render", "b.exp", status=2).stderr
    run("render", "c.toml", "-o", "c.png", status=2, **capped(resource.RLIMIT_AS, 500 << 20))
    assert sorted(os.listdir()) == ["a.mp4", "a.toml", "b.exp", "c.toml"]
