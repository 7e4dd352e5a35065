#include "ncl-vocabulary.h"

#include "ncl-functions.h"

#include <string.h>

/* In bytes. Splitting takes quadratic time, and no book runs more than this together. */
#define MAX_RUN 40
/* That of “heaviside”. Longer pieces need not be looked up. */
#define MAX_FUNCTION_NAME 9

NclWordKind
ncl_vocabulary_classify (const NclVocabulary *self, const char *symbol, gboolean exactly)
{
  return self != NULL ? self->classify (self, symbol, exactly) : NCL_WORD_UNKNOWN;
}

gboolean
ncl_is_builtin_function (const char *name)
{
  NclOp op = NCL_OP_CONST;

  return ncl_op_find_function (name, &op) || ncl_function_is_composed (name);
}

gboolean
ncl_is_piece_function (const char *name)
{
  NclOp op = NCL_OP_CONST;

  return strlen (name) <= MAX_FUNCTION_NAME
         && name[strspn (name, G_CSET_a_2_z G_CSET_DIGITS "_")] == '\0'
         && (ncl_op_find_function (name, &op) ? ncl_op_arity (op) == 1
                                              : ncl_function_is_composed (name));
}

static gboolean
is_piece (const NclVocabulary *self, const char *piece, gboolean is_last, gboolean raised)
{
  const NclWordKind kind = ncl_vocabulary_classify (self, piece, TRUE);

  if (kind != NCL_WORD_UNKNOWN)
    return kind != NCL_WORD_FUNCTION || is_last;
  return (is_last && raised && (g_str_equal (piece, "e") || g_str_equal (piece, "𝑒")))
         || ncl_is_piece_function (piece);
}

/* Where the piece from each place ends, for each way of going on from there. */
typedef struct {
  guint count;
  struct {
    guint end, way;
  } ways[2];
} Onward;

guint
ncl_vocabulary_split (const NclVocabulary *self, const char *symbol, gboolean raised, GStrv ways[2])
{
  const gsize length = strlen (symbol);
  Onward from[MAX_RUN + 1] = { { 0 } };
  char piece[MAX_RUN + 1];

  ways[0] = ways[1] = NULL;
  if (self == NULL || length == 0 || length > MAX_RUN)
    return 0;
  from[length].count = 1;
  for (gsize start = length; start-- > 0;) {
    const gboolean is_inside_letter = (symbol[start] & 0xc0) == 0x80;

    for (guint end = (guint)start + 1; end <= length && !is_inside_letter; end++) {
      if (from[end].count == 0)
        continue;
      g_strlcpy (piece, symbol + start, end - start + 1);
      if (!is_piece (self, piece, end == length, raised))
        continue;
      for (guint way = 0; way < from[end].count && from[start].count < 2; way++) {
        from[start].ways[from[start].count].end = end;
        from[start].ways[from[start].count++].way = way;
      }
    }
  }
  for (guint k = 0; k < from[0].count; k++) {
    g_autoptr (GStrvBuilder) pieces = g_strv_builder_new ();

    for (guint at = 0, way = k; at < length;) {
      const guint end = from[at].ways[way].end;

      g_strlcpy (piece, symbol + at, end - at + 1);
      g_strv_builder_add (pieces, piece);
      way = from[at].ways[way].way;
      at = end;
    }
    ways[k] = g_strv_builder_end (pieces);
  }
  return from[0].count;
}
