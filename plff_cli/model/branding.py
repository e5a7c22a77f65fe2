"""The user's own files for the pages of a paper."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Branding:
    templates: Mapping[str, bytes] = field(default_factory=dict)
    logo: bytes | None = None
    markdown: Mapping[str, str] = field(default_factory=dict)  # by the name of its setting
