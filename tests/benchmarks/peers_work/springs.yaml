# The reference calculation of peers.py: the ground's and the structure's springs in series, for a buried box.
format: 1
method: springs
title: {en: Spring on the frame of a buried box, ja: 地中箱形構造物のフレームばね}

inputs:
  E: {unit: N/mm^2, default: 25000, about: Modulus of the concrete}
  nu: {default: 0.2, min: 0, max: 0.5, about: Poisson's ratio of the concrete}
  Lx: {unit: m, default: 5, about: Length of the box}
  Le: {unit: m, default: 5, about: Width of the box}
  Ht: {unit: m, default: 4, about: Height of the box}
  Lea: {unit: m, default: 1, about: Width that the frame stands for}
  Lf: {unit: m, default: 4.7, about: Span of the frame}
  Ls: {unit: m, default: 1.85, about: Slab between the frame and a wall}
  tw: {unit: m, default: 0.3, above: 0, symbol: t_w, about: Thickness of the walls}
  ts: {unit: m, default: 0.25, above: 0, symbol: t_s, about: Thickness of the roof}
  tb: {unit: m, default: 0.4, above: 0, symbol: t_b, about: Thickness of the floor}
  ksg1: {unit: kN/m^3, default: 7381, about: Ground's shear coefficient on the side walls}
  kvg: {unit: kN/m^3, default: 24605, about: Ground's bearing coefficient on the end wall}
  ksg2: {unit: kN/m^3, default: 16972, about: Ground's shear coefficient under the floor}

sections:
  - title: {en: The box, ja: 躯体}
    equations:
      G: E/(2*(1 + nu))
      h: Ht - tb - ts/2
      Aw: Lf*tw
      As: Lf*ts
      Kw: 2*G*Aw/h
      Ks: 2*G*As/Ls
      K: {eq: 1/K = 1/Kw + 1/Ks, unit: kN/m, about: The walls and the roof in series}
  - title: {en: The ground, ja: 地盤}
    equations:
      Ksg1: 2*ksg1*Lx*Ht
      Kvg: kvg*Le*Ht
      Ksg2: ksg2*Lx*Le
      Kg: Ksg1 + Kvg + Ksg2
  - title: {en: The frame, ja: フレーム}
    equations:
      Kt: K*Kg/(K + Kg)
      Kft: Kt*Lea/Le
      Ku: {eq: Kft/Lf, unit: kN/m/m, decimals: 0, about: Spring on each metre of the frame}

results: [Ku]

requires:
  strip_fits: {that: Lea < Le - tw, about: The frame's width fits between the walls}

examples:
  square:
    source: 榊・山崎, 配水池の二次元フレーム・ばねモデルの三次元効果の一手法
    expect: {K: 5158034 kN/m, Ku: 41752 kN/m/m}
