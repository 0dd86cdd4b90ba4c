"""The operator ring as a free algebra modulo rewrite rules, and the proof that the rules are confluent."""
