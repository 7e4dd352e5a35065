/* Finds the equations among printed lines, and which variable each is for. */
#include "ncl-name.h"
#include "ncl-reader-private.h"
#include "ncl-symbol.h"

#include <string.h>

/* A longer run of letters is a word: mẍ has a derivative, and “naïve” has none. */
#define MAX_RUN_LETTERS 3

void
ncl_head_clear (NclHead *self)
{
  g_clear_pointer (&self->name, g_free);
}

static guint
count_letters (const char *name, const char **last)
{
  guint count = 0;

  for (const char *p = name; *p != '\0'; p = ncl_symbol_next_letter (p), count++)
    *last = p;
  return count;
}

/* The highest derivative that dots mark in a short run of letters. */
static void
read_dots (const char *symbol, NclHead *head)
{
  const char *last = symbol;

  if (g_str_is_ascii (symbol) || count_letters (symbol, &last) > MAX_RUN_LETTERS)
    return;
  for (const char *p = symbol; *p != '\0'; p = ncl_symbol_next_letter (p)) {
    g_autofree char *letter = g_strndup (p, (gsize)(ncl_symbol_next_letter (p) - p)), *stem = NULL;
    const int order = (int)ncl_symbol_order (letter, &stem);

    if (order > head->order) {
      g_free (head->name);
      head->name = g_steal_pointer (&stem);
      head->order = order;
    }
  }
}

/* Moves past a symbol, or else one token. `head` gets a name if that was a derivative or a step. */
static void
take_mark (NclLexer *lexer, gboolean may_have_time, NclHead *head)
{
  const guint start = lexer->token.span.start;
  g_autofree char *symbol = ncl_symbol_take_leibniz (lexer);
  const gboolean is_delimited =
      lexer->text[start] == '\\' || (symbol != NULL && g_ascii_tolower (lexer->text[start]) == 'd');

  if (symbol == NULL)
    symbol = ncl_symbol_take (lexer);
  if (symbol == NULL) {
    ncl_lexer_next (lexer);
    return;
  }

  NclLexer ahead = *lexer;
  if (g_str_has_suffix (symbol, "'")) {
    head->order = (int)ncl_symbol_order (symbol, &head->name);
    head->may_be_run = !is_delimited;
  } else if (may_have_time && ncl_symbol_take_index (&ahead, "()", &head->index, &head->order)
             && head->index != '\0') {
    head->name = g_steal_pointer (&symbol);
    *lexer = ahead;
  } else {
    head->name = ncl_symbol_step (symbol, &head->index, &head->order);
    if (head->name == NULL || head->index == '\0') {
      ncl_head_clear (head);
      *head = (NclHead){ 0 };
      read_dots (symbol, head);
    }
  }
  head->span = (NclSpan){ start, lexer->consumed };
}

/* Keeps the highest derivative or step up to the first “=” outside brackets, and stops there. */
static void
scan_side (NclLexer *lexer, gboolean is_left, NclHead *highest)
{
  int depth = 0;

  for (gboolean is_first = is_left;
       lexer->token.kind != NCL_TOKEN_END && (depth > 0 || !ncl_lexer_at (lexer, '='));
       is_first = FALSE) {
    g_auto (NclHead) mark = { 0 };

    depth += ncl_lexer_bracket (lexer);
    take_mark (lexer, is_first, &mark);
    if (mark.name != NULL && mark.order > highest->order) {
      ncl_head_clear (highest);
      *highest = mark;
      mark.name = NULL;
    }
  }
}

/* How many letters the token has if it may be a word of prose, or else 0. */
static gsize
word_length (const NclLexer *lexer)
{
  g_autofree char *name = lexer->token.kind == NCL_TOKEN_NAME ? ncl_lexer_name (lexer) : NULL;

  if (name == NULL || !g_ascii_isalpha (name[0])
      || name[1 + strspn (name + 1, G_CSET_a_2_z)] != '\0' || name[1] == '\0'
      || ncl_name_to_greek (name) != NULL || ncl_is_builtin_function (name))
    return 0;
  return strlen (name);
}

