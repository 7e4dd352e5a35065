/* The loops that execute register code. Stores to memory are what limits them, so arithmetic goes
 * through an accumulator that stays in the processor's registers from one instruction to the next.
 */
#pragma once

#include "ncl-program.h"

/* Block registers are aligned for, and hold a multiple of, this many lanes: one AVX-512 vector. */
#define NCL_GROUP 8

/* With x for the accumulator. A product is rounded before it is added to, as if it stood alone. */
typedef enum {
  NCL_ACT_ADD,          /* x + b */
  NCL_ACT_SUB,          /* x − b */
  NCL_ACT_SUB_FROM,     /* b − x */
  NCL_ACT_MUL_ADD,      /* xb + c */
  NCL_ACT_MUL_SUB,      /* xb − c */
  NCL_ACT_MUL_SUB_FROM, /* c − xb */
  NCL_ACT_MUL,          /* xb */
  NCL_ACT_DIV,          /* x/b */
  NCL_ACT_DIV_INTO,     /* b/x */
  NCL_ACT_OTHER,        /* `op` from memory to memory; the accumulator gets the result too */
} NclAct;

typedef enum {
  NCL_FORM_LOAD = 1,     /* the accumulator is first loaded from `a` */
  NCL_FORM_STORE = 2,    /* the result is stored in `out` */
  NCL_FORM_CONSTANT = 4, /* all lanes of `b` are equal */
} NclForm;

#define NCL_N_FORMS 8
#define NCL_OPCODE(act, form) (NCL_N_FORMS * (act) + (form))
/* Copies `a` to `out`. */
#define NCL_OPCODE_COPY NCL_OPCODE (NCL_ACT_OTHER + 1, 0)

/* The operations beyond arithmetic that are too quick to be worth a call. They go from memory to
 * memory like the rest, but have opcodes of their own. */
#define NCL_EACH_QUICK_OP(make)                                                                    \
  make (NCL_OP_NEG) make (NCL_OP_ABS) make (NCL_OP_LT) make (NCL_OP_LE) make (NCL_OP_MIN)          \
      make (NCL_OP_MAX) make (NCL_OP_SELECT)
#define NCL_OPCODE_QUICK(op) NCL_OPCODE (NCL_ACT_OTHER + 2 + (op), 0)

/* For NCL_ACT_OTHER, `out` never overlaps an argument. */
typedef struct {
  guint opcode;
  NclOp op;
  double *out;
  const double *a, *b, *c;
} NclInstruction;

/* Executes `count` instructions on at least `n_lanes` lanes, `repeats` times over. */
typedef void (*NclKernel) (const NclInstruction *code, guint count, guint n_lanes, guint64 repeats);

/* For one lane: with the C library's functions, and with those of the block kernels. */
NclKernel ncl_kernel_scalar (void);
NclKernel ncl_kernel_lane (void);

/* The block kernels that this processor runs, the widest first. Returns their number. */
#define NCL_MAX_KERNELS 3
guint ncl_kernel_list_blocks (NclKernel *kernels);

/* The widest kernel that this processor runs. */
NclKernel ncl_kernel_block (void);
