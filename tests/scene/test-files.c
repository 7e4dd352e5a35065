#include "ncl-embed.h"
#include "ncl-open.h"
#include "ncl-text.h"
#include "scenes.h"

#include <fcntl.h>
#include <glib/gstdio.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

/* A PNG's signature, header and end, which is all that embedding looks at. */
static const char bare_png[] =
    "\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\1\0\0\0\1\x08\x06\0\0\0\x1f\x15\xc4\x89"
    "\0\0\0\0IEND\xae\x42\x60\x82";
static const char bare_svg[] = "<?xml version=\"1.0\"?>\n<svg width=\"1\">\n</svg>\n";

#define EARLIER_WORK "{\"format\": \"nullcline-scene\", \"version\": 1, \"model\": \"sir\"}"

static NclScene *
rich_scene (void)
{
  g_autofree char *text = version_1_text ();

  return ncl_scene_from_text (text, NULL);
}

static char *
write_scratch (const char *name, const char *contents, gssize size)
{
  char *path = scratch_path (name);

  g_assert_true (
      g_file_set_contents_full (path, contents, size, G_FILE_SET_CONTENTS_NONE, 0600, NULL));
  return path;
}

static void
assert_opens_as (const char *path, const NclScene *expected, NclSource expected_source)
{
  g_autoptr (GError) error = NULL;
  NclSource source = NCL_SOURCE_BUILTIN;
  g_autoptr (NclScene) scene = ncl_scene_open (path, &source, &error);

  g_assert_no_error (error);
  g_assert_cmpint (source, ==, expected_source);
  assert_same_scene (scene, expected);
}

static void
assert_open_fails (const char *path, NclErrorCode code, const char *reason)
{
  g_autoptr (GError) error = NULL;
  NclSource source = NCL_SOURCE_BUILTIN;

  g_assert_null (ncl_scene_open (path, &source, &error));
  g_assert_error (error, NCL_ERROR, (int)code);
  g_test_message ("%s", error->message);
  g_assert_nonnull (strstr (error->message, reason));
}

static void
test_paths (void)
{
  static const char *const names[] = { "a b.nullcline", "Übung é 1.nullcline", "caf\xe9",
                                       "100% #1?.txt" };
  g_autoptr (NclScene) scene = rich_scene ();

  for (guint i = 0; i < G_N_ELEMENTS (names); i++) {
    g_autofree char *path = scratch_path (names[i]);

    g_assert_true (ncl_scene_save (scene, path, NULL));
    assert_opens_as (path, scene, NCL_SOURCE_SCENE);
  }
}

static void
test_scene_from_notepad (void)
{
  g_autoptr (NclScene) scene = rich_scene ();
  g_autofree char *text = ncl_scene_to_text (scene);
  g_autoptr (GString) edited = g_string_new (text);
  gsize size = 0;

  g_string_replace (edited, "\n", "\r\n", 0);

  g_autofree char *wide = g_convert (edited->str, -1, "UTF-16", "UTF-8", NULL, &size, NULL);
  g_autofree char *path = write_scratch ("scene.nullcline.txt", wide, (gssize)size);
  assert_opens_as (path, scene, NCL_SOURCE_SCENE);
}

static void
test_models (void)
{
  g_autofree char *flow = write_scratch ("my model.ode", "x'=2*x\r\n", -1),
                  *map = write_scratch ("m.dif", "x'=2*x", -1);
  NclSource source = NCL_SOURCE_SCENE;
  g_autoptr (NclScene) first = ncl_scene_open (flow, &source, NULL),
                       second = ncl_scene_open (map, &source, NULL);

  g_assert_cmpint (source, ==, NCL_SOURCE_MODEL);
  g_assert_cmpstr (first->name, ==, "my model.ode");
  g_assert_false (first->model->is_map);

  g_autoptr (NclScene) loaded = reopen (second);
  g_assert_true (loaded->model->is_map);
}

