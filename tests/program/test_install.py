import json
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from conftest import EMULATED, ROOT, SMALL, built, run, same, virtual_screen
from window import AS_SHOWN, viewer


def tool(*words):
    return run(*words[1:], program=words[0], timeout=3000).stdout


def check_installed(prefix):
    program = Path(prefix, "bin/greenbrot").resolve()
    assert re.fullmatch(r"greenbrot \d+\.\d+\.\d+\n", run("--version", program=program).stdout)
    assert tool("desktop-file-validate", f"{prefix}/share/applications/greenbrot.desktop") == ""
    assert Path(prefix, "share/icons/hicolor/256x256/apps/greenbrot.png").exists()
    assert "MIT License" in Path(prefix, "share/doc/greenbrot/copyright").read_text()
    assert Path(prefix, "share/man/man1/greenbrot.1").exists()
    run("render", "green", *SMALL, "--backend", "gl", "-o", "gl.png", program=program)
    words = ["green", "--samples", "1M", "--backend", "cpu"]
    run("render", *words, *AS_SHOWN, "-o", "a.png", program=program)
    with virtual_screen("1280x720") as display, viewer(display, *words, program=program) as window:
        window.wait_until_it_shows("a.png")


@pytest.mark.slow
def test_the_package_names_its_dependencies_renders_and_opens_its_window():
    tool("cpack", "--config", ROOT / "build-package/CPackConfig.cmake", "-B", Path.cwd())
    (package,), (for_clusters,) = Path().glob("greenbrot_*.deb"), Path().glob("greenbrot-mpi_*.deb")
    needs = tool("dpkg-deb", "--field", package, "Depends", "Recommends")
    assert all(name in needs for name in ("libglfw3", "libpng16", "libzstd1", "libgl1", "libegl1", "ffmpeg"))
    assert not re.search("mpi|cuda|nvidia", needs)
    assert "libopenmpi" in tool("dpkg-deb", "--field", for_clusters, "Depends")
    tool("dpkg-deb", "--extract", package, "root")
    assert str(ROOT).encode() + b"/scenes" not in Path("root/usr/bin/greenbrot").read_bytes()
    check_installed("root/usr")


@pytest.mark.slow
def test_the_archives_run_wherever_they_are_unpacked_even_in_a_bare_debian():
    (plain,), (with_tests,) = (ROOT.glob(f"build-package/greenbrot-*-{end}.tar.xz") for end in ("linux", "linux-with-tests"))
    assert plain.stat().st_size < with_tests.stat().st_size < 60e6
    tool("debootstrap", "--variant=minbase", "bookworm", "bare")
    for archive, folder in [(plain, "bare/a é"), (with_tests, "bare/b")]:
        Path(folder).mkdir()
        tool("tar", "--extract", "--strip-components=1", "--file", archive, "--directory", folder)
    assert "LGPL" in Path("bare/a é/licences/libgmp10/copyright").read_text() and "gmp=" in Path("bare/a é/licences/SOURCES").read_text()
    # The loader finds a program's own folder through /proc.
    in_bare = ["--mount", "--pid", "--fork", "--root", "bare", "--mount-proc"]
    run(*in_bare, "/a é/greenbrot", "render", "green", *SMALL, "-o", "/a.png", "-o", "/a.exr", program="unshare")
    run("render", "green", *SMALL, "-o", "wanted.png")
    assert same("bare/a.png", "wanted.png")
    assert "skipped: cuda" in run(*in_bare, "/b/check-card", program="unshare", status=2).stdout
    assert "cpu" in Path("bare/greenbrot-report.txt").read_text()
    run("render", "green", "--samples", "1M", "--backend", "cpu", *AS_SHOWN, "-o", "a.png")
    with virtual_screen("1280x720") as display, viewer(display, "--samples", "1M", "--backend", "cpu", program=Path("bare/a é/greenbrot").resolve()) as window:
        window.wait_until_it_shows("a.png")


