format: 1
method: reservoir-frame
title:
  en: A reservoir's frame with and without the spring Ku
  ja: ばね Ku の有無による配水池フレームの比較
about:
  en: |
    The centre-line box of a reservoir, on ground springs, is solved under seismic inertia and a lateral wall pressure. Frame A is the plain plane frame. Frame B adds the spring Ku along its top member, which stands for the parallel walls and the top slab. The paper stops at Ku, and has no figures for these frames.

    Neither frame is a 3D analysis. Compared with a 3D shell (reservoir-shell), frame B underrates the sway, because Ku counts the ground a second time, and can underrate the moments, the base slab's above all. Frame A can be too low at single sections. Both miss the horizontal moments of the walls.
  ja: |
    地盤ばねで支持した配水池の軸線フレームを、地震時の慣性力と側壁に作用する水平圧力に対して解析する。フレーム A は通常の二次元フレームである。フレーム B には、平行な側壁等と頂版を表すばね Ku を頂版部に加える。原論文は Ku の算出までを扱っており、フレームの計算例はない。

    どちらも三次元解析ではない。三次元シェル解析（reservoir-shell）と比べると、フレーム B は地盤を二重に見込むため水平変位を過小に評価し、曲げモーメント（特に底版）も過小となることがある。フレーム A も、一部の断面では危険側となることがある。側壁の水平方向の曲げモーメントは、どちらのフレームでも求まらない。

sources:
  paper:
    en: 榊 信昭・山崎 一義「配水池の二次元フレーム・ばねモデルの三次元効果の一手法」 (in Japanese; the copy consulted is undated)
    ja: 榊 信昭・山崎 一義「配水池の二次元フレーム・ばねモデルの三次元効果の一手法」（参照した複写に発行年の記載はない）

labels:
  left: {en: left wall, ja: 左側壁}
  right: {en: right wall, ja: 右側壁}
  base: {en: base slab, ja: 底版}
  top: {en: top slab, ja: 頂版}
  seismic: {en: earthquake, ja: 地震時}
  left_bottom: {en: "left wall, bottom", ja: 左側壁 下端}
  left_mid: {en: "left wall, mid-height", ja: 左側壁 中央}
  left_span: {en: "left wall, span", ja: 左側壁 径間部}
  left_top: {en: "left wall, top", ja: 左側壁 上端}
  right_bottom: {en: "right wall, bottom", ja: 右側壁 下端}
  right_mid: {en: "right wall, mid-height", ja: 右側壁 中央}
  right_span: {en: "right wall, span", ja: 右側壁 径間部}
  right_top: {en: "right wall, top", ja: 右側壁 上端}
  section: {en: Section, ja: 断面}
  member: {en: Member, ja: 部材}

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
  kp_axial:
    unit: kN/m
    above: 0
    optional: true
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
  wall_model:
    group: {en: Analysis, ja: モデル化と照査}
    choices:
      centre_line: {en: centre-line height, ja: 軸線間}
      full_height: {en: full height, ja: 全高}
    default: centre_line
    about: {en: Model of the walls, ja: 側壁のモデル化範囲}
  tau_a:
    unit: N/mm^2
    above: 0
    optional: true
    about: {en: Allowable in-plane shear stress, ja: 許容面内せん断応力度}

