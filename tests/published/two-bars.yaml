format: 1
method: two-bars
title: Two collinear bars under a transverse load

inputs:
  L: {unit: m, about: Length of one bar}
  E: {unit: GPa, about: Young's modulus}
  D: {unit: mm, about: Diameter}
  P: {unit: kN, about: Load at the joint}

equations:
  EA: {eq: E*pi*D^2/4, symbol: EA, about: Axial stiffness}
  len: {args: {y: m}, eq: sqrt(L^2 + y^2), about: Stretched length}
  force: {args: {y: m}, eq: EA*(len(y) - L)/L, about: Force in a bar}
  v: {eq: 2*force(v)*v/len(v) = P, between: [0, 1000], unit: mm, about: Deflection}
  N: {eq: force(v), about: Force in each bar}
  angle: {eq: atan(v/L), unit: deg, about: Slope of the bars}

examples:
  steel:
    source: Calcpad, Third order geometric nonlinearity analysis of a double-strut Biot system
    inputs: {L: 2, E: 210, D: 20, P: 20}
    expect: {v: 134.51 ± 0.005 mm, N: 149.03 ± 0.005 kN, angle: 3.85 ± 0.005 deg}
