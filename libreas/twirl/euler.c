#include "twirl/euler.h"

#include <math.h>

#include "base/number.h"

/* Below this an entry's phase, or a distance from a quarter turn, is rounding, which differs
 * between maths libraries. */
#define ROUNDING 4e-15

reas_su2 reas_su2_then(reas_su2 run, const reas_op *op) {
    double complex gate[4];
    reas_gate_matrix(op->gate, op->angle, gate);
    const double complex phase = reas_gate_is(op->gate, REAS_IS_ROTATION)
                                     ? 1
                                     : conj(csqrt(gate[0] * gate[3] - gate[1] * gate[2]));
    return (reas_su2){phase * (gate[0] * run.top + gate[1] * run.bottom),
                      phase * (gate[2] * run.top + gate[3] * run.bottom)};
}

bool reas_su2_is_half_turn(reas_su2 run) {
    const double amplitude_left = 0.02;
    return cabs(run.top) < amplitude_left;
}

static double phase_of(double complex entry) {
    return cabs(entry) < ROUNDING ? 0 : carg(entry);
}

/* The run is rz(c) ry(b) rz(a), which is rz(c + π) sx rz(b + π) sx rz(a). */
void reas_euler_angles(reas_su2 run, double angles[3]) {
    /* With one entry 0 only a sum or a difference is fixed; make a zero, whatever the run's sign.
     */
    const bool diagonal = cabs(run.bottom) < ROUNDING, crossed = cabs(run.top) < ROUNDING;
    const double top = crossed ? -phase_of(run.bottom) : phase_of(run.top);
    const double bottom = diagonal ? -top : phase_of(run.bottom);
    angles[0] = -top - bottom;
    angles[1] = 2 * atan2(cabs(run.bottom), cabs(run.top)) + REAS_PI;
    angles[2] = bottom - top + REAS_PI;
}

static double wrap(double angle) {
    const double wrapped = remainder(angle, 2 * REAS_PI), quarters = round(wrapped / (REAS_PI / 2));
    if (fabs(wrapped - quarters * (REAS_PI / 2)) > ROUNDING)
        return wrapped;
    return quarters == -2 ? REAS_PI : quarters == 0 ? 0 : quarters * (REAS_PI / 2);
}

void reas_euler_variants(uint16_t qubit, double angle, reas_op variants[4]) {
    for (unsigned choice = 0; choice < 4; choice++) {
        const double turned = (choice & 1 ? -angle : angle) + (choice & 2 ? REAS_PI : 0);
        variants[choice] = reas_op_gate(REAS_GATE_RZ, qubit, 0, wrap(turned));
    }
}
