"""Finds the bundled templates, fixtures and fonts."""

from importlib.util import find_spec
from pathlib import Path

from plff_cli.model.findings import MachineError

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries both folders inside the package; a checkout has them at its root.
_ROOT = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parent

TEMPLATES = _ROOT / "templates"
EXAMPLES = _ROOT / "fixtures" / "examples"
APPROVED = _ROOT / "fixtures" / "approved"

_FONTS = {
    "regular": ("font_source_sans_pro", "files/SourceSansPro-Regular.ttf"),
    "bold": ("font_source_sans_pro", "files/SourceSansPro-Semibold.ttf"),
    "italic": ("font_source_sans_pro", "files/SourceSansPro-It.ttf"),
    "math": ("ziamath", "fonts/STIXTwoMath-Regular.ttf"),
}


def fonts() -> dict[str, Path]:
    """Each font's file. They are checked here, as a missing font would silently change the paper."""
    found = {}
    for name, (package, relative) in _FONTS.items():
        spec = find_spec(package)
        if spec is None or spec.origin is None or not (Path(spec.origin).parent / relative).is_file():
            raise MachineError(f"A font is missing. Restore it with: pip install --force-reinstall {package}")
        found[name] = Path(spec.origin).parent / relative
    return found
