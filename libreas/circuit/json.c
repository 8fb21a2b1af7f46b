/* Registers are [name, kind, size], nodes and conditions [kind, left, right, value], and operations
 * [name, [qubits], value, extra, condition], cut short after the last field that is not 0. `extra`
 * is a measurement's bit, a delay's unit, or one plus a rotation's node. Version 2 adds
 * the tables of labels.h, and a named operation goes by its name. */
#include "circuit/json.h"

#include "circuit/labels.h"

/* A register's kind is an index here, made of these two flags. */
static const char *const register_kinds[] = {"qubits", "bits", "qubit", "bit"};
enum { KIND_CLASSICAL = 1, KIND_SCALAR = 2 };
enum { VERSION = 2 };

static json_t *pack_op(const reas_circuit *circuit, const reas_op *op) {
    uint32_t row[REAS_ROW_SIZE], count;
    const double in_row = reas_op_to_row(op, row), value = reas_op_is_named(op) ? 0 : in_row;
    const uint16_t *qubits = reas_op_qubits(circuit, op, &count);
    const uint32_t extra =
        row[count == 1 && op->gate != REAS_GATE_BARRIER && !op->symbolic ? REAS_ROW_OPERAND
                                                                         : REAS_ROW_SYMBOL];
    json_t *list = json_array();
    for (uint32_t i = 0; i < count; i++)
        list = reas_json_append(list, json_integer(qubits[i]));
    json_t *item = reas_json_append(json_array(), json_string(reas_op_name(circuit, op)));
    item = reas_json_append(item, list);
    const bool has_value = reas_gate_is(op->gate, REAS_IS_ROTATION) || op->gate == REAS_GATE_DELAY;
    if (has_value || (reas_gate_is(op->gate, REAS_IS_FENCE) && (extra || op->condition)))
        item = reas_json_append(item, json_real(value));
    else if (op->condition)
        item = reas_json_append(item, json_integer(0));
    if (extra || op->condition)
        item = reas_json_append(item, json_integer(extra));
    return op->condition ? reas_json_append(item, json_integer(op->condition)) : item;
}

static json_t *pack_tree(uint32_t kind, uint32_t left, uint32_t right, json_t *value) {
    json_t *item = reas_json_append(json_array(), json_integer(kind));
    item = reas_json_append(item, json_integer(left));
    return reas_json_append(reas_json_append(item, json_integer(right)), value);
}

static json_t *pack_register(const reas_circuit *circuit, uint32_t index) {
    const reas_register *found = &circuit->registers.items[index];
    json_t *item =
        reas_json_append(json_array(), json_string(reas_keys_at(&circuit->register_names, index)));
    const unsigned kind =
        (found->classical ? KIND_CLASSICAL : 0) | (found->scalar ? KIND_SCALAR : 0);
    item = reas_json_append(item, json_string(register_kinds[kind]));
    return reas_json_append(item, json_integer(found->size));
}

static json_t *pack_names(const reas_keys *names) {
    json_t *list = json_array();
    for (uint32_t i = 0; list && i < reas_keys_count(names); i++)
        list = reas_json_append(list, json_string(reas_keys_at(names, i)));
    return list;
}

static json_t *pack_length(reas_length length) {
    json_t *list = json_array();
    for (uint32_t i = 0; i < length.count; i++) {
        json_t *term =
            reas_json_append(json_array(), json_integer((json_int_t)length.terms[i].unit));
        list = reas_json_append(list, reas_json_append(term, json_real(length.terms[i].factor)));
    }
    return list;
}

static unsigned version_of(const reas_circuit *circuit) {
    return reas_circuit_num_stretches(circuit) || reas_keys_count(&circuit->op_names) ? VERSION : 1;
}

/* The circuit states this version itself, so the formats that hold one need not know of it. */
static json_t *pack_labels(json_t *root, const reas_circuit *circuit) {
    root = reas_json_set(root, "version", json_integer(VERSION));
    root = reas_json_set(root, "names", pack_names(&circuit->op_names));
    root = reas_json_set(root, "stretches", pack_names(&circuit->stretch_names));
    json_t *list = json_array();
    for (uint32_t i = 0; list && i < reas_keys_count(&circuit->lengths); i++)
        list = reas_json_append(list, pack_length(reas_length_at(&circuit->lengths, i)));
    return reas_json_set(root, "lengths", list);
}

