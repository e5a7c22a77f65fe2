"""What singles a row out besides its cells. In a list, each kind of mark is a column like any other."""

STRUCK = "(struck)"
HIDDEN = "(hidden)"
COLOUR = "(colour)"
COMMENT = "(comment)"
FOOTNOTE = "(footnote)"
SECTION = "(section)"  # the heading above the row
MERGED = "(merged)"  # the header of a number that one merged cell gives to several rows
MARKS = (STRUCK, HIDDEN, COLOUR, COMMENT, FOOTNOTE, SECTION, MERGED)
YES = "yes"
