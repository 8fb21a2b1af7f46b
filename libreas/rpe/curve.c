#include "rpe/curve.h"

#include <math.h>

enum { ANGLE, AMPLITUDE, DECAY, PARAMETERS = REAS_CURVE_PARAMETERS };
enum { MAX_STEPS = 50, MAX_HALVINGS = 12 };
#define DECAY_DAMPING 1e-6
#define CONVERGED 1e-6 /* a fall in χ² */

typedef struct {
    double value, derivatives[PARAMETERS];
} prediction;

static prediction predict(reas_curve curve, double depth, unsigned setting) {
    const double envelope = exp(-curve.decay * depth);
    const double c = envelope * cos(depth * curve.angle), s = envelope * sin(depth * curve.angle);
    const double shape = setting ? s : c, value = curve.amplitude * shape;
    return (prediction){value,
                        {curve.amplitude * depth * (setting ? c : -s), shape, -depth * value}};
}

/* Visits each depth and setting that has shots. */
typedef struct {
    size_t next;
    const reas_rpe_sample *sample;
    double depth;
    unsigned setting;
} cursor;

static bool advance(const reas_rpe *data, cursor *at) {
    while (at->next < 2 * data->levels.count) {
        const reas_rpe_level *level = &data->levels.items[at->next / 2];
        at->setting = at->next % 2;
        at->next++;
        at->sample = &level->settings[at->setting];
        at->depth = level->depth;
        if (at->sample->instances > 0)
            return true;
    }
    return false;
}

typedef struct {
    double inverse[PARAMETERS][PARAMETERS]; /* of JᵀWJ */
    double gradient[PARAMETERS];            /* JᵀW times the residuals */
} normal_equations;

/* By cofactors. */
static void invert(double matrix[3][3], double inverse[3][3]) {
    for (unsigned i = 0; i < 3; i++)
        for (unsigned j = 0; j < 3; j++) {
            const double *next = matrix[(i + 1) % 3], *last = matrix[(i + 2) % 3];
            inverse[j][i] =
                next[(j + 1) % 3] * last[(j + 2) % 3] - next[(j + 2) % 3] * last[(j + 1) % 3];
        }
    double determinant = 0;
    for (unsigned j = 0; j < 3; j++)
        determinant += matrix[0][j] * inverse[j][0];
    for (unsigned i = 0; i < 3; i++)
        for (unsigned j = 0; j < 3; j++)
            inverse[i][j] /= determinant;
}

static normal_equations linearise(const reas_rpe *data, reas_curve curve) {
    normal_equations equations = {0};
    double matrix[PARAMETERS][PARAMETERS] = {0};
    for (cursor at = {0}; advance(data, &at);) {
        const prediction model = predict(curve, at.depth, at.setting);
        const double weight = 1 / reas_rpe_binomial_variance(at.sample, model.value);
        for (unsigned i = 0; i < PARAMETERS; i++) {
            equations.gradient[i] +=
                weight * model.derivatives[i] * (at.sample->mean - model.value);
            for (unsigned j = 0; j < PARAMETERS; j++)
                matrix[i][j] += weight * model.derivatives[i] * model.derivatives[j];
        }
    }
    /* One depth cannot tell amplitude from decay; this lets the amplitude take all. */
    matrix[DECAY][DECAY] *= 1 + DECAY_DAMPING;
    invert(matrix, equations.inverse);
    return equations;
}

static double dot(const double *a, const double *b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/* The weights are those of `held`, so that two trial curves can be compared. */
static double weighted_squares(const reas_rpe *data, reas_curve held, reas_curve trial) {
    double sum = 0;
    for (cursor at = {0}; advance(data, &at);) {
        const double residual = at.sample->mean - predict(trial, at.depth, at.setting).value;
        sum += residual * residual /
               reas_rpe_binomial_variance(at.sample, predict(held, at.depth, at.setting).value);
    }
    return sum;
}

/* Gauss-Newton, halving a step until it helps. */
reas_curve reas_curve_refine(const reas_rpe *data, reas_curve start) {
    reas_curve curve = start;
    for (unsigned step = 0; step < MAX_STEPS; step++) {
        const normal_equations equations = linearise(data, curve);
        const double before = weighted_squares(data, curve, curve);
        reas_curve trial = curve;
        double after = INFINITY, scale = 1;
        for (unsigned i = 0; i < MAX_HALVINGS && !(after <= before); i++, scale /= 2) {
            trial = (reas_curve){
                curve.angle + scale * dot(equations.inverse[ANGLE], equations.gradient),
                curve.amplitude + scale * dot(equations.inverse[AMPLITUDE], equations.gradient),
                curve.decay + scale * dot(equations.inverse[DECAY], equations.gradient)};
            after = trial.amplitude > 0 ? weighted_squares(data, curve, trial) : INFINITY;
        }
        if (!(after <= before))
            break;
        curve = trial;
        if (before - after < CONVERGED)
            break;
    }
    return curve;
}

reas_curve_quality reas_curve_assess(const reas_rpe *data, reas_curve curve) {
    const normal_equations equations = linearise(data, curve);
    reas_curve_quality quality = {0};
    double angle_variance = 0, residual_squares = 0, data_squares = 0;
    for (cursor at = {0}; advance(data, &at); quality.points++) {
        const prediction model = predict(curve, at.depth, at.setting);
        const double variance = reas_rpe_variance(at.sample, model.value);
        const double residual = at.sample->mean - model.value;
        /* How far this point moves the fitted angle. */
        const double gain = dot(equations.inverse[ANGLE], model.derivatives) /
                            reas_rpe_binomial_variance(at.sample, model.value);
        angle_variance += gain * gain * variance;
        quality.chi_squared += residual * residual / variance;
        residual_squares += residual * residual;
        data_squares += at.sample->mean * at.sample->mean;
    }
    quality.error = sqrt(angle_variance);
    quality.unexplained = residual_squares / data_squares;
    return quality;
}
