#include "ncl-rewrite.h"

#include "ncl-number.h"
#include "ncl-reader-private.h"

#include <math.h>
#include <string.h>

typedef struct {
  const NclModel *model;
  const double *parameters;
  const NclSourceMap *source;
  const char *code; /* its text with its comments blanked */
  GString *out;
  guint copied; /* how much of the text `out` stands for */
} Rewriter;

/* The spans must come in the order of the text. */
static void
replace (Rewriter *self, NclSpan span, const char *before, double value)
{
  ncl_source_map_copy (self->source, (NclSpan){ self->copied, span.start }, self->out);
  g_string_append_printf (self->out, "%s%s", before, ncl_number_exact (value).text);
  self->copied = span.end;
}

static gboolean
has_moved (const Rewriter *self, int parameter)
{
  return parameter >= 0 && self->parameters[parameter] != self->model->parameters[parameter].value;
}

/* Whether a formula uses a parameter that has moved. `seen` marks the definitions looked into. */
static gboolean
uses_moved (const Rewriter *self, const NclSyntax *node, GHashTable *seen)
{
  const GArray *definitions = self->model->definitions;

  for (guint i = 0; i < node->n_args; i++)
    if (uses_moved (self, node->args[i], seen))
      return TRUE;
  for (guint k = 0; k < definitions->len && node->name != NULL; k++) {
    const NclDefinition *definition = &g_array_index (definitions, NclDefinition, k);

    if (g_ascii_strcasecmp (definition->left->name, node->name) == 0
        && g_hash_table_add (seen, definition->right) && uses_moved (self, definition->right, seen))
      return TRUE;
  }
  return node->name != NULL && has_moved (self, ncl_model_find_parameter (self->model, node->name));
}

static void
rewrite_parameter (Rewriter *self, const NclStatement *statement)
{
  const int index = ncl_model_find_parameter (self->model, statement->name);
  const double value = self->parameters[index];
  g_autoptr (GHashTable) seen = g_hash_table_new (NULL, NULL);

  if (!isfinite (value)
      || (!has_moved (self, index) && !uses_moved (self, statement->formula, seen)))
    return;
  if (statement->right.end == 0)
    replace (self, (NclSpan){ statement->span.end, statement->span.end }, "=", value);
  else
    replace (self, statement->right, "", value);
}

/* Returns whether the line of options has a step. */
static gboolean
rewrite_step (Rewriter *self, NclSpan options, double dt)
{
  g_autoptr (GRegex) step = g_regex_new ("(?<![^\\s,;@])dt\\s*=\\s*([^\\s,;]+)", G_REGEX_CASELESS,
                                         G_REGEX_MATCH_DEFAULT, NULL);
  g_autoptr (GMatchInfo) match = NULL;
  const gboolean found = g_regex_match_full (step, self->code, options.end, (int)options.start,
                                             G_REGEX_MATCH_DEFAULT, &match, NULL);

  for (int start = 0, end = 0; g_match_info_matches (match); g_match_info_next (match, NULL)) {
    g_match_info_fetch_pos (match, 1, &start, &end);
    replace (self, (NclSpan){ (guint)start, (guint)end }, "", dt);
  }
  return found;
}

char *
ncl_model_text_with (const NclModel *self, const double *parameters, double dt)
{
  g_autoptr (NclSourceMap) source = ncl_arrays_expand (self->text, NULL);
  g_auto (NclReader) reader = { 0 };

  ncl_reader_read (&reader, source, NULL);

  const GPtrArray *statements = reader.statements;
  const char *code = reader.code;
  Rewriter rewriter = { self, parameters, source, code, g_string_new (NULL), 0 };
  gboolean has_step = FALSE;
  guint last = 0;

  for (guint i = 0; i < statements->len; i++) {
    const NclStatement *statement = statements->pdata[i];

    if (ncl_statement_is_parameter (statement))
      rewrite_parameter (&rewriter, statement);
    else if (statement->kind == NCL_STATEMENT_OPTIONS && !isnan (dt))
      has_step |= rewrite_step (&rewriter, statement->span, dt);
    if (statement->kind <= NCL_STATEMENT_OPTIONS)
      last = statement->span.end;
  }
  if (!isnan (dt) && !has_step) {
    const guint end = last + (guint)strcspn (code + last, "\n");

    replace (&rewriter, (NclSpan){ end, end }, "\n@ dt=", dt);
  }
  ncl_source_map_copy (source, (NclSpan){ rewriter.copied, (guint)source->text->len },
                       rewriter.out);
  return g_string_free (rewriter.out, FALSE);
}
