/* The reas-job format: what a job is made from, and each stage that is done with its counts.
 * Loading makes those stages' circuits again, and takes in their counts. */
#include <unistd.h>

#include "base/document.h"
#include "estimate/counts_json.h"
#include "estimate/observables_json.h"
#include "job/stage.h"
#include "twirl/recipe.h"

#define FORMAT "reas-job"
enum { VERSION = 1, MOST_STAGES = 3, LARGEST_GAIN = 100 };

static json_t *write_inputs(const reas_job *job) {
    json_t *root = reas_document_new(FORMAT, VERSION);
    root = reas_json_set(root, "method", json_string(reas_job_method_name(job->method)));
    root = reas_json_set(root, "budget", reas_json_new_word(job->budget));
    root = reas_json_set(root, "precision", json_real(job->precision));
    root = reas_json_set(root, "observables", reas_observables_write(job->observables));
    return reas_recipe_write(root, job->circuit, &job->options, job->seed, NULL);
}

static json_t *write_stage(const reas_stage *stage) {
    json_t *groups = json_array(), *counts = json_array();
    for (size_t i = 0; i < stage->groups.count; i++) {
        const reas_job_group *group = &stage->groups.items[i];
        json_t *triple = reas_json_append(json_array(), json_integer(group->round));
        triple = reas_json_append(triple, json_real(group->gain));
        groups = reas_json_append(groups, reas_json_append(triple, json_integer(group->basis)));
    }
    for (uint64_t i = 0; counts && i < stage->counts->num_circuits; i++)
        counts = reas_json_append(counts, reas_histogram_write(stage->counts, i));
    json_t *object = reas_json_set(json_object(), "depth", json_integer(stage->depth));
    object = reas_json_set(object, "instances", json_integer(stage->instances));
    object = reas_json_set(object, "shots", json_integer(stage->shots));
    return reas_json_set(reas_json_set(object, "groups", groups), "counts", counts);
}

static json_t *write_job(const reas_job *job) {
    json_t *stages = json_array();
    for (size_t i = 0; i < job->stages.count; i++)
        stages = reas_json_append(stages, write_stage(&job->stages.items[i]));
    return reas_json_set(write_inputs(job), "stages", stages);
}

static reas_status read_group(const json_t *triple, reas_stage *stage) {
    reas_job_group group = {0};
    if (json_array_size(triple) != 3)
        return REAS_FAIL(REAS_ERROR_PARSE, "a group must be [round, gain, basis]");
    REAS_TRY(
        reas_json_uint32(json_array_get(triple, 0), "round", REAS_MAX_OPERATIONS, &group.round));
    REAS_TRY(reas_json_double(json_array_get(triple, 1), "gain", &group.gain));
    REAS_TRY(reas_json_uint32(json_array_get(triple, 2), "basis", UINT32_MAX, &group.basis));
    if (group.gain < 1 || group.gain > LARGEST_GAIN)
        return REAS_FAIL(REAS_ERROR_PARSE, "a gain must be from 1 to %d", LARGEST_GAIN);
    return REAS_PUSH(stage->groups, group);
}

static reas_status read_sizes(const json_t *object, const reas_job *job, reas_stage *stage) {
    REAS_TRY(
        reas_json_check_keys(object, REAS_KEYS("depth", "instances", "shots", "groups", "counts")));
    REAS_TRY(reas_json_uint32(REAS_FIELD(object, "depth"), UINT32_MAX, &stage->depth));
    REAS_TRY(reas_json_uint32(REAS_FIELD(object, "instances"), UINT32_MAX, &stage->instances));
    REAS_TRY(reas_json_uint32(REAS_FIELD(object, "shots"), UINT32_MAX, &stage->shots));
    const json_t *groups = json_object_get(object, "groups");
    REAS_TRY(reas_json_list(groups, "groups"));
    for (size_t i = 0; i < json_array_size(groups); i++)
        REAS_TRY(reas_within_item(read_group(json_array_get(groups, i), stage), "groups", i));
    if ((stage->depth > 0) == (stage->groups.count > 0) ||
        (stage->depth > 0 && job->stages.count > 0))
        return REAS_FAIL(REAS_ERROR_PARSE,
                         "a stage has groups or, if it is the first, a depth instead");
    reas_twirl_options checked = {0};
    return stage->depth > 0 ? REAS_OK : reas_twirl_options_set_balance(&checked, stage->instances);
}

