#include "ncl-latex-names.h"

#include "ncl-latex-letters.h"
#include "ncl-name.h"

/* A name's rank is its place, from 1, among those that look like it. */
struct NclLatexNames {
  GHashTable *last_ranks;   /* by look_of() */
  GHashTable *ranks;        /* by spelling */
  GHashTable *folded_ranks; /* by ncl_name_fold() */
};

static guint
look_up (GHashTable *table, const char *key)
{
  return GPOINTER_TO_UINT (g_hash_table_lookup (table, key));
}

static void
append_ranked (GString *out, const char *latex, guint rank)
{
  if (rank > 1)
    g_string_append_printf (out, "\\overset{(%u)}{%s}", rank, latex);
  else
    g_string_append (out, latex);
}

static char *
spell_name (const char *name, guint rank, guint index_rank)
{
  g_autofree char *base = NULL, *subscript = NULL;
  g_autoptr (GString) letters = g_string_new (NULL), below = g_string_new (NULL);
  GString *out = g_string_new (NULL);

  ncl_name_split (name, &base, &subscript);

  /* Greek is left to mathematics, so that the Δ of Δt stays upright. */
  if (ncl_latex_append_letters (letters, base) > 1
      && g_unichar_get_script (g_utf8_get_char (base)) != G_UNICODE_SCRIPT_GREEK
      && g_unichar_isalpha (g_utf8_get_char (base)))
    g_string_append_c (g_string_prepend (letters, "\\mathit{"), '}');
  append_ranked (out, letters->str, rank);
  if (ncl_latex_append_letters (below, subscript) > 0) {
    append_ranked (g_string_append (out, "_{"), below->str, index_rank);
    g_string_append_c (out, '}');
  }
  return g_string_free (out, FALSE);
}

/* What a reader sees of a name: its letters, whatever their font. */
static char *
look_of (const char *name)
{
  g_autofree char *base = NULL, *subscript = NULL;
  GString *look = g_string_new (NULL);

  ncl_name_split (name, &base, &subscript);
  ncl_latex_append_letters (look, base);
  ncl_latex_append_letters (g_string_append_c (look, '\n'), subscript);
  return g_string_free (look, FALSE);
}

/* A spelling that was not declared stands for the name that folds like it, as in a model. */
static guint
rank_of (NclLatexNames *self, const char *stem, gboolean is_declared)
{
  g_autofree char *folded = ncl_name_fold (g_str_equal (stem, "π") ? "pi" : stem);
  guint rank = look_up (self->ranks, stem);

  if (rank == 0 && !is_declared)
    rank = look_up (self->folded_ranks, folded);
  if (rank == 0) {
    char *look = look_of (stem);

    rank = look_up (self->last_ranks, look) + 1;
    g_hash_table_insert (self->last_ranks, look, GUINT_TO_POINTER (rank));
    g_hash_table_insert (self->ranks, g_strdup (stem), GUINT_TO_POINTER (rank));
    g_hash_table_insert (self->folded_ranks, g_steal_pointer (&folded), GUINT_TO_POINTER (rank));
  }
  return rank;
}

/* A variable at a step, such as xₙ, comes before any name that looks like it. */
static void
reserve_indexed (NclLatexNames *self, const NclNotation *node)
{
  const char *index = NULL;

  if (node->kind == NCL_NOTATION_NAME)
    g_free (ncl_name_stem (node->name, &index));
  if (index != NULL)
    g_hash_table_insert (self->last_ranks, look_of (node->name), GUINT_TO_POINTER (1));
  for (guint i = 0; i < node->parts->len; i++)
    reserve_indexed (self, ncl_notation_part (node, i));
}

static void
rank_declared (NclLatexNames *self, const NclNotation *node, gboolean is_left_side)
{
  if (node->kind == NCL_NOTATION_NAME && (is_left_side || node->is_exact)) {
    const char *index = NULL;
    g_autofree char *stem = ncl_name_stem (node->name, &index);

    rank_of (self, stem, TRUE);
  }
  for (guint i = 0; i < node->parts->len; i++)
    rank_declared (self, ncl_notation_part (node, i), is_left_side);
}

static GHashTable *
new_table (void)
{
  return g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
}

NclLatexNames *
ncl_latex_names_new (const GPtrArray *equations)
{
  NclLatexNames *self = g_new (NclLatexNames, 1);

  *self = (NclLatexNames){ new_table (), new_table (), new_table () };
  for (guint k = 0; k < equations->len; k++)
    reserve_indexed (self, equations->pdata[k]);
  for (guint k = 0; k < equations->len; k++)
    rank_declared (self, ncl_notation_part (equations->pdata[k], 0), TRUE);
  for (guint k = 0; k < equations->len; k++)
    rank_declared (self, equations->pdata[k], FALSE);
  return self;
}

void
ncl_latex_names_free (NclLatexNames *self)
{
  g_hash_table_unref (self->last_ranks);
  g_hash_table_unref (self->ranks);
  g_hash_table_unref (self->folded_ranks);
  g_free (self);
}

void
ncl_latex_names_append (NclLatexNames *self, GString *out, const NclNotation *leaf)
{
  const char *index = NULL;
  g_autofree char *stem = ncl_name_stem (leaf->name, &index);
  g_autofree char *latex = spell_name (leaf->name, rank_of (self, stem, FALSE),
                                       index != NULL ? look_up (self->ranks, index) : 1);

  g_string_append (out, latex);
}
