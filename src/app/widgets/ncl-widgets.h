/* Small things that the widgets share. */
#pragma once

#include "ncl-session.h"
#include "ncl-style.h"

#include <adwaita.h>

#define NCL_RESOURCE(name) "/org/nullcline/Nullcline/" name

/* Gives a control its accessible name, and with `tooltip` shows it too. */
void ncl_widget_name (GtkWidget *widget, gboolean tooltip, const char *format, ...)
    G_GNUC_PRINTF (3, 4);

/* Call it before hiding several widgets that hold the focus: GTK 4.8 would leak all but the last.
 */
void ncl_widget_release_focus (GtkWidget *widget);

void ncl_remove_children (GtkBox *box);

/* Unparents all children, for the dispose of a plain widget. */
void ncl_widget_drop_children (GtkWidget *widget);

/* A wrapping label for a few lines of plain text, with one style class. */
GtkWidget *ncl_note_new (const char *text, const char *style);

/* Sets the choices unless they are these already, and selects one. */
void ncl_drop_down_set (GtkDropDown *drop_down, const char *const *choices, guint selected);

/* The same with the model's variables. */
void ncl_drop_down_set_variables (GtkDropDown *drop_down, const NclModel *model, guint selected);

/* Lets the button shorten the choice that it shows; the list still has them whole. */
void ncl_drop_down_let_shrink (GtkDropDown *drop_down);

/* Calls `callback (object)` now and whenever the session emits `signal`, for the object's life.
 * The object keeps the session alive, as its "session" data. */
void ncl_follow (NclSession *session, const char *signal, GCallback callback, gpointer object);

/* `run` gets the subject, or else the window, and then the action's parameter or new state. */
typedef struct {
  const char *name;
  GCallback run;
  gpointer subject;
  const char *parameter_type, *state;
} NclCommand;

void ncl_add_commands (GActionMap *window, const NclCommand *commands, guint count);

/* Whether it is, or is in, a window that is presenting. */
gboolean ncl_widget_is_presented (GtkWidget *widget);

/* The plot style for the present theme; larger inside a window that is presenting. */
NclStyle ncl_widget_style (GtkWidget *widget);

/* Takes over the image. */
GdkTexture *ncl_texture_of (cairo_surface_t *image);

/* A dialog with one button, for a fault that the user should not miss. */
void ncl_alert (GtkWidget *parent, const char *heading, const char *message);

typedef struct {
  const char *id, *label;
  AdwResponseAppearance appearance;
} NclAnswer;

/* Calls `answered (parent, id)`, which may close the parent. The answers end with one that has no
 * id. Escape gives the first, and Return the suggested one, or else the first. */
void ncl_ask (GtkWindow *parent, const char *heading, const char *question,
              const NclAnswer *answers, GCallback answered);

/* Paints a widget that holds a text view, as its parent class does. GTK 4.8 may measure new text
 * while painting it, so the scrollbars are kept from hearing of it until the frame is over. */
void ncl_snapshot_with_text (GtkWidget *widget, const GtkWidgetClass *parent_class,
                             GtkScrollable *view, GtkSnapshot *snapshot);
