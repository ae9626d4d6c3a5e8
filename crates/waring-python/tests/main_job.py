"""What `cargo xtask try` runs: each engine once, on nothing but the standard library."""

import math
import platform
import random
import warnings

import waring

warnings.simplefilter("ignore", waring.Note)
random.seed(1)

PAIR = "(x + sqrt(2)*y)^3 + (x - sqrt(2)*y)^3"
assert str(waring.decompose("2*x^3 + 12*x*y^2")).startswith(PAIR)
assert waring.rank("x*y*z").rank == 4

# Entries of 5 bits take the short prime, and those of 70 many long ones.
for n, bits in [(260, 5), (24, 70)]:
    forms = [[1] + [random.getrandbits(bits) for _ in range(n - 1)] for _ in range(n)]
    sums = [" + ".join(f"{c}*x{j}" for j, c in enumerate(form)) for form in forms]
    f = " + ".join(f"({form})^3" for form in sums)
    for kernel in [None, "portable"]:
        result = waring.decompose(f, kernel=kernel, stats=True)
        assert sorted(form for _, form in result.rational_terms()) == sorted(forms)
        print(n, "variables on", result.stats["kernel"])
    assert waring.verify(f, waring.decompose(f, modulus=2**61 - 1), modulus=2**61 - 1)

assert waring.approximate("1.0001*x^3 + 3*x^2*y + 3*x*y^2 + 3*y^3").rank == 2
signal = [2 * math.exp(-0.1 * t) + random.gauss(0, 0.001) for t in range(60)]
(mode,) = waring.exponentials("\n".join(map(str, signal)).encode()).modes
assert abs(mode["rate"][0] - 0.1) < 0.001

print("ok: Python", platform.python_version(), "on", platform.machine())
