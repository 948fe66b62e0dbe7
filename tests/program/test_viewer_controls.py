"""Each kind of control, in the real window."""
from pathlib import Path

import pytest
from conftest import eventually, ffprobe, run, same, scene_of
from window import AS_SHOWN, QUICK, center_of, keys_of, viewer


def test_two_keys_make_the_video_that_animate_makes_and_can_be_moved_eased_and_deleted(display):
    def wait_for_keys(condition, what):
        return keys_of(window.wait_for_scene(lambda scene: condition(keys_of(scene, "coefficients.p")), what), "coefficients.p")

    with viewer(display, "green", *QUICK, "--samples", "50k", "--size", "160x90", "--set", "animation.duration=1") as window:
        window.keys("t")
        window.click("coefficients.p/keyframe")
        window.click("ruler/lane")
        window.slide("coefficients.p/real", 0.1, 2)
        first, second = wait_for_keys(lambda keys: len(keys) == 2, "two keys")
        assert (first["time"], first["value"], second["time"]) == (0, 0.3, 0.5) and second["value"] > 1

        height = window.find("row 0/keyframe 1")[1]
        window.drag(*((window.find("row 0/lane", share)[0], height) for share in (0.5, 0.6, 0.795)))
        window.click("linear")
        wait_for_keys(lambda keys: (keys[1]["time"], keys[1]["ease"]) == (0.8, "linear"), "the key move and ease")
        window.begin_export("recorded", "ctrl+r")
        eventually(Path("recorded.mp4").exists, "the video")
        run("animate", window.unsaved, "--backend", "cpu", "-o", "wanted.mp4")
        assert ffprobe("recorded.mp4") == "160 90 30" and same("recorded.mp4", "wanted.mp4")

        window.click("Delete")
        wait_for_keys(lambda keys: len(keys) == 1, "the key go")
        window.keys("ctrl+z")
        wait_for_keys(lambda keys: len(keys) == 2, "the key come back")


def test_a_click_adds_a_spin_that_plays_and_moves_are_recorded(display):
    with viewer(display, *QUICK, "--set", "animation.duration=600") as window:
        window.keys("t")
        window.click("Add a spin")
        scene = window.wait_for_scene(lambda scene: "spin" in scene["animation"], "the spin")
        assert scene["animation"]["spin"][0]["targets"] == [f"coefficients.{name}" for name in "pqr"]
        window.click("Record my moves")
        window.do(["mousemove", *window.in_picture(0, 0)], ["mousedown", 1])
        for step in range(1, 5):
            # Moves within one frame of the animation would share a keyframe.
            began = float(window.fact("playhead"))
            eventually(lambda: float(window.fact("playhead")) > began + 0.1, "it play on")
            window.do(["mousemove", *window.in_picture(20 * step, 10 * step)])
        window.do(["mouseup", 1])
        window.wait_for_scene(lambda scene: len({key["value"] for key in keys_of(scene, "view.center")}) > 3, "the recorded pan")


def test_a_checkpoint_opens_goes_on_guards_its_counts_and_is_saved(display):
    run("render", "green", *QUICK, *AS_SHOWN, "--samples", "300k", "-o", "a.gbh")
    run("render", "green", *QUICK, *AS_SHOWN, "-o", "wanted.gbh", "-o", "wanted.png")
    with viewer(display, "a.gbh", *QUICK) as window:
        window.wait_until_it_shows("wanted.png")
        window.slide("coefficients.p/real", 0.1, 2)
        window.keys("Escape")
        window.wait_until_it_shows("wanted.png")
        window.keys("ctrl+p")
        window.save_as("b.gbh")
    assert same("b.gbh", "wanted.gbh")


def test_mute_solo_and_another_back_end_show_what_render_draws(display):
    def shows(*words):
        run("render", "green", *QUICK, "--samples", "100k", *AS_SHOWN, *words, "-o", "a.png")
        window.leave_the_picture()
        window.wait_until_it_shows("a.png")

    with viewer(display, *QUICK, "--samples", "100k") as window:
        window.click("tab/Colour")
        window.click("channel.0/Mute")
        shows("--set", "channel.0.gain=0")
        window.click("channel.1/Solo")
        only_green = ["--set", "channel.0.gain=0", "--set", "channel.2.gain=0"]
        shows(*only_green)
        window.do(["mousemove", *window.find("backend")], ["click", 1])
        window.click("backend/reference")
        shows(*only_green, "--backend", "reference")


