#include "ncl-layout.h"

#define MOST_IN_ROW 3

void
ncl_layout_add (NclLayout *self, const NclPanelKind *kind, int pane, int variable)
{
  self->panels[self->n_panels++] = (NclPanel){
    kind, pane, variable, self->n_rows, self->n_rows == 0, self->n_rows == 0 && pane != NCL_PANE_ALL
  };
}

void
ncl_layout_end_row (NclLayout *self, double height)
{
  if (self->n_panels > 0 && self->panels[self->n_panels - 1].row == self->n_rows)
    self->heights[self->n_rows++] = height;
}

void
ncl_layout_add_panes (NclLayout *self, const NclScene *scene, const NclPanelKind *kind,
                      double height)
{
  gboolean needs_truth = ncl_layer_is_drawn (scene, NCL_LAYER_ODE_PANE);

  for (guint k = 0; k < scene->n_panes; k++)
    needs_truth &= !g_str_equal (scene->panes[k].name, NCL_REFERENCE);
  for (int pane = needs_truth ? NCL_PANE_TRUTH : 0; pane < (int)scene->n_panes; pane++)
    ncl_layout_add (self, kind, pane, -1);
  ncl_layout_end_row (self, height);
}

void
ncl_layout_add_shared (NclLayout *self, const NclPanelKind *kind, int variable, double height)
{
  ncl_layout_add (self, kind, NCL_PANE_ALL, variable);
  ncl_layout_end_row (self, height);
}

NclLayout
ncl_layout_new (const NclScene *scene)
{
  NclLayout self = { .n_panels = 0 };

  if (ncl_view_refusal (scene, scene->view) == NULL)
    ncl_views[scene->view]->lay_out (&self, scene);
  return self;
}

NclLayout
ncl_layout_of_pane (const NclLayout *self, int pane)
{
  NclLayout part = { .n_panels = 0 };

  for (guint k = 0; k < self->n_panels; k++)
    if (self->panels[k].pane == pane) {
      ncl_layout_add (&part, self->panels[k].kind, pane, self->panels[k].variable);
      part.panels[part.n_panels - 1].leads = self->panels[k].leads;
      ncl_layout_end_row (&part, self->heights[self->panels[k].row]);
    }
  return part.n_panels > 0 ? part : *self;
}

NclLayout
ncl_layout_stacked (const NclLayout *self)
{
  NclLayout stack = *self;

  if (self->n_rows != 1 || self->panels[0].pane != NCL_PANE_ALL)
    return stack;
  for (stack.n_rows = 0; stack.n_rows < stack.n_panels; stack.n_rows++) {
    stack.panels[stack.n_rows].row = stack.n_rows;
    stack.heights[stack.n_rows] = 1;
  }
  return stack;
}

NclLayout
ncl_layout_wrapped (const NclLayout *self)
{
  const guint count = ncl_layout_count_in_row (self, 0);
  NclLayout grid = *self;

  for (guint k = count; k < self->n_panels; k++)
    if (self->panels[k].pane != NCL_PANE_ALL)
      return grid;
  if (count <= MOST_IN_ROW)
    return grid;
  for (guint k = (count + 1) / 2; k < self->n_panels; k++)
    grid.panels[k].row++;
  for (guint row = 0; row < self->n_rows; row++)
    grid.heights[row + 1] = self->heights[row];
  grid.n_rows++;
  return grid;
}

guint
ncl_layout_count_in_row (const NclLayout *self, guint row)
{
  guint count = 0;

  for (guint k = 0; k < self->n_panels; k++)
    count += self->panels[k].row == row;
  return count;
}

double
ncl_layout_total_height (const NclLayout *self)
{
  double total = 0;

  for (guint row = 0; row < self->n_rows; row++)
    total += self->heights[row];
  return total;
}

double
ncl_row_axis_room (const NclStyle *style)
{
  return 2.5 * style->text;
}

