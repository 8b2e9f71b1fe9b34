"""The faults that are injected around the cores and the link, which know nothing of them."""
