import os
import resource
import signal
import subprocess
from pathlib import Path

import numpy as np
import pytest
from conftest import EMULATED, SMALL, capped, eventually, ffprobe, program_for, run, same, samples_in, scene_of, start
from PIL import Image, ImageSequence

SPIN = ["green-spin", *SMALL, "--set", "animation.duration=0.4"]
DRIFT = """
orbit.formula = "p*w^3 + 0.4w^2 + w + c"
coefficients.p = 0.3
channel.max_iterations = 200
animation.duration = 1.5
[[animation.track]]
target = "coefficients.p"
keys = [{ time = 0, value = 0.3, ease = "linear" }, { time = 1.5, value = 0.303 }]
"""


def frames_in(folder):
    return np.array([np.asarray(Image.open(path)) for path in sorted(Path(folder).glob("*.png"))], float)


def fake_ffmpeg(script):
    Path("bin").mkdir()
    Path("bin/ffmpeg").write_text(f"#!/bin/sh\n{script}\n")
    Path("bin/ffmpeg").chmod(0o755)
    return {"PATH": f"{Path('bin').resolve()}:{os.environ['PATH']}"}


def test_one_run_writes_every_kind_of_video_and_frame():
    odd_name = "-é: $(touch x) 100%.mp4"
    run("animate", *SPIN, "--size", "853x481", "--set", "animation.fps=10", f"--output={odd_name}", "-o", "a.webm", "-o", "a.gif",
        "-o", "new/deep/%03d.png", "-o", "new/%d.exr")
    assert sorted(os.listdir()) == [odd_name, "a.gif", "a.webm", "new"]
    assert sorted(os.listdir("new/deep")) == ["000.png", "001.png", "002.png", "003.png"]
    assert ffprobe("new/3.exr") == "853 481 1"
    for name in (odd_name, "a.webm"):
        assert ffprobe(name) == "854 482 4"
        assert ffprobe(name, "pix_fmt,color_space,color_primaries,color_transfer,color_range,r_frame_rate") == "yuv420p bt709 bt709 bt709 tv 10/1"
    assert ffprobe("a.gif") == "853 481 4"
    gif = Image.open("a.gif")
    gif.seek(3)
    assert (gif.info["duration"], gif.info["loop"]) == (100, 0)
    assert np.abs(np.asarray(gif.convert("RGB")) - frames_in("new/deep")[3]).mean() < 2


@pytest.mark.parametrize("fps, frames", [(30, 12), (50, 20), (240, 20)])
def test_a_gif_lasts_as_long_as_its_animation(fps, frames):
    run("animate", *SPIN, "--samples", 1000, "--set", f"animation.fps={fps}", "-o", "a.gif")
    delays = [frame.info["duration"] for frame in ImageSequence.Iterator(Image.open("a.gif"))]
    assert (len(delays), sum(delays)) == (frames, 400) and min(delays) >= 20


def test_a_grainy_zoom_is_exposed_as_its_still_is():
    words = ["zoom", "--size", "600x600", "--samples", "16M", "--backend", "cpu", "--set", "animation.duration=0.034"]
    run("animate", *words, "-o", "a/%d.png")
    run("render", *words, "-o", "still.png")
    assert frames_in("a").mean() == pytest.approx(frames_in(".").mean(), rel=0.02)


def test_a_video_has_the_colours_of_its_frames():
    run("animate", *SPIN, "--set", "tone.palette=#20c050,#20c050", "--set", "tone.saturation=1", "--set", "tone.blend=add", "-o", "a.mp4")
    raw = subprocess.check_output(["ffmpeg", "-v", "error", "-i", "a.mp4", "-pix_fmt", "rgb24", "-f", "rawvideo", "-"])
    assert np.frombuffer(raw, "u1").reshape(12, 68, 102, 3)[5, 30, 50] == pytest.approx([0x20, 0xC0, 0x50], abs=3)


