"""The moments of connections that lie off the node at which the statics has them."""
