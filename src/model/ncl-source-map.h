/* The text that the reader reads, with a map back to the text that the user typed. */
#pragma once

#include "ncl-error.h"

typedef struct {
  const char *typed;
  GString *text;
  GArray *pieces;      /* where each stretch of `text` comes from */
  GArray *expansions;  /* the arrays, as they stand in both texts */
  GArray *line_starts; /* in `typed` */
} NclSourceMap;

/* Starts with an empty text. `typed` must outlive the source. */
NclSourceMap *ncl_source_map_new (const char *typed);
void ncl_source_map_free (NclSourceMap *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclSourceMap, ncl_source_map_free)

/* Adds a part of the typed text, or `replacement` in its stead unless that is NULL. */
void ncl_source_map_append (NclSourceMap *self, NclSpan typed, const char *replacement);

/* Says that the text from `start` to its present end stands for `typed` as a whole. */
void ncl_source_map_mark_expansion (NclSourceMap *self, guint start, NclSpan typed);

/* The typed text that a span of the text comes from, and the typed line, from 1, of an offset. */
NclSpan ncl_source_map_span (const NclSourceMap *self, NclSpan span);
guint ncl_source_map_line (const NclSourceMap *self, guint offset);

/* Moves an error's place from the text to the typed text, and locates it there. */
void ncl_source_map_locate (const NclSourceMap *self, GError *error);

/* Appends a span of the text as it was typed. An expansion that it cuts stays written out. */
void ncl_source_map_copy (const NclSourceMap *self, NclSpan span, GString *out);
