format: 1
method: vertical-spring-fem
title:
  en: Vertical soil spring by axisymmetric finite elements
  ja: 軸対称有限要素法による鉛直地盤ばね
about:
  en: |
    The complex vertical spring of a massless circular footing on the surface of layered, damped, linear ground, at one
    frequency. Its real part is the spring, and its imaginary part divided by ω is the dashpot. Three springs are kept
    apart: that of a uniform pressure by the settlement at the centre (the paper's), the same by the mean settlement,
    and that of a rigid, frictionless disc.
  ja: |
    減衰をもつ線形の成層地盤の地表にある、質量のない円形基礎について、ひとつの振動数における鉛直方向の複素ばねを求める。実部がばね定数、虚部を ω で除した値が減衰係数である。ばねは、等分布荷重・中心変位によるもの（原論文の定義）、等分布荷重・平均変位によるもの、摩擦のない剛体円板によるものの 3 種類を区別する。
sources:
  paper:
    en: 川満 逸雄・本田 道識・國津 博昭「鉛直方向地盤ばねの設定法に関する一考察」 (in Japanese; the copy consulted is undated)
    ja: 川満 逸雄・本田 道識・國津 博昭「鉛直方向地盤ばねの設定法に関する一考察」（参照した複写に発行年の記載はない）

inputs:
  a: {unit: m, above: 0, about: {en: Radius of the footing, ja: 基礎の半径}}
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
  f: {unit: Hz, min: 0, about: {en: Frequency (0 is a static load), ja: 加振振動数（0 は静的載荷）}}
  base:
    default: halfspace
    about: {en: Base of the model, ja: 底面境界}
    erratum:
      en: >-
        The paper takes a model depth of 5 to 10 radii to be enough. Such a model is not converged and is too stiff,
        so the default base is a true half-space, which the paper could not model.
      ja: 原論文は解析深さを基礎半径の 5～10 倍で十分としているが、この深さでは収束しておらず静的ばねは過大となる。このため底面境界の既定値は、原論文では扱われていない半無限地盤とした。
    choices:
      halfspace: {en: half-space, ja: 半無限地盤}
      fixed: {en: fixed, ja: 固定境界}
      roller: {en: roller, ja: ローラー境界}
      viscous: {en: viscous, ja: 粘性境界}
  depth:
    unit: m
    above: 0
    symbol: H
    about: {en: Depth of the base below the surface, ja: 地表から底面境界までの深さ}
  side:
    default: transmitting
    about: {en: Side of the model, ja: 側面境界}
    choices:
      transmitting: {en: transmitting, ja: 伝達境界}
      fixed: {en: fixed, ja: 固定境界}
      roller: {en: roller, ja: ローラー境界}
      free: {en: free, ja: 自由境界}
      viscous: {en: viscous, ja: 粘性境界}
  width:
    unit: m
    above: 0
    symbol: R
    about: {en: Distance from the axis to the side, ja: 中心軸から側面境界までの距離}

sections:
  - title: {en: Ground, ja: 地盤}
    equations:
      G:
        for: i in 1..count(layers)
        eq: layers.rho[i]*layers.Vs[i]^2
        unit: kN/m^2
        about: {en: Shear modulus of each layer, ja: 各層のせん断弾性係数}
      z_last:
        eq: sum(layers.d[j] for j in 1..count(layers) - 1)
        unit: m
        about: {en: Depth of the last layer's top, ja: 最下層の上面の深さ}
        report: listing
      z_drawn:
        for: i in 0..count(layers)
        cases:
          - {when: i < count(layers), eq: "sum(layers.d[j] for j in 1..i)"}
          - {when: base != 'halfspace', eq: "max(depth, 1.2*z_last)"}
          - {eq: "z_last + max(a, z_last)/5"}
        about: {en: Depths in the sketch, ja: 図に示す深さ}
        report: listing
      x_drawn:
        eq: if(side == 'transmitting', 1.5*max(a, z_drawn[count(layers)]), width)
        about: {en: Width of the sketch, ja: 図の幅}
        report: listing
    tables:
      moduli: {title: {en: Stiffness of the layers, ja: 各層の剛性}, show: [G]}
    figures:
      profile:
        title: {en: "The footing on its layers, right of the axis", ja: 基礎と地層構成（中心軸から片側）}
        reverse: y
        sketch:
          - for: i in 1..count(layers)
            sketch:
              - rect: [[0, "z_drawn[i - 1]"], [x_drawn, "z_drawn[i]"]]
                fill: layers.Vs[i]/1[m/s]
                value: layers.Vs[i]
              - dimension: [[x_drawn, "z_drawn[i - 1]"], [x_drawn, "z_drawn[i]"]]
                side: right
                value: layers.d[i]
                when: i < count(layers)
          - {line: [[0, -x_drawn/12], [0, "z_drawn[count(layers)]"]], style: centre}
          - {rect: [[0, -x_drawn/50], [a, 0]], fill: concrete}
          - {force: [0, -x_drawn/50], label: {en: Vertical load, ja: 鉛直荷重}}
          - {ground: [[a, 0], [x_drawn, 0]], label: G.L.}
          - {dimension: [[0, 0], [a, 0]], side: above, value: a}
          - {dimension: [[0, 0], [width, 0]], side: above, value: width, when: side != 'transmitting'}
          - when: base != 'halfspace'
            sketch:
              - {line: [[0, depth], [x_drawn, depth]], style: thick}
              - {support: [[0, depth], [x_drawn, depth]], style: fixed, side: below, when: base == 'fixed'}
              - {support: [[0, depth], [x_drawn, depth]], style: roller, count: 7, side: below, when: base == 'roller'}
              - {spring: [[0, depth], [x_drawn, depth]], style: dashpot, count: 7, side: below, when: base == 'viscous'}
              - {dimension: [[0, 0], [0, depth]], side: left, value: depth}

  - title: {en: Finite-element analysis, ja: 有限要素解析}
    equations:
      model:
        use: axisymmetric-ground
        with: {a: a, layers: layers, f: f, base: base, depth: depth, side: side, width: width}
        about: {en: Harmonic load on the footing, ja: 基礎の調和加振解析}
        ref: {en: paper §3, ja: paper 3 章}
    figures:
      mesh: {title: {en: The mesh, ja: 解析メッシュ}, from: model.mesh}

  - title: {en: Complex springs, ja: 複素ばね}
    equations:
      K_centre:
        eq: model.K_centre[1]
        unit: kN/m
        digits: 4
        about: {en: "Spring: uniform pressure, settlement at the centre", ja: 複素ばね（等分布荷重・中心変位）}
        ref: {en: paper §3, ja: paper 3 章}
      K_mean:
        eq: model.K_mean[1]
        unit: kN/m
        digits: 4
        about: {en: "Spring: uniform pressure, mean settlement", ja: 複素ばね（等分布荷重・平均変位）}
      K_rigid:
        eq: model.K_rigid[1]
        unit: kN/m
        digits: 4
        about: {en: "Spring: rigid disc", ja: 複素ばね（剛体円板）}
      convergence:
        eq: model.convergence
        unit: "%"
        symbol: epsilon
        digits: 2
        about: {en: Largest change of a spring on the finer mesh, ja: 細分メッシュによるばねの最大変化率}

  - title: {en: Dashpots, ja: 減衰係数}
    when: f > 0
    text:
      en: >-
        The dashpots hold both radiation and material damping. The paper's is that of the centre. It can turn negative at
        high frequency, and a model of the structure then takes the mean or the rigid one.
      ja: 減衰係数は逸散減衰と材料減衰の両方を含む。原論文の定義は中心変位によるものであるが、高振動数では負になることがある。その場合、構造物の解析には平均変位または剛体円板による値を用いる。
    equations:
      omega: {eq: 2*pi*f, unit: rad/s, about: {en: Circular frequency, ja: 円振動数}}
      C_centre:
        eq: im(K_centre)/omega
        unit: kN*s/m
        digits: 4
        about: {en: "Dashpot: uniform pressure, settlement at the centre", ja: 減衰係数（等分布荷重・中心変位）}
        ref: {en: paper §3, ja: paper 3 章}
      C_mean:
        eq: im(K_mean)/omega
        unit: kN*s/m
        digits: 4
        about: {en: "Dashpot: uniform pressure, mean settlement", ja: 減衰係数（等分布荷重・平均変位）}
      C_rigid:
        eq: im(K_rigid)/omega
        unit: kN*s/m
        digits: 4
        about: {en: "Dashpot: rigid disc", ja: 減衰係数（剛体円板）}

results: [K_centre, K_mean, K_rigid, C_centre, C_mean, C_rigid, convergence]

requires:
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
  static_support:
    when: base == 'viscous'
    that: f > 0
    about:
      en: A viscous base needs a frequency above 0, since dashpots have no static stiffness
      ja: 底面が粘性境界のときは振動数が正であること（ダッシュポットは静的剛性をもたない）
  side_outside:
    when: side != 'transmitting'
    that: width > a
    about: {en: The side lies outside the footing, ja: 側面境界が基礎の外側にあること}

warnings:
  # Undamped ground on rock radiates nothing at low frequency, and rounding must not count as a negative dashpot.
  negative_dashpot:
    when: f > 0 and abs(im(K_centre)) > 1e-9*abs(K_centre)
    that: C_centre >= 0
    doubts: [C_centre]
    about:
      en: >-
        The dashpot from the settlement at the centre is negative. Do not use it: take the dashpot of the mean
        settlement or of the rigid disc.
      ja: 中心変位による減衰係数が負である。この値は使用せず、平均変位または剛体円板による値を用いること。

not_covered:
  - en: Embedment, piles, sway and rocking
    ja: 根入れ、杭、スウェイとロッキング
  - en: Softening of the soil at large strain, and uplift of the footing
    ja: ひずみの増大に伴う地盤の剛性低下、基礎の浮上り
  - en: Bearing capacity and settlement
    ja: 支持力と沈下

examples:
  paper:
    about: {en: The paper's ground on a half-space at 2 Hz, ja: 原論文の地盤（半無限地盤、2 Hz）}
    source:
      en: >-
        The ground is the paper's table 1, with the speeds that give its printed moduli. The springs are not the paper's:
        they are from an independent integration over wavenumber.
      ja: 地盤は原論文の表 1（Vs は表の G に合わせた値）。ばねは原論文の値ではなく、波数積分による独立の計算値。
    inputs:
      a: 26.7
      layers:
        - {d: 1.90, Vs: 610.08, nu: 0.445, rho: 2.05}
        - {d: 8.90, Vs: 359.78, nu: 0.474, rho: 1.80}
        - {d: 0.95, Vs: 300, nu: 0.485, rho: 1.90}
        - {Vs: 509.90, nu: 0.456, rho: 2.00}
      f: 2
    expect:
      K_centre: 6.8851e7+3.0040e7j
      K_mean: 7.9883e7+3.9839e7j
      K_rigid: 8.6751e7+4.6757e7j
      C_centre: 2.3905e6
      C_rigid: 3.7208e6
    tolerance: 0.3%
  static-roller:
    about: {en: A static load with a roller base at 5 radii, ja: 静的載荷（深さ 5a で底面ローラー）}
    source: {en: An independent integration over wavenumber, ja: 波数積分による独立の計算値}
    inputs:
      a: 26.7
      layers:
        - {Vs: 486.69, nu: 0.458, rho: 1.98, xi: 0}
      f: 0
      base: roller
      depth: 133.5
    expect: {K_centre: 8.2105e7, K_mean: 9.8939e7, K_rigid: 10.8221e7}
    tolerance: 0.3%
  confined-column:
    about: {en: Rollers just outside the footing, ja: 基礎の直近に側面ローラーを置いた土柱}
    source:
      en: The closed form for a column that cannot spread, 2G(1 − ν)/(1 − 2ν)·πa²/H
      ja: 側方を拘束した土柱の理論解 2G(1 − ν)/(1 − 2ν)·πa²/H
    inputs:
      {a: 5, layers: [{Vs: 200, nu: 0.25, rho: 1.8, xi: 0}], f: 0, base: fixed, depth: 20, side: roller, width: 5.001}
    expect: {K_rigid: 848230}
    tolerance: 0.3%
