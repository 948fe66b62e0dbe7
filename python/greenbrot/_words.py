"""Writes Python's values as they would be typed after the command, whose own parser then judges them."""
import decimal
import json
import numbers
import os
from collections.abc import Iterator, Mapping, Sequence

from . import _engine

FilePath = str | os.PathLike[str]

# Other lists get a comma and a space, which tells them from a number with its thousands marked.
_SEPARATORS = {"size": "x", "frames": "-"}


def encoded(text: str) -> bytes:
    # The system would take the name of a file to end there.
    if "\0" in text:
        raise ValueError(f"{text!r} has a null character in it")
    return text.encode("utf-8", "surrogateescape")


def _plain(value: object) -> object:
    """NumPy's numbers and arrays as Python's own."""
    return value.tolist() if hasattr(value, "tolist") else value


def _entries(value: object) -> Sequence[object] | None:
    return value if isinstance(value, list | tuple) else None


def _toml(value: object) -> str:
    value = _plain(value)
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{_toml(str(key))} = {_toml(entry)}" for key, entry in value.items()) + "}"
    if (entries := _entries(value)) is not None:
        return "[" + ", ".join(map(_toml, entries)) + "]"
    return text_of(value) if isinstance(value, int | float) else json.dumps(text_of(value), ensure_ascii=False)


def text_of(value: object) -> str:
    value = _plain(value)
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str | bytes | os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, numbers.Real | decimal.Decimal):
        return str(value)
    if isinstance(value, complex):
        return f"{value.real}{value.imag:+}i"
    if isinstance(value, Mapping | list | tuple):
        return _toml(value)
    raise ValueError(f"expected a number, a text, a list or a dict, not {type(value).__name__}")


def _option(name: str, value: object) -> list[str]:
    option = "--" + name.replace("_", "-")
    if name == "frames" and isinstance(value, range):
        if not value or (value.step != 1 and len(value) > 1):
            raise ValueError(f"{value} has a step of {value.step}, and frames must follow each other" if value else f"{value} is empty")
        value = (value[0], value[-1])
    entries = _entries(value)
    text = text_of(value) if entries is None else _SEPARATORS.get(name, ", ").join(map(text_of, entries))
    # Joined, a value cannot be taken for an option. An empty one would take the next word.
    return [f"{option}={text}"] if text else [option, ""]


def _words(name: str, value: object) -> Iterator[str]:
    if name == "set":
        if not isinstance(value, Mapping):
            raise ValueError("expected a dict, such as {'tone.gamma': 2}")
        yield from (f"--set={key}={text_of(entry)}" for key, entry in value.items())
    elif name == "denoise":
        yield f"--set=tone.denoise={text_of(int(value) if isinstance(value, bool) else value)}"
    elif name in ("verbose", "fit"):
        yield from [f"--{name}"] if value else []
    elif name == "output":
        for path in [value] if (paths := _entries(value)) is None else paths:
            yield from _option(name, path)
    else:
        yield from _option(name, value)


def parse(command: str, options: Mapping[str, object]) -> _engine.Arguments:
    words = [command]
    for name, value in options.items():
        try:
            words += [] if value is None else _words(name, _plain(value))
        except ValueError as error:
            raise ValueError(f"{name}: {error}") from None
    return _engine.parse([encoded(word) for word in words])
