"""Whole processes beside importing NumPy, and how soon Ctrl-C ends one."""

import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
ISOBRIDGE = [sys.executable, "-m", "isobridge"]
COMMANDS = {
    "import numpy": [sys.executable, "-c", "import numpy"],
    "isobridge --help": [*ISOBRIDGE, "--help"],
    "isobridge run": [*ISOBRIDGE, "run", "models/configuration_1.yaml"],
}
ROUNDS = 10


def seconds(command: list[str]) -> float:
    start = time.perf_counter()
    subprocess.run(command, cwd=ROOT, check=True, capture_output=True)
    return time.perf_counter() - start


def seconds_to_stop(arguments: list[str]) -> float:
    with subprocess.Popen(
        [*ISOBRIDGE, *arguments],
        cwd=ROOT,
        stderr=subprocess.DEVNULL,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        time.sleep(3)
        assert process.poll() is None, "it ended before it could be interrupted"
        start = time.perf_counter()
        process.send_signal(signal.SIGINT)
        process.wait()
        return time.perf_counter() - start


def main() -> None:
    rounds = [[seconds(each) for each in COMMANDS.values()] for _ in range(ROUNDS)]
    best = [min(times) for times in zip(*rounds, strict=True)]
    for name, taken in zip(COMMANDS, best, strict=True):
        print(f"{name:17} {taken:.3f} s, {taken / best[0]:.1f} times NumPy")
    viaduct = ROOT / "models/curved_viaduct.yaml"
    with tempfile.TemporaryDirectory() as folder:
        study = Path(folder, "study.yaml")
        study.write_text(
            f"model: {viaduct}\nsuite: {ROOT / 'ground_motions/far_field.csv'}\n"
            "scale: {from: 0.01, to: 3, step: 0.01}\n"
        )
        for arguments in (
            ["run", str(viaduct), "--set", "analysis.time_step=0.00005 s"],
            ["sweep", str(study), "--out", f"{folder}/out"],
        ):
            print(f"Ctrl-C ends {arguments[0]} in {seconds_to_stop(arguments):.2f} s")


if __name__ == "__main__":
    main()
