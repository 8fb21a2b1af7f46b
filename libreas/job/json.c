/* The reas-job format: what a job is made from, and each stage that is done with its counts.
 * Loading makes those stages' circuits again, and takes in their counts. It does not fit the noise
 * again: the least change in a rate could change which Paulis an instance has inserted. */
#include <unistd.h>

#include "base/document.h"
#include "estimate/counts_json.h"
#include "estimate/observables_json.h"
#include "job/create.h"
#include "job/readout.h"
#include "job/stage.h"
#include "learn/model_json.h"
#include "twirl/recipe.h"

#define FORMAT "reas-job"
/* Version 2 has the methods that learn; in version 1 `auto` has folded. Version 3 has the readout
 * of an earlier job, and version 4 what a rehearsal has found. */
enum { VERSION = 4, MOST_STAGES = 4, LARGEST_GAIN = 100 };

static json_t *write_rehearsal(const reas_rehearsed *rehearsed) {
    json_t *object = reas_json_set(json_object(), "decay", json_real(rehearsed->decay));
    return reas_json_set(object, "reach", json_real(rehearsed->reach));
}

static json_t *write_inputs(const reas_job *job) {
    const bool learns = reas_is_layered(job->chosen) || job->noise_is_given;
    const reas_rehearsed *rehearsed = &job->outlook.rehearsed;
    const unsigned version = rehearsed->is_known ? 4 : job->reused_readouts ? 3 : learns ? 2 : 1;
    json_t *root = reas_document_new(FORMAT, version);
    if (rehearsed->is_known)
        root = reas_json_set(root, "rehearsal", write_rehearsal(rehearsed));
    if (job->reused_readouts)
        root = reas_json_set(root, "readout", reas_reused_readout_write(job));
    if (version > 1)
        root = reas_json_set(root, "chosen", json_string(reas_job_method_name(job->chosen)));
    if (job->noise_is_given)
        root = reas_json_set(root, "layer_noise", reas_layer_noise_write(job->layer_noise));
    root = reas_json_set(root, "method", json_string(reas_job_method_name(job->method)));
    root = reas_json_set(root, "budget", reas_json_new_word(job->budget));
    root = reas_json_set(root, "precision", json_real(job->precision));
    root = reas_json_set(root, "observables", reas_observables_write(job->observables));
    return reas_recipe_write(root, job->circuit, &job->options, job->seed, NULL);
}

static json_t *write_stage(const reas_job *job, const reas_stage *stage) {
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
    if (stage->kind == REAS_STAGE_MEASUREMENT)
        object = reas_json_set(object, "check", reas_json_new_word(stage->check));
    if (stage->sets > 1)
        object = reas_json_set(object, "sets", json_integer(stage->sets));
    if (stage->kind == REAS_STAGE_LEARNING)
        object = reas_json_set(object, "learned", reas_layer_noise_write(job->layer_noise));
    return reas_json_set(reas_json_set(object, "groups", groups), "counts", counts);
}

static json_t *write_job(const reas_job *job) {
    json_t *stages = json_array();
    for (size_t i = 0; i < job->stages.count; i++)
        stages = reas_json_append(stages, write_stage(job, &job->stages.items[i]));
    return reas_json_set(write_inputs(job), "stages", stages);
}

static reas_status read_group(const json_t *triple, const reas_job *job, reas_stage *stage) {
    reas_job_group group = {0};
    if (json_array_size(triple) != 3)
        return REAS_FAIL(REAS_ERROR_PARSE, "a group must be [round, gain, basis]");
    REAS_TRY(
        reas_json_uint32(json_array_get(triple, 0), "round", REAS_MAX_OPERATIONS, &group.round));
    REAS_TRY(reas_json_double(json_array_get(triple, 1), "gain", &group.gain));
    REAS_TRY(reas_json_uint32(json_array_get(triple, 2), "basis", UINT32_MAX, &group.basis));
    if (job->chosen == REAS_JOB_CANCEL ? group.gain != 0
                                       : group.gain < 1 || group.gain > LARGEST_GAIN)
        return REAS_FAIL(REAS_ERROR_PARSE, "a gain must be from 1 to %d, or 0 for cancelling",
                         LARGEST_GAIN);
    return REAS_PUSH(stage->groups, group);
}

