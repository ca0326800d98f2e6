"""The secular equation of one sector: its series, its count, and the proof of one root."""
