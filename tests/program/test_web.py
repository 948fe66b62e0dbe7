"""The page, in Chromium and once in Firefox."""
import http.server
import os
import signal
import subprocess
import tomllib
from pathlib import Path

import numpy as np
import pytest
from conftest import eventually, ffprobe, run, scene_of, start, virtual_screen
from PIL import Image, ImageGrab
from window import AS_SHOWN, center_of, keys_of

pytest.importorskip("selenium")
from page import chromium, static_host  # noqa: E402

pytestmark = pytest.mark.web
FEW = ["--samples", "300k"]


@pytest.fixture(name="host")
def start_host(in_empty_folder):
    with static_host() as host:
        yield host


@pytest.fixture(name="page")
def start_page(host):
    with chromium(host[0]) as page:
        yield page
        assert [entry for entry in page.driver.get_log("browser") if entry["level"] == "SEVERE" or "GL_INVALID" in entry["message"]] == []


def wait_until_it_shows(picture, *words):
    """WebAssembly has no fused multiply-add, so its grain is another. Blocks of pixels must agree."""
    run("render", *words, "--backend", "cpu", "-o", "wanted.png")
    wanted = np.asarray(Image.open("wanted.png").convert("RGB").reduce(24)).astype(int)
    assert wanted.std() > 10

    def agrees():
        shown = Image.fromarray(picture().astype(np.uint8))
        return shown.size == Image.open("wanted.png").size and np.abs(np.asarray(shown.reduce(24)) - wanted).mean() < 1.5

    eventually(agrees, f"the picture of {words}")


def export(page, name, key="ctrl+e"):
    page.keys(key) if key.startswith("ctrl") else page.click(key)
    page.click("As the scene")
    page.click("Choose a file...")
    return page.download(name)


@pytest.mark.parametrize("words", [
    ["green"], ["nebulabrot", "--iterations", "300,100,30"], ["anti", "--iterations", 50], ["spectrum-mask"],
    ["buddhabrot", "--formula", "(abs(re(z)) + i*abs(im(z)))^2 + c", "--iterations", 60],
    ["buddhabrot", "--center", "-0.1+0.8i", "--span", 0.2, "--iterations", 100],
])
def test_its_densities_are_the_references(page, words):
    words = [*words, "--size", "32x24", "--samples", "1M"]
    page.open(*words)
    found = np.load(export(page, "a.npy"))
    run("render", *words, "--backend", "reference", "-o", "wanted.npy")
    run("render", *words, "--backend", "reference", "--seed", 2, "-o", "other.npy")
    wanted, other = np.load("wanted.npy"), np.load("other.npy")
    assert found.sum() == pytest.approx(wanted.sum(), rel=0.02)
    assert np.abs(found - wanted).sum() < 1.5 * np.abs(other - wanted).sum()


@pytest.mark.parametrize("words", [
    ["green", "--samples", "5M"], ["spectrum-mask", "--samples", "5M", "--set", "tone.glow=0.3", "--set", "image.supersample=2"],
    ["ink-beetle", "--samples", "5M"], ["deep-seahorse", "--set", "escape_time.supersample=1"],
])
def test_a_link_from_the_desktop_shows_its_picture_and_the_pages_own_link_leads_back(page, host, words):
    page.open(*words)
    wait_until_it_shows(page.picture, *words, *AS_SHOWN)
    page.drag(page.in_picture(0, 0), page.in_picture(60, 40))
    page.click("Edit")
    page.click("Copy link")
    link = page.driver.execute_async_script("navigator.clipboard.readText().then(arguments[0])")
    assert link.startswith(host[0] + "#1") and run("scene", link).stdout != run("scene", *words).stdout
    wait_until_it_shows(page.picture, link, *AS_SHOWN)
    assert all(path.startswith("/some/path/") and status < 400 for path, status in host[1])
    assert page.driver.execute_script("return performance.getEntriesByType('resource').every((entry) => entry.name.startsWith(location.origin))")


def test_exploring_works_and_survives_a_reload(page):
    page.open("buddhabrot", *FEW)
    page.click("Gallery")
    page.click("green")
    page.type_into("orbit.formula", "p*w^3 + k*w + c", control=False)
    page.type_into("coefficients.k/real", "0.75")
    page.click("tab/Colour")
    page.click("look/Indigo")
    page.mouse("mouseMoved", page.in_picture(0, 0))
    page.mouse("mouseWheel", page.in_picture(0, 0), deltaX=0, deltaY=-200)
    span = scene_of("green")["view"]["span"]
    page.wait_for_scene(lambda scene: scene["view"]["span"] == pytest.approx(span / 1.25**2), "the zoom")
    page.keys("ctrl+z")
    for name in ["Animate", "tone.exposure/keyframe", "Lesson"]:
        page.click(name)
    eventually(lambda: int(page.fact("lesson's points") or 0) > 0, "the lesson")
    scene = page.wait_for_scene(lambda scene: keys_of(scene, "tone.exposure"), "the keyframe")
    assert (scene["coefficients"], scene["tone"]["blend"], scene["view"]["span"]) == ({"p": 0.3, "k": 0.75}, "ink", span)
    page.keys("ctrl+-")
    width = page.box("picture")[0]
    eventually(lambda: "0.9" in page.driver.execute_script("return localStorage['/settings/greenbrot/window.txt']"), "it remember")
    page.driver.refresh()
    page.wait_for_start()
    page.keys("ctrl+s")
    assert tomllib.loads(page.download("kept.toml").read_text(encoding="utf-8")) == scene
    assert page.box("picture")[0] == width < 345 and "Sound..." not in page.control_map()


