# 井口 道雄, 「弾性地盤上コアー形式構造物の応力解析」, equations (3-12) to (3-18).
format: 1
method: core-shears
inputs:
  n: {type: integer, min: 1, default: 10}
  H: {unit: m, above: 0, default: 3.5}
  T0: {unit: tf*m, default: 10}
  Omega: {unit: m2, above: 0, default: 12}
  kb: {unit: tf/m, above: 0, default: 28000}
  K: {unit: tf*m3, above: 0, default: 3.7e7}
  Kx: {unit: tf*m3, above: 0, default: 4.7e6}
  support: {choices: [fixed, elastic, pinned], default: elastic}
equations:
  alpha2: 2*kb*Omega^2/K
  beta:
    cases:
      - {when: support == 'fixed', eq: 0}
      - {when: support == 'pinned', eq: 1}
      - eq: K/(K + Kx)
  gamma: acosh(1 + alpha2)
  T: {for: i in 1..n, eq: (n + 1 - i)*T0}
  C: {for: i in 0..n, eq: sinh(gamma*(n + 1 - i)) - sinh(gamma*(n - i))}
  Q:
    for: i in 0..n
    eq: >-
      H*T0/(8*Omega)*((2*(sinh(gamma*i) - beta*sinh(gamma*(i - 1)))
      + (beta*(2*alpha2*n + 2*n - 1) - (2*n + 1))*C[i])/(C[0] - beta*C[1]) + 2*(n - i) + 1)
identities:
  floors:
    that: -Q[i+1] + 2*(alpha2 + 1)*Q[i] - Q[i-1] == alpha2*H*(T[i+1] + T[i])/(4*Omega)
    for: i in 1..n-1
  top:
    that: (2*alpha2 + 1)*Q[n] - Q[n-1] == alpha2*H*T[n]/(4*Omega)
  base:
    that: Q[0] - beta*Q[1] == beta*alpha2*H*T[1]/(4*Omega)
  fixed:
    that: Q[i] == H*T0/(8*Omega)*((2*sinh(gamma*i) - (2*n + 1)*C[i])/C[0] + 2*(n - i) + 1)
    for: i in 0..n
    at: {beta: 0}
