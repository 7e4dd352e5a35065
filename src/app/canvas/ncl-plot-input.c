/* What the pointer and the keys do on a plot. */
#include "ncl-number.h"
#include "ncl-plot-private.h"

#include <math.h>

#define GRAB_RADIUS 11
#define DRAG_THRESHOLD 4
/* A start dropped this many pixels from an end of its domain lands on it. */
#define SNAP_DISTANCE 3
#define WHEEL_FACTOR 1.2
/* As shares of an axis. */
#define KEY_STEP 0.01
#define KEY_PAN 0.1
#define HALF_PIXEL 5e-4
/* In degrees: how far the 3D view turns for a pixel of a drag, and for a key. */
#define PIXEL_TURN 0.5
#define KEY_TURN 5
/* A sweep of the step stops this share of its top short of zero, where no scheme is defined. */
#define LEAST_SWEPT_STEP 1e-3
/* Zooming out stops well past the largest start. */
#define FARTHEST_VIEW (1e3 * NCL_LARGEST_VALUE)

static NclScene *
scene_of (const NclPlot *self)
{
  return ncl_session_scene (self->session);
}

/* The image may still be of an earlier model, and then the pointer means nothing. */
static gboolean
is_live (const NclPlot *self)
{
  return self->image != NULL
         && ncl_session_results (self->session)->scene->model->n == scene_of (self)->model->n;
}

static gboolean
has_cursor (const NclPlot *self)
{
  return self->frame.axes[0].kind == NCL_AXIS_SWEEP || self->frame.axes[0].kind == NCL_AXIS_STEP;
}

/* The value at a fraction of an axis, with no more digits than a pixel can mean. */
static double
round_value (const NclAxis *axis, double fraction)
{
  const double value = ncl_axis_value (axis, fraction),
               grain = fabs (ncl_axis_value (axis, fraction + HALF_PIXEL) - value);
  const double unit = pow (10, floor (log10 (grain)));

  return grain > 0 ? ncl_number_round (unit * round (value / unit), 14) : value;
}

static int
find_start (const NclPlot *self, double x, double y)
{
  const NclScene *scene = scene_of (self);
  const NclProjection projection = ncl_projection_new (&self->frame, scene->model->n);
  const double last = self->frame.axes[0].kind == NCL_AXIS_TIME ? scene->model->t0 : 0;
  double nearest = GRAB_RADIUS * self->style.weight;
  int found = -1;

  for (guint k = 0; k < ncl_scene_count_starts (scene) && self->panel.kind->has_starts; k++) {
    const NclSpot at =
        ncl_project_state (&projection, ncl_scene_start (scene, k), scene->model->n, last);

    if (hypot (at.x - x, at.y - y) < nearest) {
      nearest = hypot (at.x - x, at.y - y);
      found = (int)k;
    }
  }
  return found;
}

static void
place_start (NclPlot *self, double x, double y, double *state)
{
  const NclRect rect = self->frame.rect;
  double fractions[2];

  ncl_frame_fractions (&self->frame, x, y, fractions);
  for (guint k = 2; k-- > 0;) {
    const NclAxis *axis = &self->frame.axes[k];
    if (axis->kind != NCL_AXIS_VARIABLE)
      continue;

    const double value = round_value (axis, CLAMP (fractions[k], 0, 1));
    const NclRange domain = ncl_session_results (self->session)->scopes[0].domain[axis->index];
    const double edge = value - domain.lo < domain.hi - value ? domain.lo : domain.hi,
                 pixel = 1 / (k == 0 ? rect.width : rect.height);
    state[axis->index] = fabs (ncl_axis_fraction (axis, value) - ncl_axis_fraction (axis, edge))
                                 < SNAP_DISTANCE * pixel
                             ? edge
                             : CLAMP (value, -NCL_LARGEST_VALUE, NCL_LARGEST_VALUE);
  }
}

static void
add_start (NclPlot *self, double x, double y)
{
  NclScene *scene = scene_of (self);
  double state[NCL_MAX_VARIABLES];
  GError *error = NULL;

  ncl_scene_typical_start (scene, state);
  place_start (self, x, y, state);
  ncl_scene_add_start (scene, state, &error);
  ncl_session_conclude (self->session, error);
}

static gboolean
shows_through (const NclPlot *self)
{
  return self->panel.kind->has_starts && self->frame.axes[0].kind == NCL_AXIS_TIME
         && ncl_scene_has_slopes (scene_of (self));
}