static reas_status read_sizes(const json_t *object, const reas_job *job, reas_stage *stage) {
    REAS_TRY(reas_json_check_keys(object, REAS_KEYS("depth", "instances", "shots", "sets",
                                                    "learned", "check", "groups", "counts")));
    REAS_TRY(reas_json_uint32(REAS_FIELD(object, "depth"), UINT32_MAX, &stage->depth));
    REAS_TRY(reas_json_uint32(REAS_FIELD(object, "instances"), UINT32_MAX, &stage->instances));
    REAS_TRY(reas_json_uint32(REAS_FIELD(object, "shots"), UINT32_MAX, &stage->shots));
    const json_t *groups = json_object_get(object, "groups");
    REAS_TRY(reas_json_list(groups, "groups"));
    for (size_t i = 0; i < json_array_size(groups); i++)
        REAS_TRY(reas_within_item(read_group(json_array_get(groups, i), job, stage), "groups", i));
    stage->sets = 1;
    if (json_object_get(object, "sets"))
        REAS_TRY(reas_json_uint32(REAS_FIELD(object, "sets"), REAS_MAX_OPERATIONS, &stage->sets));
    stage->kind = json_object_get(object, "learned") ? REAS_STAGE_LEARNING
                  : stage->depth > 0                 ? REAS_STAGE_CALIBRATION
                                                     : REAS_STAGE_MEASUREMENT;
    if ((stage->depth > 0) == (stage->groups.count > 0) || stage->sets == 0 ||
        (stage->kind == REAS_STAGE_LEARNING && stage->depth == 0))
        return REAS_FAIL(REAS_ERROR_PARSE, "a stage has either a depth, or groups of sets");
    reas_twirl_options checked = {0};
    return stage->depth > 0 ? REAS_OK : reas_twirl_options_set_balance(&checked, stage->instances);
}

static reas_status check_order(const reas_job *job, const reas_stage *stage) {
    const bool waits_for_model = !job->layer_noise && job->forecast.learning.depth > 0;
    if (stage->kind == REAS_STAGE_CALIBRATION
            ? job->stages.count == 0
            : (stage->kind == REAS_STAGE_LEARNING) == waits_for_model)
        return REAS_OK;
    return REAS_FAIL(REAS_ERROR_PARSE, "the stages must be a calibration or none, then learning if "
                                       "the method needs it, then measurements");
}

