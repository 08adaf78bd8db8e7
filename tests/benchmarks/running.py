"""Running, beside the same programs written in Python. The target is a ratio of at most 1.25.

RUSSELL's time includes parsing and compiling. The Python is what a careful person would write:
locals inside a function, a list for a short array, and a bytearray for a long one.
"""

import io
import sys
import tempfile
from pathlib import Path

import russell
from tests.benchmarks.measuring import best_costs, best_times, print_ratio

BITS = 24
ELEMENTS = 10_000_000
PASSES = 2_000_000


def counter_programs():
    """Count until the top bit carries. Both are generated, since each bit needs its own branch."""
    ours = f"begin A:bits = {BITS}; while (true) {{\n"
    theirs = f"def main():\n bits = [False] * {BITS}\n while True:\n"
    for bit in range(BITS):
        lower = range(bit)
        clear = "".join(f" A:bits[{index}] = false;" for index in lower)
        ours += f"{'elseif' if bit else 'if'} (!A:bits[{bit}]) {{ A:bits[{bit}] = true;{clear} }}\n"
        clear = "".join(f"; bits[{index}] = False" for index in lower)
        theirs += f"  {'elif' if bit else 'if'} not bits[{bit}]: bits[{bit}] = True{clear}\n"
    ours += "else { break; } } :out: A:bits[0]; end"
    theirs += "  else: break\n return bits[0]\n"
    names = {}
    exec(theirs, names)
    return ours, names["main"]


PARITY = f"""
begin
    A:bits = {ELEMENTS}{{false, ...true}};
    $bool odd;
    for_each (bit @ A:bits) {{ if (bit) {{ odd = !odd; }} }}
    :out: odd;
end
"""


def parity():
    bits = bytearray([True]) * ELEMENTS
    bits[0] = False
    odd = False
    for bit in bits:
        if bit:
            odd = not odd
    return odd


CALLS = f"""
F:nand(p, q) {{ return !(p && q); }}
F:xor(p, q) {{
    $bool both = F:nand(p, q);
    return F:nand(F:nand(p, both), F:nand(q, both));
}}
begin
    $bool odd;
    for_each (bit @ {PASSES}{{false, ...true}}) {{ odd = F:xor(odd, bit); }}
    :out: odd;
end
"""


def nand(p, q):
    return not (p and q)


def xor(p, q):
    both = nand(p, q)
    return nand(nand(p, both), nand(q, both))


def calls():
    odd = False
    for bit in [False] + [True] * (PASSES - 1):
        odd = xor(odd, bit)
    return odd


RECURSION = f"""
F:settle(p, q, r) {{
    if (p) {{ return !F:settle(q, r, false); }}
    return false;
}}
begin
    $bool last;
    for_each (bit @ {PASSES}{{...true}}) {{ last = F:settle(bit, bit, bit); }}
    :out: last;
end
"""


def settle(p, q, r):
    if p:
        return not settle(q, r, False)
    return False


def recursion():
    for bit in [True] * PASSES:
        last = settle(bit, bit, bit)
    return last


def compare(title, program, by_hand):
    output, answers = io.StringIO(), []
    ours, theirs = best_times(
        lambda: russell.run(program, stdout=output), lambda: answers.append(by_hand()), rounds=5
    )
    assert output.getvalue().split() == [str(answer).lower() for answer in answers]
    print_ratio(title, ours, "Python", theirs)


def array_memory():
    size = 100_000_000
    with tempfile.TemporaryDirectory() as folder:
        commands = []
        for count in size, 1:
            path = Path(folder, f"{count}.rsl")
            path.write_text(f"begin A:a = {count}{{...true}}; A:a = {{true, ...false}}; end")
            commands.append([sys.executable, "-m", "russell", "run", path])
        large, small = best_costs(*commands)
    per_element = (large.megabytes - small.megabytes) * 2**20 / size
    print(f"array of {size:,}, filled twice: {per_element:.2f} bytes for each element")


def main():
    array_memory()  # first: a child's peak memory starts from that of its parent
    compare(f"{BITS}-bit counter", *counter_programs())
    compare(f"for_each over {ELEMENTS:,} elements", PARITY, parity)
    compare(f"{5 * PASSES:,} calls", CALLS, calls)
    compare(f"{4 * PASSES:,} recursive calls", RECURSION, recursion)


if __name__ == "__main__":
    main()
