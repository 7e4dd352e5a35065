#include "ncl-csv-sweeps.h"

#include "ncl-csv.h"
#include "ncl-number.h"

typedef struct {
  GString *text;
  const NclModel *model;
  const char *scheme;
  guint branch;
} Writer;

static const char *
name_scheme (const NclSide *side)
{
  return side->map->model->is_map ? "map" : side->map->name;
}

static void
write_branches_header (GString *text, const NclScene *scene)
{
  const NclModel *model = scene->model;
  g_autoptr (GPtrArray) names = g_ptr_array_new_with_free_func (g_free);

  for (guint k = 0; k < 2 * model->n; k++)
    g_ptr_array_add (
        names, g_strdup_printf ("%s_%s", k % 2 == 0 ? "min" : "max", model->variables[k / 2].name));
  ncl_csv_header (text, NCL_HEADINGS ("scheme", "branch", "kind", "value", "stable", "period"),
                  (const char *const *)names->pdata, names->len, NCL_HEADINGS ("note"));
}

static void
write_row (const Writer *self, double value, gboolean stable, double period, const NclRange *extent,
           const char *note)
{
  ncl_csv_text (self->text, self->scheme);
  ncl_csv_number (self->text, self->branch);
  ncl_csv_text (self->text, period > 0 ? "cycle" : "steady");
  ncl_csv_number (self->text, value);
  ncl_csv_number (self->text, stable);
  ncl_csv_text (self->text, period > 0 ? ncl_number_exact (period).text : "");
  for (guint i = 0; i < self->model->n; i++) {
    ncl_csv_number (self->text, extent[i].lo);
    ncl_csv_number (self->text, extent[i].hi);
  }
  ncl_csv_text (self->text, note);
  g_string_append_c (self->text, '\n');
}

static void
write_steady (Writer *self, const NclCurves *curves)
{
  const guint n = self->model->n;
  NclRange extent[NCL_MAX_VARIABLES];

  for (guint c = 0; c < ncl_curves_count (curves); c++, self->branch++) {
    guint count = 0;
    const double *point = ncl_curves_get (curves, c, &count);

    for (guint k = 0; k < count; k++, point += curves->width) {
      ncl_box_start (extent, n, point);
      write_row (self, point[n + NCL_BRANCH_VALUE], point[n + NCL_BRANCH_STABLE] != 0, 0, extent,
                 point[n + NCL_BRANCH_SPURIOUS] != 0 ? "spurious" : "");
    }
  }
}

static const char *
note_on (const NclCycleBranches *cycles, const NclCycleBranch *branch, guint index)
{
  for (guint k = 0; k < cycles->bifurcations->len; k++) {
    const NclCycleBifurcation *found = ncl_cycle_bifurcation (cycles, k);

    if (found->point == ncl_cycle_point (branch, index))
      return ncl_cycle_bifurcation_id (found->type);
  }
  return index == 0 || index + 1 == branch->points->len ? ncl_cycle_end_id (branch->ends[index > 0])
                                                        : "";
}

static void
write_branches (GString *text, const NclSide *side)
{
  const NclModel *model = side->map->model;
  const NclCycleBranches *cycles = side->cycle_branches;
  Writer self = { text, model, name_scheme (side), 1 };

  write_steady (&self, side->branches->curves);
  for (guint c = 0; cycles != NULL && c < cycles->branches->len; c++, self.branch++) {
    const NclCycleBranch *branch = ncl_cycle_branch (cycles, c);

    for (guint k = 0; k < branch->points->len; k++) {
      const NclCyclePoint *point = ncl_cycle_point (branch, k);

      write_row (&self, point->value, point->stable, point->period, point->extent,
                 note_on (cycles, branch, k));
    }
  }
}

const NclSweepCsv ncl_branches_csv = { NCL_VIEW_BIFURCATION, NCL_PART_CYCLE_BRANCHES,
                                       write_branches_header, write_branches };

static void
write_curves_header (GString *text, const NclScene *scene)
{
  const char *names[2];

  for (guint k = 0; k < 2; k++) {
    const int parameter = scene->sweeps[k].parameter;

    names[k] = parameter == NCL_SWEEP_DT ? "dt" : scene->model->parameters[parameter].name;
  }
  ncl_csv_header (text, NCL_HEADINGS ("scheme", "curve", "type"), names, 2,
                  NCL_HEADINGS ("borders_stability", "criticality", "end"));
}

static void
begin_vertex (GString *text, const NclSide *side, const char *curve, const char *type,
              const double *values)
{
  ncl_csv_text (text, name_scheme (side));
  ncl_csv_text (text, curve);
  ncl_csv_text (text, type);
  ncl_csv_number (text, values[0]);
  ncl_csv_number (text, values[1]);
}

static void
write_curves (GString *text, const NclSide *side)
{
  for (guint c = 0; c < side->loci->curves->len; c++) {
    const NclLocus *curve = ncl_loci_get (side->loci, c);

    for (guint k = 0; k < curve->vertices->len; k++) {
      const NclLocusVertex *vertex = ncl_locus_vertex (curve, k);
      const char *criticality = ncl_criticality_id (vertex->criticality);
      const gboolean is_tip = k == 0 || k + 1 == curve->vertices->len;

      begin_vertex (text, side, ncl_number_exact (c + 1).text, ncl_bifurcation_id (curve->type),
                    vertex->values);
      g_string_append_printf (text, ",%d,%s,%s\n", vertex->borders,
                              criticality != NULL ? criticality : "",
                              is_tip ? ncl_locus_end_id (curve->ends[k > 0]) : "");
    }
  }
  for (guint k = 0; k < side->loci->landmarks->len; k++) {
    const NclLandmark *landmark = ncl_loci_landmark (side->loci, k);

    begin_vertex (text, side, "", ncl_landmark_id (landmark->type), landmark->values);
    g_string_append (text, ",,,\n");
  }
}

const NclSweepCsv ncl_curves_csv = { NCL_VIEW_REGIMES, NCL_PART_LOCI, write_curves_header,
                                     write_curves };

GBytes *
ncl_csv_of_sweep (const NclSweepCsv *kind, const NclScene *scene, int pane,
                  GCancellable *cancellable, GError **error)
{
  g_autoptr (NclResults) results =
      ncl_results_compute (scene, (NclNeeds){ 1u << kind->part, 1u << kind->part },
                           NCL_FINEST_BUDGET, NULL, cancellable);

  if (g_cancellable_set_error_if_cancelled (cancellable, error))
    return NULL;

  GString *text = g_string_new (NULL);
  kind->write_header (text, scene);
  if (pane < 0)
    kind->write_rows (text, &results->truth);
  for (guint k = 0; k < scene->n_panes; k++)
    if (pane < 0 ? !ncl_map_is_truth (results->panes[k].map) : pane == (int)k)
      kind->write_rows (text, &results->panes[k]);
  return g_string_free_to_bytes (text);
}
