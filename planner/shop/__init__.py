"""The data: tables as typed, and the validated shop that is built from them."""
