#include "ncl-latex-reader.h"

#include "ncl-commands.h"
#include "ncl-latex-letters.h"
#include "ncl-name.h"

#include <string.h>

/* Past these a formula has no place in a sentence. They also bound the stack and the work. */
#define MAX_BYTES 1000
#define MAX_DEPTH 12
#define MAX_MATRIX_ROWS 6

#define OPERATORS "=<>+−±∓·×÷≤≥≠≈≡∼≃∝≪≫→←↔↦⇒⇐⇔∈∉⊂⊆∪∩∘"
#define SIGNS "+−±∓"
/* After one of these, a sign belongs to what follows it. */
#define OPENERS "([{⟨,;"

/* clang-format off */
/* What models have no use for, or read in another way. */
static const char *const symbols[][2] = {
  { "pm", "±" }, { "mp", "∓" }, { "cdot", "·" }, { "times", "×" }, { "div", "÷" }, { "ast", "∗" },
  { "star", "⋆" }, { "circ", "∘" }, { "approx", "≈" }, { "equiv", "≡" }, { "sim", "∼" },
  { "simeq", "≃" }, { "propto", "∝" }, { "ll", "≪" }, { "gg", "≫" }, { "leqslant", "≤" },
  { "geqslant", "≥" }, { "to", "→" }, { "rightarrow", "→" }, { "leftarrow", "←" },
  { "leftrightarrow", "↔" }, { "mapsto", "↦" }, { "Rightarrow", "⇒" }, { "implies", "⇒" },
  { "Leftarrow", "⇐" }, { "Leftrightarrow", "⇔" }, { "iff", "⇔" }, { "in", "∈" }, { "notin", "∉" },
  { "subset", "⊂" }, { "subseteq", "⊆" }, { "cup", "∪" }, { "cap", "∩" }, { "forall", "∀" },
  { "exists", "∃" }, { "partial", "∂" }, { "nabla", "∇" }, { "sum", "∑" }, { "prod", "∏" },
  { "int", "∫" }, { "oint", "∮" }, { "dots", "…" }, { "ldots", "…" }, { "cdots", "⋯" },
  { "langle", "⟨" }, { "rangle", "⟩" }, { "mid", "|" }, { "|", "‖" }, { "lVert", "‖" },
  { "rVert", "‖" }, { "top", "⊤" }, { "Re", "Re" }, { "Im", "Im" }, { "det", "det" },
  { "lim", "lim" }, { "sup", "sup" }, { "inf", "inf" }, { "arg", "arg" }, { "dim", "dim" },
  { "ker", "ker" }, { "{", "{" }, { "}", "}" }, { "%", "%" }, { "$", "$" }, { "&", "&" },
  { "#", "#" }, { "_", "_" }, { ",", "" }, { ":", " " }, { ";", " " }, { " ", " " },
  { "quad", "\u2003" }, { "qquad", "\u2003\u2003" },
};

static const char *const characters[][2] = {
  { "-", "−" }, { "*", "∗" }, { "'", "′" }, { "~", " " },
};

static const char *const number_sets[][2] = {
  { "R", "ℝ" }, { "C", "ℂ" }, { "N", "ℕ" }, { "Z", "ℤ" }, { "Q", "ℚ" },
};
/* clang-format on */

static const struct {
  const char *matrix, *open, *close;
  NclNotationKind kind;
} fences[] = {
  { "pmatrix", "(", ")", NCL_NOTATION_BRACKETS },
  { "bmatrix", "[", "]", NCL_NOTATION_SQUARE_BRACKETS },
  { "vmatrix", "|", "|", NCL_NOTATION_BARS },
  { "matrix", ".", ".", NCL_NOTATION_ROW },
};

typedef struct {
  const char *next;
  guint depth;
} Reader;

static gboolean read_atom (Reader *self, NclNotation *row);
static gboolean read_row (Reader *self, NclNotation *row);

static const char *
look_up (const char *const (*table)[2], gsize count, const char *key)
{
  for (gsize i = 0; i < count; i++)
    if (g_str_equal (table[i][0], key))
      return table[i][1];
  return NULL;
}

#define LOOK_UP(table, key) look_up (table, G_N_ELEMENTS (table), key)

