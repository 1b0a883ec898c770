format: 1
method: rainwater-tank
title: {en: Seismic design of a precast rainwater tank, ja: プレキャスト製雨水槽の耐震計算}
about:
  en: >-
    A wide, low box lies just under the surface, and is calculated per metre of run. The source paper turns the response
    displacement method into a seismic-coefficient calculation without ground springs. The static loads and the member checks are
    additions, and claim no design standard: the allowable stresses are inputs. The paper's method is not always on the safe side: only the comparison with the response displacement method shows whether it is.
  ja: 地表近くに埋設する幅広で低い箱形構造物を、奥行 1 m 当たりで計算する。地震荷重は鈴木の論文（以下、原論文）により、応答変位法を地盤ばねの要らない震度法の形に置き換えて求める。常時の計算と部材の照査は原論文に追加したもので、特定の設計基準には準拠せず、許容応力度は入力値とする。原論文の方法は常に安全側とは限らず、安全側かどうかは応答変位法との比較によってのみ確認できる。
sources:
  paper:
    en: 鈴木 崇伸「プレキャスト製雨水槽の耐震計算」 (in Japanese; the copy consulted is undated)
    ja: 鈴木 崇伸「プレキャスト製雨水槽の耐震計算」（参照した複写に発行年の記載はない）

