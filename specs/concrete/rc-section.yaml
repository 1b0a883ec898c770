format: 1
method: rc-section
title: {en: Allowable-stress check of a reinforced-concrete section, ja: 鉄筋コンクリート矩形断面の応力度照査}
about:
  en: >-
    Stresses in a rectangular section under bending, axial force and shear. Plane sections stay plane, both materials
    are elastic, and the concrete takes no tension. The axial force acts at mid-depth and is positive in compression.
    A positive moment stretches the face that is here called inner, which in a beam is the bottom.
  ja: 曲げモーメント・軸力・せん断力を受ける矩形断面の応力度を、許容応力度法で照査する。平面保持を仮定し、材料は弾性、コンクリートの引張応力は無視する。軸力は断面高さの中央に作用し、圧縮を正とする。正の曲げモーメントで引張となる側（はりでは下側）を内側、その反対側を外側と呼ぶ。

sources:
  theory:
    en: >-
      The elastic theory of the transformed section. The formulas are derived from its assumptions, and neither they
      nor the default allowable stresses are taken from an edition of a standard.
    ja: 換算断面による弾性理論。計算式はその仮定から導いたもので、計算式・許容応力度の既定値とも特定の基準の版によるものではない。

labels:
  bending: {en: bending, ja: 曲げのみ}
  cracked: {en: cracked, ja: ひび割れ断面}
  compressed: {en: all compressed, ja: 全断面圧縮}
  stretched: {en: all in tension, ja: 全断面引張}

inputs:
  b: {unit: mm, default: 1000, above: 0, group: {en: Section, ja: 断面}, about: {en: Width, ja: 断面幅}}
  h: {unit: mm, optional: true, above: 0, about: {en: Overall depth, ja: 断面高さ}}
  d: {unit: mm, above: 0, about: {en: Effective depth of the inner steel, ja: 内側鉄筋の有効高さ}}
  As: {unit: mm^2, optional: true, above: 0, about: {en: Inner steel (in tension under a positive moment), ja: 内側の鉄筋量（正曲げの引張側）}}
  As2: {unit: mm^2, default: 0, min: 0, about: {en: Outer steel, ja: 外側の鉄筋量}}
  d2: {unit: mm, default: h - d, above: 0, about: {en: Distance from the outer face to the centre of its steel, ja: 外側の縁から鉄筋中心までの距離}}
  M: {unit: kN*m, group: {en: Forces, ja: 断面力}, about: {en: Bending moment, ja: 曲げモーメント}}
  N: {unit: kN, default: 0, about: {en: Axial compression, ja: 軸力（圧縮が正）}}
  V: {unit: kN, default: 0, about: {en: Shear force, ja: せん断力}}
  n: {default: 15, min: 1, max: 50, group: {en: Materials, ja: 使用材料}, about: {en: Modular ratio, ja: ヤング係数比},
      ref: {en: usual in allowable-stress design, ja: 許容応力度法の慣用値}}
  sigma_ca: {unit: N/mm^2, default: 8, above: 0, max: 100, about: {en: Allowable compression of the concrete, ja: コンクリートの許容曲げ圧縮応力度}}
  sigma_sa: {unit: N/mm^2, default: 160, above: 0, max: 1000, about: {en: Allowable stress of the steel, ja: 鉄筋の許容応力度}}
  tau_a: {unit: N/mm^2, default: 0.23, above: 0, max: 10, about: {en: Allowable mean shear stress, ja: 許容せん断応力度（平均せん断応力度）}}
  increase: {default: 1, min: 1, max: 2, symbol: alpha, about: {en: Increase of the allowable stresses, ja: 許容応力度の割増し係数}}

