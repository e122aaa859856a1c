"""Games of rank k: branch and bound over the k parameters λ = bᵀx."""
