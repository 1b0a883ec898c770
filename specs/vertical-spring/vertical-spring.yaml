format: 1
method: vertical-spring
title:
  en: Vertical soil spring by the highway-bridge formula, Tajimi's formula and finite elements
  ja: 鉛直地盤ばねの算定（道示・田治見・有限要素法）
about:
  en: |
    The vertical spring and dashpot of a footing on the surface of layered, linear ground, in three ways. The
    highway-bridge formula and Tajimi's formula take a uniform ground that is equivalent to the layers. The axisymmetric
    finite elements take the layers themselves.
  ja: |
    線形の成層地盤の地表にある基礎について、鉛直方向のばね定数と減衰係数を 3 つの方法で求める。道路橋示方書の方法と田治見ばねには、成層地盤を換算した等価な均質地盤を用いる。軸対称有限要素法では成層地盤をそのままモデル化する。
sources:
  paper:
    en: 川満 逸雄・本田 道識・國津 博昭「鉛直方向地盤ばねの設定法に関する一考察」 (in Japanese; the copy consulted is undated)
    ja: 川満 逸雄・本田 道識・國津 博昭「鉛直方向地盤ばねの設定法に関する一考察」（参照した複写に発行年の記載はない）
  jra:
    en: 日本道路協会『道路橋示方書・同解説 V 耐震設計編』, 2002 (cited by the paper; the original was not consulted)
    ja: 日本道路協会『道路橋示方書・同解説 V 耐震設計編』平成 14 年 3 月（原論文の引用文献。原典は未確認）
labels:
  halfspace: {en: half-space, ja: 半無限地盤}
  fixed: {en: fixed, ja: 固定境界}
  roller: {en: roller, ja: ローラー境界}
  transmitting: {en: transmitting, ja: 伝達境界}
  free: {en: free, ja: 自由境界}
  viscous: {en: viscous, ja: 粘性境界}
  name: {en: Boundary, ja: 境界条件}

