/* Results that take parts over from earlier ones equal those computed afresh, bit for bit. */
#include "ncl-layout.h"
#include "ncl-open.h"

#include <string.h>

static void
add (GByteArray *bytes, gconstpointer data, gsize size)
{
  g_byte_array_append (bytes, data, (guint)size);
}

#define ADD_NUMBERS(bytes, ...)                                                                    \
  add (bytes, (double[]){ __VA_ARGS__ }, sizeof ((double[]){ __VA_ARGS__ }))

static void
add_curves (GByteArray *bytes, const NclCurves *curves)
{
  add (bytes, curves->points->data, curves->points->len * sizeof (double));
  add (bytes, curves->firsts->data, curves->firsts->len * sizeof (guint));
}

static void
add_points (GByteArray *bytes, const NclPoints *points)
{
  for (guint k = 0; k < points->points->len; k++) {
    const NclPoint *point = ncl_points_get (points, k);

    add (bytes, point->state, points->n * sizeof (double));
    add (bytes, point->spectrum, points->n * sizeof (NclComplex));
    ADD_NUMBERS (bytes, point->type, point->equilibrium);
  }
  add_curves (bytes, points->continuum);
}

static void
add_fates (GByteArray *bytes, const GArray *fates, guint n)
{
  for (guint k = 0; k < fates->len; k++) {
    const NclFate *fate = &g_array_index (fates, NclFate, k);

    ADD_NUMBERS (bytes, fate->kind, fate->status, fate->point);
    add (bytes, fate->negative_at, n * sizeof (guint64));
  }
}

static void
add_orbits (GByteArray *bytes, const GPtrArray *orbits)
{
  for (guint k = 0; k < orbits->len; k++) {
    const NclOrbit *orbit = orbits->pdata[k];

    ADD_NUMBERS (bytes, orbit->n_in_run, orbit->status);
    add (bytes, orbit->points, sizeof (double) * orbit->length * orbit->width);
  }
}

static void
add_diagram (GByteArray *bytes, const NclDiagram *diagram)
{
  for (gsize k = 0; k < (gsize)diagram->columns * diagram->n_starts; k++)
    add (bytes, &diagram->values[k * diagram->keep], sizeof (float));
  add (bytes, diagram->holds, sizeof (NclHolds) * diagram->columns * diagram->n_starts);
  add (bytes, diagram->diverged, diagram->columns * sizeof (float));
  add (bytes, diagram->lyapunov,
       diagram->lyapunov != NULL ? diagram->columns * sizeof (double) : 0);
}

static void
add_cycle_branches (GByteArray *bytes, const NclCycleBranches *cycles)
{
  for (guint c = 0; c < cycles->branches->len; c++)
    for (guint k = 0; k < ncl_cycle_branch (cycles, c)->points->len; k++) {
      const NclCyclePoint *point = ncl_cycle_point (ncl_cycle_branch (cycles, c), k);

      ADD_NUMBERS (bytes, point->value, point->period, point->extent[0].hi);
    }
}

static void
add_cycles (GByteArray *bytes, const GArray *cycles)
{
  for (guint k = 0; k < cycles->len; k++)
    ADD_NUMBERS (bytes, g_array_index (cycles, NclCycle, k).period,
                 g_array_index (cycles, NclCycle, k).orbit->points[0]);
}

static void
add_yardstick (GByteArray *bytes, const NclYardstick *yardstick)
{
  add (bytes, yardstick->states, sizeof (double) * (yardstick->count + 1) * yardstick->n);
}

static void
add_shifts (GByteArray *bytes, const GArray *shifts)
{
  for (guint k = 0; k < shifts->len; k++)
    ADD_NUMBERS (bytes, g_array_index (shifts, NclCycleShift, k).value,
                 g_array_index (shifts, NclCycleShift, k).own);
}

static void
add_regimes (GByteArray *bytes, const NclRegimes *regimes)
{
  for (guint k = 0; k < regimes->grid * regimes->grid; k++)
    ADD_NUMBERS (bytes, regimes->cells[k].regime, regimes->cells[k].level);
}