static int
find_through (const NclPlot *self, double x, double y)
{
  const NclScene *scene = scene_of (self);
  const NclProjection projection = ncl_projection_new (&self->frame, scene->model->n);

  for (guint k = scene->n_through; shows_through (self) && k-- > 0;) {
    const NclSpot at = ncl_project (&projection, scene->through[k]);

    if (hypot (at.x - x, at.y - y) < GRAB_RADIUS * self->style.weight)
      return (int)k;
  }
  return -1;
}

static void
place_through (NclPlot *self, double x, double y, double *point)
{
  double fractions[2];

  ncl_frame_fractions (&self->frame, x, y, fractions);
  place_start (self, x, y, point);
  point[1] = round_value (&self->frame.axes[0], CLAMP (fractions[0], 0, 1));
  point[1] = CLAMP (point[1], -NCL_LARGEST_VALUE, NCL_LARGEST_VALUE);
}

/* Schemes step from the first time, so a click there is a start. So is any in a scheme's pane, if
 * the time makes no difference. */
static void
click (NclPlot *self, double x, double y)
{
  NclScene *scene = scene_of (self);
  const NclSide *side = ncl_results_side (ncl_session_results (self->session), self->panel.pane);
  double point[2] = { 0, 0 };
  GError *error = NULL;

  if (!shows_through (self) || fabs (x - ncl_frame_x (&self->frame, scene->model->t0)) < GRAB_RADIUS
      || (scene->model->autonomous
          && (x < ncl_frame_x (&self->frame, scene->model->t0) || side->map == NULL
              || !ncl_map_is_truth (side->map)))) {
    add_start (self, x, y);
    return;
  }
  place_through (self, x, y, point);
  ncl_scene_add_through (scene, point, &error);
  ncl_session_conclude (self->session, error);
}

static int
slider_of (const NclPlot *self, guint axis)
{
  return self->frame.axes[axis].kind == NCL_AXIS_SWEEP
             ? scene_of (self)->sweeps[self->frame.axes[axis].index].parameter
             : NCL_SWEEP_DT;
}

/* A fraction that is NaN leaves its value alone. */
static void
move_cursor (NclPlot *self, const double *fractions)
{
  for (guint k = 0; k < 2; k++) {
    const NclAxis *axis = &self->frame.axes[k];

    if ((axis->kind == NCL_AXIS_SWEEP || axis->kind == NCL_AXIS_STEP) && !isnan (fractions[k]))
      ncl_scene_set_value (scene_of (self), slider_of (self, k),
                           round_value (axis, CLAMP (fractions[k], 0, 1)), NULL);
  }
  ncl_session_changed (self->session);
}

static NclRange *
zoom_of (NclPlot *self, const NclAxis *axis)
{
  return ncl_scene_zoom (scene_of (self), (NclQuantity){ axis->kind, axis->index });
}

static void
update_axis (NclPlot *self, NclAxis *axis)
{
  const NclRange *zoom = zoom_of (self, axis);

  if (zoom != NULL && !isnan (zoom->lo) && (zoom->lo > 0 || axis->scale == NCL_SCALE_LINEAR))
    axis->range = *zoom;
}

/* The picture may lag behind the scene, and zooming from it would lose turns of the wheel. */
static NclFrame
latest_frame (NclPlot *self)
{
  NclFrame frame = self->frame;

  for (guint k = 0; k < G_N_ELEMENTS (frame.axes); k++)
    update_axis (self, &frame.axes[k]);
  for (guint k = 0; k < G_N_ELEMENTS (frame.solid.axes); k++)
    update_axis (self, &frame.solid.axes[k]);
  return frame;
}

static void
show_part (NclPlot *self, const NclAxis *axis, guint index, NclRange part)
{
  NclRange range = { ncl_axis_value (axis, part.lo), ncl_axis_value (axis, part.hi) };
  NclRange *zoom = zoom_of (self, axis);

  if (axis->kind == NCL_AXIS_SWEEP && slider_of (self, index) == NCL_SWEEP_DT)
    range.lo = MAX (range.lo, MAX (axis->scale == NCL_SCALE_LOG ? 0 : LEAST_SWEPT_STEP * range.hi,
                                   NCL_SMALLEST_STEP));
  if (zoom != NULL && ncl_range_is_usable (range) && MAX (-range.lo, range.hi) <= FARTHEST_VIEW)
    *zoom = range;
}

/* Shows the part of each axis of `from` that lies between these fractions of it. */
static void
reframe (NclPlot *self, const NclFrame *from, const NclRange *parts)
{
  for (guint k = 2; k-- > 0;)
    show_part (self, &from->axes[k], k, parts[k]);
  ncl_session_changed (self->session);
}

