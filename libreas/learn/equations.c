#include "learn/equations.h"

#include <math.h>

/* A string on two sites, after the gates on both. */
enum { MOST_SITES = 4 };

typedef struct {
    unsigned count;
    uint32_t sites[MOST_SITES];
} site_list;

reas_local_pauli reas_generator_at(const reas_cycles *cycles, size_t index) {
    const size_t singles = 3 * (size_t)reas_num_sites(cycles);
    if (index < singles)
        return reas_local_pauli_of((uint32_t)(index / 3), 0, 1 + index % 3);
    const uint32_t link = (uint32_t)((index - singles) / 9), letters = (index - singles) % 9;
    return reas_local_pauli_of(reas_graph_end(&cycles->links, link, 0),
                               reas_graph_end(&cycles->links, link, 1),
                               reas_pair(1 + letters % 3, 1 + letters / 3));
}

reas_status reas_equation_writer_start(reas_equation_writer *writer, const reas_learning_plan *plan,
                                       uint32_t layer) {
    const reas_cycles *cycles = &plan->cycles;
    *writer = (reas_equation_writer){.plan = plan, .angles = &plan->angles[layer]};
    REAS_TRY(REAS_NEW(writer->gate_of, reas_num_sites(cycles)));
    REAS_TRY(REAS_NEW(writer->letters, reas_num_sites(cycles)));
    REAS_TRY(REAS_NEW(writer->row, reas_num_generators(cycles)));
    const reas_gate_layer gates = reas_distinct_gates(&cycles->layers, layer);
    for (uint32_t i = 0; i < gates.count; i++)
        for (unsigned end = 0; end < 2; end++)
            writer->gate_of[cycles->site_of[gates.gates[i].qubits[end]]] = i + 1;
    return REAS_RESERVE(writer->touched, reas_num_generators(cycles));
}

void reas_equation_writer_release(reas_equation_writer *writer) {
    free(writer->gate_of);
    free(writer->letters);
    free(writer->row);
    free(writer->touched.items);
}

static void add_if_anticommuting(reas_equation_writer *writer, size_t index, double share) {
    const reas_local_pauli generator = reas_generator_at(&writer->plan->cycles, index);
    const uint8_t *letters = writer->letters;
    if (!reas_pairs_anticommute(
            generator.pair, reas_pair(letters[generator.qubits[0]], letters[generator.qubits[1]])))
        return;
    if (writer->row[index] == 0)
        writer->touched.items[writer->touched.count++] = (uint32_t)index;
    writer->row[index] += 2 * share;
}

/* Adds `share` of r for the string at hand, whose letters are all on `where`. */
static void add_decay(reas_equation_writer *writer, const site_list *where, double share) {
    const reas_graph *links = &writer->plan->cycles.links;
    for (unsigned i = 0; share > 0 && i < where->count; i++) {
        const uint32_t site = where->sites[i];
        if (writer->letters[site] == REAS_I)
            continue;
        for (size_t k = 0; k < 3; k++)
            add_if_anticommuting(writer, 3 * (size_t)site + k, share);
        for (uint32_t n = 0; n < reas_graph_degree(links, site); n++) {
            const uint32_t other = reas_graph_neighbour(links, site, n);
            /* A link with letters on both ends counts once. */
            if (writer->letters[other] != REAS_I && other < site)
                continue;
            const size_t first =
                3 * (size_t)links->num_vertices + 9 * (size_t)reas_graph_find(links, site, other);
            for (size_t k = 0; k < 9; k++)
                add_if_anticommuting(writer, first + k, share);
        }
    }
}

/* Takes the string at hand through each of `count` gates, and adds r for all that can come out. */
static void add_images(reas_equation_writer *writer, const site_list *where, const reas_op *gates,
                       unsigned count, double share) {
    if (count == 0) {
        add_decay(writer, where, share);
        return;
    }
    const uint32_t *site_of = writer->plan->cycles.site_of;
    uint8_t *first = &writer->letters[site_of[gates->qubits[0]]];
    uint8_t *second = &writer->letters[site_of[gates->qubits[1]]];
    const unsigned before = reas_pair(*first, *second), axis = reas_gates[gates->gate].axis;
    const bool is_rotation = reas_gate_is(gates->gate, REAS_IS_ROTATION);
    const double moved = !is_rotation                           ? 1
                         : reas_pairs_anticommute(before, axis) ? pow(sin(gates->angle), 2)
                                                                : 0;
    const unsigned after = is_rotation ? before ^ axis : reas_gate_conjugate(gates->gate, before);
    *first = (uint8_t)reas_pair_letter(after, 0);
    *second = (uint8_t)reas_pair_letter(after, 1);
    add_images(writer, where, gates + 1, count - 1, share * moved);
    *first = (uint8_t)reas_pair_letter(before, 0);
    *second = (uint8_t)reas_pair_letter(before, 1);
    add_images(writer, where, gates + 1, count - 1, share * (1 - moved));
}

static void add_after_layer(reas_equation_writer *writer, reas_local_pauli string,
                            reas_gate_layer layer, double share) {
    site_list where = {0};
    reas_op gates[2];
    unsigned num_gates = 0;
    for (unsigned end = 0; end < reas_local_weight(string); end++) {
        const uint32_t gate = writer->gate_of[string.qubits[end]];
        if (gate == 0) {
            where.sites[where.count++] = string.qubits[end];
        } else if (end == 0 || gate != writer->gate_of[string.qubits[0]]) {
            gates[num_gates++] = layer.gates[gate - 1];
            for (unsigned k = 0; k < 2; k++)
                where.sites[where.count++] =
                    writer->plan->cycles.site_of[layer.gates[gate - 1].qubits[k]];
        }
    }
    add_images(writer, &where, gates, num_gates, share);
}

static void start_row(reas_equation_writer *writer, reas_local_pauli string) {
    const site_list where = {reas_local_weight(string), {string.qubits[0], string.qubits[1]}};
    for (unsigned end = 0; end < where.count; end++)
        writer->letters[string.qubits[end]] = (uint8_t)reas_pair_letter(string.pair, end);
    add_decay(writer, &where, 1);
}

static reas_status finish_row(reas_equation_writer *writer, reas_local_pauli string, double weight,
                              reas_sparse *matrix) {
    writer->letters[string.qubits[0]] = writer->letters[string.qubits[1]] = REAS_I;
    for (size_t i = 0; i < writer->touched.count; i++) {
        const uint32_t column = writer->touched.items[i];
        REAS_TRY(
            REAS_PUSH(matrix->entries, (reas_sparse_entry){column, weight * writer->row[column]}));
        writer->row[column] = 0;
    }
    writer->touched.count = 0;
    return REAS_PUSH(matrix->row_ends, matrix->entries.count);
}

reas_status reas_write_decay_row(reas_equation_writer *writer, reas_local_pauli string,
                                 double weight, reas_sparse *matrix) {
    start_row(writer, string);
    return finish_row(writer, string, weight, matrix);
}

reas_status reas_write_echo_row(reas_equation_writer *writer, reas_local_pauli string,
                                double weight, reas_sparse *matrix) {
    start_row(writer, string);
    for (uint32_t i = 0; i < writer->angles->count; i++)
        add_after_layer(writer, string,
                        reas_cycle_gates(&writer->plan->cycles.layers, writer->angles->cycles[i]),
                        1.0 / writer->angles->count);
    return finish_row(writer, string, weight, matrix);
}
