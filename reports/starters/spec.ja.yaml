# 検査:  calcspec check FILE    計算書:  calcspec run FILE --lang ja -o calc.pdf
format: 1
method: my-method
title: 単純ばりの曲げ                          # 文章は {en: …, ja: …} とも書ける

sources:
  statics: はりの初等理論

inputs:                                        # 既定値のない入力はケースで与える
  L: {unit: m, default: 4, above: 0, about: 支間}
  w: {unit: kN/m, default: 5, about: 等分布荷重}
  b: {unit: mm, default: 120, above: 0, about: 幅}
  h: {unit: mm, default: 240, above: 0, about: 高さ}
  sigma_a: {unit: N/mm^2, default: 10, above: 0, about: 許容応力度}

sections:
  - title: 曲げ応力度
    equations:                                 # 順不同。単位のある数値は 0.3[m] と書く
      M: {eq: w*L^2/8, unit: kN*m, about: 支間中央の曲げモーメント, ref: statics}
      Z: {eq: b*h^2/6, unit: cm^3, about: 断面係数}
      sigma: {eq: M/Z, unit: N/mm^2, about: 曲げ応力度}

results: [sigma]

checks:                                        # 判定 OK / NG
  bending: {that: sigma <= sigma_a, about: 曲げ応力度の照査}

limits:                                        # 適用範囲。外れると計算書に警告が付く
  slender: {that: L >= 5*h, about: はり理論は細長いはりに限る}

examples:                                      # 出典の数値。`check` が照合する
  closed-form:
    source: 3wL²/(4bh²)
    expect: {M: 10.00 kN*m, sigma: 8.681 N/mm^2}
