/* Splits a model's text into comments and statements. */
#include "ncl-latex-rows.h"
#include "ncl-reader-private.h"

#include <glib/gi18n.h>
#include <string.h>

/* Blanks the comment and joins continued lines. Returns the end of the joined line. */
static guint
join_line (char *code, guint at)
{
  for (;;) {
    at += (guint)strcspn (code + at, "#\\\n");
    /* Cutting the line at a LaTeX command would silently drop part of a formula. */
    if (code[at] == '\\' && g_ascii_isalpha (code[at + 1])) {
      at++;
      continue;
    }

    const gboolean continued = code[at] == '\\';
    const guint rest = (guint)strcspn (code + at, "\n");
    memset (code + at, ' ', rest);
    at += rest;
    if (!continued || code[at] == '\0')
      return at;
    code[at] = ' ';
  }
}

/* "#include" and one word; with more words it is prose. */
static gboolean
is_include (const NclReader *self, NclSpan line)
{
  g_autofree char *text = g_strchomp (ncl_span_text (self->code, line));
  const gsize length = strlen ("#include ");

  return g_str_has_prefix (text, "#include ") && strpbrk (g_strchug (text + length), " \t") == NULL;
}

/* Returns the end of a comment. As in XPPAUT, one that ends in a backslash takes in the next line,
 * which is how a continued statement is commented out. */
static guint
find_comment_end (NclReader *self, guint at)
{
  const char *code = self->code;
  const gboolean may_continue = code[at] != '"' && code[at + 1] != ':';

  for (;;) {
    const guint end = at + (guint)strcspn (code + at, "\n");
    guint last = end;

    while (last > at && g_ascii_isspace (code[last - 1]))
      last--;
    if (!may_continue || code[end] == '\0' || last == at || code[last - 1] != '\\')
      return end;
    at = end + 1 + (guint)strspn (code + end + 1, " \t");
    if (strchr ("#%\n", code[at]) != NULL)
      return end;
    ncl_reader_warn (self, ncl_source_map_line (self->source, at),
                     _ ("skipped this line, because the comment before it ends in a backslash"));
  }
}

static gboolean
read_comment (NclReader *self, NclSpan line)
{
  const char *text = self->code + line.start;

  if (is_include (self, line))
    return ncl_fail_at (self->error, line,
                        _ ("“#include” is not supported; paste the other file in"));
  if (text[0] == '"')
    ncl_reader_add (self, NCL_STATEMENT_NOTE, (NclSpan){ line.start + 1, line.end });
  else if (text[0] == '#' && text[1] == ':')
    ncl_reader_add (self, NCL_STATEMENT_ANNOTATION, (NclSpan){ line.start + 2, line.end });
  return TRUE;
}

/* A line of LaTeX may have several rows, and a row several statements. */
static gboolean
read_statements (NclReader *self, NclSpan line, gboolean is_latex, gboolean *done)
{
  for (NclSpan row = line; row.start < line.end && !*done; row.start = row.end + 1) {
    const char *end =
        is_latex ? memchr (self->code + row.start, NCL_ROW_END, line.end - row.start) : NULL;

    row.end = end != NULL ? (guint)(end - self->code) : line.end;
    do {
      self->resume = 0;
      if (!ncl_reader_read_statement (self, row, done) || !ncl_reader_check_count (self, row))
        return FALSE;
      row.start = self->resume;
    } while (self->resume > 0);
  }
  return TRUE;
}

gboolean
ncl_reader_collect (NclReader *self)
{
  gboolean done = FALSE;

  for (guint at = 0; self->code[at] != '\0' && !done;) {
    const guint start = at + (guint)strspn (self->code + at, " \t");
    const gboolean is_comment =
        self->code[start] != '\0' && strchr ("#%\"", self->code[start]) != NULL;
    const gboolean is_latex =
        !is_comment && !self->is_plain && ncl_latex_is_line (self->code + start);
    const NclSpan line = { start, is_comment ? find_comment_end (self, start)
                                  : is_latex ? ncl_latex_clear_layout (self->code, start)
                                             : join_line (self->code, start) };

    self->line = ncl_source_map_line (self->source, start);
    if (!(is_comment ? read_comment (self, line) : read_statements (self, line, is_latex, &done))
        || !ncl_reader_check_count (self, line))
      return FALSE;
    at = line.end + (self->code[line.end] != '\0' ? 1 : 0);
  }
  return TRUE;
}
