format: 1
method: en1992-shear
title: Shear resistance of a member without links
sources:
  ec2: EN 1992-1-1, Design of concrete structures

inputs:
  fck: {unit: MPa, default: 20, symbol: f_ck, about: Characteristic cylinder strength}
  d: {unit: mm, default: 250, about: Effective depth}
  Asl: {unit: mm^2, default: 200, about: Area of the tension steel}
  bw: {unit: mm, default: 100, about: Least width of the web}
  NEd: {unit: kN, default: 50, about: Axial compression}
  Ac: {unit: mm^2, default: 30000, about: Area of the section}
  k1: {default: 0.15}
  gc: {default: 1.5, symbol: gamma_c, about: Partial factor for concrete}

equations:
  k: {eq: "min(1 + sqrt(200/d), 2)", empirical: {d: mm}, about: Size factor, ref: ec2 6.2.2}
  rho: {eq: "min(Asl/(bw*d), 0.02)", about: Steel ratio}
  scp: {eq: "min(NEd/Ac, 0.2*fck/gc)", unit: MPa, symbol: sigma_cp, about: Axial stress}
  v1: {eq: 0.18/gc*k*(100*rho*fck)^(1/3), empirical: {fck: MPa}, unit: MPa, ref: ec2 (6.2.a)}
  vmin: {eq: 0.035*k^1.5*sqrt(fck), empirical: {fck: MPa}, unit: MPa, ref: ec2 (6.3N)}
  VRdc: {eq: "(max(v1, vmin) + k1*scp)*bw*d", unit: N, symbol: "V_{Rd,c}", about: Shear resistance}

results: [VRdc]

examples:
  reinforced:
    source: &source fib structuralcodes, tests/test_ec2_2004/test_ec2_2004_shear.py
    expect: {VRdc: 20538 ± 205 N, vmin: 0.407 ± 0.004 MPa}
  plain:
    source: *source
    inputs: {Asl: 0}
    expect: {VRdc: 16425 ± 164 N}
  compressed:
    source: *source
    inputs: {fck: 37.5, d: 450, Asl: 1000, bw: 500, NEd: 100000, Ac: 250000}
    expect: {VRdc: 283334 ± 2833 N}
