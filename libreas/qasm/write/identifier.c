#include "qasm/write/identifier.h"

#include "base/text.h"
#include "base/utf8.h"
#include "pauli/gates.h"

/* Keywords, constants, functions and library gates, beside the gates that reas itself writes. */
static const char reserved_in_both[] =
    " OPENQASM include qreg creg gate if pi sin cos tan exp sqrt U CX u1 u2 u3 p t tdg ch cp cu crx"
    " cry crz ccx cswap ";
static const char reserved_in_2[] =
    " opaque ln asin acos atan u u0 cu1 cu3 csx rccx rc3x c3x c3sqrtx c4x delay_ns delay_us"
    " delay_ms delay_s ";
static const char reserved_in_3[] =
    " defcalgrammar def cal defcal extern box let break continue else end return for while in"
    " switch case default pragma input output const readonly mutable qubit bool bit int uint float"
    " angle complex array void duration stretch gphase inv pow ctrl negctrl durationof true false"
    " im nop tau euler arccos arcsin arctan ceiling floor log mod popcount rotl rotr sizeof real"
    " imag phase cphase \xCF\x80 \xCF\x84 ";

static bool is_listed(const char *list, const char *word, size_t length) {
    for (const char *at = list; (at = strstr(at, word)); at++)
        if (at[-1] == ' ' && at[length] == ' ')
            return true;
    return false;
}

/* `word` is not empty, and has no space. */
static bool is_reserved(const char *word, size_t length, uint32_t version) {
    return reas_gate_find(word, length) != REAS_NUM_GATES ||
           is_listed(reserved_in_both, word, length) ||
           is_listed(version == 2 ? reserved_in_2 : reserved_in_3, word, length);
}

/* Latin, Greek, Cyrillic, kana, Han and Hangul: a safe part of what version 3 allows. */
static bool is_wide_letter(uint32_t code) {
    static const uint32_t ranges[][2] = {
        {0xC0, 0xD6},   {0xD8, 0xF6},     {0xF8, 0x2AF},    {0x391, 0x3A1},   {0x3A3, 0x3F5},
        {0x400, 0x481}, {0x3041, 0x3096}, {0x30A1, 0x30FA}, {0x4E00, 0x9FA5}, {0xAC00, 0xD7A3}};
    for (size_t i = 0; i < REAS_COUNT(ranges); i++)
        if (code >= ranges[i][0] && code <= ranges[i][1])
            return true;
    return false;
}

/* `name` is valid UTF-8. */
static void spell(const char *name, uint32_t version, reas_text *text) {
    text->count = 0;
    if (version == 2 ? name[0] < 'a' || name[0] > 'z' : name[0] >= '0' && name[0] <= '9')
        reas_text_add(text, "r_");
    for (const char *at = name, *end = name + strlen(name); at < end;) {
        uint32_t code;
        const size_t length = reas_utf8_decode(at, (size_t)(end - at), &code);
        const bool plain = (code >= '0' && code <= '9') || (code >= 'a' && code <= 'z') ||
                           (code >= 'A' && code <= 'Z');
        if (plain || (version == 3 && is_wide_letter(code)))
            reas_text_add_bytes(text, at, length);
        else
            reas_text_add(text, "_");
        at += length;
    }
}

static bool is_taken(const reas_keys *const *sets, size_t num_sets, const reas_text *text) {
    for (size_t i = 0; i < num_sets; i++)
        if (reas_keys_find(sets[i], text->items, text->count) != REAS_NO_KEY)
            return true;
    return false;
}

static reas_status choose_all(const reas_keys *const *sets, size_t num_sets, uint32_t version,
                              reas_keys *identifiers, reas_text *text) {
    /* One counter for all names keeps this linear when many of them collide. */
    uint64_t suffix = 0;
    for (size_t set = 0; set < num_sets; set++)
        for (uint32_t i = 0, number; i < reas_keys_count(sets[set]); i++) {
            const char *name = reas_keys_at(sets[set], i);
            spell(name, version, text);
            const size_t stem = text->count;
            while (text->status == REAS_OK && text->items &&
                   (is_reserved(text->items, text->count, version) ||
                    reas_keys_find(identifiers, text->items, text->count) != REAS_NO_KEY ||
                    (strcmp(name, text->items) != 0 && is_taken(sets, num_sets, text)))) {
                text->count = stem;
                reas_text_add(text, "_");
                reas_text_add_integer(text, suffix++);
            }
            REAS_TRY(text->status);
            REAS_TRY(reas_keys_add(identifiers, text->items, text->count, &number));
        }
    return REAS_OK;
}

reas_status reas_qasm_identifiers(const reas_keys *const *sets, size_t num_sets, uint32_t version,
                                  reas_keys *identifiers) {
    reas_text text = {0};
    const reas_status status = choose_all(sets, num_sets, version, identifiers, &text);
    reas_text_release(&text);
    return status;
}
