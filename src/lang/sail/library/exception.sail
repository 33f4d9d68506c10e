// A program adds its own exceptions with `union clause`.
scattered union exception
