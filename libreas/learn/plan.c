/* Making a learning plan: its depth, its bases and the angles of its echoes. */
#include "learn/plan.h"

#include <math.h>

#include "base/document.h"
#include "learn/guess.h"
#include "twirl/recipe.h"

#define FORMAT "reas-learning-plan"
/* The decay of a typical qubit's Pauli at the largest depth. That of a pair is twice as much. */
#define WANTED_DECAY 0.5
enum { VERSION = 1, SHALLOWEST = 4, DEEPEST = 1024, DEEPEST_CHOSEN = 64, MOST_COLOURS = 40 };

/* A basis is a vector over GF(3), and so is a colour. The letter is their product. The colours'
 * vectors are those whose leading digit is 1, in order: no two of them are proportional. */
unsigned reas_basis_letter(const reas_learning_plan *plan, uint32_t basis, uint32_t site) {
    unsigned rest = plan->colours[site], leading = 1, product = 0;
    for (; rest >= leading; leading *= 3)
        rest -= leading;
    for (unsigned vector = leading + rest; vector > 0; vector /= 3, basis /= 3)
        product += vector % 3 * (basis % 3);
    return 1 + product % 3;
}

static reas_status choose_bases(reas_learning_plan *plan) {
    const reas_graph *links = &plan->cycles.links;
    REAS_TRY(reas_graph_colour(links, MOST_COLOURS, &plan->colours));
    plan->num_bases = 9;
    for (uint32_t link = 0; link < reas_graph_num_links(links); link++) {
        const unsigned first = plan->colours[reas_graph_end(links, link, 0)];
        const unsigned second = plan->colours[reas_graph_end(links, link, 1)];
        if (first == second)
            return REAS_FAIL(REAS_ERROR_LIMIT,
                             "the qubits have too many links to learn: about %d at most can all be "
                             "each other's neighbours",
                             MOST_COLOURS);
        while (REAS_MAX(first, second) >= (plan->num_bases - 1) / 2)
            plan->num_bases *= 3;
    }
    return REAS_OK;
}

static reas_status choose_depth(reas_learning_plan *plan) {
    reas_layer_noise *guess = NULL;
    REAS_TRY(reas_guess_layer_noise(&plan->cycles, plan->options.target, &guess));
    double total = 0;
    for (size_t layer = 0; layer < guess->layers.count; layer++)
        for (size_t i = 0; i < guess->layers.items[layer].generators.count; i++) {
            const reas_generator *generator = &guess->layers.items[layer].generators.items[i];
            /* A broken gate must not leave the others too shallow. */
            total += fmin(generator->rate, 0.01) * reas_local_weight(generator->pauli);
        }
    /* Two in three errors on a qubit reach its Pauli, each with twice its rate, twice an echo. */
    const double decay =
        8.0 / 3 * total / fmax((double)guess->layers.count * reas_num_sites(&plan->cycles), 1);
    reas_layer_noise_free(guess);
    plan->depth = DEEPEST_CHOSEN;
    while (plan->depth > SHALLOWEST && plan->depth * decay > sqrt(2) * WANTED_DECAY)
        plan->depth /= 2;
    return REAS_OK;
}

typedef struct {
    uint32_t layer, cycle;
    double size;
} sized_use;

static int compare_uses(const void *first, const void *second) {
    const sized_use *one = first, *other = second;
    if (one->layer != other->layer)
        return one->layer < other->layer ? -1 : 1;
    if (one->size != other->size)
        return one->size < other->size ? -1 : 1;
    return one->cycle < other->cycle ? -1 : 1;
}

/* Evenly spread over the layer's uses by the size of their angles, so that a noise that depends on
 * the angle is learned at its mean. */
static reas_status choose_angles(reas_learning_plan *plan) {
    const reas_gate_layers *layers = &plan->cycles.layers;
    sized_use *uses;
    REAS_TRY(REAS_NEW(plan->angles, layers->first_uses.count));
    REAS_TRY(REAS_NEW(uses, layers->uses.count));
    for (uint32_t cycle = 0; cycle < layers->uses.count; cycle++) {
        const reas_gate_layer gates = reas_cycle_gates(layers, cycle);
        uses[cycle] = (sized_use){layers->uses.items[cycle].layer, cycle, 0};
        for (size_t i = 0; i < gates.count; i++)
            uses[cycle].size += fabs(gates.gates[i].angle);
        plan->angles[uses[cycle].layer].uses++;
    }
    qsort(uses, layers->uses.count, sizeof *uses, compare_uses);
    for (size_t layer = 0, first = 0; layer < layers->first_uses.count; layer++) {
        reas_angle_sets *sets = &plan->angles[layer];
        sets->count = REAS_MIN(reas_echo_depth(plan, 0), REAS_MOST_ANGLE_SETS);
        for (size_t i = 0; i < sets->count; i++)
            sets->cycles[i] = uses[first + (2 * i + 1) * sets->uses / (2 * sets->count)].cycle;
        first += sets->uses;
    }
    free(uses);
    return REAS_OK;
}

