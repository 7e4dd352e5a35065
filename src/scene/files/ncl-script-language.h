/* What differs between the languages that scripts are written in. The fixed text of each is a
 * template in data/scripts. */
#pragma once

#include "ncl-op.h"

typedef struct {
  const char *id, *title;
  const char *indent, *comment;
  const char *end;      /* of a statement */
  const char *keywords; /* with spaces between them */
  const char *quote, *escaped_quote, *escaped_backslash;
  const char *power, *unequal;
  const char *to_number; /* the call that makes 0 or 1 of a comparison */
  const char *to_real;   /* the one that makes NaN of a complex power, or NULL */
  guint first_index;
  /* Patterns, in which $1 and $2 stand for the parts. */
  const char *parameter, *start, *element, *entry;
  const char *calls[NCL_N_OPS]; /* NULL for operators, and for functions that it lacks */
} NclLanguage;

extern const NclLanguage ncl_python, ncl_matlab;

/* Free with g_free(). */
char *ncl_language_template (const NclLanguage *self);

/* A pattern with $1, $2 and $3 replaced. Parts that it lacks may be NULL. Free with g_free(). */
char *ncl_language_fill (const char *pattern, const char *first, const char *second,
                         const char *third);

/* A set of the names that cannot be those of parameters, or with `local` of a function's variables.
 */
GHashTable *ncl_language_reserved (const NclLanguage *self, gboolean local);

/* An identifier like `wanted` that is not yet in `taken`, which then owns it. */
const char *ncl_language_claim (GHashTable *taken, const char *wanted);

/* Appends any text as lines of comment. */
void ncl_language_comment (const NclLanguage *self, GString *code, const char *text);