/* Prose has a colon, or two words in a row that are not both as short as ax. */
static gboolean
is_prose (NclLexer lexer)
{
  for (gsize before = 0; lexer.token.kind != NCL_TOKEN_END && !ncl_lexer_at (&lexer, '=');) {
    const gsize length = word_length (&lexer);

    ncl_lexer_next (&lexer);

    const gboolean is_derivative =
        ncl_lexer_at (&lexer, '\'') || ncl_lexer_at_operator (&lexer, NCL_OP_DIV);
    if (ncl_lexer_at (&lexer, ':')
        || (MIN (before, length) > 0 && MAX (before, length) >= MAX_RUN_LETTERS && !is_derivative))
      return TRUE;
    before = length;
  }
  return FALSE;
}

gboolean
ncl_head_find (const char *code, NclSpan line, gboolean may_be_on_right, NclHead *head)
{
  NclLexer lexer = ncl_lexer_start (code, line);

  if (is_prose (lexer))
    return FALSE;
  scan_side (&lexer, TRUE, head);

  const NclSpan left = { line.start, lexer.consumed };
  const guint equals_end = lexer.token.span.end;
  if (!ncl_lexer_take (&lexer, '='))
    return FALSE;
  if (head->name == NULL && may_be_on_right)
    scan_side (&lexer, FALSE, head);
  head->left = left;
  head->right_start = equals_end;
  return head->name != NULL;
}

static void
count (GHashTable *counts, const char *key)
{
  g_hash_table_insert (counts, g_strdup (key),
                       GUINT_TO_POINTER (GPOINTER_TO_UINT (g_hash_table_lookup (counts, key)) + 1));
}

static guint
count_of (GHashTable *counts, const char *key)
{
  return GPOINTER_TO_UINT (g_hash_table_lookup (counts, key));
}

static void
count_names (const char *code, NclSpan span, GHashTable *wholes, GHashTable *endings)
{
  for (NclLexer lexer = ncl_lexer_start (code, span); lexer.token.kind != NCL_TOKEN_END;) {
    g_autofree char *symbol = ncl_symbol_take_leibniz (&lexer), *stem = NULL;
    const char *last = NULL;

    if (symbol == NULL)
      symbol = ncl_symbol_take (&lexer);
    if (symbol == NULL) {
      ncl_lexer_next (&lexer);
      continue;
    }
    ncl_symbol_order (symbol, &stem);
    count (wholes, stem);
    if (count_letters (stem, &last) > 0)
      count (endings, last);
  }
}

/* In mx'' = −kx the variable is x, as nothing else is called mx, and nothing defines x. */
static void
settle_runs (NclReader *self)
{
  g_autoptr (GHashTable) wholes = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL),
                         endings = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL),
                         defined = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  for (guint i = 0; i < self->statements->len; i++) {
    const NclStatement *statement = self->statements->pdata[i];

    if (statement->kind <= NCL_STATEMENT_FUNCTION)
      count (defined, statement->name);
    if (statement->kind > NCL_STATEMENT_AUX)
      continue;
    count_names (self->code, statement->left.end > 0 ? statement->left : statement->span, wholes,
                 endings);
    count_names (self->code, statement->right, wholes, endings);
  }
  for (guint i = 0; i < self->statements->len; i++) {
    NclStatement *statement = self->statements->pdata[i];
    const char *last = NULL;
    const guint letters = statement->may_be_run ? count_letters (statement->name, &last) : 0;

    if (letters > 1 && letters <= MAX_RUN_LETTERS && ncl_name_to_greek (statement->name) == NULL
        && count_of (wholes, statement->name) == 1 && count_of (endings, last) > 1
        && count_of (defined, last) == 0) {
      memmove (statement->name, last, strlen (last) + 1);
      statement->left = statement->left.end > 0 ? statement->left : statement->span;
    }
  }
}

/* How many steps back a formula looks. */
static int
reach_back (const NclReader *self, NclSpan formula, char index)
{
  int reach = 0;

  for (NclLexer lexer = ncl_lexer_start (self->code, formula); lexer.token.kind != NCL_TOKEN_END;) {
    g_auto (NclHead) mark = { 0 };

    take_mark (&lexer, TRUE, &mark);
    if (mark.name != NULL && mark.index == index)
      reach = MAX (reach, -mark.order);
  }
  return reach;
}