def test_the_histograms_marks_and_the_pad_follow_the_hand(display):
    with viewer(display, *QUICK) as window:
        window.click("tab/Colour")
        window.slide("histogram", 9 / 12, 8 / 12)
        window.wait_for_scene(lambda scene: scene["tone"]["exposure"] == pytest.approx(1, abs=0.1), "a stop more")
        window.slide("histogram", 0.01, 3 / 12)
        window.wait_for_scene(lambda scene: scene["tone"]["black"] == pytest.approx(1 / 32, rel=0.2), "the black point")
        window.click("tab/Shape")
        window.click("coefficients.p/open pad")
        window.drag(window.find("coefficients.p/pad"), window.find("coefficients.p/pad", 0.4, 0.1))
        window.wait_for_scene(lambda scene: complex(str(scene["coefficients"]["p"]).replace("i", "j")).imag > 0.2, "p rise")


@pytest.mark.parametrize(("span", "step"), [(3, 0.005), (0.02, 0.00005)])
def test_a_coefficient_moves_finely_and_finer_with_shift_and_the_arrows_nudge(display, span, step):
    def wait_for(pixels):
        window.wait_for_scene(lambda scene: scene["coefficients"]["p"] == pytest.approx(0.3 + step * pixels, abs=step / 100), f"{pixels} steps")

    with viewer(display, "green", *QUICK, "--span", span) as window:
        x, y = window.find("coefficients.p/real")
        window.drag((x, y), (x + 10, y))
        wait_for(10)
        window.do(["keydown", "shift"])
        window.drag((x, y), (x - 20, y))
        window.do(["keyup", "shift"])
        wait_for(8)
        window.keys("Right", "Right", "Down")
        wait_for(9)
        window.do(["mousemove", *window.find("channel.0.max_iterations")])
        before = window.wait_for_scene(bool, "the scene")["channel"][0]["max_iterations"]
        window.keys("Right")
        window.wait_for_scene(lambda scene: before < scene["channel"][0]["max_iterations"] < 1.2 * before, "a nudged limit")
        window.do(["mousemove", x, y], ["keydown", "ctrl"], ["mousedown", 1], ["mouseup", 1], ["keyup", "ctrl"], ["type", "7.25"], ["key", "Return"])
        window.wait_for_scene(lambda scene: scene["coefficients"]["p"] == 7.25, "the typed value")


def test_a_box_zooms_and_other_drags_rotate_and_tilt_until_home(display):
    with viewer(display, "buddhabrot", *QUICK, "--set", "view=") as window:
        window.do(["keydown", "shift"])
        window.drag(window.in_picture(0, 0), window.in_picture(88, 58), window.in_picture(171, 171))
        window.do(["keyup", "shift"])
        scene = window.wait_for_scene(lambda scene: scene["view"]["span"] == pytest.approx(1, rel=0.02), "the box")
        assert center_of(scene) == pytest.approx(0.5 - 0.5j, abs=0.02)
        window.drag(window.in_picture(200, 0), window.in_picture(138, 138), window.in_picture(0, 200), button=3)
        window.wait_for_scene(lambda scene: scene["view"]["rotation"] == pytest.approx(90, abs=1), "the turn")
        window.do(["keydown", "ctrl"])
        window.pan()
        window.do(["keyup", "ctrl"])
        window.wait_for_scene(lambda scene: scene["view"]["tilt"]["zr_cr"] != 0 != scene["view"]["tilt"]["zi_ci"], "the tilt")
        window.keys("Home")
        eventually(lambda: not window.unsaved.exists(), "the view as it was opened")


def test_the_gallery_recent_files_stops_and_variations_change_the_scene(display):
    Path("ranges.toml").write_text("mode = 'escape-time'\nescape_time = { coloring = 'ranges', max_iterations = 50 }")
    run("render", "ranges.toml", *AS_SHOWN, "--backend", "cpu", "-o", "ranges.png")
    run("render", "burning-ship", *AS_SHOWN, "--backend", "cpu", "-o", "ship.png")
    with viewer(display, "ranges.toml", "--backend", "cpu") as window:
        window.keys("g")
        window.do(["mousemove", *window.find("green")], ["click", "--repeat", 30, "--delay", 1, 5])
        window.click("burning-ship")
        window.wait_until_it_shows("ship.png")
        for name in ["File", "Open recent", str(Path("ranges.toml").resolve())]:
            window.click(name)
        window.wait_until_it_shows("ranges.png")
        window.click("tab/Colour")
        window.click("escape_time.stops/Add a stop")
        window.wait_for_scene(lambda scene: [stop["iterations"] for stop in scene["escape_time"]["stops"]] == [0, 1000, 2001], "a new stop")
    Path("config/greenbrot", window.unsaved.name).unlink()
    green = scene_of("green")["coefficients"]
    with viewer(display, *QUICK) as window:
        window.keys("v")
        window.click("variation 0")
        window.keys("Escape")
        varied = window.wait_for_scene(lambda scene: True, "a variation")["coefficients"]
        assert varied != green and varied == pytest.approx(green, abs=2)
