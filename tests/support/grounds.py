"""Grounds for the tests and the benchmark of `axisymmetric-ground`, and reference springs for two of them."""

import numpy as np

from calcspec.kernels.ground import KERNEL

SPRINGS = ("K_centre", "K_mean", "K_rigid")
PAPER_RADIUS = 26.7


def springs(**inputs):
    """The kernel's three springs on its default mesh, in a row for each frequency."""
    values = KERNEL.solve(**inputs, second_mesh=False).values
    return np.column_stack([values[name] for name in SPRINGS])


def ground(*rows, xi=0.02):
    """A table of layers from rows of d (None for the last), Vs, ν and ρ."""
    columns = np.array(rows, dtype=float).T
    return dict(zip(("d", "Vs", "nu", "rho"), columns, strict=True)) | {"xi": np.full(len(rows), xi)}


def paper_ground(name, xi=0.02):
    """Table 1 of 川満・本田・國津「鉛直方向地盤ばねの設定法に関する一考察」, with its printed moduli."""
    rows = {
        "layered": [
            (1.90, 763e6, 0.445, 2050),
            (8.90, 233e6, 0.474, 1800),
            (0.95, 171e6, 0.485, 1900),
            (None, 520e6, 0.456, 2000),
        ],
        "equivalent": [(None, 469e6, 0.458, 1980)],
    }[name]
    return ground(*((d, (modulus / rho) ** 0.5, nu, rho) for d, modulus, nu, rho in rows), xi=xi)


# Radius, highest frequency of interest, and layers.
OTHER_GROUNDS = {
    "soft over stiff": (10, 15, [(8, 120, 0.45, 1600), (None, 700, 0.3, 2200)]),
    "crust over clay": (8, 12, [(2, 350, 0.3, 2000), (12, 100, 0.49, 1500), (None, 400, 0.45, 1900)]),
    "crust over endless clay": (5, 15, [(3, 500, 0.25, 2200), (None, 90, 0.49, 1500)]),
    "nearly incompressible": (15, 15, [(None, 200, 0.49, 1800)]),
    "no lateral strain": (5, 20, [(None, 200, 0.0, 1800)]),
    "thin layers": (
        12,
        15,
        [(0.1, 100, 0.4, 1600), (0.3, 600, 0.2, 2300), (0.05, 80, 0.49, 1500), (None, 300, 0.45, 1900)],
    ),
    "small radius": (0.3, 30, [(4, 150, 0.35, 1700), (10, 250, 0.48, 1800), (None, 500, 0.45, 2000)]),
    "large radius": (80, 6, [(5, 180, 0.47, 1700), (20, 300, 0.48, 1800), (None, 600, 0.42, 2100)]),
}

# Ground, base, depth in radii, Hz, and the centre, mean and rigid springs in 10⁷ kN/m, laterally unbounded.
# From a separate program that integrates over wavenumber. ξ is 0 in the static rows and 0.02 in the others.
REFERENCE_SPRINGS = [
    ("equivalent", "halfspace", None, 0, 7.2583, 8.5510, 9.2415),
    ("equivalent", "roller", 5, 0, 8.2105, 9.8939, 10.8221),
    ("equivalent", "roller", 10, 0, 7.7075, 9.1802, 9.9800),
    ("equivalent", "fixed", 5, 0, 8.6706, 10.5564, 11.6094),
    ("equivalent", "fixed", 10, 0, 7.9073, 9.4637, 10.3148),
    ("layered", "halfspace", None, 0, 7.3700, 8.4720, 9.1615),
    ("layered", "roller", 5, 0, 8.2368, 9.6293, 10.5243),
    ("layered", "roller", 10, 0, 7.7845, 9.0234, 9.8091),
    ("layered", "fixed", 5, 0, 8.6500, 10.1879, 11.1880),
    ("layered", "fixed", 10, 0, 7.9665, 9.2677, 10.0977),
    ("equivalent", "halfspace", None, 1, 7.0907 + 1.8726j, 8.3375 + 2.5458j, 9.0129 + 2.9527j),
    ("equivalent", "halfspace", None, 2, 6.6492 + 3.4307j, 7.7788 + 4.7631j, 8.4387 + 5.6035j),
    ("equivalent", "halfspace", None, 5, 3.5905 + 7.6806j, 3.7631 + 11.7472j, 5.0106 + 14.5452j),
    ("equivalent", "halfspace", None, 10, -8.6367 + 10.3023j, -11.8570 + 31.8555j, -3.6680 + 33.0742j),
    ("layered", "halfspace", None, 0.5, 7.3327 + 0.9969j, 8.4321 + 1.2678j, 9.1187 + 1.4535j),
    ("layered", "halfspace", None, 1, 7.2433 + 1.6862j, 8.3427 + 2.1862j, 9.0266 + 2.5332j),
    ("layered", "halfspace", None, 2, 6.8851 + 3.0040j, 7.9883 + 3.9839j, 8.6751 + 4.6757j),
    ("layered", "halfspace", None, 5, 4.1497 + 6.1854j, 5.1521 + 9.1082j, 6.2098 + 11.1062j),
    ("layered", "halfspace", None, 10, -5.6514 + 4.2679j, -10.2483 + 20.0337j, -4.6335 + 21.5985j),
    ("layered", "halfspace", None, 15, 8.1959 - 8.6687j, -37.3330 + 36.1076j, -30.0123 + 45.2941j),
    ("layered", "roller", 5, 1, 7.1664 + 0.8335j, 8.2717 + 1.0542j, 8.9670 + 1.2058j),
    ("layered", "roller", 5, 2, 7.0297 + 3.2498j, 8.1695 + 4.3437j, 8.8778 + 5.1223j),
    ("layered", "roller", 5, 5, 4.0800 + 6.1659j, 5.0139 + 9.0478j, 5.9986 + 11.0178j),
    ("layered", "roller", 5, 10, -5.7216 + 4.4181j, -9.3858 + 21.5160j, -3.2269 + 22.3858j),
    ("layered", "fixed", 5, 1, 7.8131 + 0.3739j, 9.1330 + 0.4453j, 9.9804 + 0.4924j),
    ("layered", "fixed", 5, 2, 4.7435 + 3.2586j, 5.1395 + 4.0501j, 5.3487 + 4.5610j),
    ("layered", "fixed", 5, 5, 4.0826 + 6.2613j, 5.0152 + 9.2290j, 6.0167 + 11.2675j),
    ("layered", "viscous", 5, 0.1, 6.4470 + 1.8388j, 7.2339 + 2.3039j, 7.7009 + 2.6109j),
    ("layered", "viscous", 5, 1, 7.6339 + 1.5755j, 8.8688 + 2.0500j, 9.6494 + 2.3826j),
    ("layered", "viscous", 5, 5, 4.1398 + 6.1898j, 5.1327 + 9.1165j, 6.1833 + 11.1199j),
]


def reference_case(name, base, radii, f):
    """The inputs of a row of `REFERENCE_SPRINGS`."""
    layers = paper_ground(name, xi=0.02 if f else 0.0)
    return {
        "a": PAPER_RADIUS,
        "layers": layers,
        "f": f,
        "base": base,
        "depth": radii and radii * PAPER_RADIUS,
    }