def test_files_come_by_drop_and_picker_and_go_as_downloads(page):
    page.open("green-spin", *FEW, "--size", "64x48", "--set", "animation.duration=0.2")
    animation = export(page, "spin.gif", "Record...")
    assert ffprobe(animation) == "64 48 6"
    assert Image.open(export(page, "é.png")).size == (64, 48)
    run("render", "julia", "--size", "32x32", "--backend", "cpu", "-o", "julia.png")
    data = {"items": [], "files": [str(Path("julia.png").resolve())], "dragOperationsMask": 1}
    for kind in ["dragEnter", "dragOver", "drop"]:
        page.send("Input.dispatchDragEvent", type=kind, x=600, y=300, data=data)
    page.wait_for_scene(lambda scene: scene["mode"] == "escape-time", "the dropped scene")
    page.driver.find_element("id", "picker").send_keys(str(animation.resolve()))
    page.wait_for_scene(lambda scene: scene["image"]["width"] == 64, "the picked scene")
    page.driver.execute_script("navigator.clipboard.writeText('z^5 + c')")
    page.keys("ctrl+v")
    page.wait_for_scene(lambda scene: scene["orbit"]["formula"] == "z^5 + c", "the pasted formula")


def test_an_export_beyond_the_memory_and_a_damaged_link_are_refused(page):
    page.open("green", *FEW, "--size", "65536x65536")
    page.keys("ctrl+e")
    page.click("Choose a file...")
    page.click("Download")
    eventually(lambda: "of memory, and the limit here is" in page.fact("message"), "the refusal")
    assert not Path("downloads").exists()
    damaged = page.driver.current_url[:-9]
    page.driver.get("about:blank")
    page.driver.get(damaged)
    eventually(lambda: "cut short" in page.fact("message"), "the refusal")
    page.settle()
    assert page.driver.current_url == damaged


def test_a_phone_has_the_picture_on_top_and_takes_fingers(host):
    words = ["mandelbrot", "--set", "view=", "--set", "escape_time.supersample=1"]
    with chromium(host[0], (390, 800), 2, has_fingers=True) as page:
        page.open(*words)
        _, _, width, height = page.box("picture")
        assert width == pytest.approx(390, abs=0.1) and page.box("Gallery")[1] > height > 300
        wait_until_it_shows(page.picture, *words, "--size", f"780x{round(2 * height)}")
        x, y = page.in_picture(0, 0)
        page.touch(*([(x + step, y)] for step in (0, 20, 40, 60)))
        page.wait_for_scene(lambda scene: center_of(scene).real == pytest.approx(-4 * 60 / min(width, height), abs=0.02), "the pan")
        page.touch(*([(x - reach, y), (x + reach, y)] for reach in (40, 60, 80)))
        page.wait_for_scene(lambda scene: scene["view"]["span"] == pytest.approx(2, rel=0.02), "the pinch")
        page.touch([page.find("tab/Colour")])
        x, y = page.find("escape_time.coloring")
        page.touch(*([(x, y - step)] for step in (0, 20, 40, 60)))
        assert page.find("escape_time.coloring")[1] == pytest.approx(y - 60, abs=2)


def test_without_threads_it_says_so(host):
    with chromium(host[0]) as page:
        page.driver.get(host[0].replace("127.0.0.1", "insecure.test"))
        eventually(lambda: "needs threads" in page.notice(), "the notice")


def test_firefox_shows_the_picture(host):
    words = ["green", "--samples", "5M"]
    Path("fox").mkdir()
    # Everything but 127.0.0.1 goes to a proxy of our own, which refuses it.
    with http.server.HTTPServer(("127.0.0.1", 0), None, bind_and_activate=False) as refuser, virtual_screen("1280x720") as display:
        refuser.server_bind()
        settings = {"network.proxy.type": 1, "network.proxy.failover_direct": "false", "network.dns.disabled": "true", "webgl.force-enabled": "true",
                    "browser.aboutwelcome.enabled": "false", "datareporting.policy.dataSubmissionEnabled": "false", "browser.preonboarding.enabled": "false",
                    **{f"network.proxy.{kind}": '"127.0.0.1"' for kind in ("http", "ssl")},
                    **{f"network.proxy.{kind}_port": refuser.server_port for kind in ("http", "ssl")}}
        Path("fox/user.js").write_text("".join(f'user_pref("{name}", {value});\n' for name, value in settings.items()))
        env = {**os.environ, "DISPLAY": display, "HOME": str(Path.cwd())}
        link = run("scene", *words, "--link", host[0]).stdout.strip()
        with start("--sm-disable", program="openbox", env=env, stderr=None), start(
                "--profile", "fox", "--kiosk", link, program="firefox-esr", env=env, stderr=subprocess.DEVNULL, ended_by=signal.SIGTERM):
            def ask(*words):
                return subprocess.run(["xdotool", *words], env=env, capture_output=True, check=False).stdout

            eventually(lambda: ask("search", "--name", "shared - greenbrot"), "the viewer start")
            ask("key", "Escape")
            wait_until_it_shows(lambda: np.asarray(ImageGrab.grab((345, 0, 1280, 685), xdisplay=display)), *words, *AS_SHOWN)
