format: 1
method: pile-group
title: {en: A group of piles under a rigid footing, ja: 杭基礎の反力と変位（変位法）}
about:
  en: >-
    The displacement method for identical vertical piles under a rigid footing. The loads act at the footing's underside.
    If the pile's lateral springs are not given, they are worked out from the pile and the ground. The method follows the
    highway-bridge specifications, but was read only in other programs, and has not been checked against the printed text.
  ja: >-
    剛なフーチングを支える同一の鉛直杭について、変位法により反力と変位を求める。荷重はフーチング下面で与える。
    杭の軸直角方向ばね定数を与えない場合は、杭と地盤の条件から求める。計算式は道路橋示方書によるが、他のプログラムで確認したものであり、原典との照合は行っていない。

sources:
  jra:
    en: Japan Road Association, Specifications for Highway Bridges, Part IV, 2012 (as read in other programs, such as MIDAS's pile-spring plug-in)
    ja: 日本道路協会「道路橋示方書・同解説 Ⅳ 下部構造編」平成 24 年（MIDAS の杭ばねプラグインなど、他のプログラムで確認）

inputs:
  piles:
    group: {en: Layout and loads, ja: 杭の配置と荷重}
    about: {en: Rows of piles, ja: 杭列}
    columns:
      x: {unit: m, about: {en: Distance from the point of loading, ja: 荷重作用点からの距離}}
      n: {type: integer, min: 1, about: {en: Piles in the row, ja: 杭本数}}
  V: {unit: kN, about: {en: "Vertical load, downwards", ja: 鉛直荷重（下向きを正）}}
  H: {unit: kN, about: {en: "Horizontal load, towards +x", ja: 水平荷重（+x 向きを正）}}
  M: {unit: kN*m, about: {en: "Moment, pressing the +x side down", ja: モーメント（+x 側を押し下げる向きを正）}}
  KV:
    group: {en: Springs of one pile, ja: 杭 1 本のばね定数}
    unit: kN/m
    above: 0
    default: (0.031*L/D - 0.15)*EA/L
    symbol: K_V
    about: {en: Axial spring of one pile (the formula is for cast-in-place piles), ja: 杭 1 本の軸方向ばね定数（式は場所打ち杭の場合）}
    ref: jra
  K1: {unit: kN/m, above: 0, default: single.K1, about: {en: Force for a unit sway of one pile, ja: 軸直角方向ばね定数（水平変位による力）}}
  K2: {unit: kN, min: 0, default: single.K2, about: {en: "Force for a unit rotation, equal to K3", ja: 軸直角方向ばね定数（回転による力、K3 に等しい）}}
  K4: {unit: kN*m, min: 0, default: single.K4, about: {en: Moment for a unit rotation, ja: 軸直角方向ばね定数（回転によるモーメント）}}
  D: {group: {en: "Pile and ground, if the springs are not given", ja: 杭と地盤（ばね定数を与えない場合）}, unit: m, above: 0, about: {en: Diameter of a pile, ja: 杭径}}
  L: {unit: m, above: 0, about: {en: Length of a pile, ja: 杭長}}
  EA: {unit: kN, above: 0, symbol: EA, about: {en: Axial stiffness of a pile, ja: 杭の軸剛性}}
  EI: {unit: kN*m^2, above: 0, symbol: EI, about: {en: Bending stiffness of a pile, ja: 杭の曲げ剛性}}
  head:
    choices: {free: {en: hinged, ja: ヒンジ}, fixed: {en: rigid, ja: 剛結}}
    default: fixed
    about: {en: Joint with the footing, ja: 杭頭の結合条件}
  layers:
    about: {en: "Layers, from the footing's underside", ja: フーチング下面からの地層}
    columns:
      soil: {type: text, optional: true, if_omitted: {en: The soil is not named, ja: 土質名の記載なし}, about: {en: Soil, ja: 土質}}
      d: {unit: m, above: 0, about: {en: Thickness, ja: 層厚}}
      N: {min: 0, optional: true, if_omitted: {en: The modulus is given, ja: 変形係数を直接与える}, about: {en: Mean N-value, ja: 平均 N 値}}
      E0:
        unit: kN/m^2
        min: 0
        optional: true
        if_omitted: {en: The modulus comes from N, ja: 変形係数は N 値から求める}
        about: {en: Deformation modulus, ja: 変形係数}
  alpha0: {default: 1, above: 0, about: {en: "Factor on the modulus, ordinary case", ja: 常時の換算係数}}
  alpha: {default: alpha0, above: 0, about: {en: "Factor on the modulus, this case", ja: 本ケースの換算係数}}
  R_a: {group: {en: Allowable values, ja: 許容値}, unit: kN, above: 0, optional: true, about: {en: Allowable push on one pile, ja: 杭 1 本の許容押込み支持力}}
  P_a: {unit: kN, min: 0, optional: true, about: {en: Allowable pull on one pile, ja: 杭 1 本の許容引抜き力}}
  dx_a: {unit: mm, above: 0, optional: true, symbol: delta_a, about: {en: Allowable horizontal displacement, ja: 許容水平変位}}

sections:
  - title: {en: Springs of one pile, ja: 杭 1 本のばね定数}
    equations:
      single:
        use: pile-lateral
        about: {en: "One pile, under the mean share of H", ja: 杭 1 本（H の平均分担に対して）}
        checks: false
        with: {D: D, EI: EI, L: L, layers: layers, alpha0: alpha0, alpha: alpha, head: head, H: "max(abs(H)/sum(piles.n), 1[kN])"}

  - title: {en: Displacement of the footing, ja: フーチングの変位}
    equations:
      Axx: {eq: sum(piles.n)*K1, unit: kN/m, about: {en: Horizontal stiffness, ja: 水平方向の剛性}, ref: jra}
      Axa: {eq: -sum(piles.n)*K2, unit: kN, symbol: "A_{xα}", about: {en: Coupling of sway and rotation, ja: 水平と回転の連成剛性}, ref: jra}
      Ayy: {eq: sum(piles.n)*KV, unit: kN/m, about: {en: Vertical stiffness, ja: 鉛直方向の剛性}, ref: jra}
      Aya:
        eq: KV*sum(piles.n*piles.x)
        unit: kN
        symbol: "A_{yα}"
        about: {en: Coupling of settlement and rotation, ja: 鉛直と回転の連成剛性}
        ref: jra
      Aaa:
        eq: KV*sum(piles.n*piles.x^2) + sum(piles.n)*K4
        unit: kN*m
        symbol: "A_{αα}"
        about: {en: Rotational stiffness, ja: 回転剛性}
        ref: jra
      theta:
        eq: (M - Axa*H/Axx - Aya*V/Ayy)/(Aaa - Axa^2/Axx - Aya^2/Ayy)
        unit: rad
        about: {en: Rotation, ja: 回転角}
      dx: {eq: (H - Axa*theta)/Axx, unit: mm, symbol: delta_x, about: {en: Horizontal displacement, ja: 水平変位}}
      dy: {eq: (V - Aya*theta)/Ayy, unit: mm, symbol: delta_y, about: {en: Settlement at the point of loading, ja: 荷重作用点の鉛直変位}}
      s:
        eq: max(max(piles.x) - min(piles.x), 3[m])/10
        unit: m
        about: {en: Unit of length for the parts of the sketch that are not to scale, ja: 図中の縮尺によらない部分の基準長}
        report: listing
    figures:
      group:
        title: {en: Rows of piles and loads (the footing and the piles are not to scale), ja: 杭の配置と荷重（フーチングと杭の大きさは模式）}
        unit: m
        sketch:
          - {rect: [["min(min(piles.x), 0) - s", 0], ["max(max(piles.x), 0) + s", s]], fill: concrete}
          - for: i in 1..count(piles)
            sketch:
              - {rect: [["piles.x[i] - s/4", -3*s], ["piles.x[i] + s/4", 0]], fill: concrete, value: "piles.n[i]"}
              - {dimension: [[0, -3*s], ["piles.x[i]", -3*s]], side: below, when: "piles.x[i] != 0"}
          - {line: [[0, -3*s], [0, s]], style: centre}
          - {force: [0, s], value: V}
          - {force: ["min(min(piles.x), 0) - s", 0], direction: right, value: H}
          - {moment: [0, 0], style: clockwise, value: M}

  - title: {en: Forces at the pile heads, ja: 杭頭の反力}
    equations:
      PN:
        for: i in 1..count(piles)
        eq: KV*(dy + theta*piles.x[i])
        unit: kN
        symbol: P_N
        about: {en: "Axial force of one pile, positive in compression", ja: 杭 1 本の軸方向力（押込みを正）}
        ref: jra
      PN_max: {eq: max(PN), unit: kN, symbol: "P_{N,max}", about: {en: Greatest axial force, ja: 最大軸方向力}}
      PN_min: {eq: min(PN), unit: kN, symbol: "P_{N,min}", about: {en: Least axial force, ja: 最小軸方向力}}
      PH: {eq: K1*dx - K2*theta, unit: kN, symbol: P_H, about: {en: Lateral force of one pile, ja: 杭 1 本の軸直角方向力}, ref: jra}
      Mt: {eq: -K2*dx + K4*theta, unit: kN*m, about: {en: Moment at the head of one pile, ja: 杭 1 本の杭頭モーメント}, ref: jra}
    tables:
      rows: {title: {en: Axial force by row, ja: 杭列ごとの軸方向力}, show: [piles.x, piles.n, PN]}

results: [dx, dy, theta, PN, PN_max, PN_min, PH, Mt]

requires:
  resists_rotation:
    that: Aaa > Axa^2/Axx + Aya^2/Ayy
    about: {en: "The group resists rotation, which one row of hinged piles does not", ja: 杭群が回転に抵抗できること（ヒンジ結合の 1 列杭は不可）}
  springs_of_a_pile:
    that: K1*K4 >= K2^2
    about: {en: "K1, K2 and K4 are the springs of an elastic pile", ja: K1、K2、K4 が弾性杭のばね定数として整合すること}

warnings:
  spacing:
    when: given(D)
    for: [i in 1..count(piles), j in 1..count(piles)]
    that: "piles.x[i] == piles.x[j] or abs(piles.x[i] - piles.x[j]) >= 2.5*D"
    about:
      en: Rows are closer than 2.5 D, so the coefficient of subgrade reaction needs a reduction that this method does not make
      ja: 杭列の間隔が 2.5D 未満である。地盤反力係数の低減が必要だが、本計算では行っていない

checks:
  push: {when: given(R_a), that: PN_max <= R_a, about: {en: Push on a pile, ja: 押込み支持力}}
  pull: {when: PN_min < 0 and given(P_a), that: -PN_min <= P_a, about: {en: Pull on a pile, ja: 引抜き抵抗力}}
  displacement: {when: given(dx_a), that: abs(dx) <= dx_a, about: {en: Horizontal displacement, ja: 水平変位}}

identities:
  stiffness_equation:
    that: Axx*dx + Axa*theta == H and Ayy*dy + Aya*theta == V and Axa*dx + Aya*dy + Aaa*theta == M
    about: {en: The displacements solve the stiffness equations, ja: 変位が剛性方程式を満たす}
  equilibrium:
    that: sum(piles.n*PN) == V and sum(piles.n)*PH == H and sum(piles.n*(PN*piles.x + Mt)) == M
    numerical: true
    about: {en: The forces at the heads balance the loads, ja: 杭頭の反力が荷重とつり合う}

not_covered:
  - {en: "The allowable capacities themselves, negative friction and settlement of the group", ja: 許容支持力の算定、負の周面摩擦力、群杭の沈下}
  - {en: "Strength of the piles, their joints and the footing", ja: 杭体、杭頭結合部、フーチングの断面照査}
  - {en: "Raked piles, a flexible footing, and group effects at a spacing under 2.5 D", ja: 斜杭、フーチングの変形、杭間隔が 2.5D 未満の群杭効果}

examples:
  pier:
    source: {en: "FORUM8's sample Kui_1, as quoted in another program", ja: FORUM8 のサンプル Kui_1（他のプログラムからの孫引き）}
    inputs:
      piles: &rows [{x: -4.5, n: 3}, {x: -1.5, n: 3}, {x: 1.5, n: 3}, {x: 4.5, n: 3}]
      KV: 560774
      K1: 54140
      K2: 164549
      K4: 943120
      V: 16627.4
      H: 2410.5
      M: 19623.1
      R_a: 4000
      dx_a: 15
    expect: {dx: 4.72, dy: 2.47, theta: 3.3262e-4, PN_min: 546.25, PN_max: 2224.99, PH: 200.87, Mt: -463.17, push: OK}
  from-the-ground:
    source: {en: "The springs of pile-lateral's first example; PH is H/12, by statics", ja: ばね定数は pile-lateral の計算例の値。PH はつり合いから H/12}
    inputs:
      piles: *rows
      D: 1.2
      L: 25
      EA: 28274334
      EI: 2544690
      layers: [{d: 5, N: 2}, {d: 12, N: 3.8}, {d: 6, N: 20}, {d: 2, N: 50}]
      alpha: 2
      V: 6000
      H: 2400
      M: 30000
      R_a: 4000
      P_a: 1500
      dx_a: 15
    expect: {KV: 560774, K1: 57347, K4: 905602, PH: 200.00, pull: OK}
