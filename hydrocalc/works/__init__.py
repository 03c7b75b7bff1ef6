"""One module for each kind of works. Inputs go in and named results come out: no prose and no plots."""
