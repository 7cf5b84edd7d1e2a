"""Times `calc` and `build` on each example as whole processes, and prints the table in docs/validation.md.

python benchmarks/run_times.py [SPEC ...]
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

EXAMPLES = Path(__file__).parent.parent / "examples"
LIMITS = {"calc": 10, "build": 180}  # seconds
MOST_MEMORY = 3.0  # GB
# The child reports its own peak, since that of several children cannot be told apart.
MEASURED = """
import atexit, resource, sys
from pipeline.cli import main
atexit.register(lambda: print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss))
main()
"""


def timed(*arguments: str) -> tuple[float, str]:
    start = time.perf_counter()
    run = subprocess.run([sys.executable, "-c", *arguments], capture_output=True, text=True, check=True)
    return time.perf_counter() - start, run.stdout


def main() -> int:
    kernel_import = min(timed("import cadquery")[0] for _ in range(3))
    print(f"One import of CadQuery takes {kernel_import:.1f} s.\n")
    print("| spec | command | seconds | imports | peak GB |\n| --- | --- | --- | --- | --- |")
    is_met = True
    for spec in [*map(Path, sys.argv[1:])] or sorted(EXAMPLES.glob("*.toml")):
        for command, limit in LIMITS.items():
            with tempfile.TemporaryDirectory() as folder:
                seconds, printed = timed(MEASURED, command, str(spec), "-o", folder)
            memory = int(printed.split()[-1]) / (1e9 if sys.platform == "darwin" else 1e6)
            print(
                f"| {spec.name} | {command} | {seconds:.1f} | {seconds / kernel_import:.1f} | {memory:.2f} |",
                flush=True,
            )
            is_met &= seconds < limit and memory < MOST_MEMORY
    return 0 if is_met else 1


if __name__ == "__main__":
    sys.exit(main())