sections:
  - title: {en: Section, ja: 断面}
    equations:
      h_drawn: {eq: "if(given(h), h, 1.15*d)", unit: mm, report: listing, about: {en: Depth in the sketch, ja: 図に描く断面高さ}}
    figures:
      section:
        title: {en: Section and reinforcement, ja: 断面と配筋}
        reverse: y
        sketch:
          - {rect: [[0, 0], [b, h_drawn]], fill: concrete}
          - {bars: [[b/8, d], [7*b/8, d]], count: 5, radius: "min(b, d)/30", side: above, value: {eq: As, when: given(As)}, label: {en: inner, ja: 内側}}
          - {bars: [[b/8, d2], [7*b/8, d2]], count: 5, radius: "min(b, d)/30", side: below, value: As2, label: {en: outer, ja: 外側}, when: As2 > 0}
          - {dimension: [[0, h_drawn], [b, h_drawn]], side: below, value: b}
          - {dimension: [[0, 0], [0, h_drawn]], side: left, value: h, when: given(h)}
          - {dimension: [[b, 0], [b, d]], side: right, value: d}
          - {dimension: [[b, 0], [b, d2]], side: right, value: d2, when: As2 > 0}

  - title: {en: Compressed face, ja: 圧縮縁の判定}
    when: given(As)
    text:
      en: >-
        The sign of the moment about the centroid of the transformed section tells which face is more compressed.
        The depths of the steel on each side, and of the neutral axis, are measured from the more compressed face.
      ja: 圧縮側の縁は、換算断面の図心まわりのモーメントの符号で判定する。引張側・圧縮側の鉄筋と中立軸の深さは、圧縮側の縁から測る。
    equations:
      A_e:
        cases:
          - {when: N > 0, eq: b*h + n*(As + As2)}
          - {eq: n*(As + As2)}
        unit: mm^2
        symbol: A_tr
        about: {en: Transformed area under uniform strain, ja: 一様ひずみに対する換算断面積}
      y_0:
        cases:
          - {when: N > 0, eq: (b*h^2/2 + n*(As*d + As2*d2))/A_e}
          - {eq: n*(As*d + As2*d2)/A_e}
        unit: mm
        about: {en: Depth of its centroid from the outer face, ja: 換算断面の図心位置（外側の縁から）}
      M_0:
        cases:
          - {when: N == 0, eq: M}
          - {eq: M + N*(y_0 - h/2)}
        unit: kN*m
        about: {en: Moment about that centroid, ja: 換算断面の図心まわりのモーメント}
      A_t:
        cases:
          - {when: M_0 >= 0, eq: As}
          - {eq: As2}
        unit: mm^2
        about: {en: Steel on the tension side, ja: 引張側の鉄筋量}
      A_c:
        cases:
          - {when: M_0 >= 0, eq: As2}
          - {eq: As}
        unit: mm^2
        about: {en: Steel on the compression side, ja: 圧縮側の鉄筋量}
      d_t:
        cases:
          - {when: M_0 >= 0, eq: d}
          - {eq: h - d2}
        unit: mm
        about: {en: Depth of the steel on the tension side, ja: 引張側鉄筋の深さ}
      d_c:
        cases:
          - {when: M_0 >= 0, eq: d2}
          - {eq: h - d}
        unit: mm
        about: {en: Depth of the steel on the compression side, ja: 圧縮側鉄筋の深さ}
      y_e:
        cases:
          - {when: M_0 >= 0, eq: y_0}
          - {eq: h - y_0}
        unit: mm
        about: {en: Depth of the centroid, ja: 換算断面の図心の深さ}
      I_e:
        cases:
          - {when: N > 0, eq: b*h^3/12 + b*h*(y_e - h/2)^2 + n*A_t*(d_t - y_e)^2 + n*A_c*(y_e - d_c)^2}
          - {eq: n*A_t*A_c/(A_t + A_c)*(d_t - d_c)^2}
        unit: mm^4
        symbol: I_tr
        about: {en: Second moment of the transformed area, ja: 換算断面二次モーメント}
      e: {eq: abs(M_0)/abs(N), unit: mm, about: {en: Eccentricity from the centroid, ja: 図心からの軸力の偏心距離}}
      e_k:
        cases:
          - {when: N > 0, eq: I_e/(A_e*(h - y_e))}
          - {when: I_e > 0, eq: I_e/(A_e*y_e)}
          - {eq: 1e-9*h, guard: true, about: {en: One layer has no kern; only rounding is allowed for, ja: 単鉄筋の引張では核はなく、丸め誤差のみを見込む}}
        unit: mm
        about: {en: Reach of the kern, ja: 断面の核の距離}
      state:
        cases:
          - {when: N == 0 or abs(N)*h <= 1e-9*abs(M), eq: "'bending'"}
          - {when: e > e_k, eq: "'cracked'"}
          - {when: N > 0, eq: "'compressed'"}
          - {eq: "'stretched'"}
        about: {en: State of the section, ja: 断面の応力状態}

  - title: {en: Neutral axis, ja: 中立軸}
    when: given(As)
    equations:
      p: {eq: A_t/(b*d_t), about: {en: Steel ratio on the tension side, ja: 引張鉄筋比}}
      p_c: {eq: A_c/(b*d_t), about: {en: Steel ratio on the compression side, ja: 圧縮鉄筋比}}
      x_0:
        eq: (sqrt((n*(A_t + A_c))^2 + 2*n*b*(A_t*d_t + A_c*d_c)) - n*(A_t + A_c))/b
        unit: mm
        report: listing
        about: {en: "Neutral axis in pure bending, which bounds the search", ja: 曲げのみを受けるときの中立軸（探索範囲の端）}
      k:
        cases:
          - {when: A_c == 0, eq: sqrt(2*n*p + (n*p)^2) - n*p}
          - {eq: sqrt(2*n*(p + p_c*d_c/d_t) + (n*(p + p_c))^2) - n*(p + p_c)}
        about: {en: Neutral-axis ratio in pure bending, ja: 曲げのみを受けるときの中立軸比}
      j: {eq: 1 - k/3, about: {en: Lever-arm ratio, ja: 応力中心距離比}}
      S:
        args: {x: mm}
        eq: b*x^2/2 + n*A_c*(x - d_c) - n*A_t*(d_t - x)
        unit: mm^3
        digits: 4
        about: {en: First moment of the cracked section about an axis at depth x, ja: ひび割れ断面の深さ x の軸に関する断面一次モーメント}
      J:
        args: {x: mm}
        eq: b*x^3/3 + n*A_c*(x - d_c)^2 + n*A_t*(d_t - x)^2
        unit: mm^4
        digits: 4
        about: {en: Its second moment about that axis, ja: 同じ軸に関する断面二次モーメント}
      x_N:
        eq: (abs(M_0) + N*(x_N - y_e))*S(x_N) = N*J(x_N)
        between: ["if(N > 0, x_0, 0)", "if(N > 0, h, x_0)"]
        unit: mm
        about: {en: Depth at which the stresses balance both moment and axial force, ja: 曲げモーメントと軸力がともにつり合う中立軸の深さ}
      x:
        cases:
          - {when: state == 'bending', eq: k*d_t}
          - {eq: x_N}
        unit: mm
        about: {en: Depth of the neutral axis, ja: 中立軸の深さ}

  - title: {en: Stresses, ja: 応力度}
    when: given(As)
    equations:
      sigma_c:
        cases:
          - {when: state == 'bending' and A_c == 0, eq: 2*abs(M)/(k*j*b*d_t^2)}
          - {when: state == 'bending', eq: abs(M)*x/J(x)}
          - {when: state == 'cracked', eq: (abs(M_0) + N*(x - y_e))*x/J(x)}
          - {when: state == 'compressed', eq: N/A_e + abs(M_0)*y_e/I_e}
          - {eq: 0}
        unit: N/mm^2
        about: {en: Compressive stress in the concrete, ja: コンクリートの圧縮応力度}
      sigma_at:
        args: {y: mm}
        cases:
          - {when: state == 'bending' or state == 'cracked', eq: n*sigma_c*(y - x)/x}
          - {when: I_e > 0, eq: n*(abs(M_0)*(y - y_e)/I_e - N/A_e)}
          - {eq: -n*N/A_e, guard: true}
        unit: N/mm^2
        symbol: sigma
        about: {en: Tensile stress in steel at depth y, ja: 深さ y にある鉄筋の応力度（引張が正）}
      sigma_s:
        cases:
          - {when: state == 'bending' and A_c == 0, eq: abs(M)/(A_t*j*d_t)}
          - {when: A_t > 0, eq: "max(sigma_at(d_t), 0)"}
          - {eq: "max(sigma_at(d_c), 0)", guard: true}
        unit: N/mm^2
        about: {en: Tensile stress in the steel, ja: 鉄筋の引張応力度}
      sigma_sc:
        cases:
          - {when: A_c > 0, eq: "max(-sigma_at(d_c), 0)"}
          - {eq: "max(-sigma_at(d_t), 0)"}
        unit: N/mm^2
        about: {en: Compressive stress in the steel, ja: 鉄筋の圧縮応力度}
      tau:
        cases:
          - {when: A_t > 0 or state == 'compressed', eq: abs(V)/(b*d_t)}
          - {eq: abs(V)/(b*d_c), guard: true}
        unit: N/mm^2
        about: {en: Mean shear stress, ja: 平均せん断応力度}

  - title: {en: Steel required, ja: 必要鉄筋量}
    text:
      en: >-
        The area that works at its allowable stress, at the face that the moment stretches. Steel in compression is
        ignored, and the neutral-axis ratio solves k²(3 − k) = 3(m − 1)(1 − k). The concrete's stress and a standard's minimum steel may call for more.
      ja: 曲げによる引張側の鉄筋がちょうど許容応力度に達する鉄筋量を求める。圧縮鉄筋は無視し、中立軸比は k²(3 − k) = 3(m − 1)(1 − k) の解とする。コンクリートの応力度や基準の最小鉄筋量により、これより多く必要となる場合がある。
    equations:
      sigma_r: {eq: increase*sigma_sa, unit: N/mm^2, about: {en: Allowable stress of the steel with its increase, ja: 割増し後の鉄筋の許容応力度}}
      d_r:
        cases:
          - {when: M >= 0, eq: d}
          - {eq: h - d2}
        unit: mm
        about: {en: Effective depth, ja: 有効高さ}
      M_s:
        cases:
          - {when: N == 0, eq: abs(M)}
          - {eq: abs(M) + N*(d_r - h/2)}
        unit: kN*m
        about: {en: Moment about the tension steel, ja: 引張鉄筋まわりのモーメント}
      m_r:
        eq: 1 + 2*n*M_s/(sigma_r*b*d_r^2)
        about: {en: Parameter of the cubic, ja: 3 次方程式の係数}
      k_r:
        eq: 1 + 2*sqrt(m_r)*cos(acos(m_r^(-1.5))/3 - 120[deg])
        about: {en: Neutral-axis ratio, ja: 中立軸比}
      z_r: {eq: (1 - k_r/3)*d_r, unit: mm, about: {en: Lever arm, ja: 応力中心距離}}
      As_req:
        cases:
          - {when: M_s > 0, eq: "max(M_s/z_r - N, 0)/sigma_r"}
          - {eq: "max(-N, 0)/sigma_r - As_opp"}
        unit: mm^2
        symbol: A_s_req
        about: {en: Steel required at the stretched face, ja: 引張側の必要鉄筋量}
      As_opp:
        cases:
          - {when: M_s < 0, eq: -M_s/((d - d2)*sigma_r)}
          - {eq: 0}
        unit: mm^2
        symbol: A_s_opp
        about: {en: "Steel required at the other face, if all is in tension", ja: 反対側の必要鉄筋量（全断面引張の場合）}

