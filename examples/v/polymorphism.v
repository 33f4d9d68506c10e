// A function bound by `let` is polymorphic in the rest of the record.
let key = fn {id: n, ...} => n in (key {id: 7}, key {id: true, age: 3})
