"""Each kind of control, in the real window. The places are those of a window of 1280 by 720."""
import tomllib
from pathlib import Path

import numpy as np
import pytest
from conftest import eventually, ffprobe, run, same
from window import AS_SHOWN, FIRST_SLIDER, QUICK, STATUS_LINE, center_of, viewer

KEY_OF_P = (118, 146)
LATER_ON_THE_RULER = (900, 535)


def keys_of(scene, target):
    tracks = scene["animation"].get("track", [])
    return next((track["keys"] for track in tracks if track["target"] == target), [])


def test_two_keys_make_the_video_that_animate_makes_and_can_be_moved_eased_and_deleted(display):
    def wait_for_keys(condition, what):
        return keys_of(window.wait_for_scene(lambda scene: condition(keys_of(scene, "coefficients.p")), what), "coefficients.p")

    with viewer(display, "green", *QUICK, "--samples", "50k", "--size", "160x90", "--set", "animation.duration=1") as window:
        window.do(["key", "t"])
        window.click(KEY_OF_P)
        window.click(LATER_ON_THE_RULER)
        window.drag(FIRST_SLIDER, (190, 146))
        first, second = wait_for_keys(lambda keys: len(keys) == 2, "two keys")
        assert (first["time"], first["value"], second["time"]) == (0, 0.3, 0.5) and second["value"] > 1

        window.drag((890, 558), (950, 558), (1104, 558))
        window.click((612, 665))
        wait_for_keys(lambda keys: (keys[1]["time"], keys[1]["ease"]) == (0.8, "linear"), "the key move and ease")
        window.do(["key", "ctrl+r"], ["key", "Return"])
        window.choose_file("recorded")
        eventually(Path("recorded.mp4").exists, "the video")
        run("animate", window.unsaved, "--backend", "cpu", "-o", "wanted.mp4")
        assert ffprobe("recorded.mp4") == "160 90 30" and same("recorded.mp4", "wanted.mp4")

        window.click((730, 665))
        wait_for_keys(lambda keys: len(keys) == 1, "the key go")
        window.do(["key", "ctrl+z"])
        wait_for_keys(lambda keys: len(keys) == 2, "the key come back")


def test_a_click_adds_a_spin_that_plays_and_moves_are_recorded(display):
    with viewer(display, *QUICK, "--set", "animation.duration=600") as window:
        window.do(["key", "t"])
        window.click((555, 510))
        scene = window.wait_for_scene(lambda scene: "spin" in scene["animation"], "the spin")
        assert scene["animation"]["spin"][0]["targets"] == [f"coefficients.{name}" for name in "pqr"]
        window.click((463, 510))
        window.drag((800, 200), (820, 210), (860, 240), (900, 250))
        window.wait_for_scene(lambda scene: len({key["value"] for key in keys_of(scene, "view.center")}) > 3, "the recorded pan")


def test_a_checkpoint_opens_goes_on_guards_its_counts_and_is_saved(display):
    run("render", "green", *QUICK, *AS_SHOWN, "--samples", "300k", "-o", "a.gbh")
    run("render", "green", *QUICK, *AS_SHOWN, "-o", "wanted.gbh", "-o", "wanted.png")
    with viewer(display, "a.gbh", *QUICK) as window:
        window.wait_until_it_shows("wanted.png")
        window.drag(FIRST_SLIDER, (190, 146))
        window.do(["key", "Escape"])
        window.wait_until_it_shows("wanted.png")
        window.do(["key", "ctrl+p"])
        window.choose_file("b.gbh")
        eventually(Path("b.gbh").exists, "the checkpoint")
    assert same("b.gbh", "wanted.gbh")


