"""The ring of integro-differential operators, its rewrite rules and the proof of their confluence."""
