"""The time of small commands, as a ratio to a released build in the same run."""

import argparse
import io
import os
import statistics
import subprocess
import sys
import tarfile
import time
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).parent.parent
RELEASED = "34cd7dc"
TREE = str(ROOT / "tests" / "cases" / "inner-gate.xml")
COMMANDS = {
    "advise bridge --failed G1": ["advise", "bridge", "--failed", "G1"],
    "analyze, a small tree": ["analyze", TREE],
    "analyze --json, a small tree": ["analyze", TREE, "--json"],
    "cuts bridge": ["cuts", "bridge"],
}
# An installed package has its bytecode; without this a checkout might be compiled again for every run.
ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}


def installed(commit, folder):
    """The command of that commit, with the libraries of this environment."""
    archive = subprocess.run(["git", "archive", commit], cwd=ROOT, capture_output=True, check=True).stdout
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder / "source", filter="data")
    pip = [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--target", folder / "site"]
    subprocess.run([*pip, folder / "source"], capture_output=True, check=True)
    return [folder / "site" / "bin" / "lineup"], ENVIRONMENT | {"PYTHONPATH": str(folder / "site")}


def seconds(build, arguments, cpu):
    command, environment = build
    start = time.perf_counter()
    process = subprocess.Popen([*command, *arguments], stdout=subprocess.DEVNULL, env=environment)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"lineup {' '.join(arguments)} failed")
    return usage.ru_utime + usage.ru_stime if cpu else time.perf_counter() - start


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--against", default=RELEASED, metavar="COMMIT", help="from this repository's history"
    )
    parser.add_argument("--quick", action="store_true", help="a smoke run")
    parser.add_argument("--cpu", action="store_true", help="processor time, for a busy machine")
    options = parser.parse_args()
    print(f"### Start-up, beside commit {options.against}\n")
    with TemporaryDirectory() as folder:
        try:
            released = installed(options.against, Path(folder))
        except (OSError, subprocess.CalledProcessError) as error:
            print(f"Skipped: needs git, that commit in the history, and pip to build it ({error}).")
            return
        present = [Path(sys.executable).with_name("lineup")], ENVIRONMENT
        print("| Command | Now, s | Released, s | Ratio |\n|---|---:|---:|---:|")
        for name, arguments in COMMANDS.items():
            pairs = [
                [seconds(build, arguments, options.cpu) for build in (present, released)]
                for _ in range(2 if options.quick else 10)
            ]
            now, before = map(statistics.median, zip(*pairs[1:], strict=True))
            print(f"| {name} | {now:.3f} | {before:.3f} | {now / before:.2f} |", flush=True)


if __name__ == "__main__":
    main()
