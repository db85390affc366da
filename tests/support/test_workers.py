import ast
import re
from pathlib import Path

import sage_hadaloop


def test_no_call_starts_workers_that_its_caller_cannot_limit():
    """Only the writers of shipped data, which are make targets, take every core unasked."""
    for path in Path(sage_hadaloop.__file__).parent.rglob("*.py"):
        for function in ast.walk(ast.parse(path.read_text())):
            if isinstance(function, ast.FunctionDef) and not function.name.startswith("write_"):
                assert not re.search(r"Runner\(\)[.)]", ast.unparse(function)), (
                    path,
                    function.name,
                )