sections:
  - title: {en: The tank and its spring, ja: 配水池の形状とばね}
    figures:
      tank:
        title: {en: "The tank, and its frame with the springs and the wall pressure", ja: 配水池の形状とフレームのばね・水平圧力}
        panels:
          - title: {en: Section, ja: 断面図}
            sketch:
              - {rect: [[0, 0], [Lx, Ht]], fill: concrete}
              - {rect: [[tw, tb], [Lx - tw, Ht - ts]], fill: void}
              - {force: [0.9*Lx, 0.5*Ht], direction: right, value: kh, when: kh > 0}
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
                    rect: [[tw/2, "walls.offset[i] - walls.t[i]/2"], ["tw/2 + spring.Lw[i]", "walls.offset[i] + walls.t[i]/2"]]
                    fill: concrete
              - {rect: [[0, strip_offset - Lea/2], [Lx, strip_offset + Lea/2]], fill: hatch, label: {en: Frame, ja: フレーム}}
              - {dimension: [[0, -Le/2], [0, Le/2]], side: left, value: Le}
              - {dimension: [[Lx, strip_offset - Lea/2], [Lx, strip_offset + Lea/2]], side: right, value: Lea}
          - title: {en: Frame, ja: フレームモデル}
            sketch:
              - {line: [[0, 0], [0, Hf], [spring.Lf, Hf], [spring.Lf, 0], [0, 0]], style: thick}
              - {spring: [[0, Hf], [spring.Lf, Hf]], side: above, style: shear, count: 3, label: {en: "Ku, in frame B only", ja: Ku（フレーム B のみ）}}
              - {spring: [[0, 0], [0, zg]], side: right, when: zg > 0}
              - {spring: [[spring.Lf, 0], [spring.Lf, zg]], side: right, when: zg > 0}
              - {spring: [[0, 0], [spring.Lf, 0]], side: below, when: k_base > 0}
              - {support: [[0, 0], [spring.Lf, 0]], style: roller, count: 2, when: k_base == 0}
              - when: zp > 0 and wall_model == 'centre_line'
                pressure: [[0, zp], [0, 0]]
                side: left
                value: [p_top, p_bottom]
              - when: hp > 0 and wall_model == 'full_height'
                pressure: [[0, hp - tb/2], [0, -tb/2]]
                side: left
                value: [p_top, p_bottom]
    equations:
      spring:
        about: {en: The spring Ku, ja: 頂版部のばね Ku}
        use: reservoir-3d-spring
        report: needed
        with:
          {Lx: Lx, Le: Le, Ht: Ht, hg: hg, Lea: Lea, strip_offset: strip_offset, tw: tw, ts: ts, tb: tb, walls: walls,
           rigid_slab: rigid_slab, Fc: Fc, E: E, nu: nu, N_side: N_side, N_base: N_base, alpha: alpha,
           shear_ratio: shear_ratio, ksg1: ksg1, kvg: kvg, ksg2: ksg2, foundation: foundation, n_pile: n_pile, kp: kp}
      Ku:
        eq: spring.Ku
        unit: kN/m/m
        overridable: true
        min: 0
        about: {en: Distributed spring along the top member, ja: フレームの頂版部に与える分布せん断ばね}

  - title: {en: Ground springs of the frame, ja: フレームの地盤ばね}
    text:
      en: >-
        The springs pull as well as push. Piles are spread evenly along the base; unless their axial spring is given, they
        hold its corners vertically. On the centre-line height, a ground surface within a slab is moved to the end of the
        wall, so the results jump as hg passes tb or Ht − ts. On the full height they do not.
      ja: >-
        地盤ばねは引張にも抵抗するものとする。杭は底版に一様に分布させ、軸方向ばねを与えない場合は底版の両端を鉛直方向に固定する。軸線間のモデルでは、版厚の範囲にある地表面を側壁の端に丸めるため、hg が tb または Ht − ts を越えるところで結果が不連続になる。全高のモデルでは連続する。
    equations:
      Hf:
        eq: Ht - tb/2 - ts/2
        unit: m
        about: {en: Height of the frame, ja: フレームの高さ}
      zg:
        cases:
          - {when: wall_model == 'full_height', eq: "min(max(hg - tb/2, 0), Hf)"}
          - {when: hg >= Ht - ts, eq: Hf}
          - {when: hg <= tb, eq: 0}
          - {eq: hg - tb/2}
        unit: m
        about: {en: Height of the frame that has wall springs, ja: 側壁の地盤ばねを与える高さ}
      k_wall:
        cases:
          - {when: zg == 0, eq: 0}
          - {eq: spring.kvg*Lea}
        unit: kN/m/m
        symbol: k_wn
        about: {en: Spring across a wall, ja: 側壁の法線方向ばね}
      k_wall_shear:
        eq: shear_ratio*k_wall
        unit: kN/m/m
        symbol: k_ws
        about: {en: Spring along a wall, ja: 側壁のせん断ばね}
      k_base_shear:
        cases:
          - {when: foundation == 'spread', eq: spring.ksg2*Lea}
          - {eq: spring.Kp*Lea/(Le*spring.Lf)}
        unit: kN/m/m
        symbol: k_bs
        about: {en: Horizontal spring of the base, ja: 底版の水平ばね}
      k_base:
        cases:
          - {when: foundation == 'spread', eq: k_base_shear/shear_ratio}
          - {when: given(kp_axial), eq: n_pile*kp_axial*Lea/(Le*spring.Lf)}
          - {eq: 0}
        unit: kN/m/m
        overridable: true
        above: 0
        symbol: k_bn
        about: {en: Vertical spring of the base, ja: 底版の鉛直ばね}

  - title: {en: Seismic loads, ja: 地震時荷重}
    text:
      en: >-
        All loads act to the right. On the centre-line height, the pressure beside the outer half of each slab is left out.
        On the full height it acts on the corners.
      ja: >-
        荷重はすべて右向きに作用させる。軸線間のモデルでは、底版・頂版の軸線より外側に作用する圧力を含まない。全高のモデルでは、これを隅角部の節点荷重とする。
    equations:
      w_top:
        eq: kh*(gamma_c*ts + q_top)*Lea
        unit: kN/m
        about: {en: Inertia of the top slab, ja: 頂版の慣性力}
      w_wall:
        eq: kh*gamma_c*tw*Lea
        unit: kN/m
        about: {en: Inertia of a wall, ja: 側壁の慣性力}
      w_base:
        eq: kh*gamma_c*tb*Lea
        unit: kN/m
        about: {en: Inertia of the base slab, ja: 底版の慣性力}
      zp:
        eq: min(max(hp - tb/2, 0), Hf)
        unit: m
        about: {en: Height of the frame under the pressure, ja: フレーム上で水平圧力が作用する高さ}
      w_p:
        args: {z: m}
        cases:
          - {when: wall_model == 'full_height', eq: (p_bottom + (p_top - p_bottom)*(z + tb/2)/hp)*Lea}
          - {eq: (p_bottom + (p_top - p_bottom)*z/zp)*Lea}
        unit: kN/m
        report: appendix
        about: {en: Load of the pressure at the height z, ja: 高さ z における水平圧力による荷重}
      thrust_left_out:
        cases:
          - {when: wall_model == 'full_height', eq: 0}
          - {when: hp == 0, eq: 0}
          - {eq: 1 - zp/hp}
        unit: "%"
        decimals: 1
        symbol: r_p
        about: {en: Share of the pressure's thrust that the model leaves out, ja: モデルに含まれない水平圧力の割合}
      P_top:
        eq: w_top*spring.Lf
        unit: kN
        about: {en: Load on the top slab, ja: 頂版に作用する水平力}
      P:
        eq: P_top + w_base*spring.Lf + 2*w_wall*Hf + (p_top + p_bottom)/2*hp*Lea*(1 - thrust_left_out)
        unit: kN
        about: {en: Whole load on the frame, ja: フレームに作用する全水平力}

  - title: {en: Analysis of the two frames, ja: フレーム解析}
    text:
      en: A positive moment stretches the inner face. A partly buried wall is divided at the ground surface.
      ja: 曲げモーメントは内側引張を正とする。一部だけが地盤に接する側壁は、地表面で分割する。
    equations:
      A:
        args: {t: m}
        eq: Lea*t
        report: appendix
        unit: m^2
        about: {en: Area of a member of thickness t, ja: 厚さ t の部材の断面積}
      I:
        args: {t: m}
        eq: Lea*t^3/12
        report: appendix
        unit: m^4
        about: {en: Second moment of area of a member of thickness t, ja: 厚さ t の部材の断面二次モーメント}
      # The joint stays out of the slabs, because a very short member would spoil the solution by rounding.
      z1:
        cases:
          - when: zg == Hf or zg == 0
            eq: Hf
            guard: true
            about: {en: The ground surface does not divide the wall., ja: 側壁は地表面で分割されない。}
          - {eq: "min(max(zg, tb/2), Hf - ts/2)"}
        unit: m
        report: appendix
        about: {en: Length of a wall's lowest member, ja: 側壁の最下部材の長さ}
      c1:
        eq: min(zg/z1, 1)
        report: appendix
        about: {en: Share of that member which is in the soil, ja: 最下部材のうち地盤に接する割合}
      c2:
        eq: max(zg - z1, 0)/(Hf - z1)
        report: appendix
        about: {en: Share of the upper member which is in the soil, ja: 上部材のうち地盤に接する割合}
      joints:
        about: {en: Joints, ja: 節点}
        report: appendix
        rows:
          - {x: 0, y: 0}
          - {x: spring.Lf, y: 0}
          - {x: 0, y: z1}
          - {x: spring.Lf, y: z1}
          - {when: z1 < Hf, x: 0, y: Hf}
          - {when: z1 < Hf, x: spring.Lf, y: Hf}
      n:
        eq: count(joints)
        about: {en: Number of joints; the last two are at the top, ja: 節点数（最後の 2 節点が頂版の両端）}
      lower:
        about: {en: Walls and base, ja: 側壁と底版の部材}
        rows:
          - {group: "'left'", start: 1, end: 3, E: spring.E, A: A(tw), I: I(tw), k_along: c1*k_wall_shear, k_across: c1*k_wall}
          - {group: "'right'", start: 4, end: 2, E: spring.E, A: A(tw), I: I(tw), k_along: c1*k_wall_shear, k_across: c1*k_wall}
          - {group: "'base'", start: 2, end: 1, E: spring.E, A: A(tb), I: I(tb), k_along: k_base_shear, k_across: k_base}
          - {when: z1 < Hf, group: "'left'", start: 3, end: 5, E: spring.E, A: A(tw), I: I(tw),
             k_along: c2*k_wall_shear, k_across: c2*k_wall}
          - {when: z1 < Hf, group: "'right'", start: 6, end: 4, E: spring.E, A: A(tw), I: I(tw),
             k_along: c2*k_wall_shear, k_across: c2*k_wall}
      members_without:
        about: {en: Members of frame A, ja: フレーム A の部材}
        rows: [lower, {group: "'top'", start: n - 1, end: n, E: spring.E, A: A(ts), I: I(ts)}]
      members_with:
        about: {en: Members of frame B, ja: フレーム B の部材}
        rows: [lower, {group: "'top'", start: n - 1, end: n, E: spring.E, A: A(ts), I: I(ts), k_along: Ku}]
      supports:
        about: {en: Supports, ja: 支点}
        rows:
          - {for: i in 1..2, when: foundation == 'pile' and k_base == 0, joint: i, fix_y: true}
      loads:
        about: {en: Loads on the members, ja: 部材荷重}
        rows:
          - {case: "'seismic'", group: "'left'", direction: "'x'", w: w_wall}
          - {case: "'seismic'", group: "'right'", direction: "'x'", w: w_wall}
          - {case: "'seismic'", group: "'base'", direction: "'x'", w: w_base}
          - {case: "'seismic'", group: "'top'", direction: "'x'", w: w_top}
          - {when: zp > 0, case: "'seismic'", member: 1, direction: "'x'", w: w_p(0), w_end: "w_p(min(zp, z1))",
             s_end: "min(zp, z1)"}
          - {when: zp > z1, case: "'seismic'", member: 4, direction: "'x'", w: w_p(z1), w_end: w_p(zp), s_end: zp - z1}
      corner_loads:
        about: {en: Pressure outside the centre lines, ja: 軸線より外側の水平圧力}
        rows:
          - when: wall_model == 'full_height' and hp > 0
            case: "'seismic'"
            joint: 1
            Fx: integral(w_p(z) for z in -tb/2..min(hp - tb/2, 0))
            M: -integral(z*w_p(z) for z in -tb/2..min(hp - tb/2, 0))
          - when: wall_model == 'full_height' and hp > Ht - ts/2
            case: "'seismic'"
            joint: n - 1
            Fx: integral(w_p(z) for z in Hf..hp - tb/2)
            M: -integral((z - Hf)*w_p(z) for z in Hf..hp - tb/2)
      points:
        about: {en: Sections of the walls, ja: 側壁の着目断面}
        report: listing
        rows:
          - {name: "'left_bottom'", group: "'left'", x: 0, y: 0}
          - {name: "'left_mid'", group: "'left'", x: 0, y: Hf/2}
          - {name: "'left_top'", group: "'left'", x: 0, y: Hf}
          - {name: "'right_bottom'", group: "'right'", x: spring.Lf, y: 0}
          - {name: "'right_mid'", group: "'right'", x: spring.Lf, y: Hf/2}
          - {name: "'right_top'", group: "'right'", x: spring.Lf, y: Hf}
      without:
        about: {en: "Frame A, without Ku", ja: フレーム A（Ku なし）}
        symbol: A
        use: plane-frame
        with:
          {joints: joints, members: members_without, supports: supports, member_loads: loads, joint_loads: corner_loads,
           points: points}
      with_Ku:
        about: {en: "Frame B, with Ku", ja: フレーム B（Ku あり）}
        symbol: B
        use: plane-frame
        with:
          {joints: joints, members: members_with, supports: supports, member_loads: loads, joint_loads: corner_loads,
           points: points}
    figures:
      model:
        title: {en: Model and loads, ja: 解析モデルと荷重}
        panels: [{from: without.model}, {from: without.load_diagram}]
      shapes:
        title: {en: Deformed shape, ja: 変形図}
        panels:
          - {title: &A {en: Without Ku, ja: Ku なし}, from: without.deformed_shape}
          - {title: &B {en: With Ku, ja: Ku あり}, from: with_Ku.deformed_shape}
      moments:
        title: {en: "Bending moment, on the tension side and at one scale", ja: 曲げモーメント図（引張側に同じ縮尺で描く）}
        panels: [{title: *A, from: without.moment_diagram}, {title: *B, from: with_Ku.moment_diagram}]
      shears:
        title: {en: "Shear force, at one scale", ja: せん断力図（同じ縮尺で描く）}
        panels: [{title: *A, from: without.shear_diagram}, {title: *B, from: with_Ku.shear_diagram}]

  - title: {en: The two frames compared, ja: ばね Ku の有無による比較}
    text:
      fill:
        en: >-
          Ku changes the drift from {drift_without} to {drift_with}. It does not lower every moment. The span moment of a wall
          is its greatest moment that stretches the inner face.
        ja: >-
          Ku を与えると、層間変位は {drift_without} から {drift_with} に変わる。曲げモーメントは、すべての断面で減少するわけではない。径間部の曲げモーメントは、その側壁に生じる内側引張の最大値とする。
    equations:
      sway_without:
        eq: (without.at.ux['left_top'] + without.at.ux['right_top'])/2
        unit: mm
        symbol: u_A
        about: {en: Sway of the top slab without Ku, ja: 頂版の水平変位（Ku なし）}
      sway_with:
        eq: (with_Ku.at.ux['left_top'] + with_Ku.at.ux['right_top'])/2
        unit: mm
        symbol: u_B
        about: {en: Sway of the top slab with Ku (underrated), ja: 頂版の水平変位（Ku あり、過小評価となる）}
      drift_without:
        eq: sway_without - (without.at.ux['left_bottom'] + without.at.ux['right_bottom'])/2
        unit: mm
        symbol: delta_A
        about: {en: Drift without Ku, ja: 層間変位（Ku なし）}
      drift_with:
        eq: sway_with - (with_Ku.at.ux['left_bottom'] + with_Ku.at.ux['right_bottom'])/2
        unit: mm
        symbol: delta_B
        about: {en: Drift with Ku, ja: 層間変位（Ku あり）}
      M_without:
        eq: without.M
        unit: kN*m
        symbol: M_{A,max}
        about: {en: Greatest moment without Ku, ja: 最大曲げモーメント（Ku なし）}
      M_with:
        eq: with_Ku.M
        unit: kN*m
        symbol: M_{B,max}
        about: {en: Greatest moment with Ku, ja: 最大曲げモーメント（Ku あり）}
      # These stand in the order in which the groups first appear among the members, as the kernel's rows do.
      parts:
        about: {en: Members, ja: 部材}
        key: member
        report: listing
        rows: [{member: "'left'"}, {member: "'right'"}, {member: "'base'"}, {member: "'top'"}]
      peaks:
        about: {en: "Greatest forces by member, unsigned", ja: 部材ごとの最大断面力（絶対値）}
        for: g in parts
        columns:
          M_A: {eq: "without.groups.M[g]", symbol: "M_{A,peak}", decimals: 2, about: {en: Moment without Ku, ja: 曲げ（Ku なし）}}
          M_B: {eq: "with_Ku.groups.M[g]", symbol: "M_{B,peak}", decimals: 2, about: {en: Moment with Ku, ja: 曲げ（Ku あり）}}
          V_A: {eq: "without.groups.V[g]", decimals: 2, about: {en: Shear without Ku, ja: せん断（Ku なし）}}
          V_B: {eq: "with_Ku.groups.V[g]", decimals: 2, about: {en: Shear with Ku, ja: せん断（Ku あり）}}
      spans:
        about: {en: Span moments and spring forces by member, ja: 部材ごとの径間部の曲げモーメントとばね反力}
        for: g in parts
        report: appendix
        columns:
          M_A: {eq: "without.groups.M_max[g]", symbol: "M_{A,span}", about: *A}
          M_B: {eq: "with_Ku.groups.M_max[g]", symbol: "M_{B,span}", about: *B}
          S: {eq: "with_Ku.groups.spring_x[g]", about: {en: Spring force in frame B, ja: ばね反力（Ku あり）}}
      sections:
        about: {en: Moments at the sections, ja: 各断面の曲げモーメント}
        key: section
        report: listing
        rows:
          - {section: "'left_top'", M_A: "without.at.M['left_top']", M_B: "with_Ku.at.M['left_top']"}
          - {section: "'left_span'", M_A: "spans.M_A['left']", M_B: "spans.M_B['left']"}
          - {section: "'left_bottom'", M_A: "without.at.M['left_bottom']", M_B: "with_Ku.at.M['left_bottom']"}
          - {section: "'right_top'", M_A: "without.at.M['right_top']", M_B: "with_Ku.at.M['right_top']"}
          - {section: "'right_span'", M_A: "spans.M_A['right']", M_B: "spans.M_B['right']"}
          - {section: "'right_bottom'", M_A: "without.at.M['right_bottom']", M_B: "with_Ku.at.M['right_bottom']"}
      compared:
        about: {en: "Moments of the walls, section by section", ja: 側壁の断面ごとの曲げモーメント}
        for: s in sections
        columns:
          M_A: {eq: "sections.M_A[s]", symbol: M_A, decimals: 2, about: *A}
          M_B: {eq: "sections.M_B[s]", symbol: M_B, decimals: 2, about: *B}
          rise:
            eq: if(M_A == 0, 0, abs(M_B/M_A) - 1)
            unit: "%"
            decimals: 0
            symbol: Delta
            about: {en: Rise in magnitude, ja: 絶対値の増加率}
      span_rise:
        eq: compared.rise['left_span']
        unit: "%"
        decimals: 0
        symbol: Delta_span
        about: {en: Rise of the left wall's span moment with Ku, ja: Ku による左側壁径間部の曲げモーメントの増加率}

  - title: {en: In-plane shear of walls and slab, ja: 側壁等と頂版の面内せん断}
    text:
      en: >-
        The strip is the share Lea/Le of the tank, so the force in its spring is scaled to the whole width. The slab passes
        it to the two sides in proportion to their stiffness. The stresses are means over the sections.
      ja: >-
        フレームは構造全体の Lea/Le を分担するので、ばねの力を全幅に換算する。頂版はこの力を両側の剛性に比例して伝える。応力度は断面の平均値である。
    equations:
      F_Ku:
        eq: -spans.S['top']
        unit: kN
        symbol: F_u
        about: {en: "Force in Ku, along the top member", ja: 頂版部のばね Ku に生じる力}
      V_plane:
        eq: F_Ku*Le/Lea
        unit: kN
        symbol: V_p
        about: {en: In-plane shear of the whole tank, ja: 構造全体の面内せん断力}
      Aw:
        cases:
          - {when: given(walls), eq: 2*spring.Lf*tw + sum(spring.Lw*walls.t)}
          - {eq: 2*spring.Lf*tw}
        unit: m^2
        about: {en: Section of the parallel walls, ja: 側壁等の断面積の合計}
      tau_wall:
        eq: abs(V_plane)/Aw
        unit: N/mm^2
        about: {en: In-plane shear stress of the parallel walls, ja: 側壁等の面内せん断応力度}
      tau_slab:
        eq: max(spring.Ls1, spring.Ls2)/(spring.Ls1 + spring.Ls2)*abs(V_plane)/(spring.Lf*ts)
        unit: N/mm^2
        about: {en: "In-plane shear stress of the top slab, on its stiffer side", ja: 頂版の面内せん断応力度（剛性の大きい側）}

results:
  [Ku, sway_without, sway_with, M_without, M_with, span_rise, F_Ku, V_plane, tau_wall, tau_slab, thrust_left_out,
   compared, peaks]

requires:
  pressure_on_wall:
    that: hp <= Ht
    about: {en: The pressure reaches no higher than the tank, ja: 水平圧力の作用高さが構造の高さ以下であること}

checks:
  wall_shear:
    when: given(tau_a)
    that: tau_wall <= tau_a
    about: {en: In-plane shear of the parallel walls, ja: 側壁等の面内せん断}
  slab_shear:
    when: given(tau_a)
    that: tau_slab <= tau_a
    about: {en: In-plane shear of the top slab, ja: 頂版の面内せん断}

warnings:
  placeholder_pressure:
    when: hp > 0
    that: given(p_top)
    about:
      en: The wall pressure is a placeholder, and every force and sway rests on it. Give the site's seismic pressure as p_top.
      ja: 側壁の水平圧力は仮の値であり、断面力と変位はすべてこれに基づく。当該地点の地震時土圧を p_top に入力すること。
  leans_back:
    that: drift_with*sign(P) >= 0
    about:
      en: With Ku the frame leans against its load, so its sway and its corner moments are not to be relied on.
      ja: Ku を与えたフレームは荷重と逆向きに傾いており、その変位と隅角部の曲げモーメントは信頼できない。
  # The limit comes from the study with the shell that docs/methods/reservoir.md describes.
  heavy_top:
    that: P_top <= 0.3*abs(P)
    about:
      en: >-
        More than 30 % of the load acts on the top slab, so the frame with Ku is likely to be unsafe. In a study of such
        tanks its wall moments were often below those of a 3D shell. reservoir-shell makes that comparison.
      ja: >-
        頂版の慣性力が全水平力の 30 % を超えるため、Ku を与えたフレームは危険側となるおそれがある。同様の池の比較計算では、側壁の曲げモーメントが三次元シェル解析を下回る例が多かった。個々の池の比較は reservoir-shell で行える。
  soil_rounded:
    when: wall_model == 'centre_line' and (tb/2 < hg <= tb or Ht - ts <= hg < Ht - ts/2)
    that: zg == hg - tb/2
    about:
      en: "The ground surface lies within a slab, and was moved to the end of the wall. wall_model: full_height keeps it in place."
      ja: "地表面が版厚の範囲にあるため、側壁の端に丸めている。丸めない場合は wall_model: full_height とする。"

not_covered:
  - en: Self-weight, and static earth and water pressure (the forces are the seismic part only)
    ja: 自重、常時の土圧と水圧（断面力は地震時の増分のみ）
  - en: Inertia of the stored water and of the parallel walls
    ja: 内容水とフレームに平行な壁の慣性力
  - en: Horizontal moments of the walls
    ja: 側壁の水平方向の曲げモーメント
  - en: Strength of the frame's members in bending and shear
    ja: フレーム部材の曲げとせん断に対する照査
  - en: Bearing capacity, piles, flotation and liquefaction
    ja: 支持力、杭、浮上り、液状化

examples:
  paper:
    about: {en: "The paper's tank, under the default loads", ja: 原論文の配水池に既定値の荷重を与えた例}
    source:
      en: Ku is the paper's. The rest is from PyNiteFEA, with the springs lumped at close joints.
      ja: Ku は原論文の値。その他は、ばねを細かい節点に集中させた PyNiteFEA のモデルによる。
    inputs: {Lx: 5, Le: 5, Ht: 4, tw: 0.3, ts: 0.25, tb: 0.4, Fc: 24, N_side: 10, N_base: 25}
    expect:
      {Ku: 41752 kN/m/m, sway_without: 0.37643 mm, sway_with: 0.08579 mm, M_without: 5.7189 kN*m, F_Ku: 16.701 kN,
       V_plane: 83.507 kN}
  piles:
    about: {en: "A partly buried tank on piles, with a partition", ja: 隔壁をもつ杭基礎の半地下式配水池}
    source: &pynite {en: "PyNiteFEA, with the springs lumped at close joints", ja: ばねを細かい節点に集中させた PyNiteFEA のモデル}
    inputs:
      {Lx: 12, Le: 8, Ht: 5, hg: 4.2, tw: 0.4, ts: 0.3, tb: 0.5, Fc: 30, N_side: 6, foundation: pile, n_pile: 12,
       kp: 45000, kp_axial: 300000, walls: [{t: 0.3, offset: -1.5}], kh: 0.3, p_top: 5, p_bottom: 25, hp: 5, tau_a: 0.3}
    expect: {sway_without: 2.0130 mm, sway_with: 0.30245 mm, F_Ku: 44.720 kN, wall_shear: OK}
  above-ground:
    about: {en: "A tank on the surface, on piles that do not settle", ja: 杭を鉛直方向に剛とした地上式の配水池}
    source: *pynite
    inputs:
      {Lx: 5, Le: 5, Ht: 4, hg: 0, tw: 0.3, ts: 0.25, tb: 0.4, Fc: 24, foundation: pile, n_pile: 4, kp: 45000}
    expect: {sway_without: 1.5885 mm, sway_with: 0.33094 mm, M_without: 13.352 kN*m, F_Ku: 11.500 kN}
  full-height:
    about: {en: "The paper's tank, with the pressure on its full height", ja: 原論文の配水池の全高に水平圧力を与えた例}
    source: *pynite
    inputs:
      {Lx: 5, Le: 5, Ht: 4, tw: 0.3, ts: 0.25, tb: 0.4, Fc: 24, N_side: 10, N_base: 25, p_top: 4, p_bottom: 20,
       wall_model: full_height}
    expect: {sway_without: 0.33565 mm, sway_with: 0.07647 mm, F_Ku: 14.894 kN}
  unloaded:
    about: {en: The paper's tank without any load, ja: 原論文の配水池に荷重を与えない例}
    source: {en: No load gives no force, ja: 荷重がなければ断面力は生じない}
    inputs: {Lx: 5, Le: 5, Ht: 4, tw: 0.3, ts: 0.25, tb: 0.4, Fc: 24, N_side: 10, N_base: 25, kh: 0, p_top: 0}
    expect: {sway_with: 0.00000 mm, M_with: 0.0000 kN*m, span_rise: 0.0 %}