results: [state, sigma_c, sigma_s, sigma_sc, tau, As_req, As_opp]

requires:
  steel_inside:
    that: h/2 <= d < h
    when: given(h)
    about: {en: The inner steel must lie in its half of the section, ja: 内側の鉄筋が断面の内側半分にあること}
  steel2_inside:
    that: d2 < d and (not given(h) or d2 <= h/2)
    when: given(d2) or As2 > 0
    about: {en: The outer steel must lie in its half of the section, ja: 外側の鉄筋が断面の外側半分にあること}

checks:
  concrete: {that: sigma_c <= increase*sigma_ca, about: {en: Concrete in compression, ja: コンクリートの圧縮応力度}}
  steel: {that: "max(sigma_s, sigma_sc) <= increase*sigma_sa", about: {en: Steel, ja: 鉄筋の応力度}}
  shear: {that: tau <= increase*tau_a, about: {en: Shear, ja: せん断応力度}}

identities:
  balance:
    that: k_r^2*(3 - k_r) == 6*n*M_s/(sigma_r*b*d_r^2)*(1 - k_r)
    when: M_s > 0
    numerical: true
    about: {en: The neutral axis of the steel required balances the moment, ja: 必要鉄筋量の中立軸は曲げモーメントとつり合う}

not_covered:
  - en: Minimum steel, bond, crack widths and buckling
    ja: 最小鉄筋量、付着、ひび割れ幅、座屈
  - en: Shear reinforcement, and the effect of axial force on shear strength
    ja: せん断補強鉄筋、せん断耐力に対する軸力の影響

