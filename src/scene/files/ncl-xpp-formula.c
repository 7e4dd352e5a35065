#include "ncl-xpp-formula.h"

#include "ncl-number.h"
#include "ncl-xpp-names.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

/* A shorter part is easier to read twice than to look up. */
#define LONGEST_REPEATED 24
/* Of a name with "(0)" after it. A part that is no longer gains nothing by being set apart. */
#define LONGEST_REFERENCE 13

/* XPPAUT binds comparisons and logic in ways of its own, so those are always bracketed. */
typedef enum { LEVEL_LOGIC, LEVEL_SUM, LEVEL_PRODUCT, LEVEL_POWER, LEVEL_ATOM } Level;

typedef struct {
  char *text;
  Level level;
} Part;

typedef struct {
  NclXppFile *file;
  GHashTable *parts; /* of the expressions that have been written */
  GHashTable *named, *held, *shared;
  gsize longest;
} Writer;

/* The functions that XPPAUT lacks. The series take over where the closed forms cancel. */
static const struct {
  NclOp op;
  const char *body;
} stand_ins[] = {
  { NCL_OP_CEIL, "-flr(-u)" },
  { NCL_OP_EXPREL, "if(abs(u)<1e-4)then(1+u/2+u^2/6)else((exp(u)-1)/u)" },
  { NCL_OP_ASINH, "if(abs(u)<1e-3)then(u-u^3/6)else(sign(u)*ln(abs(u)+sqrt(u^2+1)))" },
};

static void
free_part (gpointer part)
{
  g_free (((Part *)part)->text);
  g_free (part);
}

static const char *
look_up (GHashTable *names, NclExpr expr)
{
  return names != NULL ? g_hash_table_lookup (names, GUINT_TO_POINTER (expr)) : NULL;
}

const char *
ncl_xpp_function (NclXppFile *file, const char *wanted, const char *argument, const char *body)
{
  const char *name = g_hash_table_lookup (file->bodies, body);

  if (name == NULL) {
    name = ncl_xpp_name_choose (file->names, wanted);
    g_hash_table_insert (file->bodies, g_strdup (body), (gpointer)name);
    g_string_append_printf (file->functions, "%s(%s)=%s\n", name, argument, body);
  }
  return name;
}

/* Defines the part under `name`, or under a new one if that is NULL, and leaves a reference. */
static void
set_apart (const Writer *self, Part *part, const char *name)
{
  NclXppFile *file = self->file;
  g_autofree char *body = part->text;
  g_autofree char *wanted = self->held != NULL
                                ? g_strdup_printf ("f%u", g_hash_table_size (file->bodies) + 1)
                                : g_strdup_printf ("q%u", file->n_unnamed + 1);

  if (self->held != NULL) {
    part->text =
        g_strconcat (ncl_xpp_function (file, wanted, file->idle_argument, body), "(0)", NULL);
  } else {
    part->text = g_strdup (name != NULL ? name : ncl_xpp_name_choose (file->names, wanted));
    g_string_append_printf (file->quantities, "%s=%s\n", part->text, body);
    file->n_quantities++;
    file->n_unnamed += name == NULL;
  }
  part->level = LEVEL_ATOM;
}

char *
ncl_xpp_number (double value)
{
  const char *sign = value < 0 ? "-" : "";

  if (!isfinite (value))
    return g_strconcat (sign, isnan (value) ? "sqrt(-1)" : "exp(1000)", NULL);
  if (fabs (value) == G_PI)
    return g_strconcat (sign, "pi", NULL);
  return g_strconcat (sign, ncl_number_exact (fabs (value)).text, NULL);
}

/* XPPAUT takes a minus sign only at the start of a formula or a bracket. */
static void
append_operand (GString *text, const Part *part, Level least)
{
  const gboolean bare = part->level >= least && (text->len == 0 || part->text[0] != '-');

  g_string_append_printf (text, bare ? "%s" : "(%s)", part->text);
}

