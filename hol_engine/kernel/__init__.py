"""The proof methods. A `proved` from the built-in engine rests on this package."""
