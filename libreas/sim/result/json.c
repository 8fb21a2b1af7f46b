/* The `reas-result` format. */
#include "base/document.h"
#include "estimate/counts_json.h"
#include "program/balance.h"
#include "sim/options.h"
#include "sim/result/result.h"

#define FORMAT "reas-result"
/* A result is written as the first version that holds it: 2 has sets and doubts about the inputs,
 * and 3 the `pauli` method. */
enum { PLAIN_VERSION = 1, DOUBTS_VERSION = 2, VERSION = 3 };
/* Each is compared with those before it. */
enum { MAX_DOUBTS = 1000 };

static json_t *write_numbers(const double *numbers, size_t count) {
    json_t *list = json_array();
    for (size_t i = 0; i < count; i++)
        list = reas_json_append(list, json_real(numbers[i]));
    return list;
}

static bool truncates(const reas_result *result) {
    return result->method == REAS_METHOD_MPS || result->method == REAS_METHOD_PAULI;
}

static size_t num_norms(const reas_result *result) {
    return result->num_observables + (result->num_state_qubits > 0);
}

static json_t *write_row(const reas_result *result, size_t row) {
    const size_t values = result->num_observables, states = reas_result_state_size(result);
    json_t *object =
        reas_json_set(json_object(), "index", reas_json_new_word(result->instances[row]));
    object = reas_json_set(object, "values", write_numbers(result->values + row * values, values));
    if (states)
        object =
            reas_json_set(object, "state", write_numbers(result->states + row * states, states));
    if (truncates(result))
        object = reas_json_set(object, "discarded", json_real(result->discarded[row]));
    if (result->method == REAS_METHOD_PAULI)
        object = reas_json_set(object, "dropped",
                               write_numbers(result->dropped_norms, num_norms(result)));
    return result->counts
               ? reas_json_set(object, "counts", reas_histogram_write(result->counts, row))
               : object;
}

static json_t *write_doubts(const reas_diagnostics *doubts) {
    json_t *list = json_array();
    for (size_t i = 0; i < doubts->list.count; i++) {
        const reas_diagnostic *doubt = &doubts->list.items[i];
        json_t *object =
            reas_json_set(json_object(), "code", json_string(reas_diagnostic_name(doubt->code)));
        object = reas_json_set(object, "place", json_string(doubt->place));
        object = reas_json_set(object, "cause", json_string(doubt->cause));
        list = reas_json_append(list, reas_json_set(object, "remedy", json_string(doubt->remedy)));
    }
    return list;
}

static json_t *write_result(const reas_result *result) {
    const bool has_doubts = result->input_doubts.list.count > 0;
    const int older = has_doubts || result->set_size ? DOUBTS_VERSION : PLAIN_VERSION;
    json_t *root = reas_document_new(FORMAT, result->method == REAS_METHOD_PAULI ? VERSION : older);
    root = reas_json_set(root, "method", json_string(reas_method_name(result->method)));
    root = reas_json_set(root, "exact", json_boolean(result->exact));
    root = reas_json_set(root, "run", reas_json_new_word(result->run));
    root = reas_json_set(root, "state_qubits", json_integer(result->num_state_qubits));
    if (result->counts)
        root = reas_json_set(root, "clbits", json_integer(result->counts->num_clbits));
    if (result->set_size)
        root = reas_json_set(root, "balance", json_integer(result->set_size));
    if (result->first_observable)
        root = reas_json_set(root, "first_observable",
                             json_integer((json_int_t)result->first_observable));
    if (has_doubts)
        root = reas_json_set(root, "diagnostics", write_doubts(&result->input_doubts));
    json_t *rows = json_array();
    for (size_t row = 0; rows && row < result->rows; row++)
        rows = reas_json_append(rows, write_row(result, row));
    return reas_json_set(root, "instances", rows);
}

static reas_status read_numbers(const json_t *list, const char *name, double *numbers) {
    for (size_t i = 0; i < json_array_size(list); i++)
        REAS_TRY(reas_json_double(json_array_get(list, i), name, &numbers[i]));
    return REAS_OK;
}

static reas_status read_counts(json_t *object, reas_counts *counts, size_t row) {
    if (!counts && !object)
        return REAS_OK;
    if (!counts || !json_is_object(object))
        return REAS_FAIL(REAS_ERROR_PARSE,
                         "\"counts\" must be an object, and goes with \"clbits\"");
    return reas_histogram_read(object, counts, row);
}

