#include "base/number.h"

#include <float.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    locale_t plain, previous;
} locale_scope;

/* The C libraries hand out a static object for "C", so this takes no memory. */
static locale_scope enter_c_locale(void) {
    locale_scope scope = {.plain = newlocale(LC_ALL_MASK, "C", (locale_t)0)};
    scope.previous = uselocale(scope.plain);
    return scope;
}

static void leave_c_locale(locale_scope scope) {
    uselocale(scope.previous);
    if (scope.plain)
        freelocale(scope.plain);
}

int reas_vformat(char *buffer, size_t capacity, const char *format, va_list arguments) {
    const locale_scope scope = enter_c_locale();
    const int length = vsnprintf(buffer, capacity, format, arguments);
    leave_c_locale(scope);
    return length;
}

double reas_parse_double(const char *text, char **end) {
    const locale_scope scope = enter_c_locale();
    const double value = strtod(text, end);
    leave_c_locale(scope);
    return value;
}

size_t reas_format_double(double value, char text[REAS_DOUBLE_TEXT_SIZE]) {
    const locale_scope scope = enter_c_locale();
    size_t length = 0;
    for (int digits = DBL_DIG; digits <= DBL_DECIMAL_DIG; digits++) {
        length = (size_t)snprintf(text, REAS_DOUBLE_TEXT_SIZE, "%.*g", digits, value);
        if (strtod(text, NULL) == value)
            break;
    }
    leave_c_locale(scope);
    if (strchr(text, '.'))
        return length;
    const size_t mantissa = strcspn(text, "e");
    memmove(text + mantissa + 2, text + mantissa, length - mantissa + 1);
    text[mantissa] = '.';
    text[mantissa + 1] = '0';
    return length + 2;
}
