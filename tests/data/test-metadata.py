"""Checks the desktop file, the AppStream data, the MIME types and the man page.

Arguments: the program, then the first three of those as built.
"""

import re
import shutil
import sys
import tempfile
from pathlib import Path
from xml.etree import ElementTree

from tap import ROOT, report, run

PROGRAM, DESKTOP, METAINFO, MIME = (Path(name).resolve() for name in sys.argv[1:])
MAN = ROOT / "data/nullcline.1"


def desktop_key(key: str) -> str:
    return re.findall(rf"^{key}=(.*)", DESKTOP.read_text("utf-8"), re.M)[0]


def desktop_file() -> None:
    assert (said := run("desktop-file-validate", DESKTOP)) == "", said
    assert (ROOT / "data" / f"{desktop_key('Icon')}.svg").is_file()
    assert desktop_key("Exec").split() == [PROGRAM.name, "%f"]


def appstream() -> None:
    run("appstreamcli", "validate", "--no-net", METAINFO)
    component = ElementTree.parse(METAINFO)
    assert component.findtext("launchable") == DESKTOP.name
    newest = component.findall("releases/release")[0].get("version")
    assert run(PROGRAM, "--version") == f"nullcline {newest}\n"


def mime_types() -> None:
    with tempfile.TemporaryDirectory() as folder:
        database = Path(folder, "mime")
        (database / "packages").mkdir(parents=True)
        shutil.copy(MIME, database / "packages")
        assert (said := run("update-mime-database", database, XDG_DATA_HOME=folder)) == "", said
        found = {
            run("gio", "info", "-a", "standard::content-type", ROOT / name, XDG_DATA_HOME=folder,
                GIO_USE_VFS="local").split()[-1]
            for name in ["data/models/mutualism.ode", "data/lessons/lesson-phi.nullcline"]
        }
    assert found == set(desktop_key("MimeType").split(";")[:-1]), found
    assert found == {item.text for item in ElementTree.parse(METAINFO).iter("mediatype")}


def man_page_formats() -> None:
    assert (said := run("groff", "-man", "-Tutf8", "-ww", "-z", MAN)) == "", said


def man_page_is_complete() -> None:
    helps = run(PROGRAM, "--help")
    commands = re.findall(r"^  ([a-z]+)  ", helps, re.M)
    helps += "".join(run(PROGRAM, command, "--help") for command in commands)
    option = r"(?<!\S)--?[a-z][a-z-]*"
    options = re.findall(option, " ".join(re.findall(r"^  (-.*?)  ", helps, re.M)))
    assert "export" in commands and {"-o", "--output"} <= set(options)

    source = MAN.read_text("utf-8").replace("\\-", "-")
    tags = re.findall(r"^\.TP\n\.B[IR]? (.*)", source, re.M)
    assert [tag for tag in tags if tag.isalpha()] == commands
    differing = set(re.findall(option, " ".join(tags))) ^ set(options)
    assert not differing, differing


report(
    {
        "/metadata/desktop-file": desktop_file,
        "/metadata/appstream": appstream,
        "/metadata/mime-types": mime_types,
        "/metadata/man-page-formats": man_page_formats,
        "/metadata/man-page-is-complete": man_page_is_complete,
    }
)
