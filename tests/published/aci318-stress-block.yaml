format: 1
method: aci318-stress-block
title: Depth of the stress block and of the neutral axis

inputs:
  As: {unit: in^2, about: Area of the tension steel}
  fy: {unit: ksi, about: Yield strength}
  fc: {unit: ksi, symbol: f'_c, about: Concrete strength}
  b: {unit: in, about: Width}
  beta1: {default: 0.85}

equations:
  a: {eq: 0.85*fc*b*a = As*fy, unit: in, about: Depth of the stress block, ref: ACI 318-14}
  c: {eq: a/beta1, unit: in, about: Depth of the neutral axis}

examples:
  beam:
    source: efficalc, examples/concrete_beam_neutral_axis.pdf
    inputs: {As: 3, fy: 50, fc: 4, b: 12}
    expect: {a: 3.676 ± 0.0005 in, c: 4.325 ± 0.0005 in}
