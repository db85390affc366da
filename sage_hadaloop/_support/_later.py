"""Sage's habit is to reach everything from an object. This lets a method call a later layer."""

from importlib import import_module
from types import ModuleType


def later(module: str) -> ModuleType:
    return import_module(f"..{module}", __package__)
