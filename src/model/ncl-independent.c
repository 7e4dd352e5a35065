#include "ncl-independent.h"

#include "ncl-name.h"
#include "ncl-symbol.h"

#include <string.h>

typedef struct {
  char *code;
  char *letter;
  GHashTable *dependents; /* the names that have a derivative */
  gboolean is_mixed, has_equation;
} Recast;

static void
overwrite (Recast *self, NclSpan span, const char *text)
{
  memset (self->code + span.start, ' ', span.end - span.start);
  for (guint i = 0; text[i] != '\0'; i++)
    self->code[span.start + i] = text[i];
}

static gboolean
is_one_letter (const char *name)
{
  return *ncl_symbol_next_letter (name) == '\0' || ncl_name_to_greek (name) != NULL;
}

static void
recast_derivatives (Recast *self, NclLexer lexer)
{
  for (gboolean is_left = TRUE; lexer.token.kind != NCL_TOKEN_END;) {
    g_auto (NclLeibniz) found = { 0 };

    if (ncl_symbol_take_any_leibniz (&lexer, &found) && is_one_letter (found.letter)) {
      if (self->letter == NULL)
        self->letter = g_strdup (found.letter);
      self->is_mixed |= !ncl_names_look_alike (found.letter, self->letter);
      self->has_equation |= is_left;
      g_hash_table_add (self->dependents, g_steal_pointer (&found.variable));
      overwrite (self, found.below, "dt");
    } else {
      is_left &= !ncl_lexer_at (&lexer, '=');
      ncl_lexer_next (&lexer);
    }
  }
}

/* Whether a name is a dependent variable, or a run such as xy or dy that ends in one. */
static gboolean
ends_in_dependent (const Recast *self, const char *name)
{
  return g_hash_table_contains (self->dependents, name)
         || (name[0] != '\0' && g_hash_table_contains (self->dependents, g_utf8_next_char (name)));
}

static void
recast_arguments (Recast *self, NclLexer lexer)
{
  for (gboolean may_follow = FALSE; lexer.token.kind != NCL_TOKEN_END; ncl_lexer_next (&lexer)) {
    g_autofree char *name = lexer.token.kind == NCL_TOKEN_NAME ? ncl_lexer_name (&lexer) : NULL;
    NclLexer inside = lexer;

    if (may_follow && ncl_lexer_take (&inside, '(') && inside.token.kind == NCL_TOKEN_NAME) {
      g_autofree char *argument = ncl_lexer_name (&inside);
      const NclSpan span = inside.token.span;

      ncl_lexer_next (&inside);
      if (ncl_lexer_at (&inside, ')') && ncl_names_look_alike (argument, self->letter))
        overwrite (self, span, "t");
    }
    may_follow = name != NULL ? ends_in_dependent (self, name) : ncl_lexer_at (&lexer, '\'');
  }
}

static void
for_each_line (Recast *self, const char *text, void (*recast) (Recast *, NclLexer))
{
  for (guint at = 0; text[at] != '\0';) {
    at += (guint)strspn (text + at, " \t\n");
    if (text[at] != '"')
      recast (self,
              ncl_lexer_start (text, (NclSpan){ at, at + (guint)strcspn (text + at, "#%\n") }));
    at += (guint)strcspn (text + at, "\n");
  }
}

char *
ncl_independent_recast (const char *text, char **letter)
{
  g_autoptr (GHashTable) dependents = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  Recast self = { .code = g_strdup (text), .dependents = dependents };

  for_each_line (&self, text, recast_derivatives);
  if (!self.has_equation || self.is_mixed || g_ascii_strcasecmp (self.letter, "t") == 0) {
    g_free (self.code);
    g_free (self.letter);
    return NULL;
  }
  for_each_line (&self, text, recast_arguments);
  *letter = self.letter;
  return self.code;
}