/* A box is zoomed about its middle, as no point of it is the one under the pointer. */
static void
zoom_solid (NclPlot *self, const NclSolid *from, double factor)
{
  for (guint k = 0; k < G_N_ELEMENTS (from->axes); k++)
    show_part (self, &from->axes[k], k, (NclRange){ (1 - factor) / 2, (1 + factor) / 2 });
  ncl_session_changed (self->session);
}

static void
zoom (NclPlot *self, const NclFrame *from, double x, double y, double factor)
{
  double center[2];
  NclRange parts[2];

  if (ncl_frame_is_solid (from)) {
    zoom_solid (self, &from->solid, factor);
    return;
  }

  ncl_frame_fractions (from, x, y, center);
  for (guint k = 0; k < 2; k++)
    parts[k] = (NclRange){ center[k] - factor * center[k], center[k] + factor * (1 - center[k]) };
  reframe (self, from, parts);
}

static void
pan (NclPlot *self, const NclFrame *from, double across, double up)
{
  reframe (self, from, (NclRange[]){ { across, 1 + across }, { up, 1 + up } });
}

/* The near side of the box follows the hand, by so many degrees to the right and up. */
static void
turn (NclPlot *self, NclTurn from, double right, double up)
{
  ncl_scene_set_turn (scene_of (self),
                      (NclTurn){ round (from.azimuth - right), round (from.elevation - up) });
  ncl_session_changed (self->session);
}

static void
drag_update_cb (GtkGestureDrag *gesture G_GNUC_UNUSED, double dx, double dy, NclPlot *self)
{
  NclScene *scene = scene_of (self);
  const double x = self->press[0] + dx, y = self->press[1] + dy;
  double fractions[2];

  if (!is_live (self)
      || (self->drag != NCL_DRAG_CURSOR && !self->dragged && hypot (dx, dy) < DRAG_THRESHOLD))
    return;
  self->dragged = TRUE;
  if (self->drag == NCL_DRAG_START && scene->starts->len > 0) {
    place_start (self, x, y, ncl_scene_start (scene, scene->selected));
    ncl_session_changed (self->session);
  } else if (self->drag == NCL_DRAG_THROUGH && self->through < scene->n_through) {
    place_through (self, x, y, scene->through[self->through]);
    ncl_session_changed (self->session);
  } else if (self->drag == NCL_DRAG_CURSOR) {
    ncl_frame_fractions (&self->frame, x, y, fractions);
    move_cursor (self, fractions);
  } else if (self->drag == NCL_DRAG_TURN) {
    gtk_widget_set_cursor_from_name (GTK_WIDGET (self), "grabbing");
    turn (self, self->pressed_turn, PIXEL_TURN * dx, -PIXEL_TURN * dy);
  } else if (self->drag != NCL_DRAG_NONE) {
    gtk_widget_set_cursor_from_name (GTK_WIDGET (self), "grabbing");
    pan (self, &self->pressed_frame, -dx / self->frame.rect.width, dy / self->frame.rect.height);
  }
}

static void
drag_begin_cb (GtkGestureDrag *gesture, double x, double y, NclPlot *self)
{
  const guint button = gtk_gesture_single_get_current_button (GTK_GESTURE_SINGLE (gesture));
  const gboolean shifted =
      (gtk_event_controller_get_current_event_state (GTK_EVENT_CONTROLLER (gesture))
       & GDK_SHIFT_MASK)
      != 0;

  gtk_widget_grab_focus (GTK_WIDGET (self));
  if (!is_live (self) || !ncl_rect_has (&self->frame.rect, x, y, GRAB_RADIUS / 2.0))
    return;

  const int start = find_start (self, x, y), through = find_through (self, x, y);
  self->press[0] = x;
  self->press[1] = y;
  self->pressed_frame = self->frame;
  self->dragged = FALSE;
  if (ncl_frame_is_solid (&self->frame)) {
    self->drag = NCL_DRAG_TURN;
    self->pressed_turn = scene_of (self)->turn;
  } else if (start >= 0 && button == GDK_BUTTON_SECONDARY) {
    ncl_scene_remove_start (scene_of (self), (guint)start);
    ncl_session_changed (self->session);
  } else if (through >= 0 && button == GDK_BUTTON_SECONDARY) {
    ncl_scene_remove_through (scene_of (self), (guint)through);
    ncl_session_changed (self->session);
  } else if (button > GDK_BUTTON_PRIMARY || shifted) {
    self->drag = NCL_DRAG_PAN;
  } else if (start >= 0) {
    self->drag = NCL_DRAG_START;
    scene_of (self)->selected = (guint)start;
    ncl_session_changed (self->session);
  } else if (through >= 0) {
    self->drag = NCL_DRAG_THROUGH;
    self->through = (guint)through;
  } else if (has_cursor (self)) {
    self->drag = NCL_DRAG_CURSOR;
    drag_update_cb (gesture, 0, 0, self);
  } else {
    self->drag = NCL_DRAG_UNDECIDED;
  }
}