static void
test_refusals (void)
{
  g_autofree char *blanks = g_strnfill (NCL_MAX_SCENE_SIZE + 1, ' ');
  const struct {
    const char *name, *contents, *reason;
  } rows[] = {
    { "é.ode", "x'=1\r\ny'=k", "é.ode:2:4: unknown name “k”" },
    { "empty.nullcline", "", "empty.nullcline: the scene is damaged" },
    { "new.nullcline", "{\"format\": \"nullcline-scene\", \"version\": 9}", "newer" },
    { "plain.svg", bare_svg, "carries no scene" },
    { "paper.pdf", "%PDF-1.5", "carries no scene" },
    { "big.ode", blanks + (14u << 20), "1 MB" },
    { "big.nullcline", blanks, "16 MB" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_autofree char *path = write_scratch (rows[i].name, rows[i].contents, -1), *after = NULL;

    assert_open_fails (path, NCL_ERROR_INPUT, rows[i].reason);
    g_assert_true (g_file_get_contents (path, &after, NULL, NULL));
    g_assert_true (g_str_equal (after, rows[i].contents));
  }

  g_autofree char *missing = scratch_path ("missing.ode");
  assert_open_fails (missing, NCL_ERROR_FILE, "missing.ode");
  assert_open_fails (scratch_folder (), NCL_ERROR_FILE, "cannot read");
  assert_open_fails ("no-such-model", NCL_ERROR_INPUT, "neither a built-in model nor a file");
}

static void
test_unwritable (void)
{
  g_autoptr (NclScene) scene = rich_scene ();
  g_autofree char *file = write_scratch ("file", "", 0),
                  *nowhere = scratch_path ("no/such.nullcline");
  g_autofree char *inside = g_build_filename (file, "scene.nullcline", NULL);
  const char *const paths[] = { nowhere, inside, scratch_folder () };

  for (guint i = 0; i < G_N_ELEMENTS (paths); i++) {
    g_autoptr (GError) error = NULL;

    g_assert_false (ncl_scene_save (scene, paths[i], &error));
    g_assert_error (error, NCL_ERROR, NCL_ERROR_FILE);
    g_assert_nonnull (strstr (error->message, paths[i]));
  }
}

/* A limit on file sizes stands for a disk that fills up halfway through. */
static void
test_failed_save (void)
{
  g_autoptr (NclScene) scene = rich_scene ();
  g_autofree char *path = write_scratch ("work.nullcline", EARLIER_WORK, -1), *after = NULL;
  g_autofree char *fresh = scratch_path ("fresh.nullcline");
  struct rlimit usual;

  g_assert_true (signal (SIGXFSZ, SIG_IGN) != SIG_ERR);
  g_assert_cmpint (getrlimit (RLIMIT_FSIZE, &usual), ==, 0);
  g_assert_cmpint (setrlimit (RLIMIT_FSIZE, &(struct rlimit){ 100, usual.rlim_max }), ==, 0);

  const gboolean replaced = ncl_scene_save (scene, path, NULL),
                 created = ncl_scene_save (scene, fresh, NULL);
  g_assert_cmpint (setrlimit (RLIMIT_FSIZE, &usual), ==, 0);
  g_assert_false (replaced || created);
  g_assert_true (g_file_get_contents (path, &after, NULL, NULL));
  g_assert_cmpstr (after, ==, EARLIER_WORK);

  g_autoptr (GDir) folder = g_dir_open (scratch_folder (), 0, NULL);
  g_assert_cmpstr (g_dir_read_name (folder), ==, "work.nullcline");
  g_assert_cmpstr (g_dir_read_name (folder), ==, NULL);
}

/* Whoever has the old file open still sees all of it, so it was replaced and not overwritten. */
static void
test_replacing (void)
{
  g_autoptr (NclScene) scene = rich_scene ();
  g_autofree char *path = write_scratch ("work.nullcline", EARLIER_WORK, -1),
                  *alias = scratch_path ("link.nullcline");
  g_autoptr (GMappedFile) old = g_mapped_file_new (path, FALSE, NULL);
  GStatBuf status;

  g_assert_cmpint (g_chmod (path, 0640), ==, 0);
  g_assert_cmpint (symlink ("work.nullcline", alias), ==, 0);
  g_assert_true (ncl_scene_save (scene, alias, NULL));
  g_assert_cmpmem (g_mapped_file_get_contents (old), g_mapped_file_get_length (old), EARLIER_WORK,
                   strlen (EARLIER_WORK));
  assert_opens_as (path, scene, NCL_SOURCE_SCENE);
  g_assert_true (g_file_test (alias, G_FILE_TEST_IS_SYMLINK));
  g_assert_cmpint (g_stat (path, &status), ==, 0);
  g_assert_cmpuint (status.st_mode & 0777, ==, 0640);
}

static void
test_pipe (void)
{
  g_autoptr (GBytes) contents = g_bytes_new_static ("data", 4);
  g_autofree char *path = scratch_path ("pipe");
  char received[8] = "";

  g_assert_cmpint (mkfifo (path, 0600), ==, 0);

  const int reader = g_open (path, O_RDONLY | O_NONBLOCK, 0);
  g_assert_true (ncl_write_file (path, contents, NULL));
  g_assert_cmpint (read (reader, received, sizeof received - 1), ==, 4);
  g_assert_cmpstr (received, ==, "data");
  g_assert_true (g_close (reader, NULL));
}

static void
test_figures (void)
{
  g_autoptr (NclScene) scene = rich_scene ();
  g_autofree char *text = ncl_scene_to_text (scene), *path = scratch_path ("figure.bin");
  g_autoptr (GBytes) png = g_bytes_new_static (bare_png, sizeof bare_png - 1),
                     svg = g_bytes_new (bare_svg, sizeof bare_svg - 1);
  g_autoptr (GBytes) with_png = ncl_embed_in_png (png, text),
                     with_svg = ncl_embed_in_svg (svg, text, "a < b & \x01", "</svg>");
  g_autoptr (GMarkupParseContext) xml =
      g_markup_parse_context_new (&(GMarkupParser){ 0 }, 0, NULL, NULL);

  g_assert_true (ncl_write_file (path, with_png, NULL));
  assert_opens_as (path, scene, NCL_SOURCE_FIGURE);
  g_assert_true (ncl_write_file (path, with_svg, NULL));
  assert_opens_as (path, scene, NCL_SOURCE_FIGURE);
  g_assert_true (g_markup_parse_context_parse (xml, g_bytes_get_data (with_svg, NULL),
                                               (gssize)g_bytes_get_size (with_svg), NULL));
  g_assert_true (g_markup_parse_context_end_parse (xml, NULL));
}

static void
test_damaged_png (void)
{
  g_autoptr (GBytes) png = g_bytes_new_static (bare_png, sizeof bare_png - 1),
                     whole = ncl_embed_in_png (png, "scene");
  const gsize start = 33, end = g_bytes_get_size (whole) - 12;

  for (gsize at = start; at < end; at++) {
    g_autofree char *data = g_memdup2 (g_bytes_get_data (whole, NULL), end);
    g_autoptr (GBytes) cut = g_bytes_new (data, at), changed = g_bytes_new_static (data, end);

    data[at] ^= 1;
    g_assert_null (ncl_embed_extract (cut));
    g_assert_null (ncl_embed_extract (changed));
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/files/paths", test_paths);
  g_test_add_func ("/files/scene-from-notepad", test_scene_from_notepad);
  g_test_add_func ("/files/models", test_models);
  g_test_add_func ("/files/refusals", test_refusals);
  g_test_add_func ("/files/unwritable", test_unwritable);
  g_test_add_func ("/files/replacing", test_replacing);
  g_test_add_func ("/files/pipe", test_pipe);
  g_test_add_func ("/files/figures", test_figures);
  g_test_add_func ("/files/damaged-png", test_damaged_png);
  g_test_add_func ("/files/failed-save", test_failed_save);
  return g_test_run ();
}
