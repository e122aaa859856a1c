"""What people ask about the equilibria: which are best, pure, symmetric, perfect or stable."""
