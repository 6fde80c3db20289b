"""Inner syntax: from text to typed terms and back."""
