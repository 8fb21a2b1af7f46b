/* Balanced sets of instances, in which first-order errors cancel exactly.
 *
 * Instance j of a set takes its random bits from the set's own stream, plus word j of a linear
 * code. Each bit has a column of the code, and so has each bit of a frame: the sum of the columns
 * that it depends on. An error changes sign with the frame bits that it anticommutes with. If their
 * columns do not add up to 0, it has each sign in exactly half the set. */
#ifndef REAS_PROGRAM_BALANCE_H
#define REAS_PROGRAM_BALANCE_H

#include "program/program.h"

enum { REAS_MAX_SET_SIZE = 64 };

/* Gives a program whose steps are complete, and which has its seed, a code for sets of `set_size`,
 * a power of two. */
reas_status reas_program_balance(reas_program *program, uint32_t set_size);

#endif
