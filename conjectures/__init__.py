"""Tests statements by evaluation and proposes lemmas."""