/* The length of the character or command that comes next, after any blanks. */
static gsize
peek (Reader *self)
{
  while (g_ascii_isspace (*self->next))
    self->next++;

  const char *start = self->next, *end = start + (*start == '\\' ? 1 : 0);
  while (*start == '\\' && g_ascii_isalpha (*end))
    end++;
  if (*end != '\0' && end <= start + 1)
    end = g_utf8_next_char (end);
  return (gsize)(end - start);
}

static gboolean
is_at (Reader *self, const char *token)
{
  return peek (self) == strlen (token) && g_str_has_prefix (self->next, token);
}

static gboolean
accept (Reader *self, const char *token)
{
  const gboolean found = is_at (self, token);

  self->next += found ? strlen (token) : 0;
  return found;
}

static char *
take (Reader *self)
{
  const gsize length = peek (self);

  self->next += length;
  return g_strndup (self->next - length, length);
}

/* The plain words between braces, or NULL. */
static char *
take_words (Reader *self)
{
  if (!accept (self, "{"))
    return NULL;

  const gsize length = strcspn (self->next, "{}\\\n");
  if (self->next[length] != '}')
    return NULL;
  self->next += length + 1;
  return g_strndup (self->next - length - 1, length);
}

static NclNotation *
last_of (const NclNotation *row)
{
  return row->parts->len > 0 ? row->parts->pdata[row->parts->len - 1] : NULL;
}

static gboolean
is_among (const char *text, const char *set)
{
  return text != NULL && g_utf8_strlen (text, -1) == 1 && strstr (set, text) != NULL;
}

static gboolean
ends_in_operand (const NclNotation *row)
{
  for (guint i = row->parts->len; i-- > 0;) {
    const NclNotation *part = ncl_notation_part (row, i);

    if (part->text == NULL || (part->text[0] != '\0' && part->text[0] != ' '))
      return part->kind != NCL_NOTATION_OPERATOR && !is_among (part->text, OPENERS);
  }
  return FALSE;
}

/* Letters are italic, but for the Greek capitals. The name of a function stands a little apart. */
static gboolean
add_symbol (Reader *self, NclNotation *row, const char *symbol)
{
  const char *typographic = LOOK_UP (characters, symbol),
             *text = typographic != NULL ? typographic : symbol;
  const gunichar c = g_utf8_get_char (text);
  const gboolean is_function = g_ascii_isalpha (text[0]) && text[1] != '\0';
  NclNotationKind kind = NCL_NOTATION_WORD;

  if (is_among (text, OPERATORS) && (ends_in_operand (row) || !is_among (text, SIGNS)))
    kind = NCL_NOTATION_OPERATOR;
  else if (!is_function && (g_unichar_islower (c) || g_ascii_isalpha (text[0])))
    kind = NCL_NOTATION_NAME;
  if (is_function && ends_in_operand (row))
    ncl_notation_add (row, NCL_NOTATION_WORD, "");
  ncl_notation_add (row, kind, text);
  /* A decimal comma is written {,}. */
  if ((is_function || is_among (text, ",;")) && peek (self) > 0
      && strchr (is_function ? "}(^_" : "}", *self->next) == NULL)
    ncl_notation_add (row, NCL_NOTATION_WORD, is_function || self->depth > 1 ? "" : " ");
  return TRUE;
}

/* Adds a row with a group's contents, or with one symbol. */
static gboolean
read_argument (Reader *self, NclNotation *parent)
{
  NclNotation *row = ncl_notation_add (parent, NCL_NOTATION_ROW, NULL);

  return accept (self, "{") ? read_row (self, row) && accept (self, "}") : read_atom (self, row);
}

static void
set_font (NclNotation *node, gboolean upright, gboolean bold)
{
  if (upright && node->kind == NCL_NOTATION_NAME)
    node->kind = NCL_NOTATION_WORD;
  node->is_bold |= bold;
  for (guint i = 0; i < node->parts->len; i++)
    set_font (node->parts->pdata[i], upright, bold);
}

