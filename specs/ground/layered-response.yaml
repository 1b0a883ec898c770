format: 1
method: layered-response
title: {en: Shear-wave response of ground with a buried box, ja: 箱形構造物を含む地盤のせん断波応答}
about:
  en: >-
    A wide box is taken as the middle layer of a column of soil, box and soil on a rigid base. All three have the same
    density and damping, and shear waves travel vertically. A box that is softer than the soil draws the deformation to
    itself, so that imposing the free-field displacement on it underrates its sway.
  ja: 幅広の箱形構造物を、剛な基盤上の地盤・構造物・地盤からなる三層の中間層とみなし、鉛直に伝わるせん断波の応答を求める。密度と減衰は三層とも等しいとする。構造物が地盤より柔らかいと変形は構造物に集中し、自然地盤の変位を与える方法では変形を過小に評価する。
sources:
  paper:
    en: 鈴木 崇伸「プレキャスト製雨水槽の耐震計算」 (in Japanese; the copy consulted is undated)
    ja: 鈴木 崇伸「プレキャスト製雨水槽の耐震計算」（参照した複写に発行年の記載はない）

inputs:
  Hs: {unit: m, above: 0, max: 1000, about: {en: Depth of the rigid base, ja: 基盤面の深さ}}
  cover: {unit: m, min: 0, symbol: H_1, about: {en: Soil over the box, ja: 土被り}}
  h: {unit: m, above: 0, about: {en: Height of the box, ja: 構造物の高さ}}
  Vs: {unit: m/s, min: 10, max: 3000, about: {en: Shear-wave speed of the soil, ja: 地盤のせん断波速度}}
  gamma_s: {unit: kN/m^3, default: 18, min: 5, max: 30, about: {en: Unit weight of the soil, ja: 土の単位体積重量}}
  Gst:
    unit: kN/m^2
    above: 0
    symbol: G_st
    about: {en: Apparent shear modulus of the box, ja: 構造物の見かけのせん断剛性}
  damping: {default: 0.05, above: 0, max: 0.5, symbol: xi, about: {en: Damping ratio, ja: 減衰定数}}
  f: {unit: Hz, default: f1, min: 0, about: {en: Frequency of interest, ja: 着目する振動数}}
  stiffer:
    default: 4
    above: 1
    max: 1000
    symbol: R_stiff
    about: {en: Modulus ratio of the stiffer box in the figures, ja: 図に示す剛な構造物の剛性比}
  softer:
    default: 0.25
    min: 0.001
    below: 1
    symbol: R_soft
    about: {en: Modulus ratio of the softer box in the figures, ja: 図に示す柔な構造物の剛性比}

