"""Records one process for `pygc-debug run`: snapshots, collections and resident size."""
