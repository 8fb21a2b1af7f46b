"""The C library, as functions that check their arguments and raise on failure.

``lib.reas_name(...)`` takes a `Handle` for a handle, `str` or a path for a name, a list of `str`
for a list of names, and a C-contiguous numpy array of the right type for any other pointer.
`create`, `outputs` and `text` supply the arguments that C writes to.
"""

from __future__ import annotations

import ctypes
import operator
import os
import sys
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import Future
from pathlib import Path
from typing import Any, ClassVar, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _header, errors

Function = Callable[..., Any]
FilePath = str | os.PathLike[str]
Floats = NDArray[np.float64]
_T = TypeVar("_T")
_H = TypeVar("_H", bound="Handle")

Progress = ctypes.CFUNCTYPE(ctypes.c_int32, ctypes.c_void_p, ctypes.c_uint64, ctypes.c_uint64)

_SCALARS: dict[str, Any] = {
    "double": ctypes.c_double,
    "int32_t": ctypes.c_int32,
    "reas_status": ctypes.c_int32,
    "uint8_t": ctypes.c_uint8,
    "uint32_t": ctypes.c_uint32,
    "uint64_t": ctypes.c_uint64,
}
_RANGES = {"int32_t": (-(2**31), 2**31), "uint32_t": (0, 2**32), "uint64_t": (0, 2**64)}
_ERRORS = {
    _header.ERROR_ARGUMENT: errors.ArgumentError,
    _header.ERROR_PARSE: errors.ParseError,
    _header.ERROR_UNSUPPORTED: errors.UnsupportedError,
    _header.ERROR_LIMIT: errors.LimitError,
    _header.ERROR_MEMORY: errors.OutOfMemoryError,
    _header.ERROR_BUFFER: errors.CapacityError,
    _header.ERROR_FILE: errors.FileError,
    _header.ERROR_NUMERIC: errors.NumericError,
    _header.ERROR_CANCELLED: errors.CancelledError,
}


