format: 1
method: consolidation
title: {en: Consolidation settlement under a wide load, ja: 一次元圧密沈下の計算}
about:
  en: >-
    The final settlement of clay by the compression index, and its progress by Terzaghi's theory. A row with Cc is clay. Each row
    is taken at its middle, so dividing a thick row changes the settlement. Several rows of clay are replaced by one of an equivalent
    thickness, which is an approximation. The formulas were compared with the program groundhog, and not with a Japanese standard.
  ja: >-
    粘性土の最終沈下量を Cc 法で、その経時変化を Terzaghi の圧密理論で求める。Cc を与えた行を粘性土とする。各行は中央深さの応力で代表させるため、
    厚い層を分割すると沈下量は変わる。複数の粘性土層は層厚換算法（近似）で一層に置き換える。計算式はプログラム groundhog と比較したもので、国内の基準との照合は行っていない。

sources:
  terzaghi: {en: Terzaghi's theory of one-dimensional consolidation, ja: Terzaghi の一次元圧密理論}
  ufc:
    en: US Department of Defense, UFC 3-220-10, Soil Mechanics (as read in another program)
    ja: 米国国防総省 UFC 3-220-10「Soil Mechanics」（他のプログラムで確認）

inputs:
  layers:
    group: {en: Ground, ja: 地盤}
    about: {en: "Layers, from the surface", ja: 地表からの地層}
    columns:
      soil: {type: text, optional: true, if_omitted: {en: The soil is not named, ja: 土質名の記載なし}, about: {en: Soil, ja: 土質}}
      d: {unit: m, above: 0, about: {en: Thickness, ja: 層厚}}
      gamma: {unit: kN/m^3, above: 0, max: 40, about: {en: Total unit weight, ja: 単位体積重量}}
      gamma_sat:
        unit: kN/m^3
        above: 0
        max: 40
        optional: true
        if_omitted: {en: The weight is the same under water, ja: 地下水位以深も同じ単位体積重量とする}
        about: {en: Saturated unit weight, ja: 飽和単位体積重量}
      e0: {above: 0, optional: true, if_omitted: &sand {en: The row does not consolidate, ja: 圧密しない層とする}, about: {en: Void ratio, ja: 初期間隙比}}
      Cc: {above: 0, optional: true, if_omitted: *sand, about: {en: Compression index, ja: 圧縮指数}}
      Cs: {min: 0, default: 0, about: {en: Swelling index, ja: 膨張指数}}
      pc:
        unit: kN/m^2
        above: 0
        optional: true
        if_omitted: {en: The clay is normally consolidated, ja: 正規圧密とする}
        about: {en: Yield stress, ja: 圧密降伏応力}
      cv: {unit: cm^2/day, above: 0, optional: true, if_omitted: *sand, about: {en: Coefficient of consolidation, ja: 圧密係数}}
  hw: {unit: m, min: 0, about: {en: Depth of the water table, ja: 地下水位の深さ}}
  gamma_w: {unit: kN/m^3, above: 0, default: 9.8, about: {en: Unit weight of water, ja: 水の単位体積重量}}
  dp: {group: {en: Load and time, ja: 荷重と時間}, unit: kN/m^2, min: 0, symbol: Δp, about: {en: Added load, ja: 増加荷重}}
  drainage:
    choices: {one: {en: at one face, ja: 片面排水}, both: {en: at both faces, ja: 両面排水}}
    about: {en: Drainage of the clay, ja: 排水条件}
  t: {unit: day, min: 0, about: {en: Time since loading, ja: 載荷後の経過時間}}
  S_a: {unit: mm, above: 0, optional: true, about: {en: Allowable settlement after the time t, ja: 時間 t 以降の許容残留沈下量}}

sections:
  - title: {en: Final settlement, ja: 最終沈下量}
    equations:
      strata:
        about: {en: Effective stress before loading, ja: 載荷前の有効応力}
        for: i in 1..count(layers)
        columns:
          top: {eq: "sum(layers.d[j] for j in 1..i - 1)", unit: m, symbol: z_t, about: {en: Top, ja: 上端深さ}}
          gamma_b:
            eq: "if(given(layers.gamma_sat[i]), layers.gamma_sat[i], layers.gamma[i]) - gamma_w"
            unit: kN/m^3
            symbol: gamma'
            about: {en: Submerged weight, ja: 水中単位体積重量}
          d_dry: {eq: "min(max(hw - top, 0), layers.d[i])", unit: m, symbol: d_1, about: {en: Above water, ja: 水位以浅の厚さ}}
          w:
            eq: "layers.gamma[i]*d_dry + gamma_b*(layers.d[i] - d_dry)"
            unit: kN/m^2
            about: {en: Effective weight, ja: 層の有効重量}
          p0:
            eq: "sum(strata.w[j] for j in 1..i - 1) + layers.gamma[i]*min(d_dry, layers.d[i]/2) + gamma_b*max(layers.d[i]/2 - d_dry, 0)"
            unit: kN/m^2
            about: {en: At the middle, ja: 層中央の有効応力}
      first:
        eq: min(i for i in 1..count(layers) if given(layers.Cc[i]))
        symbol: i_1
        about: {en: First row of clay, ja: 粘性土の最初の行}
        report: listing
      last:
        eq: max(i for i in 1..count(layers) if given(layers.Cc[i]))
        symbol: i_2
        about: {en: Last row of clay, ja: 粘性土の最後の行}
        report: listing
      clay:
        about: {en: Settlement of each row of clay, ja: 粘性土各層の沈下量}
        for: i in first..last
        columns:
          py:
            eq: "if(given(layers.pc[i]), max(strata.p0[i], layers.pc[i]), strata.p0[i])"
            unit: kN/m^2
            about: {en: Yield stress, ja: 降伏応力}
          p1: {eq: "strata.p0[i] + dp", unit: kN/m^2, about: {en: Final stress, ja: 載荷後の有効応力}}
          de:
            eq: "layers.Cs[i]*log10(min(p1, py)/strata.p0[i]) + layers.Cc[i]*log10(max(p1, py)/py)"
            symbol: Δe
            about: {en: Loss of void ratio, ja: 間隙比の減少}
          dS: {eq: "layers.d[i]*de/(1 + layers.e0[i])", unit: mm, symbol: ΔS, about: {en: Settlement, ja: 沈下量}}
      S: {eq: sum(clay.dS), unit: mm, about: {en: Final settlement, ja: 最終沈下量}}
    figures:
      ground:
        title: {en: The ground and the load, ja: 地盤と荷重}
        reverse: y
        unit: m
        sketch:
          - for: i in 1..count(layers)
            sketch:
              - rect: [[0, "strata.top[i]"], [1.5*sum(layers.d), "strata.top[i] + layers.d[i]"]]
                fill: "if(given(layers.Cc[i]), 'clay', 'sand')"
                value: [{eq: "layers.soil[i]", when: "given(layers.soil[i])"}, "layers.gamma[i]", {eq: "layers.Cc[i]", when: "given(layers.Cc[i])"}]
              - {dimension: [[0, "strata.top[i]"], [0, "strata.top[i] + layers.d[i]"]], side: left, value: "layers.d[i]"}
          - {water: [[0, hw], [1.5*sum(layers.d), hw]], value: hw, side: right, when: hw <= sum(layers.d)}
          - {pressure: [[0, 0], [1.5*sum(layers.d), 0]], side: above, value: dp}

  - title: {en: Settlement with time, ja: 沈下の経時変化}
    text:
      en: The series is cut off after six terms, and below Tv = 0.05 its short-time form is used. Neither changes a printed digit of U.
      ja: 級数は 6 項までとし、Tv が 0.05 未満では初期の近似式を用いる。いずれも圧密度の表示桁には影響しない。
    equations:
      s:
        cases:
          - {when: drainage == 'both', eq: "sum(layers.d[i]/sqrt(layers.cv[i]) for i in first..last)/2"}
          - {eq: "sum(layers.d[i]/sqrt(layers.cv[i]) for i in first..last)"}
        unit: day^(1/2)
        about: {en: Equivalent drainage length over √cv, ja: 換算排水距離を √cv で除した値}
        ref: ufc (5-16)
      Tv: {eq: t/s^2, about: {en: Time factor, ja: 時間係数}, ref: terzaghi}
      degree:
        args: {T: 1}
        cases:
          - {when: T < 0.05, eq: 2*sqrt(T/pi)}
          - {eq: "1 - sum(8/(pi*(2*m + 1))^2*exp(-(pi*(2*m + 1))^2*T/4) for m in 0..5)"}
        symbol: f
        about: {en: Degree of consolidation at the time factor T, ja: 時間係数 T における圧密度}
        ref: terzaghi
      U: {eq: degree(Tv), about: {en: Degree of consolidation, ja: 圧密度}}
      S_t: {eq: U*S, unit: mm, about: {en: Settlement at the time t, ja: 時間 t の沈下量}}
      t90: {eq: 0.848085*s^2, unit: day, about: {en: Time to 90 % consolidation, ja: 圧密度 90 % に達する時間}, ref: terzaghi}
    figures:
      progress:
        title: {en: Settlement with time, ja: 時間と沈下量}
        for: tau in 0..max(2*t90, t)
        x: {eq: tau, unit: day, symbol: t, label: {en: Time, ja: 経過時間}}
        y: {eq: S*degree(tau/s^2), unit: mm, symbol: S_t, label: {en: Settlement, ja: 沈下量}}
        reverse: y
        sketch: [{point: [t, S_t], value: S_t}]

results: [S, S_t, Tv, U, t90]

requires:
  has_clay:
    that: sum(1 for i in 1..count(layers) if given(layers.Cc[i])) > 0
    about: {en: At least one row has Cc, ja: Cc を与えた行があること}
  clay_is_described:
    for: i in 1..count(layers)
    that: >-
      if(given(layers.Cc[i]), given(layers.e0[i]) and given(layers.cv[i]),
      not (given(layers.e0[i]) or given(layers.cv[i]) or given(layers.pc[i])))
    about: {en: "A row of clay has all of e0, Cc and cv, and another row has none", ja: 粘性土の行には e0、Cc、cv をすべて与え、他の行には与えないこと}
  clay_adjoins:
    for: i in first..last
    that: given(layers.Cc[i])
    about: {en: "The rows of clay adjoin, since sand between them would drain", ja: 粘性土の行が連続していること（間の砂層は排水層となる）}
  heavier_than_water:
    for: i in 1..count(layers)
    that: strata.gamma_b[i] > 0
    when: hw < sum(layers.d)
    about: {en: "The unit weights are total ones, above that of water", ja: 単位体積重量は水中重量ではなく、水より大きいこと}

limits:
  voids_remain:
    for: i in first..last
    that: clay.de[i] < layers.e0[i]
    about: {en: The loss of void ratio is less than the void ratio, ja: 間隙比の減少が初期間隙比より小さいこと}

warnings:
  consolidated:
    for: i in first..last
    when: given(layers.pc[i])
    that: layers.pc[i] >= strata.p0[i]
    about:
      en: A yield stress is below the present stress. The settlement that the clay still has to make under its own weight is not included
      ja: 圧密降伏応力が現在の有効応力より小さい層がある。自重による未了の圧密沈下は含んでいない

checks:
  residual: {when: given(S_a), that: S - S_t <= S_a, about: {en: Settlement after the time t, ja: 残留沈下量}}

identities:
  series:
    for: T in 0.01..2.0
    that: abs(degree(T) - 1 + sum(8/(pi*(2*m + 1))^2*exp(-(pi*(2*m + 1))^2*T/4) for m in 0..30)) <= 1e-9
    numerical: true
    about: {en: The degree agrees with a longer series, ja: 圧密度が、項数を増やした級数に一致する}
  ninety_per_cent:
    that: abs(degree(t90/s^2) - 0.9) <= 1e-6
    about: {en: The degree is 90 % at t90, ja: t90 で圧密度が 90 % となる}

not_covered:
  - {en: "Immediate settlement, creep, and settlement of the sand", ja: 即時沈下、二次圧密、砂層の沈下}
  - {en: "Vertical drains, loading in stages, and the spread of a narrow load", ja: 鉛直ドレーン、段階載荷、幅の狭い荷重の応力分散}
  - {en: Stability and lateral flow of the ground, ja: 地盤のすべりと側方流動}

examples:
  two-clays:
    source: {en: "groundhog, and U by finite volumes", ja: groundhog による値。U は有限体積法による}
    inputs:
      layers:
        - {d: 2, gamma: 18}
        - {d: 4, gamma: 15, e0: 1.8, Cc: 0.7, cv: 100}
        - {d: 3, gamma: 16, e0: 1.3, Cc: 0.45, Cs: 0.05, pc: 80, cv: 200}
      hw: 1
      dp: 60
      drainage: both
      t: 365
      S_a: 200
    expect: {S: 526.8, Tv: 0.3896, U: 0.6901, S_t: 363.5, t90: 794.5, residual: OK}
  early:
    source:
      en: "Closed forms: p0 = 10 kN/m², so S = 4 m × 0.5/2.5 × log 2; U = 2√(Tv/π)"
      ja: 閉形式の解。p0 = 10 kN/m² より S = 4 m × 0.5/2.5 × log 2、U = 2√(Tv/π)
    inputs: {layers: [{d: 4, gamma: 14, gamma_sat: 14.8, e0: 1.5, Cc: 0.5, cv: 160}], hw: 0, dp: 10, drainage: one, t: 10}
    expect: {S: 240.82, Tv: 0.010000, U: 0.11284}
