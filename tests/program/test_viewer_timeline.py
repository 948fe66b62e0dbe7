"""The timeline in the real window, with keyframes and with sound."""
import contextlib
import os
import subprocess
from pathlib import Path

import numpy as np
import pytest
from conftest import eventually, start
from sounds import RATE, beats_heard, beats_seen, write_drum, write_sound
from window import QUICK, keys_of, viewer

TWO_TRACKS = """
[[animation.track]]
target = "view.rotation"
keys = [{ time = 1, value = 0 }, { time = 2, value = 40 }, { time = 8, value = 20 }]
[[animation.track]]
target = "tone.exposure"
keys = [{ time = 1.51, value = 0 }, { time = 9, value = 1 }]
"""


def wait_for_times(window, *wanted):
    def has_them(scene):
        return all([key["time"] for key in keys_of(scene, target)] == pytest.approx(times, abs=0.001)
                   for target, times in zip(["view.rotation", "tone.exposure"], wanted, strict=True))
    return window.wait_for_scene(has_them, f"keyframes at {wanted}")


def test_forty_even_keyframes_take_eight_actions(display):
    with viewer(display, *QUICK, "--set", "animation.fps=4") as window:
        window.click("Animate")
        window.click("coefficients.p/keyframe")
        window.click("Frame on")
        window.slide("coefficients.p/real", 0.1, 0.9)
        for name in ["Select all", "Repeat...", "Repeat", "Loop"]:
            window.click(name)
        keys = keys_of(window.wait_for_scene(lambda scene: scene["animation"]["loop"], "the loop"), "coefficients.p")
    assert [key["time"] for key in keys] == [index / 4 for index in range(40)]
    assert [key["value"] for key in keys] == [0.3, keys[1]["value"]] * 20


def test_a_box_selects_keyframes_which_move_copy_snap_and_go_together(display):
    Path("a.toml").write_text(TWO_TRACKS)
    with viewer(display, "a.toml", *QUICK) as window:
        window.drag(window.find("row 0/lane", 0.05, 0.1), window.find("row 0/lane", 0.2), window.find("row 1/lane", 0.3))
        assert window.fact("selected keyframes") == "3"
        window.click("Snap to frames")
        x, y = window.find("row 0/keyframe 0")
        second = window.find("row 0/keyframe 1")[0]
        window.drag((x, y), (x + 20, y), (second, y))
        wait_for_times(window, [2, 3, 8], [2.5, 9])
        window.keys("ctrl+c", "Up", "Up", "Right", "Right", "Right", "Right", "Left", "ctrl+v")
        wait_for_times(window, [2, 3, 3.1, 4.1, 8], [2.5, 3.6, 9])
        window.keys("Delete")
        wait_for_times(window, [2, 3, 8], [2.5, 9])

        x, y = window.find("row 0/keyframe 2")
        window.drag((x, y), (x, y - 6), (x + 1, y - 12))
        window.wait_for_scene(lambda scene: keys_of(scene, "view.rotation")[2] == {"time": 8, "value": pytest.approx(30, abs=1), "ease": "smooth"},
                              "a higher value")

        window.do(["mousemove", *window.find("ruler/lane")], ["click", "--repeat", 3, 4])
        assert [float(end) for end in window.fact("timeline shows").split()] == pytest.approx([2.44, 7.56], abs=0.05)
        window.slide("scroll bar", 0.5, 0.6, 1)
        assert window.fact("timeline shows") == "4.88 10"


def test_four_actions_lead_from_a_dropped_sound_to_a_loop_in_step_with_it(display):
    write_drum("drum.wav", 4.6)
    Path("damaged.mp3").write_bytes(bytes(range(256)))
    with viewer(display, *QUICK, "--size", "64x64", "--samples", "20k") as window:
        window.drop("damaged.mp3")
        eventually(lambda: "damaged.mp3" in window.fact("message"), "the error")
        window.drop("drum.wav")
        window.wait_for_scene(lambda scene: scene["animation"]["duration"] == 4.6, "the sound's length")
        eventually(lambda: float(window.fact("tempo") or 0) == pytest.approx(120, abs=0.5), "the tempo")
        window.click("tab/Colour")
        window.right_click("tone.exposure")
        window.click("tone.exposure/Follow the bass")
        eventually(lambda: "plays silently" in window.fact("message") and float(window.fact("playhead")) > 0, "it play")
        window.keys("p", "p", "p")
        assert window.fact("message") == ""

        window.type_into("Release", "0.05")
        window.click("sound/name")
        window.type_into("animation.sound_start", "0.6")
        window.click("Loop on beats")
        scene = window.wait_for_scene(lambda scene: scene["animation"]["loop"], "the loop")["animation"]
        assert (scene["sound_start"], scene["duration"]) == pytest.approx((0.7, 4), abs=0.025)
        window.begin_export("a.mp4", "ctrl+r")
        eventually(lambda: "Recorded" in window.fact("message"), "the video")
        assert beats_heard("a.mp4")[:4] == pytest.approx([0, 0.5, 1, 1.5], abs=0.03)
        assert beats_seen("a.mp4")[:4] == pytest.approx(beats_heard("a.mp4")[:4], abs=1 / 30)

        window.type_into("animation.tempo", "60")
        window.wait_for_scene(lambda scene: scene["animation"]["tempo"] == 60, "the typed tempo")
        window.click("Find the beats")
        window.do(["mousemove", *window.find("Tap")], ["click", "--repeat", 4, "--delay", 700, 1])
        window.wait_for_scene(lambda scene: 30 < scene["animation"]["tempo"] < 110, "the tapped tempo")
        window.click("Remove the sound")
        window.wait_for_scene(lambda scene: "pulse" not in scene["animation"] and not scene["animation"]["sound"], "the sound go")


@contextlib.contextmanager
def sound_server():
    """One with no hardware, whose output can be listened to."""
    env = {"HOME": os.getcwd(), "XDG_RUNTIME_DIR": os.getcwd(), "XDG_CONFIG_HOME": os.getcwd()}
    Path("server.pa").write_text(f"load-module module-null-sink rate={RATE} norewinds=1\n"
                                 f"load-module module-native-protocol-unix auth-anonymous=1 socket={os.getcwd()}/sounds\n")
    with start("-n", "-F", "server.pa", "--exit-idle-time=-1", "--disable-shm", program="pulseaudio", env=env, stderr=subprocess.DEVNULL):
        eventually(Path("sounds").exists, "the sound server")
        yield {"PULSE_SERVER": f"unix:{os.getcwd()}/sounds"}


def test_the_sound_plays_from_the_playhead(display):
    # Each sample's level tells its time.
    write_sound("ramp.wav", np.arange(100 * RATE) / (100 * RATE))
    with sound_server() as env, viewer(display, *QUICK, "--set", "animation.sound=ramp.wav", "--set", "animation.duration=100", env=env) as window:
        window.find("Whole sound")
        window.click("ruler/lane", 0.3)
        window.click("Play")
        with start("--format=s16le", "--channels=1", f"--rate={RATE}", "--latency-msec=20", program="parec", env=env, stdout=subprocess.PIPE) as listener:
            heard = eventually(lambda: np.frombuffer(listener.stdout.buffer.read(RATE // 5), "<i2")[-1] / 200, "the sound")
            seen = float(window.fact("playhead"))
        assert heard > 29 and seen == pytest.approx(heard, abs=2) and window.fact("message") == ""
