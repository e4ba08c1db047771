# The folder through which pygc-debug and the Pythons under it talk. recording/control.ts is the
# other side. This uses plain system calls, since a program's tests may have replaced open().

from __future__ import annotations

from .basics import posix

# A process of another user may share the folder of marks, so a link there is not followed.
MARK_FLAGS = posix.O_WRONLY | posix.O_CREAT | getattr(posix, "O_NOFOLLOW", 0)


class Control:
    """A mark is a small file whose presence tells the other processes a fact."""

    def __init__(self, folder: str) -> None:
        self.folder = folder

    def settings(self) -> dict[str, str]:
        with open(f"{self.folder}/settings", "rb") as file:
            words = __import__("os").fsdecode(file.read()).split("\0")
        return dict(zip(words[::2], words[1::2]))

    def set_mark(self, name: str, text: str = "", *, must_be_new: bool = False) -> bool:
        """Returns whether it could. No file stays open, which the program might notice."""
        try:
            flags = MARK_FLAGS | (posix.O_EXCL if must_be_new else posix.O_TRUNC)
            file = posix.open(f"{self.folder}/marks/{name}", flags, 0o644)
            try:
                posix.write(file, text.encode(errors="replace"))
            finally:
                posix.close(file)
        except OSError:
            return False
        return True

    def clear_mark(self, name: str) -> None:
        try:
            posix.unlink(f"{self.folder}/marks/{name}")
        except OSError:
            pass

    def has_mark(self, name: str) -> bool:
        return bool(posix.access(f"{self.folder}/marks/{name}", posix.F_OK))

    def text_of_mark(self, name: str) -> str:
        with open(f"{self.folder}/marks/{name}", "rb") as file:
            return file.read().decode()
