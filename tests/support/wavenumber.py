"""Springs of a disc on laterally unbounded layers, by wavenumber integration with exact layer matrices.

It has no mesh and shares no code with the finite elements. The fields are u_r = U(z)·J₁(kr) and
u_z = W(z)·J₀(kr). The rigid disc's pressure is a Galerkin series whose terms have the edge singularity, and
whose Hankel transforms are spherical Bessel functions of even order.
"""

import numpy as np
from scipy.special import j1, spherical_jn

_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(8)


def springs(a, layers, f, base="halfspace", depth=None):
    """The centre, mean and rigid springs. Above 0 Hz the ground must have some damping."""
    omega = 2 * np.pi * f
    strata = _strata(layers, np.inf if base == "halfspace" else depth)
    top_thickness, top_modulus, top_poisson, _ = strata[0]
    # k times the compliance tends to this, whose share of each integral has a closed form.
    limit = (1 - top_poisson) / top_modulus
    shear_wavenumber = omega / min(layers["Vs"])
    terms = int(12 + shear_wavenumber * a + 2 * np.sqrt(a / top_thickness))
    reach = max(30 * shear_wavenumber, 10 / top_thickness, 100 / a)
    edges = np.concatenate([[0], np.geomspace(1e-6, 2, 30), np.arange(4, reach * a + 2, 2)]) / a
    k, weighted = _integrate(lambda k: k * _compliance(k, omega, strata, base) - limit, edges, abs(limit))

    uniform = 2 * j1(k * a) / (k * a)
    centre = weighted @ uniform + limit * 2 / a
    mean = weighted @ uniform**2 + limit * 16 / (3 * np.pi * a)
    orders = 2 * np.arange(terms)
    shapes = _spherical_bessels(orders[-1], k * a)[::2]
    galerkin = (shapes * weighted) @ shapes.T + np.diag(limit * np.pi / (2 * a * (2 * orders + 1)))
    return 2 * np.pi * np.array([1 / centre, 1 / mean, np.linalg.inv(galerkin)[0, 0]])


def _spherical_bessels(highest, x):
    """Every order up to `highest`. The recurrence runs downwards, where it is stable, unless its start underflows."""
    found = np.empty((highest + 1, len(x)))
    found[-2:] = spherical_jn([[highest - 1], [highest]], x)
    for order in range(highest - 1, 0, -1):
        found[order - 1] = (2 * order + 1) / x * found[order] - found[order + 1]
    lost = abs(found[-1]) < 1e-280
    found[:, lost] = spherical_jn(np.arange(highest + 1)[:, None], x[lost])
    return found


def _strata(layers, depth):
    strata, top = [], 0.0
    for d, vs, nu, rho, xi in zip(*(layers[name] for name in ("d", "Vs", "nu", "rho", "xi")), strict=True):
        bottom = depth if np.isnan(d) else min(top + d, depth)
        if bottom > top:
            strata.append((bottom - top, rho * vs**2 * (1 + 2j * xi), nu, rho))
        top = bottom
    return strata


def _integrate(function, edges, scale):
    """Gauss points and weighted values, on panels that are halved until they resolve the poles."""

    def sample(low, high):
        k = (low + high)[:, None] / 2 + np.outer((high - low) / 2, _POINTS)
        return k, function(k.ravel()).reshape(k.shape) * np.outer((high - low) / 2, _WEIGHTS)

    low, high = edges[:-1], edges[1:]
    whole = sample(low, high)[1].sum(axis=1)
    tolerance = 1e-8 * scale * (edges[-1] - edges[-2])
    points, values = [], []
    for _ in range(30):
        middle = (low + high) / 2
        low, high = np.concatenate([low, middle]), np.concatenate([middle, high])
        k, weighted = sample(low, high)
        halves = weighted.sum(axis=1)
        rough = np.tile(abs(halves.reshape(2, -1).sum(axis=0) - whole) > tolerance + 1e-7 * abs(whole), 2)
        points.append(k[~rough].ravel())
        values.append(weighted[~rough].ravel())
        low, high, whole = low[rough], high[rough], halves[rough]
        if not rough.any():
            return np.concatenate(points), np.concatenate(values)
    raise ArithmeticError("the wavenumber integral did not converge")


