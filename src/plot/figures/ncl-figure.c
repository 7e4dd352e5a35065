#include "ncl-figure.h"

#include "ncl-drawing.h"
#include "ncl-embed.h"
#include "ncl-scene-format.h"
#include "ncl-typeset.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

/* A figure is laid out at about this size for each plot and then scaled, so that its type stays in
 * proportion at any number of pixels. */
#define COLUMN_WIDTH 470
#define ROW_HEIGHT 430
#define DEFAULT_SCALE 1.7
#define MARGIN 10
#define MAX_CAPTION_VALUES 60
/* A longer caption is set smaller, rather than squash the plots. */
#define CAPTION_SHARE 0.6

static NclLayout
layout_of (const NclScene *scene, int pane)
{
  const NclLayout whole = ncl_layout_new (scene);

  return pane == NCL_PANE_ALL ? whole : ncl_layout_of_pane (&whole, pane);
}

static NclRect
natural_size (const NclLayout *layout)
{
  const gboolean stacked =
      layout->n_panels > 0 && !layout->panels[0].headed && ncl_layout_count_in_row (layout, 0) == 1;
  const double columns = stacked ? 1.6 : MAX (ncl_layout_count_in_row (layout, 0), 1.4);

  return (NclRect){
    0, 0, COLUMN_WIDTH * columns * (columns > 2 ? 0.85 : 1),
    ROW_HEIGHT * (stacked ? 0.6 + 0.3 * layout->n_rows : 0.15 + ncl_layout_total_height (layout))
  };
}

/* About how high the caption is, before it is set. */
static double
caption_room (const NclModel *model, NclRect plots)
{
  return MIN (40 + 36.0 * (model->n + model->definitions->len),
              CAPTION_SHARE / (1 - CAPTION_SHARE) * plots.height);
}

NclFigure
ncl_figure_default (const NclScene *scene, int pane, gboolean caption)
{
  const NclLayout layout = layout_of (scene, pane);
  const NclRect size = natural_size (&layout);
  const double height = size.height + (caption ? caption_room (scene->model, size) : 0);

  return (NclFigure){ 50 * (int)round (DEFAULT_SCALE * size.width / 50),
                      50 * (int)MAX (round (DEFAULT_SCALE * height / 50), 4), pane, caption, TRUE };
}

gboolean
ncl_format_of_path (const char *path, NclFormat *format, GError **error)
{
  static const char *const suffixes[] = { ".png", ".svg", ".pdf" };
  const char *suffix = strrchr (path, '.');

  for (NclFormat each = NCL_FORMAT_PNG; each <= NCL_FORMAT_PDF && suffix != NULL; each++)
    if (g_ascii_strcasecmp (suffix, suffixes[each]) == 0) {
      *format = each;
      return TRUE;
    }

  g_autofree char *shown = g_filename_display_name (path);
  return ncl_fail (error, _ ("the name “%s” must end in .png, .svg or .pdf"), shown);
}

static char *
caption_text (const NclResults *results, int pane)
{
  const NclScene *scene = results->scene;
  GString *text = g_string_new (ncl_scene_title (scene));

  for (guint i = 0; i < MIN (scene->model->n_parameters, MAX_CAPTION_VALUES); i++) {
    g_autofree char *name = ncl_word_slider (scene->model, (int)i);
    g_string_append_printf (text, "%s%s = %s", i == 0 ? ": " : ", ", name,
                            ncl_number_pretty (scene->sliders[i].value, 6).text);
  }
  g_string_append (text, ". ");
  for (guint k = 0; k < scene->n_panes && !scene->model->is_map; k++) {
    g_autofree char *phi = ncl_word_phi (&results->panes[k]);

    if (pane == NCL_PANE_ALL || pane == (int)k)
      g_string_append_printf (text, "%s%s%s; ", results->panes[k].map->title,
                              phi != NULL ? ", " : "", phi != NULL ? phi : "");
  }
  if (!scene->model->is_map)
    g_string_append_printf (text, "Δt = %s. ", ncl_number_pretty (scene->dt.value, 6).text);
  if (scene->starts->len > 0) {
    g_autofree char *start =
        ncl_word_state (scene->model, ncl_scene_start (scene, scene->selected));
    g_string_append_printf (text, _ ("Selected start: %s."), start);
  }
  return g_string_free (text, FALSE);
}

static double
set_caption (const NclFigure *self, NclPen *pen, const NclResults *results, NclRect area,
             gboolean draw)
{
  g_autoptr (GPtrArray) equations = ncl_equations_of_model (results->scene->model);
  g_autofree char *text = caption_text (results, self->pane);
  g_autofree char *bound = ncl_word_bind (text), *markup = g_markup_escape_text (bound, -1);
  const double gap = pen->style->text / 2;

  area.y += gap;
  const double height = gap + ncl_typeset (pen, equations, area, draw).height;
  const NclRect extent = ncl_pen_set_text (pen, markup, NCL_FONT_LABEL, 1, area.width);
  if (draw)
    ncl_pen_show_text (pen, area.x, area.y + height, 0, 0, pen->style->ink);
  return gap + height + extent.height;
}

