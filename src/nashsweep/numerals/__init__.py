"""From text and floats to exact numbers, and back."""
