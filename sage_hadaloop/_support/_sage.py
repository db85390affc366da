"""Loads Sage in an order that works. Its deep modules can fail when they are imported first."""

import sys
from importlib import import_module

if "sage.all" not in sys.modules:
    try:
        for _part in ("modules", "gap", "graphs"):
            import_module(f"sage.all__sagemath_{_part}")
    except ImportError:  # a classic or conda Sage comes in one piece
        import_module("sage.all")