static reas_status read_stage(const json_t *object, reas_job *job) {
    REAS_TRY(read_sizes(object, job, &job->open.stage));
    REAS_TRY(check_order(job, &job->open.stage));
    if (job->open.stage.kind == REAS_STAGE_LEARNING)
        REAS_TRY(reas_within(
            reas_layer_noise_read(json_object_get(object, "learned"), &job->layer_noise),
            "learned"));
    REAS_TRY(reas_stage_open(job));
    uint64_t check = job->open.stage.check;
    if (json_object_get(object, "check"))
        REAS_TRY(reas_json_word(REAS_FIELD(object, "check"), &check));
    if (check != job->open.stage.check)
        return REAS_FAIL(REAS_ERROR_PARSE, "the job's inputs do not give the circuits that these "
                                           "counts are of: the file has been changed");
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

static reas_status read_method(const json_t *value, const char *key, reas_job_method *method) {
    const char *name = NULL;
    REAS_TRY(reas_json_string(value, key, &name));
    for (*method = 0; reas_job_method_name(*method); ++*method)
        if (strcmp(reas_job_method_name(*method), name) == 0)
            return REAS_OK;
    return REAS_FAIL(REAS_ERROR_PARSE, "unknown method \"%.80s\"", name);
}

static reas_status read_methods(const json_t *root, reas_job_inputs *inputs) {
    REAS_TRY(read_method(REAS_FIELD(root, "method"), &inputs->method));
    const bool is_auto = inputs->method == REAS_JOB_AUTO;
    inputs->chosen = is_auto ? REAS_JOB_FOLD : inputs->method;
    if (reas_document_version(root) == 1) {
        if (reas_is_layered(inputs->method) || json_object_get(root, "chosen") ||
            json_object_get(root, "layer_noise"))
            return REAS_FAIL(REAS_ERROR_PARSE, "a job that uses learned noise needs version 2");
        return REAS_OK;
    }
    REAS_TRY(read_method(REAS_FIELD(root, "chosen"), &inputs->chosen));
    if (is_auto ? inputs->chosen >= REAS_JOB_FOLD : inputs->chosen == inputs->method)
        return REAS_OK;
    return REAS_FAIL(REAS_ERROR_PARSE, "\"chosen\" does not go with \"method\"");
}

static reas_status read_rehearsal(const json_t *object, reas_rehearsed *rehearsed) {
    REAS_TRY(reas_json_check_keys(object, REAS_KEYS("decay", "reach")));
    REAS_TRY(reas_json_double(REAS_FIELD(object, "decay"), &rehearsed->decay));
    REAS_TRY(reas_json_double(REAS_FIELD(object, "reach"), &rehearsed->reach));
    if (rehearsed->decay < 0 || rehearsed->reach < 0)
        return REAS_FAIL(REAS_ERROR_PARSE, "\"decay\" and \"reach\" cannot be negative");
    rehearsed->is_known = true;
    return REAS_OK;
}

typedef struct {
    reas_recipe recipe;
    reas_observables *observables;
    reas_layer_noise *layer_noise;
} stored_inputs;

static reas_status build(const json_t *root, stored_inputs *stored, reas_job **job) {
    reas_job_inputs inputs = {0};
    REAS_TRY(read_methods(root, &inputs));
    const json_t *rehearsal = json_object_get(root, "rehearsal");
    if (rehearsal && reas_document_version(root) < 4)
        return REAS_FAIL(REAS_ERROR_PARSE, "`rehearsal` needs version 4");
    if (rehearsal)
        REAS_TRY(reas_within(read_rehearsal(rehearsal, &inputs.rehearsed), "rehearsal"));
    REAS_TRY(reas_json_word(REAS_FIELD(root, "budget"), &inputs.budget));
    REAS_TRY(reas_json_double(REAS_FIELD(root, "precision"), &inputs.precision));
    REAS_TRY(reas_observables_new(&stored->observables));
    REAS_TRY(reas_observables_read(json_object_get(root, "observables"), stored->observables));
    REAS_TRY(reas_recipe_read_any(root, &stored->recipe));
    const json_t *noise = json_object_get(root, "layer_noise");
    if (noise)
        REAS_TRY(reas_within(reas_layer_noise_read(noise, &stored->layer_noise), "layer_noise"));
    inputs.circuit = stored->recipe.circuit;
    inputs.observables = stored->observables;
    inputs.options = &stored->recipe.options;
    inputs.layer_noise = stored->layer_noise;
    inputs.seed = stored->recipe.seed;
    REAS_TRY(reas_job_make(&inputs, job));
    const json_t *readout = json_object_get(root, "readout");
    if (readout && reas_document_version(root) < 3)
        return REAS_FAIL(REAS_ERROR_PARSE, "`readout` needs version 3");
    if (readout)
        REAS_TRY(reas_reused_readout_read(readout, *job));
    const json_t *stages = json_object_get(root, "stages");
    REAS_TRY(reas_json_list(stages, "stages"));
    if (json_array_size(stages) > MOST_STAGES)
        return REAS_FAIL(REAS_ERROR_PARSE, "a job has at most %d stages", MOST_STAGES);
    for (size_t i = 0; i < json_array_size(stages); i++)
        REAS_TRY(reas_within_item(read_stage(json_array_get(stages, i), *job), "stages", i));
    return REAS_OK;
}

static reas_status read_job(const json_t *root, reas_job **out) {
    REAS_TRY(reas_json_check_keys(
        root, REAS_KEYS("format", "version", "circuit", "options", "target", "calibration", "seed",
                        "method", "chosen", "layer_noise", "budget", "precision", "observables",
                        "readout", "rehearsal", "stages")));
    stored_inputs stored = {0};
    reas_job *job = NULL;
    const reas_status status = build(root, &stored, &job);
    reas_recipe_release(&stored.recipe);
    reas_observables_free(stored.observables);
    reas_layer_noise_free(stored.layer_noise);
    return REAS_HAND_OUT(status, job, out, reas_job_free);
}

REAS_DEFINE_DOCUMENT(reas_job, job, FORMAT, VERSION, read_job, write_job)

static reas_status check_same_inputs(const reas_job *job, const reas_job *saved, const char *path) {
    static const char *const keys[] = {"circuit",   "observables", "target", "calibration",
                                       "options",   "seed",        "method", "budget",
                                       "precision", "layer_noise"};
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
