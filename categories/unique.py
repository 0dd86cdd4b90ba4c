"""Objects that exist once for given constructor arguments, so that ``is`` compares them."""

from __future__ import annotations

from _thread import RLock
from collections import deque
from typing import Any
from weakref import WeakValueDictionary

from categories import pickling
from categories.errors import CoercionError

_instances: WeakValueDictionary[tuple[Any, ...], Any] = WeakValueDictionary()
# The newest stay alive, so that a loop which names the same parent in each round builds it once.
_recent: deque[Any] = deque(maxlen=128)
_lock = RLock()


class UniqueType(type):
    """Looks an instance up by its normalised arguments before building it."""

    def __call__(cls: Any, *args: Any, **kwargs: Any) -> Any:
        arguments = cls._normalize_(*args, **kwargs)
        key = (cls, arguments)
        try:
            instance = _instances.get(key)
        except TypeError:
            raise CoercionError(f"the arguments of {cls.__name__} must be hashable, unlike {arguments!r}") from None
        if instance is None:
            instance = cls.__new__(cls)
            instance._arguments = arguments
            _initialize(instance, arguments)
            with _lock:
                instance = _instances.setdefault(key, instance)
            _recent.append(instance)
        return instance


class Unique(metaclass=UniqueType):
    """An object that is determined by its class and its constructor arguments."""

    _arguments: tuple[Any, ...]

    @classmethod
    def _normalize_(cls, *args: Any, **kwargs: Any) -> tuple[Any, ...]:
        """Return one hashable value for each parameter of ``__init__``, in order.

        This version fills in defaults and freezes lists. Override it to check arguments, or where several spellings
        mean one object; an override must accept its own result.
        """
        names, count, defaults = _signature(cls)
        given = dict(zip(names[:count], args, strict=False))
        values = defaults | given | kwargs
        if len(args) > count or given.keys() & kwargs.keys() or values.keys() != set(names):
            raise CoercionError(f"{cls.__name__} takes the arguments ({', '.join(names)})")
        return tuple(tuple(value) if isinstance(value := values[name], list | range) else value for name in names)

    def __reduce__(self) -> tuple[Any, ...]:
        return pickling.reduce_unique(type(self), self._arguments)

    def __copy__(self) -> Any:
        return self

    def __deepcopy__(self, memo: object) -> Any:
        return self


def rebuild(cls: Any, arguments: tuple[Any, ...]) -> Any:
    """Return the instance of ``cls`` with the given normalised arguments."""
    positional, named = _split(cls, arguments)
    return cls(*positional, **named)


def _initialize(instance: Any, arguments: tuple[Any, ...]) -> None:
    positional, named = _split(type(instance), arguments)
    instance.__init__(*positional, **named)


def _split(cls: Any, arguments: tuple[Any, ...]) -> tuple[tuple[Any, ...], dict[str, Any]]:
    """Separate the values of the keyword-only parameters, which come last."""
    names, count, _ = _signature(cls)
    if len(names) == count:
        return arguments, {}
    return arguments[:count], dict(zip(names[count:], arguments[count:], strict=False))


def _signature(cls: Any) -> tuple[tuple[str, ...], int, dict[str, Any]]:
    """Return the parameters of ``__init__``, how many are positional, and their defaults (``inspect`` loads slowly)."""
    function = cls.__init__
    if function is object.__init__:
        return (), 0, {}
    code = function.__code__
    count = code.co_argcount - 1
    names = code.co_varnames[1 : 1 + count + code.co_kwonlyargcount]
    defaults = dict(zip(reversed(names[:count]), reversed(function.__defaults__ or ()), strict=False))
    return names, count, defaults | (function.__kwdefaults__ or {})
