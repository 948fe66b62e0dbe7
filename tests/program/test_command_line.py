import json
import os
import pty
import re
import resource
import signal
import subprocess
from pathlib import Path

import numpy as np
import pytest
from conftest import EMULATED, PROGRAM, SMALL, capped, run, scene_of, start


def test_options_apply_from_left_to_right_and_pixel_size_last():
    assert scene_of("--span", 2, "--set", "view.span=3")["view"]["span"] == 3
    assert scene_of("--set", "view.span=3", "--span", 2)["view"]["span"] == 2
    assert scene_of("--set", "view.span=3", "--span", 2, "--set", "view.span=")["view"]["span"] == 4
    assert scene_of("--pixel-size", 0.5, "--span", 1, "--size", "30x20")["view"]["span"] == 10
    assert scene_of("--center", "-0.5-0.25i", "--formula", "-z^2+c")["view"]["center"] == "-0.5-0.25i"


def test_a_time_sets_the_scenes_samples_aside_but_not_those_asked_for():
    assert "100 k samples" in run("render", *SMALL, "--time", 2, "-o", "a.npy").stderr
    Path("few.toml").write_text("sampling.samples = 1")
    assert "1 samples" not in run("render", "few.toml", "--size", "8x8", "--backend", "cpu", "--time", 0.05, "-o", "a.npy").stderr


def test_one_iteration_limit_sets_all_and_several_make_channels():
    one = scene_of("green", "--iterations", "1k")
    assert [channel["max_iterations"] for channel in one["channel"]] == [1000] * 3
    assert scene_of("--iterations", 7)["escape_time"]["max_iterations"] == 7
    assert [(c["max_iterations"], c["color"]) for c in scene_of("--iterations", "50,9")["channel"]] == [(50, "#ff0000"), (9, "#00ff00")]


@pytest.mark.parametrize("words, message", [
    (["render", "--set", "tone.gama=2"], "did you mean 'tone.gamma'"),
    (["render", "--sample", "5"], "did you mean '--samples'"),
    (["render", "--palette", "ice"], "did you mean '--set tone.palette=...'"),
    (["render", "--magnification", "100"], "did you mean '--span'"),
    (["render", "--zoom=100"], "did you mean '--span'"),
    (["render", "--set", "orbit.bailout=4"], "did you mean 'orbit.escape_radius'"),
    (["render", "--frames", "3"], "it is for animate"),
    (["render", "--shiny"], "no option '--shiny'\n"),
    (["render", "--set", "shiny=1"], "'greenbrot scene' prints"),
    (["render", "--center", "0.3", "-0.5"], "needs quotes"),
    (["render", "--center", "0,25"], "0.25 for one number, or 0+25i for a pair"),
    (["rendr"], "did you mean 'render'"),
    (["render", "gren"], "did you mean 'green'"),
    (["render", "missing.toml"], "missing.toml: cannot be read"),
    (["render", "green", "green"], "does not expect"),
    (["render", "--size", "100"], "1920x1080"),
    (["render", "--iterations", "10,000"], "commas separate"),
    (["render", "--span", "0,5"], "comma"),
    (["render", "--samples", "0"], "out of range"),
    (["render", "--threads", "0"], "--threads"),
    (["render", "--time", "soon"], "not a time"),
    (["render", "--backend", "vulkan"], "auto, cuda, gl, cpu, reference"),
    (["render", "green", "--formula", "pw^3"], "p*w^3"),
    (["render", "-o", "no/folder.png"], "there is no folder"),
    (["render", "-o", "picture.tiff"], ".png"),
    (["render", "--size", "65536x65536", "--iterations", "1,2,3,4,5,6,7,8"], "of memory"),
])
def test_bad_input_exits_2_with_its_cause_and_changes_no_file(words, message):
    Path("kept.png").write_text("kept")
    assert message in run(*words, "-o", "kept.png", status=2).stderr
    assert os.listdir() == ["kept.png"] and Path("kept.png").read_text() == "kept"


@pytest.mark.parametrize("name, kind", [("a.ugr", "an Ultra Fractal gradient"), ("a.ggr", "a GIMP gradient"), ("a.kfr", "Kalles Fraktaler"),
                                        ("a.par", "Fractint"), ("a.xpf", "XaoS"), ("a.map", "tone.palette")])
def test_another_programs_file_is_named_as_what_it_is(name, kind):
    Path(name).write_text("0 0 0 [\n")
    assert kind in run("scene", name, status=2).stderr


def test_a_doubtful_value_is_taken_with_a_warning():
    assert scene_of("--center", "-1.25275 -0.343")["view"]["center"] == "-1.25275-0.343i"
    result = run("scene", "--center", "-0.75/0.1", "--iterations", "2,500")
    assert "center = -7.5" in result.stdout and result.stderr.count("warning: ") == 2


@pytest.mark.parametrize("words", [["render", "-o", "a.png"], ["render", "-o", "a.npy"], ["animate", "--frames", "0-2", "-o", "a.gif"]])
def test_a_blank_picture_is_written_with_one_warning(words):
    warnings = run(*words, *SMALL, "--quiet", "--formula", "c*z*(1-z)").stderr.splitlines()
    assert len(warnings) == 1 and "orbit.start" in warnings[0] and Path(words[-1]).exists()
    assert run(*words, *SMALL, "--quiet", "--set", "orbit.skip=1").stderr == ""


