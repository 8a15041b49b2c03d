"""One machine: what it boots, QEMU, and its streams and reports."""
