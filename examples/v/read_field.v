// Reading a field gives the parameter a trait: any record with that field will do.
(fn point => get #x point) {x: 3, y: 4}
