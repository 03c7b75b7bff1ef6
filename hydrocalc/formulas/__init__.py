"""Pure SI functions, one topic a module. They take scalars or arrays."""
