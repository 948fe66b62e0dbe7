"""A scene, read and changed by dotted keys."""
import os
import tomllib
from collections.abc import Iterator
from typing import Any

from . import _engine, _workers
from ._errors import with_short_traceback
from ._words import FilePath, encoded, text_of


def source_of(scene: object) -> _engine.Source:
    if scene is None:
        return _engine.Source()
    if isinstance(scene, Scene):
        return scene._source
    if not isinstance(scene, str | bytes | os.PathLike):
        raise ValueError(f"a scene is a preset's name, a file or a Scene, not {type(scene).__name__}")
    name = encoded(text_of(scene))
    return _workers.run(lambda _bench, _call: _engine.Source.open(name))


def _parts_of(key: str, value: object) -> dict[str, Any] | None:
    """Of a table, or of the list of channels."""
    if isinstance(value, dict):
        return {f"{key}.{name}" if key else name: part for name, part in value.items()}
    if key == "channel" and isinstance(value, list):
        return {f"channel.{number}": part for number, part in enumerate(value)}
    return None


def _walk(key: str, value: object) -> Iterator[tuple[str, Any]]:
    yield key, value
    for name, part in (_parts_of(key, value) or {}).items():
        yield from _walk(name, part)


class Scene:
    """All that decides a picture or an animation.

        scene = greenbrot.Scene("green")
        scene["coefficients.p"] = 0.3 + 0.1j
        print(scene)    # every key, as a scene file

    Keys are dotted, as for the command's --set. A value is a number, a text as --set takes it, a list or a dict, and
    None restores the default. Each is checked when it is set, and the scene as a whole when it is rendered.
    """

    __slots__ = ("_source",)

    @with_short_traceback
    def __init__(self, scene: "Scene | FilePath | None" = None) -> None:
        """From a preset's name, a file that the command opens, another Scene, or the defaults. It holds no counts."""
        self._source = source_of(scene).without_counts()

    @classmethod
    def _of(cls, source: _engine.Source) -> "Scene":
        scene = cls()
        scene._source = source
        return scene

    @with_short_traceback
    def __setitem__(self, key: str, value: object) -> None:
        self._source = self._source.with_value(encoded(text_of(key)), encoded(text_of(value)))

    @with_short_traceback
    def __getitem__(self, key: str) -> Any:
        """A copy of the value. A number with more digits than a float holds comes as text."""
        key = text_of(key)
        values = self._values()
        if key not in values:
            _engine.require_key(encoded(key))
            raise ValueError(f"{key}: the scene has no such channel or coefficient")
        return self._typed(key, values[key])

    def __iter__(self) -> Iterator[str]:
        """The keys of its values."""
        return (key for key, value in self._values().items() if _parts_of(key, value) is None)

    def __eq__(self, other: object) -> bool:
        return str(self) == str(other) if isinstance(other, Scene) else NotImplemented

    def __str__(self) -> str:
        return self._source.toml()

    def __repr__(self) -> str:
        return f"<greenbrot.Scene {self['title']!r}: {self['mode']} of {self['orbit.formula']}>"

    def __getstate__(self) -> str:
        return str(self)

    def __setstate__(self, text: str) -> None:
        self._source = _engine.Source.parse(text)

    def _values(self) -> dict[str, Any]:
        tables = tomllib.loads(str(self))
        # A scene file leaves these out while they are empty.
        tables["animation"] = {"track": [], "spin": [], "pulse": []} | tables["animation"]
        return {key: value for key, value in _walk("", tables) if key}

    def _typed(self, key: str, value: Any) -> Any:
        if (parts := _parts_of(key, value)) is not None:
            typed = [self._typed(name, part) for name, part in parts.items()]
            return dict(zip(value, typed, strict=True)) if isinstance(value, dict) else typed
        number = self._source.complex_at(key)
        return value if number is None else number