static reas_status read_norms(const json_t *list, reas_result *result) {
    if (result->method != REAS_METHOD_PAULI)
        return list ? REAS_FAIL(REAS_ERROR_PARSE, "\"dropped\" is for the `pauli` method")
                    : REAS_OK;
    if (!json_is_array(list) || json_array_size(list) != num_norms(result))
        return REAS_FAIL(REAS_ERROR_PARSE, "\"dropped\" must be a list of %zu", num_norms(result));
    REAS_TRY(read_numbers(list, "dropped", result->dropped_norms));
    for (size_t i = 0; i < num_norms(result); i++)
        if (result->dropped_norms[i] < 0)
            return REAS_FAIL(REAS_ERROR_PARSE, "dropped[%zu] is negative", i);
    return REAS_OK;
}

static reas_status read_row(const json_t *object, reas_result *result, size_t row) {
    static const char *const keys[] = {"index",   "values", "state", "discarded",
                                       "dropped", "counts", NULL};
    REAS_TRY(reas_json_check_keys(object, keys));
    REAS_TRY(reas_json_word(REAS_FIELD(object, "index"), &result->instances[row]));
    if (row && result->instances[row] <= result->instances[row - 1])
        return REAS_FAIL(REAS_ERROR_PARSE, "the instances must ascend");
    REAS_TRY(
        read_numbers(REAS_FIELD(object, "values"), result->values + row * result->num_observables));
    REAS_TRY(read_numbers(REAS_FIELD(object, "state"),
                          result->states + row * reas_result_state_size(result)));
    if (truncates(result))
        REAS_TRY(reas_json_double(REAS_FIELD(object, "discarded"), &result->discarded[row]));
    REAS_TRY(read_norms(json_object_get(object, "dropped"), result));
    return read_counts(json_object_get(object, "counts"), result->counts, row);
}

/* A result names the method that ran, so never `auto`. */
static reas_status find_method(const char *name, uint32_t *method) {
    for (*method = REAS_METHOD_STATEVECTOR; reas_method_name(*method); ++*method)
        if (strcmp(reas_method_name(*method), name) == 0)
            return REAS_OK;
    return REAS_FAIL(REAS_ERROR_PARSE, "unknown method \"%s\"", name);
}

/* For a word that earlier versions lack. */
static reas_status check_version(const json_t *root, const char *word, unsigned version) {
    if (reas_document_version(root) < version)
        return REAS_FAIL(REAS_ERROR_PARSE, "\"%s\" needs version %d", word, version);
    return REAS_OK;
}

static reas_status read_pauli_shape(const json_t *root, reas_result *shape) {
    const bool is_part = json_object_get(root, "first_observable") != NULL;
    if (shape->method != REAS_METHOD_PAULI)
        return is_part
                   ? REAS_FAIL(REAS_ERROR_PARSE, "\"first_observable\" is for the `pauli` method")
                   : REAS_OK;
    REAS_TRY(check_version(root, "pauli", VERSION));
    if (shape->rows > 1 || json_object_get(root, "clbits"))
        return REAS_FAIL(REAS_ERROR_PARSE, "a result of `pauli` has one instance, and no counts");
    uint32_t first = 0;
    if (is_part)
        REAS_TRY(reas_json_uint32(REAS_FIELD(root, "first_observable"), UINT32_MAX, &first));
    shape->first_observable = first;
    return REAS_OK;
}

