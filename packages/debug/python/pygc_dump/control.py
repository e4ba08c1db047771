# The folder through which pygc-debug and the watched Pythons communicate. recording/control.ts is
# the other side. Marks are written with plain system calls, since tests may have patched open().

from __future__ import annotations

from .basics import posix

# Another user's process may be able to write to the marks folder, so symlinks are not followed.
MARK_FLAGS = posix.O_WRONLY | posix.O_CREAT | getattr(posix, "O_NOFOLLOW", 0)


class Control:
    """A mark is a small marker file, through which a process tells the others about its state."""

    def __init__(self, folder: str) -> None:
        self.folder = folder

    def settings(self) -> dict[str, str]:
        with open(f"{self.folder}/settings", "rb") as file:
            words = __import__("os").fsdecode(file.read()).split("\0")
        return dict(zip(words[::2], words[1::2]))

    def set_mark(self, name: str, text: str = "", *, must_be_new: bool = False) -> bool:
        """Returns whether the mark was written. No descriptor stays open for the program to see."""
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