double
ncl_row_height (const NclLayout *layout, guint row, double height, const NclStyle *style)
{
  const double axis = MIN (ncl_row_axis_room (style), height / layout->n_rows);

  return axis
         + (height - axis * layout->n_rows) * layout->heights[row]
               / ncl_layout_total_height (layout);
}

NclQuantity
ncl_panel_quantity (const NclScene *scene, NclPanel panel, guint axis)
{
  const NclQuantity none = { NCL_AXIS_NONE, 0 };

  switch (panel.kind->shows[axis]) {
  case NCL_SHOWS_FIRST_VARIABLE:
    return NCL_VARIABLE (scene->axes[0]);
  case NCL_SHOWS_SECOND_VARIABLE:
    return scene->model->n > 1 ? NCL_VARIABLE (scene->axes[1]) : none;
  case NCL_SHOWS_PANEL_VARIABLE:
    if (panel.variable >= (int)scene->model->n)
      break;
    return panel.variable >= 0 || scene->model->n == 1
               ? NCL_VARIABLE ((guint)MAX (panel.variable, 0))
               : none;
  case NCL_SHOWS_TIME:
    return NCL_TIME;
  case NCL_SHOWS_FIRST_SWEEP:
    return NCL_SWEPT (0);
  case NCL_SHOWS_SECOND_SWEEP:
    return NCL_SWEPT (1);
  case NCL_SHOWS_STEP:
    return (NclQuantity){ NCL_AXIS_STEP, 0 };
  case NCL_SHOWS_SOLID:
    return NCL_VARIABLE (scene->solid_axes[axis == 0 ? 0 : 2]);
  case NCL_SHOWS_OWN:
    break;
  }
  return panel.leads ? (NclQuantity){ NCL_AXIS_OTHER, axis } : none;
}

const NclLayerDescriptor *
ncl_layer_on (const NclPanelKind *kind, const NclScene *scene, NclLayer layer)
{
  const NclLayerDescriptor *self = ncl_layers[layer];
  const gboolean fits = kind->space != NCL_SPACE_OTHER && kind->space == self->space;

  return fits && ncl_layer_is_drawn (scene, layer) ? self : NULL;
}

gboolean
ncl_view_has_orbits (const NclScene *scene)
{
  const NclLayout layout = ncl_layout_new (scene);

  for (guint k = 0; k < layout.n_panels; k++)
    if ((layout.panels[k].kind->needs.panes & NCL_NEED (ORBITS)) != 0)
      return TRUE;
  return FALSE;
}

static NclNeeds
needs_of_panel (const NclScene *scene, NclPanel panel)
{
  NclNeeds needs = panel.kind->needs;

  if (panel.kind->more_needs != NULL)
    needs = ncl_needs_join (needs, panel.kind->more_needs (scene));
  for (NclLayer layer = 0; layer < NCL_N_LAYERS; layer++)
    if (ncl_layer_on (panel.kind, scene, layer) != NULL)
      needs = ncl_needs_join (needs, ncl_layers[layer]->needs);
  return panel.pane == NCL_PANE_TRUTH ? (NclNeeds){ needs.truth | needs.panes, 0 } : needs;
}

NclNeeds
ncl_needs_of_view (const NclScene *scene)
{
  const NclLayout layout = ncl_layout_new (scene);
  /* Every view has verdicts, and the step's slider marks the critical steps. */
  NclNeeds needs = { NCL_NEED (EQUILIBRIA) | NCL_NEED (FATES) | NCL_NEED (VERDICT),
                     NCL_NEED (VERDICT) | NCL_NEED (PRICE) | NCL_NEED (CRITICAL) };

  /* A map's verdict names the period of a cycle. */
  if (scene->model->is_map)
    needs.truth |= NCL_NEED (CYCLES);
  for (guint k = 0; k < layout.n_panels; k++)
    needs = ncl_needs_join (needs, needs_of_panel (scene, layout.panels[k]));
  return needs;
}
