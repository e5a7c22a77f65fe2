"""What was written to a PDF after one of its signatures.

Only two things may follow a signature: another signature, and the data that some tools add to check it later. pyHanko's
own analysis walks the whole tree of tags, which takes ten times as long as all the rest of `verify`. This looks only
at the objects that were written again, and allows no difference that is not listed.
"""

from typing import Any

_FREE = ("/DSS", "/Extensions", "/Version", "/Metadata", "/ModDate", "/Producer", "/SigFlags", "/DR", "/DA")
_GROWING = ("/AcroForm", "/Fields", "/Annots")  # by signatures alone


def written_after(reader: Any, revision: int) -> set[Any]:
    later = range(revision + 1, reader.total_revisions)
    return {reference for one in later for reference in reader.xrefs.explicit_refs_in_revision(one)}


def only_signing_follows(reader: Any, revision: int) -> bool:
    from pyhanko.pdf_utils.generic import IndirectObject

    def as_signed(value: Any) -> Any:
        return reader.get_object(value.reference, revision) if isinstance(value, IndirectObject) else value

    def is_signing(old: Any, new: Any) -> bool:
        if hasattr(old, "encoded_data") or hasattr(new, "encoded_data"):
            is_same = old == new and getattr(old, "encoded_data", None) == getattr(new, "encoded_data", None)
            return is_same or all(isinstance(one, dict) and one.get("/Type") == "/Metadata" for one in (old, new))
        if isinstance(old, list) and isinstance(new, list):
            before, after = list(list.__iter__(old)), list(list.__iter__(new))
            return after[: len(before)] == before and all(_is_signed(one.get_object()) for one in after[len(before) :])
        if not (isinstance(old, dict) and isinstance(new, dict)):
            return bool(old == new)
        if old.get("/FT") == "/Sig" and "/V" not in old:  # a field that was waiting for its signature
            return _is_signed(new)
        differing = [key for key in {*old, *new} if dict.get(old, key) != dict.get(new, key) and key not in _FREE]
        return all(
            key in _GROWING and key in new and is_signing(as_signed(dict.get(old, key, type(new[key])())), new[key])
            for key in differing
        )

    root, info = (
        reader.trailer.flatten(revision).get_value_as_reference(key, optional=True) for key in ("/Root", "/Info")
    )
    store: Any = dict.get(reader.get_object(root, revision), "/DSS", {})
    free = {one.reference for one in (store, *dict.values(as_signed(store))) if isinstance(one, IndirectObject)}
    rewritten = [
        one for one in written_after(reader, revision) - free if reader.xrefs.get_introducing_revision(one) <= revision
    ]
    return (
        reader.root_ref == root
        and (info is None or is_signing(reader.get_object(info, revision), reader.trailer["/Info"]))
        and not any(reader.xrefs.refs_freed_in_revision(one) for one in range(revision + 1, reader.total_revisions))
        and all(is_signing(reader.get_object(one, revision), reader.get_object(one)) for one in rewritten)
    )


def _is_signed(widget: Any) -> bool:
    """Whether a field, or the annotation that shows it, holds a signature."""
    field = widget["/Parent"] if "/FT" not in widget and "/Parent" in widget else widget
    return field.get("/FT") == "/Sig" and "/V" in field and widget.get("/Subtype", "/Widget") == "/Widget"
