"""What a render gives."""
import os
import tempfile
from collections.abc import Callable, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from . import _engine, _workers
from ._errors import with_short_traceback
from ._scene import Scene, source_of
from ._words import FilePath, parse

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


def _bytes_written(name: str, write: Callable[[Path], None]) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        write(Path(folder, name))
        return Path(folder, name).read_bytes()


class Result:
    """A finished render, which never changes. A notebook shows it as a picture.

    Pass it to render() to go on with more samples, or to give it other colours without tracing.
    """

    def __init__(self, render: _engine.Render) -> None:
        """Only render() makes one."""
        if not isinstance(render, _engine.Render):
            raise TypeError("a Result comes from greenbrot.render()")
        self._render = render

    @cached_property
    def picture(self) -> "NDArray[np.uint8]":
        """What a PNG holds, as read-only uint8 [height, width, 3], or 4 with image.transparent."""
        return self._render.picture()

    @property
    def density(self) -> "NDArray[np.float32]":
        """What a .npy holds, as read-only float32 [height, width, channels]. In escape-time mode: n and m."""
        # Before Python 3.12, cached_property would make threads wait for each other's results.
        if "_density" not in vars(self):
            self._density = _workers.run(lambda _bench, _call: self._render.density())
        return self._density

    @property
    def scene(self) -> Scene:
        """A copy of the scene, with the sample count that repeats this render."""
        return Scene._of(self._render.source())

    @property
    def samples(self) -> int:
        """The values of c for each channel. In escape-time mode, the points."""
        return self._render.samples()

    @property
    def noise(self) -> float | None:
        """The noise that is left, as the option `noise` measures it. None where it cannot be known."""
        return self._render.noise()

    @property
    def seconds(self) -> float:
        """How long this call traced."""
        return self._render.seconds()

    @with_short_traceback
    def save(self, path: FilePath | Sequence[FilePath], *, depth: Literal[8, 16] = 8) -> None:
        """Writes a .png, .bmp, .jpg, .gif, .exr, .npy or .gbh, or a list of them, as the command would. `depth` is the bits of a PNG."""
        arguments = parse("render", {"output": path, "depth": depth})
        _workers.run(lambda _bench, _call: self._render.save(arguments), writes_files=True)

    def __repr__(self) -> str:
        scene = self.scene
        noise = "" if self.noise is None else f", noise {self.noise:.1%}"
        return f"<greenbrot.Result {scene['image.width']}x{scene['image.height']}, {self.samples:,} samples{noise}>"

    def _repr_png_(self) -> bytes:
        return _bytes_written("shown.png", lambda path: _workers.run(lambda _bench, _call: self._render.save_preview(os.fsencode(path))))

    def __getstate__(self) -> bytes:
        return _bytes_written("state.gbh", self.save)

    def __setstate__(self, checkpoint: bytes) -> None:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "state.gbh")
            path.write_bytes(checkpoint)
            self._render = trace(path, {"backend": "cpu"}, quiet=True)._render


def opened(scene: object) -> tuple[_engine.Source, _engine.Render | None]:
    """The scene, and the counts that it has in memory."""
    return (scene._render.source(), scene._render) if isinstance(scene, Result) else (source_of(scene), None)


def trace(scene: object, options: dict[str, Any], quiet: bool) -> Result:
    arguments = parse("render", options)
    source, earlier = opened(scene)

    def work(bench: _engine.Workbench, call: _engine.Call) -> Result | None:
        render, failure = bench.render(call, arguments, source, earlier)
        result = None if render is None else Result(render)
        if failure:
            error = RuntimeError(failure)
            vars(error)["result"] = result
            raise error
        return result

    result = _workers.run(work, shows_progress=not quiet, writes_files=options.get("output") is not None)
    if result is None:
        raise RuntimeError("Python is shutting down")
    return result
