/* The reas-plan format. It lists the rotations and layers themselves, so that a stored plan does
 * not depend on how a release chooses them. */
#include "base/document.h"
#include "calibrate/plan.h"
#include "shifts/table_json.h"
#include "twirl/recipe.h"

#define FORMAT "reas-plan"

static json_t *write_plan(const reas_plan *plan) {
    json_t *rotations = json_array(), *layers = json_array();
    for (size_t i = 0; i < plan->rotations.count; i++)
        rotations = reas_json_append(rotations, reas_rotation_write(plan->rotations.items[i].op));
    for (size_t layer = 0, member = 0; layer < plan->layer_ends.count; layer++) {
        json_t *members = json_array();
        for (; member < plan->layer_ends.items[layer]; member++)
            members = reas_json_append(members, json_integer(plan->members.items[member]));
        layers = reas_json_append(layers, members);
    }
    json_t *root = reas_document_new(FORMAT, reas_recipe_version(&plan->options));
    root = reas_json_set(root, "first_depth", json_integer(plan->first_depth));
    root =
        reas_json_set(root, "max_depth", json_integer(plan->first_depth << (plan->num_depths - 1)));
    root = reas_json_set(root, "instances", json_integer(plan->instances));
    root = reas_json_set(root, "shots", json_integer((json_int_t)plan->shots));
    root = reas_json_set(root, "decay_length", json_real(plan->decay_length));
    root = reas_json_set(root, "textbook", json_boolean(plan->textbook));
    root = reas_json_set(root, "rotations", rotations);
    root = reas_json_set(root, "layers", layers);
    return reas_recipe_write(root, plan->skeleton, &plan->options, plan->seed, NULL);
}

static reas_status read_sampling(const json_t *root, reas_plan *plan) {
    uint32_t max_depth = 0;
    REAS_TRY(reas_json_uint32(REAS_FIELD(root, "first_depth"), UINT32_MAX, &plan->first_depth));
    REAS_TRY(reas_json_uint32(REAS_FIELD(root, "max_depth"), UINT32_MAX, &max_depth));
    REAS_TRY(reas_json_uint32(REAS_FIELD(root, "instances"), UINT32_MAX, &plan->instances));
    REAS_TRY(reas_json_integer(REAS_FIELD(root, "shots"), INT64_MAX, &plan->shots));
    REAS_TRY(reas_json_double(REAS_FIELD(root, "decay_length"), &plan->decay_length));
    REAS_TRY(reas_json_bool(REAS_FIELD(root, "textbook"), &plan->textbook));
    /* The setters hold the rules for these. */
    reas_plan_options checked;
    REAS_TRY(reas_plan_options_set_depths(&checked, plan->first_depth, max_depth));
    REAS_TRY(reas_plan_options_set_sampling(&checked, plan->instances, plan->shots != 0));
    REAS_TRY(reas_plan_options_set_decay_length(&checked, plan->decay_length));
    while ((plan->first_depth << plan->num_depths) <= max_depth)
        plan->num_depths++;
    return REAS_OK;
}

/* Each qubit's entry in `marks`: 0 if it is not twirled, else one plus the last layer to have it.
 */
static reas_status read_skeleton(const reas_plan *plan, uint32_t *marks) {
    const reas_circuit *skeleton = plan->skeleton;
    if (reas_circuit_num_parameters(skeleton) || skeleton->nodes.count)
        return REAS_FAIL(REAS_ERROR_PARSE, "circuit: a plan has no parameters");
    for (size_t i = 0; i < skeleton->ops.count; i++) {
        const reas_op *op = &skeleton->ops.items[i];
        if (op->gate != REAS_GATE_ID || op->condition || marks[op->qubits[0]]++)
            return REAS_FAIL(REAS_ERROR_PARSE, "circuit: expected one `id` on each twirled qubit");
    }
    return REAS_OK;
}

static reas_status read_rotation(const json_t *object, reas_plan *plan) {
    REAS_TRY(reas_json_check_keys(object, REAS_KEYS("gate", "qubits", "angle")));
    reas_probed_rotation rotation = {.layer = UINT32_MAX};
    REAS_TRY(reas_rotation_read(object, &rotation.op));
    if (rotation.op.angle == 0)
        return REAS_FAIL(REAS_ERROR_PARSE, "a rotation by 0 has no shift");
    return REAS_PUSH(plan->rotations, rotation);
}

