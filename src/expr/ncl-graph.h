/* Expression graphs. Equal subexpressions are one node, and a node's arguments always have
 * smaller numbers than the node, so every pass is a plain loop. A graph that is no longer being
 * added to may be read from any thread. */
#pragma once

#include "ncl-op.h"

typedef struct NclGraph NclGraph;

/* A node's number. It means the same in a copy of the graph. */
typedef guint32 NclExpr;

#define NCL_ZERO ((NclExpr)0)
#define NCL_ONE ((NclExpr)1)
#define NCL_NO_EXPR G_MAXUINT32

typedef struct {
  NclOp op;
  NclExpr args[3];
  guint slot;   /* of an input */
  guint depth;  /* the longest path to a leaf */
  double value; /* of a constant */
} NclNode;

NclGraph *ncl_graph_new (void);
NclGraph *ncl_graph_copy (const NclGraph *self);
void ncl_graph_free (NclGraph *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclGraph, ncl_graph_free)

guint ncl_graph_size (const NclGraph *self);
NclNode ncl_graph_node (const NclGraph *self, NclExpr expr);

NclExpr ncl_const (NclGraph *self, double value);
NclExpr ncl_input (NclGraph *self, guint slot);

/* The operation exactly as given. Unused arguments must be NCL_ZERO. */
NclExpr ncl_verbatim (NclGraph *self, NclOp op, NclExpr a, NclExpr b, NclExpr c);

/* The operation with constants folded and the identities of 0 and 1 applied, as in algebra:
 * 0·x is 0 even where x is undefined. */
NclExpr ncl_apply (NclGraph *self, NclOp op, NclExpr a, NclExpr b, NclExpr c);

static inline NclExpr
ncl_unary (NclGraph *self, NclOp op, NclExpr a)
{
  return ncl_apply (self, op, a, NCL_ZERO, NCL_ZERO);
}

static inline NclExpr
ncl_binary (NclGraph *self, NclOp op, NclExpr a, NclExpr b)
{
  return ncl_apply (self, op, a, b, NCL_ZERO);
}

static inline NclExpr
ncl_neg (NclGraph *self, NclExpr a)
{
  return ncl_unary (self, NCL_OP_NEG, a);
}

static inline NclExpr
ncl_add (NclGraph *self, NclExpr a, NclExpr b)
{
  return ncl_binary (self, NCL_OP_ADD, a, b);
}

static inline NclExpr
ncl_sub (NclGraph *self, NclExpr a, NclExpr b)
{
  return ncl_binary (self, NCL_OP_SUB, a, b);
}

static inline NclExpr
ncl_mul (NclGraph *self, NclExpr a, NclExpr b)
{
  return ncl_binary (self, NCL_OP_MUL, a, b);
}

static inline NclExpr
ncl_div (NclGraph *self, NclExpr a, NclExpr b)
{
  return ncl_binary (self, NCL_OP_DIV, a, b);
}

static inline NclExpr
ncl_select (NclGraph *self, NclExpr condition, NclExpr then, NclExpr otherwise)
{
  return ncl_apply (self, NCL_OP_SELECT, condition, then, otherwise);
}

/* The nodes that `roots` need, in ascending order, as an array of NclExpr that the caller owns. */
GArray *ncl_graph_reach (const NclGraph *self, const NclExpr *roots, guint n_roots);

/* Whether any of the `count` slots from `first` occurs in `expr`. */
gboolean ncl_graph_uses (const NclGraph *self, NclExpr expr, guint first, guint count);

/* Rewrites `roots` into `out` (which may be the same array) with the `count` slots from `first`
 * replaced by `replacements`. */
void ncl_graph_substitute (NclGraph *self, const NclExpr *roots, guint n_roots, guint first,
                           guint count, const NclExpr *replacements, NclExpr *out);

/* One value, without compiling. `values` is indexed by slot. */
double ncl_graph_evaluate (const NclGraph *self, NclExpr expr, const double *values);
