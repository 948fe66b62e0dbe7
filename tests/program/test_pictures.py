"""Faults that show in a picture but hardly in its totals."""
import numpy as np
import pytest
from conftest import run


def densities(*words):
    run("render", "--backend", "cpu", *words, "-o", "a.npy")
    return np.load("a.npy")[:, :, 0].astype(float)


def tallest_peak(patch):
    """In the spectrum, over the mean of its surroundings. Noise gives about 12; a lattice gives thousands."""
    window = np.outer(np.hanning(patch.shape[0]), np.hanning(patch.shape[1]))
    power = np.abs(np.fft.fft2((patch - patch.mean()) * window)) ** 2
    around = sum(np.roll(power, (a, b), (0, 1)) for a in range(-12, 13, 3) for b in range(-12, 13, 3) if a or b) / 80
    across, down = np.meshgrid(np.fft.fftfreq(patch.shape[1]), np.fft.fftfreq(patch.shape[0]))
    return (power / around)[np.hypot(across, down) > 0.05].max()


@pytest.mark.parametrize("method", ["uniform", "adaptive", "random"])
@pytest.mark.parametrize("samples", ["300k", "5M"])
def test_a_smooth_patch_shows_no_lattice(method, samples):
    patch = densities("--size", "1000x1000", "--samples", samples, "--set", f"sampling.method={method}")[20:276, 724:980]
    assert tallest_peak(patch) < 30


def stripes(picture):
    """The variance of the steps between rows' and columns' means, over what the noise alone would give."""
    picture = np.minimum(picture, np.percentile(picture, 99))
    return max(np.var(np.diff(p.mean(1))) / (np.var(np.diff(p, axis=0)) / p.shape[1]) for p in (picture, picture.T))


CLOSE_VIEW = ["--center", "0.443108035+0.345012263i", "--size", "300x300", "--samples", "60M"]


@pytest.mark.parametrize("span", [0.00025, 0.000025, 0.00000025])
def test_a_close_view_shows_no_grid(span):
    picture = densities(*CLOSE_VIEW, "--span", span)
    assert (picture > 0).mean() > 0.8
    assert stripes(picture) < 2


def test_single_precision_would_show_one():
    assert stripes(densities(*CLOSE_VIEW, "--span", 0.00001, "--set", "sampling.precision=single")) > 3


@pytest.mark.parametrize("size", ["1920x1080", "500x1500"])
def test_a_disc_stays_round(size):
    lit = densities("--set", "mode=escape-time", "--formula", "c", "--span", 5, "--size", size) == 0
    assert lit.any(0).sum() == lit.any(1).sum() == 0.8 * min(lit.shape)
