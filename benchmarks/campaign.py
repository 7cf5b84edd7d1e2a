"""Runs random but realistic specs of every kind through `calc` and `build`, and prints what became of them.

python benchmarks/campaign.py --calc 1000 --build 100 --seed 1
python benchmarks/campaign.py --size 1000 --seed 1                   sized and checked as by `calc`, with no files
python benchmarks/campaign.py --kind gearbox --calc 15 --seed 1      the first 15 gearboxes of that campaign
python benchmarks/campaign.py --kind gearbox --build 7..7 --seed 1   gearbox 7 alone, built

A spec follows from the seed, its kind and its number alone. A count is shared among the kinds; a range of numbers is
run for each. The exit status is 1 if there is a fault of the program, or if fewer than 95 % pass.
"""

import argparse
import importlib
import json
import os
import re
import sys
import tempfile
import time
import traceback
import zlib
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np

from _drivewright.calc.core.checks import Element
from _drivewright.calc.core.errors import GeometryError, InputError, NoDesignError
from _drivewright.pipeline.kinds import KINDS
from _drivewright.pipeline.stages.run import calculated, run, silent
from _drivewright.pipeline.stages.workers import worker_count
from _drivewright.pipeline.sweep.local import DIED, in_processes
from _drivewright.pipeline.sweep.variant import outcome_of

LEAST_PASSING = 0.95
COMMANDS = "size", "calc", "build"
PASSING, FAILING, NO_DESIGN, NO_LIMIT = "passing", "failing check", "no design, limit named", "no design, none named"
BAD_INPUT, TRACEBACK, GEOMETRY = "bad input", "traceback", "invalid solid or interference"
VERDICTS = PASSING, FAILING, NO_DESIGN, NO_LIMIT, BAD_INPUT, TRACEBACK, GEOMETRY
# A check with its bound, or a figure beside the key or parameter that sets it. Read the log to judge the wording.
_NAMES_A_LIMIT = re.compile(r"must be at (least|most) -?\d|^(?=.*\b[a-z]\w*[_.][a-z]\w+)(?=.*\s\d)", re.DOTALL)


@dataclass(frozen=True)
class Case:
    """One random spec, and the command to run it through."""

    command: str
    kind: str
    seed: int
    number: int

    @property
    def name(self) -> str:
        return f"{self.kind}_{self.seed}_{self.number}"

    def text(self) -> str:
        """The spec, the same in every run."""
        rng = np.random.default_rng([self.seed, zlib.crc32(self.kind.encode()), self.number])
        return importlib.import_module(f"random_specs.{self.kind}").draw(rng)


@dataclass(frozen=True)
class Finding:
    """What became of a case. `seconds` are of the processor, and `failing` names checks."""

    verdict: str
    seconds: float
    message: str = ""
    failing: tuple[str, ...] = ()


def tried(case: Case) -> Finding:
    """The whole command, in this process."""
    start, failing = time.process_time(), ()
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch) / f"{case.name}.toml"
        try:
            path.write_text(case.text(), encoding="utf-8")
            if case.command == "size":
                record = calculated(path, silent)
            else:
                record = run(path, Path(scratch) / "out", silent, solids=case.command == "build")[0]
            failing = tuple(check.name for check in record.checks if check.fails_run)
            faults = [check for check in record.checks if check.fails_run and check.owner.element is Element.ASSEMBLY]
            if record.assembly is None and len(failing) > len(faults):  # a failing dimension left nothing to model
                faults = []
            verdict = GEOMETRY if faults else FAILING if failing else PASSING
            message = "; ".join(f"{check.name}: {check.advice}" for check in faults) or outcome_of(record).message
        except NoDesignError as error:
            verdict, message = NO_DESIGN if _NAMES_A_LIMIT.search(str(error)) else NO_LIMIT, str(error)
        except InputError as error:
            verdict, message = BAD_INPUT, str(error).replace(f"{path}: ", "")
        except GeometryError as error:
            verdict, message = GEOMETRY, str(error)
        except Exception:
            verdict, message = TRACEBACK, traceback.format_exc()
    return Finding(verdict, round(time.process_time() - start, 2), message, failing)


def count_or_range(text: str) -> int | range:
    """An argument such as 100 or 7..9."""
    first, dots, last = text.partition("..")
    return range(int(first), int(last) + 1) if dots else int(text)


