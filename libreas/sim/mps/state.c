#include "sim/mps/state.h"

#include "sim/memory_limit.h"
#include "sim/statevector/kernels/kernels.h"

enum { WORK_COPIES = 12 }; /* of a joint tensor, LAPACK's included */

enum { FIRST_BOND = 4 }; /* each site starts with room for this, which saves many small steps */

static void clear_site(reas_mps_site *s) {
    s->left = s->right = 1;
    s->tensor.items[0] = s->factor.items[0] = 1;
    s->tensor.items[1] = 0;
}

void reas_mps_reset(reas_state *state) {
    reas_mps *m = (reas_mps *)state;
    for (uint32_t i = 0; i < state->setup.num_qubits; i++)
        clear_site(&m->sites[i]);
    m->needs_canonicalizing = false;
    state->discarded = 0;
}

reas_status reas_mps_store(reas_mps *m, reas_entries *entries, const reas_complex *source,
                           size_t count) {
    const size_t before = entries->capacity;
    REAS_TRY(REAS_RESERVE(*entries, count));
    m->bytes += (double)((entries->capacity - before) * sizeof *source);
    memcpy(entries->items, source, count * sizeof *source);
    return REAS_OK;
}

reas_status reas_mps_open(const reas_engine_setup *setup, reas_state **state) {
    reas_mps *m;
    REAS_TRY(REAS_NEW(m, 1));
    *state = &m->base;
    m->base = (reas_state){*setup, 1, 0};
    m->cut.kernels = &setup->kernels->dense;
    REAS_TRY(REAS_NEW(m->sites, setup->num_qubits));
    REAS_TRY(REAS_NEW(m->site_of, setup->num_qubits));
    for (uint32_t i = 0; i < setup->num_qubits; i++) {
        m->site_of[setup->site_order[i]] = i;
        REAS_TRY(REAS_RESERVE(m->sites[i].tensor, 2 * FIRST_BOND * FIRST_BOND));
        REAS_TRY(REAS_RESERVE(m->sites[i].factor, FIRST_BOND * FIRST_BOND));
        clear_site(&m->sites[i]);
    }
    return REAS_OK;
}

void reas_mps_close(reas_state *state) {
    reas_mps *m = (reas_mps *)state;
    for (uint32_t i = 0; m->sites && i < state->setup.num_qubits; i++) {
        free(m->sites[i].tensor.items);
        free(m->sites[i].factor.items);
    }
    free(m->sites);
    free(m->site_of);
    free(m->joint.items);
    free(m->spare.items);
    free(m->gate.items);
    reas_lowrank_release(&m->cut);
    free(m);
}

reas_status reas_mps_reserve_work(reas_mps *m, size_t entries) {
    REAS_TRY(reas_watch_check(m->base.setup.watch));
    REAS_TRY(reas_check_memory("the matrix product state, unless its bond limit is lowered,",
                               m->bytes + WORK_COPIES * (double)entries * sizeof(reas_complex),
                               m->base.setup.memory));
    REAS_TRY(REAS_RESERVE(m->joint, entries));
    return REAS_RESERVE(m->spare, entries);
}

void reas_mps_apply_to_tensor(const reas_mps *m, const reas_complex *matrix, size_t size,
                              const reas_complex *tensor, size_t left, size_t right,
                              reas_complex *out) {
    for (size_t at = 0; at < left * size * right; at += size * right)
        m->cut.kernels->multiply(matrix, false, tensor + at, size, size, right, out + at);
}
