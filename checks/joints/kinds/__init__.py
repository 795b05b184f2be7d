"""One module for each kind of joint."""
