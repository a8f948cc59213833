"""Named tuples that have gained fields, but still unpack as programs written for the first release expect."""

from typing import Any, Self


class WithMoreFields:
    """A mixin that comes before a NamedTuple among a class's bases. The class's `__new__` sets the further fields."""

    def _asdict(self) -> dict[str, Any]:
        return super()._asdict() | vars(self)  # type: ignore[misc]

    def _replace(self, **changes: Any) -> Self:
        return type(self)(**self._asdict() | changes)

    @classmethod
    def _make(cls, values: Any) -> Self:
        return cls(*values)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, WithMoreFields) and vars(self) != vars(other):
            return False
        return super().__eq__(other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return super().__hash__()

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(f'{name}={value!r}' for name, value in self._asdict().items())})"
