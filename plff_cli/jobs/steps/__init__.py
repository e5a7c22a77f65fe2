"""What commands share: settings, calculating, issuing, and opening a stored run."""
