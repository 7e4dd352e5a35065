#include "ncl-figure-settings.h"

#include "ncl-number.h"
#include "ncl-spec.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define SCREEN_DPI 96
#define PRINT_DPI 300
/* Journals ask for about this size of type. On what is wider than a page, it grows in proportion.
 */
#define PRINT_FONT_SIZE 8
#define PAGE_WIDTH_MM 190

static const NclRange MILLIMETERS = { 10, 2000 }, DPIS = { 30, 2400 }, FONT_SIZES = { 3, 200 };

static const struct {
  const char *id;
  double millimeters;
} units[] = { [NCL_UNIT_PIXEL] = { "px", 0 },
              [NCL_UNIT_MM] = { "mm", 1 },
              [NCL_UNIT_CM] = { "cm", 10 },
              [NCL_UNIT_INCH] = { "in", NCL_MM_PER_INCH } };

static const struct {
  const char *id;
  double width, height, dpi, font_size;
} presets[] = {
  [NCL_PRESET_COLUMN] = { "column", 85, 0, 600, PRINT_FONT_SIZE },
  [NCL_PRESET_TWO_COLUMNS] = { "two-columns", 175, 0, 600, PRINT_FONT_SIZE },
  /* 1920 by 1080 pixels. */
  [NCL_PRESET_SLIDE] = { "slide", 254, 142.875, 192, 12 },
};

NclFigure
ncl_figure_usual (void)
{
  return (NclFigure){ .pane = NCL_PANE_ALL, .verdicts = TRUE, .legend = TRUE };
}

const char *
ncl_unit_id (NclUnit unit)
{
  return units[unit].id;
}

double
ncl_figure_dpi (const NclFigure *self)
{
  if (self->dpi > 0)
    return self->dpi;
  return self->unit == NCL_UNIT_PIXEL ? SCREEN_DPI : PRINT_DPI;
}

double
ncl_figure_font_size (const NclFigure *self)
{
  if (self->font_size > 0 || self->unit == NCL_UNIT_PIXEL)
    return self->font_size;
  return round (PRINT_FONT_SIZE
                * fmax (1, self->width * units[self->unit].millimeters / PAGE_WIDTH_MM));
}

double
ncl_figure_inches_per_unit (const NclFigure *self)
{
  return self->unit == NCL_UNIT_PIXEL ? 1 / ncl_figure_dpi (self)
                                      : units[self->unit].millimeters / NCL_MM_PER_INCH;
}

static gboolean
check_side (double side, NclUnit unit, GError **error)
{
  if (unit != NCL_UNIT_PIXEL)
    return ncl_range_has (MILLIMETERS, side * units[unit].millimeters)
           || ncl_fail (error,
                        _ ("a figure’s size is limited to between %.0f and %.0f mm each way"),
                        MILLIMETERS.lo, MILLIMETERS.hi);
  return (side >= NCL_SMALLEST_FIGURE && side <= NCL_LARGEST_FIGURE && side == floor (side))
         || ncl_fail (error, _ ("the limit is a whole number from %.0f to %.0f"),
                      (double)NCL_SMALLEST_FIGURE, (double)NCL_LARGEST_FIGURE);
}

gboolean
ncl_figure_set_size (NclFigure *self, double width, double height, NclUnit unit, GError **error)
{
  const gboolean is_open = width == 0 && height == 0 && unit == NCL_UNIT_PIXEL;

  if (!is_open
      && !(check_side (width, unit, error) && (height == 0 || check_side (height, unit, error))))
    return FALSE;
  self->width = width;
  self->height = height;
  self->unit = unit;
  return TRUE;
}

gboolean
ncl_figure_set_dpi (NclFigure *self, double dpi, GError **error)
{
  if (dpi != 0 && !ncl_range_has (DPIS, dpi))
    return ncl_fail (error, _ ("the resolution is limited to between %.0f and %.0f dpi"), DPIS.lo,
                     DPIS.hi);
  self->dpi = dpi;
  return TRUE;
}

gboolean
ncl_figure_set_font_size (NclFigure *self, double points, GError **error)
{
  if (points != 0 && !ncl_range_has (FONT_SIZES, points))
    return ncl_fail (error, _ ("the font size is limited to between %.0f and %.0f points"),
                     FONT_SIZES.lo, FONT_SIZES.hi);
  self->font_size = points;
  return TRUE;
}

gboolean
ncl_figure_set_title (NclFigure *self, const char *title, GError **error)
{
  if (!ncl_label_check (title, error))
    return FALSE;
  g_strlcpy (self->title, title, sizeof self->title);
  return TRUE;
}

void
ncl_figure_apply_preset (NclFigure *self, NclFigurePreset preset)
{
  ncl_figure_set_size (self, presets[preset].width, presets[preset].height, NCL_UNIT_MM, NULL);
  self->dpi = presets[preset].dpi;
  self->font_size = presets[preset].font_size;
}

gboolean
ncl_figure_has_preset (const NclFigure *self, NclFigurePreset preset)
{
  return self->unit == NCL_UNIT_MM && self->width == presets[preset].width
         && self->height == presets[preset].height;
}

/* Takes the unit off the end of a text, if it has one. */
static gboolean
cut_unit (char *text, NclUnit *unit)
{
  for (NclUnit each = 0; each < NCL_N_UNITS; each++)
    if (g_str_has_suffix (g_strstrip (text), units[each].id)) {
      text[strlen (text) - strlen (units[each].id)] = '\0';
      *unit = each;
      return TRUE;
    }
  return FALSE;
}

gboolean
ncl_figure_read_size (NclFigure *self, const char *text, GError **error)
{
  g_autofree char *lower = g_ascii_strdown (text, -1);
  NclUnit unit = NCL_UNIT_PIXEL, first_unit = NCL_UNIT_PIXEL;
  double width = 0, height = 0;

  if (g_str_equal (lower, "auto"))
    return ncl_figure_set_size (self, 0, 0, NCL_UNIT_PIXEL, error);
  for (NclFigurePreset preset = 0; preset < NCL_N_PRESETS; preset++)
    if (g_str_equal (lower, presets[preset].id)) {
      ncl_figure_apply_preset (self, preset);
      return TRUE;
    }

  const gboolean has_unit = cut_unit (lower, &unit);
  g_auto (GStrv) sides = g_regex_split_simple ("(?<!p)x|×", lower, 0, 0);
  const guint count = g_strv_length (sides);
  if (!(count == 2 || (count == 1 && has_unit))
      || (cut_unit (sides[0], &first_unit) && first_unit != unit))
    return ncl_fail (error, _ ("write it as WIDTHxHEIGHT, such as 1600x900 or 85x70mm, or choose "
                               "from column, two-columns, slide"));
  return ncl_spec_number (sides[0], &width, error) && check_side (width, unit, error)
         && (count == 1
             || (ncl_spec_number (sides[1], &height, error) && check_side (height, unit, error)))
         && ncl_figure_set_size (self, width, height, unit, error);
}

char *
ncl_figure_size_text (const NclFigure *self)
{
  if (self->width == 0)
    return g_strdup ("auto");
  return g_strconcat (ncl_number_exact (self->width).text, self->height > 0 ? "x" : "",
                      self->height > 0 ? ncl_number_exact (self->height).text : "",
                      units[self->unit].id, NULL);
}
