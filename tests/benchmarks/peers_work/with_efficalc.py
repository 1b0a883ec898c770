"""The benchmark's work in efficalc. As a script it prints the report of the springs, or of a chain of N steps."""

import sys

from efficalc import Calculation, Comparison, Heading, Input, Title, brackets
from efficalc.report_builder import ReportBuilder
from latexexpr_efficalc import Variable


def springs():
    Title("Spring on the frame of a buried box")
    E = Input("E", 25e6, "kN/m^2", "Modulus of the concrete")
    nu = Input(r"\nu", 0.2, "", "Poisson's ratio of the concrete")
    Lx = Input("L_x", 5, "m", "Length of the box")
    Le = Input("L_e", 5, "m", "Width of the box")
    Ht = Input("H_t", 4, "m", "Height of the box")
    Lea = Input("L_{ea}", 1, "m", "Width that the frame stands for")
    Lf = Input("L_f", 4.7, "m", "Span of the frame")
    Ls = Input("L_s", 1.85, "m", "Slab between the frame and a wall")
    tw = Input("t_w", 0.3, "m", "Thickness of the walls")
    ts = Input("t_s", 0.25, "m", "Thickness of the roof")
    tb = Input("t_b", 0.4, "m", "Thickness of the floor")
    ksg1 = Input("k_{sg1}", 7381, "kN/m^3", "Ground's shear coefficient on the side walls")
    kvg = Input("k_{vg}", 24605, "kN/m^3", "Ground's bearing coefficient on the end wall")
    ksg2 = Input("k_{sg2}", 16972, "kN/m^3", "Ground's shear coefficient under the floor")
    Comparison(Lea, "<", Le - tw, description="The frame's width fits between the walls")
    Heading("The box")
    G = Calculation("G", E / (2 * brackets(1 + nu)), "kN/m^2")
    h = Calculation("h", Ht - tb - ts / 2, "m")
    Aw = Calculation("A_w", Lf * tw, "m^2")
    As = Calculation("A_s", Lf * ts, "m^2")
    Kw = Calculation("K_w", 2 * G * Aw / h, "kN/m")
    Ks = Calculation("K_s", 2 * G * As / Ls, "kN/m")
    K = Calculation("K", 1 / (1 / Kw + 1 / Ks), "kN/m", "The walls and the roof in series")
    Heading("The ground")
    Ksg1 = Calculation("K_{sg1}", 2 * ksg1 * Lx * Ht, "kN/m")
    Kvg = Calculation("K_{vg}", kvg * Le * Ht, "kN/m")
    Ksg2 = Calculation("K_{sg2}", ksg2 * Lx * Le, "kN/m")
    Kg = Calculation("K_g", Ksg1 + Kvg + Ksg2, "kN/m")
    Heading("The frame")
    Kt = Calculation("K_t", K * Kg / (K + Kg), "kN/m")
    Kft = Calculation("K_{ft}", Kt * Lea / Le, "kN/m")
    return Calculation("K_u", Kft / Lf, "kN/m/m", "Spring on each metre of the frame")


def chain(steps):
    a, x = Input("a", 0.5, "m"), Input("x_0", 1, "m")
    for i in range(1, steps + 1):
        # Given the step itself, efficalc would work out the whole chain again for each.
        x = Calculation(f"x_{{{i}}}", 1.0001 * Variable(f"x_{{{i - 1}}}", x.result(), "m") + a, "m")


def report(work=springs, **inputs):
    return ReportBuilder(work, inputs).get_html_as_str()


if __name__ == "__main__":
    text = report(lambda: chain(int(sys.argv[1]))) if sys.argv[1:] else report()
    sys.stdout.buffer.write(text.encode())
