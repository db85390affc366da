"""What the other folders may read of a block form."""

from .._support._types import Array
from ._block_form import BlockForm
from ._cocyclic_loops import Certificate


def loop_cocycle_of(form: BlockForm) -> tuple[Certificate, Array]:
    """Return a certificate that is checked from the definition, and its 1-cochain."""
    return form._loop_cocycle()