examples:
  bending:
    source: The closed forms for k and j, worked outside calcspec
    inputs: {b: 1000 mm, d: 200 mm, As: 1324 mm^2, M: 30 kN*m, V: 40 kN}
    expect: {k: 0.357275, j: 0.880908, sigma_c: 4.76605, sigma_s: 128.609, tau: 0.20000, concrete: OK, steel: OK, shear: OK}
  negative moment:
    source: A section cut into fibres, solved outside calcspec
    inputs: {h: 300, d: 240, As: 1500, As2: 1500, M: -40}
    expect: {sigma_c: 4.214, sigma_s: 127.36, sigma_sc: 15.56}
  bending and compression:
    source: A section cut into fibres, solved outside calcspec
    inputs: {h: 300, d: 240, As: 1500, As2: 1500, M: 40, N: 200}
    expect: {sigma_c: 4.153, sigma_s: 62.93, sigma_sc: 30.99, As_req: 472.0}
  all compressed:
    source: A section cut into fibres, solved outside calcspec
    inputs: {h: 300, d: 240, As: 1500, M: -5, N: 900}
    expect: {sigma_c: 2.833, sigma_s: 0.00, sigma_sc: 41.52}
  all in tension:
    source: A section cut into fibres, solved outside calcspec
    inputs: {h: 300, d: 240, As: 1500, As2: 1500, M: 10, N: -300}
    expect: {sigma_c: 0.000, sigma_s: 137.04}
  tension beside one layer:
    source: A section cut into fibres, solved outside calcspec
    inputs: {h: 300, d: 240, As: 1500, M: 0, N: -30}
    expect: {sigma_c: 3.636, sigma_s: 55.91}
  tension on one layer:
    source: A section cut into fibres, solved outside calcspec
    inputs: {h: 300, d: 240, As: 1500, M: 13.5, N: -150}
    expect: {sigma_c: 0.000, sigma_s: 100.00}
