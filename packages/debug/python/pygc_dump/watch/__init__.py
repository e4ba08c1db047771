"""What sitecustomize starts in each Python under `pygc-debug run` and `pygc-debug dump`."""
