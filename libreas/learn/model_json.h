/* A reas-layer-noise document, alone or inside a job's. */
#ifndef REAS_LEARN_MODEL_JSON_H
#define REAS_LEARN_MODEL_JSON_H

#include "base/json.h"
#include "reas/learn.h"

json_t *reas_layer_noise_write(const reas_layer_noise *noise);
reas_status reas_layer_noise_read(const json_t *root, reas_layer_noise **out);

#endif
