"""The commands, one module each: options in, one call of `certify.api`, a document out."""
