#include "ncl-name.h"

#include <string.h>

#define SUBSCRIPT_ZERO 0x2080

static const struct {
  const char *name;
  const char *letter;
} greek[] = {
  { "alpha", "α" }, { "beta", "β" },   { "gamma", "γ" },  { "delta", "δ" }, { "epsilon", "ε" },
  { "eps", "ε" },   { "zeta", "ζ" },   { "eta", "η" },    { "theta", "θ" }, { "iota", "ι" },
  { "kappa", "κ" }, { "lambda", "λ" }, { "mu", "μ" },     { "nu", "ν" },    { "xi", "ξ" },
  { "pi", "π" },    { "rho", "ρ" },    { "sigma", "σ" },  { "tau", "τ" },   { "upsilon", "υ" },
  { "phi", "φ" },   { "chi", "χ" },    { "psi", "ψ" },    { "omega", "ω" }, { "Gamma", "Γ" },
  { "Delta", "Δ" }, { "Theta", "Θ" },  { "Lambda", "Λ" }, { "Xi", "Ξ" },    { "Pi", "Π" },
  { "Sigma", "Σ" }, { "Phi", "Φ" },    { "Psi", "Ψ" },    { "Omega", "Ω" },
};

const char *
ncl_name_of_greek (gunichar letter)
{
  for (guint i = 0; i < G_N_ELEMENTS (greek); i++)
    if (g_utf8_get_char (greek[i].letter) == letter)
      return greek[i].name;
  return NULL;
}

const char *
ncl_name_to_greek (const char *word)
{
  for (guint i = 0; i < G_N_ELEMENTS (greek); i++)
    if (word[0] == greek[i].name[0] && g_str_equal (word, greek[i].name))
      return greek[i].letter;
  return NULL;
}

static char *
normalize (const char *name)
{
  const gboolean is_plain = g_str_is_ascii (name) || strlen (name) > NCL_MAX_NORMALIZED;

  return is_plain ? g_strdup (name) : g_utf8_normalize (name, -1, G_NORMALIZE_NFKC);
}

char *
ncl_name_look (const char *name)
{
  g_autofree char *normal = normalize (name), *base = NULL, *subscript = NULL;

  ncl_name_split (normal, &base, &subscript);
  return g_strconcat (base, "_", subscript, NULL);
}

gboolean
ncl_names_look_alike (const char *one, const char *other)
{
  g_autofree char *first = ncl_name_look (one), *second = ncl_name_look (other);

  return g_str_equal (first, second);
}

char *
ncl_name_fold (const char *name)
{
  g_autofree char *normal = normalize (name);

  return g_ascii_strdown (normal, -1);
}

static void
append_with_plain_digits (GString *out, const char *text)
{
  for (const char *p = text; *p != '\0'; p = g_utf8_next_char (p)) {
    const gunichar c = g_utf8_get_char (p);
    g_string_append_unichar (
        out, c >= SUBSCRIPT_ZERO && c <= SUBSCRIPT_ZERO + 9 ? c - SUBSCRIPT_ZERO + '0' : c);
  }
}

char *
ncl_name_twin (const char *name)
{
  return g_strconcat (",", name, NULL);
}

static const char *
without_twin_mark (const char *name)
{
  return name[0] == ',' ? name + 1 : name;
}

char *
ncl_name_stem (const char *name, const char **index)
{
  const char *comma = strchr (without_twin_mark (name), ',');

  *index = comma != NULL ? comma + 1 : NULL;
  return comma != NULL ? g_strndup (name, comma - name) : g_strdup (name);
}

void
ncl_name_split (const char *name, char **base, char **subscript)
{
  const char *index = NULL;
  g_autofree char *stem = ncl_name_stem (name, &index);
  GString *plain = g_string_new (NULL);

  append_with_plain_digits (plain, without_twin_mark (stem));

  const char *bar = plain->len > 2 ? memchr (plain->str + 1, '_', plain->len - 2) : NULL;
  gsize length = bar != NULL ? (gsize)(bar - plain->str) : plain->len;
  while (bar == NULL && length > 1 && g_ascii_isdigit (plain->str[length - 1]))
    length--;

  GString *below = g_string_new (bar != NULL ? bar + 1 : plain->str + length);
  if (below->str[0] == '{' && below->str[below->len - 1] == '}')
    g_string_erase (g_string_truncate (below, below->len - 1), 0, 1);
  if (index != NULL) {
    g_autofree char *shown = ncl_name_plain (index);
    append_with_plain_digits (g_string_append (below, below->len > 0 ? "," : ""), shown);
  }
  *subscript = g_string_free (below, FALSE);
  g_string_truncate (plain, length);
  if (ncl_name_to_greek (plain->str) != NULL)
    g_string_assign (plain, ncl_name_to_greek (plain->str));
  *base = g_string_free (plain, FALSE);
}

char *
ncl_name_indexed (const char *name, const char *index)
{
  return g_strconcat (name, ",", index, NULL);
}

char *
ncl_name_plain (const char *name)
{
  g_autofree char *base = NULL, *subscript = NULL;

  ncl_name_split (name, &base, &subscript);
  if (subscript[strspn (subscript, "0123456789")] != '\0')
    return g_strconcat (base, "_", subscript, NULL);

  GString *plain = g_string_new (base);
  for (const char *p = subscript; *p != '\0'; p++)
    g_string_append_unichar (plain, SUBSCRIPT_ZERO + (gunichar)(*p - '0'));
  return g_string_free (plain, FALSE);
}

char *
ncl_name_ascii (const char *name, guint longest)
{
  g_autofree char *start =
      g_utf8_substring (name, 0, MIN (g_utf8_strlen (name, -1), 2 * (glong)longest));
  g_autofree char *parts = g_utf8_normalize (start, -1, G_NORMALIZE_NFKD);
  GString *plain = g_string_new (NULL);

  for (const char *p = parts; *p != '\0'; p = g_utf8_next_char (p)) {
    const gunichar letter = g_utf8_get_char (p);

    if (ncl_name_of_greek (letter) != NULL)
      g_string_append (plain, ncl_name_of_greek (letter));
    else if (*p == '\'' || g_str_has_prefix (p, "′"))
      g_string_append_c (plain, 'p');
    else if (g_ascii_isalnum (*p) || *p == '_')
      g_string_append_c (plain, *p);
  }
  if (plain->len == 0 || g_ascii_isdigit (plain->str[0]))
    g_string_prepend_c (plain, 'v');
  return g_string_free (g_string_truncate (plain, longest), FALSE);
}
