/* Formulas in mathematical notation: fractions, exponents and products without signs. The same
 * tree is typeset and written as LaTeX. */
#pragma once

#include "ncl-syntax.h"

typedef enum {
  NCL_NOTATION_NAME,     /* italic `text`, with `subscript` */
  NCL_NOTATION_WORD,     /* upright `text`: a number or a function */
  NCL_NOTATION_OPERATOR, /* `text` with space around it; a line may break before it */
  NCL_NOTATION_ROW,
  NCL_NOTATION_FRACTION,
  NCL_NOTATION_POWER,
  NCL_NOTATION_BRACKETS,
  NCL_NOTATION_BARS,
  NCL_NOTATION_ROOT,
  NCL_NOTATION_SQUARE_BRACKETS,
  NCL_NOTATION_INDEX,  /* a base and any subscript */
  NCL_NOTATION_MATRIX, /* its parts are CELLS */
  NCL_NOTATION_CELLS,
} NclNotationKind;

typedef struct {
  NclNotationKind kind;
  char *text, *subscript;
  GPtrArray *parts;
  NclRole role;
  char *name;        /* what `text` and `subscript` were split from */
  gboolean is_exact; /* `name` is spelled as it was declared, and not in another case, say */
  gboolean is_bold;
  const char *accent; /* a static combining mark over `text`, or NULL */
} NclNotation;

/* Gives the label to show for a name, or that very string for one that it does not know. */
typedef struct {
  const char *(*find) (gconstpointer data, const char *name);
  gconstpointer data;
} NclNaming;

/* A row "left = right". `labels` may be NULL. A name ending in ' is shown with a prime. */
NclNotation *ncl_notation_equation (const NclSyntax *left, const NclSyntax *right,
                                    const NclNaming *labels);
void ncl_notation_free (NclNotation *self);

/* A new last part of `parent`; or if that is NULL, a node that the caller owns. */
NclNotation *ncl_notation_add (NclNotation *parent, NclNotationKind kind, const char *text);

static inline const NclNotation *
ncl_notation_part (const NclNotation *self, guint index)
{
  return g_ptr_array_index (self->parts, index);
}

/* An align* environment for an array of equations, in ASCII, which needs no package but amsmath.
 * Free with g_free(). */
char *ncl_notation_to_latex (const GPtrArray *equations);

/* The equations as one line each of plain text, for screen readers. Free with g_free(). */
char *ncl_notation_to_text (const GPtrArray *equations);
void ncl_notation_append_text (GString *out, const NclNotation *node);
