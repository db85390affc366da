"""Builds the kernels. Everything else is declared in pyproject.toml."""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

PACKAGE = Path("sage_hadaloop")
SHARED = PACKAGE / "_support" / "kernel"

# No -march flag: the kernels pick their instruction set at run time.
kernels = [
    Extension(
        ".".join(source.with_suffix("").parts),
        [str(source)],
        include_dirs=[str(source.parent), str(SHARED)],
        depends=sorted(map(str, [*source.parent.glob("kernel/*"), *SHARED.glob("*")])),
        extra_compile_args=["-std=c++17", "-O3", "-g0", "-Wno-psabi"],
    )
    for source in sorted(PACKAGE.glob("*/_kernel.pyx"))
]

setup(
    ext_modules=cythonize(kernels),
    options={"build_ext": {"parallel": os.cpu_count()}},
)