labels:
  top: {en: top slab, ja: 頂版}
  base: {en: base slab, ja: 底版}
  wall: {en: walls, ja: 側壁}
  col: {en: inner supports, ja: 中柱}
  normal: {en: normal, ja: 常時}
  earthquake: {en: earthquake, ja: 地震時}
  long: {en: long-term, ja: 長期}
  short: {en: short-term, ja: 短期}
  term: {en: Loading, ja: 荷重状態}
  made: {en: made, ja: 実施}
  not made: {en: not made, ja: 未実施}
  top_normal: {en: "top slab, normal", ja: 頂版（常時）}
  base_normal: {en: "base slab, normal", ja: 底版（常時）}
  wall_normal: {en: "walls, normal", ja: 側壁（常時）}
  col_normal: {en: "supports, normal", ja: 中柱（常時）}
  top_earthquake: {en: "top slab, earthquake", ja: 頂版（地震時）}
  base_earthquake: {en: "base slab, earthquake", ja: 底版（地震時）}
  wall_earthquake: {en: "walls, earthquake", ja: 側壁（地震時）}
  col_earthquake: {en: "supports, earthquake", ja: 中柱（地震時）}
  outer_low: {en: "M min, N min", ja: M 最小・N 最小}
  outer_high: {en: "M min, N max", ja: M 最小・N 最大}
  inner_low: {en: "M max, N min", ja: M 最大・N 最小}
  inner_high: {en: "M max, N max", ja: M 最大・N 最大}
  left: {en: left, ja: 左}
  right: {en: right, ja: 右}
  span: {en: within the span, ja: 中間部}
  outer_face: {en: ", outer face in tension", ja: （外側引張）}
  inner_face: {en: ", inner face in tension", ja: （内側引張）}
  left end: {en: left end, ja: 左端}
  right end: {en: right end, ja: 右端}
  lower end: {en: lower end, ja: 下端}
  upper end: {en: upper end, ja: 上端}
  left h/2: {en: h/2 from the left face, ja: 左端 h/2 点}
  right h/2: {en: h/2 from the right face, ja: 右端 h/2 点}
  lower h/2: {en: h/2 from the lower face, ja: 下端 h/2 点}
  upper h/2: {en: h/2 from the upper face, ja: 上端 h/2 点}
  key_G: {en: "G groundwater,", ja: G 地下水、}
  case: {en: Case, ja: ケース}
  load: {en: Load, ja: 荷重}
  weight: {en: self-weight, ja: 自重}
  cover: {en: cover, ja: 上載土}
  surcharge: {en: surcharge, ja: 上載荷重}
  reaction: {en: ground reaction, ja: 地盤反力}
  earth: {en: earth pressure, ja: 土圧}
  water: {en: water, ja: 水圧}
  uplift: {en: uplift, ja: 揚圧力}
  inertia: {en: inertia, ja: 慣性力}
  shear: {en: soil's shear, ja: 周面せん断力}
  group: {en: Members, ja: 部材}
  b: {en: Width, ja: 幅}
  t: {en: Thickness, ja: 厚さ}
  state: {en: State, ja: 状態}
  combination: {en: Combination, ja: 組合せ}
  name: {en: Members and state, ja: 部材（状態）}
  pair: {en: Forces, ja: 断面力の組}
  As: {en: Inner steel, ja: 内側の鉄筋量}
  As2: {en: Outer steel, ja: 外側の鉄筋量}
  c1: {en: Inner face to steel, ja: 内側の鉄筋位置}
  c2: {en: Outer face to steel, ja: 外側の鉄筋位置}

inputs:
  n_cell: {type: integer, min: 1, max: 200, group: {en: Shape, ja: 形状寸法}, about: {en: Number of cells, ja: 径間数}}
  L: {unit: m, above: 0, max: 30, about: {en: Span between centre lines, ja: 支間（軸線間）}}
  h: {unit: m, above: 0, max: 30, about: {en: Height between centre lines, ja: 高さ（軸線間）}}
  cover: {unit: m, min: 0, max: 100, symbol: D_c, about: {en: Soil over the top slab, ja: 土被り}}
  t_top: {unit: m, above: 0, about: {en: Thickness of the top slab, ja: 頂版厚}}
  t_base: {unit: m, above: 0, about: {en: Thickness of the base slab, ja: 底版厚}}
  t_wall: {unit: m, above: 0, about: {en: Thickness of the walls, ja: 側壁厚}}
  t_col: {unit: m, above: 0, about: {en: Thickness of the inner supports, ja: 中柱の厚さ（フレーム面内）}}
  b_col:
    unit: m
    optional: true
    above: 0
    if_omitted: {en: The inner supports are continuous walls, ja: 中柱は奥行方向に連続する壁とする}
    about: {en: Width of a column along the run, ja: 中柱の奥行方向の幅}
  s_col: {unit: m, optional: true, above: 0, about: {en: Spacing of the columns along the run, ja: 中柱の奥行方向の間隔}}
  E: {unit: kN/mm^2, min: 1, max: 100, group: {en: Materials, ja: 使用材料・地盤}, about: {en: Young's modulus of the concrete, ja: コンクリートのヤング係数}}
  gamma_c: {unit: kN/m^3, min: 5, max: 40, about: {en: Unit weight of the concrete, ja: 鉄筋コンクリートの単位体積重量}}
  gamma_s: {unit: kN/m^3, min: 5, max: 30, about: {en: Unit weight of the soil, ja: 土の単位体積重量}}
  Vs: {unit: m/s, min: 10, max: 3000, about: {en: Shear-wave speed of the soil, ja: 地盤のせん断波速度}}
  kH: {unit: kN/m^3, above: 0, about: {en: Horizontal subgrade coefficient, ja: 水平方向地盤反力係数}}
  c_zone: {default: 1, min: 0.7, max: 1, symbol: c_z, group: {en: Earthquake, ja: 地震}, about: {en: Zone factor, ja: 地域別補正係数}}
  c_ground: {default: 1, min: 0.8, max: 1.2, symbol: c_G, about: {en: Ground factor, ja: 地盤別補正係数}}
  c_depth: {default: 1, min: 0.5, max: 1, symbol: c_U, about: {en: Depth factor, ja: 深度別補正係数}}
  kh:
    default: 0.2*c_zone*c_ground*c_depth
    above: 0
    max: 2
    about: {en: Design seismic coefficient, ja: 設計水平震度}
    ref: paper §3 (2) a)
  Hs: {unit: m, optional: true, above: 0, max: 1000, about: {en: Depth of the surface layer, ja: 表層地盤の厚さ}}
  kV: {unit: kN/m^3, optional: true, above: 0, about: {en: Vertical subgrade coefficient, ja: 鉛直方向地盤反力係数}}

  q: {unit: kN/m^2, default: 10, min: 0, group: {en: Static loads, ja: 常時荷重}, about: {en: Surcharge on the surface, ja: 地表面の上載荷重}}
  psi_q: {default: 0, min: 0, max: 1, about: {en: Share of surcharge in an earthquake, ja: 地震時に考慮する上載荷重の割合}}
  K0: {default: 0.5, above: 0, max: 3, about: {en: Coefficient of earth pressure at rest, ja: 静止土圧係数}}
  z_w: {unit: m, optional: true, min: 0, about: {en: Depth of the highest groundwater, ja: 最高地下水位の深さ}}
  gamma_sat:
    unit: kN/m^3
    default: gamma_s + 1[kN/m^3]
    max: 31
    about: {en: Unit weight of the saturated soil, ja: 土の飽和単位体積重量}
    ref: {en: our assumption, ja: 本計算での仮定}
  gamma_w: {unit: kN/m^3, default: 9.8, min: 9, max: 13, about: {en: Unit weight of water, ja: 水の単位体積重量}}
  h_water: {unit: m, default: h_clear, min: 0, symbol: h_w, about: {en: Greatest depth of stored water, ja: 最大貯留水深}}
  reaction:
    choices:
      uniform: {en: uniform, ja: 全幅で等分布}
      by_cell: {en: cell by cell, ja: 径間ごとに等分布}
    default: uniform
    about: {en: Spread of the static ground reaction, ja: 常時の地盤反力の分布}
  F_a: {default: 1.2, min: 1, symbol: F_sa, about: {en: Required safety against flotation, ja: 浮上りに対する所要安全率}}

  bars_top: {one_of: spacings, optional: true, symbol: D_top, group: {en: Bars, ja: 配筋}, about: {en: "Top slab, inner bars", ja: 頂版の配筋（内側）}}
  bars_top_out:
    one_of: spacings
    optional: true
    symbol: D_top_o
    if_omitted: {en: The outer bars are the same as the inner, ja: 外側の配筋は内側と同じとする}
    about: {en: "Top slab, outer bars", ja: 頂版の配筋（外側）}
  bars_base: {one_of: spacings, optional: true, symbol: D_base, about: {en: "Base slab, inner bars", ja: 底版の配筋（内側）}}
  bars_base_out:
    one_of: spacings
    optional: true
    symbol: D_base_o
    if_omitted: {en: The outer bars are the same as the inner, ja: 外側の配筋は内側と同じとする}
    about: {en: "Base slab, outer bars", ja: 底版の配筋（外側）}
  bars_wall: {one_of: spacings, optional: true, symbol: D_wall, about: {en: "Walls, inner bars", ja: 側壁の配筋（内側）}}
  bars_wall_out:
    one_of: spacings
    optional: true
    symbol: D_wall_o
    if_omitted: {en: The outer bars are the same as the inner, ja: 外側の配筋は内側と同じとする}
    about: {en: "Walls, outer bars", ja: 側壁の配筋（外側）}
  bars_col: {one_of: spacings, optional: true, symbol: D_col, about: {en: "Bars of continuous inner walls, each face", ja: 中壁の配筋（片側）}}
  bars_column: {one_of: counts, optional: true, symbol: D_1, about: {en: "Bars of one column, each face", ja: 中柱 1 本の配筋（片側）}}
  As_top:
    unit: mm^2/m
    default: spacings.A[bars_top]/spacings.s[bars_top]
    above: 0
    symbol: A_s_top
    about: {en: "Steel in the top slab, inner face", ja: 頂版の鉄筋量（内側）}
  As_top_out:
    unit: mm^2/m
    default: if(given(bars_top_out), spacings.A[bars_top_out]/spacings.s[bars_top_out], As_top)
    above: 0
    symbol: A_o_top
    about: {en: "Steel in the top slab, outer face", ja: 頂版の鉄筋量（外側）}
  As_base:
    unit: mm^2/m
    default: spacings.A[bars_base]/spacings.s[bars_base]
    above: 0
    symbol: A_s_base
    about: {en: "Steel in the base slab, inner face", ja: 底版の鉄筋量（内側）}
  As_base_out:
    unit: mm^2/m
    default: if(given(bars_base_out), spacings.A[bars_base_out]/spacings.s[bars_base_out], As_base)
    above: 0
    symbol: A_o_base
    about: {en: "Steel in the base slab, outer face", ja: 底版の鉄筋量（外側）}
  As_wall:
    unit: mm^2/m
    default: spacings.A[bars_wall]/spacings.s[bars_wall]
    above: 0
    symbol: A_s_wall
    about: {en: "Steel in the walls, inner face", ja: 側壁の鉄筋量（内側）}
  As_wall_out:
    unit: mm^2/m
    default: if(given(bars_wall_out), spacings.A[bars_wall_out]/spacings.s[bars_wall_out], As_wall)
    above: 0
    symbol: A_o_wall
    about: {en: "Steel in the walls, outer face", ja: 側壁の鉄筋量（外側）}
  As_col:
    unit: mm^2/m
    default: if(given(b_col), As_column/s_col, spacings.A[bars_col]/spacings.s[bars_col])
    above: 0
    symbol: A_s_col
    about: {en: "Steel in the inner supports, each face", ja: 中柱の鉄筋量（片側）}
  As_column:
    unit: mm^2
    default: counts.n[bars_column]*counts.A[bars_column]
    above: 0
    symbol: A_s_1
    about: {en: "Steel in one column, each face", ja: 中柱 1 本の鉄筋量（片側）}
  spacings:
    key: name
    columns:
      name: {type: text, about: {en: Bars, ja: 配筋}}
      A: {unit: mm^2, above: 0, symbol: a_s, about: {en: Area of one bar, ja: 鉄筋 1 本の断面積}}
      s: {unit: mm, above: 0, about: {en: Spacing, ja: 鉄筋間隔}}
    default: jis-bar-spacings
    about: {en: Bars at a spacing, ja: 鉄筋の断面積と間隔}
  counts:
    key: name
    columns:
      name: {type: text, about: {en: Bars, ja: 配筋}}
      A: {unit: mm^2, above: 0, symbol: a_1, about: {en: Area of one bar, ja: 鉄筋 1 本の断面積}}
      n: {above: 0, symbol: n_s, about: {en: Number of bars, ja: 本数}}
    default: jis-bar-counts
    about: {en: Bars by number, ja: 鉄筋の断面積と本数}
  c_in: {unit: mm, default: 50, above: 0, symbol: c_i, about: {en: Inner face to the centre of its bars, ja: 内側の縁から鉄筋中心までの距離}}
  c_out: {unit: mm, default: c_in, above: 0, symbol: c_o, about: {en: Outer face to the centre of its bars, ja: 外側の縁から鉄筋中心までの距離}}
  sigma_ca: {unit: N/mm^2, optional: true, above: 0, max: 100, group: {en: Stresses, ja: 許容応力度}, about: {en: Allowable compression of concrete, ja: コンクリートの許容曲げ圧縮応力度}}
  sigma_sa: {unit: N/mm^2, optional: true, above: 0, max: 1000, about: {en: Allowable stress of the steel, ja: 鉄筋の許容応力度}}
  tau_a: {unit: N/mm^2, optional: true, above: 0, max: 10, about: {en: Allowable mean shear stress, ja: 許容平均せん断応力度}}
  tau_pa: {unit: N/mm^2, optional: true, above: 0, max: 10, about: {en: Allowable punching stress, ja: 許容押抜きせん断応力度}}
  shear_at:
    choices:
      centre: {en: at the joints, ja: 格点（軸線位置）}
      half_depth: {en: h/2 from the face, ja: 部材前面から h/2}
    default: centre
    about: {en: Section for shear, ja: せん断力の照査位置}
  increase: {default: 1.5, min: 1, max: 2, symbol: alpha_E, about: {en: Allowable increase in an earthquake, ja: 地震時の許容応力度の割増し係数}}

  phi:
    unit: deg
    optional: true
    min: 0
    max: 50
    group: {en: Foundation, ja: 支持地盤}
    if_omitted: {en: Bearing must be checked elsewhere, ja: 支持力は別途照査が必要である}
    about: {en: Angle of friction under the tank, ja: 支持地盤の内部摩擦角}
  c_soil: {unit: kN/m^2, default: 0, min: 0, symbol: c, about: {en: Cohesion under the tank, ja: 支持地盤の粘着力}}
  L_run: {unit: m, optional: true, above: 0, about: {en: Outer length of the tank along the run, ja: 構造物の奥行（外形）}}
  FL:
    optional: true
    min: 0
    symbol: F_L
    if_omitted: {en: Liquefaction must be checked elsewhere, ja: 液状化は別途検討が必要である}
    about: {en: Liquefaction factor at the underside, ja: 底版下面位置の液状化に対する抵抗率}
  F_aL: {default: F_a, min: 1, symbol: F_saL, about: {en: Safety factor required in liquefied ground, ja: 液状化時の浮上りに対する所要安全率}}

sections:
  - title: {en: Shape and weights, ja: 形状と自重}
    figures:
      section:
        title: {en: "Section, loads and reinforcement", ja: 構造断面・荷重・配筋}
        reverse: y
        sketch:
          - {rect: [[-x_soil, 0], [b_drawn + x_soil, z_under]], fill: soil, style: none}
          - {rect: [[-t_wall/2, cover], [b_drawn + t_wall/2, z_under]], fill: concrete}
          - for: i in 1..n_drawn
            sketch:
              - {rect: [["(i - 1)*L + if(i == 1, t_wall, t_col)/2", cover + t_top], ["i*L - if(i == n_drawn, t_wall, t_col)/2", z_floor]], fill: void}
              - rect: [["(i - 1)*L + if(i == 1, t_wall, t_col)/2", z_floor - h_water], ["i*L - if(i == n_drawn, t_wall, t_col)/2", z_floor]]
                fill: water
                when: h_water > 0
          - {ground: [[-x_soil, 0], [b_drawn + x_soil, 0]]}
          - {water: [[b_drawn + t_wall/2, z_w], [b_drawn + x_soil, z_w]], value: z_w, when: given(z_w) and z_w <= z_under}
          - when: reinforced
            sketch:
              - {rect: [[c_out - t_wall/2, cover + c_out], [b_drawn + t_wall/2 - c_out, z_under - c_out]], fill: none, style: bar}
              - {rect: [[t_wall/2 - c_in, cover + t_top - c_in], [b_drawn - t_wall/2 + c_in, z_floor + c_in]], fill: none, style: bar}
              - {for: [i in 2..n_drawn, j in 0..1], line: [[(i - 1)*L + (2*j - 1)*(t_col/2 - c_in), z_top], [(i - 1)*L + (2*j - 1)*(t_col/2 - c_in), z_base]], style: bar}
              - point: [t_wall/2 - c_in, zG]
                side: right
                when: As_wall > 0
                value:
                  - {eq: bars_wall, when: given(bars_wall) and not given(As_wall)}
                  - {eq: As_wall, symbol: A_s, when: given(As_wall)}
                  - {eq: bars_wall_out, symbol: D_o, when: given(bars_wall_out) and not given(As_wall_out)}
                  - {eq: As_wall_out, symbol: A_o, when: given(As_wall_out)}
              - point: [L/2, cover + t_top - c_in]
                side: below
                when: As_top > 0
                value:
                  - {eq: bars_top, when: given(bars_top) and not given(As_top)}
                  - {eq: As_top, symbol: A_s, when: given(As_top)}
                  - {eq: bars_top_out, symbol: D_o, when: given(bars_top_out) and not given(As_top_out)}
                  - {eq: As_top_out, symbol: A_o, when: given(As_top_out)}
              - point: [L/2, z_floor + c_in]
                side: above
                when: As_base > 0
                value:
                  - {eq: bars_base, when: given(bars_base) and not given(As_base)}
                  - {eq: As_base, symbol: A_s, when: given(As_base)}
                  - {eq: bars_base_out, symbol: D_o, when: given(bars_base_out) and not given(As_base_out)}
                  - {eq: As_base_out, symbol: A_o, when: given(As_base_out)}
              - point: [(n_drawn - 1)*L + t_col/2 - c_in, zG]
                side: right
                when: n_cell > 1 and As_col > 0
                value:
                  - {eq: bars_col, when: given(bars_col) and not (given(As_col) or given(b_col))}
                  - {eq: bars_column, when: given(bars_column) and not given(As_column)}
                  - {eq: As_column, symbol: A_s, when: given(As_column)}
                  - {eq: As_col, symbol: A_s, when: given(As_col)}
          - {text: ["(n_drawn - if(n_drawn > 3, 1.5, 0.5))*L", "zG - if(n_drawn > 3, 0, h/4)"], value: [b_col, s_col], when: n_cell > 1 and given(b_col)}
          - {text: [b_drawn/2, -0.8*h], value: n_cell, label: {en: "Five cells are drawn, of", ja: 図は 5 径間のみを示す。}, when: n_cell > n_drawn}
          - {text: ["if(n_drawn == 2, 1.6, ceil(n_drawn/2) - 0.5)*L", zG + h/5], value: h_water}
          - {text: ["if(n_drawn == 2, 1.6, ceil(n_drawn/2) - 0.5)*L", zG - h/5], value: [c_in, c_out], when: reinforced}
          - {text: [0.48*b_drawn, cover/2], value: gamma_s, when: cover > 0}
          - {pressure: [[-t_wall/2, 0], [b_drawn + t_wall/2, 0]], side: above, value: q, when: q > 0}
          - pressure: [[-t_wall/2, z_top], [-t_wall/2, z_base]]
            side: left
            label: {en: "D: dry soil", ja: D：静止土圧}
            value: [{eq: p_top, symbol: p_top, decimals: 1}, {eq: p_base, symbol: p_base, decimals: 1}]
          - pressure: [[-t_wall/2, z_base - h_wet], [-t_wall/2, z_base]]
            side: left
            when: h_wet > 0
            label: {en: "G: groundwater", ja: G：地下水}
            value: [{eq: p_G_top, decimals: 1}, {eq: p_G_base, decimals: 1}]
          - {pressure: [[-t_wall/2, z_under], [b_drawn + t_wall/2, z_under]], side: below, value: {eq: p_up, decimals: 1}, when: p_up > 0}
          - {force: [b_drawn, cover/2], direction: right, value: kh}
          - {for: i in 1..n_drawn, dimension: [[(i - 1)*L, z_under], [i*L, z_under]], side: below, value: L}
          - {dimension: [[-t_wall/2, cover], [t_wall/2, cover]], side: above, value: t_wall}
          - {dimension: [[(n_drawn - 1)*L - t_col/2, cover], [(n_drawn - 1)*L + t_col/2, cover]], side: above, value: t_col, when: n_cell > 1}
          - {dimension: [[0.29*b_drawn, 0], [0.29*b_drawn, cover]], side: between, value: cover, when: cover > 0}
          - {dimension: [[b_drawn + t_wall/2, cover], [b_drawn + t_wall/2, cover + t_top]], side: right, value: t_top}
          - {dimension: [[b_drawn + t_wall/2, z_floor], [b_drawn + t_wall/2, z_under]], side: right, value: t_base}
          - {dimension: [[b_drawn + t_wall/2, z_top], [b_drawn + t_wall/2, z_base]], side: right, value: h}
    equations:
      n_drawn: {eq: "min(n_cell, 5)", report: listing, about: {en: Cells in the sketch, ja: 図に描く径間数}}
      b_drawn: {eq: n_drawn*L, unit: m, report: listing, about: {en: Width in the sketch, ja: 図に描く幅}}
      x_soil: {eq: t_wall/2 + h/3, unit: m, report: listing, about: {en: Reach of the soil in the sketch, ja: 図に描く地盤の範囲}}
      z_floor: {eq: z_under - t_base, unit: m, report: listing, about: {en: Depth of the floor, ja: 底版上面の深さ}}
      b: {eq: n_cell*L, unit: m, about: {en: Width between the walls' centre lines, ja: 全幅（軸線間）}}
      h_clear: {eq: h - (t_top + t_base)/2, unit: m, symbol: h_0, about: {en: Clear height, ja: 内空高さ}}
      z_top: {eq: cover + t_top/2, unit: m, about: {en: Depth of the top slab's centre line, ja: 頂版軸線の深さ}}
      zG: {eq: z_top + h/2, unit: m, about: {en: Depth of the tank's centre, ja: 構造物の重心深さ}}
      z_base: {eq: z_top + h, unit: m, about: {en: Depth of the base slab's centre line, ja: 底版軸線の深さ}}
      z_under: {eq: z_base + t_base/2, unit: m, about: {en: Depth of the underside, ja: 底版下面の深さ}}
      r_col:
        cases:
          - {when: given(b_col) or given(s_col), eq: b_col/s_col, about: {en: The inner supports are columns., ja: 中柱は奥行方向に一定の間隔で立つ。}}
          - {eq: 1}
        about: {en: Share of the run that an inner support fills, ja: 中柱が奥行方向に占める割合}
      w_top: {eq: gamma_c*t_top, unit: kN/m^2, about: {en: Weight of the top slab, ja: 頂版の自重}}
      w_base: {eq: gamma_c*t_base, unit: kN/m^2, about: {en: Weight of the base slab, ja: 底版の自重}}
      w_wall: {eq: gamma_c*t_wall, unit: kN/m^2, about: {en: Weight of a wall, ja: 側壁の自重}}
      w_col: {eq: gamma_c*r_col*t_col, unit: kN/m^2, about: {en: Weight of an inner support, ja: 中柱の自重}}
      w_upright:
        cases:
          - {when: n_cell > 1, eq: 2*w_wall + (n_cell - 1)*w_col}
          - {eq: 2*w_wall}
        unit: kN/m^2
        symbol: w_v
        about: {en: Weight of all walls and supports per unit height, ja: 鉛直部材の自重の合計（単位高さ当たり）}
      b_out: {eq: b + t_wall, unit: m, symbol: b_o, about: {en: Outer width, ja: 外幅}}
      W_tank: {eq: (w_top + w_base)*b_out + w_upright*h_clear, unit: kN/m, about: {en: Weight of the empty tank, ja: 躯体の重量}}

  - title: {en: Seismic loads, ja: 地震荷重}
    text:
      en: >-
        Near the surface the ground's acceleration is constant and its shear strain grows in proportion to the depth.
        The tank is a shear beam on springs, whose far ends follow the ground. Here z is measured up from the base.
      ja: 地表付近では地盤の加速度は一定で、せん断ひずみは深さに比例する。構造物は、地盤変位をばねを介して受けるせん断ばりとみなす。本項の z は底版から上向きに測る。
    equations:
      g: {eq: "9.80665[m/s^2]", unit: m/s^2, about: {en: Standard gravity, ja: 標準重力加速度}}
      a0:
        eq: kh*g
        unit: m/s^2
        about: {en: Acceleration of the surface, ja: 地表の加速度}
        ref: paper (2), (5)
        erratum:
          en: It stands for 2·Vs·Sv/Hs of the paper's Eq. 5. Its Eq. 2 is printed with Hs/Vs, which does not give an acceleration.
          ja: 原論文の式 5 の 2·Vs·Sv/Hs に相当する。同じく式 2 は Hs/Vs と印刷されているが、加速度の次元にならないため用いない。
      rho: {eq: gamma_s/g, unit: tonne/m^3, about: {en: Density of the soil, ja: 土の密度}}
      G: {eq: rho*Vs^2, unit: kN/m^2, about: {en: Shear modulus of the soil, ja: 地盤のせん断剛性}}
      gamma_G:
        eq: a0*zG/Vs^2
        symbol: alpha
        about: {en: Shear strain of the ground at the tank's centre, ja: 重心深さの地盤のせん断ひずみ}
        ref: paper (7)
      tau:
        eq: kh*gamma_s*cover
        unit: kN/m^2
        about: {en: Shear on the top slab, ja: 頂版上面の周面せん断力}
        ref: paper (9), (10)
      EI_sum:
        cases:
          - {when: n_cell > 1, eq: E*(2*t_wall^3 + (n_cell - 1)*r_col*t_col^3)/12}
          - {eq: E*2*t_wall^3/12}
        unit: kN*m^2/m
        symbol: ΣEI
        about: {en: Bending stiffness of all walls and supports, ja: 鉛直部材の曲げ剛性の合計}
      Gst:
        eq: 12*EI_sum/(b*h^2)
        unit: kN/m^2
        symbol: G_st
        about: {en: Apparent shear modulus of the tank, ja: 構造物の見かけのせん断剛性}
        ref: paper (13)
      lambda:
        eq: sqrt(kH/(Gst*b))
        unit: 1/m
        about: {en: Characteristic value of the shear beam, ja: せん断ばりの特性値}
        ref: paper (16)
      u_st:
        args: {z: m}
        eq: gamma_G*(z - sinh(lambda*z)/(lambda*cosh(lambda*h)))
        unit: mm
        about: {en: Displacement of the shear beam, ja: せん断ばりの変位}
        report: appendix
        ref: paper (17)
        erratum:
          en: The paper prints the second term without α. That form meets neither u′(h) = 0 nor its Eq. 18, so α is restored.
          ja: 原論文は第 2 項の α が脱落している。そのままでは境界条件 u′(h) = 0 も原論文の式 18 も満たさないため、α を補った。
      p:
        args: {z: m}
        eq: kH*(gamma_G*z - u_st(z))
        unit: kN/m^2
        about: {en: Seismic earth pressure on the shear beam, ja: せん断ばりに作用する地震時土圧}
        ref: paper (8)
      p0:
        eq: gamma_G*sqrt(Gst*b*kH)*tanh(lambda*h)
        unit: kN/m^2
        about: {en: Seismic earth pressure at the top, ja: 頂版位置の地震時土圧}
        ref: paper (18)
      delta: {eq: u_st(h), unit: mm, report: listing, about: {en: Sway of the shear beam, ja: せん断ばりの層間変位}}
      M0:
        eq: 6*EI_sum/h^2*delta
        report: listing
        unit: kN*m/m
        about: {en: Sum of the fixed-end moments at that sway, ja: その変位による固定端モーメントの合計}
        ref: paper (11)
      Q0:
        eq: 12*EI_sum/h^3*delta
        report: listing
        unit: kN/m
        about: {en: Sum of the shears at that sway, ja: その変位によるせん断力の合計}
        ref: paper (11)
      shear_beam:
        about: {en: The shear beam under this pressure, ja: 地震時土圧を受けるせん断ばり}
        report: listing
        rows:
          - {delta: delta, M0: M0, Q0: Q0}
      M_ot:
        eq: (kh*w_top + tau)*b*h + kh*w_upright*h^2/2 + 2*p0*h^2/3
        unit: kN*m/m
        about: {en: Overturning moment about the base's centre line, ja: 底版軸線まわりの転倒モーメント}
      q_ot:
        args: {x: m}
        eq: 12*M_ot*(x - b/2)/b^3
        unit: kN/m^2
        about: {en: Ground reaction that balances it, ja: 転倒モーメントにつり合う地盤反力}
        ref: paper §4 (1)

  - title: {en: Frame under the seismic loads, ja: 地震荷重による断面力}
    text:
      en: >-
        A strip of the centre-line box is pinned at every bottom joint, and all horizontal loads act to the right (case E).
        The triangular pressure is put on both walls; this is our reading of the paper.
        The outer members run clockwise, so that a positive moment stretches the inner face.
        In the tables of loads x is to the right and y is up, and a load that varies runs from the member's start to its end.
      ja: 単位奥行の軸線モデルを底版の各格点でヒンジ支持し、水平荷重をすべて右向きに載荷する（ケース E）。三角形分布の土圧は両側壁に載荷する。これは本計算での原論文の解釈である。外周部材は時計回りに定義しており、正の曲げモーメントは内側引張を表す。荷重の表では x は右向き、y は上向きを正とし、台形荷重は部材の始端側、終端側の順に示す。
    equations:
      B: {eq: "1[m]", unit: m, about: {en: Width of the strip, ja: 計算奥行}}
      parts:
        about: {en: Member groups, ja: 部材の諸元}
        key: group
        report: appendix
        rows:
          - {group: "'top'", b: B, t: t_top}
          - {group: "'base'", b: B, t: t_base}
          - {group: "'wall'", b: B, t: t_wall}
          - {when: n_cell > 1, group: "'col'", b: r_col*B, t: t_col}
      n_g: {eq: count(parts), about: {en: Number of member groups, ja: 部材の種類の数}}
      joints:
        about: {en: "Joints: the bottom row, then the top", ja: 節点（底版、頂版の順）}
        rows:
          - {for: i in 0..n_cell, x: i*L, y: 0}
          - {for: i in 0..n_cell, x: i*L, y: h}
      m_left: {eq: 2*n_cell + 1, symbol: m_L, report: listing, about: {en: Member number of the left wall, ja: 左側壁の部材番号}}
      m_right: {eq: 2*n_cell + 2, symbol: m_R, report: listing, about: {en: Member number of the right wall, ja: 右側壁の部材番号}}
      members:
        about: {en: Members, ja: 部材}
        report: appendix
        rows:
          - {for: i in 1..n_cell, group: "'top'", start: n_cell + 1 + i, end: n_cell + 2 + i, E: E, A: B*t_top, I: B*t_top^3/12}
          - {for: i in 1..n_cell, group: "'base'", start: i + 1, end: i, E: E, A: B*t_base, I: B*t_base^3/12}
          - {group: "'wall'", start: 1, end: n_cell + 2, E: E, A: B*t_wall, I: B*t_wall^3/12}
          - {group: "'wall'", start: 2*n_cell + 2, end: n_cell + 1, E: E, A: B*t_wall, I: B*t_wall^3/12}
          - {for: i in 2..n_cell, group: "'col'", start: i, end: n_cell + 1 + i, E: E, A: r_col*B*t_col, I: r_col*B*t_col^3/12}
      n_m: {eq: 3*n_cell + 1, report: listing, about: {en: Number of members, ja: 部材数}}
      t_upright:
        args: {i: 1}
        eq: if(i == 0 or i == n_cell, t_wall, t_col)
        unit: m
        symbol: t_v
        report: appendix
        about: {en: "Thickness of upright i, counted from 0 at the left", ja: 左から i 番目（0 始まり）の鉛直部材の厚さ}
      half_depths:
        about: {en: Distances from the joints to the sections at h/2 from the faces, ja: 格点から h/2 点までの距離}
        report: appendix
        rows:
          - {for: i in 1..n_cell, when: shear_at == 'half_depth', member: i, from_start: (t_upright(i - 1) + t_top)/2, from_end: (t_upright(i) + t_top)/2}
          - {for: i in 1..n_cell, when: shear_at == 'half_depth', member: n_cell + i, from_start: (t_upright(i) + t_base)/2, from_end: (t_upright(i - 1) + t_base)/2}
          - {when: shear_at == 'half_depth', member: m_left, from_start: (t_base + t_wall)/2, from_end: (t_top + t_wall)/2}
          - {when: shear_at == 'half_depth', member: m_right, from_start: (t_top + t_wall)/2, from_end: (t_base + t_wall)/2}
          - {for: i in 2..n_cell, when: shear_at == 'half_depth', member: m_right + i - 1, from_start: (t_base + t_col)/2, from_end: (t_top + t_col)/2}
      pins:
        about: {en: Pins, ja: ヒンジ支点}
        report: appendix
        rows:
          - {for: i in 1..n_cell + 1, joint: i, fix_x: true, fix_y: true}
      seismic_loads:
        about: {en: Loads of case E, ja: ケース E の荷重}
        ref: paper §3 (2) a), §4 (4)
        report: body
        rows:
          - {case: "'E'", load: "'inertia'", group: "'top'", direction: "'x'", w: kh*w_top*B}
          - {case: "'E'", load: "'inertia'", group: "'base'", direction: "'x'", w: kh*w_base*B}
          - {case: "'E'", load: "'inertia'", group: "'wall'", direction: "'x'", w: kh*w_wall*B}
          - {when: n_cell > 1, case: "'E'", load: "'inertia'", group: "'col'", direction: "'x'", w: kh*w_col*B}
          - {case: "'E'", load: "'shear'", group: "'top'", direction: "'x'", w: tau*B}
          - {case: "'E'", load: "'earth'", member: m_left, direction: "'x'", w: 0, w_end: p0*B}
          - {case: "'E'", load: "'earth'", member: m_right, direction: "'x'", w: p0*B, w_end: 0}
          - {for: i in 1..n_cell, case: "'E'", load: "'reaction'", member: n_cell + i, direction: "'y'", w: q_ot(i*L)*B, w_end: q_ot((i - 1)*L)*B}
      frame:
        use: plane-frame
        with: {joints: joints, members: members, supports: pins, member_loads: seismic_loads, shear_sections: half_depths}
        symbol: E
        about: {en: Analysis of the pinned frame, ja: ヒンジ支持の骨組解析}
      pin_forces:
        about: {en: Reactions of the pins, ja: ヒンジ支点の反力}
        report: listing
        rows:
          - {for: i in 1..n_cell + 1, case: "'E'", joint: i, Fx: "frame.reactions.Rx[i]", Fy: "frame.reactions.Ry[i]"}
      drift:
        eq: frame.displacements.ux[n_cell + 2]
        unit: mm
        symbol: delta_E
        about: {en: Seismic drift of the top left joint, ja: 地震荷重による頂版左端の水平変位}
      seismic:
        about: {en: Greatest seismic forces, ja: 地震荷重による最大断面力（絶対値）}
        report: listing
        for: i in 1..n_g
        columns:
          group: {eq: "parts.group[i]", about: {en: Members, ja: 部材}}
          M: {eq: "frame.groups.M[i]/B", unit: kN*m/m, symbol: M_E, about: {en: Moment, ja: 曲げモーメント}}
          V: {eq: "frame.groups.V[i]/B", unit: kN/m, symbol: V_E, about: {en: Shear, ja: せん断力}}
          N: {eq: "frame.groups.N[i]/B", unit: kN/m, symbol: N_E, about: {en: Axial force, ja: 軸力}}
      M_top: {eq: "seismic.M['top']", unit: kN*m/m, report: listing, about: {en: Seismic moment in the top slab, ja: 地震荷重による頂版の曲げモーメント}}
      M_base: {eq: "seismic.M['base']", unit: kN*m/m, report: listing, about: {en: Seismic moment in the base slab, ja: 地震荷重による底版の曲げモーメント}}
      M_wall: {eq: "seismic.M['wall']", unit: kN*m/m, report: listing, about: {en: Seismic moment in the walls, ja: 地震荷重による側壁の曲げモーメント}}
      M_col:
        cases:
          - {when: n_cell > 1, eq: "seismic.M['col']"}
          - {eq: 0}
        unit: kN*m/m
        report: listing
        about: {en: Seismic moment in the inner supports, ja: 地震荷重による中柱の曲げモーメント}
    tables:
      reactions:
        title: {en: Reactions of the pins, ja: ヒンジ支点の反力}
        show:
          - {eq: frame.reactions.joint, symbol: j, label: {en: Joint, ja: 節点}}
          - {eq: frame.reactions.Rx, decimals: 2, label: {en: To the right, ja: 右向き}}
          - {eq: frame.reactions.Ry, decimals: 2, label: {en: Up, ja: 上向き}}
      seismic_peaks: {title: {en: Greatest unsigned seismic forces, ja: 地震荷重による断面力の絶対値の最大}, show: [seismic.M, seismic.V, seismic.N]}
    figures:
      model:
        title: {en: "Frame model, with joints, (members) and [restraints], and its seismic loads", ja: "骨組モデル（節点番号、(部材番号)、[拘束方向]）と地震荷重図"}
        panels: [{from: frame.model}, {from: frame.load_diagram}]
      moments: {title: {en: "Seismic bending moment, drawn on the tension side", ja: 地震荷重による曲げモーメント図（引張側に描く）}, from: frame.moment_diagram}
      shears:
        title: {en: Seismic shear force and axial force (tension positive), ja: 地震荷重によるせん断力図と軸力図（引張が正）}
        panels:
          - {title: {en: Shear, ja: せん断力}, from: frame.shear_diagram}
          - {title: {en: Axial force, ja: 軸力}, from: frame.axial_diagram}

  - title: {en: Range of ground covered, ja: 適用できる地盤の範囲}
    text:
      en: >-
        The ground enters the paper's method through p0, which rises as Vs falls and as kH rises. Its seismic loads therefore
        cover ground whose Vs is no lower, and whose kH and unit weight are no higher, than the design conditions give.
        A comparison with the response displacement method holds only for the ground that it was made for.
      ja: 原論文の方法では地盤条件は p0 に影響し、p0 は Vs が小さいほど、また kH が大きいほど大きい。したがって本計算の地震荷重は、Vs が設計条件の値以上で、kH と土の単位体積重量が設計条件の値以下の地盤にも適用できる。応答変位法との比較は、比較に用いた地盤条件についてのみ有効である。
    figures:
      pressure:
        title: {en: Seismic earth pressure on a wall, ja: 側壁の地震時土圧}
        for: z in 0..h
        x:
          - {eq: p(z), label: {en: Shear beam, ja: せん断ばりの解}}
          - {eq: p0*z/h, unit: kN/m^2, label: {en: Triangle put on the frame, ja: 骨組に載荷する三角形分布}}
        y: z
        x_label: {en: Pressure, ja: 土圧}
        y_label: {en: Height above the base, ja: 底版からの高さ}
      by_speed:
        title: {en: Effect of the shear-wave speed, ja: せん断波速度の影響}
        vary: Vs in 100[m/s]..300[m/s]
        points: 9
        x: Vs
        y:
          - {eq: M_top, label: {en: Top slab, ja: 頂版}}
          - {eq: M_base, label: {en: Base slab, ja: 底版}}
        y_label: {en: Seismic moment, ja: 地震荷重による曲げモーメント}

  - title: {en: Motion of the surface layer, ja: 表層地盤の運動}
    when: given(Hs)
    equations:
      Sv:
        eq: a0*Hs/(2*Vs)
        unit: m/s
        about: {en: Velocity response that gives this acceleration, ja: 地表加速度に対応する速度応答スペクトル}
        ref: paper (5)
      ground:
        use: surface-layer-motion
        with: {Hs: Hs, Vs: Vs, Sv: Sv, z: zG}
        report: needed
      error_lin:
        eq: ground.error_lin
        unit: "%"
        symbol: e_G
        about: {en: Error of the linear strain at the tank's centre, ja: 重心深さでのひずみの線形近似の誤差}

  - title: {en: Response displacement method, ja: 応答変位法との比較}
    when: given(Hs) and given(kV)
    text:
      en: >-
        The same box stands on distributed springs, with no pins: kH and 0.3kH on the walls, kV and 0.3kV under the base,
        and none on top. It carries its inertia, the pressure of the ground's displacement, and the free field's shear on
        every face. The curved pressure is put on as six straight pieces, each with the area of the curve.
        This is case R. It takes the place of E in further combinations, so every section is designed for the larger of the two.
      ja: 同じ骨組をヒンジ支点を設けずに分布ばね（側壁 kH と 0.3kH、底版 kV と 0.3kV、頂版なし）で支持し、慣性力、地盤変位による地震時土圧、自然地盤の周面せん断力を載荷する。曲線分布の土圧は、面積が等しい 6 区間の直線分布に置き換える。これをケース R とする。E を R に置き換えた組合せも計算し、どの断面も両方法の大きい方で設計する。
    equations:
      tau_top: {eq: G*ground.gamma(cover), unit: kN/m^2, about: {en: Shear on the top face, ja: 上面の周面せん断力}}
      tau_base: {eq: G*ground.gamma(z_under), unit: kN/m^2, about: {en: Shear on the underside, ja: 下面の周面せん断力}}
      tau_wall: {eq: (tau_top + tau_base)/2, unit: kN/m^2, about: {en: Shear on the walls, ja: 側面の周面せん断力}}
      ds: {eq: h/6, unit: m, symbol: Deltas, about: {en: Length of a piece, ja: 区間長}}
      p_R:
        args: {z: m}
        eq: kH*((1 + (pi*ds/(2*Hs))^2/12)*ground.u(z) - ground.u(z_base))
        unit: kN/m^2
        about:
          en: Pressure at depth z, raised by the mean gap between a chord and the curve
          ja: 深さ z の地震時土圧（弦と曲線の差の平均を補正した値）
      p_piece:
        for: i in 0..6
        eq: p_R(z_top + i*ds)
        unit: kN/m^2
        symbol: q_R
        decimals: 2
        about: {en: "Pressure on both walls, to the right, at the ends of the pieces", ja: 区間の境界での地震時土圧（両側壁に右向きに載荷）}
      k_bed:
        for: i in 1..n_m
        cases:
          - {when: "members.group[i] == 'wall'", eq: kH*B}
          - {when: "members.group[i] == 'base'", eq: kV*B}
          - {eq: 0}
        unit: kN/m/m
        report: appendix
        about: {en: Spring across each member, ja: 部材直角方向の分布ばね}
      all_rdm_loads:
        about: {en: All loads of case R, ja: ケース R の全荷重}
        report: listing
        rows: [rdm_loads, rdm_pressures]
      rdm:
        use: plane-frame
        with: {joints: joints, members: sprung, member_loads: all_rdm_loads, shear_sections: half_depths}
        symbol: R
        report: steps
        about: {en: Analysis of the frame on springs, ja: ばね支持の骨組解析}
      drift_rdm:
        eq: rdm.displacements.ux[n_cell + 2] - rdm.displacements.ux[1]
        unit: mm
        symbol: delta_R
        about: {en: Relative drift on springs, ja: 応答変位法による層間変位}
      on_springs:
        about: {en: Greatest forces on springs, ja: 応答変位法による最大断面力（絶対値）}
        report: listing
        for: i in parts
        columns:
          M: {eq: "rdm.groups.M[i]/B", unit: kN*m/m, symbol: M_R, about: {en: Moment on springs, ja: 応答変位法の曲げモーメント}}
          V: {eq: "rdm.groups.V[i]/B", unit: kN/m, symbol: V_R, about: {en: Shear on springs, ja: 応答変位法のせん断力}}
      M_top_rdm: {eq: "on_springs.M['top']", unit: kN*m/m, symbol: M_R_top, report: listing, about: {en: Moment in the top slab on springs, ja: 応答変位法による頂版の曲げモーメント}}
      M_base_rdm: {eq: "on_springs.M['base']", unit: kN*m/m, symbol: M_R_base, report: listing, about: {en: Moment in the base slab on springs, ja: 応答変位法による底版の曲げモーメント}}
      M_wall_rdm: {eq: "on_springs.M['wall']", unit: kN*m/m, symbol: M_R_wall, report: listing, about: {en: Moment in the walls on springs, ja: 応答変位法による側壁の曲げモーメント}}
      M_col_rdm:
        cases:
          - {when: n_cell > 1, eq: "on_springs.M['col']"}
          - {eq: 0}
        unit: kN*m/m
        symbol: M_R_col
        report: listing
        about: {en: Moment in the inner supports on springs, ja: 応答変位法による中柱の曲げモーメント}
      ratio_drift: {eq: drift/drift_rdm, symbol: R_delta, about: {en: Ratio of the two methods' drifts, ja: 層間変位の比（震度法／応答変位法）}}
      ratio_base: {eq: M_base/M_base_rdm, symbol: R_base, about: {en: Ratio of their moments in the base slab, ja: 底版の曲げモーメントの比（震度法／応答変位法）}}
      ratios:
        about: {en: The paper's method over the response displacement method, ja: 震度法と応答変位法の比}
        report: listing
        for: i in parts
        columns:
          group: {eq: "parts.group[i]", about: {en: Members, ja: 部材}}
          M: {eq: "seismic.M[i]/on_springs.M[i]", symbol: R_M, about: {en: Ratio of moments, ja: 曲げモーメントの比}}
          V: {eq: "seismic.V[i]/on_springs.V[i]", symbol: R_V, about: {en: Ratio of shears, ja: せん断力の比}}
      ratio_min: {eq: min(ratios.M), symbol: R_min, about: {en: Least ratio of moments, ja: 曲げモーメントの比の最小値}}
    tables:
      both_methods:
        title: {en: Greatest forces by the two methods, ja: 震度法と応答変位法の最大断面力}
        show: [seismic.M, on_springs.M, ratios.M, seismic.V, on_springs.V, ratios.V]
    figures:
      rdm_moments: {title: {en: Bending moment on springs, ja: 応答変位法による曲げモーメント図}, from: rdm.moment_diagram}

  - title: {en: Static loads, ja: 常時荷重}
    text:
      en: >-
        Case D is the self-weight, the cover and the earth pressure at rest; Q is the surcharge; W is the stored water,
        level in all cells. A distributed ground reaction carries each case, since pins would unload the base slab.
      ja: ケース D は自重・上載土・静止土圧、Q は上載荷重、W は貯留水（各室同水位）である。ヒンジ支点で支えると底版に荷重が加わらないため、各ケースとも分布する地盤反力で支持する。
    equations:
      p_cover: {eq: gamma_s*cover, unit: kN/m^2, about: {en: Weight of the cover, ja: 上載土の重量}}
      q_end:
        cases:
          - {when: reaction == 'by_cell' and n_cell > 2, eq: (w_wall - w_col/2)*h/L}
          - {eq: 0}
        unit: kN/m^2
        about: {en: Further ground reaction under each end cell, ja: 両端の径間に加える地盤反力}
      q_D:
        eq: p_cover + w_top + w_base + (w_upright*h - 2*q_end*L)/b
        unit: kN/m^2
        about: {en: Ground reaction in case D, ja: ケース D の地盤反力}
      p_top: {eq: K0*gamma_s*z_top, unit: kN/m^2, about: {en: Earth pressure at the top slab, ja: 頂版位置の静止土圧}}
      p_base: {eq: K0*gamma_s*z_base, unit: kN/m^2, about: {en: Earth pressure at the base slab, ja: 底版位置の静止土圧}}
      p_W: {eq: gamma_w*h_water, unit: kN/m^2, about: {en: Pressure of the stored water on the floor, ja: 底版上面の内水圧}}
      y_floor: {eq: t_base/2, unit: m, symbol: y_f, about: {en: Floor above the base's centre line, ja: 底版軸線から底版上面までの高さ}}
      y_water: {eq: y_floor + h_water, unit: m, symbol: y_w, about: {en: Water level above that line, ja: 底版軸線から貯留水面までの高さ}}

  - title: {en: Groundwater, ja: 地下水}
    when: given(z_w)
    text:
      en: >-
        Case G is the change from dry ground to the highest groundwater level. The ground reaction falls by the amount
        of the uplift. Flotation is checked on the outer dimensions, with the tank empty and without surcharge or friction.
      ja: ケース G は、地下水がない状態から最高地下水位に変わるときの荷重の増分である。揚圧力の分だけ地盤反力は減少する。浮上りは外形寸法により、空水で、上載荷重と周面摩擦を無視して照査する。
    equations:
      p_wet:
        eq: (gamma_sat - gamma_s)*max(cover - z_w, 0)
        unit: kN/m^2
        about: {en: Added weight of the saturated cover, ja: 飽和による上載土の重量の増分}
      p_up: {eq: "gamma_w*max(z_under - z_w, 0)", unit: kN/m^2, about: {en: Uplift pressure, ja: 揚圧力}}
      p_G:
        args: {z: m}
        eq: (gamma_w + K0*(gamma_sat - gamma_w - gamma_s))*max(z - z_w, 0)
        unit: kN/m^2
        about: {en: "Water pressure at depth z, less the earth pressure lost to buoyancy", ja: 深さ z の側圧の増分（水圧と有効土圧の変化の和）}
      p_G_top: {eq: p_G(z_top), unit: kN/m^2, symbol: p_G1, about: {en: Added pressure at the top slab, ja: 頂版位置の側圧の増分}}
      p_G_base: {eq: p_G(z_base), unit: kN/m^2, symbol: p_G2, about: {en: Added pressure at the base slab, ja: 底版位置の側圧の増分}}
      h_wet: {eq: "min(max(z_base - z_w, 0), h)", unit: m, about: {en: Height of wall under groundwater, ja: 地下水位以下の側壁の高さ}}
      W_down:
        eq: (p_cover + p_wet)*b_out + W_tank
        unit: kN/m
        about: {en: Weight of the empty tank and its cover, ja: 空水時の躯体と上載土の重量}
      U_up: {eq: p_up*b_out, unit: kN/m, about: {en: Uplift force, ja: 揚圧力の合力}}
      Fs: {eq: W_down/U_up, symbol: F_s, decimals: 2, about: {en: Safety factor, ja: 浮上りに対する安全率}}

  - title: {en: Frame under every load case, ja: 各荷重ケースの骨組解析}
    text:
      en: >-
        The loads of each case balance, so the same frame is held only against rigid movement: by a pin at the
        bottom left corner and a roller at the bottom right, which take no force. The reactions of the seismic frame's supports are loads of case E.
      ja: 各ケースの荷重はそれ自体でつり合うため、同じ骨組を底版左端のヒンジと右端のローラーだけで支え、剛体変位のみを拘束して解く（支点反力は 0 となる）。ケース E には、地震荷重による骨組解析の支点反力を荷重として与える。
    equations:
      compared: {eq: given(Hs) and given(kV), about: {en: The two methods are compared, ja: 応答変位法との比較の有無}}
      comparison:
        eq: if(compared, 'made', 'not made')
        report: listing
        about: {en: Comparison with the response displacement method, ja: 応答変位法との比較}
      reinforced:
        eq: >-
          given(As_top) or given(As_base) or given(As_wall) or given(As_col) or given(As_column)
          or given(As_top_out) or given(As_base_out) or given(As_wall_out)
          or given(bars_top) or given(bars_base) or given(bars_wall) or given(bars_col) or given(bars_column)
          or given(bars_top_out) or given(bars_base_out) or given(bars_wall_out)
        about: {en: Reinforcement is given, ja: 配筋の指定}
      static_loads:
        about: {en: Loads of cases D and Q, ja: ケース D・Q の荷重}
        report: body
        rows:
          - {case: "'D'", load: "'weight'", group: "'top'", direction: "'y'", w: -w_top*B}
          - {case: "'D'", load: "'weight'", group: "'base'", direction: "'y'", w: -w_base*B}
          - {case: "'D'", load: "'weight'", group: "'wall'", direction: "'y'", w: -w_wall*B}
          - {when: n_cell > 1, case: "'D'", load: "'weight'", group: "'col'", direction: "'y'", w: -w_col*B}
          - {case: "'D'", load: "'cover'", group: "'top'", direction: "'y'", w: -p_cover*B}
          - {case: "'D'", load: "'reaction'", group: "'base'", direction: "'y'", w: q_D*B}
          - {when: q_end != 0, case: "'D'", load: "'reaction'", member: n_cell + 1, direction: "'y'", w: q_end*B}
          - {when: q_end != 0, case: "'D'", load: "'reaction'", member: 2*n_cell, direction: "'y'", w: q_end*B}
          - {case: "'D'", load: "'earth'", member: m_left, direction: "'x'", w: p_base*B, w_end: p_top*B}
          - {case: "'D'", load: "'earth'", member: m_right, direction: "'x'", w: -p_top*B, w_end: -p_base*B}
          - {case: "'Q'", load: "'surcharge'", group: "'top'", direction: "'y'", w: -q*B}
          - {case: "'Q'", load: "'reaction'", group: "'base'", direction: "'y'", w: q*B}
          - {case: "'Q'", load: "'earth'", member: m_left, direction: "'x'", w: K0*q*B}
          - {case: "'Q'", load: "'earth'", member: m_right, direction: "'x'", w: -K0*q*B}
      floor_loads:
        about: {en: Loads of water on the slabs, ja: 頂版・底版に作用する水の荷重}
        report: body
        rows:
          - {case: "'W'", load: "'water'", group: "'base'", direction: "'y'", w: -p_W*B}
          - {case: "'W'", load: "'reaction'", group: "'base'", direction: "'y'", w: p_W*B}
          - {when: given(z_w), case: "'G'", load: "'cover'", group: "'top'", direction: "'y'", w: -p_wet*B}
          - {when: given(z_w), case: "'G'", load: "'uplift'", group: "'base'", direction: "'y'", w: p_up*B}
          - {when: given(z_w), case: "'G'", load: "'reaction'", group: "'base'", direction: "'y'", w: (p_wet - p_up)*B}
      wall_loads:
        about: {en: Loads of water on the walls, ja: 側壁に作用する水の荷重}
        report: body
        rows:
          - {case: "'W'", member: m_left, direction: "'x'", w: -p_W*B, w_end: 0, s_start: y_floor, s_end: y_water}
          - {case: "'W'", member: m_right, direction: "'x'", w: 0, w_end: p_W*B, s_start: h - y_water, s_end: h - y_floor}
          - {when: given(z_w), case: "'G'", member: m_left, direction: "'x'", w: p_G_base*B, w_end: p_G_top*B, s_start: 0, s_end: h_wet}
          - {when: given(z_w), case: "'G'", member: m_right, direction: "'x'", w: -p_G_top*B, w_end: -p_G_base*B, s_start: h - h_wet, s_end: h}
      rdm_loads:
        about: {en: Loads of case R, ja: ケース R の荷重}
        report: body
        rows:
          - {when: compared, case: "'R'", load: "'inertia'", group: "'top'", direction: "'x'", w: kh*w_top*B}
          - {when: compared, case: "'R'", load: "'inertia'", group: "'base'", direction: "'x'", w: kh*w_base*B}
          - {when: compared, case: "'R'", load: "'inertia'", group: "'wall'", direction: "'x'", w: kh*w_wall*B}
          - {when: compared and n_cell > 1, case: "'R'", load: "'inertia'", group: "'col'", direction: "'x'", w: kh*w_col*B}
          - {when: compared, case: "'R'", load: "'shear'", group: "'top'", direction: "'x'", w: tau_top*B}
          - {when: compared, case: "'R'", load: "'shear'", group: "'base'", direction: "'x'", w: -tau_base*B}
          - {when: compared, case: "'R'", load: "'shear'", member: m_left, direction: "'y'", w: -tau_wall*B}
          - {when: compared, case: "'R'", load: "'shear'", member: m_right, direction: "'y'", w: tau_wall*B}
      rdm_pressures:
        about: {en: Earth pressure of case R, ja: ケース R の地震時土圧}
        report: listing
        rows:
          - {for: i in 1..6, when: compared, case: "'R'", member: m_left, direction: "'x'", w: "p_piece[7 - i]*B", w_end: "p_piece[6 - i]*B", s_start: (i - 1)*ds, s_end: i*ds}
          - {for: i in 1..6, when: compared, case: "'R'", member: m_right, direction: "'x'", w: "p_piece[i - 1]*B", w_end: "p_piece[i]*B", s_start: (i - 1)*ds, s_end: i*ds}
      all_loads:
        about: {en: All loads, ja: 全荷重}
        report: listing
        rows: [static_loads, floor_loads, wall_loads, seismic_loads, rdm_loads, rdm_pressures]
      sprung:
        about: {en: "Members, with the springs of case R if there is one", ja: 部材（ケース R がある場合は分布ばね付き）}
        report: listing
        rows:
          - for: i in 1..n_m
            group: members.group[i]
            start: members.start[i]
            end: members.end[i]
            E: E
            A: members.A[i]
            I: members.I[i]
            k_across: if(compared, k_bed[i], 0)
            k_along: if(compared, 0.3*k_bed[i], 0)
      holds:
        about: {en: Supports against rigid movement, ja: 剛体変位を拘束する支点}
        report: appendix
        rows:
          - {joint: 1, fix_x: true, fix_y: true}
          - {joint: n_cell + 1, fix_x: false, fix_y: true}
      # The cases stand in the order in which the loads name them, which is the order of the frame's results.
      load_cases:
        about: {en: Load cases, ja: 荷重ケース}
        key: case
        report: listing
        rows:
          - {case: "'D'"}
          - {case: "'Q'"}
          - {case: "'W'"}
          - {when: given(z_w), case: "'G'"}
          - {case: "'E'"}
          - {when: compared, case: "'R'"}
      waters:
        about: {en: Water that may be present, ja: 貯留水と地下水の有無}
        report: listing
        rows:
          - {term: "''", W: 0, G: 0}
          - {term: "'+W'", W: 1, G: 0}
          - {when: given(z_w), term: "'+G'", W: 0, G: 1}
          - {when: given(z_w), term: "'+W+G'", W: 1, G: 1}
      quakes:
        about: {en: Earthquakes, ja: 地震荷重の種類と向き}
        report: listing
        rows:
          - {term: "'+E'", E: 1, R: 0}
          - {term: "'-E'", E: -1, R: 0}
          - {when: compared, term: "'+R'", E: 0, R: 1}
          - {when: compared, term: "'-R'", E: 0, R: -1}
      Q_term:
        eq: if(psi_q == 0, '', text('+{psi_q}Q'))
        report: listing
        about: {en: Surcharge in the name of a seismic combination, ja: 地震時の組合せ名に含める上載荷重}
      factors:
        about: {en: Factors of the load cases, ja: 各荷重ケースの係数}
        key: combination
        report: listing
        rows:
          - for: [i in waters, j in 0..1]
            combination: text('D{if(j == 1, "+Q", "")}{waters.term[i]}')
            state: "'normal'"
            Q: j
            W: waters.W[i]
            G: waters.G[i]
            E: 0
            R: 0
          - for: [i in waters, j in quakes]
            combination: text('D{Q_term}{waters.term[i]}{quakes.term[j]}')
            state: "'earthquake'"
            Q: psi_q
            W: waters.W[i]
            G: waters.G[i]
            E: quakes.E[j]
            R: quakes.R[j]
      factor_of:
        for: [k in factors, c in load_cases]
        cases:
          - {when: "load_cases.case[c] == 'D'", eq: 1}
          - {when: "load_cases.case[c] == 'Q'", eq: "factors.Q[k]"}
          - {when: "load_cases.case[c] == 'W'", eq: "factors.W[k]"}
          - {when: "load_cases.case[c] == 'G'", eq: "factors.G[k]"}
          - {when: "load_cases.case[c] == 'E'", eq: "factors.E[k]"}
          - {eq: "factors.R[k]"}
        symbol: f
        report: listing
        about: {en: Factor of load case c in combination k, ja: 組合せ k における荷重ケース c の係数}
      combinations:
        about: {en: Combinations, ja: 荷重の組合せ}
        report: listing
        rows:
          - for: [k in 2..count(factors), c in load_cases]
            when: factor_of[k, c] != 0
            name: factors.combination[k]
            case: load_cases.case[c]
            factor: factor_of[k, c]
      envelopes:
        about: {en: Envelopes, ja: 包絡の対象}
        rows:
          - {for: i in 1..count(factors), name: "factors.state[i]", case: "factors.combination[i]"}
      combined:
        use: plane-frame
        with:
          joints: joints
          members: sprung
          supports: holds
          member_loads: all_loads
          joint_loads: pin_forces
          on_springs: if(compared, 'R', '')
          combinations: combinations
          envelopes: envelopes
          shear_sections: half_depths
          draw: "'normal, earthquake'"
          draw_loads: if(given(z_w), 'D, Q, W, G', 'D, Q, W')
        symbol: C
        report: steps
        about: {en: Analysis of the load cases and their combinations, ja: 荷重ケースと組合せの骨組解析}
      balance:
        about: {en: Sums of the loads, ja: 荷重の合計}
        report: listing
        for: c in load_cases
        columns:
          down: {eq: "combined.totals.load_down[c]", unit: kN, symbol: ΣF_y^-, about: {en: Down, ja: 下向き}}
          up: {eq: "combined.totals.load_up[c]", unit: kN, symbol: ΣF_y^+, about: {en: Up, ja: 上向き}}
          right: {eq: "combined.totals.load_right[c]", unit: kN, symbol: ΣF_x^+, about: {en: To the right, ja: 右向き}}
          left: {eq: "combined.totals.load_left[c]", unit: kN, symbol: ΣF_x^-, about: {en: To the left, ja: 左向き}}
          springs: {eq: "combined.totals.spring_x[c]", unit: kN, symbol: S_x, about: {en: "Springs, to the right", ja: ばね反力（右向き）}}
          turning:
            eq: combined.totals.load_M[c] + combined.totals.spring_M[c]
            unit: kN*m
            symbol: ΣM
            about: {en: Moment of them all, ja: モーメントの合計}
    tables:
      equilibrium:
        title: {en: Equilibrium of each load case, ja: 各荷重ケースのつり合い}
        show:
          - {eq: balance.down, decimals: 2}
          - {eq: balance.up, decimals: 2}
          - {eq: balance.right, decimals: 2}
          - {eq: balance.left, decimals: 2}
          - {eq: balance.springs, decimals: 2, when: compared}
          - {eq: balance.turning, decimals: 2}
    figures:
      static_diagram: {title: {en: "Net static loads. The ground reaction cancels the water on the floor, and any uplift", ja: 常時荷重図（部材ごとの合計。底版の内水圧と揚圧力は地盤反力と相殺する）}, from: combined.load_diagram}

  - title: {en: Combinations and design forces, ja: 荷重の組合せと設計断面力}
    text:
      en: >-
        A design force is the peak, over a group of members, of all the combinations of one state. The tables give its member m
        (as numbered in the frame model),
        its distance x from that member's left or lower joint, and the force that the last chapter's analysis gives each load case at that very place. Times the factors of the
        combination, those forces add up to the design force.
        A positive moment stretches the inner face, compression is positive (unlike in the frame's own diagrams), and the shears are signed so that their sum is positive.
      ja: 設計断面力は、常時・地震時のそれぞれについて、全組合せを通じた各部材の最大値・最小値とする。各表に、その部材番号（骨組モデル図による）、左端または下端の格点からの距離 x、および前章の骨組解析によるその位置での各荷重ケースの断面力を示す。これらに組合せの係数を乗じて合計した値が設計断面力である。曲げモーメントは内側引張を、軸力は圧縮（軸力図とは逆）を、せん断力は合計値が正となる向きを正とする。
    equations:
      checked:
        about: {en: "Each group in each state, in the order of the envelopes", ja: 照査する部材と状態（包絡値の順）}
        key: name
        report: listing
        rows:
          - {name: "'top_normal'", state: "'normal'", group: "'top'", first: 1}
          - {name: "'base_normal'", state: "'normal'", group: "'base'", first: n_cell + 1}
          - {name: "'wall_normal'", state: "'normal'", group: "'wall'", first: m_left}
          - {when: n_cell > 1, name: "'col_normal'", state: "'normal'", group: "'col'", first: m_right + 1}
          - {name: "'top_earthquake'", state: "'earthquake'", group: "'top'", first: 1}
          - {name: "'base_earthquake'", state: "'earthquake'", group: "'base'", first: n_cell + 1}
          - {name: "'wall_earthquake'", state: "'earthquake'", group: "'wall'", first: m_left}
          - {when: n_cell > 1, name: "'col_earthquake'", state: "'earthquake'", group: "'col'", first: m_right + 1}
      # The frame takes tension as positive, so its least axial force is the greatest compression.
      member:
        about: {en: The member that governs each force, ja: 各断面力を決める部材}
        report: listing
        for: r in checked
        columns:
          M_max: {eq: "combined.group_envelopes.member_at_M_max[r]", symbol: m_Mmax, about: {en: Member, ja: 部材番号}}
          M_min: {eq: "combined.group_envelopes.member_at_M_min[r]", symbol: m_Mmin, about: {en: Member, ja: 部材番号}}
          N_max: {eq: "combined.group_envelopes.member_at_N_min[r]", symbol: m_Nmax, about: {en: Member, ja: 部材番号}}
          N_min: {eq: "combined.group_envelopes.member_at_N_max[r]", symbol: m_Nmin, about: {en: Member, ja: 部材番号}}
          V: {eq: "combined.group_envelopes.member_at_V[r]", symbol: m_V, about: {en: Member, ja: 部材番号}}
      combination:
        about: {en: The combination that governs each force, ja: 各断面力を決める組合せ}
        report: listing
        for: r in checked
        columns:
          M_max: {eq: "combined.group_envelopes.case_at_M_max[r]", symbol: k_Mmax, about: {en: Combination, ja: 組合せ}}
          M_min: {eq: "combined.group_envelopes.case_at_M_min[r]", symbol: k_Mmin, about: {en: Combination, ja: 組合せ}}
          N_max: {eq: "combined.group_envelopes.case_at_N_min[r]", symbol: k_Nmax, about: {en: Combination, ja: 組合せ}}
          N_min: {eq: "combined.group_envelopes.case_at_N_max[r]", symbol: k_Nmin, about: {en: Combination, ja: 組合せ}}
          V: {eq: "combined.group_envelopes.case_at_V[r]", symbol: k_V, about: {en: Combination, ja: 組合せ}}
      x_of:
        args: {m: 1, s: m}
        eq: if(n_cell < m <= 2*n_cell, L - s, if(m == m_right, h - s, s))
        unit: m
        report: listing
        about: {en: "Distance from the left or lower joint, of the point at s from the start of member m", ja: 部材 m の始端から s の点の、左端または下端からの距離}
      position:
        about: {en: The position of each force, ja: 各断面力の位置}
        report: listing
        for: r in checked
        columns:
          M_max: {eq: "x_of(member.M_max[r], combined.group_envelopes.s_at_M_max[r])", unit: m, symbol: x_Mmax}
          M_min: {eq: "x_of(member.M_min[r], combined.group_envelopes.s_at_M_min[r])", unit: m, symbol: x_Mmin}
          N_max: {eq: "x_of(member.N_max[r], combined.group_envelopes.s_at_N_min[r])", unit: m, symbol: x_Nmax}
          N_min: {eq: "x_of(member.N_min[r], combined.group_envelopes.s_at_N_max[r])", unit: m, symbol: x_Nmin}
          V: {eq: "x_of(member.V[r], combined.group_envelopes.s_at_V[r])", unit: m, symbol: x_V}
      # The first page names combinations, so this result tells its reader what their letters mean.
      n_c:
        eq: count(load_cases)
        report: listing
        about:
          fill:
            en: "Number of load cases (D dead load, Q surcharge, W stored water, {if(given(z_w), 'key_G', '')} {if(compared, 'E, R', 'E')} earthquake)"
            ja: "荷重ケース数（D 死荷重・土圧、Q 上載荷重、W 貯留水、{if(given(z_w), 'key_G', '')}{if(compared, 'E, R', 'E')} 地震）"
      M_max_case:
        for: [r in checked, c in load_cases]
        eq: combined.by_case.M_max[(r - 1)*n_c + c]
        unit: kN*m
        symbol: M_1
        report: listing
        about: {en: Moment in load case c, ja: 荷重ケース c の曲げモーメント}
      M_min_case:
        for: [r in checked, c in load_cases]
        eq: combined.by_case.M_min[(r - 1)*n_c + c]
        unit: kN*m
        symbol: M_2
        report: listing
        about: {en: Moment in load case c, ja: 荷重ケース c の曲げモーメント}
      N_max_case:
        for: [r in checked, c in load_cases]
        eq: -combined.by_case.N_min[(r - 1)*n_c + c]
        unit: kN
        symbol: N_1
        report: listing
        about: {en: Compression in load case c, ja: 荷重ケース c の軸力}
      N_min_case:
        for: [r in checked, c in load_cases]
        eq: -combined.by_case.N_max[(r - 1)*n_c + c]
        unit: kN
        symbol: N_2
        report: listing
        about: {en: Compression in load case c, ja: 荷重ケース c の軸力}
      V_case:
        for: [r in checked, c in load_cases]
        eq: combined.by_case.V[(r - 1)*n_c + c]
        unit: kN
        symbol: V_1
        report: listing
        about: {en: Shear in load case c, ja: 荷重ケース c のせん断力}
      design:
        about: {en: Design forces in the strip, ja: 設計断面力（計算奥行当たり）}
        report: listing
        for: r in checked
        columns:
          state: {eq: "checked.state[r]", about: {en: State, ja: 状態}}
          group: {eq: "checked.group[r]", about: {en: Members, ja: 部材}}
          M_max:
            eq: sum(factor_of[combination.M_max[r], c]*M_max_case[r, c] for c in load_cases if factor_of[combination.M_max[r], c] != 0)
            unit: kN*m
            decimals: 2
            about: {en: Greatest moment, ja: 最大曲げモーメント}
          M_min:
            eq: sum(factor_of[combination.M_min[r], c]*M_min_case[r, c] for c in load_cases if factor_of[combination.M_min[r], c] != 0)
            unit: kN*m
            decimals: 2
            about: {en: Least moment, ja: 最小曲げモーメント}
          N_max:
            eq: sum(factor_of[combination.N_max[r], c]*N_max_case[r, c] for c in load_cases if factor_of[combination.N_max[r], c] != 0)
            unit: kN
            decimals: 2
            about: {en: Greatest compression, ja: 最大軸力}
          N_min:
            eq: sum(factor_of[combination.N_min[r], c]*N_min_case[r, c] for c in load_cases if factor_of[combination.N_min[r], c] != 0)
            unit: kN
            decimals: 2
            about: {en: Least compression, ja: 最小軸力}
          V:
            eq: sum(factor_of[combination.V[r], c]*V_case[r, c] for c in load_cases if factor_of[combination.V[r], c] != 0)
            unit: kN
            symbol: V_d
            decimals: 2
            about: {en: Shear, ja: せん断力}
    tables:
      load_factors: {title: {en: Combinations and their factors, ja: 荷重の組合せと係数}, show: [{eq: factors.state, label: {en: State, ja: 状態}}, factor_of]}
      design_moments:
        title: {en: "Greatest moments, and the force of each load case there", ja: 最大曲げモーメントと、その位置での各荷重ケースの値}
        show:
          - {eq: member.M_max, symbol: m}
          - {eq: position.M_max, symbol: x, decimals: 2}
          - {eq: M_max_case, decimals: 2}
          - {eq: combination.M_max, symbol: k}
          - {eq: design.M_max, label: {en: Sum, ja: 合計}}
      least_moments:
        title: {en: "Least moments, and the force of each load case there", ja: 最小曲げモーメントと、その位置での各荷重ケースの値}
        show:
          - {eq: member.M_min, symbol: m}
          - {eq: position.M_min, symbol: x, decimals: 2}
          - {eq: M_min_case, decimals: 2}
          - {eq: combination.M_min, symbol: k}
          - {eq: design.M_min, label: {en: Sum, ja: 合計}}
      design_axial:
        title: {en: "Greatest compression, and the force of each load case there", ja: 最大軸力と、その位置での各荷重ケースの値}
        show:
          - {eq: member.N_max, symbol: m}
          - {eq: position.N_max, symbol: x, decimals: 2}
          - {eq: N_max_case, decimals: 2}
          - {eq: combination.N_max, symbol: k}
          - {eq: design.N_max, label: {en: Sum, ja: 合計}}
      least_axial:
        title: {en: "Least compression, and the force of each load case there", ja: 最小軸力と、その位置での各荷重ケースの値}
        show:
          - {eq: member.N_min, symbol: m}
          - {eq: position.N_min, symbol: x, decimals: 2}
          - {eq: N_min_case, decimals: 2}
          - {eq: combination.N_min, symbol: k}
          - {eq: design.N_min, label: {en: Sum, ja: 合計}}
      design_shears:
        title: {en: "Greatest shears, and the force of each load case there", ja: 最大せん断力と、その位置での各荷重ケースの値}
        show:
          - {eq: member.V, symbol: m}
          - {eq: position.V, symbol: x, decimals: 2}
          - {eq: V_case, decimals: 2}
          - {eq: combination.V, symbol: k}
          - {eq: design.V, label: {en: Sum, ja: 合計}}
    figures:
      combined_moments: {title: {en: "Envelopes of bending moment, with the governing combinations", ja: 曲げモーメントの包絡図と決定ケース}, from: combined.moment_diagram}
      combined_shears: {title: {en: "Envelopes of shear force, with the governing combinations", ja: せん断力の包絡図と決定ケース}, from: combined.shear_diagram}

  - title: {en: Member stresses, ja: 部材の応力度}
    when: reinforced
    text:
      en: >-
        The least and the greatest design moment are each paired with the least and the greatest compression, which is safer
        than the forces that act together. So the compression may come from another combination and place than the moment. A check
        names the combination and place of its moment or shear. The largest stress of the four pairs is checked; for the steel, that may be tension or compression. All four have the same design shear. The allowable stresses, marked with a prime, are those of the design conditions,
        times the increase in an earthquake. Moments are taken at the centre lines.
      ja: 設計曲げモーメントの最小値・最大値と設計軸力の最小値・最大値を組み合わせた 4 通りの応力度を求め、その最大値（鉄筋は引張・圧縮の大きい方）を照査する。設計せん断力は 4 通りに共通である。軸力は曲げモーメントと別の組合せ・位置の値となることがあり、同時に生じる断面力を用いるより安全側である。各照査には、曲げモーメントまたはせん断力の組合せと位置を示す。許容応力度（′ 付き）は設計条件の値とし、地震時は割増し係数を乗じる。曲げモーメントは軸線位置の値とする。
    equations:
      steel:
        about: {en: Steel per metre of run, ja: 配筋（奥行 1 m 当たり）}
        key: group
        report: appendix
        rows:
          - {group: "'top'", As: As_top, As2: As_top_out, c1: c_in, c2: c_out}
          - {group: "'base'", As: As_base, As2: As_base_out, c1: c_in, c2: c_out}
          - {group: "'wall'", As: As_wall, As2: As_wall_out, c1: c_in, c2: c_out}
          - {when: n_cell > 1, group: "'col'", As: As_col, As2: As_col, c1: c_in, c2: c_in}
      rule:
        about: {en: Allowable stresses, ja: 許容応力度}
        report: listing
        for: r in checked
        columns:
          factor: {eq: "if(checked.state[r] == 'earthquake', increase, 1)", symbol: alpha_S, about: {en: Increase, ja: 割増し係数}}
          concrete: {eq: factor*sigma_ca, unit: N/mm^2, symbol: sigma_ca', about: {en: Allowed in concrete, ja: 許容圧縮応力度}}
          bars: {eq: factor*sigma_sa, unit: N/mm^2, symbol: sigma_sa', about: {en: Allowed in steel, ja: 鉄筋の許容応力度}}
          shear: {eq: factor*tau_a, unit: N/mm^2, symbol: tau_a', about: {en: Allowed in shear, ja: 許容せん断応力度}}
      pairs:
        about: {en: Pairs of moment and axial force, ja: 曲げモーメントと軸力の組}
        key: pair
        report: listing
        rows:
          - {pair: "'outer_low'", inner: false, high: false}
          - {pair: "'outer_high'", inner: false, high: true}
          - {pair: "'inner_low'", inner: true, high: false}
          - {pair: "'inner_high'", inner: true, high: true}
      section:
        use: rc-section
        for: [r in checked, c in pairs]
        checks: false
        with:
          b: parts.b[checked.group[r]]
          h: parts.t[checked.group[r]]
          d: parts.t[checked.group[r]] - steel.c1[checked.group[r]]
          d2: steel.c2[checked.group[r]]
          As: steel.As[checked.group[r]]*B
          As2: steel.As2[checked.group[r]]*B
          M: if(pairs.inner[c], design.M_max[r], design.M_min[r])
          N: if(pairs.high[c], design.N_max[r], design.N_min[r])
          V: design.V[r]
          sigma_sa: sigma_sa
          increase: rule.factor[r]
        about: {en: Stresses in the sections, ja: 断面の応力度}
      stress:
        about: {en: Greatest stresses, ja: 最大応力度}
        report: listing
        for: r in checked
        columns:
          concrete: {eq: "max(section.sigma_c[r, c] for c in pairs)", unit: N/mm^2, symbol: sigma_c, about: {en: Concrete stress, ja: 圧縮応力度}}
          bars: {eq: "max(max(section.sigma_s[r, c], section.sigma_sc[r, c]) for c in pairs)", unit: N/mm^2, symbol: sigma_s, about: {en: Steel stress, ja: 鉄筋応力度}}
          shear: {eq: "max(section.tau[r, c] for c in pairs)", unit: N/mm^2, symbol: tau_m, about: {en: Shear, ja: せん断}}
          ratio:
            eq: max(concrete/rule.concrete[r], bars/rule.bars[r], shear/rule.shear[r])
            symbol: R
            about: {en: Greatest ratio among the stresses of a member, ja: 部材ごとの最大の応力度比}
          verdict: {eq: "if(ratio <= 1, 'OK', 'NG')", about: {en: Verdict, ja: 判定}}
      worst:
        about: {en: Where each check is at its worst, ja: 各照査を決める位置}
        report: listing
        for: r in checked
        columns:
          inner_ratio:
            eq: >-
              max(max(section.sigma_c[r, c]/rule.concrete[r], section.sigma_s[r, c]/rule.bars[r], section.sigma_sc[r, c]/rule.bars[r])
              for c in pairs if pairs.inner[c])
            symbol: R_i
            about: {en: Ratio under the greatest moment, ja: 最大曲げによる応力度比}
          force:
            cases:
              - {when: "stress.shear[r]/rule.shear[r] == stress.ratio[r]", eq: "'V'"}
              - {when: "inner_ratio == stress.ratio[r]", eq: "'M_max'"}
              - {eq: "'M_min'"}
            about: {en: Governing force, ja: 決定する断面力}
          case:
            eq: if(force == 'V', combination.V[r], if(force == 'M_max', combination.M_max[r], combination.M_min[r]))
            about: {en: Combination, ja: 組合せ}
          m:
            eq: if(force == 'V', member.V[r], if(force == 'M_max', member.M_max[r], member.M_min[r]))
            about: {en: Member, ja: 部材番号}
          x:
            eq: if(force == 'V', position.V[r], if(force == 'M_max', position.M_max[r], position.M_min[r]))
            about: {en: Position, ja: 位置}
          number:
            eq: m - checked.first[r] + 1
            about: {en: Span or support from the left, ja: 左から数えた径間・柱の番号}
          side:
            eq: if(m == m_left, 'left', 'right')
            about: {en: Side of a wall, ja: 側壁の左右}
          length:
            eq: if(m < m_left, L, h)
            about: {en: Length, ja: 部材長}
          end:
            eq: if(m < m_left, if(x < L/2, 'left', 'right'), if(x < h/2, 'lower', 'upper'))
            about: {en: Nearer end, ja: 近い側の端}
          place:
            cases:
              - when: "x < 1[mm] or x > length - 1[mm]"
                eq: text('{end} end')
              - when: >-
                  force == 'V' and shear_at == 'half_depth'
                  and min(abs(x - x_of(m, half_depths.from_start[m])), abs(x - x_of(m, length - half_depths.from_end[m]))) < 1[mm]
                eq: text('{end} h/2')
              - eq: "'span'"
            about: {en: Section, ja: 照査位置}
          face:
            eq: if(force == 'V', '', if(if(force == 'M_max', design.M_max[r], design.M_min[r]) < 0, 'outer_face', 'inner_face'))
            about: {en: Face that the moment stretches, ja: 曲げで引張となる側}
      required:
        about: {en: Steel required per metre of run, ja: 必要鉄筋量（奥行 1 m 当たり）}
        report: listing
        for: r in checked
        columns:
          state: {eq: "checked.state[r]", about: {en: State, ja: 状態}}
          group: {eq: "checked.group[r]", about: {en: Members, ja: 部材}}
          inner:
            eq: max(if(section.M[r, c] >= 0, section.As_req[r, c], section.As_opp[r, c]) for c in pairs)/B
            unit: mm^2/m
            symbol: A_s_req
            about: {en: Inner, ja: 内側}
          outer:
            eq: max(if(section.M[r, c] < 0, section.As_req[r, c], section.As_opp[r, c]) for c in pairs)/B
            unit: mm^2/m
            symbol: A_o_req
            about: {en: Outer, ja: 外側}
      ratio_max: {eq: max(stress.ratio), symbol: R_max, about: {en: Greatest ratio of stress to allowable stress, ja: 応力度比の最大値}}
    tables:
      summary:
        title: {en: "Allowable stresses, the worst ratio to them, and the steel required for bending alone", ja: 許容応力度、応力度比の最大値と、曲げのみに対する必要鉄筋量}
        show:
          - {eq: rule.factor, label: {en: Increase, ja: 割増し}}
          - {eq: rule.concrete, label: {en: Concrete, ja: コンクリート}}
          - {eq: rule.bars, label: {en: Steel, ja: 鉄筋}}
          - {eq: rule.shear, label: {en: Shear, ja: せん断}}
          - {eq: stress.ratio, decimals: 3, label: {en: Worst ratio, ja: 応力度比}}
          - {eq: required.inner, decimals: 0}
          - {eq: required.outer, decimals: 0}

  - title: {en: Punching over the columns, ja: 中柱位置の押抜きせん断}
    when: n_cell > 1 and given(b_col) and reinforced and given(tau_pa)
    text:
      en: >-
        The greatest force in a column acts on the thinner slab, on a perimeter at half the effective depth from the column.
        The load inside the perimeter is not deducted, and the allowable stress is not increased in an earthquake.
      ja: 中柱 1 本の最大軸力を薄い方の版に作用させ、柱面から有効高さの 1/2 離れた周長で照査する。周長の内側の荷重は控除せず、地震時も許容応力度を割り増さない。
    equations:
      N_col:
        eq: max(design.N_max['col_normal'], design.N_max['col_earthquake'])/B
        unit: kN/m
        about: {en: Compression per metre of run, ja: 中柱の軸力（奥行 1 m 当たり）}
      P_col:
        eq: N_col*s_col
        unit: kN
        about: {en: Force in one column, ja: 中柱 1 本の軸力}
      d_p: {eq: "min(t_top, t_base) - c_out", unit: mm, about: {en: Effective depth of the slab, ja: 版の有効高さ}}
      u_p:
        eq: min(2*(b_col + t_col) + pi*d_p, 2*s_col)
        unit: mm
        about: {en: "Perimeter, at most two lines across the run", ja: 照査断面の周長（柱間隔の 2 倍以下）}
      tau_p: {eq: P_col/(u_p*d_p), unit: N/mm^2, about: {en: Punching over a column, ja: 中柱位置の押抜きせん断}}

  - title: {en: Bearing, ja: 支持力}
    when: given(phi)
    text:
      en: >-
        The full tank bears on the ground as one raft. The uplift is not deducted from its weight, while the soil under groundwater
        counts with its buoyant weight. The normal state is long-term, and the earthquake short-term.
      ja: 満水時の構造物全体を一つのべた基礎として照査する。鉛直荷重から揚圧力は控除せず、地下水位以下の土は水中重量とする。常時は長期、地震時は短期として扱う。
    equations:
      gamma_below:
        cases:
          - {when: given(z_w) and z_w < z_under + b_out, eq: gamma_sat - gamma_w}
          - {eq: gamma_s}
        unit: kN/m^3
        symbol: gamma_1
        about: {en: Unit weight of the soil under the tank, ja: 支持地盤の単位体積重量}
      gamma_beside:
        cases:
          - {when: given(z_w) and z_w < z_under, eq: (gamma_s*z_w + (gamma_sat - gamma_w)*(z_under - z_w))/z_under}
          - {eq: gamma_s}
        unit: kN/m^3
        symbol: gamma_2
        about: {en: Mean unit weight of the soil beside it, ja: 根入れ部分の土の平均単位体積重量}
      W_full:
        cases:
          - {when: given(z_w), eq: W_down + p_W*(b - t_wall)}
          - {eq: p_cover*b_out + W_tank + p_W*(b - t_wall)}
        unit: kN/m
        about: {en: "Weight of the tank, its cover and its water", ja: 満水時の躯体・上載土・貯留水の重量}
      H_E:
        eq: (kh*(w_top + w_base) + tau)*b + (kh*w_upright + p0)*h
        unit: kN/m
        about: {en: Sum of the horizontal seismic loads, ja: 地震時の水平荷重の合計}
      on_ground:
        about: {en: Loads on the ground, ja: 基礎底面に作用する荷重}
        key: state
        rows:
          - {state: "'normal'", term: "'long'", V: (W_full + q*b_out)*L_run, H: 0, M: 0}
          - {state: "'earthquake'", term: "'short'", V: (W_full + psi_q*q*b_out)*L_run, H: H_E*L_run, M: (M_ot + H_E*t_base/2)*L_run}
      raft:
        use: bearing-capacity
        for: s in on_ground
        checks: false
        symbol: B
        with:
          code: kokuji
          term: on_ground.term[s]
          B: b_out
          L: L_run
          Df: z_under
          gamma1: gamma_below
          gamma2: gamma_beside
          c: c_soil
          phi: phi
          V: on_ground.V[s]
          H: on_ground.H[s]
          eB: on_ground.M[s]/on_ground.V[s]
        about: {en: Bearing capacity of the ground, ja: 地盤の許容支持力度}

  - title: {en: Flotation in liquefied ground, ja: 液状化時の浮上り}
    when: given(FL)
    equations:
      liquefied:
        use: uplift
        report: steps
        symbol: L
        checks: false
        with:
          {B: b_out, H: z_under - cover, cover: cover, W: W_tank, hw: z_w, gamma: gamma_s, gamma_sat: gamma_sat, gamma_w: gamma_w, FL: FL}
        about: {en: Uplift with the excess pore pressure, ja: 過剰間隙水圧を考慮した浮上り}

results:
  [n_c, gamma_G, tau, Gst, p0, M_ot, drift, M_top, M_base, M_wall, M_col, comparison, error_lin,
   drift_rdm, M_top_rdm, M_base_rdm, M_wall_rdm, M_col_rdm, ratio_drift, ratio_base, ratio_min, ratio_max,
   seismic, ratios, design, stress, required, worst, shear_beam]

requires:
  clear_height: {that: h > (t_top + t_base)/2, about: {en: The slabs must leave a clear height, ja: 内空高さが正であること}}
  clear_span:
    that: if(n_cell > 1, L > (max(t_wall, t_col) + t_col)/2, L > t_wall)
    about: {en: The walls and supports must leave a clear span, ja: 内空幅が正であること}
  sections_apart:
    that: >-
      min(L - if(n_cell > 1, (max(t_wall, t_col) + t_col)/2, t_wall) - max(t_top, t_base),
      h_clear - if(n_cell > 1, max(t_wall, t_col), t_wall)) > 0
    when: shear_at == 'half_depth'
    about: {en: Each member must be longer between its faces than it is thick, ja: 各部材の内法長さが部材厚より大きいこと}
  columns_apart: {that: b_col <= s_col, when: given(b_col), about: {en: A column must be no wider than its spacing, ja: 中柱の幅が間隔以下であること}}
  one_column_steel:
    that: not (given(As_col) or given(bars_col))
    when: given(As_column) or given(bars_column)
    about: {en: "The supports' steel must be given once, per metre or per column", ja: 中柱の鉄筋量は奥行 1 m 当たりか 1 本当たりの一方で与えること}
  steel_inside:
    that: 2*max(c_in, c_out) < min(t_top, t_base, t_wall) and (n_cell == 1 or 2*c_in < t_col)
    when: reinforced
    about: {en: The steel must lie in its own half of each member, ja: 鉄筋が各部材の厚さの半分より縁側にあること}
  water_fits: {that: h_water <= h_clear, when: given(h_water), about: {en: The stored water must fit in the tank, ja: 貯留水深が内空高さ以下であること}}
  saturated:
    that: gamma_sat >= max(gamma_s, gamma_w)
    when: given(z_w)
    about: {en: Saturated soil must be no lighter than moist soil or water, ja: 飽和重量が湿潤重量および水の重量以上であること}
  within_layer: {that: z_under <= Hs, when: given(Hs), about: {en: The tank must lie within the surface layer, ja: 構造物が表層地盤内にあること}}

limits:
  soft:
    that: Gst < G
    about: {en: The tank must be softer than the soil, ja: 構造物のせん断剛性が周辺地盤より小さいこと}
    ref: paper §2
  wide: {that: b > h, about: {en: The tank must be wider than it is high, ja: 構造物の幅が高さより大きいこと}, ref: paper §2}
  shallow:
    that: z_under <= 10[m]
    about: {en: The tank must be shallow, ja: 埋設が浅いこと}
    ref: {en: paper §3; the bound is ours, ja: paper §3; 限界値は本計算で設定}
  shallow_in_layer:
    that: z_under <= Hs/2
    when: given(Hs)
    about: {en: The tank must lie in the layer's upper half, ja: 構造物が表層地盤の上半分に位置すること}
    ref: {en: paper §3; the bound is ours, ja: paper §3; 限界値は本計算で設定}
  moderate_shaking:
    that: kh <= 0.24
    about: {en: The seismic coefficient must be within the paper's range, ja: 設計水平震度が原論文の範囲内であること}
    ref: paper §3 (2) a)
  safe_side:
    that: ratio_min >= 1
    ref: {en: by the least ratio of their moments, ja: 両者の曲げモーメントの比の最小値による}
    about:
      en: The source paper's method must not give less than the response displacement method
      ja: 震度法が応答変位法に対して安全側であること
    message:
      en: It is on the unsafe side here, so the design forces take the larger.
      ja: 震度法が危険側となるため、設計断面力は大きい方による。

checks:
  top_normal:
    that: >-
      stress.concrete['top_normal'] <= rule.concrete['top_normal'] and stress.bars['top_normal'] <= rule.bars['top_normal']
      and stress.shear['top_normal'] <= rule.shear['top_normal']
    when: reinforced
    about: {en: "Top slab, normal", ja: 頂版（常時）}
    place:
      en: "{worst.case['top_normal']}, span {worst.number['top_normal']}, {worst.place['top_normal']}{worst.face['top_normal']}"
      ja: "{worst.case['top_normal']}、第{worst.number['top_normal']}径間の{worst.place['top_normal']}{worst.face['top_normal']}"
  top_earthquake:
    that: >-
      stress.concrete['top_earthquake'] <= rule.concrete['top_earthquake'] and stress.bars['top_earthquake'] <= rule.bars['top_earthquake']
      and stress.shear['top_earthquake'] <= rule.shear['top_earthquake']
    when: reinforced
    about: {en: "Top slab, earthquake", ja: 頂版（地震時）}
    place:
      en: "{worst.case['top_earthquake']}, span {worst.number['top_earthquake']}, {worst.place['top_earthquake']}{worst.face['top_earthquake']}"
      ja: "{worst.case['top_earthquake']}、第{worst.number['top_earthquake']}径間の{worst.place['top_earthquake']}{worst.face['top_earthquake']}"
  base_normal:
    that: >-
      stress.concrete['base_normal'] <= rule.concrete['base_normal'] and stress.bars['base_normal'] <= rule.bars['base_normal']
      and stress.shear['base_normal'] <= rule.shear['base_normal']
    when: reinforced
    about: {en: "Base slab, normal", ja: 底版（常時）}
    place:
      en: "{worst.case['base_normal']}, span {worst.number['base_normal']}, {worst.place['base_normal']}{worst.face['base_normal']}"
      ja: "{worst.case['base_normal']}、第{worst.number['base_normal']}径間の{worst.place['base_normal']}{worst.face['base_normal']}"
  base_earthquake:
    that: >-
      stress.concrete['base_earthquake'] <= rule.concrete['base_earthquake'] and stress.bars['base_earthquake'] <= rule.bars['base_earthquake']
      and stress.shear['base_earthquake'] <= rule.shear['base_earthquake']
    when: reinforced
    about: {en: "Base slab, earthquake", ja: 底版（地震時）}
    place:
      en: "{worst.case['base_earthquake']}, span {worst.number['base_earthquake']}, {worst.place['base_earthquake']}{worst.face['base_earthquake']}"
      ja: "{worst.case['base_earthquake']}、第{worst.number['base_earthquake']}径間の{worst.place['base_earthquake']}{worst.face['base_earthquake']}"
  wall_normal:
    that: >-
      stress.concrete['wall_normal'] <= rule.concrete['wall_normal'] and stress.bars['wall_normal'] <= rule.bars['wall_normal']
      and stress.shear['wall_normal'] <= rule.shear['wall_normal']
    when: reinforced
    about: {en: "Walls, normal", ja: 側壁（常時）}
    place:
      en: "{worst.case['wall_normal']}, {worst.side['wall_normal']} wall, {worst.place['wall_normal']}{worst.face['wall_normal']}"
      ja: "{worst.case['wall_normal']}、{worst.side['wall_normal']}側壁の{worst.place['wall_normal']}{worst.face['wall_normal']}"
  wall_earthquake:
    that: >-
      stress.concrete['wall_earthquake'] <= rule.concrete['wall_earthquake'] and stress.bars['wall_earthquake'] <= rule.bars['wall_earthquake']
      and stress.shear['wall_earthquake'] <= rule.shear['wall_earthquake']
    when: reinforced
    about: {en: "Walls, earthquake", ja: 側壁（地震時）}
    place:
      en: "{worst.case['wall_earthquake']}, {worst.side['wall_earthquake']} wall, {worst.place['wall_earthquake']}{worst.face['wall_earthquake']}"
      ja: "{worst.case['wall_earthquake']}、{worst.side['wall_earthquake']}側壁の{worst.place['wall_earthquake']}{worst.face['wall_earthquake']}"
  col_normal:
    that: >-
      stress.concrete['col_normal'] <= rule.concrete['col_normal'] and stress.bars['col_normal'] <= rule.bars['col_normal']
      and stress.shear['col_normal'] <= rule.shear['col_normal']
    when: reinforced and n_cell > 1
    about: {en: "Inner supports, normal", ja: 中柱（常時）}
    place:
      en: "{worst.case['col_normal']}, support {worst.number['col_normal']}, {worst.place['col_normal']}"
      ja: "{worst.case['col_normal']}、第{worst.number['col_normal']}柱の{worst.place['col_normal']}"
  col_earthquake:
    that: >-
      stress.concrete['col_earthquake'] <= rule.concrete['col_earthquake'] and stress.bars['col_earthquake'] <= rule.bars['col_earthquake']
      and stress.shear['col_earthquake'] <= rule.shear['col_earthquake']
    when: reinforced and n_cell > 1
    about: {en: "Inner supports, earthquake", ja: 中柱（地震時）}
    place:
      en: "{worst.case['col_earthquake']}, support {worst.number['col_earthquake']}, {worst.place['col_earthquake']}"
      ja: "{worst.case['col_earthquake']}、第{worst.number['col_earthquake']}柱の{worst.place['col_earthquake']}"
  punching:
    that: tau_p <= tau_pa
    when: n_cell > 1 and given(b_col) and reinforced and given(tau_pa)
    about: {en: Punching over a column, ja: 中柱位置の押抜きせん断}
  flotation: {that: U_up == 0 or Fs >= F_a, when: given(z_w), about: {en: Flotation, ja: 浮上り}}
  flotation_liquefied: {that: liquefied.Fs_L >= F_aL, when: given(FL), about: {en: Flotation in liquefied ground, ja: 浮上り（液状化時）}}
  bearing: {that: "raft.q_e[s] <= raft.qa[s]", for: s in on_ground, when: given(phi), about: {en: Bearing, ja: 支持力}}

identities:
  top_shear:
    that: tau == rho*Vs^2*(a0*cover/Vs^2)
    about: {en: The shear on the top slab is the free field's, ja: 周面せん断力は自然地盤のせん断応力に等しい}
    ref: paper (9), (10)
  apparent_modulus:
    that: Q0/b == Gst*delta/h and Q0*h == 2*M0
    about: {en: The apparent modulus relates the shear to the sway, ja: 見かけのせん断剛性はせん断力と層間変位を関係づける}
    ref: paper (12)
  equilibrium:
    that: -Gst*b*diff(u_st(z), z, 2) == p(z)
    for: z in 0..h
    about: {en: The shear beam carries the earth pressure, ja: せん断ばりは地震時土圧とつり合う}
    ref: paper (14)
  differential_equation:
    that: Gst*b*diff(u_st(z), z, 2) - kH*u_st(z) == -kH*gamma_G*z
    for: z in 0..h
    about: {en: The displacement solves the differential equation, ja: 変位は微分方程式を満たす}
    ref: paper (15)
  general_solution:
    that: u_st(z) == diff(u_st(z), z, 2)/lambda^2 + gamma_G*z
    for: z in 0..h
    about: {en: The displacement is a hyperbolic part plus αz, ja: 変位は双曲線関数の項と αz の和である}
    ref: paper (16)
  fixed_base: {that: "u_st(0[m]) == 0", about: {en: The base does not move, ja: 下端の変位は 0 である}}
  free_top:
    that: diff(u_st(z), z) == 0
    at: {z: h}
    about: {en: The top is free of shear, ja: 上端のせん断力は 0 である}
  top_pressure:
    that: p0 == kH*(gamma_G*h - u_st(h))
    about: {en: The pressure at the top follows from the relative displacement, ja: 上端の土圧は相対変位から定まる}
    ref: paper (18)
  reaction_balances:
    that: integral(q_ot(x)*(x - b/2) for x in 0..b) == M_ot
    about: {en: The ground reaction balances the overturning moment, ja: 地盤反力は転倒モーメントとつり合う}

not_covered:
  - {en: Wheel loads, ja: 輪荷重}
  - {en: Joints between precast units, ja: プレキャスト部材の接合部}
  - {en: Transverse bending and eccentric punching at columns, ja: 中柱位置の奥行方向の曲げと偏心押抜き}
  - {en: "Buckling, crack widths, minimum steel", ja: 座屈・ひび割れ幅・最小鉄筋量}
  - {en: Bearing capacity, ja: 地盤の支持力, unless: bearing}
  - {en: Flotation by liquefaction, ja: 液状化による浮上り, unless: flotation_liquefied}
  - {en: Settlement and lateral spreading, ja: 沈下・側方流動}
  - {en: "Unequal water levels, inertia of stored water", ja: 各室の水位差・貯留水の慣性力}
  - {en: Stronger shaking, ja: 設計水平震度を超える地震動}

examples:
  five cells:
    source: An independent computation with two frame programs; the paper has no example
    inputs:
      {n_cell: 5, L: 3 m, h: 3 m, cover: 1 m, t_top: 0.25 m, t_base: 0.25 m, t_wall: 0.25 m, t_col: 0.18 m,
       E: 31 kN/mm^2, gamma_c: 24.5 kN/m^3, gamma_s: 18 kN/m^3, Vs: 150 m/s, kH: 20000 kN/m^3, kh: 0.2,
       Hs: 20 m, kV: 30000 kN/m^3}
    expect:
      gamma_G: 2.28822e-4
      tau: 3.60000 kN/m^2
      Gst: 12532.7 kN/m^2
      p0: 10.5571 kN/m^2
      M_ot: 307.368 kN*m/m
      drift: 2.72639 mm
      M_top: 26.1032 kN*m/m
      M_base: 30.4921 kN*m/m
      M_wall: 30.4921 kN*m/m
      M_col: 26.6408 kN*m/m
      drift_rdm: 1.936 mm
      M_top_rdm: 19.33 kN*m/m
      M_base_rdm: 25.00 kN*m/m
      M_col_rdm: 18.61 kN*m/m
      ratio_base: 1.22
  reinforced:
    about: {en: "Columns at a spacing, groundwater and member checks", ja: 柱形式の中柱、地下水、部材の照査}
    source: An independent computation with PyNiteFEA and a section cut into fibres
    inputs:
      {n_cell: 3, L: 3 m, h: 3 m, cover: 1 m, t_top: 0.25 m, t_base: 0.25 m, t_wall: 0.25 m,
       t_col: 0.3 m, b_col: 0.5 m, s_col: 2 m,
       E: 31 kN/mm^2, gamma_c: 24.5 kN/m^3, gamma_s: 18 kN/m^3, Vs: 150 m/s, kH: 20000 kN/m^3,
       z_w: 2.125 m, reaction: by_cell,
       bars_top: D16@150, bars_base: D16@150, bars_wall: D16@150, As_column: 1550 mm^2,
       sigma_ca: 14 N/mm^2, sigma_sa: 160 N/mm^2, tau_a: 0.32 N/mm^2, tau_pa: 0.9 N/mm^2}
    expect:
      Gst: 17126.5 kN/m^2
      p0: 10.0805 kN/m^2
      design.M_min: [-32.905, -34.513, -34.513, -3.331, -41.049, -55.620, -55.620, -29.128]
      stress.concrete: [4.883, 5.131, 5.131, 1.804, 6.088, 8.255, 8.257, 8.206]
      stress.bars: [139.5, 140.9, 138.5, 23.9, 178.1, 233.3, 235.3, 135.3]
      stress.shear: [0.2937, 0.3262, 0.3184, 0.0260, 0.2802, 0.3776, 0.3984, 0.3158]
      base_normal: NG
      base_earthquake: OK
      tau_p: 0.518 N/mm^2
      Fs: 1.68
      punching: OK
      flotation: OK
  one cell:
    source: An independent computation with PyNiteFEA
    inputs:
      {n_cell: 1, L: 4 m, h: 3 m, cover: 1 m, t_top: 0.25 m, t_base: 0.25 m, t_wall: 0.25 m,
       E: 31 kN/mm^2, gamma_c: 24.5 kN/m^3, gamma_s: 18 kN/m^3, Vs: 150 m/s, kH: 20000 kN/m^3,
       Hs: 20 m, kV: 30000 kN/m^3}
    expect: {p0: 9.13000 kN/m^2, M_top: 29.7962 kN*m/m, M_wall: 32.0563 kN*m/m, M_base: 34.5951 kN*m/m, M_top_rdm: 15.86 kN*m/m, M_base_rdm: 20.89 kN*m/m}
  every check:
    about: {en: "A continuous inner wall, shear at h/2, the comparison, bearing and liquefaction", ja: 連続する中壁、h/2 点のせん断、応答変位法との比較、支持力、液状化}
    source: The shears by PyNiteFEA; the safety factor by hand
    inputs:
      {n_cell: 2, L: 3 m, h: 3 m, cover: 1 m, t_top: 0.3 m, t_base: 0.5 m, t_wall: 0.3 m, t_col: 0.2 m,
       E: 31 kN/mm^2, gamma_c: 24.5 kN/m^3, gamma_s: 18 kN/m^3, Vs: 150 m/s, kH: 20000 kN/m^3,
       Hs: 20 m, kV: 30000 kN/m^3, z_w: 2.15 m, h_water: 2 m, phi: 32, L_run: 20 m, FL: 0.9,
       bars_top: D16@150, bars_base: D16@150, bars_wall: D16@150, bars_col: D13@150,
       bars_top_out: D19@150, bars_base_out: D19@150, bars_wall_out: D19@150,
       sigma_ca: 14 N/mm^2, sigma_sa: 160 N/mm^2, tau_a: 0.32 N/mm^2, shear_at: half_depth}
    expect:
      design.V['top_normal']: 50.526 kN
      design.V['base_normal']: 53.227 kN
      design.V['wall_normal']: 42.243 kN
      liquefied.Fs_L: 0.561
      flotation_liquefied: NG
  dry site:
    about: {en: One wide cell with no groundwater, ja: 地下水のない単径間}
    source: The shears by PyNiteFEA; the bearing pressure by hand
    inputs:
      {n_cell: 1, L: 6 m, h: 3 m, cover: 1 m, t_top: 0.3 m, t_base: 0.5 m, t_wall: 0.3 m,
       E: 31 kN/mm^2, gamma_c: 24.5 kN/m^3, gamma_s: 18 kN/m^3, Vs: 150 m/s, kH: 20000 kN/m^3,
       h_water: 2 m, psi_q: 0.5, phi: 32, L_run: 20 m, bars_top: D25@125, bars_base: D25@150, bars_wall: D25@150,
       sigma_ca: 14 N/mm^2, sigma_sa: 160 N/mm^2, tau_a: 0.55 N/mm^2, shear_at: half_depth}
    expect:
      design.V['top_normal']: 95.445 kN
      design.V['base_normal']: 111.02 kN
      factors.combination[5]: D+0.5Q+E
      raft.qa['normal']: 975.9 kN/m^2
      bearing: OK
