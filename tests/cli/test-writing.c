/* What the commands do to whatever stands at the path that they are told to write. */
#include "calls.h"

#include <fcntl.h>
#include <glib/gstdio.h>
#include <string.h>
#include <unistd.h>

#define MODEL "x'=-x\n"
#define SCENE "{\"format\": \"nullcline-scene\", \"version\": 1, \"model\": \"logistic\"}"
#define SAVE "save exponential -o "
#define EXPORT "export exponential --size 100x100 -o "

static void
make_link (const char *name, const char *target)
{
  g_autofree char *path = scratch_path (name);

  g_assert_cmpint (symlink (target, path), ==, 0);
}

static void
assert_holds (const char *name, const char *part)
{
  g_autofree char *text = read_scratch (name, NULL);

  assert_contains (text, part);
}

static void
assert_refused (const char *arguments, int status, const char *named)
{
  g_autoptr (Reply) reply = call (arguments);

  g_assert_cmpint (reply->status, ==, status);
  assert_contains (reply->err, named);
}

static void
assert_writes (const char *arguments, const char *name, const char *part)
{
  g_free (output_of (arguments));
  assert_holds (name, part);
}

static void
test_scene_over_others (void)
{
  static const char *const files[][2] = {
    { "m.ode", MODEL },         { "m.txt", MODEL },         { "m.nullcline", MODEL },
    { "notes", "Dear class," }, { "a.json", "{\"a\": 1}" }, { "drawing", "<svg/>" },
  };

  for (guint k = 0; k < G_N_ELEMENTS (files); k++) {
    g_autofree char *direct = g_strconcat (SAVE "@", files[k][0], NULL),
                    *alias = g_strdup_printf ("link-%u.nullcline", k),
                    *linked = g_strconcat (SAVE "@", alias, NULL);

    write_scratch (files[k][0], files[k][1]);
    make_link (alias, files[k][0]);
    assert_refused (direct, 2, "ends in .nullcline");
    assert_refused (linked, 2, files[k][0]);
    assert_holds (files[k][0], files[k][1]);
  }
}

static void
test_scene_endings (void)
{
  static const char *const names[] = { "a.ode", "a.ODE", "a.dif", "a.png", "a.svg", "a.pdf" };

  for (guint k = 0; k < G_N_ELEMENTS (names); k++) {
    g_autofree char *arguments = g_strconcat (SAVE "@", names[k], NULL),
                    *path = scratch_path (names[k]);

    assert_refused (arguments, 2, "ends in .nullcline");
    g_assert_false (g_file_test (path, G_FILE_TEST_EXISTS));
  }
}

static void
test_scene_over_scene (void)
{
  static const char *const earlier[] = { SCENE, "",
                                         "\xef\xbb\xbf {\"format\":\"nullcline-scene\"," };

  for (guint k = 0; k < G_N_ELEMENTS (earlier); k++) {
    write_scratch ("work.json", earlier[k]);
    assert_writes (SAVE "@work.json", "work.json", "exponential");
  }
}

static void
test_export_through_links (void)
{
  static const char *const files[][2] = {
    { "m.ode", "x'=(" }, { "model", MODEL }, { "s.nullcline", "?" }, { "scene.json", SCENE }
  };

  for (guint k = 0; k < 2 * G_N_ELEMENTS (files); k++) {
    g_autofree char *alias = g_strdup_printf ("%u.%s", k, k % 2 == 0 ? "svg" : "csv"),
                    *arguments = g_strconcat (EXPORT "@", alias, NULL);

    write_scratch (files[k / 2][0], files[k / 2][1]);
    make_link (alias, files[k / 2][0]);
    assert_refused (arguments, 2, files[k / 2][0]);
    assert_holds (files[k / 2][0], files[k / 2][1]);
  }
  assert_writes (EXPORT "@old.svg", "old.svg", "<svg");
  make_link ("new.svg", "old.svg");
  assert_writes (EXPORT "@new.svg --dt 0.5", "old.svg", "<svg");
}

