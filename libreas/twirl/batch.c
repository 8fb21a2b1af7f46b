#include "twirl/batch.h"

#include "reas/qasm.h"

typedef struct {
    uint64_t group;
    reas_twirl *twirl;
} made_twirl;

struct reas_batch {
    reas_batch_shape shape;
    reas_twirl_source source;
    /* A thread takes this out while it looks at it. A lock could be left held across a fork(). */
    _Atomic(made_twirl *) latest;
};

static void free_made(made_twirl *made) {
    if (made)
        reas_twirl_free(made->twirl);
    free(made);
}

reas_status reas_batch_of_source(reas_batch_shape shape, reas_twirl_source source,
                                 reas_batch **out) {
    reas_batch *batch;
    if (REAS_NEW(batch, 1) != REAS_OK) {
        source.release(source.data);
        return REAS_ERROR_MEMORY;
    }
    batch->shape = shape;
    batch->source = source;
    *out = batch;
    return REAS_OK;
}

static reas_status share_listed(const void *data, uint64_t group, reas_twirl **out) {
    reas_twirl *const *list = data;
    *out = reas_twirl_share(list[group]);
    return REAS_OK;
}

static void release_list(void *data) {
    for (reas_twirl **twirl = data; *twirl; twirl++)
        reas_twirl_free(*twirl);
    free(data);
}

reas_status reas_batch_of_twirls(reas_batch_shape shape, const reas_twirl *const *twirls,
                                 reas_batch **out) {
    reas_twirl **list; /* ends with NULL */
    REAS_TRY(REAS_NEW(list, shape.num_groups + 1));
    for (uint64_t group = 0; group < shape.num_groups; group++)
        list[group] = reas_twirl_share(twirls[group]);
    return reas_batch_of_source(shape, (reas_twirl_source){list, share_listed, release_list}, out);
}

reas_status reas_twirl_batch(const reas_twirl *twirl, uint64_t instances, reas_batch **out) {
    REAS_REQUIRE(twirl);
    REAS_REQUIRE(out);
    const reas_batch_shape shape = {instances > 0, instances, twirl->circuit->num_clbits};
    return reas_batch_of_twirls(shape, &twirl, out);
}

void reas_batch_free(reas_batch *batch) {
    if (!batch)
        return;
    free_made(atomic_load(&batch->latest));
    batch->source.release(batch->source.data);
    free(batch);
}

uint64_t reas_batch_num_circuits(const reas_batch *batch) {
    return batch ? batch->shape.num_groups * batch->shape.group_size : 0;
}

uint64_t reas_batch_num_groups(const reas_batch *batch) {
    return batch ? batch->shape.num_groups : 0;
}

uint64_t reas_batch_group_size(const reas_batch *batch) {
    return batch ? batch->shape.group_size : 0;
}

uint32_t reas_batch_num_clbits(const reas_batch *batch) {
    return batch ? batch->shape.num_clbits : 0;
}

static reas_status make_twirl(const reas_batch *batch, uint64_t group, made_twirl **out) {
    made_twirl *made;
    REAS_TRY(REAS_NEW(made, 1));
    made->group = group;
    const reas_status status = batch->source.make(batch->source.data, group, &made->twirl);
    return REAS_HAND_OUT(status, made, out, free_made);
}

reas_status reas_batch_twirl(const reas_batch *batch, uint64_t group, reas_twirl **out) {
    REAS_REQUIRE(batch);
    REAS_REQUIRE(out);
    REAS_TRY(reas_check_index("group", group, batch->shape.num_groups));
    _Atomic(made_twirl *) *latest = &((reas_batch *)batch)->latest;
    made_twirl *made = atomic_exchange(latest, NULL);
    if (!made || made->group != group) {
        free_made(made);
        REAS_TRY(make_twirl(batch, group, &made));
    }
    *out = reas_twirl_share(made->twirl);
    free_made(atomic_exchange(latest, made));
    return REAS_OK;
}

static reas_status twirl_of_circuit(const reas_batch *batch, uint64_t index, reas_twirl **out) {
    REAS_TRY(reas_check_index("circuit", index, reas_batch_num_circuits(batch)));
    return reas_batch_twirl(batch, index / batch->shape.group_size, out);
}

reas_status reas_batch_circuit(const reas_batch *batch, uint64_t index, reas_circuit **out) {
    REAS_REQUIRE(batch);
    reas_twirl *twirl = NULL;
    REAS_TRY(twirl_of_circuit(batch, index, &twirl));
    const reas_status status = reas_twirl_instance(twirl, index % batch->shape.group_size, out);
    reas_twirl_free(twirl);
    return status;
}

reas_status reas_batch_qasm(const reas_batch *batch, uint64_t index, uint32_t version, char *buffer,
                            uint64_t capacity, uint64_t *length) {
    REAS_REQUIRE(batch);
    reas_twirl *twirl = NULL;
    REAS_TRY(twirl_of_circuit(batch, index, &twirl));
    const reas_status status = reas_twirl_qasm(
        twirl, index % batch->shape.group_size,
        version ? version : reas_circuit_qasm_version(twirl->circuit), buffer, capacity, length);
    reas_twirl_free(twirl);
    return status;
}
