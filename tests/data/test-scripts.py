"""The scripts of `formula --code` print what `run` does.

The arguments are the program, and optionally `matlab` to run those scripts under Octave instead.
"""

import math
import subprocess
import sys
import tempfile
from pathlib import Path

from tap import report

PROGRAM = sys.argv[1]
LANGUAGE = sys.argv[2] if len(sys.argv) > 2 else "python"
# Powers and linear systems round differently, and the runs are too short to magnify that much.
TOLERANCE = 1e-10


def execute(*command: str, folder: str | None = None) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", check=False)


def ask(command: str, model: str, options: str) -> subprocess.CompletedProcess[str]:
    """`model` is a built-in id or the text of a file."""
    with tempfile.TemporaryDirectory() as folder:
        if "=" in model:
            path = Path(folder, "coding=rot13\n%{\nstop.ode")
            path.write_text(model, encoding="utf-8")
            model = str(path)
        return execute(PROGRAM, command, model, *options.split())


def run_script(model: str, options: str) -> subprocess.CompletedProcess[str]:
    written = ask("formula", model, f"{options} --code {LANGUAGE}")
    assert written.returncode == 0, written.stderr
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "orbit.py" if LANGUAGE == "python" else "orbit.m").write_text(
            written.stdout, encoding="utf-8"
        )
        if LANGUAGE == "python":
            done = execute(sys.executable, "-I", "-S", "-W", "error", "orbit.py", folder=folder)
        else:
            done = execute("octave-cli", "--norc", "--no-history", "--eval", "orbit", folder=folder)
    assert done.returncode == 0, done.stderr
    return done


def compare(model: str, options: str, stops: bool = False) -> None:
    expected, got = ask("run", model, options), run_script(model, options)
    assert expected.returncode == 0, expected.stderr
    assert ("at step" in expected.stderr) == ("at step" in got.stderr) == stops, (options, got)
    ours, theirs = expected.stdout.splitlines(), got.stdout.splitlines()
    assert ours[0] == theirs[0] and len(ours) == len(theirs) > 1, (options, ours, theirs)
    for one, other in zip(ours[1:], theirs[1:]):
        for name, a, b in zip(ours[0].split(","), one.split(","), other.split(","), strict=True):
            close = math.isclose(float(a), float(b), rel_tol=TOLERANCE)
            assert a == b or close, f"{options}: {name} is {b}, not {a}, in {one}"


def schemes() -> list[str]:
    listed = ask("run", "sir", "--scheme none").stderr.split("choose from ")[1].strip().split(", ")
    assert "rk4" in listed
    return [name for name in listed if name != "reference"]


def test_closed_form() -> None:
    rows = run_script("x'=-x\ninit x=1", "--scheme euler --dt 0.5 --steps 3").stdout
    assert rows == "n,t,x\n0,0,1\n1,0.5,0.5\n2,1,0.25\n3,1.5,0.125\n", rows


def test_every_scheme() -> None:
    forced = "x'=v\nv'=-x-a*v*abs(v)+sin(t)\npar a=0.3\ninit x=1\naux e=x^2+v^2+t\n@ t0=2"
    for scheme in schemes():
        compare("sir", f"--scheme {scheme} --dt 0.5 --steps 20")
        compare("allee-logistic", f"--scheme {scheme} --dt 0.1 --steps 10")
        compare(forced, f"--scheme {scheme} --dt 0.1 --steps 10")


def test_options() -> None:
    compare("logistic", "--scheme nsfd --phi mickens:2 --time 3 --every 7 --init x=2 --init x=0")
    compare("sir", "--scheme heun --set beta=0.8 --steps 5")
    compare("lesson-negative", "--steps 3")
    compare("x(t+1)=r*x*(1-x)+t/1000\npar r=3.2\ninit x=0.2", "--steps 20")
    own = "x'=y\ny'=-x\ninit x=1\n#: scheme mine: x = x + dt*y\n#: scheme mine: y = y - phi*"
    for last in "x", "x(t+1)", "y(t+1)^3":
        compare(own + last, "--scheme mine --steps 5")


