"""Buddhabrots and Green Fractals, from the engine of the greenbrot command.

    import greenbrot
    result = greenbrot.render("nebulabrot", size=(1024, 1024), samples=1e8)
    result.save("nebula.png")

help(greenbrot.render) lists the options. Bad input raises ValueError, and a failure while running raises RuntimeError.
"""
from ._commands import animate, devices, presets, render
from ._result import Result
from ._scene import Scene

__all__ = ["Result", "Scene", "animate", "devices", "presets", "render"]

# So that pickles and help() do not depend on the private modules.
Result.__module__ = Scene.__module__ = __name__
