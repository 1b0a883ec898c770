"""The springs in handcalcs, with units from forallpeople. As a script it prints their LaTeX."""

import sys

import forallpeople as si
from handcalcs.decorator import handcalc

si.environment("structural")
m, kN, MPa = si.m, si.kN, si.MPa


@handcalc(override="long")
def springs(E, nu, L_x, L_e, H_t, L_ea, L_f, L_s, t_w, t_s, t_b, k_sg1, k_vg, k_sg2):
    G = E / (2 * (1 + nu))
    h = H_t - t_b - t_s / 2
    A_w = L_f * t_w
    A_s = L_f * t_s
    K_w = 2 * G * A_w / h
    K_s = 2 * G * A_s / L_s
    K = 1 / (1 / K_w + 1 / K_s)
    K_sg1 = 2 * k_sg1 * L_x * H_t
    K_vg = k_vg * L_e * H_t
    K_sg2 = k_sg2 * L_x * L_e
    K_g = K_sg1 + K_vg + K_sg2
    K_t = K * K_g / (K + K_g)
    K_ft = K_t * L_ea / L_e
    K_u = K_ft / L_f
    return K_u  # noqa: RET504 (only an assignment is rendered)


def report(tw=0.3):
    """The LaTeX, and the spring in kN/m/m."""
    lengths = (each * m for each in (5, 5, 4, 1, 4.7, 1.85, tw, 0.25, 0.4))
    latex, spring = springs(25000 * MPa, 0.2, *lengths, *(each * kN / m**3 for each in (7381, 24605, 16972)))
    return latex, spring.value / 1000


if __name__ == "__main__":
    sys.stdout.buffer.write(report()[0].encode())
