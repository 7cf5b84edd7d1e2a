"""From a spec to a design: applies the overrides, sizes, and derives."""

import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import takewhile
from pathlib import Path
from typing import Any

from _drivewright.calc.core.errors import DrivewrightError, InputError, refusal
from _drivewright.calc.core.parameters import Overrides, Parameter, Value, parameters_of, record_from
from _drivewright.calc.core.spec import Spec
from _drivewright.calc.train.design import Design, Progress
from _drivewright.exports.record import Change
from _drivewright.pipeline.inputs.overrides import derived_among, held_value, override_faults, same_value
from _drivewright.pipeline.kinds import Kind
from _drivewright.pipeline.storage.cache import Cache, key_of
from _drivewright.pipeline.storage.fingerprint import code_version

_MOST_TRIALS = 60
_MOST_EXPLAINED = 3  # finding what a derived value follows from takes a moment each


@dataclass(frozen=True)
class Plan:
    """A spec with the independent parameters to derive from, and those that sizing found, as a user sees them."""

    kind: Kind
    spec: Spec
    values: Mapping[str, Value]
    calculated: Mapping[str, Value]
    changes: tuple[Change, ...] = ()
    is_draft: bool = False

    def derive(self, **edits: Value) -> tuple[Design, dict[str, Parameter]]:
        """The design and all its parameters by name. `edits` replace some values, in the workbook's units."""
        choices_type = self.kind.machine.choices
        held = {name: held_value(choices_type, name, value) for name, value in {**self.values, **edits}.items()}
        try:
            choices: Any = record_from(choices_type, held)
        except KeyError as error:
            raise InputError(f"the parameter {error.args[0]} is missing; restore its row") from error
        machine = self.kind.machine
        design = (machine.draft if self.is_draft and machine.draft else machine.derive)(self.spec, choices)
        return design, parameters_of(design.completed(choices), design)


def _nudged(parameter: Parameter) -> list[Value]:
    if parameter.choices:
        return [choice for choice in parameter.choices if choice != parameter.value][:2]
    if isinstance(parameter.value, str):
        return []
    return [parameter.value + (1 if isinstance(parameter.value, int) else 0.01 * (abs(parameter.value) or 1))]


def _moves(plan: Plan, source: Parameter, target: Parameter) -> bool:
    for value in _nudged(source):
        try:
            after = plan.derive(**{source.name: value})[1].get(target.name)
        except (DrivewrightError, ValueError):
            continue  # this trial makes no machine, and so tells nothing
        if after is None or not same_value(after.value, target.value):
            return True
    return False


def what_to_change(plan: Plan, name: str) -> str:
    """Why a derived parameter cannot be set. Its sources are found by trial, nearest in name first."""
    parameters = (draft := replace(plan, is_draft=True)).derive()[1]
    plan, parameters = (draft, parameters) if name in parameters else (plan, plan.derive()[1])
    target, owner = parameters[name], name.split("_")
    independent = [each for each in parameters.values() if each.independent]

    def nearness(source: Parameter) -> tuple[int, int]:
        words = source.name.split("_")
        return -sum(takewhile(bool, map(str.__eq__, owner, words))), -len(set(owner[1:]) & set(words[1:]))

    independent.sort(key=nearness)
    # A designation cannot be nudged, but what is named after it follows from it.
    sources = [each.name for each in independent if name.startswith(each.name + "_") and isinstance(each.value, str)]
    for source in independent[:_MOST_TRIALS]:
        if len(sources) < 4 and _moves(plan, source, target):
            sources.append(source.name)
    if not sources:
        return f"{name} is derived from the spec and the other parameters; change the spec and size again instead"
    return f"{name} is derived; change {' or '.join(dict.fromkeys(sources))} instead"


def explained(plan: Plan, names: Iterable[str]) -> Iterator[str]:
    """Why each of these parameters cannot be set."""
    present = plan.derive()[1]
    for number, name in enumerate(names):
        if name not in present:
            yield "this machine has no such part"
        else:
            yield what_to_change(plan, name) if number < _MOST_EXPLAINED else f"{name} is derived"


def sized_plan(kind: Kind, spec: Spec, path: Path, progress: Progress) -> Plan:
    """Values pass through the form that the workbook shows, so that an unedited workbook rebuilds the same parts."""
    machine = kind.machine
    if faults := list(override_faults(machine, spec.overrides, None)):
        raise refusal(f"{path}: {key}: {cause}" for key, cause in faults)
    derived = derived_among(machine, spec.overrides)
    overrides = {
        name: held_value(machine.choices, name, given) for name, given in spec.overrides.items() if name not in derived
    }
    try:
        choices = machine.size(spec, Overrides(overrides), progress)
    except InputError as error:
        raise InputError(f"{path}: {error}") from error
    values = {name: parameter.value for name, parameter in parameters_of(choices).items()}
    plan = Plan(kind, spec, values, values)
    if unused := [*derived, *(name for name in overrides if name not in values)]:
        causes = zip(unused, explained(plan, unused), strict=True)
        raise refusal(f"{path}: overrides.{name}: {cause}" for name, cause in causes)
    return plan


def cached_plan(kind: Kind, spec: Spec, path: Path, progress: Progress) -> Plan:
    """The `sized_plan`, from an earlier run if there was one. Only its values are kept: no check or verdict is."""
    cache, key = Cache(), key_of("plan", code_version(), spec.model_dump_json())
    if kept := cache.get(key):
        values = json.loads(kept)
        return Plan(kind, spec, values, values)
    plan = sized_plan(kind, spec, path, progress)
    cache.put(key, json.dumps(plan.values).encode())
    cache.trim()
    return plan
