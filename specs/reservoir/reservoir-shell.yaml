format: 1
method: reservoir-shell
title:
  en: A reservoir as a 3D shell, beside its frames
  ja: 配水池の三次元シェル解析とフレーム解析の比較
about:
  en: |
    The paper that proposes the spring Ku leaves its check by 3D finite elements undone. This method makes it. The tank is six flat plates on their centre planes, on the ground springs and under the seismic loads of reservoir-frame. The result is set beside frame A, which is the plain plane frame, and frame B, which has Ku along its top member.
  ja: |
    ばね Ku を提案した原論文は、三次元 FEM による検証を課題として残している。本計算では、配水池を中立面上の 6 枚の平板でモデル化し、reservoir-frame と同じ地盤ばねと地震時荷重を与えて解析する。その結果を、通常の二次元フレーム（フレーム A）、および頂版部に Ku を与えたフレーム（フレーム B）と比較する。

sources:
  paper:
    en: 榊 信昭・山崎 一義「配水池の二次元フレーム・ばねモデルの三次元効果の一手法」 (in Japanese; the copy consulted is undated)
    ja: 榊 信昭・山崎 一義「配水池の二次元フレーム・ばねモデルの三次元効果の一手法」（参照した複写に発行年の記載はない）

labels:
  left: {en: left wall, ja: 左側壁}
  right: {en: right wall, ja: 右側壁}
  side: {en: parallel wall, ja: 平行な側壁}
  base: {en: base slab, ja: 底版}
  top: {en: top slab, ja: 頂版}
  load: {en: earthquake, ja: 地震時}
  left_bottom: {en: "left wall, bottom", ja: 左側壁 下端}
  left_mid: {en: "left wall, mid-height", ja: 左側壁 中央}
  left_top: {en: "left wall, top", ja: 左側壁 上端}
  left_edge: {en: "left wall, vertical edge", ja: 左側壁 側端}
  right_bottom: {en: "right wall, bottom", ja: 右側壁 下端}
  right_mid: {en: "right wall, mid-height", ja: 右側壁 中央}
  right_top: {en: "right wall, top", ja: 右側壁 上端}
  right_edge: {en: "right wall, vertical edge", ja: 右側壁 側端}
  side_mid: {en: "parallel wall, mid-height", ja: 平行な側壁 中央}
  walls_peak: {en: "walls, greatest", ja: 側壁の最大値}
  base_peak: {en: "base slab, greatest", ja: 底版の最大値}
  top_peak: {en: "top slab, greatest", ja: 頂版の最大値}
  section: {en: Section, ja: 断面}
  safe: {en: safe, ja: 安全側}
  low: {en: TOO LOW, ja: 危険側（過小）}
  reversed: {en: WRONG SIGN, ja: 危険側（逆符号）}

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
    group: {en: Ground and foundation, ja: 地盤・基礎}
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
  kp_axial:
    unit: kN/m
    above: 0
    symbol: k_pv
    about: {en: Axial spring of one pile, ja: 杭 1 本の軸方向ばね}
  E:
    unit: kN/mm^2
    min: 1
    max: 100
    optional: true
    about: {en: "Young's modulus of the concrete, in place of Fc", ja: コンクリートのヤング係数（Fc に代える）}
  ksg1:
    unit: kN/m^3
    min: 0
    optional: true
    about: {en: Measured shear coefficient on the parallel walls, ja: 平行な側壁のせん断地盤反力係数（実測値）}
  kvg:
    unit: kN/m^3
    min: 0
    optional: true
    about: {en: Measured normal coefficient on the end wall, ja: 直交する側壁の地盤反力係数（実測値）}
  ksg2:
    unit: kN/m^3
    min: 0
    optional: true
    about: {en: Measured shear coefficient under the base, ja: 底版のせん断地盤反力係数（実測値）}
  kh:
    group: {en: Loads, ja: 荷重}
    default: 0.2
    min: 0
    max: 3
    about: {en: Horizontal seismic coefficient, ja: 設計水平震度}
  gamma_c:
    unit: kN/m^3
    default: 24.5
    above: 0
    max: 50
    about: {en: Unit weight of reinforced concrete, ja: 鉄筋コンクリートの単位体積重量}
  q_top:
    unit: kN/m^2
    default: 0
    min: 0
    about: {en: "Weight on the top slab, such as soil cover", ja: 頂版上の載荷重（土被り等）}
  p_top:
    unit: kN/m^2
    default: 10
    about:
      en: "Seismic wall pressure, upper edge"
      ja: 左側壁の地震時水平圧力、上端の値
  p_bottom:
    unit: kN/m^2
    default: p_top
    about: {en: "Seismic wall pressure, lower edge", ja: 左側壁の地震時水平圧力、下端の値}
  hp:
    unit: m
    default: hg
    min: 0
    about: {en: Height on which the pressure acts, ja: 水平圧力が作用する高さ}
  side_inertia:
    group: {en: Model, ja: モデル化}
    type: boolean
    default: false
    about: {en: Parallel walls' inertia, ja: 平行な側壁の慣性力}
  side_springs:
    type: boolean
    default: true
    about: {en: Soil on the parallel walls, ja: 平行な側壁の地盤ばね}

sections:
  - title: {en: The two frames, ja: フレーム解析}
    equations:
      # The study of length holds this value, and so keeps the piles at the same spacing.
      Le_case:
        eq: Le
        unit: m
        symbol: L_e0
        about: {en: Width for which the number of piles is given, ja: 杭本数を与えた奥行}
      piles:
        eq: max(round(n_pile*Le/Le_case), 1)
        symbol: n_p
        report: listing
        about: {en: "Number of piles, as given", ja: 杭本数（入力値）}
      frames:
        about: {en: The two frames, ja: フレーム解析}
        use: reservoir-frame
        report: appendix
        checks: false
        symbol: frame
        with:
          {Lx: Lx, Le: Le, Ht: Ht, hg: hg, tw: tw, ts: ts, tb: tb, Fc: Fc, E: E, nu: nu, N_side: N_side, N_base: N_base,
           alpha: alpha, shear_ratio: shear_ratio, ksg1: ksg1, kvg: kvg, ksg2: ksg2, foundation: foundation, n_pile: piles,
           kp: kp, kp_axial: kp_axial, kh: kh, gamma_c: gamma_c, q_top: q_top, p_top: p_top, p_bottom: p_bottom, hp: hp}

  - title: {en: Shell model, ja: シェルモデル}
    text:
      en: |
        The box and its loads are symmetric about the mid-section, so half of it is modelled. The plates are rigidly joined, with no rigid zones, and only the springs hold them. The dimensions, springs and loads are those of the frames, which the appendix derives. All loads act to the right, per area of centre plane.

        Two assumptions matter. By default the parallel walls have no inertia, as in the frames; in a 5 m × 5 m × 4 m tank it would raise the sway by 19 % and one corner moment by 28 %. By default the soil on those walls resists the movement; without it that tank sways 27 % more.
      ja: |
        構造と荷重は中央断面について対称であるから、1/2 モデルとする。各板は剛域を設けずに剛結し、ばねだけで支持する。寸法・ばね・荷重はフレームと同じであり、その算出は付録に示す。荷重は中立面の単位面積当たりの値とし、すべて右向きに作用させる。

        次の二つの仮定は結果への影響が大きい。平行な側壁の慣性力は、既定ではフレームと同様に考慮しない。5 m × 5 m × 4 m の池でこれを考慮すると、水平変位は 19 %、隅角部の曲げモーメントの一つは 28 % 増加する。平行な側壁の地盤ばねは、既定では考慮する。同じ池でこれを除くと、水平変位は 27 % 増加する。
    figures:
      tank:
        title: {en: The tank and the half that is modelled, ja: 配水池の形状とモデル化の範囲}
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
              - {rect: [[tw, 0], [Lx - tw, Le/2 - tw]], fill: hatch, label: {en: Model, ja: 解析範囲}}
              - {line: [[-Lx/10, 0], [1.1*Lx, 0]], style: centre, label: {en: Mid-section, ja: 中央断面}, side: below}
              - {dimension: [[0, -Le/2], [0, Le/2]], side: left, value: Le}
              - {dimension: [[Lx, 0], [Lx, b]], side: right, value: b}
          - title: {en: Springs and wall pressure at the mid-section, ja: 中央断面のばねと水平圧力}
            sketch:
              - {line: [[0, 0], [0, Hf], [Lf, Hf], [Lf, 0], [0, 0]], style: thick}
              - {spring: [[0, 0], [0, frames.zg]], side: right, when: frames.zg > 0}
              - {spring: [[Lf, 0], [Lf, frames.zg]], side: right, when: frames.zg > 0}
              - {spring: [[0, 0], [Lf, 0]], side: below}
              - {pressure: [[0, 0], [0, frames.zp]], side: left, value: [p_bottom, p_top], when: frames.zp > 0}
      mesh: {title: {en: Mesh of the half model, ja: 1/2 モデルの要素分割}, from: shell.model}
    equations:
      Lf:
        eq: frames.spring.Lf
        unit: m
        about: {en: Length between the centre planes, ja: 中立面間の長さ}
      Hf:
        eq: frames.Hf
        unit: m
        about: {en: Height between the centre planes, ja: 中立面間の高さ}
      b:
        eq: (Le - tw)/2
        unit: m
        about: {en: Half the width between the centre planes, ja: 中立面間の奥行の 1/2}
      size:
        eq: min(Hf, Lf, 2*b)/24
        unit: m
        overridable: true
        above: 0
        symbol: h_e
        about: {en: Size of the elements near edges, ja: 板の縁における要素寸法}
      k_side:
        eq: frames.spring.ksg1/shear_ratio
        unit: kN/m^3
        about: {en: Normal spring of a parallel wall, ja: 平行な側壁の法線方向ばね}
      k_under:
        cases:
          - {when: foundation == 'spread', eq: frames.spring.ksg2/shear_ratio}
          - {eq: piles*kp_axial/(Le*Lf)}
        unit: kN/m^3
        about: {en: Vertical spring of the base, ja: 底版の鉛直ばね}
      k_slide:
        cases:
          - {when: foundation == 'spread', eq: frames.spring.ksg2}
          - {eq: piles*kp/(Le*Lf)}
        unit: kN/m^3
        about: {en: Horizontal spring of the base, ja: 底版の水平ばね}
      f_top:
        eq: kh*(gamma_c*ts + q_top)
        unit: kN/m^2
        about: {en: Inertia of the top slab, ja: 頂版の慣性力}
      f_wall:
        eq: kh*gamma_c*tw
        unit: kN/m^2
        about: {en: Inertia of a wall, ja: 側壁の慣性力}
      f_base:
        eq: kh*gamma_c*tb
        unit: kN/m^2
        about: {en: Inertia of the base slab, ja: 底版の慣性力}
      # Every normal points inwards. The place v runs up each wall, and along the frame in each slab.
      plates:
        about: {en: Plates, ja: 板}
        rows:
          - {name: "'left'", ay: b, bz: Hf, t: tw, E: frames.spring.E, nu: nu}
          - {name: "'side'", y: b, ax: Lf, bz: Hf, t: tw, E: frames.spring.E, nu: nu}
          - {name: "'right'", x: Lf, y: b, ay: -b, bz: Hf, t: tw, E: frames.spring.E, nu: nu}
          - {name: "'base'", y: b, ay: -b, bx: Lf, t: tb, E: frames.spring.E, nu: nu}
          - {name: "'top'", z: Hf, ay: b, bx: Lf, t: ts, E: frames.spring.E, nu: nu}
      symmetry:
        about: {en: Symmetry at the mid-section, ja: 中央断面の対称条件}
        rows:
          - {plate: "'left'", u: 0, fix_y: true, fix_rx: true, fix_rz: true}
          - {plate: "'right'", u: b, fix_y: true, fix_rx: true, fix_rz: true}
          - {plate: "'base'", u: b, fix_y: true, fix_rx: true, fix_rz: true}
          - {plate: "'top'", u: 0, fix_y: true, fix_rx: true, fix_rz: true}
      springs:
        about: {en: Ground springs, ja: 地盤ばね}
        rows:
          - {plate: "'base'", k_normal: k_under, k_shear: k_slide}
          - {when: frames.zg > 0, plate: "'left'", k_normal: frames.spring.kvg, k_shear: shear_ratio*frames.spring.kvg, v_end: frames.zg}
          - {when: frames.zg > 0, plate: "'right'", k_normal: frames.spring.kvg, k_shear: shear_ratio*frames.spring.kvg, v_end: frames.zg}
          - {when: side_springs and frames.zg > 0, plate: "'side'", k_normal: k_side, k_shear: frames.spring.ksg1, v_end: frames.zg}
      loads:
        about: {en: Loads, ja: 荷重}
        rows:
          - {plate: "'left'", direction: "'x'", p: f_wall}
          - {plate: "'right'", direction: "'x'", p: f_wall}
          - {plate: "'base'", direction: "'x'", p: f_base}
          - {plate: "'top'", direction: "'x'", p: f_top}
          - {when: side_inertia, plate: "'side'", direction: "'x'", p: f_wall}
          - {when: frames.zp > 0, plate: "'left'", direction: "'x'", p: p_bottom, p_v: p_top, v_end: frames.zp}
      points:
        about: {en: Points to read, ja: 着目点}
        rows:
          - {name: "'left_top'", plate: "'left'", u: 0, v: Hf}
          - {name: "'left_mid'", plate: "'left'", u: 0, v: Hf/2}
          - {name: "'left_bottom'", plate: "'left'", u: 0, v: 0}
          - {name: "'left_edge'", plate: "'left'", u: b, v: Hf/2}
          - {name: "'right_top'", plate: "'right'", u: b, v: Hf}
          - {name: "'right_mid'", plate: "'right'", u: b, v: Hf/2}
          - {name: "'right_bottom'", plate: "'right'", u: b, v: 0}
          - {name: "'right_edge'", plate: "'right'", u: 0, v: Hf/2}
      cuts:
        about: {en: Cut to read, ja: 着目断面}
        rows: [{name: "'side_mid'", plate: "'side'", v: Hf/2}]

  - title: {en: Shell analysis, ja: シェル解析}
    text:
      en: >-
        A positive moment stretches the inner face. Mv is the moment in a wall's vertical span, or in a slab's span along the
        frame. Mu is the one across it, which no frame has. The contours show each plate from inside the tank, with its
        least and greatest value.
      ja: >-
        曲げモーメントは内側引張を正とする。Mv は側壁では鉛直方向、底版・頂版ではフレーム方向の曲げモーメントである。Mu はこれに直交する方向の値であり、フレームでは求まらない。コンター図は各板を池の内側から見たもので、最小値と最大値を併記する。
    equations:
      shell:
        about: {en: Half of the tank, ja: 1/2 モデルの解析}
        symbol: S
        use: flat-shell
        with: {plates: plates, supports: symmetry, springs: springs, loads: loads, points: points, cuts: cuts, size: size}
      P_total:
        eq: 2*sum(shell.totals.Fx)
        unit: kN
        about: {en: Load on the whole tank, ja: 構造全体の水平力}
      sway:
        eq: (shell.at.ux['left_top'] + shell.at.ux['right_top'])/2
        unit: mm
        symbol: u
        about: {en: Sway of the top slab at the mid-section, ja: 中央断面における頂版の水平変位}
      drift:
        eq: sway - (shell.at.ux['left_bottom'] + shell.at.ux['right_bottom'])/2
        unit: mm
        symbol: delta
        about: {en: "Drift, with the rocking", ja: 層間変位（ロッキングを含む）}
      V_mid:
        eq: 2*shell.across.V['side_mid']
        unit: kN
        about: {en: In-plane shear of both parallel walls at mid-height, ja: 平行な側壁 2 枚の面内せん断力（高さの中央）}
      V_peak:
        eq: 2*shell.peaks.Vv['side']
        unit: kN
        symbol: V_max
        about: {en: In-plane shear of both parallel walls at the worst level, ja: 平行な側壁 2 枚の面内せん断力（最大値）}
      M_left_top:
        eq: shell.at.Mv['left_top']
        unit: kN*m/m
        symbol: M_{L,top}
        report: listing
        about: {en: "Vertical moment, left wall, top", ja: 鉛直方向の曲げモーメント（左側壁 上端）}
      M_left_mid:
        eq: shell.at.Mv['left_mid']
        unit: kN*m/m
        symbol: M_{L,mid}
        report: listing
        about: {en: "Vertical moment, left wall, mid-height", ja: 鉛直方向の曲げモーメント（左側壁 中央）}
      M_left_bottom:
        eq: shell.at.Mv['left_bottom']
        unit: kN*m/m
        symbol: M_{L,bottom}
        report: listing
        about: {en: "Vertical moment, left wall, bottom", ja: 鉛直方向の曲げモーメント（左側壁 下端）}
      M_right_top:
        eq: shell.at.Mv['right_top']
        unit: kN*m/m
        symbol: M_{R,top}
        report: listing
        about: {en: "Vertical moment, right wall, top", ja: 鉛直方向の曲げモーメント（右側壁 上端）}
      M_right_mid:
        eq: shell.at.Mv['right_mid']
        unit: kN*m/m
        symbol: M_{R,mid}
        report: listing
        about: {en: "Vertical moment, right wall, mid-height", ja: 鉛直方向の曲げモーメント（右側壁 中央）}
      M_right_bottom:
        eq: shell.at.Mv['right_bottom']
        unit: kN*m/m
        symbol: M_{R,bottom}
        report: listing
        about: {en: "Vertical moment, right wall, bottom", ja: 鉛直方向の曲げモーメント（右側壁 下端）}
      Mh_left_mid:
        eq: shell.at.Mu['left_mid']
        unit: kN*m/m
        symbol: M_{h,L,mid}
        report: listing
        about: {en: "Horizontal moment, left wall, middle", ja: 水平方向の曲げモーメント（左側壁 中央）}
      Mh_left_edge:
        eq: shell.at.Mu['left_edge']
        unit: kN*m/m
        symbol: M_{h,L,edge}
        report: listing
        about: {en: "Horizontal moment, left wall, vertical edge", ja: 水平方向の曲げモーメント（左側壁 側端）}
      Mh_right_mid:
        eq: shell.at.Mu['right_mid']
        unit: kN*m/m
        symbol: M_{h,R,mid}
        report: listing
        about: {en: "Horizontal moment, right wall, middle", ja: 水平方向の曲げモーメント（右側壁 中央）}
      Mh_right_edge:
        eq: shell.at.Mu['right_edge']
        unit: kN*m/m
        symbol: M_{h,R,edge}
        report: listing
        about: {en: "Horizontal moment, right wall, vertical edge", ja: 水平方向の曲げモーメント（右側壁 側端）}
      peaks:
        about: {en: "Greatest moments of each plate, unsigned", ja: 板ごとの最大曲げモーメント（絶対値）}
        for: p in shell.peaks
        report: appendix
        columns:
          Mv: {eq: "max(shell.peaks.Mv_max[p], -shell.peaks.Mv_min[p])", unit: kN*m/m, about: {en: Greatest moment along the frame, ja: フレーム方向の最大値}}
          Mu: {eq: "max(shell.peaks.Mu_max[p], -shell.peaks.Mu_min[p])", unit: kN*m/m, about: {en: Greatest moment across the frame, ja: 直交方向の最大値}}
      M_wall:
        eq: max(peaks.Mv['left'], peaks.Mv['right'])
        unit: kN*m/m
        about: {en: Greatest vertical moment of the left and right walls, ja: 左右の側壁の鉛直方向の最大曲げモーメント}
      Mh_share:
        eq: max(peaks.Mu['left'], peaks.Mu['right'])/M_wall
        unit: "%"
        decimals: 0
        symbol: r_h
        about: {en: Greatest horizontal wall moment over the greatest vertical one, ja: 側壁の最大曲げモーメントの比（水平方向／鉛直方向）}
    figures:
      shape: {title: {en: Deformed shape, ja: 変形図}, from: shell.deformed_shape}
      along: {title: {en: Moments along the frame (vertical in the walls), ja: フレーム方向（側壁は鉛直方向）の曲げモーメント}, from: shell.moment_v}
      across: {title: {en: Moments across the frame (horizontal in the walls), ja: 直交方向（側壁は水平方向）の曲げモーメント}, from: shell.moment_u}

  - title: {en: The frames beside the shell, ja: フレームとシェルの比較}
    text:
      en: >-
        Frame A has no Ku, and frame B has. The walls' sections are at the mid-section, and the greatest values are
        unsigned. A frame counts as unsafe where it has the wrong sign, or falls short of the shell, by more than the
        mesh can explain: 3 % of the shell's value, and at least 1 % of the greatest wall moment.
      ja: >-
        フレーム A は Ku なし、フレーム B は Ku ありである。側壁の各断面は中央断面の値とし、最大値は絶対値で示す。フレームの値がシェルと逆符号の場合、またはシェルを下回る場合を危険側とする。ただし、要素分割による誤差の範囲（シェルの値の 3 %、または側壁の最大曲げモーメントの 1 %）の差は問わない。
    equations:
      sections:
        about: {en: Moments of the shell and of the frames' strips, ja: シェルとフレームの曲げモーメント}
        key: section
        report: listing
        rows:
          - {section: "'left_top'", S: M_left_top, A: "frames.without.at.M['left_top']", B: "frames.with_Ku.at.M['left_top']"}
          - {section: "'left_mid'", S: M_left_mid, A: "frames.without.at.M['left_mid']", B: "frames.with_Ku.at.M['left_mid']"}
          - {section: "'left_bottom'", S: M_left_bottom, A: "frames.without.at.M['left_bottom']", B: "frames.with_Ku.at.M['left_bottom']"}
          - {section: "'right_top'", S: M_right_top, A: "frames.without.at.M['right_top']", B: "frames.with_Ku.at.M['right_top']"}
          - {section: "'right_mid'", S: M_right_mid, A: "frames.without.at.M['right_mid']", B: "frames.with_Ku.at.M['right_mid']"}
          - {section: "'right_bottom'", S: M_right_bottom, A: "frames.without.at.M['right_bottom']", B: "frames.with_Ku.at.M['right_bottom']"}
          - section: "'walls_peak'"
            S: M_wall
            A: max(frames.peaks.M_A['left'], frames.peaks.M_A['right'])
            B: max(frames.peaks.M_B['left'], frames.peaks.M_B['right'])
          - {section: "'base_peak'", S: "peaks.Mv['base']", A: "frames.peaks.M_A['base']", B: "frames.peaks.M_B['base']"}
          - {section: "'top_peak'", S: "peaks.Mv['top']", A: "frames.peaks.M_A['top']", B: "frames.peaks.M_B['top']"}
      finding:
        args: {M: kN*m/m, S: kN*m/m}
        symbol: J
        cases:
          - {when: "abs(S) - M*sign(S) <= max(0.03*abs(S), 0.01*M_wall)", eq: "'safe'"}
          - {when: M*S < 0, eq: "'reversed'"}
          - {eq: "'low'"}
        report: appendix
        about: {en: Finding on a frame's moment M beside the shell's S, ja: シェルの値 S に対するフレームの値 M の判定}
      compared:
        about: {en: "Moments, section by section", ja: 断面ごとの曲げモーメントの比較}
        for: s in sections
        report: appendix
        columns:
          M_S: {eq: "sections.S[s]", unit: kN*m/m, decimals: 2, about: {en: Shell, ja: シェル}}
          M_A: {eq: "sections.A[s]/frames.Lea", unit: kN*m/m, decimals: 2, about: {en: Without Ku, ja: Ku なし}}
          r_A: {eq: M_A/M_S, decimals: 2, about: &ratio {en: Ratio, ja: 比}}
          finding_A: {eq: "finding(M_A, M_S)", symbol: J_A, about: {en: Frame A is, ja: A の判定}}
          M_B: {eq: "sections.B[s]/frames.Lea", unit: kN*m/m, decimals: 2, about: {en: With Ku, ja: Ku あり}}
          r_B: {eq: M_B/M_S, decimals: 2, about: *ratio}
          finding_B: {eq: "finding(M_B, M_S)", symbol: J_B, about: {en: Frame B is, ja: B の判定}}
      sway_ratio_without:
        eq: frames.sway_without/sway
        decimals: 2
        symbol: r_uA
        report: body
        about: {en: "Sway without Ku, over the shell's", ja: 水平変位のシェルに対する比（Ku なし）}
      sway_ratio_with:
        eq: frames.sway_with/sway
        decimals: 2
        symbol: r_uB
        about: {en: "Sway with Ku, over the shell's", ja: 水平変位のシェルに対する比（Ku あり）}
      shear_ratio_with:
        eq: abs(frames.V_plane)/V_peak
        decimals: 2
        symbol: r_V
        about: {en: "In-plane shear from Ku, over the shell's greatest", ja: Ku から求めた面内せん断力のシェルに対する比}
    tables:
      moments:
        title: {en: "Moments, section by section", ja: 断面ごとの曲げモーメントの比較}
        show: [compared]
      movements:
        title: {en: Sway and drift, ja: 水平変位と層間変位}
        show: [sway, frames.sway_without, frames.sway_with, drift, frames.drift_without, frames.drift_with]

  - title: {en: Effect of the tank's length, ja: 奥行による変化}
    text:
      en: >-
        The tank is solved again at other values of Le, on a coarser mesh. Any piles keep their spacing, and the other
        inputs stay as given. Below 1, a frame is on the unsafe side.
      ja: >-
        奥行 Le だけを変え、粗い要素分割で解析し直した結果を示す。杭基礎では杭本数を奥行に比例させ、その他の入力値は変えていない。比が 1 を下回る範囲では、フレームは危険側である。
    figures:
      moment_by_length:
        title: {en: Greatest wall moment, ja: 側壁の最大曲げモーメント}
        vary: &lengths Le in min(Le, Ht)..max(Le, 20*Ht)
        at: &coarse {size: "min(Hf, Lf)/16", Le_case: Le}
        points: 7
        log: x
        x: Le
        y:
          - {eq: "compared.r_A['walls_peak']", label: &A {en: Without Ku, ja: Ku なし}, symbol: r_A, style: marked}
          - {eq: "compared.r_B['walls_peak']", label: &B {en: With Ku, ja: Ku あり}, symbol: r_B, style: marked}
          - {eq: M_wall/M_wall, label: &S {en: Shell, ja: シェル}, style: dashed}
        y_label: &over {en: Frame over shell, ja: シェルに対する比}
      sway_by_length:
        title: {en: Sway, ja: 水平変位}
        vary: *lengths
        at: *coarse
        points: 7
        log: x
        x: Le
        y:
          - {eq: sway_ratio_without, label: *A, style: marked}
          - {eq: sway_ratio_with, label: *B, style: marked}
          - {eq: sway/sway, label: *S, style: dashed}
        y_label: *over

results:
  [sway, drift, M_left_top, M_left_mid, M_left_bottom, M_right_top, M_right_mid, M_right_bottom, Mh_left_mid, Mh_left_edge,
   Mh_right_mid, Mh_right_edge, V_mid, Mh_share, P_total, compared]

requires:
  loaded:
    that: kh > 0 or (frames.zp > 0 and (p_top != 0 or p_bottom != 0))
    about: {en: There is a load to compare the models under, ja: 荷重が作用していること}

warnings:
  placeholder_pressure:
    when: hp > 0
    that: given(p_top)
    about:
      en: The wall pressure is a placeholder, and every force and sway rests on it. Give the site's seismic pressure as p_top.
      ja: 側壁の水平圧力は仮の値であり、断面力と変位はすべてこれに基づく。当該地点の地震時土圧を p_top に入力すること。
  moments_without:
    for: s in compared
    that: compared.finding_A[s] == 'safe'
    about: {en: The frame without Ku is on the unsafe side in bending., ja: Ku なしのフレームは、曲げモーメントが危険側となる断面がある。}
  moments_with:
    for: s in compared
    that: compared.finding_B[s] == 'safe'
    about: {en: The frame with Ku is on the unsafe side in bending., ja: Ku ありのフレームは、曲げモーメントが危険側となる断面がある。}
  sway_without:
    that: sway_ratio_without >= 0.97
    about: {en: The frame without Ku underrates the sway., ja: Ku なしのフレームは水平変位を過小に評価する。}
  sway_with:
    that: sway_ratio_with >= 0.97
    about: {en: The frame with Ku underrates the sway., ja: Ku ありのフレームは水平変位を過小に評価する。}
  shear_with:
    that: shear_ratio_with >= 0.97
    about: {en: The force in Ku underrates the in-plane shear of the parallel walls., ja: Ku に生じる力は、平行な側壁の面内せん断力を過小に評価する。}

not_covered:
  - en: Inner walls, columns and openings
    ja: 隔壁、柱、開口
  - en: The pressure beside the outer half of each slab
    ja: 底版・頂版の軸線より外側に作用する水平圧力
  - en: Uplift of the base and separation of the soil
    ja: 底版の浮上りと地盤の剥離

examples:
  paper:
    about: {en: "The paper's tank, under the default loads", ja: 原論文の配水池に既定値の荷重を与えた例}
    source: &opensees
      en: OpenSees 3.7.1 (ShellMITC4), extrapolated from two fine meshes
      ja: OpenSees 3.7.1（ShellMITC4）の 2 種類の細かい要素分割から外挿した値
    inputs: {Lx: 5, Le: 5, Ht: 4, tw: 0.3, ts: 0.25, tb: 0.4, Fc: 24, N_side: 10, N_base: 25}
    tolerance: 1%
    expect:
      {P_total: 293.86, sway: 0.2381, drift: 0.0664, M_left_bottom: -4.318, M_left_mid: 3.026, M_left_top: -1.950,
       M_right_bottom: -2.275, M_right_mid: 1.691, M_right_top: -1.187, Mh_left_mid: 2.093, Mh_left_edge: -2.982,
       Mh_right_mid: 1.106, Mh_right_edge: -1.554, V_mid: 15.8}
  piles:
    about: {en: A partly buried tank on 12 piles, ja: 杭 12 本で支持された半地下式の配水池}
    source: {en: "OpenSees (ShellMITC4), on elements of Ht/32", ja: 要素寸法を Ht/32 とした OpenSees（ShellMITC4）のモデル}
    inputs:
      {Lx: 12, Le: 8, Ht: 5, hg: 4.2, tw: 0.4, ts: 0.3, tb: 0.5, Fc: 30, N_side: 6, foundation: pile, n_pile: 12,
       kp: 45000, kp_axial: 300000, kh: 0.3, p_top: 5, p_bottom: 25}
    tolerance: 1.5%
    expect: {sway: 0.8137, drift: 0.06433, M_left_bottom: -9.595, M_left_mid: 7.227, M_right_bottom: -8.550, M_right_mid: 6.477}
