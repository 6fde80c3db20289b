"""The commands of a theory: definitions, with the checks that admit them, and statements."""
