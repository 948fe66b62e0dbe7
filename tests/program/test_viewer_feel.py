"""What the picture does between a gesture and its end. Pausing keeps the window at its preview."""
import tomllib
from pathlib import Path

import numpy as np
import pytest
from conftest import eventually, run
from PIL import Image
from window import AS_SHOWN, QUICK, center_of, viewer


def test_a_pan_moves_the_last_picture_until_the_new_one_is_ready(display):
    with viewer(display, *QUICK) as window:
        window.wait_until_it_renders("green", *QUICK, output="before.png")
        before = window.picture()
        window.keys("space")
        window.drag(window.in_picture(0, 150), window.in_picture(20, 50), window.in_picture(50, -50))
        eventually(lambda: np.array_equal(window.picture()[:-200, 50:], before[200:, :-50]), "the moved picture")
        eventually(lambda: window.picture()[-200:].max() > 0, "a preview in the rest")
        window.wait_for_scene(lambda scene: True, "the pan")
        window.keys("space")
        window.wait_until_it_renders(window.unsaved, *QUICK, output="after.png")


def test_a_zoom_and_a_turn_scale_and_rotate_the_last_picture(display):
    def shows(picture):
        middle = np.s_[200:-200, 300:-300]
        eventually(lambda: np.abs(window.picture() - np.asarray(picture))[middle].mean() < 2.5, "the last picture")

    run("render", "green", *QUICK, *AS_SHOWN, "-o", "before.png")
    zoomed = Image.open("before.png").resize((935, 685), Image.BILINEAR, (93.4, 68.4, 841.4, 616.4))
    with viewer(display, *QUICK) as window:
        window.wait_until_it_shows("before.png")
        window.do(["key", "space"], ["mousemove", *window.in_picture(0, 0)], ["click", 4])
        shows(zoomed)
        window.drag(window.in_picture(300, 0), window.in_picture(200, 200), window.in_picture(0, 300), button=3)
        # The picture's middle is half a pixel from the hand's.
        shows(zoomed.rotate(-90.19, Image.BILINEAR))


@pytest.mark.parametrize("curve", ["power", "log-counts"])
def test_a_preview_of_another_fractal_takes_the_pictures_place_and_is_as_bright(display, curve):
    words = ["green", *QUICK, "--set", f"tone.curve={curve}"]
    with viewer(display, *words) as window:
        window.wait_until_it_renders(*words, output="before.png")
        before = window.picture()
        window.do(["key", "space"], ["keydown", "ctrl"])
        # It takes a few previews to find the size that a busy machine can fill.
        window.drag(*(window.in_picture(right, 0) for right in [0, *[2, 1] * 3]))
        window.do(["keyup", "ctrl"])
        eventually(lambda: np.abs(window.picture() - before).mean() > 2, "the preview")
        # The large pixels of a busy machine flatten the peaks that set white.
        assert 0.9 < window.picture().mean() / before.mean() < 1.2


def test_one_key_flies_to_a_small_buddha_and_one_undo_comes_back(display):
    with viewer(display, "buddhabrot", *QUICK, "--center", "0.00004102+1.00001371i", "--span", 1e-6, "--iterations", 300) as window:
        window.keys("b")
        view = window.wait_for_scene(lambda scene: True, "the flight end")
        assert abs(center_of(view) - (0.00004102277125 + 1.0000137141954j)) < 5e-10 and view["view"]["span"] == pytest.approx(9.6e-9, rel=0.03)
        window.wait_until_it_renders(window.unsaved, *QUICK, output="after.png")
        window.keys("ctrl+z", "ctrl+s")
        window.save_as("back.toml")
        assert tomllib.loads(Path("back.toml").read_text(encoding="utf-8"))["view"]["span"] == 1e-6
