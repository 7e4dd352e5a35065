<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/nullcline/Nullcline">
    <file>models/allee-exponential.ode</file>
    <file>models/allee-logistic.ode</file>
    <file>models/brusselator.ode</file>
    <file>models/budworm.ode</file>
    <file>models/competition.ode</file>
    <file>models/crowding-dimensional.ode</file>
    <file>models/crowding.ode</file>
    <file>models/cubic.ode</file>
    <file>models/exponential.ode</file>
    <file>models/fitzhugh-nagumo.ode</file>
    <file>models/gompertz.ode</file>
    <file>models/harvesting.ode</file>
    <file>models/hodgkin-huxley.ode</file>
    <file>models/index.txt</file>
    <file>models/izhikevich.ode</file>
    <file>models/linear.ode</file>
    <file>models/logistic-ab.ode</file>
    <file>models/logistic.ode</file>
    <file>models/lorenz.ode</file>
    <file>models/lotka-volterra.ode</file>
    <file>models/map-fold.ode</file>
    <file>models/map-pitchfork.ode</file>
    <file>models/map-transcritical.ode</file>
    <file>models/morris-lecar.ode</file>
    <file>models/mutualism.ode</file>
    <file>models/pulsed-harvest.ode</file>
    <file>models/rosenzweig-macarthur.ode</file>
    <file>models/rossler.ode</file>
    <file>models/sir.ode</file>
    <file>models/seir.ode</file>
    <file>models/robertson.ode</file>
    <file>models/theta-logistic.ode</file>
    <file>models/pendulum.ode</file>
    <file>models/duffing.ode</file>
    <file>models/henon.ode</file>
    <file>models/logistic-map.ode</file>
    <file>models/toggle.ode</file>
    <file>models/chemostat.ode</file>
    <file>models/van-der-pol.ode</file>
    <file>figures/c-1a.nullcline</file>
    <file>figures/c-1b.nullcline</file>
    <file>figures/c-2.nullcline</file>
    <file>figures/c-3.nullcline</file>
    <file>figures/g-1.nullcline</file>
    <file>figures/g-2.nullcline</file>
    <file>figures/g-3-zoom.nullcline</file>
    <file>figures/g-3.nullcline</file>
    <file>figures/g-4a.nullcline</file>
    <file>figures/g-4b.nullcline</file>
    <file>figures/g-basins.nullcline</file>
    <file>figures/g-states.nullcline</file>
    <file>figures/index.txt</file>
    <file>figures/k-10.nullcline</file>
    <file>figures/k-1a.nullcline</file>
    <file>figures/k-1b.nullcline</file>
    <file>figures/k-1c.nullcline</file>
    <file>figures/k-2.nullcline</file>
    <file>figures/k-3.nullcline</file>
    <file>figures/k-4.nullcline</file>
    <file>figures/k-5.nullcline</file>
    <file>figures/k-6.nullcline</file>
    <file>figures/k-7.nullcline</file>
    <file>figures/k-8.nullcline</file>
    <file>figures/k-9.nullcline</file>
    <file>figures/k-table-1a.nullcline</file>
    <file>figures/k-table-1b.nullcline</file>
    <file>figures/km-exponential.nullcline</file>
    <file>figures/km-logistic.nullcline</file>
    <file>lessons/index.txt</file>
    <file>lessons/lesson-chaos.nullcline</file>
    <file>lessons/lesson-crowding.nullcline</file>
    <file>lessons/lesson-exact.nullcline</file>
    <file>lessons/lesson-limits.nullcline</file>
    <file>lessons/lesson-people.nullcline</file>
    <file>lessons/lesson-energy.nullcline</file>
    <file>lessons/lesson-linear.nullcline</file>
    <file>lessons/lesson-negative.nullcline</file>
    <file>lessons/lesson-onset.nullcline</file>
    <file>lessons/lesson-plane.nullcline</file>
    <file>lessons/lesson-road.nullcline</file>
    <file>lessons/lesson-phi.nullcline</file>
    <file>lessons/lesson-survivor.nullcline</file>
    <file>lessons/lesson-tipping.nullcline</file>
    <file>scripts/matlab.txt</file>
    <file>scripts/python.txt</file>
  </gresource>
  <!-- GTK looks here for an icon that the desktop's theme lacks. It recolors fills, not strokes. -->
  <gresource prefix="/org/nullcline/Nullcline/icons/scalable/actions">
    <file alias="accessories-dictionary-symbolic.svg">icons/accessories-dictionary-symbolic.svg</file>
    <file alias="dialog-information-symbolic.svg">icons/dialog-information-symbolic.svg</file>
    <file alias="dialog-warning-symbolic.svg">icons/dialog-warning-symbolic.svg</file>
    <file alias="document-edit-symbolic.svg">icons/document-edit-symbolic.svg</file>
    <file alias="document-open-recent-symbolic.svg">icons/document-open-recent-symbolic.svg</file>
    <file alias="edit-clear-all-symbolic.svg">icons/edit-clear-all-symbolic.svg</file>
    <file alias="edit-undo-symbolic.svg">icons/edit-undo-symbolic.svg</file>
    <file alias="emblem-ok-symbolic.svg">icons/emblem-ok-symbolic.svg</file>
    <file alias="go-down-symbolic.svg">icons/go-down-symbolic.svg</file>
    <file alias="go-home-symbolic.svg">icons/go-home-symbolic.svg</file>
    <file alias="go-next-symbolic.svg">icons/go-next-symbolic.svg</file>
    <file alias="go-previous-symbolic.svg">icons/go-previous-symbolic.svg</file>
    <file alias="go-up-symbolic.svg">icons/go-up-symbolic.svg</file>
    <file alias="help-about-symbolic.svg">icons/help-about-symbolic.svg</file>
    <file alias="list-add-symbolic.svg">icons/list-add-symbolic.svg</file>
    <file alias="list-remove-symbolic.svg">icons/list-remove-symbolic.svg</file>
    <file alias="media-playback-pause-symbolic.svg">icons/media-playback-pause-symbolic.svg</file>
    <file alias="media-playback-start-symbolic.svg">icons/media-playback-start-symbolic.svg</file>
    <file alias="media-playback-stop-symbolic.svg">icons/media-playback-stop-symbolic.svg</file>
    <file alias="media-skip-backward-symbolic.svg">icons/media-skip-backward-symbolic.svg</file>
    <file alias="media-skip-forward-symbolic.svg">icons/media-skip-forward-symbolic.svg</file>
    <file alias="open-menu-symbolic.svg">icons/open-menu-symbolic.svg</file>
    <file alias="pan-down-symbolic.svg">icons/pan-down-symbolic.svg</file>
    <file alias="user-trash-symbolic.svg">icons/user-trash-symbolic.svg</file>
    <file alias="view-app-grid-symbolic.svg">icons/view-app-grid-symbolic.svg</file>
    <file alias="view-fullscreen-symbolic.svg">icons/view-fullscreen-symbolic.svg</file>
    <file alias="view-list-symbolic.svg">icons/view-list-symbolic.svg</file>
    <file alias="view-more-symbolic.svg">icons/view-more-symbolic.svg</file>
    <file alias="view-pin-symbolic.svg">icons/view-pin-symbolic.svg</file>
    <file alias="view-restore-symbolic.svg">icons/view-restore-symbolic.svg</file>
    <file alias="window-close-symbolic.svg">icons/window-close-symbolic.svg</file>
    <file alias="x-office-document-symbolic.svg">icons/x-office-document-symbolic.svg</file>
    <file alias="zoom-fit-best-symbolic.svg">icons/zoom-fit-best-symbolic.svg</file>
  </gresource>
</gresources>
