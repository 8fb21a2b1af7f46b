#include "job/folding.h"

#include "reas/mitigate.h"

/* The body, and then the end of the plain circuit of the group's basis. */
static reas_status twirl_in_basis(const reas_job *job, reas_job_group group, uint32_t set_size,
                                  reas_circuit *body, reas_twirl **out) {
    const reas_circuit *plain = job->plain->twirls.items[group.basis]->circuit;
    const reas_twirl_options options = reas_job_options(job, set_size);
    if (group.basis == reas_job_num_bases(job))
        return reas_twirl_new(plain, &options, reas_job_group_seed(job, group), out);
    const size_t length = body->ops.count;
    reas_status status = REAS_OK;
    for (size_t i = job->plain->body_length; status == REAS_OK && i < plain->ops.count; i++)
        status = reas_circuit_push(body, plain->ops.items[i]);
    if (status == REAS_OK)
        status = reas_twirl_new(body, &options, reas_job_group_seed(job, group), out);
    body->ops.count = length;
    return status;
}

static reas_status make_body(const reas_job *job, reas_job_group group, reas_circuit **out) {
    reas_circuit *body = NULL;
    REAS_TRY(reas_circuit_slice(job->plain->twirls.items[0]->circuit, 0, job->plain->body_length,
                                &body));
    if (group.gain == 1) {
        *out = body;
        return REAS_OK;
    }
    const reas_status status = reas_circuit_fold(
        body, group.gain, reas_derive_seed(job->seed, REAS_FOR_JOB, group.round), out);
    reas_circuit_free(body);
    return status;
}

static reas_status start_round(const reas_job *job, reas_job_group group,
                               reas_folded_round *round) {
    if (group.gain != 1 && round->plain.pulses == 0)
        REAS_TRY(reas_noise_amount_of(job->plain->twirls.items[0], &round->plain));
    reas_circuit_free(round->body);
    *round = (reas_folded_round){.group = group, .true_gain = 1, .plain = round->plain};
    REAS_TRY(make_body(job, group, &round->body));
    if (group.gain == 1)
        return REAS_OK;
    reas_twirl *folded = NULL;
    group.basis = 0;
    REAS_TRY(twirl_in_basis(job, group, 0, round->body, &folded));
    const reas_status status = reas_gain_over(round->plain, folded, &round->true_gain);
    reas_twirl_free(folded);
    return status;
}

reas_status reas_job_folded_twirl(const reas_job *job, reas_job_group group, uint32_t set_size,
                                  reas_folded_round *round, reas_twirl **out) {
    /* An odd gain folds every piece, whatever the seed. */
    const bool is_alike = round->body && round->group.gain == group.gain &&
                          (round->group.round == group.round || fmod(group.gain, 2) == 1);
    if (!is_alike)
        REAS_TRY(start_round(job, group, round));
    return twirl_in_basis(job, group, set_size, round->body, out);
}
