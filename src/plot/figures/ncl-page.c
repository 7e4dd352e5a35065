#include "ncl-page.h"

#include "ncl-axes.h"
#include "ncl-caption.h"
#include "ncl-drawing.h"

#include <math.h>

/* Without a size for its type, a figure is laid out at about this size for each plot and then
 * scaled, so that its type stays in proportion at any number of pixels. */
#define COLUMN_WIDTH 470
#define ROW_HEIGHT 430
#define DEFAULT_SCALE 1.7
/* There a longer caption is set smaller, rather than squash the plots. */
#define CAPTION_SHARE 0.6
/* Print shows finer lines and marks than a screen. */
#define PRINT_WEIGHT 0.8

/* The rest are in units of the text size. */
#define MARGIN 0.77
#define PRINT_MARGIN 0.25
#define TITLE_SIZE 1.3
#define HEADING_SIZE 1.15
/* Panes that are narrower than this share their upright axis, and their verdicts go one below the
 * other. */
#define NARROW_PANE 19
/* About what a plot's ticks and names take, beside it and below. */
#define SIDE_ROOM 5.5
#define AXIS_ROOM 3.7
/* A plot is no smaller than this either way. Given the choice, it is at least the second number
 * high, and the main one at least the third. */
#define LEAST_PLOT 2.4
#define LOW_PLOT 4
#define LOW_MAIN_PLOT 9
/* The height of a plot as a share of its width, alone in its row and as one of a stack. */
#define LONE_ASPECT 0.8
#define STACKED_ASPECT 0.32

typedef struct {
  const NclFigure *figure;
  const NclResults *results;
  NclLayout layout;
  NclStyle style;
  NclPen pen;
  double em;
  gboolean draws; /* rather than just measure */
  gboolean has_fixed_type;
} Setter;

static void
setter_init (Setter *self, const NclFigure *figure, const NclResults *results, cairo_t *cr)
{
  const NclLayout whole = ncl_layout_new (results->scene);

  *self = (Setter){
    .figure = figure,
    .results = results,
    .layout = figure->pane == NCL_PANE_ALL ? whole : ncl_layout_of_pane (&whole, figure->pane),
    .style = figure->monochrome ? ncl_style_monochrome () : ncl_style_new (FALSE, FALSE, 1),
    .has_fixed_type = ncl_figure_font_size (figure) > 0
  };
  /* On paper a row of narrow panes that share their axis takes less room. */
  if (!self->has_fixed_type)
    self->layout = ncl_layout_wrapped (&self->layout);
  self->em = self->style.text;
  self->style.weight *= self->has_fixed_type ? PRINT_WEIGHT : 1;
  ncl_pen_init (&self->pen, cr, &self->style);
}

static void
setter_clear (Setter *self)
{
  ncl_pen_clear (&self->pen);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Setter, setter_clear)

static double
margin (const Setter *self)
{
  return round (self->em * (self->has_fixed_type ? PRINT_MARGIN : MARGIN));
}

static gboolean
is_stacked (const NclLayout *layout)
{
  return layout->n_panels > 0 && !layout->panels[0].headed
         && ncl_layout_count_in_row (layout, 0) == 1;
}

static gboolean
is_narrow (const Setter *self, NclRect area)
{
  const guint count = ncl_layout_count_in_row (&self->layout, 0);

  return count > 1 && area.width / count < NARROW_PANE * self->em;
}

static void
stack_if_narrow (Setter *self, NclRect area)
{
  if (self->has_fixed_type && is_narrow (self, area))
    self->layout = ncl_layout_stacked (&self->layout);
}

/* Each of these sets its part across the area, from the top, and returns its height. */

static double
set_text (Setter *self, const char *markup, NclFont font, double size, NclRect area, NclColor color)
{
  const NclRect text =
      ncl_pen_set_text (&self->pen, markup, font, size, MAX (area.width, self->em));

  if (self->draws)
    ncl_pen_show_text (&self->pen, area.x, area.y, 0, 0, color);
  return text.height;
}

