/* The line that shows progress, seen through a pseudo-terminal. Each command is kept from ending
 * until the line has been read, so nothing depends on how long it takes. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

#include "calls.h"
#include "ncl-progress.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define TIME_LINE "\r\033\\[KWorking… \\d+ s"
#define SHARE_LINE TIME_LINE ", \\d+% done"

typedef struct {
  int screen;
  FILE *err;
  GString *seen;
} Terminal;

static Terminal
open_terminal (void)
{
  const int screen = posix_openpt (O_RDWR | O_NOCTTY);

  g_assert_cmpint (screen, >=, 0);
  g_assert_cmpint (grantpt (screen), ==, 0);
  g_assert_cmpint (unlockpt (screen), ==, 0);

  FILE *err = fdopen (open (ptsname (screen), O_WRONLY | O_NOCTTY), "w");
  g_assert_nonnull (err);
  return (Terminal){ screen, err, g_string_new (NULL) };
}

static gboolean
read_byte (Terminal *self)
{
  char byte = 0;

  return read (self->screen, &byte, 1) == 1 && g_string_append_c (self->seen, byte) != NULL;
}

static void
wait_for (Terminal *self, const char *text)
{
  do
    g_assert_true (read_byte (self));
  while (!g_str_has_suffix (self->seen->str, text));
}

/* All that the terminal got must match the pattern. */
static void
close_terminal (Terminal *self, const char *pattern)
{
  g_assert_cmpint (fclose (self->err), ==, 0);
  while (read_byte (self))
    continue;
  if (!g_regex_match_simple (pattern, self->seen->str, G_REGEX_DOLLAR_ENDONLY, 0))
    g_error ("the terminal got %s", g_strescape (self->seen->str, NULL));
  g_string_free (self->seen, TRUE);
  close (self->screen);
}

typedef struct {
  const char *const *arguments;
  FILE *out, *err;
  NclExit status;
} Command;

static gpointer
run_cb (gpointer data)
{
  Command *command = data;

  command->status = ncl_cli_run (command->arguments, command->out, command->err, &(NclLaunch){ 0 });
  return NULL;
}

/* Saving into a named pipe waits for a reader. */
static void
test_time (void)
{
  g_autofree char *path = scratch_path ("waiting.ncl");
  Terminal terminal = open_terminal ();
  Command command = { (const char *const[]){ "nullcline", "save", "logistic", "-o", path, NULL },
                      stdout, terminal.err, NCL_EXIT_INPUT };

  g_assert_cmpint (mkfifo (path, 0600), ==, 0);

  GThread *thread = g_thread_new ("command", run_cb, &command);
  wait_for (&terminal, " s");

  const int reader = open (path, O_RDONLY | O_NONBLOCK);
  g_thread_join (thread);
  close (reader);
  g_assert_cmpint (command.status, ==, NCL_EXIT_DONE);
  close_terminal (&terminal, "^(" TIME_LINE ")+\r\033\\[K$");
}

/* These would take hours, and end when their output can no longer be written. */
static const char *const *const endless[] = {
  (const char *const[]){ "nullcline", "run", "logistic", "--scheme=euler", "--steps=1e11",
                         "--every=1000", NULL },
  (const char *const[]){ "nullcline", "orbits", "logistic", "--scheme=euler", "--vary=r=1:2",
                         "--dt=0.1", "--columns=1e5", "--keep=1e5", NULL },
};

static void
test_share (gconstpointer arguments)
{
  Terminal terminal = open_terminal ();
  Command command = { arguments, fopen ("/dev/null", "w"), terminal.err, NCL_EXIT_DONE };
  const int unwritable = open ("/dev/null", O_RDONLY);
  GThread *thread = g_thread_new ("command", run_cb, &command);

  wait_for (&terminal, "% done");
  g_assert_cmpint (dup2 (unwritable, fileno (command.out)), >=, 0);
  g_thread_join (thread);
  g_assert_cmpint (command.status, ==, NCL_EXIT_FILE);
  (void)fclose (command.out);
  close (unwritable);
  close_terminal (&terminal,
                  "^(" TIME_LINE ")*(" SHARE_LINE ")+\r\033\\[Knullcline: cannot write[^\r]*\r\n$");
}

static void
test_makes_way (void)
{
  Terminal terminal = open_terminal ();
  NclProgress *progress = ncl_progress_new (terminal.err);

  ncl_progress_add (progress, 0.25);
  ncl_progress_add (progress, 0.5);
  wait_for (&terminal, " 75% done");
  g_assert_true (ncl_progress_write (progress, terminal.err, "note\n", strlen ("note\n")));
  ncl_progress_add (progress, 0.25);
  wait_for (&terminal, " 99% done");
  ncl_progress_free (progress);
  close_terminal (&terminal, "% done\r\033\\[Knote\r\n(" SHARE_LINE ")+\r\033\\[K$");
}

static void
test_only_on_a_terminal (void)
{
  Terminal terminal = open_terminal ();
  int ends[2];

  g_assert_cmpint (pipe (ends), ==, 0);

  FILE *const others[] = { fdopen (ends[1], "w"), tmpfile (), fopen ("/dev/null", "w") };
  for (guint k = 0; k < G_N_ELEMENTS (others); k++) {
    g_assert_null (ncl_progress_new (others[k]));
    g_assert_cmpint (fclose (others[k]), ==, 0);
  }
  close (ends[0]);
  g_setenv ("TERM", "dumb", TRUE);
  g_assert_null (ncl_progress_new (terminal.err));
  g_setenv ("TERM", "xterm", TRUE);
  close_terminal (&terminal, "^$");
}

int
main (int argc, char **argv)
{
  g_setenv ("TERM", "xterm", TRUE);
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/progress/only-on-a-terminal", test_only_on_a_terminal);
  g_test_add_func ("/progress/time", test_time);
  g_test_add_data_func ("/progress/run", endless[0], test_share);
  g_test_add_data_func ("/progress/orbits", endless[1], test_share);
  g_test_add_func ("/progress/makes-way", test_makes_way);
  return g_test_run ();
}
