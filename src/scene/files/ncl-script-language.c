#include "ncl-script-language.h"

#include "ncl-name.h"

#include <gio/gio.h>

/* MATLAB reads 63 characters of a name, and some are needed for endings. */
#define LONGEST_STEM 48
/* What the templates' functions use around the formulas. */
#define TEMPLATE_NAMES                                                                             \
  "step equations outputs state new t dt par residual jacobian row range zeros inf nan"

#define COMMON_CALLS                                                                               \
  [NCL_OP_AND] = "both($1, $2)", [NCL_OP_OR] = "either($1, $2)",                                   \
  [NCL_OP_SELECT] = "where($1, $2, $3)", [NCL_OP_MIN] = "lesser($1, $2)",                          \
  [NCL_OP_MAX] = "greater($1, $2)", [NCL_OP_ABS] = "abs($1)", [NCL_OP_EXP] = "exp($1)",            \
  [NCL_OP_EXPREL] = "exprel($1)", [NCL_OP_SIN] = "sin($1)", [NCL_OP_COS] = "cos($1)",              \
  [NCL_OP_SINH] = "sinh($1)", [NCL_OP_POLYGAMMA] = "polygamma($1, $2)",                            \
  [NCL_OP_HEAV] = "heav($1)", [NCL_OP_SIGN] = "sign($1)", [NCL_OP_FLOOR] = "floor($1)",            \
  [NCL_OP_CEIL] = "ceil($1)", [NCL_OP_MOD] = "modulo($1, $2)"

const NclLanguage ncl_python = {
  .id = "python",
  .title = "Python",
  .indent = "    ",
  .comment = "#",
  .end = "",
  .keywords = "False None True and as assert async await break class continue def del elif else "
              "except finally for from global if import in is lambda nonlocal not or pass raise "
              "return try while with yield",
  .quote = "\"",
  .escaped_quote = "\\\"",
  .escaped_backslash = "\\\\",
  .power = "**",
  .unequal = "!=",
  .to_number = "Real($1)",
  .first_index = 0,
  .parameter = "    $1=$2,\n",
  .start = "    [$1],\n",
  .element = "$1[$2]",
  .entry = "jacobian[$1][$2]",
  .calls = {
    COMMON_CALLS,
    [NCL_OP_NOT] = "Real($1 == 0)",
    [NCL_OP_SQRT] = "sqrt($1)",
    [NCL_OP_LOG] = "log($1)",
    [NCL_OP_LOG10] = "log10($1)",
    [NCL_OP_TAN] = "guarded(math.tan, $1)",
    [NCL_OP_ASIN] = "guarded(math.asin, $1)",
    [NCL_OP_ACOS] = "guarded(math.acos, $1)",
    [NCL_OP_ATAN] = "Real(math.atan($1))",
    [NCL_OP_ATAN2] = "Real(math.atan2($1, $2))",
    [NCL_OP_COSH] = "guarded(math.cosh, $1)",
    [NCL_OP_TANH] = "Real(math.tanh($1))",
    [NCL_OP_ASINH] = "Real(math.asinh($1))",
    [NCL_OP_ERF] = "Real(math.erf($1))",
    [NCL_OP_ERFC] = "Real(math.erfc($1))",
    [NCL_OP_LGAMMA] = "lgamma($1)",
  },
};

