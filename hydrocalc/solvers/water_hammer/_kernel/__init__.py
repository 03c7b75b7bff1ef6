"""The compiled time loop. Importing its modules imports numba, which is slow."""
