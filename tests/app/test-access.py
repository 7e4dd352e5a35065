"""Reads the window through AT-SPI, as a screen reader does. Prints TAP."""

import subprocess
import sys
import time

import pyatspi

CONTROLS = {
    "push button", "button", "toggle button", "check box", "slider", "text", "entry",
    "combo box", "spin button", "image",
}


def walk(node, inside_control=False):
    """Yields the controls that show, leaving out the parts that they are made of."""
    is_control = node.getRoleName() in CONTROLS
    if is_control and not inside_control:
        yield node
    for child in node:
        if child is not None:
            yield from walk(child, inside_control or is_control or child.name == "GtkWindowControls")


def wait_for(find):
    deadline = time.monotonic() + 60
    while time.monotonic() < deadline:
        try:
            if found := find():
                return found
        except Exception:  # The tree may change while it is being read.
            pass
        time.sleep(0.2)
    raise TimeoutError


def window():
    return next(app for app in pyatspi.Registry.getDesktop(0) if app.name == "nullcline")[0]


def named(name, *roles):
    return [node for node in walk(window()) if node.name == name and node.getRoleName() in roles]


def plots_saying(words):
    return [plot for plot in named("Phase plane", "image") if words in plot.description]


def unnamed():
    nodes = list(walk(window()))
    assert len(nodes) > 40, len(nodes)
    return [
        (node.getRoleName(), node.name, node.parent.name)
        for node in nodes
        if not node.name or node.name.startswith(("Gtk", "Adw", "Ncl"))
    ]


def test_plots_carry_the_verdict():
    wait_for(lambda: plots_saying("Euler: Goes negative at step 35, then blows up"))
    wait_for(lambda: plots_saying("NSFD: Stays positive and ends at (30, 0)"))


def test_controls_have_names():
    assert not unnamed(), unnamed()


def test_the_verdict_follows_the_slider():
    named("Time step Δt", "slider")[0].queryValue().currentValue = -2
    wait_for(lambda: plots_saying("Euler: Stays positive and ends at (30, 0)"))


def test_equations_are_described():
    assert "x′ = r_1 x" in named("Equations", "image")[0].description


def test_other_views_have_names():
    for name in ("Edit the Model", "Bifurcations"):
        named(name, "push button", "button", "toggle button")[0].queryAction().doAction(0)
    wait_for(lambda: any("ODE: " in plot.description for plot in named("Bifurcation diagram", "image")))
    assert not unnamed(), unnamed()


def main():
    tests = [test for name, test in globals().items() if name.startswith("test_")]
    print(f"1..{len(tests)}")
    program = subprocess.Popen([sys.argv[1], "mutualism"])
    try:
        for number, test in enumerate(tests, 1):
            test()
            print(f"ok {number} /access/{test.__name__}", flush=True)
    finally:
        program.terminate()
        program.wait()


main()
