"""Mittelmann's linear-programming benchmark: fetch the models, time the solvers, report."""
