"""Behaviour in pipes and under cron."""

import os
import select
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from helpers import PROGRAM, shell, terminal

ENDLESS = "predict --month all --hour 0..24/0.01 --rz 0..300/0.1"  # 86 million rows


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@pytest.mark.parametrize("line", [ENDLESS, f"{ENDLESS} --format json", f"{ENDLESS} --strict"])
def test_head_is_silent(line):
    result = shell(f"absorpcli {line} | head -2")
    assert (result.status, result.err, len(result.out.splitlines())) == (0, "", 2)


@pytest.mark.parametrize("line", ["--help", "diurnal --format table", "completion bash"])
def test_a_pipe_that_is_already_closed_is_silent(line):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([PROGRAM, *line.split()], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, b"")


@pytest.mark.parametrize("form", ["csv", "json"])
def test_a_slow_producers_rows_come_out_as_they_arrive(form):
    words = [PROGRAM, "predict", "--input", "-", "--format", form]
    with subprocess.Popen(
        words, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0
    ) as process:
        for row, expected in (
            (b"month,hour,rz\n4,12,100\n", b"52.74"),
            (b"4,12,0\n4,1", b"41.20"),
            (b"3,0\n", b"40.40"),
        ):
            process.stdin.write(row)
            assert select.select([process.stdout], [], [], 60)[0]
            assert expected in process.stdout.read(4096)
        assert (process.communicate(), process.returncode)[1] == 0


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interruption_leaves_no_half_written_file(number):
    Path("out.csv").write_text("precious")
    words = [PROGRAM, *ENDLESS.split(), "--output", "out.csv"]
    with subprocess.Popen(
        words, stderr=subprocess.PIPE, preexec_fn=lambda: signal.signal(number, signal.SIG_DFL)
    ) as process:
        wait_for(lambda: any(path.stat().st_size > 1000 for path in Path().iterdir()))
        process.send_signal(number)
        assert (process.communicate()[1], process.returncode) == (b"", 128 + number)
    assert (os.listdir(), Path("out.csv").read_text()) == (["out.csv"], "precious")


def test_a_full_disk_leaves_no_half_written_file():
    Path("out.csv").write_text("precious")
    assert shell(f"ulimit -f 100; absorpcli {ENDLESS} --output out.csv").refused(
        "out.csv", status=1
    )
    assert (os.listdir(), Path("out.csv").read_text()) == (["out.csv"], "precious")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
@pytest.mark.parametrize("line", ["predict", "--help"])
def test_a_full_stdout(line):
    assert shell(f"absorpcli {line} > /dev/full").refused("No space left", status=1)


def test_progress_shows_on_a_terminal():
    with terminal([PROGRAM, *ENDLESS.split(), "--output", os.devnull]) as (_, screen):
        assert select.select([screen], [], [], 60)[0]
        assert b"predicting" in os.read(screen, 4096)


@pytest.mark.skipif(sys.platform != "linux", reason="reads peak memory in Linux's units")
def test_memory_is_flat():
    def peak_kb(rows):
        Path("in.csv").write_text("month,hour,rz\n" + "4,12.25,100\n" * rows)
        words = [PROGRAM, "predict", "--input", "in.csv", "--output", os.devnull]
        script = (
            f"import resource, subprocess; subprocess.run({words}, check=True); "
            "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
        )
        return int(subprocess.check_output([sys.executable, "-c", script]))

    assert peak_kb(1_500_000) < 1.2 * peak_kb(300_000)


def test_a_picture_leaves_no_temporary_folder():
    os.mkdir("scratch")
    Path("home").touch()  # so that matplotlib can keep nothing there
    assert (
        shell("MPLCONFIGDIR=home/config TMPDIR=$PWD/scratch absorpcli diurnal --plot a.png").status
        == 0
    )
    assert os.listdir("scratch") == []