static gboolean
read_in_font (Reader *self, NclNotation *row, const char *font)
{
  const gboolean is_operator = g_str_equal (font, "operatorname");

  if (is_operator || g_str_has_prefix (font, "text")) {
    g_autofree char *words = take_words (self);

    if (words != NULL && is_operator)
      return add_symbol (self, row, words);
    if (words != NULL)
      ncl_notation_add (row, g_str_equal (font, "textit") ? NCL_NOTATION_NAME : NCL_NOTATION_WORD,
                        words);
    return words != NULL;
  }
  if (!read_argument (self, row))
    return FALSE;
  set_font (last_of (row), strstr ("mathrm mathbf mathsf", font) != NULL,
            strstr ("mathbf boldsymbol", font) != NULL);
  return TRUE;
}

/* Reads an argument that must be one symbol, and returns that. */
static NclNotation *
read_letter (Reader *self, NclNotation *row)
{
  NclNotation *node = read_argument (self, row) ? last_of (row) : NULL;

  while (node != NULL && node->parts->len == 1 && node->kind == NCL_NOTATION_ROW)
    node = last_of (node);
  return node != NULL && node->text != NULL && g_utf8_strlen (node->text, -1) == 1 ? node : NULL;
}

static gboolean
read_accented (Reader *self, NclNotation *row, const char *mark)
{
  NclNotation *letter = read_letter (self, row);

  if (letter == NULL || letter->accent != NULL)
    return FALSE;
  letter->accent = mark;
  return TRUE;
}

static gboolean
read_number_set (Reader *self, NclNotation *row)
{
  NclNotation *letter = read_letter (self, row);
  const char *set = letter != NULL ? LOOK_UP (number_sets, letter->text) : NULL;

  if (set == NULL)
    return FALSE;
  g_free (letter->text);
  letter->text = g_strdup (set);
  letter->kind = NCL_NOTATION_WORD;
  return TRUE;
}

/* After \left. Only the pairs among `fences` grow with what they hold. */
static gboolean
read_fenced (Reader *self, NclNotation *row)
{
  NclNotation *fenced = ncl_notation_add (row, NCL_NOTATION_ROW, NULL);
  const gboolean has_open = !accept (self, ".");

  if ((has_open && !read_atom (self, fenced))
      || !read_row (self, ncl_notation_add (fenced, NCL_NOTATION_ROW, NULL))
      || !accept (self, "\\right"))
    return FALSE;
  for (guint i = 0; i < G_N_ELEMENTS (fences) && has_open; i++)
    if (g_strcmp0 (ncl_notation_part (fenced, 0)->text, fences[i].open) == 0
        && accept (self, fences[i].close)) {
      g_ptr_array_remove_index (fenced->parts, 0);
      fenced->kind = fences[i].kind;
      return TRUE;
    }
  return accept (self, ".") || read_atom (self, fenced);
}

static gboolean
read_cells (Reader *self, NclNotation *matrix)
{
  do {
    NclNotation *cells = ncl_notation_add (matrix, NCL_NOTATION_CELLS, NULL);

    do {
      if (!read_row (self, ncl_notation_add (cells, NCL_NOTATION_ROW, NULL)))
        return FALSE;
    } while (accept (self, "&"));
  } while (accept (self, "\\\\") && !is_at (self, "\\end"));
  return matrix->parts->len <= MAX_MATRIX_ROWS && accept (self, "\\end");
}

/* After \begin. */
static gboolean
read_matrix (Reader *self, NclNotation *row)
{
  g_autofree char *name = take_words (self), *closing = NULL;

  for (guint i = 0; i < G_N_ELEMENTS (fences); i++)
    if (g_strcmp0 (name, fences[i].matrix) == 0
        && read_cells (self, ncl_notation_add (ncl_notation_add (row, fences[i].kind, NULL),
                                               NCL_NOTATION_MATRIX, NULL)))
      closing = take_words (self);
  return closing != NULL && g_strcmp0 (name, closing) == 0;
}

