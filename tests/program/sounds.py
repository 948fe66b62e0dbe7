"""Sounds that the tests make, and what they hear in a video."""
import subprocess
import wave

import numpy as np

RATE = 48000


def write_sound(name, samples):
    with wave.open(str(name), "wb") as file:
        file.setparams((2, 2, RATE, 0, "NONE", ""))
        file.writeframes((20000 * np.repeat(samples, 2)).astype("<i2").tobytes())


def write_drum(name, seconds, tempo=120, first_beat=0.2):
    time = np.arange(round(seconds * RATE)) / RATE
    since = (time - first_beat) % (60 / tempo)
    write_sound(name, np.sin(2 * np.pi * 80 * since) * np.exp(-since / 0.04) * (time >= first_beat))


def decoded(name, *words):
    return subprocess.check_output(["ffmpeg", "-v", "error", "-i", f"file:{name}", *words, "-"])


def starts_of(is_loud, rate):
    """The times at which it turns loud after a quiet fifth of a second."""
    times = np.flatnonzero(is_loud) / rate
    return times[np.diff(times, prepend=-1) > 0.2]


def beats_heard(video):
    samples = np.frombuffer(decoded(video, "-ac", "1", "-ar", str(RATE), "-f", "s16le"), "<i2")
    return starts_of(np.abs(samples) > 6000, RATE)


def beats_seen(video, fps=30):
    """The times at which the picture turns bright."""
    light = np.frombuffer(decoded(video, "-an", "-s", "16x16", "-pix_fmt", "gray", "-f", "rawvideo"), np.uint8).reshape(-1, 256).mean(axis=1)
    return starts_of(light > (light.min() + light.max()) / 2, fps)
