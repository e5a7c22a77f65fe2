"""The inventory of a list: all that its reader left unread, and which of it the user must be asked about.

Nothing here interprets a header or a remark. An item is a doubt unless a list of what is safe accounts for it.
"""

from plff_cli.inputs.unread.columns import column_items, series_columns
from plff_cli.inputs.unread.listing import Listing
from plff_cli.inputs.unread.surroundings import note_items, sheet_items, title_items
from plff_cli.model.unread import Unread


def series_inventory(listing: Listing) -> tuple[Unread, ...]:
    """A series cannot lose a row by a remark, so less is asked of it."""
    return (*series_columns(listing), *title_items(listing))


def inventory(listing: Listing) -> tuple[Unread, ...]:
    """The items, with the most MW at stake first."""
    items = [*column_items(listing), *title_items(listing), *note_items(listing), *sheet_items(listing)]
    if listing.table.unseen:
        items.append(listing.item("format", "format", None, summary=listing.table.unseen))
    return tuple(sorted(items, key=lambda item: -abs(item.mw or 0)))
