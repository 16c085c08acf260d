r"""Any text as LaTeX that needs no package, and that MathJax can set too.

>>> from combinat_pmaj._drawing.tex import in_formula, in_text
>>> print(in_formula("größe_1 in $"), in_text("größe_1 in $"))
\mathrm{gr\textrm{ö}\textrm{ß}e\_1\ in\ \$} größe\_1 in \$
"""

import re
import unicodedata

_RESERVED = {character: "\\" + character for character in "{}$&#%_"}
_GREEK = (
    "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi "  # noqa: RUF001
    "πpi ρrho σsigma τtau υupsilon φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi "  # noqa: RUF001
    "ΣSigma ΦPhi ΨPsi ΩOmega"
)
_SYMBOLS = {  # those that pdfLaTeX sets only in a formula
    **{word[0]: f"\\{word[1:]} " for word in f"{_GREEK} ≤le ≥ge ≠ne ∈in \\backslash".split()},
    **{character: character for character in "<>|"},
}
_IN_FORMULA = _RESERVED | _SYMBOLS | {"^": r"\hat{}", "~": r"\sim ", " ": r"\ "}
_IN_TEXT = _RESERVED | {c: f"${s.strip()}$" for c, s in _SYMBOLS.items()}
_IN_TEXT |= {"^": r"\^{}", "~": r"\~{}"}


def in_formula(text: str) -> str:
    """Return it upright, for mathematics mode. There an accented letter must be text."""
    letters = (_IN_FORMULA.get(c, c if c.isascii() else rf"\textrm{{{c}}}") for c in _line(text))
    return rf"\mathrm{{{''.join(letters)}}}"


def in_text(text: str) -> str:
    """Return it for text mode."""
    return "".join(_IN_TEXT.get(character, character) for character in _line(text))


def _line(text: str) -> str:
    return re.sub(r"\s", " ", unicodedata.normalize("NFC", text))
