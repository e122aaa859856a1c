"""What a game is made of: its rank, its equivalent forms and its Nash subsets."""
