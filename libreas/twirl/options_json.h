/* Twirl options as the JSON object that stored files hold. */
#ifndef REAS_TWIRL_OPTIONS_JSON_H
#define REAS_TWIRL_OPTIONS_JSON_H

#include "base/json.h"
#include "twirl/options.h"

/* Both leave out the table. The caller releases `options` either way. */
json_t *reas_twirl_options_write(const reas_twirl_options *options);
reas_status reas_twirl_options_read(const json_t *object, reas_twirl_options *options);

#endif
