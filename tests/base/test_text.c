#include "base/encoding.h"
#include "base/keys.h"
#include "base/number.h"
#include "support/test.h"

TEST(doubles_round_trip_with_a_point) {
    reas_random random = test_random(1);
    char text[REAS_DOUBLE_TEXT_SIZE];
    for (unsigned trial = 0; trial < 20000; trial++) {
        const uint64_t bits = reas_random_word(&random);
        double value;
        memcpy(&value, &bits, sizeof value);
        if (!isfinite(value))
            continue;
        const size_t length = reas_format_double(value, text);
        EXPECT(length == strlen(text) && strchr(text, '.') && strtod(text, NULL) == value, "%s",
               text);
    }
    reas_format_double(1e-7, text);
    ck_assert_str_eq(text, "1.0e-07");
    reas_format_double(0.1, text);
    ck_assert_str_eq(text, "0.1");
}

static void expect_decoded(const char *bytes, size_t length, const char *expected) {
    reas_text text = {0};
    EXPECT_OK(reas_decode_document(bytes, length, &text));
    ck_assert_str_eq(text.items, expected);
    reas_text_release(&text);
}

TEST(documents_decode_from_each_encoding) {
    expect_decoded("\xEF\xBB\xBFq \xCE\xB8", 7, "q θ");
    expect_decoded("\xFF\xFEq\0\xB8\x03\x35\xD8\x13\xDF", 10, "qθ𝜓");
    expect_decoded("\xFE\xFF\0q\x22\x48", 6, "q≈");
    expect_decoded("q\0r\0", 4, "qr");
    expect_decoded("\0q\0r", 4, "qr");
    expect_decoded("caf\xE9 \xED\xA0\x80", 5, "café ");
    expect_decoded(NULL, 0, "");
}

TEST(stray_bytes_are_latin1_between_utf8) {
    expect_decoded("\xE9 \xCE\xB8 \xB5\xCF\x80\xE9", 9, "é θ µπé");
    expect_decoded("\xEF\xBB\xBF\xE9", 4, "é");
    /* An overlong form, a surrogate, and a code past the last. */
    expect_decoded("\xC0\xAF", 2, "À¯");
    expect_decoded("\xED\xB0\xB0", 3, "í°°");
    expect_decoded("\xF4\xB0\xB0\xB0", 4, "ô°°°");
    /* Every byte is the character of its own number, those that Windows redefines too. */
    for (unsigned byte = 0x80; byte <= 0xFF; byte++)
        expect_decoded(&(char){(char)byte}, 1,
                       (char[]){(char)(0xC0 | byte >> 6), (char)(0x80 | (byte & 0x3F)), 0});
}

TEST(long_documents_are_converted_whole) {
    reas_text utf16 = {0}, latin1 = {0}, from_utf16 = {0}, from_latin1 = {0};
    for (unsigned i = 0; i < 20000; i++) {
        reas_text_add_bytes(&utf16, "q\0\x35\xD8\x13\xDF", 6);
        reas_text_add(&from_utf16, "q𝜓");
        reas_text_add(&latin1, "q\xE9");
        reas_text_add(&from_latin1, "qé");
    }
    expect_decoded(utf16.items, utf16.count, from_utf16.items);
    expect_decoded(latin1.items, latin1.count, from_latin1.items);
    reas_text_release(&utf16);
    reas_text_release(&latin1);
    reas_text_release(&from_utf16);
    reas_text_release(&from_latin1);
}

static void expect_refused(const char *bytes, uint64_t length, reas_status status,
                           const char *words) {
    reas_text text = {0};
    EXPECT_ERROR(reas_decode_document(bytes, length, &text), status, words);
    reas_text_release(&text);
}

TEST(broken_documents_are_refused) {
    expect_refused("ab\ncd\0e", 7, REAS_ERROR_PARSE, "line 2, column 3: a NUL");
    expect_refused("\xFF\xFEq\0r", 5, REAS_ERROR_PARSE, "half a character");
    expect_refused("\xFF\xFE\x35\xD8q\0", 6, REAS_ERROR_PARSE, "byte 2: invalid UTF-16");
    expect_refused("q\0r\0\x13\xDF", 6, REAS_ERROR_PARSE, "byte 4: invalid UTF-16");
    expect_refused("\0q\xD8\x35", 4, REAS_ERROR_PARSE, "byte 2: invalid UTF-16");
    expect_refused("", UINT64_C(1) << 31, REAS_ERROR_LIMIT, "1 GiB");
}

TEST(messages_are_always_utf8) {
    reas_error_set("%s", "bad \xC3 and \xED\xA0\x80 but θ");
    reas_error_prefix("line %d", 3);
    ck_assert_str_eq(reas_last_error(), "line 3: bad ? and ??? but θ");
    ck_assert_uint_eq(reas_version(), REAS_VERSION);
}

TEST(keys_are_numbered_in_order_of_arrival) {
    reas_keys keys = {0};
    for (uint32_t round = 0; round < 2; round++)
        for (uint32_t i = 0, number = 0; i < 5000; i++) {
            const uint64_t key = (uint64_t)i << 40;
            EXPECT(reas_keys_find(&keys, &key, sizeof key) == (round ? i : REAS_NO_KEY), "key %u",
                   i);
            EXPECT_OK(reas_keys_add(&keys, &key, sizeof key, &number));
            EXPECT(number == i, "key %u", i);
        }
    reas_keys_release(&keys);
}

/* The published known answer of Philox 4x64-10 for a zero key and counter. */
TEST(the_generator_is_philox) {
    reas_random random = reas_random_stream(0, 0, 0, 0);
    ck_assert_uint_eq(reas_random_word(&random), UINT64_C(0x16554d9eca36314c));
    ck_assert_uint_eq(reas_random_word(&random), UINT64_C(0xdb20fe9d672d0fdc));
}
