import numpy as np
from manifold3d import CrossSection


def signed_area(points):
    return np.sum((points.conj() * np.roll(points, -1)).imag) / 2


def region(points):
    """What a closed polygon of complex points winds round. Its area differs from the polygon's if that crosses itself."""
    points = points if signed_area(points) > 0 else points[::-1]
    return CrossSection([np.column_stack([points.real, points.imag])])
