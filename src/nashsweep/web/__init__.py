"""The page in the browser. Its requests are private, and may change in any release."""
