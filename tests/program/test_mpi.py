"""Three ranks on this machine."""

import re
import signal
from pathlib import Path

import pytest
from conftest import ROOT, SMALL, built, eventually, ffprobe, run, same, start

MPI = ROOT / "build/greenbrot-mpi"
EMULATED_MPI = ROOT / "build/tests/greenbrot-mpi-emulated"
# Shared memory alone, so that the tests need no network.
MPIRUN = ["--allow-run-as-root", "--oversubscribe", "--mca", "btl", "self,vader", "--mca", "pml", "ob1"]


def on_three_ranks(*words, status=0, program=MPI, **options):
    return run(*MPIRUN, "-n", 3, built(program), *words, program="mpirun", status=status, **options)


@pytest.mark.parametrize("settings", [[], ["--center", "-0.1+0.8i", "--span", 0.05], ["--backend", "reference", "--samples", "30k"],
                                      ["--set", "spectrum.by=escape", "--set", "image.supersample=2"],
                                      ["--set", "mode=escape-time", "--set", "escape_time.supersample=2"]])
def test_ranks_give_the_bytes_of_one_process(settings):
    words = ["render", "green", *SMALL, "--samples", 700_001, *settings]
    run(*words, "-o", "one.png", "-o", "one.gbh")
    log = on_three_ranks(*words, "-o", "three.png", "-o", "three.gbh").stderr
    assert same("one.png", "three.png") and same("one.gbh", "three.gbh")
    assert log.count("3 ranks") == 1


def test_ranks_go_on_from_a_checkpoint_and_stop_on_noise():
    run("render", "green", *SMALL, "--samples", 12_345, "-o", "a.gbh")
    on_three_ranks("render", "a.gbh", "--backend", "cpu", "--noise", 0.02, "--checkpoint-every", "1ms", "-o", "a.gbh", "-o", "three.png")
    run("render", "green", "--size", "101x67", "--backend", "cpu", "--noise", 0.02, "-o", "one.png")
    assert same("one.png", "three.png")


def test_ranks_deal_out_frames():
    words = ["animate", "green-spin", *SMALL, "--set", "animation.duration=0.37", "--set", "animation.shutter=0.5"]
    run(*words, "-o", "one/%d.png", "-o", "one.gif")
    run(*words, "--frames", "2-4", "-o", "three/%d.png")
    assert "(3 kept)" in on_three_ranks(*words, "--resume", "-o", "three/%d.png", "-o", "three.gif", "-o", "three.mp4").stderr
    assert all(same(f"one/{frame}.png", f"three/{frame}.png") for frame in range(11))
    assert same("one.gif", "three.gif") and ffprobe("three.mp4") == "102 68 11"


def test_ranks_take_the_cards_in_turn():
    log = on_three_ranks("render", *SMALL, "--iterations", 9, "--backend", "cuda", "-o", "a.png", program=EMULATED_MPI,
                         env={"STAND_IN_CUDA": "devices=2"}).stderr
    assert sorted(re.findall(r"[Rr]ank (\d)\D*Stand-in card (\d)", log)) == [("0", "0"), ("1", "1"), ("2", "0")]


def test_bad_input_is_said_once():
    assert on_three_ranks("render", "--set", "tone.gama=1", "-o", "a.png", status=2).stderr.count("tone.gamma") == 1


def test_a_ranks_error_ends_the_job_with_its_message_and_the_checkpoint_survives():
    words = [built(EMULATED_MPI), "render", *SMALL, "--iterations", 9, "--samples", "1e12", "--backend", "cuda", "--checkpoint-every", "1ms", "-o", "a.gbh"]
    result = run(*MPIRUN, "-n", 2, *words, ":", "-n", 1, "env", "STAND_IN_CUDA=fail-launch=40", *words, program="mpirun", status=1)
    assert re.search("rank 2: .*launch failure", result.stderr)
    run("render", "a.gbh", "--samples", 1, "--backend", "cpu", "-o", "a.png")


def test_a_schedulers_signal_to_every_rank_saves_the_work():
    with start(*MPIRUN, "-n", 3, MPI, "render", *SMALL, "--samples", "1e13", "--checkpoint-every", "0.1", "-o", "a.gbh", "-o", "a.png",
               program="mpirun") as job:
        eventually(Path("a.gbh").exists, "a checkpoint")
        run("-TERM", "-P", job.pid, program="pkill")
        assert job.wait(60) == 130
    assert Path("a.png").exists()


def test_a_time_limit_cuts_long_orbits_on_every_rank():
    on_three_ranks("render", *SMALL, "--formula", "(abs(re(z)) + i*abs(im(z)))^2 + c", "--iterations", "1e9", "--time", "0.5s", "-o", "a.npy", timeout=60)
    assert Path("a.npy").exists()


def test_usr1_to_mpirun_stops_the_job_and_waits_for_its_files():
    with start(*MPIRUN, "-n", 2, MPI, "render", *SMALL, "--samples", "1e13", "-o", "a.gbh", "-o", "a.png", program="mpirun") as job:
        assert any("samples" in line for line in job.stderr)
        assert not Path("a.gbh").exists()
        job.send_signal(signal.SIGUSR1)
        assert job.wait(120) == 130
    assert Path("a.png").exists()
    run("render", "a.gbh", "--samples", 1, "--backend", "cpu", "-o", "b.png")
    assert same("a.png", "b.png")


def test_a_rank_that_is_cut_off_from_the_others_writes_nothing():
    words = ["render", *SMALL, "-o", "a.png"]
    alone = {"OMPI_MCA_btl": "self", "OMPI_MCA_pml": "ob1", "OMPI_MCA_ess_singleton_isolated": "1"}
    for name in ("SLURM_STEP_NUM_TASKS", "PMI_SIZE"):
        assert "--mpi=pmix" in run(*words, program=MPI, env={**alone, name: "32"}, status=2).stderr
    assert not Path("a.png").exists()
    run(*MPIRUN, "-n", 1, MPI, *words, program="mpirun", env={"SLURM_STEP_NUM_TASKS": "8"})
    assert Path("a.png").exists()
