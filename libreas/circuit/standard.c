/* Each matrix, global phase included, is that of Qiskit or of the vendor who names the gate. */
#include "circuit/standard.h"

#include "base/number.h"
#include "circuit/control.h"

enum { STEP_PHASE = REAS_NUM_GATES, STEP_END };

/* The angle is `half_turns` times pi, plus a multiple of each of the gate's own angles. */
typedef struct reas_recipe_step {
    uint8_t gate, first, second;
    float half_turns, factors[REAS_MAX_ANGLES];
} reas_recipe_step;

// clang-format off
#define ON(name, a, b) {.gate = REAS_GATE_##name, .first = (a), .second = (b)}
#define FIXED(name, a, b, pi) {REAS_GATE_##name, a, b, pi, {0}}
#define TURN(name, a, b, ...) {REAS_GATE_##name, a, b, 0, {__VA_ARGS__}}
#define PHASE(pi, ...) {STEP_PHASE, 0, 0, pi, {__VA_ARGS__}}
#define T(a) FIXED(RZ, a, 0, 0.25F)
#define TDG(a) FIXED(RZ, a, 0, -0.25F)
#define H(a) ON(H, a, 0)
#define CX(a, b) ON(CX, a, b)
#define RECIPE(name, ...) static const reas_recipe_step name[] = {__VA_ARGS__, {.gate = STEP_END}}

RECIPE(gphase, PHASE(0, 1));
RECIPE(t, T(0), PHASE(0.125F, 0));
RECIPE(tdg, TDG(0), PHASE(-0.125F, 0));
RECIPE(p, TURN(RZ, 0, 0, 1), PHASE(0, 0.5F));
RECIPE(u2, TURN(RZ, 0, 0, 0, 1), FIXED(RY, 0, 0, 0.5F), TURN(RZ, 0, 0, 1), PHASE(0, 0.5F, 0.5F));
RECIPE(u3, TURN(RZ, 0, 0, 0, 0, 1), TURN(RY, 0, 0, 1), TURN(RZ, 0, 0, 0, 1),
       PHASE(0, 0, 0.5F, 0.5F));
RECIPE(r, TURN(RZ, 0, 0, 0, -1), TURN(RX, 0, 0, 1), TURN(RZ, 0, 0, 0, 1));
RECIPE(cu, TURN(RZ, 0, 0, 0, 0.5F, 0.5F, 1), TURN(RZ, 1, 0, 0, -0.5F, 0.5F), CX(0, 1),
       TURN(RZ, 1, 0, 0, -0.5F, -0.5F), TURN(RY, 1, 0, -0.5F), CX(0, 1), TURN(RY, 1, 0, 0.5F),
       TURN(RZ, 1, 0, 0, 1), PHASE(0, 0, 0.25F, 0.25F, 0.5F));
RECIPE(dcx, CX(0, 1), CX(1, 0));
RECIPE(zz_max, FIXED(RZZ, 0, 1, 0.5F));
RECIPE(xy, TURN(RXX, 0, 1, -0.5F), TURN(RYY, 0, 1, -0.5F));
RECIPE(xx_plus_yy, TURN(RZ, 0, 0, 0, 1), TURN(RXX, 0, 1, 0.5F), TURN(RYY, 0, 1, 0.5F),
       TURN(RZ, 0, 0, 0, -1));
RECIPE(xx_minus_yy, TURN(RZ, 1, 0, 0, -1), TURN(RXX, 0, 1, 0.5F), TURN(RYY, 0, 1, -0.5F),
       TURN(RZ, 1, 0, 0, 1));
RECIPE(xx_yy_zz, TURN(RXX, 0, 1, 1), TURN(RYY, 0, 1, 0, 1), TURN(RZZ, 0, 1, 0, 0, 1));
RECIPE(pswap, ON(SWAP, 0, 1), TURN(RZZ, 0, 1, 1), PHASE(0, 0.5F));
RECIPE(phase_00, TURN(RZ, 0, 0, -0.5F), TURN(RZ, 1, 0, -0.5F), TURN(RZZ, 0, 1, -0.5F),
       PHASE(0, 0.25F));
