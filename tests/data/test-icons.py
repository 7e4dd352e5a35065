"""Checks that the program carries every icon that it names, as icon themes come and go."""

import re
from pathlib import Path, PurePosixPath
from xml.etree import ElementTree

from tap import ROOT, report

PREFIX = "/org/nullcline/Nullcline/icons/scalable/actions"
NAMINGS = [
    r"([a-z][a-z0-9-]*-symbolic)\b",
    r'icon-name">([^<]+)<',
    r'"icon-name",\s*"([^"]+)"',
    r'_icon_name \([^;"]*"([^"]+)"\)',
]


def named() -> set[str]:
    sources = [*ROOT.glob("src/**/*.[ch]"), *ROOT.glob("ui/*.ui"), *ROOT.glob("ui/*.css")]
    text = "\n".join(source.read_text("utf-8") for source in sources)
    return {name for naming in NAMINGS for name in re.findall(naming, text)}


def shipped() -> dict[str, Path]:
    return {
        PurePosixPath(file.get("alias", "")).stem: ROOT / "data" / (file.text or "")
        for group in ElementTree.parse(ROOT / "data/data.gresource.xml").getroot()
        if group.get("prefix") == PREFIX
        for file in group
    }


def all_are_shipped() -> None:
    assert "emblem-ok-symbolic" in named() and "open-menu-symbolic" in named()
    missing = named() - shipped().keys()
    assert not missing, f"draw these in data/icons and list them in data.gresource.xml: {missing}"


def none_is_spare() -> None:
    assert not (unused := shipped().keys() - named()), unused
    assert set(ROOT.glob("data/icons/*")) == set(shipped().values())


def all_can_be_recolored() -> None:
    for path in shipped().values():
        shapes = list(ElementTree.parse(path).getroot())
        assert shapes, path
        for shape in shapes:
            assert shape.tag.split("}")[-1] in {"path", "rect", "circle"}, path
            assert not {"stroke", "style"} & shape.attrib.keys(), path


report(
    {
        "/icons/all-are-shipped": all_are_shipped,
        "/icons/none-is-spare": none_is_spare,
        "/icons/all-can-be-recolored": all_can_be_recolored,
    }
)
