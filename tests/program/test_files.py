import io
import os
import subprocess
import tomllib
from pathlib import Path

import numpy as np
import pytest
from conftest import SMALL, run, scene_of
from PIL import Image


def through_imagemagick(name, depth=8):
    raw = subprocess.check_output(["convert", name, "-depth", str(depth), "-endian", "MSB", "rgb:-"])
    return np.frombuffer(raw, "u1" if depth == 8 else ">u2").reshape(67, 101, 3).astype(float)


def test_other_programs_read_every_format_of_one_render():
    names = [f"a.{extension}" for extension in ("png", "bmp", "jpg", "gif", "exr", "npy")]
    run("render", "green", *SMALL, *(word for name in names for word in ("-o", name)))
    assert sorted(os.listdir()) == sorted(names)
    for name in names[:-1]:
        size = subprocess.check_output(["ffprobe", "-v", "error", "-show_entries", "stream=width,height", "-of", "csv=p=0", name])
        assert size.strip() == b"101,67", name
    picture = through_imagemagick("a.png")
    assert picture.max() > 240
    assert (through_imagemagick("a.bmp") == picture).all()
    assert np.abs(through_imagemagick("a.jpg") - picture).mean() < 3
    assert np.abs(through_imagemagick("a.gif") - picture).mean() < 3
    densities = np.load("a.npy")
    assert densities.shape == (67, 101, 3) and densities.dtype == np.float32
    layer = subprocess.check_output(["ffmpeg", "-v", "error", "-layer", "channel2", "-i", "a.exr", "-f", "rawvideo", "-"])
    assert (np.frombuffer(layer, "<f4").reshape(67, 101) == densities[:, :, 2]).all()


def test_a_gif_opens_as_its_scene_or_says_why_not():
    words = ["green-spin", *SMALL[:4], "--set", "animation.duration=0.1", "--set", "title=Grün ✓"]
    run("animate", *words, "-o", "spin.gif")
    assert run("scene", "spin.gif").stdout == run("scene", *words).stdout
    run("render", "green", *SMALL, "-o", "a.gif", "-o", "a.png")
    assert run("scene", "a.gif").stdout == run("scene", "a.png").stdout
    # Other programs may put the comment after the pictures.
    whole = Path("a.gif").read_bytes()
    end = 13 + whole[13:].index(b"\n\0") + 2
    Path("moved.gif").write_bytes(whole[:13] + whole[end:-1] + whole[13:end] + b";")
    assert run("scene", "moved.gif").stdout == run("scene", "a.png").stdout
    Image.new("L", (9, 9)).save("other.gif", comment="a cat")
    assert "holds no scene" in run("scene", "other.gif", status=2).stderr
    for name, content in [("cut.gif", whole[:400]), ("empty.gif", b""), ("png.gif", Path("a.png").read_bytes())]:
        Path(name).write_bytes(content)
        assert "not a sound GIF" in run("scene", name, status=2).stderr


def test_sixteen_bits_hold_the_tone_curve_and_a_grey_gif_is_exact():
    run("render", *SMALL, "--set", "tone.white=100", "--depth", 16, "-o", "a.png", "-o", "a.npy", "-o", "a.gif")
    densities = np.load("a.npy").astype(float)
    wanted = (densities / densities.max()) ** (1 / 1.5)
    assert np.abs(through_imagemagick("a.png", 16) - 65535 * wanted).max() < 0.6
    assert np.abs(through_imagemagick("a.gif") - 255 * wanted).max() < 0.51


def test_a_gif_still_is_dithered():
    run("render", "green", "--size", "240x240", "--samples", "2M", "--denoise", "--backend", "cpu", "-o", "a.png", "-o", "a.gif")
    error = np.asarray(Image.open("a.gif").convert("RGB")).astype(float) - np.asarray(Image.open("a.png"))
    # Bands would leave errors that are alike over a block.
    assert np.std(error.reshape(30, 8, 30, 8, 3).mean((1, 3))) < 0.22 * np.std(error)


def test_a_png_opens_as_the_scene_that_repeats_it_on_any_threads():
    title = 'Größe "1" {} %s $(touch x)\\'
    run("render", "green", "--size", "101x67", "--time", "0.3", "--backend", "cpu", "--threads", 3, "--set", f"title={title}", "-o", "é a.png")
    run("render", "é a.png", "--backend", "cpu", "--threads", 1, "-o", "b.png")
    assert Path("é a.png").read_bytes() == Path("b.png").read_bytes()
    assert tomllib.loads(Image.open("b.png").text["greenbrot-scene"])["title"] == title


def test_a_damaged_or_foreign_png_is_an_error():
    run("render", *SMALL, "-o", "a.png")
    whole = Path("a.png").read_bytes()
    foreign = io.BytesIO()
    Image.new("RGB", (4, 4)).save(foreign, "png")
    for data, message in [(whole[:-40], "cut off"), (whole[:300] + b"x" + whole[301:], "not a sound PNG"),
                          (b"hello, this is text", "not a sound PNG"), (foreign.getvalue(), "holds no scene")]:
        Path("b.png").write_bytes(data)
        assert message in run("scene", "b.png", status=2).stderr


def test_a_picture_holds_its_palette_files_colours():
    Path("art").mkdir()
    Path("art/two.map").write_text("0 0 0\n10 20 30\n")
    Path("art/a.toml").write_text('tone.palette = "two.map"')
    run("render", "art/a.toml", *SMALL, "-o", "a.png")
    Path("art/two.map").unlink()
    assert scene_of("a.png")["tone"]["palette"] == ["#000000", "#0a141e"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_a_script_in_any_encoding_names_its_own_output(encoding):
    Path("m.exp").write_bytes("# é\r\n  frame 30 Mändel gif true\r\nFRACTAL\tmandelbrot\t-0.5\t0\t1.5\t50\r\n".encode(encoding))
    run("render", "m.exp", "--backend", "cpu")
    assert Image.open("m.gif").size == (30, 30)
    assert scene_of("m.exp")["title"] == "Mändel"


def test_escape_times_and_smooth_values_are_in_the_npy():
    run("render", "--set", "mode=escape-time", "--size", "3x1", "--center", 0.5, "--span", 0.5, "--backend", "cpu", "-o", "a.npy")
    z = 0
    for _ in range(5):
        z = z * z + 0.5
    assert np.load("a.npy")[0, :2].ravel().tolist() == pytest.approx([0, 0, 5, 6 - np.log2(np.log(z))])


def test_a_link_is_written_through_and_keeps_its_permissions():
    Path("real.png").touch(mode=0o640)
    Path("link.png").symlink_to("real.png")
    run("render", *SMALL, "-o", "link.png")
    assert Path("link.png").is_symlink() and Image.open("real.png").size == (101, 67)
    assert Path("real.png").stat().st_mode & 0o777 == 0o640