json_t *reas_circuit_pack(const reas_circuit *circuit) {
    json_t *root = json_object(), *list = json_array();
    if (version_of(circuit) == VERSION)
        root = pack_labels(root, circuit);
    if (circuit->physical)
        root = reas_json_set(root, "physical_qubits", json_integer(circuit->num_qubits));
    for (uint32_t i = 0; list && i < circuit->registers.count; i++)
        list = reas_json_append(list, pack_register(circuit, i));
    root = reas_json_set(root, "registers", list);
    root = reas_json_set(root, "parameters", pack_names(&circuit->parameter_names));
    list = json_array();
    for (size_t i = 0; list && i < circuit->nodes.count; i++) {
        const reas_node *node = &circuit->nodes.items[i];
        list = reas_json_append(
            list, pack_tree(node->kind, node->left, node->right, json_real(node->value)));
    }
    root = reas_json_set(root, "nodes", list);
    list = json_array();
    for (size_t i = 0; list && i < circuit->conditions.count; i++) {
        const reas_condition *test = &circuit->conditions.items[i];
        list = reas_json_append(
            list, pack_tree(test->kind, test->left, test->right, reas_json_new_word(test->value)));
    }
    root = reas_json_set(root, "conditions", list);
    list = json_array();
    for (size_t i = 0; list && i < circuit->ops.count; i++)
        list = reas_json_append(list, pack_op(circuit, &circuit->ops.items[i]));
    return reas_json_set(root, "operations", list);
}

static reas_status check_row(const json_t *item, size_t least, size_t most) {
    if (json_array_size(item) >= least && json_array_size(item) <= most)
        return REAS_OK;
    return REAS_FAIL(REAS_ERROR_PARSE, "expected a list of %zu to %zu items", least, most);
}

static reas_status integer_at(const json_t *item, size_t index, const char *name, uint32_t *out) {
    return reas_json_uint32(json_array_get(item, index), name, UINT32_MAX, out);
}

static reas_status unpack_register(reas_circuit *circuit, const json_t *item) {
    const char *name, *kind_name;
    uint32_t size, kind = 0;
    REAS_TRY(check_row(item, 3, 3));
    REAS_TRY(reas_json_string(json_array_get(item, 0), "name", &name));
    REAS_TRY(reas_json_string(json_array_get(item, 1), "kind", &kind_name));
    REAS_TRY(integer_at(item, 2, "size", &size));
    while (kind < REAS_COUNT(register_kinds) && strcmp(kind_name, register_kinds[kind]) != 0)
        kind++;
    const bool scalar = kind & KIND_SCALAR;
    if (kind == REAS_COUNT(register_kinds) || (scalar && size != 1))
        return REAS_FAIL(REAS_ERROR_PARSE, "a register of size %u cannot be of kind \"%s\"", size,
                         kind_name);
    REAS_TRY(reas_circuit_add_register(
        circuit, kind & KIND_CLASSICAL ? REAS_REGISTER_CLBITS : REAS_REGISTER_QUBITS, name, size));
    circuit->registers.items[circuit->registers.count - 1].scalar = scalar;
    return REAS_OK;
}

static reas_status unpack_parameter(reas_circuit *circuit, const json_t *item) {
    const char *name;
    uint32_t number;
    REAS_TRY(reas_json_string(item, "name", &name));
    return reas_circuit_declare_parameter(circuit, name, strlen(name), &number);
}

static reas_gate gate_of_name(const char *name) {
    return name[0] == 'm' ? REAS_GATE_MEASURE : REAS_GATE_RESET;
}

static reas_status unpack_name(reas_circuit *circuit, const json_t *item) {
    const char *name;
    REAS_TRY(reas_json_string(item, "name", &name));
    return reas_circuit_name_op(circuit, name, &(reas_op){.gate = gate_of_name(name)});
}

static reas_status unpack_stretch(reas_circuit *circuit, const json_t *item) {
    const char *name;
    REAS_TRY(reas_json_string(item, "name", &name));
    return reas_circuit_add_stretch(circuit, name);
}