def cases_of(command: str, wanted: int | range, kinds: Sequence[str], seed: int) -> list[Case]:
    """The kinds take turns, so that a campaign that is cut short has tried them all."""
    if isinstance(wanted, range):
        return [Case(command, kind, seed, number) for number in wanted for kind in kinds]
    return [Case(command, kinds[index % len(kinds)], seed, index // len(kinds) + 1) for index in range(wanted)]


def table(command: str, findings: Sequence[tuple[Case, Finding]]) -> Iterator[str]:
    """The lines of a Markdown table, with the count of each verdict by kind."""
    headings = f"`{command}`", "specs", *VERDICTS, "CPU seconds", "slowest"
    rows: list[Sequence[object]] = [headings, ["---"] * len(headings)]
    for kind in [*sorted({case.kind for case, _ in findings}), "all"]:
        own = [finding for case, finding in findings if kind in (case.kind, "all")]
        counts, seconds = Counter(each.verdict for each in own), [each.seconds for each in own]
        rows.append([kind, len(own), *(counts[each] for each in VERDICTS), round(sum(seconds)), f"{max(seconds):.1f}"])
    return (f"| {' | '.join(map(str, row))} |" for row in rows)


def campaign(cases: Sequence[Case], workers: int, folder: Path) -> list[tuple[Case, Finding]]:
    """Adds a line to the log for each case as it ends, and saves the spec of each that does not pass."""
    folder.mkdir(parents=True, exist_ok=True)
    findings: list[tuple[Case, Finding]] = []
    answers = in_processes(tried, ((case, case) for case in cases), workers)
    with (folder / "log.jsonl").open("a", encoding="utf-8", buffering=1) as log, closing(answers):
        try:
            for case, answer in answers:
                finding = answer or Finding(TRACEBACK, 0.0, DIED)
                findings.append((case, finding))
                log.write(json.dumps(asdict(case) | asdict(finding), ensure_ascii=False) + "\n")
                saved = folder / f"{case.command}_{case.name}.toml"
                saved.unlink(missing_ok=True)
                if finding.verdict != PASSING:
                    remarks = "".join(f"# {line}\n" for line in f"{finding.verdict}: {finding.message}".splitlines())
                    saved.write_text(remarks + case.text(), encoding="utf-8")
                print(f"{len(findings)} of {len(cases)}: {saved.stem}, {finding.verdict}", file=sys.stderr)
        except KeyboardInterrupt:
            print("Interrupted; the tables hold what was finished.", file=sys.stderr)
    return findings


def main() -> int:
    """Returns the exit status."""
    names = [name for kind in KINDS for name in (kind.name, *kind.layouts[1:])]
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    for command in COMMANDS:
        parser.add_argument(f"--{command}", type=count_or_range, default=0, metavar="COUNT|FIRST..LAST")
    parser.add_argument("--seed", type=int, default=1)
    of_kind = "or a layout; may be repeated; by default all but any_transaxle, whose specs are those of gearbox"
    parser.add_argument("--kind", action="append", choices=[*names, "any_transaxle"], help=of_kind)
    parser.add_argument("--workers", type=int, default=worker_count())
    parser.add_argument("-o", "--output", type=Path, default=Path("out/campaign"), help="for the log and saved specs")
    asked = parser.parse_args()
    kinds = asked.kind or names
    cases = [case for command in COMMANDS for case in cases_of(command, getattr(asked, command), kinds, asked.seed)]
    if not cases or asked.workers < 1 or asked.seed < 0:
        parser.error("expected --size, --calc or --build, at least one worker, and a seed from 0")

    with tempfile.TemporaryDirectory() as cache:  # that of an earlier campaign would spare it all sizing
        os.environ["DRIVEWRIGHT_CACHE"] = cache
        findings = campaign(cases, asked.workers, asked.output)
    is_met = len(findings) == len(cases)
    for command in COMMANDS:
        if own := [(case, finding) for case, finding in findings if case.command == command]:
            counts = Counter(finding.verdict for _, finding in own)
            share = counts[PASSING] / len(own)
            print(*table(command, own), f"\n{share:.1%} pass, with seed {asked.seed}.\n", sep="\n")
            is_met &= share >= LEAST_PASSING and not any(counts[each] for each in (NO_LIMIT, TRACEBACK, GEOMETRY))
    return 0 if is_met else 1


if __name__ == "__main__":
    sys.exit(main())
