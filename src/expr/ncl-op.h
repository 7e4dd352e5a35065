/* The operations that formulas are made of, and their values. */
#pragma once

#include <float.h>
#include <glib.h>

typedef enum {
  NCL_OP_CONST,
  NCL_OP_INPUT, /* a numbered slot in a graph, a name in a syntax tree */
  NCL_OP_CALL,  /* in syntax trees only */
  NCL_OP_NEG,
  NCL_OP_ADD,
  NCL_OP_SUB,
  NCL_OP_MUL,
  NCL_OP_DIV,
  NCL_OP_POW,
  NCL_OP_LT,
  NCL_OP_LE,
  NCL_OP_GT,
  NCL_OP_GE,
  NCL_OP_EQ,
  NCL_OP_NE,
  NCL_OP_AND,
  NCL_OP_OR,
  NCL_OP_NOT,
  NCL_OP_SELECT,
  NCL_OP_MIN, /* functions start here */
  NCL_OP_MAX,
  NCL_OP_ABS,
  NCL_OP_SQRT,
  NCL_OP_EXP,
  NCL_OP_EXPREL, /* (eˣ − 1)/x, and 1 at 0 */
  NCL_OP_LOG,
  NCL_OP_LOG10,
  NCL_OP_SIN,
  NCL_OP_COS,
  NCL_OP_TAN,
  NCL_OP_ASIN,
  NCL_OP_ACOS,
  NCL_OP_ATAN,
  NCL_OP_ATAN2,
  NCL_OP_SINH,
  NCL_OP_COSH,
  NCL_OP_TANH,
  NCL_OP_ASINH,
  NCL_OP_ERF,
  NCL_OP_ERFC,
  NCL_OP_LGAMMA,
  NCL_OP_POLYGAMMA,
  NCL_OP_HEAV,
  NCL_OP_SIGN,
  NCL_OP_FLOOR,
  NCL_OP_CEIL,
  NCL_OP_MOD,
  NCL_OP_BESSELJ,
  NCL_OP_BESSELY,
  NCL_N_OPS
} NclOp;

/* How the operation is typed: "+", "sin". */
const char *ncl_op_name (NclOp op);
guint ncl_op_arity (NclOp op);

/* Finds a function by any of its names, ignoring case. */
gboolean ncl_op_find_function (const char *name, NclOp *op);

/* How far two computations of an elementary function may lie apart, relative to its value: 3.5
 * units in the last place for the vector library, and up to 2.5 for the C library. */
#define NCL_FUNCTION_ERROR (6 * DBL_EPSILON)

/* Arguments beyond the arity are ignored. */
double ncl_op_apply (NclOp op, double a, double b, double c);

static inline gboolean
ncl_op_is_comparison (NclOp op)
{
  return op >= NCL_OP_LT && op <= NCL_OP_NE;
}

/* A sign, or one of + − × /. */
static inline gboolean
ncl_op_is_arithmetic (NclOp op)
{
  return op >= NCL_OP_NEG && op <= NCL_OP_DIV;
}

static inline gboolean
ncl_op_can_jump (NclOp op)
{
  return ncl_op_is_comparison (op) || (op >= NCL_OP_HEAV && op <= NCL_OP_MOD);
}

/* Unlike fmin() and fmax(), these pass NaN on, so that an undefined value is never hidden. */
static inline double
ncl_min (double a, double b)
{
  return ((a < b) | (a != a)) ? a : b;
}

static inline double
ncl_max (double a, double b)
{
  return ((a >= b) | (a != a)) ? a : b;
}
