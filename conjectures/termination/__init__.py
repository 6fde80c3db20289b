"""Whether a recursion ends: measures that pass testing, and inputs on which it loops."""
