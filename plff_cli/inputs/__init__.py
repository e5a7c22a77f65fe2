"""From bytes to typed frames and findings: file formats and the calendar, and no formula."""