/* Checks every row's size first, so that a short file cannot ask for much memory. */
static reas_status read_shape(const json_t *root, reas_result *shape) {
    const json_t *rows = json_object_get(root, "instances");
    const char *method = NULL;
    REAS_TRY(reas_json_string(REAS_FIELD(root, "method"), &method));
    REAS_TRY(find_method(method, &shape->method));
    REAS_TRY(reas_json_bool(REAS_FIELD(root, "exact"), &shape->exact));
    REAS_TRY(reas_json_word(REAS_FIELD(root, "run"), &shape->run));
    REAS_TRY(reas_json_uint32(REAS_FIELD(root, "state_qubits"), REAS_MAX_STATE_QUBITS,
                              &shape->num_state_qubits));
    if (json_object_get(root, "balance")) {
        REAS_TRY(check_version(root, "balance", DOUBTS_VERSION));
        REAS_TRY(
            reas_json_uint32(REAS_FIELD(root, "balance"), REAS_MAX_SET_SIZE, &shape->set_size));
    }
    shape->rows = json_array_size(rows);
    if (shape->rows == 0)
        return REAS_FAIL(REAS_ERROR_PARSE, "\"instances\" must be a list of at least one");
    shape->num_observables = json_array_size(json_object_get(json_array_get(rows, 0), "values"));
    for (size_t row = 0; row < shape->rows; row++) {
        const json_t *object = json_array_get(rows, row),
                     *values = json_object_get(object, "values");
        if (!json_is_array(values) || json_array_size(values) != shape->num_observables ||
            json_array_size(json_object_get(object, "state")) != reas_result_state_size(shape))
            return REAS_FAIL(REAS_ERROR_PARSE,
                             "instances[%zu]: expected %zu \"values\" and a \"state\" of %zu", row,
                             shape->num_observables, reas_result_state_size(shape));
    }
    return read_pauli_shape(root, shape);
}

static reas_status read_doubt(const json_t *object, reas_diagnostics *doubts) {
    const char *name = NULL, *place = NULL, *cause = NULL, *remedy = NULL;
    REAS_TRY(reas_json_check_keys(object, REAS_KEYS("code", "place", "cause", "remedy")));
    REAS_TRY(reas_json_string(REAS_FIELD(object, "code"), &name));
    REAS_TRY(reas_json_string(REAS_FIELD(object, "place"), &place));
    REAS_TRY(reas_json_string(REAS_FIELD(object, "cause"), &cause));
    REAS_TRY(reas_json_string(REAS_FIELD(object, "remedy"), &remedy));
    for (uint32_t code = 1; reas_diagnostic_name(code); code++)
        if (strcmp(reas_diagnostic_name(code), name) == 0)
            return reas_diagnose(doubts, code, place, cause, remedy);
    return REAS_FAIL(REAS_ERROR_PARSE, "unknown code \"%.80s\"", name);
}

static reas_status read_doubts(const json_t *root, reas_diagnostics *doubts) {
    const json_t *list = json_object_get(root, "diagnostics");
    if (!list)
        return REAS_OK;
    REAS_TRY(check_version(root, "diagnostics", DOUBTS_VERSION));
    REAS_TRY(reas_json_list(list, "diagnostics"));
    if (json_array_size(list) > MAX_DOUBTS)
        return REAS_FAIL(REAS_ERROR_LIMIT, "\"diagnostics\" passes the limit of %d", MAX_DOUBTS);
    for (size_t i = 0; i < json_array_size(list); i++)
        REAS_TRY(reas_within_item(read_doubt(json_array_get(list, i), doubts), "diagnostics", i));
    return REAS_OK;
}

static reas_status read_rows(const json_t *root, reas_result **out) {
    static const char *const keys[] = {"format",      "version", "method",           "exact",
                                       "run",         "clbits",  "state_qubits",     "instances",
                                       "diagnostics", "balance", "first_observable", NULL};
    reas_result shape = {0};
    REAS_TRY(reas_json_check_keys(root, keys));
    REAS_TRY(read_shape(root, &shape));
    REAS_TRY(reas_result_new(&shape, out));
    REAS_TRY(read_doubts(root, &(*out)->input_doubts));
    if (json_object_get(root, "clbits")) {
        uint32_t num_clbits = 0;
        REAS_TRY(reas_json_uint32(REAS_FIELD(root, "clbits"), REAS_MAX_CLBITS, &num_clbits));
        REAS_TRY(reas_counts_new(num_clbits, shape.rows, &(*out)->counts));
    }
    const json_t *rows = json_object_get(root, "instances");
    for (size_t row = 0; row < shape.rows; row++)
        REAS_TRY(
            reas_within_item(read_row(json_array_get(rows, row), *out, row), "instances", row));
    return REAS_OK;
}

static reas_status read_result(const json_t *root, reas_result **out) {
    reas_result *result = NULL;
    const reas_status status = read_rows(root, &result);
    return REAS_HAND_OUT(status, result, out, reas_result_free);
}

REAS_DEFINE_DOCUMENT(reas_result, result, FORMAT, VERSION, read_result, write_result)
