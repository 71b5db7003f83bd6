"""Writing a file so that a failure, or a crash, leaves the old one whole."""

import errno
import os
import secrets
import shutil
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from planner.shop.problems import Refusal

_ADVICE = {
    errno.ENOSPC: "The disk is full. Make room, or choose another place.",
    errno.EDQUOT: "Your share of the disk is full. Make room, or choose another place.",
    errno.EACCES: "It may be open in Excel or another program, or be read-only. Close it, or choose another name.",
    errno.EROFS: "That disk is read-only. Choose another place.",
    errno.ENOENT: "Its folder does not exist. Choose another place.",
    errno.EISDIR: "A folder has that name. Choose another name.",
    errno.ENAMETOOLONG: "The name is too long. Choose a shorter one.",
}
_ADVICE[errno.EPERM] = _ADVICE[errno.EBUSY] = _ADVICE[errno.EACCES]


def write_bytes(path: Path, content: bytes) -> None:
    write_atomically(path, lambda draft: draft.write_bytes(content))


def write_atomically(path: Path, write: Callable[[Path], object]) -> None:
    """Have `write` fill a draft beside `path`, with the same ending, and then put that in its place."""
    target = Path(os.path.realpath(path))  # through a link, to the file that it stands for
    draft = target.with_name(f".~{secrets.token_hex(4)}{Path(path).suffix}")
    try:
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, "read-only")
        draft.touch(exist_ok=False)
        write(draft)
        with draft.open("rb+") as file:
            os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(target, draft)
        os.replace(draft, target)
    except OSError as error:
        advice = _ADVICE.get(error.errno or 0) or f"{error.strerror or error}. Choose another place."
        raise Refusal(f"“{Path(path).name}” could not be saved. {advice} Nothing was overwritten.") from error
    finally:
        with suppress(OSError):
            draft.unlink()
