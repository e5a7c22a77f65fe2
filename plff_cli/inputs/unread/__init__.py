"""What the reader of a list left unread."""
