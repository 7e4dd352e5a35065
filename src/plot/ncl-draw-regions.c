/* Basins and regime maps: grids of cells, drawn as sharp images. */
#include "ncl-panel-private.h"

#include <math.h>

/* How a cell looks. Where two groups meet, a border is drawn. */
typedef struct {
  guint32 color, stripe;
  guint group;
} Look;

typedef struct {
  guint columns, rows;
  NclRange region[2];
  const Look *looks;
} Cells;

static Look
plain (NclColor color, guint group)
{
  return (Look){ ncl_color_pixel (color), ncl_color_pixel (color), group };
}

static int *
map_pixels (const NclAxis *axis, NclRange region, guint n_cells, int n_pixels, gboolean downward)
{
  int *cells = g_new (int, n_pixels + 1);

  for (int k = 0; k <= n_pixels; k++) {
    const double fraction = (k + 0.5) / n_pixels;
    const double place =
        axis->kind == NCL_AXIS_NONE
            ? 0.5
            : (ncl_axis_value (axis, downward ? 1 - fraction : fraction) - region.lo)
                  / ncl_range_width (region);
    cells[k] = place >= 0 && place < 1 ? (int)(place * n_cells) : -1;
  }
  return cells;
}

static void
draw_cells (const NclDrawing *self, const Cells *cells)
{
  cairo_surface_t *image = ncl_pen_new_image (self->pen);
  const int width = cairo_image_surface_get_width (image),
            height = cairo_image_surface_get_height (image);
  const int period =
      (int)MAX (4, round (7 * self->style->weight * width / self->pen->frame.rect.width));
  const guint32 border = ncl_color_pixel (self->style->muted);
  guint32 *pixels = (guint32 *)(gpointer)cairo_image_surface_get_data (image);
  g_autofree int *columns =
      map_pixels (&self->pen->frame.axes[0], cells->region[0], cells->columns, width, FALSE);
  g_autofree int *rows =
      map_pixels (&self->pen->frame.axes[1], cells->region[1], cells->rows, height, TRUE);

  for (int y = 0; y < height && pixels != NULL; y++) {
    const Look *row = cells->looks + (gsize)MAX (rows[y], 0) * cells->columns,
               *below = rows[y + 1] >= 0 ? cells->looks + (gsize)rows[y + 1] * cells->columns : row;

    for (int x = 0, phase = y % period; x < width && rows[y] >= 0;
         x++, phase = phase + 1 == period ? 0 : phase + 1) {
      if (columns[x] < 0)
        continue;

      const Look *look = &row[columns[x]];
      const gboolean on_border =
          below[columns[x]].group != look->group
          || (columns[x + 1] >= 0 && row[columns[x + 1]].group != look->group);
      /* A riddled boundary would be all border, so a border needs plain ground behind it. */
      pixels[(gsize)y * width + x] =
          on_border && (columns[x] < 2 || row[columns[x] - 2].group == row[columns[x] - 1].group)
              ? border
          : 4 * phase < period ? look->stripe
                               : look->color;
    }
  }
  ncl_pen_paint_image (self->pen, image);
}

NclColor
ncl_attractor_color (const NclStyle *style, const NclAttractor *attractor)
{
  return ncl_color_mix (style->paper,
                        attractor->match >= 0 ? style->hues[attractor->match % NCL_N_HUES]
                                              : style->schemes[0],
                        attractor->match >= 0 ? 0.42 : 0.7);
}

static Look
basin_look (const NclDrawing *self, const NclBasins *basins, guint cell)
{
  const NclStyle *style = self->style;

  if (cell == NCL_CELL_UNDECIDED)
    return plain (style->paper, cell);
  if (cell == NCL_CELL_DIVERGED)
    return (Look){ ncl_color_pixel (style->frame), ncl_color_pixel (style->muted), cell };

  const NclAttractor *attractor = ncl_basins_attractor (basins, cell - NCL_CELL_ATTRACTOR);
  Look look = plain (ncl_attractor_color (style, attractor), cell);
  look.stripe = attractor->match < 0 ? ncl_color_pixel (style->paper) : look.color;
  return look;
}

static void
name_attractors (const NclDrawing *self, const NclBasins *basins)
{
  const NclFrame *frame = &self->pen->frame;

  for (guint k = 0; k < basins->attractors->len; k++) {
    const NclAttractor *attractor = ncl_basins_attractor (basins, k);
    const double x = ncl_frame_x (frame, attractor->fate.state[self->scene->axes[0]]);
    const double y = ncl_frame_y (
        frame, self->scene->model->n > 1 ? attractor->fate.state[self->scene->axes[1]] : 0);

    if (attractor->match >= 0 && attractor->match < NCL_N_HUES
        && ncl_rect_has (&frame->rect, x, y, 0)) {
      ncl_pen_set_text (self->pen, (char[]){ (char)('A' + attractor->match), '\0' }, NCL_FONT_BOLD,
                        1.1, 0);
      ncl_pen_show_text (self->pen, x + 6 * self->style->weight, y - 3 * self->style->weight, 0, 1,
                         self->style->ink);
    }
  }
}