static void
add_part (GByteArray *bytes, const NclSide *side, NclPart part, guint n)
{
  switch (part) {
  case NCL_PART_EQUILIBRIA:
  case NCL_PART_VISIBLE:
    add_points (bytes, side->parts[part]);
    break;
  case NCL_PART_FATES:
    add_fates (bytes, side->fates, n);
    break;
  case NCL_PART_FIELD:
    add (bytes, side->field,
         sizeof (double) * 2 * n * NCL_FIELD_SIDE * (n > 1 ? NCL_FIELD_SIDE : 1));
    break;
  case NCL_PART_SLOPES:
    add (bytes, side->slopes->samples, side->slopes->count * sizeof *side->slopes->samples);
    break;
  case NCL_PART_THROUGH:
  case NCL_PART_SEPARATRICES:
  case NCL_PART_BACKWARD:
  case NCL_PART_ORBITS:
  case NCL_PART_CROSSINGS:
    add_orbits (bytes, side->parts[part]);
    break;
  case NCL_PART_CYCLES:
  case NCL_PART_CYCLES_HERE:
    add_cycles (bytes, side->parts[part]);
    break;
  case NCL_PART_VERDICT:
    add_points (bytes, side->verdict->fixed_points);
    add_fates (bytes, side->verdict->fates, n);
    add (bytes, side->verdict->found, sizeof side->verdict->found);
    break;
  case NCL_PART_BASELINE:
    add (bytes, side->baseline->path->points,
         sizeof (double) * side->baseline->path->length * (n + 1));
    ADD_NUMBERS (bytes, side->baseline->invariants->list->len);
    break;
  case NCL_PART_ALONG_RUN:
  case NCL_PART_CHECKPOINTS:
    add_yardstick (bytes, side->parts[part]);
    break;
  case NCL_PART_PRICE:
    ADD_NUMBERS (bytes, side->price->pace.factor, side->price->pace.lag, side->price->worst);
    break;
  case NCL_PART_CRITICAL:
    ADD_NUMBERS (bytes, *side->critical_step);
    break;
  case NCL_PART_CONVERGENCE:
    add_curves (bytes, side->convergence->curve);
    break;
  case NCL_PART_BRANCHES:
    add_curves (bytes, side->branches->curves);
    break;
  case NCL_PART_DIAGRAM:
    add_diagram (bytes, side->diagram);
    break;
  case NCL_PART_CYCLE_BRANCHES:
    add_cycle_branches (bytes, side->cycle_branches);
    break;
  case NCL_PART_CYCLE_SHIFTS:
    add_shifts (bytes, side->cycle_shifts);
    break;
  case NCL_PART_BASINS:
    add (bytes, side->basins->cells, (gsize)side->basins->columns * side->basins->rows);
    add (bytes, side->basins->region, n * sizeof (NclRange));
    ADD_NUMBERS (bytes, side->basins->differs);
    break;
  case NCL_PART_REGIME_HERE:
  case NCL_PART_REGIMES:
    add_regimes (bytes, side->parts[part]);
    break;
  case NCL_PART_LOCI:
    for (guint c = 0; c < side->loci->curves->len; c++)
      for (guint k = 0; k < ncl_loci_get (side->loci, c)->vertices->len; k++)
        add (bytes, ncl_locus_vertex (ncl_loci_get (side->loci, c), k)->values,
             2 * sizeof (double));
    break;
  default:
    add_curves (bytes, side->parts[part]);
  }
}

static void
assert_same_results (const NclResults *a, const NclResults *b, const char *after)
{
  for (int pane = NCL_PANE_TRUTH; pane < (int)a->scene->n_panes; pane++)
    for (NclPart part = 0; part < NCL_N_PARTS; part++) {
      const NclSide *own = ncl_results_side (a, pane), *other = ncl_results_side (b, pane);
      g_autoptr (GByteArray) first = g_byte_array_new (), second = g_byte_array_new ();

      g_assert_true ((own->parts[part] == NULL) == (other->parts[part] == NULL));
      if (own->parts[part] == NULL)
        continue;
      add_part (first, own, part, a->scene->model->n);
      add_part (second, other, part, a->scene->model->n);
      if (first->len != second->len
          || (first->len > 0 && memcmp (first->data, second->data, first->len) != 0))
        g_test_fail_printf ("in the %s view, part %u of pane %d is stale after %s",
                            ncl_view_id (a->scene->view), part, pane, after);
    }
  g_assert_true ((a->pinned == NULL) == (b->pinned == NULL));
  if (a->pinned != NULL && b->pinned != NULL)
    assert_same_results (a->pinned, b->pinned, after);
}

