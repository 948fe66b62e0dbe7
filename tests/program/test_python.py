"""The Python package, against the command."""
import copy
import gc
import io
import pickle
import warnings
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from pathlib import Path

import greenbrot
import numpy as np
import pytest
from conftest import SMALL, ffprobe, run, same, settings
from PIL import Image

TINY = {"size": (101, 67), "samples": 1e5, "backend": "cpu"}


def refusal(*words):
    return run(*words, status=2).stderr.removeprefix("greenbrot: ").strip()


@pytest.mark.parametrize(("scene", "options", "words"), [
    ("green", {"set": {"coefficients.p": 0.3 + 0.1j}, "seed": np.int64(4)}, ["--set", "coefficients.p=0.3+0.1i", "--seed", "4"]),
    ("nebulabrot", {"denoise": True, "iterations": np.array([900, 500, 100])}, ["--denoise", "--iterations", "900,500,100"]),
    ("green-spin", {"at": 1.5, "center": -0.2 - 0.1j, "backend": "gl"}, ["--at", "1.5", "--center", "-0.2-0.1i", "--backend", "gl"]),
    ("green", {"set": {"spectrum.by": "turn", "spectrum.range": [0.1, 0.9], "image.transparent": True, "image.supersample": 2, "tone.dither": True}},
     settings("spectrum.by=turn", "spectrum.range=0.1,0.9", "image.transparent=true", "image.supersample=2", "tone.dither=true")),
    ("zoom", {"formula": "-z^2 + c", "pixel_size": 0.01}, ["--formula=-z^2 + c", "--pixel-size", "0.01"]),
    ("mandelbrot", {"set": {"escape_time.supersample": 2}}, ["--set", "escape_time.supersample=2"]),
    ("deep-branch", {"center": 1j, "span": Decimal("1e-400")}, ["--center", "1i", "--span", "1e-400"]),
])
def test_every_output_has_the_bytes_of_the_command(scene, options, words):
    formats = ["png", "npy", "exr", "gbh", "jpg"]
    run("render", scene, *SMALL, *words, *(f"--output=a.{ending}" for ending in formats))
    result = greenbrot.render(scene, **TINY | options, output=[f"b.{ending}" for ending in formats])
    for ending in formats:
        result.save(Path(f"c.{ending}"))
        assert same(f"a.{ending}", f"b.{ending}") and same(f"a.{ending}", f"c.{ending}"), ending
    assert result.density.dtype == np.float32 and np.array_equal(result.density, np.load("a.npy"))
    assert result.picture.dtype == np.uint8 and np.array_equal(result.picture, Image.open("a.png"))
    assert result._repr_png_() == Path("a.png").read_bytes()


def test_arrays_are_the_engines_memory_and_outlive_their_result():
    result = greenbrot.render("green", **TINY)
    arrays = result.picture, result.density
    kept = [array.copy() for array in arrays]
    assert np.shares_memory(result.density, arrays[1]) and np.shares_memory(result._render.picture(), arrays[0])
    assert all(array.flags.c_contiguous and not array.flags.owndata and not array.flags.writeable for array in arrays)
    del result
    gc.collect()
    assert greenbrot.render("nebulabrot", **TINY).density.any()
    assert all(map(np.array_equal, arrays, kept))


@pytest.mark.parametrize("is_merged", [False, True])
def test_going_on_gives_what_a_checkpoint_gives_and_leaves_the_first_result_alone(is_merged):
    run("render", "zoom", *SMALL, "-o", "first.gbh")
    if is_merged:
        run("render", "zoom", *SMALL, "--seed", "7", "-o", "other.gbh")
        run("merge", "first.gbh", "other.gbh", "-o", "first.gbh")
        run("render", "first.gbh", "--samples", "250k", "--backend", "cpu", "-o", "first.gbh")
    first = greenbrot.render("first.gbh") if is_merged else greenbrot.render("zoom", **TINY)
    for backend in ("cpu", "reference"):
        run("render", "first.gbh", "--samples", "300k", "--backend", backend, "-o", "a.npy")
        more = greenbrot.render(first, samples=3e5, backend=backend)
        assert more.samples == 300_000 and np.array_equal(more.density, np.load("a.npy"))
        first.save("again.gbh")
        assert same("first.gbh", "again.gbh")