static void
drag_end_cb (GtkGestureDrag *gesture G_GNUC_UNUSED, double dx G_GNUC_UNUSED,
             double dy G_GNUC_UNUSED, NclPlot *self)
{
  if (self->drag == NCL_DRAG_UNDECIDED && !self->dragged && self->panel.kind->has_starts
      && is_live (self))
    click (self, self->press[0], self->press[1]);
  self->drag = NCL_DRAG_NONE;
  gtk_widget_set_cursor (GTK_WIDGET (self), NULL);
}

void
ncl_plot_set_pointer (NclPlot *self, gboolean hovered, double x, double y)
{
  double fractions[2];

  self->pointer[0] = x;
  self->pointer[1] = y;
  self->hovered = hovered && self->image != NULL && !ncl_frame_is_solid (&self->frame)
                  && ncl_rect_has (&self->frame.rect, x, y, 0);
  ncl_frame_fractions (&self->frame, x, y, fractions);
  for (guint k = 0; k < 2; k++)
    self->crosshair[k] = self->hovered ? ncl_axis_value (&self->frame.axes[k], fractions[k]) : NAN;
  gtk_widget_queue_draw (GTK_WIDGET (self));
  g_signal_emit_by_name (self, "pointed");
}

static void
motion_cb (NclPlot *self, double x, double y)
{
  ncl_plot_set_pointer (self, TRUE, x, y);
  if (self->drag == NCL_DRAG_NONE && is_live (self))
    gtk_widget_set_cursor_from_name (
        GTK_WIDGET (self),
        find_start (self, x, y) >= 0 || find_through (self, x, y) >= 0 ? "grab" : NULL);
}

static void
leave_cb (NclPlot *self)
{
  ncl_plot_set_pointer (self, FALSE, 0, 0);
}

static gboolean
scroll_cb (GtkEventControllerScroll *controller, double dx G_GNUC_UNUSED, double dy, NclPlot *self)
{
  const NclFrame from = latest_frame (self);
  const double pixels_per_click = 12;

  if (!(self->hovered || ncl_frame_is_solid (&from)) || !is_live (self))
    return FALSE;
  zoom (
      self, &from, self->pointer[0], self->pointer[1],
      pow (WHEEL_FACTOR, gtk_event_controller_scroll_get_unit (controller) == GDK_SCROLL_UNIT_WHEEL
                             ? dy
                             : dy / pixels_per_click));
  return TRUE;
}

static void
pinch_begin_cb (GtkGesture *gesture, GdkEventSequence *sequence G_GNUC_UNUSED, NclPlot *self)
{
  self->drag = NCL_DRAG_NONE;
  self->pressed_frame = self->frame;
  gtk_gesture_get_bounding_box_center (gesture, &self->press[0], &self->press[1]);
}

static void
pinch_cb (NclPlot *self, double scale)
{
  if (is_live (self) && scale > 0)
    zoom (self, &self->pressed_frame, self->press[0], self->press[1], 1 / scale);
}

/* `direction` is along each axis, in key steps. */
static void
nudge (NclPlot *self, const double *direction)
{
  NclScene *scene = scene_of (self);
  double fractions[] = { NAN, NAN };

  for (guint k = 0; k < 2; k++) {
    const NclAxis *axis = &self->frame.axes[k];

    if (direction[k] != 0 && has_cursor (self)) {
      fractions[k] = ncl_axis_fraction (axis, ncl_scene_slider (scene, slider_of (self, k))->value)
                     + KEY_STEP * direction[k];
    } else if (direction[k] != 0 && axis->kind == NCL_AXIS_VARIABLE && scene->starts->len > 0) {
      double *value = &ncl_scene_start (scene, scene->selected)[axis->index];
      const double moved =
          axis->scale == NCL_SCALE_LOG
              ? round_value (axis,
                             MAX (ncl_axis_fraction (axis, *value), 0) + KEY_STEP * direction[k])
              : ncl_number_round (
                  *value
                      + direction[k]
                            * ncl_number_nice (0.7 * KEY_STEP * ncl_range_width (axis->range)),
                  12);
      *value = CLAMP (moved, -NCL_LARGEST_VALUE, NCL_LARGEST_VALUE);
    }
  }
  move_cursor (self, fractions);
}

