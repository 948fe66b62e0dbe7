"""The progress bar of a call that takes long: in a notebook or on a terminal, and never in a log."""
import html
import sys
import time
from typing import Any

_PATIENCE_SECONDS = 0.5
_BAR_WIDTH = 14
_LINE_WIDTH = 79


def _is_in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


class ProgressBar:
    def __init__(self) -> None:
        self._start = time.monotonic()
        self._in_cell: Any = None
        self._is_on_terminal = False

    def show(self, share: float, line: str) -> None:
        if time.monotonic() - self._start < _PATIENCE_SECONDS:
            return
        if _is_in_notebook():
            markup = f'<progress value="{share:.4f}"></progress> <span style="white-space: pre-wrap">{html.escape(line)}</span>'
            self._show_in_cell({"text/html": markup, "text/plain": line})
        elif sys.stderr is not None and sys.stderr.isatty():
            self._is_on_terminal = True
            self._show_on_terminal(f"[{'#' * int(share * _BAR_WIDTH):-<{_BAR_WIDTH}}] {line}")

    def erase(self) -> None:
        if self._in_cell is not None:
            self._show_in_cell({"text/html": "", "text/plain": ""})
        if self._is_on_terminal:
            self._show_on_terminal("")

    def _show_in_cell(self, forms: dict[str, str]) -> None:
        if self._in_cell is None:
            self._in_cell = sys.modules["IPython.display"].display(forms, raw=True, display_id=True)
        else:
            self._in_cell.update(forms, raw=True)

    @staticmethod
    def _show_on_terminal(line: str) -> None:
        print(f"\r{line[:_LINE_WIDTH]}\x1b[K", end="", file=sys.stderr, flush=True)
