"""The rainwater tank in PyNiteFEA, built from its inputs alone. Units are kN and m."""

from itertools import pairwise

import numpy as np

from support.pynite import FEModel3D, without_reactions

TANK = {"n_cell": 5, "L": 3, "h": 3, "cover": 1, "t_top": 0.25, "t_base": 0.25, "t_wall": 0.25, "t_col": 0.18}
TANK |= {"E": 31, "gamma_c": 24.5, "gamma_s": 18, "Vs": 150, "kH": 20000, "kh": 0.2}
GROUPS = ("top", "base", "wall", "col")


class Tank:
    """Each member is cut into `pieces`. Slabs run to the right, and uprights upwards."""

    def __init__(self, given, pieces=1):
        self.given, self.model, self.pieces = given, FEModel3D(), []
        n, L, h = given["n_cell"], given["L"], given["h"]
        self.b, self.z_base = n * L, given["cover"] + given["t_top"] / 2 + h
        self.model.add_material("concrete", given["E"] * 1e6, given["E"] * 4e5, 0.2, 0)
        self.areas = {group: given[f"t_{group}"] for group in GROUPS}
        self.areas["col"] *= given.get("b_col", 1) / given.get("s_col", 1)
        for group, area in self.areas.items():
            self.model.add_section(group, area, *[area * given[f"t_{group}"] ** 2 / 12] * 3)
        lines = [
            (group, (i * L, y), (i * L + L, y)) for group, y in (("top", h), ("base", 0)) for i in range(n)
        ]
        lines += [("col" if 0 < i < n else "wall", (i * L, 0), (i * L, h)) for i in range(n + 1)]
        for group, start, end in lines:
            points = np.linspace(start, end, pieces + 1)
            for one, other in pairwise(points):
                name = str(len(self.pieces))
                self.model.add_member(name, self.node(*one), self.node(*other), "concrete", group)
                self.pieces.append((name, group, one, other))

    def node(self, x, y):
        name = f"{x:.6f} {y:.6f}"
        if name not in self.model.nodes:
            self.model.add_node(name, float(x), float(y), 0)
            self.hold(name, False, False)
        return name

    def hold(self, node, x, y):
        self.model.def_support(node, x, y, True, True, True, False)

    def load(self, groups, direction, intensity, case="load"):
        """`intensity` takes x and y."""
        for name, group, one, other in self.pieces:
            if group in groups:
                self.model.add_member_dist_load(
                    name, direction, intensity(*one), intensity(*other), case=case
                )

    def weigh(self, direction, factor, case="load"):
        for group in GROUPS:
            weight = factor * self.given["gamma_c"] * self.areas[group]
            self.load([group], direction, lambda x, y, weight=weight: weight, case)

    def carry_weight(self, case, by_cell):
        """The ground's reaction to the weight of the whole tank, or of each cell with its share of the uprights."""
        n, L, h, areas = self.given["n_cell"], self.given["L"], self.given["h"], self.areas
        shares = np.array([areas["wall"], *[areas["col"] / 2] * (n - 1), areas["wall"]])
        cells = self.given["gamma_c"] * (areas["top"] + areas["base"] + (shares[:-1] + shares[1:]) * h / L)
        for name, group, one, other in self.pieces:
            if group == "base":
                pressure = cells[int((one[0] + other[0]) / 2 / L)] if by_cell else cells.mean()
                self.model.add_member_dist_load(name, "FY", pressure, pressure, case=case)

    @without_reactions()
    def solve(self, cases=("load",), stations=2):
        """By case and group: M (inner face in tension), V and N (compression) at each station.

        The stations are in the order of `places`.
        """
        for case in cases:
            self.model.add_load_combo(case, {case: 1})
        self.model.analyze_linear(check_stability=False)
        found = {case: {} for case in cases}
        for case in cases:
            for name, group, one, _ in self.pieces:
                member = self.model.members[name]
                sign = 1 if group == "base" or (group == "wall" and one[0] > 0) else -1
                found[case].setdefault(group, []).extend(
                    (sign * member.moment("Mz", s, case), member.shear("Fy", s, case), member.axial(s, case))
                    for s in np.linspace(0, member.L(), stations)
                )
        return {case: {group: np.array(rows) for group, rows in each.items()} for case, each in found.items()}


def places(given, group, pieces, stations):
    """For each station of a group: the number of its member in the report, and its distance from the left or lower joint."""
    n = given["n_cell"]
    first, count = {"top": (1, n), "base": (n + 1, n), "wall": (2 * n + 1, 2), "col": (2 * n + 3, n - 1)}[
        group
    ]
    fractions = (np.arange(pieces)[:, None] + np.linspace(0, 1, stations)).ravel() / pieces
    length = given["L" if group in ("top", "base") else "h"]
    return np.repeat(first + np.arange(count), len(fractions)), np.tile(fractions * length, count)


def seismic_forces(given, p0, pieces, stations):
    tank, kh, h = Tank(given, pieces), given["kh"], given["h"]
    for i in range(given["n_cell"] + 1):
        tank.hold(tank.node(i * given["L"], 0), True, True)
    tank.weigh("FX", kh)
    tau = kh * given["gamma_s"] * given["cover"]
    tank.load(["top"], "FX", lambda x, y: tau)
    tank.load(["wall"], "FX", lambda x, y: p0 * y / h)
    weights = sum(
        tank.areas[group] * np.linalg.norm(other - one) * (one[1] + other[1]) / 2
        for _, group, one, other in tank.pieces
    )
    moment = kh * given["gamma_c"] * weights + tau * tank.b * h + 2 * (p0 * h / 2) * (2 * h / 3)
    tank.load(["base"], "FY", lambda x, y: 12 * moment * (x - tank.b / 2) / tank.b**3)
    return tank.solve(stations=stations)["load"]


def static_forces(given, pieces, stations):
    """Of the tank in dry and in wet ground, from total pressures, and of the surcharge and the stored water."""
    tank, K0, gamma_w = Tank(given, pieces), given["K0"], given["gamma_w"]
    tank.hold(tank.node(0, 0), True, True)
    tank.hold(tank.node(tank.b, 0), False, True)

    def press(case, vertical, lateral):
        tank.load(["top"], "FY", lambda x, y: -vertical, case)
        tank.load(["base"], "FY", lambda x, y: vertical, case)
        tank.load(["wall"], "FX", lambda x, y: (-1 if x else 1) * lateral(y), case)

    for case, level in (("dry", 1e3), ("wet", given["z_w"])):

        def total(z, level=level):
            return given["gamma_s"] * min(z, level) + given["gamma_sat"] * max(z - level, 0)

        def lateral(y, level=level, total=total):
            pore = gamma_w * max(tank.z_base - y - level, 0)
            return K0 * (total(tank.z_base - y) - pore) + pore

        tank.weigh("FY", -1, case)
        press(case, total(given["cover"]), lateral)
        tank.carry_weight(case, by_cell=given.get("reaction") == "by_cell")
    press("surcharge", given["q"], lambda y: K0 * given["q"])
    floor, surface = given["t_base"] / 2, given["t_base"] / 2 + given["h_water"]
    for name, group, one, other in tank.pieces:
        if group == "wall" and floor < (one[1] + other[1]) / 2 < surface:
            ends = [(1 if x else -1) * gamma_w * (surface - y) for x, y in (one, other)]
            tank.model.add_member_dist_load(name, "FX", *ends, case="water")
    return tank.solve(("dry", "wet", "surcharge", "water"), stations)
