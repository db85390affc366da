"""Runs clang-tidy on some C++ files as one unit, and reports on those files alone."""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

files = [Path(name).resolve() for name in sys.argv[1:]]
root = Path(__file__).resolve().parents[1]
folders = ["sage_hadaloop/_support/kernel", "sage_hadaloop/search/kernel"]
with tempfile.TemporaryDirectory() as folder:
    unit = Path(folder) / "all.cpp"
    unit.write_text("".join(f'#include "{path}"  // NOLINT\n' for path in files))
    command = [
        str(Path(sys.executable).with_name("clang-tidy")),
        "--quiet",
        f"--config-file={root / '.clang-tidy'}",
        f"--header-filter=/({'|'.join(re.escape(path.name) for path in files)})$",
        str(unit),
        "--",
        "-std=c++17",
        *(f"-I{root / name}" for name in folders),
    ]
    sys.exit(subprocess.run(command).returncode)
