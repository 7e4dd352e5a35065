#include "ncl-source-map.h"

#include <string.h>

typedef struct {
  NclSpan span, typed;
  gboolean is_copy;
} Piece;

NclSourceMap *
ncl_source_map_new (const char *typed)
{
  NclSourceMap *self = g_new (NclSourceMap, 1);

  *self = (NclSourceMap){ typed, g_string_new (NULL), g_array_new (FALSE, FALSE, sizeof (Piece)),
                          g_array_new (FALSE, FALSE, sizeof (Piece)),
                          g_array_new (FALSE, FALSE, sizeof (guint)) };
  for (guint at = 0; at == 0 || typed[at - 1] != '\0'; at++)
    if (at == 0 || typed[at - 1] == '\n')
      g_array_append_val (self->line_starts, at);
  return self;
}

void
ncl_source_map_free (NclSourceMap *self)
{
  g_string_free (self->text, TRUE);
  g_array_unref (self->pieces);
  g_array_unref (self->expansions);
  g_array_unref (self->line_starts);
  g_free (self);
}

void
ncl_source_map_append (NclSourceMap *self, NclSpan typed, const char *replacement)
{
  const guint start = (guint)self->text->len;

  if (replacement != NULL)
    g_string_append (self->text, replacement);
  else
    g_string_append_len (self->text, self->typed + typed.start, typed.end - typed.start);

  const Piece piece = { { start, (guint)self->text->len }, typed, replacement == NULL };
  if (piece.span.end > start)
    g_array_append_val (self->pieces, piece);
}

void
ncl_source_map_mark_expansion (NclSourceMap *self, guint start, NclSpan typed)
{
  const Piece whole = { { start, (guint)self->text->len }, typed, FALSE };

  g_array_append_val (self->expansions, whole);
}

/* How many elements start at or before `offset`. Each begins with its start, and they ascend. */
static guint
count_up_to (GArray *array, guint offset)
{
  const gsize size = g_array_get_element_size (array);
  guint lo = 0, hi = array->len;

  while (lo < hi) {
    const guint middle = (lo + hi) / 2;
    guint start = 0;

    memcpy (&start, array->data + middle * size, sizeof start);
    if (start <= offset)
      lo = middle + 1;
    else
      hi = middle;
  }
  return lo;
}

/* The typed text of one byte. The text's end is the typed text's end. */
static NclSpan
origin (const NclSourceMap *self, guint offset)
{
  if (self->pieces->len == 0)
    return (NclSpan){ 0, 0 };

  const Piece *piece = &g_array_index (self->pieces, Piece, count_up_to (self->pieces, offset) - 1);
  const guint at = piece->typed.start + offset - piece->span.start;
  if (offset >= piece->span.end)
    return (NclSpan){ piece->typed.end, piece->typed.end };
  return piece->is_copy ? (NclSpan){ at, at + 1 } : piece->typed;
}

NclSpan
ncl_source_map_span (const NclSourceMap *self, NclSpan span)
{
  const guint start = origin (self, span.start).start;
  const guint end = span.end > span.start ? origin (self, span.end - 1).end : start;

  return (NclSpan){ start, MAX (start, end) };
}

guint
ncl_source_map_line (const NclSourceMap *self, guint offset)
{
  return count_up_to (self->line_starts, origin (self, offset).start);
}

void
ncl_source_map_locate (const NclSourceMap *self, GError *error)
{
  NclErrorPlace *place = ncl_error_place (error);

  if (place != NULL && place->known) {
    const NclSpan typed = ncl_source_map_span (self, place->span);

    /* A member such as x[j+1] is no name that could be made a parameter. */
    place->unknown_name &= memchr (self->typed + typed.start, '[', typed.end - typed.start) == NULL;
    place->span = typed;
  }
  ncl_error_locate (error, self->typed);
}

void
ncl_source_map_copy (const NclSourceMap *self, NclSpan span, GString *out)
{
  const guint before = count_up_to (self->expansions, span.start);
  guint at = span.start;

  for (guint i = MAX (before, 1) - 1; i < self->expansions->len; i++) {
    const Piece *whole = &g_array_index (self->expansions, Piece, i);

    if (whole->span.end > span.end)
      break;
    if (whole->span.start < at)
      continue;
    g_string_append_len (out, self->text->str + at, whole->span.start - at);
    g_string_append_len (out, self->typed + whole->typed.start,
                         whole->typed.end - whole->typed.start);
    at = whole->span.end;
  }
  g_string_append_len (out, self->text->str + at, span.end - at);
}
