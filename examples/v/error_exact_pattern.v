// A pattern without dots does not match a record with further fields.
(fn {name: n} => n) {name: 1, age: 2}