RECIPE(phase_01, TURN(RZ, 0, 0, -0.5F), TURN(RZ, 1, 0, 0.5F), TURN(RZZ, 0, 1, 0.5F),
       PHASE(0, 0.25F));
RECIPE(phase_10, TURN(RZ, 0, 0, 0.5F), TURN(RZ, 1, 0, -0.5F), TURN(RZZ, 0, 1, 0.5F),
       PHASE(0, 0.25F));
RECIPE(gpi, TURN(RZ, 0, 0, -1), ON(X, 0, 0), TURN(RZ, 0, 0, 1));
RECIPE(gpi2, TURN(RZ, 0, 0, -1), ON(SX, 0, 0), TURN(RZ, 0, 0, 1), PHASE(-0.25F, 0));
RECIPE(ms, TURN(RZ, 0, 0, -1), TURN(RZ, 1, 0, 0, -1), TURN(RXX, 0, 1, 0, 0, 1), TURN(RZ, 0, 0, 1),
       TURN(RZ, 1, 0, 0, 1));
RECIPE(ms_max, TURN(RZ, 0, 0, -1), TURN(RZ, 1, 0, 0, -1), FIXED(RXX, 0, 1, 0.5F), TURN(RZ, 0, 0, 1),
       TURN(RZ, 1, 0, 0, 1));
RECIPE(rccx, H(2), T(2), CX(1, 2), TDG(2), CX(0, 2), T(2), CX(1, 2), TDG(2), H(2));
RECIPE(rc3x, H(3), T(3), CX(2, 3), TDG(3), H(3), CX(0, 3), T(3), CX(1, 3), TDG(3), CX(0, 3), T(3),
       CX(1, 3), TDG(3), H(3), T(3), CX(2, 3), TDG(3), H(3));

