#include "program/text.h"

#include "program/sample.h"
#include "qasm/write/writer.h"

/* Most lines are shorter, and a copy of fixed size is two instructions. */
enum { STRIDE = 32 };

typedef struct {
    uint32_t start, length;
} line;

struct reas_lines {
    reas_text text; /* the header, each variant's line, and STRIDE bytes of padding */
    size_t header_length;
    size_t longest; /* of the instances */
    line *lines;
};

static void free_lines(reas_lines *lines) {
    if (!lines)
        return;
    reas_text_release(&lines->text);
    free(lines->lines);
    free(lines);
}

void reas_text_cache_release(reas_text_cache *cache) {
    for (size_t i = 0; i < REAS_COUNT(cache->by_version); i++)
        free_lines(atomic_load(&cache->by_version[i]));
}

static reas_status render_with(const reas_qasm_writer *writer, const reas_circuit *variants,
                               reas_lines *lines) {
    REAS_TRY(REAS_NEW(lines->lines, variants->ops.count));
    REAS_TRY(reas_qasm_write_header(writer, &lines->text));
    lines->header_length = lines->text.count;
    for (size_t i = 0; i < variants->ops.count; i++) {
        const size_t start = lines->text.count;
        if (variants->ops.items[i].gate != REAS_GATE_NONE)
            REAS_TRY(reas_qasm_write_op(writer, &variants->ops.items[i], &lines->text));
        lines->lines[i] = (line){(uint32_t)start, (uint32_t)(lines->text.count - start)};
    }
    reas_text_add_bytes(&lines->text, (const char[STRIDE]){0}, STRIDE);
    return lines->text.status;
}

static size_t longest_text(const reas_program *program, const reas_lines *lines) {
    size_t size = lines->header_length;
    for (size_t i = 0; i < program->steps.count; i++) {
        const reas_step *step = &program->steps.items[i];
        uint32_t longest = 0;
        for (unsigned choice = 0; choice < step->num_variants; choice++)
            longest = REAS_MAX(longest, lines->lines[step->variants + choice].length);
        size += longest;
    }
    return size;
}

static reas_status render(const reas_program *program, uint32_t version, reas_lines **out) {
    const reas_circuit *variants = program->variants;
    uint64_t gates_used = 0;
    for (size_t i = 0; i < variants->ops.count; i++)
        gates_used |= UINT64_C(1) << variants->ops.items[i].gate;
    gates_used &= ~(UINT64_C(1) << REAS_GATE_NONE);
    reas_qasm_writer *writer = NULL;
    REAS_TRY(reas_qasm_writer_new(variants, version, gates_used, &writer));
    reas_lines *lines;
    reas_status status = REAS_NEW(lines, 1);
    if (status == REAS_OK)
        status = render_with(writer, variants, lines);
    if (status == REAS_OK)
        lines->longest = longest_text(program, lines);
    reas_qasm_writer_free(writer);
    return REAS_HAND_OUT(status, lines, out, free_lines);
}

/* Threads that race here each render, and all but one throw theirs away. A lock could be left
 * held across a fork(). */
static reas_status shared_lines(const reas_program *program, reas_text_cache *cache,
                                uint32_t version, const reas_lines **out) {
    if (version != 2 && version != 3)
        return REAS_INVALID("the OpenQASM version is 2 or 3, not %u", version);
    _Atomic(reas_lines *) *slot = &cache->by_version[version - 2];
    reas_lines *published = atomic_load(slot), *own = NULL;
    if (!published) {
        REAS_TRY(render(program, version, &own));
        if (atomic_compare_exchange_strong(slot, &published, own))
            published = own;
        else
            free_lines(own);
    }
    *out = published;
    return REAS_OK;
}

static size_t text_size(const reas_program *program, const reas_lines *lines,
                        const uint8_t *choices) {
    size_t size = lines->header_length;
    for (size_t i = 0; i < program->steps.count; i++)
        size += lines->lines[program->steps.items[i].variants + choices[i]].length;
    return size;
}

/* The text must fit. With `roomy`, STRIDE bytes after it may be written too. */
static inline size_t copy_lines(const reas_program *program, const reas_lines *lines,
                                const uint8_t *choices, char *buffer, bool roomy) {
    const reas_step *steps = program->steps.items;
    const line *table = lines->lines;
    const char *text = lines->text.items;
    char *end = (char *)memcpy(buffer, text, lines->header_length) + lines->header_length;
#pragma GCC unroll 4
    for (size_t i = 0, count = program->steps.count; i < count; i++) {
        const line next = table[steps[i].variants + choices[i]];
        if (roomy && next.length <= STRIDE)
            memcpy(end, text + next.start, STRIDE);
        else
            memcpy(end, text + next.start, next.length);
        end += next.length;
    }
    *end = '\0';
    return (size_t)(end - buffer);
}

static reas_status write_text(const reas_program *program, const reas_lines *lines,
                              const uint8_t *choices, char *buffer, uint64_t capacity,
                              uint64_t *length) {
    /* A buffer that any instance fits saves the pass that measures this one. */
    const bool any_fits =
        buffer && lines->longest + STRIDE < REAS_MIN(capacity, REAS_MAX_TEXT_BYTES);
    const size_t size = any_fits ? lines->longest : text_size(program, lines, choices);
    if (size > REAS_MAX_TEXT_BYTES)
        return REAS_FAIL(REAS_ERROR_LIMIT, "the text would pass the limit of 1 GiB");
    REAS_TRY(reas_text_check_buffer(size, buffer, capacity, length));
    if (buffer)
        *length = size + STRIDE < capacity ? copy_lines(program, lines, choices, buffer, true)
                                           : copy_lines(program, lines, choices, buffer, false);
    return REAS_OK;
}

reas_status reas_program_qasm(const reas_program *program, reas_text_cache *cache, uint64_t index,
                              uint32_t version, char *buffer, uint64_t capacity, uint64_t *length) {
    const reas_lines *lines = NULL;
    REAS_TRY(shared_lines(program, cache, version, &lines));
    uint8_t *choices = NULL;
    REAS_TRY(reas_program_draw(program, index, &choices));
    const reas_status status = write_text(program, lines, choices, buffer, capacity, length);
    free(choices);
    return status;
}
