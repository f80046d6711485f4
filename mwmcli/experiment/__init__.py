"""Sweeps: what to run (`spec`), running it (`session`), the run log and the summary."""
