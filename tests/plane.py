import numpy as np
from manifold3d import CrossSection


def signed_area(points):
    return np.sum((points.conj() * np.roll(points, -1)).imag) / 2


def region(points):
    """What a closed polygon of complex points winds round. A polygon that crosses itself has another area."""
    points = points if signed_area(points) > 0 else points[::-1]
    return CrossSection([np.column_stack([points.real, points.imag])])
