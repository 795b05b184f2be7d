"""The basic components of EN 1993-1-8, and the assemblies of them that several kinds of joint share."""
