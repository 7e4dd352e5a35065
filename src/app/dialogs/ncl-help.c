/* The manual is the Markdown in docs, compiled in and shown as labels, so that it needs neither a
 * browser nor an installation. Only the Markdown that those pages use is understood. */
#include "ncl-help.h"

#include "ncl-widgets.h"

#include <glib/gi18n.h>
#include <string.h>

static char *
inline_markup (const char *text)
{
  static const char *const rules[][2] = {
    { "\\*\\*([^*`]+)\\*\\*(?=([^`]*`[^`]*`)*[^`]*$)", "<b>\\1</b>" },
    { "`([^`]+)`", "<tt>\\1</tt>" },
    { "\\[([^]]+)\\]\\(([a-z]+)\\.md[^)]*\\)", "<a href=\"\\2\">\\1</a>" },
    { "\\[([^]]+)\\]\\([a-z./#][^) ]*\\)", "\\1" },
    { "\\\\([|*_])", "\\1" },
  };
  char *markup = g_markup_escape_text (text, -1);

  for (guint k = 0; k < G_N_ELEMENTS (rules); k++) {
    g_autoptr (GRegex) regex =
        g_regex_new (rules[k][0], G_REGEX_DEFAULT, G_REGEX_MATCH_DEFAULT, NULL);
    g_autofree char *before = markup;

    markup = g_regex_replace (regex, before, -1, 0, rules[k][1], G_REGEX_MATCH_DEFAULT, NULL);
  }
  return markup;
}

static gboolean link_cb (GtkLabel *label, const char *page);

static GtkWidget *
new_label (const char *text, const char *style)
{
  g_autofree char *markup =
      g_str_equal (style, "monospace") ? g_markup_escape_text (text, -1) : inline_markup (text);
  GtkWidget *label =
      g_object_new (GTK_TYPE_LABEL, "use-markup", TRUE, "label", markup, "xalign", 0.0, "yalign",
                    0.0, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "css-classes",
                    (const char *[]){ style, NULL }, NULL);

  g_signal_connect (label, "activate-link", G_CALLBACK (link_cb), NULL);
  return label;
}

static GtkWidget *
new_table (const char *const *lines, guint count)
{
  GtkWidget *grid = g_object_new (GTK_TYPE_GRID, "column-spacing", 18, "row-spacing", 6, NULL);

  for (guint row = 0; row < count; row++) {
    g_auto (GStrv) cells = g_regex_split_simple ("(?<!\\\\)\\|", lines[row] + 1, G_REGEX_DEFAULT,
                                                 G_REGEX_MATCH_DEFAULT);

    for (guint k = 0; row != 1 && cells[k] != NULL && cells[k + 1] != NULL; k++) {
      GtkWidget *label = new_label (g_strstrip (cells[k]), row == 0 ? "heading" : "body");

      gtk_label_set_width_chars (GTK_LABEL (label), (int)MIN (g_utf8_strlen (cells[k], -1), 18));
      gtk_grid_attach (GTK_GRID (grid), label, (int)k, (int)row, 1, 1);
    }
  }
  return grid;
}

/* These append the block that starts at the first line, and return how many lines it takes. */
static guint
append_code (GtkBox *box, const char *const *lines)
{
  g_autoptr (GString) text = g_string_new (NULL);
  guint count = 1;

  for (; lines[count] != NULL && !g_str_has_prefix (lines[count], "```"); count++)
    g_string_append_printf (text, count > 1 ? "\n%s" : "%s", lines[count]);
  gtk_box_append (box, new_label (text->str, "monospace"));
  return lines[count] != NULL ? count + 1 : count;
}

