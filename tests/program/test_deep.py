"""Deep escape-time zooms."""
import signal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from conftest import CPU, ROOT, run, same, scene_of, settings, start
from PIL import Image
from window import viewer

PLAIN = ["--set", "escape_time.supersample=1", *CPU]
BITS = 400
PLACES = {tuple(fields[:4]): fields[4:] for fields in
          (line.split("\t") for line in (ROOT / "tests/data/deep-places.txt").read_text(encoding="utf-8").splitlines())}


class Fixed:
    """A complex number in Python's own integers, which shares nothing with the program."""

    def __init__(self, real, imag):
        self.real, self.imag = real, imag

    @staticmethod
    def of(real, imag=0):
        return Fixed(*(int(Fraction(part) * 2**BITS) for part in (real, imag)))

    def __add__(self, b):
        return Fixed(self.real + b.real, self.imag + b.imag)

    def __mul__(self, b):
        return Fixed((self.real * b.real - self.imag * b.imag) >> BITS, (self.real * b.imag + self.imag * b.real) >> BITS)


JULIA, P, Q, ONE = Fixed.of("-0.8", "0.156"), Fixed.of("0.5", "0.25"), Fixed.of("-0.75"), Fixed.of(1)


def green(z, c):
    w = Fixed(z.real, -z.imag)
    return ((P * w + Q) * w + ONE) * w + c


def parts_of(center):
    cut = max(center.rfind("+"), center.rfind("-"))
    return Fraction(center[:cut]), Fraction(center[cut:-1])


@pytest.mark.parametrize("place, step", [
    (("z^2+c", "0", "2", "1e-40"), lambda z, c: z * z + c),
    (("z^3+c", "0", "2", "1e-30"), lambda z, c: z * z * z + c),
    (("(0.5+0.25i)*w^3-0.75*w^2+w+c", "0", "3", "1e-30"), green),
    (("z^2-0.8+0.156i", "c", "2", "1e-30"), lambda z, _: z * z + JULIA)], ids=["square", "cubic", "green", "julia"])
def test_deep_pixels_are_those_of_whole_number_arithmetic(place, step):
    formula, first, radius, span = place
    limit, center = PLACES[place]
    run("render", "--set", "mode=escape-time", "--formula", formula, "--set", f"orbit.start={first}", "--size", "12x8", *CPU,
        "--set", f"orbit.escape_radius={radius}", "--span", span, "--center", center, "--iterations", limit, "-o", "a.npy")
    real, imag = parts_of(center)

    def escape_time(column, row):
        c = Fixed.of(real + Fraction(2 * column - 11, 16) * Fraction(span), imag + Fraction(7 - 2 * row, 16) * Fraction(span))
        z = c if first == "c" else Fixed(0, 0)
        for time in range(1, int(limit) + 1):
            z = step(z, c)
            if z.real**2 + z.imag**2 > (int(radius) << BITS) ** 2:
                return time
        return 0

    wanted = np.array([[escape_time(column, row) for column in range(12)] for row in range(8)])
    assert len(np.unique(wanted)) > 8
    assert np.mean(np.load("a.npy")[..., 0] == wanted) >= 0.95


@pytest.mark.parametrize("preset", ["deep-seahorse", "deep-branch"])
def test_the_deep_presets_have_their_known_times_and_keep_their_digits(preset):
    run("render", preset, "--size", "24x16", *PLAIN, "-o", "a.npy", "-o", "a.png", "-o", "a.gbh")
    assert np.mean(np.abs(np.load("a.npy")[..., 0] - np.loadtxt(ROOT / f"tests/data/{preset}-times.txt")) <= 1) >= 0.95
    views = [scene_of(name)["view"] for name in (preset, "a.png", "a.gbh")]
    assert views[0] == views[1] == views[2]
    run("render", "a.png", *CPU, "-o", "b.npy")
    assert same("a.npy", "b.npy")


def test_cycle_and_index_follow_their_definitions_at_any_limit():
    def colours(*more):
        run("render", "--size", "40x30", *CPU, "-o", "a.png", "-o", "a.npy", *settings("mode=escape-time", "tone.palette=['red', 'black', 'blue']", *more))
        times, smooth = np.moveaxis(np.load("a.npy"), 2, 0)
        return np.asarray(Image.open("a.png")).astype(int)[times > 0], times[times > 0].astype(int), smooth[times > 0]

    palette = np.array([[255, 0, 0], [0, 0, 0], [0, 0, 255], [255, 0, 0]])
    for limit in (50, 5000):
        shown, _, smooth = colours("escape_time.coloring=cycle", "escape_time.period=7", "escape_time.offset=-20.5", f"escape_time.max_iterations={limit}")
        wanted = np.stack([np.interp((smooth - 20.5) / 7 % 1 * 3, range(4), level) for level in palette.T], axis=1)
        assert np.abs(shown - wanted).max() <= 1
    shown, times, _ = colours("escape_time.coloring=index", "escape_time.offset=-7.5")
    assert np.array_equal(shown, palette[(times - 8) % 3])


def test_a_location_opens_by_its_entrys_name_and_says_what_is_left_out():
    Path("my places.PAR").write_text("a { type=mandel }\nB { center-mag=0/1/1e300/1/0/9 maxiter=2000 inside=0 }\n")
    said = run("render", "my places.PAR:b", "--size", "40x30", "--quiet", *CPU, "-o", "a.png").stderr
    assert said.count("warning") == 1 and "the skew" in said
    assert len(Image.open("a.png").getcolors(9999)) > 100


def test_ctrl_c_during_a_long_reference_orbit_leaves_the_old_file():
    Path("a.png").write_text("old")
    with start("render", "deep-branch", "--center", "0.1", "--iterations", "1e8", *CPU, "-o", "a.png") as child:
        assert "reference orbit" in child.stderr.readline()
        child.send_signal(signal.SIGINT)
        assert child.wait(120) == 130
    assert Path("a.png").read_text() == "old"


def test_the_wheel_dives_on_and_the_window_shows_what_render_draws(display):
    with viewer(display, "deep-branch", *PLAIN) as window:
        window.do(["mousemove", *window.in_picture(90, -40)], ["click", "--repeat", 6, "--delay", 20, 4])
        window.leave_the_picture()
        scene = window.wait_for_scene(lambda scene: Fraction(scene["view"]["span"]) < Fraction("3e-601"), "a closer view")
        assert len(scene["view"]["center"]) > 1200
        run("render", window.unsaved, "--size", "935x685", *CPU, "-o", "a.png")
        window.wait_until_it_shows("a.png")
