"""The Windows zip, under Wine."""
import os
import signal
import subprocess
import zipfile
from pathlib import Path

import numpy as np
import pytest
from conftest import ROOT, SMALL, eventually, run, scene_of, start
from PIL import Image
from window import QUICK, Window

pytestmark = pytest.mark.wine


@pytest.fixture(name="exe", scope="module")
def unpack(tmp_path_factory, display):
    folder = tmp_path_factory.mktemp("unpacked")
    zipfile.ZipFile(next((ROOT / "build-windows").glob("greenbrot-*-windows.zip"))).extractall(folder)
    # Wine keeps to the display that it started with.
    subprocess.run(["wineserver", "-k"], check=False)
    run("wineboot", program="wine", env={"DISPLAY": display})
    yield next(folder.glob("*/greenbrot.exe"))
    subprocess.run(["wineserver", "-k"], check=False)


@pytest.fixture(autouse=True)
def on_the_display(in_empty_folder, monkeypatch, display):
    monkeypatch.setenv("DISPLAY", display)


def test_it_needs_no_library_but_the_systems_and_its_own(exe):
    listing = subprocess.check_output(["x86_64-w64-mingw32-objdump", "-p", exe], text=True)
    needed = {line.split()[-1].lower().removesuffix(".dll") for line in listing.splitlines() if "DLL Name" in line}
    assert "kernel32" in needed
    assert needed <= {"advapi32", "comdlg32", "gdi32", "imm32", "kernel32", "msvcrt", "opengl32", "shell32", "user32", "ws2_32", "libgmp-10", "liblo"}


def test_it_carries_its_licences_and_lgpl_libraries_that_can_be_replaced(exe):
    for name in ("NOTICE.md", "libgmp-10.dll", "licences/gmp/source.tar.xz", "liblo.dll", "licences/liblo/source.tar.gz",
                 "licences/common-licenses/LGPL-3", "licences/mingw-w64-common/copyright",
                 "licences/libz-mingw-w64-dev/copyright", "licences/fonts-roboto-unhinted/copyright"):
        assert (exe.parent / name).stat().st_size > 0
    for fetched in (ROOT / "build-windows/fetched").glob("*.archive"):
        assert any((exe.parent / "licences" / fetched.name.split("-")[0]).iterdir())


def test_the_hidden_window_takes_its_messages(exe):
    # It would wait for ever for a window that does not.
    Path("broadcast.c").write_text('#include <windows.h>\nint main(void) { SendMessageW(HWND_BROADCAST, WM_SETTINGCHANGE, 0, 0); }')
    run("broadcast.c", "-o", "broadcast.exe", program="x86_64-w64-mingw32-gcc-posix")
    with start(exe, "render", *SMALL, "--samples", "1e13", "--iterations", 30, "--backend", "gl", "-o", "a.png", program="wine") as child:
        assert any("samples" in line for line in child.stderr)
        run("broadcast.exe", program="wine", timeout=60)


def test_it_reads_and_writes_paths_in_any_script(exe):
    folder = Path("Mes fractales é 日本")
    folder.mkdir()
    (folder / "σκηνή.toml").write_text("title = 'é日本'\n", encoding="utf-8")
    names = [f"œuvre 1.{kind}" for kind in ("png", "exr", "npy", "jpg", "gif", "gbh")]
    for _ in range(2):
        said = run(exe, "render", f"{folder}\\σκηνή.toml", *SMALL, *(word for name in names for word in ("-o", f"{folder}\\{name}")), program="wine")
    assert sorted(os.listdir(folder)) == sorted([*names, "σκηνή.toml"])
    assert "œuvre 1.png" in said.stderr
    assert scene_of(folder / names[0])["title"] == "é日本"
    assert np.asarray(Image.open(folder / names[0])).max() == 255


def test_it_continues_a_checkpoint_from_linux_and_hands_it_back(exe):
    run("render", "nebulabrot", *SMALL, "-o", "a.gbh")
    assert "2 M samples" in run(exe, "render", "a.gbh", "--samples", "2M", "--backend", "cpu", "-o", "a.gbh", "-o", "a.npy", program="wine").stderr
    run("render", "a.gbh", "--backend", "cpu", "-o", "b.npy")
    run("render", "nebulabrot", *SMALL, "--samples", "2M", "-o", "c.npy")
    assert np.array_equal(np.load("a.npy"), np.load("b.npy"))
    assert np.abs(np.load("a.npy") - np.load("c.npy")).sum() < 0.05 * np.load("c.npy").sum()


def test_opengl_compute_draws_the_density_of_the_cpu(exe):
    words = ["render", *SMALL, "--iterations", 30, "--set", "sampling.method=random"]
    assert " on gl " in run(exe, *words, "--backend", "gl", "-o", "a.npy", program="wine").stderr
    run(*words, "-o", "b.npy")
    assert np.abs(np.load("a.npy") - np.load("b.npy")).sum() < 0.01 * np.load("b.npy").sum()


def test_ctrl_c_saves_the_work(exe):
    with start(exe, "render", *SMALL, "--samples", "1e13", "-o", "a.png", program="wine") as child:
        assert any("samples" in line for line in child.stderr)
        child.send_signal(signal.SIGINT)
        assert child.wait(120) == 130
    assert np.asarray(Image.open("a.png")).max() == 255


def test_the_window_shows_the_picture_asks_windows_for_a_file_and_quits(exe, display):
    Path("config").mkdir()
    with start(exe, "green", *QUICK, program="wine", env={"GREENBROT_CONTROL_MAP": "config/controls"}) as child:
        window = Window(display, child, None)
        eventually(lambda: child.poll() is not None or window.control_map(), "the window")
        assert child.poll() is None, child.stderr.read()
        window.ask("windowmove", window.number(), 0, 0)
        # Escape closes the first start's welcome, which lies over the picture.
        window.ask("windowfocus", window.number(), "mousemove", *window.find("backend"), "key", "Escape")
        left, top, right, bottom = map(int, window.box("picture"))
        run(exe, "render", "green", "--size", f"{right - left}x{bottom - top}", *QUICK, "-o", "wanted.png", program="wine")
        window.wait_until_it_shows("wanted.png")
        Image.fromarray(window.screen().astype(np.uint8)).save(ROOT / "build-windows/window.png")
        window.ask("mousemove", 700, 300, "click", 1, "key", "ctrl+o")

        def has_dialog():
            return subprocess.run(["xdotool", "search", "--onlyvisible", "--name", "^Open a scene$"], capture_output=True, check=False).returncode == 0

        eventually(has_dialog, "Windows' dialog")
        run("search", "--onlyvisible", "--name", "^Open a scene$", "windowfocus", "key", "Escape", program="xdotool")
        eventually(lambda: not has_dialog(), "the dialog close")
        window.ask("windowfocus", window.number(), "mousemove", 700, 300, "click", 1, "key", "ctrl+q")
        assert child.wait(120) == 0