/* Draws it at the bottom of the area, and returns the height that it takes. */
static double
draw_caption (const NclFigure *self, NclPen *pen, const NclResults *results, NclRect area)
{
  const double most = CAPTION_SHARE * area.height;
  const double scale = MIN (1, most / set_caption (self, pen, results, area, FALSE));
  const NclRect room = { 0, 0, area.width / scale, 0 };
  const double height = scale * set_caption (self, pen, results, room, FALSE);

  cairo_save (pen->cr);
  cairo_translate (pen->cr, area.x, area.y + area.height - height);
  cairo_scale (pen->cr, scale, scale);
  set_caption (self, pen, results, room, TRUE);
  cairo_restore (pen->cr);
  return height;
}

/* Sets a pane's verdict for the width of its plot, and returns its height. */
static double
set_verdict (NclPen *pen, const NclResults *results, int pane, double width, NclColor *color)
{
  NclTone tone = NCL_TONE_NEUTRAL;
  g_autofree char *sentence = ncl_view_summary (results, pane, &tone);
  g_autofree char *bound = ncl_word_bind (sentence), *markup = g_markup_escape_text (bound, -1);
  const NclColor colors[] = { [NCL_TONE_GOOD] = pen->style->good,
                              [NCL_TONE_NEUTRAL] = pen->style->muted,
                              [NCL_TONE_BAD] = pen->style->bad };

  *color = colors[tone];
  return ncl_pen_set_text (pen, markup, NCL_FONT_LABEL, 1, MAX (width - 5 * pen->style->text, 40))
      .height;
}

static void
draw_heading (const NclFigure *self, NclPen *pen, const NclResults *results, int pane, NclRect area,
              double title_height)
{
  g_autofree char *title = g_markup_escape_text (ncl_word_title (results, pane), -1);
  NclColor color;

  ncl_pen_set_text (pen, title, NCL_FONT_BOLD, 1.15, 0);
  ncl_pen_show_text (pen, pen->frame.rect.x, area.y - title_height, 0, 0, pen->style->ink);
  if (self->verdicts) {
    set_verdict (pen, results, pane, area.width, &color);
    ncl_pen_show_text (pen, pen->frame.rect.x, area.y + area.height, 0, 0, color);
  }
}

static void
draw_panels (const NclFigure *self, NclPen *pen, const NclResults *results, const NclLayout *layout,
             NclRect area)
{
  const double title_height = layout->panels[0].headed ? 1.4 * pen->style->text : 0;
  double verdict_height = 0;
  NclColor unused;

  for (guint k = 0; k < layout->n_panels && self->verdicts; k++)
    if (layout->panels[k].headed)
      verdict_height =
          MAX (verdict_height,
               6
                   + set_verdict (pen, results, layout->panels[k].pane,
                                  area.width / ncl_layout_count_in_row (layout, 0), &unused));

  const double room = MAX (area.height - title_height - verdict_height, 40);
  double y = area.y + title_height;
  for (guint k = 0, column = 0; k < layout->n_panels; k++) {
    const NclPanel panel = layout->panels[k];
    const double width = area.width / ncl_layout_count_in_row (layout, panel.row);
    const NclRect cell = { area.x + column * width, y, width,
                           ncl_row_height (layout, panel.row, room, pen->style) };

    ncl_panel_draw (pen, results, panel, cell);
    if (panel.headed)
      draw_heading (self, pen, results, panel.pane, cell, title_height);
    if (++column == ncl_layout_count_in_row (layout, panel.row)) {
      y += cell.height + (panel.row == 0 ? verdict_height : 0);
      column = 0;
    }
  }
}

void
ncl_figure_draw (const NclFigure *self, const NclResults *results, cairo_t *cr)
{
  const NclStyle style = ncl_style_new (FALSE, FALSE, 1);
  const NclLayout layout = layout_of (results->scene, self->pane);
  const NclRect natural = natural_size (&layout);
  const double height =
      natural.height + (self->caption ? caption_room (results->scene->model, natural) : 0);
  /* A very long or very tall figure gets more room that way rather than tiny type. */
  const double scale = MIN (sqrt (self->width / natural.width * self->height / height),
                            1.3 * MIN (self->width / natural.width, self->height / height));
  NclRect area = { MARGIN, MARGIN, self->width / scale - 2 * MARGIN,
                   self->height / scale - 2 * MARGIN };
  g_autoptr (NclLegend) legend = ncl_legend_of_layout (results, &layout, &style);
  g_auto (NclPen) pen;

  ncl_set_color (cr, style.paper);
  cairo_paint (cr);
  cairo_scale (cr, scale, scale);
  ncl_pen_init (&pen, cr, &style);
  if (self->caption)
    area.height -= draw_caption (self, &pen, results, area);
  else if (!results->scene->model->is_map && !results->scene->model->states_dt)
    ncl_legend_add (legend, (NclKey){ .marked = FALSE }, "Δt = %s",
                    ncl_number_pretty (results->scene->dt.value, 6).text);
  area.height -= ncl_legend_set (legend, &pen, area, FALSE);
  ncl_legend_set (legend, &pen, (NclRect){ area.x, area.y + area.height, area.width, 0 }, TRUE);
  draw_panels (self, &pen, results, &layout, area);
}

