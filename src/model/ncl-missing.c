/* Proposes parameters for the names that nothing defines. */
#include "ncl-name.h"
#include "ncl-reader-private.h"
#include "ncl-symbol.h"

#include <string.h>

/* More unknown letters than this in a row are a word, such as “rate”. */
#define MAX_UNKNOWN_LETTERS 2
/* No book runs more than this together, and a longer name is taken whole. In bytes. */
#define MAX_RUN 40
/* Far more than a pasted model needs. What lies beyond is left for the next proposal. */
#define MAX_VISITS 30000

typedef struct {
  NclVocabulary base;
  NclWords words;
  GPtrArray *names;
  GHashTable *seen;
  gboolean minds_case;
  guint visits;
} Search;

static NclWordKind
classify (const NclVocabulary *vocabulary, const char *symbol, gboolean exactly)
{
  const Search *self = (const Search *)vocabulary;

  return g_hash_table_contains (self->seen, symbol)
             ? NCL_WORD_VALUE
             : ncl_vocabulary_classify (&self->words.base, symbol, exactly);
}

static gboolean
is_known (const Search *self, const char *name)
{
  return classify (&self->base, name, TRUE) != NCL_WORD_UNKNOWN;
}

static void
propose (Search *self, const char *text, gsize length)
{
  g_autofree char *name = g_strndup (text, length);

  if (length == 0 || strpbrk (name, "'+-") != NULL || is_known (self, name)
      || self->names->len == NCL_MAX_PARAMETERS)
    return;
  g_hash_table_add (self->seen, name);
  g_ptr_array_add (self->names, g_steal_pointer (&name));
}

static gboolean
is_greek (const char *letter)
{
  return g_unichar_get_script (g_utf8_get_char (letter)) == G_UNICODE_SCRIPT_GREEK;
}

static guint
count_letters (const char *text, const char *end, guint *n_greek)
{
  guint count = 0;

  *n_greek = 0;
  for (const char *p = text; p < end; p = ncl_symbol_next_letter (p), count++)
    *n_greek += is_greek (p) ? 1 : 0;
  return count;
}

/* Whether a name is shown as one letter, as alpha, tau_m and Δt are. */
static gboolean
is_one_letter (const char *text, gsize length)
{
  g_autofree char *name = g_strndup (text, length), *base = NULL, *subscript = NULL;

  ncl_name_split (name, &base, &subscript);
  return (g_utf8_strlen (base, -1) == 1 && *ncl_symbol_next_letter (name) == '\0')
         || (g_utf8_strlen (base, -1) == 1 && is_greek (base) && !is_greek (name))
         || (g_str_has_prefix (name, "Δ") && g_utf8_strlen (base, -1) == 2);
}

/* Where the variables and functions begin that a run ends with: the SI of βSI, the sinθ of gsinθ.
 */
static const char *
find_tail (const Search *self, const char *name, gboolean raised)
{
  const char *tail = name + strlen (name);

  /* The t of ωt and kt is the time, but not that of Iext. */
  if ((raised && tail[-1] == 'e') || g_str_equal (ncl_symbol_next_letter (name), "t"))
    tail--;
  for (const char *p = name; p < tail;) {
    g_autofree char *piece = g_strndup (p, (gsize)(tail - p));
    const NclWordKind kind = classify (&self->base, piece, TRUE);

    if (kind == NCL_WORD_VARIABLE || kind == NCL_WORD_FUNCTION || ncl_is_piece_function (piece)) {
      tail = p;
      p = name;
    } else {
      /* What follows a bar is a subscript. */
      p = g_utf8_next_char (p + (*p == '_' && p[1] != '\0' ? 1 : 0));
    }
  }
  return tail;
}

/* Whether a few letters of one case are a product of constants: ml² is, and so is mg beside m. */
static gboolean
is_run_of_constants (const Search *self, const char *name, gboolean raised)
{
  const gsize length = strlen (name);
  guint n_known = 0;

  if (length > MAX_UNKNOWN_LETTERS + 1 || ncl_name_to_greek (name) != NULL
      || (strspn (name, G_CSET_a_2_z) < length && strspn (name, G_CSET_A_2_Z) < length))
    return FALSE;
  for (const char *p = name; *p != '\0'; p++)
    n_known += g_hash_table_contains (self->seen, (const char[]){ *p, '\0' }) ? 1 : 0;
  return n_known + 1 >= length || (raised && length == 2);
}