static gboolean
handle_arrow (NclPlot *self, guint key, GdkModifierType state)
{
  const double size = (state & GDK_SHIFT_MASK) != 0 ? 10 : 1;
  const double direction[] = { size * ((key == GDK_KEY_Right) - (key == GDK_KEY_Left)),
                               size * ((key == GDK_KEY_Up) - (key == GDK_KEY_Down)) };
  const NclFrame from = latest_frame (self);

  if (direction[0] == 0 && direction[1] == 0)
    return FALSE;
  if (ncl_frame_is_solid (&from))
    turn (self, scene_of (self)->turn, KEY_TURN * direction[0] / size,
          KEY_TURN * direction[1] / size);
  else if ((state & GDK_CONTROL_MASK) != 0)
    pan (self, &from, KEY_PAN * direction[0] / size, KEY_PAN * direction[1] / size);
  else
    nudge (self, direction);
  return TRUE;
}

static gboolean
key_cb (NclPlot *self, guint key, guint code G_GNUC_UNUSED, GdkModifierType state)
{
  const NclFrame from = latest_frame (self);
  const double x = from.rect.x + from.rect.width / 2, y = from.rect.y + from.rect.height / 2;
  GtkWidget *widget = GTK_WIDGET (self);

  if (!is_live (self) || (state & GDK_ALT_MASK) != 0)
    return FALSE;
  switch (key) {
  case GDK_KEY_Insert:
  case GDK_KEY_Return:
  case GDK_KEY_KP_Enter:
    if (self->panel.kind->has_starts)
      add_start (self, x, y);
    return TRUE;
  case GDK_KEY_Delete:
  case GDK_KEY_KP_Delete:
  case GDK_KEY_BackSpace:
    return gtk_widget_activate_action (widget, "win.remove-start", NULL);
  case GDK_KEY_n:
  case GDK_KEY_p:
    return gtk_widget_activate_action (widget, "win.select-start", "i", key == GDK_KEY_n ? 1 : -1);
  case GDK_KEY_space:
    return gtk_widget_activate_action (widget, "win.play", NULL);
  case GDK_KEY_0:
    return gtk_widget_activate_action (widget, "win.reset-zoom", NULL);
  case GDK_KEY_plus:
  case GDK_KEY_equal:
  case GDK_KEY_KP_Add:
    zoom (self, &from, x, y, 1 / WHEEL_FACTOR);
    return TRUE;
  case GDK_KEY_minus:
  case GDK_KEY_KP_Subtract:
    zoom (self, &from, x, y, WHEEL_FACTOR);
    return TRUE;
  default:
    return handle_arrow (self, key, state);
  }
}

void
ncl_plot_add_controllers (NclPlot *self)
{
  GtkGesture *drag = gtk_gesture_drag_new (), *pinch = gtk_gesture_zoom_new ();
  GtkEventController *motion = gtk_event_controller_motion_new (),
                     *keys = gtk_event_controller_key_new ();
  GtkEventController *scroll =
      gtk_event_controller_scroll_new (GTK_EVENT_CONTROLLER_SCROLL_VERTICAL);
  GtkEventController *const all[] = { GTK_EVENT_CONTROLLER (drag), GTK_EVENT_CONTROLLER (pinch),
                                      motion, keys, scroll };

  gtk_gesture_single_set_button (GTK_GESTURE_SINGLE (drag), 0);
  g_signal_connect (drag, "drag-begin", G_CALLBACK (drag_begin_cb), self);
  g_signal_connect (drag, "drag-update", G_CALLBACK (drag_update_cb), self);
  g_signal_connect (drag, "drag-end", G_CALLBACK (drag_end_cb), self);
  g_signal_connect (pinch, "begin", G_CALLBACK (pinch_begin_cb), self);
  g_signal_connect_swapped (pinch, "scale-changed", G_CALLBACK (pinch_cb), self);
  g_signal_connect_swapped (motion, "enter", G_CALLBACK (motion_cb), self);
  g_signal_connect_swapped (motion, "motion", G_CALLBACK (motion_cb), self);
  g_signal_connect_swapped (motion, "leave", G_CALLBACK (leave_cb), self);
  g_signal_connect_swapped (keys, "key-pressed", G_CALLBACK (key_cb), self);
  g_signal_connect (scroll, "scroll", G_CALLBACK (scroll_cb), self);
  for (guint k = 0; k < G_N_ELEMENTS (all); k++)
    gtk_widget_add_controller (GTK_WIDGET (self), all[k]);
}