static Part
infix (NclOp op, Part *const *args, Level level, Level left, Level right)
{
  GString *text = g_string_new (NULL);

  /* XPPAUT cannot read != straight after a numeral. */
  append_operand (text, op == NCL_OP_NE ? &(Part){ args[0]->text, LEVEL_LOGIC } : args[0], left);
  append_operand (g_string_append (text, ncl_op_name (op)), args[1], right);
  return (Part){ g_string_free (text, FALSE), level };
}

static Part
call (const char *name, guint arity, Part *const *args, Level level)
{
  return (Part){ g_strdup_printf ("%s(%s%s%s)", name, args[0]->text, arity > 1 ? "," : "",
                                  arity > 1 ? args[1]->text : ""),
                 level };
}

static const char *
stand_in (NclXppFile *file, NclOp op)
{
  for (guint i = 0; i < G_N_ELEMENTS (stand_ins); i++)
    if (stand_ins[i].op == op)
      return ncl_xpp_function (file, ncl_op_name (op), "u", stand_ins[i].body);
  if (file->error == NULL)
    ncl_fail (&file->error, _ ("XPPAUT has no function like “%s”"), ncl_op_name (op));
  return ncl_op_name (op);
}

static void
check_bessel_order (NclXppFile *file, NclNode node)
{
  const NclModel *model = file->model;
  const double order = ncl_graph_evaluate (model->graph, node.args[0], file->values);

  if (file->error == NULL
      && (order != floor (order) || ncl_graph_uses (model->graph, node.args[0], 0, model->n + 1)))
    ncl_fail (&file->error, _ ("XPPAUT has “%s” only for an order that is a fixed whole number"),
              ncl_op_name (node.op));
}

static Part
combine (NclXppFile *file, NclNode node, Part *const *args)
{
  const NclOp op = node.op;

  if (op == NCL_OP_CONST)
    return (Part){ ncl_xpp_number (node.value), node.value < 0 ? LEVEL_PRODUCT : LEVEL_ATOM };
  if (op == NCL_OP_INPUT)
    return (Part){ g_strdup (file->slots[node.slot]), LEVEL_ATOM };
  if (op == NCL_OP_NEG) {
    GString *text = g_string_new ("-");

    append_operand (text, args[0], LEVEL_POWER);
    return (Part){ g_string_free (text, FALSE), LEVEL_PRODUCT };
  }
  if (op == NCL_OP_ADD || op == NCL_OP_SUB)
    return infix (op, args, LEVEL_SUM, LEVEL_SUM, LEVEL_PRODUCT);
  if (op == NCL_OP_MUL || op == NCL_OP_DIV)
    return infix (op, args, LEVEL_PRODUCT, LEVEL_PRODUCT, LEVEL_POWER);
  if (op == NCL_OP_POW)
    return infix (op, args, LEVEL_POWER, LEVEL_ATOM, LEVEL_ATOM);
  if (ncl_op_is_comparison (op) || op == NCL_OP_AND || op == NCL_OP_OR)
    return infix (op, args, LEVEL_LOGIC, LEVEL_ATOM, LEVEL_ATOM);
  if (op == NCL_OP_SELECT)
    return (Part){ g_strdup_printf ("if(%s)then(%s)else(%s)", args[0]->text, args[1]->text,
                                    args[2]->text),
                   LEVEL_LOGIC };
  if (op == NCL_OP_BESSELJ || op == NCL_OP_BESSELY)
    check_bessel_order (file, node);
  return call (ncl_xpp_is_builtin (ncl_op_name (op)) ? ncl_op_name (op) : stand_in (file, op),
               ncl_op_arity (op), args, op == NCL_OP_NOT ? LEVEL_LOGIC : LEVEL_ATOM);
}

static Part *write_part (const Writer *self, NclExpr expr);

