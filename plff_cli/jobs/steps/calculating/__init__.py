"""From settings and files to a result, and the gate that it must pass."""
