"""Safety against fatigue and against yielding at one notch, by DIN 743-1, for unlimited life."""

import math
from dataclasses import dataclass
from typing import Literal

from calc.checks import UNLOADED
from calc.elements.shafts.notches import Notch, Steel, Triple, each_load, size_share


@dataclass(frozen=True)
class Cycle:
    """Axial force in N, then bending moment and torque in N·mm."""

    mean: Triple
    amplitude: Triple
    peak: Triple


def _roughness_factors(roughness: float, steel: Steel) -> Triple:
    normal = 1 - 0.22 * math.log10(max(roughness, 1)) * (math.log10(steel.tensile / 20) - 1)
    return normal, normal, 0.575 * normal + 0.425


def _surface_factors(notch: Notch, roughness: float, steel: Steel) -> Triple:
    """K_F, relative to the specimen's where the notch factor was measured."""
    if notch.specimen_roughness == math.inf:
        return 1, 1, 1
    specimen = _roughness_factors(notch.specimen_roughness or 1, steel)
    return each_load(lambda own, held: own / held, _roughness_factors(roughness, steel), specimen)


def _alternating_strengths(notch: Notch, roughness: float, steel: Steel) -> Triple:
    """σ_WK."""
    k2 = 1 - 0.2 * size_share(notch.diameter)

    def strength(share: float, beta: float, size: float, surface: float) -> float:
        return share * steel.tensile / (beta / size + 1 / surface - 1)

    return each_load(strength, (0.4, 0.5, 0.3), notch.beta, (1, k2, k2), _surface_factors(notch, roughness, steel))


def _yield_limits(notch: Notch, steel: Steel) -> Triple:
    """σ_FK, with plastic support and the rise of the yield point at a notch."""
    if steel.has_hard_layer:
        return steel.yield_strength, steel.yield_strength, steel.yield_strength / math.sqrt(3)
    tension, bending, _ = each_load(lambda a: 1 + 0.05 * sum(a >= step for step in (1.5, 2, 3)), notch.concentration)
    return tension * steel.yield_strength, 1.2 * bending * steel.yield_strength, 1.2 * steel.yield_strength / 3**0.5


def _safety(stresses: Triple, limits: Triple) -> float:
    tension, bending, torsion = each_load(lambda stress, limit: stress and stress / max(limit, 1e-9), stresses, limits)
    return 1 / max(math.hypot(tension + bending, torsion), 1 / UNLOADED)


def notch_safety(
    notch: Notch, steel: Steel, cycle: Cycle, roughness: float, overload: Literal[1, 2] = 2
) -> tuple[float, float]:
    """Fatigue and yield safety. An overload keeps the mean stress (case 1) or the stress ratio (case 2)."""
    mean, amplitude, peak = (
        each_load(lambda load, section: load / section, loads, notch.section)
        for loads in (cycle.mean, cycle.amplitude, cycle.peak)
    )
    equivalent = math.hypot(mean[0] + mean[1], math.sqrt(3) * mean[2])
    yield_limits = _yield_limits(notch, steel)

    def endurable(alternating: float, yield_limit: float, middle: float, swing: float) -> float:
        psi = alternating / (2 * steel.tensile - alternating)
        if overload == 1:
            return min(alternating - psi * middle, yield_limit - middle)
        ratio = middle / swing if swing else 0
        return min(alternating / (1 + psi * ratio), yield_limit / (1 + ratio))

    means = equivalent, equivalent, equivalent / math.sqrt(3)
    limits = each_load(endurable, _alternating_strengths(notch, roughness, steel), yield_limits, means, amplitude)
    return _safety(amplitude, limits), _safety(peak, yield_limits)
