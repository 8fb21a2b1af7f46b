/* Taking over the samples of an earlier job's reference, in place of measuring one. */
#include "job/readout.h"

#include "job/forecast.h"

static size_t num_terms(const reas_job *job) {
    return job->plain->bases.sum.terms.count;
}

static reas_pauli_view string_of(const reas_job *job, size_t term) {
    return reas_sum_string(&job->observables->sum, job->plain->bases.source_terms.items[term]);
}

/* A term's factor depends on its qubits alone, and on whether a slot comes before the readout. */
static bool read_alike(const reas_job *job, const reas_job *earlier) {
    if (num_terms(job) != num_terms(earlier) ||
        reas_is_layered(job->chosen) != reas_is_layered(earlier->chosen))
        return false;
    for (size_t term = 0; term < num_terms(job); term++) {
        const reas_pauli_view one = string_of(job, term), other = string_of(earlier, term);
        if (one.count != other.count)
            return false;
        for (size_t i = 0; i < one.count; i++)
            if (one.words[i].index != other.words[i].index ||
                reas_word_support(&one.words[i]) != reas_word_support(&other.words[i]))
                return false;
    }
    return true;
}

static bool is_reference(const reas_job *job, const reas_job_sample *sample) {
    return sample->group.basis == reas_job_num_bases(job);
}

/* Whether it has half the shots that the job would spend on a reference of its own. */
static bool is_good_enough(const reas_job *job, const reas_job *earlier) {
    double shots = 0, count = 0;
    for (size_t i = 0; i < earlier->samples.count; i++)
        if (is_reference(earlier, &earlier->samples.items[i])) {
            shots += earlier->samples.items[i].shots;
            count++;
        }
    const reas_forecast *forecast = &job->forecast;
    const double own = (double)(reas_forecast_shots(forecast) - reas_preparation_shots(forecast));
    /* What met a precision, perhaps with its pilot alone, meets it again. */
    const bool asks_no_more = earlier->precision > 0 && job->precision >= earlier->precision;
    const double least = asks_no_more ? (double)reas_pilot_shots(forecast) : own;
    return count >= REAS_FEWEST_SETS && 2 * shots >= REAS_REFERENCE_SHARE * least;
}

static reas_status start_sample(reas_job *job, double shots) {
    const reas_job_sample sample = {{1, 0, reas_job_num_bases(job)}, 1, shots, job->values.count};
    return REAS_PUSH(job->samples, sample);
}

static reas_status copy_reference(reas_job *job, const reas_job *earlier) {
    for (size_t i = 0; i < earlier->samples.count; i++) {
        const reas_job_sample *sample = &earlier->samples.items[i];
        if (!is_reference(earlier, sample))
            continue;
        REAS_TRY(start_sample(job, sample->shots));
        REAS_TRY(
            REAS_APPEND(job->values, earlier->values.items + sample->first_value, num_terms(job)));
    }
    return REAS_OK;
}

reas_status reas_job_reuse_readout(reas_job *job, const reas_job *earlier, int32_t *reused) {
    REAS_REQUIRE(job);
    REAS_REQUIRE(earlier);
    REAS_REQUIRE(reused);
    if (job->stages.count > 0 || job->open.batch || job->reused_readouts > 0)
        return REAS_INVALID("a job takes over a readout only once, and before its first request");
    if (read_alike(job, earlier) && is_good_enough(job, earlier)) {
        const reas_status status = copy_reference(job, earlier);
        if (status != REAS_OK) {
            job->samples.count = job->values.count = 0;
            return status;
        }
    }
    job->reused_readouts = job->samples.count;
    *reused = job->reused_readouts > 0;
    return REAS_OK;
}

json_t *reas_reused_readout_write(const reas_job *job) {
    json_t *list = json_array();
    for (size_t i = 0; i < job->reused_readouts; i++) {
        const reas_job_sample *sample = &job->samples.items[i];
        json_t *row = reas_json_append(json_array(), json_real(sample->shots));
        for (size_t term = 0; term < num_terms(job); term++)
            row = reas_json_append(row, json_real(job->values.items[sample->first_value + term]));
        list = reas_json_append(list, row);
    }
    return list;
}

reas_status reas_reused_readout_read(const json_t *list, reas_job *job) {
    REAS_TRY(reas_json_list(list, "readout"));
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *row = json_array_get(list, i);
        double shots = 0, value = 0;
        REAS_TRY(reas_json_double(json_array_get(row, 0), "readout", &shots));
        if (json_array_size(row) != 1 + num_terms(job) || shots < 1 || shots > 0x1p53)
            return REAS_FAIL(REAS_ERROR_PARSE, "readout[%zu] must be its shots, and %zu means", i,
                             num_terms(job));
        REAS_TRY(start_sample(job, shots));
        for (size_t term = 0; term < num_terms(job); term++) {
            REAS_TRY(reas_json_double(json_array_get(row, 1 + term), "readout", &value));
            if (fabs(value) > 1)
                return REAS_FAIL(REAS_ERROR_PARSE, "readout[%zu] has a mean past ±1", i);
            REAS_TRY(REAS_PUSH(job->values, value));
        }
    }
    job->reused_readouts = job->samples.count;
    return REAS_OK;
}