/* Sets the longest arguments apart until the whole is short enough. */
static Part
write_node (const Writer *self, NclNode node)
{
  /* An argument that the operation does not have is 0. */
  Part *args[3] = { NULL };

  for (guint i = 0; i < G_N_ELEMENTS (args); i++)
    args[i] = write_part (self, node.args[i]);
  for (;;) {
    const Part whole = combine (self->file, node, args);
    Part *longest = args[0];

    for (guint i = 1; i < G_N_ELEMENTS (args); i++)
      if (strlen (args[i]->text) > strlen (longest->text))
        longest = args[i];
    if (strlen (whole.text) <= self->longest || strlen (longest->text) <= LONGEST_REFERENCE)
      return whole;
    g_free (whole.text);
    set_apart (self, longest, NULL);
  }
}

static Part *
write_part (const Writer *self, NclExpr expr)
{
  Part *part = g_hash_table_lookup (self->parts, GUINT_TO_POINTER (expr));

  if (part != NULL)
    return part;
  part = g_new (Part, 1);
  if (look_up (self->held, expr) != NULL)
    *part = (Part){ g_strdup (look_up (self->held, expr)), LEVEL_ATOM };
  else if (expr == NCL_ZERO)
    *part = (Part){ g_strdup ("0"), LEVEL_ATOM };
  else
    *part = write_node (self, ncl_graph_node (self->file->model->graph, expr));
  if (look_up (self->named, expr) != NULL
      || (self->shared != NULL && g_hash_table_contains (self->shared, GUINT_TO_POINTER (expr))
          && strlen (part->text) > LONGEST_REPEATED))
    set_apart (self, part, look_up (self->named, expr));
  g_hash_table_insert (self->parts, GUINT_TO_POINTER (expr), part);
  return part;
}

static GHashTable *
find_shared (const NclGraph *graph, const NclExpr *roots, guint n_roots)
{
  g_autoptr (GArray) nodes = ncl_graph_reach (graph, roots, n_roots);
  g_autoptr (GArray) uses = g_array_new (FALSE, FALSE, sizeof (NclExpr));
  g_autoptr (GHashTable) seen = g_hash_table_new (NULL, NULL);
  GHashTable *shared = g_hash_table_new (NULL, NULL);

  g_array_append_vals (uses, roots, n_roots);
  for (guint k = 0; k < nodes->len; k++) {
    const NclNode node = ncl_graph_node (graph, g_array_index (nodes, NclExpr, k));

    g_array_append_vals (uses, node.args, ncl_op_arity (node.op));
  }
  for (guint k = 0; k < uses->len; k++)
    if (!g_hash_table_add (seen, GUINT_TO_POINTER (g_array_index (uses, NclExpr, k))))
      g_hash_table_add (shared, GUINT_TO_POINTER (g_array_index (uses, NclExpr, k)));
  return shared;
}

GStrv
ncl_xpp_formulas (NclXppFile *file, const NclExpr *roots, guint n_roots, GHashTable *named)
{
  g_autoptr (GHashTable) parts = g_hash_table_new_full (NULL, NULL, NULL, free_part);
  g_autoptr (GHashTable) shared = find_shared (file->model->graph, roots, n_roots);
  const Writer writer = { file, parts, named, NULL, shared, NCL_XPP_LONGEST_EQUATION };
  GStrv formulas = g_new0 (char *, n_roots + 1);

  for (guint k = 0; k < n_roots; k++)
    formulas[k] = g_strdup (write_part (&writer, roots[k])->text);
  return formulas;
}

char *
ncl_xpp_event_formula (NclXppFile *file, NclExpr root, GHashTable *held, gsize longest)
{
  g_autoptr (GHashTable) parts = g_hash_table_new_full (NULL, NULL, NULL, free_part);
  const Writer writer = { file, parts, NULL, held, NULL, NCL_XPP_LONGEST_FUNCTION };
  Part *part = write_part (&writer, root);

  if (strlen (part->text) > longest)
    set_apart (&writer, part, NULL);
  return g_strdup (part->text);
}