static double
set_title (Setter *self, NclRect area)
{
  g_autofree char *markup = g_markup_escape_text (self->figure->title, -1);

  if (markup[0] == '\0')
    return 0;

  const NclRect text = ncl_pen_set_text (&self->pen, markup, NCL_FONT_BOLD, TITLE_SIZE, area.width);
  if (self->draws)
    ncl_pen_show_text (&self->pen, area.x + area.width / 2, area.y, 0.5, 0, self->style.ink);
  return text.height + 0.3 * self->em;
}

static double
set_legend (Setter *self, NclRect area)
{
  const NclScene *scene = self->results->scene;

  if (!self->figure->legend)
    return 0;

  g_autoptr (NclLegend) legend = ncl_legend_of_layout (self->results, &self->layout, &self->style);
  if (!self->figure->caption && ncl_scene_compares (scene) && !scene->model->states_dt)
    ncl_legend_add (legend, (NclKey){ .marked = FALSE }, "Δt = %s",
                    ncl_number_pretty (scene->dt.value, 6).text);
  return ncl_legend_set (legend, &self->pen, area, self->draws);
}

/* It takes no more than the area's height, unless the size of its type is fixed. */
static double
set_caption (Setter *self, NclRect area)
{
  const int pane = self->figure->pane;

  if (!self->figure->caption)
    return 0;

  const double scale =
      self->has_fixed_type
          ? 1
          : MIN (1, area.height / ncl_caption_set (&self->pen, self->results, pane, area, FALSE));
  cairo_save (self->pen.cr);
  cairo_translate (self->pen.cr, area.x, area.y);
  cairo_scale (self->pen.cr, scale, scale);
  const double height = ncl_caption_set (&self->pen, self->results, pane,
                                         (NclRect){ 0, 0, area.width / scale, 0 }, self->draws);
  cairo_restore (self->pen.cr);
  return scale * height;
}

static double
set_heading (Setter *self, guint index, NclRect area)
{
  const NclPanel panel = self->layout.panels[index];
  g_autoptr (GString) text = g_string_new (NULL);

  if (self->figure->letters)
    g_string_printf (text, "(%c)%s", 'a' + index, panel.headed ? " " : "");
  if (panel.headed)
    g_string_append (text, ncl_word_title (self->results, panel.pane));

  g_autofree char *markup = g_markup_escape_text (text->str, -1);
  return text->len > 0 ? set_text (self, markup, NCL_FONT_BOLD,
                                   self->has_fixed_type ? 1 : HEADING_SIZE, area, self->style.ink)
                       : 0;
}

static double
set_verdict (Setter *self, int pane, gboolean is_named, NclRect area)
{
  NclTone tone = NCL_TONE_NEUTRAL;
  g_autofree char *sentence = ncl_view_summary (self->results, pane, &tone),
                  *bound = ncl_word_bind (sentence);
  g_autofree char *markup =
      is_named
          ? g_markup_printf_escaped ("<b>%s.</b> %s", ncl_word_title (self->results, pane), bound)
          : g_markup_escape_text (bound, -1);
  const NclColor colors[] = { [NCL_TONE_GOOD] = self->style.good,
                              [NCL_TONE_NEUTRAL] = self->style.muted,
                              [NCL_TONE_BAD] = self->style.bad };

  return set_text (self, markup, NCL_FONT_LABEL, 1, area, colors[tone]) + 0.2 * self->em;
}

/* A short second row of panes keeps the columns of the first. */
static guint
count_columns (const NclLayout *layout, guint row)
{
  for (guint k = 0; k < layout->n_panels; k++)
    if (layout->panels[k].row == row && layout->panels[k].headed)
      return ncl_layout_count_in_row (layout, 0);
  return ncl_layout_count_in_row (layout, row);
}

/* The width that text over or under one of a row's plots can count on. */
static double
text_width (const Setter *self, guint row, NclRect area)
{
  const guint count = count_columns (&self->layout, row);

  return is_narrow (self, area) ? (area.width - SIDE_ROOM * self->em) / count
                                : area.width / count - SIDE_ROOM * self->em;
}

