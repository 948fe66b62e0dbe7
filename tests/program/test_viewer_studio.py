"""The window as a whole: its dialogs, what it remembers, and the lesson."""
import os
from pathlib import Path

import numpy as np
import pytest
from conftest import eventually, ffprobe, run, scene_of
from PIL import Image
from window import AS_SHOWN, QUICK, viewer


def test_an_export_has_grades_with_times_and_leaves_the_windows_samples_alone(display):
    with viewer(display, *QUICK, "--size", "200x100") as window:
        window.click("Export")
        window.type_into("image.width", "300")
        window.click("Cancel")
        window.click("Export")
        times = [float(eventually(lambda grade=grade: window.fact(f"seconds for {grade}"), "an estimate")) for grade in ("Draft", "Good", "Final")]
        assert times == sorted(times) and times[-1] > 0
        window.click("Draft")
        window.click("Choose a file...")
        window.save_as("a.png")
        assert not window.unsaved.exists()
    scene = scene_of("a.png")
    assert (scene["image"]["width"], scene["sampling"]["samples"], scene["tone"]["denoise"]) == (200, 160_000, 1)


def test_a_recording_is_of_a_modest_size_and_a_cancelled_one_names_no_file(display):
    with viewer(display, "green-spin", *QUICK, "--size", "3840x2160", "--set", "animation.duration=0.1", "--samples", "1e15") as window:
        window.begin_export("never.mp4", "ctrl+r")
        window.click("cancel the export")
        eventually(lambda: window.fact("message") == "Stopped; nothing was written", "the export stop")
        assert sorted(os.listdir()) == ["config", "log.txt"]
        window.begin_export("a.mp4", "ctrl+r", "Draft")
        eventually(lambda: "Recorded" in window.fact("message"), "the video")
    assert ffprobe("a.mp4") == "1280 720 3"


def test_sizes_are_remembered_and_the_main_actions_stay_in_sight(display):
    with viewer(display, *QUICK) as window:
        window.click("Animate")
        window.drag(window.find("panel's edge"), (400, 300), (447, 300))
        window.drag(window.find("timeline's edge"), (800, 450), (800, 388))
        assert window.box("picture") == pytest.approx((450, 0, 1280, 385), abs=1)
        window.keys("ctrl+plus", "ctrl+plus")
        shown = window.box("picture")
        assert shown[0] == pytest.approx(600, abs=2)
        window.click("tab/Colour")
        window.do(["mousemove", *window.find("spectrum.by")], ["click", "--repeat", 20, "--delay", 1, 5])
        assert {"Finish", "Export", "tab/Shape"} <= set(window.control_map())
        eventually(lambda: "text_scale 1.3" in Path("config/greenbrot/window.txt").read_text(), "it remember")
    with viewer(display, *QUICK) as window:
        window.click("Animate")
        assert window.box("picture") == shown


def test_a_swatch_opens_the_picker_both_limits_are_in_sight_and_escape_closes_each_thing(display):
    with viewer(display, *QUICK) as window:
        window.type_into("channel.2.min_iterations", "5")
        window.click("channel.1.color")
        window.do(["mousemove", *window.find("channel.1.color/picker", 0.05, 0.05)], ["mousedown", 1], ["mouseup", 1])
        scene = window.wait_for_scene(lambda scene: int(scene["channel"][1]["color"][1:3], 16) > 200, "a pale colour")
        assert scene["channel"][2]["min_iterations"] == 5
        for opener, inside in [(None, "channel.1.color/picker"), ("File", "Quit"), ("fractal", "fractal/Newton"), ("Gallery", "green"),
                               ("Variations", "Back"), ("Export", "Cancel")]:
            if opener:
                window.click(opener)
            window.find(inside)
            window.keys("Escape")
            assert inside not in window.control_map()


def test_variations_leave_the_picture_in_sight_and_go_back(display):
    with viewer(display, *QUICK) as window:
        window.click("Variations")
        left, _, right, _ = window.box("variation 5")
        assert right - left > 200 and right < window.box("picture")[0]
        window.click("variation 5")
        first = window.wait_for_scene(bool, "a variation")
        window.click("variation 2")
        window.wait_for_scene(lambda scene: scene != first, "another")
        window.click("Back")
        window.wait_for_scene(lambda scene: scene == first, "the first again")
        window.click("Back")
        eventually(lambda: not window.unsaved.exists(), "the scene as it was opened")


def test_the_gallery_has_its_pictures_at_once(display):
    with viewer(display, *QUICK) as window:
        window.click("Gallery")
        tile = Image.fromarray(window.screen(tuple(map(int, window.box("spectrum-mask")))).astype(np.uint8))
        wanted = Image.open(Path(__file__).parents[2] / "scenes/thumbnails/spectrum-mask.jpg")
        assert np.abs(np.asarray(tile.resize((20, 16)), int) - np.asarray(wanted.resize((20, 16)))).mean() < 4


def test_a_first_start_points_to_the_lesson_which_ends_in_the_true_picture(display):
    run("render", "buddhabrot", *QUICK, *AS_SHOWN, "--center", 0, "--span", 2.3 * 2, "--set", "orbit.escape_radius=2", "-o", "wanted.png")
    with viewer(display, "buddhabrot", *QUICK, "--set", "orbit.escape_radius=2", is_first_start=True) as window:
        window.click("welcome/Colour it")
        window.find("tone.exposure")
        window.click("welcome/See why")
        eventually(lambda: int(window.fact("lesson's points")) >= 2, "points pile up")
        window.click("lesson/Pause")
        window.click("lesson/Restart")
        window.click("lesson/Step")
        window.do(["mousemove", *window.find("lesson/Restart")], ["key", "Right"])
        assert (window.fact("lesson's points"), window.fact("lesson's step")) == ("0", "2")
        window.click("lesson/axes")
        window.slide("lesson/speed", 0.9, 1.1)
        window.wait_until_it_shows("wanted.png")
        window.click("lesson/Done")
        assert not window.unsaved.exists()
    with viewer(display, *QUICK, is_first_start=True) as window:
        assert "welcome/Got it" not in window.control_map()
