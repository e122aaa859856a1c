"""Methods for games of any rank: vertex enumeration and Lemke–Howson paths."""
