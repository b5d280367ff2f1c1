"""How the dashboard reaches a browser: the web server and its launcher."""

import os

# The matrices are tiny, so a pool of BLAS threads in each worker would only fight over the cores.
# It must be said before NumPy is imported.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
