"""A second opinion on creol-check: an interpreter, a generator and the tests that use them."""