inputs:
  a:
    group: {en: Footing and ground, ja: 基礎と地盤}
    unit: m
    above: 0
    about: {en: Radius of a circular footing, ja: 円形基礎の半径}
  B: {unit: m, above: 0, optional: true, about: {en: Width of a rectangular footing, ja: 長方形基礎の幅}}
  L: {unit: m, above: 0, optional: true, about: {en: Length of a rectangular footing, ja: 長方形基礎の長さ}}
  layers:
    about: {en: "Layers, from the surface down; the last has no thickness", ja: 地層構成（地表から順。最下層の層厚は空欄）}
    columns:
      d:
        unit: m
        above: 0
        optional: true
        about: {en: Thickness, ja: 層厚}
      Vs: {unit: m/s, above: 0, symbol: V_s, about: {en: Shear-wave speed, ja: せん断波速度}}
      nu: {min: 0, about: {en: Poisson's ratio, ja: ポアソン比}}
      rho: {unit: t/m^3, above: 0, max: 10, about: {en: Density, ja: 密度}}
      xi: {default: 0.02, min: 0, max: 0.5, about: {en: Damping ratio, ja: 減衰定数}}
  with_fem:
    group: {en: Finite elements, ja: 有限要素法}
    type: boolean
    default: true
    about: {en: Compare with finite elements, ja: 有限要素法との比較を行う}
  f_min: {unit: Hz, default: 0, min: 0, about: {en: Lowest frequency, ja: 振動数の下限}}
  f_max: {unit: Hz, default: 15, above: 0, about: {en: Highest frequency, ja: 振動数の上限}}
  n_f: {type: integer, default: 16, min: 2, max: 500, about: {en: Number of frequencies, ja: 振動数の点数}}
  base:
    default: halfspace
    about: {en: Base of the finite-element model, ja: 有限要素モデルの底面境界}
    choices:
      halfspace: {en: half-space, ja: 半無限地盤}
      fixed: {en: fixed, ja: 固定境界}
      roller: {en: roller, ja: ローラー境界}
  depth:
    unit: m
    above: 0
    symbol: H
    about: {en: Depth of the base below the surface, ja: 地表から底面境界までの深さ}
  study_depth:
    group: {en: Studies of the model, ja: 解析モデルの検討}
    type: boolean
    default: false
    about: {en: Study the depth of the model, ja: 解析深さの検討を行う}
  depth_ratios:
    type: list
    default: [1, 2, 3, 5, 7, 10, 15, 20]
    above: 0
    symbol: eta
    about: {en: "Model depths to study, in radii", ja: 検討する解析深さ（半径に対する比）}
  study_boundaries:
    type: boolean
    default: false
    about: {en: Study the boundaries of the model, ja: 境界条件の検討を行う}
  size_ratio:
    default: 5
    above: 1
    symbol: eta_b
    about: {en: "Depth and width of the models compared, in radii", ja: 比較するモデルの深さと幅（半径に対する比）}
  a0_max:
    default: 1.2
    above: 0
    symbol: a_0_max
    about: {en: Highest ω√A/Vs in the study of boundaries, ja: 境界条件の検討に用いる ω√A/Vs の上限}
  n_b:
    type: integer
    default: 24
    min: 2
    max: 500
    about: {en: Number of frequencies in the study of boundaries, ja: 境界条件の検討に用いる振動数の点数}

sections:
  - title: {en: Footing and equivalent ground, ja: 基礎と等価地盤}
    text:
      en: Each layer is weighted by its share of the settlement under the footing's centre. The last layer is unbounded.
      ja: 基礎中心の沈下量に占める各層の割合を重みとして、成層地盤を均質地盤に換算する。最下層は下方に無限に続くものとする。
    equations:
      A:
        cases:
          - {when: given(B) or given(L), eq: B*L, about: {en: Rectangle, ja: 長方形基礎}}
          - {eq: pi*a^2, about: {en: Circle, ja: 円形基礎}}
        unit: m^2
        overridable: true
        above: 0
        about: {en: Area of the footing, ja: 基礎の底面積}
      r:
        cases:
          - {when: given(a), eq: a, about: {en: Circle, ja: 円形基礎}}
          - {eq: sqrt(A/pi), about: {en: The circle of equal area, ja: 面積の等しい円に換算}}
        unit: m
        about: {en: Radius in the analysis, ja: 計算に用いる基礎半径}
      n: {eq: count(layers), about: {en: Number of layers, ja: 層数}}
      G:
        for: i in 1..n
        eq: layers.rho[i]*layers.Vs[i]^2
        unit: kN/m^2
        about: {en: Shear modulus, ja: せん断弾性係数}
        ref: {en: paper table 1, ja: paper 表 1}
        erratum:
          en: The paper's table 1 gives G in kN/m³, which should read kN/m². G is computed here, not taken from its rounded figures.
          ja: 原論文の表 1 は G の単位を kN/m³ としているが、kN/m² の誤りである。G は表の丸めた値ではなく、計算値を用いる。
      z_top:
        for: i in 1..n
        eq: sum(layers.d[j] for j in 1..i - 1)
        unit: m
        about: {en: Depth of the layer's top, ja: 層上面の深さ}
      Fw:
        args: {z: m}
        eq: 1/sqrt(1 + (z/r)^2)
        symbol: F_w
        about: {en: "Settlement at a depth, relative to the surface", ja: 沈下の影響度（地表の沈下量に対する比）}
        ref: {en: paper Fig. 4, ja: paper 図 4}
        erratum:
          en: >-
            This formula is inferred: the paper gives the function only as a figure, which was not available. It is the
            settlement on the axis under a uniform pressure at ν = 0.5. Of some twenty candidates it alone, untuned, gives
            the equivalent ground of the paper's table 1.
          ja: >-
            この式は推定である。原論文はこの関数を図でのみ示しており、その図は入手できていない。ν = 0.5 の地盤に等分布荷重を載荷したときの中心軸上の沈下量の式であり、約 20 の候補のうち、調整なしに原論文の表 1 の等価地盤を再現できるのはこの式だけである。
      w:
        for: i in 1..n
        cases:
          - {when: i < n, eq: "Fw(z_top[i]) - Fw(z_top[i + 1])"}
          - {eq: "Fw(z_top[i])", about: {en: The last layer, ja: 最下層}}
        about: {en: Weight of the layer, ja: 層の重み}
        ref: &eq2 {en: paper eq. (2), ja: paper 式 (2)}
      G_eq:
        eq: 1/sum(w[i]/G[i] for i in 1..n)
        unit: kN/m^2
        overridable: true
        above: 0
        about: {en: Equivalent shear modulus, ja: 等価せん断弾性係数}
        ref: *eq2
      nu_eq:
        cases:
          - {when: min(layers.nu) == 0, eq: 0, about: {en: The limit of the harmonic mean, ja: 調和平均の極限値}}
          - {eq: "1/sum(w[i]/layers.nu[i] for i in 1..n)"}
        overridable: true
        min: 0
        below: 0.5
        about: {en: Equivalent Poisson's ratio, ja: 等価ポアソン比}
        ref: *eq2
      rho_eq:
        eq: 1/sum(w[i]/layers.rho[i] for i in 1..n)
        unit: t/m^3
        overridable: true
        above: 0
        max: 10
        about: {en: Equivalent density, ja: 等価密度}
        ref: *eq2
      Vs_eq:
        eq: sqrt(G_eq/rho_eq)
        unit: m/s
        symbol: V_s_eq
        about: {en: Equivalent shear-wave speed, ja: 等価せん断波速度}
      z_drawn:
        for: i in 0..n
        cases:
          - {when: i < n, eq: "z_top[i + 1]"}
          - {eq: "if(with_fem and base != 'halfspace', max(depth, 1.2*z_top[n]), z_top[n] + max(r, z_top[n])/5)"}
        about: {en: Depths in the sketch, ja: 図に示す深さ}
        report: listing
      x_drawn:
        eq: max(1.5*r, 1.5*z_drawn[n])
        about: {en: Width of the sketch, ja: 図の幅}
        report: listing
    tables:
      weights:
        title: {en: Moduli and weights of the layers, ja: 各層のせん断弾性係数と重み}
        when: given(layers)
        show: [z_top, G, w]
    figures:
      profile:
        title: {en: "The footing on its layers, right of the axis", ja: 基礎と地層構成（中心軸から片側）}
        when: given(layers)
        reverse: y
        sketch:
          - for: i in 1..n
            sketch:
              - rect: [[0, "z_drawn[i - 1]"], [x_drawn, "z_drawn[i]"]]
                fill: layers.Vs[i]/1[m/s]
                value: layers.Vs[i]
              - dimension: [[x_drawn, "z_drawn[i - 1]"], [x_drawn, "z_drawn[i]"]]
                side: right
                value: layers.d[i]
                when: i < n
          - {line: [[0, -x_drawn/12], [0, "z_drawn[n]"]], style: centre}
          - {rect: [[0, -x_drawn/50], [r, 0]], fill: concrete}
          - {force: [0, -x_drawn/50], label: {en: Vertical load, ja: 鉛直荷重}}
          - {ground: [[r, 0], [x_drawn, 0]], label: G.L.}
          - {dimension: [[0, 0], [r, 0]], side: above, value: a, when: given(a)}
          - when: not given(a)
            sketch:
              - {dimension: [[0, 0], [r, 0]], side: above, value: r}
              - text: [r, -x_drawn/50]
                side: right
                label: {en: Circle of equal area, ja: 等面積の円に換算}
                value: [{eq: B, when: given(B)}, {eq: L, when: given(L)}, {eq: A, when: given(A)}]
          - when: with_fem and base != 'halfspace'
            sketch:
              - {line: [[0, depth], [x_drawn, depth]], style: thick}
              - {support: [[0, depth], [x_drawn, depth]], style: fixed, side: below, when: base == 'fixed'}
              - {support: [[0, depth], [x_drawn, depth]], style: roller, count: 7, side: below, when: base == 'roller'}
              - {dimension: [[0, 0], [0, depth]], side: left, value: depth}
      influence:
        title: {en: Settlement over depth, ja: 沈下の影響度の深さ方向分布}
        for: z in 0..10*r
        x: {eq: Fw(z), label: {en: Relative settlement, ja: 沈下の影響度}}
        y: {eq: z, unit: m, label: {en: Depth, ja: 深さ}}
        reverse: y

  - title: {en: Tajimi's spring and dashpot, ja: 田治見ばね}
    text:
      en: >-
        Tajimi writes the complex spring as K₀·(α + iα′), with α = 2.2 and α′ = 1.0·a₀, where a₀ = ω√A/Vs. This
        approximates a rigid disc, whose exact figures are 2.257 and, at low frequency, 1.03·a₀. The constant spring holds
        only up to about a₀ = 1.2; the true spring falls beyond it.
      ja: >-
        田治見の方法では複素ばねを K₀·(α + iα′) と表し、α = 2.2、α′ = 1.0·a₀（a₀ = ω√A/Vs）とする。これは剛体円板の近似である（厳密解は 2.257、低振動数で 1.03·a₀）。ばね定数を一定とみなせるのは a₀ = 1.2 程度までであり、それを超えると実際のばねは低下する。
    equations:
      K0:
        eq: G_eq*sqrt(A)/(1 - nu_eq)
        unit: kN/m
        digits: 4
        about: {en: Reference spring, ja: 基準ばね}
        ref: &eq1 {en: paper eq. (1), ja: paper 式 (1)}
      K_tajimi:
        eq: 2.2*K0
        unit: kN/m
        digits: 4
        symbol: K_T
        about: {en: Tajimi's spring (the real part), ja: 田治見ばねのばね定数（実部）}
        ref: *eq1
      C_tajimi:
        eq: 1.0*K0*sqrt(A)/Vs_eq
        unit: kN*s/m
        digits: 4
        symbol: C_T
        about: {en: Tajimi's dashpot (the imaginary part over ω), ja: 田治見ばねの減衰係数（虚部 / ω）}
        ref: *eq1
      f_tajimi:
        eq: 1.2*Vs_eq/(2*pi*sqrt(A))
        unit: Hz
        symbol: f_T
        about: {en: Frequency up to which Tajimi's spring holds, ja: 田治見ばねを適用できる振動数の上限}
      C_lysmer:
        eq: 3.4*r^2*sqrt(rho_eq*G_eq)/(1 - nu_eq)
        unit: kN*s/m
        digits: 4
        symbol: C_L
        about: {en: "Lysmer's dashpot, for comparison", ja: Lysmer の減衰係数（参考値）}

  - title: {en: Highway-bridge spring, ja: 道路橋示方書によるばね}
    text:
      en: >-
        The coefficient of subgrade reaction times the area. As in the paper, the formula takes the equivalent ground.
        It gives no damping.
      ja: 鉛直方向地盤反力係数に底面積を乗じて求める。原論文と同様に等価地盤を用いる。この方法では減衰は得られない。
    equations:
      cV:
        cases:
          - {when: "Vs_eq < 300[m/s]", eq: 0.8}
          - {eq: 1}
        overridable: true
        above: 0
        max: 1
        symbol: c_V
        about: {en: Factor on the shear-wave speed (unconfirmed rule), ja: せん断波速度の補正係数（原典未確認）}
        ref: jra
        erratum:
          en: This rule has not been confirmed against the specification itself. Give cV to override it.
          ja: この規定は示方書の原典で確認していない。cV を入力すれば、その値を用いる。
      BV:
        cases:
          - {when: given(a), eq: 2*a, about: {en: The diameter of a circle, ja: 円形基礎では直径}}
          - {eq: sqrt(A), about: {en: Any other shape, ja: 円形以外の基礎}}
        unit: m
        overridable: true
        above: 0
        symbol: B_V
        about: {en: Equivalent loaded width (unconfirmed rule), ja: 基礎の換算載荷幅（原典未確認）}
        ref: jra
        erratum:
          en: This rule has not been confirmed against the specification itself. Give BV to override it.
          ja: この規定は示方書の原典で確認していない。BV を入力すれば、その値を用いる。
      ED:
        eq: 2*(1 + nu_eq)*rho_eq*(cV*Vs_eq)^2
        unit: kN/m^2
        symbol: E_D
        about: {en: Dynamic modulus of deformation, ja: 地盤の動的変形係数}
        ref: jra
      kV:
        eq: ED/0.3[m]*(BV/0.3[m])^(-3/4)
        unit: kN/m^3
        symbol: k_V
        about: {en: Vertical coefficient of subgrade reaction, ja: 鉛直方向地盤反力係数}
        ref: jra
      K_jra:
        eq: A*kV
        unit: kN/m
        digits: 4
        symbol: K_JRA
        about: {en: Highway-bridge spring, ja: 道路橋示方書によるばね定数}
        ref: &section4 {en: paper §4, ja: paper 4 章}
        erratum:
          en: >-
            The paper reports this spring as the smallest of the three. On the paper's own ground these formulas make it the
            largest. The cause is unknown, and nothing is tuned to match.
          ja: 原論文はこのばねが 3 つの中で最も小さいとしているが、原論文の地盤に本計算の式を適用すると最も大きくなる。原因は不明であり、合わせるための調整は行っていない。

  - title: {en: Static spring by finite elements, ja: 有限要素法による静的ばね}
    when: with_fem
    text:
      en: The finite elements take the layers and the base as given. The two formulas always take unbounded ground.
      ja: 有限要素法では、入力した地層と底面境界をそのまま用いる。田治見ばねと道路橋示方書の方法では、常に半無限地盤とする。
    equations:
      static:
        use: axisymmetric-ground
        with: {a: r, layers: layers, f: "0[Hz]", base: base, depth: depth}
        about: {en: Static load on the footing, ja: 基礎の静的載荷解析}
        ref: &section3 {en: paper §3, ja: paper 3 章}
        erratum:
          en: >-
            The paper takes a model depth of 5 to 10 radii to be enough, and finds that a roller base then matches Tajimi.
            Such a model is not converged and is too stiff, and the match is rough. The default base is therefore a half-space.
          ja: 原論文は解析深さを基礎半径の 5～10 倍で十分とし、底面ローラーの結果が田治見ばねとほぼ同じとしている。しかしこの深さでは収束しておらず静的ばねは過大となり、田治見ばねとも概略の一致にとどまる。このため底面境界の既定値は半無限地盤とした。
      K_static_centre:
        eq: re(static.K_centre[1])
        unit: kN/m
        digits: 4
        symbol: K_s_centre
        about: {en: "Static spring: uniform pressure, settlement at the centre", ja: 静的ばね（等分布荷重・中心変位）}
      K_static_mean:
        eq: re(static.K_mean[1])
        unit: kN/m
        digits: 4
        symbol: K_s_mean
        about: {en: "Static spring: uniform pressure, mean settlement", ja: 静的ばね（等分布荷重・平均変位）}
      K_static_rigid:
        eq: re(static.K_rigid[1])
        unit: kN/m
        digits: 4
        symbol: K_s_rigid
        about: {en: "Static spring: rigid disc", ja: 静的ばね（剛体円板）}
    tables:
      methods:
        title: {en: Springs by the three methods, ja: 鉛直ばねの比較}
        show:
          - {eq: K_jra, label: &jra {en: Highway bridge, ja: 道路橋示方書}}
          - {eq: K_tajimi, label: &tajimi {en: Tajimi, ja: 田治見}}
          - {eq: K_static_centre, label: &centre {en: "FEM, centre", ja: FEM 中心変位}}
          - {eq: K_static_mean, label: &mean {en: "FEM, mean", ja: FEM 平均変位}}
          - {eq: K_static_rigid, label: &rigid {en: "FEM, rigid", ja: FEM 剛体円板}}

  - title: {en: Spring and damping against frequency, ja: ばねと減衰の振動数依存性}
    when: with_fem
    text:
      en: >-
        The spring is the real part of K, and the dashpot its imaginary part over ω. The paper takes both from the settlement
        at the centre. That dashpot can turn negative at high frequency, where the centre no longer moves with the rest of
        the footing: a model of the structure then takes the mean or the rigid one. The finite-element dashpots hold
        material damping too, which makes them rise towards 0 Hz; Tajimi's is radiation alone.
      ja: >-
        複素ばね K の実部をばね定数、虚部を ω
        で除した値を減衰係数とする。原論文の定義は中心変位によるものである。ただし高振動数では中心と基礎全体の動きに位相差が生じ、この減衰係数は負になることがある。その場合、構造物の解析には平均変位または剛体円板による値を用いる。有限要素法の減衰係数は材料減衰を含むため、0
        Hz に近づくと増大する。田治見ばねの減衰係数は逸散減衰のみである。
    equations:
      f:
        for: i in 1..n_f
        eq: f_min + (f_max - f_min)*(i - 1)/(n_f - 1)
        unit: Hz
        about: {en: Frequency, ja: 振動数}
      fem:
        use: axisymmetric-ground
        with: {a: r, layers: layers, f: f, base: base, depth: depth}
        about: {en: Harmonic load on the footing, ja: 基礎の調和加振解析}
        ref: *section3
      i0:
        eq: if(f_min > 0, 1, 2)
        about: {en: Number of the first frequency above 0, ja: 0 Hz を除く最初の振動数の番号}
        report: listing
      C_centre:
        for: i in i0..n_f
        eq: im(fem.K_centre[i])/(2*pi*f[i])
        unit: kN*s/m
        digits: 4
        about: {en: "Dashpot: settlement at the centre", ja: 減衰係数（中心変位）}
        ref: *section3
      C_mean:
        for: i in i0..n_f
        eq: im(fem.K_mean[i])/(2*pi*f[i])
        unit: kN*s/m
        digits: 4
        about: {en: "Dashpot: mean settlement", ja: 減衰係数（平均変位）}
      C_rigid:
        for: i in i0..n_f
        eq: im(fem.K_rigid[i])/(2*pi*f[i])
        unit: kN*s/m
        digits: 4
        about: {en: "Dashpot: rigid disc", ja: 減衰係数（剛体円板）}
      C_least:
        eq: min(C_centre)
        unit: kN*s/m
        digits: 4
        symbol: C_min
        about: {en: Least dashpot of the centre, ja: 減衰係数の最小値}
        report: listing
      f_negative:
        eq: min(if(C_centre[i] < -1e-9*C_tajimi, f[i], f_max) for i in i0..n_f)
        unit: Hz
        about: {en: "Lowest frequency with a negative dashpot, if any", ja: 減衰係数が負となる最小の振動数（負となる場合）}
        report: listing
    tables:
      curves:
        title:
          en: Complex springs, and dashpots, which must not be used where negative
          ja: 複素ばねと減衰係数。負の減衰係数は使用不可
        show:
          - {eq: f, label: &frequency {en: Frequency, ja: 振動数}}
          - {eq: fem.K_centre, unit: GN/m, digits: 4, symbol: K_centre, label: &at_centre {en: Centre, ja: 中心変位}}
          - {eq: fem.K_mean, unit: GN/m, digits: 4, symbol: K_mean, label: &of_mean {en: Mean, ja: 平均変位}}
          - {eq: fem.K_rigid, unit: GN/m, digits: 4, symbol: K_rigid, label: &of_disc {en: Rigid, ja: 剛体円板}}
          - {eq: C_centre, unit: GN*s/m, digits: 4, label: *at_centre}
          - {eq: C_mean, unit: GN*s/m, digits: 4, label: *of_mean}
          - {eq: C_rigid, unit: GN*s/m, digits: 4, label: *of_disc}
    figures:
      mesh: {title: {en: The mesh, ja: 解析メッシュ}, from: fem.mesh}
      springs:
        title: {en: Spring against frequency, ja: ばね定数の比較}
        x: [f, f, f, f, f, f_tajimi]
        y:
          - {eq: re(fem.K_centre), unit: kN/m, label: *centre}
          - {eq: re(fem.K_mean), unit: kN/m, label: *mean}
          - {eq: re(fem.K_rigid), unit: kN/m, label: *rigid}
          - {eq: K_tajimi, label: *tajimi}
          - {eq: K_jra, label: {en: JRA, ja: 道示}}
          - {eq: "[0, K_jra]", unit: kN/m, label: {en: Tajimi's limit, ja: 田治見の適用上限}}
        x_label: *frequency
        y_label: {en: Spring (real part), ja: ばね定数（実部）}
      damping:
        title: {en: Dashpots (do not use negative ones), ja: 減衰係数の比較（負の値は使用不可）}
        x: f
        y:
          - {eq: C_centre, label: *centre}
          - {eq: C_mean, label: *mean}
          - {eq: C_rigid, label: *rigid}
          - {eq: C_tajimi, label: *tajimi}
          - {eq: C_lysmer, label: Lysmer}
        y_label: {en: Dashpot, ja: 減衰係数}

  - title: {en: Study of the model's depth, ja: 解析深さの検討}
    when: study_depth
    text:
      en: >-
        The static centre spring on a roller base and on a fixed base, against that on a half-space. The side is
        transmitting, so that the depth alone has an effect. These models are solved on one mesh each.
      ja: >-
        底面ローラーおよび底面固定の静的ばね（中心変位）を、半無限地盤の値と比較する。深さの影響だけを見るため、側面は伝達境界とする。各モデルとも細分メッシュによる再計算は行わない。
    equations:
      unbounded:
        use: axisymmetric-ground
        with: {a: r, layers: layers, f: "0[Hz]", second_mesh: false}
        report: summary
        about: {en: Half-space, ja: 半無限地盤}
      on_roller:
        for: &depths i in 1..count(depth_ratios)
        use: axisymmetric-ground
        with: {a: r, layers: layers, f: "0[Hz]", base: roller, depth: "depth_ratios[i]*r", second_mesh: false}
        about: &roller_base {en: Roller base, ja: 底面ローラー}
      on_fixed:
        for: *depths
        use: axisymmetric-ground
        with: {a: r, layers: layers, f: "0[Hz]", base: fixed, depth: "depth_ratios[i]*r", second_mesh: false}
        about: &fixed_base {en: Fixed base, ja: 底面固定}
      ratio_roller:
        for: *depths
        eq: re(on_roller.K_centre[i, 1])/re(unbounded.K_centre[1])
        symbol: beta_roller
        about: {en: Spring on a roller base over that on a half-space, ja: 半無限地盤に対するばねの比（底面ローラー）}
        ref: &fig3 {en: paper Fig. 3, ja: paper 図 3}
      ratio_fixed:
        for: *depths
        eq: re(on_fixed.K_centre[i, 1])/re(unbounded.K_centre[1])
        symbol: beta_fixed
        about: {en: Spring on a fixed base over that on a half-space, ja: 半無限地盤に対するばねの比（底面固定）}
        ref: *fig3
    figures:
      depths:
        title: {en: Spring against model depth, ja: 解析深さとばねの関係}
        x: {eq: depth_ratios, label: {en: Depth in radii, ja: 解析深さ / 基礎半径}}
        y:
          - {eq: ratio_roller, label: *roller_base}
          - {eq: ratio_fixed, label: *fixed_base}
          - {eq: 1, label: &halfspace {en: Half-space, ja: 半無限地盤}}
        y_label: {en: Spring over that on a half-space, ja: 半無限地盤に対するばねの比}

  - title: {en: Study of the model's boundaries, ja: 境界条件の検討}
    when: study_boundaries
    text:
      en: >-
        The centre spring, as in the paper, against a₀ = ω√A/Vs: α is its real part over K₀, and α′ its imaginary part.
        The bases are compared with a transmitting side, and the sides on a roller base. These models are solved on one
        mesh each, and a resonance may peak between two frequencies.
      ja: >-
        原論文と同じく中心変位によるばねを、a₀ = ω√A/Vs に対して比較する。実部を K₀ で除した値が α、虚部を K₀ で除した値が α′ である。底面境界の比較では側面を伝達境界、側面境界の比較では底面をローラーとする。各モデルとも細分メッシュによる再計算は行わない。共振のピークは計算点の間にあることがある。
    equations:
      a0:
        for: i in 1..n_b
        eq: a0_max*i/n_b
        about: {en: Dimensionless frequency (ω√A/Vs), ja: 無次元振動数（ω√A/Vs）}
      f_b:
        for: i in 1..n_b
        eq: a0[i]*Vs_eq/(2*pi*sqrt(A))
        unit: Hz
        about: *frequency
      H_b:
        eq: size_ratio*r
        unit: m
        about: {en: Depth and width of the models, ja: モデルの深さと幅}
        ref: *section3
      base_kinds:
        key: name
        rows: [{name: "'halfspace'"}, {name: "'roller'"}, {name: "'fixed'"}, {name: "'viscous'"}]
        report: listing
        about: {en: Bases compared, ja: 比較する底面境界}
      bases:
        for: k in base_kinds
        use: axisymmetric-ground
        with: {a: r, layers: layers, f: f_b, base: "base_kinds.name[k]", depth: H_b, second_mesh: false}
        about: {en: Each base with a transmitting side, ja: 底面境界の比較（側面伝達境界）}
      side_kinds:
        key: name
        rows: [{name: "'fixed'"}, {name: "'roller'"}, {name: "'free'"}, {name: "'viscous'"}]
        report: listing
        about: {en: Sides compared, ja: 比較する側面境界}
      sides:
        for: k in side_kinds
        use: axisymmetric-ground
        with:
          {a: r, layers: layers, f: f_b, base: roller, depth: H_b, side: "side_kinds.name[k]", width: H_b, second_mesh: false}
        about: {en: Each side on a roller base, ja: 側面境界の比較（底面ローラー）}
    figures:
      bases_real:
        title: {en: "The bases compared: real part", ja: 底面境界の違いとばね算出係数（実部）}
        x: a0
        y:
          - {eq: "re(bases.K_centre['halfspace', 1..n_b])/K0", label: *halfspace}
          - {eq: "re(bases.K_centre['roller', 1..n_b])/K0", label: *roller_base}
          - {eq: "re(bases.K_centre['fixed', 1..n_b])/K0", label: *fixed_base}
          - {eq: "re(bases.K_centre['viscous', 1..n_b])/K0", label: &viscous_base {en: Viscous base, ja: 底面粘性境界}}
          - &tajimi_real {eq: K_tajimi/K0, label: *tajimi}
        y_label: α
      bases_imaginary:
        title: {en: "The bases compared: imaginary part", ja: 底面境界の違いとばね算出係数（虚部）}
        x: a0
        y:
          - {eq: "im(bases.K_centre['halfspace', 1..n_b])/K0", label: *halfspace}
          - {eq: "im(bases.K_centre['roller', 1..n_b])/K0", label: *roller_base}
          - {eq: "im(bases.K_centre['fixed', 1..n_b])/K0", label: *fixed_base}
          - {eq: "im(bases.K_centre['viscous', 1..n_b])/K0", label: *viscous_base}
          - &tajimi_imaginary {eq: 2*pi*f_b*C_tajimi/K0, label: *tajimi}
        y_label: α′
      sides_real:
        title: {en: "The sides compared: real part", ja: 側面境界の違いとばね算出係数（実部）}
        x: a0
        y:
          - {eq: "re(bases.K_centre['roller', 1..n_b])/K0", label: &transmitting {en: Transmitting side, ja: 側面伝達境界}}
          - {eq: "re(sides.K_centre['fixed', 1..n_b])/K0", label: &fixed_side {en: Fixed side, ja: 側面固定}}
          - {eq: "re(sides.K_centre['roller', 1..n_b])/K0", label: &roller_side {en: Roller side, ja: 側面ローラー}}
          - {eq: "re(sides.K_centre['free', 1..n_b])/K0", label: &free_side {en: Free side, ja: 側面自由}}
          - {eq: "re(sides.K_centre['viscous', 1..n_b])/K0", label: &viscous_side {en: Viscous side, ja: 側面粘性境界}}
          - *tajimi_real
        y_label: α
      sides_imaginary:
        title: {en: "The sides compared: imaginary part", ja: 側面境界の違いとばね算出係数（虚部）}
        x: a0
        y:
          - {eq: "im(bases.K_centre['roller', 1..n_b])/K0", label: *transmitting}
          - {eq: "im(sides.K_centre['fixed', 1..n_b])/K0", label: *fixed_side}
          - {eq: "im(sides.K_centre['roller', 1..n_b])/K0", label: *roller_side}
          - {eq: "im(sides.K_centre['free', 1..n_b])/K0", label: *free_side}
          - {eq: "im(sides.K_centre['viscous', 1..n_b])/K0", label: *viscous_side}
          - *tajimi_imaginary
        y_label: α′
      against_tajimi:
        title:
          en: The paper's model (roller base, transmitting side) against Tajimi
          ja: 原論文のモデル（底面ローラー・側面伝達境界）と田治見ばねの比較
        x: a0
        y:
          - {eq: "re(bases.K_centre['roller', 1..n_b])/K0", symbol: alpha, label: *centre}
          - {eq: "im(bases.K_centre['roller', 1..n_b])/K0", symbol: "alpha'", label: *centre}
          - {eq: "re(bases.K_rigid['roller', 1..n_b])/K0", symbol: alpha, label: *rigid}
          - {eq: "im(bases.K_rigid['roller', 1..n_b])/K0", symbol: "alpha'", label: *rigid}
          - {eq: K_tajimi/K0, symbol: alpha, label: *tajimi}
          - {eq: 2*pi*f_b*C_tajimi/K0, symbol: "alpha'", label: *tajimi}
        y_label: α, α′

results:
  [G_eq, nu_eq, rho_eq, K_tajimi, C_tajimi, f_tajimi, C_lysmer, K_jra, K_static_centre, K_static_mean, K_static_rigid]

requires:
  radius_alone:
    when: given(a)
    that: not (given(B) or given(L) or given(A))
    about:
      en: A footing given by its radius a has no sides B and L, and no area A, given as well
      ja: 基礎を半径 a で与えるときは、辺長 B、L や底面積 A を同時に与えないこと
  area_alone:
    when: given(A)
    that: not (given(B) or given(L))
    about:
      en: A footing given by its area A has no sides B and L given as well
      ja: 基礎を底面積 A で与えるときは、辺長 B、L を同時に与えないこと
  thickness:
    for: i in 1..count(layers) - 1
    that: given(layers.d[i])
    about: {en: Every layer but the last has a thickness, ja: 最下層以外のすべての層に層厚を与えること}
  compressible:
    for: i in 1..count(layers)
    that: layers.nu[i] < 0.5
    about:
      en: Poisson's ratio is below 0.5, where the ground would be incompressible and its bulk modulus infinite
      ja: ポアソン比が 0.5 未満であること（0.5 では非圧縮となり、体積弾性係数が無限大となる）
  rising_range:
    when: with_fem
    that: f_min < f_max
    about: {en: The lowest frequency is below the highest, ja: 振動数の下限が上限より小さいこと}

warnings:
  # Undamped ground on rock radiates nothing at low frequency, and rounding must not count as a negative dashpot.
  negative_dashpot:
    when: with_fem and abs(C_least) > 1e-9*C_tajimi
    that: C_least >= 0
    doubts: [C_centre]
    about:
      fill:
        en: >-
          The dashpot from the settlement at the centre turns negative at {f_negative}. Do not use it near or above that
          frequency: take the dashpot of the mean settlement or of the rigid disc.
        ja: 中心変位による減衰係数は {f_negative} で負となる。この振動数の付近およびそれ以上では使用せず、平均変位または剛体円板による値を用いること。

identities:
  weights_sum_to_one:
    that: sum(w) == 1
    numerical: true
    about: {en: The weights of the layers sum to 1, ja: 各層の重みの和は 1 である}

not_covered:
  - en: Embedment, piles, sway and rocking
    ja: 根入れ、杭、スウェイとロッキング
  - en: Softening of the soil at large strain, and uplift of the footing
    ja: ひずみの増大に伴う地盤の剛性低下、基礎の浮上り
  - en: Bearing capacity and settlement
    ja: 支持力と沈下

examples:
  paper:
    about: {en: The three methods on the paper's ground, ja: 原論文の地盤による 3 つの方法の比較}
    source:
      en: >-
        The ground and its equivalent are the paper's table 1. The other figures are an independent computation, the
        finite-element ones by integration over wavenumber.
      ja: 地盤と等価地盤は原論文の表 1。その他は独立の計算値（有限要素法の欄は波数積分による）。
    inputs:
      a: 26.7
      layers: &ground
        - {d: 1.90, Vs: 610, nu: 0.445, rho: 2.05}
        - {d: 8.90, Vs: 360, nu: 0.474, rho: 1.80}
        - {d: 0.95, Vs: 300, nu: 0.485, rho: 1.90}
        - {Vs: 510, nu: 0.456, rho: 2.00}
    expect:
      w: ["0.0025", "0.0704", "0.0117", "0.9153"]
      G_eq: 469000 ± 500
      nu_eq: 0.458 ± 0.0005
      rho_eq: 1.98 ± 0.005
      K_static_centre: 7.3700e7 ± 0.3%
      K_static_mean: 8.4720e7 ± 0.3%
      K_static_rigid: 9.1615e7 ± 0.3%
      C_centre[6]: 1.9689e6 ± 0.5%
      C_rigid[6]: 3.5352e6 ± 0.5%
  model-depth:
    about: {en: Spring against model depth on the paper's equivalent ground, ja: 解析深さの検討（原論文の等価地盤）}
    source: &independent
      en: An independent computation, not the paper's figures; the finite-element ones by integration over wavenumber.
      ja: 原論文の値ではなく、独立の計算値（有限要素法の欄は波数積分による）。
    inputs:
      a: 26.7
      layers: [{Vs: 486.6916, nu: 0.458, rho: 1.98}]
      with_fem: false
      study_depth: true
    expect:
      K_tajimi: 9.0091e7
      C_tajimi: 3.9819e6
      C_lysmer: 4.3094e6
      K_jra: 20.951e7
      ratio_roller[4]: 1.131
      ratio_roller[6]: 1.062
      ratio_fixed[4]: 1.195
      ratio_fixed[6]: 1.089
  boundaries:
    about: {en: The boundaries compared over Tajimi's lines, ja: 境界条件の検討（田治見ばねとの比較）}
    source: *independent
    inputs: {a: 26.7, layers: *ground, with_fem: false, study_boundaries: true}
    expect:
      bases.K_centre[1, 24]: 6.9069e7+2.9567e7j
      bases.K_centre[2, 24]: 7.0134e7+3.2432e7j
      bases.K_centre[3, 24]: 4.6972e7+2.8612e7j
      bases.K_centre[4, 2]: 6.9429e7+1.7318e7j
    tolerance: 0.3%
  rectangle:
    about: {en: A rectangle on soft ground by the closed formulas alone, ja: 軟弱地盤上の長方形基礎（簡易式のみ）}
    source: *independent
    inputs:
      B: 8
      L: 12.5
      layers: [{Vs: 200, nu: 0, rho: 1.8}]
      with_fem: false
    expect: {cV: 0.800, BV: 10.000, K_tajimi: 1584000, C_tajimi: 36000}
  band:
    about: {en: A band of frequencies that leaves out 0 Hz, ja: 0 Hz を含まない振動数範囲}
    source: *independent
    inputs: {a: 26.7, layers: *ground, f_min: 5, f_max: 6, n_f: 2}
    expect:
      C_rigid[1]: 3.5352e6 ± 0.5%
  on-rock:
    about: {en: A fixed base at 5 radii, ja: 深さ 5a で底面固定}
    source: *independent
    inputs: {a: 26.7, layers: *ground, base: fixed, depth: 133.5, f_max: 1, n_f: 2}
    expect: {K_static_centre: 8.6500e7, K_static_rigid: 11.1880e7}
    tolerance: 0.3%
