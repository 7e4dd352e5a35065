/* What the stages of reading a model share. Statements are collected first, because a name may be
 * used before its definition; then formulas are parsed and resolved; then options and annotations
 * apply. */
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

typedef struct NclStatement NclStatement;

struct NclStatement {
  NclStatementKind kind;
  NclSpan span; /* of the name, or of the text */
  NclSpan left; /* of an equation's left side, if `end` is not 0: it has more than the derivative */
  NclSpan right; /* of the formula, with its sign and its brackets */
  guint line;
  char *name;
  GPtrArray *arguments; /* a function's argument names */
  NclSyntax *formula;
  NclExpr value; /* NCL_NO_EXPR until resolved */
  gboolean resolving;
  gboolean used;       /* by some formula */
  gboolean is_derived; /* a quantity that was written with “!” */
  gboolean is_bare;    /* a parameter that was written as a quantity */
  gboolean may_be_run; /* the name may begin with a factor, as in mx'' */
  int order;           /* of the derivative, or the step, that an equation or a start gives */
  char index;          /* the letter that counts the steps of a map's equation */
  GPtrArray *kin;      /* of a variable: the statements that stand for its derivatives or steps */
  NclStatement *base;  /* of those: the variable */
};

static inline gboolean
ncl_statement_is_parameter (const NclStatement *self)
{
  return self->kind == NCL_STATEMENT_PARAMETER || self->kind == NCL_STATEMENT_CONSTANT;
}

typedef struct {
  NclModel *model;
  const NclSourceMap *source; /* spans refer to its text, in which arrays are written out */
  char *code; /* that text, byte for byte, with comments and continuation marks blanked */
  guint line; /* as it was typed */
  GPtrArray *statements;
  GHashTable *names;        /* to the defining statement */
  GHashTable *folded_names; /* by ncl_name_fold(); to NULL where two names fold alike */
  GHashTable *looks;        /* the same by ncl_name_look() */
  GHashTable *spellings;    /* the names in formulas, as they are written */
  gboolean has_lone_e;      /* some formula has an e that is not raised to a power */
  GPtrArray *variables;     /* their statements, with those made from derivatives and steps */
  guint n_variables;
  gboolean is_complete; /* no more variables can be made */
  gboolean is_plain;    /* lines are told apart as XPPAUT's format has them */
  gboolean met_print;   /* the text uses notation that the format lacks */
  char indices[8];      /* the letters that count a map's steps */
  int shift;            /* how far to move equations that give step n, not n+1 */
  NclSpan modulus;      /* the “mod m” that closed the last formula, if `end` is not 0 */
  guint resume;         /* where the next statement on the line starts, or 0 */
  guint work, depth;
  GError **error;
} NclReader;

/* Which extra names a formula may use. */
typedef enum { NCL_CONTEXT_EQUATION, NCL_CONTEXT_EXACT, NCL_CONTEXT_SCHEME } NclContext;

NclModel *ncl_model_new_empty (const char *text);

/* Reads a text's model, or returns NULL. The reader then holds its statements, and must be cleared.
 */
NclModel *ncl_reader_read (NclReader *self, const NclSourceMap *source, GError **error);
void ncl_reader_clear (NclReader *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (NclReader, ncl_reader_clear)

gboolean ncl_reader_collect (NclReader *self);

/* The derivative or the step that a printed equation gives. */
typedef struct {
  char *name;
  int order;
  char index;
  gboolean may_be_run;
  NclSpan span, left;
  guint right_start;
} NclHead;

gboolean ncl_head_find (const char *code, NclSpan line, gboolean may_be_on_right, NclHead *head);
void ncl_head_clear (NclHead *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (NclHead, ncl_head_clear)

/* Decides what the collected statements are about, where one line alone does not tell. */
void ncl_reader_settle_heads (NclReader *self);
void ncl_reader_settle_idle_starts (NclReader *self);

/* Makes the names for a variable's derivatives or steps, and finds one of them, or NULL. */
gboolean ncl_reader_declare_orders (NclReader *self, NclStatement *variable);
NclStatement *ncl_statement_kin (NclStatement *variable, int order);

/* Its name. An earlier step is made when it is first used. Returns NULL on error. */
const char *ncl_reader_name_order (NclReader *self, NclStatement *variable, int order, NclSpan use);

/* Fills in `variables`, each with an equation of first order. */
gboolean ncl_reader_reduce_orders (NclReader *self);

/* How a variable is shown: x_dot as ẋ, and θ_dot as θ′. Free with g_free(). */
char *ncl_reader_label (const NclReader *self, const NclStatement *variable);

/* The names that a formula may use. */
typedef struct {
  NclVocabulary base;
  NclReader *reader;
  const GPtrArray *arguments;
  NclContext context;
} NclWords;

NclWords ncl_reader_words (NclReader *self, const GPtrArray *arguments, NclContext context);
gboolean ncl_is_builtin_value (const char *name, NclContext context, gboolean exactly);

gboolean ncl_reader_read_formulas (NclReader *self);
NclSyntax *ncl_reader_parse (NclReader *self, NclSpan span, NclContext context);

/* Moves past a name or a derivative, and spells it as it is defined; or returns NULL. Free with
 * g_free(). */
char *ncl_reader_take_name (NclReader *self, NclLexer *lexer);

/* The parameters that would define `unknown` and every other such name. Free with g_strfreev(). */
GStrv ncl_reader_propose_parameters (NclReader *self, const NclSyntax *unknown);

/* Reads a line that is no comment, and sets `done` if it ends the model. */
gboolean ncl_reader_read_statement (NclReader *self, NclSpan line, gboolean *done);
NclStatement *ncl_reader_add (NclReader *self, NclStatementKind kind, NclSpan span);
gboolean ncl_reader_check_count (NclReader *self, NclSpan span);
void ncl_statement_free (NclStatement *self);
void ncl_reader_warn (NclReader *self, guint line, const char *format, ...) G_GNUC_PRINTF (3, 4);

/* The statement that defines a name, or NULL. */
NclStatement *ncl_reader_find (const NclReader *self, const char *name);

/* The same, or failing that the one whose name is shown alike, as alpha and α are. */
NclStatement *ncl_reader_find_alike (const NclReader *self, const char *name, gboolean exactly);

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
gboolean ncl_reader_asks_for_map (const NclReader *self);
void ncl_reader_apply_options (NclReader *self);
gboolean ncl_reader_apply_annotations (NclReader *self);
