"""Readers and writers: tables, YAML, case folders, EPANET and SWMM files."""
