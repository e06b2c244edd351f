"""Why a window could not be opened. This module loads no window library, so it works when they do not."""

from viewer.errors import NoGraphicsError

_ALTERNATIVE = "`rasterlab render`, `run` and `info` work without one"


class NoDisplayError(NoGraphicsError):
    def __init__(self) -> None:
        super().__init__(
            "there is no display to open a window on. Start rasterlab on a desktop or over `ssh -X`; "
            f"{_ALTERNATIVE}"
        )


class NoOpenGLError(NoGraphicsError):
    def __init__(self, cause: object) -> None:
        super().__init__(
            f"a window needs OpenGL 3.3, which is not available ({cause}). Install or update the graphics "
            "driver; on Debian or Ubuntu, `sudo apt install libgl1 libglx-mesa0 libgl1-mesa-dri`. "
            f"{_ALTERNATIVE}"
        )