sections:
  - title: {en: The layers, ja: 層の諸元}
    equations:
      g: {eq: "9.80665[m/s^2]", unit: m/s^2, about: {en: Standard gravity, ja: 標準重力加速度}}
      G: {eq: gamma_s/g*Vs^2, unit: kN/m^2, about: {en: Shear modulus of the soil, ja: 地盤のせん断剛性}}
      G_ratio:
        eq: Gst/G
        overridable: true
        above: 0
        symbol: R_G
        about: {en: Modulus ratio of the box to the soil, ja: 構造物と地盤の剛性比}
      r_box: {eq: sqrt(G_ratio), about: {en: Impedance ratio of the box to the soil, ja: 構造物と地盤のインピーダンス比}}
      H3: {eq: Hs - cover - h, unit: m, about: {en: Soil under the box, ja: 構造物より下の層厚}}
      f0: {eq: Vs/(4*Hs), unit: Hz, about: {en: Natural frequency without the box, ja: 自然地盤の固有振動数}}
    figures:
      column:
        title: {en: "The column of soil, box and soil", ja: 地盤・構造物・地盤の三層モデル}
        reverse: y
        sketch:
          - {rect: [[-Hs, 0], [Hs, Hs]], fill: soil}
          - {rect: [[-Hs, cover], [Hs, cover + h]], fill: concrete}
          - {rect: [[-Hs, Hs], [Hs, 1.15*Hs]], fill: rock, label: {en: Rigid base, ja: 基盤}}
          - {ground: [[-Hs, 0], [Hs, 0]], label: G.L.}
          - {text: [-Hs/2, cover + h/2], label: {en: Box, ja: 構造物}}
          - {text: [Hs/2, cover + h/2], value: [{eq: Gst, when: not given(G_ratio)}, {eq: G_ratio, when: given(G_ratio)}]}
          - {text: [-Hs/2, Hs - H3/2], value: [Vs, damping]}
          - {arrow: [[Hs/2, Hs], [Hs/2, 0.7*Hs]], side: right, label: {en: Shear wave, ja: せん断波}}
          - {dimension: [[-Hs, 0], [-Hs, Hs]], side: left, value: Hs}
          - {dimension: [[Hs, 0], [Hs, cover]], side: right, value: cover, when: cover > 0}
          - {dimension: [[Hs, cover], [Hs, cover + h]], side: right, value: h}
          - {dimension: [[Hs, cover + h], [Hs, Hs]], side: right, value: H3, when: H3 > 0}

  - title: {en: Waves in the column, ja: 層内の波動}
    text:
      en: >-
        The surface is free and moves by 1. Displacement and shear stress are continuous at both faces of the box.
        k is the wave number in the soil, and r the impedance ratio, which is also the ratio of the wave speeds.
      ja: 地表は自由面で、その変位を 1 とする。構造物の上下面で変位とせん断応力は連続である。k は地盤中の波数、r はインピーダンス比（せん断波速度の比に等しい）である。
    equations:
      U_box:
        args: {s: m, k: 1/m, r: 1}
        eq: cos(k*cover)*cos(k*s/r) - sin(k*cover)*sin(k*s/r)/r
        about: {en: "Displacement in the box, at s below its top", ja: 構造物内の変位（上面からの深さ s）}
      S:
        args: {k: 1/m, r: 1}
        eq: r*cos(k*cover)*sin(k*h/r) + sin(k*cover)*cos(k*h/r)
        about: {en: "Shear stress under the box, divided by −G·k", ja: 構造物下面のせん断応力（−G·k で除した値）}
      U_low:
        args: {s: m, k: 1/m, r: 1}
        eq: U_box(h, k, r)*cos(k*s) - S(k, r)*sin(k*s)
        about: {en: "Displacement of the soil, at s below the box", ja: 下層の変位（構造物下面からの深さ s）}
      U:
        args: {z: m, k: 1/m, r: 1}
        cases:
          - {when: z <= cover, eq: cos(k*z)}
          - {when: z <= cover + h, eq: "U_box(z - cover, k, r)"}
          - {eq: "U_low(z - cover - h, k, r)"}
        about: {en: Displacement at depth z, ja: 深さ z の変位}

  - title: {en: First mode, ja: 一次振動モード}
    text:
      en: >-
        Without damping the displacement varies as the cosine of a phase that grows with depth. In the first mode the
        phase reaches π/2 at the base. It grows steadily with k, so no higher mode can be mistaken for the first.
      ja: 減衰がないとき、変位は深さとともに増える位相の余弦に比例し、一次モードでは基盤面で位相が π/2 となる。位相は k の単調増加関数であるため、高次モードと取り違えることはない。
    equations:
      psi:
        args: {theta: 1, r: 1}
        eq: theta + atan((r - 1)*sin(theta)*cos(theta)/(cos(theta)^2 + r*sin(theta)^2))
        about: {en: "Phase across an interface, where tan ψ = r·tan θ", ja: 層境界を越えた位相（tan ψ = r·tan θ）}
      k_mode:
        args: {r: 1}
        eq: psi(psi(k_mode*cover, 1/r) + k_mode*h/r, r) + k_mode*H3 = pi/2
        between: [0, "pi*max(1, r)/Hs"]
        unit: 1/m
        about: {en: Wave number of the first mode, ja: 一次モードの波数}
      k1: {eq: k_mode(r_box), unit: 1/m, about: {en: Wave number with this box, ja: 本構造物の場合の波数}}
      k_stiff: {eq: k_mode(sqrt(stiffer)), unit: 1/m, about: {en: Wave number with the stiffer box, ja: 剛な構造物の場合の波数}}
      k_soft: {eq: k_mode(sqrt(softer)), unit: 1/m, about: {en: Wave number with the softer box, ja: 柔な構造物の場合の波数}}
      k0: {eq: pi/(2*Hs), unit: 1/m, about: {en: Wave number without the box, ja: 自然地盤の波数}}
      f1: {eq: k1*Vs/(2*pi), unit: Hz, about: {en: First natural frequency, ja: 一次固有振動数}}
      T1: {eq: 1/f1, unit: s, about: {en: First natural period, ja: 一次固有周期}}
      concentration:
        eq: (cos(k1*cover) - U_box(h, k1, r_box))/(cos(k0*cover) - cos(k0*(cover + h)))
        symbol: C_delta
        about:
          en: Sway of the box over that of the free field, for the same surface displacement
          ja: 地表変位が等しいときの、構造物と自然地盤の層間変位の比
    figures:
      mode:
        title: {en: First mode, ja: 一次振動モード}
        for: z in 0..Hs
        points: 201
        x:
          - {eq: "U(z, k_stiff, sqrt(stiffer))", label: {en: Stiffer box, ja: 剛な構造物}}
          - {eq: "U(z, k0, 1)", label: {en: As stiff as the soil, ja: 地盤と同じ剛性}}
          - {eq: "U(z, k_soft, sqrt(softer))", label: {en: Softer box, ja: 柔な構造物}}
          - {eq: "U(z, k1, r_box)", label: {en: This box, ja: 本構造物}}
        y: z
        x_label: {en: Displacement relative to the surface's, ja: 地表変位に対する比}
        y_label: {en: Depth, ja: 深さ}
        reverse: y

  - title: {en: Transfer function, ja: 伝達関数}
    equations:
      Vs_complex:
        eq: Vs*sqrt(1 + 2j*damping)
        unit: m/s
        symbol: V_s^*
        about: {en: Complex shear-wave speed, ja: 複素せん断波速度}
      A:
        args: {f: Hz, r: 1}
        eq: 1/U_low(H3, 2*pi*f/Vs_complex, r)
        about: {en: Motion of the surface over that of the base, ja: 基盤に対する地表の伝達関数}
        ref: {en: "paper §2, Fig. 1", ja: paper 2 章、図-1}
      transfer: {eq: "A(f, r_box)", symbol: A_f, about: {en: Transfer function at that frequency, ja: 着目振動数の伝達関数}}
      amplification: {eq: abs(transfer), symbol: A_abs, about: {en: Amplification at that frequency, ja: 着目振動数の増幅率}}
    figures:
      response:
        title: {en: Transfer function from base to surface, ja: 基盤から地表への伝達関数}
        for: f in 0..6*f0
        points: 301
        x: f
        y:
          - {eq: "abs(A(f, sqrt(stiffer)))", label: {en: Stiffer box, ja: 剛な構造物}}
          - {eq: "abs(A(f, 1))", label: {en: As stiff as the soil, ja: 地盤と同じ剛性}}
          - {eq: "abs(A(f, sqrt(softer)))", label: {en: Softer box, ja: 柔な構造物}}
          - {eq: "abs(A(f, r_box))", label: {en: This box, ja: 本構造物}}
        x_label: {en: Frequency, ja: 振動数}
        y_label: {en: Amplification, ja: 増幅率}

results: [G_ratio, f0, f1, T1, concentration, transfer, amplification]

requires:
  above_base: {that: cover + h <= Hs, about: {en: The box must lie above the rigid base, ja: 構造物が基盤面より上にあること}}

identities:
  uniform:
    numerical: true
    that: A(f, 1) == 1/cos(2*pi*f*Hs/Vs_complex)
    about: {en: A box as stiff as the soil gives the uniform column, ja: 地盤と同じ剛性では一様地盤の解に一致する}
  stress_at_top:
    that: r_box^2*diff(U_box(s, k0, r_box), s) == -k0*sin(k0*cover)
    at: {s: 0}
    about: {en: The shear stress is continuous at the top of the box, ja: 構造物上面でせん断応力が連続する}
  fixed_base:
    numerical: true
    that: 1 + U_low(H3, k1, r_box) == 1
    about: {en: The first mode does not move the base, ja: 一次モードの基盤面の変位は 0 である}

not_covered:
  - en: Softening of the soil at large strain, and liquefaction
    ja: ひずみの増大に伴う地盤の剛性低下、液状化
  - en: The ends of the box, and the forces in its members
    ja: 構造物の端部の影響と部材の断面力

examples:
  soft box:
    source: A chain of thin sublayers, solved outside calcspec; the paper gives no figures
    inputs: {Hs: 20 m, cover: 1 m, h: 3 m, Vs: 150 m/s, Gst: 12532.7 kN/m^2}
    expect: {G_ratio: 0.303466, f1: 1.84654 Hz, concentration: 3.15090, amplification: 13.6929}
  uniform:
    source: The closed form 1/cos(ωH/Vs*) of a uniform column
    inputs: {Hs: 20 m, cover: 1 m, h: 3 m, Vs: 150 m/s, G_ratio: 1, f: 1 Hz}
    expect: {f1: 1.87500 Hz, concentration: 1.00000, transfer: 1.48490 - 0.06818j}
