format: 1
method: slab-fixity
title:
  en: Fixity of a flexible slab under a channel wall
  ja: 基礎版の曲げ剛性を考慮した基礎固定度
about:
  en: |
    The stiffness of the b × c slab under a channel wall against rocking, settlement and warping. The slab is a plate on a Winkler bed, simply supported along its edges. Each stiffness is that of a rigid slab times a factor between 0 and 1. Simply supported edges overstate the slab's flexibility, as the paper says.

    The available scan of the paper is damaged, so the formulas were derived again from its assumptions.
  ja: |
    溝形壁の下の基礎版（b × c）について、回転・沈下・反りに対する剛性を求める。基礎版は Winkler 地盤上の周辺ピン支持の平板とし、各剛性は剛な基礎版の値に 0～1 の係数を乗じたものとなる。原論文も述べるとおり、周辺ピン支持の仮定は基礎版の変形の影響を過大に評価する。

    参照した原論文の複写は判読できない箇所が多いため、各式は論文の仮定から導き直した。

sources:
  paper:
    en: 井口 道雄「弾性地盤上コアー形式構造物の応力解析」 (in Japanese; the copy consulted is undated)
    ja: 井口 道雄「弾性地盤上コアー形式構造物の応力解析」（参照した複写に発行年の記載はない）

