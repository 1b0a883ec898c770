format: 1
method: reservoir-3d-spring
title:
  en: Spring for the 3D effect in a reservoir's frame model
  ja: 配水池フレームモデルの三次元効果ばね
about:
  en: |
    A plane frame of a buried rectangular reservoir ignores the walls parallel to it. This method gathers the shear of those walls, the shear of the top slab and the tank's rigid-body movement in the ground into one spring along the frame's top member. It is for linear static analysis, or dynamic analysis with ground springs softened on the safe side.

    The paper does not validate it. Compared with a 3D shell (reservoir-shell), a frame that has this spring and its own ground springs underrates the sway, because it counts the ground twice. It can underrate the moments too, above all in a tank that is long, not fully buried, or heavy at the top.
  ja: |
    矩形の RC 造地下式配水池を二次元フレームで解析すると、フレームに平行な側壁等の効果が無視される。本計算では、側壁等と頂版のせん断変形、および地盤中での構造全体の剛体変位を一つの水平ばねにまとめ、フレームの頂版部に与える。線形の静的解析のほか、地盤剛性の低下を安全側に見込んだ動的解析に適用できる。

    原論文は精度を検証していない。三次元シェル解析（reservoir-shell）と比べると、このばねと地盤ばねを併用したフレームは地盤を二重に見込むため、水平変位を過小に評価する。奥行の長い池、地上に出た池、頂版の重い池では、曲げモーメントも過小となりやすい。

sources:
  paper:
    en: 榊 信昭・山崎 一義「配水池の二次元フレーム・ばねモデルの三次元効果の一手法」 (in Japanese; the copy consulted is undated)
    ja: 榊 信昭・山崎 一義「配水池の二次元フレーム・ばねモデルの三次元効果の一手法」（参照した複写に発行年の記載はない）

