"""The greenbrot command, as pip installs it."""
import ctypes
import os
import signal
import sys
from pathlib import Path

from . import _engine


def _has_x11() -> bool:
    try:
        ctypes.CDLL("libX11.so.6")
    except OSError:
        return False
    return True


def main() -> int:
    # Python has its own plans for these.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    # The program has the window too. It needs X11's library, which a wheel may not carry, and the module does not.
    program = Path(__file__).with_name("greenbrot")
    if os.access(program, os.X_OK) and _has_x11():
        os.execv(program, [str(program), *sys.argv[1:]])
    return _engine.main([os.fsencode(word) for word in sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