inputs:
  b:
    unit: m
    above: 0
    max: 500
    about: {en: Flange width, ja: フランジの幅}
  c:
    unit: m
    above: 0
    max: 500
    about: {en: Web depth, ja: ウェブのせい}
  tf:
    unit: m
    above: 0
    about: {en: Thickness of the slab, ja: 基礎版の厚さ}
  E:
    unit: tf/m^2
    above: 0
    about: {en: Young's modulus, ja: ヤング係数}
  G:
    unit: tf/m^2
    above: 0
    about: {en: Shear modulus, ja: せん断弾性係数}
  kg:
    unit: kgf/cm^3
    above: 0
    about: {en: Vertical subgrade coefficient, ja: 鉛直地盤係数}

sections:
  - title: {en: Rigidity of the slab, ja: 基礎版の曲げ剛性}
    equations:
      nu:
        eq: E/(2*G) - 1
        overridable: true
        min: 0
        max: 0.5
        about: {en: Poisson's ratio, ja: ポアソン比}
      D:
        eq: E*tf^3/(12*(1 - nu^2))
        unit: tf*m
        overridable: true
        above: 0
        about: {en: Flexural rigidity of the slab, ja: 基礎版の曲げ剛性}
      A:
        eq: b*c
        unit: m^2
        about: {en: Area of the slab, ja: 基礎版の面積}
      rigidity:
        eq: D/(A^2*kg)
        symbol: rho
        about: {en: Relative rigidity, ja: 相対剛性}
        ref: {en: paper Fig. 3, ja: paper 図 3}
      aspect:
        eq: c/b
        symbol: r
        about: {en: Aspect ratio, ja: 辺長比}
    figures:
      slab:
        title: {en: The slab under one wall, ja: 基礎版の形状寸法}
        panels:
          - title: {en: Plan, ja: 平面図}
            sketch:
              - {rect: [[0, -c/2], [b, c/2]], fill: concrete}
              - {line: [[b, c/2], [0, c/2], [0, -c/2], [b, -c/2]], style: thick}
              - {text: [0, c/3], label: {en: Channel wall, ja: 溝形壁}, side: left}
              - {arrow: [[b/2, 0], [0.85*b, 0]], style: thin}
              - {text: [0.85*b, 0], label: x, side: above}
              - {arrow: [[b/2, 0], [b/2, c/4]], style: thin}
              - {text: [b/2, c/4], label: y, side: right}
              - {point: [-e, 0], style: open, label: {en: Shear centre, ja: せん断中心}}
              - {dimension: [[-e, 0], [0, -c/2]], side: below, value: e}
              - {dimension: [[0, -c/2], [b, -c/2]], side: below, value: b}
              - {dimension: [[b, -c/2], [b, c/2]], side: right, value: c}
          - title: {en: Section, ja: 断面図}
            when: given(tf)
            sketch:
              - {rect: [[0, 0], [c, tf]], fill: concrete}
              - {spring: [[0, 0], [c, 0]], side: below, count: 7, value: kg}
              - {dimension: [[0, tf], [c, tf]], side: above, value: c}
              - {dimension: [[c, 0], [c, tf]], side: right, value: tf}

  - title: {en: Fixity factors, ja: 固定度の係数}
    text:
      en: >-
        Where the slab bears only on a narrow band along its edges, the series converge too slowly to be summed.
        Polynomials that equal them to 10⁻⁷ are then used. These are not in the paper.
      ja: >-
        基礎版が極めて柔らかい場合は周辺の狭い帯だけで支持され、級数の収束が遅い。この場合は級数と 10⁻⁷
        以内で一致する多項式（原論文にはない）を用いる。
    equations:
      xi:
        eq: (rigidity*aspect^2/4)^(1/4)
        about: {en: "Width of the bearing band, over b", ja: 周辺の支持幅と b の比}
      eta:
        eq: xi/aspect
        about: {en: "Width of the bearing band, over c", ja: 周辺の支持幅と c の比}
      R:
        args: {p: 1, q: 1, m: 1, n: 1}
        eq: 1/(m^2*n^2*pi^4*(pi^4*((p*m)^2*aspect + (q*n)^2/aspect)^2*rigidity + 1))
        about: {en: Term of the series, ja: 級数の一般項}
        ref: paper (2-9), (2-11)
        erratum:
          en: >-
            The scan drops the square on the inner bracket, without which the dimensions fail. It also shows 12 as the
            upper limit of the sums. Twelve terms can be 2 % off for a thin slab, so the series are summed to a tolerance.
          ja: >-
            複写では内側の括弧の 2 乗が脱落しており、そのままでは次元が合わない。また総和の上限が 12 と読めるが、薄い基礎版では
            12 項で 2 % の誤差が生じるため、収束するまで加える。
      f_x:
        cases:
          - when: max(xi, eta) <= 0.03
            eq: 2*xi + 6*eta - 72*xi*eta^2
            guard: true
          - eq: 1 - sum(12*(1 - cos(m*pi))^2*R(1, 2, m, n) for m in 1..inf, n in 1..inf)
        digits: 6
        about: {en: Factor for rocking about x, ja: x 軸まわりの回転の係数}
        ref: paper (2-11)
      f_y:
        cases:
          - when: max(xi, eta) <= 0.03
            eq: 6*xi + 2*eta - 72*xi^2*eta
            guard: true
          - eq: 1 - sum(12*(1 - cos(n*pi))^2*R(2, 1, m, n) for m in 1..inf, n in 1..inf)
        digits: 6
        about: {en: Factor for rocking about y, ja: y 軸まわりの回転の係数}
        ref: paper §2
        erratum:
          en: The scan has (1 − cos mπ). Exchanging b and c in the factor for x, as the paper says to, gives (1 − cos nπ).
          ja: 複写では (1 − cos mπ) と読めるが、本文のとおり x 軸まわりの係数の b と c を入れ替えると (1 − cos nπ) となる。
      f_z:
        cases:
          - when: max(xi, eta) <= 0.03
            eq: 2*(xi + eta)
            guard: true
          - eq: 1 - sum(4*(1 - cos(m*pi))^2*(1 - cos(n*pi))^2*R(1, 1, m, n) for m in 1..inf, n in 1..inf)
        digits: 6
        about: {en: Factor for settlement, ja: 沈下の係数}
        ref: paper §2
      f_B:
        cases:
          - when: max(xi, eta) <= 0.03
            eq: 6*(xi + eta) - 216*xi*eta*(xi + eta) + 1152*xi^2*eta^2
            guard: true
          - eq: 1 - sum(36*R(2, 2, m, n) for m in 1..inf, n in 1..inf)
        digits: 6
        about: {en: Factor for warping, ja: 反りの係数}
        ref: paper §2
    figures:
      square:
        title: {en: "Fixity factors for c/b = 1", ja: 固定度の係数 c/b = 1}
        at: {aspect: 1}
        vary: &range rigidity in 1e-5..1e-1
        points: 17
        x: &rigidity {eq: rigidity, label: {en: "Relative rigidity D/(A²·kg)", ja: 相対剛性 D/(A²·kg)}}
        y: &factors
          - {eq: f_x, label: {en: Rocking, ja: 回転}}
          - {eq: f_y, label: {en: Rocking, ja: 回転}}
          - {eq: f_z, label: {en: Settlement, ja: 沈下}}
          - {eq: f_B, label: {en: Warping, ja: 反り}}
        y_label: &factor {en: Fixity factor, ja: 固定度の係数}
        log: x
      half:
        title: {en: "Fixity factors for c/b = 0.5", ja: 固定度の係数 c/b = 0.5}
        at: {aspect: 0.5}
        vary: *range
        points: 17
        x: *rigidity
        y: *factors
        y_label: *factor
        log: x
      fifth:
        title: {en: "Fixity factors for c/b = 0.2", ja: 固定度の係数 c/b = 0.2}
        at: {aspect: 0.2}
        vary: *range
        points: 17
        x: *rigidity
        y: *factors
        y_label: *factor
        log: x

  - title: {en: Stiffness about the slab's centre, ja: 基礎版の中心に関する剛性}
    equations:
      Kx:
        eq: kg*b*c^3/12*f_x
        unit: tf*m
        about: {en: Rocking stiffness about x, ja: x 軸まわりの回転剛性}
        ref: paper (2-11)
      Ky:
        eq: kg*c*b^3/12*f_y
        unit: tf*m
        about: {en: Rocking stiffness about y, ja: y 軸まわりの回転剛性}
        ref: paper §2
      Kz:
        eq: kg*b*c*f_z
        unit: tf/m
        about: {en: Vertical stiffness, ja: 鉛直剛性}
        ref: paper §2
      KB:
        eq: kg*b^3*c^3/144*f_B
        unit: tf*m^3
        symbol: K_B
        about: {en: Warping stiffness, ja: 反り剛性}
        ref: paper §2

  - title: {en: Stiffness about the wall's axes, ja: 壁の軸に関する剛性マトリクス}
    text:
      en: >-
        These are the entries of the symmetric matrix for the wall's rotations θx and θy, its settlement δ and its rate of
        twist ψ. They follow from the energy ½Kx(θx + (b/2 − e)ψ)² + ½KB·ψ² + ½Ky·θy² + ½Kz(δ − e0·θy)².
        The entries for θx alone and for δ alone are Kx and Kz themselves, and those not given below are 0.
      ja: >-
        壁の回転角 θx、θy、沈下 δ、ねじり率 ψ に対する対称な剛性マトリクスの成分を、ひずみエネルギー
        ½Kx(θx + (b/2 − e)ψ)² + ½KB·ψ² + ½Ky·θy² + ½Kz(δ − e0·θy)² から求める。θx–θx 成分は Kx、δ–δ 成分は Kz に等しく、その他の以下に示さない成分は 0 である。
    equations:
      e:
        eq: 3*b^2/(6*b + c)
        unit: m
        about: {en: From the web to the shear centre, ja: ウェブからせん断中心までの距離}
      e0:
        eq: b/2 - b^2/(2*b + c)
        unit: m
        about: {en: From the wall's centroid to the slab's centre, ja: 壁の図心から基礎版の中心までの距離}
        ref: paper (2-1)
        erratum:
          en: The figure that defines e0 is lost from the scan. This is our reading of it.
          ja: e0 を定義する図は複写から失われており、この定義は推定である。
      K_xx:
        eq: Kx
        unit: tf*m
        about: {en: Entry for θx and θx, ja: θx–θx 成分}
      K_xB:
        eq: Kx*(b/2 - e)
        unit: tf*m^2
        about: {en: Entry for θx and ψ, ja: θx–ψ 成分}
        ref: paper (2-4)
        erratum:
          en: The scan has e − b/2. Here e is measured from the web away from the flanges, and the sign follows the energy above.
          ja: 複写では e − b/2 である。ここでは e をウェブからフランジと反対側に測り、符号は上記のひずみエネルギーに従う。
      K_BB:
        eq: KB + Kx*(b/2 - e)^2
        unit: tf*m^3
        about: {en: Entry for ψ and ψ, ja: ψ–ψ 成分}
        ref: paper (2-4)
      K_yy:
        eq: Ky + Kz*e0^2
        unit: tf*m
        about: {en: Entry for θy and θy, ja: θy–θy 成分}
        ref: paper (2-4)
      K_yz:
        eq: -Kz*e0
        unit: tf
        about: {en: Entry for θy and δ, ja: θy–δ 成分}
        ref: paper (2-4)
      K_zz:
        eq: Kz
        unit: tf/m
        about: {en: Entry for δ and δ, ja: δ–δ 成分}

results: [f_x, f_y, f_z, f_B, Kx, Ky, Kz, KB, K_xx, K_xB, K_BB, K_yy, K_yz, K_zz]

requires:
  poisson:
    when: not given(D)
    that: 0 <= nu <= 0.5
    about: {en: The moduli give a Poisson's ratio from 0 to 0.5, ja: E と G から求まるポアソン比が 0～0.5 であること}

identities:
  term_in_dimensions:
    for: [m in 1..4, n in 1..4]
    that: R(1, 2, m, n) == 1/(m^2*n^2*pi^4*(pi^4*((m/b)^2 + (2*n/c)^2)^2*D/kg + 1))
    about: {en: The term is the paper's when written in dimensions, ja: 一般項を寸法で表すと原論文の形になる}
    ref: paper (2-11)

not_covered:
  - en: Strength of the slab
    ja: 基礎版の断面検定
  - en: Bearing capacity of the ground, and uplift of the slab
    ja: 地盤の支持力と基礎版の浮上り

examples:
  paper:
    about: {en: The slab of the paper's ten-storey core, ja: 原論文の 10 層コアの基礎版}
    source:
      en: An independent computation. The paper gives only a chart, and b and c are reconstructed.
      ja: 独立に計算した値。原論文には図表のみが示されており、b と c は復元した値である。
    inputs: {b: 2, c: 4, tf: 0.3, E: 2.1e6, G: 0.9e6, kg: 30}
    expect: {f_x: 0.894140, f_y: 0.971591, f_z: 0.733446, f_B: 0.983361}
  very-flexible:
    about: {en: A thin slab on rock, ja: 岩盤上の薄い基礎版}
    source: {en: "The series, with the inner sum in closed form", ja: 内側の和を閉じた形にした級数による値}
    inputs: {b: 8, c: 12, D: 1000, kg: 1000}
    expect: {f_x: 0.0941832, f_y: 0.1150783, f_z: 0.0523931, f_B: 0.1562785}