static gboolean
read_sign (Reader *self, NclNotation *row, const char *sign)
{
  if (g_str_equal (sign, "⅟")) {
    NclNotation *fraction = ncl_notation_add (row, NCL_NOTATION_FRACTION, NULL);
    const gboolean has_top = read_argument (self, fraction);

    return has_top && read_argument (self, fraction);
  }
  if (g_str_equal (sign, "√"))
    return !is_at (self, "[")
           && read_argument (self, ncl_notation_add (row, NCL_NOTATION_ROOT, NULL));
  return !g_str_equal (sign, "‾") && add_symbol (self, row, sign);
}

static gboolean
read_command (Reader *self, NclNotation *row, const char *token)
{
  const NclCommand command = ncl_command_read (token, (guint)strlen (token));
  const char *word = token + 1, *symbol = LOOK_UP (symbols, word),
             *mark = ncl_latex_accent_named (word),
             *name = command.meaning != NULL ? command.meaning : word,
             *greek = ncl_name_to_greek (name);

  if (symbol != NULL)
    return add_symbol (self, row, symbol);
  if (mark != NULL)
    return read_accented (self, row, mark);
  if (g_str_equal (word, "left"))
    return read_fenced (self, row);
  if (g_str_equal (word, "begin"))
    return read_matrix (self, row);
  if (g_str_equal (word, "mathbb"))
    return read_number_set (self, row);
  if (command.kind == NCL_COMMAND_FONT || g_str_equal (word, "boldsymbol"))
    return read_in_font (self, row, word);
  if (command.kind == NCL_COMMAND_ACCENT)
    return name[0] != '\'' && read_accented (self, row, name);
  if (command.kind == NCL_COMMAND_SIGN)
    return read_sign (self, row, name);
  if (command.kind == NCL_COMMAND_NAME)
    return add_symbol (self, row, greek != NULL ? greek : name);
  return command.kind == NCL_COMMAND_BLANK || g_str_equal (word, "!");
}

static gboolean
is_at_end_of_row (Reader *self)
{
  return peek (self) == 0 || is_at (self, "}") || is_at (self, "&") || is_at (self, "\\\\")
         || is_at (self, "\\right") || is_at (self, "\\end");
}

static gboolean
read_atom (Reader *self, NclNotation *row)
{
  gboolean is_read = FALSE;

  if (self->depth == MAX_DEPTH || is_at_end_of_row (self) || strchr ("^_%#", *self->next) != NULL)
    return FALSE;
  self->depth++;
  if (is_at (self, "{")) {
    is_read = read_argument (self, row);
  } else {
    g_autofree char *token = take (self);
    is_read = token[0] == '\\' ? read_command (self, row, token) : add_symbol (self, row, token);
  }
  self->depth--;
  return is_read;
}

/* Gives a script to the last part of a row. In either order of typing, an index is innermost. */
static gboolean
read_script (Reader *self, NclNotation *row, NclNotationKind kind)
{
  if (row->parts->len == 0)
    ncl_notation_add (row, NCL_NOTATION_WORD, "");

  const gboolean is_inner = kind == NCL_NOTATION_INDEX && last_of (row)->kind == NCL_NOTATION_POWER;
  gpointer *place =
      is_inner ? last_of (row)->parts->pdata : &row->parts->pdata[row->parts->len - 1];
  NclNotation *base = *place, *scripted = *place = ncl_notation_add (NULL, kind, NULL);

  g_ptr_array_add (scripted->parts, base);
  return base->kind != kind && read_argument (self, scripted);
}

static gboolean
read_row (Reader *self, NclNotation *row)
{
  gboolean is_read = TRUE;

  while (is_read && !is_at_end_of_row (self))
    is_read = accept (self, "^")   ? read_script (self, row, NCL_NOTATION_POWER)
              : accept (self, "_") ? read_script (self, row, NCL_NOTATION_INDEX)
                                   : read_atom (self, row);
  return is_read;
}

NclNotation *
ncl_latex_read (const char *text, gsize length)
{
  if (length > MAX_BYTES)
    return NULL;

  g_autofree char *copy = g_strndup (text, length);
  Reader reader = { copy, 0 };
  NclNotation *row = ncl_notation_add (NULL, NCL_NOTATION_ROW, NULL);

  if (!read_row (&reader, row) || peek (&reader) > 0 || row->parts->len == 0)
    g_clear_pointer (&row, ncl_notation_free);
  return row;
}