static void
test_hard_link (void)
{
  g_autofree char *path = scratch_path ("a.nullcline"), *backup = scratch_path ("backup");

  write_scratch ("a.nullcline", SCENE);
  g_assert_cmpint (link (path, backup), ==, 0);
  assert_writes (SAVE "@a.nullcline", "a.nullcline", "exponential");
  assert_holds ("backup", SCENE);
}

static void
test_dangling_links (void)
{
  g_autofree char *path = scratch_path ("first");

  make_link ("first", "second");
  make_link ("second", "new.nullcline");
  assert_writes (SAVE "@first", "new.nullcline", "exponential");
  g_assert_true (g_file_test (path, G_FILE_TEST_IS_SYMLINK));
  make_link ("astray", "absent/new.nullcline");
  assert_refused (SAVE "@astray", 1, "No such file");
  make_link ("loop", "loop");
  assert_refused (SAVE "@loop", 1, "symbolic links");
}

static void
test_long_names (void)
{
  g_autofree char *name = g_strnfill (255, 'a'), *arguments = g_strconcat (SAVE "@", name, NULL),
                  *longer = g_strconcat (arguments, "a", NULL);

  assert_writes (arguments, name, "exponential");
  assert_writes (arguments, name, "exponential");
  assert_refused (longer, 1, "too long");
}

/* This is what the shell makes of "-o /dev/stdout >> log". */
static void
test_appending (void)
{
  g_autofree char *path = scratch_path ("log");

  write_scratch ("log", "earlier lines\n");

  const int file = g_open (path, O_WRONLY | O_APPEND, 0);
  g_autofree char *descriptor = g_strdup_printf ("/dev/fd/%d", file);
  make_link ("stdout", descriptor);
  assert_writes (SAVE "@stdout", "log", "earlier lines\n{\n");
  assert_writes (SAVE "@stdout", "log", "}\n{\n");
  g_assert_true (g_close (file, NULL));
}

static void
test_full_device (void)
{
  if (g_file_test ("/dev/full", G_FILE_TEST_EXISTS))
    assert_refused (SAVE "/dev/full", 1, "No space");
  else
    g_test_skip ("there is no /dev/full");
}

/* Root may write anything, so it takes the part of a user without rights. */
static void
test_permissions (void)
{
  const uid_t user = geteuid (), nobody = 65534;
  g_autofree char *path = scratch_path ("a.nullcline");
  GStatBuf status;

  write_scratch ("a.nullcline", SCENE);
  g_assert_cmpint (g_chmod (path, 0444), ==, 0);
  g_assert_cmpint (g_chmod (scratch_folder (), 0777), ==, 0);
  if (user == 0 && chown (path, nobody, nobody) != 0) {
    g_test_skip ("there is no other user");
    return;
  }
  g_assert_true (user != 0 || seteuid (nobody) == 0);
  assert_refused (SAVE "@a.nullcline", 1, "Permission denied");
  g_assert_true (user != 0 || seteuid (0) == 0);
  assert_holds ("a.nullcline", SCENE);

  g_assert_cmpint (g_chmod (path, 0664), ==, 0);
  assert_writes (SAVE "@a.nullcline", "a.nullcline", "exponential");
  g_assert_cmpint (g_stat (path, &status), ==, 0);
  g_assert_cmpuint (status.st_mode & 0777, ==, 0664);
  g_assert_cmpuint (status.st_uid, ==, user == 0 ? nobody : user);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/writing/scene-over-others", test_scene_over_others);
  g_test_add_func ("/writing/scene-endings", test_scene_endings);
  g_test_add_func ("/writing/scene-over-scene", test_scene_over_scene);
  g_test_add_func ("/writing/export-through-links", test_export_through_links);
  g_test_add_func ("/writing/hard-link", test_hard_link);
  g_test_add_func ("/writing/dangling-links", test_dangling_links);
  g_test_add_func ("/writing/long-names", test_long_names);
  g_test_add_func ("/writing/appending", test_appending);
  g_test_add_func ("/writing/full-device", test_full_device);
  g_test_add_func ("/writing/permissions", test_permissions);
  return g_test_run ();
}
