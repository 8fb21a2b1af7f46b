#include "program/template.h"

#include "base/number.h"
#include "circuit/prune.h"
#include "program/sample.h"

enum { NUM_LETTERS = 4 };

/* What a step becomes in the template. */
typedef struct {
    const reas_op *op;
    unsigned num_parameters; /* one for a rotation that varies, two for an inserted Pauli */
} template_step;

/* Takes the steps in order. `*next_symbolic` starts at 0, and keeps the place among those. */
static template_step describe_step(const reas_program *program, size_t index,
                                   size_t *next_symbolic) {
    if (*next_symbolic < program->symbolic.count &&
        program->symbolic.items[*next_symbolic].step == index)
        return (template_step){&program->symbolic.items[(*next_symbolic)++].op, 1};
    const reas_step *step = &program->steps.items[index];
    const bool varies = step->num_variants > 1 && step->kind != REAS_STEP_READOUT;
    return (template_step){reas_step_variant(program, index, 0),
                           step->kind == REAS_STEP_PAULI ? 2 : varies};
}

uint64_t reas_program_num_parameters(const reas_program *program) {
    uint64_t count = 0;
    for (size_t step = 0, next_symbolic = 0; step < program->steps.count; step++)
        count += describe_step(program, step, &next_symbolic).num_parameters;
    return count;
}

static reas_status push_parametrised(reas_circuit *circuit, reas_op op, int digits) {
    /* By hand, since snprintf would take a third of a template's time. */
    char name[32] = "p";
    uint32_t number = reas_circuit_num_parameters(circuit);
    for (int place = digits; place > 0; place--, number /= 10)
        name[place] = (char)('0' + number % 10);
    reas_node node = {.kind = REAS_NODE_PARAMETER};
    REAS_TRY(reas_circuit_declare_parameter(circuit, name, (size_t)digits + 1, &node.left));
    op.symbolic = 1;
    op.angle = 0;
    REAS_TRY(reas_circuit_push_node(circuit, node, &op.expression));
    return reas_circuit_push(circuit, op);
}

static reas_status fill_template(const reas_program *program, reas_pauli_rotations paulis,
                                 reas_circuit *circuit) {
    reas_drop_parameters(circuit);
    /* Names of one length sort in their order. */
    int digits = 1;
    for (uint64_t count = reas_program_num_parameters(program); count > 10;
         count = (count + 9) / 10)
        digits++;
    for (size_t index = 0, next_symbolic = 0; index < program->steps.count; index++) {
        const template_step step = describe_step(program, index, &next_symbolic);
        reas_op op = *step.op;
        if (step.num_parameters == 0 && op.gate != REAS_GATE_NONE)
            REAS_TRY(reas_circuit_push(circuit, op));
        for (unsigned i = 0; i < step.num_parameters; i++) {
            if (step.num_parameters == 2)
                op.gate = paulis.gates[i];
            REAS_TRY(push_parametrised(circuit, op, digits));
        }
    }
    return REAS_OK;
}

reas_status reas_program_template(const reas_program *program, reas_pauli_rotations paulis,
                                  reas_circuit **out) {
    reas_circuit *circuit = NULL;
    REAS_TRY(reas_circuit_copy_declarations(program->variants, &circuit));
    const reas_status status = fill_template(program, paulis, circuit);
    return REAS_HAND_OUT(status, circuit, out, reas_circuit_free);
}

/* A column's value is angles[first_angle + choices[step]]. */
typedef struct {
    uint32_t step, first_angle;
} column;

/* Lists the angle of each variant, and then those of the two Pauli rotations for each letter. */
static void list_angles(const reas_program *program, reas_pauli_rotations paulis, double *angles) {
    const size_t num_variants = program->variants->ops.count;
    for (size_t i = 0; i < num_variants; i++)
        angles[i] = program->variants->ops.items[i].angle;
    const unsigned both = reas_gates[paulis.gates[0]].axis ^ reas_gates[paulis.gates[1]].axis;
    for (unsigned i = 0; i < 2; i++) {
        double *by_letter = angles + num_variants + NUM_LETTERS * i;
        by_letter[reas_gates[paulis.gates[i]].axis] = by_letter[both] = REAS_PI;
    }
}

static void list_columns(const reas_program *program, column *columns) {
    const uint32_t num_variants = (uint32_t)program->variants->ops.count;
    size_t next_symbolic = 0;
    for (uint32_t step = 0; step < program->steps.count; step++) {
        const unsigned count = describe_step(program, step, &next_symbolic).num_parameters;
        for (unsigned i = 0; i < count; i++)
            *columns++ = (column){step, count == 2 ? num_variants + NUM_LETTERS * i
                                                   : program->steps.items[step].variants};
    }
}

static void fill_row(const column *columns, size_t width, const double *angles,
                     const uint8_t *choices, double *row) {
#pragma GCC unroll 4
    for (size_t i = 0; i < width; i++)
        row[i] = angles[columns[i].first_angle + choices[columns[i].step]];
}

reas_status reas_program_parameters(const reas_program *program, reas_pauli_rotations paulis,
                                    uint64_t first, uint64_t count, double *table) {
    const uint64_t width = reas_program_num_parameters(program);
    column *columns = reas_allocate(width, sizeof *columns);
    double *angles = reas_allocate(program->variants->ops.count + 2 * NUM_LETTERS, sizeof *angles);
    uint8_t *choices = reas_allocate(reas_program_choices_size(program), 1);
    const reas_status status = columns && angles && choices ? REAS_OK : REAS_OUT_OF_MEMORY();
    if (status == REAS_OK && width > 0) {
        list_angles(program, paulis, angles);
        list_columns(program, columns);
        for (uint64_t row = 0; row < count; row++) {
            reas_program_choose(program, first + row, choices);
            fill_row(columns, width, angles, choices, table + row * width);
        }
    }
    free(columns);
    free(angles);
    free(choices);
    return status;
}
