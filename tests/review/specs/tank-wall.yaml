# 鈴木 崇伸, 「プレキャスト製雨水槽の耐震計算」, equations (7) to (18).
format: 1
method: tank-wall
inputs:
  n_cell: {type: integer, min: 1, default: 5}
  L: {unit: m, above: 0, default: 3}
  h: {unit: m, above: 0, default: 3}
  cover: {unit: m, min: 0, default: 1}
  t_wall: {unit: m, above: 0, default: 0.25}
  t_col: {unit: m, above: 0, default: 0.18}
  E: {unit: kN/mm2, above: 0, default: 31}
  Vs: {unit: m/s, above: 0, default: 150}
  kH: {unit: kN/m3, above: 0, default: 20000}
  kh: {min: 0, default: 0.2}
equations:
  b: n_cell*L
  alpha: kh*9.80665[m/s^2]*(cover + h/2)/Vs^2
  EI: E*(2*t_wall^3 + (n_cell - 1)*t_col^3)/12
  Gst: 12*EI/(b*h^2)
  lambda: sqrt(kH/(Gst*b))
  u:
    args: {z: m}
    eq: alpha*(z - sinh(lambda*z)/(lambda*cosh(lambda*h)))
  p0: alpha*sqrt(Gst*b*kH)*tanh(lambda*h)
identities:
  equation:
    that: Gst*b*diff(u(z), z, 2) + kH*(alpha*z - u(z)) == 0
    for: z in 0..h
  base: {that: u(0) == 0}
  top:
    that: diff(u(z), z) == 0
    at: {z: h}
  pressure: {that: p0 == kH*(alpha*h - u(h))}
