"""Installs the Python package as a user would, and runs the example notebook away from the checkout."""
import json
import os
import re
import shutil
import sys
from pathlib import Path

import pytest
from conftest import EMULATED, ROOT, SMALL, ffprobe, run, same, virtual_screen
from window import AS_SHOWN, viewer

pytestmark = pytest.mark.slow

RUN_NOTEBOOK = """
import json, nbclient, nbformat
class Client(nbclient.NotebookClient):
    def process_message(self, message, *place):
        print(json.dumps({key: str(form)[:200] for key, form in message['content'].get('data', {}).items()}))
        return super().process_message(message, *place)
notebook = nbformat.read('buddhabrots.ipynb', 4)
Client(notebook, timeout=1200).execute()
assert not [output for cell in notebook.cells for output in cell.get('outputs', []) if output.get('name') == 'stderr' and 'font cache' not in output.text]
"""


@pytest.fixture(name="python")
def new_environment(monkeypatch):
    run("-m", "venv", "my env é", program=sys.executable)
    monkeypatch.setenv("PATH", str(Path("my env é/bin").resolve()), prepend=":")
    monkeypatch.delenv("PYTHONPATH", raising=False)
    return lambda *words: run(*words, program="python", timeout=3000).stdout


def check_package(python):
    python("-m", "pip", "install", "nbclient", "ipykernel", "matplotlib", "mypy")
    shutil.copy(ROOT / "docs/buddhabrots.ipynb", ".")
    shown = [json.loads(line) for line in python("-c", RUN_NOTEBOOK).splitlines()]
    pictures = [forms["text/plain"] for forms in shown if "image/png" in forms]
    assert len(pictures) == 5 and pictures[0].startswith("<greenbrot.Result 600x600")
    bars = {forms["text/html"] for forms in shown if "<progress" in forms.get("text/html", "")}
    assert sum(" samples" in bar for bar in bars) > 1 and any(" frames" in bar for bar in bars)
    assert ffprobe("spin.mp4") == "360 360 100"

    Path("readme.py").write_text((ROOT / "README.md").read_text().split("```python\n")[1].split("```")[0])
    python("readme.py")
    Path("mistake.py").write_text("import greenbrot\ngreenbrot.render(sample=1)\n")
    assert 'keyword argument "sample"' in run("-m", "mypy", "readme.py", "mistake.py", program="python", status=1).stdout
    python("-m", "mypy", "--strict", "readme.py")

    for backend in ("cpu", "gl"):
        python("-c", f"import greenbrot; greenbrot.render('green', size=(101, 67), samples=1e5, backend='{backend}').save('a.png')")
        run("render", "green", *SMALL, "--backend", backend, "-o", "b.png", program="greenbrot")
        run("render", "green", *SMALL, "--backend", backend, "-o", "c.png")
        assert same("a.png", "b.png") and same("a.png", "c.png")
    assert ("without CUDA" not in python("-c", "import greenbrot; print(greenbrot.devices())")) == EMULATED.exists()
    words = ["green", "--samples", "1M", "--backend", "cpu"]
    run("render", *words, *AS_SHOWN, "-o", "a.png")
    with virtual_screen("1280x720") as display, viewer(display, *words, program="greenbrot") as window:
        window.wait_until_it_shows("a.png")


def test_pip_installs_it_from_git(python):
    python("-m", "pip", "install", "--no-cache-dir", f"git+{ROOT.as_uri()}")
    check_package(python)


def test_the_wheel_carries_its_libraries_and_their_licences(python):
    (wheel,) = (ROOT / "build-wheel/dist").glob("greenbrot-*-manylinux*.whl")
    python("-m", "pip", "install", wheel)
    (package,) = Path("my env é").resolve().glob("lib/*/site-packages/greenbrot")
    (module,) = package.glob("_engine.*.so")
    needs = dict(line.strip().split(" => ") for line in run(module, program="ldd").stdout.splitlines() if " => " in line)
    of_the_system = {name.split(".")[0] for name, place in needs.items() if "greenbrot.libs" not in place}
    assert of_the_system <= {"libc", "libm", "libstdc++", "libgcc_s", "libz"} and len(needs) > 10
    assert all((package / "licences" / name / "copyright").exists() for name in ("libgmp10", "liblzma5", "libimgui-dev"))
    named = {name for notice in package.glob("licences/*/copyright") for name in re.findall(r"common-licenses/([\w.-]*\w)", notice.read_text())}
    assert "LGPL-3" in named and named <= set(os.listdir(package / "licences/common-licenses"))
    assert "apt source gmp=" in (package / "licences/SOURCES").read_text() and (package / "NOTICE.md").exists()
    check_package(python)
