/* Splits UTF-8 text into tokens, reading typographic signs and LaTeX as their ASCII counterparts.
 */
#pragma once

#include "ncl-error.h"
#include "ncl-op.h"

#define NCL_SIGN_FRACTION 0x215f /* \frac */
#define NCL_SIGN_OVER 0x203e
#define NCL_SIGN_ROOT 0x221a
#define NCL_SIGN_CUBE_ROOT 0x221b
#define NCL_SIGN_LEFT '(' /* the sign of a bar that \left has marked as an opening one */

typedef enum {
  NCL_TOKEN_END,
  NCL_TOKEN_NUMBER,
  NCL_TOKEN_NAME,
  NCL_TOKEN_OPERATOR,
  NCL_TOKEN_SUPERSCRIPT, /* ² or ⁻¹, with its value */
  NCL_TOKEN_SIGN,        /* any other character */
} NclTokenKind;

typedef struct {
  NclTokenKind kind;
  NclSpan span;
  gboolean spaced; /* blanks come before it */
  double value;
  NclOp op;
  gunichar sign;
} NclToken;

/* A plain value: copy it to look ahead. */
typedef struct {
  const char *text;
  guint end;
  guint consumed; /* where the previous token ended */
  NclToken token;
} NclLexer;

/* Reads the part `span` of `text`, which must outlive the lexer. */
NclLexer ncl_lexer_start (const char *text, NclSpan span);
void ncl_lexer_next (NclLexer *self);

gboolean ncl_lexer_at (const NclLexer *self, gunichar sign);
gboolean ncl_lexer_at_operator (const NclLexer *self, NclOp op);

/* Whether the token is this ASCII word, in any case. */
gboolean ncl_lexer_at_word (const NclLexer *self, const char *word);

/* 1 at an opening bracket of any shape, −1 at a closing one, and otherwise 0. */
int ncl_lexer_bracket (const NclLexer *self);

/* The name that the token is, without any LaTeX. Free with g_free(). */
char *ncl_lexer_name (const NclLexer *self);

/* Moves past the token if it is `sign`. */
gboolean ncl_lexer_take (NclLexer *self, gunichar sign);

/* A copy of part of the text. Free with g_free(). */
char *ncl_span_text (const char *text, NclSpan span);

/* The same, shortened to fit in a message. */
char *ncl_span_quote (const char *text, NclSpan span);
