<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/nullcline/Nullcline">
    <file>models/crowding.ode</file>
    <file>models/index.txt</file>
    <file>models/lotka-volterra.ode</file>
    <file>models/mutualism.ode</file>
  </gresource>
</gresources>
