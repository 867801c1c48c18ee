"""The chapter's methods, one to a file."""

from ..model.errors import ProblemError, quoted
from ..model.method import Method
from . import codas, edas, gra, mabac, marcos, piv, probid, sprobid, topsis, vikor

METHODS: dict[str, Method] = {
    method.name: method
    for method in (
        topsis.topsis,
        gra.gra,
        vikor.vikor,
        edas.edas,
        mabac.mabac,
        codas.codas,
        piv.piv,
        marcos.marcos,
        probid.probid,
    )
}
VARIANTS: dict[str, Method] = {"sprobid": sprobid.sprobid}


def find_method(method: str | Method) -> Method:
    """A method from its name in any letter case, or the method itself."""
    if isinstance(method, Method):
        return method
    known, name = METHODS | VARIANTS, str(method).strip().lower()
    if name not in known:
        raise ProblemError(f'There is no method "{method}". Choose from {quoted(known)}.')
    return known[name]