/* Where text of that width begins: at its plot, unless that would take it out of its column. */
static NclRect
text_area (const Setter *self, guint index, const NclRect *plots, NclRect area)
{
  const double width = text_width (self, self->layout.panels[index].row, area);
  const NclRect plot = plots != NULL ? plots[index] : area;

  return (NclRect){ MIN (plot.x, plot.x + plot.width + NCL_RIGHT_MARGIN * self->em - width), area.y,
                    width, 0 };
}

/* `plots` is NULL when they are not placed yet. */
static double
set_headings (Setter *self, guint row, const NclRect *plots, NclRect area)
{
  double height = 0;

  for (guint k = 0; k < self->layout.n_panels; k++)
    if (self->layout.panels[k].row == row)
      height = fmax (height, set_heading (self, k, text_area (self, k, plots, area)));
  return height;
}

static double
set_verdicts (Setter *self, guint row, const NclRect *plots, NclRect area)
{
  double height = 0;

  for (guint k = 0; k < self->layout.n_panels && self->figure->verdicts; k++) {
    const NclPanel panel = self->layout.panels[k];

    if (!panel.headed || panel.row != row)
      continue;
    if (is_narrow (self, area))
      height +=
          set_verdict (self, panel.pane, TRUE, (NclRect){ area.x, area.y + height, area.width, 0 });
    else
      height =
          fmax (height, set_verdict (self, panel.pane, FALSE, text_area (self, k, plots, area)));
  }
  return height;
}

/* The heights of all but the plots. */
typedef struct {
  double title, headings[NCL_MAX_PANELS], legend, caption, all;
} Texts;

static Texts
measure_texts (Setter *self, NclRect area)
{
  Texts texts = { .title = set_title (self, area),

                  .legend = set_legend (self, area),
                  .caption = set_caption (
                      self, (NclRect){ 0, 0, area.width, CAPTION_SHARE * area.height }) };

  texts.all = texts.title + texts.legend + texts.caption;
  for (guint row = 0; row < self->layout.n_rows; row++) {
    texts.headings[row] = set_headings (self, row, NULL, area);
    texts.all += texts.headings[row] + set_verdicts (self, row, NULL, area);
  }
  return texts;
}

static void
draw_row (Setter *self, guint row, NclRect area, NclRect *plots)
{
  const guint count = count_columns (&self->layout, row);

  for (guint k = 0, column = 0; k < self->layout.n_panels; k++) {
    const NclPanel panel = self->layout.panels[k];
    const gboolean shares = is_narrow (self, area) && panel.pane != NCL_PANE_ALL;
    const NclRect cell = { area.x + column * area.width / count, area.y, area.width / count,
                           area.height };

    if (panel.row != row)
      continue;
    self->pen.n_columns = shares ? count : 1;
    self->pen.column = shares ? column : 0;
    plots[k] = ncl_panel_draw (&self->pen, self->results, panel, shares ? area : cell).rect;
    column++;
  }
}

static NclRect
area_of (const Setter *setter, const NclPage *page)
{
  return (NclRect){ margin (setter), margin (setter),
                    page->width / page->scale - 2 * margin (setter),
                    page->height / page->scale - 2 * margin (setter) };
}

void
ncl_page_draw (const NclPage *self, const NclFigure *figure, const NclResults *results, cairo_t *cr,
               double width, GString *svg_text)
{
  g_auto (Setter) setter;
  NclRect plots[NCL_MAX_PANELS] = { { 0 } };

  cairo_scale (cr, self->scale * width / self->width, self->scale * width / self->width);
  setter_init (&setter, figure, results, cr);
  setter.pen.svg_text = svg_text;
  ncl_set_color (cr, setter.style.paper);
  cairo_paint (cr);

  NclRect area = area_of (&setter, self);
  stack_if_narrow (&setter, area);
  const Texts texts = measure_texts (&setter, area);
  const double room = MAX (area.height - texts.all, AXIS_ROOM * setter.em);
  setter.draws = TRUE;
  area.y += set_title (&setter, area);
  for (guint row = 0; row < setter.layout.n_rows; row++) {
    const double height = ncl_row_height (&setter.layout, row, room, &setter.style);

    draw_row (&setter, row, (NclRect){ area.x, area.y + texts.headings[row], area.width, height },
              plots);
    area.y += set_headings (&setter, row, plots, area) + height;
    area.y += set_verdicts (&setter, row, plots, area);
  }
  area.y += set_legend (&setter, area);
  area.height *= CAPTION_SHARE;
  set_caption (&setter, area);
}