static const char *const edits[] = {
  "parameter", "other parameter", "step",  "step range",   "phi",      "length", "unit",
  "start",     "selection",       "panes", "box",          "zoom",     "axes",   "sweep",
  "pin",       "sweep zoom",      "later", "second sweep", "lyapunov",
};

/* Each edit changes one thing only, so that no other change can hide a missing dependence. */
static void
apply_edit (NclScene *scene, const char *edit, double factor)
{
  const guint last = scene->model->n - 1;

  if (g_str_has_suffix (edit, "parameter"))
    scene->sliders[edit[0] == 'o'].value *= factor;
  else if (g_str_equal (edit, "step"))
    scene->dt.value *= factor;
  else if (g_str_equal (edit, "step range"))
    scene->dt.range.hi *= factor;
  else if (g_str_equal (edit, "phi"))
    scene->phi = (NclPhi){ NCL_PHI_MICKENS, -1, factor };
  else if (g_str_equal (edit, "length"))
    scene->length = (int)(scene->length * factor);
  else if (g_str_equal (edit, "unit"))
    scene->length_in_steps = !scene->length_in_steps;
  else if (g_str_equal (edit, "start"))
    ncl_scene_start (scene, scene->selected)[last] *= factor;
  else if (g_str_equal (edit, "selection"))
    scene->selected = (scene->selected + 1) % ncl_scene_count_starts (scene);
  else if (g_str_equal (edit, "panes"))
    g_assert_true (ncl_scene_set_panes (scene, (const char *[]){ "nsfd", "heun", NULL }, NULL));
  else if (g_str_equal (edit, "box"))
    scene->box[last].hi /= factor;
  else if (g_str_equal (edit, "zoom"))
    scene->zoom[last] = (NclRange){ 0.1, factor };
  else if (g_str_equal (edit, "axes"))
    ncl_scene_set_axis (scene, 0, last);
  else if (g_str_equal (edit, "sweep zoom"))
    scene->sweep_zoom[0] = (NclRange){ 0.3, factor };
  else if (g_str_has_suffix (edit, "sweep"))
    scene->sweeps[g_str_has_prefix (edit, "second")].range.hi *= factor;
  else if (g_str_equal (edit, "pin"))
    ncl_scene_pin (scene, TRUE);
  else
    scene->layers ^= 1U << (g_str_equal (edit, "later") ? NCL_LAYER_LATER : NCL_LAYER_LYAPUNOV);
}

static NclResults *
compute (const NclScene *scene, guint level, const NclResults *previous)
{
  return ncl_results_compute (scene, ncl_needs_of_view (scene), pow (NCL_FINAL_BUDGET, level),
                              previous, NULL);
}

static void
check_edits (const char *id, NclView view)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (view);
  g_autoptr (NclScene) scene = ncl_scene_open_builtin (NCL_SHELF_MODELS, id);
  const char *order[G_N_ELEMENTS (edits)] = { NULL };

  for (int k = 0; k < (int)G_N_ELEMENTS (edits); k++) {
    const int place = g_rand_int_range (random, 0, k + 1);

    order[k] = order[place];
    order[place] = edits[k];
  }
  scene->view = view;
  if (ncl_scene_has_slopes (scene))
    ncl_scene_add_through (scene, (double[]){ 0.5, 1 }, NULL);
  ncl_scene_show (scene, NCL_LAYER_ISOCLINES, TRUE);
  scene->layers |= 1U << NCL_LAYER_SEPARATRICES | 1U << NCL_LAYER_BACKWARD | 1U << NCL_LAYER_CYCLES
                   | 1U << NCL_LAYER_MAP_NULLCLINES;

  g_autoptr (NclResults) latest = compute (scene, 0, NULL);
  for (guint k = 0; k < G_N_ELEMENTS (order); k++) {
    g_autoptr (NclResults) previous = latest;

    apply_edit (scene, order[k], g_rand_double_range (random, 0.6, 0.95));
    latest = compute (scene, 0, previous);

    g_autoptr (NclResults) fresh = compute (scene, 0, NULL);
    assert_same_results (latest, fresh, order[k]);
  }
}

