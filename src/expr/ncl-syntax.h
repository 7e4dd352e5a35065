/* Syntax trees: formulas as they are written and shown, with names rather than slots. */
#pragma once

#include "ncl-error.h"
#include "ncl-graph.h"

/* What a part of a displayed formula does to a population. */
typedef enum { NCL_ROLE_PLAIN, NCL_ROLE_GAIN, NCL_ROLE_LOSS } NclRole;

typedef struct NclSyntax NclSyntax;

struct NclSyntax {
  NclOp op;
  double value; /* of a constant */
  char *name;   /* of an input or a call */
  NclSyntax **args;
  guint n_args;
  guint depth;
  NclSpan span;
  gboolean bracketed;
  NclRole role;
};

NclSyntax *ncl_syntax_number (double value);
NclSyntax *ncl_syntax_name (const char *name);

/* These take over their arguments. `b` is NULL for an operation of one argument. */
NclSyntax *ncl_syntax_new (NclOp op, NclSyntax *a, NclSyntax *b);
void ncl_syntax_append (NclSyntax *self, NclSyntax *argument);

NclSyntax *ncl_syntax_copy (const NclSyntax *self);
void ncl_syntax_free (NclSyntax *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclSyntax, ncl_syntax_free)

/* Writes a graph's expression out as a tree, calling slot i `names[i]`. A tree repeats what the
 * graph shares, so parts beyond `limit` nodes are shown as an ellipsis. */
NclSyntax *ncl_syntax_from_graph (const NclGraph *graph, NclExpr expr, const char *const *names,
                                  guint limit);

/* How tightly a tree's top operation holds together, loosest first. */
typedef enum {
  NCL_BINDS_LOGIC,
  NCL_BINDS_COMPARISON,
  NCL_BINDS_SUM,
  NCL_BINDS_SIGN,
  NCL_BINDS_PRODUCT,
  NCL_BINDS_POWER,
  NCL_BINDS_ATOM
} NclBinding;

NclBinding ncl_syntax_binding (const NclSyntax *self);
