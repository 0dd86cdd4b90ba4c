"""The categories, one in each file, from the sets to the integro-differential algebras."""
