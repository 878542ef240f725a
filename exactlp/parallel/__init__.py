"""Many models at once: in worker processes or on a Dask cluster, with limits and resuming."""
