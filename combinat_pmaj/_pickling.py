"""Pickles that name only the public interface, so that they outlive any internal change."""

from typing import Any


class Public:
    """Stands in a pickle for a public callable, such as ``combinat_pmaj:SetPartitions``.

    The pickle holds that text and a call to the standard ``pkgutil.resolve_name``. A class
    itself would be stored under the private module that defines it.
    """

    def __init__(self, name: str, module: str = "combinat_pmaj") -> None:
        self.address = f"{module}:{name}"

    def __reduce__(self) -> tuple[Any, ...]:
        from pkgutil import resolve_name

        return resolve_name, (self.address,)

    def __call__(self, *arguments: Any) -> Any:  # copy.copy calls this without pickling
        resolve, address = self.__reduce__()
        return resolve(*address)(*arguments)