static reas_status unpack_length(reas_circuit *circuit, const json_t *item) {
    reas_length length = {0};
    REAS_TRY(check_row(item, 1, REAS_MAX_LENGTH_TERMS));
    for (size_t i = 0; i < json_array_size(item); i++) {
        const json_t *term = json_array_get(item, i);
        uint32_t unit;
        double factor;
        REAS_TRY(check_row(term, 2, 2));
        REAS_TRY(integer_at(term, 0, "unit", &unit));
        REAS_TRY(reas_json_double(json_array_get(term, 1), "factor", &factor));
        REAS_TRY(reas_length_add(&length, unit, factor));
    }
    /* Delays go by its number, so it must get the next one. */
    const uint32_t before = reas_keys_count(&circuit->lengths);
    REAS_TRY(reas_circuit_delay_of(circuit, &length, &(reas_op){0}));
    if (reas_keys_count(&circuit->lengths) == before)
        return REAS_FAIL(REAS_ERROR_PARSE, "a length must have a stretch, and be listed once");
    return REAS_OK;
}

static reas_status unpack_tree(const json_t *item, uint32_t fields[3]) {
    REAS_TRY(check_row(item, 4, 4));
    REAS_TRY(integer_at(item, 0, "kind", &fields[0]));
    REAS_TRY(integer_at(item, 1, "left", &fields[1]));
    return integer_at(item, 2, "right", &fields[2]);
}

static reas_status unpack_node(reas_circuit *circuit, const json_t *item) {
    uint32_t fields[3], number;
    double value;
    REAS_TRY(unpack_tree(item, fields));
    REAS_TRY(reas_json_double(json_array_get(item, 3), "value", &value));
    return reas_circuit_add_node(circuit, fields[0], fields[1], fields[2], value, &number);
}

static reas_status unpack_condition(reas_circuit *circuit, const json_t *item) {
    uint32_t fields[3], number;
    uint64_t value;
    REAS_TRY(unpack_tree(item, fields));
    REAS_TRY(reas_json_word(json_array_get(item, 3), "value", &value));
    return reas_circuit_add_condition(circuit, fields[0], fields[1], fields[2], value, &number);
}

static reas_status unpack_barrier(reas_circuit *circuit, const json_t *list) {
    const size_t count = json_array_size(list);
    REAS_TRY(check_row(list, 1, REAS_MAX_QUBITS));
    uint32_t *qubits;
    REAS_TRY(REAS_NEW(qubits, count));
    reas_status status = REAS_OK;
    for (size_t i = 0; i < count && status == REAS_OK; i++)
        status = integer_at(list, i, "qubit", &qubits[i]);
    if (status == REAS_OK)
        status = reas_circuit_barrier(circuit, qubits, (uint32_t)count);
    free(qubits);
    return status;
}

static reas_status unpack_op(reas_circuit *circuit, const json_t *item) {
    const char *name;
    uint32_t row[REAS_ROW_SIZE] = {0};
    double value = 0;
    const json_t *qubits = json_array_get(item, 1);
    REAS_TRY(check_row(item, 2, 5));
    REAS_TRY(reas_json_string(json_array_get(item, 0), "name", &name));
    const uint32_t label = reas_keys_find(&circuit->op_names, name, strlen(name));
    if (label == REAS_NO_KEY)
        REAS_TRY(reas_gate_from_name(name, &row[REAS_ROW_GATE]));
    else
        row[REAS_ROW_GATE] = gate_of_name(name);
    REAS_TRY(reas_json_list(qubits, "qubits"));
    const reas_gate_info *info = &reas_gates[row[REAS_ROW_GATE]];
    if (row[REAS_ROW_GATE] == REAS_GATE_BARRIER) {
        REAS_TRY(check_row(item, 2, 2));
        return unpack_barrier(circuit, qubits);
    }
    REAS_TRY(check_row(qubits, info->num_qubits, info->num_qubits));
    for (unsigned i = 0; i < info->num_qubits; i++)
        REAS_TRY(integer_at(qubits, i, "qubit", &row[REAS_ROW_QUBIT + i]));
    if (json_array_size(item) > 2 || reas_gate_is(row[REAS_ROW_GATE], REAS_IS_ROTATION))
        REAS_TRY(reas_json_double(json_array_get(item, 2), "value", &value));
    const bool has_operand = !reas_gate_is(row[REAS_ROW_GATE], REAS_IS_UNITARY);
    if (json_array_size(item) > 3)
        REAS_TRY(
            integer_at(item, 3, "extra", &row[has_operand ? REAS_ROW_OPERAND : REAS_ROW_SYMBOL]));
    if (json_array_size(item) > 4)
        REAS_TRY(integer_at(item, 4, "condition", &row[REAS_ROW_CONDITION]));
    return reas_circuit_push_row(circuit, row, label == REAS_NO_KEY ? value : label + 1.0);
}

