"""Builds the kernels. Everything else is declared in pyproject.toml."""

import os
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

PACKAGE = Path("sage_hadaloop")
SHARED = PACKAGE / "_support" / "kernel"
# passagemath needs it anyway. The default of python.org's builds, 10.9, lacks aligned allocation.
MACOS = "13.0"

# No -march flag: the kernels pick their instruction set at run time.
flags, both = ["-std=c++17", "-O3", "-g0", "-Wno-psabi", "-DNDEBUG"], []
if sys.platform == "darwin":
    given = os.environ.get("MACOSX_DEPLOYMENT_TARGET") or MACOS
    target = max(given, MACOS, key=lambda version: list(map(int, version.split("."))))
    os.environ["MACOSX_DEPLOYMENT_TARGET"] = target
    both.append(f"-mmacosx-version-min={target}")
if os.environ.get("HADALOOP_SANITIZE"):
    flags += ["-O1", "-g1", "-fno-wrapv", "-UNDEBUG"]
    both += ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"]

kernels = [
    Extension(
        ".".join(source.with_suffix("").parts),
        [str(source)],
        include_dirs=[str(source.parent), str(SHARED)],
        depends=sorted(map(str, [*source.parent.glob("kernel/*"), *SHARED.glob("*")])),
        extra_compile_args=flags + both,
        extra_link_args=both,
        # The stable ABI of Python 3.11, so that one wheel serves every later version.
        define_macros=[("Py_LIMITED_API", "0x030B0000")],
        py_limited_api=True,
    )
    for source in sorted(PACKAGE.glob("*/_kernel.pyx"))
]

setup(
    ext_modules=cythonize(kernels),
    options={"build_ext": {"parallel": os.cpu_count()}, "bdist_wheel": {"py_limited_api": "cp311"}},
)
