<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/nullcline/Nullcline">
    <file>editor.ui</file>
    <file>export.ui</file>
    <file>figure-options.ui</file>
    <file>gallery.ui</file>
    <file>lesson-bar.ui</file>
    <file>manual.ui</file>
    <file>pane-head.ui</file>
    <file>player.ui</file>
    <file>run-card.ui</file>
    <file>shortcuts.ui</file>
    <file>sidebar.ui</file>
    <file>slider-menu.ui</file>
    <file>slider-row.ui</file>
    <file>starts-card.ui</file>
    <file>verdict-bar.ui</file>
    <file>window.ui</file>
    <file>style.css</file>
    <file>style-dark.css</file>
    <file alias="language-specs/nullcline-ode.lang">nullcline-ode.lang</file>
    <file alias="icons/scalable/apps/org.nullcline.Nullcline.svg">data/org.nullcline.Nullcline.svg</file>
    <file>docs/manual.md</file>
    <file>docs/models.md</file>
    <file>docs/events.md</file>
    <file>docs/schemes.md</file>
    <file>docs/methods.md</file>
    <file>docs/figures.md</file>
    <file>docs/scenes.md</file>
    <file>docs/commands.md</file>
  </gresource>
</gresources>
