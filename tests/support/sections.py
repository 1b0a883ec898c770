"""A reinforced-concrete section cut into fibres, which knows nothing of states or neutral axes."""

import numpy as np
from scipy.optimize import brentq

_FIBRES = 4000


def fibre_stresses(b, h, d, d2, As, As2, M, N, n=15):
    """In mm, kN and kN·m. Gives the concrete's compression, and the steel's tension and compression."""
    bars = np.array([0.5 - depth / h for depth, area in ((d, As), (d2, As2)) if area])
    steel = n * np.array([area for area in (As, As2) if area])
    fibres = np.linspace(-0.5, 0.5, _FIBRES + 1)
    areas = np.where(abs(fibres) == 0.5, 0.5, 1) * b * h / _FIBRES
    load = complex(N * 1e3, M * 1e6 / h)

    def stress(angle, heights):
        return np.cos(angle) + np.sin(angle) * heights

    def resultant(angle):
        concrete = np.maximum(stress(angle, fibres), 0) * areas
        in_bars = stress(angle, bars) * steel
        return complex(concrete.sum() + in_bars.sum(), concrete @ fibres + in_bars @ bars)

    # The strain does positive work with its resultant, so it lies within a right angle of the load.
    def turn(angle):
        return (
            np.angle(resultant(angle) / load)
            if abs(angle - np.angle(load)) < 1.57
            else angle - np.angle(load)
        )

    angle = brentq(turn, np.angle(load) - np.pi / 2, np.angle(load) + np.pi / 2, xtol=1e-14)
    scale = abs(load / resultant(angle))
    in_steel = n * scale * stress(angle, bars)
    return max(*(scale * stress(angle, np.array([-0.5, 0.5]))), 0), max(*-in_steel, 0), max(*in_steel, 0)