@pytest.mark.parametrize("backend, settings", [
    ("cpu", ["animation.shutter=0.5"]), ("cpu", ["tone.curve=log-counts", "mode=anti-buddhabrot"]),
    ("cpu", ["mode=escape-time", "escape_time.supersample=2", "animation.shutter=1"]),
    ("reference", ["tone.curve=equalize"]), ("gl", ["animation.shutter=0.5"]), ("cuda", ["animation.loop=false"]),
])
def test_a_frame_alone_is_the_same_bytes_as_in_the_whole_run(backend, settings):
    words = ["animate", *SPIN, "--iterations", 30, "--samples", "20k", "--backend", backend, *(f"--set={each}" for each in settings)]
    run(*words, "-o", "all/%d.png", program=program_for(backend))
    run(*words, "--frames", "7-8", "--threads", 1, "-o", "some/%d.png", program=program_for(backend))
    assert sorted(os.listdir("some")) == ["7.png", "8.png"]
    assert same("some/7.png", "all/7.png") and same("some/8.png", "all/8.png")
    assert np.abs(np.diff(frames_in("some"), axis=0)).mean() > 1


def test_a_frame_holds_the_still_and_the_white_level_that_repeat_it():
    run("animate", *SPIN, "--frames", 3, "-o", "%d.png")
    frame = scene_of("3.png")
    still = scene_of("green-spin", "--set", "animation.duration=0.4", "--at", 0.1)
    assert frame["coefficients"] == still["coefficients"] == pytest.approx({"p": 1, "q": 0.4, "r": -0.3})
    assert all(channel["white_level"] > 0 for channel in frame["channel"]) and "spin" not in still["animation"]
    run("render", "3.png", "--backend", "cpu", "-o", "again.png")
    assert (np.asarray(Image.open("again.png")) == np.asarray(Image.open("3.png"))).all()


def test_resume_keeps_only_the_whole_frames_of_the_same_scene():
    run("animate", *SPIN, "-o", "all/%d.png", "-o", "all.gif")
    run("animate", *SPIN, "--frames", "0-6", "-o", "a/%d.png", "-o", "a/%d.exr")
    run("animate", *SPIN, "--frames", 2, "--seed", 9, "-o", "a/%d.png")
    Path("a/3.png").write_bytes(Path("a/3.png").read_bytes()[:-30])
    Path("a/4.exr").write_bytes(b"")
    kept = Path("a/5.png").stat().st_ino
    assert "(4 kept)" in run("animate", *SPIN, "--resume", "-o", "a/%d.png", "-o", "a/%d.exr", "-o", "a.gif").stderr
    assert all(same(f"a/{frame}.png", f"all/{frame}.png") for frame in range(12))
    assert Path("a/5.png").stat().st_ino == kept and same("a.gif", "all.gif")


@pytest.mark.parametrize("settings", [[], ["--set", "tone.white=100"], ["--set", "tone.curve=log-counts"]])
def test_a_slow_drift_does_not_flicker(settings):
    Path("drift.toml").write_text(DRIFT)
    run("animate", "drift.toml", "--size", "200x200", "--samples", "300k", "--backend", "cpu", *settings, "-o", "a/%02d.png")
    brightness = frames_in("a").mean(axis=(1, 2, 3))
    assert np.abs(np.diff(brightness, 2)).max() < 0.005 * brightness.mean()


def test_the_grain_stands_still():
    Path("drift.toml").write_text(DRIFT)
    words = ["animate", "drift.toml", "--size", "200x200", "--samples", "300k", "--backend", "cpu", "--frames", "10-19"]
    run(*words, "-o", "a/%d.png")
    run(*words, "--seed", 2, "-o", "b/%d.png")
    assert np.diff(frames_in("a"), axis=0).var() < 0.5 * (frames_in("a") - frames_in("b")).var()


