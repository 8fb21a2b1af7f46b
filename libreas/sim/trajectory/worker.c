#include "sim/trajectory/worker.h"

reas_status reas_worker_start(const reas_work_plan *plan, reas_worker *worker) {
    const reas_simulation *s = plan->simulation;
    const size_t paulis = s->expectations.paulis.count;
    REAS_TRY(reas_runner_start(&worker->runner, &plan->partition, &s->options.kernels->dense,
                               plan->lanes));
    REAS_TRY(REAS_NEW(worker->choices,
                      (plan->chunk_size - 1) * plan->choices_size + plan->choices_scratch));
    REAS_TRY(REAS_NEW(worker->means, plan->chunk_size * paulis));
    REAS_TRY(REAS_NEW(worker->outcomes, plan->chunk_size * s->options.shots * plan->words));
    REAS_TRY(REAS_NEW(worker->values, paulis * plan->lanes));
    REAS_TRY(REAS_NEW(worker->shots, plan->chunk_size));
    REAS_TRY(REAS_NEW(worker->bits, s->noisy.places.count));
    return REAS_NEW(worker->frames, s->noisy.program->variants->num_qubits);
}

void reas_worker_release(reas_worker *worker) {
    free(worker->runner.memory);
    free(worker->choices);
    free(worker->means);
    free(worker->outcomes);
    free(worker->values);
    free(worker->shots);
    free(worker->bits);
    free(worker->frames);
}
