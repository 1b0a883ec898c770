format: 1
method: travel-time
title: Shear-wave travel time through layers, from SPT N-values

inputs:
  layers:
    columns:
      H: {unit: m, about: Thickness}
      N: {about: N-value}
      soil: {choices: [sand, clay], about: Soil}

equations:
  Vs:
    for: i in 1..count(layers)
    cases:
      - {when: "layers.soil[i] == 'clay'", eq: "100*layers.N[i]^(1/3)"}
      - {eq: "80*layers.N[i]^(1/3)"}
    empirical: {layers.N: 1}
    unit: m/s
    about: Shear-wave speed
  S: {eq: sum(layers.H/Vs), about: Travel time}
  TG: {eq: 4*S, about: Period of the ground}

examples:
  six-layers:
    source: the worked sheet at pmkujira.sakura.ne.jp/Exsokuryo/Free/skkei/Kkan/R1jjyo.htm
    inputs:
      layers:
        - {H: 0.5, N: 2, soil: sand}
        - {H: 2.8, N: 5, soil: sand}
        - {H: 1.9, N: 3, soil: clay}
        - {H: 6, N: 10, soil: sand}
        - {H: 9.5, N: 2, soil: clay}
        - {H: 4, N: 12, soil: sand}
    expect:
      Vs[1]: 100.794 ± 0.0005 m/s
      Vs[3]: 144.225 ± 0.0005 m/s
      Vs[6]: 183.154 ± 0.0005 m/s
      S: 0.17065 s
