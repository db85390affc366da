# The package loads its names on first use. This file shows them to editors and to mypy.
from . import theorems as theorems
from ._support._limits import LimitError as LimitError
from ._support._limits import NotCovered as NotCovered
from ._support._reports import Report as Report
from .classification._array_class import ArrayClass as ArrayClass
from .classification._classification import Classification as Classification
from .classification._classification import Selection as Selection
from .classification._classify import classify as classify
from .classification._equivalence_class import EquivalenceClass as EquivalenceClass
from .classification._hadamard_class import HadamardClass as HadamardClass
from .classification._stable import stable_dimension as stable_dimension
from .cohomology._cochain import Cochain as Cochain
from .cohomology._factors import CocycleFactors as CocycleFactors
from .cohomology._pairs import CompatiblePair as CompatiblePair
from .constructions import _arrays, _cocycles
from .constructions._by_order import hadamard_cocycle as hadamard_cocycle
from .constructions._golay import GolayClass as GolayClass
from .constructions._golay import golay_pairs as golay_pairs
from .constructions._group_table import groups_with_cocycles as groups_with_cocycles
from .database._all_arrays import hadamard_arrays as hadamard_arrays
from .database._all_matrices import hadamard_matrices as hadamard_matrices
from .database._atlas import atlas as atlas
from .database._census import census as census
from .database._census_result import Census as Census
from .database._certificates import CertifiedClass as CertifiedClass
from .database._estimate import estimate as estimate
from .database._lookup import lookup as lookup
from .database._paper_table import PaperTable as PaperTable
from .database._paper_table import table as table
from .formats._read import read_arrays as read_arrays
from .formats._read import read_loops as read_loops
from .formats._write import write_arrays as write_arrays
from .formats._write import write_loops as write_loops
from .hadamard._equivalence import Equivalence as Equivalence
from .hadamard._sign_array import SignArray as SignArray
from .loop import _catalog
from .loop._category import Loops as Loops
from .loop._parent import Loop as Loop
from .recognition._block_form import BlockForm as BlockForm
from .recognition._cocyclic_loops import cocyclic_loops as cocyclic_loops
from .recognition._is_cocyclic import is_cocyclic as is_cocyclic
from .recognition._loop_cocyclic import Explanation as Explanation
from .recognition._loop_cocyclic import explain_loop_cocyclic as explain_loop_cocyclic
from .recognition._loop_cocyclic import is_loop_cocyclic as is_loop_cocyclic
from .search._hadamard_set import HadamardSet as HadamardSet
from .theorems._referee import write_certificate as write_certificate
from .theorems._table_1 import table_1 as table_1

arrays = _arrays
cocycles = _cocycles
loops = _catalog
__version__: str
