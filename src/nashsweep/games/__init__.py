"""Games, trees and their forms, as immutable values."""
