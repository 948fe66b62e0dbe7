import os
import random
import re
import resource
import signal
import struct
import time
import tomllib
from pathlib import Path

import numpy as np
import pytest
import zstandard
from conftest import CPU, ROOT, SMALL, capped, eventually, program_for, run, same, samples_in, scene_of, start

GREEN = ["green", *SMALL, "--iterations", "60,20,9"]


def noise_of(*names):
    """From the difference of two independent renders."""
    a, b = (np.load(name).astype(float) for name in names)
    return np.sqrt(((a - b) ** 2).mean() / 2) / a.mean()


def frames_of(name):
    """The unpacked header and body."""
    rest, frames = Path(name).read_bytes()[12:], []
    while rest:
        unpacker = zstandard.ZstdDecompressor().decompressobj()
        frames.append(unpacker.decompress(rest))
        rest = unpacker.unused_data
    return frames


def repack(name, frames):
    Path(name).write_bytes(Path(name).read_bytes()[:12] + b"".join(map(zstandard.ZstdCompressor(write_checksum=True).compress, frames)))


@pytest.mark.parametrize("backend, settings", [
    ("cpu", []), ("cpu", ["--center", "-0.1+0.8i", "--span", 0.05]), ("cpu", ["--size", "3001x1501", "--set", "view.rotation=7"]),
    ("cpu", ["--set", "sampling.method=random", "--set", "mode=anti-buddhabrot"]), ("reference", []), ("gl", []), ("cuda", []),
])
def test_continuing_gives_the_bytes_of_an_unbroken_render(backend, settings):
    where = {"program": program_for(backend)}
    words = ["render", *GREEN, *settings, "--backend", backend]
    run(*words, "--samples", 250_001, "-o", "whole.png", "-o", "whole.gbh", **where)
    run(*words, "--samples", 12_345, "-o", "a.gbh", **where)
    run("render", "a.gbh", "--backend", backend, "--samples", 250_001, "--threads", 3, "-o", "a.gbh", "-o", "a.png", **where)
    assert same("a.png", "whole.png") and same("a.gbh", "whole.gbh")


@pytest.mark.parametrize("limit", [["--samples", "6e7"], ["--noise", "0.0015"], ["--set", "mode=escape-time", "--set", "escape_time.supersample=40"]])
def test_an_interrupted_render_writes_its_outputs_and_goes_on_to_the_same_bytes(limit):
    words = ["render", "green", "--size", "101x67", *CPU, "--threads", 1, *limit]
    with start(*words, "-o", "a.gbh", "-o", "a.png", "--checkpoint-every", "20ms") as child:
        eventually(Path("a.gbh").exists, "a checkpoint")
        child.send_signal(signal.SIGTERM)
        assert child.wait(60) == 130
    run(*words, "-o", "whole.png")
    assert not same("a.png", "whole.png")
    run("render", "a.gbh", *CPU, *(limit if "--noise" in limit else []), "-o", "a.png")
    assert same("a.png", "whole.png")


def test_the_last_checkpoint_opens_after_kill_9_at_any_moment():
    delays = random.Random(1)
    run("render", *GREEN, "--size", "700x500", "-o", "a.gbh")
    for _ in range(8):
        before = Path("a.gbh").stat().st_mtime_ns
        with start("render", "a.gbh", *CPU, "--samples", "1e12", "--checkpoint-every", "1ms", "-o", "a.gbh") as child:
            eventually(lambda: Path("a.gbh").stat().st_mtime_ns != before, "a new checkpoint")
            time.sleep(delays.uniform(0, 0.1))
            child.kill()
        run("render", "a.gbh", *CPU, "--samples", 1, "-o", "a.png")
    assert samples_in("a.png") > 100_000


def test_recolouring_traces_nothing_and_a_spoiling_change_is_refused_by_key():
    look = ["--set", "tone.palette=ember", "--set", "channel.1.gain=2", "--set", "title=x"]
    run("render", *GREEN, "-o", "a.gbh")
    run("render", *GREEN, *look, "-o", "wanted.png")
    # The reference would give other noise.
    run("render", "a.gbh", *look, "--backend", "reference", "-o", "a.png")
    assert same("a.png", "wanted.png")
    for option, key in [("--span=3", "view.span"), ("--size=9x67", "image.width"), ("--seed=2", "sampling.seed"),
                        ("--set=coefficients.q=1", "coefficients.q"), ("--iterations=60,21,9", "channel.1.max_iterations")]:
        assert f"{key}: changing this would spoil" in run("render", "a.gbh", option, "-o", "b.png", status=2).stderr
    assert not Path("b.png").exists()


