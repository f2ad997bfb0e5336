"""Glassbox, a software OpenGL 4.6 driver. Call `activate()` before importing anything that uses OpenGL."""

from glassbox._driver import ActivationError, activate

__all__ = ["ActivationError", "activate"]
