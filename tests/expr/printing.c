#include "printing.h"

#include "ncl-number.h"

static void print (GString *out, const NclSyntax *self, NclBinding least);

static void
print_operator (GString *out, const NclSyntax *self)
{
  const NclBinding binding = ncl_syntax_binding (self);
  const gboolean chains = binding == NCL_BINDS_SUM || binding == NCL_BINDS_PRODUCT;

  if (self->n_args == 2)
    print (out, self->args[0], chains ? binding : NCL_BINDS_ATOM);
  g_string_append_printf (out, binding <= NCL_BINDS_SUM ? " %s " : "%s", ncl_op_name (self->op));
  if (binding == NCL_BINDS_SUM)
    print (out, self->args[1], NCL_BINDS_PRODUCT);
  else
    print (out, self->args[self->n_args - 1],
           chains || self->op == NCL_OP_NEG ? NCL_BINDS_POWER : NCL_BINDS_ATOM);
}

static void
print (GString *out, const NclSyntax *self, NclBinding least)
{
  static const char *const branches[] = { "if(", ")then(", ")else(" };
  const gboolean bracket = ncl_syntax_binding (self) < least;

  g_string_append (out, bracket ? "(" : "");
  if (self->op == NCL_OP_CONST) {
    g_string_append (out, ncl_number_exact (self->value).text);
  } else if (self->name != NULL || self->op == NCL_OP_SELECT) {
    g_string_append (out, self->name != NULL ? self->name : "");
    for (guint i = 0; i < self->n_args; i++) {
      const char *separator = i == 0 ? "(" : ", ";

      g_string_append (out, self->name == NULL ? branches[MIN (i, 2)] : separator);
      print (out, self->args[i], NCL_BINDS_LOGIC);
    }
    g_string_append (out, self->n_args > 0 ? ")" : "");
  } else {
    print_operator (out, self);
  }
  g_string_append (out, bracket ? ")" : "");
}

char *
syntax_to_text (const NclSyntax *self)
{
  GString *out = g_string_new (NULL);

  print (out, self, NCL_BINDS_LOGIC);
  return g_string_free (out, FALSE);
}