static guint
append_prose (GtkBox *box, const char *const *lines)
{
  static const char *const styles[] = { "body", "title-1", "title-3" };
  const gsize level = strspn (lines[0], "#");
  g_autoptr (GString) text = g_string_new (lines[0] + (level > 0 ? strspn (lines[0], "# ") : 0));
  guint count = 1;

  if (g_str_has_prefix (lines[0], "- "))
    g_string_prepend (g_string_erase (text, 0, 1), "•");
  for (; level == 0 && lines[count] != NULL && lines[count][0] != '\0'
         && !g_str_has_prefix (lines[count], "- ");
       count++)
    g_string_append_printf (text, " %s", lines[count] + strspn (lines[count], " "));
  if (lines[0][0] == '|')
    gtk_box_append (box, new_table (lines, count));
  else if (lines[0][0] != '!')
    gtk_box_append (box, new_label (text->str, styles[MIN (level, 2)]));
  return count;
}

static void
load_page (GtkWindow *window, const char *page)
{
  g_autofree char *path = g_strconcat (NCL_RESOURCE ("docs/"), page, ".md", NULL);
  g_autoptr (GBytes) contents = g_resources_lookup_data (path, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);

  if (contents == NULL)
    return;

  g_auto (GStrv) lines = g_strsplit (g_bytes_get_data (contents, NULL), "\n", -1);
  GtkBox *box = g_object_new (GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 12,
                              "css-classes", (const char *[]){ "manual", NULL }, NULL);
  for (guint k = 0; lines[k] != NULL;)
    if (g_str_has_prefix (lines[k], "```"))
      k += append_code (box, (const char *const *)lines + k);
    else
      k += lines[k][0] != '\0' ? append_prose (box, (const char *const *)lines + k) : 1;
  gtk_scrolled_window_set_child (g_object_get_data (G_OBJECT (window), "scroller"),
                                 GTK_WIDGET (box));
  gtk_adjustment_set_value (
      gtk_scrolled_window_get_vadjustment (g_object_get_data (G_OBJECT (window), "scroller")), 0);
}

static void
load_wanted_page_cb (gpointer data)
{
  g_autoptr (GtkWindow) window = data;

  if (gtk_widget_get_visible (GTK_WIDGET (window)))
    load_page (window, g_object_get_data (G_OBJECT (window), "page"));
}

/* The link's own label is about to go, so the page turns a moment later. */
static gboolean
link_cb (GtkLabel *label, const char *page)
{
  GtkRoot *window = gtk_widget_get_root (GTK_WIDGET (label));

  g_object_set_data_full (G_OBJECT (window), "page", g_strdup (page), g_free);
  g_idle_add_once (load_wanted_page_cb, g_object_ref (window));
  return TRUE;
}

static void
home_cb (GtkWindow *window)
{
  load_page (window, "manual");
}

void
ncl_help_show_manual (GtkWindow *parent, const char *page)
{
  g_autoptr (GtkBuilder) builder = gtk_builder_new_from_resource (NCL_RESOURCE ("manual.ui"));
  GtkWindow *window = GTK_WINDOW (gtk_builder_get_object (builder, "window"));

  g_object_set_data (G_OBJECT (window), "scroller", gtk_builder_get_object (builder, "scroller"));
  g_signal_connect_swapped (gtk_builder_get_object (builder, "home"), "clicked",
                            G_CALLBACK (home_cb), window);
  load_page (window, page);
  gtk_window_set_transient_for (window, parent);
  gtk_window_present (window);
}

void
ncl_help_show_shortcuts (GtkWindow *parent)
{
  g_autoptr (GtkBuilder) builder = gtk_builder_new_from_resource (NCL_RESOURCE ("shortcuts.ui"));
  GtkWindow *window = GTK_WINDOW (gtk_builder_get_object (builder, "window"));

  gtk_window_set_transient_for (window, parent);
  gtk_window_present (window);
}

void
ncl_help_show_about (GtkWindow *parent)
{
  adw_show_about_window (parent, "application-name", _ ("Nullcline"), "application-icon",
                         NCL_APP_ID, "version", NCL_VERSION, "developer-name",
                         _ ("The Nullcline developers"), "comments",
                         _ ("See what a time-stepping scheme does to a dynamical system."),
                         "license-type", GTK_LICENSE_GPL_3_0,
                         /* Translators: say here who or what made the translation. */
                         "translator-credits", _ ("translator-credits"), NULL);
}
