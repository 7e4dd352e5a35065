/* In print, a line x_0 = 0.1 that nothing uses is the start of x, unless x has another. */
#include "ncl-name.h"
#include "ncl-reader-private.h"
#include "ncl-spec.h"

#include <string.h>

/* The same for x0, x_0 and x₀, as a part of any run. Free with g_free(). */
static char *
flatten (const char *name)
{
  g_autofree char *folded = ncl_name_fold (name);
  GString *flat = g_string_new (NULL);

  for (const char *p = folded; *p != '\0'; p = g_utf8_next_char (p)) {
    const gunichar letter = g_utf8_get_char (p);

    if (ncl_name_of_greek (letter) != NULL)
      g_string_append (flat, ncl_name_of_greek (letter));
    else if (letter != '_')
      g_string_append_unichar (flat, letter);
  }
  return g_string_free (flat, FALSE);
}

static void
add_names (const char *code, NclSpan span, GString *names)
{
  for (NclLexer lexer = ncl_lexer_start (code, span); lexer.token.kind != NCL_TOKEN_END;
       ncl_lexer_next (&lexer))
    if (lexer.token.kind == NCL_TOKEN_NAME) {
      g_autofree char *name = ncl_lexer_name (&lexer), *flat = flatten (name);

      g_string_append_printf (names, "%s ", flat);
    }
}

/* Every name that the statements use, flattened. */
static GString *
list_uses (const NclReader *self)
{
  GString *uses = g_string_new (NULL);

  for (guint i = 0; i < self->statements->len; i++) {
    const NclStatement *statement = self->statements->pdata[i];

    add_names (self->code,
               statement->kind >= NCL_STATEMENT_OPTIONS ? statement->span : statement->left, uses);
    add_names (self->code, statement->right, uses);
  }
  return uses;
}

/* Whether a statement is such as x_0 = 0.1. Then `stem` gets the x, which the caller frees. */
static gboolean
is_number_at_zero (const NclReader *self, const NclStatement *statement, char **stem)
{
  g_autofree char *subscript = NULL, *text = NULL;
  double value = 0;

  if (statement->kind != NCL_STATEMENT_QUANTITY || statement->is_derived)
    return FALSE;
  ncl_name_split (statement->name, stem, &subscript);
  text = ncl_span_text (self->code, statement->right);
  return g_str_equal (subscript, "0") && ncl_spec_number (text, &value, NULL);
}

void
ncl_reader_settle_idle_starts (NclReader *self)
{
  g_autoptr (GHashTable) unstarted = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GString) uses = NULL;

  for (guint i = 0; i < self->statements->len; i++) {
    NclStatement *statement = self->statements->pdata[i];

    if (statement->kind == NCL_STATEMENT_VARIABLE)
      g_hash_table_insert (unstarted, ncl_name_look (statement->name), statement->name);
  }
  for (guint i = 0; i < self->statements->len; i++) {
    const NclStatement *statement = self->statements->pdata[i];
    g_autofree char *look =
        statement->kind == NCL_STATEMENT_INITIAL ? ncl_name_look (statement->name) : NULL;

    if (look != NULL && statement->order == 0)
      g_hash_table_remove (unstarted, look);
  }
  for (guint i = 0; i < self->statements->len; i++) {
    NclStatement *statement = self->statements->pdata[i];
    g_autofree char *stem = NULL;

    if (!is_number_at_zero (self, statement, &stem))
      continue;

    g_autofree char *look = ncl_name_look (stem), *flat = flatten (statement->name);
    const char *variable = g_hash_table_lookup (unstarted, look);
    if (variable == NULL)
      continue;
    uses = uses != NULL ? uses : list_uses (self);
    g_hash_table_remove (unstarted, look);
    if (strstr (uses->str, flat) != NULL)
      continue;
    g_free (statement->name);
    statement->name = g_strdup (variable);
    statement->kind = NCL_STATEMENT_INITIAL;
  }
}
