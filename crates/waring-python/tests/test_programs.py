"""Each program runs in its real system, which finds `total` equal to the input."""

import os
import re
import shutil
import subprocess
from dataclasses import dataclass, field

import pytest
import sage.all__sagemath_symbolics as sage
from sage.repl.load import load

import waring

COMMANDS = {
    "pari": ["gp", "--quiet", "--fast", "--default", "lines=0"],
    "singular": ["Singular", "--quiet", "--no-rc"],
    "macaulay2": ["M2", "--script", "/dev/stdin"],
    "maxima": ["maxima", "--very-quiet"],
}

# Each prints whether two polynomials are equal.
COMPARISONS = {
    "pari": 'print(if({0} == {1}, "true", "false"));',
    "singular": 'if ({0} == {1}) {{ "true"; }} else {{ "false"; }}',
    "macaulay2": "print({0} - ({1}) == 0);",
    "maxima": "print(is(ratsimp(radcan({0} - ({1}))) = 0))$",
    "sage": "print(str({0} == {1}).lower())",
}
FIRST_INDEX = {"pari": "[{}+1]", "singular": "[{}+1]", "macaulay2": "#{}", "maxima": "[{}+1]"}

RUNNABLE = pytest.mark.parametrize("system", COMPARISONS)
SYSTEMS = [*COMPARISONS, "mathematica", "maple", "magma"]


@pytest.fixture
def run(capsys, tmp_path):
    def in_system(system, program):
        if system == "sage":
            file = tmp_path / "program.sage"
            file.write_text(program)
            load(str(file), dict(vars(sage)))
            return capsys.readouterr().out
        command = COMMANDS[system]
        if shutil.which(command[0]) is None:
            pytest.skip(f"{command[0]} is not installed")
        # Importing Sage can point this at its own Maxima, whose files the system's cannot load.
        environment = {name: value for name, value in os.environ.items() if name != "MAXIMA_PREFIX"}
        done = subprocess.run(
            command,
            input=program,
            capture_output=True,
            text=True,
            timeout=300,
            check=False,
            env=environment,
        )
        return done.stdout + done.stderr

    return in_system


@dataclass
class Case:
    command: str
    members: list[str]
    keywords: dict = field(default_factory=dict)
    # What the result's text must hold, for the case to test what it is meant to.
    holds: str = ""

    def result(self):
        several = len(self.members) > 1
        command = getattr(waring, self.command)
        return command(", ".join(self.members), several=several, **self.keywords)


CUBE_ROOT = {"field": "a^3 - 2", "near": 1.26}
BINARY = "3*x^9 - 41*x^8*y + 59*x^7*y^2 + 26*x^5*y^4 - 53*x^4*y^5 + 89*x^2*y^7 + 79*x*y^8 - 32*y^9"
GAUSSIAN = "x^7 + I*x^6*y + 2*x^4*y^3 + (1 + I)*x^2*y^5 + 3*x*y^6 + y^7"
CASES = {
    "rational": Case("decompose", ["x^3 + 15*x^2*y + 3*x*y^2 + 5*y^3 - 1/7*10^30*z^3"]),
    "zero": Case("decompose", ["0"]),
    "constant term": Case("decompose", ["(x + 3000000000)^3 + 3000000000"]),
    "quadratic": Case("decompose", ["2*x^3 + 12*x*y^2"], holds="sqrt(2)"),
    "imaginary": Case("decompose", ["x^4 - 12*x^2*y^2 + 4*y^4"], holds="*I"),
    "cubic": Case("decompose", ["3*g^3 + 36*g*h*t + 6*h^3 + 12*t^3"], holds="RootSum"),
    "denominator": Case("rank", [BINARY], holds=")/("),
    "gaussian denominator": Case("rank", [GAUSSIAN], holds=")/("),
    "dependent": Case("rank", ["R*K*S"]),
    "gaussian": Case("decompose", ["(x + I*y)^4 + 3*y^4"]),
    "radicals": Case("decompose", ["(x + sqrt(2)*y + I*z)^3 + sqrt(3)*sqrt(2)*y^3 + z^3"]),
    "a root that no term shows": Case("decompose", ["x^3 + sqrt(2)*x*y^2 + sqrt(3)*y^3"]),
    "roots over radicals": Case("decompose", ["x^3 + 3*sqrt(2)*x*y^2"], holds="RootSum"),
    "named": Case("decompose", ["x^3 + 3*a*x*y^2 + a^2*z^3"], CUBE_ROOT, holds="RootSum"),
    "not integral": Case("decompose", ["x^3 + 3*a*x*y^2"], {"field": "2*a^2 - 1", "near": 0.7}),
    "modulus": Case("decompose", ["x^3 + 2*x*y^2 + z^3"], {"modulus": 7}, holds="RootSum"),
    "long modulus": Case("decompose", ["x^3 - 3*x*y^2 + z^3"], {"modulus": 2**127 - 1}, "RootSum"),
    "32 bits": Case("decompose", ["x^3 + 2*x*y^2 + 7*y^3"], {"modulus": 2**32 - 5}),
    "list": Case("decompose", ["x^2 + 2*y^2", "x*y", "0"]),
    "split": Case("split", ["x^3 + 6*x*y^2 + u*v*w + (z + u)^3 + 5"]),
    "split list": Case("split", ["(x + y)^3 + z", "z^2 - x - y"], {"modulus": 11}),
    "minimize": Case("minimize", ["(x + sqrt(2)*y)^2*z + z"]),
}


