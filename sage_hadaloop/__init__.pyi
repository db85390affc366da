# The package loads its names on first use. This file shows them to editors and to mypy.
from . import theorems as theorems
from .classification._classify import classify as classify
from .constructions import _arrays, _cocycles
from .constructions._by_order import hadamard_cocycle as hadamard_cocycle
from .constructions._golay import golay_pairs as golay_pairs
from .database._all_arrays import hadamard_arrays as hadamard_arrays
from .database._all_matrices import hadamard_matrices as hadamard_matrices
from .database._atlas import atlas as atlas
from .database._census import census as census
from .database._estimate import estimate as estimate
from .database._lookup import lookup as lookup
from .formats._read import read_arrays as read_arrays
from .formats._read import read_loops as read_loops
from .formats._write import write_arrays as write_arrays
from .formats._write import write_loops as write_loops
from .hadamard._equivalence import Equivalence as Equivalence
from .hadamard._sign_array import SignArray as SignArray
from .loop import _catalog
from .loop._category import Loops as Loops
from .loop._parent import Loop as Loop
from .recognition._cocyclic_loops import cocyclic_loops as cocyclic_loops
from .recognition._cocyclic_loops import is_cocyclic as is_cocyclic
from .recognition._loop_cocyclic import explain_loop_cocyclic as explain_loop_cocyclic
from .recognition._loop_cocyclic import is_loop_cocyclic as is_loop_cocyclic
from .theorems._table_1 import table_1 as table_1

arrays = _arrays
cocycles = _cocycles
loops = _catalog
__version__: str