@pytest.mark.slow
def test_a_clone_builds_without_cuda_mpi_or_viewer_and_runs_after_it_is_deleted():
    def install(prefix, *options):
        tool("cmake", "-S", "clone", "-B", "clone/build", "-G", "Ninja", *options)
        tool("cmake", "--build", "clone/build")
        tool("cmake", "--install", "clone/build", "--prefix", prefix)

    tool("git", "clone", ROOT.as_uri(), "clone")
    install("desk top é", "-DGREENBROT_CUDA=OFF", "-DGREENBROT_MPI=OFF", "-DGREENBROT_STRICT=ON")
    install("server", "-DGREENBROT_VIEWER=OFF")
    shutil.rmtree("clone")
    check_installed("desk top é")
    assert not re.search("glfw|mpi|X11", tool("ldd", "server/bin/greenbrot"))
    run("render", "green", *SMALL, "-o", "b.png", program="server/bin/greenbrot")
    assert "without the viewer" in run(program="server/bin/greenbrot", status=1).stderr


def test_the_man_page_is_sound_and_it_and_the_manual_have_every_command_and_option():
    page = subprocess.run(["groff", "-man", "-ww", "-Tascii", "-P-cbou", ROOT / "packaging/greenbrot.1"], capture_output=True, text=True, check=True)
    assert page.stderr == ""
    commands = re.findall(r"^  ([a-z]+)  ", run("--help").stdout, re.M)
    options = {option for command in commands for option in re.findall(r"--[a-z-]+", run(command, "--help").stdout)}
    assert "merge" in commands and "--checkpoint-every" in options
    # Each needs an entry of its own: a word that merely occurs, as "scene" does, or within a longer one, is none.
    source = (ROOT / "packaging/greenbrot.1").read_text().replace("\\-", "-")
    in_man_page = re.findall(r"^\.TP\n\.B (.*)", source, re.M)
    in_manual = re.findall(r"^\| (`.*?) \| ", (ROOT / "docs/command-line.md").read_text(), re.M)
    for entries in (in_man_page, in_manual):
        listed = {word for entry in entries for word in re.findall(r"[a-z-]+", entry)}
        assert {*commands, *options} - listed == set()


@pytest.mark.skipif(not EMULATED.exists(), reason="built without CUDA")
def test_a_host_compiler_that_nvcc_refuses_gives_a_build_without_cuda_and_the_reason():
    Path("too-new").write_text("#!/bin/sh\necho 'error: unsupported GNU version' >&2\nexit 1\n")
    Path("too-new").chmod(0o755)
    said = run("-S", ROOT, "-B", "build", "-G", "Ninja", "-DGREENBROT_MPI=OFF", "-DGREENBROT_VIEWER=OFF", program="cmake",
               env={"CUDAHOSTCXX": str(Path("too-new").resolve())}).stderr
    assert "Building without CUDA" in said and "unsupported GNU version" in said
    assert "cuda_absent.cpp" in Path("build/build.ninja").read_text()


@pytest.mark.skipif(not EMULATED.exists(), reason="built without CUDA")
def test_an_nvcc_that_works_only_with_its_own_choice_of_compiler_is_used():
    nvcc = re.search(r"GREENBROT_NVCC:FILEPATH=(.*)", (ROOT / "build/CMakeCache.txt").read_text())[1]
    Path("nvcc").write_text(f'#!/bin/sh\ncase "$*" in *-ccbin*) echo unsupported GNU version; exit 1;; esac\nexec {nvcc} "$@"\n')
    Path("nvcc").chmod(0o755)
    options = ["-DGREENBROT_MPI=OFF", "-DGREENBROT_VIEWER=OFF", f"-DGREENBROT_NVCC={Path('nvcc').resolve()}"]
    run("-S", ROOT, "-B", "build", "-G", "Ninja", *options, program="cmake")
    assert "orbit_kernels.cu" in Path("build/build.ninja").read_text()


def test_nvrtc_is_found_in_its_toolkit_when_the_loader_knows_nothing_of_it():
    loader = re.search(r"/\S*ld-linux\S*", tool("ldd", built(EMULATED)))[0]
    words = ["render", "--formula", "z*abs(z) + c", "--size", "16x16", "--samples", "500", "--iterations", "20", "--backend", "cuda", "-o", "a.npy"]

    def compiled_kernels(*first):
        run(*first, EMULATED, *words, program=loader, env={"STAND_IN_REPORT": "report.json", "LD_LIBRARY_PATH": ""})
        return json.loads(Path("report.json").read_text())["compiled_kernels"]

    if compiled_kernels() == 0:
        pytest.skip("there is no NVRTC")
    assert compiled_kernels("--inhibit-cache") > 0
