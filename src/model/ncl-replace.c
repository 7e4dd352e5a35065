#include "ncl-replace.h"

#include "ncl-error.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <stdlib.h>
#include <unistd.h>

/* As many as Linux follows before it takes them for a loop. */
#define MAX_LINKS 40

/* The descriptor of this process that the path names, or −1. */
static int
find_descriptor (const char *path)
{
  g_autofree char *folder = g_path_get_dirname (path), *name = g_path_get_basename (path);
  g_autofree char *real = realpath (folder, NULL), *descriptors = realpath ("/dev/fd", NULL);
  guint64 number = 0;

  return real != NULL && g_strcmp0 (real, descriptors) == 0
                 && g_ascii_string_to_unsigned (name, 10, 0, G_MAXINT, &number, NULL)
             ? (int)number
             : -1;
}

static char *
path_beside (const char *path, const char *name)
{
  g_autofree char *folder = g_path_get_dirname (path);

  return g_path_is_absolute (name) ? g_strdup (name) : g_build_filename (folder, name, NULL);
}

char *
ncl_path_follow (const char *path)
{
  char *place = g_strdup (path);

  for (guint k = 0; k < MAX_LINKS && find_descriptor (place) < 0; k++) {
    g_autofree char *target = g_file_read_link (place, NULL);
    if (target == NULL)
      break;

    g_autofree char *passed = place;
    place = path_beside (passed, target);
  }
  return place;
}

gboolean
ncl_path_holds_file (const char *path)
{
  g_autofree char *target = ncl_path_follow (path);

  return find_descriptor (target) < 0 && g_file_test (target, G_FILE_TEST_IS_REGULAR);
}

/* These return 0, or the system's number for what went wrong. */
static int
write_all (int file, GBytes *contents)
{
  gsize size = 0;
  const char *data = g_bytes_get_data (contents, &size);

  for (gsize done = 0; done < size;) {
    const gssize count = write (file, data + done, size - done);

    if (count < 0 && errno != EINTR)
      return errno;
    done += (gsize)MAX (count, 0);
  }
  return 0;
}

static int
close_after (int file, int problem)
{
  return close (file) != 0 && problem == 0 ? errno : problem;
}

static int
write_directly (const char *path, GBytes *contents)
{
  const int file = g_open (path, O_WRONLY | O_CLOEXEC | O_NOCTTY, 0);

  return file < 0 ? errno : close_after (file, write_all (file, contents));
}

/* As far as the user may and the file system can: only root gives a file away. */
static void
inherit_access (int file, const GStatBuf *old)
{
  const gboolean keeps_group =
      fchown (file, old->st_uid, old->st_gid) == 0 || fchown (file, (uid_t)-1, old->st_gid) == 0;
  const mode_t mode = old->st_mode & 0777;

  /* Another group gets no more than everyone had. */
  (void)fchmod (file, keeps_group ? mode : mode & (S_IRWXU | S_IRWXO | (mode & S_IRWXO) << 3));
}

/* GLib's own would lengthen the name, which may be as long as a name can be. `old` may be NULL. */
static int
write_and_rename (const char *path, const GStatBuf *old, GBytes *contents)
{
  g_autofree char *temporary = path_beside (path, ".nullcline-XXXXXX");
  const int file = g_mkstemp_full (temporary, O_WRONLY | O_CLOEXEC, old != NULL ? 0600 : 0666);

  if (file < 0)
    return errno;
  if (old != NULL)
    inherit_access (file, old);

  int problem = write_all (file, contents);
  if (problem == 0 && old != NULL && g_fsync (file) != 0 && errno != EINVAL)
    problem = errno;
  problem = close_after (file, problem);
  if (problem == 0 && g_rename (temporary, path) != 0)
    problem = errno;
  if (problem != 0)
    g_unlink (temporary);
  return problem;
}

static int
write_target (const char *target, GBytes *contents)
{
  const int descriptor = find_descriptor (target);
  GStatBuf old;

  /* Opening it anew would lose its place in a file that the shell appends to. */
  if (descriptor >= 0)
    return write_all (descriptor, contents);
  if (g_stat (target, &old) != 0)
    return errno == ENOENT ? write_and_rename (target, NULL, contents) : errno;
  if (!S_ISREG (old.st_mode))
    return write_directly (target, contents);
  return faccessat (AT_FDCWD, target, W_OK, AT_EACCESS) == 0
             ? write_and_rename (target, &old, contents)
             : errno;
}

gboolean
ncl_replace_file (const char *path, GBytes *contents, GError **error)
{
  g_autofree char *target = ncl_path_follow (path), *shown = g_filename_display_name (path);
  const int problem = write_target (target, contents);

  if (problem != 0)
    g_set_error (error, NCL_ERROR, NCL_ERROR_FILE, _ ("cannot write “%s”: %s"), shown,
                 g_strerror (problem));
  return problem == 0;
}