def test_recolouring_traces_nothing_and_a_change_that_would_spoil_the_counts_is_refused():
    first = greenbrot.render("green", size=(101, 67), noise=0.05, backend="cpu")
    again = greenbrot.render(first, set={"tone.gamma": 3, "channel.0.color": "#00ffff"})
    assert first.seconds > 0 and again.seconds == 0 and again.samples == first.samples and 0 < again.noise == first.noise <= 0.05
    assert np.array_equal(again.density, first.density) and not np.array_equal(again.picture, first.picture)
    assert np.array_equal(greenbrot.render(again.scene, backend="cpu").picture, again.picture)
    with pytest.raises(ValueError, match="view.span: changing this would spoil"):
        greenbrot.render(first, span=1)


def test_a_scene_gives_back_its_values_as_pythons_own():
    scene = greenbrot.Scene("green")
    assert str(scene) == run("scene", "green").stdout and str(greenbrot.Scene()) == run("scene").stdout
    values = {"coefficients.p": 0.3 - 1e-7j, "view.center": -0.4 + 0j, "view.span": 2.5, "image.width": 300, "sampling.mirror": False,
              "title": 'é "😀" \\ {}', "sampling.region": [-1.0, -2.0, 1.0, 2.0], "tone.palette": ["#000000", "#ff8000"],
              "channel.1.coefficients": {"q": 2j}}
    for key, value in values.items():
        scene[key] = value
        assert scene[key] == value and type(scene[key]) is type(value)
    assert scene["channel"][1]["coefficients"] == {"q": 2j} and scene["coefficients"]["r"] == 1
    scene["view.span"] = None
    assert scene["view.span"] == greenbrot.Scene()["view.span"]
    scene["animation.track"] = [{"target": "coefficients.p", "keys": [{"time": 0, "value": 0.3}, {"time": 1, "value": 1j}]}]
    assert scene["animation.track"][0]["keys"][1]["time"] == 1 and scene["animation.spin"] == []


def test_each_value_of_each_preset_can_be_read_and_set_again():
    for name in greenbrot.presets():
        preset, scene = greenbrot.Scene(name), greenbrot.Scene()
        for key in preset:
            scene[key] = preset[key]
        assert str(scene) == str(preset) == str(pickle.loads(pickle.dumps(preset)))


def test_copies_of_scenes_are_independent_and_results_can_be_pickled():
    scene = greenbrot.Scene("green")
    for other in (greenbrot.Scene(scene), copy.copy(scene), copy.deepcopy(scene)):
        other["view.span"] = 1
        assert other != scene == greenbrot.Scene("green")
    result = greenbrot.render(scene, **TINY)
    again = pickle.loads(pickle.dumps(result))
    assert np.array_equal(again.density, result.density) and again.scene == result.scene and repr(again) == repr(result)


@pytest.mark.parametrize(("scene", "options", "words"), [
    ("gren", {}, []),
    ("missing.toml", {}, []),
    ("green", {"size": (0, 5)}, ["--size", "0x5"]),
    ("green", {"size": 512}, ["--size", "512"]),
    ("green", {"sample": 5}, ["--sample", "5"]),
    ("green", {"samples": float("nan")}, ["--samples", "nan"]),
    ("green", {"formula": "", "seed": 1}, ["--formula", "", "--seed", "1"]),
    ("green", {"formula": "z^^2"}, ["--formula", "z^^2"]),
    ("green", {"set": {"tone.gama": 1}}, ["--set", "tone.gama=1"]),
    ("green", {"frames": (1, 2)}, ["--frames", "1-2"]),
    ("green", {"output": "no/such.png"}, ["-o", "no/such.png"]),
])
def test_bad_input_raises_the_commands_message(scene, options, words):
    with pytest.raises(ValueError) as raised:
        greenbrot.render(scene, **options)
    assert str(raised.value) == refusal("render", scene, *words, "-o", "a.png") and len(raised.traceback) <= 2
    assert greenbrot.render("green", **TINY).samples == 100_000


