"""What all results share: their summary, their warnings and their files."""

import html
import os
import secrets
import shutil
import sys
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import Any, TypeAlias

Data: TypeAlias = dict[str, Any]
Shown: TypeAlias = tuple[Data, str]
FilePath: TypeAlias = str | os.PathLike[str]


class DataWarning(UserWarning):
    """Something about the data that may make a result wrong or incomplete."""


class Summary(str):
    """Text that shows as itself at a prompt and in a notebook."""

    def __repr__(self) -> str:
        return str(self)

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(self)}</pre>"


class Summarized:
    """An object that prints as its summary."""

    _text: str

    def summary(self) -> Summary:
        """The result as text, laid out as the command line prints it."""
        return Summary(self._text.rstrip("\n"))

    def __repr__(self) -> str:
        return str(self.summary())

    def _repr_html_(self) -> str:
        return self.summary()._repr_html_()


class Result(Summarized):
    """Plain data from Rust, with its summary."""

    def __init__(self, shown: Shown) -> None:
        self._data, self._text = shown

    def to_dict(self) -> Data:
        """The result as dictionaries and lists, with the keys that the command line's `--json` has."""
        data: Data = _plain(self._data)
        return data


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    return [_plain(item) for item in value] if isinstance(value, list | tuple) else value


def warn(messages: Iterable[str]) -> list[str]:
    """Issues each message as a `DataWarning` from the caller's own line, and returns them."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    issued = list(messages)
    for message in issued:
        warnings.warn(message, DataWarning, stacklevel=level)
    return issued


def write(path: FilePath, contents: str | bytes) -> None:
    """Writes a file whole or not at all."""
    target, data = Path(path), contents.encode() if isinstance(contents, str) else contents
    if target.exists() and not target.is_file():
        # Renaming over a device or a pipe would destroy it.
        target.write_bytes(data)
        return
    target = target.resolve()
    draft = target.with_name(f".sslcarma{secrets.token_hex(6)}")
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None
    finally:
        if draft.exists():
            draft.unlink()