def test_stops() -> None:
    compare("x'=x^2\ninit x=1", "--scheme euler --dt 1 --steps 50 --every 4", stops=True)
    compare("x'=-sqrt(x)\ninit x=1", "--scheme euler --dt 0.3 --steps 50 --every 9", stops=True)
    compare("x'=1+x^2\ninit x=1", "--scheme backward-euler --dt 1 --steps 5", stops=True)


def test_operations() -> None:
    unary = """abs sqrt exp exprel ln log10 sin cos tan asin acos atan sinh cosh tanh asinh erf erfc
        lgamma heav sign flr ceil not""".split()
    formulas = [f"{name}({of})" for name in unary for of in ("x", "900*x", "1/x", "sqrt(x)")]
    formulas += [f"{name}(x,{b})" for name in ("min", "max", "mod", "atan2") for b in ("a", "ln(x)")]
    formulas += [f"1/(x{sign}a)" for sign in ("<", "<=", ">", ">=", "==", "!=", "&", "|")]
    formulas += """x^a x^(-1) x^x a^x (-2)^x -x^2 (-x)^2 (x^2)^a 2^(x^2) (900*x)^301 x-(a-x) x/(a*x)
        x/(a/x) -(x+a) x*(-a) (x<a)<x 1/(1+a/x) if(x>0)then(ln(x))else(1/x) if(x)then(1)else(2)
        polygamma(0,x+0.1) polygamma(1,x+0.1) 1/0+x (-8)^(1/3)+x 10^400*x mod(3*x,0.1)""".split()
    lines = [f"aux c{k}={formula}" for k, formula in enumerate(formulas)]
    model = "\n".join(["x'=1", "init x=-2", "par a=0.5", *lines])
    compare(model, "--scheme euler --dt 0.5 --steps 8")


def test_names() -> None:
    names = """lambda for None β beta 兔 兎 Real math where state new_ residual jacobian range zeros
        w1 row nan inf double otherwise print _x __class__ x x_new dx_dt phi""".split()
    names += ["y" * 63 + "a", "y" * 63 + "b"]
    title = "#: title \"\"\" '); {{n}} $1 \\\n"
    for scheme in "nsfd", "backward-euler":
        rates = [f"{a}'=max({b},0.1)-{a}^1.5" for a, b in zip(names, names[1:] + names)]
        starts = [f"init {name}={k / 10}" for k, name in enumerate(names, 1)]
        compare(title + "\n".join(rates + starts), f"--scheme {scheme} --steps 2")
    values = [f"par {name}={k}" for k, name in enumerate([*names, "q"], 1)]
    rate = "+".join(f"{name}/{k}" for k, name in enumerate([*names, "q"], 2))
    compare("\n".join([f"n'={rate}-n", "aux while=n", *values]), "--scheme nsfd --steps 2")
    compare("x''=-x\ninit x=1", "--scheme rk4 --steps 2")


def test_refusals() -> None:
    for model, options, words in [
        ("izhikevich", "--scheme euler --code python", "events"),
        ("sir", "--code matlab", "reference solver"),
        ("x'=besselj(0,x)", "--scheme euler --code python", "besselj"),
        ("sir", "--scheme euler --code fortran", "--code: choose python or matlab"),
        ("sir", "--scheme euler --code python --latex", "not both"),
        ("sir", "--scheme euler --every 2", "needs --code"),
    ]:
        done = ask("formula", model, options)
        assert done.returncode == 2 and not done.stdout and words in done.stderr, done


report(
    {
        "closed-form": test_closed_form,
        "every-scheme": test_every_scheme,
        "options": test_options,
        "stops": test_stops,
        "operations": test_operations,
        "names": test_names,
        "refusals": test_refusals,
    }
)
