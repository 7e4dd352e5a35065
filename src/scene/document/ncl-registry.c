#include "ncl-registry.h"

#include "ncl-error.h"

#include <glib/gi18n.h>

#define ROW_ID(constant, id, ...) id,
#define ROW_BIT_IF_SHOWN(constant, id, descriptor, shown) | ((shown) ? NCL_BIT (constant) : 0)

static const char *const view_ids[] = { NCL_VIEWS (ROW_ID) NULL };
static const char *const layer_ids[] = { NCL_LAYERS (ROW_ID) NULL };

const char *
ncl_view_id (NclView view)
{
  return view_ids[view];
}

const char *
ncl_layer_id (NclLayer layer)
{
  return layer_ids[layer];
}

gboolean
ncl_view_find (const char *id, NclView *view, GError **error)
{
  for (NclView each = 0; each < NCL_N_VIEWS; each++)
    if (g_str_equal (id, view_ids[each])) {
      *view = each;
      return TRUE;
    }

  g_autofree char *known = g_strjoinv (", ", (GStrv)view_ids);
  return ncl_fail (error, _ ("unknown view “%s”; choose from %s"), id, known);
}

gboolean
ncl_layer_find (const char *id, NclLayer *layer, GError **error)
{
  for (NclLayer each = 0; each < NCL_N_LAYERS; each++)
    if (g_str_equal (id, layer_ids[each])) {
      *layer = each;
      return TRUE;
    }

  g_autofree char *known = g_strjoinv (", ", (GStrv)layer_ids);
  return ncl_fail (error, _ ("unknown layer “%s”; choose from %s"), id, known);
}

guint64
ncl_layers_shown_at_first (void)
{
  return 0 NCL_LAYERS (ROW_BIT_IF_SHOWN);
}