def test_mute_solo_and_another_back_end_show_what_render_draws(display):
    def shows(*words):
        run("render", "green", *QUICK, "--samples", "100k", *AS_SHOWN, *words, "-o", "a.png")
        window.do(["mousemove", *STATUS_LINE])
        window.wait_until_it_shows("a.png")

    with viewer(display, *QUICK, "--samples", "100k") as window:
        window.click((253, 246))
        shows("--set", "channel.0.gain=0")
        window.click((301, 292))
        only_green = ["--set", "channel.0.gain=0", "--set", "channel.2.gain=0"]
        shows(*only_green)
        before = window.screen()
        window.click((60, 703))
        eventually(lambda: np.abs(window.screen() - before)[600:680, 70:130].mean() > 3, "a tap open the menu")
        window.click((90, 700))
        shows(*only_green, "--backend", "reference")


def test_the_histograms_marks_and_the_pad_follow_the_hand(display):
    with viewer(display, *QUICK) as window:
        window.drag((244, 503), (218, 503))
        window.wait_for_scene(lambda scene: scene["tone"]["exposure"] == pytest.approx(1, abs=0.1), "a stop more")
        window.drag((16, 503), (90, 503))
        window.wait_for_scene(lambda scene: scene["tone"]["black"] == pytest.approx(1 / 32, rel=0.2), "the black point")
        window.click((312, 146))
        window.drag((190, 270), (167, 225))
        window.wait_for_scene(lambda scene: complex(str(scene["coefficients"]["p"]).replace("i", "j")).imag > 0.3, "p rise")


def test_a_box_zooms_and_other_drags_rotate_and_tilt_until_home(display):
    with viewer(display, "buddhabrot", *QUICK, "--set", "view=") as window:
        window.do(["keydown", "shift"])
        window.drag((812, 342), (900, 400), (983, 513))
        window.do(["keyup", "shift"])
        scene = window.wait_for_scene(lambda scene: scene["view"]["span"] == pytest.approx(1, rel=0.02), "the box")
        assert center_of(scene) == pytest.approx(0.5 - 0.5j, abs=0.02)
        window.drag((1012, 342), (950, 480), (812, 542), button=3)
        window.wait_for_scene(lambda scene: scene["view"]["rotation"] == pytest.approx(90, abs=1), "the turn")
        window.do(["keydown", "ctrl"])
        window.drag((800, 300), (900, 350))
        window.do(["keyup", "ctrl"])
        window.wait_for_scene(lambda scene: scene["view"]["tilt"]["zr_cr"] != 0 != scene["view"]["tilt"]["zi_ci"], "the tilt")
        window.do(["key", "Home"])
        eventually(lambda: not window.unsaved.exists(), "the view as it was opened")


def test_the_gallery_recent_files_stops_and_variations_change_the_scene(display):
    Path("ranges.toml").write_text("mode = 'escape-time'\nescape_time = { coloring = 'ranges', max_iterations = 50 }")
    run("render", "ranges.toml", *AS_SHOWN, "--backend", "cpu", "-o", "ranges.png")
    run("render", "burning-ship", *AS_SHOWN, "--backend", "cpu", "-o", "ship.png")
    with viewer(display, "ranges.toml", "--backend", "cpu") as window:
        window.do(["key", "g"])
        window.click((705, 140))
        window.wait_until_it_shows("ship.png")
        for place in [(24, 10), (70, 79), (340, 79)]:
            window.click(place)
        window.wait_until_it_shows("ranges.png")
        window.click((165, 327))
        window.wait_for_scene(lambda scene: [stop["iterations"] for stop in scene["escape_time"]["stops"]] == [0, 1000, 2001], "a new stop")
    Path("config/greenbrot", window.unsaved.name).unlink()
    green = tomllib.loads(run("scene", "green").stdout)["coefficients"]
    with viewer(display, *QUICK) as window:
        window.do(["key", "v"])
        window.click((450, 210))
        window.do(["key", "Escape"])
        varied = window.wait_for_scene(lambda scene: True, "a variation")["coefficients"]
        assert varied != green and varied == pytest.approx(green, abs=2)
