# Test this spec with  calcspec check FILE,  and see its report with  calcspec run FILE -o calc.pdf
format: 1
method: my-method
title: Bending of a simply supported beam      # any prose may be {en: …, ja: …}

sources:
  statics: Elementary beam theory

inputs:                                        # without a default, a case must give the value
  L: {unit: m, default: 4, above: 0, about: Span}
  w: {unit: kN/m, default: 5, about: Uniform load}
  b: {unit: mm, default: 120, above: 0, about: Width}
  h: {unit: mm, default: 240, above: 0, about: Depth}
  sigma_a: {unit: N/mm^2, default: 10, above: 0, about: Allowable stress}

sections:
  - title: Bending stress
    equations:                                 # in any order; a number with a unit is written 0.3[m]
      M: {eq: w*L^2/8, unit: kN*m, about: Moment at midspan, ref: statics}
      Z: {eq: b*h^2/6, unit: cm^3, about: Section modulus}
      sigma: {eq: M/Z, unit: N/mm^2, about: Bending stress}

results: [sigma]

checks:                                        # OK or NG
  bending: {that: sigma <= sigma_a, about: Bending stress}

limits:                                        # outside these, the report carries a warning
  slender: {that: L >= 5*h, about: Beam theory needs a slender beam}

examples:                                      # figures from a source, which `check` must meet
  closed-form:
    source: 3wL²/(4bh²)
    expect: {M: 10.00 kN*m, sigma: 8.681 N/mm^2}
