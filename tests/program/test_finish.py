"""Spectra and the finish, in the files that other programs read."""
from pathlib import Path

import numpy as np
import pytest
from conftest import SMALL, eventually, run, same, scene_of, settings
from PIL import Image
from window import QUICK, viewer


def pixels(name):
    return np.asarray(Image.open(name)).astype(float)


PAPER = settings("tone.blend=ink", "tone.background=#f0e8d0", "tone.glow=0.2", "tone.dither=true")


def test_a_transparent_png_over_its_background_is_the_opaque_one():
    run("render", "green", *SMALL, *PAPER, "-o", "opaque.png")
    run("render", "green", *SMALL, *PAPER, "--set", "image.transparent=true", "-o", "clear.png")
    clear = pixels("clear.png")
    alpha = clear[:, :, 3:] / 255
    assert alpha.min() == 0 and alpha.max() > 0.8
    assert np.abs(clear[:, :, :3] * alpha + np.array([0xF0, 0xE8, 0xD0]) * (1 - alpha) - pixels("opaque.png")).max() <= 0.5


def test_a_video_is_made_again_from_transparent_frames():
    words = ["animate", "green-spin", *SMALL, *PAPER, "--set", "image.transparent=true", "--frames", "0-2", "-o", "%d.png"]
    run(*words, "-o", "a.gif")
    assert "(3 kept)" in run(*words, "--resume", "-o", "b.gif").stderr
    assert np.abs(np.asarray(Image.open("a.gif").convert("RGB")).astype(int) - np.asarray(Image.open("b.gif").convert("RGB"))).mean() < 1


def test_png_and_jpeg_hold_the_dpi():
    run("render", *SMALL, "--set", "image.dpi=300", "-o", "a.png", "-o", "a.jpg")
    run("render", *SMALL, "-o", "none.png")
    assert Image.open("a.png").info["dpi"] == pytest.approx((300, 300), abs=0.01)
    assert Image.open("a.jpg").info["dpi"] == (300, 300)
    assert "dpi" not in Image.open("none.png").info


def test_sixteen_bits_are_not_dithered():
    for name, dither in ("a.png", "true"), ("b.png", "false"):
        run("render", *SMALL, "--set", f"tone.dither={dither}", "--depth", 16, "-o", name)
    assert np.array_equal(pixels("a.png"), pixels("b.png"))


def test_supersampling_keeps_the_size_and_meaning_of_densities():
    words = ["render", *SMALL, "--set", "sampling.method=uniform"]
    run(*words, "-o", "plain.npy")
    run(*words, "--set", "image.supersample=3", "-o", "fine.npy", "-o", "fine.png")
    plain, fine = np.load("plain.npy"), np.load("fine.npy")
    assert pixels("fine.png").shape == (67, 101, 3) and np.abs(fine - plain).sum() < 1e-3 * plain.sum()


@pytest.mark.parametrize("view", [[], ["--center", "-0.1+0.85i", "--span", 0.001]])
def test_a_supersampled_spectrum_goes_on_from_its_checkpoint_merges_and_is_recoloured(view):
    words = ["render", "nebulabrot", *SMALL, "--iterations", 100, *view, *settings("spectrum.by=turn", "image.supersample=2")]
    run(*words, "--samples", "300k", "-o", "whole.npy")
    run(*words, "-o", "a.gbh", "-o", "a.npy")
    run("render", "a.gbh", "--samples", "300k", "--backend", "cpu", "-o", "continued.npy")
    assert same("whole.npy", "continued.npy") and np.load("whole.npy").shape == (67, 101, 8)
    run(*words, "--seed", 2, "-o", "b.gbh", "-o", "b.npy")
    run("merge", "a.gbh", "b.gbh", "-o", "both.gbh", "-o", "both.npy")
    both, first, second = (np.load(f"{name}.npy").sum((0, 1)) for name in ["both", "a", "b"])
    assert both == pytest.approx((first + second) / 2, rel=0.001, abs=0)
    run("render", "both.gbh", "--denoise", *PAPER, "--set", "spectrum.palette=viridis", "-o", "a.png")
    assert pixels("a.png").std() > 10
    assert "spectrum.by" in run("render", "a.gbh", "--set", "spectrum.by=step", "-o", "b.png", status=2).stderr


def test_ink_on_black_is_explained():
    assert 'tone.background = "white"' in run("render", *SMALL, "--set", "tone.blend=ink", "-o", "a.png").stderr


def test_a_look_and_a_dragged_stop_show_as_render_draws_them(display):
    with viewer(display, "buddhabrot", *QUICK, *settings("spectrum.by=direction", "image.supersample=2")) as window:
        window.click("tab/Colour")
        window.click("look/Dusk")
        window.slide("spectrum.palette/gradient", 0.5, 0.55, 0.8)
        scene = window.wait_for_scene(lambda scene: isinstance(scene["spectrum"]["palette"], list), "the stops")
        places = [stop["at"] for stop in scene["spectrum"]["palette"]]
        assert scene["tone"]["blend"] == "light" and len(places) == 9 and places == sorted(places)
        assert any(abs(place - 0.81) < 0.02 for place in places)
        window.leave_the_picture()
        window.wait_until_it_renders(window.unsaved.rename("mine.toml"), "--backend", "cpu", output="a.png")


def test_export_offers_paper_and_variations_offer_colours(display):
    with viewer(display, "buddhabrot", *QUICK) as window:
        window.keys("ctrl+e")
        for name in "paper", "A5", "150", "Turn":
            window.click(name)
        window.click("Choose a file...")
        window.choose_file("a.png")
        window.wait_for_scene(lambda scene: scene["image"]["dpi"] == 150, "the paper")
        window.keys("v")
        window.click("variation 0")
        window.keys("Escape")
        scene = window.wait_for_scene(lambda scene: scene["tone"]["palette"], "other colours")
        assert scene["view"] == scene_of("buddhabrot")["view"]
        eventually(lambda: Path("a.png").exists(), "the export")
    assert Image.open("a.png").size == (1240, 874) and round(Image.open("a.png").info["dpi"][0]) == 150