def test_bad_keys_values_and_files_are_refused_and_change_nothing():
    scene = greenbrot.Scene("green")
    with pytest.raises(ValueError) as raised:
        scene["channel.5.gain"] = -1
    assert str(raised.value) == refusal("scene", "--set", "channel.5.gain=-1") and scene == greenbrot.Scene("green")
    for key, message in (("view.spam", "did you mean 'view.span'"), ("channel.5.gain", "no such channel")):
        with pytest.raises(ValueError, match=message):
            scene[key]
    with pytest.raises(ValueError, match="^time: expected a number.* not object"):
        greenbrot.render(scene, time=object())
    result = greenbrot.render(scene, **TINY)
    for name, message in (("a.mp4", "animate"), ("a.png\0.png", "null"), ("\udcff/a.png", "no folder")):
        with pytest.raises(ValueError, match=message):
            result.save(name)
    assert not list(Path().iterdir())


def test_warnings_are_pythons_and_point_at_the_script():
    with pytest.warns(UserWarning) as heard:
        greenbrot.render(**TINY, center=100)
    (warning,) = heard
    assert f"warning: {warning.message}" in run("render", *SMALL, "--center", "100", "-o", "a.png").stderr
    assert warning.filename == __file__
    with warnings.catch_warnings(action="error"):
        greenbrot.render("green", **TINY, iterations=(50, 500))


def test_an_animation_has_the_commands_frames():
    words = ["green-spin", "--size", "64x48", "--samples", "20k", "--backend", "cpu", "--frames", "2-4"]
    run("animate", *words, "-o", "a/%d.png", "-o", "a.gif")
    options = {"size": (64, 48), "samples": 2e4, "backend": "cpu", "frames": range(2, 5)}
    greenbrot.animate("green-spin", ["b/%d.png", Path("b.gif"), "b.mp4"], **options)
    assert all(same(f"a/{frame}.png", f"b/{frame}.png") for frame in (2, 3, 4)) and same("a.gif", "b.gif")
    assert ffprobe("b.mp4") == "64 48 3"
    for resume in (True, False):
        before = Path("b/3.png").stat().st_ino
        greenbrot.animate("green-spin", "b/%d.png", **options, resume=resume)
        assert (Path("b/3.png").stat().st_ino == before) == resume


def test_it_lists_what_the_command_lists():
    assert greenbrot.presets() == [line.split()[0] for line in run("presets").stdout.splitlines()]
    for device, line in zip(greenbrot.devices(), run("devices").stdout.splitlines(), strict=True):
        assert line.startswith(device.backend if device.device is None else f"{device.backend} {device.device}")
        assert device.name in line and device.problem in line and bool(device.problem) == ("unusable" in line)


def test_a_notebook_is_shown_a_poster_at_a_size_that_a_browser_can_take():
    result = greenbrot.render("mandelbrot", size=(4097, 31), iterations=30)
    shown = np.array(Image.open(io.BytesIO(result._repr_png_())))
    assert shown.shape == (11, 1366, 3)
    assert np.abs(shown - np.array(Image.fromarray(result.picture).reduce(3), dtype=int)).max() <= 1


def test_threads_render_at_once_from_the_same_scene_and_result():
    scene = greenbrot.Scene("green")
    first = greenbrot.render(scene, **TINY)
    jobs = [lambda backend=backend: greenbrot.render(scene, **TINY | {"backend": backend}).density for backend in ("cpu", "gl")]
    jobs += [lambda: greenbrot.render(first, samples=2e5, backend="cpu").density, lambda: greenbrot.render(first, denoise=True).picture]
    alone = [job() for job in jobs]
    with ThreadPoolExecutor(8) as pool:
        together = list(pool.map(lambda job: job(), jobs * 2))
    assert all(map(np.array_equal, together, alone * 2))


def test_a_fit_a_list_of_files_and_a_range_with_a_step():
    result = greenbrot.render("green", fit=True, formula="c*sin(z)", **TINY)
    result.save(["a.png", Path("b.npy")])
    run("render", "green", "--formula", "c*sin(z)", "--fit", *SMALL, "-o", "command.png")
    assert same("a.png", "command.png") and np.array_equal(np.load("b.npy"), result.density)
    with pytest.raises(ValueError, match="a step of 2"):
        greenbrot.animate("green-spin", "a.gif", frames=range(0, 10, 2), **TINY)
