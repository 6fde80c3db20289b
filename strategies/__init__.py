"""PSL: its syntax tree, its readers, its interpreter and the bundled strategies."""
