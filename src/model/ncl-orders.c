/* Brings equations to first order. Each lower derivative, and each earlier or later step that a map
 * uses, becomes a variable of its own. */
#include "ncl-name.h"
#include "ncl-reader-private.h"
#include "ncl-symbol.h"

#include <glib/gi18n.h>
#include <stdlib.h>
#include <string.h>

static NclStatement *
add_kin (NclReader *self, NclStatement *variable, NclStatementKind kind, int order, char *name)
{
  NclStatement *kin = g_new (NclStatement, 1);

  *kin = (NclStatement){ .kind = kind,
                         .span = variable->span,
                         .line = variable->line,
                         .name = name,
                         .order = order,
                         .base = variable,
                         .value = NCL_NO_EXPR };
  g_ptr_array_add (variable->kin, kin);
  g_hash_table_insert (self->names, name, kin);
  return kin;
}

NclStatement *
ncl_statement_kin (NclStatement *variable, int order)
{
  for (guint i = 0; i < variable->kin->len; i++)
    if (((NclStatement *)variable->kin->pdata[i])->order == order)
      return variable->kin->pdata[i];
  return order == 0 ? variable : NULL;
}

/* x_dot, x_dot2, x_next or x_prev, which need no quoting in a shell or a table. */
static void
add_variable (NclReader *self, NclStatement *variable, int order)
{
  GString *name = g_string_new (variable->name);

  g_string_append (name, order < 0 ? "_prev" : variable->index != '\0' ? "_next" : "_dot");
  if (abs (order) > 1)
    g_string_append_printf (name, "%d", abs (order));
  while (ncl_reader_find (self, name->str) != NULL)
    g_string_append_c (name, '_');
  add_kin (self, variable, NCL_STATEMENT_VARIABLE, order, g_string_free (name, FALSE));
}

static gboolean
count_variable (NclReader *self, NclSpan span)
{
  return ++self->n_variables <= NCL_MAX_VARIABLES
         || ncl_fail_at (self->error, span, _ ("the model is past the limit of %d variables"),
                         NCL_MAX_VARIABLES);
}

gboolean
ncl_reader_declare_orders (NclReader *self, NclStatement *variable)
{
  if (variable->index == '\0' && variable->order > 1 && self->model->is_map)
    return ncl_fail_at (self->error, variable->span,
                        _ ("a map has no derivatives; write an earlier step as x(t-1)"));
  variable->kin = g_ptr_array_new_with_free_func ((GDestroyNotify)ncl_statement_free);
  for (int order = 0; order < variable->order; order++) {
    if (!count_variable (self, variable->span))
      return FALSE;
    if (order > 0)
      add_variable (self, variable, order);
  }

  /* The highest stands for the right-hand side. */
  add_kin (self, variable, NCL_STATEMENT_QUANTITY, variable->order,
           variable->index != '\0'
               ? g_strdup_printf ("%s_{n%+d}", variable->name, variable->order)
               : ncl_symbol_derivative (variable->name, (guint)variable->order));
  return TRUE;
}

const char *
ncl_reader_name_order (NclReader *self, NclStatement *variable, int order, NclSpan use)
{
  for (int step = -1; step >= order && !self->is_complete; step--)
    if (ncl_statement_kin (variable, step) == NULL) {
      if (!count_variable (self, use))
        return NULL;
      add_variable (self, variable, step);
    }

  const NclStatement *kin = ncl_statement_kin (variable, order);
  if (kin != NULL)
    return kin->name;

  g_autofree char *text = ncl_span_quote (self->code, use);
  ncl_fail_at (self->error, use, _ ("the equation of “%s” does not give %s"), variable->name, text);
  return NULL;
}

static gboolean
name_start (NclReader *self, NclStatement *start)
{
  g_autofree char *stem = NULL;
  NclStatement *variable = ncl_reader_find_alike (self, start->name, FALSE);
  int order = start->order;

  if (variable == NULL || variable->kind != NCL_STATEMENT_VARIABLE) {
    order = (int)ncl_symbol_order (start->name, &stem);
    variable = ncl_reader_find_alike (self, stem, FALSE);
  }
  if (variable == NULL || variable->kin == NULL)
    return start->order == 0
           || ncl_fail_at (self->error, start->span, _ ("“%s” has a start value but no equation"),
                           start->name);

  const gboolean has_time = start->order != 0 && (stem != NULL || !self->model->is_map);
  const NclStatement *kin = has_time ? NULL : ncl_statement_kin (variable, order);
  if (kin == NULL || kin->kind != NCL_STATEMENT_VARIABLE) {
    g_autofree char *text = ncl_span_quote (self->code, start->span);

    return ncl_fail_at (self->error, start->span, _ ("the equation of “%s” takes no start for %s"),
                        variable->name, text);
  }
  g_free (start->name);
  start->name = g_strdup (kin->name);
  return TRUE;
}

static NclSyntax *
name_at (const NclStatement *statement)
{
  NclSyntax *node = ncl_syntax_name (statement->name);

  node->span = statement->span;
  return node;
}

/* Passes the right-hand side to the last of the chain, and has each of the others follow the next.
 */
static void
chain (NclStatement *variable)
{
  NclSyntax *rate = g_steal_pointer (&variable->formula);

  ncl_statement_kin (variable, variable->order)->formula = ncl_syntax_copy (rate);
  ncl_statement_kin (variable, variable->order - 1)->formula = rate;
  for (int order = variable->order - 2; ncl_statement_kin (variable, order) != NULL; order--)
    ncl_statement_kin (variable, order)->formula =
        name_at (ncl_statement_kin (variable, order + 1));
}

gboolean
ncl_reader_reduce_orders (NclReader *self)
{
  self->is_complete = TRUE;
  for (guint i = 0; i < self->statements->len; i++) {
    NclStatement *statement = self->statements->pdata[i];

    if (statement->kind == NCL_STATEMENT_INITIAL && !name_start (self, statement))
      return FALSE;
    if (statement->kind != NCL_STATEMENT_VARIABLE)
      continue;
    chain (statement);
    g_ptr_array_add (self->variables, statement);
    for (guint k = 0; k < statement->kin->len; k++)
      if (((NclStatement *)statement->kin->pdata[k])->kind == NCL_STATEMENT_VARIABLE)
        g_ptr_array_add (self->variables, statement->kin->pdata[k]);
  }
  return TRUE;
}

/* Fonts set a dot at the height of these letters, so that it is lost in any taller one. */
static gboolean
has_room_for_dot (const char *letter)
{
  return strstr ("acegmnopqrsuvwxyzαγεηικμνπρστυχω", letter) != NULL;
}

char *
ncl_reader_label (const NclReader *self, const NclStatement *variable)
{
  static const char *const dots[] = { "\u0307", "\u0308" }, *const primes[] = { "′", "′′" };
  g_autofree char *letter = NULL, *subscript = NULL;

  if (variable->base == NULL || variable->base->index != '\0' || variable->order < 1
      || variable->order > (int)G_N_ELEMENTS (dots))
    return g_strdup (variable->name);
  ncl_name_split (variable->base->name, &letter, &subscript);
  if (g_utf8_strlen (letter, -1) > 1)
    return g_strdup (variable->name);

  /* A dot means a derivative in time. */
  const gboolean is_dotted = self->model->independent == NULL && has_room_for_dot (letter);
  return g_strconcat (letter, is_dotted ? dots[variable->order - 1] : primes[variable->order - 1],
                      subscript[0] != '\0' ? "_" : "", subscript, NULL);
}
