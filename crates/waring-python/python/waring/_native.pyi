from collections.abc import Callable, Sequence
from typing import Any, SupportsIndex, TypedDict, type_check_only

__version__: str

class Error(ValueError): ...

@type_check_only
class Answer(TypedDict):
    yes: bool
    json: str
    text: str
    latex: str
    notes: list[str]
    atoms: list[list[list[str]]] | None

def run(
    command: str,
    f: bytes | list[tuple[Sequence[int], int, int]] | Callable[[list[int]], tuple[int, int]],
    keywords: dict[str, Any],
) -> Answer: ...
def exponentials(
    data: bytes | tuple[bytes | None, list[tuple[str, bytes, bool, bytes | None]]],
    keywords: dict[str, Any],
) -> Any: ...
def decimals(json: str, digits: int) -> list[list[list[str]]]: ...
def decimal(n: SupportsIndex) -> str: ...
def integer(digits: str) -> int: ...
def is_name(name: str) -> bool: ...
def natural_order(names: Sequence[str]) -> list[int]: ...
def main(arguments: Sequence[str]) -> int: ...
