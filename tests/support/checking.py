"""Small methods for the tests of explain, audit and solve, and a way to put them in files."""

from support.specs import spec_text

STOREYS = """
    inputs:
      floors:
        columns: {W: {unit: kN}, H: {unit: m}}
        default: [{W: 1230, H: 4.2}, {W: 1170, H: 3.6}, {W: 940, H: 3.3}]
      C: {default: 0.23}
      Z: {unit: m^3, default: 0.7}
    equations:
      P: {for: i in 1..3, eq: "C*floors.W[i]", unit: kN}
      Q: {for: i in 1..3, eq: "sum(P[j] for j in i..3)", unit: kN}
      M: {for: i in 1..3, eq: "if(i == 1, 0, M[i - 1]) + Q[i]*floors.H[i]", unit: kN*m}
      walls: {use: wall.yaml, for: i in 1..3, with: {V: "Q[i]"}}
      tau: {eq: max(walls.tau), unit: kN/m^2}
      sigma: {eq: "M[3]/Z", unit: kN/m^2}
    checks:
      bending: {that: "sigma <= 10000[kN/m^2]"}
"""

WALL = """
    inputs: {V: {unit: kN}, A: {unit: m^2, default: 1.7}}
    equations: {tau: {eq: 1.5*V/A, unit: kN/m^2}}
"""

BEAM = """
    inputs: {L: {unit: m, default: 6.3}, w: {unit: kN/m, default: 11}, Z: {unit: m^3, default: 0.018}}
    equations:
      q: {eq: 1.35*w, unit: kN/m}
      joints: {for: i in 1..3, columns: {x: (i - 1)*L, y: 0*L}}
      members: {for: i in 1..2, columns: {start: i, end: i + 1, E: "25[GPa]", A: "0.18[m^2]", I: "0.0054[m^4]"}}
      supports: {for: i in 1..3, columns: {joint: i, fix_x: i == 1, fix_y: true}}
      loads: {for: i in 1..2, columns: {member: i, direction: "'y'", w: -q}}
      frame:
        use: plane-frame
        with: {joints: joints, members: members, supports: supports, member_loads: loads}
      M: {eq: -min(frame.groups.M_min), unit: kN*m}
      sigma: {eq: M/Z, unit: kN/m^2}
    checks:
      bending: {that: "sigma <= 5000[kN/m^2]"}
"""
"""Two equal spans, so M = q·L²/8 over the middle support."""


def spec_file(folder, text):
    """The path of the spec, which may use `wall.yaml`."""
    for name, content in {"wall": WALL, "spec": text}.items():
        (folder / f"{name}.yaml").write_text(spec_text(content), encoding="utf-8")
    return folder / "spec.yaml"


def long_chain(steps):
    """x0 = a, and each step is 1.0001 times the one before, plus a."""
    lines = (f"  x{i}: 1.0001*x{i - 1} + a" for i in range(1, steps + 1))
    return "\n".join(["inputs: {a: {default: 2}}", "equations:", "  x0: a", *lines])