inputs:
  Lx:
    group: {en: Dimensions, ja: 形状寸法}
    unit: m
    above: 0
    max: 500
    about: {en: "Outer length, in the frame's plane", ja: 構造の外寸長さ（フレーム方向）}
  Le:
    unit: m
    above: 0
    max: 500
    about: {en: "Outer width, across the frame", ja: 構造の外寸幅（奥行方向）}
  Ht:
    unit: m
    above: 0
    max: 100
    about: {en: Outer height, ja: 構造の外寸高さ}
  hg:
    unit: m
    default: Ht
    min: 0
    about: {en: Height of wall in contact with soil, ja: 地盤に接する側壁の高さ}
  Lea:
    unit: m
    default: 1
    above: 0
    symbol: L_ea
    about: {en: Width of the frame strip, ja: フレームモデルの幅}
  strip_offset:
    unit: m
    default: 0
    symbol: y_f
    about: {en: Offset of the strip from the centre, ja: 構造中心からのフレームの偏心距離}
  tw:
    unit: m
    above: 0
    about: {en: Thickness of the walls, ja: 側壁厚}
  ts:
    unit: m
    above: 0
    about: {en: Thickness of the top slab, ja: 頂版厚}
  tb:
    unit: m
    above: 0
    about: {en: Thickness of the base slab, ja: 底版厚}
  walls:
    optional: true
    if_omitted: {en: There are no further walls, ja: 耐震壁・隔壁はない}
    about: {en: Further walls parallel to the frame, ja: フレームに平行な耐震壁・隔壁}
    columns:
      t:
        unit: m
        above: 0
        about: {en: Thickness, ja: 壁厚}
      L:
        unit: m
        above: 0
        optional: true
        about: {en: "Length, if less than the frame's", ja: 壁の長さ（フレーム長より短い場合）}
      offset:
        unit: m
        optional: true
        symbol: y
        about: {en: Offset from the tank's centre line, ja: 構造中心からの距離}
  rigid_slab:
    type: boolean
    default: false
    about: {en: Rigid top slab, ja: 頂版を剛とみなす}
  Fc:
    group: {en: Materials, ja: 使用材料}
    unit: N/mm^2
    above: 0
    about: {en: Design strength of the concrete, ja: コンクリートの設計基準強度}
  nu:
    default: 0.2
    min: 0
    below: 0.5
    about: {en: Poisson's ratio of the concrete, ja: コンクリートのポアソン比}
  N_side:
    group: {en: Ground, ja: 地盤・基礎}
    min: 0
    max: 300
    about: {en: SPT N-value beside the tank, ja: 側壁部の地盤の N 値}
  N_base:
    min: 0
    max: 300
    about: {en: SPT N-value under the tank, ja: 底版部の地盤の N 値}
  alpha:
    default: 2
    above: 0
    max: 8
    about:
      en: "Factor on the ground's modulus (1 ordinary, 2 seismic)"
      ja: 地盤反力係数の換算係数（常時 1、地震時 2）
  shear_ratio:
    default: 0.3
    above: 0
    max: 1
    symbol: lambda
    about: {en: Ratio of shear to normal subgrade coefficient, ja: 地盤反力係数に対するせん断地盤反力係数の比}
  foundation:
    choices:
      spread: {en: spread footing, ja: 直接基礎}
      pile: {en: piles, ja: 杭基礎}
    default: spread
    about: {en: Foundation, ja: 基礎形式}
  n_pile:
    type: integer
    min: 1
    about: {en: Number of piles, ja: 杭本数}
  kp:
    unit: kN/m
    above: 0
    about: {en: Lateral spring of one pile, ja: 杭 1 本の杭軸直角方向ばね}

sections:
  - title: {en: Concrete, ja: コンクリートの弾性係数}
    figures:
      tank:
        title: {en: "The tank, the frame's strip and the springs", ja: 配水池の形状、フレームの位置とばねモデル}
        panels:
          - title: {en: Section, ja: 断面図}
            sketch:
              - {rect: [[0, 0], [Lx, Ht]], fill: concrete}
              - {rect: [[tw, tb], [Lx - tw, Ht - ts]], fill: void}
              - {ground: [[-Ht/5, hg], [0, hg]]}
              - {ground: [[Lx, hg], [Lx + Ht/5, hg]]}
              - {dimension: [[0, 0], [Lx, 0]], side: below, value: Lx}
              - {dimension: [[0, 0], [0, Ht]], side: left, value: Ht}
              - {dimension: [[0, 0], [0, hg]], side: left, value: hg, when: 0 < hg < Ht}
              - {dimension: [[0, Ht], [tw, Ht]], side: above, value: tw}
              - {dimension: [[Lx, Ht - ts], [Lx, Ht]], side: right, value: ts}
              - {dimension: [[Lx, 0], [Lx, tb]], side: right, value: tb}
          - title: {en: Plan, ja: 平面図}
            sketch:
              - {rect: [[0, -Le/2], [Lx, Le/2]], fill: concrete}
              - {rect: [[tw, tw - Le/2], [Lx - tw, Le/2 - tw]], fill: void}
              - when: given(walls)
                sketch:
                  - for: i in 1..count(walls)
                    when: given(walls.offset[i])
                    rect: [[tw/2, "walls.offset[i] - walls.t[i]/2"], ["tw/2 + Lw[i]", "walls.offset[i] + walls.t[i]/2"]]
                    fill: concrete
              - {rect: [[0, strip_offset - Lea/2], [Lx, strip_offset + Lea/2]], fill: hatch, label: {en: Frame, ja: フレーム}}
              - {dimension: [[0, -Le/2], [0, Le/2]], side: left, value: Le}
              - {dimension: [[Lx, strip_offset - Lea/2], [Lx, strip_offset + Lea/2]], side: right, value: Lea}
              - when: not rigid_slab
                sketch:
                  - {dimension: [[Lx, strip_offset - Lea/2 - Ls1], [Lx, strip_offset - Lea/2]], side: right, value: Ls1}
                  - {dimension: [[Lx, strip_offset + Lea/2], [Lx, strip_offset + Lea/2 + Ls2]], side: right, value: Ls2}
          # The springs act one after another, from the top member down to the ground.
          - title: {en: Spring model, ja: ばねモデル}
            unit: m
            sketch:
              - {line: [[0, 3], [3, 3]], style: thick, label: {en: Frame, ja: フレーム}, side: above}
              - {line: [[0, 3], [0, 0.6], [3, 0.6], [3, 3]], style: thin}
              - {line: [[3, 3], [6, 3]], style: spring, when: not rigid_slab}
              - {line: [[3, 3], [6, 3]], when: rigid_slab}
              - {line: [[6, 3], [6, 1.8]]}
              - {line: [[6, 1.8], [3.6, 1.8]], style: spring}
              - {line: [[3.6, 1.8], [3.6, 0.6]]}
              - {line: [[3.6, 0.6], [6, 0.6]], style: spring}
              - {support: [[6, 0.2], [6, 1]], side: right}
              - {text: [8, 3], label: {en: Top slab Ks, ja: 頂版 Ks}, when: not rigid_slab}
              - {text: [8, 1.8], label: {en: Walls Kw, ja: 側壁等 Kw}}
              - {text: [8, 0.6], label: {en: Ground Kg, ja: 地盤・杭 Kg}}
    equations:
      concrete:
        use: concrete-modulus
        report: steps
        with: {Fc: Fc}
      E:
        eq: concrete.E
        unit: kN/mm^2
        overridable: true
        min: 1
        max: 100
        about: {en: Young's modulus of the concrete, ja: コンクリートのヤング係数}

  - title: {en: Spring of the structure, ja: 構造のせん断ばね}
    equations:
      G:
        eq: E/(2*(1 + nu))
        unit: kN/m^2
        decimals: 0
        about: {en: Shear modulus of the concrete, ja: コンクリートのせん断弾性係数}
      Lf:
        eq: Lx - tw
        unit: m
        about: {en: "Length of the frame, the walls and the slab", ja: フレーム長（側壁・頂版の長さ）}
        ref: {en: paper table 1, ja: paper 計算表 1}
      h:
        eq: Ht - tb - ts/2
        unit: m
        about: {en: "Wall height, from the base slab to the middle of the top slab", ja: 側壁の高さ（底版上面～頂版中央）}
        ref: &walls {en: paper table 2, ja: paper 計算表 2}
        erratum:
          en: The paper's own example writes 4.0 − 0.4 − 2.5/2, where 2.5 is a misprint for 0.25. Its formula and its result are right.
          ja: 原論文の計算例にある「4.0 − 0.4 − 2.5/2」の 2.5 は、頂版厚 0.25 の誤記である。式と計算例の結果は正しい。
      Kw1:
        eq: G*(Lf*tw)/h
        unit: kN/m
        decimals: 0
        about: {en: Shear spring of one outer wall, ja: 側壁 1 枚のせん断ばね}
        ref: *walls
      Lw:
        for: i in 1..count(walls)
        eq: if(given(walls.L[i]), walls.L[i], Lf)
        unit: m
        about: {en: Length of each further wall, ja: 耐震壁・隔壁の長さ}
      Kw_further:
        for: i in 1..count(walls)
        eq: G*(Lw[i]*walls.t[i])/h
        unit: kN/m
        decimals: 0
        symbol: K_wa
        about: {en: Shear spring of each further wall, ja: 耐震壁・隔壁のせん断ばね}
        ref: *walls
      Kw:
        cases:
          - {when: given(walls), eq: 2*Kw1 + sum(Kw_further)}
          - {eq: 2*Kw1}
        unit: kN/m
        decimals: 0
        about: {en: Shear spring of the parallel walls, ja: 側壁等のせん断ばね}
        ref: *walls
      lines:
        symbol: Y
        about: {en: Centre lines of the parallel walls, ja: 平行な壁の中心線の位置}
        rows:
          - {y: -(Le - tw)/2}
          - {for: i in 1..count(walls), when: "given(walls.offset[i])", y: "walls.offset[i]"}
          - {y: (Le - tw)/2}
      Ls1:
        cases:
          - when: given(walls)
            eq: min(strip_offset - lines.y[i] for i in 1..count(lines) if lines.y[i] < strip_offset) - Lea/2
          - eq: (Le - tw - Lea)/2 + strip_offset
        unit: m
        about: {en: Width of slab on side 1, ja: 頂版 1 の幅}
        ref: &slab {en: paper table 3, ja: paper 計算表 3}
      Ls2:
        cases:
          - when: given(walls)
            eq: min(lines.y[i] - strip_offset for i in 1..count(lines) if lines.y[i] > strip_offset) - Lea/2
          - eq: (Le - tw - Lea)/2 - strip_offset
        unit: m
        about: {en: Width of slab on side 2, ja: 頂版 2 の幅}
        ref: *slab
      Ks1:
        eq: G*(Lf*ts)/Ls1
        unit: kN/m
        decimals: 0
        about: {en: Shear spring of the slab on side 1, ja: 頂版 1 のせん断ばね}
        ref: *slab
      Ks2:
        eq: G*(Lf*ts)/Ls2
        unit: kN/m
        decimals: 0
        about: {en: Shear spring of the slab on side 2, ja: 頂版 2 のせん断ばね}
        ref: *slab
      Ks:
        eq: Ks1 + Ks2
        unit: kN/m
        decimals: 0
        about: {en: Shear spring of the top slab, ja: 頂版のせん断ばね}
        ref: *slab
      K:
        cases:
          - {when: rigid_slab, eq: Kw}
          - {eq: 1/K = 1/Kw + 1/Ks}
        unit: kN/m
        decimals: 0
        about: {en: Walls and top slab in series, ja: 側壁等と頂版の合成せん断ばね}
        ref: {en: paper table 4, ja: paper 計算表 4}

  - title: {en: Subgrade coefficients, ja: 地盤反力係数}
    text:
      en: >-
        The paper gives its three coefficients without their derivation. Unless they are given, they come from the
        highway-bridge formula, each with the area of its own face, which reproduces the paper's values.
      ja: >-
        原論文は地盤反力係数の算出過程を示していない。直接与えない場合は、各面の面積を用いて道路橋示方書の式で求める。この方法で原論文の値が再現される。
    equations:
      side:
        use: subgrade-reaction
        report: steps
        with: {N: N_side, A: Lx*hg, alpha: alpha, shear_ratio: shear_ratio}
        about: {en: Ground beside the parallel walls, ja: フレームに平行な側壁の地盤}
      ksg1:
        eq: side.k_shear
        unit: kN/m^3
        overridable: true
        min: 0
        about: {en: Shear coefficient on the parallel walls, ja: 平行な側壁のせん断地盤反力係数}
      end:
        use: subgrade-reaction
        with: {N: N_side, A: Le*hg, alpha: alpha, shear_ratio: shear_ratio}
        about: {en: Ground against the end wall, ja: フレームに直交する側壁の地盤}
      kvg:
        eq: end.k
        unit: kN/m^3
        overridable: true
        min: 0
        about: {en: Normal coefficient on the end wall, ja: 直交する側壁の地盤反力係数}
      under:
        use: subgrade-reaction
        with: {N: N_base, A: Lx*Le, alpha: alpha, shear_ratio: shear_ratio}
        about: {en: Ground under the base, ja: 底版下の地盤}
      ksg2:
        eq: under.k_shear
        unit: kN/m^3
        overridable: true
        min: 0
        about: {en: Shear coefficient under the base, ja: 底版のせん断地盤反力係数}

  - title: {en: Spring of the ground and piles, ja: 地盤ばね・杭ばね}
    equations:
      Ksg1:
        cases:
          - {when: given(hg) and hg == 0, eq: 0}
          - {eq: 2*ksg1*Lx*hg}
        unit: kN/m
        about: {en: Soil shear on the two parallel walls, ja: 平行な側壁の地盤せん断ばね}
        ref: {en: paper table 5, ja: paper 計算表 5}
      Kvg:
        cases:
          - {when: given(hg) and hg == 0, eq: 0}
          - {eq: kvg*Le*hg}
        unit: kN/m
        about: {en: Soil bearing on one end wall, ja: 直交する側壁の地盤直ばね}
        ref: {en: paper table 6, ja: paper 計算表 6}
      Ksg2:
        cases:
          - {when: foundation == 'spread', eq: ksg2*Lx*Le}
          - {eq: 0}
        unit: kN/m
        about: {en: Soil shear under the base, ja: 底版の地盤せん断ばね}
        ref: {en: paper table 7, ja: paper 計算表 7}
      Kp:
        cases:
          - {when: foundation == 'pile', eq: n_pile*kp}
          - {eq: 0}
        unit: kN/m
        about: {en: Lateral spring of the piles, ja: 杭の杭軸直角方向ばね}
        ref: {en: paper table 8, ja: paper 計算表 8}
      Kg:
        eq: Ksg1 + Kvg + Ksg2 + Kp
        unit: kN/m
        about: {en: Ground and piles together, ja: 地盤ばね・杭ばねの合計}
        ref: {en: paper table 9, ja: paper 計算表 9}

  - title: {en: Spring on the frame, ja: フレームに与える分布ばね}
    text:
      en: >-
        The top of the tank moves by the shear of the structure plus its rigid-body movement, so the two springs
        are in series. The strip takes the same share of the spring as of the load.
      ja: >-
        頂版部の変位は構造のせん断変位と剛体変位の和であるから、両者のばねを直列に合成する。フレームは、水平荷重と同じ割合でこのばねを分担する。
    equations:
      Kt:
        eq: 1/Kt = 1/K + 1/Kg
        unit: kN/m
        about: {en: Structure and ground in series, ja: 構造と地盤の全体合成ばね}
        ref: &whole {en: paper table 10, ja: paper 計算表 10}
      Kft:
        eq: Kt*Lea/Le
        unit: kN/m
        about: {en: The strip's share of the spring, ja: フレームが分担するばね}
        ref: *whole
      Ku:
        eq: Kft/Lf
        unit: kN/m/m
        about: {en: Distributed spring along the top member, ja: フレームの頂版部に与える分布せん断ばね}
        ref: {en: paper table 11, ja: paper 計算表 11}
      K_over_Kw:
        eq: K/Kw
        decimals: 3
        symbol: r_s
        about: {en: "Reduction K/Kw, by the slab's shear", ja: 頂版のせん断変形による低減率 K/Kw}
        ref: paper §2(2)
      Kt_over_K:
        eq: Kt/K
        decimals: 3
        symbol: r_g
        about: {en: "Reduction Kt/K, by rigid-body movement", ja: 剛体変位による低減率 Kt/K}
        ref: paper §2(2)
      Kt_over_Kw:
        eq: Kt/Kw
        decimals: 3
        symbol: r_t
        about: {en: "Reduction Kt/Kw, by both", ja: 両者による低減率 Kt/Kw}
        ref: paper §2(2)
      slenderness:
        cases:
          - {when: given(walls), eq: (Ls1 + Lea + Ls2)/Ht}
          - {eq: (Le - tw)/Ht}
        digits: 3
        symbol: beta
        about: {en: Span between parallel walls over the height, ja: 平行な壁の間隔と高さの比}

results: [Ku, Kt, K, Kg, K_over_Kw, Kt_over_K, Kt_over_Kw]

requires:
  length_inside:
    that: 2*tw < Lx
    about: {en: There is room between the end walls, ja: フレーム方向に内空があること}
  width_inside:
    that: 2*tw < Le
    about: {en: There is room between the parallel walls, ja: 奥行方向に内空があること}
  height_inside:
    that: tb + ts < Ht
    about: {en: There is room between the slabs, ja: 底版と頂版の間に内空があること}
  soil_on_wall:
    that: hg <= Ht
    about: {en: The wall in contact with soil is no higher than the tank, ja: 地盤に接する高さが構造の高さ以下であること}
  strip_fits:
    that: Lea + 2*abs(strip_offset) < Le - tw
    about: {en: The strip lies between the outer walls' centre lines, ja: フレームが両側壁の中心線の間にあること}
  walls_fit:
    when: given(walls)
    that: 2*tw + sum(walls.t) < Le
    about: {en: The walls together are thinner than the tank is wide, ja: 壁厚の合計が構造の幅より小さいこと}
  wall_length:
    for: i in 1..count(walls)
    when: given(walls.L[i])
    that: walls.L[i] <= Lx - tw
    about: {en: No further wall is longer than the frame, ja: 耐震壁・隔壁の長さがフレーム長以下であること}
  wall_inside:
    for: i in 1..count(walls)
    when: given(walls.offset[i])
    that: abs(walls.offset[i]) + walls.t[i]/2 <= Le/2 - tw
    about: {en: Each further wall is inside the tank, ja: 耐震壁・隔壁が内空の中にあること}
  walls_apart:
    for: [i in 1..count(walls), j in 1..i - 1]
    when: given(walls.offset[i]) and given(walls.offset[j])
    that: >-
      abs(walls.offset[i] - walls.offset[j]) >= (walls.t[i] + walls.t[j])/2 or Lw[i] + Lw[j] <= Lx - tw
    about: {en: No two further walls overlap, ja: 耐震壁・隔壁が互いに重ならないこと}
  wall_beside_strip:
    for: i in 1..count(walls)
    when: given(walls.offset[i])
    that: abs(walls.offset[i] - strip_offset) > Lea/2
    about: {en: No wall's centre line is within the strip, ja: 耐震壁・隔壁の中心線がフレームの幅の外にあること}
  ground_holds:
    that: Kg > 0
    about: {en: The ground or the piles resist sliding, ja: 地盤または杭が水平抵抗をもつこと}

# The limits come from the study with the shell that docs/methods/reservoir.md describes.
warnings:
  long_tank:
    that: slenderness <= 3
    about:
      en: >-
        The parallel walls are more than 3 heights apart, so a frame with Ku is likely to be unsafe. In a study of such tanks
        its wall moments were below those of a 3D shell in two cases of three. reservoir-shell makes that comparison.
      ja: >-
        平行な壁の間隔が高さの 3 倍を超えるため、Ku を与えたフレームは危険側となるおそれがある。同様の池の比較計算では、約 3 分の 2 の例で側壁の曲げモーメントが三次元シェル解析を下回った。個々の池の比較は reservoir-shell で行える。
  not_buried:
    that: hg >= Ht - ts
    about:
      en: >-
        The tank is not fully buried, so a frame with Ku is likely to be unsafe. In a study of such tanks the moments of the
        walls and the base were often far below those of a 3D shell, and the in-plane shear could be too. reservoir-shell makes that comparison.
      ja: >-
        池の一部または全部が地上にあるため、Ku を与えたフレームは危険側となるおそれがある。同様の池の比較計算では、側壁と底版の曲げモーメントが三次元シェル解析を大きく下回る例が多く、面内せん断力が下回る例もあった。個々の池の比較は reservoir-shell で行える。

not_covered:
  - en: Rocking of the tank and bending of the walls
    ja: 躯体のロッキングと壁の曲げ変形
  - en: Strength of the walls and the top slab in in-plane shear
    ja: 壁と頂版の面内せん断に対する照査
  - en: Cracking of the concrete, and yielding or liquefaction of the ground
    ja: コンクリートのひび割れ、地盤の塑性化と液状化

examples:
  paper:
    about: {en: A 5 m × 5 m × 4 m tank on a spread footing, ja: 5 m × 5 m × 4 m の直接基礎の配水池}
    source: {en: "The figures that the paper prints, §2(2)", ja: 原論文 §2(2) の計算例の値}
    inputs: {Lx: 5, Le: 5, Ht: 4, tw: 0.3, ts: 0.25, tb: 0.4, Fc: 24, N_side: 10, N_base: 25}
    expect:
      G: 10416667 kN/m^2
      Lf: 4.700 m
      h: 3.475 m
      Kw1: 4226619 kN/m
      Kw: 8453238 kN/m
      Ls1: 1.850 m
      Ks1: 6615991 kN/m
      Ks: 13231982 kN/m
      K: 5158034 kN/m
      ksg1: 7381 kN/m^3
      kvg: 24605 kN/m^3
      ksg2: 16972 kN/m^3
      Ksg1: 295259 kN/m
      Kvg: 492098 kN/m
      Ksg2: 424308 kN/m
      Kp: 0 kN/m
      Kg: 1211665 kN/m
      Kt: 981178 kN/m
      Kft: 196236 kN/m
      Ku: 41752 kN/m/m
      K_over_Kw: 0.610
      Kt_over_K: 0.190
      Kt_over_Kw: 0.116
  piles:
    about: {en: A partly buried tank on 12 piles, ja: 杭 12 本で支持された半地下式の配水池}
    source: &ours {en: "An independent computation, not the paper's", ja: 独立に計算した値（原論文の値ではない）}
    inputs:
      {Lx: 12, Le: 8, Ht: 5, hg: 4.2, tw: 0.4, ts: 0.3, tb: 0.5, Fc: 30, N_side: 6,
       foundation: pile, n_pile: 12, kp: 45000}
    expect: {K: 12373333.3 kN/m, Kg: 1264006.23 kN/m, Ku: 12358.2875 kN/m/m}
  partitions:
    about: {en: "Two partitions, an off-centre strip and measured values", ja: 隔壁 2 枚、偏心したフレーム、実測値を用いる例}
    source: *ours
    inputs:
      {Lx: 10.4, Le: 16.4, Ht: 4.65, tw: 0.4, ts: 0.3, tb: 0.5, strip_offset: 2.5, E: 24,
       ksg1: 5000, kvg: 15000, ksg2: 10000, walls: [{t: 0.3, offset: 0}, {t: 0.2, L: 6, offset: -4}]}
    expect: {Ls1: 2.000 m, Ls2: 5.000 m, Kw: 30500000 kN/m, Ks: 21000000 kN/m, Kg: 3333100 kN/m, Ku: 16028.21 kN/m/m}
  above-ground:
    about: {en: "A tank on the surface, with a rigid top slab", ja: 頂版を剛とみなす地上式の配水池}
    source: *ours
    inputs: {Lx: 5, Le: 5, Ht: 4, hg: 0, tw: 0.3, ts: 0.25, tb: 0.4, Fc: 24, N_base: 25, rigid_slab: true}
    expect: {K: 8453237 kN/m, Kg: 424308 kN/m, Ku: 17192.69 kN/m/m}