#define GATE(text, name, angles, targets, controls) \
    {text, angles, targets, controls, REAS_GATE_##name, NULL}
#define MADE(text, recipe, angles, targets, controls) {text, angles, targets, controls, 0, recipe}
#define ANY REAS_ANY_CONTROLS

/* Gates that share a name are neighbours. */
static const reas_standard_gate gates[] = {
    /* The operations themselves. Qoqo's `rxy` is Qiskit's `r`. */
    GATE("id", ID, 0, 1, 0), GATE("x", X, 0, 1, 0), GATE("y", Y, 0, 1, 0), GATE("z", Z, 0, 1, 0),
    GATE("h", H, 0, 1, 0), GATE("s", S, 0, 1, 0), GATE("sdg", SDG, 0, 1, 0),
    GATE("sx", SX, 0, 1, 0), GATE("sxdg", SXDG, 0, 1, 0), GATE("cx", CX, 0, 2, 0),
    GATE("cy", CY, 0, 2, 0), GATE("cz", CZ, 0, 2, 0), GATE("ecr", ECR, 0, 2, 0),
    GATE("swap", SWAP, 0, 2, 0), GATE("iswap", ISWAP, 0, 2, 0), GATE("rx", RX, 1, 1, 0),
    GATE("ry", RY, 1, 1, 0), GATE("rz", RZ, 1, 1, 0), GATE("rxx", RXX, 1, 2, 0),
    GATE("rxy", RXY, 1, 2, 0), MADE("rxy", r, 2, 1, 0), GATE("rxz", RXZ, 1, 2, 0),
    GATE("ryx", RYX, 1, 2, 0), GATE("ryy", RYY, 1, 2, 0), GATE("ryz", RYZ, 1, 2, 0),
    GATE("rzx", RZX, 1, 2, 0), GATE("rzy", RZY, 1, 2, 0), GATE("rzz", RZZ, 1, 2, 0),
    /* OpenQASM's libraries */
    MADE("U", u3, 3, 1, 0), GATE("CX", CX, 0, 2, 0), MADE("gphase", gphase, 1, 0, 0),
    MADE("t", t, 0, 1, 0), MADE("tdg", tdg, 0, 1, 0), MADE("p", p, 1, 1, 0),
    MADE("phase", p, 1, 1, 0), GATE("u0", ID, 1, 1, 0), MADE("u1", p, 1, 1, 0),
    MADE("u2", u2, 2, 1, 0), MADE("u3", u3, 3, 1, 0), MADE("u", u3, 3, 1, 0),
    GATE("ch", H, 0, 1, 1), GATE("csx", SX, 0, 1, 1), GATE("crx", RX, 1, 1, 1),
    GATE("cry", RY, 1, 1, 1), GATE("crz", RZ, 1, 1, 1), MADE("cp", p, 1, 1, 1),
    MADE("cphase", p, 1, 1, 1), MADE("cu1", p, 1, 1, 1), MADE("cu3", cu, 3, 2, 0),
    MADE("cu", cu, 4, 2, 0), GATE("ccx", X, 0, 1, 2), GATE("cswap", SWAP, 0, 2, 1),
    MADE("rccx", rccx, 0, 3, 0), MADE("rc3x", rc3x, 0, 4, 0), GATE("c3x", X, 0, 1, 3),
    GATE("c3sqrtx", SX, 0, 1, 3), GATE("c4x", X, 0, 1, 4),
    /* Qiskit */
    MADE("r", r, 2, 1, 0), GATE("cs", S, 0, 1, 1), GATE("csdg", SDG, 0, 1, 1),
    GATE("csxdg", SXDG, 0, 1, 1), MADE("dcx", dcx, 0, 2, 0), MADE("xx_plus_yy", xx_plus_yy, 2, 2, 0),
    MADE("xx_minus_yy", xx_minus_yy, 2, 2, 0), GATE("ccz", Z, 0, 1, 2), MADE("rcccx", rc3x, 0, 4, 0),
    GATE("c3sx", SX, 0, 1, 3), GATE("mcx", X, 0, 1, ANY), GATE("mcx_gray", X, 0, 1, ANY),
    MADE("mcp", p, 1, 1, ANY), MADE("mcphase", p, 1, 1, ANY), MADE("mcu1", p, 1, 1, ANY),
    /* Braket */
    GATE("i", ID, 0, 1, 0), GATE("si", SDG, 0, 1, 0), MADE("ti", tdg, 0, 1, 0),
    GATE("v", SX, 0, 1, 0), GATE("vi", SXDG, 0, 1, 0), MADE("phaseshift", p, 1, 1, 0),
    MADE("prx", r, 2, 1, 0), GATE("cnot", CX, 0, 2, 0), GATE("cv", SX, 0, 1, 1),
    GATE("xx", RXX, 1, 2, 0), GATE("yy", RYY, 1, 2, 0), GATE("zz", RZZ, 1, 2, 0),
    MADE("xy", xy, 1, 2, 0), MADE("pswap", pswap, 1, 2, 0), MADE("cphaseshift", p, 1, 1, 1),
    MADE("cphaseshift00", phase_00, 1, 2, 0), MADE("cphaseshift01", phase_01, 1, 2, 0),
    MADE("cphaseshift10", phase_10, 1, 2, 0), GATE("ccnot", X, 0, 1, 2),
    /* IonQ, in radians as Braket has them */
    MADE("gpi", gpi, 1, 1, 0), MADE("gpi2", gpi2, 1, 1, 0), MADE("ms", ms, 3, 2, 0),
    MADE("ms", ms_max, 2, 2, 0),
    /* pytket */
    GATE("yyphase", RYY, 1, 2, 0), GATE("iswapmax", ISWAP, 0, 2, 0), MADE("zzmax", zz_max, 0, 2, 0),
    /* Quantinuum */
    GATE("Rz", RZ, 1, 1, 0), MADE("U1q", r, 2, 1, 0), MADE("ZZ", zz_max, 0, 2, 0),
    GATE("RZZ", RZZ, 1, 2, 0), MADE("Rxxyyzz", xx_yy_zz, 3, 2, 0),
};
// clang-format on

const reas_standard_gate *reas_standard_find(const char *name, size_t length) {
    for (size_t i = 0; length > 0 && i < REAS_COUNT(gates); i++)
        if (gates[i].name[0] == name[0] && strncmp(gates[i].name, name, length) == 0 &&
            gates[i].name[length] == '\0')
            return &gates[i];
    return NULL;
}

reas_status reas_standard_select(const reas_standard_gate **gate, size_t num_angles,
                                 size_t num_qubits) {
    const reas_standard_gate *first = *gate, *next = first;
    do {
        const bool fits = next->num_controls == REAS_ANY_CONTROLS
                              ? num_qubits >= next->num_targets
                              : num_qubits == (size_t)next->num_controls + next->num_targets;
        if (fits && num_angles == next->num_angles) {
            *gate = next;
            return REAS_OK;
        }
    } while (++next < gates + REAS_COUNT(gates) && strcmp(next->name, first->name) == 0);
    const bool any = first->num_controls == REAS_ANY_CONTROLS;
    return REAS_INVALID("`%s` takes %d angle(s) and %s%d qubit(s), not %zu and %zu", first->name,
                        first->num_angles, any ? "at least " : "",
                        first->num_targets + (any ? 0 : first->num_controls), num_angles,
                        num_qubits);
}

static reas_angle step_angle(reas_builder *builder, const reas_recipe_step *step,
                             const reas_angle *angles, unsigned num_angles) {
    reas_angle sum = reas_angle_of(step->half_turns * REAS_PI);
    for (unsigned i = 0; i < num_angles; i++)
        if (step->factors[i] != 0)
            sum = reas_angle_add(builder, sum,
                                 reas_angle_scale(builder, step->factors[i], angles[i]));
    return sum;
}

void reas_build_targets(reas_builder *builder, const reas_standard_gate *gate,
                        const uint16_t *targets, const reas_angle *angles) {
    if (!gate->recipe) {
        reas_build_gate(builder, gate->gate, targets[0], targets[gate->num_targets - 1],
                        gate->num_angles ? angles[0] : reas_angle_of(0));
        return;
    }
    const size_t before = builder->circuit->ops.count;
    for (const reas_recipe_step *step = gate->recipe; step->gate != STEP_END; step++) {
        if (step->gate == STEP_PHASE && !builder->exact)
            continue;
        const reas_angle angle = step_angle(builder, step, angles, gate->num_angles);
        if (step->gate == STEP_PHASE) {
            reas_build_phase(builder, angle);
            continue;
        }
        /* u3(0, 0, angle) is one rotation. The last step stays if the gate would vanish. */
        const bool needless = gate->num_angles > 1 && !angle.symbol && angle.value == 0 &&
                              reas_gate_is(step->gate, REAS_IS_ROTATION);
        const bool last = step[1].gate == STEP_PHASE || step[1].gate == STEP_END;
        if (!needless || (last && builder->circuit->ops.count == before))
            reas_build_gate(builder, step->gate, targets[step->first], targets[step->second],
                            angle);
    }
}

void reas_build_standard(reas_builder *builder, const reas_standard_gate *gate,
                         const uint16_t *qubits, size_t num_qubits, const reas_angle *angles) {
    const size_t num_controls = num_qubits - gate->num_targets;
    if (num_controls == 0) {
        reas_build_targets(builder, gate, qubits, angles);
        return;
    }
    const reas_segment segment = reas_segment_open(builder);
    reas_build_targets(builder, gate, qubits + num_controls, angles);
    reas_segment_control(builder, &segment, qubits, num_controls);
    reas_segment_close(builder, &segment);
}