def test_a_loop_has_no_seam():
    run("animate", "tilted-turn", *SMALL, "--samples", "400k", "--set", "animation.fps=4", "--set", "animation.shutter=0.5", "-o", "a/%02d.png")
    frames = frames_in("a")
    steps = np.abs(frames - np.roll(frames, 1, axis=0)).mean(axis=(1, 2, 3))
    assert steps[0] < 1.5 * steps[1] and steps[0] < np.median(steps)


def test_time_and_noise_are_for_each_frame():
    words = ["animate", "green-spin", "--size", "64x64", "--backend", "cpu", "--frames", "0-1"]
    run(*words, "--time", "0.05", "-o", "t%d.png")
    run(*words, "--noise", "0.05", "-o", "n%d.png")
    assert all(1000 < samples_in(name) < 2e7 for name in ("t0.png", "t1.png", "n0.png", "n1.png"))


@pytest.mark.parametrize("name", ["a.mp4", "a.webm", "a.gif"])
def test_ctrl_c_leaves_a_playable_video(name):
    with start("animate", "green-spin", *SMALL, "--set", "animation.duration=9999", "-o", name, "-o", "f/%d.png", start_new_session=True) as child:
        eventually(Path("f/3.png").exists, "some frames")
        os.killpg(child.pid, signal.SIGINT)
        assert child.wait(60) == 130
    assert int(ffprobe(name, "nb_read_frames")) == len(os.listdir("f"))
    assert sorted(os.listdir()) == [name, "f"]


def test_a_card_that_fails_leaves_the_frames_so_far():
    words = ["animate", "green-spin", *SMALL, "--iterations", 9, "--samples", "2k", "--backend", "cuda", "-o", "a.mp4"]
    assert "launch failure" in run(*words, program=EMULATED, env={"STAND_IN_CUDA": "fail-launch=60"}, status=1).stderr
    assert 0 < int(ffprobe("a.mp4", "nb_read_frames")) < 360


def test_a_missing_ffmpeg_is_said_before_any_work():
    message = run("animate", *SPIN, "-o", "new/a.mp4", env={"PATH": "/nowhere"}, status=1).stderr
    assert "needs ffmpeg" in message and "%04d.png" in message and os.listdir() == []


@pytest.mark.parametrize("script", ["echo the codec broke >&2; exit 3", "cat >/dev/null; echo the codec broke >&2; kill -9 $$"])
def test_an_encoder_that_dies_gives_its_own_message_and_the_old_file_stays(script):
    Path("a.mp4").write_text("old")
    assert "the codec broke" in run("animate", *SPIN, "-o", "a.mp4", env=fake_ffmpeg(script), status=1).stderr
    assert Path("a.mp4").read_text() == "old" and sorted(os.listdir()) == ["a.mp4", "bin"]


@pytest.mark.parametrize("name", ["a.mp4", "a.webm", "a.gif", "%d.png"])
def test_a_full_disk_is_an_error_and_leaves_no_broken_file(name):
    run("animate", *SPIN, "-o", name, status=1, **capped(resource.RLIMIT_FSIZE, 3000))
    assert os.listdir() == []


@pytest.mark.parametrize("words, message", [
    (["-o", "new/a.png"], "%04d"), (["-o", "new/%d.gbh"], "%04d"), ([], "needs a file"),
    (["-o", "new/a.mp4", "--resume"], "only numbered PNG"), (["-o", "new/%d.png", "--frames", "5-12"], "frames 0 to 11"),
    (["-o", "new/%d.png", "--frames", "5-2"], "ends before"), (["-o", "new/%d.png", "--set", "animation.duration=1e5"], "1,000,000"),
    (["-o", "new/%d.png", "--size", "65536x65536"], "of memory"),
    (["-o", "new/%d.png", "--set", "animation.track={target='channel.2.min_iterations',keys=[{time=0,value=1},{time=0.3,value=99}]}"],
     "s: channel.2.min_iterations"),
])
def test_mistakes_are_refused_before_any_work(words, message):
    assert message in run("animate", *SPIN, *words, status=2, **capped(resource.RLIMIT_AS, 2 << 30)).stderr
    assert os.listdir() == []
