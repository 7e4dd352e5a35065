#include "ncl-figure.h"

#include "ncl-caption.h"
#include "ncl-embed.h"
#include "ncl-scene-format.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <glib/gi18n.h>
#include <math.h>
#include <png.h>
#include <string.h>

#define SVG_UNITS_PER_INCH 96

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

double
ncl_figure_pixels (const NclFigure *self, double length)
{
  return round (length * ncl_figure_inches_per_unit (self) * ncl_figure_dpi (self));
}

static cairo_status_t
collect_cb (void *bytes, const unsigned char *data, unsigned int length)
{
  g_byte_array_append (bytes, data, length);
  return CAIRO_STATUS_SUCCESS;
}

/* Spoils the image. Cairo's own writer tries five filters on every row, which takes longer than
 * computing a simple figure, and saves some tens of kilobytes. */
static cairo_status_t
write_png (cairo_surface_t *image, GByteArray *bytes)
{
  png_image png = { .version = PNG_IMAGE_VERSION,
                    .width = (guint)cairo_image_surface_get_width (image),
                    .height = (guint)cairo_image_surface_get_height (image),
                    .format = PNG_FORMAT_RGB,
                    .flags = PNG_IMAGE_FLAG_FAST };
  const int stride = cairo_image_surface_get_stride (image);
  png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX (png);
  g_autofree guint8 *file = g_try_malloc (size);

  cairo_surface_flush (image);

  guint8 *pixels = cairo_image_surface_get_data (image);
  for (guint8 *row = pixels; row < pixels + (gsize)stride * png.height; row += stride)
    for (gsize k = 0; k < png.width; k++) {
      guint32 pixel = 0;

      memcpy (&pixel, row + sizeof pixel * k, sizeof pixel);
      memcpy (row + 3 * k, (guint8[]){ (guint8)(pixel >> 16), (guint8)(pixel >> 8), (guint8)pixel },
              3);
    }
  if (file == NULL || !png_image_write_to_memory (&png, file, &size, FALSE, pixels, stride, NULL))
    return CAIRO_STATUS_NO_MEMORY;
  return collect_cb (bytes, file, (guint)size);
}

/* A pixel is a unit of an SVG, unless the figure says how large one is. */
static gboolean
is_physical (const NclFigure *self)
{
  return self->unit != NCL_UNIT_PIXEL || self->dpi > 0;
}

/* The size of the page in the surface's own units. */
static NclRect
surface_size (const NclFigure *self, const NclPage *page, NclFormat format)
{
  const double factor = ncl_figure_inches_per_unit (self)
                        * (format == NCL_FORMAT_PDF ? NCL_POINTS_PER_INCH : SVG_UNITS_PER_INCH);

  if (format == NCL_FORMAT_PNG || (format == NCL_FORMAT_SVG && !is_physical (self)))
    return (NclRect){ 0, 0, ncl_figure_pixels (self, page->width),
                      ncl_figure_pixels (self, page->height) };
  return (NclRect){ 0, 0, factor * page->width, factor * page->height };
}

static cairo_surface_t *
new_surface (NclRect size, NclFormat format, GByteArray *bytes)
{
  if (format == NCL_FORMAT_PNG)
    return cairo_image_surface_create (CAIRO_FORMAT_RGB24, (int)size.width, (int)size.height);
  if (format == NCL_FORMAT_SVG)
    return cairo_svg_surface_create_for_stream (collect_cb, bytes, size.width, size.height);
  return cairo_pdf_surface_create_for_stream (collect_cb, bytes, size.width, size.height);
}

/* Gives Cairo's drawing its size in the figure's own unit, and its text. */
static GBytes *
finish_svg (const NclFigure *self, const NclPage *page, const GByteArray *drawing,
            const GString *text)
{
  GString *svg = g_string_new_len ((const char *)drawing->data, drawing->len);
  const gboolean in_inches = self->unit == NCL_UNIT_PIXEL && is_physical (self);
  const double factor = in_inches ? ncl_figure_inches_per_unit (self) : 1;
  const char *unit = ncl_unit_id (in_inches ? NCL_UNIT_INCH : self->unit);
  g_autofree char *size = g_strdup_printf (" width=\"%s%s\" height=\"%s%s\"",
                                           ncl_number_plain (factor * page->width, 9).text, unit,
                                           ncl_number_plain (factor * page->height, 9).text, unit);
  const gssize from = strstr (svg->str, " width=") - svg->str,
               to = strstr (svg->str, " viewBox=") - svg->str;

  g_string_insert (g_string_erase (svg, from, to - from), from, size);
  g_string_insert (svg, g_strrstr (svg->str, "</svg>") - svg->str, text->str);
  return g_string_free_to_bytes (svg);
}

