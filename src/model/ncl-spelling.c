/* Decides between a built-in name and the model's own name in another case. */
#include "ncl-reader-private.h"

#include <glib/gi18n.h>

static gboolean
is_e (const NclSyntax *node)
{
  return node->op == NCL_OP_INPUT && g_strcmp0 (node->name, "e") == 0;
}

gboolean
ncl_is_power_of_e (const NclSyntax *node)
{
  return (node->op == NCL_OP_POW
          || (node->op == NCL_OP_CALL && g_ascii_strcasecmp (node->name, "pow") == 0))
         && node->n_args == 2 && is_e (node->args[0]);
}

static void
note_formula (NclReader *self, const NclSyntax *node)
{
  if (node->name != NULL)
    g_hash_table_add (self->spellings, node->name);
  self->has_lone_e |= is_e (node);
  for (guint i = ncl_is_power_of_e (node) ? 1 : 0; i < node->n_args; i++)
    note_formula (self, node->args[i]);
}

void
ncl_reader_note_spellings (NclReader *self)
{
  for (guint i = 0; i < self->statements->len; i++) {
    const NclStatement *statement = g_ptr_array_index (self->statements, i);

    if (statement->formula != NULL)
      note_formula (self, statement->formula);
  }
  for (guint i = 0; i < self->variables->len; i++)
    note_formula (self, ((const NclStatement *)self->variables->pdata[i])->formula);
}

/* Says each thing once, at its first place, and takes over the message. */
static void
warn_once (NclReader *self, const NclSyntax *place, char *message)
{
  g_autofree char *owned = message;
  const GArray *warnings = self->model->warnings;

  if (warnings->len >= NCL_MAX_WARNINGS)
    return;
  for (guint i = 0; i < warnings->len; i++)
    if (g_str_equal (g_array_index (warnings, NclWarning, i).message, owned))
      return;
  ncl_reader_warn (self, ncl_source_map_line (self->source, place->span.start), "%s", owned);
}

/* As XPPAUT ignores case, a file may define E and write e throughout. */
static gboolean
always_writes_e (const NclReader *self)
{
  return self->has_lone_e && !g_hash_table_contains (self->spellings, "E");
}

gboolean
ncl_reader_prefers_euler (NclReader *self, const NclSyntax *power)
{
  const NclSyntax *exponent = power->args[1];
  const gboolean plain = exponent->op == NCL_OP_CONST && exponent->value >= 0;
  const gboolean euler = !plain && !always_writes_e (self);

  if (euler)
    warn_once (self, power,
               g_strdup (_ ("“e” is read as Euler’s number here, not as “E”; write exp(…) or E^… "
                            "to say which you mean")));
  else if (!plain || !always_writes_e (self))
    warn_once (self, power, g_strdup (_ ("“e” is read as “E”; for the exponential write exp(…)")));
  return euler;
}

void
ncl_reader_doubt_defined (NclReader *self, const NclSyntax *use, const char *name)
{
  if (!is_e (use))
    warn_once (self, use,
               g_strdup_printf (_ ("“%s” is read as the model’s “%s”, not as the built-in name"),
                                use->name, name));
  else if (!always_writes_e (self))
    warn_once (self, use, g_strdup (_ ("“e” is read as “E”; for the exponential write exp(…)")));
}

void
ncl_reader_doubt_builtin (NclReader *self, const NclSyntax *use)
{
  const NclStatement *rival = ncl_reader_find (self, use->name);

  /* A model that uses both spellings tells them apart on purpose. */
  if (rival != NULL && !g_hash_table_contains (self->spellings, rival->name))
    warn_once (self, use,
               g_strdup_printf (_ ("“%s” is read as the built-in name, not as the model’s “%s”"),
                                use->name, rival->name));
  else if (g_str_equal (use->name, "T"))
    warn_once (self, use, g_strdup (_ ("“T” is not defined, so it is read as the time “t”")));
}