static reas_status read_layer(const json_t *members, reas_plan *plan, uint32_t *marks) {
    REAS_TRY(reas_json_list(members, "a layer"));
    const uint32_t mark = (uint32_t)plan->layer_ends.count + 2;
    for (size_t i = 0; i < json_array_size(members); i++) {
        uint32_t number = 0;
        REAS_TRY(reas_json_uint32(json_array_get(members, i), "a rotation's number", UINT32_MAX,
                                  &number));
        REAS_TRY(reas_check_index("rotation", number, plan->rotations.count));
        const reas_op *op = &plan->rotations.items[number].op;
        for (unsigned j = 0; j < reas_gates[op->gate].num_qubits; j++) {
            const uint32_t qubit = op->qubits[j];
            if (qubit >= plan->skeleton->num_qubits || marks[qubit] == 0 || marks[qubit] == mark)
                return REAS_FAIL(REAS_ERROR_PARSE, "qubit %u is not twirled, or is used twice",
                                 qubit);
            marks[qubit] = mark;
        }
        REAS_TRY(REAS_PUSH(plan->members, number));
    }
    return REAS_PUSH(plan->layer_ends, (uint32_t)plan->members.count);
}

static reas_status read_layers(const json_t *root, reas_plan *plan, uint32_t *marks) {
    REAS_TRY(read_skeleton(plan, marks));
    const json_t *rotations = json_object_get(root, "rotations"),
                 *layers = json_object_get(root, "layers");
    REAS_TRY(reas_json_list(rotations, "rotations"));
    REAS_TRY(reas_json_list(layers, "layers"));
    for (size_t i = 0; i < json_array_size(rotations); i++)
        REAS_TRY(
            reas_within_item(read_rotation(json_array_get(rotations, i), plan), "rotations", i));
    for (size_t i = 0; i < json_array_size(layers); i++)
        REAS_TRY(reas_within_item(read_layer(json_array_get(layers, i), plan, marks), "layers", i));
    if (reas_plan_locate_rotations(plan) != plan->skeleton->num_clbits)
        return REAS_FAIL(REAS_ERROR_PARSE,
                         "the circuit needs a bit for each gate of the largest layer");
    for (size_t i = 0; i < plan->rotations.count; i++)
        if (plan->rotations.items[i].layer == UINT32_MAX)
            return REAS_FAIL(REAS_ERROR_PARSE, "rotations[%zu] is in no layer", i);
    return reas_plan_check_size(plan);
}

static reas_status fill(const json_t *root, reas_plan *plan) {
    REAS_TRY(reas_json_check_keys(root, REAS_KEYS("format", "version", "circuit", "options",
                                                  "target", "seed", "first_depth", "max_depth",
                                                  "instances", "shots", "decay_length", "textbook",
                                                  "rotations", "layers")));
    reas_recipe recipe = {0};
    reas_status status = reas_recipe_read(root, &recipe);
    plan->skeleton = recipe.circuit;
    plan->options = recipe.options;
    plan->seed = recipe.seed;
    REAS_TRY(status);
    if (plan->options.spt || plan->options.readout)
        return REAS_FAIL(REAS_ERROR_PARSE,
                         "options: a plan's circuits run without `spt` and `readout`");
    if (plan->options.balance || plan->options.probing != plan->options.is_virtual ||
        (plan->options.target && !plan->options.is_virtual))
        return REAS_FAIL(REAS_ERROR_PARSE, "options: a plan has no `balance`, and has `virtual` "
                                           "with `probing` if it has either, or a target");
    REAS_TRY(reas_twirl_options_check(&plan->options));
    REAS_TRY(read_sampling(root, plan));
    uint32_t *marks;
    REAS_TRY(REAS_NEW(marks, plan->skeleton->num_qubits));
    status = read_layers(root, plan, marks);
    free(marks);
    return status;
}

static reas_status read_plan(const json_t *root, reas_plan **out) {
    reas_plan *plan;
    REAS_TRY(REAS_NEW(plan, 1));
    const reas_status status = fill(root, plan);
    return REAS_HAND_OUT(status, plan, out, reas_plan_free);
}

REAS_DEFINE_DOCUMENT(reas_plan, plan, FORMAT, REAS_RECIPE_VERSION, read_plan, write_plan)