static reas_status fill(reas_learning_plan *plan, const reas_circuit *circuit,
                        const reas_twirl_options *options) {
    REAS_TRY(reas_cycles_make(circuit, options, &plan->cycles));
    REAS_TRY(reas_cycle_options(&plan->cycles, options, &plan->options));
    REAS_TRY(reas_circuit_copy(circuit, &plan->circuit));
    REAS_TRY(choose_bases(plan));
    if (plan->depth == 0)
        REAS_TRY(choose_depth(plan));
    if (reas_learning_num_groups(plan) * plan->instances > REAS_MAX_OPERATIONS)
        return REAS_FAIL(REAS_ERROR_LIMIT, "the plan passes the limit of 50 million circuits");
    return choose_angles(plan);
}

reas_status reas_learning_plan_new(const reas_circuit *circuit, const reas_twirl_options *options,
                                   uint32_t depth, uint32_t instances, uint64_t seed,
                                   reas_learning_plan **out) {
    REAS_REQUIRE(circuit);
    REAS_REQUIRE(out);
    if (depth != 0 && (depth < SHALLOWEST || depth > DEEPEST || (depth & (depth - 1))))
        return REAS_INVALID("the depth must be a power of two from %d to %d, not %u", SHALLOWEST,
                            DEEPEST, depth);
    if (instances < REAS_FEWEST_LEARNING_INSTANCES)
        return REAS_INVALID("error bars need at least %d instances, not %u",
                            REAS_FEWEST_LEARNING_INSTANCES, instances);
    reas_learning_plan *plan;
    REAS_TRY(REAS_NEW(plan, 1));
    *plan = (reas_learning_plan){.depth = depth, .instances = instances, .seed = seed};
    const reas_status status = fill(plan, circuit, options ? options : &reas_default_twirl_options);
    return REAS_HAND_OUT(status, plan, out, reas_learning_plan_free);
}

void reas_learning_plan_free(reas_learning_plan *plan) {
    if (!plan)
        return;
    reas_circuit_free(plan->circuit);
    reas_twirl_options_release(&plan->options);
    reas_cycles_release(&plan->cycles);
    free(plan->colours);
    free(plan->angles);
    free(plan);
}

uint32_t reas_learning_plan_num_layers(const reas_learning_plan *plan) {
    return plan ? reas_num_layers(&plan->cycles) : 0;
}

uint32_t reas_learning_plan_depth(const reas_learning_plan *plan) {
    return plan ? plan->depth : 0;
}

static json_t *write_plan(const reas_learning_plan *plan) {
    json_t *root = reas_document_new(FORMAT, VERSION);
    root = reas_json_set(root, "depth", json_integer(plan->depth));
    root = reas_json_set(root, "instances", json_integer(plan->instances));
    return reas_recipe_write(root, plan->circuit, &plan->options, plan->seed, NULL);
}

static reas_status read_plan(const json_t *root, reas_learning_plan **out) {
    uint32_t depth = 0, instances = 0;
    REAS_TRY(
        reas_json_check_keys(root, REAS_KEYS("format", "version", "circuit", "options", "target",
                                             "calibration", "seed", "depth", "instances")));
    REAS_TRY(reas_json_uint32(REAS_FIELD(root, "depth"), UINT32_MAX, &depth));
    REAS_TRY(reas_json_uint32(REAS_FIELD(root, "instances"), UINT32_MAX, &instances));
    reas_recipe recipe = {0};
    reas_status status = reas_recipe_read_any(root, &recipe);
    if (status == REAS_OK)
        status = reas_learning_plan_new(recipe.circuit, &recipe.options, depth, instances,
                                        recipe.seed, out);
    reas_recipe_release(&recipe);
    return status;
}

REAS_DEFINE_DOCUMENT(reas_learning_plan, plan, FORMAT, VERSION, read_plan, write_plan)
