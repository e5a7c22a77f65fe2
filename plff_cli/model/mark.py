"""Something that was laid over a page of a paper after it was issued."""

from typing import NamedTuple

PAGE_CONTENT = "page content"  # the kind that is drawn into the page itself, and is no annotation


class Mark(NamedTuple):
    page: int  # of the file, from 1
    kind: str  # such as highlight, note, stamp, form field, signature or page content
    text: str
    covers: tuple[str, ...]  # what it hides, as in "week 16 of Table 1"
    object_number: int  # in the file, which tells whether it came after a signature

    @property
    def hides(self) -> bool:
        return bool(self.covers)

    @property
    def name(self) -> str:
        names = {PAGE_CONTENT: "added page content", "signature": "the picture of a signature"}
        return names.get(self.kind, f"{'an' if self.kind.startswith(tuple('aeiou')) else 'a'} {self.kind}")
