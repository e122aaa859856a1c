"""The methods. No engine imports another: what two of them share sits beside them."""
