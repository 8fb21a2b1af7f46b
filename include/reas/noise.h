/** @file
 *  Noise models: what a simulated device does besides the gates that it is asked for.
 *
 *  A model is a list of rules. A rule matches a gate by its code and, if it gives them, by its
 *  qubits and its direction; `rzz`, `rxx`, `ryy`, `cz`, `swap` and `iswap` match their qubits in
 *  either order. After the gate comes exp(-i H), H being the sum over all matching rules, and then
 *  their channels in order. Noise hangs on the gate that is run, whoever inserted it.
 *
 *  In a term such as "Za Xe0", `3` is qubit 3, `e0` is environment qubit 0, and `a` and `b` are the
 *  gate's own qubits. A term or a channel that comes to name one qubit twice is left out there.
 *
 *  A model *keeps time* once it has a duration, a lifetime, a detuning or a ZZ. A circuit is then
 *  scheduled as late as possible, and the last three act whenever time passes: in gates, delays and
 *  waits alike. Times are in seconds and frequencies in Hz.
 */
#ifndef REAS_NOISE_H
#define REAS_NOISE_H

#include "circuit.h"
#include "target.h"
#include "twirl.h"

/** Rules, readout errors and an environment. */
typedef struct reas_noise reas_noise;

/** In place of a gate: a qubit that waits for one layer of two-qubit gates on other qubits. */
enum { REAS_NOISE_IDLE = 62 };

/** Which angles of a rotation a rule matches. An angle of 0 counts as positive. */
enum { REAS_DIRECTION_ANY = 0, REAS_DIRECTION_POSITIVE = 1, REAS_DIRECTION_NEGATIVE = 2 };

/** Flags of a Hamiltonian. */
enum {
    REAS_SCALE_BY_ANGLE = 1,    /**< times the rotation's signed angle */
    REAS_SCALE_BY_DURATION = 2, /**< times the delay's length in seconds */
    REAS_DURING_GATE = 4        /**< acts together with the gate's pulse, not after it */
};

/** A kind of channel. Each comment lists its parameters. */
typedef uint32_t reas_channel;
enum {
    /** p: the chance that its one or two qubits are replaced by the fully mixed state. */
    REAS_CHANNEL_DEPOLARIZING = 1,
    /** p: the chance of a Z, on each of its qubits. */
    REAS_CHANNEL_DEPHASING = 2,
    /** p: the chance that a 1 decays, on each of its qubits. */
    REAS_CHANNEL_AMPLITUDE_DAMPING = 3,
    /** T1, T2 and a time, in seconds, on each of its qubits. A delay can supply the time. */
    REAS_CHANNEL_THERMAL_RELAXATION = 4,
    /** The chances of X, Y and Z; on two qubits 15, the first qubit's letter changing fastest. */
    REAS_CHANNEL_PAULI = 5,
    /** Matrices on one or two qubits, row by row, each entry a real and an imaginary part. The
     *  first qubit is the least significant bit of an index. */
    REAS_CHANNEL_KRAUS = 6
};

/** Makes a model without noise, for a device of `num_qubits` qubits, or of any size if that is 0,
 *  with an environment of `num_environment` qubits that start in |0>. */
REAS_API reas_status reas_noise_new(uint32_t num_qubits, uint32_t num_environment,
                                    reas_noise **out);

/** Makes the paper's random model on 1 to 3 qubits, each with an environment qubit of its own.
 *  Every gate and direction has its own Hamiltonian of spectral norm `gamma`, drawn over all
 *  one-qubit terms and those between a qubit and its environment. A rotation's term on its own axis
 *  follows the direction, at `bias` times the size of the others: with 0, no angle shifts. */
REAS_API reas_status reas_noise_new_random(uint32_t num_qubits, double gamma, double bias,
                                           uint64_t seed, reas_noise **out);

/** Makes a coherent model for the gates of `circuit` and the Paulis that a twirl adds: rotations
 *  overshoot by about the fraction `strength` (0.02 is typical), and each gate has smaller fixed
 *  errors on its own qubits. */
REAS_API reas_status reas_noise_new_plausible(const reas_circuit *circuit, double strength,
                                              uint64_t seed, reas_noise **out);

/** Makes a stochastic model of any size from a device's typical figures. `times` (in seconds) and
 *  `errors` (average infidelities) each hold a one-qubit and a two-qubit gate's. Turns about Z are
 *  free; delays and idle qubits relax. `readout` is the chance of reading a bit wrongly. */
REAS_API reas_status reas_noise_new_device(double t1, double t2, const double *times,
                                           const double *errors, double readout, reas_noise **out);

/** Makes a model that keeps time, from a target's durations, lifetimes and readout errors.
 *  Depolarizing noise makes up what relaxation leaves of each gate's error. With `coherent` 1 it
 *  also has typical coherent errors, drawn from `seed`: over-rotations, static phases of two-qubit
 *  gates, and ZZ and detuning of about reas_target_static_errors(). 0 gives none, and 2 twice that.
 */
REAS_API reas_status reas_noise_new_from_target(const reas_target *target, double coherent,
                                                uint64_t seed, reas_noise **out);

/** Reads a `reas-noise` document. */
REAS_API reas_status reas_noise_from_json(const char *text, uint64_t length, reas_noise **out);

/** Reads a `reas-noise` file. */
REAS_API reas_status reas_noise_load(const char *path, reas_noise **out);

/** Releases `noise`. */
REAS_API void reas_noise_free(reas_noise *noise);

/** Writes the model as a `reas-noise` document. */
REAS_API reas_status reas_noise_to_json(const reas_noise *noise, char *buffer, uint64_t capacity,
                                        uint64_t *length);

