format: 1
method: bearing-capacity
title: {en: Bearing capacity of a spread foundation, ja: 直接基礎の支持力の照査}
about:
  en: >-
    The bearing capacity of a rectangular base under an eccentric and inclined load. The ground and the base are level,
    and the soil is uniform. The formulas have not been checked against the printed text of either standard, and no
    conformity is claimed.
  ja: 偏心・傾斜荷重を受ける長方形基礎の支持力を照査する。地表面と基礎底面は水平、地盤は一様とする。計算式は基準の原本と照合しておらず、基準への適合を保証するものではない。

sources:
  ec7:
    en: >-
      EN 1997-1:2004, Annex D. Its formulas were read only in two public programs, geotech-references and
      slipsurface-wall, which agree.
    ja: EN 1997-1:2004 附属書 D。計算式は公開プログラム 2 件（geotech-references、slipsurface-wall）でのみ確認した。両者は一致する。
  kokuji:
    en: >-
      MLIT Notification No. 1113 of 2001, part 2 (平成13年国土交通省告示第1113号 第2). Its formulas were read in a transcription at
      geotech.ocean.cst.nihon-u.ac.jp. Its table of factors was read only in the public program building_standard_act.
    ja: 平成13年国土交通省告示第1113号 第2。計算式は geotech.ocean.cst.nihon-u.ac.jp の転載で、支持力係数の表は公開プログラム building_standard_act でのみ確認した。

inputs:
  code:
    group: {en: Formula, ja: 支持力式}
    choices:
      ec7: {en: EN 1997-1 Annex D, ja: EN 1997-1 附属書 D}
      kokuji: {en: Notification No. 1113, ja: 告示第1113号}
    about: {en: Formula, ja: 支持力式}
  term:
    choices: {long: {en: long-term, ja: 長期}, short: {en: short-term, ja: 短期}}
    default: long
    about: {en: Loading, ja: 荷重状態}
  B: {group: {en: Foundation, ja: 基礎の形状}, unit: m, above: 0, about: {en: "Width of the base, along the horizontal load", ja: 基礎幅（水平荷重の作用方向）}}
  L: {unit: m, above: 0, about: {en: Length of the base, ja: 基礎の奥行き}}
  Df: {unit: m, min: 0, symbol: D_f, about: {en: Depth of the base below the lowest ground beside it, ja: 根入れ深さ（近接する最低地盤面から）}}
  gamma1:
    group: {en: Soil, ja: 地盤条件}
    unit: kN/m^3
    min: 0
    max: 30
    about: {en: Unit weight below the base (buoyant under water), ja: 支持地盤の単位体積重量（地下水位以下は水中重量）}
  gamma2:
    unit: kN/m^3
    min: 0
    max: 30
    about:
      en: Unit weight above the base (buoyant under water; total for Annex D with φ = 0)
      ja: 根入れ地盤の単位体積重量（地下水位以下は水中重量。附属書 D で φ = 0 のときは全重量）
  c: {unit: kN/m^2, min: 0, about: {en: Cohesion, ja: 支持地盤の粘着力}}
  phi: {unit: deg, min: 0, max: 50, about: {en: Angle of friction, ja: 支持地盤の内部摩擦角}}
  V: {group: {en: Loads, ja: 荷重}, unit: kN, above: 0, about: {en: "Vertical load on the base, with the foundation's weight", ja: 基礎底面に作用する鉛直荷重（基礎の自重を含む）}}
  H: {unit: kN, default: 0, about: {en: Horizontal load on the base, ja: 基礎底面に作用する水平荷重}}
  eB: {unit: m, default: 0, symbol: e_B, about: {en: Eccentricity along the width, ja: 荷重の偏心量（幅方向）}}
  eL: {unit: m, default: 0, symbol: e_L, about: {en: Eccentricity along the length, ja: 荷重の偏心量（奥行き方向）}}
  gamma_R: {default: 1, min: 1, about: {en: Partial factor on the resistance, ja: 支持力の部分係数}}

