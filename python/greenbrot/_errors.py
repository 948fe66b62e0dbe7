"""Errors and warnings point at the script's line, since the package's own would only bury it."""
import functools
import inspect
import warnings
from collections.abc import Callable
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])


def with_short_traceback(function: Function) -> Function:
    @functools.wraps(function)
    def call(*arguments: object, **options: object) -> object:
        try:
            return function(*arguments, **options)
        except (ValueError, RuntimeError, KeyboardInterrupt) as error:
            error.__traceback__ = None
            raise

    return cast(Function, call)


def warn(*texts: str) -> None:
    for text in texts:
        level, frame = 1, inspect.currentframe()
        while frame is not None and frame.f_globals.get("__package__") == __package__:
            level, frame = level + 1, frame.f_back
        warnings.warn(text, stacklevel=level)
