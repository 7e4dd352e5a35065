/* The loops that execute register code. */
#pragma once

#include "ncl-op.h"

/* Block registers are processed in groups of this many lanes: one AVX-512 vector. */
#define NCL_GROUP 8

/* `out` never overlaps an argument. NCL_OP_INPUT copies `a`. */
typedef struct {
  NclOp op;
  double *out;
  const double *a, *b, *c;
} NclInstruction;

/* Executes `count` instructions on `n_lanes` lanes, `repeats` times over. */
typedef void (*NclKernel) (const NclInstruction *code, guint count, guint n_lanes, guint64 repeats);

NclKernel ncl_kernel_scalar (void);

/* The widest kernel that this processor runs. */
NclKernel ncl_kernel_block (void);
