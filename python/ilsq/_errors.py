"""The exception for a value that is refused."""


class InputError(ValueError):
    """An argument's value was refused. The message names the argument."""

    cause: str
    """The C status in lower case and without its prefix, such as "not_positive_definite". Python's
    own checks add "not_symmetric", "masked" and "label_order"."""
    index: int | tuple[int, int] | None
    """The entry, unknown or column at fault, from 0. An entry of a matrix is (row, column)."""

    def __init__(
        self, message: str, cause: str = "bad_parameter", index: int | tuple[int, int] | None = None
    ) -> None:
        super().__init__(message)
        self.cause, self.index = cause, index
