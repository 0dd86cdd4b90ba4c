"""The scalars: rational numbers, finite fields and exact constants."""
