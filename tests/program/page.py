"""Drives the page in Debian's Chromium. As in the window, controls are found by name."""
import base64
import contextlib
import functools
import http.server
import io
import threading
from pathlib import Path

import numpy as np
from conftest import ROOT, eventually, run, scene_of
from PIL import Image
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from window import Window

SITE = ROOT / "build-web/site"
# With no GPU, and no traffic of the browser's own.
CHROMIUM = ["--headless=new", "--no-sandbox", "--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--disable-dev-shm-usage",
            "--disable-background-networking", "--disable-component-update", "--no-first-run",
            "--host-resolver-rules=MAP insecure.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
KEY_NUMBERS = {"Enter": 13, "Escape": 27, "F1": 112, "F9": 120, "F10": 121}


@contextlib.contextmanager
def static_host():
    """With no special headers, and the site under a path. Gives its address, and a list of what is asked of it."""
    asked = []

    class Handler(http.server.SimpleHTTPRequestHandler):
        def log_request(self, code="-", size="-"):
            asked.append((self.path, int(code)))

        def log_message(self, *words):
            pass

    Path("host/some").mkdir(parents=True)
    Path("host/some/path").symlink_to(SITE)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), functools.partial(Handler, directory=Path("host").resolve())) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/some/path/", asked
        finally:
            server.shutdown()


class Page(Window):
    def __init__(self, driver, address):
        super().__init__(None, None, None)
        self.driver = driver
        self.address = address
        self.modifiers = 0

    def send(self, command, **values):
        return self.driver.execute_cdp_cmd(command, values)

    def control_map(self):
        text = self.driver.execute_script("try { return program.FS.readFile('/settings/controls', { encoding: 'utf8' }) } catch { return '' }")
        return {name: rest for name, *rest in (line.split("\t") for line in (text or "").splitlines())}

    def notice(self):
        return self.driver.execute_script("const notice = document.getElementById('notice'); return notice?.hidden ? '' : notice?.textContent")

    def open(self, *words):
        """The scene that those words give the command."""
        link = run("scene", *words, "--link", f"{self.address}?controls").stdout.strip()
        self.driver.get("about:blank")
        self.driver.get(link)
        self.wait_for_start()

    def wait_for_start(self):
        eventually(lambda: self.fact("progress") or "cannot run" in (self.notice() or ""), "the first picture")
        assert not self.notice()

    def press(self, key, control=False):
        values = {"key": key, "windowsVirtualKeyCode": KEY_NUMBERS.get(key) or ord(key.upper()), "modifiers": 2 * control}
        self.send("Input.dispatchKeyEvent", type="keyDown", **values, **({"commands": ["paste"]} if control and key == "v" else {}))
        self.send("Input.dispatchKeyEvent", type="keyUp", **{**values, "modifiers": 0})

    def settle(self):
        self.fences += 1
        key = ["F9", "F10"][self.fences % 2]
        self.press(key)
        eventually(lambda: (facts := self.control_map()).get("last key") == [str(KEY_NUMBERS[key])] and int(facts["frames since the key"][0]) >= 3,
                   "the page take its input")

    def keys(self, *names):
        for name in names:
            self.press(name.removeprefix("ctrl+"), name.startswith("ctrl+"))
            self.settle()

    def mouse(self, kind, place, **values):
        self.send("Input.dispatchMouseEvent", type=kind, x=place[0], y=place[1], modifiers=self.modifiers, **values)

    def drag(self, start, *ends, button=1):
        self.mouse("mouseMoved", start)
        self.mouse("mousePressed", start, button="left", clickCount=1)
        for end in ends:
            self.mouse("mouseMoved", end, button="left")
        self.mouse("mouseReleased", (start, *ends)[-1], button="left", clickCount=1)
        self.settle()

    def click(self, name, across=0.5):
        self.drag(self.find(name, across))

    def type_into(self, name, text, control=True):
        self.modifiers = 2 * control
        self.click(name)
        self.modifiers = 0
        self.keys("ctrl+a")
        self.send("Input.insertText", text=text)
        self.keys("Enter")

    def touch(self, *moments):
        """Each is a list of where the fingers are."""
        for index, fingers in enumerate(moments):
            self.send("Input.dispatchTouchEvent", type="touchMove" if index else "touchStart", touchPoints=[{"x": x, "y": y} for x, y in fingers])
        self.send("Input.dispatchTouchEvent", type="touchEnd", touchPoints=[])
        self.settle()

    def screen(self, area=None):
        whole = Image.open(io.BytesIO(base64.b64decode(self.send("Page.captureScreenshot")["data"]))).convert("RGB")
        ratio = self.driver.execute_script("return devicePixelRatio")
        return np.asarray(whole.crop([round(ratio * edge) for edge in area]) if area else whole).astype(int)

    def wait_for_scene(self, condition, what):
        """The address holds it."""
        def attempt():
            link = self.driver.current_url
            return "#" in link and condition(scene := scene_of(link)) and scene
        return eventually(attempt, what)

    def download(self, name):
        self.click(Path(name).suffix)
        self.type_into("file name", Path(name).stem, control=False)
        eventually(Path("downloads", name).exists, f"the download of {name}")
        return Path("downloads", name)


@contextlib.contextmanager
def chromium(address, size=(1280, 720), ratio=1, has_fingers=False, is_first_start=False):
    options = webdriver.ChromeOptions()
    for argument in [*CHROMIUM, f"--user-data-dir={Path('profile').resolve()}"]:
        options.add_argument(argument)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    driver = webdriver.Chrome(options=options, service=Service("/usr/bin/chromedriver"))
    try:
        page = Page(driver, address)
        page.send("Emulation.setDeviceMetricsOverride", width=size[0], height=size[1], deviceScaleFactor=ratio, mobile=has_fingers)
        page.send("Emulation.setTouchEmulationEnabled", enabled=has_fingers)
        page.send("Browser.setDownloadBehavior", behavior="allow", downloadPath=str(Path("downloads").resolve()))
        page.send("Browser.grantPermissions", permissions=["clipboardReadWrite", "clipboardSanitizedWrite"])
        if not is_first_start:
            page.send("Page.addScriptToEvaluateOnNewDocument", source="if (location.host) localStorage['/settings/greenbrot/window.txt'] ??= 'welcomed 1'")
        yield page
    finally:
        driver.quit()
