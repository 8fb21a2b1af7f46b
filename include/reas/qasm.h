/** @file
 *  OpenQASM 2 and 3, in and out. docs/circuits.md says what is read, lowered and refused.
 */
#ifndef REAS_QASM_H
#define REAS_QASM_H

#include "circuit.h"

/** Reads a program of either version. It opens no file: only the standard libraries can be
 *  included. A message gives the line and column of the fault. */
REAS_API reas_status reas_circuit_from_qasm(const char *text, uint64_t length, reas_circuit **out);

/** The unit of the angles of IonQ's `gpi`, `gpi2`, `ms` and `zz`, on which tools disagree. */
enum { REAS_ANGLES_RADIANS = 1, REAS_ANGLES_TURNS = 2 };

/** The same, for a program that uses those gates without defining them. `unit` is a REAS_ANGLES_.
 *  Other gates stay in radians. reas_circuit_from_qasm() takes them only from Braket's programs. */
REAS_API reas_status reas_circuit_from_ionq_qasm(const char *text, uint64_t length, uint32_t unit,
                                                 reas_circuit **out);

/** Reads the program in the file `path`. It may include files in or below its own folder. */
REAS_API reas_status reas_circuit_load(const char *path, reas_circuit **out);

/** The lowest OpenQASM version that can express `circuit`: 3 if it has parameters, stretches,
 *  named operations, physical qubits or a condition other than a whole register being equal to a
 * value; else 2. */
REAS_API uint32_t reas_circuit_qasm_version(const reas_circuit *circuit);

/** Writes `circuit` as OpenQASM `version`, 2 or 3. The text is the same in every locale, and reads
 *  back to the same operations. Version 2 puts physical qubits in one register. A name that the
 *  version does not allow is changed to one that it does. */
REAS_API reas_status reas_circuit_to_qasm(const reas_circuit *circuit, uint32_t version,
                                          char *buffer, uint64_t capacity, uint64_t *length);

/** Writes the same text to the file `path`. After a failure an older file there is whole. */
REAS_API reas_status reas_circuit_save(const reas_circuit *circuit, uint32_t version,
                                       const char *path);

/** Writes `circuit` as another tool reads it, with each two-qubit gate as one of that tool's own.
 *
 *  | `dialect` | Is for |
 *  |---|---|
 *  | "braket" | Amazon Braket, with all classical bits in one register |
 *  | "braket-verbatim" | the same on physical qubits, in a box that its compiler leaves alone |
 *  | "braket-ionq" | such a box in IonQ's `gpi`, `gpi2`, `ms` and `zz` |
 *  | "tket" | pytket, and through it Quantinuum |
 *
 *  `version` is 0, or the dialect's own: 2 for "tket", else 3. What the dialect cannot express
 *  gives REAS_ERROR_UNSUPPORTED. docs/stacks.md has the details. */
REAS_API reas_status reas_circuit_to_dialect(const reas_circuit *circuit, const char *dialect,
                                             uint32_t version, char *buffer, uint64_t capacity,
                                             uint64_t *length);

/** Writes the same text to the file `path`, as reas_circuit_save() does. */
REAS_API reas_status reas_circuit_save_dialect(const reas_circuit *circuit, const char *dialect,
                                               uint32_t version, const char *path);

#endif
