"""The Python package in an interpreter of its own: signals, exits, forks, terminals and a failing card."""
import json
import os
import pty
import signal
import sys
import textwrap
from pathlib import Path

import pytest
from conftest import EMULATED, ROOT, SMALL, built, eventually, ffprobe, run, same, start

ENDLESS = "size=(101, 67), samples=1e15, backend='cpu'"
PACKAGE = {"PYTHONPATH": str(ROOT / "build/python")}
ON_STAND_IN = {"PYTHONPATH": str(ROOT / "build/tests/python")}


def script(text):
    return ["-X", "faulthandler", "-c", "import greenbrot\n" + textwrap.dedent(text)]


def python(text, env=PACKAGE, **options):
    return run(*script(text), program=sys.executable, env=env, **options)


def running(text):
    return start(*script(text), program=sys.executable, env=PACKAGE)


@pytest.mark.parametrize("options", [
    ENDLESS,
    "size=(64, 64), iterations=10**9, samples=1e6, formula='z^2.1 + c', set={'mode': 'anti-buddhabrot'}, backend='cpu'",
    "size=(640, 640), iterations=10**9, set={'mode': 'escape-time'}, backend='reference'",
])
def test_ctrl_c_raises_ends_the_work_and_leaves_python_running_meanwhile(options):
    # The timer could not fire while the engine held the GIL, and Python could not end while it traced.
    said = python(f"""
        import os, signal, threading
        threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
        try:
            greenbrot.render({options})
        except KeyboardInterrupt:
            print(greenbrot.render(size=(8, 8), samples=1000).samples)
        """, timeout=120)
    assert said.stdout == "1000\n" and said.stderr == ""


def test_after_ctrl_c_the_outputs_hold_what_was_traced():
    with running(f"greenbrot.render('green', {ENDLESS}, output=['a.gbh', 'a.png'], checkpoint_every=0.05)") as process:
        eventually(Path("a.gbh").exists, "a checkpoint")
        process.send_signal(signal.SIGINT)
        assert process.communicate()[1].endswith("KeyboardInterrupt\n")
    run("render", "a.png", "--backend", "cpu", "-o", "b.png")
    assert same("a.png", "b.png")
    with running("greenbrot.animate('green-spin', ['f/%d.png', 'a.mp4'], size=(64, 48), samples=2e5, set={'animation.duration': 900})") as process:
        eventually(Path("f/1.png").exists, "two frames")
        process.send_signal(signal.SIGINT)
        assert process.communicate()[1].endswith("KeyboardInterrupt\n")
    assert ffprobe("a.mp4") == f"64 48 {len(list(Path('f').iterdir()))}"


def test_python_may_end_while_other_threads_are_in_the_engine():
    said = python(f"""
        import contextlib, threading, time
        def repeat(job):
            with contextlib.suppress(RuntimeError):
                while True:
                    job()
        kept = greenbrot.render(size=(64, 64), samples=1e4, backend='gl')
        for job in (lambda: greenbrot.render({ENDLESS}), lambda: greenbrot.render(kept).density, lambda: kept.save('a.png'), greenbrot.devices):
            threading.Thread(target=repeat, args=[job], daemon=True).start()
        time.sleep(0.3)
        """, timeout=120)
    assert said.stderr == ""


def test_forked_processes_render_after_their_parent_has():
    said = python("""
        import multiprocessing
        def draw(seed):
            return greenbrot.render('green', size=(64, 64), samples=1e5, seed=seed, threads=2, backend='cpu')
        own = draw(2)
        with multiprocessing.get_context('fork').Pool(2) as pool:
            print([bool((result.density == own.density).all()) for result in pool.map(draw, [1, 2])])
        """, timeout=120)
    assert said.stdout == "[False, True]\n"


def test_whatever_a_script_passes_gives_a_result_or_an_exception():
    python(r"""
        import fractions, itertools, warnings
        import numpy as np
        warnings.simplefilter('ignore')
        loop = []
        loop.append(loop)
        odd = [None, True, -1, 0, 10**30, 10**5000, 1e-320, float('inf'), complex('nan'), '', ' ', '-', '--help', '{}', '[' * 5000, 'é\udcff', '\ud800',
               'a\0', b'\xff', (), [[]], (1, 2, 3), [None], {}, {1: 2}, {'': {}}, loop, object(), print, range(0), np.zeros((2, 2)), np.str_('x'),
               np.float16(1), fractions.Fraction(1, 3)]
        first = greenbrot.render(size=(8, 8), samples=100)
        names = '''set size center span pixel_size formula iterations denoise seed time noise backend device threads depth at output
                   checkpoint_every frames help _ SCENE'''.split()
        def set_and_draw(key, value):
            scene = greenbrot.Scene(first.scene)
            scene[key] = value
            repr(scene), scene[key], greenbrot.render(scene, samples=100, size=(8, 8))
        calls = [lambda value, name=name: greenbrot.render(**{'size': (8, 8), 'samples': 100, name: value}) for name in names]
        calls += [lambda value, key=key: set_and_draw(key, value) for key in [*first.scene, 'channel', 'view', 'channel.0', 'coefficients']]
        calls += [greenbrot.Scene, greenbrot.Result, first.save, first.scene.__getitem__, lambda value: set_and_draw(value, 1),
                  lambda value: greenbrot.animate(first, value), lambda value: greenbrot.animate(first, 'a.gif', frames=value, resume=value)]
        refused = 0
        for call, value in itertools.product(calls, odd):
            try:
                call(value)
            except (ValueError, TypeError, RecursionError):
                refused += 1
        assert refused > 1500
        """)