def spelled(system, text):
    """The input as a user of the system would write it after the program."""
    if system == "maxima":
        return text.replace("I", "%i")
    if system == "singular":
        text = text.replace("10^30", "number(10)^30")
    return re.sub(r"sqrt\((\d+)\)", r"sqrt\1", text)


@RUNNABLE
@pytest.mark.parametrize("name", CASES)
def test_the_total_is_the_input(run, system, name):
    case = CASES[name]
    result = case.result()
    assert case.holds in str(result)
    program = result.to_program(system)
    expected = []
    for j, member in enumerate(case.members):
        index = FIRST_INDEX.get(system, "[{}]").format(j) if len(case.members) > 1 else ""
        f = spelled(system, member).replace("sqrt3*sqrt2", "sqrt6")
        for other, verdict in [(f, "true"), (f"{f} + 1", "false")]:
            sides = [f"total{index}", other]
            if system == "maxima" and result.modulus:
                sides = [f"polymod({sides[0]} - ({other}), {result.modulus})", "0"]
            program += COMPARISONS[system].format(*sides) + "\n"
            expected.append(verdict)
    assert run(system, program).split() == expected, program


@RUNNABLE
def test_a_block_that_stays_unexpanded_keeps_its_roots_and_quotients(run, system):
    inner = "RootSum(2*t^3 - 1, Lambda(t, (x + z + y/(t + 1))^3))"
    conjugates = "(x + z + sqrt(-5)*y)^2 + (x + z - sqrt(-5)*y)^2"
    power = "(1 + u + v + w + x + z + y)^2000"
    f = f"({inner} + {conjugates} + (100000 + z + x)^3/(1 + sqrt(2))) * {power}"
    program = waring.minimize(f).to_program(system)
    # Only the writing needed so high a power.
    assert program.count("^2000") == 1
    program = program.replace("^2000", "^0")
    x = "(x + z)"
    expected = f"3*{x}^3 + 6*{x}^2*y - 2*y^3 + 2*{x}^2 - 10*y^2"
    expected += f" + (100000 + {x})^3*(sqrt(2) - 1)"
    program += COMPARISONS[system].format("total", spelled(system, expected)) + "\n"
    assert run(system, program).split() == ["true"], program


