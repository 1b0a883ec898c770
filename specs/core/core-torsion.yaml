format: 1
method: core-torsion
title:
  en: Torsion of a twin-channel core on elastic ground
  ja: 弾性地盤上のコア形式構造物のねじり解析
about:
  en: |
    Two channel walls face each other, web outward, and at every floor two beams join their flange tips. The plan is doubly symmetric, all storeys are alike, the walls obey Vlasov's theory, and each stands on its own b × c slab. The beam shears and the twist come from the paper's approximate difference equation. A stiffness-matrix solution checks them, and gives the walls' moments and bimoments. The available scan of the paper is damaged, so its formulas were derived again from its assumptions.
  ja: |
    ウェブを外側にして向かい合う 2 枚の溝形壁を、各階でフランジ先端どうし 2 本の梁で結んだコアを対象とする。平面は 2 軸対称、各層は同一とし、壁は Vlasov の理論に従い、それぞれ b × c の基礎版に載るものとする。梁のせん断力とねじれ角は原論文の階差方程式（近似解法）により算定し、剛性マトリクス法で照合する。壁の曲げモーメントとバイモーメントは剛性マトリクス法による。なお、参照した原論文の複写には判読できない箇所があるため、各式は原論文の仮定から導き直した。

sources:
  paper:
    en: 井口 道雄「弾性地盤上コアー形式構造物の応力解析」 (in Japanese; the copy consulted is undated)
    ja: 井口 道雄「弾性地盤上コアー形式構造物の応力解析」（参照した複写に発行年の記載はない）

labels:
  fixed: {en: fixed, ja: 固定}
  elastic: {en: elastic, ja: 弾性支持}
  pinned: {en: pinned, ja: ピン}
  name: {en: Base, ja: 支持条件}