def _load() -> ctypes.CDLL:
    package = Path(__file__).resolve().parent
    major = _header.VERSION_MAJOR
    name = f"libreas.{major}.dylib" if sys.platform == "darwin" else f"libreas.so.{major}"
    places = [package / "libreas.so", package.parent.parent.parent / "build" / name]
    path = os.environ.get("REAS_LIBRARY") or next(
        (str(place) for place in places if place.exists()), name
    )
    try:
        library = ctypes.CDLL(path)
    except OSError as error:
        message = f"cannot load the reas library ({error}); reinstall reas, or set REAS_LIBRARY"
        raise ImportError(message) from error
    major, minor = divmod(library.reas_version() // 100, 100)
    if major != _header.VERSION_MAJOR or minor < _header.VERSION_MINOR:
        needed = f"{_header.VERSION_MAJOR}.{_header.VERSION_MINOR}"
        raise ImportError(f"{path} is reas {major}.{minor}, and this package needs {needed}")
    return library


def _name_bytes(value: Any) -> bytes:
    data = value.encode("utf-8", "replace") if isinstance(value, str) else os.fsencode(value)
    if b"\0" in data:
        raise errors.ArgumentError(f"{value!r} holds a NUL")
    return data


def _path_bytes(path: FilePath) -> bytes:
    return _name_bytes(os.fsencode(path))


def _converter(kind: str, name: str) -> Function | None:
    """What turns a Python value into the C argument `name`, unless ctypes does so safely."""
    if kind in _RANGES:
        low, high = _RANGES[kind]

        def integer(value: Any) -> int:
            try:
                number = operator.index(value)
            except TypeError:
                raise TypeError(f"{name} must be an integer, not {value!r}") from None
            if not low <= number < high:
                raise errors.ArgumentError(f"{name} must be from {low} to {high - 1}, not {number}")
            return number

        return integer
    if kind == "double":
        return float
    if kind == "char*":
        encode = _path_bytes if name == "path" else _name_bytes
        return lambda value: (
            value if value is None or isinstance(value, ctypes.c_char_p) else encode(value)
        )
    if kind == "char**":
        return lambda names: (ctypes.c_char_p * len(names))(*map(_name_bytes, names))
    if kind[:-1] not in _SCALARS:
        return None
    dtype = np.dtype(_SCALARS[kind[:-1]])

    def address(value: Any) -> Any:
        if not isinstance(value, np.ndarray):
            return value
        if value.dtype != dtype or not value.flags.c_contiguous:
            raise TypeError(f"{name} must be a C-contiguous array of {dtype}")
        return value.ctypes.data

    return address


class _Library:
    """Binds each function at its first use."""

    def __init__(self) -> None:
        self._library = _load()

    def bare(self, name: str) -> Function:
        """A function that takes nanoseconds, with no checks, and without releasing the GIL."""
        return ctypes.PyDLL(self._library._name, handle=self._library._handle)[name]

    def __getattr__(self, name: str) -> Function:
        if name not in _header.FUNCTIONS:
            raise AttributeError(name)
        result, *declared = _header.FUNCTIONS[name].split(", ")
        arguments = [argument.split() for argument in declared]
        function = self._library[name]
        results = {**_SCALARS, "void": None, "char*": ctypes.c_char_p}
        function.restype = results.get(result, ctypes.c_void_p)
        function.argtypes = [_SCALARS.get(kind, ctypes.c_void_p) for kind, _ in arguments]
        converters = [(i, c) for i, pair in enumerate(arguments) if (c := _converter(*pair))]
        fallible = result == "reas_status"
        if not converters and not fallible and result != "char*":
            setattr(self, name, function)
            return function

        def call(*values: Any) -> Any:
            passed = list(values)
            for i, convert in converters:
                passed[i] = convert(values[i])
            returned = function(*passed)
            if fallible and returned:
                raise _ERRORS.get(returned, errors.Error)(self.reas_last_error())
            return returned.decode() if isinstance(returned, bytes) else returned

        vars(call)["arguments"] = arguments
        setattr(self, name, call)
        return call


lib = _Library()


def create(function: Function, *arguments: Any) -> ctypes.c_void_p:
    """Calls a function whose last argument receives a new handle."""
    pointer = ctypes.c_void_p()
    function(*arguments, ctypes.byref(pointer))
    return pointer


def interruptibly(call: Callable[[], _T]) -> _T:
    """Runs a C call that takes no progress callback, and still hears Ctrl-C.

    After an interruption the call ends in the background, so nothing else may change its inputs.
    """
    outcome: Future[_T] = Future()

    def work() -> None:
        try:
            outcome.set_result(call())
        except BaseException as error:
            outcome.set_exception(error)

    try:
        threading.Thread(target=work, daemon=True).start()
    except RuntimeError:  # the system has no thread to give
        return call()
    return outcome.result()


def outputs(function: Function, *arguments: Any, **lengths: int) -> tuple[Any, ...]:
    """Calls `function`, and returns what it writes to each argument after `arguments`.

    Each is one number, or a tuple if `lengths` has its name.
    """
    rest = vars(function)["arguments"][len(arguments) :]
    slots = [(_SCALARS[kind[:-1]] * lengths.get(name, 1))() for kind, name in rest]
    function(*arguments, *slots)
    return tuple(
        tuple(slot) if name in lengths else slot[0]
        for slot, (_, name) in zip(slots, rest, strict=True)
    )


def text(function: Function, *arguments: Any, expected: int = 4096) -> str:
    """Calls a function that writes text; a second time if that passes `expected` bytes."""
    length = ctypes.c_uint64(expected)
    while True:
        buffer = np.empty(length.value + 1, np.uint8)
        try:
            address = ctypes.c_char_p(buffer.ctypes.data)
            function(*arguments, address, buffer.size, ctypes.byref(length))
        except errors.CapacityError:
            continue
        return str(buffer.data[: length.value], "utf-8")


def document(source: str | bytes) -> tuple[ctypes.c_char_p, int]:
    """The two arguments that pass a whole text."""
    if not isinstance(source, str | bytes | bytearray):
        raise TypeError(f"expected text, not {type(source).__name__}; `load` takes a path")
    data = source.encode("utf-8", "replace") if isinstance(source, str) else bytes(source)
    return ctypes.c_char_p(data), len(data)


def floats(values: ArrayLike) -> Floats:
    """`values` as C takes them."""
    if np.iscomplexobj(values):
        raise TypeError("expected real numbers, not complex ones")
    return np.ascontiguousarray(values, np.float64)


def integers(values: Iterable[int] | int, dtype: Any = np.uint32) -> NDArray[Any]:
    """`values` as a flat array for C. One that does not fit is an error, and does not wrap."""
    numbers = list(map(operator.index, values if isinstance(values, Iterable) else [values]))
    largest = np.iinfo(dtype).max
    for number in (min(numbers, default=0), max(numbers, default=0)):
        if not 0 <= number <= largest:
            raise errors.ArgumentError(f"expected integers from 0 to {largest}, not {number}")
    return np.array(numbers, dtype)


def positions(length: int, index: int | slice) -> int | range:
    """What `index` picks out of `length` items."""
    try:
        return range(length)[index]
    except IndexError:
        raise IndexError(f"index {index} is out of range: there are {length}") from None


class Handle:
    """Owns a C object, or borrows it from an owner that it keeps alive."""

    _free: ClassVar[Function]
    _as_parameter_: ctypes.c_void_p
    _owner: Handle | None = None

    def __init_subclass__(cls, free: Function | None = None) -> None:
        if free is not None:
            cls._free = staticmethod(free)

    def _create(self, function: Function, *arguments: Any) -> None:
        self._as_parameter_ = create(function, *arguments)

    @classmethod
    def _made_by(cls: type[_H], function: Function, *arguments: Any) -> _H:
        handle = cls.__new__(cls)
        handle._create(function, *arguments)
        return handle

    @classmethod
    def _borrowed(cls: type[_H], address: int, owner: Handle) -> _H:
        handle = cls.__new__(cls)
        handle._owner = owner
        handle._as_parameter_ = ctypes.c_void_p(address)
        return handle

    def __del__(self) -> None:
        if self._owner is None and "_as_parameter_" in vars(self):
            self._free(vars(self).pop("_as_parameter_"))

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickles and copies through JSON, where the class has that."""
        if hasattr(self, "from_json") and hasattr(self, "to_json"):
            return self.from_json, (self.to_json(),)
        raise TypeError(f"cannot pickle a {type(self).__name__}")


def checked(value: object, kind: type[_H], name: str) -> _H:
    """`value`, which C would take for a handle of this `kind` whatever it is."""
    if not isinstance(value, kind):
        stack = type(value).__module__.partition(".")[0]
        hint = f"; see reas.{stack}.from_{stack}" if stack in ("qiskit", "cirq") else ""
        raise TypeError(f"{name} must be a reas.{kind.__name__}, not {type(value).__name__}{hint}")
    return value


def flag(value: object, name: str) -> bool:
    """`value` as a switch. Any text or list would count as on, "false" too."""
    if value is not None and not isinstance(value, int | np.bool_ | np.integer):
        raise TypeError(f"{name} must be True or False, not {value!r}")
    return bool(value)


def gate_code(name: str) -> int:
    """The code of the operation called `name`."""
    return int(outputs(lib.reas_gate_from_name, name)[0])


def gate_codes(names: Iterable[str] | str) -> NDArray[np.uint32]:
    """The codes of one name or several."""
    if not isinstance(names, Iterable):
        raise TypeError(f'expected names of gates, such as "rzz", not {names!r}')
    return integers(map(gate_code, [names] if isinstance(names, str) else names))


def gate_on(code: int, qubits: tuple[int, ...]) -> tuple[str, tuple[int, ...]]:
    """The name of a gate, and those of the two `qubits` that it has."""
    return lib.reas_gate_name(code), qubits[: lib.reas_gate_num_qubits(code)]
