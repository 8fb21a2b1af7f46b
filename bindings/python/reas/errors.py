"""One exception for each kind of failure."""

from typing import Any


class Error(Exception):
    """The base of every error that reas raises."""


class ArgumentError(Error, ValueError):
    """A value makes no sense, or does not fit the others."""


class ParseError(Error, ValueError):
    """Malformed text. The message gives the place."""


class UnsupportedError(Error):
    """Valid input that reas cannot handle."""


class LimitError(Error):
    """Input past one of the limits, or past the memory limit."""


class OutOfMemoryError(Error, MemoryError):
    """The system refused memory or a thread."""


class CapacityError(Error):
    """A buffer was too small for the result."""


class FileError(Error, OSError):
    """A file could not be read or written."""


class NumericError(Error, ArithmeticError):
    """A numerical method did not converge."""


class CancelledError(Error):
    """The progress callback asked to stop."""


class DiagnosticWarning(UserWarning):
    """The base of every warning that reas gives. Its one argument is the `Diagnostic`."""


class CalibrationWarning(DiagnosticWarning):
    """A shift is doubtful, or some rotations run without their correction."""

    def __str__(self) -> str:
        # Users' filters match the start of a message, and 1.0 began this one with its cause.
        doubt: Any = self.args[0] if self.args else ""
        if getattr(doubt, "code", None) != "uncorrected_rotation":
            return str(doubt)
        return f"{doubt.cause}. Affected: {doubt.place}. Remedy: {doubt.remedy}."


class EstimateWarning(DiagnosticWarning):
    """The counts do not support an estimate, or its error bar."""


class InputWarning(DiagnosticWarning):
    """A circuit, an observable or a sampler may not be what was meant."""


class SimulationWarning(DiagnosticWarning):
    """A simulation may not be what was meant: it was truncated, or none of its noise applied."""

    def __str__(self) -> str:
        # Users' filters match the start of a message, which for this category is the cause.
        doubt: Any = self.args[0] if self.args else ""
        return f"{doubt.cause}: {doubt.remedy}" if hasattr(doubt, "cause") else str(doubt)
