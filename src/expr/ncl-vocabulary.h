/* What the parser must know of names to read a formula as it is printed: whether f(x) is a call or
 * a product, and what βSI is made of. */
#pragma once

#include "ncl-error.h"

typedef enum {
  NCL_WORD_UNKNOWN,
  NCL_WORD_VALUE,
  NCL_WORD_VARIABLE, /* a value that may be given a time, as in x(t) */
  NCL_WORD_FUNCTION,
} NclWordKind;

typedef struct NclVocabulary NclVocabulary;

struct NclVocabulary {
  /* What a symbol is defined as, in any case unless `exactly`. Built-in functions are left out. */
  NclWordKind (*classify) (const NclVocabulary *self, const char *symbol, gboolean exactly);
  /* What XPPAUT's format can read is read its way: x|x|−1 has two “or” signs, and Acos is acos. */
  gboolean is_plain;
  /* Set by the parser: where an “or” looked like the bar of an absolute value, if `end` is not 0.
   */
  NclSpan doubtful_bar;
  /* Set by the parser: the “mod m” after the whole formula, if `end` is not 0. */
  NclSpan modulus;
  /* Set by the parser: a formula used notation that XPPAUT's format lacks. */
  gboolean met_print;
};

/* `self` may be NULL, and then defines nothing. */
NclWordKind ncl_vocabulary_classify (const NclVocabulary *self, const char *symbol,
                                     gboolean exactly);

gboolean ncl_is_builtin_function (const char *name);

/* The same, but as it must be within a run of names: in lower case, and with one argument. So
 * Vmax is no product. */
gboolean ncl_is_piece_function (const char *name);

/* Counts the ways, up to two, in which a symbol is a run of known ones, and gives each as an array
 * that the caller frees. It may end in a function, and if `raised` in Euler's e. */
guint ncl_vocabulary_split (const NclVocabulary *self, const char *symbol, gboolean raised,
                            GStrv ways[2]);
