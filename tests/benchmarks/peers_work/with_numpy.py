"""The springs as one would write them by hand: in kN and m, with no test of any input."""

DEFAULTS = {
    "E": 25000.0,
    "nu": 0.2,
    "Lx": 5.0,
    "Le": 5.0,
    "Ht": 4.0,
    "Lea": 1.0,
    "Lf": 4.7,
    "Ls": 1.85,
    "tw": 0.3,
    "ts": 0.25,
    "tb": 0.4,
    "ksg1": 7381.0,
    "kvg": 24605.0,
    "ksg2": 16972.0,
}


def spring(E, nu, Lx, Le, Ht, Lea, Lf, Ls, tw, ts, tb, ksg1, kvg, ksg2):
    G = E * 1e3 / (2 * (1 + nu))
    h = Ht - tb - ts / 2
    Kw = 2 * G * (Lf * tw) / h
    Ks = 2 * G * (Lf * ts) / Ls
    K = 1 / (1 / Kw + 1 / Ks)
    Kg = 2 * ksg1 * Lx * Ht + kvg * Le * Ht + ksg2 * Lx * Le
    return K * Kg / (K + Kg) * Lea / Le / Lf