static reas_status read_stage(const json_t *object, reas_job *job) {
    REAS_TRY(read_sizes(object, job, &job->open.stage));
    REAS_TRY(reas_stage_open(job));
    const json_t *list = json_object_get(object, "counts");
    const uint64_t count = reas_batch_num_circuits(job->open.batch);
    if (!json_is_array(list) || json_array_size(list) != count)
        return REAS_FAIL(REAS_ERROR_PARSE, "\"counts\" must be a list of %" PRIu64, count);
    reas_counts *counts = NULL;
    REAS_TRY(reas_counts_new(reas_batch_num_clbits(job->open.batch), count, &counts));
    reas_status status = REAS_OK;
    for (size_t i = 0; status == REAS_OK && i < count; i++)
        status =
            reas_within_item(reas_histogram_read(json_array_get(list, i), counts, i), "counts", i);
    if (status == REAS_OK)
        status = reas_stage_close(job, counts);
    if (status != REAS_OK)
        reas_counts_free(counts);
    return status;
}

static reas_status build(const json_t *root, reas_recipe *recipe, reas_observables *observables,
                         reas_job **job) {
    const char *name = NULL;
    uint64_t budget = 0;
    double precision = 0;
    reas_job_method method = 0;
    REAS_TRY(reas_json_string(REAS_FIELD(root, "method"), &name));
    while (reas_job_method_name(method) && strcmp(reas_job_method_name(method), name) != 0)
        method++;
    if (!reas_job_method_name(method))
        return REAS_FAIL(REAS_ERROR_PARSE, "unknown method \"%.80s\"", name);
    REAS_TRY(reas_json_word(REAS_FIELD(root, "budget"), &budget));
    REAS_TRY(reas_json_double(REAS_FIELD(root, "precision"), &precision));
    REAS_TRY(reas_observables_read(json_object_get(root, "observables"), observables));
    REAS_TRY(reas_recipe_read_any(root, recipe));
    REAS_TRY(reas_job_new(recipe->circuit, observables, &recipe->options, budget, precision, method,
                          recipe->seed, job));
    const json_t *stages = json_object_get(root, "stages");
    REAS_TRY(reas_json_list(stages, "stages"));
    if (json_array_size(stages) > MOST_STAGES)
        return REAS_FAIL(REAS_ERROR_PARSE, "a job has at most %d stages", MOST_STAGES);
    for (size_t i = 0; i < json_array_size(stages); i++)
        REAS_TRY(reas_within_item(read_stage(json_array_get(stages, i), *job), "stages", i));
    return REAS_OK;
}

static reas_status read_job(const json_t *root, reas_job **out) {
    REAS_TRY(reas_json_check_keys(root, REAS_KEYS("format", "version", "circuit", "options",
                                                  "target", "calibration", "seed", "method",
                                                  "budget", "precision", "observables", "stages")));
    reas_observables *observables = NULL;
    REAS_TRY(reas_observables_new(&observables));
    reas_recipe recipe = {0};
    reas_job *job = NULL;
    const reas_status status = build(root, &recipe, observables, &job);
    reas_recipe_release(&recipe);
    reas_observables_free(observables);
    return REAS_HAND_OUT(status, job, out, reas_job_free);
}

REAS_DEFINE_DOCUMENT(reas_job, job, FORMAT, VERSION, read_job, write_job)

static reas_status check_same_inputs(const reas_job *job, const reas_job *saved, const char *path) {
    static const char *const keys[] = {"circuit", "observables", "target", "calibration", "options",
                                       "seed",    "method",      "budget", "precision"};
    json_t *own = write_inputs(job), *other = write_inputs(saved);
    reas_status status = own && other ? REAS_OK : REAS_OUT_OF_MEMORY();
    for (size_t i = 0; status == REAS_OK && i < REAS_COUNT(keys); i++) {
        const json_t *one = json_object_get(own, keys[i]), *two = json_object_get(other, keys[i]);
        if (one != two && !json_equal(one, two))
            status =
                REAS_INVALID("%s is the checkpoint of a job with another `%s`: load it to go on "
                             "with that job, or name another file",
                             path, keys[i]);
    }
    json_decref(own);
    json_decref(other);
    return status;
}

reas_status reas_job_resume(reas_job *job, const char *path) {
    REAS_REQUIRE(job);
    REAS_REQUIRE(path);
    if (access(path, F_OK) != 0)
        return reas_check_save_path(path);
    reas_job *saved = NULL;
    REAS_TRY(reas_job_load(path, &saved));
    reas_status status = check_same_inputs(job, saved, path);
    if (status == REAS_OK)
        status = reas_check_save_path(path);
    /* A job that is further on than its file keeps its own counts. */
    if (status == REAS_OK && saved->stages.count > job->stages.count) {
        const reas_job fresh = *job;
        *job = *saved;
        *saved = fresh;
    }
    reas_job_free(saved);
    return status;
}
