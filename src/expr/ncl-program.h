/* Expressions compiled to register code, run on one state or on a block of them.
 *
 * Slots that are not inputs are folded in at their current values, so a program is compiled anew
 * (in microseconds) when a parameter changes. A program holds its registers: one thread at a time.
 *
 * A lane's result has the same bits whatever the lane, the other lanes or the processor's vector
 * unit. A one-lane program takes exp, sin and the like from the C library, which is faster on
 * single values and may round otherwise. */
#pragma once

#include "ncl-graph.h"

/* The width of a block program. The registers of a typical model then fit the first-level cache. */
#define NCL_LANES 64

typedef struct NclProgram NclProgram;

typedef struct {
  const NclGraph *graph;
  const NclExpr *outputs;
  guint n_outputs;
  const double *values; /* by slot; also the inputs' first values */
  guint n_inputs;       /* slots 0 to n_inputs − 1 may change before every run */
  const guint *slow;    /* further input slots, which change only before ncl_program_prepare() */
  guint n_slow;
  gboolean block; /* NCL_LANES lanes rather than one */
} NclProgramSpec;

NclProgram *ncl_program_new (const NclProgramSpec *spec);

/* The same, but one lane gets the bits that it would in a block. Use it wherever the amount of work
 * decides between the two. */
NclProgram *ncl_program_new_as_lane (const NclProgramSpec *spec);
void ncl_program_free (NclProgram *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclProgram, ncl_program_free)

/* The lanes of an input; slow inputs follow the others. Consecutive inputs are contiguous, and the
 * addresses last as long as the program. */
double *ncl_program_input (NclProgram *self, guint index);
const double *ncl_program_output (const NclProgram *self, guint index);

/* Recomputes what depends on the slow inputs alone. */
void ncl_program_prepare (NclProgram *self);

/* Computes the outputs in at least the first `n_lanes` lanes. */
void ncl_program_run (NclProgram *self, guint n_lanes);

/* Runs `steps` times, each time feeding every output back to the input with the same index. The
 * outputs are undefined afterwards. */
void ncl_program_iterate (NclProgram *self, guint n_lanes, guint64 steps);

/* For a one-lane program: sets the first `n_in` inputs, runs, and copies all outputs. */
void ncl_program_evaluate (NclProgram *self, const double *in, guint n_in, double *out);

/* Subnormal numbers are many times slower on some processors, and every orbit that decays to zero
 * meets them. Between these two calls the thread treats them as zero, on x86 and on 64-bit ARM. */
guint ncl_subnormals_suspend (void);
void ncl_subnormals_resume (guint saved);
