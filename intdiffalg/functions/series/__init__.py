"""Formal series: lazy power series and Hurwitz series, and holonomic series with decidable equality."""