const NclLanguage ncl_matlab = {
  .id = "matlab",
  .title = "MATLAB",
  .indent = "  ",
  .comment = "%",
  .end = ";",
  /* Octave's too. */
  .keywords = "ans arguments break case catch classdef continue do else elseif end end_try_catch "
              "end_unwind_protect endarguments endclassdef endenumeration endevents endfor "
              "endfunction endif endmethods endparfor endproperties endspmd endswitch endwhile "
              "enumeration events for function global if methods nargin nargout otherwise parfor "
              "persistent properties return spmd switch try until unwind_protect "
              "unwind_protect_cleanup varargin varargout while",
  .quote = "'",
  .escaped_quote = "''",
  .escaped_backslash = "\\",
  .power = "^",
  .unequal = "~=",
  .to_number = "double($1)",
  .to_real = "real_only($1)",
  .first_index = 1,
  .parameter = "  par.$1 = $2;\n",
  .start = "    $1\n",
  .element = "$1($2)",
  .entry = "jacobian($1, $2)",
  .calls = {
    COMMON_CALLS,
    [NCL_OP_NOT] = "double($1 == 0)",
    [NCL_OP_SQRT] = "real_only(sqrt($1))",
    [NCL_OP_LOG] = "real_only(log($1))",
    [NCL_OP_LOG10] = "real_only(log10($1))",
    [NCL_OP_TAN] = "tan($1)",
    [NCL_OP_ASIN] = "real_only(asin($1))",
    [NCL_OP_ACOS] = "real_only(acos($1))",
    [NCL_OP_ATAN] = "atan($1)",
    [NCL_OP_ATAN2] = "atan2($1, $2)",
    [NCL_OP_COSH] = "cosh($1)",
    [NCL_OP_TANH] = "tanh($1)",
    [NCL_OP_ASINH] = "asinh($1)",
    [NCL_OP_ERF] = "erf($1)",
    [NCL_OP_ERFC] = "erfc($1)",
    [NCL_OP_LGAMMA] = "log_gamma($1)",
    [NCL_OP_BESSELJ] = "real_only(besselj($1, $2))",
    [NCL_OP_BESSELY] = "real_only(bessely($1, $2))",
  },
};

char *
ncl_language_template (const NclLanguage *self)
{
  g_autofree char *path = g_strdup_printf ("/org/nullcline/Nullcline/scripts/%s.txt", self->id);
  g_autoptr (GBytes) bytes = g_resources_lookup_data (path, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);

  return g_strndup (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));
}

char *
ncl_language_fill (const char *pattern, const char *first, const char *second, const char *third)
{
  const char *const parts[] = { first, second, third };
  GString *text = g_string_new (NULL);

  for (const char *p = pattern; *p != '\0'; p++)
    if (*p == '$')
      g_string_append (text, parts[*++p - '1']);
    else
      g_string_append_c (text, *p);
  return g_string_free (text, FALSE);
}

static void
reserve_words (GHashTable *taken, const char *text)
{
  g_auto (GStrv) words = g_strsplit_set (text != NULL ? text : "", " (.,", -1);

  for (guint k = 0; words[k] != NULL; k++)
    g_hash_table_add (taken, g_strdup (words[k]));
}

GHashTable *
ncl_language_reserved (const NclLanguage *self, gboolean local)
{
  GHashTable *taken = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  reserve_words (taken, self->keywords);
  if (!local)
    return taken;
  reserve_words (taken, TEMPLATE_NAMES);
  reserve_words (taken, self->to_number);
  reserve_words (taken, self->to_real);
  for (guint op = 0; op < NCL_N_OPS; op++)
    reserve_words (taken, self->calls[op]);
  return taken;
}

const char *
ncl_language_claim (GHashTable *taken, const char *wanted)
{
  g_autofree char *plain = ncl_name_ascii (wanted, LONGEST_STEM);
  g_autofree char *stem = g_strconcat (plain[0] == '_' ? "v" : "", plain, NULL);
  char *name = g_strdup (stem);

  for (guint k = 1; g_hash_table_contains (taken, name); k++) {
    g_free (name);
    name = k == 1 ? g_strconcat (stem, "_", NULL) : g_strdup_printf ("%s_%u", stem, k);
  }
  g_hash_table_add (taken, name);
  return name;
}

void
ncl_language_comment (const NclLanguage *self, GString *code, const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  g_auto (GStrv) lines = g_strsplit (g_strchomp (valid), "\n", -1);

  for (guint k = 0; lines[k] != NULL; k++) {
    /* The space keeps a brace from opening a block comment in MATLAB. */
    g_string_append_printf (code, "%s%s", self->comment, lines[k][0] != '\0' ? " " : "");
    for (const char *p = lines[k]; *p != '\0'; p = g_utf8_next_char (p)) {
      const gunichar letter = g_utf8_get_char (p);

      g_string_append_unichar (
          code, g_unichar_isprint (letter) && !g_unichar_isspace (letter) ? letter : ' ');
    }
    g_string_append_c (code, '\n');
  }
}