/** Saves that document. After a failure the old file is whole. */
REAS_API reas_status reas_noise_save(const reas_noise *noise, const char *path);

/** Adds a rule whose Hamiltonian is the sum of `count` terms, each times its weight. With
 *  `num_qubits` 0 it matches the gate on any qubits. */
REAS_API reas_status reas_noise_add_hamiltonian(reas_noise *noise, reas_gate gate,
                                                const uint32_t *qubits, uint32_t num_qubits,
                                                uint32_t direction, const char *const *terms,
                                                const double *weights, uint64_t count,
                                                uint32_t flags);

/** Adds a rule with a channel on the one or two qubits that `on` names ("b", "3 e0"), or on the
 *  gate's own if that is NULL. */
REAS_API reas_status reas_noise_add_channel(reas_noise *noise, reas_gate gate,
                                            const uint32_t *qubits, uint32_t num_qubits,
                                            uint32_t direction, reas_channel channel,
                                            const char *on, const double *parameters,
                                            uint64_t count);

/** Adds a rule that couples the gate's first qubit to environment qubit `environment`, as the paper
 *  does, so that its first use is a channel of strength `p`: amplitude damping if that qubit starts
 *  in |0>, depolarizing or dephasing if it starts fully mixed. */
REAS_API reas_status reas_noise_add_dilation(reas_noise *noise, reas_gate gate,
                                             const uint32_t *qubits, uint32_t num_qubits,
                                             reas_channel channel, double p, uint32_t environment);

/** Adds the rules for a gate that takes `time` seconds and has the average infidelity `error`: its
 *  qubits relax, each with its entry of `t1` and `t2`, and depolarizing noise makes up the rest. */
REAS_API reas_status reas_noise_add_gate_error(reas_noise *noise, reas_gate gate,
                                               const uint32_t *qubits, uint32_t num_qubits,
                                               double error, double time, const double *t1,
                                               const double *t2);

/** Sets the chance `p01` of reading 1 for a 0, and `p10` of the reverse, on `qubits`. With
 *  `num_qubits` 0 it holds for all qubits that have no figures of their own. */
REAS_API reas_status reas_noise_set_readout(reas_noise *noise, const uint32_t *qubits,
                                            uint32_t num_qubits, double p01, double p10);

/** Sets how long a gate, a measurement or a reset takes on `qubits`. With `num_qubits` 0 it holds
 *  wherever the gate has no duration of its own. One that has none takes no time. */
REAS_API reas_status reas_noise_set_duration(reas_noise *noise, reas_gate gate,
                                             const uint32_t *qubits, uint32_t num_qubits,
                                             double seconds);

/** Lets `qubits` relax whenever time passes; with `num_qubits` 0, all that have no lifetimes of
 *  their own. `t1` may be infinite. No rule may let them relax as well. */
REAS_API reas_status reas_noise_set_lifetimes(reas_noise *noise, const uint32_t *qubits,
                                              uint32_t num_qubits, double t1, double t2);

/** Lets `qubits` turn by rz(2π `frequency` t); with `num_qubits` 0, all that have no detuning of
 *  their own. */
REAS_API reas_status reas_noise_set_detuning(reas_noise *noise, const uint32_t *qubits,
                                             uint32_t num_qubits, double frequency);

/** Lets two qubits turn by rzz(π `frequency` t), except during a gate on both. */
REAS_API reas_status reas_noise_set_zz(reas_noise *noise, uint32_t first, uint32_t second,
                                       double frequency);

/** Sets the environment's own Hamiltonian, which acts for one unit of time during every gate. */
REAS_API reas_status reas_noise_set_environment_hamiltonian(reas_noise *noise,
                                                            const char *const *terms,
                                                            const double *weights, uint64_t count);

/** Sets the initial state of an environment of up to 4 qubits by the expectation values of its
 *  Pauli strings. Those left out are 0, so a `count` of 0 gives the fully mixed state. */
REAS_API reas_status reas_noise_set_environment_state(reas_noise *noise, const char *const *terms,
                                                      const double *values, uint64_t count);

/** Sets the length in seconds of the unit `dt`, for when the length of a delay is needed. */
REAS_API reas_status reas_noise_set_dt(reas_noise *noise, double seconds);

/** The number of the device's qubits, or 0 for any. */
REAS_API uint32_t reas_noise_num_qubits(const reas_noise *noise);

/** The number of environment qubits. */
REAS_API uint32_t reas_noise_num_environment(const reas_noise *noise);

/** The number of rules. */
REAS_API uint64_t reas_noise_num_rules(const reas_noise *noise);

/** Predicts, to first order, how far a twirled rotation's signed angle shifts: h(+) - h(-), from
 *  the errors on its own axis after the two directions. */
REAS_API reas_status reas_noise_shift(const reas_noise *noise, reas_gate gate,
                                      const uint32_t *qubits, uint32_t num_qubits, double angle,
                                      double *shift);

/** Writes one line for each rule that matches no gate of `circuit`, and so may be a typing slip;
 *  the text is empty if all match. */
REAS_API reas_status reas_noise_unused_in_circuit(const reas_noise *noise,
                                                  const reas_circuit *circuit, char *buffer,
                                                  uint64_t capacity, uint64_t *length);

/** The same for the gates that any instance of `twirl` can have, inserted ones too. */
REAS_API reas_status reas_noise_unused_in_twirl(const reas_noise *noise, const reas_twirl *twirl,
                                                char *buffer, uint64_t capacity, uint64_t *length);

#endif
