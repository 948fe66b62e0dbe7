"""Runs the built programs as a user would."""
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = ROOT / "build/greenbrot"
EMULATED = ROOT / "build/tests/greenbrot-emulated"
SMALL = ["--size", "101x67", "--samples", "100k", "--backend", "cpu"]


def run(*words, status=0, program=PROGRAM, env=None, **options):
    result = subprocess.run([program, *map(str, words)], capture_output=True, text=True, timeout=600,
                            env={**os.environ, **(env or {})}, check=False, **options)
    assert result.returncode == status, result.stderr
    return result


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("DISPLAY", raising=False)
    monkeypatch.delenv("WAYLAND_DISPLAY", raising=False)