def _compliance(k, omega, strata, base):
    """Surface settlement for a unit pressure of wavenumber k."""
    below = None
    for thickness, modulus, poisson, density in reversed(strata):
        material = (k, omega, modulus, poisson, density)
        if np.isinf(thickness):
            displacement, stress = _downward_waves(0.0, *material)
            below = -stress @ _inverse(displacement)
            continue
        layer = _layer_stiffness(thickness, material)
        if below is not None:
            layer[:, 2:, 2:] += below
            moving = [2, 3]
        elif base == "viscous":
            impedance = np.sqrt(density * modulus.real)
            layer[:, 2, 2] += 1j * omega * impedance
            layer[:, 3, 3] += 1j * omega * impedance * np.sqrt((2 - 2 * poisson) / (1 - 2 * poisson))
            moving = [2, 3]
        else:
            moving = {"fixed": [], "roller": [2]}[base]
        inner = np.linalg.solve(layer[:, moving][:, :, moving], layer[:, moving, :2])
        below = layer[:, :2, :2] - layer[:, :2, moving] @ inner
    return _inverse(below)[:, 1, 1]


def _layer_stiffness(thickness, material):
    near, near_stress = _downward_waves(0.0, *material)
    far, far_stress = _downward_waves(thickness, *material)
    # Upward waves are mirror images, in which W and the shear stress change sign.
    # So the layer's symmetric and antisymmetric movements can be solved apart.
    mirror = np.array([[1], [-1]])
    even = (mirror * far_stress - near_stress) @ _inverse(near + mirror * far)
    odd = (-mirror * far_stress - near_stress) @ _inverse(near - mirror * far)
    same, across = (even + odd) / 2, (even - odd) / 2
    return np.block([[same, across * mirror.T], [mirror * across, mirror * same * mirror.T]])


def _inverse(matrices):
    (a, b), (c, d) = matrices.transpose(1, 2, 0)
    return (np.array([[d, -b], [-c, a]]) / (a * d - b * c)).transpose(2, 0, 1)


def _downward_waves(z, k, omega, modulus, poisson, density):
    """(U, W) and (τ, σ) of the P wave and of (S − P)/kₛ², which stay independent in the static limit."""
    ratio = (1 - 2 * poisson) / (2 - 2 * poisson)
    ks2 = density * omega**2 / modulus
    p, s = np.sqrt(k**2 - ratio * ks2 + 0j), np.sqrt(k**2 - ks2 + 0j)
    decay_p, decay_s = np.exp(-p * z), np.exp(-s * z)
    q = (1 - ratio) / (p + s)
    x = ks2 * q * z
    series = decay_p * q * z * (1 + x / 2 + x**2 / 6 + x**3 / 24)
    gap = np.where(abs(x) < 1e-3, series, (decay_s - decay_p) / (ks2 or 1))
    gap_slope = q * decay_p - s * gap
    u = np.stack([k * decay_p, k * gap - decay_s / (s + k)], axis=1)
    w = np.stack([p * decay_p, p * gap + ratio * decay_s / (k + p)], axis=1)
    du = np.stack([-p * k * decay_p, k * gap_slope + s * decay_s / (s + k)], axis=1)
    dw = np.stack([-p * p * decay_p, p * gap_slope - s * ratio * decay_s / (k + p)], axis=1)
    lame = modulus * (1 / ratio - 2)
    shear = modulus * (du - k[:, None] * w)
    normal = lame * (k[:, None] * u + dw) + 2 * modulus * dw
    return np.stack([u, w], axis=1), np.stack([shear, normal], axis=1)
