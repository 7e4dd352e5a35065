/* What the parts of the parser share: ncl-parser.c joins operands, ncl-operands.c reads them, and
 * ncl-modulus.c reads a closing “mod m”. */
#pragma once

#include "ncl-parser.h"

typedef struct {
  NclLexer *lexer;
  NclVocabulary *words;
  guint nesting;
  gboolean in_list, in_bars; /* and outside all brackets */
  /* The names that the token is a run of. The lexer moves to `beyond` when the last is taken. */
  GStrv pieces;
  guint next_piece;
  NclLexer beyond;
  GError **error;
} NclParser;

/* Each returns NULL with the error set. */
NclSyntax *ncl_parser_sum (NclParser *self);
NclSyntax *ncl_parser_product (NclParser *self);
NclSyntax *ncl_parser_factor (NclParser *self);
NclSyntax *ncl_parser_exponent (NclParser *self);
NclSyntax *ncl_parser_operand (NclParser *self);

/* Takes over `a` and `b`. A NULL operand means that an error is already set. */
NclSyntax *ncl_parser_combine (NclParser *self, NclOp op, NclSyntax *a, NclSyntax *b);

/* Whether another factor follows without a sign. `before` is the one just read. */
gboolean ncl_parser_at_factor (NclParser *self, const NclSyntax *before);

/* Whether “mod m” follows. The second reads it, and takes over the formula that it applies to. */
gboolean ncl_parser_at_modulus (const NclParser *self);
NclSyntax *ncl_parser_modulus (NclParser *self, NclSyntax *formula);

gboolean ncl_parser_at_power (const NclLexer *lexer);
gboolean ncl_parser_at_bar (const NclLexer *lexer);
void ncl_parser_note_print (NclParser *self);

/* Fails if the lexer is at the comma of something like 0,5. */
gboolean ncl_parser_check_comma (const NclLexer *lexer, GError **error);

/* Refuses the text from `start` to the end of the next factor, which may or may not belong to the
 * part that begins at `inner`. */
void ncl_parser_refuse_reach (NclParser *self, guint start, guint inner);

/* Refuses `span`, and offers each reading in its place. */
void ncl_parser_refuse_readings (NclParser *self, NclSpan span, const char *one, const char *other);
