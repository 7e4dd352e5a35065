#include "ncl-picture.h"

#include "ncl-drawing.h"
#include "ncl-parallel.h"

/* On the least budget lines may stray this many times as far, which is a third of a pixel. */
#define ROUGHEST_LINES 4

/* Cairo would clear the pixels of an image of its own, only for the paper to cover them. */
static cairo_surface_t *
new_unset_image (int width, int height)
{
  static const cairo_user_data_key_t key;
  const int stride = cairo_format_stride_for_width (CAIRO_FORMAT_ARGB32, width);
  guint8 *pixels = g_try_malloc_n ((gsize)MAX (stride, 0), (gsize)height);

  if (pixels == NULL)
    return cairo_image_surface_create (CAIRO_FORMAT_ARGB32, width, height);

  cairo_surface_t *image =
      cairo_image_surface_create_for_data (pixels, CAIRO_FORMAT_ARGB32, width, height, stride);
  if (cairo_surface_set_user_data (image, &key, pixels, g_free) != CAIRO_STATUS_SUCCESS)
    g_free (pixels);
  return image;
}

static cairo_t *
begin_image (int width, int height, int scale, NclColor paper)
{
  cairo_surface_t *image = new_unset_image (width * scale, height * scale);
  cairo_t *cr = cairo_create (image);

  cairo_surface_destroy (image);
  ncl_set_color (cr, paper);
  cairo_paint (cr);
  cairo_scale (cr, scale, scale);
  return cr;
}

static cairo_surface_t *
end_image (cairo_t *cr)
{
  cairo_surface_t *image = cairo_status (cr) == CAIRO_STATUS_SUCCESS
                               ? cairo_surface_reference (cairo_get_target (cr))
                               : NULL;

  cairo_surface_flush (cairo_get_target (cr));
  cairo_destroy (cr);
  return image;
}

static void
draw_tile (guint index, gpointer data)
{
  NclPicture *self = data;
  const NclCanvas *canvas = &self->canvas;
  const NclPanel panel = self->layout.panels[index];
  NclTile *tile = &self->tiles[index];
  NclPen pen;

  if (canvas->widths[index] <= 0 || canvas->heights[index] <= 0)
    return;

  cairo_t *cr = begin_image (canvas->widths[index], canvas->heights[index], canvas->scale,
                             canvas->style.paper);
  ncl_pen_init (&pen, cr, &canvas->style);
  pen.roughness = 1 / ncl_spare (&(NclProblem){ .budget = self->results->budget }, ROUGHEST_LINES);
  tile->frame = ncl_panel_draw (&pen, self->results, panel,
                                (NclRect){ 0, 0, canvas->widths[index], canvas->heights[index] });
  ncl_pen_clear (&pen);
  tile->image = end_image (cr);
}

static void
summarize (NclPicture *self, int shown)
{
  for (int pane = NCL_PANE_TRUTH; pane < (int)self->results->scene->n_panes; pane++) {
    NclSummary *summary = &self->summaries[pane - NCL_PANE_TRUTH];

    if (summary->sentence == NULL && (pane == shown || (shown == NCL_PANE_ALL && pane >= 0)))
      summary->sentence = ncl_view_summary (self->results, pane, &summary->tone);
  }
}

NclPicture *
ncl_picture_new (NclResults *results, const NclCanvas *canvas)
{
  NclPicture *self = g_new0 (NclPicture, 1);

  self->results = ncl_results_ref (results);
  self->canvas = *canvas;
  self->layout = ncl_layout_new (results->scene);
  ncl_parallel_for (self->layout.n_panels, draw_tile, self);
  for (guint k = 0; k < self->layout.n_panels; k++)
    summarize (self, self->layout.panels[k].pane);
  self->legend = ncl_legend_of_layout (results, &self->layout, &canvas->style);
  self->table =
      ncl_layer_is_drawn (results->scene, NCL_LAYER_TABLE) ? ncl_view_table (results, FALSE) : NULL;
  return self;
}

void
ncl_picture_free (NclPicture *self)
{
  for (guint k = 0; k < NCL_MAX_PANELS; k++)
    g_clear_pointer (&self->tiles[k].image, cairo_surface_destroy);
  for (guint k = 0; k < G_N_ELEMENTS (self->summaries); k++)
    g_free (self->summaries[k].sentence);
  g_clear_pointer (&self->table, g_ptr_array_unref);
  g_clear_pointer (&self->legend, ncl_legend_free);
  ncl_results_unref (self->results);
  g_free (self);
}

cairo_surface_t *
ncl_thumbnail_new (const NclScene *scene, int width, int height, int scale)
{
  const NclStyle style = ncl_style_new (FALSE, FALSE, 0.62);
  g_autoptr (NclScene) plain = ncl_scene_copy (scene);
  NclPen pen;

  plain->view = NCL_VIEW_PHASE;
  plain->n_through = 0;
  plain->layers = NCL_BIT (NCL_LAYER_NULLCLINES) | NCL_BIT (NCL_LAYER_STEADY_STATES);
  ncl_scene_settle (plain);
  if (plain->model->n == 1)
    ncl_scene_fill_starts (plain, 4);

  g_autoptr (NclResults) results = ncl_results_compute (
      plain,
      (NclNeeds){ ncl_needs_of_view (plain).truth & ~(NCL_NEED (VERDICT) | NCL_NEED (FATES)), 0 },
      NCL_DRAFT_BUDGET, NULL, NULL);
  cairo_t *cr = begin_image (width, height, scale, style.paper);
  ncl_pen_init (&pen, cr, &style);
  ncl_thumbnail_draw (&pen, results, (NclRect){ 0, 0, width, height });
  ncl_pen_clear (&pen);
  return end_image (cr);
}
