"""A comparison in words: as lines for the terminal, and as JUnit test cases."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import takewhile
from typing import Any

from calc.errors import DrivewrightError
from exports.junit import Case
from pipeline.result import Comparison

_MOST_LINES, _MOST_NAMES, _MOST_CAUSES = 40, 4, 4


def _some(items: Sequence[str], most: int) -> str:
    return ", ".join(items[:most]) + (f" and {len(items) - most} more" if len(items) > most else "")


def _change(name: str, pair: tuple[Any, Any]) -> str:
    was, now = ("none" if v is None else f"{v:.8g}" if isinstance(v, float) else v for v in pair)
    return f"{name} {was} to {now}"


def _causes(part: str, changed: Mapping[str, tuple[Any, Any]]) -> list[str]:
    """The changed parameters: first those whose names begin most like the part's, last those that came or went."""

    def rank(name: str) -> tuple[bool, int]:
        words = zip(name.split("_"), part.split("_"), strict=False)
        return None in changed[name], -len(list(takewhile(lambda pair: pair[0] == pair[1], words)))

    return [_change(name, changed[name]) for name in sorted(changed, key=rank)]


def _messages(comparison: Comparison, *, of_checks: bool) -> dict[str, str]:
    found = defaultdict(list)
    for each in comparison.differences:
        if (each.aspect == "check") == of_checks:
            found[each.name].append(each.message)
    return {name: "; ".join(messages) for name, messages in found.items()}


def _with_causes(text: str, name: str, comparison: Comparison) -> str:
    causes = _causes(name, comparison.changed_parameters)
    return f"{text}. Changed: {_some(causes, _MOST_CAUSES)}" if causes else text


def _section(heading: str, lines: Iterable[str]) -> Iterator[str]:
    if shown := list(lines):
        yield f"{heading}:"
        yield from (f"  {line}" for line in shown[:_MOST_LINES])
        if len(shown) > _MOST_LINES:
            yield f"  and {len(shown) - _MOST_LINES} more; --junit lists them all"


def _verdict(comparison: Comparison, parts: int, checks: int) -> str:
    count, path = len(comparison.parts), comparison.baseline
    if comparison.updated:
        outcome = f"wrote {count} parts to {path}"
    elif parts or checks:
        outcome = f"differences from {path} in {parts} part{'s' * (parts != 1)} and {checks} check{'s' * (checks != 1)}"
    else:
        outcome = f"all {count} parts match {path}" if count else "no parts"
    faults = f"; {len(comparison.failures)} failing" if comparison.failures else ""
    return f"{'PASS' if comparison.passed else 'FAIL'}: {comparison.source}: {outcome}{faults}."


def summary_lines(comparison: Comparison) -> Iterator[str]:
    """Parts that differ in the same way, as the balls of a bearing do, share a line."""
    parts, checks = (_messages(comparison, of_checks=each) for each in (False, True))
    alike = defaultdict(list)
    for name, message in parts.items():
        alike[message].append(name)
    lines = (
        _with_causes(f"{_some(names, _MOST_NAMES)}: {text}", names[0], comparison) for text, names in alike.items()
    )
    yield from _section("Parts that differ", lines)
    yield from _section("Checks that differ", (f"{name}: {message}" for name, message in checks.items()))
    yield from _section("Parameters that changed", _causes("", comparison.changed_parameters))
    yield from _section("Failing", comparison.failures)
    yield from comparison.notes
    yield _verdict(comparison, len(parts), len(checks))


def junit_cases(outcome: Comparison | DrivewrightError) -> list[Case]:
    """A case for the input's own checks, one for each part, and one for each check that differs."""
    if isinstance(outcome, DrivewrightError):
        return [Case("input", "checks", (str(outcome),), "error")]
    parts, checks = ({} if outcome.updated else _messages(outcome, of_checks=each) for each in (False, True))

    def case(group: str, name: str, message: str | None) -> Case:
        if message is None:
            return Case(group, name)
        headline = _with_causes(f"{name}: {message}", name, outcome)
        return Case(group, name, (headline, *_causes(name, outcome.changed_parameters)[_MOST_CAUSES:]))

    return [
        Case("input", "checks", outcome.failures),
        *(case("parts", name, parts.get(name)) for name in dict.fromkeys([*outcome.parts, *parts])),
        *(case("checks", name, message) for name, message in checks.items()),
    ]
