import os

# Stored samples are data for the tests, not notebooks for nbval to run.
collect_ignore_glob = ["*.ipynb"]

# Many kernels run at once, and the arrays are too small to gain from threads.
os.environ.setdefault("OMP_NUM_THREADS", "1")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