sections:
  - title: {en: Effective base, ja: 有効載荷面}
    text:
      en: The load is taken as central on a reduced base. Its sides serve in every term, the shape factors included.
      ja: 偏心荷重は、作用点を図心とする有効載荷面で支持されるものとする。形状係数を含むすべての項に有効寸法を用いる。
    equations:
      Be: {eq: B - 2*abs(eB), unit: m, symbol: B_e, about: {en: Effective width, ja: 有効載荷幅}}
      Le: {eq: L - 2*abs(eL), unit: m, symbol: L_e, about: {en: Effective length, ja: 有効載荷長}}
      A: {eq: Be*Le, unit: m^2, symbol: A_e, about: {en: Effective area, ja: 有効載荷面積}}
      b: {eq: "min(Be, Le)", unit: m, about: {en: Shorter side, ja: 有効載荷面の短辺}}
      r: {eq: "b/max(Be, Le)", about: {en: Ratio of the sides, ja: 短辺と長辺の比}}
      p: {eq: gamma2*Df, unit: kN/m^2, about: {en: Overburden at the base, ja: 基礎底面位置の上載圧}}
    figures:
      foundation:
        title: {en: Foundation and loads, ja: 基礎の形状と荷重}
        panels:
          - title: {en: Section, ja: 断面図}
            sketch:
              - {rect: [[-0.75*B, -B/4], [0.75*B, 0]], fill: sand, style: none}
              - {rect: [[-0.75*B, 0], [0.75*B, Df]], fill: soil, style: none, when: Df > 0}
              - {rect: [[-B/2, 0], [B/2, "max(Df, B/8)"]], fill: concrete}
              - {ground: [[-0.75*B, Df], [-B/2, Df]]}
              - {ground: [[B/2, Df], [0.75*B, Df]]}
              - {line: [[0, 0], [0, "max(Df, B/8)"]], style: centre}
              - {force: [eB, 0], value: V}
              - {force: [eB, 0], direction: right, value: H, when: H != 0}
              - {dimension: [[-B/2, 0], [B/2, 0]], side: below, value: B}
              - {dimension: [[0.75*B, 0], [0.75*B, Df]], side: right, value: Df, when: Df > 0}
          - title: {en: "Plan, with the effective base", ja: 平面図（有効載荷面）}
            sketch:
              - {rect: [[-B/2, -L/2], [B/2, L/2]], fill: concrete}
              - {rect: [[eB - Be/2, eL - Le/2], [eB + Be/2, eL + Le/2]], fill: void, style: dashed}
              - {point: [eB, eL], value: [eB, eL]}
              - {dimension: [[-B/2, -L/2], [B/2, -L/2]], side: below, value: B}
              - {dimension: [[-B/2, -L/2], [-B/2, L/2]], side: left, value: L}
              - {dimension: [[eB - Be/2, eL + Le/2], [eB + Be/2, eL + Le/2]], side: above, value: Be}
              - {dimension: [[eB + Be/2, eL - Le/2], [eB + Be/2, eL + Le/2]], side: right, value: Le}

  - title: {en: Bearing factors, ja: 支持力係数}
    equations:
      angles:
        eq: "[0, 5, 10, 15, 20, 25, 28, 32, 36, 40][deg]"
        unit: deg
        symbol: phi_t
        report: appendix
        about: {en: Angles of the notification's table, ja: 告示の表の内部摩擦角}
        ref: kokuji
      Nc_table:
        eq: "[5.1, 6.5, 8.3, 11.0, 14.8, 20.7, 25.8, 35.5, 50.6, 75.3]"
        symbol: N_{c,t}
        report: appendix
        about: {en: Tabulated factor for cohesion, ja: 支持力係数の表の値（粘着力項）}
        ref: kokuji
      Ngamma_table:
        eq: "[0, 0.1, 0.4, 1.1, 2.9, 6.8, 11.2, 22.0, 44.4, 93.7]"
        symbol: N_{gamma,t}
        report: appendix
        about: {en: Tabulated factor for the soil's weight, ja: 支持力係数の表の値（自重項）}
        ref: kokuji
      Nq_table:
        eq: "[1.0, 1.6, 2.5, 3.9, 6.4, 10.7, 14.7, 23.2, 37.8, 64.2]"
        symbol: N_{q,t}
        report: appendix
        about: {en: Tabulated factor for overburden, ja: 支持力係数の表の値（根入れ項）}
        ref: kokuji
      Nq:
        cases:
          - {when: code == 'kokuji', eq: "interp(min(phi, 40[deg]), angles, Nq_table)"}
          - {eq: "exp(pi*tan(phi))*tan(45[deg] + phi/2)^2"}
        symbol: N_q
        about: {en: Factor for overburden, ja: 支持力係数（根入れ項）}
      Nc:
        cases:
          - {when: code == 'kokuji', eq: "interp(min(phi, 40[deg]), angles, Nc_table)"}
          - {when: phi > 0, eq: (Nq - 1)/tan(phi)}
          - {eq: pi + 2}
        symbol: N_c
        about: {en: Factor for cohesion, ja: 支持力係数（粘着力項）}
      Ngamma:
        cases:
          - {when: code == 'kokuji', eq: "interp(min(phi, 40[deg]), angles, Ngamma_table)"}
          - {eq: 2*(Nq - 1)*tan(phi)}
        symbol: N_gamma
        about: {en: Factor for the soil's weight, ja: 支持力係数（自重項）}

  - title: {en: Shape and inclination, ja: 形状と荷重の傾斜による補正}
    equations:
      sq: {eq: 1 + r*sin(phi), symbol: s_q, about: {en: Shape factor for overburden, ja: 形状係数（根入れ項）}, ref: ec7}
      sgamma: {eq: 1 - 0.3*r, symbol: s_gamma, about: {en: Shape factor for the soil's weight, ja: 形状係数（自重項）}, ref: ec7}
      sc:
        cases:
          - {when: phi > 0, eq: (sq*Nq - 1)/(Nq - 1)}
          - {eq: 1 + 0.2*r}
        symbol: s_c
        about: {en: Shape factor for cohesion, ja: 形状係数（粘着力項）}
        ref: ec7
      m: {eq: (2 + Be/Le)/(1 + Be/Le), about: {en: Exponent for a load along the width, ja: 傾斜補正の指数（幅方向の水平荷重）}, ref: ec7}
      w: {eq: 1 - abs(H)/(V + A*c/tan(phi)), about: {en: Base of the inclination factors, ja: 傾斜補正の基本値}, ref: ec7}
      alpha:
        eq: 1 + 0.2*r
        overridable: true
        above: 0
        about: {en: Shape factor for cohesion (not checked against the official text), ja: 形状係数（粘着力項。告示の原本とは未照合）}
        ref: kokuji
      beta:
        eq: 0.5 - 0.2*r
        overridable: true
        above: 0
        about: {en: Shape factor for the soil's weight (not checked against the official text), ja: 形状係数（自重項。告示の原本とは未照合）}
        ref: kokuji
      theta: {eq: "min(atan(abs(H)/V), phi)", unit: deg, about: {en: "Inclination of the load, at most φ", ja: 荷重の傾斜角（φ を上限とする）}, ref: kokuji}
      iq:
        cases:
          - {when: code == 'kokuji', eq: "(1 - theta/90[deg])^2"}
          - {eq: w^m}
        symbol: i_q
        about: {en: Inclination factor for overburden, ja: 傾斜の補正係数（根入れ項）}
      igamma:
        cases:
          - {when: code == 'kokuji', eq: (1 - theta/phi)^2}
          - {eq: w^(m + 1)}
        symbol: i_gamma
        about: {en: Inclination factor for the soil's weight, ja: 傾斜の補正係数（自重項）}
      ic:
        cases:
          - {when: code == 'kokuji', eq: "(1 - theta/90[deg])^2"}
          - {when: phi > 0, eq: iq - (1 - iq)/(Nc*tan(phi))}
          - {eq: (1 + sqrt(1 - abs(H)/(A*c)))/2}
        symbol: i_c
        about: {en: Inclination factor for cohesion, ja: 傾斜の補正係数（粘着力項）}

  - title: {en: Ultimate bearing pressure, ja: 極限支持力度}
    equations:
      qu:
        cases:
          - {when: code == 'kokuji' and phi == 0, eq: ic*alpha*c*Nc + iq*p*Nq}
          - {when: code == 'kokuji', eq: ic*alpha*c*Nc + igamma*beta*gamma1*b*Ngamma + iq*p*Nq}
          - {when: phi > 0, eq: c*Nc*sc*ic + p*Nq*sq*iq + gamma1*b*Ngamma*sgamma*igamma/2}
          - {eq: c*Nc*sc*ic + p}
        unit: kN/m^2
        symbol: q_u
        about: {en: Ultimate bearing pressure, ja: 極限支持力度}

  - title: {en: Resistance by Annex D, ja: 支持力（附属書 D）}
    when: code == 'ec7'
    text:
      en: No partial factor is applied to the loads or to the soil's strength. They must be given as design values.
      ja: 荷重と地盤定数には部分係数を乗じていない。いずれも設計値を入力する。
    equations:
      R: {eq: qu*A, unit: kN, about: {en: Bearing resistance, ja: 極限支持力}, ref: ec7}

  - title: {en: Allowable pressure by the notification, ja: 地盤の許容応力度（告示）}
    when: code == 'kokuji'
    equations:
      k_a:
        cases:
          - {when: term == 'long', eq: 1/3}
          - {eq: 2/3}
        overridable: true
        above: 0
        max: 1
        about: {en: Share of the ultimate pressure allowed (not checked against the official text), ja: 極限支持力度に乗じる係数（告示の原本とは未照合）}
        ref: kokuji
      qa: {eq: k_a*qu, unit: kN/m^2, symbol: q_a, about: {en: Allowable bearing pressure, ja: 地盤の許容応力度}, ref: kokuji}
      q_e: {eq: V/A, unit: kN/m^2, about: {en: Pressure on the effective base, ja: 有効載荷面の接地圧}}

results: [Be, Le, Nc, Nq, Ngamma, qu, R, qa]

requires:
  inside:
    that: abs(eB) < B/2 and abs(eL) < L/2
    about: {en: The load must act inside the base, ja: 荷重の作用点が基礎底面内にあること}
  strength:
    that: c > 0 or phi > 0
    about: {en: The soil must have cohesion or friction, ja: 地盤が粘着力または内部摩擦角をもつこと}
  drained_shear:
    that: abs(H) < V + A*c/tan(phi)
    when: code == 'ec7' and phi > 0
    about: {en: The horizontal load must leave the soil some bearing capacity, ja: 水平荷重が、支持力の残る範囲にあること}
  undrained_shear:
    that: abs(H) <= A*c
    when: code == 'ec7' and phi == 0
    about: {en: The horizontal load must not exceed the cohesion on the effective base, ja: 水平荷重が有効載荷面の粘着抵抗力以下であること}

checks:
  resistance: {that: gamma_R*V <= R, when: code == 'ec7', about: {en: Bearing resistance, ja: 鉛直支持力}}
  pressure: {that: q_e <= qa, when: code == 'kokuji', about: {en: Bearing pressure, ja: 接地圧}}

limits:
  eccentricity:
    that: abs(eB) <= B/3 and abs(eL) <= L/3
    about:
      en: The eccentricity is at most a third of the side. Beyond that, a small error in it changes the result greatly
      ja: 偏心量が辺長の 1/3 以下であること（これを超えると、偏心量のわずかな誤差で結果が大きく変わる）

warnings:
  inclination:
    that: abs(H) <= V*tan(phi)
    when: code == 'kokuji'
    about:
      en: The load is inclined by more than φ. The formula ignores the excess, and so may overrate the capacity. Check sliding.
      ja: 荷重の傾斜角が φ を超えている。告示式は超過分を考慮しないため、支持力を過大に評価するおそれがある。滑動を別途照査すること。
  sliding:
    that: abs(H) <= V*tan(phi) + A*c
    when: code == 'ec7'
    about:
      en: The horizontal load exceeds the soil's shear strength under the base, so the foundation would slide.
      ja: 水平荷重が基礎底面の地盤のせん断抵抗力を超えており、基礎は滑動する。
    doubts: [qu]

identities:
  corresponding_states:
    that: qu + c/tan(phi) == (p + c/tan(phi))*Nq*sq
    when: code == 'ec7' and phi > 0
    at: {H: 0, gamma1: 0}
    about: {en: "In weightless soil, cohesion acts as an all-round pressure c·cot φ", ja: 自重のない地盤では、粘着力は等方圧 c·cot φ と等価である}
  tabulated:
    that: >-
      abs(Nq_table[i] - exp(pi*tan(angles[i]))*tan(45[deg] + angles[i]/2)^2) <= 0.05
      and abs(Nc_table[i] - (exp(pi*tan(angles[i]))*tan(45[deg] + angles[i]/2)^2 - 1)/tan(angles[i])) <= 0.05
      and abs(Ngamma_table[i] - (exp(pi*tan(angles[i]))*tan(45[deg] + angles[i]/2)^2 - 1)*tan(1.4*angles[i])) <= 0.05
    for: i in 2..10
    about: {en: "The table rounds the factors of Prandtl, Reissner and Meyerhof", ja: 表の値は Prandtl・Reissner・Meyerhof の支持力係数を丸めたものである}

not_covered:
  - en: Settlement, sliding, overturning and the strength of the foundation itself
    ja: 沈下、滑動、転倒、基礎本体の断面照査
  - en: Sloping ground, a tilted base, a weaker layer below, and liquefaction
    ja: 傾斜地盤、底面の傾斜、下層の軟弱層、液状化
  - en: A horizontal load along the length, and the soil's own inertia in an earthquake
    ja: 奥行き方向の水平荷重、地震時の地盤の慣性力

examples:
  kokuji:
    source: {en: The formulas worked by a separate program, ja: 別のプログラムによる計算値}
    inputs: {code: kokuji, B: 3, L: 4, Df: 1.5, gamma1: 18, gamma2: 17, c: 5, phi: 30, V: 2000, H: 200, eB: 0.2}
    expect: {Be: 2.600, qu: 764.17, qa: 254.72, pressure: OK}
  ec7:
    source: {en: The programs geotech-references and slipsurface-wall, ja: 公開プログラム geotech-references、slipsurface-wall の計算値}
    inputs: {code: ec7, B: 3, L: 4, Df: 1.5, gamma1: 18, gamma2: 17, c: 5, phi: 30, V: 2000, H: 200, eB: 0.2}
    expect: {qu: 990.75, R: 10304, resistance: OK}
  kokuji-clay:
    source: "2/3 × (1.1 × 40 × 5.1 + 17)"
    inputs: {code: kokuji, term: short, B: 2, L: 4, Df: 1, gamma1: 16, gamma2: 17, c: 40, phi: 0, V: 1400}
    expect: {qa: 160.93, pressure: NG}
  ec7-clay:
    source: "(π + 2) × 40 × 1.1 × 0.75 + 17"
    inputs: {code: ec7, B: 2, L: 4, Df: 1, gamma1: 16, gamma2: 17, c: 40, phi: 0, V: 1400, H: 240}
    expect: {qu: 186.67, resistance: OK}
