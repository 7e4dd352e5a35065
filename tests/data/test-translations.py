"""Checks the template and the catalogs, and that the program speaks each language.

Arguments: the program, and the folder of the compiled catalogs.
"""

import gettext
import json
import re
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from tap import ROOT, report, run

PROGRAM, COMPILED = (Path(name).resolve() for name in sys.argv[1:])
PO = ROOT / "po"
LANGUAGES = (PO / "LINGUAS").read_text("utf-8").split()
# For each language, a locale and how it says that Euler goes negative.
SAMPLES = {
    "es": ("es_ES", "Se hace negativa en el paso 51"),
    "it": ("it_IT", "Diventa negativa al passo 51"),
}


def compiled(language: str) -> gettext.NullTranslations:
    return gettext.translation("nullcline", COMPILED, [language])


def messages(context: str = "") -> list[str]:
    """The template's messages in one context."""
    lines = (PO / "nullcline.pot").read_text("utf-8").replace('"\n"', "")
    entries = re.findall(r'^(?:msgctxt "(.*)"\n)?msgid (".+")', lines, re.M)
    found = [json.loads(text) for within, text in entries if within == context]
    assert found
    return found


def template_is_current() -> None:
    run(sys.executable, ROOT / "build-aux/update-translations", "--check")


def every_catalog_is_listed() -> None:
    assert sorted(path.stem for path in PO.glob("*.po")) == sorted(LANGUAGES) == sorted(SAMPLES)


def is_complete(language: str) -> None:
    catalog = PO / f"{language}.po"
    said = run("msgfmt", "--check", "--statistics", "--output-file=/dev/null", catalog)
    assert re.fullmatch(r"\d+ translated messages\.\n", said), said
    run("msgcmp", catalog, PO / "nullcline.pot")


def keeps_numbers(language: str) -> None:
    number = re.compile(r"[−-]?\d+(?:[.,]\d+)*%?")
    catalog = compiled(language)
    for text in messages("content"):
        translated = catalog.pgettext("content", text)
        assert number.findall(translated) == number.findall(text), translated


def keeps_mnemonics(language: str) -> None:
    mnemonic = re.compile(r"_[A-Za-z]")
    catalog = compiled(language)
    for text in messages():
        translated = catalog.gettext(text)
        assert len(mnemonic.findall(translated)) == len(mnemonic.findall(text)), translated


def is_spoken(language: str) -> None:
    locale, verdict = SAMPLES[language]
    catalog = compiled(language)
    with tempfile.TemporaryDirectory() as folder:
        run("localedef", "-i", locale, "-f", "UTF-8", Path(folder, f"{locale}.UTF-8"))
        say = partial(
            run, PROGRAM, LC_ALL=f"{locale}.UTF-8", LOCPATH=folder, NULLCLINE_LOCALE_DIR=str(COMPILED)
        )
        analysis = say("analyze", "mutualism", "--scheme", "euler", "--dt", "0.06")
        assert verdict in analysis and "69.83" in analysis, analysis

        # Every title and description that the program lists must be found in the catalog.
        english = run(PROGRAM, "models") + run(PROGRAM, "models", "--figures")
        translated = say("models") + say("models", "--figures")
        known = messages("content")
        for before, after in zip(english.splitlines(), translated.splitlines(), strict=True):
            texts = [text for text in known if before.endswith(text)]
            assert texts, before
            assert after.endswith(catalog.pgettext("content", max(texts, key=len))), after
        assert translated != english


cases: dict[str, Callable[[], None]] = {
    "/translations/template-is-current": template_is_current,
    "/translations/every-catalog-is-listed": every_catalog_is_listed,
}
for code in LANGUAGES:
    for check in [is_complete, keeps_numbers, keeps_mnemonics, is_spoken]:
        cases[f"/translations/{code}/{check.__name__.replace('_', '-')}"] = partial(check, code)
report(cases)