inputs:
  b:
    group: {en: Geometry, ja: 形状寸法}
    unit: m
    above: 0
    max: 500
    about: {en: Flange width, ja: フランジの幅}
  c:
    unit: m
    above: 0
    max: 500
    about: {en: Web depth, ja: ウェブのせい}
  t:
    unit: m
    above: 0
    about: {en: Wall thickness, ja: 壁厚}
  l:
    unit: m
    above: 0
    max: 100
    about: {en: Clear span of the beams, ja: 梁の内法スパン}
  H:
    unit: m
    above: 0
    max: 100
    about: {en: Storey height, ja: 階高}
  n:
    type: integer
    min: 1
    max: 5000
    about: {en: Number of storeys, ja: 層数}
  E:
    group: {en: Materials, ja: 使用材料}
    unit: tf/m^2
    above: 0
    about: {en: Young's modulus, ja: ヤング係数}
  G:
    unit: tf/m^2
    above: 0
    about: {en: Shear modulus, ja: せん断弾性係数}
  Jb:
    group: {en: Beams, ja: 梁}
    unit: m^4
    above: 0
    about: {en: Second moment of area of one beam, ja: 梁 1 本の断面二次モーメント}
  shear:
    type: boolean
    default: true
    about: {en: Shear deformation of walls and beams is counted, ja: 壁と梁のせん断変形を考慮する}
  As_beam:
    unit: m^2
    above: 0
    symbol: A_sb
    about: {en: Effective shear area of one beam, ja: 梁 1 本の有効せん断断面積}
  T0:
    group: {en: Load, ja: 荷重}
    unit: tf*m
    about: {en: Torque applied at every floor, ja: 各階に加わるねじりモーメント}
  torques:
    type: list
    unit: tf*m
    optional: true
    symbol: T_f
    about: {en: "Torque at each floor from the lowest, in place of T0", ja: 階ごとのねじりモーメント（最下階から順、T0 に代える）}
    if_omitted: {en: The same torque acts at every floor, ja: ねじりモーメントは各階で等しい}
  base:
    group: {en: Base, ja: 支持条件}
    choices:
      fixed: {en: fixed, ja: 固定}
      elastic: {en: elastic, ja: 弾性支持}
      pinned: {en: pinned, ja: ピン}
    about: {en: Support at the base, ja: 基礎の支持条件}
  kg:
    unit: kgf/cm^3
    above: 0
    about: {en: Vertical subgrade coefficient, ja: 鉛直地盤係数}
  tf:
    unit: m
    above: 0
    about: {en: Thickness of the foundation slab, ja: 基礎版の厚さ}

sections:
  - title: {en: Section of one wall, ja: 壁の断面性能}
    equations:
      Jx:
        eq: t*c^2*(c + 6*b)/12
        unit: m^4
        about: {en: Second moment of area, ja: 壁の断面二次モーメント}
      e:
        eq: 3*b^2/(6*b + c)
        unit: m
        about: {en: From the web to the shear centre, ja: ウェブからせん断中心までの距離}
      Jw:
        eq: t*b^3*c^2*(3*b + 2*c)/(12*(6*b + c))
        unit: m^6
        symbol: J_omega
        about: {en: Warping constant, ja: 壁の曲げねじり定数}
      Jt:
        eq: t^3*(c + 2*b)/3
        unit: m^4
        about: {en: St Venant constant, ja: 壁のサンブナンねじり定数}
      Xs:
        eq: l/2 + b + e
        unit: m
        about: {en: From the core's centre to the shear centre, ja: コアの中心から壁のせん断中心までの距離}
      Omega_c:
        eq: c*(l/2 + b)
        unit: m^2
        about: {en: "Sectorial area at midspan, about the core's centre", ja: コアの中心に関する梁中央の扇形座標}
        ref: paper (3-7)
      omega_c:
        eq: Xs*c/2 - Omega_c
        unit: m^2
        about: {en: "Sectorial area at midspan, about the shear centre", ja: せん断中心に関する梁中央の扇形座標}
        ref: paper (3-7)
    figures:
      core:
        title: {en: The core and its torques about the vertical axis, ja: コアの形状寸法と荷重（鉛直軸まわりのねじりモーメント）}
        panels:
          - title: {en: "Plan (S: shear centre)", ja: 平面図（S：せん断中心）}
            sketch:
              - for: s in 0..1
                sketch:
                  - polygon:
                      - [(2*s - 1)*l/2, (c + t)/2]
                      - [(2*s - 1)*(l/2 + b + t/2), (c + t)/2]
                      - [(2*s - 1)*(l/2 + b + t/2), -(c + t)/2]
                      - [(2*s - 1)*l/2, -(c + t)/2]
                      - [(2*s - 1)*l/2, -(c - t)/2]
                      - [(2*s - 1)*(l/2 + b - t/2), -(c - t)/2]
                      - [(2*s - 1)*(l/2 + b - t/2), (c - t)/2]
                      - [(2*s - 1)*l/2, (c - t)/2]
                    fill: concrete
                  - {rect: [[-l/2, (2*s - 1)*(c - t)/2], [l/2, (2*s - 1)*(c + t)/2]], fill: hatch}
              - {text: [0, -c/2 + t], label: {en: Beam, ja: 梁}, value: Jb, side: above}
              - {point: [[-Xs, 0], [Xs, 0]], style: open}
              - {text: [Xs, 0], label: S, side: above}
              - {moment: [0, 0], value: T0, when: not given(torques)}
              - {moment: [0, 0], when: given(torques)}
              - {dimension: [[-l/2 - b, c/2], [-l/2, c/2]], side: above, value: b}
              - {dimension: [[-l/2, c/2], [l/2, c/2]], side: above, value: l}
              - {dimension: [[l/2, c/2], [l/2 + b, c/2]], side: above, value: b}
              - {dimension: [[-l/2 - b, -c/2], [-l/2 - b, c/2]], side: left, value: c}
              - {dimension: [[-l/2 - b - t/2, -c/2], [-l/2 - b + t/2, -c/2]], side: below, value: t}
              - {dimension: [[0, -c/2], [Xs, 0]], side: below, value: Xs}
          # A taller core is drawn only up to its twelfth floor, so that the storeys can be told apart.
          - title: {en: Elevation, ja: 立面図}
            sketch:
              - {rect: [[-l/2 - b, 0], [-l/2, "min(n, 12)*H"]], fill: concrete}
              - {rect: [[l/2, 0], [l/2 + b, "min(n, 12)*H"]], fill: concrete}
              - for: "i in 1..min(n, 12)"
                sketch:
                  - {line: [[-l/2, i*H], [l/2, i*H]], style: thick}
                  - {moment: [l/2 + b + H, i*H], value: {eq: "P[i]", when: given(torques)}, side: right}
              - {text: [l/2 + b + 2*H, "min(n, 12)*H"], label: {en: "Each floor:", ja: 各階}, value: T0, side: right, when: not given(torques)}
              - {text: [0, "min(n, 12)*H"], value: n, side: above, when: n <= 12}
              - {text: [0, 12*H], label: {en: "Lowest 12 shown;", ja: 下部 12 層を図示、}, value: n, side: above, when: n > 12}
              - {dimension: [[-l/2 - b, 0], [-l/2 - b, H]], side: left, value: H}
              - {support: [[-l/2 - b, 0], [l/2 + b, 0]], style: fixed, side: below, when: base == 'fixed'}
              - {support: [[-(l + b)/2, 0], [(l + b)/2, 0]], style: pin, count: 2, side: below, when: base == 'pinned'}
              - when: base == 'elastic'
                sketch:
                  - {rect: [[-l/2 - b, -tf], [-l/2, 0]], fill: concrete}
                  - {rect: [[l/2, -tf], [l/2 + b, 0]], fill: concrete}
                  - {spring: [[-(l + b)/2, -tf], [(l + b)/2, -tf]], count: 2, side: below, value: [kg, tf]}

  - title: {en: Stiffness of a storey, ja: 層の剛性}
    equations:
      gamma_w:
        cases:
          - {when: shear, eq: 6*E*Jx/(G*c*t*H^2)}
          - {eq: 0}
        about: {en: Shear flexibility of a wall, ja: 壁のせん断変形の係数}
        ref: paper (3-1)
      gamma_b:
        cases:
          - {when: shear, eq: 6*E*Jb/(G*As_beam*l^2)}
          - {eq: 0}
        about: {en: Shear flexibility of a beam, ja: 梁のせん断変形の係数}
        ref: paper (3-1), (3-2)
      kb:
        eq: 12*E*Jb/(l^3*(1 + 2*gamma_b))
        unit: tf/m
        about: {en: Shear stiffness of one beam, ja: 梁 1 本のせん断剛性}
        ref: paper (3-2)
      K_bar:
        eq: E*(Xs^2*Jx + Jw)/H
        unit: tf*m^3
        symbol: \bar{K}
        about: {en: Warping stiffness of a wall about the core's centre, ja: コアの中心に関する壁の曲げねじり剛性}
        ref: paper (3-14)
      KT:
        eq: 6*E*(Xs^2*Jx/(1 + 2*gamma_w) + Jw)/H^2
        unit: tf*m^2
        symbol: K_T
        about: {en: Stiffness of a wall against a storey's twist, ja: 層間ねじれに対する壁の剛性}
        ref: paper (3-8)
      alpha2:
        eq: 2*kb*Omega_c^2/K_bar
        symbol: alpha^2
        digits: 6
        about: {en: Stiffness ratio of beams to walls, ja: 梁と壁の剛比}
        ref: paper (3-14)

  - title: {en: Elastic base, ja: 基礎の弾性支持}
    when: base == 'elastic' or (given(kg) and given(tf))
    text:
      en: Each slab is a plate on a Winkler bed, simply supported along its edges, which overstates its flexibility.
      ja: 基礎版は Winkler 地盤上の周辺ピン支持の平板とする。この仮定は基礎版の変形を大きめに評価する。
    equations:
      slab:
        use: slab-fixity
        with: {b: b, c: c, tf: tf, E: E, G: G, kg: kg}
        report: needed
      beta_elastic:
        eq: K_bar/(K_bar + slab.Kx*(l/2 + 3*b/2)^2 + slab.KB)
        symbol: beta_e
        digits: 6
        about: {en: Flexibility of the elastic base, ja: 弾性支持の基礎の柔度係数}
        ref: paper (3-14)
        erratum:
          en: The scan's lever arm is Xs + e − b/2. With e measured away from the flanges it is Xs − e + b/2 = l/2 + 3b/2.
          ja: 複写では腕の長さが Xs + e − b/2 である。e をフランジと反対側に測ると Xs − e + b/2 = l/2 + 3b/2 となる。

  - title: {en: Solution by the difference equation, ja: 階差方程式による解}
    text:
      en: >-
        Floor i is the top of storey i, counted from the base. The entry i = 0 belongs to no real beam: it stands for the
        warping at the base, and stays out of the greatest shear.
      ja: >-
        i は下から数えた層の番号であり、床と梁はその層の上端のものを指す。i = 0
        の値は実在する梁のせん断力ではなく基礎の反りを表すため、最大せん断力には含めない。
    equations:
      beta:
        cases:
          - {when: base == 'fixed', eq: 0}
          - {when: base == 'pinned', eq: 1}
          - {eq: beta_elastic}
        digits: 6
        about: {en: "Flexibility of the base (0 fixed, 1 pinned)", ja: 基礎の柔度係数（固定 0、ピン 1）}
        ref: paper (3-14)
      P:
        for: i in 1..n
        cases:
          - {when: given(torques), eq: "torques[i]"}
          - {eq: T0}
        unit: tf*m
        about: {en: Torque at the floor, ja: 各階のねじりモーメント}
      T:
        for: i in 1..n
        cases:
          - {when: given(torques), eq: "sum(P[j] for j in i..n)"}
          - {eq: (n + 1 - i)*T0}
        unit: tf*m
        about: {en: Storey torque, ja: 層ねじりモーメント}
        ref: paper §3
      # Torques that differ by floor have no closed form. Only they need the next three steps.
      A:
        for: [i in 0..n, j in 0..n]
        cases:
          - {when: i == 0 and j == 0, eq: 1}
          - {when: i == 0 and j == 1, eq: -beta}
          - {when: i == n and j == n, eq: 2*alpha2 + 1}
          - {when: i == j, eq: 2*(alpha2 + 1)}
          - {when: abs(i - j) == 1, eq: -1}
          - {eq: 0}
        about: {en: Coefficients of the difference equation, ja: 階差方程式の係数マトリクス}
        ref: paper (3-12), (3-13)
      r:
        for: i in 0..n
        cases:
          - {when: i == 0, eq: "beta*alpha2*H*T[1]/(4*Omega_c)"}
          - {when: i == n, eq: "alpha2*H*T[n]/(4*Omega_c)"}
          - {eq: "alpha2*H*(T[i + 1] + T[i])/(4*Omega_c)"}
        unit: tf
        about: {en: Right-hand side, ja: 右辺}
        ref: paper (3-12), (3-13)
      Q_system:
        eq: solve(A, r)
        unit: tf
        symbol: Q_s
        about: {en: Solution of the system, ja: 連立方程式の解}
      gamma:
        eq: 2*asinh(sqrt(alpha2/2))
        digits: 6
        about: {en: Root of cosh γ = 1 + α², ja: cosh γ = 1 + α² の根}
        ref: paper (3-16)
      S:
        args: {k: 1}
        cases:
          - when: gamma*(n + 1) > 30
            eq: exp(gamma*(k - n - 1)) - exp(-gamma*(k + n + 1))
            guard: true
            about:
              en: This is sinh γk times 2·exp(−γ(n + 1)). The factor prevents overflow, and cancels in the results.
              ja: 桁あふれを避けるため sinh γk に 2·exp(−γ(n + 1)) を乗じている。この係数は結果には影響しない。
          - eq: sinh(gamma*k)
        about: {en: Hyperbolic term, ja: 双曲線関数の項}
        ref: paper (3-15)
      C:
        for: i in 0..n
        eq: S(n + 1 - i) - S(n - i)
        about: {en: Solution without load, ja: 同次解}
        ref: paper (3-15)
      a:
        eq: beta*(2*alpha2*n + 2*n - 1) - (2*n + 1)
        about: {en: Constant of the closed form, ja: 解の定数}
        ref: paper (3-15)
      Q:
        for: i in 0..n
        cases:
          - when: given(torques)
            eq: Q_system[i]
          - eq: H*T0/(8*Omega_c)*((2*(S(i) - beta*S(i - 1)) + a*C[i])/(C[0] - beta*C[1]) + 2*(n - i) + 1)
            ref: paper (3-15)
        unit: tf
        about: {en: Shear in one beam, ja: 梁のせん断力}
      i_Q:
        eq: argmax(abs(Q[i]) for i in 1..n)
        about: {en: Floor of the greatest beam shear, ja: 梁のせん断力が最大となる層}
      Q_max:
        eq: abs(Q[i_Q])
        unit: tf
        about: {en: "Greatest beam shear, difference equation", ja: 梁の最大せん断力（階差方程式）}
      Delta:
        for: i in 1..n
        eq: H*T[i]/(4*KT) + H*(Q[i] + Q[i - 1])/(4*kb*Omega_c)
        unit: rad
        about: {en: Twist of the storey, ja: 層間ねじれ角}
        ref: paper (3-20)
      phi:
        for: i in 1..n
        cases:
          - {when: i == 1, eq: "Delta[i]"}
          - {eq: "phi[i - 1] + Delta[i]"}
        unit: rad
        about: {en: Twist of the floor, ja: 床のねじれ角}
      phi_top:
        eq: phi[n]
        unit: rad
        about: {en: "Twist of the top floor, difference equation", ja: 最上階のねじれ角（階差方程式）}
    tables:
      floors:
        title: {en: The difference equation by floor, ja: 階差方程式による各層の解}
        show: [P, T, C, Q, {eq: Delta, unit: μrad}, {eq: phi, unit: μrad}]

  - title: {en: Stiffness-matrix solution, ja: 剛性マトリクス法による解}
    text:
      en: >-
        The walls' moments and bimoments are taken from this solution. The difference equation ties bending to warping,
        and so can miss the bimoment at a fixed base by some 40 %.
      ja: >-
        壁の曲げモーメントとバイモーメントはこの解による。階差方程式は曲げと反りの比を固定しているため、固定された壁脚のバイモーメントに
        40 % 程度の誤差を生じることがある。
    equations:
      matrix:
        use: coupled-walls
        with:
          {T: P, H: H, E: E, G: G, Jx: Jx, Jw: Jw, Jt: Jt, c: c, Xs: Xs, omega_c: omega_c, gamma_w: gamma_w, kb: kb,
           base: base, Kx: slab.Kx, KB: slab.KB, offset: b/2 - e}
        force_unit: tf
        report: steps
        symbol: M
        ref: paper §4-1
      Q_matrix:
        eq: matrix.Q
        unit: tf
        symbol: Q_M
        about: {en: "Beam shear, matrix solution", ja: 梁のせん断力（マトリクス法）}
      phi_matrix:
        eq: matrix.phi
        unit: rad
        symbol: phi_M
        about: {en: "Twist, matrix solution", ja: ねじれ角（マトリクス法）}
      Q_max_matrix:
        eq: matrix.Q_max
        unit: tf
        symbol: Q_{max,M}
        about: {en: "Greatest beam shear, matrix solution", ja: 梁の最大せん断力（マトリクス法）}
      phi_top_matrix:
        eq: matrix.phi_top
        unit: rad
        symbol: phi_{top,M}
        about: {en: "Twist of the top floor, matrix solution", ja: 最上階のねじれ角（マトリクス法）}
      i_M:
        eq: argmax(max(abs(matrix.M_foot[i]), abs(matrix.M_head[i])) for i in 1..n)
        about: {en: Storey of the greatest moment, ja: 曲げモーメントが最大となる層}
      M_max:
        eq: max(abs(matrix.M_foot[i_M]), abs(matrix.M_head[i_M]))
        unit: tf*m
        about: {en: Greatest moment in one wall, ja: 壁の最大曲げモーメント}
      i_B:
        eq: argmax(max(abs(matrix.B_foot[i]), abs(matrix.B_head[i])) for i in 1..n)
        about: {en: Storey of the greatest bimoment, ja: バイモーメントが最大となる層}
      B_max:
        eq: max(abs(matrix.B_foot[i_B]), abs(matrix.B_head[i_B]))
        unit: tf*m^2
        about: {en: Greatest bimoment in one wall, ja: 壁の最大バイモーメント}
    tables:
      walls:
        title: {en: The matrix solution by floor, ja: マトリクス法による各層の解}
        show:
          - {eq: Q_matrix, label: &shear {en: Beam shear, ja: 梁のせん断力}}
          - {eq: phi_matrix, unit: μrad, label: &twist {en: Twist, ja: ねじれ角}}
          - {eq: matrix.M_foot, unit: tf*m, label: {en: "Moment, foot", ja: 層下端の曲げ}}
          - {eq: matrix.M_head, unit: tf*m, label: {en: "Moment, head", ja: 層上端の曲げ}}
          - {eq: matrix.B_foot, unit: tf*m^2, label: {en: "Bimoment, foot", ja: 層下端のバイモーメント}}
          - {eq: matrix.B_head, unit: tf*m^2, label: {en: "Bimoment, head", ja: 層上端のバイモーメント}}
    figures:
      moment:
        title: {en: Moment in one wall, ja: 壁の曲げモーメント}
        for: i in 1..n
        x: [{eq: "matrix.M_foot[i]", unit: tf*m}, {eq: "matrix.M_head[i]", unit: tf*m}]
        y: [i - 1, i]
        x_label: {en: Moment, ja: 曲げモーメント}
        y_label: &floor {en: Floor, ja: 床の番号}
      bimoment:
        title: {en: Bimoment in one wall, ja: 壁のバイモーメント}
        for: i in 1..n
        x: [{eq: "matrix.B_foot[i]", unit: tf*m^2}, {eq: "matrix.B_head[i]", unit: tf*m^2}]
        y: [i - 1, i]
        x_label: {en: Bimoment, ja: バイモーメント}
        y_label: *floor

  - title: {en: The two solutions compared, ja: 両解法の比較}
    when: phi_top_matrix != 0 and Q_matrix[1] != 0
    text:
      en: A negative difference means that the difference equation gives the smaller value, which is on the unsafe side.
      ja: 差が負の場合は、階差方程式の解がマトリクス法の解より小さく、危険側の評価となる。
    equations:
      Q_max_difference:
        eq: Q_max/Q_max_matrix - 1
        unit: "%"
        decimals: 1
        symbol: epsilon_Q
        about: {en: Difference in the greatest beam shear, ja: 梁の最大せん断力の差}
        ref: paper §4-1
      Q1_difference:
        eq: Q[1]/Q_matrix[1] - 1
        unit: "%"
        decimals: 1
        symbol: epsilon_Q1
        about: {en: Difference in the lowest beam's shear, ja: 最下階の梁のせん断力の差}
        ref: paper §4-1
      phi_top_difference:
        eq: phi_top/phi_top_matrix - 1
        unit: "%"
        decimals: 1
        symbol: epsilon_phi
        about: {en: Difference in the top floor's twist, ja: 最上階のねじれ角の差}
        ref: paper §4-1
    figures:
      shear:
        title: {en: Beam shear by the two solutions, ja: 両解法による梁のせん断力}
        for: i in 1..n
        x:
          - {eq: "Q[i]", label: &closed {en: Difference equation, ja: 階差方程式}}
          - {eq: "Q_matrix[i]", label: &matrix {en: Matrix solution, ja: マトリクス法}}
        y: i
        y_label: *floor
        x_label: *shear
      twist:
        title: {en: Twist by the two solutions, ja: 両解法によるねじれ角}
        for: i in 1..n
        x: [{eq: "phi[i]", label: *closed}, {eq: "phi_matrix[i]", label: *matrix}]
        y: i
        y_label: *floor
        x_label: *twist

  - title: {en: The bases compared, ja: 基礎の支持条件による比較}
    # With weaker beams the solutions differ by so many orders that adding them loses digits.
    when: alpha2 >= 1e-6
    text:
      en: >-
        Another base changes only the condition at the base, so its solution is the one above plus a multiple of the solution
        without load. The flexibility is 0 for a fixed base and 1 for a pinned one. A softer base raises the beam shear,
        most in the low storeys, so assuming a fixed base is unsafe.
      ja: >-
        支持条件を変えても変わるのは基礎の境界条件のみであるから、その解は前述の解に同次解の定数倍を加えて得られる。柔度係数は固定で
        0、ピンで 1 である。固定度が小さいほど梁のせん断力は下層で増大するため、基礎固定の仮定は危険側となる。
    equations:
      lambda:
        args: {x: 1}
        eq: (x*(Q[1] + alpha2*H*T[1]/(4*Omega_c)) - Q[0])/(C[0] - x*C[1])
        unit: tf
        about: {en: Multiple for a base of flexibility x, ja: 柔度係数 x の基礎に対する同次解の係数}
        ref: paper (3-13)
      psi:
        args: {k: 1}
        eq: H*(S(n + 1) + S(n) - S(n + 1 - k) - S(n - k))/(4*kb*Omega_c)
        unit: rad/tf
        about: {en: Twist of floor k in the solution without load, ja: 同次解による第 k 層の床のねじれ角}
        ref: paper (3-20)
      supports:
        key: name
        rows:
          - {name: "'fixed'", x: 0}
          - {name: "'elastic'", x: beta_elastic, when: given(kg) and given(tf)}
          - {name: "'pinned'", x: 1}
        report: listing
      bases:
        for: k in supports
        about: {en: Results on each base, ja: 支持条件ごとの解}
        columns:
          x: {eq: "supports.x[k]", symbol: "beta'", about: {en: Flexibility, ja: 柔度係数}}
          multiple: {eq: lambda(x), unit: tf, symbol: mu, about: {en: Multiple, ja: 同次解の係数}}
          greatest:
            eq: max(abs(Q[i] + multiple*C[i]) for i in 1..n)
            unit: tf
            symbol: Q'_max
            about: {en: Greatest beam shear, ja: 梁の最大せん断力}
          top:
            eq: phi_top + multiple*psi(n)
            unit: rad
            symbol: phi'_top
            about: {en: Twist of the top floor, ja: 最上階のねじれ角}
      # The same by floor, for the figures.
      Q_fixed:
        for: i in 0..n
        eq: Q[i] + lambda(0)*C[i]
        unit: tf
        symbol: Q_F
        about: {en: "Beam shear, fixed", ja: 梁のせん断力（固定）}
        report: listing
      phi_fixed:
        for: i in 1..n
        eq: phi[i] + lambda(0)*psi(i)
        unit: rad
        symbol: phi_F
        about: {en: "Twist, fixed", ja: ねじれ角（固定）}
        report: listing
      Q_elastic:
        for: i in 0..n
        eq: Q[i] + lambda(beta_elastic)*C[i]
        unit: tf
        symbol: Q_E
        about: {en: "Beam shear, elastic", ja: 梁のせん断力（弾性支持）}
        report: listing
      phi_elastic:
        for: i in 1..n
        eq: phi[i] + lambda(beta_elastic)*psi(i)
        unit: rad
        symbol: phi_E
        about: {en: "Twist, elastic", ja: ねじれ角（弾性支持）}
        report: listing
      Q_pinned:
        for: i in 0..n
        eq: Q[i] + lambda(1)*C[i]
        unit: tf
        symbol: Q_P
        about: {en: "Beam shear, pinned", ja: 梁のせん断力（ピン）}
        report: listing
      phi_pinned:
        for: i in 1..n
        eq: phi[i] + lambda(1)*psi(i)
        unit: rad
        symbol: phi_P
        about: {en: "Twist, pinned", ja: ねじれ角（ピン）}
        report: listing
    tables:
      compared:
        title: {en: The bases compared, ja: 支持条件による比較}
        show: [bases.x, bases.multiple, bases.greatest, {eq: bases.top, unit: μrad}]
    figures:
      shear_by_base:
        title: {en: Beam shear on each base, ja: 支持条件と梁のせん断力}
        for: i in 1..n
        x:
          - {eq: "Q_fixed[i]", label: &fixed {en: Fixed, ja: 固定}}
          - {eq: "Q_elastic[i]", label: &elastic {en: Elastic, ja: 弾性支持}}
          - {eq: "Q_pinned[i]", label: &pinned {en: Pinned, ja: ピン}}
        y: i
        y_label: *floor
        x_label: *shear
      twist_by_base:
        title: {en: Twist on each base, ja: 支持条件とねじれ角}
        for: i in 1..n
        x:
          - {eq: "phi_fixed[i]", label: *fixed}
          - {eq: "phi_elastic[i]", label: *elastic}
          - {eq: "phi_pinned[i]", label: *pinned}
        y: i
        y_label: *floor
        x_label: *twist

  - title: {en: Effect of pinning the base, ja: 基礎をピンとした場合の影響}
    when: bases.top['fixed']*bases.top['pinned'] > 0
    equations:
      twist_ratio:
        eq: bases.top['pinned']/bases.top['fixed']
        decimals: 2
        symbol: r_phi
        about: {en: "Top twist, pinned over fixed", ja: 最上階のねじれ角の比（ピン／固定）}
        ref: paper §4-2
      period_ratio:
        eq: sqrt(twist_ratio)
        decimals: 2
        symbol: r_T
        about: {en: "Estimated period, pinned over fixed", ja: 周期の比の概算（ピン／固定）}
        ref: paper §4-2

results:
  [Q_max, Q_max_matrix, phi_top, phi_top_matrix, Q_max_difference, Q1_difference, phi_top_difference,
   M_max, B_max, beta, twist_ratio, period_ratio]

requires:
  thin_wall:
    that: t < min(b, c)
    about: {en: The wall is thinner than its flange and web are wide, ja: 壁厚がフランジの幅とウェブのせいより小さいこと}
  torque_each_floor:
    when: given(torques)
    that: count(torques) == n
    about: {en: There is one torque for each floor, ja: ねじりモーメントの個数が層数と等しいこと}
  beams_couple:
    that: alpha2 >= 1e-10
    about: {en: The beams are stiff enough to couple the walls, ja: 梁が壁を連結できる剛性をもつこと}

warnings:
  twist_agrees:
    that: 0.9*abs(phi_top_matrix) <= abs(phi_top) <= 1.1*abs(phi_top_matrix)
    doubts: [phi, phi_top]
    about:
      en: The difference equation misses the top floor's twist by more than 10 %. Use the matrix solution
      ja: 階差方程式による最上階のねじれ角は、マトリクス法の解と 10 % を超えて異なる。マトリクス法の解を用いること
  shear_agrees:
    that: 0.9*Q_max_matrix <= Q_max <= 1.1*Q_max_matrix
    doubts: Q_max
    about:
      en: The difference equation misses the greatest beam shear by more than 10 %. Use the matrix solution
      ja: 階差方程式による梁の最大せん断力は、マトリクス法の解と 10 % を超えて異なる。マトリクス法の解を用いること

identities:
  characteristic_root:
    that: cosh(gamma) == 1 + alpha2
    about: {en: γ is the root of the characteristic equation, ja: γ は特性方程式の根である}
    ref: paper (3-16)
  difference_equation:
    for: i in 1..n - 1
    when: not given(torques)
    that: -Q[i + 1] + 2*(alpha2 + 1)*Q[i] - Q[i - 1] == alpha2*H*(T[i + 1] + T[i])/(4*Omega_c)
    about: {en: The closed form obeys the difference equation, ja: 閉じた形の解は階差方程式を満たす}
    ref: paper (3-12)
  top_condition:
    when: not given(torques)
    that: (2*alpha2 + 1)*Q[n] - Q[n - 1] == alpha2*H*T[n]/(4*Omega_c)
    about: {en: The condition at the top holds, ja: 最上階の境界条件を満たす}
    ref: paper (3-13)
  base_condition:
    when: not given(torques)
    that: Q[0] - beta*Q[1] == beta*alpha2*H*T[1]/(4*Omega_c)
    about: {en: The condition at the base holds, ja: 基礎の境界条件を満たす}
    ref: paper (3-13)
  fixed_base:
    for: i in 0..n
    when: not given(torques)
    at: {beta: 0}
    that: >-
      Q[i] == H*T0/(8*Omega_c)*((2*sinh(gamma*i) - (2*n + 1)*(sinh(gamma*(n + 1 - i)) - sinh(gamma*(n - i))))
      /(sinh(gamma*(n + 1)) - sinh(gamma*n)) + 2*(n - i) + 1)
    about: {en: β = 0 gives the solution for a fixed base, ja: β = 0 で基礎固定の解に一致する}
    ref: paper (3-18)
  pinned_base:
    for: i in 0..n
    when: not given(torques)
    at: {beta: 1}
    that: >-
      Q[i] == H*T0/(8*Omega_c)*((2*(sinh(gamma*i) - sinh(gamma*(i - 1)))
      + 2*(alpha2*n - 1)*(sinh(gamma*(n + 1 - i)) - sinh(gamma*(n - i))))
      /(sinh(gamma*(n + 1)) + sinh(gamma*(n - 1)) - 2*sinh(gamma*n)) + 2*(n - i) + 1)
    about: {en: β = 1 gives the solution for a pinned base, ja: β = 1 で基礎ピンの解に一致する}
    ref: paper (3-19)

not_covered:
  - en: Strength of the walls, beams and base slabs
    ja: 壁・梁・基礎版の断面検定
  - en: Lateral and vertical loads that act with the torsion
    ja: ねじりと同時に作用する水平力と鉛直力
  - en: Cracking, yielding and dynamic response
    ja: ひび割れ・降伏の影響と動的応答
  - en: Bearing capacity of the ground, and uplift of the slabs
    ja: 地盤の支持力と基礎版の浮上り

examples:
  paper:
    about: {en: The paper's ten-storey core on sandy ground, ja: 砂質地盤上の 10 層コア（原論文の計算例）}
    source:
      en: >-
        An independent computation, since the paper's figures are lost. So is its plan: b, c, l and t are reconstructed
        to give its 4.267 m⁴, 1.867 m⁶ (the scan swaps these units) and Ωc = 12 m². The beam's shear area is assumed.
      ja: >-
        原論文の図が失われているため、独立に計算した値である。b、c、l、t は原論文の 4.267 m⁴、1.867 m⁶（複写では単位が逆）、Ωc = 12 m²
        を与えるように復元した。梁の有効せん断断面積は仮定値である。
    inputs:
      b: {value: 2, source: &lost {en: reconstructed; the plan is lost, ja: 復元値（原論文の平面図は欠落）}}
      c: {value: 4, source: *lost}
      t: {value: 0.2, source: *lost}
      l: {value: 2, source: *lost}
      H: 3.5
      n: 10
      E: 2.1e6
      G: 0.9e6
      Jb: 0.0089
      As_beam: {value: 0.135, source: {en: assumed, ja: 仮定値}}
      T0: 10
      base: elastic
      kg: 30
      tf: 0.3
    expect:
      Jx: 4.26667 m^4
      Jw: 1.86667 m^6
      Omega_c: 12.000 m^2
      omega_c: -4.500 m^2
      alpha2: 0.148830
      beta: 0.887977
      Q[1]: 6.28269 tf
      Q_max: 6.28269 tf
      phi_top: 3.76372e-4 rad
      Q_max_matrix: 6.08277 tf
      phi_top_matrix: 3.79123e-4 rad
      twist_ratio: 1.44
  unequal-torques:
    about: {en: "Three storeys on a fixed base, without shear deformation", ja: せん断変形を無視した基礎固定の 3 層コア}
    source: &ours {en: "An independent computation, not the paper's", ja: 独立に計算した値（原論文の値ではない）}
    inputs:
      {b: 2, c: 4, t: 0.2, l: 2, H: 3.5, n: 3, E: 2.1e6, G: 0.9e6, Jb: 0.0089, shear: false, torques: [5, 10, 20],
       base: fixed}
    expect: {alpha2: 0.217513, Q_max: 1.08281 tf}
  stiff-beams:
    about: {en: Twenty storeys with very stiff beams on a pinned base, ja: 剛な梁をもつ基礎ピンの 20 層コア}
    source: *ours
    inputs:
      {b: 2, c: 4, t: 0.2, l: 2, H: 3.5, n: 20, E: 2.1e6, G: 0.9e6, Jb: 0.5, shear: false, T0: 10, base: pinned}
    expect: {Q_max: 21.2055 tf}
