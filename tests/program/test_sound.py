"""Animations that move to a sound, from the command line and from Python."""
import os
import socket
import subprocess
from pathlib import Path

import greenbrot
import numpy as np
import pytest
from conftest import SMALL, ffprobe, run, same, scene_of
from PIL import Image
from sounds import RATE, beats_heard, beats_seen, decoded, write_drum, write_sound
from test_mpi import on_three_ranks

PULSING = """
channel.max_iterations = 30
orbit.skip = 1
[animation]
duration = 1.5
sound = "a drum.wav"
[[animation.pulse]]
target = "tone.exposure"
band = [30, 150]
amount = 2
release = 0.05
"""
WORDS = ["set/pulsing.toml", *SMALL, "--samples", "20k"]
FRAME = 1 / 30


@pytest.fixture(autouse=True)
def with_a_pulsing_scene(in_empty_folder):
    Path("set").mkdir()
    Path("set/pulsing.toml").write_text(PULSING)
    write_drum("set/a drum.wav", 3)


@pytest.mark.parametrize("video", ["a.mp4", "a.webm"])
@pytest.mark.parametrize(("words", "beats"), [([], [0.2, 0.7, 1.2]), (["--frames", "12-44"], [0.3, 0.8]),
                                              (["--set", "animation.sound_start=0.4"], [0.3, 0.8, 1.3])])
def test_a_video_has_the_sound_in_step_with_its_pulse(video, words, beats):
    run("animate", *WORDS, *words, "-o", video)
    assert beats_heard(video) == pytest.approx(beats, abs=0.01)
    assert beats_seen(video) == pytest.approx(beats, abs=FRAME + 1e-6)


def test_frames_resuming_ranks_and_python_all_give_the_same():
    run("animate", *WORDS, "-o", "all/%d.png", "-o", "all.mp4")
    run("animate", *WORDS, "--frames", "22", "-o", "part/%d.png")
    assert same("all/22.png", "part/22.png")
    run("animate", *WORDS, "--resume", "-o", "part/%d.png", "-o", "resumed.mp4")
    on_three_ranks("animate", *WORDS, "-o", "ranks.mp4")
    greenbrot.animate("set/pulsing.toml", "python.mp4", size=(101, 67), samples=2e4, backend="cpu", quiet=True)
    assert all(same("all.mp4", name) for name in ["resumed.mp4", "ranks.mp4", "python.mp4"])


def test_a_pulse_in_the_exposure_is_as_strong_as_that_exposure():
    run("animate", *WORDS, "--set", "animation.duration=0.5", "--samples", "200k", "-o", "%d.png")
    loudest = max(range(15), key=lambda frame: np.asarray(Image.open(f"{frame}.png")).mean())
    exposure = scene_of(f"{loudest}.png")["tone"]["exposure"]
    run("render", *WORDS, "--samples", "200k", "--set", "animation=", "--set", f"tone.exposure={exposure}", "-o", "wanted.png")
    assert exposure > 1.3
    assert np.asarray(Image.open(f"{loudest}.png")).mean() == pytest.approx(np.asarray(Image.open("wanted.png")).mean(), rel=0.05)


def test_without_its_sound_a_scene_opens_and_a_frame_needs_none():
    run("render", *WORDS, "--at", 0.23, "-o", "frame.png")
    Path("set/a drum.wav").unlink()
    assert "a drum.wav" in run("scene", "set/pulsing.toml").stdout
    assert "a drum.wav" in run("render", *WORDS, "-o", "silent.png").stderr
    assert "drum" not in run("render", "frame.png", "--backend", "cpu", "-o", "again.png").stderr
    assert same("frame.png", "again.png")
    assert "a drum.wav" in run("animate", *WORDS, "-o", "new/a.mp4", status=2).stderr
    assert not Path("new").exists()


def test_a_short_sound_ends_in_silence_and_a_silent_one_moves_nothing():
    write_drum("set/a drum.wav", 0.5)
    run("animate", *WORDS, "-o", "short.mp4")
    assert beats_heard("short.mp4") == pytest.approx([0.2], abs=0.01)
    assert len(decoded("short.mp4", "-an", "-s", "2x2", "-pix_fmt", "gray", "-f", "rawvideo")) == 45 * 4
    write_sound("set/a drum.wav", np.zeros(2 * RATE))
    assert "silent" in run("animate", *WORDS, "-o", "%d.png", "-o", "a.gif").stderr
    assert np.array_equal(Image.open("0.png"), Image.open("7.png")) and ffprobe("a.gif").startswith("101 67")


@pytest.mark.parametrize("name", ["a.mp3", "a.ogg", "a.flac", "a.m4a", "-é: 100%.opus"])
def test_each_usual_format_keeps_its_timing(name):
    subprocess.run(["ffmpeg", "-v", "error", "-i", "set/a drum.wav", "-ar", "48000" if "opus" in name else "44100", f"file:set/{name}"], check=True)
    Path("set/pulsing.toml").write_text(PULSING.replace("a drum.wav", name), encoding="utf-8")
    run("animate", *WORDS, "-o", "a.mp4")
    assert beats_heard("a.mp4") == pytest.approx([0.2, 0.7, 1.2], abs=0.01)


def test_no_address_protocol_or_playlist_is_followed():
    with socket.create_server(("127.0.0.1", 0)) as server:
        address = f"http://127.0.0.1:{server.getsockname()[1]}/a.wav"
        Path("set/list.wav").write_text(f"#EXTM3U\n#EXT-X-TARGETDURATION:3\n#EXTINF:3,\n{address}\n#EXT-X-ENDLIST\n")
        Path("set/joined.wav").write_text("ffconcat version 1.0\nfile 'b.wav'\n")
        write_drum("set/b.wav", 3)
        Path("set/damaged.wav").write_bytes(b"RIFF\0\0\0\0WAVE" + bytes(range(99)))
        os.mkfifo("set/pipe.wav")
        for name in [address, "concat:b.wav|b.wav", "pipe:0", "list.wav", "joined.wav", "damaged.wav", "pipe.wav"]:
            Path("set/pulsing.toml").write_text(PULSING.replace("a drum.wav", name))
            assert name.split("/")[-1] in run("animate", *WORDS, "-o", "a.mp4", status=2, timeout=60).stderr
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()
    assert not Path("a.mp4").exists()
