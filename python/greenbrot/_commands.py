"""The commands, as functions."""
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Literal, NamedTuple, TypedDict, Unpack

from . import _engine, _workers
from ._errors import with_short_traceback
from ._result import Result, opened, trace
from ._scene import Scene
from ._words import FilePath, parse


class _Options(TypedDict, total=False):
    set: Mapping[str, object]
    size: tuple[int, int] | str
    center: complex | str
    span: float | Decimal | str
    pixel_size: float | Decimal | str
    formula: str
    iterations: int | Sequence[int] | str
    samples: float | str
    fit: bool
    denoise: bool | float
    seed: int
    time: float | str
    noise: float | str
    backend: str
    device: int | Literal["all"]
    threads: int
    depth: Literal[8, 16]
    verbose: bool


class _StillOptions(_Options, total=False):
    at: float
    output: FilePath | Sequence[FilePath]
    checkpoint_every: float | str


class _AnimationOptions(_Options, total=False):
    frames: int | tuple[int, int] | range | str
    resume: bool


class Device(NamedTuple):
    """`backend` and `device` are the options that choose it. `problem` is empty if it can be used."""

    backend: str
    device: int | None
    name: str
    problem: str
    is_software: bool


@with_short_traceback
def render(scene: Scene | Result | FilePath | None = None, *, quiet: bool = False, **options: Unpack[_StillOptions]) -> Result:
    """Draws a Scene, a preset or a file, or goes on from a Result or a .gbh checkpoint.

        first = greenbrot.render("green", size=(800, 800), samples=1e7)
        finer = greenbrot.render(first, samples=1e8)              # traces only the rest
        brighter = greenbrot.render(finer, set={"tone.gamma": 2})    # traces nothing

    The options are the command's, apply from left to right, and also take the text that it takes:

        set={"key": value}                      any keys of the scene
        size=(width, height)                    in pixels
        center=-0.5+0j, span=3, pixel_size=     the view
        formula="w^3 + c"                       the step
        fit=True                                frame the subject, whatever the formula
        iterations=500 or (5000, 500, 50)       one limit, or one for each channel
        samples=1e8, time="90s", noise=0.02     it stops at the first that it reaches
        seed=1, denoise=True                    the noise
        at=2.5                                  an animation's still, at that second
        backend="auto", device=0, threads=8     where to trace: see devices()
        output="a.gbh" or a list, depth=16      files to write, also after Ctrl-C
        checkpoint_every="60s"                  how often a .gbh output is rewritten
        quiet=True                              no progress bar
        verbose=True                            say what was chosen, and where the time went

    If a GPU or a disk fails on the way, the RuntimeError's `result` holds what was traced.
    """
    return trace(scene, dict(options), quiet)


@with_short_traceback
def animate(scene: Scene | Result | FilePath | None, output: FilePath | Sequence[FilePath], *, quiet: bool = False,
            **options: Unpack[_AnimationOptions]) -> None:
    """Writes a .mp4, .webm or .gif, or frames such as "out/%04d.png". MP4 and WebM need ffmpeg.

    It takes the options of render(), whose limits are then for each frame, and:

        frames=(0, 99) or range(100)    only those frames
        resume=True                     keep the finished frames of the same scene

    After Ctrl-C, a video holds the frames so far.
    """
    arguments = parse("animate", {"output": output, **options})
    source, _ = opened(scene)
    _workers.run(lambda bench, call: bench.animate(call, arguments, source), shows_progress=not quiet, writes_files=True)


def presets() -> list[str]:
    """The names of the built-in scenes."""
    return _engine.presets()


def devices() -> list[Device]:
    """Every back end and device of this machine, and why any cannot be used."""
    return [Device(*found) for found in _workers.run(lambda _bench, _call: _engine.devices())]
