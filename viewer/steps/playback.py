"""Which step is shown, and playing through them in time."""

SPEEDS = (0.5, 1, 2, 5, 10, 30, 100, 1_000)
"""Steps a second."""


class Playback:
    def __init__(self) -> None:
        self.count = 0
        self.index = 0
        self.speed: float = 2
        self.playing = False
        self._shown_at: float | None = None

    @property
    def last(self) -> int:
        return max(self.count - 1, 0)

    def load(self, count: int, index: int = 0) -> None:
        self.count = count
        self.go_to(index)

    def go_to(self, index: int) -> None:
        self.index, self.playing = min(max(index, 0), self.last), False

    def step(self, steps: int) -> None:
        self.go_to(self.index + steps)

    def toggle(self) -> None:
        """Play or pause. From the last step, it plays again from the first."""
        self.playing, self._shown_at = not self.playing and self.count > 1, None
        if self.playing and self.index == self.last:
            self.index = 0

    def change_speed(self, stops: int) -> None:
        self.speed = SPEEDS[min(max(SPEEDS.index(self.speed) + stops, 0), len(SPEEDS) - 1)]

    def advance(self, now: float) -> float | None:
        """Move on to the step that is due. Returns the seconds until the next, or None when at rest."""
        if not self.playing:
            return None
        since = now if self._shown_at is None else self._shown_at
        due = int((now - since) * self.speed)
        self._shown_at = since + due / self.speed
        self.index = min(self.index + due, self.last)
        self.playing = self.index < self.last
        return self._shown_at + 1 / self.speed - now if self.playing else None