def test_a_long_render_shows_a_bar_on_a_terminal_unless_it_is_quiet():
    def shown(options):
        ours, theirs = pty.openpty()
        python(f"""
            import sys
            sys.stderr = open({theirs}, 'w')
            greenbrot.render(size=(64, 64), time=1, {options})
            print('end', file=sys.stderr, flush=True)
            """, pass_fds=[theirs])
        return os.read(ours, 100_000).decode()

    assert " samples, " in (bar := shown("")) and bar.endswith("\r\x1b[Kend\r\n")
    assert shown("quiet=True") == "end\r\n"


def test_a_card_is_opened_once_for_many_calls_and_gives_the_commands_bytes():
    def launches(calls):
        python(f"for _ in range({calls}): greenbrot.render('green', size=(101, 67), samples=2000).save('a.npy')",
               ON_STAND_IN | {"STAND_IN_REPORT": "report.json"})
        return json.loads(Path("report.json").read_text())["launches"]

    run("render", "green", *SMALL, "--samples", "2000", "--backend", "cuda", "-o", "b.npy", program=EMULATED)
    once = launches(1)
    assert once < launches(2) < 2 * once
    assert same("a.npy", "b.npy")


DRIVER = """
#include <stdio.h>
static int say(const char* call) { return puts(call) < 0 || fflush(stdout); }
int cuDeviceGet(int* card, int number) { *card = number; return 0; }
int cuCtxCreate_v2(void** context, unsigned flags, int card) { *context = context; return say("create"); }
int cuCtxSetCurrent(void* context) { return 0; }
int cuCtxDestroy_v2(void* context) { return say("destroy"); }
"""


def test_an_idle_worker_gives_back_a_context_of_its_own():
    built(EMULATED)
    Path("driver.c").write_text(DRIVER)
    run("-shared", "-fPIC", "driver.c", "-o", "libcuda.so.1", program="cc")
    said = python("""
        import threading
        greenbrot._workers._IDLE_SECONDS = 0.1
        greenbrot.render(size=(16, 16), samples=1000, iterations=20, backend='cuda')
        for thread in threading.enumerate():
            if thread.name == 'greenbrot':
                thread.join()
        print('idle', flush=True)
        """, ON_STAND_IN | {"LD_LIBRARY_PATH": os.getcwd()})
    assert said.stdout.split() == ["create", "destroy", "idle"]
    (module,) = (ROOT / "build/tests/python/greenbrot").glob("_engine.*.so")
    assert b"cudaSetDeviceFlags" not in module.read_bytes()


def test_a_card_that_fails_raises_and_leaves_what_was_traced():
    built(EMULATED)
    said = python("""
        import os, pathlib, threading, time
        def break_card():
            while not os.path.exists('a.gbh'):
                time.sleep(0.01)
            pathlib.Path('broken').touch()
        threading.Thread(target=break_card).start()
        try:
            greenbrot.render(size=(32, 32), samples=1e12, iterations=20, backend='cuda', output='a.gbh', checkpoint_every=0.05)
        except RuntimeError as error:
            assert 'keeping the' in str(error) and error.result.density.any()
            assert error.result.scene['sampling.samples'] == error.result.samples
            more = error.result.samples + 1000
            print(greenbrot.render(error.result, samples=more, backend='cpu').samples == more)
        """, ON_STAND_IN | {"STAND_IN_CUDA": "fail-when-there-is=broken"})
    assert said.stdout == "True\n"
    said = python("greenbrot.render(backend='cuda')", ON_STAND_IN | {"STAND_IN_CUDA": "devices=0"}, status=1)
    assert "RuntimeError: cuda cannot be used" in said.stderr


def test_the_module_is_the_command_too_and_needs_none_of_the_windows_libraries():
    def command(*words, status=0):
        return run("-m", "greenbrot", *words, program=sys.executable, env=PACKAGE, status=status)

    command("render", "green", *SMALL, "-o", "a.png")
    run("render", "green", *SMALL, "-o", "b.png")
    assert same("a.png", "b.png")
    assert "no preset" in command("render", "gren", status=2).stderr
    (module,) = (ROOT / "build/python/greenbrot").glob("_engine.*.so")
    needs = run(module, program="ldd").stdout
    assert "libpng" in needs and not any(name in needs for name in ("X11", "glfw", "libGL", "libEGL", "cuda"))


def test_a_worker_has_wholly_ended_before_the_process_does():
    # A key's destructor stands for a driver's, which frees at a thread's end what the driver also frees at exit.
    python("""
        import atexit, ctypes, os
        from greenbrot import _workers
        libc, key = ctypes.CDLL(None), ctypes.c_uint()
        libc.pthread_key_create(ctypes.byref(key), libc.usleep)
        _workers.run(lambda *_: libc.pthread_setspecific(key, ctypes.c_void_p(300_000)))
        task = f"/proc/self/task/{_workers._pool.workers[0].native_id}"
        assert os.path.exists(task)
        atexit._run_exitfuncs()
        assert not os.path.exists(task)
        """)
