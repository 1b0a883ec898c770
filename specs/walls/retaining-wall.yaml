format: 1
method: retaining-wall
title: {en: Cantilever retaining wall, ja: 片持ばり式擁壁の安定計算と竪壁の照査}
about:
  en: >-
    The stability of one metre of an inverted-T or L wall, and the stresses at the root of its stem. Soil over the toe,
    passive resistance and water are left out. No conformity to the guideline is claimed.
  ja: 逆 T 型・L 型擁壁の滑動・転倒・支持に対する安定と竪壁基部の応力度を、奥行き 1 m 当たりで照査する。つま先版上の土、前面の受働土圧、水圧は考慮しない。指針への適合を保証するものではない。

sources:
  guideline:
    en: >-
      Japan Road Association, Guideline for Retaining Walls (道路土工 擁壁工指針), 2012. The wedge, the wall friction and the
      criteria were read only in one author's public programs (qua2psy10-web), and have not been checked against the
      printed text.
    ja: 日本道路協会「道路土工 擁壁工指針」（平成24年度版）。試行くさび法、壁面摩擦角、照査基準は同一作者の公開プログラム（qua2psy10-web）でのみ確認したもので、原本とは照合していない。

labels:
  stem: {en: Stem, ja: 竪壁}
  batter: {en: Stem's batter, ja: 竪壁（テーパー部）}
  base: {en: Base, ja: 底版}
  backfill: {en: Soil on the heel, ja: かかと版上の土}
  slope: {en: Less the slope, ja: 法面部の控除}
  part: {en: Part, ja: 区分}
  W: {en: Weight, ja: 重量}
  x: {en: From the toe, ja: つま先からの距離}
  y: {en: Above the base, ja: 底面からの高さ}

inputs:
  H: {group: {en: Shape, ja: 形状寸法}, unit: m, above: 0, about: {en: "Height, with the base", ja: 擁壁高（底版を含む）}}
  t_top: {unit: m, above: 0, symbol: t_1, about: {en: Stem at its top, ja: 竪壁の天端厚}}
  t_stem: {unit: m, above: 0, symbol: t_2, about: {en: Stem at its root, ja: 竪壁の基部厚}}
  toe: {unit: m, min: 0, symbol: b_t, about: {en: Length of the toe, ja: つま先版の長さ}}
  heel: {unit: m, min: 0, symbol: b_h, about: {en: Length of the heel, ja: かかと版の長さ}}
  t_base: {unit: m, above: 0, symbol: t_b, about: {en: Thickness of the base, ja: 底版厚}}
  beta: {unit: deg, default: 0, min: 0, max: 60, about: {en: Angle of the slope behind, ja: 背面の法面の傾斜角}}
  H0: {unit: m, default: 0, min: 0, about: {en: Height of the slope, ja: 嵩上げ盛土高}}
  q: {group: {en: Loads and soil, ja: 荷重・土質}, unit: kN/m^2, default: 0, min: 0, about: {en: Surcharge on the level ground, ja: 載荷重（水平部）}}
  gamma_c: {unit: kN/m^3, default: 24.5, above: 0, max: 40, about: {en: Unit weight of the concrete, ja: 鉄筋コンクリートの単位体積重量}}
  gamma: {unit: kN/m^3, above: 0, max: 30, about: {en: Unit weight of the backfill, ja: 裏込め土の単位体積重量}}
  phi: {unit: deg, above: 0, max: 45, about: {en: Angle of friction of the backfill, ja: 裏込め土の内部摩擦角}}
  mu: {group: {en: Foundation, ja: 基礎地盤}, min: 0, max: 1, about: {en: Coefficient of friction under the base, ja: 底面と地盤の摩擦係数}}
  cB: {unit: kN/m^2, default: 0, min: 0, symbol: c_B, about: {en: Adhesion under the base, ja: 底面と地盤の付着力}}
  qa: {unit: kN/m^2, above: 0, symbol: q_a, about: {en: Allowable ground pressure, ja: 許容支持力度（常時）}}
  qa_E: {unit: kN/m^2, default: 1.5*qa, above: 0, symbol: q_aE, about: {en: "Allowable ground pressure, seismic", ja: 許容支持力度（地震時）}}
  seismic: {group: {en: Earthquake, ja: 地震}, type: boolean, default: true, about: {en: Earthquake is considered, ja: 地震の考慮}}
  kh: {optional: true, min: 0, max: 1, symbol: k_h, about: {en: Horizontal seismic coefficient, ja: 設計水平震度}}
  H_static:
    unit: m
    default: 8
    above: 0
    symbol: H_lim
    about: {en: "Greatest height without a seismic check (from memory, unconfirmed)", ja: 地震時の照査を省略できる擁壁高（記憶による値。未確認）}
  Fs_req: {group: {en: Safety factors, ja: 安全率}, default: 1.5, min: 1, symbol: F_sa, ref: guideline, about: {en: Safety factor required against sliding, ja: 滑動の所要安全率（常時）}}
  Fs_req_E: {default: 1.2, min: 1, symbol: F_saE, ref: guideline, about: {en: "Safety factor required against sliding, seismic", ja: 滑動の所要安全率（地震時）}}
  As: {group: {en: Stem, ja: 竪壁の配筋・許容応力度}, unit: mm^2, above: 0, symbol: A_s, about: {en: Steel at the back of the stem in one metre, ja: 竪壁背面側の鉄筋量（1 m 当たり）}}
  cover: {unit: mm, above: 0, symbol: d', about: {en: Cover to the centre of the bars, ja: 鉄筋中心までのかぶり}}
  n: {default: 15, min: 1, max: 50, about: {en: Modular ratio, ja: ヤング係数比}}
  sigma_ca: {unit: N/mm^2, default: 8, above: 0, max: 100, about: {en: Allowable compression of the concrete, ja: コンクリートの許容曲げ圧縮応力度}}
  sigma_sa: {unit: N/mm^2, default: 160, above: 0, max: 1000, about: {en: Allowable stress of the steel, ja: 鉄筋の許容引張応力度}}
  tau_a: {unit: N/mm^2, default: 0.23, above: 0, max: 10, about: {en: Allowable mean shear stress, ja: 許容せん断応力度}}
  increase_E: {default: 1.5, min: 1, max: 2, symbol: alpha_E, ref: guideline, about: {en: "Increase of the allowable stresses, seismic", ja: 許容応力度の割増し係数（地震時）}}

sections:
  - title: {en: Shape and weights, ja: 形状と自重}
    equations:
      B: {eq: toe + t_stem + heel, unit: m, about: {en: Width of the base, ja: 底版幅}}
      h_s: {eq: H - t_base, unit: m, about: {en: Height of the stem, ja: 竪壁高}}
      b_1:
        cases:
          - {when: H0 == 0, eq: 0}
          - {eq: "min(H0/tan(beta), heel)"}
        unit: m
        about: {en: Width of the slope over the heel, ja: かかと版上の法面の幅}
      h_1: {eq: "min(heel*tan(beta), H0)", unit: m, about: {en: Rise of the slope over the heel, ja: かかと版上の法面の高さ}}
      h_2: {eq: H0 - h_1, unit: m, about: {en: Rise beyond the heel, ja: かかと版より後方の法面の高さ}}
      H_v: {eq: H + h_1, unit: m, about: {en: Height of the virtual back, ja: 仮想背面の高さ}}
      parts:
        rows:
          - {part: "'stem'", W: gamma_c*t_top*h_s, x: toe + t_stem - t_top/2, y: t_base + h_s/2}
          - {part: "'batter'", W: gamma_c*(t_stem - t_top)*h_s/2, x: toe + 2*(t_stem - t_top)/3, y: t_base + h_s/3}
          - {part: "'base'", W: gamma_c*B*t_base, x: B/2, y: t_base/2}
          - {part: "'backfill'", W: gamma*heel*(H_v - t_base), x: B - heel/2, y: (H_v + t_base)/2}
          - {part: "'slope'", W: -gamma*b_1*h_1/2, x: B - heel + b_1/3, y: H_v - h_1/3}
        about: {en: Weights and their centroids, ja: 自重と重心位置}
      W_0: {eq: sum(parts.W), unit: kN/m, about: {en: Total weight, ja: 自重の合計}}
      M_x: {eq: "sum(parts.W[i]*parts.x[i] for i in 1..5)", unit: kN*m/m, about: {en: Resisting moment, ja: 抵抗モーメント}}
      x_far: {eq: "B + max(0.7*H, min(if(H0 > 0, H0/tan(beta), 0) - heel + H/4, H))", unit: m, report: listing, about: {en: Right edge of the drawing, ja: 作図範囲の右端}}
      x_crest: {eq: "min(B - heel + if(H0 > 0, H0/tan(beta), 0), x_far)", unit: m, report: listing, about: {en: "End of the slope, in the drawing", ja: 作図用の法肩の位置}}
      y_crest: {eq: H + (x_crest - B + heel)*tan(beta), unit: m, report: listing, about: {en: Height of the ground there, ja: 作図用の法肩の高さ}}
    figures:
      wall:
        title: {en: Wall and static loads, ja: 擁壁の形状と常時の荷重}
        sketch:
          - {polygon: [[B - heel, 0], [B - heel, H], [x_crest, y_crest], [x_far, y_crest], [x_far, 0]], fill: soil, style: none}
          - polygon: [[0, 0], [B, 0], [B, t_base], [B - heel, t_base], [B - heel, H], [B - heel - t_top, H], [toe, t_base], [0, t_base]]
            fill: concrete
          - {ground: [[B - heel, H], [x_crest, y_crest]], when: H0 > 0}
          - {ground: [[x_crest, y_crest], [x_far, y_crest]], when: x_crest < x_far}
          - {pressure: [[x_crest, y_crest], [x_far, y_crest]], side: above, value: q, when: q > 0 and x_crest < x_far}
          - {line: [[B - heel - cover, t_base/4], ["B - heel - min(cover, t_top/2)", H - cover]], style: bar}
          - {line: [[B, t_base], [B, H_v]], style: dashed}
          - {line: [[B, 0], ["B + min(x_far - B, H*cot(omega_v))", "min((x_far - B)*tan(omega_v), H)"]], style: dotted}
          - {arc: [B, 0], angles: [0, omega_v], value: omega_v}
          - {force: [B, y_a], direction: "180[deg] + delta", value: Pa}
          - {force: [M_x/W_0, H/2], value: W_0}
          - {text: [B + 0.2*H, 0.85*H], value: [gamma, phi, {eq: beta, when: H0 > 0}]}
          - {dimension: [[0, 0], [toe, 0]], side: below, value: toe, when: toe > 0}
          - {dimension: [[toe, 0], [B - heel, 0]], side: below, value: t_stem}
          - {dimension: [[B - heel, 0], [B, 0]], side: below, value: heel, when: heel > 0}
          - {dimension: [[0, 0], [B, 0]], side: below, value: B}
          - {dimension: [[B - heel - t_top, H], [B - heel, H]], side: above, value: t_top}
          - {dimension: [[0, 0], [0, t_base]], side: left, value: t_base}
          - {dimension: [[0, 0], [B - heel - t_top, H]], side: left, value: H}
          - {dimension: [[B - heel - t_top, H], [x_crest, y_crest]], side: left, value: H0, when: H0 > 0}

  - title: {en: Static stability, ja: 常時の安定計算}
    text:
      en: >-
        A trial wedge lies behind a vertical plane of height h, whose top is r below the crest. It carries a surcharge qw.
        Each slip angle below is the one at which the thrust P is greatest; it is solved from dP/dω = 0, as the
        full report shows. The whole thrust acts at h/3.
      ja: 試行くさび法による。高さ h の鉛直面（上端は法肩より r 下）について、載荷重 qw のもとで土圧 P が最大となるすべり角 ω を、dP/dω = 0 から求める（過程は詳細版に示す）。作用高さは、載荷重による分も含めて h/3 とする。
    equations:
      wedge:
        args: {omega: deg, h: m, r: m, q_w: kN/m^2}
        cases:
          - {when: H0 == 0, eq: (0.5*gamma*h^2 + q_w*h)*cot(omega)}
          - when: r*cot(beta) <= (h + r)*cot(omega)
            eq: 0.5*gamma*((h + r)^2*cot(omega) - r^2*cot(beta)) + q_w*((h + r)*cot(omega) - r*cot(beta))
          - {eq: gamma*h^2/(2*(tan(omega) - tan(beta)))}
        unit: kN/m
        symbol: w
        about: {en: Wedge with its surcharge, ja: 土くさびの重量（載荷重を含む）}
      P:
        args: {omega: deg, h: m, r: m, q_w: kN/m^2, k_w: 1, delta_w: deg}
        eq: wedge(omega, h, r, q_w)*(sin(omega - phi) + k_w*cos(omega - phi))/cos(omega - phi - delta_w)
        unit: kN/m
        about: {en: "Thrust, with seismic coefficient kw and friction δw", ja: 土圧（震度 kw、摩擦角 δw）}
        ref: guideline
      peak:
        args: {a: deg, b: deg, t: 1}
        eq: atan((sqrt((sin(b) + t*cos(b))*(sin(b) + cot(a)*cos(b))) + sin(b))/(t*cot(a)*cos(b) + (t + cot(a))*sin(b)))
        unit: deg
        report: listing
        about:
          en: The angle x at which (cot x − t)·sin(x − a)/cos(x − b) is greatest
          ja: (cot x − t)·sin(x − a)/cos(x − b) が最大となる角 x
      to_level:
        args: {h: m, r: m, q_w: kN/m^2, k_w: 1, delta_w: deg}
        cases:
          - {when: H0 == 0, eq: "peak(phi - atan(k_w), phi + delta_w, 0)"}
          - {eq: "peak(phi - atan(k_w), phi + delta_w, (gamma*r + 2*q_w)*r*cot(beta)/((gamma*(h + r) + 2*q_w)*(h + r)))"}
        unit: deg
        symbol: omega_1
        report: listing
        about: {en: Worst slip plane that ends on the level ground, ja: 水平部に達するすべり面のうち土圧が最大となるすべり角}
      to_slope:
        args: {k_w: 1, delta_w: deg}
        eq: beta + peak(phi - atan(k_w) - beta, phi + delta_w - beta, tan(beta))
        unit: deg
        symbol: omega_2
        report: listing
        about: {en: Worst slip plane that ends on the slope, ja: 法面に達するすべり面のうち土圧が最大となるすべり角}
      slip:
        args: {h: m, r: m, q_w: kN/m^2, k_w: 1, delta_w: deg}
        cases:
          - when: >-
              H0 > 0 and beta + atan(k_w) < phi
              and P(to_slope(k_w, delta_w), h, r, q_w, k_w, delta_w) > P(to_level(h, r, q_w, k_w, delta_w), h, r, q_w, k_w, delta_w)
            eq: to_slope(k_w, delta_w)
          - eq: to_level(h, r, q_w, k_w, delta_w)
        unit: deg
        symbol: omega_max
        report: listing
        about: {en: Slip angle of the greatest thrust, ja: 土圧が最大となるすべり角}
      beta_v:
        cases:
          - {when: h_2 == 0, eq: 0}
          - {eq: beta}
        unit: deg
        symbol: beta'
        about: {en: Slope at the virtual back, ja: 仮想背面位置の地表面勾配}
      delta: {eq: "min(beta_v, phi)", unit: deg, about: {en: Friction on the virtual back, ja: 仮想背面の壁面摩擦角}, ref: guideline}
      omega_v:
        eq: "slip(H_v, h_2, q, 0, delta)"
        unit: deg
        report: listing
        about: {en: Slip angle, ja: すべり角}
      W_v: {eq: "wedge(omega_v, H_v, h_2, q)", unit: kN/m, about: {en: Wedge, ja: くさび重量}}
      Pa: {eq: W_v*sin(omega_v - phi)/cos(omega_v - phi - delta), unit: kN/m, symbol: P_a, about: {en: Active thrust, ja: 主働土圧合力}}
      y_a: {eq: H_v/3, unit: m, about: {en: Height of the thrust, ja: 作用高さ}}
      V: {eq: W_0 + Pa*sin(delta), unit: kN/m, about: {en: "Vertical force, no surcharge", ja: 鉛直力（載荷重を除く）}}
      M: {eq: M_x + Pa*(B*sin(delta) - y_a*cos(delta)), unit: kN*m/m, about: {en: Toe moment, ja: つま先回りモーメント}}
      e: {eq: B/2 - M/V, unit: m, about: {en: Eccentricity, ja: 偏心距離}}
      Fs:
        cases:
          - {when: cB == 0, eq: mu*V/(Pa*cos(delta))}
          - {eq: "(mu*V + cB*max(B - 2*abs(e), 0))/(Pa*cos(delta))"}
        symbol: F_s
        about: {en: Safety factor, ja: 滑動安全率}

  - title: {en: Static ground pressure, ja: 常時の地盤反力度}
    when: abs(e) < B/2
    equations:
      q_1:
        cases:
          - {when: abs(e) <= B/6, eq: V/B*(1 + 6*abs(e)/B)}
          - {eq: 2*V/(3*(B/2 - abs(e)))}
        unit: kN/m^2
        about: {en: "Ground pressure, heel unloaded", ja: 地盤反力度（かかと版上の載荷なし）}
      Q: {eq: q*(heel - b_1), unit: kN/m, about: {en: Surcharge over the heel, ja: かかと版上の載荷重}}
      e_q: {eq: (V*e - 0.5*Q*(B - heel + b_1))/(V + Q), unit: m, about: {en: "Eccentricity, heel loaded", ja: 載荷時の偏心距離}}
      q_2:
        cases:
          - {when: abs(e_q) <= B/6, eq: (V + Q)/B*(1 + 6*abs(e_q)/B)}
          - {eq: 2*(V + Q)/(3*(B/2 - abs(e_q)))}
        unit: kN/m^2
        about: {en: "Ground pressure, heel loaded", ja: 地盤反力度（かかと版上の載荷あり）}
      q_max:
        cases:
          - {when: Q == 0, eq: q_1}
          - {eq: "max(q_1, q_2)"}
        unit: kN/m^2
        about: {en: Ground pressure, ja: 最大地盤反力度}

  - title: {en: Static stresses in the stem, ja: 常時の竪壁の応力度}
    text:
      fill:
        en: >-
          Axial force is left out. At the root p = {section.p}, k = √(2np + (np)²) − np and j = 1 − k/3.
        ja: 軸力は無視する。基部の鉄筋比 p = {section.p} より、k = √(2np + (np)²) − np、j = 1 − k/3 とする。
    equations:
      delta_s: {eq: 2*phi/3, unit: deg, about: {en: Friction on the stem, ja: 竪壁背面の壁面摩擦角}, ref: guideline}
      omega_s:
        eq: "slip(h_s, H0, q, 0, delta_s)"
        unit: deg
        report: listing
        about: {en: Slip angle, ja: すべり角}
      W_s: {eq: "wedge(omega_s, h_s, H0, q)", unit: kN/m, about: {en: Wedge, ja: くさび重量}}
      P_s: {eq: W_s*sin(omega_s - phi)/cos(omega_s - phi - delta_s), unit: kN/m, about: {en: Thrust on the stem, ja: 竪壁に作用する土圧}}
      S_stem: {eq: P_s*cos(delta_s), unit: kN/m, symbol: S_s, about: {en: Shear at the stem's root, ja: 竪壁基部のせん断力}}
      M_stem: {eq: S_stem*h_s/3, unit: kN*m/m, symbol: M_s, about: {en: Moment at the stem's root, ja: 竪壁基部の曲げモーメント}}
      d: {eq: t_stem - cover, unit: mm, about: {en: Effective depth, ja: 有効高さ}}
      section:
        use: rc-section
        with: {d: d, As: As, M: "M_stem*1[m]", V: "S_stem*1[m]", n: n, sigma_sa: sigma_sa}
        checks: false
        report: listing
        symbol: rc
        about: {en: "Root of the stem, without axial force", ja: 竪壁基部の断面（軸力は無視）}
      sigma_c: {eq: 2*M_stem/(section.k*section.j*d^2), unit: N/mm^2, about: {en: Stress in the concrete, ja: コンクリートの圧縮応力度}}
      sigma_s: {eq: "M_stem*1[m]/(As*section.j*d)", unit: N/mm^2, about: {en: Stress in the steel, ja: 鉄筋の引張応力度}}
      tau: {eq: S_stem/d, unit: N/mm^2, about: {en: Mean shear stress, ja: 平均せん断応力度}}

  - title: {en: Seismic stability, ja: 地震時の安定計算}
    when: seismic and given(kh)
    equations:
      theta: {eq: atan(kh), unit: deg, about: {en: Seismic angle, ja: 地震合成角}}
      Delta: {eq: asin(sin(beta_v + theta)/sin(phi)), unit: deg, about: {en: Angle in Mohr's circle, ja: モールの応力円の補助角}}
      delta_E:
        cases:
          - {when: beta_v + theta < phi, eq: atan(sin(phi)*sin(theta + Delta - beta_v)/(1 - sin(phi)*cos(theta + Delta - beta_v)))}
          - {eq: phi}
        unit: deg
        overridable: true
        min: 0
        max: 45
        about: {en: "Friction on the virtual back (from memory, unconfirmed)", ja: 仮想背面の壁面摩擦角（記憶による。未確認）}
      omega_E:
        eq: "slip(H_v, h_2, 0, kh, delta_E)"
        unit: deg
        report: listing
        about: {en: "Slip angle, without surcharge", ja: すべり角（載荷重なし）}
      W_E: {eq: "wedge(omega_E, H_v, h_2, 0)", unit: kN/m, about: {en: Wedge, ja: くさび重量}}
      Pa_E: {eq: W_E*(sin(omega_E - phi) + kh*cos(omega_E - phi))/cos(omega_E - phi - delta_E), unit: kN/m, symbol: P_aE, about: {en: Seismic thrust, ja: 地震時主働土圧合力}}
      M_y: {eq: "kh*sum(parts.W[i]*parts.y[i] for i in 1..5)", unit: kN*m/m, about: {en: Moment of the inertia forces, ja: 慣性力によるモーメント}}
      V_E: {eq: W_0 + Pa_E*sin(delta_E), unit: kN/m, about: {en: Seismic vertical force, ja: 地震時の鉛直力}}
      H_E: {eq: kh*W_0 + Pa_E*cos(delta_E), unit: kN/m, about: {en: Horizontal force, ja: 水平力}}
      M_E: {eq: M_x - M_y + Pa_E*(B*sin(delta_E) - y_a*cos(delta_E)), unit: kN*m/m, about: {en: Toe moment, ja: つま先回りモーメント}}
      e_E: {eq: B/2 - M_E/V_E, unit: m, about: {en: Seismic eccentricity, ja: 地震時の偏心距離}}
      Fs_E:
        cases:
          - {when: cB == 0, eq: mu*V_E/H_E}
          - {eq: "(mu*V_E + cB*max(B - 2*abs(e_E), 0))/H_E"}
        symbol: F_sE
        about: {en: Seismic safety factor, ja: 地震時の滑動安全率}

  - title: {en: Seismic ground pressure, ja: 地震時の地盤反力度}
    when: seismic and given(kh) and abs(e_E) < B/2
    equations:
      q_max_E:
        cases:
          - {when: abs(e_E) <= B/6, eq: V_E/B*(1 + 6*abs(e_E)/B)}
          - {eq: 2*V_E/(3*(B/2 - abs(e_E)))}
        unit: kN/m^2
        about: {en: Seismic ground pressure, ja: 地震時の地盤反力度}

  - title: {en: Seismic stability with the static friction, ja: 常時の壁面摩擦角による地震時の確認}
    when: seismic and given(kh) and not given(delta_E)
    text:
      en: The rule for δE is unconfirmed, so the wall must also stand with the static angle δ, which other programs use.
      ja: δE の算定式は未確認であるため、他のプログラムが用いる常時の値 δ によっても安定することを確認する。
    equations:
      omega_0: {eq: "slip(H_v, h_2, 0, kh, delta)", unit: deg, report: listing, about: {en: Slip angle, ja: すべり角}}
      W_E0: {eq: "wedge(omega_0, H_v, h_2, 0)", unit: kN/m, report: listing, about: {en: Wedge, ja: くさび重量}}
      Pa_0:
        eq: W_E0*(sin(omega_0 - phi) + kh*cos(omega_0 - phi))/cos(omega_0 - phi - delta)
        unit: kN/m
        symbol: P_a0
        about: {en: Seismic thrust with δ, ja: 主働土圧合力（δ による）}
      V_0: {eq: W_0 + Pa_0*sin(delta), unit: kN/m, about: {en: Vertical force with δ, ja: 鉛直力（δ による）}}
      e_0: {eq: B/2 - (M_x - M_y + Pa_0*(B*sin(delta) - y_a*cos(delta)))/V_0, unit: m, about: {en: Eccentricity with δ, ja: 偏心距離（δ による）}}
      Fs_0:
        cases:
          - {when: cB == 0, eq: mu*V_0/(kh*W_0 + Pa_0*cos(delta))}
          - {eq: "(mu*V_0 + cB*max(B - 2*abs(e_0), 0))/(kh*W_0 + Pa_0*cos(delta))"}
        symbol: F_s0
        about: {en: Safety factor with δ, ja: 滑動安全率（δ による）}
      q_0:
        cases:
          - {when: abs(e_0) <= B/6, eq: V_0/B*(1 + 6*abs(e_0)/B)}
          - {eq: 2*V_0/(3*(B/2 - abs(e_0)))}
        unit: kN/m^2
        about: {en: Ground pressure with δ, ja: 地盤反力度（δ による）}

  - title: {en: Seismic stresses in the stem, ja: 地震時の竪壁の応力度}
    when: seismic and given(kh)
    text:
      en: The stem also carries its inertia. Its stresses are in proportion to the static ones.
      ja: 土圧に竪壁の慣性力を加える。軸力を無視するため、応力度は断面力に比例する。
    equations:
      delta_sE: {eq: phi/2, unit: deg, about: {en: Friction on the stem, ja: 竪壁背面の壁面摩擦角}, ref: guideline}
      omega_sE:
        eq: "slip(h_s, H0, 0, kh, delta_sE)"
        unit: deg
        report: listing
        about: {en: Slip angle, ja: すべり角}
      W_sE: {eq: "wedge(omega_sE, h_s, H0, 0)", unit: kN/m, about: {en: Wedge, ja: くさび重量}}
      P_sE: {eq: W_sE*(sin(omega_sE - phi) + kh*cos(omega_sE - phi))/cos(omega_sE - phi - delta_sE), unit: kN/m, about: {en: Thrust on the stem, ja: 竪壁に作用する土圧}}
      S_stem_E:
        eq: P_sE*cos(delta_sE) + kh*gamma_c*(t_top + t_stem)*h_s/2
        unit: kN/m
        symbol: S_sE
        about: {en: Seismic stem shear, ja: 地震時のせん断力}
      M_stem_E:
        eq: P_sE*cos(delta_sE)*h_s/3 + kh*gamma_c*(2*t_top + t_stem)*h_s^2/6
        unit: kN*m/m
        symbol: M_sE
        about: {en: Seismic stem moment, ja: 地震時の曲げモーメント}
      sigma_c_E: {eq: sigma_c*M_stem_E/M_stem, unit: N/mm^2, symbol: sigma_cE, about: {en: Seismic concrete stress, ja: 地震時の圧縮応力度}}
      sigma_s_E: {eq: sigma_s*M_stem_E/M_stem, unit: N/mm^2, symbol: sigma_sE, about: {en: Seismic steel stress, ja: 地震時の鉄筋応力度}}
      tau_E: {eq: tau*S_stem_E/S_stem, unit: N/mm^2, about: {en: Seismic shear stress, ja: 地震時のせん断応力度}}

results: [Pa, V, e, Fs, q_max, S_stem, M_stem, sigma_c, sigma_s, Pa_E, V_E, e_E, Fs_E, q_max_E, S_stem_E, M_stem_E, sigma_c_E, sigma_s_E]

requires:
  stem_height: {that: t_base < H, about: {en: The wall must be higher than its base is thick, ja: 擁壁高が底版厚より大きいこと}}
  taper: {that: t_top <= t_stem, about: {en: The stem must not be thicker at its top than at its root, ja: 竪壁の天端厚が基部厚以下であること}}
  bars_inside: {that: cover <= t_stem/2, about: {en: The bars must lie in the back half of the stem, ja: 鉄筋が竪壁の背面側半分にあること}}
  slope_angle: {that: beta > 0, when: H0 > 0, about: {en: A slope of height H0 must have an angle, ja: 嵩上げ盛土がある場合は法面の傾斜角を与えること}}
  stable_ground:
    that: atan(kh) < phi
    about: {en: "The seismic angle must be below φ, or the level ground itself slides", ja: 地震合成角が φ より小さいこと（φ に達すると水平な地盤自体がすべる）}
  wall_friction:
    that: delta_E <= phi
    when: given(delta_E)
    about: {en: Friction on the virtual back must not exceed φ, ja: 仮想背面の壁面摩擦角が φ 以下であること}
  one_statement:
    that: seismic or not given(kh)
    about: {en: The seismic coefficient must be left out if no earthquake is considered, ja: 地震を考慮しない場合は設計水平震度を与えないこと}

checks:
  sliding: {that: Fs >= Fs_req, about: {en: Sliding, ja: 常時 滑動}}
  overturning: {that: abs(e) <= B/6, about: {en: Overturning, ja: 常時 転倒}}
  bearing: {that: q_max <= qa, about: {en: Bearing, ja: 常時 支持}}
  concrete: {that: sigma_c <= sigma_ca, about: {en: Stem concrete, ja: 常時 竪壁圧縮}}
  steel: {that: sigma_s <= sigma_sa, about: {en: Stem steel, ja: 常時 竪壁鉄筋}}
  shear: {that: tau <= tau_a, about: {en: Stem shear, ja: 常時 竪壁せん断}}
  sliding_E: {that: Fs_E >= Fs_req_E, about: {en: Seismic sliding, ja: 地震時 滑動}}
  overturning_E: {that: abs(e_E) <= B/3, about: {en: Seismic overturning, ja: 地震時 転倒}}
  bearing_E: {that: q_max_E <= qa_E, about: {en: Seismic bearing, ja: 地震時 支持}}
  concrete_E: {that: sigma_c_E <= increase_E*sigma_ca, about: {en: Seismic concrete, ja: 地震時 竪壁圧縮}}
  steel_E: {that: sigma_s_E <= increase_E*sigma_sa, about: {en: Seismic steel, ja: 地震時 竪壁鉄筋}}
  shear_E: {that: tau_E <= increase_E*tau_a, about: {en: Seismic shear, ja: 地震時 竪壁せん断}}

limits:
  low_wall:
    that: H <= H_static
    when: not seismic
    about: {en: A wall without a seismic check is low, ja: 地震時の照査を省略できる擁壁高であること}

warnings:
  slope_height:
    that: H0 > 0 or beta == 0
    about:
      en: The slope has an angle but no height H0, so the ground was taken as level. For a long slope, give its whole height.
      ja: 法面の傾斜角に対して嵩上げ盛土高 H0 が 0 のため、背面を水平として計算した。長い法面では、その全高を与えること。
    doubts: [Pa]
  steep_slope:
    that: beta <= phi
    when: H0 > 0
    about:
      en: The slope is steeper than φ, and would not stand without cohesion. Check its stability.
      ja: 法面の傾斜角が φ を超えており、粘着力がなければ自立しない。斜面の安定を別途照査すること。
  overturns:
    that: abs(e) < B/2
    about:
      en: The static resultant lies outside the base. The wall overturns, and has no ground pressure.
      ja: 常時の合力が底版の外に作用する。擁壁は転倒し、地盤反力度は求められない。
  overturns_E:
    that: abs(e_E) < B/2
    about:
      en: The seismic resultant lies outside the base. The wall overturns, and has no ground pressure.
      ja: 地震時の合力が底版の外に作用する。擁壁は転倒し、地盤反力度は求められない。
  seismic_friction:
    that: given(delta_E)
    when: seismic and given(kh)
    about:
      en: >-
        The seismic friction on the virtual back follows from Mohr's circle, but that the guideline prescribes it is from
        memory. The verdict is OK only if the wall also stands with the static angle. Confirm the angle, and
        give it as delta_E.
      ja: 地震時の仮想背面の壁面摩擦角はモールの応力円から導けるが、指針の規定であることは未確認である。常時の値でも安定する場合に限り、総合判定を OK とする。確認のうえ delta_E に指定すること。
  friction_decides_sliding:
    that: Fs_0 >= Fs_req_E
    when: Fs_E >= Fs_req_E
    doubts: [Fs_E]
    about:
      en: With the static friction on the virtual back, the wall fails in seismic sliding. Confirm delta_E and give it.
      ja: 仮想背面の壁面摩擦角を常時の値とすると、地震時の滑動を満足しない。delta_E を確認して指定すること。
  friction_decides_overturning:
    that: abs(e_0) <= B/3
    when: abs(e_E) <= B/3
    doubts: [e_E]
    about:
      en: With the static friction on the virtual back, the wall fails in seismic overturning. Confirm delta_E and give it.
      ja: 仮想背面の壁面摩擦角を常時の値とすると、地震時の転倒を満足しない。delta_E を確認して指定すること。
  friction_decides_bearing:
    that: q_0 <= qa_E
    when: abs(e_0) < B/2 and q_max_E <= qa_E
    doubts: [q_max_E]
    about:
      en: With the static friction on the virtual back, the wall fails in seismic bearing. Confirm delta_E and give it.
      ja: 仮想背面の壁面摩擦角を常時の値とすると、地震時の支持を満足しない。delta_E を確認して指定すること。

identities:
  greatest:
    that: "P(omega, h_s, H0, q, 0, delta_s) <= (1 + 1e-9)*P_s"
    for: omega in phi..89[deg]
    numerical: true
    about: {en: No trial wedge gives a greater thrust than the one chosen, ja: どのすべり角の土圧も、採用した土圧を超えない}
  rankine:
    that: "abs(Pa - tan(45[deg] - phi/2)^2*(gamma*H^2/2 + q*H)) <= 1e-9*Pa"
    when: H0 == 0
    numerical: true
    about: {en: "Under level ground, the trial wedge on the virtual back gives Rankine's thrust", ja: 背面が水平のとき、仮想背面の試行くさびはランキン土圧に一致する}
  coulomb:
    that: >-
      abs(P_s - (gamma*h_s^2/2 + q*h_s)*cos(phi)^2/(cos(delta_s)*(1 + sqrt(sin(phi + delta_s)*sin(phi)/cos(delta_s)))^2))
      <= 1e-9*P_s
    when: H0 == 0
    numerical: true
    about: {en: "Under level ground, the trial wedge on the stem gives Coulomb's thrust", ja: 背面が水平のとき、竪壁の試行くさびはクーロン土圧に一致する}
  mononobe_okabe:
    that: >-
      abs(P_sE - gamma*h_s^2/2*cos(phi - theta)^2/(cos(theta)*cos(delta_sE + theta)
      *(1 + sqrt(sin(phi + delta_sE)*sin(phi - theta)/cos(delta_sE + theta)))^2)) <= 1e-9*P_sE
    when: H0 == 0
    numerical: true
    about: {en: "In an earthquake it gives Mononobe and Okabe's", ja: 地震時には物部・岡部式に一致する}
  section:
    that: sigma_c == section.sigma_c and sigma_s == section.sigma_s and tau == section.tau
    numerical: true
    about: {en: The stem's stresses are those of the general section check, ja: 竪壁の応力度は、矩形断面の応力度照査の結果に一致する}

not_covered:
  - en: The strength of the toe and the heel, curtailment and anchorage of bars, minimum steel and crack widths
    ja: つま先版・かかと版の断面照査、鉄筋の段落し・定着、最小鉄筋量、ひび割れ幅
  - en: Overall stability, settlement, liquefaction, and the effect of an inclined load on the allowable pressure
    ja: 全体安定、沈下、液状化、荷重の傾斜による許容支持力度の低下
  - en: Water pressure, and impact or wind on a barrier
    ja: 水圧・浮力、防護柵の衝突荷重、風荷重

examples:
  level:
    source: {en: The balance worked by a separate program, ja: 別のプログラムによる計算値}
    inputs: {H: 5, t_top: 0.3, t_stem: 0.5, toe: 0.8, heel: 2.4, t_base: 0.5, gamma: 19, phi: 30, q: 10, mu: 0.6, qa: 300, kh: 0.15, As: 2027, cover: 100}
    expect:
      {Pa: 95.83, V: 294.6, e: 0.2023, Fs: 1.845, q_max: 105.7, M_stem: 99.48, S_stem: 66.32, sigma_s: 137.4,
       delta_E: 21.59, Pa_E: 96.83, V_E: 330.2, e_E: 0.2645, Fs_E: 1.476, q_max_E: 127.5, M_stem_E: 127.2, S_stem_E: 82.31, sigma_s_E: 175.7,
       Pa_0: 102.8, e_0: 0.5924, Fs_0: 1.202, q_0: 156.1}
  slope:
    source: {en: The balance worked by a separate program, ja: 別のプログラムによる計算値}
    inputs: {H: 5, t_top: 0.3, t_stem: 0.6, toe: 0.3, heel: 1.6, t_base: 0.6, beta: 25, H0: 2, gamma: 19, phi: 30, q: 10, mu: 0.6, cB: 10, qa: 300, kh: 0.1, As: 2027, cover: 100}
    expect: {Pa: 134.8, e: 0.4274, Fs: 1.545, q_max: 232.9, M_stem: 121.0, Pa_E: 160.1, e_E: 0.5876, Fs_E: 1.234, q_max_E: 312.4, M_stem_E: 164.5, overturning: NG,
      "P(slip(1[m], 2[m], 0, 0, 0), 1[m], 2[m], 0, 0, 0)": 4.793 kN/m}
  short-slope:
    source: {en: The balance worked by a separate program, ja: 別のプログラムによる計算値}
    inputs: {H: 3, t_top: 0.3, t_stem: 0.3, toe: 0, heel: 1.5, t_base: 0.3, beta: 25, H0: 0.5, gamma: 19, phi: 30, q: 10, mu: 0.6, qa: 200, seismic: false, As: 1146, cover: 80}
    expect: {Pa: 50.46, e: 0.4937, Fs: 1.417, q_max: 195.5, M_stem: 27.01}