@pytest.mark.parametrize("first, second", [("cpu", "gl"), ("cuda", "cpu"), ("cpu", "reference"), ("reference", "cpu")])
def test_noise_keeps_falling_on_another_back_end(first, second):
    for seed in (1, 2):
        run("render", *GREEN, "--set", "sampling.method=random", "--seed", seed, "--backend", first, "-o", f"{seed}.gbh", "-o", f"a{seed}.npy",
            program=program_for(first))
        run("render", f"{seed}.gbh", "--samples", "200k", "--backend", second, "-o", f"b{seed}.npy", program=program_for(second))
    assert 0.5 < noise_of("b1.npy", "b2.npy") / noise_of("a1.npy", "a2.npy") < 0.95
    assert np.load("b1.npy").sum() == pytest.approx(np.load("a1.npy").sum(), rel=0.02)


def test_a_sampler_of_another_release_is_learnt_again_and_its_counts_are_kept():
    run("render", *GREEN, "-o", "a.gbh", "-o", "before.npy")
    header, body = frames_of("a.gbh")
    repack("a.gbh", [header, re.sub(rb"cell table \d", b"cell table 0", body)])
    run("render", "a.gbh", *CPU, "--samples", 100_100, "-o", "after.npy", "-o", "after.gbh")
    assert samples_in("after.gbh") == 100_100 and 0 < noise_of("before.npy", "after.npy") < 0.02


def test_merging_weighs_by_work_and_noise_keeps_falling():
    for seed, samples in enumerate(["100k", "300k", "100k", "300k"]):
        run("render", *GREEN, "--seed", seed, "--samples", samples, "-o", f"{seed}.gbh", "-o", f"{seed}.npy")
    run("merge", "0.gbh", "1.gbh", "-o", "a.gbh", "-o", "a.npy", "-o", "a.png")
    run("merge", "2.gbh", "3.gbh", "-o", "b.gbh", "-o", "b.npy")
    assert np.allclose(np.load("a.npy"), 0.25 * np.load("0.npy") + 0.75 * np.load("1.npy"), rtol=1e-6, atol=0)
    assert samples_in("a.png") == 400_000
    for name in "ab":
        run("render", f"{name}.gbh", *CPU, "--samples", "800k", "-o", f"more-{name}.npy", "-o", f"more-{name}.gbh")
    assert noise_of("more-a.npy", "more-b.npy") < 0.8 * noise_of("a.npy", "b.npy") < 0.8 * noise_of("1.npy", "3.npy")
    run("merge", "more-a.gbh", "b.gbh", "-o", "all.gbh")
    assert samples_in("all.gbh") == 1_200_000

    run("render", *GREEN, "--seed", 7, "--span", 3, "-o", "other.gbh")
    for names, message in [(["0.gbh", "0.gbh"], "seed 0"), (["1.gbh", "all.gbh"], "seed 1"), (["a.gbh", "other.gbh"], "other.gbh: view.span")]:
        assert message in run("merge", *names, "-o", "c.gbh", status=2).stderr
    assert not Path("c.gbh").exists()


def test_a_cut_off_or_corrupt_checkpoint_is_an_error():
    run("render", *GREEN, "-o", "a.gbh")
    whole = Path("a.gbh").read_bytes()
    places = [*range(0, 24, 3), *random.Random(1).sample(range(len(whole)), 12), len(whole) - 1]
    cases = [(whole[:place], "cut off") for place in places] + [(whole + b"x", "damaged"), (whole[:8] + b"\2" + whole[9:], "newer greenbrot")]
    cases += [(whole[:place] + bytes([whole[place] ^ 0x55]) + whole[place + 1:], "b.gbh: ") for place in places]
    for data, message in cases:
        Path("b.gbh").write_bytes(data)
        assert message in run("render", "b.gbh", *CPU, "-o", "b.png", status=2, **capped(resource.RLIMIT_AS, 1 << 30)).stderr