/* The variable of what may be a start, such as x(1) or x_1, with its step. Free with g_free(). */
static char *
find_start (const NclStatement *statement, int *step)
{
  char letter = '\0';

  *step = statement->order;
  if (statement->kind != NCL_STATEMENT_QUANTITY && statement->kind != NCL_STATEMENT_INITIAL)
    return NULL;
  if (statement->order != 0)
    return g_strdup (statement->name);

  g_autofree char *stem = ncl_symbol_step (statement->name, &letter, step);
  return letter == '\0' ? g_steal_pointer (&stem) : NULL;
}

/* The first step that the equations give is the one after the last start: 2, after F_0 and F_1. */
static void
choose_shift (NclReader *self, GHashTable *reaches)
{
  self->shift = 1;
  for (guint i = 0; i < self->statements->len; i++) {
    int step = 0;
    g_autofree char *name = find_start (self->statements->pdata[i], &step);

    if (name != NULL && step < (int)count_of (reaches, name))
      self->shift = MAX (self->shift, step + 1);
  }
  for (guint i = 0; i < self->statements->len; i++) {
    NclStatement *statement = self->statements->pdata[i];

    if (statement->kind == NCL_STATEMENT_VARIABLE)
      statement->order = self->shift;
  }
}

/* x_n = r x_{n−1} is the equation of a map, where the model has no other kind. */
static void
settle_backward_steps (NclReader *self)
{
  g_autoptr (GHashTable) reaches = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint i = 0; i < self->statements->len; i++)
    if (((NclStatement *)self->statements->pdata[i])->kind == NCL_STATEMENT_VARIABLE)
      return;
  for (guint i = 0; i < self->statements->len; i++) {
    NclStatement *statement = self->statements->pdata[i];
    g_auto (NclHead) head = { 0 };

    if (statement->kind != NCL_STATEMENT_QUANTITY && statement->kind != NCL_STATEMENT_FUNCTION)
      continue;

    NclLexer lexer =
        ncl_lexer_start (self->code, (NclSpan){ statement->span.start, statement->right.start });
    take_mark (&lexer, TRUE, &head);

    const int reach = reach_back (self, statement->right, head.index);
    if (head.index == '\0' || head.order != 0 || reach == 0)
      continue;
    g_free (statement->name);
    g_clear_pointer (&statement->arguments, g_ptr_array_unref);
    statement->name = g_steal_pointer (&head.name);
    statement->kind = NCL_STATEMENT_VARIABLE;
    statement->index = head.index;
    self->model->is_map = TRUE;
    g_hash_table_insert (reaches, statement->name, GINT_TO_POINTER (reach));
  }
  if (g_hash_table_size (reaches) > 0)
    choose_shift (self, reaches);
}

/* In x_{n+1} = r x_n, a line x_0 = 0.2 is the start. */
static void
settle_indexed_starts (NclReader *self)
{
  g_autoptr (GHashTable) indexed = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint i = 0; i < self->statements->len; i++) {
    NclStatement *statement = self->statements->pdata[i];

    if (statement->index != '\0' && self->code[statement->span.end - 1] != ')')
      g_hash_table_insert (indexed, statement->name, statement);
  }
  for (guint i = 0; i < self->statements->len; i++) {
    NclStatement *statement = self->statements->pdata[i];
    int offset = 0;
    g_autofree char *stem = find_start (statement, &offset);
    const NclStatement *variable = stem != NULL ? g_hash_table_lookup (indexed, stem) : NULL;

    /* x_1 is a name like any other, unless the map needs that start. */
    if (variable == NULL || offset >= variable->order)
      continue;
    g_free (statement->name);
    statement->name = g_steal_pointer (&stem);
    statement->kind = NCL_STATEMENT_INITIAL;
    statement->order = offset;
  }
}

void
ncl_reader_settle_heads (NclReader *self)
{
  settle_backward_steps (self);
  settle_indexed_starts (self);
  settle_runs (self);
  ncl_reader_settle_idle_starts (self);
}