void
ncl_draw_basins (const NclDrawing *self)
{
  const NclScene *scene = self->scene;
  const NclBasins *basins = self->side->basins;
  const gboolean highlight =
      ncl_drawing_shows (self, NCL_LAYER_MISTAKES) && !ncl_map_is_truth (self->side->map);
  const NclProjection projection = { scene->axes[0], scene->model->n > 1 ? scene->axes[1] : 1 };
  g_autofree Look *looks = g_new0 (Look, (gsize)basins->columns * basins->rows);
  Look palette[NCL_CELL_ATTRACTOR + NCL_MAX_ATTRACTORS];
  const Look wrong = plain (self->style->schemes[0], 1),
             right = plain (ncl_color_mix (self->style->paper, self->style->ink, 0.07), 0);

  for (guint k = 0; k < NCL_CELL_ATTRACTOR + basins->attractors->len; k++)
    palette[k] = basin_look (self, basins, k);
  for (guint k = 0; k < basins->columns * basins->rows; k++)
    looks[k] = !highlight ? palette[basins->cells[k]] : basins->mistakes[k] ? wrong : right;
  ncl_drawing_open (self, ncl_variable_axis (scene, scene->axes[0]),
                    scene->model->n > 1 ? ncl_variable_axis (scene, scene->axes[1])
                                        : (NclAxis){ .kind = NCL_AXIS_NONE, .range = { -1, 1 } },
                    NULL, NULL);
  draw_cells (
      self,
      &(Cells){ basins->columns, basins->rows, { basins->region[0], basins->region[1] }, looks });
  ncl_draw_landmarks (self);
  ncl_draw_cycles (self);
  ncl_draw_points (self, projection, 0);
  ncl_draw_starts (self, projection, 0);
  name_attractors (self, basins);
}

NclColor
ncl_outcome_color (const NclStyle *style, NclOutcome outcome)
{
  static const guint by_extinct[] = { 0, 1, 2, 7 };

  switch (outcome.regime) {
  case NCL_REGIME_POINT:
    return ncl_color_mix (style->paper, style->hues[by_extinct[outcome.extinct]],
                          0.2 + 0.55 * outcome.level);
  case NCL_REGIME_FALSE_POINT:
    return ncl_color_mix (style->paper, style->hues[6], 0.6);
  case NCL_REGIME_COEXISTING:
  case NCL_REGIME_MANY:
    return ncl_color_mix (style->paper, style->hues[5],
                          outcome.regime == NCL_REGIME_MANY ? 0.8 : 0.45);
  case NCL_REGIME_CYCLE:
    return ncl_color_mix (style->paper, style->hues[3], 0.65);
  case NCL_REGIME_CHAOS:
    return style->schemes[0];
  case NCL_REGIME_BLOW_UP:
    return style->frame;
  default:
    return style->paper;
  }
}

void
ncl_draw_regimes (const NclDrawing *self)
{
  const NclScene *scene = self->scene;
  const NclRegimes *regimes = self->side->regimes;
  g_autofree Look *looks = g_new0 (Look, (gsize)regimes->grid * regimes->grid);
  const guint32 stripe = ncl_color_pixel (self->style->muted);
  double at[2];

  for (guint k = 0; k < regimes->grid * regimes->grid; k++) {
    const NclOutcome outcome = regimes->cells[k];

    looks[k] =
        plain (ncl_outcome_color (self->style, outcome), 4 * outcome.regime + outcome.extinct);
    if (outcome.some_blow_up || outcome.regime == NCL_REGIME_BLOW_UP)
      looks[k].stripe = stripe;
  }
  ncl_drawing_open (self, ncl_sweep_axis (scene, 0), ncl_sweep_axis (scene, 1), NULL, NULL);
  draw_cells (self, &(Cells){ regimes->grid,
                              regimes->grid,
                              { regimes->sweeps[0].range, regimes->sweeps[1].range },
                              looks });
  for (guint k = 0; k < 2; k++) {
    at[k] = ncl_scene_slider (scene, scene->sweeps[k].parameter)->value;
    ncl_pen_rule (self->pen, k, at[k], self->style->ink, 1, NCL_DASH_SHORT);
  }
  ncl_pen_mark (self->pen, NCL_MARK_RING, ncl_frame_x (&self->pen->frame, at[0]),
                ncl_frame_y (&self->pen->frame, at[1]), self->style->ink);
}
