#!/bin/sh
# Makes the virtual environment $1, unless one with pip and a suitable Python is there.
# PYTHON names the interpreter; without it, the path is searched. Nothing is ever deleted.
set -eu
venv=$1
versions="3.11, 3.12, 3.13 or 3.14"

suits() {
    "$1" -c 'import sys; sys.exit(not (3, 11) <= sys.version_info[:2] <= (3, 14))' 2>/dev/null
}

installation() {
    "$1" -c 'import os, sys; print(os.path.realpath(sys.base_prefix), sys.version_info[:2])'
}

refuse() {
    echo "$1. Sage's packages need Python $versions." >&2
    echo "Install one of them, or name it as in: make demo PYTHON=python3.12" >&2
    exit 2
}

keep() {
    echo "$venv $1. It is left as it is." >&2
    echo "Remove it yourself, or name another folder as in: make demo VENV=.venv2" >&2
    exit 2
}

python=${PYTHON:-}
if [ -n "$python" ] && ! suits "$python"; then
    refuse "PYTHON=$python is $("$python" --version 2>/dev/null || echo "not a program on the path")"
fi
if [ -f "$venv/pyvenv.cfg" ]; then
    suits "$venv/bin/python" || keep "has no working Python $versions"
    if [ -n "$python" ] && [ "$(installation "$python")" != "$(installation "$venv/bin/python")" ]; then
        keep "was made with another Python than PYTHON=$python"
    fi
    "$venv/bin/python" -c 'import pip' 2>/dev/null || "$venv/bin/python" -m ensurepip --default-pip >/dev/null ||
        keep "has no pip, and its Python cannot add one"
    exit 0
fi
if [ -e "$venv" ] && [ -n "$(ls -A "$venv")" ]; then
    keep "is not empty, and is no virtual environment"
fi
# Sage's memory_allocator has wheels for 3.11 and 3.12. Any later Python compiles it.
for candidate in python3.12 python3.11 python3 python3.13 python3.14 python; do
    if [ -z "$python" ] && suits "$candidate"; then
        python=$candidate
    fi
done
[ -n "$python" ] || refuse "No suitable Python is on the path"
exec "$python" -m venv "$venv"
