/* What the stages of reading a model share. Statements are collected first, because a name may be
 * used before its definition; then formulas are resolved; then options and annotations apply. */
#pragma once

#include "ncl-arrays.h"
#include "ncl-model.h"
#include "ncl-parser.h"

#define NCL_MAX_WARNINGS 100

typedef enum {
  NCL_STATEMENT_VARIABLE,
  NCL_STATEMENT_PARAMETER,
  NCL_STATEMENT_CONSTANT,
  NCL_STATEMENT_QUANTITY,
  NCL_STATEMENT_FUNCTION, /* kinds up to here define a name */
  NCL_STATEMENT_INITIAL,
  NCL_STATEMENT_AUX,
  NCL_STATEMENT_OPTIONS, /* kinds from here are kept as text */
  NCL_STATEMENT_SET,
  NCL_STATEMENT_EVENT,
  NCL_STATEMENT_NOTE,
  NCL_STATEMENT_ANNOTATION,
  NCL_STATEMENT_SKIPPED, /* kept to explain a later error */
} NclStatementKind;

typedef struct {
  NclStatementKind kind;
  NclSpan span; /* of the name, or of the text */
  guint line;
  char *name;
  GPtrArray *arguments; /* a function's argument names */
  NclSyntax *formula;
  NclExpr value; /* NCL_NO_EXPR until resolved */
  gboolean resolving;
  gboolean used; /* by some formula */
} NclStatement;

typedef struct {
  NclModel *model;
  const NclSource *source; /* spans refer to its text, in which arrays are written out */
  char *code; /* that text, byte for byte, with comments and continuation marks blanked */
  guint line; /* as it was typed */
  GPtrArray *statements;
  GHashTable *names;        /* to the defining statement */
  GHashTable *folded_names; /* by ncl_name_fold(); to NULL where two names fold alike */
  GHashTable *spellings;    /* the names in formulas, as they are written */
  gboolean has_lone_e;      /* some formula has an e that is not raised to a power */
  guint work, depth;
  GError **error;
} NclReader;

/* Which extra names a formula may use. */
typedef enum { NCL_CONTEXT_EQUATION, NCL_CONTEXT_EXACT, NCL_CONTEXT_SCHEME } NclContext;

NclModel *ncl_model_new_empty (const char *text);

gboolean ncl_reader_collect (NclReader *self);

/* Reads a line that is no comment, and sets `done` if it ends the model. */
gboolean ncl_reader_read_statement (NclReader *self, NclSpan line, gboolean *done);
NclStatement *ncl_reader_add (NclReader *self, NclStatementKind kind, NclSpan span);
gboolean ncl_reader_check_count (NclReader *self, NclSpan span);
void ncl_statement_free (NclStatement *self);
void ncl_reader_warn (NclReader *self, guint line, const char *format, ...) G_GNUC_PRINTF (3, 4);

/* The statement that defines a name, or NULL. */
NclStatement *ncl_reader_find (const NclReader *self, const char *name);

/* Names match whatever their case, so one spelling can have two readings. These choose, and warn
 * where the writer may have meant the other. */
void ncl_reader_note_spellings (NclReader *self);

/* Whether `node` is e^… or pow(e, …). */
gboolean ncl_is_power_of_e (const NclSyntax *node);

/* Whether that e is Euler's number, given that only the name E is defined. */
gboolean ncl_reader_prefers_euler (NclReader *self, const NclSyntax *power);

/* `use` was taken for `name`, which is spelled otherwise, though it has a built-in meaning too. */
void ncl_reader_doubt_defined (NclReader *self, const NclSyntax *use, const char *name);

/* `use` was taken in its built-in meaning. */
void ncl_reader_doubt_builtin (NclReader *self, const NclSyntax *use);

/* These return NCL_NO_EXPR on error. */
NclExpr ncl_reader_resolve (NclReader *self, const NclSyntax *formula, NclContext context);
NclExpr ncl_reader_resolve_definition (NclReader *self, NclStatement *definition);

gboolean ncl_reader_apply_events (NclReader *self);
void ncl_reader_apply_options (NclReader *self);
gboolean ncl_reader_apply_annotations (NclReader *self);
