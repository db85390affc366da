"""
Counts the ARM instructions that the inner loops execute, on the portable path and with NEON.

Times under emulation mean little. qemu logs each instruction instead, and a run of no rounds is
subtracted. It needs what "make arm" needs.
"""

import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PROGRAM = ROOT / "build" / "arm" / "inner_loops"
PORTABLE, NEON, ROUNDS = 0, 3, 100


def run(loop: str, isa: int, rounds: int) -> tuple[int, bytes]:
    command = [
        "qemu-aarch64",
        "-singlestep",
        "-d",
        "exec,nochain",
        PROGRAM,
        loop,
        str(isa),
        str(rounds),
    ]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        return sum(line.startswith(b"Trace") for line in process.stderr), process.stdout.read()


if __name__ == "__main__":
    PROGRAM.parent.mkdir(parents=True, exist_ok=True)
    folders = [f"-I{ROOT}/sage_hadaloop/{name}/kernel" for name in ("_support", "search")]
    source = Path(__file__).with_name("inner_loops.cpp")
    compiler = ["aarch64-linux-gnu-g++", "-std=c++17", "-O3", "-Wno-psabi", "-static"]
    subprocess.run([*compiler, *folders, source, "-o", PROGRAM], check=True)
    for loop in ("scan", "pieces"):
        (slow, answer), (fast, same) = (run(loop, isa, ROUNDS) for isa in (PORTABLE, NEON))
        if answer != same or not answer:
            raise SystemExit(f"{loop}: the answers differ, {answer} and {same}")
        start = run(loop, PORTABLE, 0)[0]
        slow, fast = slow - start, fast - start
        print(f"{loop}: portable {slow}; NEON {fast}; ratio {slow / fast:.1f}; aim 4")