static GBytes *
render (const NclResults *results, const NclPage *page, NclFormat format, GError **error)
{
  const NclFigure *self = &results->scene->figure;
  const NclRect size = surface_size (self, page, format);
  g_autoptr (GByteArray) bytes = g_byte_array_new ();
  g_autoptr (GString) text = format == NCL_FORMAT_SVG ? g_string_new (NULL) : NULL;
  cairo_surface_t *surface = new_surface (size, format, bytes);
  cairo_t *cr = cairo_create (surface);

  ncl_page_draw (page, self, results, cr, size.width, text);
  cairo_status_t status = cairo_status (cr);
  cairo_destroy (cr);
  if (status == CAIRO_STATUS_SUCCESS && format == NCL_FORMAT_PNG)
    status = write_png (surface, bytes);
  cairo_surface_finish (surface);
  if (status == CAIRO_STATUS_SUCCESS)
    status = cairo_surface_status (surface);
  cairo_surface_destroy (surface);
  if (status != CAIRO_STATUS_SUCCESS) {
    g_set_error (error, NCL_ERROR, NCL_ERROR_FILE, _ ("the figure could not be drawn: %s"),
                 cairo_status_to_string (status));
    return NULL;
  }
  if (format == NCL_FORMAT_SVG)
    return finish_svg (self, page, bytes, text);

  g_autoptr (GBytes) file = g_byte_array_free_to_bytes (g_steal_pointer (&bytes));
  return format == NCL_FORMAT_PNG && is_physical (self)
             ? ncl_embed_resolution (file, ncl_figure_dpi (self))
             : g_steal_pointer (&file);
}

gboolean
ncl_figure_check_page (const NclFigure *self, const NclPage *page, NclFormat format, GError **error)
{
  const double largest = ncl_figure_pixels (self, MAX (page->width, page->height));

  if (page->is_cramped)
    return ncl_fail (
        error,
        _ ("at %s pt the text leaves the plots no room; enlarge the figure, make the font smaller, "
           "or leave out some panes, the verdicts, the legend or the caption"),
        ncl_number_pretty (ncl_figure_font_size (self), 3).text);
  return format != NCL_FORMAT_PNG || largest <= NCL_LARGEST_FIGURE
         || ncl_fail (error,
                      _ ("this PNG would be %.0f pixels long, past the limit of %d; lower its size "
                         "or its resolution"),
                      largest, NCL_LARGEST_FIGURE);
}

static gboolean
check (const NclScene *scene, NclFormat format, GError **error)
{
  const NclFigure *figure = &scene->figure;

  if (!ncl_figure_check_page (
          figure, &(NclPage){ .width = figure->width, .height = figure->height }, format, error))
    return FALSE;
  if (ncl_scene_steps (scene) > NCL_MAX_DRAWN_STEPS)
    return ncl_fail (error,
                     _ ("a figure is limited to %d steps; shorten the run or lengthen the step"),
                     NCL_MAX_DRAWN_STEPS);
  return ncl_view_refusal (scene, scene->view) == NULL
         || ncl_fail (error, "%s", ncl_view_refusal (scene, scene->view));
}

GBytes *
ncl_figure_export (const NclScene *scene, NclFormat format, GCancellable *cancellable,
                   GError **error)
{
  if (!check (scene, format, error))
    return NULL;

  g_autoptr (NclScene) settled = ncl_scene_copy (scene);
  ncl_scene_settle (settled);

  g_autoptr (NclResults) results = ncl_results_compute (settled, ncl_needs_of_view (scene),
                                                        NCL_FINEST_BUDGET, NULL, cancellable);
  if (results == NULL) {
    g_cancellable_set_error_if_cancelled (cancellable, error);
    return NULL;
  }

  const NclFigure *self = &scene->figure;
  const NclPage page = ncl_page_measure (self, results);
  g_autoptr (GBytes) figure = ncl_figure_check_page (self, &page, format, error)
                                  ? render (results, &page, format, error)
                                  : NULL;
  if (figure == NULL || format == NCL_FORMAT_PDF)
    return g_steal_pointer (&figure);

  g_autofree char *text = ncl_scene_to_text (settled),
                  *description = ncl_caption_text (results, self->pane);
  return format == NCL_FORMAT_PNG
             ? ncl_embed_in_png (figure, text)
             : ncl_embed_in_svg (figure, text,
                                 self->title[0] != '\0' ? self->title : ncl_scene_title (scene),
                                 description);
}
