format: 1
method: surface-layer-motion
title: {en: Earthquake motion of a surface layer, ja: 表層地盤の地震時の運動}
about:
  en: >-
    Displacement, acceleration and shear strain of a uniform layer on a rigid base, in its first mode, at the instant
    when the surface has moved farthest. Near the surface the first two are nearly constant, and the strain grows in
    proportion to the depth.
  ja: 剛な基盤上の一様な表層地盤について、一次振動モードで地表変位が最大となる時刻の変位・加速度・せん断ひずみを求める。地表付近では変位と加速度はほぼ一定となり、せん断ひずみは深さに比例する。
sources:
  paper:
    en: 鈴木 崇伸「プレキャスト製雨水槽の耐震計算」 (in Japanese; the copy consulted is undated)
    ja: 鈴木 崇伸「プレキャスト製雨水槽の耐震計算」（参照した複写に発行年の記載はない）

inputs:
  Hs: {unit: m, above: 0, max: 1000, about: {en: Depth of the surface layer, ja: 表層地盤の厚さ}}
  Vs: {unit: m/s, min: 10, max: 3000, about: {en: Shear-wave speed, ja: せん断波速度}}
  Sv:
    unit: m/s
    min: 0
    about: {en: Design velocity response spectrum at the layer's period, ja: 地盤の固有周期における設計速度応答スペクトル}
  z:
    unit: m
    default: 0
    min: 0
    symbol: z_0
    about: {en: "Depth of interest, such as a structure's centre", ja: 着目する深さ（構造物の重心など）}

sections:
  - title: {en: First mode, ja: 一次振動モード}
    equations:
      omega:
        eq: pi*Vs/(2*Hs)
        unit: rad/s
        about: {en: Natural circular frequency, ja: 固有円振動数}
      Ts:
        eq: 4*Hs/Vs
        unit: s
        about: {en: Natural period, ja: 地盤の固有周期}
      u:
        args: {z: m}
        eq: 8*Hs*Sv/(pi^2*Vs)*cos(pi*z/(2*Hs))
        unit: mm
        about: {en: Displacement at depth z, ja: 深さ z の変位}
        ref: paper (1)
      a:
        args: {z: m}
        eq: -2*Vs*Sv/Hs*cos(pi*z/(2*Hs))
        unit: m/s^2
        about: {en: Acceleration at depth z, ja: 深さ z の加速度}
        ref: paper (2)
        erratum:
          en: The paper prints Hs/Vs, which does not give an acceleration. Vs/Hs is used, as in its equation (5).
          ja: 原論文は Hs/Vs と印刷されているが、加速度の次元にならない。同論文の式 (5) と同じ Vs/Hs とした。
      gamma:
        args: {z: m}
        eq: 4*Sv/(pi*Vs)*sin(pi*z/(2*Hs))
        about: {en: Shear strain at depth z, ja: 深さ z のせん断ひずみ}
        ref: paper (3)
      u_z: {eq: u(z), unit: mm, about: {en: Displacement at the depth of interest, ja: 着目深さの変位}}
      a_z: {eq: a(z), unit: m/s^2, about: {en: Acceleration at the depth of interest, ja: 着目深さの加速度}}
      gamma_z: {eq: gamma(z), about: {en: Shear strain at the depth of interest, ja: 着目深さのせん断ひずみ}}
      z_drawn: {for: i in 0..20, eq: i*Hs/20, unit: m, report: listing, about: {en: Depths in the sketch, ja: 図に描く深さ}}
    figures:
      column:
        title: {en: The surface layer and its first mode, ja: 表層地盤と一次振動モード}
        reverse: y
        sketch:
          - {rect: [[-1.2*Hs, 0], [1.2*Hs, Hs]], fill: soil}
          - {rect: [[-1.2*Hs, Hs], [1.2*Hs, 1.15*Hs]], fill: rock, label: {en: Rigid base, ja: 基盤}}
          - {ground: [[-1.2*Hs, 0], [1.2*Hs, 0]], label: G.L.}
          - {text: [-0.65*Hs, 0.6*Hs], value: [Vs, Sv]}
          - {line: [[0, 0], [0, Hs]], style: centre}
          - {line: [Hs/3*cos(pi*z_drawn/(2*Hs)), z_drawn], style: thick}
          - {text: [0.7*Hs, 0.6*Hs], label: {en: Displacement (enlarged), ja: 変位（拡大して表示）}}
          - {point: [Hs/3*cos(pi*z/(2*Hs)), z], side: right, value: u_z}
          - {dimension: [[-1.2*Hs, 0], [-1.2*Hs, Hs]], side: left, value: Hs}
          - {dimension: [[1.2*Hs, 0], [1.2*Hs, z]], side: right, value: z, when: z > 0}

  - title: {en: Linear form near the surface, ja: 地表付近の線形近似}
    equations:
      u0:
        eq: 8*Hs*Sv/(pi^2*Vs)
        unit: mm
        about: {en: Displacement of the surface, ja: 地表の変位}
        ref: paper (4)
      a0:
        eq: 2*Vs*Sv/Hs
        unit: m/s^2
        about: {en: Acceleration of the surface, ja: 地表の加速度}
        ref: paper (5)
      gamma_lin:
        eq: a0*z/Vs^2
        about: {en: Shear strain in the linear form, ja: 線形近似によるせん断ひずみ}
        ref: paper (6)
      error_lin:
        cases:
          - {when: gamma_z > 0, eq: gamma_lin/gamma_z - 1}
          - {eq: 0}
        unit: "%"
        symbol: e_lin
        about: {en: Error of the linear form, ja: 線形近似の誤差}
    figures:
      displacement:
        title: {en: Displacement with depth, ja: 変位の深さ方向分布}
        for: z in 0..Hs
        x: u(z)
        y: z
        y_label: {en: Depth, ja: 深さ}
        reverse: y
      strain:
        title: {en: Shear strain with depth, ja: せん断ひずみの深さ方向分布}
        for: z in 0..Hs
        x:
          - {eq: gamma(z), unit: "%", label: {en: First mode, ja: 一次モード}}
          - {eq: a0*z/Vs^2, unit: "%", label: {en: Linear form, ja: 線形近似}}
        y: z
        x_label: {en: Shear strain, ja: せん断ひずみ}
        y_label: {en: Depth, ja: 深さ}
        reverse: y

results: [Ts, omega, u0, a0, u_z, a_z, gamma_z, gamma_lin, error_lin]

requires:
  within_layer: {that: z <= Hs, about: {en: The depth must lie within the surface layer, ja: 着目深さが表層地盤内にあること}}

identities:
  harmonic:
    that: a(z) == -omega^2*u(z)
    for: z in 0..Hs
    about: {en: The acceleration is that of a harmonic motion, ja: 加速度は調和振動の加速度に等しい}
    ref: paper (1), (2)
  strain:
    that: gamma(z) == abs(diff(u(z), z))
    for: z in 0..Hs
    about: {en: The strain is the slope of the displacement, ja: ひずみは変位の勾配に等しい}
    ref: paper (3)
  surface:
    that: u(0[m]) == u0 and a(0[m]) == -a0
    about: {en: The linear form is exact at the surface, ja: 線形近似は地表で厳密解に一致する}
    ref: paper (4), (5)
  tangent:
    that: diff(gamma(z), z) == a0/Vs^2
    at: {z: 0}
    about: {en: The linear strain is the tangent at the surface, ja: 線形近似のひずみは地表での接線である}
    ref: paper (6)

not_covered:
  - en: Higher modes, layering and vertical shaking
    ja: 高次モード、地盤の成層構造、鉛直動
  - en: Softening of the soil at large strain, and liquefaction
    ja: ひずみの増大に伴う地盤の剛性低下、液状化

examples:
  tank:
    source: Worked from equations (1) to (6) outside calcspec; the paper has no example
    inputs: {Hs: 20 m, Vs: 150 m/s, Sv: 0.24 m/s, z: 2.625 m}
    expect: {Ts: 0.533333 s, u0: 25.9382 mm, a0: 3.60000 m/s^2, gamma_lin: 4.20000e-4, gamma_z: 4.17031e-4, error_lin: 0.712 %}
  surface:
    source: Worked from equations (1) to (6) outside calcspec; the paper has no example
    inputs: {Hs: 20 m, Vs: 150 m/s, Sv: 0.24 m/s}
    expect: {u_z: 25.9382 mm, a_z: -3.60000 m/s^2, error_lin: 0.000 %}
