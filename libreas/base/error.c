#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/number.h"
#include "base/utf8.h"

/* Static, so that reporting a failed allocation needs none. */
static _Thread_local char message[REAS_MESSAGE_SIZE];

/* Quoted input, or the cut at the end of the buffer, may leave broken characters. */
static void publish(const char *text) {
    const size_t length = strlen(text);
    memcpy(message, text, length + 1);
    size_t at = reas_utf8_valid_prefix(message, length);
    while (at < length) {
        message[at] = '?';
        at += reas_utf8_valid_prefix(message + at, length - at);
    }
}

void reas_error_set(const char *format, ...) {
    char text[REAS_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    reas_vformat(text, sizeof text, format, arguments);
    va_end(arguments);
    publish(text);
}

void reas_error_prefix(const char *format, ...) {
    char place[REAS_MESSAGE_SIZE / 2];
    va_list arguments;
    va_start(arguments, format);
    reas_vformat(place, sizeof place, format, arguments);
    va_end(arguments);
    reas_error_set("%s: %s", place, message);
}

const char *reas_last_error(void) {
    return message;
}

uint32_t reas_version(void) {
    return REAS_VERSION;
}
