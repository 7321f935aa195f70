"""The errors that this package raises."""


class SetlistError(Exception):
    """The base of them all."""


class ServerLost(SetlistError):
    """The server cannot be started or reached."""


class Refused(SetlistError):
    """The server refused a request. `detail` has the cause, and `status` the HTTP status."""

    def __init__(self, status: int, detail: str) -> None:
        super().__init__(status, detail)
        self.status = status
        self.detail = detail

    def __str__(self) -> str:
        return self.detail


class BarredPick(Refused):
    """A rule bars the pick, or there is no such item. Nothing changed, so pick again."""


class StepPassed(Refused):
    """Another client has moved the run on. Nothing changed; `Env.observe` catches up."""
