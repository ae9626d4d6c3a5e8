"""Remarks on an input or a result, as warnings."""


class Note(UserWarning):
    """A choice that was made in reading the input, or a hint at what to try next."""
