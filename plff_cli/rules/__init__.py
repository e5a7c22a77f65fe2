"""One pure function for each clause. Nothing here touches a file, a clock or a terminal."""