/* The size at which the type is in good proportion, with about the room that a caption needs. */
static NclRect
natural_size (const Setter *self)
{
  const NclLayout *layout = &self->layout;
  const NclModel *model = self->results->scene->model;
  const double columns = is_stacked (layout) ? 1.6 : MAX (ncl_layout_count_in_row (layout, 0), 1.4);
  const double height = ROW_HEIGHT
                        * (is_stacked (layout) ? 0.6 + 0.3 * layout->n_rows
                                               : 0.15 + ncl_layout_total_height (layout));
  const double caption = MIN (40 + 36.0 * (model->n + model->definitions->len),
                              CAPTION_SHARE / (1 - CAPTION_SHARE) * height);

  return (NclRect){ 0, 0, COLUMN_WIDTH * columns * (columns > 2 ? 0.85 : 1),
                    height + (self->figure->caption ? caption : 0) };
}

static NclPage
measure_in_proportion (const Setter *setter)
{
  const NclRect natural = natural_size (setter);
  NclPage page = { .width = setter->figure->width, .height = setter->figure->height };

  if (page.width == 0)
    page = (NclPage){ .width = 50 * round (DEFAULT_SCALE * natural.width / 50),
                      .height = 50 * MAX (round (DEFAULT_SCALE * natural.height / 50), 4) };
  else if (page.height == 0)
    page.height = round (page.width * natural.height / natural.width);

  /* A very long or very tall figure gets more room that way rather than tiny type. */
  const double wide = page.width / natural.width, high = page.height / natural.height;
  page.scale = MIN (sqrt (wide * high), 1.3 * MIN (wide, high));
  return page;
}

/* The room for all the rows at which none of their plots is lower than `least`, nor the first row's
 * than `main`. */
static double
room_for (const Setter *self, double main, double least)
{
  const NclLayout *layout = &self->layout;
  const double axis = ncl_row_axis_room (&self->style);
  double unit = 0;

  for (guint row = 0; row < layout->n_rows; row++)
    unit = fmax (unit, ((row == 0 ? main + AXIS_ROOM * self->em : least + axis) - axis)
                           / layout->heights[row]);
  return axis * layout->n_rows + unit * ncl_layout_total_height (layout);
}

NclPage
ncl_page_measure (const NclFigure *figure, const NclResults *results)
{
  cairo_surface_t *nowhere = cairo_recording_surface_create (CAIRO_CONTENT_COLOR, NULL);
  cairo_t *cr = cairo_create (nowhere);
  g_auto (Setter) setter;

  setter_init (&setter, figure, results, cr);

  const double em = setter.em;
  NclPage page = measure_in_proportion (&setter);
  if (setter.has_fixed_type) {
    page.scale = ncl_figure_font_size (figure) / NCL_POINTS_PER_INCH
                 / ncl_figure_inches_per_unit (figure) / em;

    const NclRect area = area_of (&setter, &page);
    stack_if_narrow (&setter, area);
    const double texts = measure_texts (&setter, area).all, plot = text_width (&setter, 0, area);
    const double aspect = ncl_layout_count_in_row (&setter.layout, 0) > 1 ? 1 : LONE_ASPECT;
    const double main = fmax (
        (is_stacked (&setter.layout) && setter.layout.n_rows > 1 ? STACKED_ASPECT : aspect) * plot,
        LOW_MAIN_PLOT * em);

    if (figure->height == 0) {
      const double height =
          page.scale * (texts + room_for (&setter, main, LOW_PLOT * em) + 2 * margin (&setter));
      page.height = figure->unit == NCL_UNIT_PIXEL ? ceil (height) : ncl_number_round (height, 3);
    }
    page.is_cramped = plot < LEAST_PLOT * em
                      || area_of (&setter, &page).height
                             < texts + room_for (&setter, LEAST_PLOT * em, LEAST_PLOT * em / 2);
  }
  cairo_destroy (cr);
  cairo_surface_destroy (nowhere);
  return page;
}
