/* Symbols are names with what marks a derivative or a step, in one spelling however they were
 * printed: x'' for a second derivative, and x_{n+1} for a step. */
#pragma once

#include "ncl-lexer.h"

/* The letters that may count the steps of a map. */
#define NCL_INDEX_LETTERS "ntkijm"

/* Both move past a symbol and return it, or return NULL. Free with g_free(). The first reads dx/dt
 * and its kin. The second reads a name with its primes, or with an index as in x[k+1]. */
char *ncl_symbol_take_leibniz (NclLexer *lexer);
char *ncl_symbol_take (NclLexer *lexer);

/* A derivative such as dy/dx, with respect to any name. */
typedef struct {
  char *variable, *letter;
  NclSpan below; /* of the dx */
} NclLeibniz;

gboolean ncl_symbol_take_any_leibniz (NclLexer *lexer, NclLeibniz *found);
void ncl_leibniz_clear (NclLeibniz *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (NclLeibniz, ncl_leibniz_clear)

/* Moves past an index such as (n+1), whose brackets are the two characters of `brackets`. */
gboolean ncl_symbol_take_index (NclLexer *lexer, const char *brackets, char *letter, int *offset);

/* x'' for x and 2. Free with g_free(). */
char *ncl_symbol_derivative (const char *name, guint order);

/* How many primes a symbol has, or failing those how many dots on its first letter. `stem` gets the
 * rest. Free it with g_free(). */
guint ncl_symbol_order (const char *symbol, char **stem);

/* The x of x_n, x_{n−1} or xₙ₊₁, or NULL. Free with g_free(). An index that is only a number, as in
 * x_0, has the letter '\0'. */
char *ncl_symbol_step (const char *symbol, char *letter, int *offset);

/* Where the first letter of a symbol ends, with its accents, subscript and primes. */
const char *ncl_symbol_next_letter (const char *symbol);