static cairo_status_t
collect_cb (void *bytes, const unsigned char *data, unsigned int length)
{
  g_byte_array_append (bytes, data, length);
  return CAIRO_STATUS_SUCCESS;
}

static cairo_surface_t *
new_surface (const NclFigure *self, NclFormat format, GByteArray *bytes)
{
  const double points_per_pixel = 0.75;
  cairo_surface_t *surface = NULL;

  if (format == NCL_FORMAT_PNG)
    return cairo_image_surface_create (CAIRO_FORMAT_RGB24, self->width, self->height);
  if (format == NCL_FORMAT_SVG) {
    surface = cairo_svg_surface_create_for_stream (collect_cb, bytes, self->width, self->height);
    cairo_svg_surface_set_document_unit (surface, CAIRO_SVG_UNIT_PX);
  } else {
    surface = cairo_pdf_surface_create_for_stream (
        collect_cb, bytes, points_per_pixel * self->width, points_per_pixel * self->height);
    cairo_surface_set_device_scale (surface, points_per_pixel, points_per_pixel);
  }
  return surface;
}

static GBytes *
render (const NclFigure *self, const NclResults *results, NclFormat format, GError **error)
{
  g_autoptr (GByteArray) bytes = g_byte_array_new ();
  cairo_surface_t *surface = new_surface (self, format, bytes);
  cairo_t *cr = cairo_create (surface);

  ncl_figure_draw (self, results, cr);
  cairo_status_t status = cairo_status (cr);
  cairo_destroy (cr);
  if (status == CAIRO_STATUS_SUCCESS && format == NCL_FORMAT_PNG)
    status = cairo_surface_write_to_png_stream (surface, collect_cb, bytes);
  cairo_surface_finish (surface);
  if (status == CAIRO_STATUS_SUCCESS)
    status = cairo_surface_status (surface);
  cairo_surface_destroy (surface);
  if (status != CAIRO_STATUS_SUCCESS) {
    g_set_error (error, NCL_ERROR, NCL_ERROR_FILE, _ ("the figure could not be drawn: %s"),
                 cairo_status_to_string (status));
    return NULL;
  }
  return g_byte_array_free_to_bytes (g_steal_pointer (&bytes));
}

static gboolean
check (const NclFigure *self, const NclScene *scene, GError **error)
{
  if (MIN (self->width, self->height) < NCL_SMALLEST_FIGURE
      || MAX (self->width, self->height) > NCL_LARGEST_FIGURE)
    return ncl_fail (error, _ ("a figure’s size is limited to between %d and %d pixels each way"),
                     NCL_SMALLEST_FIGURE, NCL_LARGEST_FIGURE);
  if (ncl_scene_steps (scene) > NCL_MAX_DRAWN_STEPS)
    return ncl_fail (error,
                     _ ("a figure is limited to %d steps; shorten the run or lengthen the step"),
                     NCL_MAX_DRAWN_STEPS);
  return ncl_view_refusal (scene, scene->view) == NULL
         || ncl_fail (error, "%s", ncl_view_refusal (scene, scene->view));
}

GBytes *
ncl_figure_export (const NclFigure *self, const NclScene *scene, NclFormat format,
                   GCancellable *cancellable, GError **error)
{
  if (!check (self, scene, error))
    return NULL;

  g_autoptr (NclScene) settled = ncl_scene_copy (scene);
  ncl_scene_settle (settled);

  g_autoptr (NclResults) results = ncl_results_compute (settled, ncl_needs_of_view (scene),
                                                        NCL_FINEST_BUDGET, NULL, cancellable);
  if (results == NULL) {
    g_cancellable_set_error_if_cancelled (cancellable, error);
    return NULL;
  }

  g_autoptr (GBytes) figure = render (self, results, format, error);
  if (figure == NULL || format == NCL_FORMAT_PDF)
    return g_steal_pointer (&figure);

  g_autofree char *text = ncl_scene_to_text (settled),
                  *description = caption_text (results, self->pane);
  return format == NCL_FORMAT_PNG
             ? ncl_embed_in_png (figure, text)
             : ncl_embed_in_svg (figure, text, ncl_scene_title (scene), description);
}
