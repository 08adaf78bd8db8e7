"""Minilang's type rules.

A parameter's type is not known until the call. The checker applies these rules to what it knows,
and the interpreter applies them again to the values.
"""

from syntax import Binary

from yacc import Place

# "int", "string", "int array", "string array", "array" for any or an empty one, or UNKNOWN.
Kind = str
UNKNOWN: Kind = "unknown"


def expect(at: Place, wanted: Kind, found: Kind) -> None:
    if UNKNOWN not in (wanted, found) and not (found.endswith(wanted) or wanted.endswith(found)):
        raise at.error(f"expected {wanted}, found {found}")


def expect_for_directive(at: Place, directive: str, found: Kind) -> None:
    if found != UNKNOWN and (directive == "%d") != (found == "int"):
        hint = "%d prints ints, and %s everything else"
        raise at.error(f"{directive} cannot print this {found}", help=hint)


def binary_kind(binary: Binary, left: Kind, right: Kind) -> Kind:
    known = {left, right} - {UNKNOWN}
    if binary.operator == "+":
        if known == {"string"} or (binary.joins and known == {"int", "string"}):
            return "string"
        if not known or (binary.joins and UNKNOWN in (left, right)):
            return UNKNOWN
    if known - {"int"}:
        found = " and ".join(kind for kind in (left, right) if kind != UNKNOWN)
        raise binary.at.error(f"`{binary.operator}` does not apply to {found}")
    return "int"


def array_kind(at: Place, elements: list[Kind]) -> Kind:
    known = set(elements) - {UNKNOWN}
    if known not in (set(), {"int"}, {"string"}):
        raise at.error("an array holds only ints or only strings")
    return " ".join([*known, "array"])


def element_kind(at: Place, array: Kind, index: Kind) -> Kind:
    expect(at, "array", array)
    expect(at, "int", index)
    return array.removesuffix("array").strip() or UNKNOWN


def cast_kind(at: Place, to: str, operand: Kind) -> Kind:
    if to == "int" and operand.endswith("array"):
        raise at.error("an array cannot be cast to int")
    return "int" if to == "int" else "string"