def test_a_memory_cap_is_noticed_before_the_first_sample():
    assert "of memory" in run("render", "--size", "16000x16000", "--backend", "cpu", "-o", "a.png", status=2, **capped(resource.RLIMIT_AS, 1 << 30)).stderr


def test_a_failed_write_leaves_the_old_file_and_writes_the_others():
    for name in ("a.npy", "a.exr"):
        Path(name).write_text("old")
    result = run("render", *SMALL, "-o", "a.npy", "-o", "a.exr", "-o", "a.jpg", status=1, **capped(resource.RLIMIT_FSIZE, 20_000))
    assert "a.npy: cannot be written" in result.stderr and "a.exr: cannot be written" in result.stderr
    assert sorted(os.listdir()) == ["a.exr", "a.jpg", "a.npy"]
    assert Path("a.npy").read_text() == Path("a.exr").read_text() == "old"


def test_an_interrupt_writes_what_was_counted_and_a_log_gets_plain_lines():
    words = [PROGRAM, "render", "--size", "64x64", "--samples", "1e15", "--backend", "cpu", "-o", "a.npy"]
    with subprocess.Popen(words, stderr=subprocess.PIPE) as child:
        line = child.stderr.readline()
        child.send_signal(signal.SIGINT)
        assert child.wait(60) == 130
    assert b"/s" in line and b"left" in line and b"\r" not in line and b"\x1b" not in line
    assert np.load("a.npy").sum() == pytest.approx(2.806, rel=0.01)


def test_a_terminal_gets_a_bar_and_quiet_gets_nothing():
    master, slave = pty.openpty()
    subprocess.run([PROGRAM, "render", "--size", "64x64", "--time", "1s", "--backend", "cpu", "-o", "a.npy"], stderr=slave, check=True)
    shown = os.read(master, 65536)
    assert b"\r[#" in shown and b"/s" in shown and b"left" in shown
    quiet = run("render", "green", *SMALL, "--quiet", "-o", "a.npy")
    assert quiet.stderr == quiet.stdout == ""


def test_without_a_display_the_viewer_points_to_render():
    assert "greenbrot render" in run(status=1).stderr


def test_every_preset_is_listed_and_shows_something():
    for name in [line.split()[0] for line in run("presets").stdout.splitlines()]:
        run("render", name, *SMALL, *([] if name == "lace" or name.startswith("deep") else ["--iterations", 3000]), "-o", "a.npy")
        assert np.load("a.npy").max() > 0, name


def test_verbose_says_what_was_chosen_and_where_the_time_went():
    said = run("render", *SMALL, "--span", 1e-6, "--denoise", "--verbose", "--quiet", "-o", "a.png").stderr
    for part in ["back end: cpu", "walkers, since the view is close", "double precision, since", "s tracing", "s denoising", "s writing"]:
        assert part in said


def test_a_named_back_end_never_falls_back_and_auto_avoids_software_opengl():
    no_card = {"program": EMULATED, "env": {"STAND_IN_CUDA": "devices=0"}}
    assert "no NVIDIA card" in run("render", *SMALL, "--backend", "cuda", "-o", "a.npy", status=1, **no_card).stderr
    assert not os.listdir()
    assert "unusable: there is no NVIDIA card" in run("devices", **no_card).stdout
    used = run("render", *SMALL, "--backend", "auto", "-o", "a.npy", **no_card).stderr
    assert re.search(r" on (cpu|gl) \(", used) and "llvmpipe" not in used


def test_a_card_that_fails_late_leaves_the_picture_so_far():
    with start("render", "--size", "64x64", "--samples", "1e15", "--backend", "cuda", "-o", "a.npy", program=EMULATED,
               env={"STAND_IN_CUDA": "fail-when-there-is=broken"}) as child:
        # The noise is known once the film has been fetched.
        assert any("noise" in line for line in child.stderr)
        Path("broken").touch()
        assert "launch failure" in child.stderr.read() and child.wait(60) == 1
    assert np.load("a.npy").sum() == pytest.approx(2.806, rel=0.05)


def test_devices_check_passes_every_usable_device_and_fails_a_wrong_one():
    assert run("devices", "--check").stdout.count("agrees with the reference") >= 2
    assert "wrong answer" in run("devices", "--check", "--backend", "cuda", status=1, program=EMULATED,
                                 env={"STAND_IN_CUDA": "wrong-answers=1"}).stdout


def test_bench_prints_json_with_the_plain_loop_beside_each_scene():
    rows = json.loads(run("bench", "--json", "--time", "0.05", "--backend", "cpu").stdout)
    assert [(row["scene"], row["backend"]) for row in rows] == [
        (name, backend) for name in ("classic", "green", "deep", "zoom") for backend in ("plain loop", "cpu")]
    assert all(row["samples_per_second"] > 0 and "lane_use" in row for row in rows)
    classic = rows[1]
    assert 2 < classic["adds_per_second"] / classic["samples_per_second"] < 50 and classic["share_of_bare_adds"] > 0
