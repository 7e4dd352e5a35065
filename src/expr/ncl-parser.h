/* Reads formulas. Precedence is XPPAUT's; where that would surprise a mathematician, the parser
 * asks for brackets. Errors carry the span at fault. */
#pragma once

#include "ncl-lexer.h"
#include "ncl-syntax.h"
#include "ncl-vocabulary.h"

/* Brackets and signs inside one another. */
#define NCL_MAX_NESTING 200
/* Operations in a chain, such as the terms of a sum. It bounds every recursion over formulas. */
#define NCL_MAX_DEPTH 2000
#define NCL_MAX_ARGUMENTS 20

/* Reads to the end of the lexer's text, which may close with punctuation. The tree spells out every
 * product and call, and its names are symbols (ncl-symbol.h). */
NclSyntax *ncl_parse_printed (NclLexer *lexer, NclVocabulary *words, GError **error);

/* The same where nothing is known of names: none is split, and any before a bracket is a call. */
NclSyntax *ncl_parse_formula (NclLexer *lexer, GError **error);

/* Reads one value of a list, stopping at a comma or at a name that follows a blank. */
NclSyntax *ncl_parse_item (NclLexer *lexer, GError **error);

/* Whether the lexer is at “mod m” or “(mod m)”, and not at a call of mod(a,b). */
gboolean ncl_parse_at_modulus (NclLexer lexer);

/* Sets the error for a token that cannot stand where the lexer is, and returns FALSE. */
gboolean ncl_parse_unexpected (const NclLexer *lexer, GError **error);