static void
test_line (gconstpointer view)
{
  check_edits ("logistic", GPOINTER_TO_UINT (view));
}

static void
test_plane (void)
{
  check_edits ("crowding", NCL_VIEW_PHASE);
}

/* The window sharpens level by level, while an export goes straight to the last. */
static void
test_levels (void)
{
  g_autoptr (NclScene) scene = ncl_scene_open_builtin (NCL_SHELF_MODELS, "mutualism");
  g_autoptr (NclResults) direct = compute (scene, 2, NULL), latest = NULL;

  for (guint level = 0; level <= 2; level++) {
    g_autoptr (NclResults) previous = latest;
    latest = compute (scene, level, previous);
  }
  g_assert_true (latest->final);
  assert_same_results (latest, direct, "sharpening");
}

/* The clock chooses the coarse budgets, so nothing of them may be left in what follows. */
static void
test_after_drag (gconstpointer view)
{
  g_autoptr (NclScene) scene = ncl_scene_open_builtin (NCL_SHELF_MODELS, "budworm");
  g_autoptr (NclResults) latest = NULL;

  scene->view = GPOINTER_TO_UINT (view);
  ncl_scene_settle (scene);
  for (guint k = 0; k < 3; k++) {
    g_autoptr (NclResults) previous = latest;

    ncl_scene_set_value (scene, 1, 1.03 * scene->sliders[1].value, NULL);
    ncl_scene_set_value (scene, NCL_SWEEP_DT, 1.03 * scene->dt.value, NULL);
    latest =
        ncl_results_compute (scene, ncl_needs_of_view (scene), NCL_LEAST_BUDGET, previous, NULL);
    g_assert_false (latest->final);
  }

  g_autoptr (NclResults) direct = compute (scene, 0, NULL), after = compute (scene, 0, latest);
  assert_same_results (after, direct, "a coarse drag");
}

static void
test_sharing (void)
{
  g_autoptr (NclScene) scene = ncl_scene_open_builtin (NCL_SHELF_MODELS, "crowding");
  g_autoptr (NclResults) before = compute (scene, 0, NULL);

  apply_edit (scene, "step", 0.5);

  g_autoptr (NclResults) after = compute (scene, 0, before);
  g_assert_true (after->truth.equilibria == before->truth.equilibria);
  g_assert_true (after->truth.nullclines[0] == before->truth.nullclines[0]);
  g_assert_true (after->truth.orbits == before->truth.orbits);
  g_assert_true (after->panes[0].orbits != before->panes[0].orbits);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  for (NclView view = 0; view < NCL_N_VIEWS; view++) {
    g_autofree char *path = g_strconcat ("/reuse/line/", ncl_view_id (view), NULL);
    g_test_add_data_func (path, GUINT_TO_POINTER (view), test_line);
  }
  g_test_add_func ("/reuse/plane", test_plane);
  g_test_add_func ("/reuse/levels", test_levels);
  g_test_add_data_func ("/reuse/after-drag/phase", GUINT_TO_POINTER (NCL_VIEW_PHASE),
                        test_after_drag);
  g_test_add_data_func ("/reuse/after-drag/bifurcation", GUINT_TO_POINTER (NCL_VIEW_BIFURCATION),
                        test_after_drag);
  g_test_add_data_func ("/reuse/after-drag/regimes", GUINT_TO_POINTER (NCL_VIEW_REGIMES),
                        test_after_drag);
  g_test_add_func ("/reuse/sharing", test_sharing);
  return g_test_run ();
}
