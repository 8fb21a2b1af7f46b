"""Circuits to run on a device, whatever they are for."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

from ._library import Function, Handle, checked, lib, text
from .circuit import Circuit
from .counts import LazySequence
from .twirl import Twirl


class Batch(LazySequence[Circuit]):
    """Circuits to run, made as they are asked for, in groups that are each instances of a twirl.

    Plans and experiments have one as their `circuits`. To put together your own, give a function
    from a group's number to its twirl.
    """

    def __init__(self, twirl: Callable[[int], Twirl], length: int, group_size: int) -> None:
        self.twirl, self.group_size, self._length = twirl, group_size, length
        self._latest: dict[int, Twirl] = {}

    @classmethod
    def of(cls, twirl: Twirl, instances: int) -> Batch:
        """The first `instances` of one twirl."""
        return LibraryBatch(lib.reas_twirl_batch, checked(twirl, Twirl, "twirl"), instances)

    def twirls(self) -> Iterator[Twirl]:
        """The twirl of each group."""
        return map(self.twirl, range(len(self) // max(self.group_size, 1)))

    @property
    def num_clbits(self) -> int:
        """The number of classical bits, the same in every circuit."""
        return self.twirl(0).num_clbits if len(self) else 0

    def qasm(self, index: int, version: int | None = None, *, dialect: str | None = None) -> str:
        """The text of circuit `index`; see `Twirl.qasm`."""
        twirl, instance = self._locate(range(len(self))[index])
        return twirl.qasm(instance, version, dialect=dialect)

    def _by_group(self, circuits: range) -> Iterator[tuple[int, range]]:
        """Consecutive circuits, as the groups that they are in and their instances there."""
        while circuits:
            group, first = divmod(circuits.start, self.group_size)
            instances = range(self.group_size)[first : first + len(circuits)]
            yield group, instances
            circuits = circuits[len(instances) :]

    def _locate(self, index: int) -> tuple[Twirl, int]:
        group, instance = divmod(index, self.group_size)
        twirl = self._latest.get(group) or self.twirl(group)
        self._latest = {group: twirl}
        return twirl, instance

    def _item(self, index: int) -> Circuit:
        twirl, instance = self._locate(index)
        return twirl[instance]

    def __len__(self) -> int:
        return self._length

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (list(self),)

    def __repr__(self) -> str:
        return f"<reas.Batch: {len(self)} circuits in groups of {self.group_size}>"


class _BatchHandle(Handle, free=lib.reas_batch_free):
    def twirl(self, group: int) -> Twirl:
        return Twirl._made_by(lib.reas_batch_twirl, self, group)


class LibraryBatch(Batch):
    """The batch that a function of the C library hands out."""

    def __init__(self, function: Function, *arguments: Any) -> None:
        self.handle = handle = _BatchHandle._made_by(function, *arguments)
        sizes = lib.reas_batch_num_circuits(handle), lib.reas_batch_group_size(handle)
        super().__init__(handle.twirl, *sizes)

    def twirls(self) -> Iterator[Twirl]:
        return map(self.twirl, range(lib.reas_batch_num_groups(self.handle)))

    @property
    def num_clbits(self) -> int:
        return int(lib.reas_batch_num_clbits(self.handle))

    def qasm(self, index: int, version: int | None = None, *, dialect: str | None = None) -> str:
        if dialect is not None:
            return self[index].to_qasm(version, dialect=dialect)
        return text(lib.reas_batch_qasm, self.handle, range(len(self))[index], version or 0)

    def _item(self, index: int) -> Circuit:
        return Circuit._made_by(lib.reas_batch_circuit, self.handle, index)
