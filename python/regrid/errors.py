"""Every error that Regrid raises on purpose is an Error."""

import importlib
from types import ModuleType

from regrid._native import Error, FlowError, InputError, OutputError, ResourceError

__all__ = [
    "DeviceError",
    "DryRun",
    "Error",
    "FlowError",
    "InputError",
    "OutputError",
    "ResourceError",
    "optional",
]


class DeviceError(Error):
    """A quantum backend could not be reached, or a job was declined, failed or was cancelled."""


class DryRun(Error):
    """A dry run has shown what a device would be sent, and nothing was."""


def optional(module: str, extra: str) -> ModuleType:
    """Imports a module that one of the package's extras brings."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise InputError(
            f"this needs {error.name or module}; in Regrid's source folder run: pip "
            f'install ".[{extra}]"'
        ) from error