static reas_status unpack_lists(reas_circuit *circuit, const json_t *root, uint32_t version) {
    static const struct {
        const char *key;
        unsigned since;
        reas_status (*unpack)(reas_circuit *, const json_t *);
    } lists[] = {{"registers", 1, unpack_register}, {"parameters", 1, unpack_parameter},
                 {"nodes", 1, unpack_node},         {"conditions", 1, unpack_condition},
                 {"names", 2, unpack_name},         {"stretches", 2, unpack_stretch},
                 {"lengths", 2, unpack_length},     {"operations", 1, unpack_op}};
    for (size_t k = 0; k < REAS_COUNT(lists); k++) {
        const json_t *list = json_object_get(root, lists[k].key);
        if (version >= lists[k].since)
            REAS_TRY(reas_json_list(list, lists[k].key));
        else if (list)
            return REAS_FAIL(REAS_ERROR_PARSE, "\"%s\" need version %u", lists[k].key,
                             lists[k].since);
        for (size_t i = 0; i < json_array_size(list); i++) {
            const reas_status status = lists[k].unpack(circuit, json_array_get(list, i));
            if (status != REAS_OK) {
                reas_error_prefix("%s[%zu]", lists[k].key, i);
                return status == REAS_ERROR_ARGUMENT ? REAS_ERROR_PARSE : status;
            }
        }
    }
    return REAS_OK;
}

reas_status reas_circuit_unpack(const json_t *value, reas_circuit **out) {
    static const char *const keys[] = {"physical_qubits", "registers",  "parameters", "nodes",
                                       "conditions",      "operations", "version",    "names",
                                       "stretches",       "lengths",    NULL};
    uint32_t version = 1;
    if (json_object_get(value, "version"))
        REAS_TRY(reas_json_uint32(REAS_FIELD(value, "version"), UINT32_MAX, &version));
    if (version == 0 || version > VERSION)
        return REAS_FAIL(REAS_ERROR_UNSUPPORTED,
                         "circuit version %u is unknown: this release reads up to version %d",
                         version, VERSION);
    REAS_TRY(reas_json_check_keys(value, keys));
    const json_t *physical = json_object_get(value, "physical_qubits");
    uint32_t num_physical = 0;
    if (physical)
        REAS_TRY(reas_json_uint32(physical, "physical_qubits", REAS_MAX_QUBITS, &num_physical));
    reas_circuit *circuit;
    REAS_TRY(reas_circuit_new_physical(num_physical, 0, &circuit));
    circuit->physical = physical != NULL;
    const reas_status status = unpack_lists(circuit, value, version);
    return REAS_HAND_OUT(status, circuit, out, reas_circuit_free);
}

reas_status reas_circuit_to_json(const reas_circuit *circuit, char *buffer, uint64_t capacity,
                                 uint64_t *length) {
    REAS_REQUIRE(circuit);
    json_t *root = reas_json_set(json_object(), "format", json_string("reas-circuit"));
    root = reas_json_set(root, "version", json_integer(version_of(circuit)));
    root = reas_json_set(root, "circuit", reas_circuit_pack(circuit));
    reas_text text = {0};
    const reas_status status = reas_json_write(root, &text);
    return reas_text_hand_out(status, &text, buffer, capacity, length);
}

reas_status reas_circuit_from_json(const char *text, uint64_t length, reas_circuit **out) {
    static const char *const keys[] = {"format", "version", "circuit", NULL};
    REAS_REQUIRE(out);
    json_t *root;
    REAS_TRY(reas_json_parse(text, length, "reas-circuit", VERSION, &root));
    reas_status status = reas_json_check_keys(root, keys);
    if (status == REAS_OK)
        status = reas_circuit_unpack(json_object_get(root, "circuit"), out);
    json_decref(root);
    return status;
}
