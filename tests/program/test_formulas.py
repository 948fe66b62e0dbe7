"""From a typed formula to a picture, and the slips on the way."""
import tomllib
from pathlib import Path

import numpy as np
import pytest
from conftest import SMALL, run, same
from PIL import Image

NEWTON = ["--formula", "z - (z^3 - 1)/(3*z^2)", "--set", "mode=escape-time", "--size", "90x60", "--fit"]


def test_a_fit_comes_last_and_gives_ordinary_keys():
    words = ["green", "--fit", "--formula", "c*sin(z)", *SMALL[:4]]
    Path("a.toml").write_text(run("scene", *words).stdout, encoding="utf-8")
    assert tomllib.loads(Path("a.toml").read_text(encoding="utf-8"))["orbit"]["start"] == "1.570796"
    assert "warning" not in run("render", *words, "-o", "fitted.npy").stderr
    run("render", "a.toml", "-o", "again.npy")
    assert same("fitted.npy", "again.npy")
    assert "nothing to fit" in run("render", "--formula", "c", "--fit", "-o", "a.png", status=2).stderr


def test_each_root_has_its_colour_also_from_a_checkpoint():
    run("render", *NEWTON, "-o", "a.png", "-o", "a.gbh", "-o", "a.npy")
    picture = np.asarray(Image.open("a.png")).astype(int)
    basins = [picture[30, 70], picture[10, 30], picture[50, 30]]
    assert all(np.abs(basins[one] - basins[one - 1]).max() > 100 for one in range(3))
    assert np.load("a.npy").shape == (60, 90, 2)
    run("render", "a.gbh", "-o", "b.png")
    assert same("a.png", "b.png")
    run("render", "a.gbh", "--set", "escape_time.coloring=cycle", "-o", "c.gbh")
    assert "escape_time.coloring" in run("render", "c.gbh", "--set", "escape_time.coloring=root", "-o", "c.png", status=2).stderr


@pytest.mark.parametrize("words, hint", [
    (["--iterations", "1000-5000"], "channel.0.min_iterations=1000"), (["--iterations", "200,10..90"], "min_iterations=10"),
    (["--center", "-0.44921875/0"], "-0.44921875+0i"), (["--formula", "z^2 + 0.4I + c"], "did you mean 'i'?"),
    (["--span", "4*10^-400"], "4e-400"), (["song.wav"], "a sound file"),
])
def test_a_slip_gets_its_hint(words, hint):
    Path("song.wav").write_bytes(b"RIFF\xa4\x58\x01\x00WAVEfmt " * 400_000)
    assert hint in run("scene", *words, status=2).stderr


def test_a_noise_above_one_may_be_a_percentage():
    assert "--noise 2%" in run("render", "green", *SMALL, "--noise", 2, "-o", "a.png").stderr