def test_a_full_disk_leaves_the_earlier_checkpoint_whole():
    run("render", *GREEN, "-o", "a.gbh")
    before = Path("a.gbh").read_bytes()
    result = run("render", "a.gbh", *CPU, "--samples", "3M", "--checkpoint-every", "1ms", "-o", "a.gbh", "-o", "a.jpg", status=1,
                 **capped(resource.RLIMIT_FSIZE, len(before) // 2))
    assert "a.gbh: cannot be written" in result.stderr
    assert Path("a.gbh").read_bytes() == before and sorted(os.listdir()) == ["a.gbh", "a.jpg"]


def test_the_format_is_as_documented():
    run("render", *SMALL, "--set", "sampling.mirror=false", "-o", "a.gbh", "-o", "a.npy")
    assert Path("a.gbh").read_bytes()[:12] == b"\x89GBH\r\n\x1a\n\1\0\0\0"
    header, body = frames_of("a.gbh")
    text_end = 16 + struct.unpack_from("<Q", header, 8)[0]
    assert tomllib.loads(header[16:text_end].decode())["image"]["width"] == 101
    *start_of_header, _, histograms, planes, fold, _, _, even, odd, source, summed = struct.unpack("<Qq QdQQ QQd QQ Q QQQQdd QQ", header[text_end:])
    assert (start_of_header[:2], start_of_header[-1], histograms, planes, fold, source, summed) == ([1, 1], 100_000, 1, 1, 0, 0, 1)
    place, rows = 0, []
    for _ in range(67):
        width = body[place]
        rows.append(256.0 ** np.arange(width) @ np.frombuffer(body, "u1", width * 101, place + 1).reshape(width, 101))
        place += 1 + width * 101
        place += 9 + struct.unpack_from("<Q", body, place)[0] * body[place + 8]
    assert np.allclose(np.array(rows) / (even + odd), np.load("a.npy")[:, :, 0], rtol=1e-6, atol=0)


@pytest.mark.parametrize("name", ["format-1", "format-1-merged", "format-1-escape-time", "format-1-later", "format-1-later-close"])
def test_checkpoints_of_format_one_open_with_their_counts_and_go_on(name):
    stored = ROOT / f"tests/data/{name}"
    run("render", f"{stored}.gbh", *CPU, "-o", "a.npy")
    assert np.allclose(np.load("a.npy"), np.load(f"{stored}.npy"), rtol=1e-6, atol=0)
    if "escape-time" in name:
        return
    # A few samples more leave the stored noise, which starting afresh would not. Many more change it.
    before = samples_in(f"{stored}.gbh")
    for samples, output in [(before + before // 1000, "few"), (4 * before, "many")]:
        run("render", f"{stored}.gbh", *CPU, "--samples", samples, "-o", f"{output}.npy", "-o", f"{output}.png")
        assert samples_in(f"{output}.png") == samples
    # A close view's samples come in whole moves of a thousand walkers.
    assert noise_of("few.npy", "a.npy") > 0 or "close" in name
    assert noise_of("few.npy", "a.npy") < 0.25 * noise_of("many.npy", "a.npy")
    assert np.load("many.npy").sum() == pytest.approx(np.load("a.npy").sum(), rel=0.1 if "close" in name else 0.03)


def test_going_on_does_not_dim_a_close_view_before_the_new_walkers_have_painted():
    stored = ROOT / "tests/data/format-1-later-close"
    run("render", f"{stored}.gbh", *CPU, "--samples", samples_in(f"{stored}.gbh") + 500, "-o", "a.npy")
    assert np.allclose(np.load("a.npy"), np.load(f"{stored}.npy"), rtol=1e-6, atol=0)


def test_a_picture_of_format_one_opens_as_its_scene():
    scene = scene_of(ROOT / "tests/data/format-1.png")
    assert scene == scene_of(ROOT / "tests/data/format-1.gbh") and scene["coefficients"]["q"] == 0.4


def test_a_small_zooms_checkpoint_is_small():
    run("render", "zoom", "--size", "48x48", "--samples", "30M", *CPU, "-o", "a.gbh")
    assert Path("a.gbh").stat().st_size < 250_000
