import json
import os
import subprocess
import tomllib
from pathlib import Path

import numpy as np
import pytest
from conftest import EMULATED, eventually, program_for, run, virtual_screen
from PIL import Image
from window import AS_SHOWN, QUICK, center_of, viewer


def test_dragging_a_coefficient_changes_the_picture_to_what_render_draws_and_is_one_step_to_undo(display):
    run("render", "green", *QUICK, *AS_SHOWN, "-o", "before.png")
    with viewer(display, *QUICK) as window:
        window.wait_until_it_shows("before.png")
        before = window.picture()
        window.slide("coefficients.p/real", 0.1, 1, 2)
        window.wait_for_scene(lambda scene: scene["coefficients"]["p"] > 1, "p grow")
        window.wait_until_it_renders(window.unsaved, *QUICK, output="after.png")
        assert np.abs(window.picture() - before).mean() > 3

        window.keys("ctrl+p")
        window.save_as("shown", "shown.png")
        assert Path("shown.png").read_bytes() == Path("after.png").read_bytes()

        window.keys("ctrl+z")
        window.wait_until_it_shows("before.png")
        window.keys("ctrl+q")
        assert window.child.wait(60) == 0


@pytest.mark.parametrize("scale", [1, 1.5, 2])
def test_the_picture_fills_a_scaled_window_and_follows_the_mouse(scale):
    width, height = int(1280 * scale), int(720 * scale)
    with virtual_screen(f"{width}x{height}") as display:
        subprocess.run(["xprop", "-display", display, "-root", "-f", "RESOURCE_MANAGER", "8s", "-set", "RESOURCE_MANAGER",
                        f"Xft.dpi: {int(96 * scale)}"], check=True)
        words = ["mandelbrot", "--backend", "cpu", "--set", "view=", "--set", "escape_time=", "--iterations", 20]
        with viewer(display, *words, area=(0, 0, width, height)) as window:
            window.keys("Tab")
            run("render", *words, "--size", f"{width}x{height}", "-o", "a.png")
            window.wait_until_it_shows("a.png")
            window.drag(window.in_picture(0, 0), window.in_picture(height // 8, height // 20))
            window.wait_for_scene(lambda scene: center_of(scene) == pytest.approx(-0.5 + 0.2j), "the pan")
            window.do(["mousemove", *window.in_picture(height // 4, 0)], ["click", 4])
            scene = window.wait_for_scene(lambda scene: scene["view"]["span"] == pytest.approx(3.2), "the zoom")
            assert center_of(scene) + 0.8 == pytest.approx(0.5 + 0.2j)


def test_a_wrong_formula_keeps_the_picture_until_it_is_mended(display):
    run("render", "buddhabrot", *QUICK, *AS_SHOWN, "-o", "before.png")
    with viewer(display, "buddhabrot", *QUICK) as window:
        window.click("orbit.formula", 0.9)
        window.do(["type", "*"])
        window.wait_until_it_shows("before.png")
        window.do(["type", "k"], ["key", "Return"])
        scene = window.wait_for_scene(lambda scene: scene["orbit"]["formula"] == "z^2 + c*k", "the fixed formula")
        assert scene["coefficients"] == {"k": 1}


def test_opening_survives_a_bad_file_and_an_empty_view_and_an_export_is_what_render_writes(display):
    Path("bad.toml").write_text("tone.gama = 1")
    Path("empty.toml").write_text("view.center = 100\nsampling.samples = 1e5")
    Path("good é.toml").write_text("image = { width = 300, height = 200 }\nsampling.samples = 1e6\norbit.skip = 1", encoding="utf-8")
    run("render", "good é.toml", *QUICK, *AS_SHOWN, "-o", "shown.png")
    run("render", "good é.toml", *QUICK, "-o", "wanted.png")
    with viewer(display, "empty.toml", "--backend", "cpu") as window:
        eventually(lambda: "no orbit passes through the view" in window.fact("advice"), "the warning")
        eventually(window.rests, "it finish")
        assert window.picture()[:500].max() == 0
        Path("good.toml").symlink_to("good é.toml")
        window.keys("ctrl+o")
        window.choose_file("bad.toml")
        assert "tone.gamma" in window.fact("problem")
        window.choose_file("good.toml")
        window.wait_until_it_shows("shown.png")
        window.begin_export("shown.png")
        window.find("Replace it")
        assert Image.open("shown.png").size == (935, 685), "Enter must not replace a file"
        window.click("file name")
        window.keys("ctrl+a")
        window.save_as("export.png")
    assert Path("export.png").read_bytes() == Path("wanted.png").read_bytes()
    assert Path("config/greenbrot/recent.txt").read_text(encoding="utf-8").splitlines()[0].endswith("good.toml")


def test_unsaved_work_is_asked_about_and_offered_again_after_a_crash(display):
    with viewer(display, *QUICK) as window:
        window.pan()
        edited = window.wait_for_scene(lambda scene: True, "the pan")
        window.keys("ctrl+q")
        assert window.fact("dialog") == "Unsaved changes"
    with viewer(display, *QUICK) as window:
        window.click("Open it")
        window.wait_for_scene(lambda scene: scene == edited, "the recovered scene")
        window.keys("ctrl+s")
        window.choose_file("kept")
        window.keys("ctrl+q")
        assert window.child.wait(60) == 0
    assert tomllib.loads(Path("kept.toml").read_text(encoding="utf-8")) == edited
    assert sorted(os.listdir("config/greenbrot")) == ["recent.txt", "window.txt"]


def test_a_copied_scene_pastes_back(display):
    with viewer(display, *QUICK) as window:
        window.keys("ctrl+c")
        window.pan()
        window.wait_for_scene(lambda scene: True, "the pan")
        window.keys("ctrl+v")
        eventually(lambda: not window.unsaved.exists(), "the scene as it was opened")


def test_it_rests_when_paused_and_answers_at_ten_million_iterations(display):
    with viewer(display, "buddhabrot", "--iterations", "1e7", "--samples", "1e15", "--backend", "cpu") as window:
        window.pan()
        window.wait_for_scene(lambda scene: True, "the pan")
        eventually(lambda: not window.rests(), "it work")
        window.keys("space")
        eventually(window.rests, "it rest")


def test_the_scripted_drag_gives_its_figures(display):
    result = run("bench", "--viewer", "--json", "--time", 1.5, "--backend", "cpu", env={"DISPLAY": display})
    figures = json.loads(result.stdout)
    assert figures["frames_per_second"] > 0 and 0 < figures["median_ms"] <= figures["p95_ms"]
    assert len(figures["gestures"]) == 7
    for gesture in figures["gestures"]:
        assert gesture["samples_per_preview"] > 0 and 0 < gesture["error"] < 0.5


@pytest.mark.parametrize("settings", [
    ["mode=escape-time", "escape_time.supersample=2", "tone.curve=log"],
    ["mode=anti-buddhabrot", "tone.curve=equalize", "tone.palette=ember", "view.tilt.zr_cr=30"],
    ["tone.curve=log-counts", "orbit.formula=z^2.5+c"],
])
def test_the_window_and_render_agree_in_every_mode(display, settings):
    words = ["green", *QUICK, "--iterations", 30, *(word for setting in settings for word in ("--set", setting))]
    with viewer(display, *words) as window:
        window.wait_until_it_renders(*words)


OLD_OPENGL = {"MESA_GL_VERSION_OVERRIDE": "3.3", "MESA_GLSL_VERSION_OVERRIDE": "330"}


@pytest.mark.parametrize(("backend", "words"), [
    ("cuda", ["green"]),
    ("cpu", ["spectrum-mask", "--set", "image.supersample=2", "--set", "tone.glow=0.3", "--set", "tone.dither=true"]),
    ("cpu", ["ink-buddha", "--set", "tone.curve=equalize"]),
    ("cpu", ["relief-spiral"]),
])
def test_opengl_3_3_shows_the_same_picture(display, backend, words):
    words = [*words, "--samples", "100k", "--backend", backend]
    run("render", *words, *AS_SHOWN, "-o", "a.png", program=program_for(backend))
    assert "4.3" in run("render", "green", "--backend", "gl", "-o", "b.png", env=OLD_OPENGL, status=1).stderr
    with viewer(display, *words, program=program_for(backend), env=OLD_OPENGL) as window:
        window.wait_until_it_shows("a.png")


def test_a_copied_link_is_the_commands_and_opens_the_scene(display):
    link = run("scene", "green", "--samples", "1M", "--link", "https://someone.example/page/#old").stdout.strip()
    assert link.startswith("https://someone.example/page/#1")
    assert run("scene", link).stdout == run("scene", "green", "--samples", "1M").stdout
    with viewer(display, link, "--backend", "cpu", env={"GREENBROT_PAGE": "https://someone.example/page/"}) as window:
        window.click("Edit")
        window.click("Copy link")
        window.pan()
        window.wait_for_scene(lambda scene: True, "the pan")
        window.keys("ctrl+v")
        eventually(lambda: not window.unsaved.exists(), "the scene as it was opened")


@pytest.mark.parametrize("backend, faults, notes", [("cuda", "devices=1", 0), ("cuda", "fail-interop=1", 1), ("gl", "devices=0", 0)])
def test_a_gpus_picture_reaches_the_window_with_or_without_interop(display, backend, faults, notes):
    words = ["green", "--samples", "100k", "--backend", backend]
    with viewer(display, *words, program=program_for(backend), env={"STAND_IN_CUDA": faults}) as window:
        window.wait_until_it_renders(*words, program=program_for(backend))
    assert Path("log.txt").read_text().count("copied through main memory") == notes


def test_an_export_survives_a_failed_card_with_what_it_had_fetched(display):
    words = ["--size", "64x64", "--samples", "1e15", "--noise", "100", "--backend", "cuda"]
    with viewer(display, *words, program=EMULATED, env={"STAND_IN_CUDA": "fail-when-there-is=broken"}) as window:
        window.keys("space")
        window.begin_export("a.gbh")
        # The first fetch comes after a second of tracing, long before the first checkpoint.
        start = window.seconds_worked()
        eventually(lambda: window.seconds_worked() > start + 4, "the export work")
        Path("broken").touch()
        eventually(lambda: "fetched before, in " in window.fact("message"), "the rescue")
    run("render", "a.gbh", "--samples", 1, "--backend", "cpu", "-o", "a.npy")
    run("render", "green", "--size", "64x64", *QUICK, "-o", "wanted.npy")
    assert np.load("a.npy").sum() == pytest.approx(np.load("wanted.npy").sum(), rel=0.05)
