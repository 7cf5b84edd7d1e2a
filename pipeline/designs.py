"""From a spec to a design: applies the overrides, sizes, and derives."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path
from typing import Any

from calc.design import Design, Progress
from calc.errors import DrivewrightError, InputError, suggestion
from calc.parameters import Parameter, Pins, Value, declaration_of, declarations, parameters_of, record_from
from calc.spec import Spec
from calc.units import typed_value
from exports.record import Change
from pipeline.kinds import Kind

_MOST_TRIALS = 60


@dataclass(frozen=True)
class Plan:
    """A spec with the independent parameters to derive from, and those that sizing found, as a user sees them."""

    kind: Kind
    spec: Spec
    values: Mapping[str, Value]
    calculated: Mapping[str, Value]
    changes: tuple[Change, ...] = ()

    def derive(self, **edits: Value) -> tuple[Design, dict[str, Parameter]]:
        choices_type = self.kind.machine.choices
        held = {name: held_value(choices_type, name, value) for name, value in {**self.values, **edits}.items()}
        try:
            choices: Any = record_from(choices_type, held)
        except KeyError as error:
            raise InputError(f"the parameter {error.args[0]} is missing; restore its row") from error
        design = self.kind.machine.derive(self.spec, choices)
        return design, parameters_of(choices, design)


def held_value(choices_type: type, name: str, given: Any) -> Value:
    """A typed value of an independent parameter in internal units. Raises ValueError with what was expected."""
    declaration = declaration_of(choices_type, name)
    if declaration is None:
        raise ValueError("it is no independent parameter")
    declared, kind = declaration
    return declared.held(given if kind is str else typed_value(given, declared.unit), kind)


def shown_value(choices_type: type, name: str, given: Any) -> Value:
    held, declaration = held_value(choices_type, name, given), declaration_of(choices_type, name)
    assert declaration is not None
    return declaration[0].shown(held)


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


def same_value(first: Any, second: Any) -> bool:
    if isinstance(first, int | float) and isinstance(second, int | float):
        return math.isclose(first, second, rel_tol=1e-9, abs_tol=1e-12)
    return str(first).strip() == str(second).strip()


def what_to_change(plan: Plan, name: str) -> str:
    """Why a derived parameter cannot be set. Its sources are found by trial, nearest in name first."""
    parameters = plan.derive()[1]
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


def _pins(kind: Kind, spec: Spec, path: Path) -> tuple[dict[str, Value], list[str]]:
    """The overrides of independent parameters, and the names of those that are derived."""
    machine, pins, derived, faults = kind.machine, {}, [], []
    for name, given in spec.overrides.items():
        if declaration_of(machine.choices, name):
            try:
                pins[name] = held_value(machine.choices, name, given)
            except ValueError as error:
                faults.append(f"{path}: overrides.{name}: {error}")
        elif declaration_of(machine.design, name):
            derived.append(name)
        else:
            number = next((letter for letter in name if letter.isdigit()), "1")
            known = (pattern.replace("#", number) for pattern, _, _ in declarations(machine.choices))
            faults.append(f"{path}: overrides.{name}: unknown parameter; {suggestion(name, known)}")
    if faults:
        raise InputError("\n".join(faults))
    return pins, derived


def sized_plan(kind: Kind, spec: Spec, path: Path, progress: Progress) -> Plan:
    """Values pass through the form that the workbook shows, so that an unedited workbook rebuilds the same parts."""
    pins, derived = _pins(kind, spec, path)
    try:
        choices = kind.machine.size(spec, Pins(pins), progress)
    except InputError as error:
        raise InputError(f"{path}: {error}") from error
    values = {name: parameter.value for name, parameter in parameters_of(choices).items()}
    plan = Plan(kind, spec, values, values)
    for name in [*derived, *(name for name in pins if name not in values)]:
        cause = what_to_change(plan, name) if name in plan.derive()[1] else "this machine has no such part"
        raise InputError(f"{path}: overrides.{name}: {cause}")
    return plan