/* A product has a Greek letter, or ends in a variable. So βSI is one, and gNa is not. */
static void
propose_parts (Search *self, const char *name, gboolean raised)
{
  const gsize length = strlen (name);
  const gboolean is_whole = length > MAX_RUN || is_one_letter (name, length);
  const char *tail = is_whole ? name + length : find_tail (self, name, raised);
  guint n_greek = 0;
  const guint n_letters = count_letters (name, tail, &n_greek);

  if (is_whole || is_one_letter (name, (gsize)(tail - name))) {
    propose (self, name, (gsize)(tail - name));
  } else if (n_greek > 0 || is_run_of_constants (self, name, raised)
             || (*tail != '\0' && n_letters <= MAX_UNKNOWN_LETTERS)) {
    for (const char *p = name, *next = NULL; p < tail; p = next) {
      next = MIN (ncl_symbol_next_letter (p), tail);
      for (const char *end = next; end <= tail && g_ascii_islower (*p); end++) {
        g_autofree char *word = g_strndup (p, (gsize)(end - p));
        next = ncl_is_piece_function (word) ? end : next;
      }

      g_autofree char *piece = g_strndup (p, (gsize)(next - p));
      if (!ncl_is_piece_function (piece))
        propose (self, piece, strlen (piece));
    }
  } else {
    propose (self, name, length);
  }
}

/* Whole names wait for a second round, as they may turn out to be runs of the letters. */
static void
search_formula (Search *self, const NclSyntax *node, gboolean raised, gboolean letters_only)
{
  const char *name = node->name;

  if (self->names->len == NCL_MAX_PARAMETERS || ++self->visits > MAX_VISITS)
    return;
  for (guint i = 0; i < node->n_args; i++)
    search_formula (self, node->args[i], i == 0 && node->op == NCL_OP_POW, letters_only);
  if (name == NULL || name[0] == '\0' || is_known (self, name) || ncl_is_builtin_function (name)
      || (raised && g_str_equal (name, "e")))
    return;

  const gboolean is_letter = is_one_letter (name, strlen (name));
  if (node->op == NCL_OP_CALL
      && (strlen (name) > MAX_RUN || *find_tail (self, name, FALSE) == '\0'))
    return;
  if (!(self->minds_case && name[1] == '\0')
      && classify (&self->base, name, FALSE) != NCL_WORD_UNKNOWN)
    return;

  GStrv ways[2] = { NULL };
  if (is_letter || (raised && is_run_of_constants (self, name, TRUE))
      || (!letters_only && ncl_vocabulary_split (&self->base, name, raised, ways) == 0)) {
    const guint before = self->names->len;

    propose_parts (self, name, raised);
    self->minds_case |= self->names->len > before && !is_known (self, name);
  }
  g_strfreev (ways[0]);
  g_strfreev (ways[1]);
}

static void
search_model (Search *self, NclReader *reader, gboolean letters_only)
{
  for (guint i = 0; i < reader->statements->len; i++) {
    NclStatement *statement = reader->statements->pdata[i];
    const NclStatement *owner =
        statement->kin != NULL ? ncl_statement_kin (statement, statement->order) : statement;

    self->words = ncl_reader_words (reader, statement->arguments, NCL_CONTEXT_EQUATION);
    if (owner->formula != NULL)
      search_formula (self, owner->formula, FALSE, letters_only);
  }
}

GStrv
ncl_reader_propose_parameters (NclReader *self, const NclSyntax *unknown)
{
  g_autoptr (GHashTable) seen = g_hash_table_new (g_str_hash, g_str_equal);
  Search search = { .base.classify = classify,
                    .names = g_ptr_array_new (),
                    .seen = seen,
                    .minds_case = !self->is_plain && self->met_print };

  search_model (&search, self, TRUE);
  search_model (&search, self, FALSE);
  search_model (&search, self, TRUE);
  /* Events and annotations are not among those formulas. */
  search.words = ncl_reader_words (self, NULL, NCL_CONTEXT_EQUATION);
  search.visits = 0;
  if (search.names->len == 0)
    search_formula (&search, unknown, FALSE, FALSE);
  g_ptr_array_add (search.names, NULL);
  return (GStrv)g_ptr_array_free (search.names, FALSE);
}