@RUNNABLE
def test_a_program_is_not_misled_by_the_session(run, system):
    assignments = {"singular": "int y = 3; int t = 4;", "maxima": "y: 3$ t: 4$"}
    session = assignments.get(system, "y = 3; t = 4;") + "\n"
    for name in ["modulus", "not integral", "named"]:
        session += CASES[name].result().to_program(system)
    index = "_1" if system == "macaulay2" else ""
    f = f"2*x{index}^3 + 12*x{index}*y^2 + 10*(a + b)^3 + b^3 + R^3"
    session += waring.decompose(f).to_program(system)
    session += COMPARISONS[system].format("total", f) + "\n"
    output = run(system, session)
    assert output.split()[-1] == "true" and "error" not in output, session


def renamings(program):
    return {old: new for new, old in re.findall(r"(\w+) stands for (\S+)", program)}


AWKWARD = (
    "quit exit system total rootsum over sqrt2 I E Pi gamma lambda if o1 var Integer "
    "t c d e g h α x_1 x_2 y[1] y[2] z(1) w_(1,2) f' $.1 price"
)


@RUNNABLE
def test_no_name_becomes_code(run, system):
    names = AWKWARD.split()

    def cubic(names):
        *others, x, y, z = names
        cubes = [f"{k}*{name}^3" for k, name in enumerate(others, 2)]
        return " + ".join([*cubes, f"3*{x}^3 + 36*{x}*{y}*{z} + 6*{y}^3 + 12*{z}^3"])

    program = waring.decompose(cubic(names), variables=names).to_program(system)
    renamed = renamings(program)
    assert {"total", "α", "$.1"} <= set(renamed)
    assert not {"price", "t", "g"} & set(renamed)
    f = cubic([renamed.get(name, name) for name in names])
    program += COMPARISONS[system].format("total", f) + "\n"
    assert run(system, program).split() == ["true"], program


# Each prints the names that the system has taken.
LISTINGS = {
    "pari": "\\c\n",
    "singular": "string(reservedNameList()); string(names(Standard));",
    "macaulay2": "scan(flatten apply(dictionaryPath, keys), print);",
    "maxima": ":lisp (do-symbols (s :maxima) (when (and (eql 0 (position #\\$ (string s))) "
    "(or (boundp s) (get s 'lbp) (get s 'nud))) (format t \"~a~%\" (print-invert-case (stripdollar s)))))",
}


@pytest.mark.parametrize("system", LISTINGS)
def test_every_name_of_the_system_is_avoided(run, system):
    listed = re.split(r"[\s,]+", run(system, LISTINGS[system] + "\n"))
    words = {word for word in listed if re.fullmatch(r"[A-Za-z]\w*", word)} - {"type", "s"}
    names = sorted(word for word in words if waring._native.is_name(word))
    assert len(names) > 200
    program = waring.decompose(" + ".join(names), variables=names).to_program(system)
    assert set(names) - set(renamings(program)) == set()


@pytest.mark.parametrize("system", SYSTEMS)
def test_the_terms_stay_visible(system):
    program = waring.decompose("(x + 2*y)^1000 - 3*y^1000").to_program(system)
    assert "  (x + 2*y)^1000\n  - 3*y^1000\n" in program


@pytest.mark.parametrize("system", SYSTEMS)
@pytest.mark.parametrize("name", CASES)
def test_every_hole_is_filled_and_every_bracket_closed(system, name):
    program = CASES[name].result().to_program(system)
    assert not re.search(r"@\w", program)
    for opening, closing in ["()", "[]", "{}"]:
        assert program.count(opening) == program.count(closing)


def test_what_has_no_program_says_why():
    with pytest.raises(waring.Error, match="there are no terms"):
        waring.decompose("x*y*z").to_program("pari")
    with pytest.raises(waring.Error, match="rounded"):
        waring.approximate("x^3 + 0.5*y^3").to_program("pari")
    with pytest.raises(waring.Error, match="written for pari, singular"):
        waring.decompose("x^3").to_program("gap")
    roots = " + ".join(f"sqrt({k})" for k in (-2, 3, 5, 7, 11))
    with pytest.raises(waring.Error, match="one number field"):
        waring.decompose(f"({roots})*x^3").to_program("singular")
