"""Refuses pandas arguments whose labels disagree. The library pairs entries by position alone."""

import itertools
import sys
from collections import Counter
from typing import Any

from ._errors import InputError


def check_labels(
    *,
    rows: dict[str, object] | None = None,
    columns: dict[str, object] | None = None,
    entries: dict[str, object] | None = None,
) -> None:
    """The rows and columns of these matrices, and the entries of these vectors, count the same things.

    Only the same labels in another order are refused. Unrelated ones, such as a default index beside
    names, say nothing about the order.
    """
    # A caller who has not imported pandas has none of its objects.
    if "pandas" not in sys.modules:
        return
    axes = []
    for part, arguments in (("rows", rows), ("columns", columns), ("entries", entries)):
        for name, value in (arguments or {}).items():
            if hasattr(value, "iloc"):
                axes.append(_axis(part, name, value))

    for (first, expected), (second, labels) in itertools.combinations(axes, 2):
        if labels.equals(expected) or Counter(labels) != Counter(expected):
            continue
        for index in range(len(labels)):
            # Unlike ==, equals() takes two missing labels to be the same.
            if not labels[[index]].equals(expected[[index]]):
                raise InputError(
                    f"{second} and {first} have their labels in different orders, with"
                    f" {labels[index]} against {expected[index]}; reindex one of them",
                    "label_order",
                    index,
                )


def check_stack_labels(vectors: dict[str, Any], numbers: dict[str, Any] | None = None) -> None:
    """The same along a stack, whose problems are the rows of DataFrames and the entries of Series."""
    if "pandas" not in sys.modules:
        return
    # A single column is one vector, and not a stack.
    stacks = {name: it for name, it in vectors.items() if len(getattr(it, "columns", ())) > 1}
    check_labels(rows={**stacks, **(numbers or {})})


def _axis(part: str, name: str, value: Any) -> tuple[str, Any]:
    """What an error calls this part of a Series or a DataFrame, and its labels."""
    if value.ndim == 1:
        return f"the entries of {name}", value.index
    # Only a single column has a vector's entries down its rows. In a stack each row is a vector.
    is_column = len(value.columns) == 1 and len(value) != 1
    is_across = part == "columns" or part == "entries" and not is_column
    return f"the {part} of {name}", value.columns if is_across else value.index
